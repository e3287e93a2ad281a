"""The curves in a DXF's model space, seen from above."""

import io
import logging
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Matrix44, Vec3
from ezdxf.recover import read as recover

from cogsmith.errors import InputError, refusal
from cogsmith.inputs.drawing_dxf_mending import mended
from cogsmith.inputs.drawing_pen import MAX_ELEMENTS, MAX_NESTING, Pen
from cogsmith.numerics.arrays import Floats, Points
from cogsmith.wording import as_typed

# Without a handler, the library's remarks on odd files would reach standard error.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())

_MILLIMETERS = {
    **{4: 1.0, 5: 10.0, 6: 1e3, 7: 1e6, 11: 1e-7, 12: 1e-6, 13: 1e-3, 14: 1e2, 15: 1e4, 16: 1e5},
    **{1: 25.4, 2: 304.8, 3: 1_609_344.0, 8: 25.4e-6, 9: 0.0254, 10: 914.4},
    **{code: inches * 1000 / 39.37 for code, inches in ((21, 12), (22, 1), (23, 36), (24, 63_360))},
}
"""The size of a unit for each code of $INSUNITS: metric, imperial and US survey."""
_NAMES_UNIT = re.compile(r"(?:^|[\r\n])[ \t]*9[ \t]*[\r\n]+[ \t]*\$INSUNITS")
_CURVE = re.compile(rb"(?:\n *0 *\n|\0)(?:LINE|ARC|CIRCLE|ELLIPSE|SPLINE|(?:LW)?POLYLINE|INSERT)[\n\0]")
"""The start of an entity, in text or binary."""
_MOST_FIT_POINTS = 3000
"""Of an open spline without control points. The library solves for those with a dense matrix."""
_UNREAD = {"HATCH", "REGION", "3DSOLID", "BODY", "MLINE", "HELIX", "ACAD_PROXY_ENTITY"}
"""Entities that may be the shape that is meant."""


def draw_dxf(content: str | bytes, pen: Pen, scale: float | None) -> None:
    try:
        document = _document(content, pen)
        # The library supplies meters where the header names no unit.
        named = _NAMES_UNIT.search(content) if isinstance(content, str) else b"$INSUNITS" in content
        scale = scale or (_MILLIMETERS.get(document.header.get("$INSUNITS", 0)) if named else None)
        if scale is None:
            pen.assume_unit("names no unit, so it is read in millimeters")
        hidden = {
            layer.dxf.name.lower(): layer.is_frozen()
            for layer in document.layers
            if layer.is_off() or layer.is_frozen()
        }
        _count(document.modelspace(), {}, 0, pen)
        _draw(document.modelspace(), Matrix44.scale(scale or 1.0), hidden | {"defpoints": False}, pen)
    except InputError:
        raise
    except Exception as error:  # A damaged file can raise nearly anything within the library.
        problem = f"This is not a DXF or SVG drawing, or it is damaged ({str(error).strip()[:80]})"
        raise refusal(pen.name, problem, "Export it again") from None


def _document(content: str | bytes, pen: Pen) -> Document:
    # Counted before the library parses them, which takes a tenth of a millisecond for each.
    if len(_CURVE.findall(content if isinstance(content, bytes) else content.encode())) > MAX_ELEMENTS:
        raise pen.too_complex()
    if isinstance(content, bytes):
        return Document.load(binary_tags_loader(content))
    content = mended(content, pen)
    try:
        return Document.read(io.StringIO(content))
    except Exception:
        return recover(io.BytesIO(_with_sound_numbers(content, pen.name).encode()))[0]


def _with_sound_numbers(content: str, name: str) -> str:
    """With decimal points for commas. The library's recovery would read 7,5 as 7, and 7x5 too."""
    lines = content.split("\n")
    for at in range(1, len(lines), 2):
        if re.fullmatch(r"[1-5][0-9]|2[123]0", lines[at - 1]):
            number = lines[at].replace(",", ".")
            try:
                float(number)
            except ValueError:
                problem = f"The drawing is damaged: {as_typed(lines[at])} is not a number"
                raise refusal(f"{name}, line {at + 1}", problem, "Export it again") from None
            lines[at] = number
    return "\n".join(lines)


def _count(entities: Iterable[Any], known: dict[str, int], depth: int, pen: Pen) -> int:
    """The number of entities once blocks are expanded, found without expanding them."""
    if depth > MAX_NESTING:
        raise pen.too_complex()
    total = 0
    for entity in entities:
        total += 1
        if entity.dxftype() == "INSERT":
            block = entity.dxf.name
            if block not in known:
                known[block] = _count(entity.block() or (), known, depth + 1, pen)
            total += (known[block] + 1) * entity.mcount - 1
        if total > MAX_ELEMENTS:
            raise pen.too_complex()
    return total


