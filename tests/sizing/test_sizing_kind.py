"""A sizing hands out gearboxes that meet the need and fail no check, or says what stops it."""

import io
import math
import os
import tomllib
from functools import cache

import pytest
from PIL import Image

import cogsmith
from cogsmith import InputError, Sizing, progress
from cogsmith.cli.summary import findings_text
from cogsmith.kinds.sizing import spaces
from cogsmith.kinds.sizing.nearest import admits_nearest

STEEL = {"name": "case-hardened steel"}
TOY = {"ratio": 3, "center_distance": 60, "face_width": 3, "material": {"name": "plywood"}}
TOY |= {"fabrication": {"kerf": 0.15}, "keep": 2}
PAIR = {"ratio": 3, "types": ["gear-pair"], "max_stages": 1, "keep": 1, "material": STEEL}
PAIR |= {"load": {"torque": 20, "speed": 1450}}


@cache
def toy():
    return Sizing(**TOY).solve()


@cache
def pair():
    return Sizing(**PAIR).solve()


def stages(result, name="best-1"):
    return tomllib.loads(result.attachments[f"{name}.toml"]().decode())["stages"]


def failed(result):
    return [check.name for check in result.checks if check.status == "fail"]


def assert_offers_hold(design, result):
    """Each file is opened and solved anew, as a user would."""
    assert not failed(result)
    for row in result.values["candidates"]:
        built = cogsmith.loads(result.attachments[f"{row['design']}.toml"]().decode()).solve()
        values = built.values
        assert not failed(built)
        assert values["ratio"] == pytest.approx(design.ratio, rel=design.ratio_tolerance + 1e-8)
        assert values["outer_diameter"] <= (design.max_diameter or math.inf)
        assert values["length"] <= (design.max_length or math.inf)
        assert row["diameter (mm)"] == pytest.approx(values["outer_diameter"], abs=0.051)
        assert (values["direction"] == "angled") == (design.right_angle or "worm" in row["stages"])


def test_a_toy_fits_its_axles_and_its_sheet():
    assert_offers_hold(Sizing(**TOY), toy())
    modules = set()
    for row in toy().values["candidates"]:
        (stage,) = stages(toy(), row["design"])
        small, large = stage["teeth"]
        assert (large, stage["center_distance"], stage["face_width"]) == (3 * small, 60, 3)
        assert not stage.get("helix_angle")
        assert stage["backlash"] > 0
        modules.add(stage["module"])
    assert len(modules) == len(toy().values["candidates"]) > 1


def test_the_terminal_shows_the_table_and_each_gearbox_has_a_picture():
    lines = findings_text(toy()).splitlines()
    heading = next(at for at, line in enumerate(lines) if "diameter (mm)" in line)
    assert lines[heading].split()[:2] == ["design", "ratio"]
    assert lines[heading + 1].split()[:2] == ["best-1", "3"]
    assert Image.open(io.BytesIO(toy().attachments["best-2.png"]())).convert("L").getextrema()[0] < 128
    assert [series.label for series in toy().charts[0].series] == [
        row["design"] for row in toy().values["candidates"]
    ]


def test_a_loaded_pair_hunts_and_passes_on_its_warnings():
    assert math.gcd(*stages(pair())[0]["teeth"]) == 1
    assert "not_rated" in pair().check("best_1").message
    assert pair().status == "warn"


def test_more_load_takes_a_heavier_gearbox_and_progress_is_told():
    reports = []
    with progress.listening(lambda done, total, label: reports.append((done, total))):
        heavy = Sizing(**PAIR).with_keys({"load.torque": 200}).solve()
    assert heavy.values["mass"] > 3 * pair().values["mass"]
    assert reports[0] == (0, 2)
    assert reports[-1] == (2, 2)


def test_a_train_that_fails_in_full_is_strengthened(monkeypatch):
    monkeypatch.setattr(spaces, "_TILT_RESERVE", 0.6)
    design = Sizing(**PAIR)
    assert_offers_hold(design, design.solve())


def test_a_limit_that_nothing_meets_is_named_with_the_nearest_design():
    design = Sizing(**PAIR, max_diameter=40)
    result = design.solve()
    assert failed(result) == ["max_diameter"]
    assert "best-1.toml" not in result.attachments
    nearest = cogsmith.loads(result.attachments["nearest.toml"]().decode()).solve()
    assert not failed(nearest)
    assert nearest.values["outer_diameter"] == result.check("max_diameter").value > 40
    (remedy,) = result.check("max_diameter").remedies
    assert list(remedy) == ["max_diameter"]
    assert not failed(design.with_keys(remedy).solve())
    assert admits_nearest(design, result, design.with_keys(remedy))
    for other in ({"max_diameter": 41}, {**remedy, "max_length": 10}, {**remedy, "ratio": 4}):
        assert not admits_nearest(design, result, design.with_keys(other))
    assert failed(design.try_remedy(design.replace(max_diameter=41), result)) == ["max_diameter"]


