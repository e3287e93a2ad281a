"""Pictures of gearboxes to choose from."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cogsmith.kinds.sizing.trial import Built
from cogsmith.numerics.arrays import Floats, Points, turns
from cogsmith.result import Chart, Part, Placement, Series

_MOST_POINTS = 900
"""Of one contour in the chart: enough for the teeth of a large ring."""
_SPACING = 0.15
"""The room between two views, as a share of the widest gearbox."""
_BOX = np.array([0, 1, 1 + 1j, 1j, 0])
_BREAK = np.array([complex(np.nan, np.nan)])
_PICTURE = (640, 480)


def gears_png(built: Built) -> bytes:
    """Without the housing and the motor, which would hide the gears."""
    parts = {name: _coarse(part) for name, part in built.result.parts.items() if _is_shown(part)}
    return replace(built.result, parts=parts).picture(_PICTURE)


def _coarse(part: Part) -> Part:
    """A small picture needs far fewer triangles than a printer does."""
    from cogsmith.geometry.solids.coarse import coarse_mesh

    mesh = part.solid and part.shape and coarse_mesh(part.shape(), part.tolerance)
    return replace(part, solid=lambda: mesh) if mesh else part


def _is_shown(part: Part) -> bool:
    """The stages' own parts, and the shafts with their bearings."""
    is_small = any(word in part.name for word in ("_sleeve", "_key", "planet-pin", "planet-bearing"))
    return part.name.startswith(("stage_", "shaft_")) and not part.is_cover and not is_small


def comparison_chart(gearboxes: Mapping[str, Built]) -> Chart:
    """Side by side and to one scale: each from above, and under that from the side, with its input below."""
    views = {name: _views(built) for name, built in gearboxes.items()}
    gap = _SPACING * max(built.whole.outer_diameter for built in gearboxes.values())
    left = 0.0
    series = []
    for name, (above, side) in views.items():
        shift = left - np.nanmin(above.real)
        points = np.concatenate(
            [
                above + shift + 1j * (gap - np.nanmin(above.imag)),
                side + shift - 1j * np.nanmax(side.imag),
            ]
        )
        left = np.nanmax(points.real) + gap
        series.append(Series(name, points.real, points.imag))
    title = "Gears and shafts to one scale, from above and from the side"
    return Chart("candidates", title, "x (mm)", "y (mm)", tuple(series), equal_axes=True)


def _views(built: Built) -> tuple[Points, Points]:
    """Lines that NaN breaks. A part that is not seen along its axis is the box around it."""
    above = []
    side = []
    for part in filter(_is_shown, built.result.parts.values()):
        contours = _contours(part)
        hull = _hull(part, contours)
        for placement in part.placements if len(hull) else ():
            points = _placed(hull, placement)
            side += [_box(points[:, 0], points[:, 2]), _BREAK]
            if part.name.endswith("_bearing") or (part.name.startswith("shaft_") and not contours):
                continue
            lines = [_placed(contour, placement) for contour in contours]
            if lines and np.ptp(lines[0][:, 2]) < 1e-6:
                above += [each for line in lines for each in (line[:, 0] + 1j * line[:, 1], _BREAK)]
            else:
                above += [_box(points[:, 0], points[:, 1]), _BREAK]
    return np.concatenate(above), np.concatenate(side)


def _box(x: Floats, y: Floats) -> Points:
    return complex(x.min(), y.min()) + np.ptp(x) * _BOX.real + 1j * np.ptp(y) * _BOX.imag


def _contours(part: Part) -> list[Floats]:
    """The outer one and a ring's teeth, closed, as rows of x, y and z in the part's own frame."""
    if not part.section:
        return []
    outer, *holes = part.section.contours
    lines = []
    for contour in (outer, *(hole for hole in holes if hole.teeth.max() > 0)):
        ring = contour.ring[:: len(contour.ring) // _MOST_POINTS + 1]
        ring = np.append(ring, ring[0])
        lines.append(np.column_stack([ring.real, ring.imag, np.zeros(len(ring))]))
    return lines


def _hull(part: Part, contours: list[Floats]) -> Floats:
    """Points that reach as far as the part does, or as its teeth do if they are cut on a shaft."""
    if contours:
        return np.vstack([contours[0], contours[0][:1] + np.array([0, 0, part.thickness or 0.0])])
    if part.solid:
        return part.solid().vertices
    return np.zeros((0, 3))


def _placed(points: Floats, placement: Placement) -> Floats:
    """At the first pose."""
    turn = turns(np.radians(np.ravel(placement.angle)[0]))
    flat = (points[:, 0] + 1j * points[:, 1]) * turn + np.ravel(placement.position)[0]
    placed = np.column_stack([flat.real, flat.imag, points[:, 2] + placement.z])
    if placement.frame is None:
        return placed
    return placed @ placement.frame[:3, :3].T + placement.frame[:3, 3]
