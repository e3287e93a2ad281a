"""The curved faces of a solid as triangles, while its flat faces are still open."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shapes import Patches
from cogsmith.numerics.arrays import Floats, Ints
from cogsmith.numerics.clusters import first_of_cluster

_WELD_SHARE = 0.001
"""In tolerances: points of patches that are closer than this become one vertex."""
_CLEAR_SHARE = 0.01
"""In tolerances: a vertex is kept this far from a plane that trims, so that no cut falls on it."""


@dataclass(frozen=True, eq=False)
class Shell:
    """Each of the `caps` is a flat loop of vertex numbers, counter-clockwise seen from outside."""

    vertices: Floats
    faces: Ints
    caps: tuple[Ints, ...] = ()

    def closed(self) -> Mesh:
        caps = [loop[_cap_faces(self.vertices[loop])] for loop in self.caps]
        return Mesh(self.vertices, np.concatenate([self.faces, *caps]))

    def placed(self, frame: Floats) -> "Shell":
        return Shell(self.vertices @ frame[:3, :3].T + frame[:3, 3], self.faces, self.caps)


def shell_of(shape: Patches, tolerance: float) -> Shell:
    """Grids of one size, such as the same face of every tooth, are divided into triangles at once."""
    blocks = [np.array(list(alike)) for _, alike in groupby(shape.grids, np.shape)]
    points = [block.reshape(-1, 3) for block in (*blocks, *shape.caps)]
    starts = np.cumsum([0, *map(len, points)])
    vertices = np.concatenate(points)
    first = first_of_cluster(vertices, _WELD_SHARE * tolerance)
    is_first = first == np.arange(len(first))
    numbers = np.split((np.cumsum(is_first) - 1)[first], starts[1:-1])
    faces = np.concatenate([_grid_faces(*pair) for pair in zip(blocks, numbers, strict=False)])
    a, b, c = faces.T
    caps = tuple(loop[loop != np.roll(loop, 1)] for loop in numbers[len(blocks) :])
    return Shell(vertices[is_first], faces[(a != b) & (b != c) & (c != a)], caps)


def _grid_faces(grids: Floats, numbers: Ints) -> Ints:
    """Each cell of the (k, n, m, 3) grids is split along its shorter diagonal."""
    falling = grids[:, :-1, :-1] - grids[:, 1:, 1:]
    rising = grids[:, 1:, :-1] - grids[:, :-1, 1:]
    falls = np.einsum("...i,...i", falling, falling) <= np.einsum("...i,...i", rising, rising)
    index = numbers.reshape(grids.shape[:-1])
    a, b, c, d = index[:, :-1, :-1], index[:, 1:, :-1], index[:, 1:, 1:], index[:, :-1, 1:]
    return np.stack([a, b, np.where(falls, c, d), np.where(falls, a, b), c, d], axis=-1).reshape(-1, 3)


def _cap_faces(loop: Floats) -> Ints:
    from manifold3d import triangulate

    centered = loop - loop.mean(axis=0)
    normal = np.cross(centered, np.roll(centered, -1, axis=0)).sum(axis=0)
    across = centered[np.linalg.norm(centered, axis=1).argmax()]
    axes = np.array([across, np.cross(normal, across)])
    flat = centered @ (axes / np.linalg.norm(axes, axis=1, keepdims=True)).T
    return np.asarray(triangulate([flat], allow_convex=False), np.int64)


def trimmed(mesh: Mesh, bottom: float, top: float, tolerance: float) -> Shell | None:
    """What lies between two heights, or None unless each of the two sections is a single loop."""
    vertices = mesh.vertices.copy()
    faces = mesh.faces
    clear = _CLEAR_SHARE * tolerance
    caps = list[Ints]()
    for level, outward in ((bottom, -1), (top, 1)):
        rise = vertices[:, 2] - level
        vertices[:, 2] = np.where(np.abs(rise) < clear, level + np.copysign(clear, rise), vertices[:, 2])
        cut = _cut_off(vertices, faces, level, outward)
        if cut is None:
            return None
        vertices = cut.vertices
        faces = cut.faces
        caps += cut.caps
    is_used = np.zeros(len(vertices), bool)
    is_used[faces] = True
    numbers = np.cumsum(is_used) - 1
    return Shell(vertices[is_used], numbers[faces], tuple(numbers[loop] for loop in caps))


def _cut_off(vertices: Floats, faces: Ints, level: float, outward: int) -> Shell | None:
    """Without the triangles beyond a level. Each edge that crosses it gets a new vertex there."""
    beyond = outward * (vertices[:, 2] - level)
    is_out = beyond[faces] > 0
    outside = is_out @ np.ones(3, np.int8)
    crosses = (outside == 1) | (outside == 2)
    loses_one = outside[crosses] == 1
    # Each triangle that is cut starts at the corner that is alone on its side.
    lone = (is_out[crosses] == loses_one[:, None]).argmax(axis=1)
    a, b, c = np.take_along_axis(faces[crosses], (lone[:, None] + np.arange(3)) % 3, axis=1).T
    ends = np.sort([np.append(a, a), np.append(b, c)], axis=0)
    edges, numbers = np.unique(ends[0] * len(vertices) + ends[1], return_inverse=True)
    start, stop = np.divmod(edges, len(vertices))
    share = beyond[start] / (beyond[start] - beyond[stop])
    points = vertices[start] + share[:, None] * (vertices[stop] - vertices[start])
    points[:, 2] = level
    on_ab, on_ac = numbers.reshape(2, -1) + len(vertices)
    loop = _single_loop(np.where(loses_one, on_ab, on_ac), np.where(loses_one, on_ac, on_ab))
    if loop is None:
        return None
    pieces = [
        faces[outside == 0],
        np.column_stack([a, on_ab, on_ac])[~loses_one],
        np.column_stack([on_ab, b, c])[loses_one],
        np.column_stack([on_ab, c, on_ac])[loses_one],
    ]
    return Shell(np.concatenate([vertices, points]), np.concatenate(pieces), (loop,))


def _single_loop(starts: Ints, stops: Ints) -> Ints | None:
    """The vertices of these edges in their order, if they form one loop."""
    following = dict(zip(starts.tolist(), stops.tolist(), strict=True))
    loop = starts[:1].tolist()
    while loop and loop[-1] in following:
        loop.append(following.pop(loop[-1]))
    if not loop or len(loop) != len(starts) + 1 or loop[0] != loop[-1]:
        return None
    return np.array(loop[:-1])
