"""The bases of every design and of its tables.

A key's description is the docstring under it. A validator may raise an InputError, whose keys are taken
as relative to the key or table that it validates.
"""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from operator import or_
from pathlib import Path
from types import GenericAlias, UnionType
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self, Union, get_args, get_origin

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationError,
    field_validator,
    model_validator,
)

from cogsmith.design.dotted_keys import split_key, with_key
from cogsmith.design.faults import input_error, parts_of
from cogsmith.design.fields import DataFile, FileSource
from cogsmith.design.fixed_name import FixedName
from cogsmith.design.key_docs import key_docstrings
from cogsmith.design.levers import Lever
from cogsmith.design.reads import recording_reads
from cogsmith.errors import Fault, InputError, refusal
from cogsmith.numerics.arrays import warm_allocator
from cogsmith.result import FORMAT, Findings, Remedy, Result

if TYPE_CHECKING:
    from cogsmith.design.remedies import RemedySearch
from cogsmith.wording import as_typed

_SCHEMA_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}
_LONGEST_SHOWN = 12
"""A repr gives only the length of a longer list."""


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    if not TYPE_CHECKING:

        def __init__(self, /, **keys):
            try:
                super().__init__(**keys)
            except ValidationError as error:
                raise _as_shown(input_error(error, type(self), keys), type(self), keys) from None

        # Nested tables are then validated in one pass, which keeps their faults' places and their files.
        __init__.__pydantic_base_init__ = True

        def __setattr__(self, name, value):
            if name.startswith("_"):
                return super().__setattr__(name, value)
            raise _frozen_error(self, name, value)

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        """Only the keys that were set, and no long list of points."""
        for name in type(self).model_fields:
            if name in self.model_fields_set and name != "kind":
                value = getattr(self, name)
                is_long = isinstance(value, tuple) and len(value) > _LONGEST_SHOWN
                yield name, _Omitted(len(value)) if is_long else value

    def __setstate__(self, state: dict[Any, Any]) -> None:
        """A table that an earlier release pickled takes the defaults of the keys added since."""
        super().__setstate__(state)
        for name, field in type(self).model_fields.items():
            if name not in self.__dict__:
                self.__dict__[name] = field.get_default(call_default_factory=True)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        for name, docstring in key_docstrings(cls).items():
            if name in cls.model_fields and cls.model_fields[name].description is None:
                cls.model_fields[name].description = docstring
        # Pydantic would compare a per-gear list as a whole with its bounds.
        for field in cls.model_fields.values():
            bounds = [item for item in field.metadata if any(hasattr(item, name) for name in _SCHEMA_BOUNDS)]
            if bounds and any(get_origin(part) is tuple for part in parts_of(field.annotation)):
                field.annotation = _bounded(field.annotation, bounds)
                field.metadata = [item for item in field.metadata if item not in bounds]

    @model_validator(mode="before")
    @classmethod
    def _screen(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        switches = _switches(cls)
        return {key: _screened(value, key in switches) for key, value in data.items()}

    @classmethod
    def model_json_schema(cls, *args: Any, **options: Any) -> dict[str, Any]:
        return _with_standard_bounds(super().model_json_schema(*args, **options))


class Design(Table):
    """A kind declares `kind: Literal["gear"] = "gear"` and its keys, and implements `_solve`."""

    kind: str
    format: int = Field(FORMAT, ge=1)
    """The version of the file format."""
    name: str | None = Field(None, max_length=120)
    """What the design is called, as the heading of its report and drawings. Without it, the report is headed
    by the kind.
    """
    purpose: str | None = Field(None, max_length=2000)
    """What the design is for, in a few sentences that open its report."""
    units: Literal["mm", "inch"] = "mm"
    """The units in which results are shown: "inch" shows inches, diametral pitch, lbf and psi. A bare
    number in the design is still metric, so write "0.5 in" for half an inch."""

    most_trials: ClassVar[int] = 80
    """How many designs one search for remedies may solve. A slow kind allows fewer."""

    _files: FileSource = PrivateAttr(FileSource())

    @field_validator("format")
    @classmethod
    def _known_format(cls, version: int) -> int:
        refuse_newer_format(version, "")
        return version

    @classmethod
    def from_keys(cls, data: Mapping[str, Any], files: FileSource) -> Self:
        try:
            design = cls.model_validate(data, context=files)
        except ValidationError as error:
            raise _as_shown(input_error(error, cls, data), cls, data) from None
        design._files = files
        return design

    @abstractmethod
    def _solve(self, findings: Findings) -> object:
        """Write the result into `findings`. Only a gearbox stage returns something."""

    def solve(self) -> Result:
        warm_allocator()
        findings = Findings()
        try:
            with recording_reads() as read:
                self._work_out(findings)
        except InputError as error:
            if self.units == "mm":
                raise
            raise _as_shown(error, type(self), _as_data(self)) from None
        result = self._result(findings)
        # Linked designs name files of their own.
        further = sorted(read.difference(result.inputs))
        return replace(result, inputs=(*result.inputs, *further)) if further else result

    def _work_out(self, findings: Findings) -> object:
        """A family of kinds may solve an equivalent design in this one's place."""
        return self._solve(findings)

    def _result(self, findings: Findings) -> Result:
        numbers = {**findings.values, **{f"check {c.name}": [c.value, c.limit] for c in findings.checks}}
        if broken := [name for name, value in numbers.items() if not all(map(math.isfinite, _floats(value)))]:
            raise ArithmeticError(f"{self.kind} computed no finite number for {', '.join(broken)}")
        resolved = self.model_dump(mode="json", by_alias=True)
        for key, value in findings.resolved.items():
            resolved = with_key(resolved, key, _as_data(_screened(value, True)))
        result = findings.result(self.kind, resolved, tuple(_paths(self)))
        if result.inputs:
            result = replace(result, home=(next(data_files(self)).source.folder or Path()).absolute())
        if result.status == "pass":
            return result
        search = _LazySearch(self, result)
        checks = (check if check.status == "pass" else check.with_search(search) for check in result.checks)
        return replace(result, checks=tuple(checks))

    if TYPE_CHECKING:

        def fixed(self) -> Self:
            """The same as `repaired`."""
            return self.repaired()

    def repaired(self) -> Self:
        """The nearest design found that fails no check, with the same duty.

        If there is none, it raises `NoRemedyError`, which says what was tried.
        """
        from cogsmith.design.remedies import RemedySearch

        changes = RemedySearch(self, self.solve()).repair()
        return self.with_keys(changes) if changes else self

    def remedy_levers(self, result: Result) -> Sequence[Lever]:
        """The changes that the search for remedies may try on this design, from its result's data.

        That is the result's design, values and checks: its parts and charts may have been dropped.
        """
        return ()

    def try_remedy(self, changed: Self, result: Result) -> Result:
        """The verdicts on a `changed` copy. A slow kind may get them sooner with its own `result` at hand."""
        return changed.solve()

    def replace(self, **changes: Any) -> Self:
        """A validated copy with other values for some keys. A table is replaced as a whole.

        To change one key of a table and keep the others, use `with_keys({"body.keyway": True})`.
        """
        return self.with_keys(changes)

    def with_keys(self, changes: Mapping[str, Any]) -> Self:
        """A validated copy with other values at dotted keys: `{"tool.tip_radius": 0.2, "teeth[1]": 31}`."""
        data = _as_data(self)
        faults: list[Fault] = []
        for key, value in changes.items():
            # A change within a default table or list keeps the rest of that default.
            top, *within = split_key(key)
            if within and top not in data and top in type(self).model_fields:
                data[top] = _as_data(getattr(self, top))
            try:
                data = with_key(data, key, _as_data(value))
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(*faults)
        return self.from_keys(data, self._files)


Design.fixed = FixedName()  # type: ignore[method-assign, assignment]


class _LazySearch:
    """A result's search for remedies, which is not even loaded until a check's remedies are read."""

    def __init__(self, design: Design, result: Result) -> None:
        self._design = design
        # Without its parts and charts, so that a check stays small and can be pickled.
        self._result = replace(result, parts={}, charts=(), motion=None, attachments={}, rexs=None)

    def __reduce__(self) -> tuple[Any, ...]:
        # A fresh copy of the design has none of the functions that its tables cached while it was solved.
        return _LazySearch, (self._design.with_keys({}), self._result)

    @cached_property
    def _search(self) -> "RemedySearch":
        from cogsmith.design.remedies import RemedySearch

        return RemedySearch(self._design, self._result)

    def __call__(self, check: str) -> tuple[Remedy, ...]:
        return self._search.remedies(check)


def _frozen_error(table: Table, key: str, value: Any) -> Exception:
    """It is pydantic's error for a frozen model, in words that say what to do."""
    from pydantic_core import PydanticCustomError

    typed = repr(value) if len(repr(value)) <= 40 else "..."
    way = f'design.with_keys({{"TABLE.{key}": {typed}}}), with the name of this table for TABLE'
    if isinstance(table, Design):
        way = f"design.replace({key}={typed})"
    advice = {"way": f"A design cannot be changed. Make a changed copy with design = {way}"}
    fault = PydanticCustomError("frozen_instance", "{way}", advice)
    return ValidationError.from_exception_data(
        type(table).__name__, [{"type": fault, "loc": (key,), "input": value}], hide_input=True
    )


def _as_shown(error: InputError, table: type[Table], keys: Mapping[str, Any]) -> InputError:
    """A refusal in the units that these keys ask for."""
    if not issubclass(table, Design) or str(keys.get("units")) != "inch":
        return error
    from cogsmith.design.inch_result import refused_in_inches

    return refused_in_inches(error, {**keys, "kind": table.model_fields["kind"].default})


def refuse_newer_format(version: Any, key: str = "format") -> None:
    if isinstance(version, int) and version > FORMAT:
        problem = (
            f"The design has format {as_typed(version)}, and this version of Cogsmith reads format {FORMAT}"
        )
        raise refusal(key, problem, "Upgrade Cogsmith")


@dataclass(frozen=True)
class _Switch:
    """A boolean where none belongs. No type accepts it, whereas pydantic would read `true` as 1."""

    on: bool

    def __str__(self) -> str:
        return as_typed(self.on)


@dataclass(frozen=True)
class _Omitted:
    count: int

    def __repr__(self) -> str:
        return f"<{self.count} items>"


@cache
def _switches(table: type[Table]) -> frozenset[str]:
    """The keys that may hold a boolean."""
    return frozenset(
        field.alias or name
        for name, field in table.model_fields.items()
        if any(part is bool or part is Any or isinstance(part, bool) for part in parts_of(field.annotation))
    )


def _bounded(annotation: Any, bounds: list[Any]) -> Any:
    """The annotation with `bounds` on each number in it."""
    origin = get_origin(annotation)
    parts = get_args(annotation)
    if origin in (Union, UnionType):
        return reduce(or_, (_bounded(part, bounds) for part in parts))
    if origin is tuple:
        return GenericAlias(tuple, tuple(_bounded(part, bounds) for part in parts))
    is_number = (parts[0] if origin is Annotated else annotation) in (int, float)
    return Annotated[annotation, *bounds] if is_number else annotation


def _screened(value: Any, is_switch: bool) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_screened(item, is_switch) for item in value]
    return _Switch(value) if isinstance(value, bool) and not is_switch else value


