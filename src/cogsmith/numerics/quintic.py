"""Piecewise quintics through values with known first and second derivatives."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cogsmith.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Quintic:
    """A spline of the fifth degree, real or complex. Its error falls with the knots' spacing to the sixth."""

    knots: Floats
    coefficients: Any

    @classmethod
    def through(cls, knots: Floats, value: Any, slope: Any, bend: Any) -> "Quintic":
        h = np.diff(knots)
        rise = (np.diff(value) - h * (slope[:-1] + h * bend[:-1] / 2)) / h**3
        turn = (np.diff(slope) - h * bend[:-1]) / h**2
        twist = np.diff(bend) / (2 * h)
        higher = [10 * rise - 4 * turn + twist, (7 * turn - 15 * rise - 2 * twist) / h]
        higher.append((6 * rise - 3 * turn + twist) / h**2)
        return cls(knots, np.array([value[:-1], slope[:-1], bend[:-1] / 2, *higher]))

    def __call__(self, x: Floats, order: int = 0) -> list[Any]:
        """The value and the derivatives up to `order`, which is at most 2."""
        piece = self.knots[1:-1].searchsorted(x, side="right")
        # Complex terms would else convert the real steps anew in each product.
        t = (x - self.knots[piece]).astype(self.coefficients.dtype, copy=False)
        terms = self.coefficients.take(piece, axis=1)
        # Each pass of Horner's rule leaves one more term of the Taylor series about x. The passes run side by
        # side, each one power behind the last.
        for low in range(4, -1, -1):
            high = min(low + order + 1, 5)
            terms[low:high] += t * terms[low + 1 : high + 1]
        if order == 2:
            terms[2] *= 2
        return list(terms[: order + 1])


def running_integral(x: Floats, value: Floats, slope: Floats, bend: Floats | None = None) -> Floats:
    """The integral from `x[0]` to each knot: of fourth order, or of sixth with `bend`."""
    h = np.diff(x)
    pieces = h * (value[:-1] + value[1:]) / 2
    if bend is None:
        pieces -= h**2 * np.diff(slope) / 12
    else:
        pieces += h**3 * (bend[:-1] + bend[1:]) / 120 - h**2 * np.diff(slope) / 10
    return np.concatenate([[0.0], np.cumsum(pieces)])
