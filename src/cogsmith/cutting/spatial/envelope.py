"""The spatial envelope: what a tool leaves on each circle about the work's axis.

A point of such a circle, at some angle in the machine's bed, is passed by the tool's flank at one time. That
time tells which point of the work is cut there. The cut ends where this is furthest round the work, which is
where the equation of meshing, n·v = 0, holds. Of several solutions the furthest is the one that survives, so
undercut and second cuts are trimmed away as the surface is found.

Circles are the complex numbers radius + i·z.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cogsmith.cutting.spatial.motion import Machine, Vector, components, inner, stacked
from cogsmith.cutting.spatial.tools import Tool, unit_normal
from cogsmith.numerics.arrays import Bools, Floats, Points
from cogsmith.numerics.bracketed_roots import bracketed_roots

_SCAN = np.linspace(-np.pi / 2, np.pi / 2, 17)
"""The positions on each circle at which the equation of meshing is tried, to bracket its roots."""
_GRAZING = 1e-9
"""In mm: a circle that the tool's tip comes this close to is a root circle."""
_FEED_ROUNDS = 3
"""How often a solution is repeated when the tool's carrier moves too."""
_SECANT_STEPS = 4


@dataclass(frozen=True, eq=False)
class Envelope:
    """One point on each circle. Where none was `found`, the others hold NaN.

    `angle` is its place on the work. It is cut at the `time`, at the bed angle `position`, by the tool's
    point at `height`. `bed_normal` points out of the work's material at that time. `reached` tells a circle
    that the tool never enters from one on which the solver failed. A `sole` point has no rival solution.
    """

    circles: Points
    angle: Floats
    position: Floats
    time: Floats
    height: Floats
    bed_normal: Floats
    on_flank: Bools
    reached: Bools
    found: Bools
    sole: Bools

    @property
    def points(self) -> Floats:
        return on_circles(self.circles, self.angle)

    @property
    def normals(self) -> Floats:
        level = (self.bed_normal[..., 0] + 1j * self.bed_normal[..., 1]) * np.exp(
            1j * (self.angle - self.position)
        )
        return stacked((level.real, level.imag, self.bed_normal[..., 2]))

    def __getitem__(self, index: Any) -> "Envelope":
        return Envelope(**{name: value[index] for name, value in vars(self).items()})

    def __setitem__(self, index: Any, other: "Envelope") -> None:
        for name, value in vars(other).items():
            vars(self)[name][index] = value

    def otherwise(self, own: Bools, other: "Envelope") -> "Envelope":
        """This envelope where `own` holds, and the other one elsewhere."""
        return Envelope(
            **{name: np.where(own.T, value.T, vars(other)[name].T).T for name, value in vars(self).items()}
        )

    def only(self, sound: Bools) -> "Envelope":
        """With the points that are not `sound` marked as not found."""
        blank = np.full(sound.shape, np.nan)
        never = np.zeros(sound.shape, bool)
        normal = stacked((blank, blank, blank))
        return self.otherwise(
            sound,
            Envelope(self.circles, blank, blank, blank, blank, normal, never, self.reached, never, never),
        )


class Passing(NamedTuple):
    """The flank as it passes a point of the bed. `normal` is the tool's, in the carrier's frame."""

    time: Floats
    height: Floats
    normal: Vector
    meshing: Floats
    """n·v over the tool's screw: positive while the cut still widens toward larger bed angles."""


def on_circles(circles: Points, angle: Any) -> Floats:
    return stacked((circles.real * np.cos(angle), circles.real * np.sin(angle), circles.imag))


def passing(tool: Tool, machine: Machine, side: int, circles: Points, position: Floats) -> Passing:
    x, y = circles.real * np.cos(position), circles.real * np.sin(position)
    time = position / machine.ratio
    # A feed is slow, so the carrier's place and the time settle on each other in a few rounds.
    for _ in range(_FEED_ROUNDS if machine.carrier.moves else 1):
        velocity: Vector = (-machine.ratio * y, machine.ratio * x, 0.0)
        point, velocity = machine.carrier.inward((x, y, circles.imag), velocity, time)
        (height, upward) = tool.height(point)
        (along, onward) = tool.along(point)
        half_width, slope = tool.sides[side](height)
        time = (side * half_width - along) / tool.screw
    normal, length = unit_normal(side, slope, upward, onward)
    # The tool's own turning moves its flank along the normal by screw / length.
    return Passing(time, height, normal, inner(normal, velocity) / tool.screw + side / length)


def _height(tool: Tool, machine: Machine, circles: Points, position: Floats) -> tuple[Floats, Floats]:
    """The tool's height at a point of the bed, and its rate along the circle."""
    x, y = circles.real * np.cos(position), circles.real * np.sin(position)
    point, tangent = machine.carrier.inward((x, y, circles.imag), (-y, x, 0.0), position / machine.ratio, 0)
    height, upward = tool.height(point)
    return height, inner(upward, tangent)


def deepest(tool: Tool, machine: Machine, circles: Points) -> tuple[Floats, Floats]:
    """The bed angle at which each circle lies deepest in the tool, and the tool's height there."""

    def rate(position: Floats) -> Floats:
        return _height(tool, machine, circles, position)[1]

    low, high = machine.limits(circles.real)[0]
    position, _ = bracketed_roots(rate, (low, high), (rate(low), rate(high)), 1e-10)
    return position, _height(tool, machine, circles, position)[0]