def test_too_few_stages_are_named_and_remedied():
    result = Sizing(ratio=12, types=["gear-pair"], max_stages=1, keep=1).solve()
    assert failed(result) == ["max_stages"]
    assert result.check("max_stages").remedies == ({"max_stages": 2},)


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"ratio": 0.25}, "ratio"),
        ({"coaxial": True, "right_angle": True}, "coaxial"),
        ({"coaxial": True, "types": ["worm"]}, "types"),
        ({"coaxial": True, "types": ["gear-pair"], "max_stages": 1}, "max_stages"),
        ({"right_angle": True, "types": ["planetary"]}, "types"),
        ({"right_angle": True, "fabrication": {"kerf": 0.2}}, "right_angle"),
        ({"center_distance": 50, "types": ["cycloid"]}, "types"),
        ({"rank_by": "efficiency"}, "rank_by"),
        ({"material": {"name": "brass"}, "load": {"torque": 1, "speed": 100}}, "material.contact_limit"),
    ],
)
def test_a_need_that_contradicts_itself_is_refused(keys, key):
    with pytest.raises(InputError) as caught:
        Sizing(**{"ratio": 10, **keys}).solve()
    assert caught.value.faults[0].key == key


def load(speed, life=20_000, **amount):
    return {"load": {"speed": speed, "life": life, **amount}}


def of(name):
    return {"material": {"name": name}}


DUTIES = {
    "200 kW": {"ratio": 8, "material": STEEL, **load(1000, power="200 kW")},
    "tiny": {"ratio": 12, **of("POM"), **load(5000, 1000, torque=0.01)},
    "1.5": {"ratio": 1.5, **load(2900, power="2 kW")},
    "500": {"ratio": 500, "material": STEEL, **load(1450, output_torque=400)},
    "servo": {"ratio": 100, "coaxial": True, "motor": "NEMA 23", **load(2000, 5000, output_torque=50)},
    "joint": {
        "ratio": 20,
        "coaxial": True,
        "max_diameter": 100,
        **of("PLA"),
        **load(300, 200, output_torque=3),
    },
    "light joint": {"ratio": 20, "coaxial": True, "max_diameter": 100, "motor": "NEMA 17", **of("PLA")}
    | load(300, 200, output_torque=2),
    "nylon": {"ratio": 6, "rank_by": "efficiency", **of("PA66"), **load(1400, 2000, power="100 W")},
    "plywood": {"ratio": 10, "fabrication": {"kerf": 0.2}, **of("plywood"), **load(60, 100, output_torque=2)},
    "unloaded": {"ratio": 30, "rank_by": "backlash", **of("PLA")},
    "angled": {"ratio": 10, "right_angle": True, "material": STEEL, **load(1450, power="1 kW")},
    "worm": {"ratio": 30, "types": ["worm"], **of("PETG"), **load(300, 100, output_torque=1)},
    "folded": {"ratio": 9, "coaxial": True, "types": ["gear-pair"], **load(1450, power="3 kW")},
    "wolfrom": {"ratio": 60, "types": ["wolfrom"], **of("PLA"), **load(600, 200, output_torque=5)},
    "flat": {
        "ratio": 10,
        "max_length": 50,
        "rank_by": "mass",
        **of("POM"),
        **load(600, 500, output_torque=2),
    },
    "milled": {"ratio": 4, "fabrication": {"tool_diameter": 2}, **of("POM"), **load(500, 1000, torque=1)},
}


@pytest.mark.skipif(not os.environ.get("COGSMITH_THOROUGH"), reason="It builds some eighty gearboxes.")
@pytest.mark.parametrize("name", DUTIES)
def test_duties_of_all_sorts_are_met(name):
    design = Sizing(**DUTIES[name])
    result = design.solve()
    assert_offers_hold(design, result)
    assert "caution" not in result.values
    rows = result.values["candidates"]
    costs = {
        "size": lambda row: row["diameter (mm)"] ** 2 * row["length (mm)"],
        "mass": lambda row: row["mass (kg)"],
        "efficiency": lambda row: -row["efficiency"],
        "backlash": lambda row: row["backlash (deg)"],
    }
    assert rows == sorted(rows, key=costs[design.rank_by])


PRINTED = {"ratio": 5, "motor": "NEMA 17", "types": ["planetary"], "max_stages": 1, "keep": 1}
PRINTED |= {"load": {"output_torque": 1, "speed": 300, "life": 200}, "material": {"name": "PLA"}}


def test_a_printed_sun_that_would_creep_on_the_motors_flat_gets_a_keyed_shaft():
    result = Sizing(**PRINTED, max_diameter=110, units="inch").solve()
    design = cogsmith.loads(result.attachments["best-1.toml"]().decode())
    built = design.solve()
    assert design.units == "inch"
    assert built.values["shaft_diameters"][0] > 5
    assert min(check.value for check in built.checks if check.name.endswith("_joint")) >= 1
    assert "caution" not in result.values


def test_a_joint_that_may_work_loose_is_the_first_thing_said():
    result = Sizing(**PRINTED, max_diameter=100).solve()
    assert next(iter(result.values)) == "caution"
    assert result.notes[0].startswith("Do not build best-1.toml as it is")
    assert "stage_1_sun_joint may carry only 25%" in result.notes[0]
    assert result.attachments["best-1.toml"]().decode().startswith("# Do not build this gearbox as it is")


def test_a_stage_whose_hub_has_no_room_for_a_strong_key_is_made_larger():
    design = Sizing(ratio=4, types=["planetary"], max_stages=1, keep=1, **of("POM"), **load(10, 1, torque=5))
    result = design.solve()
    assert "caution" not in result.values
    assert not failed(result)
