"""The planar envelope: what a cutter leaves as it rolls along a pitch curve."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cogsmith.cutting.cutter import Cutter, CuttingEdge
from cogsmith.cutting.shaper_fit import require_clear, require_fit
from cogsmith.cutting.trim import trim
from cogsmith.cutting.varied_rack import VariedEdge
from cogsmith.geometry.curve import PitchCurve
from cogsmith.geometry.outline import NO_TOOTH, Outline, Role, joined
from cogsmith.geometry.sampling import Samples, sample_curves
from cogsmith.numerics.arrays import Bools, Floats, Ints, Points, cross, preceding, turns, unit

LONGEST_CHORD = 0.2
"""In modules, so that even a straight flank has points for an analysis to read."""

_STEP = 1e-5
"""The step in an edge's parameter, which runs from 0 to 1, for central differences."""
_STENCIL = np.array([[0.0], [-_STEP], [_STEP]])
"""The offsets of the three rows that a central difference needs: here, before and after."""
_CUSP_MARGIN = 0.03
"""A concave flank ends just short of its cusp: where its cut point slows to this share of its speed on a
straight pitch line.
"""
_CUSP_JUMP = 2.0
"""In 1/module: the curvature changes by more across a cusp, and by far less across an inflection."""
_TINY_LOOP = 5
"""In tolerances: usual chords fail to cross in a loop smaller than this, and leave a nib on the fillet."""
_PAST_BLANK = 0.35
"""In modules: how far past the tips a flank runs on a tight curve, before it could curl back."""
_TIGHT = 1 / 16
"""The curvature times the module from which a curve counts as tight: that of a gear with 32 teeth."""
_FLANKS = (Role.DRIVE_FLANK, Role.COAST_FLANK)

Traced = tuple[Points, Points, Floats]


@dataclass(frozen=True, eq=False)
class Cutting:
    """A cutter set up on a pitch curve.

    `centers` holds the arc length at which each tooth stands, one pitch apart. `play` is the backlash. It
    thins the teeth by moving the two sets of flanks toward each other: by that angle about the axis in all,
    or by that length along y if the part `slides`. `mate_curvature` is that of the mate's pitch curve, by
    this curve's arc length. `tips` is the blank's height above the curve, in mm.
    """

    curve: PitchCurve
    cutter: Cutter
    module: float
    centers: Floats
    tolerance: float = 0.001
    play: float = 0.0
    slides: bool = False
    mate_curvature: Callable[[Floats], Floats] | None = None
    tips: float = np.inf
    for_loft: bool = False
    """Whether to resolve every loop of a fillet finely, since its remains would differ between sections."""


@dataclass(frozen=True, eq=False)
class Cut:
    """The outline that a cutter leaves.

    `undercut` is, for each tooth, how deep in mm the tool's flank reaches past where it can generate.
    """

    outline: Outline
    undercut: Floats


def cut_teeth(cutting: Cutting, blank: Outline) -> Cut:
    """The blank less all that the cutter sweeps. A ring's blank, like its outline, runs clockwise."""
    require_fit(cutting.cutter, cutting.curve, cutting.module)
    chain, undercut = envelope(cutting)
    outline = trim([chain, blank], beneath_roots(chain, cutting.module), cutting.tolerance, keep_wedges=True)
    require_clear(cutting.cutter, cutting.curve, cutting.module, cutting.centers, outline)
    if cutting.curve.closed:
        return Cut(outline, undercut)
    # The first and the last tooth of an open curve only carry the cut out of the blank.
    teeth = np.where(outline.teeth == NO_TOOTH, NO_TOOTH, np.clip(outline.teeth - 1, 0, len(undercut) - 3))
    return Cut(replace(outline, teeth=teeth), undercut[1:-1])


def beneath_roots(outline: Outline, module: float) -> Points:
    """A point just inside the material under each root and fillet."""
    roots = np.flatnonzero((outline.roles == Role.ROOT) | (outline.roles == Role.FILLET))
    middle = (outline.starts[roots] + outline.starts[roots + 1]) // 2
    return outline.points[middle] - 0.1 * module * outline.normals[middle]


def parallel_curve(
    curve: PitchCurve,
    height: float,
    module: float,
    tolerance: float,
    span: tuple[float, float] | None = None,
    role: Role = Role.TIP,
) -> Outline:
    """The curve `height` mm outside a pitch curve, as one edge: a blank's tip line.

    By default it runs once around, starting half a pitch on so that its seam falls in a tooth space.
    """
    start, stop = span or (np.pi * module / 2, np.pi * module / 2 + curve.length)

    def trace(_: Ints, u: Floats) -> Traced:
        point, tangent, curvature = curve.at(start + u * (stop - start))
        return point - 1j * height * tangent, -1j * tangent, _quotient(curvature, 1 + height * curvature)

    first = int(abs(stop - start) / module) + 9
    samples = sample_curves(trace, 1, tolerance, LONGEST_CHORD * module, first)
    return samples.chained(np.array([role]), np.array([NO_TOOTH]))


