"""Cut and roll a laid-out pair, in any section across its face."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from cogsmith.analysis.rolling.roll import RollSetup
from cogsmith.analysis.rolling.tip_collisions import Meshing, mesh
from cogsmith.cutting.blanks import rack_blank, ring_sector_blank, sector_blank, swing
from cogsmith.cutting.cutter import Cutter
from cogsmith.cutting.envelope import Cut, Cutting, cut_teeth, parallel_curve
from cogsmith.cutting.period import cut_gear
from cogsmith.cutting.varied_rack import SharedRack, VariedRack
from cogsmith.design.fields import per_gear
from cogsmith.errors import refusal
from cogsmith.families.noncircular.keys import LawPair, helix_depth
from cogsmith.families.noncircular.layout import Layout
from cogsmith.families.toothed.tooth_checks import require_backlash
from cogsmith.families.vocabulary import PAIR_WORDS
from cogsmith.geometry.curve import SmoothCurve, survey
from cogsmith.geometry.outline import Outline
from cogsmith.keys.tool import Setting
from cogsmith.keys.toothed import Toothed
from cogsmith.numerics.arrays import Floats, Ints, Points, turns

DRIVER, DRIVEN = 0, 1
_SHORTEST_TOOTH = 0.2
"""In modules: the least addendum and dedendum that the shifts must leave."""
_WIDEST_SECTOR = math.radians(358)
"""The ends of a wider sector's blank would all but meet."""
_GENTLE_BEND = 1 / 8
"""The curvature times the module of a gear with 16 teeth. A helical pair with none sharper is gentle."""
_SAME_HEIGHT = 8
"""Sections whose heights in mm agree to so many decimals are cut once."""
_FEW_SECTIONS = 3
_MANY_SECTIONS = 8
"""How many sections within a pitch are rolled: few of a gentle helical pair, and many of any other."""


@dataclass(frozen=True, eq=False)
class PairSection:
    cuts: tuple[Cut, Cut]
    meshing: Meshing


