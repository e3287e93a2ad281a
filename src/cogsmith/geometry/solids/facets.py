"""How far the triangles of a wall lie from its surface, measured in level sections.

A wall is a grid of four-sided facets. Three errors meet in each: the sag of its chords, the sag of its rising
edges, and the fold along its diagonal. One of the two diagonals folds against the sags, and that one is used.
"""

from dataclasses import dataclass

import numpy as np

from cogsmith.numerics.arrays import Bools, Floats, Points, cross, unit

SAME = 1e-6
"""In mm: points and heights closer than this count as the same."""


@dataclass(frozen=True, eq=False)
class Facets:
    """How far the surface lies outside the middle of each facet's edges, in mm, with a row for each step.

    The `rising` diagonal runs from the lower left corner to the upper right, and the `falling` one across it.
    """

    lower: Floats
    upper: Floats
    left: Floats
    right: Floats
    rising: Floats
    falling: Floats

    @classmethod
    def on(cls, grid: Points) -> "Facets":
        """From points of the surface at the facets' corners, and halfway between them in both directions."""
        corners = grid[::2, ::2]
        sides = grid[1::2, ::2]
        middles = grid[1::2, 1::2]
        across = cross(grid[::2, 1::2] - (corners[:, 1:] + corners[:, :-1]) / 2, headings(corners))
        upward = sides - (corners[1:] + corners[:-1]) / 2
        along = headings(sides)
        return cls(
            across[:-1],
            across[1:],
            cross(upward[:, :-1], along),
            cross(upward[:, 1:], along),
            cross(middles - (corners[:-1, :-1] + corners[1:, 1:]) / 2, along),
            cross(middles - (corners[:-1, 1:] + corners[1:, :-1]) / 2, along),
        )

    @property
    def rises(self) -> Bools:
        """Where the rising diagonal lies nearer to the surface."""
        return np.abs(self.rising) <= np.abs(self.falling)

    @property
    def folds(self) -> Floats:
        return np.abs(self.rising - self.falling) / 2

    @property
    def errors(self) -> Floats:
        """The greatest distance between the surface and each facet's two triangles."""
        rises = self.rises
        diagonal = np.where(rises, self.rising, self.falling)
        return np.maximum(
            triangle_error(self.lower, np.where(rises, self.right, self.left), diagonal),
            triangle_error(self.upper, np.where(rises, self.left, self.right), diagonal),
        )


def headings(rows: Points) -> Points:
    """The direction of each chord along the last axis, or 0 for one that has no length."""
    chords = np.diff(rows)
    return unit(chords * (np.abs(chords) > SAME))


def triangle_error(a: Floats, b: Floats, c: Floats) -> Floats:
    """The greatest size of a quadratic that is 0 at a triangle's corners, and a, b and c amid its sides.

    It is 4(avw + buw + cuv) in barycentric coordinates, so it peaks inside only if a, b and c have one sign
    and each is less than the sum of the others.

    >>> triangle_error(*np.array([[3.0, 3.0], [3.0, -1.0], [3.0, 2.0]]))
    array([4., 3.])
    """
    largest = np.maximum(np.maximum(np.abs(a), np.abs(b)), np.abs(c))
    is_inside = np.abs(a + b + c) > 2 * largest + 1e-12
    divisor = np.where(is_inside, 2 * (a * b + b * c + c * a) - a * a - b * b - c * c, 1.0)
    return np.where(is_inside, np.abs(4 * a * b * c / divisor), largest)
