"""A part's solid, for every format that holds triangles."""

import numpy as np

from cogsmith.geometry.solids.extrude import extrude
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.result import Part


def has_mesh(part: Part) -> bool:
    return bool(part.solid or (part.section and part.thickness))


def part_mesh(part: Part) -> Mesh | None:
    """The part's own solid, or else its extruded section; `None` for a part that has no thickness."""
    if part.solid:
        return part.solid()
    if part.section and part.thickness:
        return extrude(part.section, part.thickness)
    return None


def shown_mesh(part: Part) -> Mesh | None:
    """The part's own solid for a screen: coarse if the part has an exact `shape` to mesh anew."""
    if not part.solid:
        return None
    from cogsmith.geometry.solids.coarse import coarse_mesh

    return (part.shape and coarse_mesh(part.shape(), part.tolerance)) or part.solid()


def stored_mesh(part: Part) -> Mesh:
    """The part's solid as a file holds it."""
    mesh = part_mesh(part)
    if mesh is None or not len(mesh.faces):
        raise ValueError(f"the part {part.name!r} has no solid")
    return in_single_precision(mesh)


def in_single_precision(mesh: Mesh) -> Mesh:
    """The mesh as a reader will see it: rounded, equal vertices joined, and collapsed triangles gone."""
    # Near zero, single precision tells apart coordinates that readers join.
    rounded = (
        np.where(np.abs(mesh.vertices) < 1, mesh.vertices.round(7), mesh.vertices).astype(np.float32) + 0
    )
    order = np.lexsort(rounded.T)
    is_new = np.append(True, np.diff(rounded[order], axis=0).any(axis=1))
    if is_new.all():
        return Mesh(rounded, mesh.faces)
    joined = np.empty(len(order), np.int64)
    joined[order] = np.cumsum(is_new) - 1
    faces = joined[mesh.faces]
    return Mesh(rounded[order[is_new]], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)])
