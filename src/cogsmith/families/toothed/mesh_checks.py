"""What the rolling test measured, as checks, values, charts and a motion."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cogsmith.analysis.rolling.gaps import COAST, DRIVE
from cogsmith.analysis.rolling.roll import Roll
from cogsmith.families.vocabulary import PAIR_WORDS, Vocabulary
from cogsmith.numerics.arrays import Floats, Points, spread, turns
from cogsmith.result import Chart, Check, Findings, Motion, Place, Placement, Series, Status

STEEP, JAMMING = 50.0, 70.0
"""Pressure angles against the motion, in degrees, above which a pair gets a warning and fails."""
LEAN_REMEDY = "Let the ratio change more slowly, or lower tool.pressure_angle."
_FLANKS = ("drive", "coast")
_RANK = {"pass": 0, "warn": 1, "fail": 2}
_SMOOTH = 0.02
"""The sine of the angle between two outlines below which their flanks touch, and not a corner."""
_SAME_RATIO = 1e-4
"""Contact ratios that differ by less count as equal, and the drive flank is then the one reported."""


@dataclass(frozen=True, eq=False)
class Verdict:
    """The checks on one rolling test.

    `arm` turns the driven member's displacement into mm: it is a gear's nominal radius, and 1 for a rack.
    """

    roll: Roll
    arm: float
    lean_remedy: str = LEAN_REMEDY
    words: Vocabulary = PAIR_WORDS

    @property
    def parts(self) -> tuple[str, str]:
        return self.words.parts

    @property
    def limit(self) -> float:
        """The motion error in mm that two outlines may cause, each within tolerance and met at a slant."""
        return 3 * self.roll.rolling.tolerance

    @cached_property
    def errors(self) -> Floats:
        """At each pose and for each flank, how far in mm the driven member is ahead of the law."""
        return (self.roll.gaps.free - self.roll.nominal) * [-self.arm, self.arm]

    @cached_property
    def backlash(self) -> Floats:
        """At each pose, in mm."""
        return self.roll.gaps.free.sum(axis=1) * self.arm

    @cached_property
    def pressure_angles(self) -> Floats:
        """By even pose and flank, the best placed contact's angle to the motion; NaN for none."""
        roll = self.roll
        pairing = self.roll.rolling.pairing
        contacts = roll.touching.take(roll.touching.misfit < _SMOOTH)
        radius = 1 if pairing.slides else np.abs(pairing.pitch_point(contacts.phi) - pairing.distance)
        cosine = np.full((len(roll.phi), 2), np.nan)
        np.fmax.at(cosine, (np.searchsorted(roll.phi, contacts.phi), contacts.side), contacts.lever / radius)
        return np.degrees(np.arccos(np.minimum(cosine, 1)))

    @property
    def steepest_pressure_angle(self) -> float:
        """Of either flank, in radians; 0 if none touches."""
        return float(np.radians(np.nan_to_num(self.pressure_angles).max()))

    @cached_property
    def checks(self) -> list[Check]:
        return [
            self._interference(),
            self._contact_ratio(),
            self._motion_error(),
            self._backlash(),
            self._pressure_angle(),
        ]

    def _at(self, phi: float, side: int | None = None) -> tuple[Place, str]:
        """The tightest contact at a pose, as a place and in words."""
        contacts = self.roll.contacts
        degrees = float(np.degrees(phi))
        here = np.flatnonzero(contacts.phi == phi)
        if side is not None:
            here = here[contacts.side[here] == side]
        if not len(here):
            return Place(pose=degrees), f"at {degrees:.1f}°"
        contact = contacts.take(here[[contacts.gap[here].argmin()]])
        tooth = int(self.roll.teeth(contact)[0][0])
        point = complex(self.roll.on_driver(contact)[0])
        words = f"at {degrees:.1f}°, on tooth {tooth} of the {self.parts[0]}"
        return Place(self.parts[0], tooth, degrees, (point.real, point.imag)), words

    def _interference(self) -> Check:
        gaps = self.roll.gaps
        limit = self.roll.rolling.tolerance
        depth = float(gaps.overlap.max())
        if depth <= limit:
            message = (
                f"The outlines do not overlap in any of the {self.roll.measured_poses} positions tested."
            )
            if period := self.roll.period:
                message += (
                    f" These stand for the whole cycle, in which the same mesh occurs {period.copies} times."
                )
            return Check("interference", "pass", depth, limit, message, "mm")
        place, where = self._at(gaps.phi[gaps.overlap.argmax()])
        message = f"The outlines overlap by {depth:.4f} mm {where}."
        return Check("interference", "fail", depth, limit, message, "mm", place)

    def _contact_ratio(self) -> Check:
        roll = self.roll
        by_flank = [side.contact_ratios(roll.pitches, roll.rolling.cyclic) for side in roll.engagements]
        side = DRIVE if by_flank[DRIVE][0].min() <= by_flank[COAST][0].min() + _SAME_RATIO else COAST
        ratios, when, teeth = by_flank[side]
        worst = ratios.round(5).argmin()
        ratio = float(ratios[worst])
        degrees = float(np.degrees(roll.angle_at(when[worst])))
        tooth = int(teeth[worst])
        where = f"at {degrees:.1f}°, as tooth {tooth} of the {self.parts[0]} takes over"
        where += f" on its {_FLANKS[side]} flank"
        if tooth < 0:
            message = f"The {_FLANKS[side]} flanks never touch while the gears follow the intended motion."
        elif ratio < 1:
            message = (
                f"The contact ratio is {ratio:.2f}. Below 1, one pair of teeth lets go before the next "
                f"one meets. Contact is lost {where}."
            )
        else:
            message = f"The least contact ratio is {ratio:.2f}, {where}."
        place = Place(self.parts[0], tooth if tooth >= 0 else None, degrees)
        return Check("contact_ratio", "fail" if ratio < 1 else "pass", ratio, 1.0, message, "", place)

    def _motion_error(self) -> Check:
        spans = np.ptp(self.errors, axis=0)
        side = int(spans.argmax())
        error = float(spans.max())
        place, where = self._at(self.roll.gaps.phi[np.abs(self.errors[:, side]).argmax()], side)
        slack = self.roll.rolling.slack
        status: Status = "fail"
        if error <= self.limit:
            status = "pass"
        elif error <= self.limit + 2 * slack:
            status = "warn"
        message = (
            f"The {self.parts[1]} keeps to the intended motion within {1000 * spans[DRIVE]:.2f} µm "
            f"on the drive flanks and {1000 * spans[COAST]:.2f} µm on the coast flanks."
        )
        if status == "warn":
            message += (
                f" The printing clearance causes this error, which is largest {where}. "
                "Play that comes from backlash causes none."
            )
        elif status == "fail":
            message += f" It strays most {where}, where the flanks lose contact or collide."
        return Check("motion_error", status, error, self.limit, message, "mm", place)

    def _backlash(self) -> Check:
        rolling = self.roll.rolling
        asked = rolling.play * self.arm
        lever = np.min(self.roll.touching.lever, initial=self.arm)
        excess = np.maximum(
            asked - self.backlash, self.backlash - asked - 2 * rolling.slack * self.arm / lever
        )
        worst = excess.argmax()
        place, where = self._at(self.roll.gaps.phi[worst])
        low, high = (round(float(value), 4) + 0.0 for value in (self.backlash.min(), self.backlash.max()))
        message = f"The free play is {low:.4f} to {high:.4f} mm; the design asks for {asked:.4g} mm."
        status: Status = "pass" if excess[worst] <= 2 * self.limit else "fail"
        if status == "fail":
            message += f" It is furthest off {where}, where the flanks lose contact or collide."
        return Check("backlash", status, float(self.backlash[worst]), asked, message, "mm", place)

    def _pressure_angle(self) -> Check:
        angles = np.nan_to_num(self.pressure_angles)
        pose, side = np.unravel_index(angles.argmax(), angles.shape)
        if not (angle := float(angles[pose, side])):
            return Check(
                "pressure_angle",
                "fail",
                None,
                STEEP,
                "No flanks touch, so the pressure angle cannot be measured.",
                "deg",
            )
        place, where = self._at(self.roll.phi[pose], int(side))
        status: Status = "pass"
        if angle > JAMMING:
            status = "fail"
        elif angle > STEEP:
            status = "warn"
        message = (
            f"The angle between the tooth force and the direction of motion reaches {angle:.1f}°. "
            f"It is largest {where} ({_FLANKS[side]} flank)."
        )
        if status != "pass":
            message += f" Friction may jam the gears. {self.lean_remedy}"
        return Check(
            "pressure_angle", status, angle, JAMMING if status == "fail" else STEEP, message, "deg", place
        )


