"""An outline: a closed chain of smooth edges, each with its tooth and role."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from cogsmith.numerics.arrays import (
    Bools,
    Floats,
    Ints,
    Points,
    as_xy,
    cross,
    dot,
    following,
    spread,
    turns,
    unit,
)

NO_TOOTH = -1
"""The tooth number of an edge that belongs to no tooth."""
CHORD_SHARE = 0.5
"""The share of `tolerance` that the chords between an outline's points may use up."""


class Role(IntEnum):
    DRIVE_FLANK = 0
    COAST_FLANK = 1
    FILLET = 2
    ROOT = 3
    TIP = 4
    RELIEF = 5
    BODY = 6


@dataclass(frozen=True, eq=False)
class Edge:
    """Points on one smooth curve, both ends included, with the material on the left.

    Normals have unit length and point out of the material. Curvature is positive where the material
    is convex.
    """

    points: Points
    normals: Points
    curvature: Floats
    role: Role = Role.BODY
    tooth: int = NO_TOOTH

    def __repr__(self) -> str:
        return f"<edge: {Role(self.role).name.lower()}, {len(self.points)} points>"


@dataclass(frozen=True, eq=False)
class Outline:
    """Edges end to end in flat arrays; edge `i` holds the items `starts[i]:starts[i + 1]`.

    A vertex between two edges stands in both, once with each edge's normal. The material lies on
    the left, so an outer contour runs counter-clockwise and a hole clockwise.
    """

    points: Points
    normals: Points
    curvature: Floats
    starts: Ints
    roles: Ints
    teeth: Ints

    def __repr__(self) -> str:
        return f"<outline: {len(self.roles)} edges, {len(self.ring)} points>"

    @classmethod
    def from_edges(cls, edges: Sequence[Edge]) -> "Outline":
        return cls(
            np.concatenate([edge.points for edge in edges]),
            np.concatenate([edge.normals for edge in edges]),
            np.concatenate([edge.curvature for edge in edges]),
            np.cumsum([0] + [len(edge.points) for edge in edges]),
            np.array([edge.role for edge in edges], int),
            np.array([edge.tooth for edge in edges], int),
        )

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        bounds = self.starts.tolist()
        return tuple(
            Edge(self.points[a:b], self.normals[a:b], self.curvature[a:b], Role(role), tooth)
            for a, b, role, tooth in zip(
                bounds[:-1], bounds[1:], self.roles.tolist(), self.teeth.tolist(), strict=True
            )
        )

    @cached_property
    def edge_of(self) -> Ints:
        """The edge that each point belongs to."""
        return np.arange(len(self.roles)).repeat(self.starts[1:] - self.starts[:-1])

    @cached_property
    def ring(self) -> Points:
        """The polygon through the points, each vertex once and the first not repeated."""
        return np.delete(self.points, self.starts[1:] - 1)

    @cached_property
    def polygon(self) -> Any:
        """The ring as a prepared shapely polygon."""
        import shapely

        polygon = shapely.polygons(as_xy(self.ring))
        shapely.prepare(polygon)
        return polygon

    @cached_property
    def area(self) -> float:
        """The ring's signed area: negative for a hole."""
        return float(cross(self.ring, following(self.ring)).sum() / 2)

    def contains(self, points: Points, depth: float = 0.0) -> Bools:
        """Which points lie in the material by more than `depth`. A clockwise outline has it outside."""
        import shapely

        inside = shapely.contains_xy(self.polygon, points.real, points.imag) == (self.area > 0)
        if depth and inside.any():
            inside[inside] = ~shapely.dwithin(self._border, shapely.points(as_xy(points[inside])), depth)
        return inside

    @cached_property
    def _border(self) -> Any:
        import shapely

        border = self.polygon.exterior
        shapely.prepare(border)
        return border

    def moved(self, angle: float = 0.0, shift: complex = 0) -> "Outline":
        """Turned about the origin by `angle` radians, then shifted."""
        turn = np.exp(1j * angle)
        return replace(self, points=self.points * turn + shift, normals=self.normals * turn)

    def picked(self, edges: Ints) -> "Outline":
        """These edges, in this order."""
        counts = (self.starts[1:] - self.starts[:-1])[edges]
        row, place = spread(counts)
        own = self.starts[edges][row] + place
        starts = np.concatenate([[0], counts.cumsum()])
        labels = self.roles[edges], self.teeth[edges]
        return Outline(self.points[own], self.normals[own], self.curvature[own], starts, *labels)

    def stretch(self, first: int, stop: int) -> "Outline":
        """The open chain of the edges from `first` up to `stop`."""
        starts = self.starts[first : stop + 1]
        own = slice(starts[0], starts[-1])
        labels = self.roles[first:stop], self.teeth[first:stop]
        return Outline(self.points[own], self.normals[own], self.curvature[own], starts - starts[0], *labels)

    def subdivided(self, longest: float) -> "Outline":
        """With points added on the curve, so that no chord is longer than `longest`."""
        chords = np.diff(self.points, append=self.points[-1])
        counts = np.maximum(np.ceil(np.abs(chords) / longest), 1).astype(int)
        if counts.max() == 1:
            return self
        index, place = spread(counts)
        share = place / counts[index]

        def between(values: Any) -> Any:
            return values[index] + share * np.diff(values, append=values[-1])[index]

        normals = unit(between(self.normals))
        curvature = between(self.curvature)
        ahead = self.normals.take(index + 1, mode="clip")
        points = between(self.points) + normals * bulge(chords[index], self.normals[index], ahead, share)
        starts = np.concatenate([[0], np.cumsum(counts)])[self.starts]
        return Outline(points, normals, curvature, starts, self.roles, self.teeth)

    def mirrored(self) -> "Outline":
        """Turned over about the x axis. The flanks swap their roles, so the drive flanks still lead."""
        back = self.inverted()
        roles = back.roles.copy()
        roles[back.roles == Role.DRIVE_FLANK] = Role.COAST_FLANK
        roles[back.roles == Role.COAST_FLANK] = Role.DRIVE_FLANK
        count = self.teeth.max() + 1
        teeth = np.where(back.teeth > 0, count - back.teeth, back.teeth)
        return Outline(back.points.conj(), -back.normals.conj(), -back.curvature, back.starts, roles, teeth)

    def inverted(self) -> "Outline":
        """The same curve with the material on its other side."""
        return Outline(
            self.points[::-1],
            -self.normals[::-1],
            -self.curvature[::-1],
            self.starts[-1] - self.starts[::-1],
            self.roles[::-1],
            self.teeth[::-1],
        )


