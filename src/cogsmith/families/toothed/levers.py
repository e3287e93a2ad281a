"""The changes that may cure any toothed kind: of its tool, its size, its material and its making."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from cogsmith.design.levers import LARGER, SMALLER, Lever, each, scaled, value_at
from cogsmith.families.toothed.torque_path import torque_path_levers
from cogsmith.result import Remedy, Result
from cogsmith.wording import ceil_for_advice

MESHING = (
    "interference",
    "contact_ratio",
    "contact",
    "motion_error",
    "backlash",
    "undercut",
    "tip_thickness",
    "tip_clearance",
    "pressure_angle",
)
"""The checks on whether teeth roll."""
CARRYING = (
    "safety",
    "temperature",
    "wear",
    "deflection",
    "damage",
    "life",
    "melting",
    "heat",
    "joint",
)
"""The checks on whether they bear their load."""
SCUFFING = ("scuffing_safety", "flash_safety")
SHIFTS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.65)
SHIFT_WEIGHT = 0.4
"""A shift costs nothing to make, so it counts for less than a change of size."""
MORE_TEETH = 3.0
"""The weight of a change of tooth counts, which people fix sooner than a shift or a face width."""
BOTH_SIZES = 0.6
"""The weight of module and face width growing together, which is one change of scale and not two."""
_OTHER_TOOL = 2.0
"""The weight of a tool that is not the standard one."""
OTHER_MATERIAL = 1.2
"""The weight of another material: about as much as three times the size."""
_PLAY_MARGINS = (1.1, 1.5, 2.0, 3.0)
"""Times the play that hot gears lack. Thinner teeth run warmer, so the bare amount is not enough."""

_DIAMETRAL_PITCHES = (120, 96, 80, 72, 64, 48, 40, 32, 24, 20, 16, 12, 10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1)
MODULES = (
    *(0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8),
    *(1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50),
)
"""In mm: the preferred series of ISO 54, and that of DIN 780 below 1."""
_STRONGER = {
    "mild steel": "steel",
    "steel": "case-hardened steel",
    "gray iron": "nodular iron",
    "nodular iron": "case-hardened steel",
    "induction-hardened steel": "case-hardened steel",
    "nitrocarburized steel": "nitrided steel",
    "aluminum": "steel",
    "brass": "steel",
}


def stock_modules(module: float) -> list[float]:
    """The series that this module belongs to, rising: diametral pitches for an inch gear, or else metric."""
    inch = [25.4 / pitch for pitch in _DIAMETRAL_PITCHES]
    if any(math.isclose(module, size) for size in inch):
        return inch
    return [float(size) for size in MODULES]


def larger_modules(module: float, count: int = 7) -> list[float]:
    return [size for size in stock_modules(module) if size > 1.02 * module][:count]


def shift_levers(design: Mapping[str, Any]) -> list[Lever]:
    """For a kind with one shift."""
    shift = design["profile_shift"]
    return [
        Lever(
            MESHING,
            each("profile_shift", [round(shift + way * step, 3) for step in (*SHIFTS, 1.0)]),
            SHIFT_WEIGHT,
        )
        for way in (1, -1)
    ]


def tool_levers(design: Mapping[str, Any]) -> list[Lever]:
    """`design` is a result's own, so that it holds the defaults too."""
    angle = value_at(design, "tool.pressure_angle") or 20
    steeper = [size for size in (22.5, 25, 28) if size > angle]
    flatter = [size for size in (25, 20, 17.5, 14.5) if size < angle]
    addendum = value_at(design, "tool.addendum") or 1
    taller = [
        {"tool.addendum": height, "tool.dedendum": round(height + 0.25, 2)}
        for height in (1.0, 1.1, 1.2)
        if height > addendum
    ]
    shorter = [height for height in (1.0, 0.9, 0.8, 0.7, 0.6) if height < addendum]
    return [
        Lever(MESHING, each("tool.pressure_angle", steeper), _OTHER_TOOL),
        Lever(MESHING, each("tool.pressure_angle", flatter), _OTHER_TOOL),
        Lever(MESHING, taller, _OTHER_TOOL),
        Lever(MESHING, each("tool.addendum", shorter), _OTHER_TOOL),
        Lever(
            ("tip_clearance", "interference"), each("tool.dedendum", [round(addendum + 0.25, 2)]), _OTHER_TOOL
        ),
        Lever(("interference",), scaled(design, ["tool.tip_radius"], (0.6, 0.3)), _OTHER_TOOL),
        Lever(MESHING, scaled(design, ["backlash"], SMALLER[2:])),
    ]


