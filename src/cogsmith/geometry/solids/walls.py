"""One contour of twisted prisms or lofts, as triangles whose every section keeps to the tolerance.

A wall's rows are level, and as many as the sag of its rising edges needs. Its columns follow the helix, and
are spaced until the measured error of every facet is within the tolerance.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from cogsmith.errors import refusal
from cogsmith.geometry.arcs import as_circle, spaced
from cogsmith.geometry.outline import Outline
from cogsmith.geometry.solids.facets import SAME, Facets, headings
from cogsmith.geometry.solids.shapes import LOFT_DEGREE, Loft, Prism
from cogsmith.geometry.solids.spacing import Curves, spaced_places, with_halves
from cogsmith.numerics.arrays import Bools, Floats, Ints, Points, cross, turns
from cogsmith.numerics.bspline import interpolate

Wall = tuple[Points, Floats, Ints]
"""A contour's rings, their heights, and the triangles between them."""

_PRISM_SHARE = 0.95
_LOFT_SHARE = 0.85
"""In tolerances: how far a facet may lie from its surface. A loft leaves more for its own error."""
_RISE_SHARE = 0.94
"""Of that: how far a point's path may stray from its chord between two rows."""
_OWN_SAG = 1 / 6
"""In tolerances. A ruled wall has no fewer points than its outline, unless all its chords sag less."""
_CORNER = 0.5
"""In radians: at a sharper corner, a point strays in any direction, and not just across its two chords."""
_MOST_FACETS = 1_500_000
"""A mesh of more quadrilaterals, of two triangles each, is refused. That bounds time and memory."""


def is_concentric(outline: Outline) -> bool:
    """Whether it is a circle about the axis, which a twist leaves as it is."""
    circle = as_circle(outline, SAME)
    return circle is not None and abs(circle.center) < SAME


