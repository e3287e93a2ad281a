"""Trimming: from crossing curves to the one outline that bounds the material.

Each point of an envelope, even on a loop, is a point where the tool once stood. So the material is
simply the face, among all that the curves enclose, that no curve enters. That one rule removes the
loops of undercut, cuts tips to the blank, points teeth and applies relief.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from cogsmith.errors import refusal
from cogsmith.geometry.outline import CHORD_SHARE, NO_TOOTH, Outline, Role, bulge, joined
from cogsmith.numerics.arrays import (
    Bools,
    Floats,
    Ints,
    Points,
    as_points,
    as_xy,
    cross,
    dot,
    following,
    preceding,
    spread,
    unit,
)

_SPIKE = np.cos(np.radians(160))
"""The cosine of the turn beyond which a vertex doubles back, and so counts as a spike."""
_WIDEST_SPIKE = 1.1
"""In tolerances. A sharp corner whose sides part further is a true wedge."""
_POINT = 0.8
"""In tolerances: the width of the edge across a wedge's point, which leaves room for the chords' sag."""
_ASTRAY = 0.1
"""In radians. Merging crowded vertices turns a side by less than this from the chord that it came from."""
_FLAT = 0.2
_CORNER = 0.6
"""In radians: the outline hardly turns at a vertex below the first, and has a corner above the second."""
_ACROSS = np.sin(np.radians(30))
"""A chord of a smooth curve lies much nearer than this to the curve's heading at its ends."""


def trim(curves: Sequence[Outline], inside: Points, tolerance: float, keep_wedges: bool = False) -> Outline:
    """The outline of the face that holds most of the points `inside`.

    A curve may be open if both its ends lie off that face. If the first curve is closed and runs
    clockwise, the material lies around the curves, as in a ring gear.

    A corner sharper than 20° counts as a spike, since an envelope's nearly coincident traces zigzag so.
    With `keep_wedges`, such a corner stays if its sides part by more than the tolerance, and ends in a
    short edge across its point.
    """
    source = joined(curves)
    ring, label = _face(curves, inside)
    known = source.points[label] == ring
    segment = _source_segments(source, ring, label, known, curves)
    ring, segment = _tidied(ring, segment, known, tolerance, keep_wedges)
    return _rebuilt(source, ring, segment, tolerance)


def _is_closed(curve: Outline) -> bool:
    return bool(abs(curve.points[-1] - curve.points[0]) <= 1e-6 * np.abs(curve.points).max())


