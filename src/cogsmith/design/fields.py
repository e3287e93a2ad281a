"""The types of a design's keys."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, PydanticSerializationUnexpectedValue, core_schema

from cogsmith.design.reads import note_read
from cogsmith.design.upload_paths import ExactFiles, find_upload
from cogsmith.errors import refusal
from cogsmith.inputs.formula import parse_formula
from cogsmith.inputs.text import backslash_hint, check_size, read_bytes
from cogsmith.inputs.units import UNITS, parse_quantity
from cogsmith.wording import as_typed

T = TypeVar("T")


@dataclass(frozen=True)
class Measured:
    """Marks a float that also takes text with a unit of `dimension`."""

    dimension: str

    @property
    def unit(self) -> str:
        return UNITS[self.dimension]

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self._convert, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        from cogsmith.inch_units import form_scale

        return {**handler(schema), "unit": self.unit, **form_scale(self.unit, self.dimension == "module")}

    def _convert(self, value: Any) -> Any:
        return parse_quantity(value, self.dimension) if isinstance(value, str) else value


Length = Annotated[float, Measured("length")]
Module = Annotated[float, Measured("module")]
Angle = Annotated[float, Measured("angle")]
Force = Annotated[float, Measured("force")]
Torque = Annotated[float, Measured("torque")]
Stress = Annotated[float, Measured("stress")]
Speed = Annotated[float, Measured("speed")]
Power = Annotated[float, Measured("power")]
Inertia = Annotated[float, Measured("inertia")]
Hours = Annotated[float, Measured("time")]
Temperature = Annotated[float, Measured("temperature")]
Mass = Annotated[float, Measured("mass")]
Density = Annotated[float, Measured("density")]
Frequency = Annotated[float, Measured("frequency")]
Stiffness = Annotated[float, Measured("stiffness")]
TorsionalStiffness = Annotated[float, Measured("torsional stiffness")]
Viscosity = Annotated[float, Measured("viscosity")]

PerGear: TypeAlias = T | tuple[T, ...]
"""One value for all gears, or a list with one for each. Bounds in its Field hold for each value."""


def per_gear(value: T | tuple[T, ...], count: int, key: str) -> tuple[T, ...]:
    """One value for each of `count` gears."""
    if not isinstance(value, tuple):
        return (value,) * count
    if len(value) != count:
        remedy = "Give one value" + (f" for all gears, or a list of {count}" if count > 1 else "")
        raise refusal(key, f"{as_typed(value)} does not have one value for each gear", remedy)
    return value


@dataclass(frozen=True, init=False)
class FormulaIn:
    """Marks text as a formula in the given variables: `Annotated[str, FormulaIn("x", "y")]`."""

    variables: tuple[str, ...]

    def __init__(self, *variables: str) -> None:
        object.__setattr__(self, "variables", variables)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self._check, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        return {**handler(schema), "format": "formula", "variables": list(self.variables)}

    def _check(self, value: Any) -> Any:
        if isinstance(value, int | float):
            value = as_typed(value, 100)
        if isinstance(value, str):
            parse_formula(value, self.variables)
        return value


FormulaText = Annotated[str, FormulaIn("phi")]


def essential(default: Any = ..., *, slider: tuple[float, float] | None = None, **field_args: Any) -> Any:
    """A Field that a form shows first, with a slider over the given range if there is one."""
    extra = {**field_args.pop("json_schema_extra", {}), "essential": True}
    if slider:
        extra["slider"] = list(slider)
    return Field(default, json_schema_extra=extra, **field_args)


@dataclass(frozen=True)
class FileSource:
    """Where a design's files are: among `uploads` alone if there are any, else relative to `folder`.

    It takes no part in comparing designs.
    """

    folder: Path | None = field(default=None, compare=False)
    uploads: Mapping[str, bytes] | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class DataFile:
    """A file that a design names."""

    name: str
    source: FileSource = field(default=FileSource(), repr=False)

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> Path:
        """Where it lies, unless it is an upload."""
        return (self.source.folder or Path()) / self.name.replace("\\", "/")

    def read(self, limit: int = 50_000_000) -> bytes:
        """The file's content, which is refused beyond `limit` bytes."""
        uploads = self.source.uploads
        if uploads is None:
            content = read_bytes(self.path, limit, self.name, self._if_missing())
            note_read(self.path)
            return content
        if (name := find_upload(self.name, uploads)) is not None:
            check_size(len(uploads[name]), limit, self.name)
            return uploads[name]
        hint = backslash_hint(self.name)
        if isinstance(uploads, ExactFiles):
            raise refusal(self.name, "There is no such file", hint or "Check the name and the folder")
        raise refusal(self.name, "This file has not been uploaded", hint or "Upload it with the design")

    def _if_missing(self) -> str:
        if not os.path.lexists((self.source.folder or Path()) / "result.json"):
            return ""
        return "A result.json holds only the names of its files: copy this one here, or open the design file"

    @classmethod
    def _validate(cls, value: Any, info: core_schema.ValidationInfo) -> "DataFile":
        if isinstance(value, cls):
            return value
        if not isinstance(value, str | Path) or not str(value).strip():
            raise refusal(
                "", f"{as_typed(value)} is not a file's name", 'Write one in quotes, like "data.csv"'
            )
        return cls(str(value), info.context if isinstance(info.context, FileSource) else FileSource())

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_after_validator_function(
            cls._validate,
            core_schema.any_schema(),
            serialization=core_schema.plain_serializer_function_ser_schema(cls._serialize),
        )

    @classmethod
    def _serialize(cls, value: Any) -> str:
        # In a union, the serializer is offered the other members' values too.
        if not isinstance(value, cls):
            raise PydanticSerializationUnexpectedValue("not a file")
        return value.name

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        return {"type": "string", "format": "file"}


