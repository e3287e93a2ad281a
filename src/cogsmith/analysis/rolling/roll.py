"""Roll two outlines through their cycle, and look closer at the worst poses."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cogsmith._moved import keep_names
from cogsmith.analysis.rolling.engagement import Engagements, engagements_among
from cogsmith.analysis.rolling.gaps import Contacts, Gaps, Gauge
from cogsmith.analysis.rolling.repeats import Period, period_of
from cogsmith.geometry.curve import survey
from cogsmith.geometry.outline import Outline
from cogsmith.geometry.pairing import Pairing
from cogsmith.numerics.arrays import Bools, Floats, Ints, Points, median

POSES_PER_TOOTH = 16
"""The even poses to each pitch. Closer looks then follow around the worst of them."""
_NEAR = 0.08
"""In modules: how far beyond the expected backlash a passing corner is still watched."""
_WIDER = (0.5, 1.6)
"""In modules: how much further the search reaches, in turn, where a side has found no flank."""
_SUBSTEPS = np.array([-3, -2, -1, 1, 2, 3]) / 4
"""A closer look around a pose, in steps between poses. Each further look is four times as fine."""
_MOST_NEAR_MISSES = 48
"""Only so many of the closest near misses get a closer look, which bounds the work."""


@dataclass(frozen=True, eq=False)
class RollSetup:
    """How a pair is meant to roll. `module` is the pitch, on the curves that roll, over π.

    The driver turns through the angles `span`, which is whole turns if the motion is `cyclic`. `play` is the
    intended backlash: in radians of the driven gear, or in mm of a rack. `slack` is how far, in mm, the two
    outlines together were moved from the exact ones on purpose.
    """

    pairing: Pairing
    module: float
    span: tuple[float, float] = (0.0, 2 * np.pi)
    cyclic: bool = True
    tolerance: float = 0.001
    play: float = 0.0
    slack: float = 0.0

    def without_slack(self) -> "RollSetup":
        return replace(self, slack=0.0)


@dataclass(frozen=True, eq=False)
class Roll:
    """What the rolling test measured.

    `gaps` and `contacts` cover all poses, those of the closer look included; `phi` holds the even ones.
    Displacements are in radians of the driven gear, or in millimeters of a rack. If the mesh has a
    `period`, the first one was measured, and the even poses of the others hold copies of it.
    """

    rolling: RollSetup
    gauge: Gauge
    phi: Floats
    pitches: float
    gaps: Gaps
    contacts: Contacts
    period: Period | None = None

    @property
    def measured_poses(self) -> int:
        """How many poses were measured, and not copied from the first period."""
        copies = self.period.copies if self.period else 1
        return len(self.gaps.phi) - len(self.phi) + len(self.phi) // copies

    @cached_property
    def nominal(self) -> Floats:
        """The usual free displacement on the drive and the coast side."""
        return median(self.gaps.free)

    @cached_property
    def _even(self) -> Contacts:
        """The contacts at the even poses."""
        contacts = self.contacts
        nearest = self.phi.take(np.searchsorted(self.phi, contacts.phi), mode="clip")
        return contacts.take(nearest == contacts.phi)

    def _closes(self, contacts: Contacts) -> Bools:
        """Which of these contacts close when their side's backlash is taken up."""
        least = self.gaps.free[np.searchsorted(self.gaps.phi, contacts.phi), contacts.side]
        first = (contacts.gap - least) * contacts.lever <= self.rolling.tolerance
        excess = np.abs(contacts.gap - self.nominal[contacts.side]) * contacts.lever
        return first & (excess <= self.rolling.tolerance + self.rolling.slack)

    @cached_property
    def touching(self) -> Contacts:
        """The contacts at the even poses that close when their side's backlash is taken up."""
        return self._even.take(self._closes(self._even))

    @cached_property
    def engagements(self) -> tuple[Engagements, Engagements]:
        """When each tooth starts and ends its contact: on the drive flanks, and on the coast flanks."""
        cyclic = self.rolling.cyclic
        steps = len(self.phi) if cyclic else len(self.phi) - 1
        per_pitch = steps / self.pitches
        period = self.period
        near = self._even
        if period:
            near = near.take(period.is_original(self.teeth(near)[0]))
        drive, coast = engagements_among(self.gauge, near, self._closes, self.phi, per_pitch, cyclic)
        if period:
            return period.of_all_teeth(drive, self.pitches), period.of_all_teeth(coast, self.pitches)
        return drive, coast

    def angle_at(self, pitches: Floats | float) -> Floats:
        """The driver's angle after rolling so many pitches from the first pose."""
        pairing = self.gauge.pairing
        return pairing.angle(pairing.rolled(self.phi[0]) + pitches * np.pi * self.gauge.module)

    def teeth(self, contacts: Contacts) -> tuple[Ints, Ints]:
        """The driver's and the driven member's tooth at each contact."""
        driver, driven = self.gauge.driver, self.gauge.driven
        return driver.teeth[driver.edge_of[contacts.driver_index]], driven.teeth[
            driven.edge_of[contacts.driven_index]
        ]

    def on_driver(self, contacts: Contacts) -> Points:
        """The contact points in the driver's own frame."""
        turn, shift = self.gauge.pairing.relative(
            contacts.phi, self.gauge.closing(contacts.side, contacts.gap)
        )
        return (contacts.point - shift) / turn