def _face(curves: Sequence[Outline], inside: Points) -> tuple[Points, Ints]:
    """The face's vertices with the material on the left. Each source point's index rides along as z."""
    lines = []
    offset = 0
    for curve in curves:
        index = np.delete(np.arange(len(curve.points)), curve.starts[1:] - 1)
        index = np.append(index, 0 if _is_closed(curve) else len(curve.points) - 1)
        points = curve.points[index]
        lines.append(shapely.linestrings(np.column_stack([points.real, points.imag, index + offset])))
        offset += len(curve.points)
    hollow = _is_closed(curves[0]) and curves[0].area < 0
    if hollow:
        size = 2 * max(np.abs(curve.points).max() for curve in curves)
        lines.append(
            shapely.linestrings(size * np.array([[1, 1, 0], [-1, 1, 0], [-1, -1, 0], [1, -1, 0], [1, 1, 0]]))
        )
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(lines)]))
    faces = faces[np.argsort(-shapely.area(faces))[:3]]
    some = inside[:: len(inside) // 8 + 1]
    votes = shapely.contains_xy(faces[:, None], some.real, some.imag).sum(axis=1)
    if not votes.any() or (hollow and not faces[votes.argmax()].interiors):
        raise refusal(
            "teeth",
            "the tool cuts the whole gear away",
            "Use more teeth, a gentler curve, or a profile_shift nearer 0",
        )
    face = faces[votes.argmax()]
    border = max(face.interiors, key=lambda ring: ring.length) if hollow else face.exterior
    xyz = shapely.get_coordinates(border, include_z=True)[:-1]
    if border.is_ccw == hollow:
        xyz = xyz[::-1]
    return as_points(xyz), np.fmin(np.fmax(xyz[:, 2].round(), 0), offset - 1).astype(int)


def _source_segments(
    source: Outline, ring: Points, label: Ints, known: Bools, curves: Sequence[Outline]
) -> Ints:
    """For each side of the face, the index of the source point that starts the chord it lies on."""
    count = len(source.points)
    leaving = np.minimum(label, count - 2)
    arriving = np.arange(-1, count - 1)
    arriving[source.starts[:-1]] -= 1
    firsts = np.cumsum([0] + [len(curve.points) for curve in curves])
    arriving[firsts[:-1]] = firsts[1:] - 2
    ends = following(ring)
    segment = np.where(known, leaving, arriving[following(label)])
    start = source.points[segment]
    chord = source.points[segment + 1] - start
    middle = (ring + ends) / 2 - start
    along = dot(middle, chord)
    size = dot(chord, chord)
    lost = (np.abs(cross(chord, middle)) > 1e-7 * size) | (along < 0) | (along > size) | (size == 0)
    if lost.any():
        # Between two crossings, or against a curve's direction, no label tells.
        candidates = np.delete(np.arange(count), source.starts[1:] - 1)
        chords = shapely.linestrings(as_xy(source.points[np.column_stack([candidates, candidates + 1])]))
        middles = shapely.points(as_xy((ring + ends)[lost] / 2))
        segment[lost] = candidates[shapely.STRtree(chords).nearest(middles)]
    return segment


def _tidied(
    ring: Points, segment: Ints, known: Bools, tolerance: float, keep_wedges: bool
) -> tuple[Points, Ints]:
    """Drop vertices that crowd a neighbor, and spikes: loops too thin for the chords to cross."""
    while len(ring) > 3:
        ahead = following(ring) - ring
        length = np.abs(ahead)
        behind = preceding(ahead)
        before = preceding(length)
        sharp = dot(ahead, behind) < _SPIKE * length * before
        if keep_wedges and sharp.any():
            is_wide = np.abs(cross(ahead, behind)) > _WIDEST_SPIKE * tolerance * np.maximum(length, before)
            if len(wedges := np.flatnonzero(sharp & is_wide)):
                ring, segment, known = _with_short_point(ring, segment, known, int(wedges[0]), tolerance)
                continue
            ring = _with_true_sides(ring, sharp)
        # A tiny step backward is a zigzag, even if neither of its corners is sharp enough for a spike.
        turns_back = dot(ahead, behind) < 0
        zigzag = turns_back & following(turns_back) & (length < tolerance / 2)
        drop = sharp | zigzag | (length < tolerance / 20)
        # Make room for a crossing to move onto the true curves.
        crowded = (~following(known) & (length < 3 * tolerance)) | (
            ~preceding(known) & (before < 3 * tolerance)
        )
        crowded &= known
        if crowded.any():
            crowded = _sparing_corners(crowded, known, ahead)
        drop |= crowded
        if not drop.any():
            break
        run = np.arange(len(ring)) - np.maximum.accumulate(np.where(drop, -1, np.arange(len(ring))))
        drop &= run % 2 == 1
        drop[-1] &= not drop[0]
        merged = np.flatnonzero(drop & (length > before))
        segment = segment.copy()
        segment[merged - 1] = segment[merged]
        ring = ring[~drop]
        segment = segment[~drop]
        known = known[~drop]
    return ring, segment


def _sparing_corners(crowded: Bools, known: Bools, ahead: Points) -> Bools:
    """Where a convex corner crowds a crossing that hardly turns, the crossing goes in its place."""
    turn = np.angle(ahead * preceding(ahead).conj())
    is_flat = ~known & (np.abs(turn) < _FLAT)
    is_corner = crowded & (turn > _CORNER)
    before = is_corner & following(is_flat) & preceding(known)
    after = is_corner & preceding(is_flat) & following(known)
    return (crowded & ~before & ~after) | preceding(before) | following(after)


def _with_true_sides(ring: Points, sharp: Bools) -> Points:
    """Fold each spike's short side onto its long one, which then stays in place when the point is dropped."""
    at = np.flatnonzero(sharp & ~preceding(sharp) & ~following(sharp))
    ends = np.array([at - 1, (at + 1) % len(ring)])
    ends = np.take_along_axis(ends, np.abs(ring[ends] - ring[at]).argsort(axis=0), axis=0)
    short, long = ring[ends] - ring[at]
    is_uneven = np.abs(long) > 2 * np.abs(short)
    ring = ring.copy()
    ring[ends[0, is_uneven]] = (ring[at] + unit(long) * np.abs(short))[is_uneven]
    return ring


def _with_short_point(
    ring: Points, segment: Ints, known: Bools, at: int, tolerance: float
) -> tuple[Points, Ints, Bools]:
    """Add a vertex on either side of a wedge's point, so that only what is thinner than `tolerance` goes."""
    back, on = unit(ring[[at - 1, (at + 1) % len(ring)]] - ring[at])
    beside = ring[at] + np.array([back, on]) * _POINT * tolerance / abs(cross(back, on))
    places = [at, at + 1]
    return (
        np.insert(ring, places, beside),
        np.insert(segment, places, segment[[at - 1, at]]),
        np.insert(known, places, False),
    )


def _on_chord(source: Outline, segment: Ints, point: Points) -> tuple[Points, Floats]:
    """The source curve's normal beside a point, and the share of its chord at which the point lies."""
    start = source.points[segment]
    chord = source.points[segment + 1] - start
    share = (dot(point - start, chord) / np.maximum(dot(chord, chord), 1e-300)).clip(0, 1)
    first = source.normals[segment]
    return unit(first + share * (source.normals[segment + 1] - first)), share


def _off_chord(source: Outline, segment: Ints, point: Points) -> tuple[Points, Floats]:
    """The source curve's normal beside a point, and how far out the curve lies from it."""
    normal, share = _on_chord(source, segment, point)
    start = source.points[segment]
    chord = source.points[segment + 1] - start
    sag = bulge(chord, source.normals[segment], source.normals[segment + 1], share)
    return normal, sag + dot(start + share * chord - point, normal)


def _bridges(source: Outline, ring: Points, segment: Ints, tolerance: float) -> Bools:
    """The sides that cut across a spike or a small loop. They lie on no curve, and are plain lines."""
    sides = following(ring) - ring
    length = np.abs(sides)
    aside = np.abs(cross(unit(source.points[segment + 1] - source.points[segment]), sides))
    astray = aside > np.minimum(_ASTRAY * length, tolerance)
    # A curve's own chord may skip a loop that is too small to be sampled.
    for end in (0, 1):
        astray |= np.abs(dot(source.normals[segment + end], sides)) > _ACROSS * length
    return astray


def _rebuilt(source: Outline, ring: Points, segment: Ints, tolerance: float) -> Outline:
    edge = source.edge_of[segment]
    # One edge may bound the face twice, on either side of its own loop.
    skipped = np.abs(segment - preceding(segment)) > 2
    bridge = _bridges(source, ring, segment, tolerance)
    breaks = np.flatnonzero((edge != preceding(edge)) | skipped | bridge | preceding(bridge))
    if not len(breaks):
        breaks = np.zeros(1, int)
    first = breaks[np.argmin(segment[breaks])]
    order = np.arange(first - len(ring), first)
    ring = ring[order]
    segment = segment[order]
    bridge = bridge[order]
    breaks = np.sort((breaks - first) % len(ring))

    (leaving, arriving), (out, back) = _off_chord(
        source, segment[np.array([breaks, breaks - 1])], ring[breaks]
    )
    sine = cross(arriving, leaving)
    steep = np.abs(sine) > 0.3
    move = np.where(
        steep, 1j * (out * arriving - back * leaving) / np.where(steep, sine, 1), leaving * (out + back) / 2
    )
    room = np.minimum(
        np.abs(ring[breaks] - ring[breaks - 1]), np.abs(ring[breaks] - ring[(breaks + 1) % len(ring)])
    )
    # Where curves meet at a flat angle, they lie no farther from their chords than sampling allows.
    room[bridge[breaks] | bridge[breaks - 1] | (~steep & (np.abs(move) > CHORD_SHARE * tolerance))] = 0
    ring[breaks] += np.where(np.abs(move) < np.minimum(room * 0.7, 3 * tolerance), move, 0)

    sides = np.diff(np.append(breaks, len(ring)))
    row, place = spread(sides + 1)
    vertex = breaks[row] + place
    side = vertex - (place == sides[row])
    points = ring[vertex % len(ring)]
    chord = segment[side]
    normals, share = _on_chord(source, chord, points)
    curvature = source.curvature[chord] * (1 - share) + source.curvature[chord + 1] * share
    along = (following(ring) - ring)[side]
    if (is_plain := bridge[side]).any():
        normals[is_plain] = -1j * unit(along[is_plain])
        curvature[is_plain] = 0.0
    facing = np.where(cross(normals, along) < 0, -1, 1)
    edges = source.edge_of[segment[breaks]]
    starts = np.concatenate([[0], np.cumsum(sides + 1)])
    outline = Outline(
        points, normals * facing, curvature * facing, starts, source.roles[edges], source.teeth[edges]
    )
    return _with_teeth(outline)


def _with_teeth(outline: Outline) -> Outline:
    """Give the tips and reliefs that came from other curves to the tooth before them."""
    has = outline.teeth != NO_TOOTH
    if not has.any():
        return outline
    last = np.maximum.accumulate(np.where(has, np.arange(len(has)), -1))
    inherited = outline.teeth[np.where(last < 0, last[-1], last)]
    return replace(outline, teeth=np.where(outline.roles == Role.BODY, NO_TOOTH, inherited))