def worst_checks(sections: Sequence[Sequence[Check]]) -> list[Check]:
    """Each section of a pair has the same checks in the same order. This gives the worst of each."""

    def badness(check: Check) -> tuple[int, float]:
        value = check.value or 0.0
        if check.name == "backlash":
            return _RANK[check.status], abs(value - (check.limit or 0.0))
        return _RANK[check.status], -value if check.name in ("contact_ratio", "tip_thickness") else value

    return [max(alike, key=badness) for alike in zip(*sections, strict=True)]


def add_measurements(
    findings: Findings, verdicts: Sequence[Verdict], pose_label: str = "driver angle (deg)"
) -> None:
    """The values and charts of a pair's rolled sections. The charts show the first."""
    checks = {check.name: check for check in worst_checks([verdict.checks for verdict in verdicts])}
    backlash = np.concatenate([verdict.backlash for verdict in verdicts])
    errors = np.max([np.ptp(verdict.errors, axis=0) for verdict in verdicts], axis=0)
    findings.add("", min_contact_ratio=checks["contact_ratio"].value)
    findings.add("deg", max_pressure_angle=checks["pressure_angle"].value)
    findings.add("mm", drive_motion_error=errors[DRIVE], coast_motion_error=errors[COAST])
    findings.add("mm", backlash_min=backlash.min(), backlash_max=backlash.max())

    first = verdicts[0]
    roll = first.roll
    pairing = first.roll.rolling.pairing
    even = np.degrees(roll.phi)
    every = np.degrees(roll.gaps.phi)

    def chart(name: str, title: str, label: str, *series: Series) -> Chart:
        return Chart(name, title, pose_label, label, series, follows_pose=True)

    def by_flank(x: Floats, columns: Floats) -> list[Series]:
        return [Series(f"{flank} flank", x, y) for flank, y in zip(_FLANKS, columns.T, strict=True)]

    rate = "rack travel (mm/rad)" if pairing.slides else "driven speed / driver speed"
    findings.charts += [
        chart("ratio", "Speed ratio", rate, Series("ratio", even, pairing.law.at(roll.phi)[1])),
        chart(
            "pressure_angle",
            "Pressure angle against the motion",
            "angle (deg)",
            *by_flank(even, first.pressure_angles),
        ),
        chart(
            "motion_error", "Motion error", "lead over the law (µm)", *by_flank(every, 1000 * first.errors)
        ),
    ]


