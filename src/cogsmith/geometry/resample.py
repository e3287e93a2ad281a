"""New points on an outline's curve, which between two points is the cubic that meets their normals."""

from dataclasses import replace

import numpy as np

from cogsmith.geometry.arcs import end_angles
from cogsmith.geometry.outline import Outline
from cogsmith.numerics.arrays import Floats, Ints, Points, following, spread, turns


def between(outline: Outline, index: Ints, share: Floats) -> tuple[Points, Points, Floats]:
    """Points, normals and curvature at a `share` of the way from each item `index` to the next."""
    ahead = np.minimum(index + 1, len(outline.points) - 1)
    start = outline.points[index]
    chord = outline.points[ahead] - outline.points[index]
    leaving = outline.normals[index]
    arriving = outline.normals[ahead]
    before, after = end_angles(chord, 1j * leaving, 1j * arriving)
    bow = share * (1 - share) * ((1 - share) * np.tan(before) + share * np.tan(after))
    turned = share * np.angle(arriving * leaving.conj()) + 3 * share * (1 - share) * (before - after)
    curvature = (1 - share) * outline.curvature[index] + share * outline.curvature[ahead]
    return start + chord * (share - 1j * bow), leaving * turns(turned), curvature


def lengths_along(outline: Outline) -> Floats:
    """The length of the chords from the first item to each."""
    steps = np.abs(np.diff(outline.points))
    steps[outline.starts[1:-1] - 1] = 0
    return np.append(0, np.cumsum(steps))


def at_lengths(outline: Outline, reached: Floats, along: Floats) -> tuple[Points, Points, Floats]:
    """Points, normals and curvature at lengths `along` the outline, whose items are at `reached`."""
    index = np.clip(np.searchsorted(reached, along, side="right"), 1, len(reached) - 1) - 1
    step = np.maximum(reached[index + 1] - reached[index], 1e-300)
    return between(outline, index, np.clip((along - reached[index]) / step, 0, 1))


def welded(outline: Outline) -> Outline:
    """With each edge ending on the very point at which the next one starts."""
    points = outline.points.copy()
    points[outline.starts[1:] - 1] = following(points[outline.starts[:-1]])
    return replace(outline, points=points)


def divided(outline: Outline, pieces: Ints) -> Outline:
    """The outline with each step from one item to the next cut into its number of `pieces`."""
    if pieces.max() == 1:
        return outline
    counts = np.append(pieces, 1)
    index, place = spread(counts)
    starts = np.concatenate([[0], np.cumsum(counts)])[outline.starts]
    return Outline(*between(outline, index, place / counts[index]), starts, outline.roles, outline.teeth)
