"""A stage as a design of its own: its keys, with the load and the tables that it takes from the gearbox."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import Annotated, Any, Literal, TypeAlias, get_origin

import numpy as np
from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, TypeAdapter
from pydantic_core import CoreSchema, core_schema

from cogsmith.design.catalog import kind_class
from cogsmith.design.faults import accepted_keys, parts_of
from cogsmith.design.fields import DataFile, FileSource
from cogsmith.design.files import MAX_RESULT_BYTES, read_data, refuse_deep_nesting
from cogsmith.design.linked import beside
from cogsmith.design.model import Design, Table, given_keys
from cogsmith.design.rules import is_ineffective
from cogsmith.errors import InputError, refusal
from cogsmith.families.stage import GearboxStage
from cogsmith.keys.fabrication import LAYOUT_KEYS
from cogsmith.wording import as_typed, suggestion

STAGE_KINDS = (
    *("gear-pair", "planetary", "wolfrom", "cycloid-drive", "harmonic-drive"),
    *("bevel-pair", "worm-pair", "spiroid", "lantern-pair", "noncircular-pair"),
)
FLOWING_KEYS = ("torque", "power", "output_torque", "speed", "spectrum", "life", "application_factor")
"""The keys of a stage's `[load]` that the gearbox's load stands for."""
SHARED_TABLES = ("material", "fabrication")
_OF_THE_WHOLE = ("name", "purpose", "units")

Keys: TypeAlias = Mapping[str, Any]


class InlineStage(dict[str, Any]):
    """A stage's keys as they were given. They make a design only with the gearbox's load."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self["kind"])


class _FileOrKeys:
    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_after_validator_function(
            self._validate,
            core_schema.any_schema(),
            serialization=core_schema.plain_serializer_function_ser_schema(_as_json),
        )

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        kinds = TypeAdapter(reduce(or_, map(kind_class, STAGE_KINDS)))
        inline = handler(kinds.core_schema)["anyOf"]
        for reference in inline:
            properties = handler.resolve_ref_schema(reference)["properties"]
            for key in ("format", "load", *_OF_THE_WHOLE):
                properties.pop(key, None)
        return {"anyOf": [*inline, {"type": "string", "format": "file"}]}

    def _validate(self, value: Any, info: core_schema.ValidationInfo) -> DataFile | InlineStage:
        if isinstance(value, Design):
            value = without_load(given_keys(value))
        if not isinstance(value, Mapping):
            return DataFile._validate(value, info)
        for key in _OF_THE_WHOLE:
            if value.get(key) not in (None, Design.model_fields[key].default):
                raise refusal(
                    key, "A stage does not take this key", "Give it at the top, for the whole gearbox"
                )
        own = value.get("fabrication")
        for key in LAYOUT_KEYS:
            if isinstance(own, Mapping) and own.get(key) is not None:
                remedy = "Give it in the gearbox's own [fabrication]"
                raise refusal(f"fabrication.{key}", "The parts of all stages are laid out together", remedy)
        files = info.context if isinstance(info.context, FileSource) else FileSource()
        return InlineStage(_with_files(value, stage_class(value.get("kind")), files))


StageSource = Annotated[DataFile | InlineStage, _FileOrKeys()]


def keys_in_file(file: DataFile) -> dict[str, Any]:
    """Like an inline stage, it need not be a whole design without the gearbox's load."""
    data = read_data(file.read(MAX_RESULT_BYTES))
    refuse_deep_nesting(data)
    return _with_files(without_load(data), stage_class(data.get("kind")), beside(file))


def stage_class(kind: Any) -> type[GearboxStage]:
    if kind is None:
        raise refusal("kind", "This key is missing", f"Add one of: {', '.join(STAGE_KINDS)}")
    if kind not in STAGE_KINDS:
        remedy = suggestion(as_typed(kind).strip('"'), STAGE_KINDS)
        raise refusal("kind", f"{as_typed(kind)} is not a kind of stage", remedy)
    found = kind_class(kind)
    assert issubclass(found, GearboxStage)
    return found


