"""Where a wall's points go along its contour: as far apart as the tolerance lets them be.

A place on an outline is the number of an item plus a share of the way to the next. It means the same in all
the outlines of a loft, so the points at one place form a column that follows the helix.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cogsmith.geometry.arcs import end_angles
from cogsmith.geometry.outline import Outline, Role
from cogsmith.geometry.solids.facets import Facets, headings
from cogsmith.numerics.arrays import Floats, Ints, Points, cross, spread

Measure = Callable[[Floats], Facets]
"""The facets of a wall whose columns stand at these places."""

_MOST_TURN = 0.35
_MOST_BODY_TURN = 0.13
"""In radians: how far a chord of a tooth, or of a bore or hub, may turn and still look round."""
_AIM = 0.99
"""The first spacing aims at this share of the allowed error, so that few chords need a second round."""
_FEWEST = 1e-3
"""The share of a chord that a straight step gets, so that places still rise along it."""
_ROUNDS = 24
"""The most times that the points are spaced anew."""
_GROWTH = (1.02, 2.0)
"""The least and the most by which a round multiplies the points where a facet misses."""
_ABOVE_RISE = 1.05
"""More columns cannot mend the sag of a rising edge, so a facet is allowed this multiple of it."""


@dataclass(frozen=True, eq=False)
class Curves:
    """Like outlines, one to a row. From item to item runs the cubic that meets their normals.

    `before` and `after` are its slopes against the chord, at the chord's two ends.
    """

    points: Points
    chords: Points
    before: Floats
    after: Floats
    turning: Floats
    """For each step, the chords that it needs to look round."""
    starts: Ints

    @classmethod
    def of(cls, outlines: Sequence[Outline]) -> "Curves":
        points = np.array([outline.points for outline in outlines])
        ways = 1j * np.array([outline.normals for outline in outlines])
        chords = np.diff(points)
        before, after = map(np.tan, end_angles(chords, ways[:, :-1], ways[:, 1:]))
        first = outlines[0]
        most = np.where(first.roles == Role.BODY, _MOST_BODY_TURN, _MOST_TURN)[first.edge_of[:-1]]
        return cls(points, chords, before, after, np.abs(np.diff(ways)).max(axis=0) / most, first.starts)

    def at(self, places: Floats) -> Points:
        index = np.minimum(places.astype(int), self.chords.shape[1] - 1)
        share = places - index
        rest = 1 - share
        bow = share * rest**2 * self.before.take(index, 1) + share**2 * rest * self.after.take(index, 1)
        return self.points.take(index, 1) + self.chords.take(index, 1) * (share - 1j * bow)

    def skipped(self, places: Floats) -> Floats:
        """For each chord between two places, how far from it lie the items that it passes by."""
        rows = self.at(places)
        chord = np.searchsorted(places[:-1], np.arange(self.points.shape[1]), side="right") - 1
        aside = cross(self.points - rows.take(chord, 1), headings(rows).take(chord, 1))
        farthest = np.zeros(len(places) - 1)
        np.maximum.at(farthest, chord, np.abs(aside).max(axis=0))
        return farthest


def with_halves(places: Floats) -> Floats:
    """The places, and one halfway between each two."""
    return np.interp(np.arange(2 * len(places) - 1) / 2, np.arange(len(places)), places)


def spaced_places(
    curves: Sequence[Curves], own: Facets, measure: Measure, allowed: float, only_adds: bool
) -> Floats:
    """Few places, with both ends of every edge, at which no facet is off by more than `allowed` mm.

    `own` holds the facets between the outlines' own points, from which the first spacing is estimated.
    With `only_adds`, the places lie nowhere farther apart than those points.
    """
    starts = curves[0].starts
    turning = np.minimum(np.max([each.turning for each in curves], axis=0), 1)
    chords = np.maximum(np.maximum(_chords_needed(own, _AIM * allowed), turning), 1 if only_adds else _FEWEST)
    for _ in range(_ROUNDS):
        places, chords = _spread(chords, starts)
        facets = measure(places)
        limits = np.maximum(_ABOVE_RISE * np.maximum(np.abs(facets.left), np.abs(facets.right)), allowed)
        skipped = np.max([each.skipped(places) for each in curves], axis=0)
        excess = np.maximum((facets.errors / limits).max(axis=0), skipped / allowed)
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