@dataclass(frozen=True, eq=False)
class PairCutting:
    """`shifts` move each member's tool out of its material.

    The center distance belongs to the law. So the one rack that cuts both members moves by half the
    shifts' difference, and their mean shortens all teeth: each root then lies where its shift puts it.
    `phase` moves all teeth along the driver's curve, in pitches. A `rack` cuts in place of the design's tool.
    """

    design: Toothed
    layout: Layout
    shifts: tuple[float, float]
    _sections: dict[float, PairSection] = field(default_factory=dict)
    phase: float = 0.0
    rack: SharedRack | None = None
    _made: dict[float, tuple[Outline, Outline]] = field(default_factory=dict, init=False)

    @property
    def module(self) -> float:
        """The normal module."""
        return self.layout.module * math.cos(self.design.helix)

    @property
    def curves(self) -> tuple[SmoothCurve, SmoothCurve]:
        return self.layout.pairing.driver_curve, self.layout.pairing.driven_curve

    @cached_property
    def rolling(self) -> RollSetup:
        design = self.design
        layout = self.layout
        require_backlash(design.backlash, self.module)
        tolerance = design.tolerance_for(self.module)
        slack = 2 * design.finish(self.module)[1]
        backlash = design.backlash / layout.arm
        return RollSetup(
            layout.pairing, layout.module, layout.span, layout.cyclic, tolerance, backlash, slack
        )

    @cached_property
    def settings(self) -> tuple[Setting, Setting]:
        tool = self.design.tool
        first, second = self.shifts
        shift = (first - second) / 2
        stub = (first + second) / 2
        if (most := min(tool.addendum, tool.dedendum) - _SHORTEST_TOOTH) < stub and stub > 0:
            problem = (
                f"Shifts with a mean of {stub:g} leave no teeth, since the law fixes the center distance"
            )
            raise refusal("profile_shift", problem, f"Keep the mean under {most:g}, as in [0.3, -0.3]")
        return (
            Setting(shift, stub, self.design.helix, conjugate=True),
            Setting(-shift, stub, self.design.helix, conjugate=True, mate=True),
        )

    @cached_property
    def cutters(self) -> tuple[Cutter, ...]:
        if self.rack is None:
            return tuple(map(self.design.tool.cutter, self.settings))
        return self.rack.cutter(self.slots(DRIVER)), self.rack.cutter(self.slots(DRIVEN))

    def slots(self, member: int) -> Ints:
        """In the order of its curve, how many half pitches after `origin` each of a member's teeth meshes."""
        numbers = self.layout.numbers[member]
        is_closed = self.curves[member].closed
        # An open curve has a spare tooth at each end, which carries the cut out of the blank.
        spare = 0 if is_closed else 1
        places = np.arange(numbers.start - spare, numbers.stop + spare)
        if member == DRIVEN:
            return 2 * places + 1
        # The driver's curve runs against the rolling, from the law's end.
        if is_closed:
            return -2 * places
        return 2 * places[::-1]

    @property
    def origin(self) -> float:
        """The rolled length at which the driver's tooth at place 0 meshes, on the lower face."""
        return self._start - self.offset_at(0.0)

    def offset_at(self, z: float) -> float:
        """How far the tool stands along the driver's curve in the section at `z`."""
        return z * math.tan(self.design.helix) + self.phase * np.pi * self.layout.module

    def section(self, z: float = 0.0) -> PairSection:
        key = round(z, _SAME_HEIGHT)
        if key not in self._sections:
            self._sections[key] = self._rolled_at(z)
        return self._sections[key]

    def made_at(self, z: float) -> tuple[Outline, Outline]:
        """A section's outlines as made. A solid asks for so many that their rolling tests are not kept."""
        key = round(z, _SAME_HEIGHT)
        if key not in self._made:
            self._made[key] = (self._sections.get(key) or self._rolled_at(z)).meshing.made
        return self._made[key]

    def _rolled_at(self, z: float) -> PairSection:
        offset = round(self.offset_at(z), 12)
        cuts = self._cut(DRIVER, offset), self._cut(DRIVEN, offset)
        finish = self.design.finish(self.module)[0]
        return PairSection(cuts, mesh(cuts[0].outline, cuts[1].outline, self.rolling, finish))

    def rolled_sections(self) -> list[PairSection]:
        """One section of a spur pair. Of a helical one, several within a pitch, and the farthest."""
        design = self.design
        if not design.helix:
            return [self.section()]
        depth = helix_depth(design, self.module)
        pitch = min(np.pi * self.layout.module / abs(math.tan(design.helix)), depth)
        # Undercut and relief come and go within a pitch, and only where a curve bends sharply or inward.
        bends = np.concatenate([survey(curve)[2] for curve in self.curves]) * self.layout.module
        is_gentle = bends.min() > -1e-9 and bends.max() < _GENTLE_BEND
        count = _FEW_SECTIONS if is_gentle else _MANY_SECTIONS
        heights = [pitch * step / count for step in range(count)]
        return [self.section(z) for z in (*heights, depth)]

    def tool_picture(self, phi: Floats) -> Points:
        """The driver's tool at each of these angles, in the assembly's frame."""
        rolled = self.layout.pairing.rolled(phi)
        point, tangent, _ = self.curves[DRIVER].at(self.curves[DRIVER].length - rolled)
        first = self.origin + self.slots(DRIVER)[0] * np.pi * self.layout.module / 2
        picture = self.cutters[DRIVER].picture((first - rolled) / self.layout.module)
        return (point[:, None] + self.layout.module * picture.conj() * tangent[:, None]) * turns(phi)[:, None]

    @cached_property
    def _start(self) -> float:
        return self.layout.pairing.rolled_exactly(self.layout.span[0])

    def _cut(self, member: int, offset: float) -> Cut:
        layout = self.layout
        pairing = self.layout.pairing
        curve = self.curves[member]
        turnaround = pairing.driver_curve.length - pairing.driven_start
        along = self.slots(member) / 2 * (np.pi * layout.module)
        if member == DRIVEN:
            centers = self._start - pairing.driven_start - offset + along
        elif curve.closed:
            centers = offset - self._start - along
        else:
            centers = curve.length - self._start + offset - along
        cutting = Cutting(
            curve,
            self.cutters[member],
            layout.module,
            centers,
            self.rolling.tolerance,
            self.rolling.play if member == DRIVEN else 0.0,
            pairing.slides and member == DRIVEN,
            lambda rolled: self.curves[1 - member].at(turnaround - rolled)[2],
            self._tips(member),
            for_loft=bool(self.design.helix),
        )
        if curve.closed and self.rack is None:
            return cut_gear(cutting)
        return cut_teeth(cutting, self._blank(member, centers))

    def _tips(self, member: int) -> float:
        if isinstance(cutter := self.cutters[member], VariedRack):
            return float(cutter.tips.max()) * self.module
        setting = self.settings[member]
        return (self.design.tool.addendum - setting.stub + setting.shift) * self.module

    def _blank(self, member: int, centers: Floats) -> Outline:
        design = self.design
        layout = self.layout
        curve = self.curves[member]
        setting = self.settings[member]
        pitch = np.pi * layout.module
        tolerance = self.rolling.tolerance
        # Both ends lie in the middle of a tooth space.
        start = centers[0] + pitch / 2
        stop = start + curve.length if curve.closed else centers[-1] - pitch / 2
        span = start, stop
        cutter = self.cutters[member]
        if isinstance(cutter, VariedRack):
            tips = cutter.tip_line(curve, centers[0], span, layout.module, tolerance)
        else:
            tips = parallel_curve(curve, self._tips(member), layout.module, tolerance, span)
        if curve.closed:
            return tips
        depth = (
            design.tool.addendum + design.tool.depth(setting.mate) - 2 * setting.stub + 0.5
        ) * self.module
        rim = max(design.body.rim_for(self.module) - 0.5 * self.module, -0.45 * self.module)
        if member == DRIVEN and layout.pairing.slides:
            return rack_blank(tips, depth, rim)
        room = float(np.abs(tips.points - depth * tips.normals).min())
        self._require_room(member, tips, depth)
        if member == DRIVEN and layout.pairing.mate == "internal":
            return ring_sector_blank(tips, depth, rim, tolerance)
        return sector_blank(tips, depth, design.body.sector_hub(member, room), tolerance)

    def _require_room(self, member: int, tips: Outline, depth: float) -> None:
        name = PAIR_WORDS.gears[member]
        feet = tips.points - depth * tips.normals
        steps = np.angle(feet[1:] / feet[:-1]) * np.sign(swing(tips))
        if (angle := max(abs(swing(tips)), steps.sum())) > _WIDEST_SECTOR:
            problem = f"With its end teeth, the {name} would take {math.degrees(angle):.0f}° of a turn"
            raise refusal(
                "range",
                problem,
                "Shorten the range or use a smaller module, or leave range out for closed gears",
            )
        if steps.sum() <= 0:
            raise refusal("module", f"The teeth of the {name} reach its axis", "Use more and smaller teeth")


def cutting_for(keys: LawPair, layout: Layout) -> PairCutting:
    """The design's own tool and shifts, set up on a layout."""
    first, second = per_gear(keys.profile_shift, 2, "profile_shift")
    if layout.pairing.mate == "internal":
        # A ring's shift counts away from its axis, which is into its material.
        second = -second
    return PairCutting(keys, layout, (first, second))
