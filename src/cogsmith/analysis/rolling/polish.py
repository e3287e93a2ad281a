"""From the closest points of two polygons to the closest points of the curves that they stand for."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cogsmith.geometry.outline import Outline, Role
from cogsmith.numerics.arrays import Bools, Floats, Ints, Points, cross, dot, following, preceding, turns

_NEARBY = np.arange(-4, 5)
"""The points, counted from the nearest one, that are searched for a closer approach."""
_REACH = 1.1
"""In chords: how far from a point its circle of curvature may stand in for its edge."""


class Curve:
    """An outline with what polishing needs to know of each point's surroundings."""

    def __init__(self, outline: Outline) -> None:
        self.points = outline.points
        self.normals = outline.normals
        self.curvature = outline.curvature
        first, last = outline.starts[:-1], outline.starts[1:] - 1
        chords = np.zeros(len(self.points))
        np.abs(self.points[1:] - self.points[:-1], out=chords[:-1])
        chords[last] = 0
        run = np.cumsum(chords) - chords
        edge = outline.edge_of
        self.behind = np.minimum(_REACH * preceding(chords), run - run[first].take(edge))
        self.ahead = np.minimum(_REACH * chords, run[last].take(edge) - run)
        # Near a cusp the curvature at a point says little of the chord beside it.
        turn = cross(self.normals, following(self.normals))
        mean = np.where(chords > 1e-9, turn / np.maximum(chords, 1e-9), self.curvature)
        self.bend_ahead = mean
        self.bend_behind = preceding(mean)
        self.bend_behind[first] = mean[first]
        self.bend_ahead[last] = self.bend_behind[last]
        self.twin = np.arange(len(edge))
        self.twin[first] = preceding(last)
        self.twin[last] = following(first)
        self.on_flank = (outline.roles <= Role.COAST_FLANK)[edge]

    def facing(self, index: Ints, normal: Points) -> Ints:
        """Of a vertex's two edges, the one that faces `normal`; a flank where both do."""
        twin = self.twin[index]
        gain = dot(self.normals[index] - self.normals[twin], normal)
        return np.where(np.where(np.abs(gain) < 1e-5, self.on_flank[twin], gain > 0), twin, index)

    def bend(self, index: Ints, forward: Bools) -> Floats:
        return np.where(forward, self.bend_ahead[index], self.bend_behind[index])


@dataclass(frozen=True, eq=False)
class Touch:
    """`point` and `normal` are the driven outline's. `distance` is what is left between the curves."""

    distance: Floats
    point: Points
    normal: Points
    misfit: Floats
    driver_index: Ints
    driven_index: Ints


def polish(
    driver: Curve, driven: Curve, first: Ints, second: Ints, pokes: Bools, turn: Points, shift: Points
) -> Touch:
    """Refine where two polygons touch to where their true curves do.

    `turn` and `shift` place the driver so that the polygons touch. `first` and `second` are the indices of
    the nearest points there, on the driver and on the driven outline.

    One side touches with a point of its own, and the other along an edge: the driven side where it `pokes`.
    """
    second, pokes = _between_points(driver, driven, first, second, pokes, turn, shift)
    first = np.where(pokes, first, driver.facing(first, driven.normals[second] / turn))
    second = np.where(pokes, driven.facing(second, turn * driver.normals[first]), second)

    def ordered(of_driver: Any, of_driven: Any) -> tuple[Any, Any]:
        return np.where(pokes, of_driven, of_driver), np.where(pokes, of_driver, of_driven)

    point, base = ordered(turn * driver.points[first] + shift, driven.points[second])
    normal, base_normal = ordered(turn * driver.normals[first], driven.normals[second])
    behind, base_behind = ordered(driver.behind[first], driven.behind[second])
    ahead, base_ahead = ordered(driver.ahead[first], driven.ahead[second])

    across = cross(base_normal, point - base)
    base_bend = ordered(driver.bend(first, across > 0), driven.bend(second, across > 0))[1]
    lean = np.clip(base_bend * across, -0.2, 0.2)
    distance = dot(base_normal, point - base) + lean * across / 2
    base_normal = base_normal * turns(lean)
    misfit = cross(base_normal, normal)
    smooth = dot(normal, base_normal) < -0.9
    bend = ordered(driver.bend(first, misfit > 0), driven.bend(second, misfit > 0))[0]
    opening = np.maximum(bend + base_bend, 1e-9)
    low = np.minimum(np.maximum(-behind, across - base_ahead), 0)
    high = np.maximum(np.minimum(ahead, across + base_behind), 0)
    step = np.clip(misfit / opening, low, high) * smooth
    return Touch(
        distance + step * (opening * step / 2 - misfit),
        point + 1j * normal * step,
        np.where(pokes, -base_normal, base_normal) * turns(np.clip(-base_bend * step, -0.2, 0.2)),
        np.where(smooth, np.abs(misfit - opening * step), 1.0),
        first,
        second,
    )


def _between_points(
    driver: Curve, driven: Curve, first: Ints, second: Ints, pokes: Bools, turn: Points, shift: Points
) -> tuple[Ints, Bools]:
    """A tightly curved driven flank may come closest between two of the driver's points: look there."""
    sharp = np.abs(driven.curvature[second]) * np.maximum(driver.ahead[first], driver.behind[first]) > 0.05
    rows = np.flatnonzero((sharp | pokes) & (driven.curvature[second] > driver.curvature[first]) | pokes)
    base = first[rows, None]
    nearby = (second[rows, None] + _NEARBY) % len(driven.points)
    placed = (driven.points[nearby] - shift[rows, None]) / turn[rows, None]
    local = (placed - driver.points[base]) * driver.normals[base].conj()
    distance = local.real + driver.bend(base, local.imag > 0) * local.imag**2 / 2
    opposed = dot(driven.normals[nearby], turn[rows, None] * driver.normals[base]) < -0.5
    within = (local.imag >= -driver.behind[base]) & (local.imag <= driver.ahead[base]) & opposed
    best = np.arange(len(rows)), np.where(within, distance, np.inf).argmin(axis=1)
    closest = distance[best]
    is_closer = within.any(axis=1)
    # A driver's corner keeps the touch unless a driven point really is closer.
    is_corner = driver.twin[first[rows]] != first[rows]
    is_closer &= np.where(pokes[rows], closest < distance[:, len(_NEARBY) // 2], ~is_corner | (closest < 0))
    second = second.copy()
    pokes = pokes.copy()
    second[rows[is_closer]] = nearby[best][is_closer]
    pokes[rows[is_closer]] = True
    return second, pokes
