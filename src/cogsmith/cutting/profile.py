"""Rack profiles: one pitch of any chain of curves, different on each side.

A profile is drawn as the tooth that it leaves on a straight rack, in modules: x runs along the pitch
line, y points out of the material, and the tooth is centered on x = 0. The drive side faces +x.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cogsmith.cutting.free_tip import free_tip
from cogsmith.geometry.outline import Role
from cogsmith.numerics.arrays import Floats, Points, turns, unit

STRAIGHT_DETAIL = 9
"""The `detail` of an edge by default, which is enough for a straight one and marks an edge as such."""
_SWAPPED = {Role.DRIVE_FLANK: Role.COAST_FLANK, Role.COAST_FLANK: Role.DRIVE_FLANK}

LAND_SHARE = 0.98
"""The share of a gear's tip that the roundings of its corners may take, so that it keeps its height."""


@dataclass(frozen=True)
class ProfileEdge:
    """A smooth curve: points and unit normals for a parameter from 0 to 1, rising from the root.

    `trace` must go on smoothly a little past both ends. `detail` equal steps notice each of its bends.
    """

    role: Role
    trace: Callable[[Floats], tuple[Points, Points]]
    detail: int = STRAIGHT_DETAIL

    def end(self, which: int) -> tuple[complex, complex]:
        point, normal = self.trace(np.array([float(which)]))
        return complex(point[0]), complex(normal[0])

    def mirrored(self) -> "ProfileEdge":
        def trace(u: Floats) -> tuple[Points, Points]:
            point, normal = self.trace(u)
            return -point.conj(), -normal.conj()

        return replace(self, role=_SWAPPED.get(self.role, self.role), trace=trace)


@dataclass(frozen=True)
class Profile:
    """Each side is a chain of edges from the root land upward, to the blank's tip or beyond.

    Both start at the same depth with the normal +y; a straight land joins them across the space.
    """

    drive: tuple[ProfileEdge, ...]
    coast: tuple[ProfileEdge, ...]


def straight(start: complex, end: complex, normal: complex, role: Role) -> ProfileEdge:
    return ProfileEdge(role, lambda u: (start + u * (end - start), np.full(u.shape, normal)))


def corner(point: complex, start: complex, end: complex, role: Role = Role.FILLET) -> ProfileEdge:
    """A sharp corner of the tool, which cuts with a fan of normals from `start` to `end`."""
    sweep = np.angle(end / start)
    return ProfileEdge(role, lambda u: (np.full(u.shape, point), start * turns(sweep * u)))


@dataclass(frozen=True)
class StraightSide:
    """One side of an involute rack: a flank at `angle` radians, and the rounding of the tool's tip.

    The rounding is an ellipse with the semi-axes `width` along the pitch line and `height` across it.
    With a `shape`, those two stretch the free curve of these radii, in place of a circle of radius 1.
    The flank crosses the pitch line `half` from the tooth's center.
    """

    angle: float
    width: float
    height: float
    half: float = np.pi / 4
    shape: tuple[float, ...] = ()

    @classmethod
    def with_free_tip(cls, angle: float, radii: Sequence[float]) -> "StraightSide":
        """With a rounding of these radii of curvature, from the flank to the tip's land."""
        mean = sum(radii) / len(radii)
        return cls(angle, mean, mean, shape=tuple(radius / mean for radius in radii))

    @cached_property
    def normal(self) -> complex:
        return complex(np.cos(self.angle), np.sin(self.angle))

    @cached_property
    def footprint(self) -> float:
        """The length of tip land that the rounding takes."""
        if self.shape and self.width:
            end = free_tip(self.shape, self.width, self.height, self.angle, self.angle)
            return float(-end.real - end.imag * np.tan(self.angle))
        reach = np.hypot(self.width * self.normal.real, self.height * self.normal.imag)
        return float(reach - self.height * self.normal.imag) / self.normal.real

    def squashed(self, factor: float) -> "StraightSide":
        """With its heights scaled: a normal side as the transverse plane sees it, in transverse modules."""
        return replace(self, angle=float(np.arctan(np.tan(self.angle) / factor)), height=self.height * factor)

    def flank_at(self, height: float) -> complex:
        return complex(self.half - height * np.tan(self.angle), height)

    def rounding(self, dedendum: float) -> ProfileEdge:
        foot = self.flank_at(-dedendum) + self.footprint
        if min(self.width, self.height) == 0:
            return corner(foot, 1j, self.normal)
        if self.shape:
            return self._free_rounding(foot)
        sweep = self._sweep

        def trace(u: Floats) -> tuple[Points, Points]:
            angle = sweep * u
            sin = np.sin(angle)
            cos = np.cos(angle)
            normal = self.height * sin + 1j * self.width * cos
            return foot - self.width * sin + 1j * self.height * (1 - cos), unit(normal)

        return ProfileEdge(Role.FILLET, trace)

    @property
    def _sweep(self) -> float:
        """The ellipse's own angle, from the tip's land to the flank."""
        return float(np.arctan2(self.width * self.normal.real, self.height * self.normal.imag))

    def _free_rounding(self, foot: complex) -> ProfileEdge:
        def trace(u: Floats) -> tuple[Points, Points]:
            slope = np.pi / 2 + u * (self.angle - np.pi / 2)
            return foot + free_tip(self.shape, self.width, self.height, self.angle, slope), turns(slope)

        return ProfileEdge(Role.FILLET, trace, STRAIGHT_DETAIL + 4 * len(self.shape))

    def form_depth(self, dedendum: float) -> float:
        """How far below the pitch line the flank stays straight."""
        if self.shape or self.width == 0:
            return -self.rounding(dedendum).end(1)[0].imag
        return float(dedendum - self.height * (1 - np.cos(self._sweep)))

    def edges(self, dedendum: float, top: float) -> tuple[ProfileEdge, ...]:
        rounding = self.rounding(dedendum)
        return rounding, straight(rounding.end(1)[0], self.flank_at(top), self.normal, Role.DRIVE_FLANK)


def tip_land(drive: StraightSide, coast: StraightSide, dedendum: float) -> float:
    """The straight length left on the tool's tip; negative if the roundings do not fit."""
    return float(np.pi - sum(side.flank_at(-dedendum).real + side.footprint for side in (drive, coast)))


def involute_profile(
    drive: StraightSide, coast: StraightSide, dedendum: float, tops: tuple[float, float]
) -> Profile:
    """The generalized rack of Drágár and Kamondi, with flanks that end at the heights `tops`."""
    return Profile(
        drive.edges(dedendum, tops[0]), tuple(edge.mirrored() for edge in coast.edges(dedendum, tops[1]))
    )
