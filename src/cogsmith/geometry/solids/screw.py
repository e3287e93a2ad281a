"""A cylindrical or conical screw as a solid."""

from dataclasses import dataclass

import numpy as np

from cogsmith.geometry.outline import Section, circle
from cogsmith.geometry.solids.shapes import Combined, Patches, Prism, Shape
from cogsmith.numerics.arrays import Floats, Points

_CAD_STEP = np.pi / 16
"""In radians: how far the screw turns between the rows of points that a CAD surface goes through."""
_OVERHANG = 0.05
"""In pitches: how far a lattice runs past each end, before it is cut to length."""
_MOST_POINTS = 250_000
"""The number of points in a surface's grid beyond which it gets fewer columns, to bound its size."""


@dataclass(frozen=True, eq=False)
class Screw:
    """`edges` are one pitch of the axial profile at the angle 0, as radius + i·z with z rising.

    A point advances by `screw` in a radian. Radii hold at z = 0, and grow by `taper` for each mm of z.
    """

    edges: tuple[Points, ...]
    screw: float
    starts: int
    taper: float
    ends: tuple[float, float]

    @property
    def pitch(self) -> float:
        return 2 * np.pi * abs(self.screw) / self.starts

    @property
    def _reach(self) -> float:
        return max(edge.real.max() for edge in self.edges) + max(self.taper * end for end in self.ends)

    def exact(self) -> Patches:
        """Each edge as one smooth face from end to end. Its skewed grids suit splines, but not triangles."""
        length = self.ends[1] - self.ends[0]
        z = np.linspace(*self.ends, max(int(length / abs(self.screw) / _CAD_STEP), 4) + 1)
        grids = []
        for start in range(self.starts):
            for edge in self.edges:
                angle = (z - edge.imag[:, None] - start * self.pitch) / self.screw
                grids.append(self._points(edge.real[:, None], angle, z))
        if self.screw > 0:
            grids = [grid[::-1] for grid in grids[::-1]]
        bottom, top = (np.concatenate([grid[:-1, end] for grid in grids]) for end in (0, -1))
        return Patches(tuple(grids), (bottom[::-1], top), self)

    def columns(self, tolerance: float) -> int:
        """The steps in one turn of a mesh."""
        rows = sum(map(len, self.edges)) * ((self.ends[1] - self.ends[0]) / self.pitch + 2 * self.starts + 2)
        wanted = 2 * np.pi / np.sqrt(4 * tolerance / self._reach)
        return int(max(min(wanted, _MOST_POINTS / rows), 48))

    def sag(self, tolerance: float) -> float:
        """How far the chords of that mesh fall short of the outermost helix."""
        return self._reach * (1 - np.cos(np.pi / self.columns(tolerance)))

    def faceted(self, tolerance: float) -> Shape:
        """A longer screw on a lattice of axial profiles, cut to length."""
        period = np.concatenate([edge[:-1] for edge in self.edges])
        # A row rises by a lead in its turn, so rows begin that far below the lower end.
        low = self.ends[0] - (self.starts + _OVERHANG) * self.pitch
        high = self.ends[1] + _OVERHANG * self.pitch
        pitches = np.arange(np.floor(low / self.pitch) - 2, np.ceil(high / self.pitch) + 2)
        profile = (period + 1j * self.pitch * pitches[:, None]).ravel()
        profile = profile[(profile.imag < low).sum() - 1 : (profile.imag < high).sum() + 1]
        angle = np.linspace(0, 2 * np.pi, self.columns(tolerance) + 1) * np.sign(self.screw)
        grid = self._points(profile.real[:, None], angle, profile.imag[:, None] + self.screw * angle)
        # The last column is the first one a lead further on, which leaves a step in each end.
        lead = self.starts * len(period)
        rims = (
            np.vstack([grid[0], grid[lead - 1 :: -1, 0]]),
            np.vstack([grid[-1], grid[-2 : -lead - 2 : -1, -1]]),
        )
        apexes = [0, 0, grid[..., 2].min() - self.pitch], [0, 0, grid[..., 2].max() + self.pitch]
        below, above = (np.broadcast_to(apex, rim.shape) for apex, rim in zip(apexes, rims, strict=True))
        grids = [np.array([below, rims[0]]), grid, np.array([rims[1], above])]
        shell = Patches(tuple(part[::-1] if self.screw > 0 else part for part in grids))
        return Combined((shell,), within=Prism(Section(circle(2 * self._reach, self._reach)), *self.ends))

    def _points(self, radius: Floats, angle: Floats, z: Floats) -> Floats:
        # Past its end, a cone may shrink to nothing.
        radius = np.maximum(radius + self.taper * z, 1e-3 * radius)
        return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), z), axis=-1)
