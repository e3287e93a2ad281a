"""A smooth surface known by an (n, m, 3) grid of its points."""

import numpy as np

from cogsmith.numerics.arrays import Floats, Ints


def surface_points(grid: Floats, u: Floats, v: Floats) -> Floats:
    """The points at parameters from 0 to 1, by cubics through the nearest 4 × 4 points."""
    row, down = _cubic(u, grid.shape[0])
    column, across = _cubic(v, grid.shape[1])
    stencil = (grid.shape[1] * np.arange(4)[:, None] + np.arange(4)).ravel()
    near = grid.reshape(-1, 3).take((row * grid.shape[1] + column)[..., None] + stencil, axis=0)
    lines = down[..., None, :] @ near.reshape(*near.shape[:-2], 4, 12)
    return (across[..., None, :] @ lines.reshape(*near.shape[:-2], 4, 3))[..., 0, :]


def _cubic(parameter: Floats, count: int) -> tuple[Ints, Floats]:
    """The first of the four nearest points, and their weights on a last axis."""
    place = parameter * (count - 1)
    first = np.minimum(np.maximum(place.astype(int) - 1, 0), count - 4)
    a = place - first
    b = a - 1
    c = a - 2
    d = a - 3
    return first, np.stack([-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6], axis=-1)


def chord_errors(points: Floats, normals: Floats) -> tuple[float, float, float]:
    """How far a mesh on every second point strays from the others: along each direction, and in its cells.

    Each cell is split along its shorter diagonal.
    """
    kept = points[::2, ::2]

    def miss(first: Floats, second: Floats, between: tuple[slice, slice]) -> Floats:
        return np.abs((((first + second) / 2 - points[between]) * normals[between]).sum(axis=-1))

    even = slice(0, None, 2)
    odd = slice(1, None, 2)
    falling = (kept[:-1, :-1], kept[1:, 1:])
    rising = (kept[1:, :-1], kept[:-1, 1:])
    shorter = np.linalg.norm(falling[0] - falling[1], axis=-1) <= np.linalg.norm(
        rising[0] - rising[1], axis=-1
    )
    return (
        float(miss(kept[:-1], kept[1:], (odd, even)).max()),
        float(miss(kept[:, :-1], kept[:, 1:], (even, odd)).max()),
        float(np.where(shorter, miss(*falling, (odd, odd)), miss(*rising, (odd, odd))).max()),
    )


def level_segments(values: Floats, level: float, carried: Floats) -> Floats:
    """Where a grid of values crosses a level, as (segments, 2 ends, k) of the (n, m, k) `carried` data.

    Cells that hold NaN are left out.
    """
    over = values > level
    first = over[:-1, :-1]
    row, column = np.nonzero((first != over[1:, :-1]) | (first != over[1:, 1:]) | (first != over[:-1, 1:]))
    width = values.shape[1]
    halves = [0, width, width + 1, 0, width + 1, 1]
    triangles = ((row * width + column)[:, None] + halves).reshape(-1, 3)
    excess = values.ravel() - level
    data = carried.reshape(values.size, -1)
    above = excess[triangles] > 0
    crossed = above.any(axis=1) & ~above.all(axis=1) & np.isfinite(excess[triangles]).all(axis=1)
    triangles = triangles[crossed]
    above = above[crossed]
    cut = above != np.roll(above, -1, axis=1)
    start, stop = triangles[cut], np.roll(triangles, -1, axis=1)[cut]
    share = (excess[start] / (excess[start] - excess[stop]))[:, None]
    return (data[start] + share * (data[stop] - data[start])).reshape(-1, 2, data.shape[1])