def without_load(keys: Keys) -> dict[str, Any]:
    """The keys of a design that stood alone, less those that the gearbox's own keys replace."""
    load = keys.get("load")
    if isinstance(load, Mapping):
        load = {key: value for key, value in load.items() if key not in FLOWING_KEYS}
    kept = {key: value for key, value in keys.items() if key not in ("load", *_OF_THE_WHOLE)}
    if isinstance(own := kept.get("fabrication"), Mapping) and own.keys() & set(LAYOUT_KEYS):
        kept["fabrication"] = {key: value for key, value in own.items() if key not in LAYOUT_KEYS}
        if not kept["fabrication"]:
            del kept["fabrication"]
    return kept | ({"load": load} if load else {})


def _with_files(keys: Keys, table: type[Table], files: FileSource) -> dict[str, Any]:
    """The keys that have a value, with each name of a file as one, so that the gearbox knows its files."""
    found = {}
    for key, value in keys.items():
        parts = list(parts_of(table.model_fields[key].annotation)) if key in table.model_fields else []
        inner = next((part for part in parts if isinstance(part, type) and issubclass(part, Table)), None)
        is_file = DataFile in parts and not any(part is str or get_origin(part) is Literal for part in parts)
        if isinstance(value, Table):
            value = given_keys(value)
        if isinstance(value, Mapping) and inner:
            value = _with_files(value, inner, files)
        elif isinstance(value, list) and inner:
            value = [_with_files(item, inner, files) if isinstance(item, Mapping) else item for item in value]
        elif isinstance(value, str) and is_file and value.strip():
            value = DataFile(value, files)
        if value is not None:
            found[key] = value.tolist() if isinstance(value, np.ndarray) else value
    return found


def _as_json(value: Any) -> Any:
    if isinstance(value, Table):
        value = given_keys(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    return value.name if isinstance(value, DataFile) else value


@dataclass(frozen=True)
class Completed:
    """A stage's design. Of the dotted keys that were offered to it, it has `taken` some and `left` others."""

    design: GearboxStage
    taken: frozenset[str]
    left: frozenset[str]


def completed(own: Keys, offered: Mapping[str, Keys], files: FileSource) -> Completed:
    """The design of a stage's `own` keys, with each key of the `offered` tables that has an effect on it."""
    kind = stage_class(own["kind"])
    load = own.get("load", {})
    if not isinstance(load, Mapping):
        raise refusal("load", f"{as_typed(load)} does not fit here", "Use a table of keys")
    for key in load:
        if key in FLOWING_KEYS or "load" not in offered:
            problem = "A stage gets its load from the gearbox"
            raise refusal(f"load.{key}", problem, "Give one [load] at the top, for the gearbox's input")
    wanted = {
        f"{table}.{key}": value
        for table, keys in offered.items()
        if table not in SHARED_TABLES or table not in own
        for key, value in keys.items()
    }
    taken = {key: value for key, value in wanted.items() if key in accepted_keys(kind)}
    while True:
        data = dict(own)
        for key, value in taken.items():
            table, name = key.split(".")
            data[table] = {**data.get(table, {}), name: value}
        try:
            design = kind.from_keys(data, files)
        except InputError as error:
            idle = {fault.key for fault in error.faults if is_ineffective(fault)}.intersection(taken)
            if not idle:
                raise
            taken = {key: value for key, value in taken.items() if key not in idle}
            continue
        return Completed(design, frozenset(taken), frozenset(wanted).difference(taken))


@contextmanager
def traced(index: int, source: DataFile | InlineStage, own: Keys) -> Iterator[None]:
    """For work on a stage: a refusal names the key where the user wrote it, at the top or in the stage."""
    try:
        yield
    except InputError as error:
        faults = []
        for fault in error.faults:
            table = fault.key.partition(".")[0].partition("[")[0]
            if table in SHARED_TABLES and table not in own:
                faults.append(replace(fault, problem=f"In stage {index + 1}: {fault.problem}"))
            elif isinstance(source, DataFile):
                place = ", ".join(dict.fromkeys(filter(None, (source.name, fault.key))))
                faults.append(replace(fault, key=f"stages[{index}]", problem=f"In {place}: {fault.problem}"))
            else:
                faults.append(replace(fault, key=f"stages[{index}].{fault.key}".rstrip(".")))
        raise InputError(*faults) from None
