"""The changes that may cure a harmonic drive. Its teeth are its ratio, and stay."""

import math

from cogsmith.design.levers import SMALLER, Lever, each, scaled
from cogsmith.families.compact.levers import harder_metal, output_joint_levers, resized
from cogsmith.families.toothed.levers import finer_making, joint_levers
from cogsmith.result import Result

_STRESSES = ("flexspline_stress", "circular_spline_stress")
_MESHING = ("interference", "root_clearance", "tip_thickness")
_FLATTER = ((0.95, 0.85), (0.91, 0.7), (0.87, 0.6))
"""Steps as shares of the radial deflection and of the working depth."""
_LOOSER = (1.2, 2.3, 3.0)
"""Steps of backlash, in what coning takes from one flank. Both flanks lose that much."""
_SIZES = (
    *("module", "face_width", "flexspline.inner_diameter", "flexspline.wall", "flexspline.cup_length"),
    *("generator.radial_deflection", "generator.disc_diameter", "generator.eccentricity"),
)


def harmonic_levers(result: Result) -> list[Lever]:
    design = result.design
    tight = math.ceil(1000 * result.values["tight_profile_shift"]) / 1000
    refitted = {"circular_spline.profile_shift": None}
    depths = scaled(design, ["circular_spline.working_depth"], SMALLER)
    usual_discs = {
        "generator.radial_deflection": float(f"{result.values['radial_deflection']:.5g}"),
        "generator.disc_diameter": None,
        "generator.eccentricity": None,
    }
    # A flatter wave bends the ring less and loads more teeth. Its tips then need a smaller depth to pass.
    deflection = result.values["radial_deflection"]
    flatter = [
        {
            **usual_discs,
            **refitted,
            "generator.radial_deflection": float(f"{share * deflection:.3g}"),
            "circular_spline.working_depth": round(depth * result.values["working_depth"], 2),
        }
        for share, depth in _FLATTER
    ]
    loss = result.values.get("coning_gap_loss", 0.0)
    looser = [{**refitted, "backlash": round(design["backlash"] + times * loss, 3)} for times in _LOOSER]
    return [
        Lever(("interference",), each("circular_spline.profile_shift", [tight, None])),
        Lever(_MESHING, [{"circular_spline.working_depth": None}, *depths]),
        Lever(_MESHING, [{**step, **refitted} for step in depths]),
        Lever(_MESHING, scaled(design, ["flexspline.tooth_height"], SMALLER[:3])),
        Lever(("tip_thickness",), scaled(design, ["backlash"], SMALLER[2:])),
        Lever(("contact_arc",), [usual_discs]),
        Lever(("ratcheting",), [{**step, **refitted} for step in depths]),
        Lever((*_STRESSES, "ratcheting"), scaled(design, ["face_width"])),
        Lever(("flexspline_stress",), flatter),
        Lever(("flexspline_stress", "ratcheting"), scaled(design, ["flexspline.wall"])),
        Lever(("coning", "flexspline_stress"), scaled(design, ["flexspline.cup_length"])),
        Lever(("coning",), looser),
        Lever(("coning",), scaled(design, ["face_width"], SMALLER)),
        Lever((*_STRESSES, "tip_interference", "ratcheting"), resized(design, _SIZES)),
        Lever(("flexspline_stress", "ring_model"), scaled(design, ["flexspline.wall"], SMALLER)),
        harder_metal(design, _STRESSES),
        *joint_levers(design),
        *output_joint_levers(design, "flexspline"),
        *finer_making(design, _MESHING),
    ]
