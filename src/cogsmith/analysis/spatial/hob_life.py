"""How far a relieved hob can be ground back before the gear that it cuts leaves its tolerance."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.spatial.worm_mesh import Worm
from cogsmith.cutting.spatial.envelope import Envelope
from cogsmith.cutting.spatial.motion import stacked
from cogsmith.cutting.spatial.regrinding import RelievedHob, flank_deviation, hob_error, reset
from cogsmith.cutting.spatial.teeth import CutTeeth
from cogsmith.cutting.spatial.worms import Hobbing
from cogsmith.errors import refusal
from cogsmith.numerics.arrays import Floats, Points
from cogsmith.numerics.bracketed_roots import bracketed_roots
from cogsmith.wording import floor_for_advice, significant

_NUDGE = 1e-4
"""In mm: the step of the differences that give a surface's normals."""


@dataclass(frozen=True)
class HobDesign:
    """A hob's teeth and its limits, in mm and degrees. They mean what the keys of `[regrinding]` do."""

    tolerance: float
    hob_tolerance: float | None
    gashes: int
    gash: str
    relief_angle: float
    side_relief_angle: float
    rake_angle: float
    oversize: float
    usable_share: float
    swivel: bool
    grid: int


@dataclass(frozen=True, eq=False)
class Worn:
    """The hob ground back by some angle. Errors are the worse flank's.

    `thickening` is the angle of backlash that the highest points of both flanks take up.
    """

    hob_error: float
    profile_error: float
    flank_error: float
    thickening: float
    diameter_loss: float
    cuts: dict[int, Envelope]
    deviations: dict[int, Floats]

    def used(self, tolerance: float, hob_tolerance: float | None) -> dict[str, float]:
        """The share of each tolerance that is used up."""
        return {
            "gear": self.flank_error / tolerance,
            "hob": self.hob_error / (hob_tolerance or math.inf),
        }


