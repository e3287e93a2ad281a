"""Meshes use their tolerance and keep to it, and the coarse ones for a screen keep to theirs."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from bodies.solid_probes import apart, closed, distances, fine_ring, rings_at

import cogsmith
from cogsmith.export.meshes import shown_mesh
from cogsmith.export.scene import scene
from cogsmith.families.noncircular.cutting import cutting_for
from cogsmith.geometry.outline import Outline, Role, Section, circle, line_edge
from cogsmith.geometry.solids.coarse import coarse_mesh
from cogsmith.geometry.solids.loft import loft_through
from cogsmith.geometry.solids.shapes import Combined, Loft, Patches, Prism
from cogsmith.geometry.solids.tessellation import as_manifold, mesh_of
from cogsmith.result import Findings, Part

IS_THOROUGH = bool(os.environ.get("COGSMITH_THOROUGH"))
THOROUGH = pytest.mark.skipif(not IS_THOROUGH, reason="a long sweep")
TOLERANCE = 0.002
THREE_LOBES = {"law": "phi + 0.09*sin(3*phi)", "teeth": 48, "module": 1.5, "helix_angle": 20}


def between_rows(mesh, shares, rng):
    """Heights at these shares of some steps from one row of vertices to the next."""
    rows = np.unique(mesh.vertices[:, 2])
    steps = rng.integers(len(rows) - 1, size=len(shares))
    return rows[steps] + np.array(shares) * np.diff(rows)[steps]


@pytest.mark.parametrize("seed", range(60 if IS_THOROUGH else 1))
def test_a_helical_gear_uses_its_tolerance_and_keeps_to_it(seed):
    """The truth is the same gear, cut ten times as finely and turned by its lead."""
    rng = np.random.default_rng(seed)
    is_ring = seed % 4 == 3
    keys = {
        "teeth": int(rng.integers(30, 50) if is_ring else rng.integers(8, 14 if seed == 0 else 40)),
        "module": float(rng.uniform(0.8, 2.5)),
        "helix_angle": float(rng.uniform(8, 40) * rng.choice([-1, 1])),
        "profile_shift": float(rng.uniform(-0.2, 0.6)),
        "face_width": 12,
        "internal": is_ring,
    }
    mesh = cogsmith.Gear(**keys, tolerance=TOLERANCE).solve().parts["gear"].solid()
    true = cogsmith.Gear(**keys, tolerance=TOLERANCE / 10).solve().parts["gear"].section.contours[is_ring]
    twist = 2 * np.sin(np.radians(keys["helix_angle"])) / (keys["teeth"] * keys["module"])
    heights = between_rows(mesh, (0.02, 0.15, 0.3, 0.5, 0.7) if IS_THOROUGH else (0.2, 0.5), rng)
    worst = max(apart(rings_at(mesh, z)[is_ring], true.moved(twist * z)) for z in heights)
    assert closed(mesh)
    assert 0.6 * TOLERANCE < worst < TOLERANCE


def test_a_ball_keeps_to_the_tolerance_although_no_diagonal_works_against_its_sags():
    heights = np.linspace(-2, 2, 13)
    outlines = [circle(5, TOLERANCE)] * len(heights)
    scales = np.sqrt(25 - heights**2) / 5
    outlines = [replace(one, points=one.points * scale) for one, scale in zip(outlines, scales, strict=True)]
    mesh = mesh_of(Loft(tuple(outlines), heights), TOLERANCE)
    corners = mesh.vertices[mesh.faces]
    corners = corners[np.ptp(corners[..., 2], axis=1) > 0]
    points = np.random.default_rng(0).dirichlet([1, 1, 1], 40) @ corners
    off = np.hypot(points[..., 0], points[..., 1]) - np.sqrt(25 - points[..., 2] ** 2)
    assert closed(mesh)
    assert np.abs(off).max() < TOLERANCE


def test_the_sections_of_a_loft_have_no_nibs_and_keep_their_corners():
    """At z = 5.5 a fillet makes a loop of some µm, and at 4.14 a flank ends 2 µm short of the tip line."""
    designs = [cogsmith.NoncircularPair(**THREE_LOBES, tolerance=tolerance) for tolerance in (0.001, 0.0001)]
    cuttings = [cutting_for(design, design.lay_out(Findings())) for design in designs]
    for z in (4.14, 5.5):
        usual, true = (cutting.section(z).cuts[0].outline for cutting in cuttings)
        corners = [outline.points[outline.starts[:-1]][outline.teeth == 6] for outline in (usual, true)]
        near = [ring[np.abs(ring - corners[0][0]) < 7] for ring in map(fine_ring, (true, usual))]
        assert max(distances(*pair).max() for pair in zip(corners, near, strict=True)) < 0.0005


@THOROUGH
@pytest.mark.parametrize(
    "keys",
    [
        {**THREE_LOBES, "face_width": 12},
        {"law": "phi - 0.15*sin(2*phi)", "teeth": 18, "module": 1.5, "helix_angle": 30, "face_width": 12},
    ],
    ids=["three-lobes", "steep"],
)
def test_lofts_with_edges_that_come_and_go_keep_to_the_default_tolerance(keys):
    design = cogsmith.NoncircularPair(**keys)
    cutting = cutting_for(design, design.lay_out(Findings()))
    rng = np.random.default_rng(1)
    for member, part in enumerate(design.solve().parts.values()):
        mesh = part.solid()
        solid = as_manifold(mesh)
        rows = np.unique(mesh.vertices[:, 2])
        assert closed(mesh)
        steps = np.flatnonzero(np.diff(rows) > 0.001)
        shortest = steps[np.argsort(np.diff(rows)[steps])[:4]]
        for step in (*rng.permutation(steps)[:30], *np.repeat(shortest, 5)):
            z = rows[step] + rng.uniform(0.1, 0.9) * (rows[step + 1] - rows[step])
            ring = max(solid.slice(z).to_polygons(), key=len) @ [1, 1j]
            assert apart(ring, cutting.section(z).meshing.made[member]) < 0.001, z


def bevelled(length):
    """A block whose top edge slopes by 0.1 over this last `length`."""
    top = [10 + (10 - 0.1 * length) * 1j, 10 - length + 10j] if length > 0 else [10 + 10j]
    corners = [0, 10, *top, 10j, 0]
    roles = [Role.ROOT, Role.COAST_FLANK, *[Role.RELIEF] * (length > 0), Role.TIP, Role.DRIVE_FLANK]
    return Outline.from_edges(
        [line_edge(*each, 0) for each in zip(corners, corners[1:], roles, strict=False)]
    )


@pytest.mark.parametrize("jump", [0, 0.03], ids=["grows", "jumps"])
def test_only_an_edge_that_jumps_is_traced_to_a_layer_thinner_than_the_tolerance(jump):
    def section(z):
        return bevelled(0.15 * (z - 4.1) + jump * (z > 4.1))

    lofts = loft_through(section, 10, 14, False, 0.001)
    mesh = mesh_of(Combined(tuple(lofts)), 0.001)
    assert (min(np.ptp(loft.heights) for loft in lofts) <= 0.001) == bool(jump)
    for z in (4.0, 4.08, 4.098, 4.102, 4.11, 4.14, 4.3):
        assert apart(rings_at(mesh, z)[0], section(z)) < 0.001


def test_a_stub_in_some_sections_does_not_split_a_loft():
    lofts = loft_through(lambda z: bevelled(0.0002 * (2 < z < 3)), 10, 14, False, 0.001)
    assert len(lofts) == 1


def test_a_bulge_between_the_sections_of_a_sparse_loft_is_followed():
    """Sections stand 0.5 mm apart, and the bulge is gone again at every second one."""

    def section(z):
        return bevelled(1).moved(0, 0.01 * np.exp(-(((z - 4.5) / 0.2) ** 2)))

    mesh = mesh_of(Combined(tuple(loft_through(section, 12, 12, False, 0.001))), 0.001)
    for z in (4.2, 4.43, 4.5, 4.9):
        assert apart(rings_at(mesh, z)[0], section(z)) < 0.001


@pytest.mark.parametrize(
    "centers",
    [(8, 9.5 + 1j), (8, 8.5), (10.5 + 1.6j,), (20,)],
    ids=["clear", "overlapping", "through-the-wall-higher-up", "outside"],
)
def test_straight_holes_leave_what_a_boolean_leaves(centers):
    body = Prism(Section(circle(4, 0.01, 8)), 0, 5, -0.3)
    drills = tuple(Prism(Section(circle(0.6, 0.01, center)), -1, 6) for center in centers)
    mesh = mesh_of(Combined((body,), drills), 0.01)
    expected = as_manifold(mesh_of(body, 0.01))
    for drill in drills:
        expected -= as_manifold(mesh_of(drill, 0.01))
    assert closed(mesh)
    assert mesh.volume == pytest.approx(expected.volume(), rel=1e-7)
    assert as_manifold(mesh).genus() == expected.genus()


def example(name):
    return cogsmith.load(Path(cogsmith.__file__).parent / "examples" / f"{name}.toml").solve()


@pytest.mark.parametrize(
    "name",
    ["worm-pair"]
    + [
        pytest.param(name, marks=THOROUGH)
        for name in (
            "spiroid",
            "bevel-pair",
            "gear-coupling",
            "helical-reducer",
            "helical-two-lobe",
            "wolfrom",
        )
    ],
)
def test_the_viewer_gets_a_coarse_solid_near_the_fine_one(name):
    result = example(name)
    shown = {part["name"]: part["mesh"] for part in scene(result, overlays=False)["parts"]}
    for part in result.parts.values():
        if part.solid:
            fine = part.solid()
            coarse = shown_mesh(part)
            assert shown[part.name]["faces"]["shape"][0] == len(coarse.faces) < len(fine.faces) / 3
            assert closed(coarse)
            assert coarse.volume == pytest.approx(fine.volume, rel=0.003)
            assert np.ptp(coarse.vertices, axis=0) == pytest.approx(
                np.ptp(fine.vertices, axis=0), abs=32 * part.tolerance
            )


def test_a_coarse_twisted_prism_keeps_to_sixteen_tolerances():
    outline = circle(12, 0.001, 3)
    mesh = coarse_mesh(Prism(Section(outline), 0, 10, 1.0), 0.001)
    assert 0.004 < max(apart(rings_at(mesh, z)[0], outline.moved(z / 10)) for z in (0.1, 3.3, 7.1)) < 0.016


def test_patches_that_do_not_thin_alike_are_shown_in_full():
    """One band of the wall borders on two, whose kept points are not its own."""
    angle, z = np.meshgrid(np.linspace(0, 2 * np.pi, 200), [0, 1, 3], indexing="ij")
    wall = np.stack([20 * np.cos(angle), 20 * np.sin(angle), z], axis=-1)
    shape = Patches((wall[:, :2], wall[:82, 1:], wall[81:, 1:]), (wall[::-1, 0], wall[:, -1]))
    fine = mesh_of(shape, 0.003)
    assert closed(fine)
    assert shown_mesh(Part("drum", solid=lambda: fine, shape=lambda: shape, tolerance=0.003)) is fine
