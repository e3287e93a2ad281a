"""Where two finished surfaces come closest.

One surface is a grid of its points, and knows nothing of how it was cut. The other is a gap function: for
points of the first, in each of many poses, how far the parts can still turn before they touch there.
"""

from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass

import numpy as np

from cogsmith.geometry.solids.surface import surface_points
from cogsmith.numerics.arrays import Floats

Gap = Callable[[Floats], Floats]
"""From points as (poses, n, 3) to gaps as (poses, n), which are negative within the other part."""

PAST_EDGE = 50.0
"""A point that misses the other surface by d has its gap raised by this times d, to lead a search back."""

_SURVEY = 13
"""The size of the first, coarse grid in the search for a closest point."""
_ROUNDS = 9
"""The grids of that search, each finer than the one before."""


@dataclass(frozen=True, eq=False)
class Touch:
    """The least gap in each pose, and its point on the grid's surface, with its parameter across the grid."""

    gap: Floats
    points: Floats
    across: Floats


def closest(
    grid: Floats, gap: Gap, poses: int, rows: Floats | None = None, short: Gap | None = None
) -> Touch:
    """Survey the whole surface, edges included, then close in on the best point with ever smaller stencils.

    With `rows`, each pose searches only across the grid, at its own parameter from 0 to 1. `short` tells
    what share of the way to the last row a point lacks to be on the other surface. Such points are moved
    onto its edge, along which a search would otherwise stall.
    """
    each = np.arange(poses)[:, None]
    # All poses survey the same points, which are worked out once.
    u = np.full((1, 1), 0.5)
    v = np.full((1, 1), 0.5)
    reach = 0.5
    count = _SURVEY
    for _ in range(_ROUNDS):
        steps = np.linspace(-reach, reach, count)
        if rows is None:
            u = np.clip(u + np.tile(steps, count), 0, 1)
            v = np.clip(v + np.repeat(steps, count), 0, 1)
        else:
            u = np.clip(rows[:, None], 0, 1)
            v = np.clip(v + steps, 0, 1)
        points = surface_points(grid, u, v)
        u, v = (np.broadcast_to(each, (poses, points.shape[1])) for each in (u, v))
        points = np.broadcast_to(points, (*u.shape, 3))
        if short:
            u = u + (1 - u) * np.clip(short(points), 0, 1)
            points = surface_points(grid, u, v)
        gaps = gap(points)
        best = gaps.argmin(axis=1)[:, None]
        u = u[each, best]
        v = v[each, best]
        reach = 2 * reach / (count - 1)
        count = 5
    return Touch(gaps[each, best][:, 0], points[each, best][:, 0], v[:, 0])


def nearest_of(touches: Sequence[Touch]) -> Touch:
    """The touch of a surface, from those of its pieces."""
    best = np.argmin([touch.gap for touch in touches], axis=0), np.arange(len(touches[0].gap))
    return Touch(*(np.array(values)[best] for values in zip(*map(astuple, touches), strict=True)))
