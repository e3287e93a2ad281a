"""How often a mesh repeats within its cycle, as measured on the finished outlines and on the law."""

import math
from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.rolling.engagement import Engagements
from cogsmith.analysis.rolling.gaps import Contacts, Gaps, Gauge
from cogsmith.geometry.law import FULL_TURN
from cogsmith.geometry.outline import Outline
from cogsmith.numerics.arrays import Bools, Floats, Ints, turns

_ALIKE = 1e-4
"""In tolerances: how far a point or the motion may be from its copy. No check can tell so little."""
_WHOLE = 1e-6
"""How near a count of sectors must come to a whole number. The motion itself is then compared."""


@dataclass(frozen=True)
class Stride:
    """From one period to the next, the mesh moves on along an outline by so many `points` and `teeth`.

    That is a turn by `angle` radians, counter-clockwise in the gear's own frame.
    """

    points: int
    teeth: int
    angle: float


@dataclass(frozen=True, eq=False)
class Period:
    """A mesh that is the same `copies` times in its cycle, with other teeth each time."""

    gauge: Gauge
    copies: int
    driver: Stride
    driven: Stride

    def all_round(self, gaps: Gaps, contacts: Contacts, phi: Floats) -> tuple[Gaps, Contacts]:
        """What was measured at the first period's poses, for all the cycle's poses `phi`."""
        copy = np.arange(self.copies)[:, None]
        turn = turns(copy * self.driven.angle)

        def moved(index: Ints, stride: Stride, outline: Outline) -> Ints:
            return ((index + copy * stride.points) % len(outline.points)).ravel()

        every = Contacts(
            phi.reshape(self.copies, -1)[:, np.searchsorted(gaps.phi, contacts.phi)].ravel(),
            np.tile(contacts.side, self.copies),
            np.tile(contacts.gap, self.copies),
            (turn * contacts.point).ravel(),
            (turn * contacts.normal).ravel(),
            np.tile(contacts.lever, self.copies),
            np.tile(contacts.misfit, self.copies),
            moved(contacts.driver_index, self.driver, self.gauge.driver),
            moved(contacts.driven_index, self.driven, self.gauge.driven),
        )
        return Gaps(phi, np.tile(gaps.free, (self.copies, 1)), np.tile(gaps.overlap, self.copies)), every

    @property
    def _teeth(self) -> int:
        return int(self.gauge.driver.teeth.max()) + 1

    def is_original(self, tooth: Ints) -> Bools:
        """Which of the driver's teeth belong to the few whose engagements all the others repeat."""
        return tooth < math.gcd(self.driver.teeth, self._teeth)

    def of_all_teeth(self, originals: Engagements, pitches: float) -> Engagements:
        """The engagements of every tooth in a cycle of `pitches`, from those of the original teeth."""
        copy = np.arange(self._teeth // math.gcd(self.driver.teeth, self._teeth))[:, None]
        tooth = ((originals.tooth + copy * self.driver.teeth) % self._teeth).ravel()
        start = ((originals.start + copy * pitches / self.copies) % pitches).ravel()
        end = start + np.tile(originals.end - originals.start, len(copy))
        order = np.lexsort((start, tooth))
        return Engagements(tooth[order], start[order], end[order])


def period_of(gauge: Gauge, phi: Floats, sweep: float) -> Period | None:
    """The shortest period of a cycle of even poses `phi`, in which the driver turns by `sweep` radians.

    In a period each gear turns by a whole number of the equal sectors of its outline, wherever the period
    starts. It is `None` if the mesh does not repeat.
    """
    pairing = gauge.pairing
    if (
        pairing.slides
        or not pairing.law.periodic
        or not _whole(sweep / FULL_TURN)
        or gauge.driver.teeth.min() < 0
    ):
        return None
    limit = _ALIKE * gauge.tolerance
    driver_sectors = equal_sectors(gauge.driver, limit)
    driver_steps = _whole(driver_sectors * sweep / FULL_TURN)
    if driver_steps < 2:
        return None
    driven_sectors = equal_sectors(gauge.driven, limit)
    travel = pairing.law.total * sweep / (pairing.law.stop - pairing.law.start)
    driven_steps = _whole(driven_sectors * travel / FULL_TURN)
    if not driven_steps:
        return None
    for copies in _divisors(math.gcd(driver_steps, driven_steps, len(phi))):
        if _motion_repeats(gauge, phi, copies, sweep, travel, limit):
            driver = _stride(gauge.driver, driver_sectors, -driver_steps // copies)
            driven = _stride(gauge.driven, driven_sectors, -pairing.sense * driven_steps // copies)
            return Period(gauge, copies, driver, driven)
    return None


def equal_sectors(outline: Outline, limit: float) -> int:
    """The most sectors about the origin that all hold the same teeth, point for point within `limit` mm.

    >>> from cogsmith.geometry.outline import circle
    >>> equal_sectors(circle(10, 0.001), 1e-7)  # A circle has no teeth to compare.
    1
    """
    if outline.teeth.min() < 0:
        return 1
    sizes = len(outline.points), len(outline.roles), int(outline.teeth.max()) + 1
    return next((count for count in _divisors(math.gcd(*sizes)) if _repeats(outline, count, limit)), 1)


def _repeats(outline: Outline, count: int, limit: float) -> bool:
    """Each sector is compared with the first, so that small differences cannot add up."""
    teeth = outline.teeth.max() + 1
    sector = np.arange(count)[:, None]
    numbers = (outline.teeth.reshape(count, -1) - sector * (teeth // count)) % teeth
    edges = numbers, outline.roles.reshape(count, -1), np.diff(outline.starts).reshape(count, -1)
    if any((rows != rows[0]).any() for rows in edges):
        return False
    back = turns(-_sense(outline, count) * sector * FULL_TURN / count)
    points = outline.points.reshape(count, -1) * back
    if not np.abs(points - points[0]).max() <= limit:
        return False
    # The gauge reads the curve between two points from their normals and curvature.
    chord = np.abs(np.diff(points[0])).max()
    normals = outline.normals.reshape(count, -1) * back
    bends = np.arctan(outline.curvature.reshape(count, -1) * chord)
    return bool(max(np.abs(rows - rows[0]).max() for rows in (normals, bends)) * chord <= limit)


def _sense(outline: Outline, count: int) -> int:
    """Whether an outline runs counter-clockwise, as 1, or clockwise as a ring's does, as −1."""
    ahead = outline.points[len(outline.points) // count % len(outline.points)]
    return 1 if (ahead * outline.points[0].conjugate()).imag >= 0 else -1


def _stride(outline: Outline, sectors: int, steps: int) -> Stride:
    """A move by `steps` of the outline's equal `sectors`, counter-clockwise."""
    along = steps * _sense(outline, sectors)
    teeth = int(outline.teeth.max()) + 1
    return Stride(
        along * len(outline.points) // sectors, along * teeth // sectors, steps * FULL_TURN / sectors
    )


def _motion_repeats(
    gauge: Gauge, phi: Floats, copies: int, sweep: float, travel: float, limit: float
) -> bool:
    """The law is compared at the poses, and as closely between them as it is tabulated."""
    law = gauge.pairing.law
    poses = phi[: len(phi) // copies]
    knots = math.ceil(len(law.spline.knots) * sweep / (law.stop - law.start) / copies)
    first = np.append(poses, phi[0] + np.arange(knots) * sweep / copies / knots)
    share = np.arange(copies)[:, None] / copies
    reached = law.at((first + share * sweep).ravel())[0].reshape(copies, -1) - share * travel
    return bool(np.abs(reached - reached[0]).max() * gauge.arm.max() <= limit)


def _whole(number: float) -> int:
    """The number if it is whole, and otherwise zero."""
    return round(number) if abs(number - round(number)) < _WHOLE else 0


def _divisors(number: int) -> list[int]:
    """Those above 1, the greatest first."""
    return [divisor for divisor in range(number, 1, -1) if number % divisor == 0]
