"""Bores, holes and hubs in a toothed solid, without a boolean on all its triangles.

They lie in the plain core about the z axis. A prism of few faces stands in for that core in the boolean.
Its side is then taken off, and two flat rings join what is left to the teeth.
"""

from collections.abc import Callable, Sequence

import numpy as np

from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shell import Shell
from cogsmith.numerics.arrays import Floats, Ints, Points, as_xy, turns

_SIDES = 64
"""Of the prism. It fits into a gap of an eighth of a percent of its radius."""
_SAME = 1e-9
"""In mm: heights and points that differ by no more than rounding."""


def cored(
    shell: Shell, features: Sequence[Mesh], combine: Callable[[Mesh], Mesh], tolerance: float
) -> Mesh | None:
    """The closed shell, as `combine` would leave it by adding and removing the `features`.

    None unless the shell has two level ends across the axis, and the features stay clear of all else.
    """
    flat = shell.vertices[:, 0] + 1j * shell.vertices[:, 1]
    heights = shell.vertices[:, 2]
    ends = [loop for loop in shell.caps if np.ptp(heights[loop]) < _SAME and _windings(flat[loop])]
    ends.sort(key=lambda loop: heights[loop[0]])
    if [_windings(flat[loop]) for loop in ends] != [-1, 1]:
        return None
    room = min(_nearest_to_axis(flat, loops) for loops in (shell.faces.T, *shell.caps))
    reach = max(_reach(feature, heights.min(), heights.max()) for feature in features)
    radius = (max(reach, room / 2) + room) / 2
    if radius * np.cos(np.pi / _SIDES) < reach + tolerance:
        return None
    prism = _prism(radius, *(heights[loop[0]] for loop in ends))
    core = combine(prism)
    corners = _numbers_in(core, prism.vertices)
    if corners is None:
        return None
    lower, upper = corners.reshape(2, -1)
    on_lower, on_upper = (np.isin(core.faces, ring).any(axis=1) for ring in (lower, upper))
    others = tuple(loop for loop in shell.caps if not any(loop is end for end in ends))
    count = len(shell.vertices)
    vertices = np.concatenate([shell.vertices, core.vertices])
    faces = [
        Shell(shell.vertices, shell.faces, others).closed().faces,
        core.faces[~(on_lower & on_upper)] + count,
        _ring(vertices, ends[0][::-1], lower + count)[:, ::-1],
        _ring(vertices, ends[1], upper + count),
    ]
    return Mesh(vertices, np.concatenate(faces))


def _windings(loop: Points) -> int:
    """How often a loop goes counter-clockwise around the axis."""
    return round(float(np.angle(np.roll(loop, -1) * loop.conj()).sum()) / (2 * np.pi))


def _nearest_to_axis(points: Points, loops: Ints) -> float:
    """At most the distance of any edge from the axis. The loops run along the first index."""
    corners = points[loops]
    longest = max(np.abs(corners[1:] - corners[:-1]).max(), np.abs(corners[0] - corners[-1]).max())
    # No point of an edge is nearer than its middle would be if both ends were at the least radius.
    squares = np.abs(points)[loops].min() ** 2 - longest**2 / 4
    return float(np.sqrt(max(squares, 0)))


def _reach(feature: Mesh, bottom: float, top: float) -> float:
    """How far a feature reaches from the axis, or 0 if it lies wholly above or below two heights."""
    x, y, z = feature.vertices.T
    if z.min() > top + _SAME or z.max() < bottom - _SAME:
        return 0.0
    return float(np.hypot(x, y).max())


def _prism(radius: float, bottom: float, top: float) -> Mesh:
    """Its vertices are those of the lower end and then the upper one, each counter-clockwise."""
    here = np.arange(_SIDES)
    ahead = np.roll(here, -1)
    ring = as_xy(radius * turns(2 * np.pi * here / _SIDES))
    fan = np.column_stack([np.zeros(_SIDES - 2, int), here[1:-1], here[2:]])
    side = np.column_stack([here, ahead, ahead + _SIDES, here, ahead + _SIDES, here + _SIDES])
    vertices = np.column_stack([np.tile(ring, (2, 1)), np.repeat([bottom, top], _SIDES)])
    return Mesh(vertices, np.concatenate([fan[:, ::-1], fan + _SIDES, side.reshape(-1, 3)]))


def _numbers_in(mesh: Mesh, points: Floats) -> Ints | None:
    """The vertex at each of the points, or None if one has none."""
    numbers = {tuple(vertex): number for number, vertex in enumerate(mesh.vertices.tolist())}
    found = [numbers.get(tuple(point)) for point in points.tolist()]
    return None if None in found else np.array(found)


def _ring(vertices: Floats, outer: Ints, inner: Ints) -> Ints:
    """The triangles that face up between two counter-clockwise loops."""
    from manifold3d import triangulate

    loops = outer, inner[::-1]
    # Rounded as files hold them, so that rounding cannot turn a thin triangle over.
    rings = [vertices[loop, :2].astype(np.float32).astype(float) for loop in loops]
    return np.concatenate(loops)[np.asarray(triangulate(rings, allow_convex=False), np.int64)]
