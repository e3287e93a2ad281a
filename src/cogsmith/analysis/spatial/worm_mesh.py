"""A worm in mesh with its gear: the rolling test, the lines of contact, and the friction along them."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from cogsmith.analysis.spatial.contact import PAST_EDGE, closest
from cogsmith.cutting.spatial.envelope import Envelope, deepest, engagement, on_circles
from cogsmith.cutting.spatial.motion import Machine, components, stacked
from cogsmith.cutting.spatial.teeth import Generator
from cogsmith.cutting.spatial.tools import SIDES, Thread
from cogsmith.geometry.solids.surface import level_segments
from cogsmith.geometry.solids.toothed_shell import ToothSpace
from cogsmith.numerics.arrays import Floats, Ints

PHASES = 8
"""The poses that are tested in each pitch."""


@dataclass(frozen=True, eq=False)
class Worm:
    """A finished worm in its bearings: between two `ends` of its axis, and the heights `root` and `tip`."""

    thread: Thread
    machine: Machine
    starts: int
    root: float
    tip: float
    ends: tuple[float, float]

    @property
    def period(self) -> float:
        """The worm's angle for one pitch."""
        return 2 * np.pi / self.starts

    def overrun(self, height: Floats, z: Floats) -> Floats:
        """How far a point lies past the tip or an end: negative on the thread."""
        return np.maximum(height - self.tip, np.maximum(self.ends[0] - z, z - self.ends[1]))

    def own(self, bed_points: Floats) -> Floats:
        """Points of the bed in the frame of the worm's bearings."""
        return stacked(self.machine.carrier.inward(components(bed_points), (0.0, 0.0, 0.0), 0.0)[0])

    def gap(self, side: int, times: Floats, points: Floats) -> Floats:
        """The axial distance from a flank to points of the gear's first space, at each of the `times`."""
        level = (points[..., 0] + 1j * points[..., 1]) * np.exp(1j * self.machine.ratio * times)[:, None]
        own = self.machine.carrier.inward((level.real, level.imag, points[..., 2]), (0.0, 0.0, 0.0), 0.0)[0]
        height = self.thread.height(own)[0]
        along = self.thread.along(own)[0]
        half_width = self.thread.sides[side].flank(np.clip(height, self.root, 2 * self.tip - self.root))[0]
        free = side * (along + self.thread.screw * times[:, None]) - half_width
        return free + PAST_EDGE * np.maximum(self.overrun(height, own[2]), 0)


@dataclass(frozen=True, eq=False)
class Rolled:
    """For each side and each phase of a pitch, the least gap of all teeth and its point on the gear.

    Gaps are arcs of the gear's nominal circle. `clearance` is the least between tips and roots.
    """

    phases: Floats
    gaps: dict[int, Floats]
    points: dict[int, Floats]
    clearance: float


def _touch(
    worm: Worm, space: ToothSpace, generate: Generator, side: int, times: Floats
) -> tuple[Floats, Floats]:
    """A spline overshoots at a crease, so its closest points are put back on the true surface, and must
    then beat the grid's own points.
    """
    gap = partial(worm.gap, side, times)
    smooth = np.stack([closest(grid, gap, len(times)).points for grid, _ in space.patches(side)], axis=1)
    true = generate(side, np.hypot(smooth[..., 0], smooth[..., 1]) + 1j * smooth[..., 2]).points
    nodes = space.wall(side).points.reshape(-1, 3)
    nearest = [
        worm.gap(side, times[at : at + PHASES], nodes).argmin(axis=1) for at in range(0, len(times), PHASES)
    ]
    points = np.concatenate([true, nodes[np.concatenate(nearest), None]], axis=1)
    gaps = gap(np.where(np.isnan(points), points[:, -1:], points))
    gaps[np.isnan(points).any(axis=-1)] = np.inf
    best = np.arange(len(times)), gaps.argmin(axis=1)
    return gaps[best], points[best]


def roll(worm: Worm, space: ToothSpace, generate: Generator) -> Rolled:
    """Carry one finished tooth space through the whole mesh. Every other follows it a whole pitch later."""
    tips = space.ahead.circles[-1]
    passage = engagement(worm.thread, worm.machine, tips, worm.tip)[0]
    angles = [space.behind.angles.min(), space.ahead.angles.max()]
    limits = np.subtract.outer([passage.min(), passage.max()], angles) / worm.machine.ratio / worm.period
    times = np.arange(np.floor(limits.min()) * PHASES, np.ceil(limits.max()) * PHASES) * worm.period / PHASES
    gaps = {}
    points = {}
    for side in SIDES:
        least, where = _touch(worm, space, generate, side, times)
        nearest = least.reshape(-1, PHASES).argmin(axis=0) * PHASES + np.arange(PHASES)
        gaps[side] = least[nearest].round(6)
        points[side] = where[nearest]
    under_tips, over_roots = (
        deepest(worm.thread, worm.machine, row)[1] for row in (tips, space.ahead.circles[0])
    )
    clearance = min(under_tips.min() - worm.root, over_roots.min() - worm.tip)
    return Rolled(np.arange(PHASES) * worm.period / PHASES, gaps, points, float(clearance))


