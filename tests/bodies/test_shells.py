"""Patches that are cut to length or bored without a boolean on the whole, against that boolean."""

import os
from dataclasses import replace

import numpy as np
import pytest
from bodies.solid_probes import closed

from cogsmith.export.meshes import in_single_precision
from cogsmith.geometry.outline import Section, circle
from cogsmith.geometry.solids import tessellation
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.screw import Screw
from cogsmith.geometry.solids.shapes import Combined, Patches, Placed, Prism
from cogsmith.geometry.solids.tessellation import as_manifold, mesh_of
from cogsmith.numerics.clusters import first_of_cluster

TOLERANCE = 0.02
SEEDS = range(200 if os.environ.get("COGSMITH_THOROUGH") else 4)


def rod(radius, bottom=-1, top=7, center=0):
    return Prism(Section(circle(radius, TOLERANCE, center)), bottom, top)


def fluted():
    """From z = 0 to 6, with roots at the radius 9."""
    angle, z = np.meshgrid(np.linspace(0, 2 * np.pi, 121), np.linspace(0, 6, 5), indexing="ij")
    radius = 10 + np.cos(6 * angle + z / 6)
    wall = np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)
    return Patches((wall[:61], wall[60:]), (wall[:0:-1, 0], wall[:-1, -1]))


def screw(starts, hand, taper, ends):
    """Its pitch is 4, and its corners lie on whole and half millimeters."""
    corners = [5, 7 + 1j, 7 + 2j, 5 + 3j, 5 + 4j]
    edges = tuple(np.linspace(*corners[at : at + 2], 3) for at in range(4))
    return Screw(edges, hand * starts * 2 / np.pi, starts, taper, ends)


def whole(shape):
    """By manifold3d's booleans alone."""
    if not isinstance(shape, Combined):
        return as_manifold(mesh_of(shape, TOLERANCE))
    solid = whole(shape.added[0])
    for other in shape.added[1:]:
        solid += whole(other)
    if shape.within:
        solid ^= whole(shape.within)
    for other in shape.removed:
        solid -= whole(other)
    return solid


def assert_as_the_boolean(shape, is_quick, monkeypatch, within=1e-9):
    sizes = []
    monkeypatch.setattr(
        tessellation, "as_manifold", lambda mesh: sizes.append(len(mesh.faces)) or as_manifold(mesh)
    )
    mesh = mesh_of(shape, TOLERANCE)
    assert (max(sizes, default=0) < 500) == is_quick
    assert closed(in_single_precision(mesh))
    found = as_manifold(mesh)
    expected = whole(shape)
    assert found.genus() == expected.genus()
    assert found.volume() == pytest.approx(expected.volume(), rel=within)
    assert found.surface_area() == pytest.approx(expected.surface_area(), rel=within)


ACROSS = np.array([[0, 0, 1, 0], [0, 1, 0, 0], [-1, 0, 0, 8], [0, 0, 0, 1.0]])
FLIPPED = np.array([[1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 6], [0, 0, 0, 1.0]])
BODIES = {
    "bore and holes": ((), (rod(2), rod(1, center=6), rod(1, center=-7.5j)), True),
    "blind bore": ((), (rod(2, 3),), True),
    "hub and set screw": ((rod(6, 5, 10),), (rod(2, top=11), Placed(rod(1, 0, 12), ACROSS)), True),
    "hole into the teeth": ((), (rod(1, center=9),), False),
    "hub over the teeth": ((rod(10, 5, 10),), (rod(2, top=11),), False),
}


@pytest.mark.parametrize("name", BODIES)
def test_features_in_the_core_are_those_of_a_boolean(name, monkeypatch):
    hubs, removed, is_quick = BODIES[name]
    assert_as_the_boolean(Combined((Placed(fluted(), FLIPPED), *hubs), removed), is_quick, monkeypatch)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_screw_is_cut_to_length_as_by_a_boolean(seed, monkeypatch):
    """Even seeds end on the lattice's own points, which are then moved by a hundredth of the tolerance."""
    random = np.random.default_rng(seed)
    ends = np.array([random.uniform(-9, 0), random.uniform(1, 9)]).round(3 * (seed % 2))
    thread = screw(int(random.integers(1, 5)), random.choice([-1, 1]), random.choice([0, 0.1]), tuple(ends))
    shape = thread.faceted(TOLERANCE)
    if seed % 4 > 1:
        shape = Combined((shape,), (rod(2, -10, 10),))
    assert_as_the_boolean(shape, True, monkeypatch, within=2e-5)
    assert np.ptp(mesh_of(shape, TOLERANCE).vertices[:, 2]) == pytest.approx(np.ptp(ends), abs=1e-12)


def test_a_screw_has_the_volume_of_its_profile_all_the_way_to_its_ends():
    """The mean of r² over a pitch is (49 + 25 + 2 · 109/3) / 4."""
    mesh = mesh_of(screw(3, 1, 0, (-2.3, 4.1)).faceted(0.001), 0.001)
    assert mesh.volume == pytest.approx(np.pi * (74 + 218 / 3) / 4 * 6.4, rel=1e-3)


def test_a_rod_that_is_narrower_than_the_patches_still_trims_their_side(monkeypatch):
    assert_as_the_boolean(Combined((fluted(),), within=rod(10, 1, 5)), False, monkeypatch)


def test_a_shell_with_a_gap_is_still_refused():
    shape = fluted()
    torn = replace(shape, grids=(shape.grids[0], shape.grids[1][1:]))
    with pytest.raises(ArithmeticError, match="do not bound a solid"):
        mesh_of(Combined((torn,), (rod(2),)), TOLERANCE)


def test_a_missing_or_turned_triangle_opens_a_mesh():
    mesh = mesh_of(fluted(), TOLERANCE)
    assert mesh.is_closed
    assert not Mesh(mesh.vertices, mesh.faces[1:]).is_closed
    assert not Mesh(mesh.vertices, np.vstack([mesh.faces[0, ::-1], mesh.faces[1:]])).is_closed


@pytest.mark.parametrize("seed", SEEDS)
def test_clusters_are_those_of_comparing_all_pairs(seed):
    points = np.random.default_rng(seed).uniform(0, 1, (60, 3)).round(1)
    linked = np.linalg.norm(points - points[:, None], axis=-1) <= 0.21
    for _ in range(6):
        linked = linked @ linked
    assert first_of_cluster(points, 0.21).tolist() == linked.argmax(axis=1).tolist()