def envelope(cutting: Cutting) -> tuple[Outline, Floats]:
    """The untrimmed chain of all teeth, which may cross itself, and each tooth's undercut."""
    chain, undercut = open_envelope(cutting)
    if cutting.curve.closed:
        chain.points[-1] = chain.points[0]
    return chain, undercut


def open_envelope(cutting: Cutting) -> tuple[Outline, Floats]:
    """The `envelope` of some teeth in a row, whose ends stay apart even on a closed curve."""
    cutter = cutting.cutter
    teeth = len(cutting.centers)
    sides = [(edge, 1) for edge in cutter.coast] + [(edge, -1) for edge in cutter.drive[::-1]]
    undercut = np.zeros(teeth)
    reach = np.ones((len(sides), teeth))
    tolerance = np.full((len(sides) + 1, teeth), cutting.tolerance)
    top = len(cutter.coast)
    is_cut = np.ones(tolerance.shape, bool)
    for number, (edge, rising) in enumerate(sides):
        if edge.role == Role.RELIEF:
            reach[number] = _survey_flank(cutting, edge, rising)[1]
        elif edge.role in _FLANKS:
            depth, usable = _survey_flank(cutting, edge, rising)
            undercut = np.maximum(undercut, depth)
            if not edge.straight:
                tolerance[number] /= 4  # A curved tool's flank changes its curvature within a usual chord.
            # A slight undercut is a thin loop, which only fine chords can resolve.
            tolerance[number, depth > 0] = tolerance[number - rising, depth > 0] = cutting.tolerance / 8
            if number in (top - 1, top):
                reach[number] = usable
            elif sides[number + rising][0].role == Role.RELIEF:
                # Where a flank ends early, the shaper's foot has nothing to round off.
                reach[number] = usable
                is_cut[number + rising] = usable == 1
    thinning = _thinning(cutting) if cutting.play else 0.0

    def on_sides(rows: Ints, tooth: Ints, u: Floats) -> _Contact:
        bounds = rows.searchsorted(np.arange(len(sides) + 1) * teeth).tolist()
        along = np.where(rows < top * teeth, u, 1 - u) * reach.ravel()[rows]
        parts = [
            _around(edge, tooth[a:b], along[a:b])
            for (edge, _), a, b in zip(sides, bounds, bounds[1:], strict=False)
        ]
        return _Contact.of(*(np.concatenate(part, axis=1) for part in zip(*parts, strict=True)))

    def trace(rows: Ints, u: Floats) -> Traced:
        split = rows.searchsorted(len(sides) * teeth)
        tooth = rows % teeth
        contact = on_sides(rows[:split], tooth[:split], u[:split])
        start, stop, height = (cutting.module * value for value in cutter.lands(tooth[split:]))
        rolled = np.concatenate([cutting.module * contact.rolled, start + u[split:] * (stop - start)])
        pitch = cutting.curve.at(cutting.centers[tooth] + rolled)
        point, normal, curvature = contact.traced(cutting.module, *(each[:split] for each in pitch))
        if cutting.play:
            moves = np.where(rows[:split] < top * teeth, thinning, -thinning)
            point, normal = _displaced(cutting, point, normal, moves)
        root = _root(cutting, [each[split:] for each in pitch], stop - start, height, u[split:], thinning)
        both: list[Any] = list(map(np.concatenate, zip((point, normal, curvature), root, strict=True)))
        return both[0], both[1], both[2]

    detail = max(edge.detail for edge, _ in sides)
    samples = sample_curves(trace, tolerance.size, tolerance.ravel(), LONGEST_CHORD * cutting.module, detail)
    roles = np.array([edge.role for edge, _ in sides] + [Role.ROOT], int).repeat(teeth)
    size = np.inf if cutting.for_loft else _TINY_LOOP * cutting.tolerance
    is_looped = (roles == Role.FILLET) & _has_cusp(samples, cutting.module, size)
    if is_looped.any():
        # A fillet that sets out backward makes a thin loop with its flank too.
        fillet, tooth = np.nonzero(is_looped.reshape(tolerance.shape))
        flank = fillet + np.where(fillet < top, 1, -1)
        tolerance[fillet, tooth] = tolerance[flank, tooth] = cutting.tolerance / 8
        samples = sample_curves(
            trace, tolerance.size, tolerance.ravel(), LONGEST_CHORD * cutting.module, detail
        )
    order = preceding(np.arange(len(sides) + 1)) * teeth + np.arange(teeth)[:, None]
    is_kept = is_cut.ravel()[order]
    chain = samples.chained(roles, np.arange(len(roles)) % teeth, order[is_kept])
    return _bridged(chain, np.cumsum(is_kept).reshape(teeth, -1)[:, top]), undercut


