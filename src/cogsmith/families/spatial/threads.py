"""From the keys to a worm's thread, its hob and its solid."""

import math
from dataclasses import dataclass, replace
from typing import Any

from cogsmith.cutting.spatial.profile import Flank, Side, inverted, largest_rounding, widened
from cogsmith.cutting.spatial.tools import SIDES, Thread
from cogsmith.cutting.spatial.worm_solid import usual_rounding
from cogsmith.errors import refusal
from cogsmith.families.spatial.thread_tool import Pitch
from cogsmith.families.spatial.worm_keys import WormKeys
from cogsmith.wording import significant

_MOST_BACKLASH = 0.6
"""In modules: more is refused, since it leaves too little of the teeth."""


@dataclass(frozen=True, eq=False)
class Threads:
    """A worm's thread, and the hob's, which is higher by the clearance and thicker by the backlash."""

    worm: Thread
    hob: Thread
    module: float
    starts: int
    drive_side: int
    addendum: float
    dedendum: float
    resolved: dict[str, Any]
    printing_play: float = 0.0
    """What a clearance for printing adds to the backlash, in mm."""

    @property
    def tip_land(self) -> float:
        return float(sum(side.flank(self.addendum)[0] for side in self.worm.sides.values()))


def threads_of(
    design: WormKeys,
    module: float,
    drive: int,
    taper: float = 0.0,
    usual: tuple[float, float | None] = (20, None),
) -> Threads:
    """`drive` is the drive flank's side, and `usual` its default pressure angle and the coast flank's."""
    tool = design.tool
    radius = design.worm_diameter / 2
    design.fabrication.require_teeth(module, tool.addendum * module)
    clearance = design.fabrication.clearance
    addendum = tool.addendum * module - clearance
    dedendum = tool.dedendum * module + clearance
    screw = design.starts * module / (2 if design.hand == "right" else -2)
    _require_core(radius, dedendum, screw)
    angles = tool.angles(*usual)
    flanks = {
        side: tool.flank(
            prefix, angles.get(f"{prefix}pressure_angle"), Pitch(module, radius, screw, side * taper)
        )
        for side, prefix in ((drive, ""), (-drive, "coast_"))
    }
    # One axial step for a whole flank keeps the pair conjugate. It is the clearance at the pitch line.
    steps = {side: clearance * _axial_step(flanks[side], side * taper, screw / radius) for side in SIDES}
    thick = (
        widened(flanks[-1], design.backlash / 2 + steps[-1]),
        widened(flanks[1], design.backlash / 2 + steps[1]),
    )
    flanks = {side: widened(flanks[side], -steps[side]) for side in SIDES}
    grooves = inverted(flanks[-1], math.pi * module), inverted(flanks[1], math.pi * module)
    ridges = widened(flanks[-1], 2 * steps[-1]), widened(flanks[1], 2 * steps[1])
    if min(largest_rounding(pair, dedendum) for pair in (grooves, ridges)) < 0.01 * module:
        problem = (
            f"With these flanks, the thread or its groove comes to a point within {tool.dedendum:g} modules"
        )
        raise refusal(
            "tool.dedendum", problem, "Use a smaller addendum and dedendum, or smaller pressure angles"
        )
    if design.backlash > _MOST_BACKLASH * module:
        problem = f"{design.backlash:g} mm leaves too little of teeth with a module of {module:.4g} mm"
        raise refusal("backlash", problem, f"A usual value is {significant(0.04 * module, 2)} mm")

    designed = widened(thick[0], -steps[-1]), widened(thick[1], -steps[1])
    depths = tool.addendum * module, tool.dedendum * module
    usual_radius = max(math.floor(1000 * usual_rounding(designed, *depths) / module) / 1000, 0.002)
    rounding = tool.tip_radius or usual_radius
    require_rounding(rounding, largest_rounding(designed, depths[1]) / module)
    corner = min(rounding * module + clearance, 0.98 * largest_rounding(thick, dedendum))
    worm = Thread(radius, screw, {side: Side(flanks[side], addendum, 0.0) for side in SIDES}, taper)
    sides = {side: Side(flank, dedendum, corner) for side, flank in zip(SIDES, thick, strict=True)}
    resolved = {f"tool.{key}": value for key, value in (angles | {"tip_radius": rounding}).items()}
    hob = replace(worm, sides=sides)
    play = 2 * sum(steps.values())
    return Threads(worm, hob, module, design.starts, drive, addendum, dedendum, resolved, play)


def _axial_step(flank: Flank, lean: float, lead: float) -> float:
    """How far a flank moves along the axis for each mm along its normal, at the pitch line.

    `lean` is the taper in the direction that the flank faces, and `lead` the tangent of the lead angle.
    """
    slope = float(flank(0.0)[1])
    return math.hypot(slope, lead, 1 + slope * lean)


def require_rounding(radius: float, largest: float) -> None:
    """Refuse a hob's tip radius that leaves no flat tip to cut the root. Both radii are in modules."""
    if radius > 0.98 * largest:
        remedy = f"Use at most {math.floor(980 * largest) / 1000:g}"
        raise refusal(
            "tool.tip_radius", f"A radius of {radius:g} modules does not fit on the hob's tip", remedy
        )


def _require_core(radius: float, dedendum: float, screw: float) -> None:
    if radius < 1.5 * dedendum:
        problem = (
            f"A diameter of {2 * radius:g} mm leaves almost no core under a thread {dedendum:.3g} mm deep"
        )
        raise refusal(
            "worm_diameter", problem, f"Use at least {3 * dedendum:.3g} mm; 8 to 12 modules is usual"
        )
    if abs(screw) > radius:
        problem = (
            f"The lead angle would be {math.degrees(math.atan(abs(screw) / radius)):.0f}°, which is over 45°"
        )
        raise refusal("starts", problem, "Use fewer starts or a larger worm_diameter")
