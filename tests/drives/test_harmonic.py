import numpy as np
import pytest

from cogsmith import InputError
from cogsmith.analysis.drives.harmonic.beam_model import solve_ring
from cogsmith.analysis.drives.harmonic.flexspline import NeutralLine, Wave
from cogsmith.design.files import from_data
from cogsmith.geometry.solids.tessellation import as_manifold
from cogsmith.kinds.harmonic_drive import HarmonicDrive
from cogsmith.kinds.harmonic_drive.ring import FlexsplineRing
from cogsmith.kinds.harmonic_drive.teeth import Teeth
from drives.poses import distances

PAPER = HarmonicDrive(
    teeth=(190, 192),
    module=1,
    flexspline={"inner_diameter": 191.7, "wall": 2},
    generator={"type": "discs", "disc_diameter": 186.3, "eccentricity": 3.9},
)
CAM = HarmonicDrive(teeth=(100, 102), module=1)


def chart(result, name):
    return next(chart for chart in result.charts if chart.name == name)


@pytest.mark.parametrize(("disc", "deflection", "angle"), [(186.3, 1.2, 34.757), (186.1, 1.1, 24.811)])
def test_the_published_contact_angles(disc, deflection, angle):
    result = PAPER.with_keys({"generator.disc_diameter": disc}).solve()
    assert result.status == "pass"
    assert result.values["radial_deflection"] == pytest.approx(deflection)
    assert result.values["contact_half_angle"] == pytest.approx(angle, abs=0.02)
    assert result.values["min_curvature_radius"] == pytest.approx(disc / 2 + 1.5)
    assert result.values["tight_profile_shift"] == pytest.approx(
        result.values["nominal_profile_shift"], abs=0.05
    )


@pytest.mark.parametrize(
    ("driver", "fixed", "ratio", "flow"),
    [
        ("generator", "circular-spline", 1 / (1 - 1.02), "circular-spline to flexspline"),
        ("flexspline", "circular-spline", 1 - 1.02, "flexspline to circular-spline"),
        ("generator", "flexspline", 1 / (1 - 1 / 1.02), "circular-spline to flexspline"),
        ("circular-spline", "flexspline", 1 - 1 / 1.02, "flexspline to circular-spline"),
        ("flexspline", "generator", 1.02, "flexspline to circular-spline"),
        ("circular-spline", "generator", 1 / 1.02, "circular-spline to flexspline"),
    ],
)
def test_ratios_and_power_flow_are_those_of_the_papers_tables(driver, fixed, ratio, flow):
    result = CAM.replace(input=driver, fixed=fixed, load={"torque": 1, "speed": 100}).solve()
    values = result.values
    assert (values["ratio"], values["power_flow"]) == (pytest.approx(ratio), flow)
    assert np.dot(values["member_speed"], values["member_torque"]) == pytest.approx(0, abs=1e-9)
    flexspline, rigid = result.parts["flexspline"], result.parts["circular-spline"]
    for pose in (11, 50):
        turn = np.radians(flexspline.placements[0].angle[pose] - rigid.placements[0].angle[pose])
        gaps = distances(flexspline.shapes()[pose] * np.exp(1j * turn), rigid.section.holes[0])
        assert -0.004 < gaps.min() < 0.01


@pytest.mark.parametrize("wave", [Wave(50, 0.6, 2, 0.0), Wave(50, 0.6, 2, 0.7), Wave(50, 0.4, 3)])
def test_the_fields_obey_the_equations_of_a_ring(wave):
    angle = np.linspace(-1, 6, 20_001)
    w, v, rotation, bending = wave.at(angle)
    for field, slope in ((v, -w), (w, v - 50 * rotation), (rotation, 50 * bending)):
        assert np.abs(np.gradient(field, angle) - slope)[1:-1].max() < 1e-4
    points = NeutralLine.on_generator(wave).carry(np.linspace(0, 2 * np.pi, 2001), 50)
    assert np.abs(np.diff(points)) == pytest.approx(2 * np.pi * 50 / 2000, rel=1e-4)
    assert points[0] == pytest.approx(50 + wave.deflection)


