"""From the teeth that touch at each pose to the contact ratio.

A corner that has just left the path of contact still lies within any tolerance of its mate, so a count
of touching teeth flatters a pair. A pose therefore counts only if two flanks meet where their normals pass
through the pitch point, and an engagement ends between two poses, where that place leaves either flank.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cogsmith.analysis.rolling.conjugate import Flanks, meetings
from cogsmith.analysis.rolling.gaps import COAST, DRIVE, Contacts, Gauge
from cogsmith.numerics.arrays import Bools, Floats, Ints, Points, median, turns

_SAME_PLACE = 0.1
"""In modules: half the longest chord of a flank, and so more than the error in placing a foot on it."""
_SEAM = 0.02
"""In pitches: a tooth that passes the contact from one edge to the next within this keeps it."""


@dataclass(frozen=True, eq=False)
class Engagements:
    """When each driver's tooth takes up and gives up the contact, in pitches rolled from the first pose."""

    tooth: Ints
    start: Floats
    end: Floats

    def contact_ratios(self, pitches: float, cyclic: bool) -> tuple[Floats, Floats, Ints]:
        """At each handover: one plus the overlap with the teeth before, when it is, and the new tooth."""
        start = self.start
        end = self.end
        tooth = self.tooth
        if not len(start):
            return np.zeros(1), np.zeros(1), np.full(1, -1)
        order = np.argsort(start)
        start = start[order]
        end = end[order]
        tooth = tooth[order]
        if cyclic:
            held = np.maximum.accumulate(np.append(end.max() - pitches, end[:-1]))
            return np.maximum(1 + held - start, 0), start % pitches, tooth
        held = np.maximum.accumulate(np.append(0, end))
        start = np.append(start, pitches)
        tooth = np.append(tooth, tooth[-1])
        # At the ends of a stroke there is no handover, only the need to touch.
        counts = ((start > 0) & (held < pitches - 1e-6)) | (held < start - 1e-6)
        if not counts.any():
            return np.ones(1), np.zeros(1), tooth[:1]
        return np.maximum(1 + held - start, 0)[counts], start[counts], tooth[counts]


def engagements(
    gauge: Gauge, touching: Contacts, phi: Floats, per_pitch: float, cyclic: bool, side: int
) -> Engagements:
    """The engagements of one `side`, from contacts that are all known to touch."""
    own = replace(touching, side=np.full(len(touching.phi), side))
    return engagements_among(
        gauge, own, lambda contacts: np.ones(len(contacts.phi), bool), phi, per_pitch, cyclic
    )[side]