def finer_making(design: Mapping[str, Any], cures: tuple[str, ...]) -> list[Lever]:
    keys = ("fabrication.tool_diameter", "fabrication.kerf", "fabrication.clearance")
    return [Lever((*cures, "root_reach"), scaled(design, [key], (*SMALLER[1:], 0.15, 0.05))) for key in keys]


def making_levers(design: Mapping[str, Any]) -> list[Lever]:
    return [
        *finer_making(design, ("roller_seating", "belt_fit", *MESHING)),
        Lever(("wall_thickness", "root_safety"), scaled(design, ["body.bore"], SMALLER), _OTHER_TOOL),
        Lever(("wall_thickness", "root_safety"), scaled(design, ["body.holes.circle"], (0.95, *SMALLER))),
        Lever(("wall_thickness", "root_safety"), scaled(design, ["body.rim"])),
    ]


def strength_levers(design: Mapping[str, Any], widest: float) -> list[Lever]:
    """A wider face, up to `widest` mm, and a stronger metal. Plastic and wood stay: they suit the making."""
    wider = [step for step in scaled(design, ["face_width"], (*LARGER, 4.0)) if step["face_width"] <= widest]
    return [
        Lever(CARRYING, wider),
        Lever(CARRYING, _stronger(value_at(design, "material.name")), OTHER_MATERIAL),
        Lever(("wear", "temperature"), each("thermal.lubrication", ["grease", "oil"])),
        *joint_levers(design),
    ]


def oil_levers(design: Mapping[str, Any]) -> list[Lever]:
    """Another oil that can be bought: one with more additives, or a thicker one."""
    stage = value_at(design, "rating.scuffing_stage") or 12
    viscosity = value_at(design, "rating.viscosity_40") or 220
    thicker = [grade for grade in (150, 220, 320, 460, 680) if grade > viscosity]
    return [
        Lever(SCUFFING, each("rating.scuffing_stage", [step for step in (10, 12, 14) if step > stage])),
        Lever((*SCUFFING, "micropitting_safety"), each("rating.viscosity_40", thicker)),
    ]


def hot_backlash_levers(result: Result) -> list[Lever]:
    """More backlash, for plastic gears that outgrow theirs."""
    plays = [check.value or 0.0 for check in result.checks if check.name.endswith("hot_backlash")]
    if (lack := -min(plays, default=0.0)) <= 0:
        return []
    given = result.design["backlash"]
    steps = [float(ceil_for_advice(given + margin * lack)) for margin in _PLAY_MARGINS]
    return [Lever(("hot_backlash",), each("backlash", steps))]


def joint_levers(design: Mapping[str, Any], width: str = "face_width") -> list[Lever]:
    """For the checks on keys, flats and set screws, on shafts, and on the webs between holes.

    `width` is the key that gives the length of the part on the shaft.
    """
    return [
        *torque_path_levers(design),
        Lever(("joint",), scaled(design, ["body.bore"])),
        Lever(("joint",), scaled(design, ["body.hub.length"])),
        Lever(("joint",), scaled(design, [width])),
        Lever(("joint",), scaled(design, ["body.bore", "body.hub.diameter", "body.hub.length"])),
        Lever(("joint",), [{"body.keyway": True, "body.bore_shape": "round"}]),
    ]


def _stronger(names: str | Sequence[str] | None) -> list[Remedy]:
    if names is None:
        return []
    if isinstance(names, str):
        once: Any = _STRONGER.get(names, names)
        twice: Any = _STRONGER.get(once, once)
    else:
        once = [_STRONGER.get(name, name) for name in names]
        twice = [_STRONGER.get(name, name) for name in once]
    return each("material.name", [once, twice])