def _has_cusp(samples: Samples, module: float, within: float) -> Bools:
    """Which curves turn back `within` so many mm of an end.

    There the curvature changes its sign by way of infinity, and not of zero.
    """
    curvature = samples.curvature * module
    flips = (curvature[1:] * curvature[:-1] < 0) & (np.abs(np.diff(curvature)) > _CUSP_JUMP)
    ends = np.cumsum(samples.counts)
    flips[ends[:-1] - 1] = False
    if flips.any():
        middles = (samples.points[1:] + samples.points[:-1]) / 2
        outer = samples.points[np.array([ends - samples.counts, ends - 1])].repeat(samples.counts, axis=1)
        flips &= np.abs(middles - outer[:, :-1]).min(axis=0) < within
    return np.logical_or.reduceat(flips, ends - samples.counts)


@dataclass(frozen=True, eq=False)
class _Contact:
    """A cutter's contact and its rates by the edge's parameter, with +y toward the material."""

    rolled: Floats
    offset: Points
    normal: Points
    rolled_rate: Floats
    offset_rate: Points
    normal_rate: Floats

    @classmethod
    def of(cls, rolled: Floats, offset: Points, normal: Points) -> "_Contact":
        """From a cutter's contact in the three rows of the stencil."""
        return cls(
            rolled[0],
            offset[0].conj(),
            normal[0].conj(),
            (rolled[2] - rolled[1]) / (2 * _STEP),
            (offset[2] - offset[1]).conj() * (1 / (2 * _STEP)),
            cross(normal[2], normal[1]) / (2 * _STEP),
        )

    def speed(self, curvature: Any) -> Floats:
        """How fast the cut point moves along the outline, on a pitch curve of this curvature in modules."""
        return cross(self.normal, self.rolled_rate * (1 + 1j * curvature * self.offset) + self.offset_rate)

    def traced(self, module: float, point: Any, tangent: Any, curvature: Any) -> Traced:
        """The cut, from the pitch curve's point, tangent and curvature at each moment of contact."""
        turning = self.normal_rate + module * curvature * self.rolled_rate
        bend = _quotient(turning, module * self.speed(module * curvature))
        return point + module * self.offset * tangent, self.normal * tangent, bend


def _around(edge: CuttingEdge, teeth: Ints, u: Floats) -> list[Any]:
    """The edge's contact, in the three rows of the stencil."""
    contact = edge.contact_on(np.concatenate((teeth, teeth, teeth)), (u + _STENCIL).ravel())
    return [quantity.reshape(3, -1) for quantity in contact]


def _quotient(turning: Floats, speed: Floats) -> Floats:
    """The curvature as `turning` over `speed`, kept finite at a cusp, where the speed is zero."""
    return turning / np.where(np.abs(speed) < 1e-9, 1e-9, speed)


def _survey_flank(cutting: Cutting, edge: CuttingEdge, rising: int) -> tuple[Floats, Floats]:
    """For each tooth, the depth of undercut and the share of this edge that may be used.

    The envelope turns back at a cusp. In a convex stretch the tool then undercuts the flank. In a
    concave one the cusp lies in the addendum and the flank must end before it, as it must where the
    mate's flank reaches its own cusp: beyond that, a tip would only gouge.
    """
    steps = 2 * edge.detail - 2
    u = np.arange(steps + 1) * (1 / steps)
    unlike = len(cutting.centers) if isinstance(edge, VariedEdge) else 1
    tooth, place = np.divmod(np.arange(unlike * len(u)), len(u))
    contact = _Contact.of(*(rows.reshape(3, unlike, -1) for rows in _around(edge, tooth, u[place])))
    rolled = cutting.centers[:, None] + cutting.module * contact.rolled
    curvature = cutting.curve.at(rolled)[2]
    concave = curvature < 0
    if cutting.mate_curvature is not None and concave.any():
        curvature = np.where(concave, np.minimum(curvature, -cutting.mate_curvature(rolled)), curvature)
    speed = rising * contact.speed(cutting.module * curvature)
    undercut: Floats = np.zeros(len(speed))
    end: Floats = np.ones(len(speed))
    if speed.min() < 0:
        undercut = cutting.module * _backward_depth(contact, speed, concave)
    if concave.any():
        spare = speed - _CUSP_MARGIN * rising * contact.speed(0)
        end = _before_cusp(u, spare, concave & (spare < 0) & (contact.offset.imag < 0))
    if cutting.module * curvature.max() > _TIGHT:
        end = np.minimum(end, _before_curl(cutting, contact, u, curvature))
    return undercut, end


