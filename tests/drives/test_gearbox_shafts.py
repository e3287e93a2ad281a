"""A gearbox's shafts against statics by hand, on the parts as they are placed."""

import math
from functools import cache

import numpy as np
import pytest
from pytest import approx

from cogsmith import Gearbox
from cogsmith.errors import InputError

FIRST = {"kind": "gear-pair", "teeth": [20, 40], "module": 2.5, "face_width": 20, "backlash": 0.1}
SECOND = {"kind": "gear-pair", "teeth": [20, 40], "module": 3, "face_width": 30, "backlash": 0.1}
LOADED = {"material": {"name": "case-hardened steel"}, "load": {"torque": 40, "speed": 1000}}
FORCE = 40 / 0.025 / math.cos(math.radians(20))
"""Of the first mesh, in N."""


def solved(stages=(FIRST,), **keys):
    return Gearbox(stages=list(stages), **LOADED | keys).solve()


@cache
def two_stages():
    return solved((FIRST, SECOND))


def middles(result, name, width=None):
    """The height of the middle of each copy of a part."""
    part = result.parts[name]
    return [(each.frame @ (0, 0, each.z + (width or part.thickness) / 2, 1))[2] for each in part.placements]


def test_bearings_share_the_mesh_force_by_the_lever_rule():
    result = two_stages()
    low, high = middles(result, "shaft_1_bearing")
    (gear,) = middles(result, "stage_1_driver", 20)
    shares = np.array([high - gear, gear - low]) / (high - low)
    assert result.values["bearing_radial_loads"][0] == approx(FORCE * shares, rel=1e-3)
    assert result.values["bearing_life"] == min(map(min, result.values["bearing_lives"])) >= 20_000
    assert result.values["shaft_safety"] == min(result.values["shaft_safeties"]) >= 1.5
    assert {"shaft_moment", "shaft_deflection"} <= {chart.name for chart in result.charts}


def test_tilt_is_the_sum_of_both_slopes_and_raises_the_face_load_factor():
    """A hub puts the face's middle off the middle of the span. Both shafts are then the same beam."""
    stage = FIRST | {"body": {"hub": {"diameter": 30, "length": 40}}}
    thin = solved([stage], shafts={"diameter": 17})
    (gear,) = middles(thin, "stage_1_driver", 20)
    slopes = []
    for shaft in (1, 2):
        low, high = middles(thin, f"shaft_{shaft}_bearing")
        near, far = gear - low, high - gear
        slopes.append(FORCE * near * far * (far - near) / (3 * (high - low) * 206_000 * math.pi / 64 * 17**4))
    assert math.radians(thin.values["mesh_tilts"][0]) == approx(abs(sum(slopes)), rel=1e-3)
    thick = solved([stage], shafts={"diameter": 20})
    assert thin.values["stage_1_face_load_factor"] > thick.values["stage_1_face_load_factor"]


def test_helical_thrust_goes_to_one_bearing_and_shocks_count():
    result = solved([FIRST | {"helix_angle": 15}], load=LOADED["load"] | {"application_factor": 1.5})
    thrust = 1.5 * 40 / 0.025 * math.sin(math.radians(15))
    first, second = (upper - lower for lower, upper in result.values["bearing_axial_loads"])
    assert (abs(first), second) == approx((thrust, -first), rel=1e-6)


def test_sleeves_gears_and_bearings_fill_a_shaft():
    result = two_stages()
    sleeves = sum(part.thickness for name, part in result.parts.items() if name.startswith("shaft_2_sleeve"))
    low, high = middles(result, "shaft_2_bearing")
    assert sleeves + 20 + 30 + result.parts["shaft_2_bearing"].thickness == approx(high - low)


def test_a_thin_shaft_fails_and_a_stock_one_cures_it():
    design = Gearbox(stages=[FIRST], shafts={"diameter": 12}, **LOADED)
    result = design.solve()
    assert result.check("shaft_safety").status == "fail"
    lever = next(lever for lever in design.remedy_levers(result) if lever.may_cure("shaft_safety"))
    assert design.with_keys(lever.steps[0]).solve().status != "fail"


