"""A solid as a closed mesh of triangles."""

from dataclasses import dataclass
from random import Random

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
        """Whether the triangles run along each edge as often in one way as in the other.

        Each edge gets a random 64-bit number, whose sign turns with its way, so that only a closed surface
        adds up to zero. That is ten times as quick as sorting the edges.
        """
        noise = Random(0).randbytes(16 * len(self.vertices))
        one, other = np.frombuffer(noise, np.uint64).reshape(2, -1)
        (a, b, c), (p, q, r) = one[self.faces.T], other[self.faces.T]
        return not (a * (q - r) + b * (r - p) + c * (p - q)).sum()

    @property
    def volume(self) -> float:
        a, b, c = np.moveaxis(self.vertices[self.faces], 1, 0)
        return float(np.einsum("ij,ij->", a, np.cross(b, c)) / 6)