def engagement(tool: Tool, machine: Machine, circles: Points, tip: float) -> tuple[Floats, Bools, Bools]:
    """The bed angles at which each circle enters and leaves the height `tip`, on a first axis.

    Also whether it enters at all, and whether it then does both within the machine's reach.
    """
    middle, height = deepest(tool, machine, circles)
    depth = np.sqrt(np.maximum(tip - height, 0))

    # The height rises like a parabola from the middle. Its square root is almost straight, and solved sooner.
    def above_tip(position: Floats) -> Floats:
        return np.sqrt(np.maximum(_height(tool, machine, circles, position)[0] - height, 0)) - depth

    outside, blunt = machine.limits(circles.real)
    grazes = height > tip - _GRAZING
    inside = np.where(grazes, outside, middle)
    ends, closed = bracketed_roots(above_tip, (inside, outside), (-depth, above_tip(outside)), 1e-8)
    ends = np.where(grazes, middle, np.where(closed, ends, outside))
    return ends, height < tip + _GRAZING, grazes | (closed | blunt).all(axis=0)


def _end_normal(machine: Machine, points: Floats, normal: Vector, by_end: Bools) -> Vector:
    """Where the edge of the tool's end cuts, the surface is square to that edge and to the sliding."""
    frame = machine.carrier.matrix()
    flank = stacked(normal)
    sliding = np.cross([0, 0, machine.ratio], points) - np.cross(frame[:3, 2], points - frame[:3, 3])
    swept = np.cross(np.cross(flank, frame[:3, 2]), sliding)
    swept /= np.copysign(np.linalg.norm(swept, axis=-1) + 1e-300, (swept * flank).sum(axis=-1))[..., None]
    return components(np.where(by_end[..., None], swept, flank))


def envelope(tool: Tool, machine: Machine, side: int, circles: Points) -> Envelope:
    """The end of a tooth space on each circle: its counter-clockwise one for the `side` +1."""
    ends, reached, closed = engagement(tool, machine, circles, tool.sides[side].tip)
    middle = ends.mean(axis=0)
    half = (ends[1] - ends[0]) / 2

    # The sine spreads out both ends of the engagement, where the tip's rounding cuts.
    def at(phase: Floats) -> tuple[Floats, Passing]:
        position = middle + half * np.sin(phase)
        return position, passing(tool, machine, side, circles, position)

    meshing, widest = np.empty((2, len(_SCAN), *circles.shape))
    batch = max(20_000 // max(circles.size, 1), 1)
    for start in range(0, len(_SCAN), batch):
        part = slice(start, start + batch)
        position, flank = at(_SCAN[part].reshape(-1, *[1] * circles.ndim))
        meshing[part] = flank.meshing
        widest[part] = side * (position - machine.ratio * flank.time)
    meshing[0], meshing[-1] = np.abs(meshing[0]), -np.abs(meshing[-1])
    score = np.where((meshing[:-1] > 0) & (meshing[1:] <= 0), np.maximum(widest[:-1], widest[1:]), -np.inf)

    solutions = np.isfinite(score).sum(axis=0)
    candidates = min(max(int(solutions[half > 0].max(initial=1)), 1), 3)
    span = np.argsort(-score, axis=0)[:candidates]
    values = np.take_along_axis(meshing, span, 0), np.take_along_axis(meshing, span + 1, 0)
    upper = np.where(half > 0, _SCAN[span + 1], _SCAN[span])
    phase, solved = bracketed_roots(lambda x: at(x)[1].meshing, (_SCAN[span], upper), values, 1e-8)
    position, flank = at(phase)
    angle = position - machine.ratio * flank.time
    best = np.where(solved, side * angle, -np.inf).argmax(axis=0)[None]
    found = reached & closed & (solved.any(axis=0) | (half == 0))

    def kept(values: Floats) -> Floats:
        return np.where(found, np.take_along_axis(np.broadcast_to(values, phase.shape), best, 0)[0], np.nan)

    normal = machine.carrier.outward(flank.normal, flank.time, is_point=False)
    by_end = np.zeros(phase.shape, bool)
    if machine.tool_end is not None:
        by_end = np.abs(circles.real * np.sin(position) - machine.tool_end) < 1e-7 * circles.real
        normal = _end_normal(machine, on_circles(circles, position), normal, by_end)
    height = kept(flank.height)
    return Envelope(
        circles,
        kept(angle),
        kept(position),
        kept(flank.time),
        height,
        -stacked((kept(normal[0]), kept(normal[1]), kept(normal[2]))),
        (height <= tool.sides[side].form_height) & (kept(1.0 * by_end) == 0),
        reached,
        found,
        found & (solutions == 1),
    )


def followed(tool: Tool, machines: Callable[[Any], Machine], side: int, known: Envelope) -> Envelope:
    """The envelope on a row of circles, for machines set a little apart from those that cut `known`.

    `machines` gives those of the points at an index. A sole point of the flank is followed by secant steps.
    All others, and any that does not settle, are searched for afresh.
    """
    machine = machines(slice(None))
    circles = known.circles
    with np.errstate(all="ignore"):
        position = known.position
        step = np.full(circles.shape, 1e-4)
        flank = passing(tool, machine, side, circles, position)
        rate = np.zeros(circles.shape)
        for _ in range(_SECANT_STEPS):
            position = position + step
            before = flank.meshing
            flank = passing(tool, machine, side, circles, position)
            rate = np.where(np.abs(step) > 1e-10, (flank.meshing - before) / step, rate)
            step = -flank.meshing / rate
    good = known.sole & (np.abs(step) < 1e-8) & (rate < 0) & (flank.height <= tool.sides[side].form_height)
    normal = -stacked(machine.carrier.outward(flank.normal, flank.time, is_point=False))
    angle = position - machine.ratio * flank.time
    cut = Envelope(circles.copy(), angle, position, flank.time, flank.height, normal, *np.tile(good, (4, 1)))
    if not good.all():
        cut[~good] = envelope(tool, machines(~good), side, circles[~good])
    return cut