@dataclass(frozen=True, eq=False)
class _Band:
    """One contour of one layer: a loft through `outlines` at `heights`, or one outline and its `twist`."""

    outlines: tuple[Outline, ...]
    heights: Floats
    twist: float
    tolerance: float
    _last: list[Any] = field(default_factory=list)

    @classmethod
    def of(cls, layer: Prism | Loft, contour: int, tolerance: float) -> "_Band":
        if isinstance(layer, Loft):
            return cls(layer.outlines, layer.heights, 0.0, tolerance)
        outline = layer.section.contours[contour]
        twist = 0.0 if is_concentric(outline) else layer.twist
        return cls((outline,), np.array([layer.bottom, layer.top]), twist, tolerance)

    @property
    def is_loft(self) -> bool:
        return len(self.outlines) > 1

    @property
    def allowed(self) -> float:
        return self.tolerance * (_LOFT_SHARE if self.is_loft else _PRISM_SHARE)

    @property
    def is_step(self) -> bool:
        """Whether it is a loft so thin that it stands for a level face, where the shape jumps."""
        return self.is_loft and bool(np.ptp(self.heights) <= self.tolerance)

    @cached_property
    def curves(self) -> Curves:
        return Curves.of(self.outlines)

    def rows(self, places: Floats, shares: Floats) -> Points:
        """The points at these places, one row for each share of the height."""
        return self._risen(self.curves.at(places), shares)

    def _risen(self, given: Points, shares: Floats) -> Points:
        if not self.is_loft:
            return np.outer(turns(self.twist * shares), given)
        # The spline is linear in its points, so one set of weights serves every column.
        at = (self.heights - self.heights[0]) / np.ptp(self.heights)
        return interpolate(at, np.eye(len(at)), LOFT_DEGREE)(shares) @ given

    def _probes(self, steps: int) -> Floats:
        """The shares of the height at and halfway between the rows. A prism's steps are all alike."""
        return np.arange(2 * steps + 1 if self.is_loft else 3) / (2 * steps)

    def facets(self, places: Floats) -> Facets:
        """The last ones are kept, since the triangles are made from those that were measured last."""
        if not self._last or self._last[0] is not places:
            self._last[:] = places, Facets.on(self.rows(with_halves(places), self._probes(self.steps)))
        return self._last[1]

    @cached_property
    def steps(self) -> int:
        """The steps from row to row that keep the rising edges near the surface."""
        outline = self.outlines[0]
        firsts = outline.starts[:-1]
        corners = firsts[np.abs(outline.normals[firsts] - outline.normals[firsts - 1]) > _CORNER]
        count = 1
        while not self.is_step:
            # Few steps are judged by shorter ones, since the middle of a step would miss an S bend.
            probed = count * -(-8 // count)
            rows = self._risen(self.curves.points, self._probes(probed))
            off = rows[1::2] - (rows[:-2:2] + rows[2::2]) / 2
            along = headings(rows[1::2])
            strays = cross(along, off[:, 1:]), cross(along, off[:, :-1]), off[:, corners]
            sag = max(np.abs(stray).max(initial=0) for stray in strays)
            needed = int(np.ceil(probed * np.sqrt(sag / (_RISE_SHARE * self.allowed)) - 1e-6))
            if needed <= count:
                break
            _require_few(needed * rows.shape[1], self.tolerance)
            count = needed
        return count


def wall_of(layers: Sequence[Any], contour: int, tolerance: float) -> Wall:
    bands = [_Band.of(layer, contour, tolerance) for layer in layers]
    places = _places(bands, tolerance)
    rings: list[Points] = []
    heights = []
    rises = []
    for band in bands:
        shares = np.linspace(0, 1, band.steps + 1)[int(bool(rings)) :]
        rings.append(band.rows(places, shares))
        heights.append(band.heights[0] + (band.heights[-1] - band.heights[0]) * shares)
        rises.append(np.broadcast_to(band.facets(places).rises, (band.steps, len(places) - 1)))
    rows = np.concatenate(rings)
    gap = max(4 * float(np.spacing(np.float32(np.abs(rows).max()))), 1e-7)
    is_twin = (np.abs(np.diff(rows)) <= gap).all(axis=0)
    # Of the two items that hold a vertex, the first is kept; the chord that follows starts at the second.
    kept = np.flatnonzero(~np.append(False, is_twin)[:-1])
    kept = kept[np.logical_and.reduce([spaced(row, gap) for row in rows[:, kept]])]
    chord = np.append(kept[1:] - 1, rows.shape[1] - 2)
    return rows[:, kept], np.concatenate(heights), _triangles(np.concatenate(rises)[:, chord])


def _places(bands: Sequence[_Band], tolerance: float) -> Floats:
    """Where the columns stand, which run through all the bands of a wall."""
    steps = sum(band.steps for band in bands)
    sloped = [band for band in bands if not band.is_step] or bands

    def measure(places: Floats) -> Facets:
        _require_few(len(places) * steps, tolerance)
        each = (vars(band.facets(places)).values() for band in sloped)
        return Facets(*map(np.concatenate, zip(*each, strict=True)))

    places = np.arange(len(bands[0].outlines[0].points), dtype=float)
    own = measure(places)
    is_ruled = steps == len(bands) and np.abs(own.lower).max() > _OWN_SAG * tolerance
    is_upright = not any(band.is_loft or band.twist for band in bands)
    if is_ruled and (is_upright or own.errors.max() <= bands[0].allowed):
        return places
    return spaced_places([band.curves for band in bands], own, measure, bands[0].allowed, bool(is_ruled))


def _require_few(facets: int, tolerance: float) -> None:
    if facets > _MOST_FACETS:
        problem = f"At {tolerance:g} mm, a mesh of this twisted solid needs {2 * facets:,} triangles or more"
        raise refusal("tolerance", problem, "Use a larger tolerance, or write only the formats dxf and step")


def _triangles(rises: Bools) -> Ints:
    """Two for each facet of a closed wall, parted by the diagonal that `rises` or by the other."""
    count = rises.shape[1]
    here = np.arange(rises.size).reshape(rises.shape)
    ahead = np.roll(here, -1, axis=1)
    corners = here, ahead, np.where(rises, ahead, here) + count, np.where(rises, here, ahead)
    return np.stack([*corners, ahead + count, here + count], axis=-1).reshape(-1, 3)
