import math
import random

import pytest

from cogsmith.analysis.iso6336 import bending, life, load_factors
from cogsmith.keys.agma import AGMA, AGMA_FACTORS
from cogsmith.keys.iso6336 import Factors
from cogsmith.kinds.gear_pair import GearPair

# ISO/TR 6336-30, Example 1.
EXAMPLE = GearPair(
    teeth=(17, 103),
    module=8,
    helix_angle=15.8,
    profile_shift=(0.14522, 0),
    tip_diameter=(159.66, 872.35),
    thickness_allowance=-0.16,
    face_width=100,
    tool={"dedendum": 1.4, "tip_radius": 0.39},
    load={"torque": 9000, "speed": 360, "life": 50_000},
    material={
        "name": "case-hardened steel",
        "bending_limit": 500,
        "flank_roughness": 6,
        "root_roughness": 18,
    },
    rating={
        "only": True,
        "quality": 5,
        "face_load_factor": 1.16,
        "viscosity_40": 320,
        "tip_relief": 0.07,
        "flank_modification_factor": 1,
    },
)
PUBLISHED = {
    "tangential_force": 127_352,
    "single_stiffness": 12.37047,
    "mean_mesh_stiffness": 17.46485,
    "root_face_load_factor": 1.12803,
    "zone_factor": 2.39533,
    "elasticity_factor": 189.8117,
    "helix_factor": 1.01944,
    "lubricant_factor": [1.04739] * 2,
    "velocity_factor": [0.96911] * 2,
    "roughness_factor": [0.96599] * 2,
    "nominal_contact_stress": 1206.58207,
    "contact_strength": [1338.48050, 1414.52551],
}
SPUR = GearPair(
    teeth=(20, 50), module=2, face_width=20, load={"torque": 60, "speed": 1000}, rating={"only": True}
)


def test_example_1_has_the_published_values():
    values = EXAMPLE.solve().values
    for name, published in PUBLISHED.items():
        assert values[name] == pytest.approx(published, rel=1e-4), name
    assert values["dynamic_factor"] == pytest.approx(1.003, abs=5e-4)
    assert values["contact_safety"] == pytest.approx([1.02853, 1.08696], abs=3e-4)
    assert values["nominal_root_stress"] == pytest.approx([350, 339], abs=0.5)
    assert values["root_safety"] == pytest.approx([2.09, 2.25], abs=0.01)


def test_the_edition_of_2006_gives_more_root_stress_on_helical_teeth():
    values = EXAMPLE.with_keys({"rating.standard": "ISO 6336:2006"}).solve().values
    assert values["nominal_root_stress"] == pytest.approx([401, 389], abs=0.5)


def closed_form(teeth, shift, alpha, depth, rounding, tip):
    """Y_Fa and Y_Sa as ISO 6336-3 writes them, in modules."""
    e = math.pi / 4 - depth * math.tan(alpha) - (1 - math.sin(alpha)) * rounding / math.cos(alpha)
    g, h, theta = rounding - depth + shift, 2 / teeth * (math.pi / 2 - e) - math.pi / 3, math.pi / 6
    for _ in range(100):
        theta = 2 * g / teeth * math.tan(theta) - h
    chord = teeth * math.sin(math.pi / 3 - theta) + 3**0.5 * (g / math.cos(theta) - rounding)
    radius = rounding + 2 * g**2 / (math.cos(theta) * (teeth * math.cos(theta) ** 2 - 2 * g))
    there = math.acos(teeth * math.cos(alpha) / tip)
    half = (
        (math.pi / 2 + 2 * shift * math.tan(alpha)) / teeth
        + math.tan(alpha)
        - alpha
        - math.tan(there)
        + there
    )
    arm = (math.cos(half) - math.sin(half) * math.tan(there - half)) * tip
    arm = (arm - teeth * math.cos(math.pi / 3 - theta) - g / math.cos(theta) + rounding) / 2
    correction = (1.2 + 0.13 * chord / arm) * (chord / 2 / radius) ** (1 / (1.21 + 2.3 * arm / chord))
    return 6 * arm * math.cos(there - half) / (chord**2 * math.cos(alpha)), correction


@pytest.mark.parametrize("seed", range(20))
def test_the_generated_fillet_gives_the_standards_closed_form(seed):
    draw = random.Random(seed)
    teeth, shift, angle, rounding = (
        draw.randint(14, 200),
        draw.uniform(-0.2, 0.7),
        draw.uniform(16, 24),
        draw.uniform(0, 0.3),
    )
    tool = {"pressure_angle": angle, "tip_radius": rounding}
    values = SPUR.replace(teeth=(teeth, 60), profile_shift=(shift, 0), tool=tool).solve().values
    expected = closed_form(teeth, shift, math.radians(angle), 1.25, rounding, values["tip_diameter"][0] / 2)
    assert (values["tip_form_factor"][0], values["tip_stress_correction_factor"][0]) == pytest.approx(
        expected, rel=1e-6
    )


