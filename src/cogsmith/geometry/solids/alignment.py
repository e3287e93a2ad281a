"""Outlines of one part at several heights, given the same edges and the same points on each."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise

import numpy as np

from cogsmith.geometry.outline import CHORD_SHARE, Outline, Role
from cogsmith.geometry.resample import at_lengths, lengths_along, welded
from cogsmith.numerics.arrays import Floats, Ints, dot, spread

Label = tuple[int, int]
"""An edge's tooth and role."""

_SMOOTH = 0.01
"""In radians: two edges whose normals differ by less join smoothly."""
_BINS = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2
"""The bounds of the stretches in which an edge's need for points is counted. They crowd toward its ends."""
_MOST_LENT = 0.7
"""The greatest share of its length that an edge gives up to stand in for a missing neighbor."""
_LEAST_LENT = 10
"""In tolerances, so that an edge's points stay apart."""

_SCANT = 0.1
"""A neighbor that can lend less than this share of the length needed is the second choice."""
_STUB = 0.3
"""In tolerances: a shorter edge is left out, and its neighbors meet halfway."""
_NUDGE = 1e-9
"""In mm: a step inward from an edge's ends, so that they are read on that edge and not the next."""


@dataclass(frozen=True, eq=False)
class _Measured:
    """An outline by its length: at each item, at its first tooth, and of each smooth edge from there on."""

    outline: Outline
    reached: Floats
    start: float
    labels: list[Label]
    lengths: Floats


def aligned(outlines: Sequence[Outline], heights: Floats, tolerance: float) -> tuple[Outline, ...]:
    """The same curves with the same `starts`. An edge that an outline lacks is a piece of its neighbor."""
    measured = [_measured(outline) for outline in outlines]
    labels = measured[0].labels
    for before, one in pairwise(measured):
        if one.labels != before.labels:
            labels = _merged(labels, one.labels)
    lengths: Floats = np.zeros((len(outlines), len(labels)))
    for row, one in zip(lengths, measured, strict=True):
        row[_places(one.labels, labels)] = one.lengths
    lengths = _lent(lengths, heights, tolerance)
    edge, share, starts = _shares(measured, lengths, tolerance)
    teeth, roles = np.array(labels).T
    alike = []
    for one, row in zip(measured, lengths, strict=True):
        points, normals, curvature = at_lengths(one.outline, one.reached, _along(one, row, edge, share))
        alike.append(welded(Outline(points, normals, curvature, starts, roles, teeth)))
    return tuple(alike)


def without_stubs(outline: Outline, tolerance: float) -> Outline:
    """Less each lone edge far shorter than the tolerance. Trimming leaves them in some sections only."""
    firsts = outline.starts[:-1]
    lasts = outline.starts[1:] - 1
    reached = lengths_along(outline)
    is_short = reached[lasts] - reached[firsts] < _STUB * tolerance
    is_stub = is_short & ~np.roll(is_short, 1) & ~np.roll(is_short, -1)
    if not is_stub.any():
        return outline
    stubs = np.flatnonzero(is_stub)
    points = outline.points.copy()
    middles = (points[firsts[stubs]] + points[lasts[stubs]]) / 2
    points[firsts[stubs] - 1] = middles
    points[(lasts[stubs] + 1) % len(points)] = middles
    kept = ~is_stub[outline.edge_of]
    starts = np.append(0, np.cumsum(np.diff(outline.starts)[~is_stub]))
    items = points[kept], outline.normals[kept], outline.curvature[kept]
    return Outline(*items, starts, outline.roles[~is_stub], outline.teeth[~is_stub])


def labels_of(outline: Outline) -> tuple[Label, ...]:
    """The smooth edges that `aligned` sees, from the first tooth on."""
    return tuple(_measured(outline).labels)


def _measured(outline: Outline) -> _Measured:
    reached = lengths_along(outline)
    firsts = outline.starts[:-1]
    teeth = outline.teeth
    roles = outline.roles
    lowest = teeth == teeth.min()
    order = np.roll(np.arange(len(teeth)), -int((lowest & ~np.roll(lowest, 1)).argmax()))
    is_new = np.abs(outline.normals[firsts] - outline.normals[firsts - 1]) > _SMOOTH
    is_new |= (teeth != np.roll(teeth, 1)) | (roles != np.roll(roles, 1)) | (roles == Role.BODY)
    is_new[order[0]] = True
    kept = np.flatnonzero(is_new[order])
    lengths = np.add.reduceat((reached[outline.starts[1:] - 1] - reached[firsts])[order], kept)
    labels = list(zip(teeth[order][kept].tolist(), roles[order][kept].tolist(), strict=True))
    return _Measured(outline, reached, float(reached[firsts[order[0]]]), labels, lengths)