def roll(driver: Outline, driven: Outline, rolling: RollSetup) -> Roll:
    """The rolling test: turn two finished outlines by their law, and measure the gaps between them.

    It measures at even poses first, and then closer around the worst ones. The intended backlash only tells
    the search how far to look. Where both outlines and the law prove to repeat, one period stands for all.
    """
    pairing = rolling.pairing
    module = rolling.module
    cyclic = rolling.cyclic
    gauge = Gauge(driver, driven, pairing, module, rolling.tolerance)
    start, stop = pairing.rolled(np.array(rolling.span))
    pitches = float(stop - start) / (np.pi * module)
    count = int(np.ceil(POSES_PER_TOOTH * pitches - 1e-3))
    step = (stop - start) / count
    phi = pairing.angle(start + step * np.arange(count if cyclic else count + 1))
    reach = float(rolling.play / 2 * gauge.arm.max() + rolling.slack + _watched(pairing, phi) * module)
    sweep = rolling.span[1] - rolling.span[0]
    period = period_of(gauge, phi, sweep) if cyclic else None
    if period:
        first = phi[: count // period.copies]
        phi = (first + sweep * np.arange(period.copies)[:, None] / period.copies).ravel()
        gaps, contacts = period.all_round(*_measure(gauge, first, reach), phi)
        # A near miss shows between two neighbors, so one period's worth of them takes two poses more.
        watched = phi[0], phi[len(first) + 1]
    else:
        gaps, contacts = _measure(gauge, phi, reach)
        watched = -np.inf, np.inf
    suspects = _near_misses(gauge, gaps, contacts, cyclic, watched)
    for look in range(3):
        # The first closer look is routine; further ones follow only a fault or a near miss.
        worst = np.concatenate([_extremes(gauge, gaps, routine=not look), suspects])
        if not len(worst):
            break
        rolled = (pairing.rolled(np.unique(worst))[:, None] + step * _SUBSTEPS / 4**look).ravel()
        closer = pairing.angle(rolled if cyclic else rolled[(rolled > start) & (rolled < stop)])
        more_gaps, more_contacts = _measure(gauge, np.setdiff1d(closer, gaps.phi), reach)
        gaps = Gaps.joined([gaps, more_gaps])
        contacts = Contacts.joined([contacts, more_contacts])
        # Teeth that overlap in every pose are jammed, and a still closer look would say no more.
        if gaps.overlap.min() > rolling.tolerance:
            break
        suspects = _near_misses(gauge, gaps, contacts, cyclic, watched) if len(suspects) else suspects
    return Roll(rolling, gauge, phi, pitches, gaps.take(np.argsort(gaps.phi)), contacts, period)


def _watched(pairing: Pairing, phi: Floats) -> float:
    """How far beyond the backlash to search for passing corners, in modules.

    Large convex gears pass each other slowly, so a shorter reach is enough for them.
    """
    if (
        pairing.mate == "internal"
        or min(survey(curve, 256)[2].min() for curve in (pairing.driver_curve, pairing.driven_curve)) < 0
    ):
        return _NEAR
    turn = np.abs(np.diff(pairing.relative(phi)[0])).max(initial=0)
    return float(np.clip(0.45 * np.sqrt(turn), _NEAR / 3, _NEAR))


def _measure(gauge: Gauge, phi: Floats, reach: float) -> tuple[Gaps, Contacts]:
    """Widen the search where a side finds nothing; a gap beyond the widest counts as that wide."""
    gaps, contacts = gauge.measure(phi, reach)
    for wider in _WIDER:
        lost = np.isinf(gaps.free).any(axis=1)
        if lost.any():
            again, more = gauge.measure(phi[lost], reach + wider * gauge.module)
            gaps.free[lost] = again.free
            gaps.overlap[lost] = again.overlap
            contacts = Contacts.joined([contacts.take(~np.isin(contacts.phi, phi[lost])), more])
    gaps.free[np.isinf(gaps.free)] = (reach + _WIDER[-1] * gauge.module) / gauge.arm.min()
    return gaps, contacts


def _extremes(gauge: Gauge, gaps: Gaps, routine: bool) -> Floats:
    """The poses of the deepest overlap, and of the least and the most freedom on each side."""
    if (
        not routine
        and max(np.ptp(gaps.free, axis=0).max() * gauge.arm.mean(), gaps.overlap.max()) < gauge.tolerance
    ):
        return np.zeros(0)
    return gaps.phi[[gaps.overlap.argmax(), *gaps.free.argmin(axis=0), *gaps.free.argmax(axis=0)]]


def _near_misses(
    gauge: Gauge, gaps: Gaps, contacts: Contacts, cyclic: bool, watched: tuple[float, float]
) -> Floats:
    """The poses at which a tooth, out of contact, comes closest: it may clip its mate between two poses.

    Only those between the two `watched` angles count.
    """
    contacts = contacts.take((contacts.phi >= watched[0]) & (contacts.phi <= watched[1]))
    if not len(contacts.phi):
        return np.zeros(0)
    poses = np.sort(gaps.phi)
    pose = np.searchsorted(poses, contacts.phi)
    track = gauge.driver.teeth[gauge.driver.edge_of[contacts.driver_index]] * 2 + contacts.side
    order = np.lexsort((pose, track))
    pose = pose[order]
    track = track[order]
    excess = ((contacts.gap - median(gaps.free)[contacts.side]) * contacts.lever)[order]
    follows = (pose[1:] == pose[:-1] + 1) & (track[1:] == track[:-1])
    lowest = np.ones(len(pose), bool)
    lowest[1:] &= ~follows | (excess[1:] < excess[:-1])
    lowest[:-1] &= ~follows | (excess[:-1] < excess[1:])
    if cyclic:
        # A tooth that is on its way in or out at the seam has its other neighbor a cycle away.
        lowest &= ~(
            ((pose == 0) | (pose == len(poses) - 1)) & (np.append(follows, False) | np.append(False, follows))
        )
    lowest &= (poses[pose] > watched[0]) & (poses[pose] < watched[1])
    misses = np.flatnonzero(lowest & (excess > gauge.tolerance))
    return poses[pose[misses[np.argsort(excess[misses])[:_MOST_NEAR_MISSES]]]]


keep_names(__name__)
