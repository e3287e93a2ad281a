"""Filled figures from pictures, drawings, tables and points, however their outlines run.

A refusal here names the file, or no key.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from cogsmith.errors import refusal
from cogsmith.inputs.drawing import is_closed, is_drawing, read_drawing
from cogsmith.inputs.images import is_image
from cogsmith.inputs.polylines import Polyline, distinct, extent, is_scribble, read_polyline, scale_to
from cogsmith.numerics.arrays import Points, as_points, as_xy

PICTURE_SIZE = 100.0
"""In mm: the longest extent of a picture's figure, unless a size is given."""
_STAIRS = 0.15
"""In pixels: how far a picture's outline may move to shed needless points."""
_CRUMB = 0.01
"""A piece with less than this share of the figure's area is left out without a word."""
_STROKE = 0.025
"""A shape whose mean width is under this share of its extent is a drawn line."""
_GAPS = (0.005, 0.01, 0.02, 0.04, 0.08)
"""The gaps that are tried in turn to close a drawn line, as shares of its extent."""
_MOST_LOOPS = 1000
"""In one table or list of points, which bounds the time to tell them apart."""
_MOST_MEETINGS = 20_000
"""Pairs of curves that cross. Each crossing makes an area, and joining that many takes seconds."""
_SAMPLED = 50
"""So many curves are tried against all others to estimate that count."""

FigureSource = Points | tuple[bytes, str]
"""Points in order, or a file's content and name."""


@dataclass(frozen=True, eq=False)
class Figure:
    """A valid polygon in mm without holes, and what was assumed to get it.

    `ring` is its outline, counter-clockwise, and does not repeat its first point.
    """

    polygon: shapely.Polygon
    ring: Points
    notes: tuple[str, ...] = ()


def read_figure(source: FigureSource, size: float | None = None) -> Figure:
    """The largest filled piece, scaled about the origin so that its longest extent is `size`."""
    notes: list[str] = []
    if not isinstance(source, tuple):
        shapes = _enclosed(_loops(source, notes), notes)
    elif is_image(source[1]):
        return _picture_figure(*source, size)[0]
    elif is_drawing(source[1]):
        drawing = read_drawing(*source)
        notes += drawing.notes
        shapes = _enclosed(_outlines(drawing.paths, notes), notes)
    else:
        shapes = _enclosed(_loops(read_polyline(*source).points, notes), notes)
    return _figure(_largest(_merged(shapes), notes), size, notes)


def picture_polyline(data: bytes, name: str, size: float | None) -> Polyline:
    """The closed outline of a picture's figure, at its size."""
    figure, pixel = _picture_figure(data, name, size)
    return Polyline(np.append(figure.ring, figure.ring[0]), pixel, notes=figure.notes, is_picture=True)


def _picture_figure(data: bytes, name: str, size: float | None) -> tuple[Figure, float]:
    """A picture's figure, and the width in mm of the pixels in which it was found."""
    from cogsmith.inputs.silhouettes import picture_shapes

    notes: list[str] = []
    shapes = shapely.make_valid(shapely.simplify(picture_shapes(data, name), _STAIRS))
    polygon = _largest(_with_lines_closed(_merged(shapes), notes), notes)
    if size is None:
        size = PICTURE_SIZE
        notes.append(
            f"The picture's figure is taken as {size:g} mm at its longest. Give size to change that."
        )
    return _figure(polygon, size, notes), size / _extent(polygon)


def _figure(polygon: shapely.Polygon, size: float | None, notes: list[str]) -> Figure:
    ring = distinct(as_points(shapely.orient_polygons(polygon).exterior.coords))
    ring = ring[:-1] * scale_to(ring, size)
    scaled = shapely.Polygon(as_xy(ring))
    # Rounding can push a cusp's two sides through each other.
    if not scaled.is_valid:
        scaled = shapely.orient_polygons(_largest(_merged([scaled.buffer(0)]), []))
        ring = as_points(scaled.exterior.coords)[:-1]
    return Figure(scaled, ring, tuple(notes))


def _extent(shape: shapely.Geometry) -> float:
    return extent(as_points(shapely.get_coordinates(shape)))


def _loops(points: Points, notes: list[str]) -> list[Points]:
    """Closed paths from one run of points. A new one starts after each return to a path's start."""
    points = distinct(points)
    loops: list[Points] = []
    while len(points) > 2:
        if len(loops) == _MOST_LOOPS:
            problem = f"The points form more than {_MOST_LOOPS:,} loops"
            raise refusal("", problem, "Give only the figure's outline")
        returns = 3 + np.flatnonzero(points[3:] == points[0])
        end = returns[0] + 1 if len(returns) else len(points)
        loop = points[:end]
        points = points[end:]
        if abs(loop[-1] - loop[0]) > 3 * np.abs(np.diff(loop)).max():
            notes.append("The outline is open, and a straight line joins its ends.")
        loops.append(np.append(loop, loop[0]))
    return loops