def test_contact_that_ends_short_of_the_tip_is_rated_where_it_ends():
    values = SPUR.replace(teeth=(10, 40), rating={}).solve().values
    iso = values["form_factor"][1] * values["stress_correction_factor"][1]
    assert iso == pytest.approx(values["outline_stress_factor"][1], rel=0.01)


def test_it_does_not_matter_which_gear_drives():
    down = SPUR.replace(profile_shift=(0.3, 0)).solve().values
    up = (
        SPUR.replace(teeth=(50, 20), profile_shift=(0, 0.3), load={"torque": 150, "speed": 400})
        .solve()
        .values
    )
    assert up["contact_safety"][::-1] == pytest.approx(down["contact_safety"])
    assert up["root_safety"][::-1] == pytest.approx(down["root_safety"])


def test_the_nominal_stress_in_a_ring_is_hertz_at_the_pitch_point():
    values = SPUR.replace(internal=True).solve().values
    curvature = (1 / 20 - 1 / 50) / math.sin(math.radians(20))
    hertz = math.sqrt(3000 / 20 / math.cos(math.radians(20)) * curvature * 206_000 / (2 * 0.91 * math.pi))
    assert values["nominal_contact_stress"] == pytest.approx(hertz * values["contact_ratio_factor"])
    assert values["rim_factor"] == pytest.approx([1, 1.15 * math.log(8.324 / 3)])


@pytest.mark.parametrize("name", Factors.model_fields)
def test_every_factor_is_listed_and_can_be_replaced(name):
    pair = SPUR.replace(helix_angle=10)
    if name in AGMA_FACTORS:
        pair = pair.with_keys({"rating.standard": AGMA})
    before = pair.solve().values
    given = 1.3 * (before[name][0] if isinstance(before[name], list) else before[name])
    after = pair.with_keys({f"rating.{name}": given}).solve().values
    assert after[name] in (given, [given, given])
    assert after["contact_safety"] + after["root_safety"] != before["contact_safety"] + before["root_safety"]


def test_under_a_static_load_the_film_and_the_surface_do_not_count():
    values = SPUR.with_keys({"load.life": 0.01}).solve().values
    assert values["contact_strength"] == pytest.approx([1.6 * (1.313 * 300 + 373)] * 2)
    assert values["root_life_factor"] == [2.5, 2.5]
    assert values["surface_factor"] == [1, 1]


def test_the_factors_meet_their_tabulated_points():
    assert [life.contact_curve("nitrided").factor(n) for n in (1e4, 2e6, 1e11)] == pytest.approx(
        [1.3, 1, 0.85]
    )
    assert life.root_curve("case-hardened").factor(1e5) == pytest.approx((3e6 / 1e5) ** 0.115, rel=3e-3)
    assert [bending.size_factor("gray iron", module) for module in (3, 15, 40)] == pytest.approx(
        [1, 0.85, 0.7]
    )
    assert bending.rim_factor(1.1999 * 4.5, 4.5, 2, False) == pytest.approx(1, abs=1e-3)
    for treatment in ("normalized", "case-hardened", "nitrided"):
        assert bending.surface_factor(treatment, 10) == pytest.approx(1, abs=0.006)


@pytest.mark.parametrize("total", [1.4, 2.0, 2.8])
def test_the_dynamic_factor_peaks_in_the_resonance(total):
    below, within, edge, beyond = (
        load_factors.dynamic_factor(n, total, 200, (0.5, 0.5, 1)) for n in (0.5, 1, 1.1501, 2)
    )
    assert within > max(below, beyond)
    assert edge == pytest.approx(within, abs=1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"helix_angle": 35}, "helix angle"),
        ({"tool.coast_pressure_angle": 25}, "asymmetric"),
        ({"load.speed": 32_000}, "resonance"),
        ({"body.bore": [32, 0]}, "driver's rim"),
        ({"load.speed": 10}, "wear"),
    ],
)
def test_an_exceeded_range_gives_a_warning(keys, words):
    assert SPUR.solve().check("rating_range").status == "pass"
    check = SPUR.with_keys(keys).solve().check("rating_range")
    assert check.status == "warn"
    assert words in check.message


def test_a_thinner_rim_never_lowers_a_ring_s_stress():
    """A gearbox gives its rings 3.5 modules, where rounding decides on which side of the limit they fall."""
    factors = [bending.rim_factor(2 * rim, 4.5, 2, True) for rim in (3.4, 3.48, 3.49, 3.5 - 1e-12, 3.5, 3.6)]
    assert factors == sorted(factors, reverse=True)
    assert factors[2:] == [1, 1, 1, 1]
