"""A solid as a closed mesh of triangles."""

from dataclasses import dataclass

import numpy as np

from cogsmith.numerics.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    """`vertices` is (n, 3) in millimeters; `faces` is (m, 3), counter-clockwise seen from outside."""

    vertices: Floats
    faces: Ints

    def __repr__(self) -> str:
        return f"<mesh: {len(self.vertices)} vertices, {len(self.faces)} triangles>"

    @property
    def is_closed(self) -> bool:
        """Whether each edge belongs to two triangles, which run along it in opposite ways."""
        start = self.faces.ravel()
        stop = self.faces[:, [1, 2, 0]].ravel()
        forth = np.sort(start * len(self.vertices) + stop)
        back = np.sort(stop * len(self.vertices) + start)
        return bool((forth == back).all() and (forth[1:] != forth[:-1]).all())

    @property
    def volume(self) -> float:
        a, b, c = np.moveaxis(self.vertices[self.faces], 1, 0)
        return float(np.einsum("ij,ij->", a, np.cross(b, c)) / 6)
