"""The promise on the exported curve: closed, simple, without spikes, and within tolerance of the part."""

import os
from dataclasses import replace

import numpy as np
import pytest
import shapely
from export import readers

from cogsmith import NoncircularPair
from cogsmith.export.drawing import Layer
from cogsmith.export.dxf import drawing_dxf
from cogsmith.families.noncircular.cutting import cutting_for
from cogsmith.geometry.arcs import fit_arcs
from cogsmith.geometry.outline import Outline, line_edge
from cogsmith.result import Findings

TOLERANCE = 0.001


def lumpy(waves, teeth, angle, **keys):
    """`waves` holds the height and the phase of each harmonic of the pitch radius."""
    curve = "1" + "".join(f" + {size}*cos({k}*phi + {phase})" for k, (size, phase) in enumerate(waves, 1))
    tool = {"pressure_angle": angle}
    design = NoncircularPair(pitch_curve=curve, teeth=teeth, module=2, backlash=0, tool=tool, **keys)
    return cutting_for(design, design.lay_out(Findings())).section().meshing


def distances(points, ring):
    chords = np.column_stack([ring, np.roll(ring, -1)])
    tree = shapely.STRtree(shapely.linestrings(np.stack([chords.real, chords.imag], axis=-1)))
    return tree.query_nearest(shapely.points(points.real, points.imag), return_distance=True)[1]


def assert_promise_holds(outline):
    (ring,) = readers.dxf(drawing_dxf([Layer("part", [fit_arcs(outline, TOLERANCE)])]))
    steps = np.roll(ring, -1) - ring
    assert abs(np.angle(steps / np.roll(steps, 1), deg=True)).max() < 170
    assert shapely.LinearRing(np.column_stack([ring.real, ring.imag])).is_simple
    # The arcs follow the curve, from which the outline's chords may stray by half the tolerance.
    assert distances(ring[::3], outline.ring).max() < TOLERANCE
    assert distances(outline.ring, ring).max() < TOLERANCE / 2


def test_a_step_of_a_micrometer_with_a_false_heading_is_a_line():
    corners = [0, 1, 1 + 0.001j, 2 + 0.001j, 2 + 1j, 1j]
    edges = [line_edge(start, end) for start, end in zip(corners, np.roll(corners, -1), strict=True)]
    edges[1] = replace(edges[1], normals=np.exp(1j * np.radians([-88, 88])))
    assert not fit_arcs(Outline.from_edges(edges), TOLERANCE).bulges.any()


def test_hairline_fins_and_reliefs_of_a_concave_pair():
    waves = [(0.05, 2.3), (0.125, 1.5), (0.089, 0.2), (0.132, 5.21), (0.105, 2.62), (0.095, 0.89)]
    for outline in lumpy(waves, 22, 14).made:
        assert_promise_holds(outline)


def test_a_clearance_passes_a_tiny_loop_at_its_full_distance():
    waves = [(0.067, 0.58), (0.023, 5.14), (0.008, 1.11), (0.032, 5.58), (0.035, 5.09), (0.018, 4.65)]
    meshing = lumpy(waves, 21, 21, fabrication={"clearance": 0.02})
    assert distances(meshing.made[1].ring, meshing.designed[1].ring) == pytest.approx(0.02, abs=TOLERANCE)
    assert_promise_holds(meshing.made[1])


@pytest.mark.skipif(not os.environ.get("COGSMITH_THOROUGH"), reason="a long sweep")
@pytest.mark.parametrize("seed", range(100))
def test_any_lumpy_pair(seed):
    random = np.random.default_rng(seed)
    sizes = random.uniform(0.05, 0.3) * random.random(6) / np.arange(1, 7) ** 0.7
    waves = zip(sizes.round(3), random.uniform(0, 6, 6).round(2), strict=True)
    for outline in lumpy(waves, int(random.integers(14, 70)), int(random.integers(12, 31))).made:
        assert_promise_holds(outline)


@pytest.mark.parametrize(
    ("law", "teeth"), [("phi + 0.0345*sin(5*phi + 2.83)", 85), ("phi + 0.0312*sin(5*phi + 5.51)", 80)]
)
def test_a_fillet_that_sets_out_backward_leaves_no_nib(law, teeth):
    usual, fine = (
        NoncircularPair(law=law, teeth=teeth, module=1.5, tolerance=tolerance).solve().parts["driver"]
        for tolerance in (TOLERANCE, TOLERANCE / 10)
    )
    rings = usual.section.contours[0].ring, fine.section.contours[0].ring
    assert max(distances(*rings).max(), distances(*rings[::-1]).max()) < 0.9 * TOLERANCE
