"""Solids as binary STL in millimeters."""

from functools import partial

import numpy as np

from cogsmith.export.formats import Files
from cogsmith.export.meshes import has_mesh, stored_mesh
from cogsmith.result import Part, Result

_HEADER = b"Cogsmith binary STL, UNITS=mm".ljust(80)
"""The format's 80 free bytes. They must not start with "solid", which marks an STL in text."""
_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
"""The format's record of 50 bytes for one triangle."""
_BATCH = 8192
"""The triangles whose normals are worked out at once. So few stay in the processor's cache."""


def files(result: Result) -> Files:
    return {f"{name}.stl": partial(part_stl, part) for name, part in result.parts.items() if has_mesh(part)}


def part_stl(part: Part) -> bytes:
    mesh = stored_mesh(part)
    triangles = np.zeros(len(mesh.faces), _TRIANGLE)
    triangles["corners"] = mesh.vertices.take(mesh.faces, axis=0)
    for start in range(0, len(triangles), _BATCH):
        batch = triangles[start : start + _BATCH]
        first, second, third = np.array(batch["corners"].transpose(1, 2, 0), float, order="C")
        normals = np.cross(second - first, third - first, axis=0)
        batch["normal"] = (normals / np.maximum(np.linalg.norm(normals, axis=0), 1e-300)).T
    return b"".join([_HEADER, len(triangles).to_bytes(4, "little"), triangles.data])
