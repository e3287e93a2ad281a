"""Where two flanks obey the law of gearing: each has a normal through the pitch point, at the same place."""

from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.rolling.gaps import COAST, DRIVE
from cogsmith.geometry.outline import Outline, Role, bulge
from cogsmith.numerics.arrays import Floats, Ints, Points, dot, ranges, unit

_SMOOTH = 1e-3
"""In radians: two edges that meet at less than this are one curve."""


@dataclass(frozen=True, eq=False)
class Feet:
    """Points whose normal passes through a pitch point: that pitch point's row, and the flank they lie on."""

    row: Ints
    flank: Ints
    point: Points
    normal: Points


class Flanks:
    """An outline's smooth stretches of flank, by tooth and side. `first` and `last` index its points."""

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self._unturn = outline.normals.conj()
        starts = outline.starts
        roles = outline.roles
        side = np.where(roles == Role.DRIVE_FLANK.value, DRIVE, COAST)
        chosen = (roles == Role.DRIVE_FLANK.value) | (roles == Role.COAST_FLANK.value)
        face = 2 * outline.teeth + side
        smooth = np.abs(outline.normals[starts[1:-1]] - outline.normals[starts[1:-1] - 1]) < _SMOOTH
        joined = chosen[:-1] & chosen[1:] & smooth & (face[1:] == face[:-1])
        opening = np.flatnonzero(chosen & ~np.append(False, joined))
        closing = np.flatnonzero(chosen & ~np.append(joined, False))
        order = np.argsort(face[opening], kind="stable")
        self.side = side[opening[order]]
        self.tooth = outline.teeth[opening[order]]
        self.first = starts[opening[order]]
        self.last = starts[closing[order] + 1] - 1

    def miss(self, index: Ints, pitch_point: Points) -> Floats:
        """How far a pitch point lies to the left of the normal at a point of the outline."""
        return ((pitch_point - self.outline.points.take(index)) * self._unturn.take(index)).imag

    def feet(self, near: Ints, side: Ints, pitch_point: Points) -> Feet:
        """All feet of each pitch point on one `side` of the tooth that has the point `near`, row by row."""
        tooth = self.outline.teeth[self.outline.edge_of[near]]
        row, flank = _matches(2 * tooth + side, 2 * self.tooth + self.side)
        owner, index = ranges(self.first[flank], self.last[flank])
        miss = self.miss(index, pitch_point[row].take(owner))
        is_left = miss > 0
        at = np.flatnonzero(is_left[:-1] != is_left[1:])
        at = at[owner[at] == owner[at + 1]]
        share = miss[at] / (miss[at] - miss[at + 1])
        start = self.outline.points[index[at]]
        end = self.outline.points[index[at + 1]]
        before = self.outline.normals[index[at]]
        after = self.outline.normals[index[at + 1]]
        normal = unit(before + share * (after - before))
        point = start + share * (end - start) + normal * bulge(end - start, before, after, share)
        return Feet(row[owner[at]], flank[owner[at]], point, normal)


def meetings(
    driver: Feet, driven: Feet, turn: Points, shift: Points, reach: float
) -> tuple[Ints, Ints, Floats]:
    """The pairs of feet within `reach` of each other, and the distance of the flanks there.

    A pitch point may have a second foot on a flank, far from the mate. `turn` and `shift` take each
    row's driver into the driven frame.
    """
    first, second = _matches(driver.row, driven.row)
    row = driver.row[first]
    apart = turn[row] * driver.point[first] + shift[row] - driven.point[second]
    # Along the mean of the two normals, a small offset beside them adds nothing to the distance.
    across = unit(driven.normal[second] - turn[row] * driver.normal[first])
    near = np.abs(apart) <= reach
    return first[near], second[near], dot(apart, across)[near]


def _matches(wanted: Ints, rising: Ints) -> tuple[Ints, Ints]:
    """Every pair of places at which the two arrays hold the same number."""
    return ranges(np.searchsorted(rising, wanted), np.searchsorted(rising, wanted, "right") - 1)
