"""The axial profile of a thread.

Height counts outward from the pitch cylinder or cone. A flank gives, at each height, its axial distance from
the middle of the thread, and the slope of that distance.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cogsmith.numerics.arrays import Floats
from cogsmith.numerics.bspline import interpolate
from cogsmith.numerics.quintic import Quintic

Flank = Callable[[Any], tuple[Any, Any]]
Setback = Callable[[Floats], Floats]
"""How far a flank recedes along the axis, against the radial distance from its pitch point."""

_KNOTS = 65
"""The heights at which a flank of any shape is sampled."""


def straight_flank(half_width: float, slope: float) -> Flank:
    return lambda height: (half_width - slope * height, -slope)


def involute_flank(half_width: float, radius: float, screw: float, normal_angle: float) -> Flank:
    """An involute helicoid that advances by `screw` in a radian. Below its base cylinder it is radial."""
    base = involute_base_radius(radius, screw, normal_angle)

    def unwound(at: Any) -> tuple[Any, Any]:
        at = np.maximum(at, base)
        roll = np.sqrt(np.maximum(at**2 / base**2 - 1, 0))
        return abs(screw) * (roll - np.arctan(roll)), abs(screw) * roll / at

    at_pitch = half_width + unwound(radius)[0]

    def flank(height: Any) -> tuple[Any, Any]:
        setback, slope = unwound(radius + height)
        return at_pitch - setback, -slope

    return flank


def involute_base_radius(radius: float, screw: float, normal_angle: float) -> float:
    base_lead_angle = math.acos(math.cos(math.atan(screw / radius)) * math.cos(normal_angle))
    return abs(screw) / math.tan(base_lead_angle)


def arc_setback(angle: float, radius: float) -> Setback:
    """A circular arc, which is hollow for a positive radius. It is NaN past the arc's end."""

    def setback(rise: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            return radius * (np.sqrt(1 - (rise / radius - math.sin(angle)) ** 2) - math.cos(angle))

    return setback


def setback_samples(setback: Setback, depth: float, lean: float) -> tuple[Floats, Floats]:
    """Heights within ± `depth`, and the setback at each; NaN where the profile does not reach the height.

    The pitch cone rises by `lean` for each mm in the direction that the flank faces.
    """
    heights = np.linspace(-depth, depth, _KNOTS)
    zero = setback(np.zeros(1))
    setbacks = np.zeros(_KNOTS)
    with np.errstate(all="ignore"):
        for _ in range(80 if lean else 2):
            before = setbacks
            setbacks = setback(heights - lean * setbacks) - zero
        return heights, np.where(np.abs(setbacks - before) < 1e-9 * depth, setbacks, np.nan)


def flank_through(heights: Floats, half_widths: Floats, degree: int = 5) -> Flank:
    """The smooth flank through points at rising heights, which goes on straight past both ends."""
    spline = interpolate(heights, half_widths, degree)
    step = 1e-4 * (heights[-1] - heights[0])
    below = spline(heights - step)
    above = spline(heights + step)
    curve = Quintic.through(
        heights, half_widths, (above - below) / (2 * step), (above - 2 * half_widths + below) / step**2
    )

    def flank(height: Any) -> tuple[Any, Any]:
        within = np.minimum(np.maximum(height, heights[0]), heights[-1])
        value, slope = curve(within, 1)
        return value + slope * (height - within), slope

    return flank


def widened(flank: Flank, extra: float) -> Flank:
    def wider(height: Any) -> tuple[Any, Any]:
        value, slope = flank(height)
        return value + extra, slope

    return wider


def inverted(flank: Flank, pitch: float) -> Flank:
    """The same flank as a side of the groove, whose heights count inward."""

    def of_groove(depth: Any) -> tuple[Any, Any]:
        value, slope = flank(-depth)
        return pitch / 2 - value, slope

    return of_groove


@dataclass(frozen=True, eq=False)
class Side:
    """A flank that a rounding of `radius` joins to the land at the height `tip`."""

    flank: Flank
    tip: float
    radius: float

    @cached_property
    def form_height(self) -> float:
        """Where the flank ends and the rounding begins."""
        height = self.tip - self.radius
        for _ in range(20):
            before = height
            height = self.tip - self.radius * (1 + math.sin(math.atan(self.flank(height)[1])))
            if abs(height - before) <= 1e-14 * self.radius:
                break
        return height

    @cached_property
    def land(self) -> float:
        """From the middle of the thread to where the land ends."""
        value, slope = self.flank(self.form_height)
        return float(value - self.radius / math.hypot(1, slope))

    def __call__(self, height: Any) -> tuple[Floats, Floats]:
        """The half width and its slope. Above the tip, they are those of the land's end."""
        value, slope = self.flank(height)
        rise = np.minimum(np.maximum(height - self.tip + self.radius, -self.radius), self.radius)
        reach = np.sqrt(np.maximum(self.radius**2 - rise**2, 1e-18 * self.radius**2 + 1e-200))
        rounded = height > self.form_height
        return np.where(rounded, self.land + reach, value), np.where(rounded, -rise / reach, slope)


def largest_rounding(flanks: tuple[Flank, Flank], tip: float) -> float:
    """The radius at which the two roundings leave no land; negative if the flanks cross below the tip."""

    def land(radius: float) -> float:
        return sum(Side(flank, tip, radius).land for flank in flanks)

    sharp = land(0.0)
    radius = sharp / 2
    for _ in range(4 if sharp > 0 else 0):
        radius *= sharp / max(sharp - land(radius), sharp / 4)
    return radius
