"""Circular gears: cutting one, and the sizes by which it is inspected."""

import math
from dataclasses import dataclass, replace

import numpy as np

from cogsmith.analysis.cylindrical.shaping import infeed_trimming
from cogsmith.analysis.cylindrical.sizes import InvoluteTeeth
from cogsmith.cutting.cutter import Cutter
from cogsmith.cutting.envelope import Cut, Cutting
from cogsmith.cutting.period import cut_gear
from cogsmith.cutting.rings import ring_cutter
from cogsmith.errors import InputError, refusal
from cogsmith.families.toothed.tooth_checks import require_backlash
from cogsmith.geometry.curve import Circle
from cogsmith.geometry.outline import Outline, Role
from cogsmith.keys.tool import Setting, Tool
from cogsmith.numerics.arrays import Points, turns
from cogsmith.result import Check, Place

LEAST_CORE = 0.2
"""In modules: the least diameter within a gear's teeth. Below it they count as reaching the axis."""
_SHORTEST_TEETH = 0.3
"""In modules: the least difference of the tip and root diameters that counts as teeth."""
_TALLEST_TOOTH = 7
"""In modules: about three times a usual tooth, so a taller one is surely a mistake."""
_SMALLEST_SHAPER = 6
"""The fewest teeth of a shaper that the advice suggests."""


@dataclass(frozen=True)
class CircularGear:
    """`module` and `shift` are normal ones; a positive shift moves the tool away from the axis.

    `helix` is in radians, positive for a right hand. `thinning` is the arc that backlash takes from a tooth
    on the reference circle. Tooth 0 is centered `phase` radians counter-clockwise from +x. A `mate` is cut
    by the tool's complement. The tip diameter is the tool's usual one unless it is given. A gear that
    `is_mirrored` has its outline turned over about the x axis, phase and all.
    """

    tool: Tool
    teeth: int
    module: float
    shift: float = 0.0
    helix: float = 0.0
    internal: bool = False
    thinning: float = 0.0
    phase: float = 0.0
    mate: bool = False
    given_tip_diameter: float | None = None
    is_mirrored: bool = False

    @property
    def outward(self) -> int:
        """The sign of a step out of the material, along the radius."""
        return -1 if self.internal else 1

    @property
    def transverse_module(self) -> float:
        return self.module / math.cos(self.helix)

    @property
    def pitch_diameter(self) -> float:
        return self.teeth * self.transverse_module

    @property
    def tip_diameter(self) -> float:
        usual = self.pitch_diameter + 2 * self.module * (self.shift + self.outward * self.tool.addendum)
        return self.given_tip_diameter or usual

    @property
    def root_diameter(self) -> float:
        return self.pitch_diameter + 2 * self.module * (
            self.shift - self.outward * self.tool.depth(self.mate)
        )

    @property
    def twist(self) -> float:
        """Radians counter-clockwise for each mm along the axis."""
        return 2 * math.tan(self.helix) / self.pitch_diameter

    @property
    def involute(self) -> InvoluteTeeth:
        angle = math.radians(self.tool.pressure_angle)
        thickness = self.module * (math.pi / 2 + 2 * self.shift * math.tan(angle))
        thickness -= self.outward * self.thinning * math.cos(self.helix)
        return InvoluteTeeth(self.teeth, self.module, angle, thickness, abs(self.helix), self.internal)

    def cleared(self, clearance: float) -> "CircularGear":
        """The gear whose involute flanks lie this far inside its own, in the transverse plane."""
        arc = clearance * self.pitch_diameter / self.involute.base_diameter
        return replace(self, thinning=self.thinning + 2 * arc)

    def pitch_circle(self) -> Points:
        return self.pitch_diameter / 2 * turns(np.linspace(0, 2 * np.pi, max(360, 4 * self.teeth) + 1))

    def cut(self, tolerance: float) -> Cut:
        self._require_teeth()
        cutter, size = self._cutter()
        module = size * self.transverse_module
        radius = size * self.pitch_diameter / 2
        curve = Circle(radius, self.internal)
        height = self.outward * (self.tip_diameter / 2 - radius)
        centers = self.outward * self.phase * radius + np.arange(self.teeth) * np.pi * module
        backlash = 2 * self.thinning / self.pitch_diameter
        cut = cut_gear(Cutting(curve, cutter, module, centers, tolerance, backlash, tips=height))
        return replace(cut, outline=cut.outline.mirrored()) if self.is_mirrored else cut

    def _cutter(self) -> tuple[Cutter, float]:
        """The cutter, and the size of the circle that it rolls on as a share of the reference circle's."""
        tool = self.tool
        squash = math.cos(self.helix)
        tip = self.outward * (self.tip_diameter - self.pitch_diameter) / (2 * self.module)
        if not self.internal or tool.profile != "involute" or tool.shaper_teeth:
            setting = Setting(self.outward * self.shift, helix=self.helix, mate=self.mate, tip=tip)
            return tool.cutter(setting), 1.0
        drive, coast = (side.squashed(squash) for side in tool.sides())
        depth = (tool.dedendum + self.shift) * squash
        return ring_cutter((drive, coast), self.teeth, -self.shift * squash, depth, tip * squash)

    def _require_teeth(self) -> None:
        if min(self.root_diameter, self.tip_diameter) < LEAST_CORE * self.module:
            problem = f"With {self.teeth} teeth and a shift of {self.shift:g}, the teeth reach the axis"
            raise refusal("profile_shift", problem, "Use a larger shift or more teeth")
        if self.outward * (self.tip_diameter - self.root_diameter) < _SHORTEST_TEETH * self.module:
            problem = (
                f"{self.tip_diameter:g} mm leaves no teeth on a root diameter of {self.root_diameter:g} mm"
            )
            raise refusal("tip_diameter", problem, "Leave it out to get the usual one")
        if (height := abs(self.tip_diameter - self.root_diameter) / (2 * self.module)) > _TALLEST_TOOTH:
            problem = f"{self.tip_diameter:g} mm makes teeth {height:,.1f} modules tall, which no tool cuts"
            raise refusal("tip_diameter", problem, "Leave it out to get the usual one")
        require_backlash(self.thinning, self.module)


