"""How far the driven member can move each way, for many poses at once.

The driven member's points move along circles about its axis (or, on a rack, along lines). Call the
circle a point's level, and the angle its travel. Each block of the driven outline is then a graph of
travel over level, and a driver's point has a gap to it by one interpolation. Lands, which lie almost
along the motion, are graphs the other way round and can only overlap.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from cogsmith.analysis.rolling.blocks import Neighbors, split_blocks
from cogsmith.analysis.rolling.polish import Curve, polish
from cogsmith.geometry.outline import Outline
from cogsmith.geometry.pairing import Pairing
from cogsmith.numerics.arrays import Bools, Floats, Ints, Points, dot, ranges, unit

DRIVE, COAST = 0, 1
"""The indices of the two sides: toward the drive flanks, and toward the coast flanks."""
_LAND_SLOPE = 0.1
"""The sine of the angle to the driven member's motion under which a chord is a land, not a wall."""
_POSES_AT_ONCE = 256
"""About as many as keep the work within the processor's cache."""
_SPARE_RANGE = 1.5
"""A search serves a range of poses so many times as wide as was asked for, and so the closer looks too."""


@dataclass(frozen=True, eq=False)
class _Rows:
    """A base for dataclasses whose fields are arrays of one length, so that rows can be picked and joined."""

    def take(self, index: Any) -> Self:
        # A mask would be searched again for each field.
        if isinstance(index, np.ndarray) and index.dtype == bool:
            index = np.flatnonzero(index)
        return type(self)(*[values[index] for values in vars(self).values()])

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        if len(parts) == 1:
            return parts[0]
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


@dataclass(frozen=True, eq=False)
class Contacts(_Rows):
    """The closest approach of each side of each driver's tooth near the mesh, at each pose.

    `gap` is the driven member's displacement that closes it, and is negative in an overlap. `point` and
    `normal` are the driven outline's, in its own frame. `lever` turns displacement into distance along
    that normal. `misfit` is the sine of the angle between the two outlines, which is zero unless a corner
    touches. The two indices name the nearest points of the outlines.
    """

    phi: Floats
    side: Ints
    gap: Floats
    point: Points
    normal: Points
    lever: Floats
    misfit: Floats
    driver_index: Ints
    driven_index: Ints


@dataclass(frozen=True, eq=False)
class Gaps(_Rows):
    """For each pose: the free displacement toward the drive and the coast flanks, and any overlap in mm."""

    phi: Floats
    free: Floats
    overlap: Floats


@dataclass(frozen=True, eq=False)
class _Hits(_Rows):
    """A driver's point on a driven block, or (`at_end`) a driven block's end on a driver's chord."""

    pair: Ints
    gap: Floats
    driver_index: Ints
    key: Floats
    at_end: Bools


@dataclass(frozen=True, eq=False)
class _Search:
    """`neighbors` serves any pose that has the driver's axis within `radius` of `middle`."""

    neighbors: Neighbors
    middle: complex
    radius: float


