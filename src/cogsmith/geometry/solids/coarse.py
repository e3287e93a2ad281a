"""A shape as a mesh that is only to be looked at, and so may be far coarser than one to make it from."""

import math
from dataclasses import replace
from functools import cache
from itertools import groupby

import numpy as np

from cogsmith.geometry.outline import Section
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.screw import Screw
from cogsmith.geometry.solids.shapes import Combined, Loft, Patches, Placed, Prism, Revolution, Shape, Walled
from cogsmith.geometry.solids.tessellation import mesh_of
from cogsmith.numerics.arrays import Ints, as_xy
from cogsmith.numerics.clusters import first_of_cluster

_MOST_STRIDE = 4
"""A grid keeps at least one point in so many. Its chords then sag 16 times as much."""
_MOST_ERROR = 1 / 600
"""Of a part's size: about a pixel where the part fills the view."""
_SAME_SHARE = 0.001
"""In tolerances: a flat face's point that is this near to a grid's point is the same one."""


def coarse_mesh(shape: Shape, tolerance: float) -> Mesh | None:
    """A mesh within 16 times the `tolerance` that the shape was made for, and 1/600 of its size.

    None if the tolerance is that coarse already, or if the thinned faces do not bound a solid.
    """
    stride = min(int(math.sqrt(_MOST_ERROR * _size(shape) / tolerance)), _MOST_STRIDE)
    if stride < 2:
        return None
    coarse = stride**2 * tolerance
    try:
        mesh = mesh_of(_thinned(shape, stride, tolerance), coarse)
    except ArithmeticError:
        return None
    return mesh if len(mesh.faces) and mesh.is_closed else None


def _size(shape: Shape) -> float:
    """About the greatest width or height of the shape's largest piece."""
    match shape:
        case Prism(section, bottom, top):
            return max(float(np.ptp(as_xy(section.outer.points), axis=0).max()), top - bottom)
        case Loft(outlines, heights):
            return _size(Prism(Section(outlines[0]), heights[0], heights[-1]))
        case Walled(walls):
            return max(map(_size, walls[0]))
        case Revolution(profile):
            return float(2 * profile.points.real.max())
        case Patches(grids):
            return float(np.ptp([grid[end, end] for grid in grids for end in (0, -1)], axis=0).max())
        case Placed(inner):
            return _size(inner)
        case Combined(added):
            return max(map(_size, added))


def _thinned(shape: Shape, stride: int, tolerance: float) -> Shape:
    """With fewer points in its patches. All other shapes follow the tolerance of the mesh by themselves."""

    def each(shapes: tuple[Shape, ...]) -> tuple[Shape, ...]:
        return tuple(_thinned(one, stride, tolerance) for one in shapes)

    match shape:
        case Patches(screw=Screw() as screw):
            edges = tuple(edge[_kept(len(edge), stride)] for edge in screw.edges)
            return replace(screw, edges=edges).faceted(stride**2 * tolerance)
        case Patches():
            return _thinned_patches(shape, stride, tolerance)
        case Placed(inner, frame):
            return Placed(_thinned(inner, stride, tolerance), frame)
        case Combined(added, removed, within):
            return Combined(each(added), each(removed), within and _thinned(within, stride, tolerance))
    return shape


@cache
def _kept(count: int, stride: int) -> Ints:
    """Which of `count` points stay. They are the same from either end, so neighbors agree on their border."""
    last = count - 1
    steps = math.ceil(last / stride)
    if last % 2 and not steps % 2:
        steps += 1
    half = np.round(np.arange(steps // 2 + 1) * last / steps).astype(int)
    return np.union1d(half, last - half)


def _thinned_patches(shape: Patches, stride: int, tolerance: float) -> Patches:
    """Every grid loses rows and columns, and each flat face loses the points that its border has lost."""
    grids = []
    lost = []
    for (rows, columns, _), alike in groupby(shape.grids, np.shape):
        block = np.array(list(alike))
        kept = np.ix_(_kept(rows, stride), _kept(columns, stride))
        grids += list(block[:, kept[0], kept[1]])
        is_lost = np.ones((rows, columns), bool)
        is_lost[1:-1, 1:-1] = False
        is_lost[kept] = False
        lost.append(block[:, is_lost].reshape(-1, 3))
    count = sum(map(len, lost))
    stays = first_of_cluster(np.concatenate([*lost, *shape.caps]), _SAME_SHARE * tolerance)[count:] >= count
    staying = np.split(stays, np.cumsum([len(cap) for cap in shape.caps]))
    return Patches(tuple(grids), tuple(cap[mask] for cap, mask in zip(shape.caps, staying, strict=False)))
