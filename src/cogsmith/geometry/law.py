"""A motion law: the driven member's travel as a smooth function of the driver's angle."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cogsmith.numerics.arrays import Floats
from cogsmith.numerics.quintic import Quintic, running_integral

Rates = Callable[[Floats], Sequence[Floats]]
"""The travel's first three derivatives at the driver's angles, which rise."""

FULL_TURN = 2 * np.pi
"""In radians."""
_MOST_DRIFT = 0.4
"""About the most that the logarithm of the ratio changes where a law is continued past its ends."""


@dataclass(frozen=True, eq=False)
class Law:
    """The driven member's travel as a function of the driver's angle.

    Travel is in radians, or in mm for a rack. Unless `anchored`, it is zero at the law's start.
    """

    rates: Rates
    spline: Quintic
    periodic: bool

    @classmethod
    def tabulate(cls, rates: Rates, start: float, stop: float, pieces: int, periodic: bool) -> "Law":
        phi = np.linspace(start, stop, pieces + 1)
        ratio, slope, bend = rates(phi)
        return cls(
            rates, Quintic.through(phi, running_integral(phi, ratio, slope, bend), ratio, slope), periodic
        )

    @classmethod
    def constant(cls, ratio: float) -> "Law":
        def rates(phi: Floats) -> list[Floats]:
            return [np.full_like(phi, ratio), np.zeros_like(phi), np.zeros_like(phi)]

        return cls.tabulate(rates, 0, FULL_TURN, 256, periodic=True)

    @cached_property
    def start(self) -> float:
        return float(self.spline.knots[0])

    @cached_property
    def stop(self) -> float:
        return float(self.spline.knots[-1])

    @cached_property
    def total(self) -> float:
        """The travel from start to stop."""
        return float(self.spline(self.spline.knots[-1:])[0][0] - self.spline.coefficients[0, 0])

    def travel(self, phi: float) -> float:
        return float(self.at(np.array([phi]))[0][0])

    def anchored(self, phi: float, travel: float) -> "Law":
        """The same motion, with this travel at `phi`."""
        coefficients = self.spline.coefficients.copy()
        coefficients[0] += travel - self.travel(phi)
        return replace(self, spline=Quintic(self.spline.knots, coefficients))

    def scaled(self, factor: float) -> "Law":
        def rates(phi: Floats) -> list[Floats]:
            return [factor * rate for rate in self.rates(phi)]

        return Law(rates, Quintic(self.spline.knots, factor * self.spline.coefficients), self.periodic)

    def extended(self, before: float, after: float) -> "Law":
        """An open law, continued by these angles with a ratio that levels off, whatever its formula does."""
        lengths = np.array([before, after])
        ratio, slope, bend = self.rates(np.array([self.start, self.stop]))
        first, second = slope / ratio, bend / ratio - (slope / ratio) ** 2
        # The logarithm of the ratio goes on as its parabola, over a distance that keeps the change small.
        reach = np.minimum(lengths, _MOST_DRIFT / np.maximum(np.abs(first) + np.sqrt(np.abs(second)), 1e-12))

        def rates(phi: Floats) -> list[Floats]:
            within = np.clip(phi, self.start, self.stop)
            end = (phi > self.stop).astype(int)
            level = np.tanh((phi - within) / reach[end])
            t = reach[end] * level
            rate = 1 - level**2
            growth = first[end] + second[end] * t
            value = ratio[end] * np.exp(t * (first[end] + growth) / 2)
            change = (growth * rate) ** 2 + second[end] * rate**2 - 2 * growth * level * rate / reach[end]
            beyond = value, value * growth * rate, value * change
            return [np.where(phi == within, *both) for both in zip(self.rates(within), beyond, strict=True)]

        start, stop = self.start - before, self.stop + after
        step = min((self.stop - self.start) / (len(self.spline.knots) - 1), reach.min() / 16)
        law = Law.tabulate(rates, start, stop, min(int((stop - start) / step) + 1, 2**15), periodic=False)
        return law.anchored(self.start, self.travel(self.start))

    def at(self, phi: Floats) -> tuple[Floats, Floats]:
        """The travel and its rate. Past the ends of an open law, the rate stays as it is there."""
        if self.periodic:
            lap = self.stop - self.start
            laps = np.floor((phi - self.start) / lap)
            travel, ratio = self.spline(phi - laps * lap, 1)
            return travel + laps * self.total, ratio
        within = np.clip(phi, self.start, self.stop)
        travel, ratio = self.spline(within, 1)
        return travel + (phi - within) * ratio, ratio

    def grid(self, start: float, stop: float) -> Floats:
        """Angles from `start` to `stop`, close enough to follow the law."""
        step = (self.stop - self.start) / (len(self.spline.knots) - 1)
        return np.linspace(start, stop, max(int(np.ceil((stop - start) / step - 1e-6)), 256) + 1)