class Gauge:
    """Measures the gaps between two outlines. `module` only sets the scale of the search."""

    def __init__(
        self, driver: Outline, driven: Outline, pairing: Pairing, module: float, tolerance: float
    ) -> None:
        self.driver = driver.subdivided(module / 4)
        self.driven = driven.subdivided(module / 4)
        self.pairing = pairing
        self.module = module
        self.tolerance = tolerance
        self.moving = split_blocks(self.driver, module)
        self._searches: dict[float, _Search] = {}
        self._curves = Curve(self.driver), Curve(self.driven)

        points = self.driven.points
        rise = np.diff(points.real if pairing.slides else np.abs(points))
        steep = np.abs(rise) > _LAND_SLOPE * np.abs(np.diff(points))
        forward = dot(np.diff(points), pairing.velocity(points[:-1])) > 0
        self.fixed = blocks = split_blocks(self.driven, module, np.where(steep, 2 + (rise > 0), forward))
        self.wall = steep[blocks.first]
        self.heading = np.where(np.where(steep, rise > 0, forward)[blocks.first], 1.0, -1.0)
        # With the material on the left, a rising wall faces backward and a forward land faces up.
        self.facing = np.where(self.wall, -self.heading, self.heading)
        self.frame = np.ones(len(blocks.first), complex) if pairing.slides else unit(blocks.center).conj()
        self.arm = np.abs(pairing.velocity(blocks.center))

        block, self._index = ranges(blocks.first, blocks.last)
        level, travel = self._coordinates(points[self._index] * self.frame[block])
        along, self._height = np.where(self.wall[block], [level, travel], [travel, level])
        self._ends = [np.flatnonzero(self._index == end[block]) for end in (blocks.first, blocks.last)]
        self.origin = along[self._ends[0]]
        self.span = np.abs(along[self._ends[1]] - self.origin)
        self.offset = np.cumsum(self.span + module) - self.span
        self._level = self.origin + self.heading * self.span / 2
        self._extent = np.where(self.wall, self.span / 2, np.inf)
        self._along = unit(blocks.half_chord).conj()
        self._keys = self.offset[block] + np.abs(along - self.origin[block])

    def _coordinates(self, points: Points) -> tuple[Floats, Floats]:
        if self.pairing.slides:
            return points.real.copy(), points.imag.copy()
        # The copies pay for themselves: NumPy's arctangent is twice as quick on contiguous arrays.
        return np.abs(points), np.arctan2(points.imag.copy(), points.real.copy())

    def closing(self, side: Any, gap: Any) -> Floats:
        """The driven member's displacement that takes up a gap on one side."""
        return np.where(side == DRIVE, -1, 1) * self.pairing.sense * gap

    def measure(self, phi: Floats, reach: float) -> tuple[Gaps, Contacts]:
        """A side with nothing within `reach` mm has an infinite gap."""
        turn, shift = self.pairing.relative(phi)
        self._prepare_search(shift, reach)
        count = max(len(phi) // _POSES_AT_ONCE, 1)
        parts = (slice(len(phi) * part // count, len(phi) * (part + 1) // count) for part in range(count))
        measured = [self._measure(phi[part], turn[part], shift[part], reach) for part in parts]
        return Gaps.joined([gaps for gaps, _ in measured]), Contacts.joined(
            [contacts for _, contacts in measured]
        )

    def _prepare_search(self, axes: Points, reach: float) -> None:
        """Of the driven blocks, only those count that the driver can reach with its axis at these places."""
        known = self._searches.get(reach)
        if known and (np.abs(axes - known.middle) <= known.radius).all():
            return
        middle = complex(axes[len(axes) // 2]) if len(axes) else 0j
        radius = _SPARE_RANGE * float(np.abs(axes - middle).max(initial=0))
        size = (np.abs(self.moving.center) + self.moving.radius).max()
        beyond = np.abs(self.fixed.center - middle) - self.fixed.radius - (size + radius + reach)
        among = np.flatnonzero(beyond <= max(beyond.min(), 0))
        if len(among) == len(beyond):
            radius = np.inf
        self._searches[reach] = _Search(Neighbors(self.moving, self.fixed, reach, among), middle, radius)

    def _measure(self, phi: Floats, turn: Points, shift: Points, reach: float) -> tuple[Gaps, Contacts]:
        pose, moving, fixed = self._facing_pairs(turn, shift, reach)
        turn = turn[pose]
        shift = shift[pose]
        hits = self._hits(turn, shift, moving, fixed, reach)
        on_wall = self.wall[fixed].take(hits.pair)
        hits.gap[self._seeming(hits, on_wall, turn, shift, fixed)] = np.inf

        overlap = np.zeros(len(phi))
        on_land = np.flatnonzero(~on_wall)
        np.maximum.at(overlap, pose[hits.pair[on_land]], -hits.gap[on_land])

        side = np.where(self.facing[fixed] * self.pairing.sense < 0, DRIVE, COAST)
        tooth = self.driver.teeth[self.driver.edge_of[self.moving.first[moving]]] + 1
        # Few teeth are near at one pose, and they follow each other: number them from the pose's first.
        teeth = self.driver.teeth.max() + 2
        first = np.zeros(len(phi), int)
        first[pose] = tooth
        tooth = (tooth - first[pose] + teeth // 2) % teeth
        tooth -= tooth.min(initial=teeth)
        width = tooth.max(initial=0) + 1
        group = ((pose * width + tooth) * 2 + side)[hits.pair]
        gap = np.where(on_wall, hits.gap, np.inf)
        least = np.full(2 * width * len(phi), np.inf)
        winner = np.full(2 * width * len(phi), -1)
        np.minimum.at(least, group, gap)
        best = np.flatnonzero((gap == least[group]) & (gap < np.inf))
        winner[group[best]] = best
        hits = hits.take(winner[winner >= 0])

        pair = hits.pair
        contacts = self._polished(
            hits, phi[pose[pair]], side[pair], turn[pair], shift[pair], self.facing[fixed[pair]]
        )
        free = np.full((len(phi), 2), np.inf)
        np.minimum.at(free, (pose[pair], contacts.side), contacts.gap)
        np.maximum.at(overlap, pose[pair], -contacts.gap * contacts.lever)
        return Gaps(phi, free, overlap), contacts

    def _facing_pairs(self, turn: Points, shift: Points, reach: float) -> tuple[Ints, Ints, Ints]:
        """The pairs of blocks that face each other within reach; those with a driven wall come first."""
        pose, moving, center, row, fixed = self._searches[reach].neighbors.find(turn, shift)
        half = turn[pose] * self.moving.half_chord[moving]
        sag = self.moving.sag[moving]
        if self.pairing.slides:
            level = center.real
            extent = np.abs(half.real) + sag
        else:
            level = np.maximum(np.abs(center), 1e-9)
            extent = (np.abs(dot(half, center)) + dot(half, half)) / level + sag
        # A wall can be met only on its own levels.
        apart = np.abs(level.take(row) - self._level.take(fixed))
        keep = np.flatnonzero(apart <= extent.take(row) + self._extent.take(fixed))
        row = row[keep]
        fixed = fixed[keep]
        along = self._along[fixed]
        wall = self.wall[fixed]
        local = (center[row] - self.fixed.center[fixed]) * along
        lean = half[row] * along
        slack = np.abs(lean.imag) + sag[row] + self.fixed.sag[fixed]
        size = self.moving.radius[moving][row]
        facing = (
            (lean.real < 0.3 * size) & (-local.imag < slack + reach * wall) & (local.imag < slack + reach)
        )
        facing &= np.abs(local.real) < size + self.fixed.radius[fixed] + reach
        keep = np.concatenate([np.flatnonzero(facing & wall), np.flatnonzero(facing & ~wall)])
        return pose[row[keep]], moving[row[keep]], fixed[keep]

    def _hits(self, turn: Points, shift: Points, moving: Ints, fixed: Ints, reach: float) -> _Hits:
        pair, index = ranges(self.moving.first[moving], self.moving.last[moving])
        frame = self.frame[fixed]
        wall = self.wall[fixed]
        points = self.driver.points.take(index)
        points *= (turn * frame).take(pair)
        points += (shift * frame).take(pair)
        along, height = self._coordinates(points)
        lands = slice(np.searchsorted(pair, wall.sum()), None)
        along[lands], height[lands] = height[lands].copy(), along[lands].copy()
        along -= self.origin[fixed].take(pair)
        along *= self.heading[fixed].take(pair)
        span = self.span[fixed]
        offset = self.offset[fixed]
        facing = self.facing[fixed]
        below = along < 0
        above = along > span.take(pair)

        # Two faces can only meet where they run against each other.
        opposed = (along[1:] < along[:-1]) & (pair[1:] == pair[:-1])
        within = np.flatnonzero(~(below | above) & (np.append(opposed, False) | np.append(False, opposed)))
        owner = pair[within]
        key = offset[owner] + along[within]
        gap = facing[owner] * (height[within] - np.interp(key, self._keys, self._height))
        limit = reach * wall / self.arm[fixed]
        near = np.flatnonzero(gap < limit[owner])
        batches = [_Hits(owner[near], gap[near], index[within[near]], key[near], np.zeros(len(near), bool))]
        for end, outside in enumerate((below, above)):
            at = np.flatnonzero((outside[1:] != outside[:-1]) & opposed)
            owner = pair[at]
            share = (end * span[owner] - along[at]) / (along[at + 1] - along[at])
            crossing = height[at] + share * (height[at + 1] - height[at])
            gap = facing[owner] * (crossing - self._height[self._ends[end][fixed[owner]]])
            key = offset[owner] + end * span[owner]
            hits = _Hits(owner, gap, index[at] + (share > 0.5), key, np.ones(len(gap), bool))
            batches.append(hits.take(np.flatnonzero(gap < limit[owner])))
        return _Hits.joined(batches)

    def _driven_index(self, key: Floats) -> Ints:
        return np.interp(key, self._keys, self._index).round().astype(int)

    def _seeming(self, hits: _Hits, on_wall: Bools, turn: Points, shift: Points, fixed: Ints) -> Bools:
        """The points that only seem to be in the material.

        A point behind a face may lie past the far side of a thin tooth.

        Under a land it must be there by more than the chords' error, which a flank's slant magnifies.
        """
        shallow = (max(self.tolerance, 0.002 * self.module) / self.arm[fixed]).take(hits.pair)
        genuine = np.ones(len(hits.gap), bool)
        for chosen, depth in ((on_wall & (hits.gap < -shallow), 0.0), (~on_wall, 0.75 * self.tolerance)):
            if len(doubtful := np.flatnonzero(chosen & (hits.gap < -depth))):
                some = hits.take(doubtful)
                turned = turn[some.pair]
                shifted = shift[some.pair]
                end = some.at_end
                corners = (self.driven.points[self._driven_index(some.key)] - shifted) / turned
                points = turned * self.driver.points[some.driver_index] + shifted
                genuine[doubtful[end]] = self.driver.contains(corners[end], depth)
                genuine[doubtful[~end]] = self.driven.contains(points[~end], depth)
        return ~genuine

    def _polished(
        self, hits: _Hits, phi: Floats, side: Ints, turn: Points, shift: Points, facing: Floats
    ) -> Contacts:
        back, slide = self.pairing.displaced(-facing * hits.gap)
        nearest = hits.driver_index, self._driven_index(hits.key)
        touch = polish(*self._curves, *nearest, hits.at_end, back * turn, back * shift + slide)
        velocity = self.pairing.velocity(touch.point)
        lever = np.maximum(np.abs(dot(touch.normal, velocity)), _LAND_SLOPE / 2 * np.abs(velocity))
        gap = hits.gap + touch.distance / lever
        indices = touch.driver_index, touch.driven_index
        return Contacts(phi, side, gap, touch.point, touch.normal, lever, touch.misfit, *indices)
