"""A sleeve that is generated: by a pinion cutter, or by a skiving cutter or barrel hob that acts as one."""

import math
from itertools import product

from cogsmith.analysis.cylindrical.shaping import infeed_trimming
from cogsmith.analysis.spatial.crossed_cutter import CrossedCutter
from cogsmith.analysis.spatial.sleeve_cutter import half_tip_land, involute_room, spare_room
from cogsmith.errors import InputError, refusal
from cogsmith.families.toothed.circular import CircularGear
from cogsmith.keys.tool import Tool
from cogsmith.kinds.gear_coupling.cut_sleeve import MARGIN, ROUNDING, CutSleeve
from cogsmith.kinds.gear_coupling.keys import Depths, GearCouplingKeys
from cogsmith.result import Check, Findings, Place

_LARGEST_SHAPER = 50
"""The most teeth of a cutter that is chosen by default."""
_FEWEST_SHAPER_TEETH = 6
_TEETH_APART = 6
"""A cutter must have at least this many teeth fewer than the sleeve."""
_DIAMETERS_APART = 3
"""In modules: a skiving cutter's pitch diameter must be this much less than the sleeve's, to fit."""
_USUAL_SHAFT_ANGLE = 20.0
"""In degrees, for skiving."""
_USUAL_FEEDS = {"skived": 0.05, "hobbed": 0.5}
"""In modules for each turn of the sleeve."""
_HIGHEST_MARKS = 0.025
"""In modules: higher feed marks are ridges, and no flank."""
_CLEARANCE = 0.25
"""In modules: the default room between tips and roots."""
_USEFUL_ADDENDA = (0.3, 0.1)
"""In modules: the sleeve's addendum that default depths must allow, and the one to settle for."""


def tooth_depths(design: GearCouplingKeys) -> Depths:
    """Full depth by default, or else the highest stub teeth for which a cutter can shape the sleeve."""
    addendum = design.tool.addendum
    dedendum = design.tool.dedendum
    if dedendum:
        return Depths(addendum or round(min(max(dedendum - _CLEARANCE, 0.3), 1), 9), dedendum)
    if addendum:
        return Depths(addendum, round(addendum + _CLEARANCE, 9))
    choices = [Depths(tenths / 10, round(tenths / 10 + _CLEARANCE, 9)) for tenths in range(10, 2, -1)]
    angle = math.radians(design.tool.pressure_angle)
    choices = [depths for depths in choices if depths.addendum >= min(design.sleeve.addendum or 0, 1)]
    if design.sleeve.is_formed:
        form = design.sleeve.cutter_teeth or design.teeth
        blunt = (each for each in choices if half_tip_land(form, angle, each.dedendum) > ROUNDING)
        return next(blunt, choices[0])
    for least, depths in product(_USEFUL_ADDENDA, choices):
        sizes = _cutters(design, depths.dedendum)
        if any(spare_room(design.teeth, size, angle, least, depths.dedendum) > MARGIN for size in sizes):
            return depths
    return choices[0]


def _shaft_angle(design: GearCouplingKeys) -> float:
    return design.sleeve.shaft_angle or _USUAL_SHAFT_ANGLE


def _slant(design: GearCouplingKeys) -> float:
    """Seen along the axis, a skiving cutter curves as a pinion cutter with this share of its teeth."""
    return math.cos(math.radians(_shaft_angle(design))) if design.sleeve.process == "skived" else 1.0


def _largest_cutter(design: GearCouplingKeys) -> int:
    """The most teeth of a pinion cutter, or of one that stands for the real tool, that still fits."""
    slant = _slant(design)
    real = math.floor((design.teeth - _DIAMETERS_APART) * slant)
    return min(design.teeth - _TEETH_APART, math.floor(real * slant))


def _cutters(design: GearCouplingKeys, reach: float, given: int | None = None) -> list[int]:
    """The `given` cutter or all usual ones, largest first, as far as their tips keep room for a rounding."""
    angle = math.radians(design.tool.pressure_angle)
    largest = min(_largest_cutter(design), _LARGEST_SHAPER)
    sizes = [given] if given else range(largest, _FEWEST_SHAPER_TEETH - 1, -1)
    return [size for size in sizes if half_tip_land(size, angle, reach) > ROUNDING]


