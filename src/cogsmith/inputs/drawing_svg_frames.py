"""An SVG's lengths, transforms and viewports, after SVG 2 and CSS Transforms. Frames are 3 x 3 matrices."""

import math
import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np

from cogsmith.inputs.drawing_svg_style import UnreadError
from cogsmith.numerics.arrays import Floats, Points

MILLIMETERS = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "q": 0.25}
"""The size in mm of each absolute unit of CSS."""
NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
QUANTITY = re.compile(rf"({NUMBER})(%|[a-z]*)")
_DEGREES = {"": 1.0, "deg": 1.0, "rad": 180 / math.pi, "grad": 0.9, "turn": 360.0}
_SIDES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
_MOST_STEPS = 100
"""Of one transform, which bounds the time. Drawing programs write up to five or so."""
_SHARES = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}


@dataclass(frozen=True)
class Box:
    """The box that percentages refer to. `pixel` is in mm, and `font` in pixels, if it is known."""

    x: float
    y: float
    width: float
    height: float
    pixel: float
    font: float | None = None

    def length(self, text: str, whole: float) -> float:
        """In user units, where 100% is `whole`."""
        units = {"": 1.0, "px": 1.0, "%": whole / 100, "em": self.font}
        if found := QUANTITY.fullmatch(text.strip().lower()):
            unit = found[2]
            size = MILLIMETERS[unit] / self.pixel if unit in MILLIMETERS else units.get(unit)
            if size is not None:
                return float(found[1]) * size
        raise UnreadError(f"the length {text[:40]}")

    def across(self, text: str) -> float:
        return self.length(text, self.width)

    def down(self, text: str) -> float:
        return self.length(text, self.height)


def affine(a: float = 1, b: float = 0, c: float = 0, d: float = 1, e: float = 0, f: float = 0) -> Floats:
    return np.array([[a, c, e], [b, d, f], [0, 0, 1]], float)


def placed(frame: Floats, points: Points) -> Points:
    first, second, origin = frame[0] + 1j * frame[1]
    return first * points.real + second * points.imag + origin


def transform(text: str, origin: str, box: Box) -> Floats:
    """The frame that a `transform` makes about its `transform-origin`."""
    frame = affine()
    *steps, rest = text.lower().split(")")
    if len(steps) > _MOST_STEPS:
        raise UnreadError(f"a transform of more than {_MOST_STEPS} steps")
    for step in steps:
        name, _, numbers = step.partition("(")
        frame = frame @ _step(name.strip(", \t\r\n"), QUANTITY.findall(numbers), box, step.strip())
    if rest.strip(", \t\r\n"):
        raise UnreadError(f"the transform {text[:40]}")
    words = origin.lower().split()[:2] or ["0", "0"]
    words += ["center"] * (2 - len(words))
    if words[0] in ("top", "bottom") or words[1] in ("left", "right"):
        words.reverse()
    x = box.x + box.across(_SIDES.get(words[0], words[0]))
    y = box.y + box.down(_SIDES.get(words[1], words[1]))
    return affine(e=x, f=y) @ frame @ affine(e=-x, f=-y)


def _step(name: str, quantities: list[tuple[str, str]], box: Box, text: str) -> Floats:
    lengths = [number + unit for number, unit in quantities]
    factors = [float(number) / (100 if unit == "%" else 1) for number, unit in quantities]
    angles = [math.radians(float(number) * _DEGREES.get(unit, math.nan)) for number, unit in quantities]
    match name if "(" not in text.partition("(")[2] else "", len(quantities):
        case "matrix", 6:
            return affine(*factors)
        case ("translate" | "translatex", 1) | ("translate", 2) | ("translate3d", 3):
            return affine(e=box.across(lengths[0]), f=box.down([*lengths, "0"][1]))
        case "translatey", 1:
            return affine(f=box.down(lengths[0]))
        case "scale", 1 | 2:
            return affine(a=factors[0], d=factors[-1])
        case "scalex", 1:
            return affine(a=factors[0])
        case "scaley", 1:
            return affine(d=factors[0])
        case ("rotate", 1 | 3) | ("rotatez", 1):
            cos, sin = math.cos(angles[0]), math.sin(angles[0])
            x, y = factors[1:] or (0, 0)
            return affine(cos, sin, -sin, cos, x, y) @ affine(e=-x, f=-y)
        case ("skewx", 1) | ("skew", 1 | 2):
            return affine(c=math.tan(angles[0]), b=math.tan([*angles, 0][1]))
        case "skewy", 1:
            return affine(b=math.tan(angles[0]))
    raise UnreadError(f"the transform {text[:40]})")


def view_box(element: Element) -> list[float] | None:
    box = [float(number) for number in re.findall(NUMBER, element.get("viewBox", ""))]
    return box if len(box) == 4 and min(box[2:]) > 0 else None


def fitted(view: list[float], width: float, height: float, aspect: str) -> Floats:
    """The frame that fits a view box into a viewport, as `preserveAspectRatio` asks."""
    across, down = width / view[2], height / view[3]
    if "none" not in aspect:
        across = down = max(across, down) if "slice" in aspect else min(across, down)
    aligned = re.search(r"x(Min|Mid|Max)Y(Min|Mid|Max)", aspect)
    left, top = (_SHARES[word] for word in (aligned.groups() if aligned else ("Mid", "Mid")))
    x = left * (width - across * view[2]) - across * view[0]
    y = top * (height - down * view[3]) - down * view[1]
    return affine(a=across, d=down, e=x, f=y)