def test_beam_elements_converge_on_the_pinched_ring():
    # Under two opposite forces, the diameters change as π/4 − 2/π to 1/2 − 2/π.
    exact = (1 / 2 - 2 / np.pi) / (np.pi / 4 - 2 / np.pi)
    errors = [
        abs(solve_ring(100, 0.1, 2, lambda angle: 1 - 50 * angle, False, count).radial[-1] - exact)
        for count in (5, 10, 20)
    ]
    assert errors[2] < 1e-5
    assert np.divide(errors[:-1], errors[1:]).min() > 4


def test_beam_elements_lift_off_the_disc_at_the_contact_angle():
    ring = FlexsplineRing.of(PAPER)
    elements = ring.elements()
    assert np.degrees(elements.angle[elements.support > 0].max()) == pytest.approx(34.757, abs=1.5)
    assert CAM.with_keys({"flexspline.wall": 10}).solve().check("ring_model").value > 0.005


def test_the_bent_bore_lies_on_the_discs():
    ring = FlexsplineRing.of(PAPER)
    outside = np.abs(ring.line.carry(np.radians(np.arange(90)), ring.bore) - 3.9) - 186.3 / 2
    assert np.abs(outside[:30]).max() < 1e-4
    assert outside[45:].min() > 0.005


@pytest.mark.parametrize("seed", range(5))
def test_bent_teeth_touch_without_overlap(seed):
    random = np.random.default_rng(seed)
    count, waves = int(random.integers(90, 140)), 3 if seed == 4 else 2
    generator = {"type": "discs" if seed % 2 else "cam", "waves": waves}
    generator["radial_deflection"] = waves / 2 * random.uniform(0.95, 1.3)
    design = HarmonicDrive(
        teeth=(count, count + waves), module=1, generator=generator, pressure_angle=random.uniform(18, 28)
    )
    teeth = Teeth(FlexsplineRing.of(design))
    outline = teeth.flexspline
    tooth = outline.points[outline.teeth[outline.edge_of] == 0]
    angle = np.linspace(-1.6, 1.6, 150)[:, None]
    passage = (teeth.ring.line.carry(angle, tooth) * np.exp(-1j * angle * count / (count + waves))).ravel()
    assert distances(passage, teeth.circular_spline).min() == pytest.approx(0, abs=0.001)
    assert distances(passage * np.exp(0.01j / count), teeth.circular_spline).min() < -0.003
    tips = teeth.circular_spline.points[teeth.circular_spline.starts[[0, 3]]]
    origin = teeth.ring.line.carry(angle, 0)
    seen = (tips * np.exp(1j * angle * count / (count + waves)) - origin) / (
        teeth.ring.line.carry(angle, 1) - origin
    )
    assert distances(seen.ravel(), outline).min() > -0.001


def test_backlash_and_shift_change_the_play():
    tight = CAM.solve().values["tight_profile_shift"]
    assert CAM.replace(backlash=0.05).solve().values["backlash_min"] == pytest.approx(0.05, abs=2e-4)
    loose = CAM.with_keys({"circular_spline.profile_shift": tight + 0.1}).solve()
    assert loose.values["backlash_min"] == pytest.approx(0.2 * np.tan(np.radians(20)), abs=2e-4)
    check = CAM.with_keys({"circular_spline.profile_shift": tight - 0.1}).solve().check("interference")
    assert (check.status, check.value) == ("fail", pytest.approx(0.1 * np.sin(np.radians(20)), abs=2e-4))


def test_deep_teeth_on_a_shallow_wave_strike_tip_to_tip():
    design = CAM.with_keys({"generator.radial_deflection": 0.85})
    assert design.solve().check("tip_interference").status == "pass"
    deep = design.with_keys({"circular_spline.working_depth": 1.35}).solve()
    assert deep.check("tip_interference").status == "fail"


def test_tooth_forces_carry_the_torque_and_spread_with_it():
    light, heavy = (PAPER.replace(load={"torque": torque, "speed": 100}).solve() for torque in (1, 20))
    assert heavy.values["loaded_teeth"] > light.values["loaded_teeth"]
    on_the_ring = 2 * chart(heavy, "tooth_force").series[0].y.sum() * 96 * np.cos(np.radians(20))
    assert on_the_ring == pytest.approx(20_000 * 96)
    assert heavy.check("flexspline_stress").status == "fail"