def _outlines(paths: list[Points], notes: list[str]) -> list[Points]:
    """A drawing's closed paths, or else all of them, with those that nearly close made to."""
    closed = [path for path in paths if is_closed(path)]
    # Beside a closed outline of any size, open lines are dimensions and center lines.
    if closed and 2 * extent(np.concatenate(closed)) > extent(np.concatenate(paths)):
        return closed
    outlines = []
    for path in paths:
        if 0 < abs(path[-1] - path[0]) < 2 * _GAPS[-1] * extent(path):
            notes.append("The outline is open, and a straight line joins its ends.")
            outlines.append(np.append(path, path[0]))
        else:
            outlines.append(path)
    return outlines


def _enclosed(paths: list[Points], notes: list[str]) -> list[shapely.Polygon]:
    """Every area that the paths shut in, whichever way and however often they wind around it."""
    lines = [shapely.LineString(as_xy(path)) for path in paths]
    tangled = [path for path, line in zip(paths, lines, strict=True) if not line.is_simple]
    disorder = refusal("", "The outline crosses itself all over", "Give its points in order along it")
    if any(map(is_scribble, tangled)):
        raise disorder
    if _meetings(lines) > _MOST_MEETINGS:
        problem = f"The drawing's curves cross each other more than {_MOST_MEETINGS:,} times"
        raise refusal("", problem, "Remove grids and hatching, or copy the outline alone into a new drawing")
    faces = list(shapely.polygonize(shapely.get_parts(shapely.union_all(lines))).geoms)
    # Points in no order cross more often than there are points. A star of few points does so too.
    if tangled and len(faces) > max(40, sum(map(len, paths))):
        raise disorder
    if not faces or sum(shapely.area(faces)) < 1e-9 * extent(np.concatenate(paths)) ** 2:
        raise refusal("", "The outline encloses no area", "Give a closed loop, all the way round the figure")
    if tangled:
        notes.append("The outline crosses or touches itself. The figure is all that it encloses.")
    return faces


def _meetings(lines: list[shapely.LineString]) -> float:
    """How many pairs of the lines meet, estimated from a sample of them."""
    if len(lines) < _SAMPLED:
        return 0.0
    tried = lines[:: len(lines) // _SAMPLED + 1]
    hits = shapely.STRtree(lines).query(tried, "intersects").shape[1] - len(tried)
    return float(hits * len(lines) / (2 * len(tried)))


def _merged(shapes: Sequence[shapely.Geometry]) -> list[shapely.Polygon]:
    """The separate pieces that the shapes make together, holes filled, the largest first."""
    pieces = shapely.get_parts(shapely.union_all(shapes))
    filled = [shapely.Polygon(piece.exterior) for piece in pieces if piece.geom_type == "Polygon"]
    return sorted(shapely.get_parts(shapely.union_all(filled)), key=shapely.area, reverse=True)


def _largest(pieces: list[shapely.Polygon], notes: list[str]) -> shapely.Polygon:
    areas = shapely.area(pieces)
    if (count := np.count_nonzero(areas > _CRUMB * areas[0])) > 1:
        share = areas[0] / areas.sum()
        notes.append(
            f"The figure has {count} separate pieces. The largest is taken, {share:.0%} of their area."
        )
    return pieces[0]


def _with_lines_closed(pieces: list[shapely.Polygon], notes: list[str]) -> list[shapely.Polygon]:
    """The pieces as they are, unless they are a line drawing whose outline has gaps."""
    drawn = shapely.MultiPolygon([piece for piece in pieces if piece.length > _CRUMB * pieces[0].length])
    span = _extent(drawn)
    # The dashes of a broken line are stout too, but each is small beside the whole drawing.
    stands_out = pieces[0].area > min(_STROKE * span**2, drawn.area / 2)
    if stands_out and not _is_line(max(pieces, key=shapely.length)):
        return pieces
    for gap in _GAPS:
        reach = gap * span / 2
        swollen = _merged([drawn.simplify(reach / 8).buffer(reach)])[0]
        closed = _merged([swollen.buffer(-reach), drawn])
        # Only a line that has closed gains the area within it, which is many times its own.
        if closed[0].area > 2 * drawn.area and closed[0].area > 0.4 * closed[0].convex_hull.area:
            notes.append("Gaps in the picture's outline were closed.")
            return closed
    if not _is_line(pieces[0]):
        return pieces
    raise refusal("", "The picture shows only lines that enclose nothing", "Close the outline, or fill it in")


def _is_line(shape: shapely.Polygon) -> bool:
    return bool(2 * shape.area / shape.length < _STROKE * _extent(shape))
