"""A gearbox that is written as REXS and read again, and the file as another program sees it."""

import json
import math
import os
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest

from cogsmith import Gearbox
from cogsmith.design.files import from_data
from cogsmith.errors import InputError
from cogsmith.export.formats import omissions, result_files
from rexs.models import imported, reducer

HARD = {"name": "case-hardened steel"}
LOAD = {"torque": 8, "speed": 1200, "life": 5000, "application_factor": 1.25}
HELICAL = {"kind": "gear-pair", "teeth": [19, 58], "module": 1.5, "helix_angle": -14, "center_distance": 60}
PLANETARY = {"kind": "planetary", "teeth": [20, 25, 70], "module": 1.5, "profile_shift": [0.2, 0.1]}
DESIGNS = {
    "pair and planetary": {"stages": [HELICAL, PLANETARY], "load": LOAD, "material": HARD},
    "herringbones": {
        "stages": [HELICAL | {"herringbone": True}, PLANETARY | {"herringbone": True, "helix_angle": 20}],
        "load": {"output_torque": 90, "speed": 900},
    },
    "internal": {
        "stages": [
            {
                "kind": "gear-pair",
                "teeth": [22, 66],
                "module": 2,
                "internal": True,
                "profile_shift": [0.2, 0.4],
            }
        ],
        "load": LOAD,
        "shafts": {"material": "alloy steel"},
    },
    "bevel": {
        "stages": [
            {
                "kind": "bevel-pair",
                "teeth": [17, 40],
                "module": 2.5,
                "spiral_angle": -30,
                "profile_shift": 0.3,
            },
            HELICAL,
        ],
        "load": LOAD,
    },
    "worm": {
        "stages": [
            {"kind": "worm-pair", "starts": 2, "teeth": 40, "module": 2, "worm_diameter": 24, "hand": "left"}
        ],
        "load": {"torque": 1, "speed": 1000},
    },
    "plastic": {"stages": [HELICAL], "load": {"torque": 0.3, "speed": 200}, "material": {"name": "POM"}},
    "unloaded and faster": {
        "stages": [{"kind": "gear-pair", "teeth": [40, 20], "module": 2}],
        "material": {"name": "plywood"},
    },
}
NAMES = list(DESIGNS)[: None if os.environ.get("COGSMITH_THOROUGH") else 1]
KEPT = (
    *("ratio", "center_distances", "input_torque", "output_torque", "output_speed", "efficiency"),
    *("teeth", "module", "profile_shift", "tip_diameter", "root_diameter", "contact_ratio", "lead_angle"),
    *("contact_safety", "root_safety", "shaft_diameters", "shaft_safety"),
)


@cache
def written(name):
    result = Gearbox(**DESIGNS[name]).solve()
    return result, {file: make() for file, make in result_files(result, "rexs").items() if ".rexs" in file}


def named(content, **keys):
    return from_data({"kind": "gearbox", "rexs": "m.rexs", **keys}, None, {"m.rexs": content})


@pytest.mark.parametrize("name", NAMES)
def test_stages_shafts_and_loads_come_back(name):
    result, files = written(name)
    assert list(files) == ["gearbox.rexs", "gearbox.rexsj", "gearbox.rexsz"]
    assert (
        imported(files["gearbox.rexs"])
        == imported(files["gearbox.rexsj"])
        == imported(files["gearbox.rexsz"])
    )
    again = named(files["gearbox.rexs"]).solve()
    compared = [value for value in result.values if value.endswith(KEPT)]
    assert {"ratio", "shaft_diameters"} <= set(compared)
    for value in compared:
        assert again.values[value] == pytest.approx(result.values[value], rel=1e-6, abs=1e-6), value
    assert again.values["direction"] == result.values["direction"]
    assert "rexs" not in [check.name for check in again.checks]


@pytest.mark.parametrize("name", NAMES)
def test_the_written_gears_stand_in_mesh(name):
    """By their positions alone, from which other programs take the center distances."""
    model = json.loads(written(name)[1]["gearbox.rexsj"])["model"]
    own = {
        each["id"]: {attribute["id"]: list(attribute.values())[-1] for attribute in each["attributes"]}
        for each in model["components"]
    }
    meshes = [
        {ref["role"]: own[ref["id"]] for ref in r["refs"]} for r in model["relations"] if r["type"] == "stage"
    ]
    assert meshes
    for mesh in meshes:
        gears = mesh["gear_1"], mesh["gear_2"]
        apart = np.subtract(*(gear["support_vector"] for gear in gears))
        if "shaft_angle" in mesh["stage"]:
            module = gears[0]["mean_normal_module"] / math.cos(math.radians(gears[0]["mean_spiral_angle"]))
            distance = math.hypot(*(gear["number_of_teeth"] * module / 2 for gear in gears))
        else:
            distance = mesh["stage"]["center_distance"]
        assert np.linalg.norm(apart) == pytest.approx(distance, abs=1e-6)


def test_the_xml_has_the_order_and_the_keys_of_the_schema():
    root = ElementTree.fromstring(written(NAMES[0])[1]["gearbox.rexs"])
    assert [child.tag for child in root] == ["relations", "components"]
    assert set(root.attrib) == {"version", "applicationId", "applicationVersion", "date"}
    types = {each.get("id"): each.get("type") for each in root.iter("component")}
    assert len(types) == len(root[1])
    assert all(types[ref.get("id")] == ref.get("hint") for ref in root.iter("ref"))
    assert {ref.get("id") for ref in root.iter("ref")} == set(types)


def test_a_stage_that_rexs_cannot_hold_leaves_no_file():
    lopsided = {"kind": "gear-pair", "teeth": [20, 30], "module": 2, "tool": {"coast_pressure_angle": 25}}
    result = Gearbox(stages=[lopsided]).solve()
    assert "gearbox.rexs" not in result_files(result, "rexs")
    assert omissions(result, ["rexs"])[0].startswith("No rexs file: stage 1")


def test_a_detail_that_cannot_be_used_gives_way_to_its_default():
    model = reducer()
    tool = model.add("rack_shaped_tool", addendum_coefficient_reference_profile=1.4, tip_radius_factor=0.4)
    model.relate("ordered_reference", origin=model.relations[-1][1]["gear_1"], referenced=tool)
    model.set(model.casing, temperature_lubricant=80.0)
    model.add("shaft_section", 3, length=100.0, outer_diameter_begin=50.0)
    model.couple(3, model.casing, "concept_bearing", u_coordinate_on_shaft_inner_side=10.0)
    result = named(model.xml(), material={"name": "POM"}, load={"torque": 0.2, "speed": 100}).solve()
    assert "stage 1, tool.tip_radius: 0.4 does not fit" in result.check("rexs").message
    assert result.values["shaft_diameters"][0] < 35  # The pinion's roots.


def test_a_refusal_names_the_file_and_the_stage():
    with pytest.raises(InputError, match=r"^rexs: In m.rexs, stage 1, module"):
        named(reducer().xml().replace(b">2.0<", b">0.00001<")).solve()
    with pytest.raises(InputError, match=r"^rexs: In m.rexs: The XML is damaged"):
        named(b"<model").solve()
    with pytest.raises(InputError, match=r"^shafts.diameter: The gearbox has 3 shafts"):
        named(reducer().xml(), shafts={"diameter": [10, 12]}).solve()
