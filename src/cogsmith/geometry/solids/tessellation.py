"""Any shape as a closed mesh of triangles."""

from collections.abc import Sequence
from itertools import pairwise, starmap
from typing import Any

import numpy as np

from cogsmith.geometry.outline import Outline
from cogsmith.geometry.solids.cored import cored
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shapes import Combined, Loft, Patches, Placed, Prism, Revolution, Shape, Walled
from cogsmith.geometry.solids.shell import Shell, shell_of, trimmed
from cogsmith.geometry.solids.sweep_mesh import continues, drilled_mesh, swept_mesh, walled_mesh
from cogsmith.geometry.solids.walls import is_concentric
from cogsmith.numerics.arrays import as_xy

_TURN_SHARE = 0.45
"""In tolerances: the sag of the chords that go around a solid of revolution."""


def mesh_of(shape: Shape, tolerance: float) -> Mesh:
    """A watertight mesh within `tolerance` of the shape, in sections at any height.

    Patches keep the points that they were given, so their maker chooses how fine they are.
    """
    match shape:
        case Prism() | Loft():
            return swept_mesh([shape], tolerance)
        case Walled():
            return walled_mesh(shape, tolerance)
        case Revolution(profile):
            return _revolved(profile, tolerance)
        case Patches():
            return shell_of(shape, tolerance).closed()
        case Placed(inner, frame):
            mesh = mesh_of(inner, tolerance)
            return Mesh(mesh.vertices @ frame[:3, :3].T + frame[:3, 3], mesh.faces)
        case Combined():
            return _combined(shape, tolerance)


def as_manifold(mesh: Mesh) -> Any:
    """The mesh as a manifold3d solid, for booleans and sections."""
    from manifold3d import Error, Manifold, Mesh64

    solid = Manifold(
        Mesh64(np.array(mesh.vertices, float, order="C"), np.array(mesh.faces, np.uint64, order="C"))
    )
    if solid.status() != Error.NoError:
        raise ArithmeticError(f"the faces do not bound a solid: {solid.status().name}")
    return solid


def _combined(shape: Combined, tolerance: float) -> Mesh:
    if shape.removed and shape.within is None and _is_one_sweep(shape.added):
        drilled, left = drilled_mesh(shape.added, shape.removed, tolerance)
        return _boolean([drilled], _stacks(left, tolerance))
    removed = _stacks(shape.removed, tolerance)
    if (mesh := _around_core(shape, removed, tolerance)) and mesh.is_closed:
        return mesh
    within = mesh_of(shape.within, tolerance) if shape.within else None
    return _boolean(_stacks(shape.added, tolerance), removed, within)


def _is_one_sweep(shapes: Sequence[Shape]) -> bool:
    return isinstance(shapes[0], Prism | Loft) and all(starmap(continues, pairwise(shapes)))


def _boolean(added: Sequence[Mesh], removed: Sequence[Mesh], within: Mesh | None = None) -> Mesh:
    from manifold3d import Manifold, OpType

    if len(added) == 1 and not removed and within is None:
        return added[0]
    whole = Manifold.batch_boolean([as_manifold(mesh) for mesh in added], OpType.Add)
    if within is not None:
        whole ^= as_manifold(within)
    result = Manifold.batch_boolean([whole, *map(as_manifold, removed)], OpType.Subtract).to_mesh64()
    return Mesh(np.array(result.vert_properties)[:, :3], np.array(result.tri_verts, np.int64))


def _around_core(shape: Combined, removed: Sequence[Mesh], tolerance: float) -> Mesh | None:
    """The mesh of patches that are only cut to length or changed in their core, and None for all else."""
    if shape.within is not None:
        shell = _shell(shape, tolerance)
        return shell.closed() if shell else None
    if not (shape.added[1:] or removed) or not (shell := _shell(shape.added[0], tolerance)):
        return None
    added = _stacks(shape.added[1:], tolerance)
    return cored(shell, [*added, *removed], lambda core: _boolean([core, *added], removed), tolerance)


def _shell(shape: Shape, tolerance: float) -> Shell | None:
    match shape:
        case Patches():
            return shell_of(shape, tolerance)
        case Placed(inner, frame):
            shell = _shell(inner, tolerance)
            return shell and shell.placed(frame)
        case Combined((Patches() as long,), (), Prism() as length) if _only_shortens(length, long):
            return trimmed(mesh_of(long, tolerance), length.bottom, length.top, tolerance)
    return None


def _only_shortens(prism: Prism, patches: Patches) -> bool:
    """Whether the prism is a rod about the axis that is clearly wider than the patches."""
    outer, *holes = prism.section.contours
    reach = max(np.hypot(grid[..., 0], grid[..., 1]).max() for grid in patches.grids)
    return (
        not holes
        and is_concentric(outer)
        and bool(np.abs(outer.ring + np.roll(outer.ring, 1)).min() > 2 * reach)
    )


def _stacks(shapes: Sequence[Shape], tolerance: float) -> list[Mesh]:
    """Layers that continue one another, like the halves of a herringbone, need no boolean."""
    stacks: list[list[Shape]] = []
    for shape in shapes:
        if stacks and continues(stacks[-1][-1], shape):
            stacks[-1].append(shape)
        else:
            stacks.append([shape])
    return [swept_mesh(stack, tolerance) if stack[1:] else mesh_of(stack[0], tolerance) for stack in stacks]


def _revolved(profile: Outline, tolerance: float) -> Mesh:
    from manifold3d import CrossSection, Manifold

    ring = profile.ring if profile.area > 0 else profile.ring[::-1]
    steps = max(int(np.ceil(2 * np.pi / np.sqrt(8 * _TURN_SHARE * tolerance / ring.real.max()))), 16)
    result = Manifold.revolve(CrossSection([as_xy(ring)]), steps).to_mesh64()
    return Mesh(np.array(result.vert_properties)[:, :3], np.array(result.tri_verts, np.int64))