def _backward_depth(contact: _Contact, speed: Floats, concave: Bools) -> Floats:
    """For each tooth, the height in modules over which the cut runs backward on a convex stretch."""
    low = np.minimum(speed[:, :-1], speed[:, 1:])
    high = np.maximum(speed[:, :-1], speed[:, 1:])
    backward = (-low / np.maximum(high - low, 1e-12)).clip(0, 1) * ~(concave[:, :-1] | concave[:, 1:])
    heights = contact.offset.imag
    return (backward * np.abs(heights[:, 1:] - heights[:, :-1])).sum(axis=1)


def _before_cusp(u: Floats, spare: Floats, stopped: Bools) -> Floats:
    """For each tooth, where its cut first has no speed to `spare`, or else 1."""
    rows = np.arange(len(spare))
    last = np.maximum(stopped.argmax(axis=1), 1)
    before = np.maximum(spare[rows, last - 1], 0)
    end = u[last - 1] + u[1] * before / np.maximum(before - spare[rows, last], np.maximum(before, 1e-12))
    return np.where(stopped.any(axis=1), end, 1.0)


def _before_curl(cutting: Cutting, contact: _Contact, u: Floats, curvature: Floats) -> Floats:
    """On a tight curve, flanks that ran on far past the blank would curl around and back into the tooth."""
    bend = cutting.module * np.maximum(curvature, 0)
    reach = bend * np.abs(contact.offset) ** 2 - 2 * contact.offset.imag
    height = reach / (1 + np.sqrt(np.maximum(1 + bend * reach, 0)))
    is_past = height > cutting.tips / cutting.module + _PAST_BLANK
    outside = (bend > _TIGHT) & (contact.offset.imag < 0) & is_past
    return np.where(outside.any(axis=1), u[np.maximum(outside.argmax(axis=1), 1)], 1.0)


def _thinning(cutting: Cutting) -> float:
    """The displacement that moves a coast flank forward along the curve by its half of the backlash."""
    point, tangent, _ = cutting.curve.at(cutting.centers)
    forward = tangent.imag if cutting.slides else cross(point, tangent)
    return float(np.sign(forward.sum())) * cutting.play / 2


def _displaced(cutting: Cutting, point: Points, normal: Points, amount: Floats) -> tuple[Points, Points]:
    if cutting.slides:
        return point + 1j * amount, normal
    turn = turns(amount)
    return point * turn, normal * turn


def _root(cutting: Cutting, pitch: list[Any], width: Any, height: Any, u: Floats, thinning: float) -> Traced:
    """The root land along the `pitch` curve, which eases from one flank's displacement to the other's."""
    point, tangent, curvature = pitch
    stretch = 1 + height * curvature
    point = point - 1j * height * tangent
    normal = -1j * tangent
    if not cutting.play:
        return point, normal, _quotient(curvature, stretch)
    length = np.maximum(width, 0.0)
    # A land too short to bend over becomes a plain step along the motion.
    ease = np.where(length > abs(thinning) * (1 if cutting.slides else np.abs(point).max()) / 2, 1.0, 0.0)
    blend = thinning * (2 * (u + ease * u * (1 - u) * (2 * u - 1)) - 1)
    rate = 2 * thinning * (1 + ease * (6 * u * (1 - u) - 1))
    sweep = np.full_like(point, 1j) if cutting.slides else 1j * point
    along = length * stretch * tangent
    velocity = along + rate * sweep
    acceleration = 1j * length * curvature * along + 12 * ease * thinning * (1 - 2 * u) * sweep
    if not cutting.slides:
        acceleration += 1j * rate * (along + velocity)
    bend = cross(velocity, acceleration) / np.maximum(np.abs(velocity), 1e-9) ** 3
    return (*_displaced(cutting, point, -1j * unit(velocity), blend), bend)


def _bridged(chain: Outline, before: Ints) -> Outline:
    """Join each tooth's two flanks by a straight edge, put in ahead of the edges `before`.

    It lies outside the blank, unless a flank had to end early: then it is that tooth's lowered tip.
    """
    at = chain.starts[before]
    ends = np.column_stack([chain.points[at - 1], chain.points[at]])
    normal = -1j * unit(ends[:, 1] - ends[:, 0])
    bridges = Outline(
        ends.ravel(),
        normal.repeat(2),
        np.zeros(ends.size),
        np.arange(0, ends.size + 1, 2),
        np.full(len(at), Role.TIP),
        chain.teeth[before],
    )
    places = np.concatenate([np.arange(len(chain.roles)), before - 0.5])
    return joined([chain, bridges]).picked(places.argsort())