def animation(roll: Roll) -> tuple[Motion, Placement, Placement]:
    """The pair's motion, with the placements of the driver and the driven member, its backlash centered."""
    rolling = roll.rolling
    pairing = roll.rolling.pairing
    phi = np.append(roll.phi, rolling.span[1]) if rolling.cyclic else roll.phi
    travel = pairing.sense * pairing.law.at(phi)[0]
    if pairing.slides:
        driven = Placement(0.0, pairing.distance + 1j * travel)
    else:
        driven = Placement(np.degrees(travel), complex(pairing.distance))
    motion = Motion(np.degrees(phi), rolling.cyclic, contacts=_contact_points(roll, len(phi)))
    return motion, Placement(np.degrees(phi)), driven


def _contact_points(roll: Roll, poses: int) -> Points:
    contacts = roll.touching.take((roll.touching.side == DRIVE) & (roll.touching.misfit < _SMOOTH))
    contacts = contacts.take(np.argsort(contacts.phi, kind="stable"))
    counts = np.bincount(np.searchsorted(roll.phi, contacts.phi), minlength=len(roll.phi))
    points = np.full((poses, max(counts.max(), 1)), complex(np.nan, np.nan))
    points[spread(counts)] = roll.on_driver(contacts) * turns(contacts.phi)
    if roll.rolling.cyclic:
        points[-1] = points[0]
    return points