def trimming_check(ring: CircularGear, shaper: int, part: str) -> Check:
    """Whether a shaper spares the ring's tips as it is fed in, in the transverse plane.

    An involute shaper is taken with sharp corners.
    """
    module = ring.transverse_module
    squash = math.cos(ring.helix)
    is_involute = ring.tool.profile == "involute"
    angles = {side.squashed(squash).angle for side in ring.tool.sides()} if is_involute else {math.pi / 2}
    tip = max(ring.tip_diameter, ring.pitch_diameter * math.cos(min(angles)))
    addendum = (ring.pitch_diameter - tip) / (2 * module)
    reach = (ring.root_diameter - ring.pitch_diameter) / (2 * module)

    def trimmed(teeth: int) -> float:
        if not is_involute:
            return module * _curved_trimming(ring, teeth)
        return module * max(infeed_trimming(ring.teeth, teeth, angle, addendum, reach) for angle in angles)

    if (arc := trimmed(shaper)) <= 0:
        message = "The shaper passes the ring's tips as it is fed in."
        return Check("shaper_trimming", "pass", arc, 0, message, "mm", Place(part))
    most = next((teeth for teeth in range(shaper - 1, _SMALLEST_SHAPER - 1, -1) if trimmed(teeth) <= 0), None)
    remedy = f"Use a tool.shaper_teeth of at most {most}, or give" if most else "Give"
    tool = "a shaper with sharp corners" if is_involute else "the shaper"
    message = (
        f"As it is fed in, {tool} trims {arc:.4f} mm off the ring's tips, which the "
        f"drawing does not show. {remedy} the ring more teeth or shorter tips."
    )
    return Check("shaper_trimming", "fail", arc, 0, message, "mm", Place(part))


def _curved_trimming(ring: CircularGear, shaper: int) -> float:
    from cogsmith.cutting.round_tool import trimmed_arc

    try:
        cutter, _ = replace(ring, tool=ring.tool.model_copy(update={"shaper_teeth": shaper}))._cutter()
    except InputError:
        return math.inf
    addendum = (ring.pitch_diameter - ring.tip_diameter) / (2 * ring.transverse_module)
    return trimmed_arc(cutter, ring.teeth, addendum)


def flank_diameters(outline: Outline) -> tuple[float, float] | None:
    """The least and the greatest diameter of the flanks that were really cut, if any are left."""
    radii = np.abs(outline.points[outline.roles[outline.edge_of] == Role.DRIVE_FLANK])
    return (2 * float(radii.min()), 2 * float(radii.max())) if len(radii) else None


def inspection_sizes(
    gear: CircularGear, outline: Outline, pin: float | None, count: int | None
) -> dict[str, float]:
    """Span and pin sizes that rest on the cut flanks. Without a `pin` or `count`, they touch mid-flank."""
    teeth = gear.involute
    flank = flank_diameters(outline)
    if flank is None:
        return {}
    low, high = flank
    middle = min(
        max(gear.pitch_diameter + 2 * gear.shift * gear.module, low + (high - low) / 10),
        high - (high - low) / 10,
    )
    sizes: dict[str, float] = {}
    best = teeth.span_count(middle)
    fitting = [k for k in (best, best - 1, best + 1) if k > 0 and low <= teeth.span_contact(k) <= high]
    if count is not None and not low <= teeth.span_contact(count) <= high:
        remedy = f"Use {fitting[0]}" if fitting else "Leave it out, and measure over pins"
        raise refusal("span_teeth", f"Over {count} teeth the anvils miss the flanks", remedy)
    if chosen := count or next(iter(fitting), None):
        sizes |= {"span": teeth.span(chosen), "span_teeth": chosen}
    ideal = float(f"{teeth.ideal_pin(middle):.2g}")
    if not low <= (teeth.pin_contact(ideal) or 0) <= high:
        ideal = teeth.ideal_pin(middle)
    contact = teeth.pin_contact(pin or ideal)
    size = teeth.over_pins(pin or ideal)
    if contact is not None and size is not None and low <= contact <= high:
        return sizes | {"pin_diameter": pin or ideal, "between_pins" if gear.internal else "over_pins": size}
    if pin is not None:
        raise refusal(
            "pin_diameter", f"A pin of {pin:g} mm does not rest on the flanks", f"Use about {ideal:.3g} mm"
        )
    return sizes