class RegrindingStudy:
    """Angles count from the new rake face. The hob has the worm's size once it is ground back by `spare`."""

    def __init__(self, design: HobDesign, hobbing: Hobbing, worm: Worm, cut: CutTeeth) -> None:
        self.design = design
        self.hobbing = hobbing
        self.worm = worm
        thread = hobbing.hob
        self.tip_radius = thread.radius + thread.sides[1].tip
        self.usable = design.usable_share * 2 * math.pi / design.gashes
        self.hob = RelievedHob(
            thread,
            self.tip_radius * math.tan(math.radians(design.relief_angle)),
            thread.radius * math.tan(math.radians(design.side_relief_angle)),
            -thread.screw / thread.radius**2 if design.gash == "helical" else 0.0,
            thread.radius * math.sin(math.radians(design.rake_angle)),
        )
        self.spare = self._spare_angle()
        self._require_tooth()
        self.nominal = {side: hobbing(side, self._working(cut, side)) for side in cut.flanks}
        self._states: dict[float, Worn] = {}

    def _growth(self, ahead: float) -> float:
        """How much larger in diameter the hob is at this angle ahead of the edge that copies the worm."""
        return 2 * (
            self.hob.reground(-ahead, self.worm.root, self.design.grid).radius - self.hob.thread.radius
        )

    def _spare_angle(self) -> float:
        if not (oversize := self.design.oversize):
            return 0.0
        if oversize >= (most := self._growth(self.usable)):
            problem = f"Regrinding never takes {oversize:g} mm off this hob's diameter"
            remedy = f"Use less than {floor_for_advice(most)} mm, or" if most > 1e-6 else "Use"
            raise refusal("regrinding.oversize", problem, f"{remedy} a larger regrinding.relief_angle")
        return _root(
            lambda angle: self._growth(angle) - oversize, (0, self.usable), (-oversize, most - oversize)
        )

    def _require_tooth(self) -> None:
        hob = self.hob
        thread = self.hob.thread
        behind = self.usable - self.spare
        core = thread.radius + self.worm.root - hob.drop * behind
        land = sum(side.land for side in thread.sides.values()) - 2 * hob.side_drop * behind
        if core < 2 * abs(hob.rake_offset) + 0.1 * thread.radius:
            problem = "The relief leaves too little of the hob's core at the back of a tooth"
            raise refusal("regrinding.relief_angle", problem, "Use less relief or rake, or more gashes")
        if land < 0:
            problem = "The relief leaves no tip land at the back of a tooth"
            remedy = "Use a smaller side_relief_angle, a smaller usable_share or a smaller tool.tip_radius"
            raise refusal("regrinding.side_relief_angle", problem, remedy)

    def _working(self, cut: CutTeeth, side: int) -> Points:
        """A grid on the part of a flank that lies below the worm's tip as it is cut."""
        flank = cut.flanks[side]
        height = np.minimum.accumulate(flank.height, axis=0)
        kept = np.flatnonzero(height[-1] < self.worm.tip) if (height[-1] < self.worm.tip).any() else [0]
        feet = np.array([np.interp(-self.worm.tip, -height[:, at], flank.circles[:, at]) for at in kept])
        across = np.abs(cut.sections[kept] - cut.sections[kept[0]])
        shares = np.linspace(0, 1, self.design.grid)
        foot, tip = (np.interp(shares * across[-1], across, row) for row in (feet, flank.circles[-1, kept]))
        return foot + shares[:, None] * (tip - foot)

    def worn(self, ground: float) -> Worn:
        if ground not in self._states:
            self._states[ground] = self._worn(ground)
        return self._states[ground]

    def _worn(self, ground: float) -> Worn:
        new = self.hobbing.hob
        heights = np.linspace(-self.worm.tip, self.worm.tip, self.design.grid)
        thread = self.hob.reground(ground - self.spare, self.worm.root, self.design.grid)
        hobbing = reset(self.hobbing, thread, self.design.swivel)
        cuts = {side: hobbing(side, nominal.circles) for side, nominal in self.nominal.items()}
        if not all((cut.found & self.nominal[side].found).any(axis=0).all() for side, cut in cuts.items()):
            if ground < self.spare:
                raise refusal("regrinding.oversize", "So large a hob does not cut the whole face", "Use less")
            problem = f"Ground back by {math.degrees(ground):.3g}°, the hob no longer cuts the whole face"
            raise refusal("regrinding.usable_share", problem, "Use a smaller share, or less relief")
        compared = {side: flank_deviation(self.nominal[side], cuts[side], side) for side in cuts}
        deviations = {side: deviation for side, (deviation, _) in compared.items()}
        return Worn(
            max(hob_error(new, thread, side, heights) for side in cuts),
            max(float((np.nanmax(each, 0) - np.nanmin(each, 0)).max()) for each in deviations.values()),
            max(float(np.nanmax(each) - np.nanmin(each)) for each in deviations.values()),
            sum(highest for _, highest in compared.values()),
            self.design.oversize + 2 * (new.radius - thread.radius),
            cuts,
            deviations,
        )

    def critical_angle(self, angles: Floats, states: Sequence[Worn]) -> float | None:
        """The first angle at which an error reaches its tolerance."""

        def beyond(state: Worn) -> float:
            return max(state.used(self.design.tolerance, self.design.hob_tolerance).values()) - 1

        excess = np.array([beyond(state) for state in states])
        if excess.max() <= 0:
            return None
        if (at := int((excess > 0).argmax())) == 0:
            nominal = self.worn(self.spare)
            if beyond(nominal) < 0:
                first = _root(
                    lambda angle: beyond(self.worn(angle)), (0, self.spare), (excess[0], beyond(nominal))
                )
                problem = f"A new hob that is {self.design.oversize:g} mm larger misses the tolerance"
                remedy = f"Use at most {floor_for_advice(self._growth(self.spare - first))} mm"
                raise refusal("regrinding.oversize", problem, remedy)
            error = max(nominal.flank_error, nominal.hob_error)
            problem = (
                "With so few grid points, even the new hob's edge is described only within "
                f"{significant(error, 2)} mm"
            )
            raise refusal("regrinding.grid", problem, "Use more points, or a larger regrinding.tolerance")
        ends = (angles[at - 1], angles[at]), (excess[at - 1], excess[at])
        return _root(lambda angle: beyond(self.worn(angle)), *ends)

    def surfaces(self, names: Mapping[int, str], rows: int, edges: int) -> dict[str, tuple[Floats, Floats]]:
        """Points and normals of the new rake face, and of the relieved flanks with an edge in each column."""
        heights = np.linspace(self.worm.root, self.hob.thread.sides[1].form_height, rows)
        grounds = np.linspace(0, self.usable, edges) - self.spare
        grids = {}
        for side, name in names.items():
            points, up, back = (
                np.stack([stacked(self.hob.edge(side, heights + rise, at + more)) for at in grounds], axis=1)
                for rise, more in ((0, 0), (_NUDGE, 0), (0, _NUDGE / self.tip_radius))
            )
            grids[f"{name} flank"] = points, _unit(np.cross(up - points, back - points), 2, side)
        first, last = (points[:, 0] for points, _ in grids.values())
        radius = np.linspace(np.hypot(*first[:, :2].T), np.hypot(*last[:, :2].T), 5, axis=1)
        z = np.linspace(first[:, 2], last[:, 2], 5, axis=1)

        def face(radius: Floats, z: Floats) -> Floats:
            angle = self.hob.rake_angle(radius, z, -self.spare)
            return stacked((radius * np.cos(angle), radius * np.sin(angle), z))

        points = face(radius, z)
        normals = np.cross(face(radius + _NUDGE, z) - points, face(radius, z + _NUDGE) - points)
        return grids | {"rake face": (points, _unit(normals, 1, 1))}


def _root(
    function: Callable[[float], float], ends: tuple[float, float], values: tuple[float, float]
) -> float:
    low, high, at_low, at_high = (np.array(number, float) for number in (*ends, *values))
    root, _ = bracketed_roots(
        lambda angle: np.array(function(float(angle))), (low, high), (at_low, at_high), 1e-6
    )
    return float(root)


def _unit(normals: Floats, axis: int, sign: int) -> Floats:
    """Unit normals that point to this side of an axis."""
    return (
        normals * sign * np.sign(normals[..., axis, None]) / np.linalg.norm(normals, axis=-1, keepdims=True)
    )
