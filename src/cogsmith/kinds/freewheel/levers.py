"""The changes that may cure a freewheel."""

import math

from cogsmith.analysis.drives.freewheel.grip import steepest_wedge
from cogsmith.design.levers import LARGER, Lever, each, scaled
from cogsmith.families.compact.levers import harder_metal, resized
from cogsmith.families.toothed.levers import finer_making, joint_levers
from cogsmith.kinds.freewheel.wedge import SAFE_MARGIN
from cogsmith.result import Result

_CARRYING = ("contact_stress", "star_stress", "ramp_travel")
_SIZES = ("hub_diameter", "roller_diameter", "roller_length", "spring.width", "spring.length")
_WEDGE_SHARES = (1, 0.9, 0.75, 0.5)
"""Of the steepest safe angle. A flat ramp or a clearance steepens the wedge, and needs the smaller ones."""


def freewheel_levers(result: Result) -> list[Lever]:
    design = result.design
    safe = math.degrees(steepest_wedge(design["friction"] / SAFE_MARGIN))
    angles = [math.floor(10 * share * safe) / 10 for share in _WEDGE_SHARES]
    rims = [float(f"{factor * design['roller_diameter']:.3g}") for factor in LARGER]
    more = [{"rollers": design["rollers"] + count, "spring.length": None} for count in (1, 2, 4)]
    return [
        Lever(("self_locking",), each("wedge_angle", angles)),
        Lever(
            _CARRYING,
            each("wedge_angle", [angle for angle in angles[:1] if angle > result.values["wedge_angle"]]),
        ),
        Lever(("self_locking", "ramp_travel"), each("ramp", ["constant"])),
        Lever(_CARRYING, scaled(design, ["roller_length"])),
        Lever(_CARRYING, more),
        Lever(("star_stress", "ramp_travel"), scaled(design, ["body.rim"]) or each("body.rim", rims)),
        Lever(_CARRYING, resized(design, _SIZES)),
        harder_metal(design, _CARRYING),
        *joint_levers(design, "roller_length"),
        *finer_making(design, ("ramp_travel", "self_locking")),
    ]