class ShapedSleeve(CutSleeve):
    """`shaper` counts the teeth of the pinion cutter, or of the one that stands for the real tool."""

    def __init__(self, design: GearCouplingKeys, backlash: float, hub_form: float, tolerance: float) -> None:
        super().__init__(design, tooth_depths(design), hub_form, tolerance)
        tool = design.tool
        self.key = "tool.shaper_teeth" if design.sleeve.process == "shaped" else "sleeve.cutter_teeth"
        given = tool.shaper_teeth or design.sleeve.cutter_teeth
        acting = round(given * _slant(design)) if given else None
        if acting and acting > _largest_cutter(design):
            problem = f"A cutter of {given} teeth does not fit into a sleeve of {design.teeth}"
            raise refusal(self.key, problem, "Leave this key out, and a cutter that fits is chosen")
        if acting and acting < _FEWEST_SHAPER_TEETH:
            problem = f"A cutter of {given} teeth is too small at this shaft angle"
            raise refusal(self.key, problem, "Leave this key out, and a large enough cutter is chosen")
        self.shaper, self.addendum = self._choice(acting)
        self.cutter_teeth = given or round(self.shaper / _slant(design))
        self.crossed = None if design.sleeve.process == "shaped" else self._crossed_cutter()
        cutter = Tool(
            pressure_angle=tool.pressure_angle,
            addendum=self.addendum,
            dedendum=self.depths.dedendum,
            tip_radius=ROUNDING,
            shaper_teeth=self.shaper,
        )
        self.gear = CircularGear(cutter, design.teeth, design.module, internal=True, thinning=backlash)
        try:
            outline = self.gear.cut(self.fine).outline
        except InputError as error:
            if error.faults[0].key == "backlash":
                raise
            problem = f"A cutter of {self.cutter_teeth} teeth cannot shape this sleeve. "
            problem += error.faults[0].problem
            if given:
                raise refusal(
                    self.key, problem, "Leave this key out, and a suitable cutter is chosen"
                ) from None
            raise refusal("tool.dedendum", problem, "Use a smaller dedendum, or more teeth") from None
        self._make(outline)
        if self.crossed:
            self.mark_depth = self.crossed.mark_depth(self.feed, self.angle)
            if (over := self.mark_depth / (_HIGHEST_MARKS * design.module)) > 1:
                problem = f"A feed of {self.feed:g} mm would leave ridges in place of a smooth flank"
                raise refusal("sleeve.feed", problem, f"Use less than {0.99 * self.feed / over**0.5:.3g} mm")

    @property
    def feed(self) -> float:
        sleeve = self.design.sleeve
        return sleeve.feed or round(_USUAL_FEEDS[sleeve.process] * self.design.module, 9)

    def _crossed_cutter(self) -> CrossedCutter:
        """A barrel hob is a ball with one thread, and is swiveled by that thread's lead angle."""
        design = self.design
        radius = design.module * self.cutter_teeth / (2 * _slant(design))
        angle = math.radians(_shaft_angle(design))
        if design.sleeve.process == "hobbed":
            angle = math.acos(1 / self.cutter_teeth)
        return CrossedCutter(radius, design.module * design.teeth / 2, angle)

    def _choice(self, given: int | None) -> tuple[int, float]:
        """The largest cutter for the highest addendum that any cutter shapes whole, and that addendum."""
        design = self.design
        reach = self.depths.dedendum
        sizes = _cutters(design, reach, given)
        if not sizes:
            problem = f"The cutter's teeth would come to a point before a depth of {reach:g} modules"
            raise refusal(
                "tool.dedendum", problem, "Use a smaller addendum and dedendum, or a cutter with more teeth"
            )
        addenda = self._addenda()
        for addendum in addenda:
            for size in sizes:
                if spare_room(design.teeth, size, self.angle, addendum, reach) > MARGIN:
                    return size, addendum
        return min(sizes, key=lambda size: abs(size - design.teeth / 2)), addenda[0]

    def add_checks(self, findings: Findings) -> None:
        design = self.design
        module = self.design.module
        place = Place("sleeve")
        findings.resolved[self.key] = self.cutter_teeth
        if self.crossed:
            findings.resolved["sleeve.feed"] = self.feed
            if design.sleeve.process == "skived":
                findings.resolved["sleeve.shaft_angle"] = _shaft_angle(design)
            overrun = self.crossed.overrun(module * self.depths.dedendum, module * self.addendum)
            findings.add("", sleeve_cutter_teeth=self.cutter_teeth)
            findings.add("mm", sleeve_cutter_diameter=2 * self.crossed.radius, sleeve_overrun=overrun)
            findings.add("mm", sleeve_feed_mark_depth=self.mark_depth)
        else:
            findings.add("", shaper_teeth=self.shaper)
        cutter = design.teeth, self.shaper, self.angle
        room = module * involute_room(*cutter, self.addendum)
        message = "The cutter's involute reaches the sleeve's tips."
        if room < 0:
            message = (
                f"The last {-room:.3g} mm of the sleeve's tips lie beyond the cutter's involute, and "
                f"are cut off. Use a larger {self.key} or a smaller sleeve.addendum."
            )
        findings.checks.append(
            Check("shaper_interference", "fail" if room < 0 else "pass", room, 0, message, "mm", place)
        )
        trimmed = module * infeed_trimming(*cutter, self.addendum, self.depths.dedendum)
        message = "The cutter passes the tips as it is fed in."
        if trimmed > 0:
            message = (
                f"As it is fed in, the cutter trims {trimmed:.3g} mm off the sleeve's tips, which "
                f"the drawing does not show. Use a smaller {self.key} or sleeve.addendum."
            )
        findings.checks.append(
            Check("shaper_trimming", "fail" if trimmed > 0 else "pass", trimmed, 0, message, "mm", place)
        )
        super().add_checks(findings)
