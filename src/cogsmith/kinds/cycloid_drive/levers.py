"""The changes that may cure a cycloid drive. The number of pins is its ratio, and stays."""

import math
from collections.abc import Mapping
from typing import Any

from cogsmith.analysis.bearings.pins import PIN_DIAMETERS, pin_within
from cogsmith.design.levers import SMALLER, Lever, each, scaled
from cogsmith.families.compact.levers import harder_metal, output_joint_levers, resized
from cogsmith.families.toothed.levers import finer_making, joint_levers
from cogsmith.result import Result

_OUTPUT = ("output_pin_contact", "output_pin_bending")
_STRESSES = ("contact_stress", *_OUTPUT)
_OVERLAPS = ("interference", "housing_interference")
_MOUNTED = ("eccentric_bearing_life", "disc_sliding", "output_pin_seat")
_STOCK_SIZES = ("pin_radius", "output.pin_radius", "eccentric.bearing_diameter", "eccentric.diameter")
_SIZES = (
    *("pin_circle_radius", "pin_radius", "eccentricity", "face_width"),
    *("output.pin_radius", "output.circle_radius", "eccentric.bearing_diameter", "eccentric.diameter"),
)


def cycloid_levers(result: Result) -> list[Lever]:
    design = result.design
    count = design["output"]["pins"]
    overlap = result.check("interference").value or 0.0
    offsets = [math.ceil(1000 * (design["pin_offset"] + share * overlap)) / 1000 for share in (1, 1.5)]
    levers = [
        Lever(("undercut",), scaled(design, ["pin_radius"], SMALLER)),
        Lever(("undercut", *_OVERLAPS), scaled(design, ["eccentricity"], (0.95, *SMALLER))),
        Lever(("interference",), each("pin_offset", offsets)),
        Lever(("housing_interference",), each("integral_pins", [False])),
        Lever(("contact_stress", "output_pin_contact"), scaled(design, ["face_width"])),
        Lever(("output_pin_bending",), scaled(design, ["face_width"], SMALLER)),
        Lever(_OUTPUT, scaled(design, ["output.pin_radius"])),
        Lever(_OUTPUT, each("output.pins", [count + 2, count + 4, 2 * count])),
        Lever(_STRESSES, each("discs", range(design["discs"] + 1, 4))),
        Lever((*_STRESSES, "temperature"), resized(design, _SIZES)),
        Lever(("web_thickness",), scaled(design, ["output.pin_radius"], SMALLER)),
        Lever(
            ("web_thickness",), scaled(design, ["eccentric.bearing_diameter", "eccentric.diameter"], SMALLER)
        ),
        harder_metal(design, _STRESSES),
        *joint_levers(design),
        *finer_making(design, _OVERLAPS),
    ]
    if design["mount"] is None:
        return levers
    # Sizes that are scaled would leave the stock ones.
    kept = [lever for lever in levers if not any(set(step) & set(_STOCK_SIZES) for step in lever.steps)]
    return kept + _stock_levers(design)


def _stock_levers(design: Mapping[str, Any]) -> list[Lever]:
    """For a mounted drive. What is left out is chosen again."""
    chosen = dict.fromkeys((*_STOCK_SIZES[1:], "output.pins", "output.circle_radius"))
    cures = (*_STRESSES, *_MOUNTED, "temperature", "web_thickness")
    larger = [
        {**step, **chosen, "pin_radius": pin_within(2 * step["pin_radius"]) / 2}
        for step in resized(design, _SIZES)
    ]
    thinner = [size / 2 for size in reversed(PIN_DIAMETERS) if size < 2 * design["pin_radius"]]
    return [
        Lever(("undercut", "stock_pins"), each("pin_radius", thinner[:3])),
        Lever((*cures, "stock_pins"), [chosen]),
        Lever(cures, larger),
        Lever(_MOUNTED, scaled(design, ["face_width"])),
        Lever(_MOUNTED, [{**step, **chosen} for step in scaled(design, ["face_width"])]),
        Lever(_MOUNTED, each("discs", range(design["discs"] + 1, 4))),
        *output_joint_levers(design, "flange"),
    ]
