"""Points along many smooth curves at once, spaced by a tolerance."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cogsmith.geometry.outline import CHORD_SHARE, Outline
from cogsmith.numerics.arrays import Floats, Ints, Points, dot, spread

Trace = Callable[[Ints, Floats], tuple[Points, Points, Floats]]
"""Points, normals and curvature, for curve numbers (rising) and parameters from 0 to 1."""

_MARGIN = 1.08
"""Each round takes this factor more points to spare, so that few rounds are needed."""
_MOST_TURN = 0.2
"""In radians: the most that the normal turns along one chord, unless the chord is tiny."""
_ROUNDS = 8
"""The most times that the points are spaced anew."""


@dataclass(frozen=True, eq=False)
class Samples:
    """Curves end to end in flat arrays, `counts[i]` points for curve `i`."""

    points: Points
    normals: Points
    curvature: Floats
    counts: Ints

    def chained(self, roles: Ints, teeth: Ints, order: Ints | None = None) -> Outline:
        """The curves as the edges of an outline; `order` lists them as they follow each other."""
        starts = np.concatenate([[0], self.counts.cumsum()])
        outline = Outline(self.points, self.normals, self.curvature, starts, roles, teeth)
        return outline if order is None else outline.picked(order)


def sample_curves(
    trace: Trace, count: int, tolerance: Floats | float, longest: float, first: int = 9
) -> Samples:
    """Sample `count` curves. Chords keep to `longest`, and to their share of each curve's `tolerance`.

    `first` equal steps of the parameter must be enough to notice each of a curve's bends.
    """
    counts = np.full(count, first)
    tolerances = np.full(count, tolerance)
    rows, place = spread(counts)
    u = place / (first - 1)
    for attempt in range(_ROUNDS):
        points, normals, curvature = trace(rows, u)
        allowed = tolerances[rows[:-1]]
        chords = points[1:] - points[:-1]
        length = np.abs(chords)
        # A chord's sag, from how it leans against the normal at either end; this also sees an S bend.
        sag = np.maximum(np.abs(dot(chords, normals[:-1])), np.abs(dot(chords, normals[1:]))) / 4
        turn = np.abs(normals[1:] - normals[:-1]) * (length > allowed)
        need = np.maximum(
            np.sqrt(sag / (CHORD_SHARE * allowed)), np.maximum(length / longest, turn / _MOST_TURN)
        )
        ends = counts.cumsum() - 1
        need[ends[:-1]] = 0
        if attempt and (need.max() <= 1 or attempt == _ROUNDS - 1):
            break
        total = np.concatenate([[0], (need + 1e-6).cumsum()])
        start = total[ends - counts + 1]
        amount = total[ends] - start
        wanted = np.ceil(amount * _MARGIN ** (attempt + 1)).astype(int) + 1
        counts = np.maximum(wanted, 3)
        rows, place = spread(counts)
        share = place / (counts - 1)[rows]
        u = np.interp(start[rows] + amount[rows] * share, total, u)
        u[share == 0] = 0
        u[share == 1] = 1
    return Samples(points, normals, curvature, counts)
