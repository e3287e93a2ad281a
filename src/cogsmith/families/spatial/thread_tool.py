"""The `[tool]` table of a worm drive, and the flanks that it stands for."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.polynomial import Chebyshev
from pydantic import Field, model_validator

from cogsmith.cutting.spatial.profile import (
    Flank,
    Setback,
    arc_setback,
    flank_through,
    involute_base_radius,
    involute_flank,
    setback_samples,
    straight_flank,
)
from cogsmith.design.fields import Angle, DataFile, FormulaIn, Length
from cogsmith.design.model import Table
from cogsmith.errors import Fault, InputError, refusal
from cogsmith.inputs.formula import parse_formula
from cogsmith.wording import significant

Profile = Literal["straight", "involute", "arc", "custom"]

_KEYS = {
    "straight": ("pressure_angle",),
    "involute": ("pressure_angle",),
    "arc": ("pressure_angle", "arc_radius"),
    "custom": ("formula", "file"),
}
_SLOPES = math.tan(math.radians(1)), math.tan(math.radians(60))
"""The least and the greatest slope that an arc or a custom flank may have anywhere."""
_HIGHEST_DEGREE = 12
"""Of the polynomial that is fitted to a table."""
_MOST_ROWS = 5000
"""The longest table of a custom flank that is accepted."""


@dataclass(frozen=True)
class Pitch:
    """The thread that a profile is laid on. Its cone rises by `lean` the way that the flank faces."""

    module: float
    radius: float
    screw: float
    lean: float = 0.0


class ThreadTool(Table):
    """The worm's thread, which the hob copies. A coast key that is left out follows the drive flank's."""

    profile: Profile = "straight"
    """The shape of the worm's driving flank: a straight line or an arc in the axial section, an involute
    helicoid, or a custom curve.
    """
    pressure_angle: Angle | None = Field(None, ge=2, le=50)
    """The angle of the driving flank in the axial section, or in the normal section for an involute worm. By
    default it is 20°, or 15° on a spiroid.
    """
    arc_radius: Length | None = Field(None, ge=-1e6, le=1e6)
    """The radius of a flank that is an arc. It is positive for a hollow flank, and negative for one that
    bulges.
    """
    formula: Annotated[str, FormulaIn("h")] | None = None
    """A formula for a custom flank. It gives how far the flank recedes along the axis at the height h above
    the pitch line, both in mm.
    """
    file: DataFile | None = None
    """A table for a custom flank, with the height h and the distance by which the flank recedes. It must
    cover one dedendum above and below the pitch line.
    """
    coast_profile: Profile | None = None
    """The shape of the coast flank, which is the one that does not drive. By default it is the same as
    `profile`.
    """
    coast_pressure_angle: Angle | None = Field(None, ge=2, le=50)
    """The pressure angle of the coast flank. On a spiroid it is 35° by default."""
    coast_arc_radius: Length | None = Field(None, ge=-1e6, le=1e6)
    """The radius of the coast flank, if that is an arc. By default it is `arc_radius`."""
    coast_formula: Annotated[str, FormulaIn("h")] | None = None
    """A formula for a custom coast flank, written like `formula`. Without this key and `coast_file`, a custom
    coast flank has the drive flank's shape.
    """
    coast_file: DataFile | None = None
    """A table for a custom coast flank, laid out like `file`. Give it in place of `coast_formula`."""
    addendum: float = Field(1, ge=0.2, le=2)
    """The height of both parts' tips above the pitch line, as a multiple of the module."""
    dedendum: float = Field(1.2, ge=0.25, le=2.5)
    """The depth of both parts' roots below the pitch line, as a multiple of the module."""
    tip_radius: float | None = Field(None, ge=0.002, le=1)
    """The radius on the hob's tip, as a multiple of the module. By default it is nearly the largest that fits
    in the clearance.
    """

    @model_validator(mode="after")
    def _fits_profiles(self) -> Self:
        faults = []
        if self.dedendum < self.addendum + 0.02:
            problem = (
                f"A dedendum of {self.dedendum:g} leaves no clearance under an addendum of {self.addendum:g}"
            )
            faults.append(Fault("dedendum", problem, f"Use about {self.addendum + 0.2:g}"))
        for prefix in ("", "coast_"):
            profile = self.profile_of(prefix)
            for key in ("pressure_angle", "arc_radius", "formula", "file"):
                if key not in _KEYS[profile] and getattr(self, prefix + key) is not None:
                    problem = f"This key has no effect on the {profile} profile"
                    faults.append(
                        Fault(prefix + key, problem, f"Leave it out, or change tool.{prefix}profile")
                    )
        if faults:
            raise InputError(*faults)
        return self

    def profile_of(self, prefix: str) -> Profile:
        if prefix and self.coast_profile:
            return self.coast_profile
        return self.profile

    def angles(self, usual: float, usual_coast: float | None) -> dict[str, Any]:
        """The pressure angles that apply, by their keys."""
        drive = self.pressure_angle or usual
        both = {"": drive, "coast_": self.coast_pressure_angle or usual_coast or drive}
        return {
            f"{prefix}pressure_angle": angle
            for prefix, angle in both.items()
            if self.profile_of(prefix) != "custom"
        }

    def flank(self, prefix: str, degrees: float | None, pitch: Pitch) -> Flank:
        profile = self.profile_of(prefix)
        angle = math.radians(degrees or 0)
        half_width = math.pi * pitch.module / 4
        depth = self.dedendum * pitch.module
        if profile == "involute":
            self._require_involute(prefix, angle, pitch)
            return involute_flank(half_width, pitch.radius, pitch.screw, angle)
        if profile == "straight":
            return straight_flank(half_width, math.tan(angle) / (1 + pitch.lean * math.tan(angle)))
        key, setback = self._arc(prefix, angle) if profile == "arc" else self._custom(prefix, depth)
        heights, setbacks = setback_samples(setback, depth, pitch.lean)
        slopes = np.diff(setbacks) / np.diff(heights)
        if not (sound := (slopes >= _SLOPES[0]) & (slopes <= _SLOPES[1])).all():
            problem = (
                f"At h = {heights[sound.argmin()]:.3g} mm the flank ends, or its angle is outside the range "
                "of 1° to 60°"
            )
            remedy = "Use a larger radius or pressure angle"
            if profile == "custom":
                remedy = f"Let the flank recede as h grows from {-depth:.3g} to {depth:.3g}, like h*tan(20°)"
            raise refusal(key, problem, remedy)
        return flank_through(heights, half_width - setbacks)

    def _require_involute(self, prefix: str, angle: float, pitch: Pitch) -> None:
        key = f"tool.{prefix}profile" if self.coast_profile else "tool.profile"
        if pitch.lean:
            raise refusal(key, "An involute helicoid needs a cylinder", "Use another profile, or taper = 0")
        base = involute_base_radius(pitch.radius, pitch.screw, angle)
        if base > pitch.radius - self.addendum * pitch.module:
            problem = f"The involute starts at a diameter of {2 * base:.4g} mm, within the working depth"
            raise refusal(key, problem, "Use a larger worm_diameter or pressure angle, or fewer starts")

    def _arc(self, prefix: str, angle: float) -> tuple[str, Setback]:
        own = "" if self.coast_arc_radius is None else prefix
        if not (radius := getattr(self, f"{own}arc_radius")):
            raise refusal(f"tool.{prefix}arc_radius", "An arc needs a radius", "Give about the worm's radius")
        return f"tool.{own}arc_radius", arc_setback(angle, radius)

    def _custom(self, prefix: str, depth: float) -> tuple[str, Setback]:
        own = prefix if self.coast_formula or self.coast_file else ""
        formula = getattr(self, f"{own}formula")
        file = getattr(self, f"{own}file")
        if (formula is None) == (file is None):
            remedy = f"Give either tool.{prefix}formula or tool.{prefix}file"
            raise refusal(
                f"tool.{prefix}formula", "A custom flank needs exactly one formula or one file", remedy
            )
        if file is None:
            return f"tool.{own}formula", parse_formula(formula, ("h",))
        return f"tool.{own}file", _fitted(file, depth)


