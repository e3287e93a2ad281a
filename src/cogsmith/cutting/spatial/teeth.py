"""A whole tooth space, trimmed to its blank, as smooth grids."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from cogsmith.cutting.spatial.envelope import Envelope
from cogsmith.cutting.spatial.tools import SIDES
from cogsmith.errors import refusal
from cogsmith.geometry.solids.surface import chord_errors
from cogsmith.geometry.solids.toothed_shell import MANY_TEETH, Strip, ToothSpace
from cogsmith.numerics.arrays import Bools, Floats, Points

Generator = Callable[[int, Points], Envelope]
"""The envelope of one side on the given circles."""

MOST_POINTS = 250_000
"""On all flanks of one gear. A tolerance that would take more is not met, and the result says so."""

_FEWEST = 8
"""The least count of a flank's grid in each direction."""
_LEAN_UP, _LEAN_ACROSS = 4, 14
"""The least counts on a gear of many teeth: up a fillet or a flank, and across the whole face."""
_PROBES = np.linspace(0, 1, 14)[:, None]
"""The shares of an interval that are tried at once, to narrow it."""
_FORM_RANGE = (0.03, 0.9)
"""The lowest and the highest border between fillet and flank, as shares of a tooth's height."""
_STEEPEST_FORM = 3.0
"""The greatest slope of that border across the face."""
_LEAST_LAND = 0.005
"""In whole depths: a tooth that would be thinner ends there."""


@dataclass(frozen=True, eq=False)
class Blank:
    """The teeth's extent. `span` gives the root and the tip circle of each section across the face.

    Both are smooth between the `breaks`. Sections run so that the direction of turning crossed with theirs
    points out of the material.
    """

    breaks: tuple[float, ...]
    span: Callable[[Floats], tuple[Points, Points]]

    def circles(self, sections: Floats, shares: Floats) -> Points:
        """The circles at these shares of the way from root to tip."""
        root, tip = self.span(sections)
        return root + shares * (tip - root)


@dataclass(frozen=True, eq=False)
class CutTeeth:
    """`flanks` holds each side's upper grid at all the `sections`, and `feet` its border with the fillet.

    `land` is the tip's arc in each section. `chord_error` is how far flat triangles on the grids were
    measured to lie from the envelope. `walls` holds the envelope at the points of the `space`.
    """

    space: ToothSpace
    sections: Floats
    flanks: dict[int, Envelope]
    feet: dict[int, Envelope]
    land: Floats
    pointed: Bools
    chord_error: float
    walls: dict[int, Envelope] = field(default_factory=dict)

    def outline(self, side: int) -> Points:
        """The circles around a flank."""
        foot = self.feet[side].circles
        return np.concatenate([foot, self.flanks[side].circles[-1, ::-1], foot[:1]])


