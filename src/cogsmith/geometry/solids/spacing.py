"""Where a wall's points go along its contour: as far apart as the tolerance lets them be.

A place on an outline is the number of an item plus a share of the way to the next. It means the same in all
the outlines of a loft, so the points at one place form a column that follows the helix.
"""

from collections.abc import Callable, Sequence

import numpy as np

from cogsmith.geometry.outline import Outline
from cogsmith.geometry.resample import points_between
from cogsmith.geometry.solids.facets import Facets, headings
from cogsmith.numerics.arrays import Floats, Ints, Points, cross, spread

Measure = Callable[[Floats], Facets]
"""The facets of a wall whose columns stand at these places."""

_MOST_TURN = 0.35
"""In radians: how far the normal may turn along a chord, so that a coarse mesh still looks round."""
_AIM = 0.96
"""The first spacing aims at this share of the allowed error, so that few chords need a second round."""
_FEWEST = 1e-3
"""The share of a chord that a straight step gets, so that places still rise along it."""
_ROUNDS = 24
"""The most times that the points are spaced anew."""
_GROWTH = (1.02, 2.0)
"""The least and the most by which a round multiplies the points where a facet misses."""
_ABOVE_RISE = 1.05
"""More columns cannot mend the sag of a rising edge, so a facet is allowed this multiple of it."""


def own_places(outline: Outline) -> Floats:
    return np.arange(len(outline.points), dtype=float)


def with_halves(places: Floats) -> Floats:
    """The places, and one halfway between each two."""
    return np.interp(np.arange(2 * len(places) - 1) / 2, np.arange(len(places)), places)


def points_at(outlines: Sequence[Outline], places: Floats) -> Points:
    """One row for each outline."""
    index = places.astype(int)
    return np.array([points_between(outline, index, places - index) for outline in outlines])


def spaced_places(
    outlines: Sequence[Outline], own: Facets, measure: Measure, allowed: float, only_adds: bool
) -> Floats:
    """Few places, with both ends of every edge, at which no facet is off by more than `allowed` mm.

    `own` holds the facets between the outlines' own points, from which the first spacing is estimated.
    With `only_adds`, the places lie nowhere farther apart than those points.
    """
    starts = outlines[0].starts
    normals = np.array([outline.normals for outline in outlines])
    turning = np.minimum(np.abs(np.diff(normals)).max(axis=0) / _MOST_TURN, 1)
    chords = np.maximum(np.maximum(_chords_needed(own, _AIM * allowed), turning), 1 if only_adds else _FEWEST)
    for _ in range(_ROUNDS):
        places, chords = _spread(chords, starts)
        facets = measure(places)
        limits = np.maximum(_ABOVE_RISE * np.maximum(np.abs(facets.left), np.abs(facets.right)), allowed)
        excess = np.maximum((facets.errors / limits).max(axis=0), _skipped(outlines, places) / allowed)
        missed = np.flatnonzero(excess > 1)
        if not len(missed):
            break
        first = places[missed].astype(int)
        chord, step = spread(np.ceil(places[missed + 1]).astype(int) - first)
        growth = np.ones(len(chords))
        np.maximum.at(growth, first[chord] + step, np.clip(excess[missed], *_GROWTH)[chord])
        chords = chords * growth
    return places


def _chords_needed(own: Facets, allowed: float) -> Floats:
    """For each step from one item to the next. A sag falls with the square of a chord, and a fold with it."""
    across = (own.lower + own.upper) / 2
    upward = (own.left + own.right) / 2
    folds = own.folds
    least = np.maximum(np.sqrt(np.abs(across) / allowed), _FEWEST)
    chords = np.maximum(least, folds / allowed)
    for _ in range(4):
        chords = np.maximum(least, folds / (allowed + np.abs(across / chords**2 + upward)))
    return chords.max(axis=0)


def _spread(chords: Floats, starts: Ints) -> tuple[Floats, Floats]:
    """Places that give each step its share of its edge's chords, and those shares rounded up by edges."""
    edge_of = np.repeat(np.arange(len(starts) - 1), np.diff(starts))[:-1]
    chords = chords.copy()
    chords[starts[1:-1] - 1] = 0
    wanted = np.bincount(edge_of, chords)
    counts = np.ceil(wanted - 1e-6).astype(int)
    chords *= (counts / wanted)[edge_of]
    # One step leads from each edge's end to the next one's start, so every whole number is a place.
    chords[starts[1:-1] - 1] = 1
    reached = np.append(0, np.cumsum(chords))
    places = np.interp(np.arange((counts + 1).sum()), reached, np.arange(len(reached)))
    ends = np.cumsum(counts + 1)
    places[ends - 1] = starts[1:] - 1
    places[ends - counts - 1] = starts[:-1]
    return places, chords


def _skipped(outlines: Sequence[Outline], places: Floats) -> Floats:
    """For each chord, how far from it lie the outlines' own points that it passes by."""
    rows = points_at(outlines, places)
    own = np.array([outline.points for outline in outlines])
    chord = np.minimum(np.searchsorted(places, np.arange(own.shape[1]), side="right"), len(places) - 1) - 1
    farthest = np.zeros(len(places) - 1)
    np.maximum.at(farthest, chord, np.abs(cross(own - rows[:, chord], headings(rows)[:, chord])).max(axis=0))
    return farthest
