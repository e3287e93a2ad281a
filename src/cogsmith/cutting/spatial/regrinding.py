"""A relieved hob, and the gear that it cuts after each regrinding (after Dudás and Bodzás)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from cogsmith.cutting.spatial.envelope import Envelope
from cogsmith.cutting.spatial.motion import Chain, Slide, Turn, Vector, X
from cogsmith.cutting.spatial.profile import Flank, Side, flank_through
from cogsmith.cutting.spatial.tools import SIDES, Thread
from cogsmith.cutting.spatial.worms import Hobbing
from cogsmith.numerics.arrays import Floats

_ROUNDS = 40
"""The most steps of each iteration here."""
_SETTLED = 1e-14
"""In radians: a step that is lost in rounding, and ends an iteration."""


@dataclass(frozen=True, eq=False)
class RelievedHob:
    """The hob's tooth at z = 0. It turns counter-clockwise, and so lies clockwise of its rake face.

    For each radian behind the edge, the tooth falls away from the thread by `drop` radially, and on each
    flank by `side_drop` axially. The gash turns by `gash_twist` radians for each mm of z, and its face
    passes the axis at `rake_offset`.
    """

    thread: Thread
    drop: float
    side_drop: float = 0.0
    gash_twist: float = 0.0
    rake_offset: float = 0.0

    @property
    def stock_per_radian(self) -> float:
        """The layer that comes off the rake face at the tip, square to that face."""
        radius = self.thread.radius + self.thread.sides[1].tip
        lean = self.rake_offset / math.sqrt(radius**2 - self.rake_offset**2)
        return radius / math.hypot(1, radius * self.gash_twist, lean)

    def rake_angle(self, radius: Floats, z: Floats, ground: float) -> Floats:
        """The angle of the rake face's point at this radius and z, once it is ground back by `ground`."""
        lean = math.asin(self.rake_offset / self.thread.radius) - np.arcsin(self.rake_offset / radius)
        return self.gash_twist * z + lean - ground

    def relieved_flank(self, side: int, heights: Floats, behind: Floats | float) -> Vector:
        """The points that lie an angle `behind` those of the new edge at `heights`."""
        half_width = self.thread.sides[side].flank(heights)[0]
        angle = np.zeros(heights.shape)
        for _ in range(_ROUNDS):
            step = self._step_to_face(self.thread.point(heights, side * half_width, angle), angle, 0)
            angle = angle - step
            if np.abs(step).max() < _SETTLED:
                break
        along = side * (half_width - self.side_drop * behind)
        return self.thread.point(heights - self.drop * behind, along, angle - behind)

    def edge(self, side: int, heights: Floats, ground: float) -> Vector:
        """Where the rake face, ground back by `ground`, meets the relieved flank."""
        x, y, _ = self.relieved_flank(side, heights, 0.0)
        start = np.arctan2(y, x)
        behind = np.zeros(heights.shape)
        half_width = self.thread.sides[side].flank(heights)[0]
        for _ in range(_ROUNDS):
            along = side * (half_width - self.side_drop * behind)
            point = self.thread.point(heights - self.drop * behind, along, start - behind)
            step = self._step_to_face(point, start - behind, ground)
            behind = behind + step
            if np.abs(step).max() < _SETTLED:
                break
        if not np.abs(step).max() < 1e-10:
            raise ArithmeticError("the rake face does not meet the relieved flank")
        return point

    def _step_to_face(self, point: Vector, angle: Floats, ground: float) -> Floats:
        miss = angle - self.rake_angle(np.hypot(point[0], point[1]), point[2], ground)
        return miss / (1 - self.gash_twist * self.thread.screw)

    def reground(self, ground: float, root: float, points: int) -> Thread:
        """The thread through the reground edges, on a pitch surface that has shrunk with the tips.

        Each edge is known by this many points from the height `root` to the tip.
        """
        heights = np.linspace(root, self.thread.sides[1].tip, points)
        edges = {side: self.edge(side, heights, ground) for side in SIDES}
        shrink = heights[-1] - np.mean([self.thread.height(edge)[0][-1] for edge in edges.values()])
        smaller = replace(self.thread, radius=self.thread.radius - float(shrink))
        sides = {
            side: replace(own, flank=swept_flank(smaller, side, edges[side]))
            for side, own in self.thread.sides.items()
        }
        return replace(smaller, sides=sides)


def swept_flank(thread: Thread, side: int, edge: Vector) -> Flank:
    """The flank that a cutting edge sweeps as it is screwed along the thread's lead."""
    return flank_through(thread.height(edge)[0], side * thread.along(edge)[0], degree=3)


def reset(new: Hobbing, hob: Thread, swivel: bool) -> Hobbing:
    """The machine set for a smaller hob: fed in to full depth, and swiveled to its new lead angle."""
    steps = (*new.machine.carrier.steps, Slide(X, new.hob.radius - hob.radius))
    turn = math.atan(hob.screw / new.hob.radius) - math.atan(hob.screw / hob.radius)
    return Hobbing(hob, replace(new.machine, carrier=Chain((*steps, Turn(X, swivel * turn)))))


def hob_error(new: Thread, reground: Thread, side: int, heights: Floats) -> float:
    """The spread of the normal deviations of the hob's axial profile from the new one, at the same radii."""
    shrink = new.radius - reground.radius
    wanted: Side = new.sides[side]
    half_width, slope = wanted.flank(heights - shrink)
    deviation = reground.sides[side].flank(heights)[0] - half_width
    return float(np.ptp((deviation - deviation.mean()) / np.hypot(1, slope)))


def flank_deviation(nominal: Envelope, cut: Envelope, side: int) -> tuple[Floats, float]:
    """The extra material along the normal, less what a turning of the flank explains.

    Also the angle by which its highest point stands out, which is the backlash that it takes up.
    """
    extra = side * (nominal.angle - cut.angle)
    turning = float(np.nanmean(extra))
    x, y = np.cos(nominal.position), np.sin(nominal.position)
    lever = nominal.circles.real * np.abs(x * nominal.bed_normal[..., 1] - y * nominal.bed_normal[..., 0])
    return (extra - turning) * lever, float(np.nanmax(extra))
