"""Plastic teeth under a brief overload and a standing load, and the heat of noncircular and planet gears."""

import math

import numpy as np
import pytest

from cogsmith import GearPair, NoncircularPair, NoncircularRack, Planetary, Wolfrom
from cogsmith.analysis.fem.tooth import analyze_tooth
from cogsmith.analysis.plastics.pulses import slab_rise
from cogsmith.analysis.strength.hertz import Elastic
from cogsmith.errors import InputError
from cogsmith.families.toothed.circular import CircularGear
from cogsmith.keys.tool import Tool

PAIR = {
    "teeth": [24, 48],
    "module": 1,
    "face_width": 10,
    "backlash": 0.15,
    "load": {"torque": 0.35, "speed": 600},
    "material": {"name": "POM"},
    "thermal": {"lubrication": "grease"},
}
NO_HYSTERESIS = {"name": "POM", "temperature_curve": [[23, 1, 0]]}


def rated(**keys):
    return GearPair(**PAIR | {"rating": {"only": True}} | keys).solve()


@pytest.mark.parametrize(("pulse", "period", "count"), [(0.05, 1, 1), (0.05, 0.2, 6), (2, 3, 2)])
def test_pulses_heat_a_slab_as_finite_differences_do(pulse, period, count):
    thickness, conductivity, capacity, flux, cells, step = 0.001, 0.3, 2e6, 1e4, 80, 2.5e-4
    size = thickness / cells
    rise = np.zeros(cells + 1)
    for at in range(round(((count - 1) * period + pulse) / step)):
        is_on = at % round(period / step) < round(pulse / step)
        padded = np.concatenate([[rise[1] + is_on * 2 * size * flux / conductivity], rise, [rise[-2]]])
        rise += step * conductivity / capacity * (padded[2:] - 2 * rise + padded[:-2]) / size**2
    found = slab_rise(flux, thickness, conductivity, capacity, pulse, period, count)
    assert found == pytest.approx(rise[0], rel=0.005)


def test_an_overload_stores_its_work_of_friction_in_the_teeth():
    values = rated(material=NO_HYSTERESIS, peak={"torque": 1.35, "seconds": 1}).values
    work = 0.09 * values["loss_factor"] * (1.35 - 0.35) * 2 * math.pi * 10
    # The pinion's involute is in use from where the gear's tip meets it, up to its own tip.
    base = 12 * math.cos(math.radians(20))
    start = 36 * math.sin(math.radians(20)) - math.sqrt(25**2 - (2 * base) ** 2)
    flank = (13**2 - base**2 - start**2) / (2 * base)
    capacity = 24 * 10 * flank * math.pi / 2 * 1e-9 * 1415 * 1470
    rise = values["peak_root_temperature"][0] - values["root_temperature"][0]
    assert rise == pytest.approx(work / 2 / capacity, rel=0.01)
    assert list(values["peak_teeth"]) == [24, 48]


def test_a_blow_meets_two_teeth_and_stresses_them_in_proportion():
    result = rated(peak={"torque": 3.5, "seconds": 0.001})
    values = result.values
    assert list(values["peak_teeth"]) == [2, 2]
    assert values["peak_root_stress"] == pytest.approx([10 * stress for stress in values["root_stress"]])
    check = result.check("peak_root_safety")
    assert check.status == "fail"
    assert "an estimate from a model of our own" in check.message
    assert check.remedies


def test_an_overload_at_the_running_torque_adds_no_heat():
    values = rated(peak={"torque": 0.35, "seconds": 5}).values
    assert values["peak_flank_temperature"] == pytest.approx(values["flank_temperature"], abs=0.01)


@pytest.mark.parametrize(("hours", "modulus"), [(1, 2500), (1000, 1300)])
def test_pom_creeps_as_the_data_sheet_of_hostaform_c_9021_says(hours, modulus):
    material = {"name": "POM", "elastic_modulus": 2850}
    values = rated(material=material, standstill={"torque": 0.3, "hours": hours}).values
    assert values["creep_modulus"] == pytest.approx([modulus] * 2, rel=0.002)


def test_standing_teeth_give_way_about_as_finite_elements_with_the_creep_modulus_do():

    table = {"torque": 0.6, "hours": 1000, "creep_modulus": 800}
    values = rated(teeth=[30, 30], backlash=0, standstill=table).values
    model = analyze_tooth(CircularGear(Tool(), 30, 1.0).cut(0.001).outline, 0, 1.0, Elastic(800, 0.35))
    base = 15 * math.cos(math.radians(20))
    line = 30 * math.sin(math.radians(20))
    load = 600 / (base * 10)

    def both(roll):
        """One pair of teeth, which touch this far from the driver's base circle."""
        rolls = np.array([roll, line - roll])
        half_width = math.sqrt(4 * load * rolls.prod() / line * 2 * (1 - 0.35**2) / (800 * math.pi))
        angles = math.pi / 60 + 0.014904 - (rolls / base - np.arctan(rolls / base))
        return load * model.compliance(np.hypot(base, rolls) * np.exp(1j * angles), half_width).sum()

    at_tip = both(math.sqrt(16**2 - base**2))
    assert both(line / 2) < values["standing_deflection"]
    assert values["standing_deflection"] == pytest.approx(at_tip, rel=0.15)
    assert values["creep_set"] == pytest.approx(values["standing_deflection"] * (1 - 800 / 3200))