@dataclass(frozen=True, eq=False)
class ContactLines:
    """Short pieces of the lines along which one flank touches, at even steps of the worm's angle.

    `ends` holds each piece's two circles on the gear, as radius and z. The velocities are those of the
    gear's and the worm's material, for each radian of the worm. All vectors are in the bed's frame.
    """

    steps: Ints
    steps_per_pitch: int
    ends: Floats
    points: Floats
    normals: Floats
    lengths: Floats
    gear_velocity: Floats
    worm_velocity: Floats
    contact_ratio: float

    @property
    def sliding(self) -> Floats:
        return np.linalg.norm(self.worm_velocity - self.gear_velocity, axis=-1)

    def by_phase(self, values: Floats) -> Floats:
        """The integral along all lines that touch at once, for each phase at which any do."""
        phase = self.steps % self.steps_per_pitch
        return np.bincount(phase, self.lengths * values).astype(float)[np.bincount(phase) > 0]

    def powers(self) -> Floats:
        """For an even pressure and each phase: the power through the flanks, then the power that a friction
        coefficient of 1 draws from the worm and gives to the gear.
        """
        return self._powers

    @cached_property
    def _powers(self) -> Floats:
        slip = (self.worm_velocity - self.gear_velocity) / self.sliding[:, None]
        through = np.abs((self.normals * self.gear_velocity).sum(axis=-1))
        drags = [(slip * velocity).sum(axis=-1) for velocity in (self.worm_velocity, self.gear_velocity)]
        return np.array([self.by_phase(values) for values in (through, *drags)])

    def efficiency(self, friction: float) -> float:
        """With the worm driving, under a steady torque of its own; 0 if it jams."""
        through, on_worm, on_gear = self.powers()
        return max(float(np.mean((through + friction * on_gear) / (through + friction * on_worm))), 0.0)

    def back_efficiency(self, friction: float) -> float:
        """With the gear driving; 0 if it locks."""
        through, on_worm, on_gear = self.powers()
        given = np.maximum(through - friction * on_gear, 1e-12 * through)
        return max(float(np.mean((through - friction * on_worm) / given)), 0.0)

    def locking_friction(self) -> float:
        """The least coefficient at which the gear cannot start the worm in any phase."""
        through, on_worm, _ = self.powers()
        return float((through / np.maximum(on_worm, 1e-9 * through)).max())


def contact_lines(worm: Worm, flank: Envelope, steps_per_pitch: int = 12) -> ContactLines | None:
    """The level lines of the time at which the flank's points touch, as far as they lie on the worm."""
    bed = on_circles(flank.circles, flank.position)
    overrun = worm.overrun(flank.height, worm.own(bed)[..., 2])
    times = np.where(flank.on_flank, flank.time, np.nan)
    active = flank.on_flank & (overrun <= 0)
    if not active.any():
        return None
    data = np.dstack([overrun, flank.circles.real, bed, flank.bed_normal])
    step = worm.period / steps_per_pitch
    first = int(np.floor(times[active].min() / step)) - 1
    last = int(np.ceil(times[active].max() / step)) + 1
    pieces = [level_segments(times, (number + 0.01) * step, data) for number in range(first, last + 1)]
    steps = np.repeat(np.arange(first, last + 1), list(map(len, pieces)))
    ends = np.concatenate(pieces)
    on_worm = (ends[..., 0] < 0).any(axis=1)
    steps = steps[on_worm]
    ends = _clipped(ends[on_worm])
    if not len(steps):
        return None
    points = ends[..., 2:5].mean(axis=1)
    normals = ends[..., 5:].mean(axis=1)
    frame = worm.machine.carrier.matrix()
    border = level_segments(np.where(flank.on_flank, overrun, np.nan), 0, times[..., None])
    span = np.ptp(np.append(times[active], border))
    return ContactLines(
        steps,
        steps_per_pitch,
        ends[..., [1, 4]],
        points,
        normals / np.linalg.norm(normals, axis=-1, keepdims=True),
        np.linalg.norm(ends[:, 1, 2:5] - ends[:, 0, 2:5], axis=-1) + 1e-12,
        np.cross([0, 0, worm.machine.ratio], points),
        np.cross(frame[:3, 2], points - frame[:3, 3]),
        float(span / worm.period),
    )


def _clipped(ends: Floats) -> Floats:
    """The parts of the segments on which their first datum is negative."""
    excess = ends[..., :1]
    other = ends[:, ::-1]
    share = np.divide(excess, excess - other[..., :1], out=np.zeros_like(excess), where=excess > 0)
    return ends + share * (other - ends)
