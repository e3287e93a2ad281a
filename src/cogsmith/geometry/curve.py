"""Pitch curves, by arc length. The material lies on the left, so a ring's curve runs clockwise."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cogsmith.numerics.arrays import Floats, Points, cross, dot, turns
from cogsmith.numerics.quintic import Quintic, running_integral


class PitchCurve(Protocol):
    @property
    def length(self) -> float: ...

    @property
    def closed(self) -> bool: ...

    def at(self, rolled: Floats) -> tuple[Points, Points, Floats]:
        """The point, unit tangent and curvature (positive where convex) at each arc length."""


@dataclass(frozen=True)
class Circle:
    """A circular pitch curve about the origin. Its arc length counts from the +x axis."""

    radius: float
    internal: bool = False
    closed = True

    @property
    def length(self) -> float:
        return 2 * np.pi * self.radius

    def at(self, rolled: Floats) -> tuple[Points, Points, Floats]:
        sense = -1 if self.internal else 1
        outward = turns(sense * rolled / self.radius)
        return self.radius * outward, sense * 1j * outward, np.full(np.shape(rolled), sense / self.radius)


@dataclass(frozen=True, eq=False)
class SmoothCurve:
    """Any smooth curve. An open one goes on straight past its ends."""

    spline: Quintic
    closed: bool

    @classmethod
    def through(
        cls, parameter: Floats, point: Points, velocity: Points, acceleration: Points, closed: bool
    ) -> "SmoothCurve":
        """The curve through samples with their derivatives by a rising parameter.

        The last sample of a closed curve repeats the first.
        """
        speed = np.abs(velocity)
        tangent = velocity / speed
        rolled = running_integral(parameter, speed, dot(tangent, acceleration))
        bend = 1j * tangent * cross(tangent, acceleration) / speed**2
        return cls(Quintic.through(rolled, point, tangent, bend), closed)

    @property
    def length(self) -> float:
        return float(self.spline.knots[-1])

    def at(self, rolled: Floats) -> tuple[Points, Points, Floats]:
        length = self.length
        on_curve = rolled - np.floor(rolled / length) * length if self.closed else np.clip(rolled, 0, length)
        point, tangent, bend = self.spline(on_curve, 2)
        curvature = cross(tangent, bend)
        if self.closed:
            return point, tangent, curvature
        return point + (rolled - on_curve) * tangent, tangent, np.where(rolled == on_curve, curvature, 0)

    def reversed(self) -> "SmoothCurve":
        """The same curve from its end to its start, so with the material on the other side."""
        knots = self.spline.knots[::-1]
        point, tangent, bend = self.spline(knots, 2)
        return SmoothCurve(Quintic.through(self.length - knots, point, -tangent, bend), self.closed)

    def shifted(self, shift: complex) -> "SmoothCurve":
        coefficients = self.spline.coefficients.copy()
        coefficients[0] += shift
        return SmoothCurve(Quintic(self.spline.knots, coefficients), self.closed)

    def scaled(self, factor: float) -> "SmoothCurve":
        powers = factor ** (1.0 - np.arange(6))[:, None]
        return SmoothCurve(
            Quintic(self.spline.knots * factor, self.spline.coefficients * powers), self.closed
        )


def survey(curve: PitchCurve, count: int = 720) -> tuple[Points, Points, Floats]:
    """The curve at equal steps from end to end."""
    return curve.at(np.linspace(0, curve.length, count + 1))
