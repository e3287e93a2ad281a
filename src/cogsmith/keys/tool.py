"""The `[tool]` table."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from cogsmith.cutting.cutter import Cutter
from cogsmith.cutting.profile import StraightSide, tip_land
from cogsmith.design.fields import Angle, DataFile, FormulaIn, Length
from cogsmith.design.model import Table
from cogsmith.errors import Fault, InputError, refusal
from cogsmith.keys.tool_cutters import Setting as Setting
from cogsmith.keys.tool_cutters import cutter_of
from cogsmith.numerics.roots import bisect
from cogsmith.wording import as_typed, floor_for_advice

if TYPE_CHECKING:
    from cogsmith.cutting.belts import Belt
    from cogsmith.cutting.racks import Side
    from cogsmith.cutting.sprocket import Chain

USUAL_TIP_RADIUS = 0.38
"""In modules, as on the basic rack of ISO 53, type A."""
_USUAL_ROLLING_RADIUS = 3.0
"""In modules: half the pitch radius of a pinion of 12 teeth, whose flanks it makes radial."""

_HEIGHTS = ("addendum", "dedendum")
_ANGLES = ("pressure_angle", "coast_pressure_angle")
_ROUNDINGS = ("tip_radius", "coast_tip_radius", "tip_height", "coast_tip_height")
_KEYS = {
    "involute": (*_HEIGHTS, *_ANGLES, *_ROUNDINGS, "shaper_teeth", "corner_radius", "tip_radii"),
    "sine": (*_HEIGHTS, "shaper_teeth", "corner_radius"),
    "cycloidal": (*_HEIGHTS, "tip_radius", "rolling_radius", "shaper_teeth", "corner_radius", "leaves"),
    "chain": ("chain", "pitch", "roller_diameter", "corner_radius"),
    "custom": (*_HEIGHTS, "formula", "file", "shaper_teeth", "corner_radius"),
    "belt": ("belt",),
}


class Tool(Table):
    """The cutting tool, which sets the shape of the teeth."""

    profile: Literal["involute", "sine", "cycloidal", "chain", "custom", "belt"] = "involute"
    """The type of tooth. Most gears have involute teeth."""
    pressure_angle: Angle = Field(20, ge=5, le=60)
    """The pressure angle of involute teeth, on the flank that drives. Gears that mesh need the same angle."""
    coast_pressure_angle: Angle | None = Field(None, ge=5, le=60)
    """The pressure angle of the coast flank, which is the one that does not drive. By default the tooth is
    symmetric.
    """
    addendum: float = Field(1, ge=0.1, le=2.5)
    """The height of the gear's tips above the tool's pitch line, as a multiple of the module."""
    dedendum: float = Field(1.25, ge=0.1, le=3)
    """The depth that the tool cuts below its pitch line, as a multiple of the module. At a large pressure
    angle, the defaults of this key and of `addendum` are lowered.
    """
    tip_radius: float | None = Field(None, ge=0, le=2)
    """The radius on the tool's tip, which cuts the root fillet, as a multiple of the module. By default it is
    0.38, or the largest that fits.
    """
    coast_tip_radius: float | None = Field(None, ge=0, le=2)
    """The radius on the tool's tip on the side of the coast flank. By default it is the same as on the drive
    side.
    """
    tip_height: float | None = Field(None, gt=0, le=2)
    """Give this to round the tool's tip with an ellipse instead of a circle. It is the semi-axis across the
    pitch line, and `tip_radius` is the one along it. Without it, the tip is rounded with a circle.
    """
    coast_tip_height: float | None = Field(None, gt=0, le=2)
    """The same semi-axis as `tip_height`, on the side of the coast flank. By default it is the same as on the
    drive side, unless you give `coast_tip_radius`, which alone makes that side a circle.
    """
    shaper_teeth: int | None = Field(None, ge=6, le=1000)
    """The number of teeth on a shaper cutter, which is a tool in the form of a pinion. Give it to cut with
    such a tool in place of a rack.
    """
    rolling_radius: float | None = Field(None, ge=1, le=100)
    """The radius of the circle that generates cycloidal teeth, as a multiple of the module. The default of 3
    suits gears with 12 teeth or more.
    """
    chain: str | None = Field(None, max_length=40, coerce_numbers_to_str=True)
    """The name of the roller chain that a sprocket must fit, such as "08B", "40" or "bicycle". Without it,
    give `pitch` and `roller_diameter`.
    """
    pitch: Length | None = Field(None, ge=0.5, le=300)
    """The length of one link of a sprocket's chain, from pin to pin. By default it is that of the named
    `chain`.
    """
    roller_diameter: Length | None = Field(None, ge=0.1, le=300)
    """The diameter of the rollers of a sprocket's chain. By default it is that of the named `chain`."""
    formula: Annotated[str, FormulaIn("x")] | None = None
    """A formula for custom teeth. It gives the height of the cutting rack in modules, for x from 0 to pi."""
    file: DataFile | None = None
    """A file for custom teeth, with one pitch of the cutting rack as a table of x and y, a DXF or an SVG."""
    belt: str | None = Field(None, max_length=40)
    """The timing belt that a pulley must fit: "GT2", "HTD 3M", "HTD 5M", "HTD 8M", "T5", "T10", "MXL" or
    "XL".
    """
    corner_radius: float = Field(0, ge=0, le=1)
    """The radius that rounds the corners of the gear's own tips, as a multiple of the module. A narrow tip
    gets the largest radius that fits.
    """
    leaves: Literal["round", "ogival"] | None = None
    """The shape of the tips of a clock pinion's teeth, which are called leaves. With cycloidal teeth, it
    gives a pinion with radial flanks and the wheel that suits it.
    """
    tip_radii: tuple[Annotated[float, Field(ge=0.02, le=10)], ...] | None = Field(
        None, min_length=2, max_length=16
    )
    """Give this to round the tool's tip with a free curve. It lists the radii of curvature in modules, from
    the flank to the tip.
    """

    @model_validator(mode="after")
    def _fits_profile(self) -> Self:
        faults = [
            Fault(
                key,
                f"This key has no effect on {self.profile} teeth",
                f'Leave it out, or set profile = "{owner}"',
            )
            for key, field in type(self).model_fields.items()
            if key not in ("profile", *_KEYS[self.profile]) and getattr(self, key) != field.default
            for owner in [next(profile for profile, keys in _KEYS.items() if key in keys)]
        ]
        if self.leaves and not faults:
            faults = [
                Fault(key, "Clock teeth have their own proportions", "Leave out either it or tool.leaves")
                for key in _KEYS["cycloidal"]
                if key != "leaves" and getattr(self, key) != type(self).model_fields[key].default
            ]
        if faults:
            raise InputError(*faults)
        if self.profile == "custom":
            self._adopt_drawn_heights()
        if self.profile == "involute":
            self._adapt_to_steep_flanks()
        if self.tip_radii:
            self._require_one_rounding()
        if self.profile == "chain":
            self.roller_chain()
        if self.profile == "belt":
            self.timing_belt()
        if (
            self.profile in ("sine", "custom")
            and self.addendum > (room := min(map(self.depth, (False, True)))) - 0.02
        ):
            problem = f"{self.addendum:g} leaves no clearance on a profile that reaches {room:.4g} modules"
            raise refusal("addendum", problem, f"Use about {0.8 * room:.2f}")
        return self

    def _require_one_rounding(self) -> None:
        if self.shaper_teeth:
            raise refusal("tip_radii", "A shaper's tips are rounded by circles", "Leave this key out")
        others = ["tip_radius", "tip_height"]
        if self.coast_tip_radius is None:
            others.append("coast_tip_height")
        for key in others:
            if getattr(self, key) is not None:
                raise refusal(key, "tool.tip_radii sets this rounding too", "Leave out one of the two")

    def _adapt_to_steep_flanks(self) -> None:
        """From about 32° a tool comes to a point before the usual depth, so the default teeth are shorter."""
        if "dedendum" not in self.model_fields_set and self._deepest < self.dedendum:
            self.__dict__["dedendum"] = depth = _in_thousandths(0.95 * self._deepest)
            if "addendum" not in self.model_fields_set:
                self.__dict__["addendum"] = _in_thousandths(0.8 * depth)

    @property
    def _deepest(self) -> float:
        return math.pi / 2 / sum(math.tan(side.angle) for side in self._sides_with(0, 0))

    def _adopt_drawn_heights(self) -> None:
        if (self.formula is None) == (self.file is None):
            raise refusal("formula", "Custom teeth need one shape", "Give either tool.formula or tool.file")
        depth = self.depth()
        if abs(self.dedendum - depth) > 1e-6 and "dedendum" in self.model_fields_set:
            raise refusal("dedendum", f"The custom profile is {depth:.6g} modules deep", "Leave this key out")
        # These defaults adapt to the profile, and stay unset so that they adapt to another one.
        self.__dict__["dedendum"] = depth
        if "addendum" not in self.model_fields_set:
            self.__dict__["addendum"] = max(round(min(1, 0.8 * min(depth, self.depth(mate=True))), 6), 0.1)

    @cached_property
    def _drawn(self) -> "tuple[Side, Side]":
        from cogsmith.cutting.racks import drawn_side
        from cogsmith.inputs.polylines import read_polyline
        from cogsmith.inputs.tooth_profiles import rack_of_formula, rack_of_polyline

        try:
            if self.file is None:
                drawn = rack_of_formula(self.formula or "")
            else:
                drawn = rack_of_polyline(read_polyline(self.file.read(), self.file.name))
            return drawn_side(drawn.drive, drawn.step), drawn_side(drawn.coast, drawn.step)
        except InputError as error:
            raise error.under("file" if self.file else "formula") from None

    def drawn_sides(self) -> "tuple[Side, Side]":
        """A custom profile's drive and coast side."""
        return self._drawn

    def depth(self, mate: bool = False) -> float:
        """The dedendum of a gear or of its mate, which differ under a custom profile."""
        if self.profile != "custom":
            return self.dedendum
        side = self._drawn[0]
        return round(side[-1].end(1)[0].imag if mate else -side[0].end(0)[0].imag, 7)

    @property
    def is_standard_involute(self) -> bool:
        """Whether both flanks are the same involute, so that span and pin sizes apply."""
        return self.profile == "involute" and self.coast_pressure_angle in (None, self.pressure_angle)

    @property
    def is_wrapped(self) -> bool:
        """Whether the teeth drive a chain or a belt, which sets their size and form."""
        return self.profile in ("chain", "belt")

    @property
    def wrapped_pitch(self) -> float:
        """The pitch of that chain or belt."""
        return self.timing_belt().pitch if self.profile == "belt" else self.roller_chain().pitch

    def timing_belt(self) -> "Belt":
        from cogsmith.cutting.belts import BELTS, named_belt

        if belt := named_belt(self.belt or ""):
            return belt
        problem = f"{as_typed(self.belt)} is not a known belt" if self.belt else "The belt is not stated"
        raise refusal("belt", problem, f"Give one of {', '.join(BELTS)}")

    def roller_chain(self) -> "Chain":
        from cogsmith.cutting.sprocket import CHAINS, Chain, named_chain

        named = None if self.chain is None else named_chain(self.chain)
        if self.chain is not None and named is None:
            remedy = f"Give pitch and roller_diameter in its place, or one of {', '.join(CHAINS)}"
            raise refusal("chain", f"{as_typed(self.chain)} is not a known chain", remedy)
        pitch = self.pitch or (named and named.pitch)
        roller = self.roller_diameter or (named and named.roller)
        if not pitch or not roller:
            raise refusal(
                "chain", "The chain is not stated", 'Give a name such as "08B", or pitch and roller_diameter'
            )
        if not 0.25 * pitch <= roller <= 0.8 * pitch:
            problem = f"A roller of {roller:g} mm does not suit a pitch of {pitch:g} mm"
            raise refusal("roller_diameter", problem, "It is 0.25 to 0.8 of the pitch")
        return Chain(pitch, roller, named.width if named else None)

    def sides(self) -> tuple[StraightSide, StraightSide]:
        """An involute tool's drive and coast side, in the normal plane."""
        if self._land(0, 0) < 0:
            problem = (
                f"At these pressure angles the tool comes to a point before a depth of {self.dedendum:g}"
            )
            raise refusal(
                "tool.dedendum",
                problem,
                f"Use at most {floor_for_advice(self._deepest)}, or a smaller pressure angle",
            )
        if self.tip_radii:
            return self._free_sides(self.tip_radii)
        radius = USUAL_TIP_RADIUS if self.tip_radius is None else self.tip_radius
        if self._land(radius, self.coast_tip_radius) < -1e-9:
            if self._land(0, self.coast_tip_radius) < 0:
                largest = bisect(lambda coast: -self._land(0, coast), 0, 2)
                problem = f"{self.coast_tip_radius:g} does not fit on the tool's tip"
                raise refusal("tool.coast_tip_radius", problem, f"Use less than {floor_for_advice(largest)}")
            largest = bisect(lambda radius: -self._land(radius, self.coast_tip_radius), 0, radius)
            if self.tip_radius is not None:
                raise _too_round(radius, largest)
            radius = largest
        sides = self._sides_with(radius, self.coast_tip_radius)
        if min(side.form_depth(self.dedendum) for side in sides) < 0.05:
            key = "tool.tip_height" if self.tip_height or self.coast_tip_height else "tool.dedendum"
            raise refusal(
                key,
                "The tip's rounding reaches the pitch line",
                "Use a smaller rounding or a larger dedendum",
            )
        return sides

    def _free_sides(self, radii: tuple[float, ...]) -> tuple[StraightSide, StraightSide]:
        drive, coast = self._sides_with(0, self.coast_tip_radius)
        drive = StraightSide.with_free_tip(drive.angle, radii)
        if self.coast_tip_radius is None:
            coast = StraightSide.with_free_tip(coast.angle, radii)
        if (land := tip_land(drive, coast, self.dedendum)) < -1e-9:
            problem = f"The roundings are {-land:.3g} modules too wide for the tool's tip"
            raise refusal("tool.tip_radii", problem, "Use smaller radii")
        if min(side.form_depth(self.dedendum) for side in (drive, coast)) < 0.05:
            raise refusal("tool.tip_radii", "The tip's rounding reaches the pitch line", "Use smaller radii")
        return drive, coast

    def sides_for(self, stub: float) -> tuple[StraightSide, StraightSide]:
        """A default rounding adapts to teeth that the shifts make longer."""
        deeper = min(self.dedendum - stub, self._deepest)
        return (
            self.model_copy(update={"dedendum": deeper}).sides()
            if stub < 0 and self.tip_radius is None
            else self.sides()
        )

    def _sides_with(self, radius: float, coast_radius: float | None) -> tuple[StraightSide, StraightSide]:
        coast_height = self.coast_tip_height or (self.tip_height if coast_radius is None else None)
        coast_radius = radius if coast_radius is None else coast_radius
        coast_angle = self.coast_pressure_angle or self.pressure_angle
        return (
            StraightSide(math.radians(self.pressure_angle), radius, radius and (self.tip_height or radius)),
            StraightSide(
                math.radians(coast_angle), coast_radius, coast_radius and (coast_height or coast_radius)
            ),
        )

    def _land(self, radius: float, coast_radius: float | None) -> float:
        return tip_land(*self._sides_with(radius, coast_radius), self.dedendum)

    def resolved(self, stub: float = 0.0) -> dict[str, Any]:
        """The values that adaptive defaults take."""
        if self.profile == "involute" and not self.tip_radii:
            return {"tool.tip_radius": self.sides_for(stub)[0].width}
        if self.profile == "cycloidal" and not self.leaves:
            return {"tool.rolling_radius": self.cycloid_radius, "tool.tip_radius": self.cycloid_rounding()}
        return {}

    def cutter(self, setting: Setting) -> Cutter:
        """The cutter in the transverse plane, in transverse modules."""
        return cutter_of(self, setting)

    @property
    def cycloid_radius(self) -> float:
        return self.rolling_radius or _USUAL_ROLLING_RADIUS

    def cycloid_rounding(self) -> float:
        from cogsmith.cutting.racks import cycloid_side

        def excess(radius: float) -> float:
            return cycloid_side(self.cycloid_radius, self.dedendum, radius, 1)[0].end(0)[0].real - math.pi / 2

        if self.dedendum > 1.9 * self.cycloid_radius or excess(0) > 0:
            problem = f"Cycloids of this radius meet before a depth of {self.dedendum:g}"
            raise refusal("tool.rolling_radius", problem, "Use a larger one, or a smaller tool.dedendum")
        radius = min(USUAL_TIP_RADIUS, 0.5 * self.dedendum) if self.tip_radius is None else self.tip_radius
        if radius < 0.9 * self.dedendum and excess(radius) <= 1e-9:
            return radius
        largest = bisect(excess, 0, min(radius, 0.9 * self.dedendum), 32) * (1 - 1e-8)
        if self.tip_radius is not None:
            raise _too_round(radius, largest)
        return largest


def _too_round(radius: float, largest: float) -> InputError:
    return refusal(
        "tool.tip_radius",
        f"{radius:g} does not fit on the tool's tip",
        f"Use at most {floor_for_advice(largest)}",
    )


def _in_thousandths(limit: float) -> float:
    """A default that adapts, rounded down as one would type it."""
    return math.floor(limit * 1000) / 1000
