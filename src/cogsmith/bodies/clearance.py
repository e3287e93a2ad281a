"""Where a body has room for features: under its roots, and clear of the features that it already has."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from cogsmith.geometry.outline import Outline, Role
from cogsmith.numerics.arrays import Bools, Floats, Points, as_xy, dot, spread, turns, unit

_BRIDGE_STEPS = 6
_MOST_BOW = 0.8


@dataclass(frozen=True, eq=False)
class RootLine:
    """An outline without its teeth. It keeps the outline's sense, and `is_root` tells roots from body."""

    points: Points
    normals: Points
    is_root: Bools
    is_hollow: bool

    def under(self, point: complex) -> tuple[complex, complex]:
        """The foot of the perpendicular from a point among the teeth, and the way on into the material."""
        nearest = np.where(self.is_root, np.abs(self.points - point), np.inf).argmin()
        normal = self.normals[nearest]
        return complex(point - normal * dot(point - self.points[nearest], normal)), complex(-normal)

    def is_cut_by(self, outline: Outline, depth: float) -> bool:
        """Whether the real outline runs more than `depth` beneath this line, as a relief can."""
        polygon = shapely.polygons(as_xy(self.points))
        probes = outline.points + depth * outline.normals
        # Only what reaches into the ring between the line's least and greatest radius needs a closer look.
        if not self.is_hollow:
            probes = probes[np.abs(probes) <= np.abs(self.points).max()]
        elif shapely.contains_xy(polygon, 0, 0):
            probes = probes[np.abs(probes) >= polygon.exterior.distance(shapely.Point(0, 0))]
        shapely.prepare(polygon)
        return bool((shapely.contains_xy(polygon, probes.real, probes.imag) != self.is_hollow).any())


def root_line(outline: Outline, is_twisted: bool = False) -> RootLine:
    """The roots joined by smooth bridges. Teeth that twist about the axis sweep out a circle."""
    is_hollow = outline.area < 0
    roles = outline.roles
    if is_twisted:
        radii = np.abs(outline.points)
        way = -1 if is_hollow else 1
        outward = turns(np.linspace(0, way * 2 * np.pi, 360, endpoint=False))
        return RootLine(
            (radii.max() if is_hollow else radii.min()) * outward,
            way * outward,
            np.ones(360, bool),
            is_hollow,
        )
    is_fillet = roles == Role.FILLET
    is_body = roles == Role.BODY
    # A space without a land has its root where its sides meet: two fillets, or flanks in a point.
    before = np.arange(-1, len(roles) - 1)
    falls = is_fillet | (roles == Role.DRIVE_FLANK)
    rises = is_fillet | (roles == Role.COAST_FLANK)
    meets = rises & falls[before] & (outline.teeth != outline.teeth[before])
    if not (meets | (roles == Role.ROOT)).any():
        meets = is_fillet & is_fillet[before]
    edge, place = spread(
        np.where(is_body | (roles == Role.ROOT), outline.starts[1:] - outline.starts[:-1], meets)
    )
    here = outline.starts[edge] + place
    on_body = is_body[edge]
    if len(here) - np.count_nonzero(on_body) < 3:
        return RootLine(outline.points, outline.normals, ~is_body[outline.edge_of] | is_body.all(), is_hollow)
    ahead = np.arange(1 - len(here), 1)
    start = outline.points[here]
    normal = outline.normals[here]
    normal = np.where(meets[edge], unit(normal + outline.normals[here - 1]), normal)
    turn = np.angle(normal[ahead] * normal.conj())
    turn[(np.abs(turn) > _MOST_BOW * np.pi) | on_body | on_body[ahead]] = 0
    row, place = spread(np.where(edge == edge[ahead], 1, _BRIDGE_STEPS))
    share = place / _BRIDGE_STEPS
    turned = turn[row] * share
    points = start[row] + (start[ahead] - start)[row] * (share - 0.5j * turned * (1 - share))
    return RootLine(points, normal[row] * turns(turned), ~on_body[row], is_hollow)


@dataclass
class Room:
    """The material that is within all of some borders."""

    _borders: list[tuple[Any, Any, bool]] = field(default_factory=list)
    _discs: list[tuple[Points, float]] = field(default_factory=list)

    def bound(self, ring: Points, is_hollow: bool) -> None:
        line = shapely.linearrings(as_xy(ring))
        self._borders.append((line, shapely.polygons(line), is_hollow))

    def take(self, centers: Sequence[complex] | Points, radius: float) -> None:
        self._discs.append((np.asarray(centers, complex), radius))

    def clearance(self, points: Points) -> Floats:
        """The distance from each point to the nearest border, negative outside the material."""
        least = np.full(points.shape, np.inf)
        probes = shapely.points(as_xy(points)) if self._borders else None
        for line, polygon, is_hollow in self._borders:
            inside = shapely.contains_xy(polygon, points.real, points.imag) != is_hollow
            least = np.minimum(least, shapely.distance(line, probes) * np.where(inside, 1, -1))
        for centers, radius in self._discs:
            least = np.minimum(least, np.abs(points[..., None] - centers).min(axis=-1) - radius)
        return least

    def around(self, hole: Outline) -> float:
        """The thinnest wall between the borders and a hole about the axis; 0 if it breaks through."""
        return min(
            (float(shapely.distance(line, hole.polygon)) for line, _, _ in self._borders), default=np.inf
        )