def test_a_cams_stress_is_the_closed_form():
    values = CAM.solve().values
    expected = 206_000 * 3 * 1.1 / values["neutral_radius"] ** 2
    assert (values["max_bending_stress"], values["min_bending_stress"]) == pytest.approx(
        (expected, -expected)
    )


def test_a_cup_adds_its_wall_and_floor_to_the_solid():
    ring, cup = (
        CAM.with_keys({"flexspline.cup_length": length, "tolerance": 0.005}).solve() for length in (None, 60)
    )
    solid = as_manifold(cup.parts["flexspline"].solid())
    added = solid.volume() - 20 * ring.parts["flexspline"].section.area
    assert solid.genus() == 1
    assert 7830e-9 * added == pytest.approx(cup.values["mass"][0] - ring.values["mass"][0], rel=0.01)


def with_trace(text, **measured):
    keys = {
        "kind": "harmonic-drive",
        "teeth": [100, 102],
        "module": 1,
        "measured": {"file": "t.csv", **measured},
    }
    return from_data(keys, uploads={"t.csv": text.encode()}).solve()


@pytest.mark.parametrize(
    ("header", "scale"),
    [
        ("w", 1.1),
        ("w [in]", 1.1 / 25.4),
        ("strain", None),
        ("strain [%]", 1e-4),
        ("strain (μm/m)", 1),
        ("strain", 1e-6),
    ],
)
def test_a_trace_gives_back_its_phase_and_amplitude(header, scale):
    is_strain, angle = "strain" in header, np.arange(0, 200, 5)
    crest = (scale or 1) * (1e6 * 3 * 1.1 / 49.75**2 / 2 if is_strain else 1)
    rows = "".join(f"{a};{0.95 * crest * np.cos(np.radians(2 * (a - 33))):.9f}\n" for a in angle)
    result = with_trace(f"angle;{header}\n{rows}", quantity="strain" if is_strain else "displacement")
    assert result.check("measured_trace").status == "pass"
    assert result.values["measured_phase"] == pytest.approx(33, abs=0.2)
    assert result.values["measured_deflection"] == pytest.approx(0.95 * 1.1, rel=1e-3)


def test_named_columns_may_stand_in_any_order():
    rows = "".join(f"{a / 100},{np.cos(np.radians(2 * a - 20)):.5f},{a}\n" for a in range(0, 180, 10))
    assert with_trace("time,displacement,angle\n" + rows).values["measured_phase"] == pytest.approx(
        10, abs=0.01
    )


def test_a_wrong_trace_is_warned_of_or_refused():
    rows = "".join(f"{a},{np.cos(np.radians(2 * a)):.4f}\n" for a in range(0, 180, 10))
    assert with_trace(rows, phase=40).check("measured_trace").status == "warn"
    with pytest.raises(InputError, match="not a unit of strain"):
        with_trace("angle,w [mm]\n" + rows, quantity="strain")
    with pytest.raises(InputError, match=r"angle \[rad\]"):
        with_trace("".join(f"{a / 3:.2f},0.5\n" for a in range(18)))


@pytest.mark.parametrize(
    ("design", "keys", "words"),
    [
        (CAM, {"teeth": [100, 103]}, r"teeth: .*\[100, 102\] or \[101, 103\]"),
        (CAM, {"teeth": [100, 100]}, r"\[100, 102\]"),
        (CAM, {"generator.eccentricity": 3}, "A cam has no discs"),
        (CAM, {"fixed": "generator"}, "both fixed and the input"),
        (CAM, {"teeth": [877, 879], "flexspline.inner_diameter": 892.6}, "too little flank"),
        (PAPER, {"generator.disc_diameter": 183}, "Use about 186.1 mm"),
        (PAPER, {"generator.disc_diameter": 191, "generator.eccentricity": 1.5}, "too large"),
        (PAPER, {"generator.radial_deflection": 1}, "only two of radial_deflection"),
    ],
)
def test_refusals(design, keys, words):
    with pytest.raises(InputError, match=words):
        design.with_keys(keys).solve()
