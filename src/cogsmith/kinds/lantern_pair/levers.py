"""The changes that may cure a lantern pair."""

from cogsmith.design.levers import LARGER, SMALLER, Lever, each, scaled
from cogsmith.families.compact.levers import harder_metal, resized
from cogsmith.families.toothed.levers import finer_making, joint_levers
from cogsmith.result import Result

_MESHING = ("contact_ratio", "motion_error", "backlash", "interference", "pressure_angle", "tip_thickness")
_CARRYING = ("contact_safety", "root_safety")
_ROOM = ("arbor_clearance", "plate_clearance")


def lantern_levers(result: Result) -> list[Lever]:
    design = result.design
    finer = [
        {
            "teeth": [factor * count for count in design["teeth"]],
            "module": design["module"] / factor,
            "pin_diameter": None,
            "addendum": None,
        }
        for factor in (2, 3)
    ]
    thinner = [step | {"addendum": None} for step in map(dict, scaled(design, ["pin_diameter"], SMALLER))]
    tighter = [step | {"addendum": None} for step in map(dict, scaled(design, ["backlash"], SMALLER))]
    return [
        Lever((*_MESHING, *_ROOM), each("addendum", [None])),
        Lever(("tip_thickness", "arbor_clearance"), scaled(design, ["addendum"], SMALLER)),
        Lever(_MESHING, thinner),
        Lever(_MESHING, tighter),
        Lever((*_MESHING, *_ROOM), finer, weight=2),
        Lever((*_ROOM, "wall_thickness"), scaled(design, ["body.bore"], SMALLER), weight=2),
        Lever(("plate_clearance",), scaled(design, ["body.hub.diameter"], SMALLER)),
        Lever(_CARRYING, scaled(design, ["face_width"])),
        Lever(_CARRYING, scaled(design, ["pin_diameter"], LARGER[:2])),
        Lever(_CARRYING, resized(design, ("module", "pin_diameter", "face_width"))),
        harder_metal(design, _CARRYING),
        *joint_levers(design),
        *finer_making(design, _MESHING),
    ]
