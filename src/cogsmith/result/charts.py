"""Charts as data, which every front end draws in its own way."""

from dataclasses import dataclass
from typing import Literal

from cogsmith.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Series:
    """One labeled set of points. NaN breaks a line; `notes` name single points."""

    label: str
    x: Floats | list[str]
    y: Floats
    style: Literal["line", "dashed", "points", "bars"] = "line"
    notes: list[str] | None = None

    def __repr__(self) -> str:
        return f"<series {self.label}: {len(self.y)} points>"


@dataclass(frozen=True, eq=False)
class Field:
    """Values over a plane: `values[row, column]` stands at `y[row]`, `x[column]`. NaN is left blank."""

    label: str
    x: Floats
    y: Floats
    values: Floats

    def __repr__(self) -> str:
        return f"<field {self.label}: {len(self.x)} × {len(self.y)} values>"


@dataclass(frozen=True, eq=False)
class Chart:
    """Series over an optional field. Axis labels carry their unit: "motion error (µm)"."""

    name: str
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...] = ()
    field: Field | None = None
    follows_pose: bool = False
    """The x axis is the motion's pose, so a viewer can tie a cursor to it."""
    equal_axes: bool = False
    log_x: bool = False
    log_y: bool = False

    def __repr__(self) -> str:
        return f"<chart {self.name}: {self.y_label} over {self.x_label}, {len(self.series)} series>"
