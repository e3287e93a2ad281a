"""Interpolation that keeps the samples' shape: it is level where they are, and adds no peak of its own."""

from collections.abc import Callable

import numpy as np

from cogsmith.numerics.arrays import Floats
from cogsmith.numerics.quintic import Quintic

Curve = Callable[[Floats], list[Floats]]
"""A function's values and its first two derivatives."""

_STEEPEST = 2
"""In secants: the end slopes up to which a quintic piece without bend at its ends is monotonic."""
_ROUNDS = 30
"""Each round of finding slopes or matching means leaves under two thirds of the error."""
_BLUR_STEPS = 4096
"""The number of even steps at which a curve is sampled to blur it."""
_LARGER = 2
"""Samples that straddle a peak still show more than half of its height."""


def keeping_corners(x: Floats, y: Floats, at: Floats) -> Floats:
    """Parabolas between the samples that bend as the straighter neighbor does, so corners stay sharp."""
    width = np.diff(x)
    secant = np.diff(y) / np.diff(x)
    bends = np.pad(np.diff(secant) / (width[:-1] + width[1:]), 1, "reflect" if len(x) > 3 else "constant")
    most = np.abs(secant) / width
    bend = np.clip(_lesser(bends[:-1], bends[1:]), -most, most)
    piece = np.searchsorted(x[1:-1], at, "right")
    return y[piece] + (at - x[piece]) * (secant[piece] + bend[piece] * (at - x[piece + 1]))


def keeping_range(x: Floats, y: Floats, periodic: bool) -> Curve:
    """A curve through the samples, with two continuous derivatives. Periodic samples end as they start."""
    width = np.diff(x)
    secant = np.diff(y) / np.diff(x)
    widths = _padded(width, periodic)
    secants = _padded(secant, periodic)
    centered = (secants[:-1] * widths[1:] + secants[1:] * widths[:-1]) / (widths[:-1] + widths[1:])
    steepest = _STEEPEST * _lesser(secants[:-1], secants[1:])
    slope = _lesser(centered, steepest)
    # Toward the slopes of the cubic spline, which bends least, as far as they keep the shape.
    for _ in range(_ROUNDS):
        before = np.append(slope[-2] if periodic else slope[0], slope[:-1])
        after = np.append(slope[1:], slope[1] if periodic else slope[-1])
        around = (before * widths[1:] + after * widths[:-1]) / (widths[:-1] + widths[1:])
        slope = _lesser((3 * centered - around) / 2, steepest)
    # The cubics of these slopes bend differently on either side of a sample.
    leaving = (6 * secant - 4 * slope[:-1] - 2 * slope[1:]) / width
    arriving = (2 * slope[:-1] + 4 * slope[1:] - 6 * secant) / width
    bend = _lesser(np.append(leaving, leaving[0] * periodic), np.append(arriving[-1] * periodic, arriving))
    return _curve(Quintic.through(x, y, slope, bend), periodic)


def keeping_means(x: Floats, means: Floats, periodic: bool) -> Curve:
    """A curve with these `means` between the places `x`, as far as it can without passing its neighbors'."""
    middles = (x[:-1] + x[1:]) / 2
    width = np.diff(x)
    around = _padded(means, periodic)
    low = np.minimum.reduce([around[:-2], means, around[2:]])
    high = np.maximum.reduce([around[:-2], means, around[2:]])

    def through(values: Floats) -> Curve:
        if periodic:
            return keeping_range(
                np.append(middles, middles[0] + np.ptp(x)), np.append(values, values[0]), True
            )
        return keeping_range(np.concatenate([x[:1], middles, x[-1:]]), _padded(values, False), False)

    # Three Gauss points are exact on each half of a stretch, which is one quintic.
    nodes, weights = np.polynomial.legendre.leggauss(3)
    places = middles[:, None] + width[:, None] * np.append(nodes - 1, nodes + 1) / 4
    # A stretch that equals a neighbor is part of a plateau, and stays on it.
    level = np.isclose(around[:-1], around[1:], rtol=1e-9)
    free = ~(level[:-1] | level[1:])
    values = means
    for _ in range(_ROUNDS):
        reached = through(values)(places.ravel())[0].reshape(places.shape) @ np.tile(weights, 2) / 4
        values = np.clip(values + free * (means - reached), low, high)
    return through(values)


def blurred(curve: Curve, start: float, stop: float, width: float, periodic: bool) -> Curve:
    """The curve's mean under a Gaussian of this `width`. That rounds corners and never adds a swing."""
    x = np.linspace(start, stop, _BLUR_STEPS + 1)
    y = curve(x)[0]
    rise = 0.0 if periodic else (y[-1] - y[0]) / (stop - start)
    line = y[0] + rise * (x - start)
    rest = (y - line)[:-1]
    if not periodic:
        # Turned about its end, a curve keeps its value and its slope there.
        rest = np.concatenate([rest, [0], -rest[:0:-1]])
    waves = 2j * np.pi * np.fft.rfftfreq(len(rest), x[1] - x[0])
    spectrum = np.fft.rfft(rest) * np.exp((waves * width) ** 2 / 2)
    value, slope, bend = (np.resize(np.fft.irfft(spectrum * waves**order), len(x)) for order in range(3))
    return _curve(Quintic.through(x, line + value, rise + slope, bend), periodic)


def _curve(spline: Quintic, periodic: bool) -> Curve:
    start, stop = spline.knots[[0, -1]]
    return lambda at: spline(start + (at - start) % (stop - start) if periodic else at, 2)


def has_plateau(y: Floats, spread: float, closed: bool) -> bool:
    """Whether any three samples in a row lie within `spread`."""
    threes = np.lib.stride_tricks.sliding_window_view(np.append(y, y[1:2]) if closed else y, 3)
    return bool(np.ptp(threes, axis=1).min() <= spread)


def added_swing(fitted: Floats, given: Floats, closed: bool) -> float:
    """The height of the largest swing of a `fitted` sequence that the `given` one does not account for."""
    # A swing that an open end cuts off may be the start of one that the samples are too few to show.
    own = _swings(fitted, closed, ends=closed)
    theirs = _swings(given, closed, ends=True)
    theirs = np.pad(theirs, (0, len(own)))[: len(own)]
    return float(own[own > _LARGER * theirs].max(initial=0))


def _swings(y: Floats, closed: bool, ends: bool) -> Floats:
    """The heights of a sequence's to-and-fro swings, largest first, as rainflow counting pairs them."""
    if closed:
        y = np.append(np.roll(y, -y.argmax()), y.max())
    y = y[np.append(True, np.diff(y) != 0)]
    turning = np.ones(len(y), bool)
    turning[1:-1] = np.diff(np.sign(np.diff(y))) != 0
    stack: list[float] = []
    heights = []
    for value in y[turning].tolist():
        stack.append(value)
        while len(stack) > 3:
            first, second, third, last = stack[-4:]
            height = abs(third - second)
            if height > min(abs(second - first), abs(last - third)):
                break
            heights.append(height)
            del stack[-3:-1]
    return np.sort([*heights, *np.abs(np.diff(stack if ends else stack[1:-1]))])[::-1]


def _lesser(first: Floats, second: Floats) -> Floats:
    """The one nearer to zero, or zero if their signs differ."""
    return np.where(first * second > 0, np.where(np.abs(first) < np.abs(second), first, second), 0.0)


def _padded(values: Floats, periodic: bool) -> Floats:
    return np.pad(values, 1, "wrap" if periodic else "edge")