MOST_CURVE_POINTS = 100_000
_FARTHEST = 1_000_000
Pairs: TypeAlias = tuple[tuple[float, float], ...]


class _FileOrPoints:
    """Tells a file from points by the value itself, so that a fault speaks of only one of them."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_after_validator_function(
            self._validate,
            core_schema.any_schema(),
            serialization=core_schema.plain_serializer_function_ser_schema(self._serialize),
        )

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        pair = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
        points = {"type": "array", "items": pair, "minItems": 3, "maxItems": MOST_CURVE_POINTS}
        return {"anyOf": [{"type": "string", "format": "file"}, points]}

    def _validate(self, value: Any, info: core_schema.ValidationInfo) -> DataFile | Pairs:
        if not isinstance(value, list | tuple):
            return DataFile._validate(value, info)
        if not 3 <= len(value) <= MOST_CURVE_POINTS:
            remedy = f"Give 3 to {MOST_CURVE_POINTS:,} points, one row of x and y for each"
            raise refusal("", f"The list of points has a length of {len(value):,}", remedy)
        return tuple(_pair(point, number) for number, point in enumerate(value, 1))

    def _serialize(self, value: DataFile | Pairs) -> Any:
        return value.name if isinstance(value, DataFile) else [list(pair) for pair in value]


def _pair(point: Any, number: int) -> tuple[float, float]:
    parts = [point.real, point.imag] if isinstance(point, complex) else point
    is_pair = isinstance(parts, list | tuple) and len(parts) == 2
    if is_pair and all(isinstance(part, int | float) and abs(part) <= _FARTHEST for part in parts):
        return float(parts[0]), float(parts[1])
    remedy = f"Give each point as [x, y] in mm, with numbers up to {_FARTHEST:,}"
    raise refusal("", f"Point {number} is {as_typed(point)}", remedy)


CurveSource = Annotated[DataFile | Pairs, _FileOrPoints()]
"""A drawing, table or picture, or the points themselves: pairs of x and y, or complex numbers."""
