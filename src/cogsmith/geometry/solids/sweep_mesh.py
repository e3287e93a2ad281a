"""Twisted prisms and lofts as closed meshes: their walls, and the level faces between them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cogsmith.geometry.outline import Outline, Section
from cogsmith.geometry.solids.facets import SAME
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shapes import Loft, Prism, Walled
from cogsmith.geometry.solids.walls import Wall, is_concentric, wall_of
from cogsmith.numerics.arrays import Points, as_xy


def continues(lower: Any, upper: Any) -> bool:
    """Whether the shape `upper` begins with the very points that `lower` ends with."""
    if isinstance(lower, Prism) and isinstance(upper, Prism):
        below = [_twisted(contour, lower.twist) for contour in lower.section.contours]
        above = list(upper.section.contours)
        step = upper.bottom - lower.top
    elif isinstance(lower, Loft) and isinstance(upper, Loft):
        below = [lower.outlines[-1]]
        above = [upper.outlines[0]]
        step = upper.heights[0] - lower.heights[-1]
    else:
        return False
    return (
        abs(step) < SAME
        and len(below) == len(above)
        and all(
            np.array_equal(a.starts, b.starts) and np.abs(a.points - b.points).max() < SAME
            for a, b in zip(below, above, strict=True)
        )
    )


def swept_mesh(layers: Sequence[Any], tolerance: float) -> Mesh:
    """One closed mesh of prisms, or of lofts, that continue one another."""
    return _capped(_walls(layers, tolerance))


def drilled_mesh(layers: Sequence[Any], drills: Sequence[Any], tolerance: float) -> tuple[Mesh, list[Any]]:
    """The `swept_mesh` less those `drills` that need no boolean, and the drills that are left.

    A straight prism that runs right through, clear of every wall, only adds a wall of its own.
    """
    walls = _walls(layers, tolerance)
    bottom, top = walls[0][1][[0, -1]]
    left = []
    for drill in drills:
        is_straight = isinstance(drill, Prism) and not (drill.twist or drill.section.holes)
        if is_straight and drill.bottom <= bottom and drill.top >= top:
            hole = wall_of([Prism(Section(drill.section.outer.inverted()), bottom, top)], 0, tolerance)
            if _lies_clear(hole[0][0], walls, tolerance):
                walls.append(hole)
                continue
        left.append(drill)
    return _capped(walls), left


def _lies_clear(ring: Points, walls: Sequence[Wall], tolerance: float) -> bool:
    """Whether an upright hole lies in the material, and seen from above comes near no triangle of a wall."""
    import shapely

    hole = shapely.polygons(as_xy(ring))
    shapely.prepare(hole)
    middle = ring.mean()
    reach = np.abs(ring - middle).max() + tolerance
    for number, (rows, _, faces) in enumerate(walls):
        floor = shapely.polygons(as_xy(rows[0]))
        if shapely.intersects(hole, floor) == bool(number):
            return False
        longest = np.abs(rows - np.roll(rows, 1, axis=1)).max() + np.abs(np.diff(rows, axis=0)).max()
        is_near = np.abs(rows.ravel() - middle) < reach + longest
        corners = rows.ravel()[faces[is_near[faces[:, 0]]][:, [0, 1, 2, 0]]]
        if shapely.dwithin(hole, shapely.linestrings(as_xy(corners)), tolerance).any():
            return False
    return True


def _walls(layers: Sequence[Any], tolerance: float) -> list[Wall]:
    contours = len(layers[0].section.contours) if isinstance(layers[0], Prism) else 1
    return [wall_of(layers, contour, tolerance) for contour in range(contours)]


def _capped(walls: Sequence[Wall]) -> Mesh:
    return _closed(walls, range(len(walls)), [(range(len(walls)), ())])


def walled_mesh(shape: Walled, tolerance: float) -> Mesh:
    walls = [wall_of(layers, 0, tolerance) for layers in shape.walls]
    return _closed(walls, shape.on_floor, [level[1:] for level in shape.levels])


def _closed(
    walls: Sequence[Wall],
    on_floor: Sequence[int],
    levels: Sequence[tuple[Sequence[int], Sequence[int]]],
) -> Mesh:
    """Walls with their level faces. Each that looks up has the walls that end in it, and that stand on it."""
    from manifold3d import triangulate

    vertices = []
    faces = []
    bottom = []
    top = []
    count = 0
    for rows, heights, wall in walls:
        vertices.append(np.column_stack([as_xy(rows.ravel()), np.repeat(heights, rows.shape[1])]))
        faces.append(wall + count)
        bottom.append(count + np.arange(rows.shape[1]))
        top.append(bottom[-1] + rows.size - rows.shape[1])
        count += rows.size
    points = np.concatenate(vertices)
    caps = [([bottom[wall] for wall in on_floor], -1)]
    for ending, standing in levels:
        caps.append(([top[wall] for wall in ending] + [bottom[wall][::-1] for wall in standing], 1))
    for indices, way in caps:
        # Rounded as files hold them, so that rounding cannot turn a thin triangle over.
        rings = [points[ring, :2].astype(np.float32).astype(float) for ring in indices]
        cap = np.asarray(triangulate(rings, allow_convex=False), np.int64)
        faces.append(np.concatenate(indices)[cap[:, ::way]])
    return Mesh(points, np.concatenate(faces))


def _twisted(outline: Outline, twist: float) -> Outline:
    return outline if is_concentric(outline) else outline.moved(twist)
