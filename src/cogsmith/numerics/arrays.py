"""Array types and small vector helpers. A point of the plane is the complex number x + iy."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Points = NDArray[np.complexfloating[Any, Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]


@cache
def warm_allocator() -> None:
    """Make glibc keep freed memory for reuse, by allocating and freeing one large block.

    Otherwise it hands each batch of temporary arrays back to the system, and their page faults cost a tenth
    of a pair's solve.
    """
    np.empty(8 << 20, np.uint8)


def dot(first: Any, second: Any) -> Floats:
    """The dot product of plane vectors, which are complex numbers."""
    return first.real * second.real + first.imag * second.imag


def cross(first: Any, second: Any) -> Floats:
    """The cross product of plane vectors: positive when `second` points to the left of `first`."""
    return first.real * second.imag - first.imag * second.real


def turns(angle: Any) -> Points:
    """The unit numbers that turn a point counter-clockwise by `angle` radians."""
    result = np.empty(np.shape(angle), complex)
    np.cos(angle, out=result.real)
    np.sin(angle, out=result.imag)
    return result


def unit(vectors: Any) -> Points:
    """Vectors scaled to length one; a zero vector stays zero."""
    return vectors * (1 / np.maximum(np.abs(vectors), 1e-300))  # A complex division is much slower.


def as_xy(points: Points) -> Floats:
    """Points as an array with x and y on its last axis."""
    return np.stack([points.real, points.imag], axis=-1)


def as_points(xy: Any) -> Points:
    xy = np.asarray(xy, float)
    return xy[..., 0] + 1j * xy[..., 1]


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """For rows of `counts` items laid end to end: each item's row, and its place in that row."""
    rows = np.arange(len(counts)).repeat(counts)
    return rows, np.arange(len(rows)) - (np.add.accumulate(counts, dtype=int) - counts).take(rows)


def following(ring: Any) -> Any:
    """For each item of a ring, the next one. On short arrays, `np.roll` takes several times as long."""
    return np.concatenate((ring[1:], ring[:1]))


def preceding(ring: Any) -> Any:
    """For each item of a ring, the one before it."""
    return np.concatenate((ring[-1:], ring[:-1]))


def median(values: Floats) -> Floats:
    """Along the first axis, of finite values. On short arrays, `np.median` takes several times as long.

    >>> median(np.array([[4.0, 1], [1, 1], [2, 9], [8, 3]])).tolist()
    [3.0, 2.0]
    """
    rising = np.sort(values, axis=0)
    return (rising[(len(values) - 1) // 2] + rising[len(values) // 2]) / 2


def ranges(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """The numbers from each `first` to its `last`, laid end to end: each one's row, and the number itself.

    >>> [values.tolist() for values in ranges(np.array([5, 9, 2]), np.array([6, 8, 4]))]
    [[0, 0, 2, 2, 2], [5, 6, 2, 3, 4]]
    """
    counts = last - first + 1
    numbers = (last + 1 - counts.cumsum()).repeat(counts)
    numbers += np.arange(len(numbers))
    return np.arange(len(counts)).repeat(counts), numbers