def test_a_shaft_thicker_than_its_pinion_fails():
    assert solved(shafts={"diameter": 45}).check("shaft_fit").status == "fail"


def test_keyways_in_mild_steel_are_rated_for_it():
    """A 20 mm shaft holds 0.9 × 235 × 2.5 × 20 × 10 N·mm, and plain steel would hold 137 N·m."""
    result = solved(load={"torque": 60, "speed": 100}, shafts={"diameter": 20, "material": "mild steel"})
    assert result.check("shaft_keyway").value == approx(105.75 / 120, rel=0.02)


def test_without_a_load_nothing_is_rated_and_a_toy_has_no_bearings():
    result = solved(load=None, material={"name": "plywood"})
    assert result.values["bearings"] == [None, None]
    assert not {"shaft_safety", "bearing_life"} & {*result.values, *(check.name for check in result.checks)}
    assert result.check("collision").status == "pass"


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"shafts": {"diameter": [20, 20, 20]}}, "shafts.diameter"),
        ({"shafts": {"diameter": 0.2}}, "shafts.diameter"),
        ({"shafts": {"diameter": 25}, "stages": [FIRST | {"body": {"bore": 20}}]}, "shafts.diameter"),
        ({"shafts": {"overhung_load": 10}, "load": None}, "shafts.overhung_load"),
    ],
)
def test_keys_that_cannot_hold_are_refused(keys, key):
    with pytest.raises(InputError) as caught:
        solved(**keys)
    assert caught.value.faults[0].key == key


def test_the_round_corners_of_a_milled_keyway_are_a_warning_and_no_collision():
    result = solved(fabrication={"tool_diameter": 2})
    assert (result.check("bore_corners").status, result.check("collision").status) == ("warn", "pass")


PLANETARY = {"kind": "planetary", "teeth": [24, 24, 72], "module": 2, "face_width": 25, "backlash": 0.1}
WOLFROM = PLANETARY | {"kind": "wolfrom", "teeth": [18, 21, 60, 20, 59], "output_module": 2}


def test_the_thrust_of_a_helical_sun_loads_its_bearing():
    """A right-hand driver that turns counter-clockwise is pushed upward, with F_t·tan β."""
    result = solved([PLANETARY | {"helix_angle": 25}])
    thrust = 40 / 0.024 * math.sin(math.radians(25))
    assert np.array(result.values["bearing_axial_loads"]) == approx(np.array([[0, thrust], [0, 0]]))


def test_the_thrust_of_a_helical_output_ring_loads_its_bearing():
    result = solved([WOLFROM | {"helix_angle": 20}], load={"torque": 2, "speed": 1000})
    thrust = result.values["output_torque"] / 0.059 * math.sin(math.radians(20))
    assert result.values["bearing_axial_loads"][1] == approx([0, thrust], rel=5e-3)


@pytest.mark.parametrize("stage", [PLANETARY, WOLFROM])
def test_a_lone_planet_is_refused_under_a_load(stage):
    with pytest.raises(InputError, match="side forces"):
        solved([stage | {"planets": 1}])


def test_an_output_shaft_is_chosen_for_the_torque_under_which_its_key_is_rated():
    """The key of a 15 mm shaft holds 3.07 N·m in PLA: the 3 N·m that come out, but not the ideal 3.6."""
    stage = {"kind": "cycloid-drive", "pins": 21, "pin_circle_radius": 41, "pin_radius": 4}
    stage |= {"eccentricity": 1.35, "face_width": 20, "discs": 2, "integral_pins": True, "friction": 0.09}
    result = solved([stage], material={"name": "PLA"}, load={"torque": 0.18, "speed": 300, "life": 200})
    assert result.values["output_torque"] < 3.07 < 20 * 0.18
    assert result.values["shaft_diameters"][1] == 17
    assert result.check("stage_1_flange_joint").value >= 1