def _fitted(file: DataFile, depth: float) -> Setback:
    """The polynomial of least degree that meets a table within its rounding."""
    from cogsmith.inputs.table import read_table

    table = read_table(file.read(), file.name, 2)
    first = table.find("h", "height") or 0
    heights = table.column(first, "length")
    setbacks = table.column(1 if first == 0 else 0, "length")
    distinct = len(np.unique(heights.values))
    if not 2 <= distinct <= len(heights.values) <= _MOST_ROWS:
        raise refusal(file.name, f"The table has {distinct} different heights", f"Give 2 to {_MOST_ROWS}")
    low, high = heights.values.min(), heights.values.max()
    if max(low, -high) > -0.999 * depth:
        problem = f"The heights run from {low:g} to {high:g} mm"
        raise refusal(file.name, problem, f"Cover the whole thread, from {-depth:.4g} to {depth:.4g} mm")
    allowed = min(float(setbacks.steps.min()), depth / 500)
    for degree in range(1, min(distinct - 1, _HIGHEST_DEGREE) + 1):
        curve, _ = Chebyshev.fit(heights.values, setbacks.values, degree, full=True)
        misses = np.abs(curve(heights.values) - setbacks.values)
        if misses.max() <= allowed:
            break
    if misses.max() > max(allowed, depth / 500):
        problem = f"This point lies {significant(misses.max(), 2)} mm off a smooth curve through the others"
        raise refusal(table.place(int(misses.argmax())), problem, "Correct it, and leave out tip and fillet")
    return curve
