"""A harmonic drive's nominal teeth: the flexspline's, and the circular spline that fits them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cogsmith.analysis.cylindrical.sizes import involute
from cogsmith.analysis.drives.harmonic.tooth_mesh import Passage, Space, upper_side
from cogsmith.cutting.involute_ring import InvoluteRing
from cogsmith.errors import refusal
from cogsmith.families.toothed.circular import CircularGear, flank_diameters
from cogsmith.geometry.outline import Outline
from cogsmith.keys.tool import Tool
from cogsmith.kinds.harmonic_drive.ring import DEDENDUM, FlexsplineRing
from cogsmith.numerics.arrays import Floats, Points

ROOT_CLEARANCE = 0.25
"""The gap between tips and roots on a crest, in modules: the standard rack's."""
_LOWEST_FLANK = 0.26
"""The least height of the flexspline's flanks, in modules: just above the least working depth tried."""
_TIP_MARGIN = 0.03
"""In modules: by how much more than the tightest teeth the tips should clear each other."""


def _flank_height(outline: Outline) -> float:
    low, high = flank_diameters(outline) or (0, 0)
    return (high - low) / 2


@dataclass(frozen=True, eq=False)
class BentTeeth:
    """The flexspline's teeth on the bent ring."""

    ring: FlexsplineRing
    flexspline: Outline

    @cached_property
    def side(self) -> Points:
        return upper_side(self.flexspline)

    def passage(self, angle: Floats) -> Passage:
        inner, outer = self.ring.keys.teeth
        return Passage(self.ring.line, self.side, inner / outer, angle)

    @cached_property
    def wave(self) -> Passage:
        """One tooth's way from a trough over a crest to the next trough."""
        return self.passage(np.linspace(-1, 1, 721) * np.pi / self.ring.wave.waves * (1 - 1e-9))

    @property
    def crest(self) -> float:
        """How far out the flexspline's tips reach."""
        return float(np.abs(self.side[-1])) + self.ring.deflection


@dataclass(frozen=True, eq=False)
class Teeth:
    """Both splines' teeth, on the nominal `ring`."""

    ring: FlexsplineRing

    @cached_property
    def bent(self) -> BentTeeth:
        return BentTeeth(self.ring, self.flexspline)

    @cached_property
    def gear(self) -> CircularGear:
        ring = self.ring
        keys = self.ring.keys
        tip = 2 * (ring.bore + ring.wall + keys.flexspline.tooth_height * keys.module)
        tool = Tool(pressure_angle=keys.pressure_angle, dedendum=DEDENDUM)
        return CircularGear(tool, keys.teeth[0], keys.module, ring.shift, given_tip_diameter=tip)

    @cached_property
    def flexspline(self) -> Outline:
        ring = self.ring
        keys = self.ring.keys
        outline = self.gear.cut(ring.tolerance).outline
        if _flank_height(outline) < _LOWEST_FLANK * keys.module:
            problem = (
                f"With a profile shift of {ring.shift:.3g}, the fillets leave too little flank on the teeth"
            )
            key = "flexspline.inner_diameter" if keys.flexspline.inner_diameter else "flexspline.tooth_height"
            raise refusal(key, problem, "Use a smaller inner_diameter or wall, or a larger tooth_height")
        return outline

    @property
    def _pressure_angle(self) -> float:
        return math.radians(self.ring.keys.pressure_angle)

    def involutes(self, shift: float, backlash: float = 0.0) -> InvoluteRing:
        teeth = self.ring.keys.teeth[1]
        module = self.ring.keys.module
        angle = self._pressure_angle
        half_space = (np.pi / 2 + 2 * shift * math.tan(angle) + backlash / module) / teeth + involute(angle)
        return InvoluteRing(teeth, teeth * module * math.cos(angle) / 2, half_space)

    def _fit(self, depth: float) -> tuple[float, float]:
        """At a working depth: the shift that leaves no backlash, and the gap in mm as the tips then pass."""
        keys = self.ring.keys
        space = Space(self.bent.crest - depth * keys.module, self.involutes(0).half_angle)
        least = float(self.bent.wave.gaps(space)[0].min())
        shift = -least * keys.teeth[1] / (2 * math.tan(self._pressure_angle))
        return shift, (self.bent.wave.entry(space)[0] - least) * space.tip

    @property
    def _height(self) -> float:
        """That of the flexspline's teeth as cut, in modules."""
        return float(np.ptp(np.abs(self.bent.side))) / self.ring.keys.module

    @cached_property
    def _deepest(self) -> float:
        """The working depth, in modules, at which the circular spline's tips reach its base circle."""
        return (self.bent.crest - self.involutes(0).base_radius) / self.ring.keys.module - 0.01

    @cached_property
    def best_depth(self) -> float:
        """The deepest, in modules, that keeps off the fillets and lets the tips pass."""
        keys = self.ring.keys
        usable = min(
            _flank_height(self.flexspline) / keys.module, self._deepest, self._height - ROOT_CLEARANCE
        )
        deepest = max(usable, _LOWEST_FLANK)
        margins = {}
        # Downward in steps of 0.05 modules, as far as 0.25.
        for depth in (np.arange(int(20 * deepest + 1e-6), 4, -1) / 20).tolist():
            margins[depth] = self._fit(depth)[1]
            if margins[depth] >= _TIP_MARGIN * keys.module:
                break
        return max(margins, key=lambda depth: round(margins[depth], 6))

    @cached_property
    def depth(self) -> float:
        depth = self.ring.keys.circular_spline.working_depth or self.best_depth
        if depth > min(self._deepest, self._height):
            problem = (
                f"At a working depth of {depth:g} modules, the circular spline's tips pass its base circle "
                "or the flexspline's roots"
            )
            raise refusal("circular_spline.working_depth", problem, f"Use {self.best_depth:g}")
        return depth

    @cached_property
    def tight_shift(self) -> float:
        """The circular spline's profile shift that leaves no backlash."""
        return self._fit(self.depth)[0]

    @property
    def shift(self) -> float:
        given = self.ring.keys.circular_spline.profile_shift
        return self.tight_shift if given is None else given

    @cached_property
    def circular_spline(self) -> Outline:
        keys = self.ring.keys
        involutes = self.involutes(self.shift, keys.backlash)
        tip = self.bent.crest - self.depth * keys.module
        widest = involutes.half_angle(np.array([tip + 0.05 * keys.module, self.bent.crest]))
        if abs(self.shift - self.tight_shift) > 1:
            problem = f"With a shift of {self.shift:g} the teeth cannot mesh"
            raise refusal("circular_spline.profile_shift", problem, f"Use about {self.tight_shift:.3f}")
        if widest[0] <= 0.02 / keys.teeth[1] * np.pi or widest[1] >= 0.98 * np.pi / keys.teeth[1]:
            key = "backlash" if keys.backlash else "circular_spline.working_depth"
            remedy = f"Use a smaller backlash, or a working_depth of {self.best_depth:g} and no profile_shift"
            raise refusal(key, "With these sizes, nothing is left of the circular spline's teeth", remedy)
        return involutes.outline(tip, self.bent.crest + ROOT_CLEARANCE * keys.module, self.ring.tolerance)

    def resolved(self) -> dict[str, Any]:
        return {"circular_spline.working_depth": self.depth, "circular_spline.profile_shift": self.shift}
