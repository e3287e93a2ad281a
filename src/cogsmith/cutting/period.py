"""Closed gears. Of one that repeats, a single period is cut, and the rest are turned copies of it."""

from dataclasses import replace

import numpy as np

from cogsmith.cutting.envelope import Cut, Cutting, beneath_roots, cut_teeth, open_envelope, parallel_curve
from cogsmith.cutting.shaper_fit import require_clear, require_fit
from cogsmith.cutting.trim import trim
from cogsmith.cutting.varied_rack import VariedRack
from cogsmith.errors import InputError
from cogsmith.geometry.curve import Circle, SmoothCurve
from cogsmith.geometry.outline import Outline, edge_through, joined
from cogsmith.geometry.pattern import turned_copies
from cogsmith.geometry.resample import welded
from cogsmith.numerics.arrays import Points, cross, turns

_SAME = 0.01
"""In tolerances: how far a copy may lie from the teeth that it stands for."""
_LEVER = 4
"""In modules: farther than a tool cuts from the pitch point. It turns an error of heading into a length."""
_PROBES = 2
"""How many places are compared in each piece of a pitch curve's spline, and at least in each module."""
_SPARE = 0.1
"""In modules: teeth that come this near to each other count as touching."""


def cut_gear(cutting: Cutting) -> Cut:
    """A closed gear, from the blank that lies `cutting.tips` above its pitch curve."""
    period = teeth_in_period(cutting)
    copies = len(cutting.centers) // period
    if copies == 1:
        return cut_whole(cutting)
    require_fit(cutting.cutter, cutting.curve, cutting.module)
    chain, undercut = open_envelope(replace(cutting, centers=cutting.centers[:period]))
    middles, tangents, _ = cutting.curve.at(cutting.centers)
    step = _sense(middles[0], tangents[0]) * 2 * np.pi / copies
    if piece := _trimmed_period(cutting, chain, _neighbors(chain, middles, cutting.module), step):
        outline = welded(_repeated(piece, copies, step))
    else:
        tips = _tip_line(cutting, 0, len(cutting.centers))
        outline = _trimmed(cutting, welded(_repeated(chain, copies, step)), tips)
    require_clear(cutting.cutter, cutting.curve, cutting.module, cutting.centers, outline)
    return Cut(outline, np.tile(undercut, copies))


def cut_whole(cutting: Cutting) -> Cut:
    """The result of `cut_gear`, with every tooth cut by itself."""
    return cut_teeth(cutting, _tip_line(cutting, 0, len(cutting.centers)))