def engagements_among(
    gauge: Gauge,
    near: Contacts,
    closes: Callable[[Contacts], Bools],
    phi: Floats,
    per_pitch: float,
    cyclic: bool,
) -> tuple[Engagements, Engagements]:
    """Those of the drive flanks and of the coast flanks.

    `near` holds the closest approaches at the poses `phi`, which are `per_pitch` to a pitch. `closes` tells
    which of some contacts touch once the backlash is taken up.
    """
    touching = closes(near)
    gaps = [near.gap[touching & (near.side == side)] for side in (DRIVE, COAST)]
    usual_gap = np.array([median(own) if len(own) else 0.0 for own in gaps])
    pairing = gauge.pairing
    # A row for each side, with one pose more at each end: pose `k` is at place `k + 1`.
    steps = np.arange(-1, len(phi) + 1)
    angle = pairing.angle(pairing.rolled(phi[0]) + steps * np.pi * gauge.module / per_pitch)
    turn, shift = pairing.relative(angle, gauge.closing(np.array([DRIVE, COAST]), usual_gap)[:, None])
    on_driver = pairing.pitch_point(angle) * turns(-angle)
    on_driven = turn * on_driver + shift

    driver, driven = Flanks(gauge.driver), Flanks(gauge.driven)
    side = near.side
    place = np.searchsorted(phi, near.phi) + 1
    feet = driver.feet(near.driver_index, side, on_driver[place])
    mates = driven.feet(near.driven_index, side, on_driven[side, place])
    reach = _SAME_PLACE * gauge.module
    foot, mate, distance = meetings(feet, mates, turn[side, place], shift[side, place], reach)
    row = feet.row[foot]
    met = near.take(row)
    # The gauge starts from the polygons' closest points, which on snug flanks may lie beside the contact.
    closed = touching[row] | closes(replace(met, gap=usual_gap[met.side] + distance / met.lever))
    closed &= np.array([len(own) > 0 for own in gaps])[met.side]
    lawful = np.zeros((len(driver.tooth), len(steps)), bool)
    lawful[feet.flank[foot], place[row]] = True
    # Beyond a stroke's end the flanks would go on, and beyond a cycle's end lies its start.
    lawful[:, [0, -1]] = lawful[:, [-2, 1]] if cyclic else True
    flank = feet.flank[foot[closed]]
    mate_flank = mates.flank[mate[closed]]
    place = place[row[closed]]
    order, pose, first = _runs(flank, place - 1, len(phi) if cyclic else 0)

    def true_end(outer: Ints, outward: int) -> Floats:
        """The pose at which the contact leaves either flank, within one of each run's `outer` pose."""
        at = order[outer]
        both = np.column_stack([place[at], place[at] + outward])
        # The outlines run against each other, and contact travels backward along the driver's.
        end = (driver.first if outward > 0 else driver.last)[flank[at]]
        mate_end = (driven.last if outward > 0 else driven.first)[mate_flank[at]]
        share = np.fmin(
            _passing(driver, end, on_driver[both]),
            _passing(driven, mate_end, on_driven[driver.side[flank[at], None], both]),
        )
        # Flanks that only drift apart do so gradually, and get the whole step. A cusp gives none.
        return pose[outer] + outward * np.where(np.isnan(share), lawful[flank[at], both[:, 1]], share)

    start = true_end(first, -1) / per_pitch
    end = true_end(np.append(first, len(pose))[1:] - 1, 1) / per_pitch
    engaged = flank[order[first]]

    def on(side: int) -> Engagements:
        own = driver.side[engaged] == side
        return _joined(driver.tooth[engaged[own]], start[own], end[own])

    return on(DRIVE), on(COAST)


def _passing(flanks: Flanks, end: Ints, pitch_points: Points) -> Floats:
    """The share of the way between two pitch points at which a flank's end has its normal, or NaN."""
    before, after = flanks.miss(end[:, None], pitch_points).T
    passes = (before > 0) != (after > 0)
    return np.where(passes, before / np.where(passes, before - after, 1), np.nan)


def _joined(tooth: Ints, start: Floats, end: Floats) -> Engagements:
    """One engagement for each chain of them on one tooth: a flank may be made of several edges."""
    order = np.lexsort((start, tooth))
    tooth = tooth[order]
    start = start[order]
    end = end[order]
    begins = np.ones(len(tooth), bool)
    begins[1:] = (tooth[1:] != tooth[:-1]) | (start[1:] > end[:-1] + _SEAM)
    first = np.flatnonzero(begins)
    return Engagements(tooth[first], start[first], np.maximum.reduceat(end, first) if len(first) else end)


def _runs(flank: Ints, pose: Ints, cycle: int) -> tuple[Ints, Ints, Ints]:
    """Contacts in runs of following poses on one flank: their order, their poses, and where runs begin.

    A run over the seam of a `cycle` of poses counts on beyond it.
    """
    order = np.lexsort((pose, flank))
    flank = flank[order]
    pose = pose[order]
    begins = np.ones(len(pose), bool)
    begins[1:] = (pose[1:] > pose[:-1] + 1) | (flank[1:] != flank[:-1])
    first = np.flatnonzero(begins)
    goes_on = (pose[first] == 0) & (flank[first, None] == flank[pose == cycle - 1]).any(axis=1)
    if not goes_on.any():
        return order, pose, first
    again, continued, starts = _runs(flank, pose + cycle * goes_on[np.cumsum(begins) - 1], 0)
    return order[again], continued, starts
