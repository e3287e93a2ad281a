"""Twisted prisms and lofts as solids, with one spline face for each edge of each layer.

The faces are put together on shared edges, so nothing needs sewing. Layers that continue one another,
like the halves of a herringbone, become one shell without a boolean operation.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.Geom2d import Geom2d_Line
from OCP.gp import gp_Dir2d, gp_Pnt2d, gp_Vec
from OCP.TopAbs import TopAbs_FACE
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shell, TopoDS_Solid

from cogsmith.export.cad import pieces
from cogsmith.export.cad.fitting import FIT_SHARE, runs, splines
from cogsmith.export.cad.pieces import BUILDER, PRECISION
from cogsmith.geometry.outline import Outline
from cogsmith.geometry.solids.shapes import LOFT_DEGREE, Loft, Prism
from cogsmith.geometry.solids.walls import is_concentric
from cogsmith.numerics.arrays import Floats, Points, turns
from cogsmith.numerics.bspline import BSpline, approximate, greville, interpolate

# A face's borders in its own parameters: the lower, the upper, the first and the last.
_BORDERS = [
    Geom2d_Line(gp_Pnt2d(*start), gp_Dir2d(*way))
    for start, way in (((0, 0), (1, 0)), ((0, 1), (1, 0)), ((0, 0), (0, 1)), ((1, 0), (0, 1)))
]


@dataclass(frozen=True)
class Wall:
    """The faces along one contour, and the wires in which they end."""

    faces: list[Any]
    bottom: Any
    top: Any


def twisted(layers: Sequence[Prism], tolerance: float) -> Any:
    """The solid of prisms that continue one another."""
    heights = [layers[0].bottom, *(layer.top for layer in layers)]
    angles = np.cumsum([0, *(layer.twist for layer in layers)])
    walls = []
    for outline in layers[0].section.contours:
        if is_concentric(outline):
            walls.append(_straight_wall(outline, heights[0], heights[-1], tolerance))
            continue
        edges = splines(runs([outline], tolerance), tolerance)
        poles = np.concatenate([edge.poles[:, 0] for edge in edges])
        limit = FIT_SHARE * tolerance / np.abs(poles).max()
        rises = []
        for start, layer in zip(angles, layers, strict=False):
            helix = _upward(partial(_turning, start, layer.twist), int(abs(layer.twist)) + 3, limit)
            rises.append(BSpline(helix.breaks, helix.degree, np.outer(helix.poles, poles)))
        walls.append(_wall(edges, rises, heights))
    return _capped(walls, heights[0], heights[-1])


def _turning(start: float, twist: float, share: Floats) -> Points:
    return turns(start + twist * share)


def lofted(layers: Sequence[Loft], tolerance: float) -> Any:
    """The solid of lofts that continue one another."""
    return _capped(
        [lofted_wall(layers, tolerance)], float(layers[0].heights[0]), float(layers[-1].heights[-1])
    )


def lofted_wall(layers: Sequence[Loft], tolerance: float) -> Wall:
    outlines = [layers[0].outlines[0], *(outline for layer in layers for outline in layer.outlines[1:])]
    edges = splines(runs(outlines, tolerance), tolerance)
    rows = np.concatenate([edge.poles for edge in edges]).T
    rises = []
    first = 0
    for layer in layers:
        shares = (layer.heights - layer.heights[0]) / np.ptp(layer.heights)
        rise = interpolate(shares, rows[first : first + len(shares)], LOFT_DEGREE)
        if len(shares) > 2 * LOFT_DEGREE:
            fewer = _upward(rise, 2 * len(shares) - 1, FIT_SHARE * tolerance)
            rise = fewer if len(fewer.poles) < len(rise.poles) else rise
        rises.append(rise)
        first += len(shares) - 1
    heights = [float(layers[0].heights[0]), *(float(layer.heights[-1]) for layer in layers)]
    return _wall(edges, rises, heights)


def _upward(curve: Callable[[Floats], Any], probes: int, limit: float) -> BSpline:
    return approximate(curve, np.linspace(0, 1, probes), limit, LOFT_DEGREE)


def _straight_wall(outline: Outline, bottom: float, top: float, tolerance: float) -> Wall:
    sweep = BRepPrimAPI_MakePrism(pieces.outline_wire(outline, bottom, tolerance), gp_Vec(0, 0, top - bottom))
    # The faces of a swept wire look to its left, into the material.
    faces = [face.Reversed() for face in pieces.members(sweep.Shape(), TopAbs_FACE)]
    return Wall(faces, sweep.FirstShape(), sweep.LastShape())


def _wall(edges: Sequence[BSpline], rises: Sequence[BSpline], heights: Sequence[float]) -> Wall:
    """Each of `rises` carries the poles of all the edges, end to end, up through one layer."""
    bounds = np.cumsum([0, *(len(edge.poles) for edge in edges)]).tolist()
    spans = [slice(start, stop) for start, stop in pairwise(bounds)]

    def level(poles: Points, z: float) -> tuple[list[Any], list[Any]]:
        corners = [pieces.vertex(poles[span.start], z) for span in spans]
        curves = [
            pieces.curve(pieces.lifted(poles[span], z), edge) for span, edge in zip(spans, edges, strict=True)
        ]
        return corners, list(map(_edge, curves, corners, corners[1:] + corners[:1]))

    faces = []
    below, lower = level(rises[0].poles[0], heights[0])
    bottom = pieces.wire(lower)
    for rise, low, high in zip(rises, heights, heights[1:], strict=False):
        above, upper = level(rise.poles[-1], high)
        grid = pieces.lifted(rise.poles.T, low + (high - low) * greville(rise.breaks, rise.degree))
        risers = list(map(_edge, [pieces.curve(grid[span.start], rise) for span in spans], below, above))
        sides = zip(lower, upper, risers, risers[1:] + risers[:1], strict=True)
        for span, edge, borders in zip(spans, edges, sides, strict=True):
            faces.append(_face(pieces.surface(grid[span], edge, rise), borders))
        below = above
        lower = upper
    return Wall(faces, bottom, pieces.wire(lower))


def _edge(curve: Any, start: Any, end: Any) -> Any:
    return BRepBuilderAPI_MakeEdge(curve, start, end, 0.0, 1.0).Edge()


def _face(surface: Any, borders: tuple[Any, ...]) -> Any:
    for edge, line in zip(borders, _BORDERS, strict=True):
        BUILDER.UpdateEdge(edge, line, surface, TopLoc_Location(), PRECISION)
    lower, upper, first, last = borders
    return pieces.face(surface, [pieces.wire([lower, last, upper.Reversed(), first.Reversed()])])


def _capped(walls: Sequence[Wall], bottom: float, top: float) -> Any:
    lower = pieces.level_face([wall.bottom for wall in walls], bottom).Reversed()
    upper = pieces.level_face([wall.top for wall in walls], top)
    return closed_solid([lower, upper, *(face for wall in walls for face in wall.faces)])


def closed_solid(faces: Sequence[Any]) -> Any:
    """The solid within faces that already share their edges."""
    shell = TopoDS_Shell()
    solid = TopoDS_Solid()
    BUILDER.MakeShell(shell)
    for face in faces:
        BUILDER.Add(shell, face)
    shell.Closed(True)
    BUILDER.MakeSolid(solid)
    BUILDER.Add(solid, shell)
    return solid