def teeth_in_period(cutting: Cutting) -> int:
    """The fewest teeth after which a closed gear is shown to repeat; all of them if it does not."""
    curve = cutting.curve
    teeth = len(cutting.centers)
    same = _SAME * cutting.tolerance
    pitches = np.arange(teeth) * curve.length / teeth
    is_even = np.abs(cutting.centers - cutting.centers[0] - pitches).max() <= same
    if isinstance(cutting.cutter, VariedRack) or not is_even:
        return teeth
    if isinstance(curve, Circle):
        return 1
    if isinstance(curve, SmoothCurve):
        radii = np.abs(curve.spline(pitches)[0])
        # The radii rule out most periods at little cost.
        for period in np.flatnonzero(np.abs(radii - radii[0]) <= same)[1:].tolist():
            is_likely = teeth % period == 0 and np.abs(radii[period:] - radii[:-period]).max() <= 2 * same
            if is_likely and _misfit(cutting, curve, teeth // period) <= same:
                return period
    return teeth


def _misfit(cutting: Cutting, curve: SmoothCurve, copies: int) -> float:
    """In mm: the most by which teeth on any period of the curve would differ from those on its first."""
    places = _PROBES * max(len(curve.spline.knots), int(curve.length / cutting.module)) // copies + 1
    rolled = np.arange(copies * places).reshape(copies, places) * (curve.length / (copies * places))
    point, tangent, curvature = curve.at(rolled)
    back = turns(-_sense(point[0, 0], tangent[0, 0]) * 2 * np.pi * np.arange(copies) / copies)[:, None]
    lever = _LEVER * cutting.module
    misfit = np.abs(point * back - point[0]) + lever * np.abs(tangent * back - tangent[0])
    # Curvature moves no point, but it tells where a flank has to end.
    bends = np.abs(curvature - curvature[0])
    if cutting.mate_curvature is not None and curvature.min() < 0:
        mate = cutting.mate_curvature(rolled)
        bends += np.abs(mate - mate[0])
    return float((misfit + cutting.module**2 * bends).max())


def _sense(point: complex, tangent: complex) -> int:
    """1 if a pitch curve runs counter-clockwise about the axis here, and −1 if clockwise, as a ring's."""
    return 1 if cross(point, tangent) > 0 else -1


def _tip_line(cutting: Cutting, after: int, pitches: int) -> Outline:
    """The blank's edge over some `pitches`, from the middle of the space that follows the tooth `after`."""
    pitch = cutting.curve.length / len(cutting.centers)
    start = cutting.centers[0] + (after + 0.5) * pitch
    span = start, start + pitches * pitch
    return parallel_curve(cutting.curve, cutting.tips, cutting.module, cutting.tolerance, span)


def _trimmed(cutting: Cutting, chain: Outline, tips: Outline) -> Outline:
    return trim([chain, tips], beneath_roots(chain, cutting.module), cutting.tolerance, keep_wedges=True)


def _trimmed_period(cutting: Cutting, chain: Outline, beside: int, step: float) -> Outline | None:
    """A period's envelope, trimmed between `beside` neighbors, if that gives a piece that can be copied."""
    teeth = len(cutting.centers)
    period = int(chain.teeth[-1]) + 1
    if period + 2 * beside >= teeth:
        return None
    window = _with_neighbors(chain, beside, teeth // period, step)
    try:
        trimmed = _trimmed(cutting, window, _tip_line(cutting, -beside - 1, period + 2 * beside))
    except InputError:
        return None  # Only the whole gear tells whether anything is left of it.
    return _piece(trimmed, beside, period, complex(turns(step)), cutting.tolerance)


def _repeated(piece: Outline, copies: int, step: float) -> Outline:
    """Copies of a period, `step` radians apart. Its teeth count from 0."""
    whole = turned_copies(piece, copies, step)
    return replace(whole, teeth=whole.teeth * (piece.teeth[-1] + 1) + np.tile(piece.teeth, copies))


def _neighbors(chain: Outline, middles: Points, module: float) -> int:
    """From how many teeth away the tool's path may reach a tooth. `middles` are the teeth's pitch points."""
    period = chain.teeth[-1] + 1
    reach = np.abs(chain.points - middles[chain.teeth[chain.edge_of]]).max() + _SPARE * module
    own, other = np.nonzero(np.abs(middles[:period, None] - middles) < 2 * reach)
    apart = np.abs(own - other)
    return max(int(np.minimum(apart, len(middles) - apart).max()), 1)


def _with_neighbors(chain: Outline, beside: int, copies: int, step: float) -> Outline:
    """A period's envelope between `beside` teeth of its copies, closed by chords from root to root."""
    period = chain.teeth[-1] + 1
    laps = -(-beside // period)
    row = _repeated(chain.moved(-laps * step), 2 * laps + 1, step)
    first = laps * period - beside
    near = row.stretch(*np.searchsorted(row.teeth, [first, first + period + 2 * beside]))
    roots = chain.points[chain.starts[np.searchsorted(chain.teeth, np.arange(period))]]
    far = np.arange(period + beside + 1, period * copies - beside)
    back = np.concatenate(
        [near.points[-1:], roots[far % period] * turns(far // period * step), near.points[:1]]
    )
    return welded(joined([replace(near, teeth=near.teeth - first), Outline.from_edges([edge_through(back)])]))


def _piece(trimmed: Outline, first: int, count: int, turn: complex, tolerance: float) -> Outline | None:
    """`count` teeth from the `first` on, if they follow in order and the next tooth starts as their copy."""
    own = np.flatnonzero((trimmed.teeth >= first) & (trimmed.teeth < first + count))
    if not len(own) or own[-1] - own[0] >= len(own) or own[-1] + 1 == len(trimmed.teeth):
        return None
    piece = trimmed.stretch(own[0], own[-1] + 1)
    teeth = piece.teeth - first
    after = trimmed.starts[own[-1] + 1]
    gap = np.abs(trimmed.points[after : after + 2] - turn * piece.points[:2]).max()
    if gap > _SAME * tolerance or teeth[0] != 0 or teeth[-1] != count - 1:
        return None
    return replace(piece, teeth=teeth)