def _merged(first: list[Label], second: list[Label]) -> list[Label]:
    """A short list that holds both in their order."""
    if first == second:
        return first
    merged: list[Label] = []
    for change, a, b, c, d in SequenceMatcher(None, first, second, autojunk=False).get_opcodes():
        merged += first[a:b]
        if change != "equal":
            merged += second[c:d]
    return merged


def _places(labels: list[Label], among: list[Label]) -> list[int]:
    if labels == among:
        return list(range(len(labels)))
    places = [-1]
    for label in labels:
        places.append(among.index(label, places[-1] + 1))
    return places[1:]


def _lent(lengths: Floats, heights: Floats, tolerance: float) -> Floats:
    """Give each missing edge the length that it has nearby, from the neighbor that has grown in its place.

    The lender stays the same for as long as the same edges are missing, or points would slide past a corner.
    """
    present = lengths > 0
    lent = lengths.copy()

    def nearby(rows: Ints, edge: int, where: int) -> Floats:
        return np.interp(heights[rows], heights[present[:, where]], lengths[present[:, where], edge])

    changes = np.flatnonzero((present[1:] != present[:-1]).any(axis=1)) + 1
    for rows in np.split(np.arange(len(lengths)), changes):
        missing = np.flatnonzero(~present[rows[0]])
        for run in np.split(missing, np.flatnonzero(np.diff(missing) > 1) + 1) if len(missing) else ():
            wanted = np.array(
                [nearby(rows, edge, edge) if present[:, edge].any() else 0 * rows for edge in run]
            )
            wanted = wanted + _LEAST_LENT * tolerance
            neighbors = [edge for edge in (run[0] - 1, run[-1] + 1) if 0 <= edge < lengths.shape[1]]
            shares = {
                edge: min(1, _MOST_LENT * (lent[rows, edge] / wanted.sum(axis=0)).min()) for edge in neighbors
            }
            grown = {
                edge: (lengths[rows, edge] - nearby(rows, edge, run[0])).mean()
                if present[:, run[0]].any()
                else 0
                for edge in neighbors
            }
            lender = max(neighbors, key=lambda edge: (min(shares[edge], _SCANT), grown[edge]))
            lent[np.ix_(rows, run)] = shares[lender] * wanted.T
            lent[rows, lender] -= shares[lender] * wanted.sum(axis=0)
    return lent


def _along(one: _Measured, lengths: Floats, edge: Ints, share: Floats) -> Floats:
    """Lengths from the outline's first item. A nudge keeps each end on its own side of a corner."""
    within = np.clip(share * lengths[edge], _NUDGE, lengths[edge] - _NUDGE)
    return (one.start + (np.cumsum(lengths) - lengths)[edge] + within) % one.reached[-1]


def _shares(measured: Sequence[_Measured], lengths: Floats, tolerance: float) -> tuple[Ints, Floats, Ints]:
    """Each point's edge and share of it, so that chords keep to the tolerance at every height."""
    count = lengths.shape[1]
    edge = np.repeat(np.arange(count), len(_BINS))
    share = np.tile(_BINS, count)
    need = np.full((count, len(_BINS) - 1), 1e-6)
    for one, row in zip(measured, lengths, strict=True):
        chords = np.diff(one.outline.points)
        normals = one.outline.normals
        sag = np.maximum(np.abs(dot(chords, normals[:-1])), np.abs(dot(chords, normals[1:]))) / 4
        total = np.append(0, np.cumsum(np.sqrt(sag / (0.85 * CHORD_SHARE * tolerance))))
        bins = np.diff(np.interp(_along(one, row, edge, share), one.reached, total).reshape(count, -1))
        need = np.maximum(need, np.where(bins < -total[-1] / 2, bins + total[-1], bins))
    total = np.hstack([np.zeros((count, 1)), np.cumsum(need, axis=1)])
    counts = np.maximum(np.ceil(total[:, -1]).astype(int) + 1, 3)
    owner, place = spread(counts)
    rising = (total / total[:, -1:] + 2 * np.arange(count)[:, None]).ravel()
    return (
        owner,
        np.interp(2 * owner + place / (counts[owner] - 1), rising, share),
        np.append(0, np.cumsum(counts)),
    )