def _as_data(value: Any) -> Any:
    """Nested dicts and lists of the keys that were set. Files stay as they are."""
    if isinstance(value, Table):
        fields = type(value).model_fields
        names = [name for name in fields if name in value.model_fields_set or name == "kind"]
        return {fields[name].alias or name: _as_data(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {key: _as_data(item) for key, item in value.items()}
    return [_as_data(item) for item in value] if isinstance(value, list | tuple) else value


def given_keys(table: Table) -> dict[str, Any]:
    """The keys that were set, as nested data. Files stay as they are."""
    return _as_data(table)


def data_files(value: Any) -> Iterator[DataFile]:
    """The files that these keys name."""
    if isinstance(value, DataFile):
        yield value
    elif isinstance(value, Table | Mapping | list | tuple):
        for item in value if isinstance(value, list | tuple) else dict(value).values():
            yield from data_files(item)


def _paths(design: Design) -> Iterator[Path]:
    """Where a design's files lie. An upload lies nowhere."""
    for file in data_files(design):
        if file.source.uploads is None:
            yield file.path.absolute()


def _floats(value: Any) -> Iterator[float]:
    if isinstance(value, float | np.floating):
        yield float(value)
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _floats(item)


def _with_standard_bounds(schema: Any) -> Any:
    """Pydantic spells a bound on a converted number "gt", which JSON Schema does not know."""
    if isinstance(schema, dict):
        return {
            _SCHEMA_BOUNDS.get(key, key) if isinstance(value, int | float) else key: _with_standard_bounds(
                value
            )
            for key, value in schema.items()
        }
    return [_with_standard_bounds(item) for item in schema] if isinstance(schema, list) else schema