def test_a_standing_load_is_rated_in_place_of_the_warning_and_is_worse_when_warm():
    thermal = {"lubrication": "grease", "duty_cycle": 0.1}
    assert "creep" in rated(thermal=thermal).check("not_rated").message
    cold, warm = (
        rated(thermal=thermal, standstill={"torque": 0.6, "hours": 1000, "temperature": temperature})
        for temperature in (23, 90)
    )
    assert cold.check("creep_deflection").status == "pass"
    assert not any(check.name == "not_rated" for check in cold.checks)
    assert warm.check("creep_deflection").status == "fail"


def test_a_verdict_that_rests_on_estimated_creep_warns():
    table = {"torque": 0.6, "hours": 1000}
    assert rated(standstill=table).check("creep_safety").status == "warn"
    assert rated(standstill=table | {"creep_modulus": 1460}).check("creep_safety").status == "pass"


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"peak": {"torque": 0.1, "seconds": 1}}, "peak.torque"),
        ({"standstill": {"torque": 1, "hours": 1, "creep_modulus": 5000}}, "standstill.creep_modulus"),
        ({"standstill": {"torque": 1, "hours": 1, "temperature": 150}}, "standstill.temperature"),
        ({"material": {}, "thermal": {}, "peak": {"torque": 1, "seconds": 1}}, "peak"),
    ],
)
def test_what_cannot_be_rated_is_refused(keys, name):
    with pytest.raises(InputError, match=name):
        rated(**keys)


@pytest.mark.parametrize(
    "keys",
    [
        {"material": {"name": ["PA66", "POM"]}, "thermal": {"ambient": 40, "housing": "closed"}},
        {"material": {"name": ["steel", "POM"]}, "thermal": {"duty_cycle": 0.3}, "helix_angle": 15},
        {"load": {"torque": 1, "speed": 5}},
    ],
)
def test_a_round_noncircular_pair_is_as_warm_as_the_plain_pair(keys):
    plain = rated(**keys).values
    round_pair = NoncircularPair.model_validate(PAIR | keys | {"law": "phi / 2"}).solve().values
    ambient = keys.get("thermal", {}).get("ambient", 23)
    for name in ("flank_temperature", "root_temperature"):
        assert round_pair[name][1] - ambient == pytest.approx(plain[name][1] - ambient, rel=0.08)
    assert round_pair["friction_loss"] == pytest.approx(plain["friction_loss"], rel=0.08)


def test_the_teeth_on_a_small_radius_run_hottest_and_heat_weakens_them():
    keys = PAIR | {"teeth": [30, 30], "law": "phi + 0.25 * sin(phi)"}
    result = NoncircularPair.model_validate(keys).solve()
    chart = next(chart for chart in result.charts if chart.name == "temperature_by_tooth")
    rises = chart.series[0].y - 23
    assert rises.max() > 1.2 * rises.min()
    assert abs(result.values["hottest_tooth"][0] - 15) <= 4
    cold = NoncircularPair.model_validate(keys | {"thermal": None}).solve()
    assert cold.check("temperature").status == "warn"
    assert result.values["root_safety"][0] < cold.values["root_safety"][0]


def test_a_rack_loses_in_heat_what_its_efficiency_says():
    keys = PAIR | {"teeth": 24, "module": None, "law": "12 * phi + sin(phi)", "range": [0, 300]}
    values = NoncircularRack.model_validate(keys).solve().values
    assert values["friction_loss"] == pytest.approx(values["power"] * (1 - values["efficiency"]), rel=0.05)


@pytest.mark.parametrize("planets", [1, 3])
def test_a_planetary_stage_adds_up_the_heat_of_plain_pairs(planets):
    load = {"torque": 0.2 * planets, "speed": 800}
    keys = {"teeth": [24, 24, 72], "planets": planets, "load": load, "rating": {"load_sharing_factor": 1}}
    stage = Planetary.model_validate(PAIR | keys).solve().values
    # Against the carrier, sun and planet turn at three quarters of the sun's speed.
    load = {"torque": 0.2, "speed": 600}
    outer = rated(teeth=[24, 24], load=load).values
    inner = rated(teeth=[24, 72], internal=True, load=load).values
    roots = [[at - 23 for at in pair["root_temperature"]] for pair in (outer, inner)]
    expected = [planets * roots[0][0], roots[0][1] + roots[1][0], planets * roots[1][1]]
    assert [at - 23 for at in stage["root_temperature"]] == pytest.approx(expected, rel=0.02)
    flanks = [
        planets * (outer["flank_temperature"][0] - 23),
        outer["flank_temperature"][1] - 23 + roots[1][0],
    ]
    assert [at - 23 for at in stage["flank_temperature"][:2]] == pytest.approx(flanks, rel=0.02)


def test_a_closed_housing_holds_back_the_loss_of_all_meshes():
    keys = {"teeth": [20, 40, 100, 36, 96], "planets": 3, "load": {"torque": 0.01, "speed": 3000}}
    thermal = {"lubrication": "grease", "housing": "closed", "housing_area": 0.03}
    keys = PAIR | keys | {"rating": {"load_sharing_factor": 1}}
    opened, closed = (
        Wolfrom.model_validate(each).solve().values for each in (keys, keys | {"thermal": thermal})
    )
    loss = 0.01 * 100 * math.pi * (1 - closed["efficiency"]) + closed["hysteresis_loss"]
    rise = closed["root_temperature"][4] - opened["root_temperature"][4]
    assert rise == pytest.approx(0.06 / 0.03 * loss, rel=0.05)
