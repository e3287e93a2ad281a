"""The visible shapes of an SVG, about the origin of its user coordinates."""

import re
from xml.etree import ElementTree

import numpy as np
import svgelements

from cogsmith.errors import InputError, refusal
from cogsmith.inputs.drawing_pen import MAX_ELEMENTS, MAX_NESTING, Pen
from cogsmith.inputs.drawing_svg_frames import MILLIMETERS, NUMBER, QUANTITY, Box, affine, view_box
from cogsmith.inputs.drawing_svg_style import UnreadError, tag
from cogsmith.inputs.drawing_svg_tree import Context, Shape, Tree, is_zero

_INKSCAPE_VERSION = "{http://www.inkscape.org/namespaces/inkscape}version"
_FONT = 16.0
"""In pixels: a browser's font size, where the drawing sets none."""
_NUMBERS_PER_ELEMENT = 10
"""So many numbers of a path take as long to read as one element."""
_PAGE = 1000.0
"""In pixels: the width and height of a page that states neither."""


def draw_svg(text: str, pen: Pen, scale: float | None) -> None:
    try:
        root = _root(text, pen)
        page = _page(root)
        across, down = (scale, scale) if scale else _user_unit(root, page.pixel, pen)
        shapes = Tree(root, pen).shapes(root, Context(affine(a=across, d=-down), page, {}))
        seen = [shape for shape in shapes if _is_seen(shape, across * page.width, down * page.height)]
        if 0 < len(seen) < len(shapes):
            pen.note("has a background or shapes without any paint, which are left out")
        for shape in seen or shapes:
            for run in shape.runs:
                pen.add(run)
    except InputError:
        raise
    except UnreadError as feature:
        remedy = "Remove it, or turn the shape into a plain path in a drawing program and save that alone"
        raise refusal(pen.name, f"This SVG has {feature}, which is not read", remedy) from None
    except Exception as error:  # A damaged file can raise nearly anything within the library.
        detail = f" ({str(error)[:80]})" if str(error) else ""
        raise refusal(pen.name, f"This SVG is damaged or cut short{detail}", "Export it again") from None


def _is_seen(shape: Shape, width: float, height: float) -> bool:
    """An unpainted frame or the page's background would pass for the largest outline."""
    fill = _paint(shape, "fill", "black")
    if _paint(shape, "stroke", "none"):
        return True
    if not fill:
        return False
    if fill != "#ffffff" and "%" not in shape.style.get("width", ""):
        return True
    points = np.concatenate(shape.runs)
    return bool(min(np.ptp(points.real) / width, np.ptp(points.imag) / height) < 0.99)


def _paint(shape: Shape, key: str, default: str) -> str | None:
    paint = shape.style.get(key, default).lower()
    if shape.is_faded or paint == "none" or is_zero(shape.style, f"{key}-opacity"):
        return None
    color = svgelements.Color(paint)
    return str(color.hexrgb) if color.alpha else None


def _root(text: str, pen: Pen) -> ElementTree.Element:
    entities = re.findall(r"<!ENTITY[^>]*>?", text)
    if any("&" in entity or len(entity) > 500 for entity in entities):
        raise refusal(pen.name, "The file defines nested or long XML entities", "Save it as plain SVG")
    if text.count("<") - text.count("</") - text.count("<!") > MAX_ELEMENTS:
        raise pen.too_complex()
    root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    if tag(root) != "svg":
        raise refusal(pen.name, "This is XML, but no SVG drawing", "Use a DXF or SVG file")
    _count(root, {item.get("id", ""): item for item in root.iter()}, {}, 0, pen)
    return root


def _count(
    element: ElementTree.Element,
    by_id: dict[str, ElementTree.Element],
    known: dict[int, float],
    depth: int,
    pen: Pen,
) -> float:
    """The size of an element once each <use> is expanded, found without expanding any."""
    if depth > MAX_NESTING:
        raise pen.too_complex()
    if id(element) not in known:
        children = list(element)
        if tag(element) == "use":
            links = [link[1:] for key, link in element.items() if key.endswith("href")]
            children += [by_id[link] for link in links if link and link in by_id]
        path = element.get("d", "") + element.get("points", "")
        numbers = re.subn(NUMBER, "", path, count=_NUMBERS_PER_ELEMENT * MAX_ELEMENTS)[1]
        own = 1 + max(len(path) / 100, numbers / _NUMBERS_PER_ELEMENT)
        known[id(element)] = own + sum(_count(child, by_id, known, depth + 1, pen) for child in children)
    if known[id(element)] > MAX_ELEMENTS:
        raise pen.too_complex()
    return known[id(element)]


def _page(root: ElementTree.Element) -> Box:
    """Inkscape had 90 pixels to the inch before version 0.92, and has had the 96 of CSS since."""
    version = re.match(r"0\.(\d\d)", root.get(_INKSCAPE_VERSION, ""))
    pixel = 25.4 / (90 if version and int(version[1]) < 92 else 96)
    sizes = [_size(root, key, pixel) for key in ("width", "height")]
    width, height = (view_box(root) or [size / pixel if size else _PAGE for size in sizes])[-2:]
    return Box(0, 0, width, height, pixel, _FONT)


def _stated(root: ElementTree.Element, key: str) -> re.Match[str] | None:
    """The page's width or height, from its style or else its attribute, unless that is a percentage."""
    styled = re.findall(rf"(?:^|;)\s*{key}\s*:([^;]*)", root.get("style", ""))
    sizes = (QUANTITY.fullmatch(text.lower().replace(" ", "")) for text in (*styled, root.get(key, "")))
    return next((size for size in sizes if size and size[2] != "%" and float(size[1]) > 0), None)


def _size(root: ElementTree.Element, key: str, pixel: float) -> float | None:
    if not (size := _stated(root, key)):
        return None
    return float(size[1]) * MILLIMETERS.get(size[2], pixel * (_FONT if size[2] == "em" else 1))


def _user_unit(root: ElementTree.Element, pixel: float, pen: Pen) -> tuple[float, float]:
    """The millimeters in one user unit, across and down."""
    box = view_box(root)
    scales = []
    physical = False
    for key, extent in zip(("width", "height"), box[2:] if box else (), strict=False):
        if (stated := _stated(root, key)) and (size := _size(root, key, pixel)):
            scales.append(size / extent)
            physical |= stated[2] in MILLIMETERS
    if not physical:
        reason = ", as Inkscape had them before version 0.92" if pixel > 25.4 / 96 else ""
        pen.assume_unit(f"is drawn in pixels, which are read at {25.4 / pixel:.0f} to the inch{reason}")
    if len(scales) == 2 and root.get("preserveAspectRatio") == "none":
        return scales[0], scales[1]
    scale = (max if "slice" in root.get("preserveAspectRatio", "") else min)(scales or [pixel])
    return scale, scale