def cut_space(generate: Generator, blank: Blank, teeth: int, tolerance: float) -> CutTeeth:
    """Grids fine enough for `tolerance`, with the border of fillet and flank on a grid line."""
    bands = len(blank.breaks) - 1
    fewest = np.array([_FEWEST] * (2 + bands))
    if teeth > MANY_TEETH:
        fewest = np.array([_LEAN_UP] * 2 + [max(_LEAN_ACROSS // bands, _LEAN_UP + 2)] * bands)
    counts = fewest
    for _ in range(4):
        cut, errors = _cut(generate, blank, teeth, counts)
        if cut.chord_error <= tolerance:
            break
        wanted = counts * np.sqrt(np.maximum(errors / (0.85 * tolerance), 1))
        wanted *= min(np.sqrt(MOST_POINTS / (2 * teeth * wanted[:2].sum() * wanted[2:].sum())), 1)
        wanted = np.clip(np.ceil(wanted), fewest, 90).astype(int)
        if wanted.sum() <= counts.sum():
            break
        counts = wanted
    return cut


def require_found(cut: Envelope) -> Envelope:
    """Refuse an envelope with a hole in it, since a solid needs every point."""
    if not cut.found.all():
        first = cut.circles[~cut.found][0]
        problem = (
            f"The equation of meshing has no solution at {(~cut.found).sum()} of {cut.found.size} points of "
            f"a flank, the first at the radius {first.real:.4g} mm and z = {first.imag:.4g} mm"
        )
        raise refusal("", problem, "Use more teeth or a narrower face, so that the tool runs out of the work")
    return cut


def _cut(generate: Generator, blank: Blank, teeth: int, counts: Floats) -> tuple[CutTeeth, Floats]:
    """The space with `counts` steps up the fillet, up the flank and across each band, and their errors.

    Twice as many points are solved, and every second one measures the error.
    """
    fillet, flank, *across = (2 * int(count) for count in counts)
    bands = [np.linspace(*ends, n + 1)[1:] for ends, n in zip(pairwise(blank.breaks), across, strict=True)]
    sections = np.concatenate([blank.breaks[:1], *bands])
    starts = np.cumsum([0, *across])
    root, tip = blank.span(sections)

    def solved(side: int, shares: Floats) -> Envelope:
        return require_found(generate(side, root + shares * (tip - root)))

    def land(shares: Floats) -> Floats:
        behind, ahead = (solved(side, shares) for side in SIDES)
        return (2 * np.pi / teeth - ahead.angle + behind.angle) * ahead.circles.real

    top = _first_share(lambda shares: land(shares) < _LEAST_LAND * np.abs(tip - root), len(sections))
    if top.min() < 0.2:
        problem = f"The tool leaves no tooth at the radius {root[top.argmin()].real:.4g} mm"
        raise refusal("", problem, "Use a narrower face, less backlash, more teeth or fewer starts")

    rows = {}
    feet = {}
    errors = np.zeros(len(counts))
    worst = 0.0
    for side in SIDES:
        form = _form_share(generate, side, root, tip)
        foot = np.minimum(form, top)
        # A grid line that followed a steep border would skew its cells too much.
        apart = np.abs(sections - sections[:, None]) / np.ptp(sections)
        form = np.clip((form + _STEEPEST_FORM * apart).min(axis=1), *(limit * top for limit in _FORM_RANGE))
        # The fillet leaves the root at a tangent, so its rows crowd there.
        shares = [form * np.linspace(0, 1, fillet + 1)[:-1, None] ** 2, np.linspace(form, top, flank + 1)]
        both = solved(side, np.vstack([foot, *shares]))
        feet[side] = both[0]
        rows[side] = both[1:]
        points = rows[side].points
        normals = rows[side].normals
        for level, part in enumerate((slice(fillet + 1), slice(fillet, None))):
            for band, (start, stop) in enumerate(pairwise(starts)):
                patch = part, slice(start, stop + 1)
                up, along, middle = chord_errors(points[patch], normals[patch])
                errors[level] = max(errors[level], up, middle)
                errors[2 + band] = max(errors[2 + band], along, middle)
                worst = max(worst, up, along, middle)

    walls = {side: rows[side][::2, ::2] for side in SIDES}
    strips = {side: Strip(wall.circles, wall.angle) for side, wall in walls.items()}
    space = ToothSpace(strips[-1], strips[1], fillet // 2, tuple((starts // 2).tolist()), teeth)
    flanks = {side: rows[side][fillet:] for side in SIDES}
    lands = (2 * np.pi / teeth - rows[1].angle[-1] + rows[-1].angle[-1]) * rows[1].circles[-1].real
    return CutTeeth(space, sections, flanks, feet, lands, top < 1, worst, walls), errors


def flank_foot(generate: Generator, side: int, root: Points, tip: Points) -> Envelope:
    """The lowest point of the flank in each section, or the tip where the tool's rounding cuts all."""
    return generate(side, root + _form_share(generate, side, root, tip) * (tip - root))


def _form_share(generate: Generator, side: int, root: Points, tip: Points) -> Floats:
    return _first_share(lambda shares: generate(side, root + shares * (tip - root)).on_flank, len(root), True)


def _first_share(holds: Callable[[Floats], Bools], count: int, after: bool = False) -> Floats:
    """In each section, the share of the depth just before (or `after`) a condition first holds, or else 1."""
    low, high = np.zeros(count), np.ones(count)
    column = np.arange(count)
    for _ in range(3):
        shares = low + _PROBES * (high - low)
        met = holds(shares)
        if not met.any():
            return high
        first = np.where(met.any(axis=0), met.argmax(axis=0), len(_PROBES))
        low, high = (shares[np.clip(row, 0, len(_PROBES) - 1), column] for row in (first - 1, first))
    return high if after else low