def _draw(entities: Iterable[Any], frame: Matrix44, hidden: dict[str, bool], pen: Pen) -> None:
    """`hidden` says of each layer that is not shown whether it is frozen, which hides whole blocks."""
    for entity in entities:
        kind = entity.dxftype()
        keys = entity.dxf
        if not entity.is_supported_dxf_attrib("layer") or keys.get("invisible"):
            continue
        layer = keys.layer.lower()
        if layer in hidden and (kind != "INSERT" or hidden[layer]):
            continue
        if kind == "INSERT":
            if not (block := entity.block()) or block.block.is_xref:
                pen.leave_out("empty blocks or references to other files")
            # Within a block, layer 0 stands for the layer of the reference.
            within = {name: frozen for name, frozen in hidden.items() if name != "0"}
            within |= {"0": False} if layer in hidden else {}
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                _draw(block or (), copy.matrix44() @ frame, within, pen)
        elif kind in _UNREAD:
            pen.leave_out(f"{kind} entities")
        elif kind == "LINE":
            pen.add(_placed([keys.start, keys.end], frame, pen))
        elif kind in ("ARC", "CIRCLE"):
            start, end = (keys.start_angle, keys.end_angle) if kind == "ARC" else (0, 360)
            axes = Vec3(keys.radius, 0), Vec3(0, keys.radius)
            is_whole = abs(abs(end - start) - 360) < 1e-6
            sweep = np.radians(360 if is_whole else (end - start) % 360)
            pen.add(_arc(keys.center, axes, np.radians(start), sweep, _own_frame(entity, frame), pen))
        elif kind == "ELLIPSE":
            sweep = (keys.end_param - keys.start_param) % (2 * np.pi)
            sweep = sweep if 1e-5 < sweep < 2 * np.pi - 1e-5 else 2 * np.pi
            pen.add(
                _arc(keys.center, (keys.major_axis, entity.minor_axis), keys.start_param, sweep, frame, pen)
            )
        elif kind == "SPLINE":
            pen.add(_spline(entity, frame, pen))
        elif kind == "LWPOLYLINE":
            corners = [(Vec3(x, y, keys.elevation), bulge) for x, y, bulge in entity.get_points("xyb")]
            _polyline(corners, entity.closed, _own_frame(entity, frame), pen)
        elif kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline):
            # A smoothed polyline also stores its control points, which are not on the curve.
            corners = [(v.dxf.location, v.dxf.bulge) for v in entity.vertices if not v.dxf.flags & 16]
            _polyline(corners, entity.is_closed, _own_frame(entity, frame), pen)


def _own_frame(entity: Any, frame: Matrix44) -> Matrix44:
    """Flat entities have coordinates of their own, which a mirrored extrusion direction flips."""
    system = entity.ocs()
    return system.matrix @ frame if system.transform else frame


def _placed(vertices: Iterable[Vec3], frame: Matrix44, pen: Pen) -> Points:
    x, y, z = np.array([point.xyz for point in frame.transform_vertices(vertices)], float).reshape(-1, 3).T
    if len(z) and np.ptp(z) > 1e-3 * max(np.ptp(x), np.ptp(y)) + pen.tolerance:
        pen.note("has curves that do not lie level in the xy plane, and they are read as seen from above")
    return x + 1j * y


def _arc(
    center: Vec3, axes: tuple[Vec3, Vec3], start: float, sweep: float, frame: Matrix44, pen: Pen
) -> Points:
    middle, first, second = _placed([center, center + axes[0], center + axes[1]], frame, pen)
    return pen.arc(middle, first - middle, second - middle, start, sweep)


def _spline(entity: Any, frame: Matrix44, pen: Pen) -> Points:
    if entity.closed and not entity.control_point_count() and entity.fit_point_count() > 2:
        return _closed_fit(np.array(entity.fit_points), frame, pen)
    if not entity.control_point_count() and entity.fit_point_count() > _MOST_FIT_POINTS:
        problem = f"A spline has more than {_MOST_FIT_POINTS:,} fit points, and no control points"
        raise refusal(pen.name, problem, "Export it as a polyline")
    spline = entity.construction_tool()
    knots = np.array(spline.knots())

    def at(places: Floats) -> Points:
        return _placed(spline.points(places.tolist()), frame, pen)

    return pen.curve(at, np.unique(knots[spline.degree : len(knots) - spline.degree]))


def _closed_fit(points: Floats, frame: Matrix44, pen: Pen) -> Points:
    """The smooth loop through fit points, which the library would leave open."""
    from scipy.interpolate import CubicSpline

    ring = points[np.linalg.norm(points - np.roll(points, -1, axis=0), axis=1) > 1e-9]
    ring = np.vstack([ring, ring[:1]])
    reached = np.append(0, np.cumsum(np.linalg.norm(np.diff(ring, axis=0), axis=1)))
    loop = CubicSpline(reached, ring, bc_type="periodic")
    return pen.curve(lambda places: _placed(Vec3.list(loop(places)), frame, pen), reached)


def _polyline(corners: list[tuple[Vec3, float]], closed: bool, frame: Matrix44, pen: Pen) -> None:
    if closed:
        corners = corners + corners[:1]
    points = _placed([corner for corner, _ in corners], frame, pen)
    runs = []
    done = 0
    count = 0
    for at, (start, bulge) in enumerate(corners[:-1]):
        if abs(bulge * (points[at + 1] - points[at])) > pen.tolerance / 100:
            chord = corners[at + 1][0] - start
            to_center = chord / 2 + chord.orthogonal() * (1 / bulge - bulge) / 4
            arc = _arc(
                start + to_center, (-to_center, -to_center.orthogonal()), 0, 4 * np.arctan(bulge), frame, pen
            )
            runs += [points[done : at + 1], arc[1:-1]]
            done = at + 1
            count = count + len(arc)
            pen.reserve(count)
    pen.add(np.concatenate([*runs, points[done:]]))