@dataclass(frozen=True, eq=False)
class Section:
    """A flat part: its outer contour and its holes."""

    outer: Outline
    holes: tuple[Outline, ...] = ()

    def __repr__(self) -> str:
        size = f"{np.ptp(self.outer.points.real):.5g} × {np.ptp(self.outer.points.imag):.5g} mm"
        return f"<section of {size} with {len(self.holes)} {'hole' if len(self.holes) == 1 else 'holes'}>"

    @property
    def contours(self) -> tuple[Outline, ...]:
        return (self.outer, *self.holes)

    @property
    def area(self) -> float:
        return sum(contour.area for contour in self.contours)

    @cached_property
    def polygon(self) -> Any:
        import shapely

        return shapely.Polygon(as_xy(self.outer.ring), [as_xy(hole.ring) for hole in self.holes])


def joined(curves: Sequence[Outline]) -> Outline:
    """The edges of all these curves, one after the other."""
    counts = np.concatenate([[0], *(curve.starts[1:] - curve.starts[:-1] for curve in curves)])
    return Outline(
        np.concatenate([curve.points for curve in curves]),
        np.concatenate([curve.normals for curve in curves]),
        np.concatenate([curve.curvature for curve in curves]),
        counts.cumsum(),
        np.concatenate([curve.roles for curve in curves]),
        np.concatenate([curve.teeth for curve in curves]),
    )


def bulge(chord: Points, first: Points, second: Points, share: Floats) -> Floats:
    """How far out of the material a curve lies at a share of its chord, from the normals at both ends."""
    return share * (1 - share) * (share * dot(chord, second) - (1 - share) * dot(chord, first))


def line_edge(start: complex, end: complex, role: Role = Role.BODY, tooth: int = NO_TOOTH) -> Edge:
    normal = -1j * unit(np.array([end - start] * 2, complex))
    return Edge(np.array([start, end], complex), normal, np.zeros(2), role, tooth)


def arc_edge(
    center: complex,
    radius: float,
    start: float,
    sweep: float,
    tolerance: float,
    role: Role = Role.BODY,
    tooth: int = NO_TOOTH,
) -> Edge:
    """An arc from the angle `start` through `sweep` radians; a negative sweep bounds a hollow."""
    step = min(np.sqrt(8 * CHORD_SHARE * tolerance / radius), np.pi / 8)
    outward = turns(start + np.linspace(0, sweep, int(np.ceil(abs(sweep) / step)) + 2))
    side = np.sign(sweep)
    return Edge(center + radius * outward, side * outward, np.full(len(outward), side / radius), role, tooth)


def circle(radius: float, tolerance: float, center: complex = 0, hole: bool = False) -> Outline:
    return Outline.from_edges([arc_edge(center, radius, 0, -2 * np.pi if hole else 2 * np.pi, tolerance)])


def outline_through(ring: Points, corner: float = np.radians(20), role: Role = Role.BODY) -> Outline:
    """The outline through a polygon's vertices, for curves that are known only by their points.

    A turn of more than `corner` radians ends an edge. Within an edge, normals and curvature are those
    of the circle through each point and its neighbors.
    """
    ring = ring[np.abs(ring - np.roll(ring, 1)) > 1e-12]
    steps = np.roll(ring, -1) - ring
    corners = np.flatnonzero(np.abs(np.angle(steps / np.roll(steps, 1))) > corner)
    if not len(corners):
        corners = np.zeros(1, int)
    twice = np.concatenate([ring, ring, ring[:1]])
    ends = np.append(corners[1:], corners[0] + len(ring))
    return Outline.from_edges(
        [edge_through(twice[a : b + 1], role) for a, b in zip(corners, ends, strict=True)]
    )


def edge_through(points: Points, role: Role = Role.BODY, tooth: int = NO_TOOTH) -> Edge:
    """The edge through points of a smooth curve, with normals and curvature estimated from them."""
    if len(points) == 2:
        return line_edge(points[0], points[1], role, tooth)
    steps = np.diff(points)
    lengths = np.abs(steps)
    headings = unit(steps)
    inner = 2 * cross(headings[:-1], headings[1:]) / np.abs(steps[:-1] + steps[1:])
    curvature = np.concatenate([inner[:1], inner, inner[-1:]])
    half_turn = np.arcsin(np.clip(curvature * np.append(-lengths, lengths[-1]) / 2, -1, 1))
    return Edge(points, -1j * np.append(headings, headings[-1]) * turns(half_turn), curvature, role, tooth)
