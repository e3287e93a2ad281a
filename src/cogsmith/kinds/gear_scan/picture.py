"""From a scan or a photograph to the gear in it, with its scale and how far that can be trusted."""

import math
from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.scans.caliper import caliper_shares
from cogsmith.analysis.scans.circular_fit import CircularFit, Size
from cogsmith.analysis.scans.gear_search import FoundGear
from cogsmith.analysis.scans.pictured import Pictured, Search, is_slanted, pictured_gear, stretch_of
from cogsmith.analysis.scans.silhouettes import find_silhouettes
from cogsmith.errors import InputError, refusal
from cogsmith.inputs.images import MAX_IMAGE_BYTES, Picture, Pixels, read_image
from cogsmith.kinds.gear_scan.keys import GearScanKeys
from cogsmith.numerics.arrays import Floats, dot, turns
from cogsmith.result import Check, Findings, Status
from cogsmith.wording import significant

_LONGEST_SIDE = 5000
"""In pixels: a larger picture is reduced."""
_FLATBED_SCALE = 1.5e-3
"""The relative uncertainty that a flatbed scanner's scale is taken to have."""
_CAMERA_SCALE = 0.02
"""The same for a photograph's stated resolution, since the gear's face is nearer than a ruler beside it."""
_CALIPER = 0.03
"""In mm: the uncertainty that a caliper reading is taken to have."""
_SURE_SCALE = 0.005
"""A scale that is less certain gets a warning: standard modules and diametral pitches lie 0.8% apart."""
_SCANNER_DOTS = (100, 150, 200, 300, 400, 600, 800, 1200, 1600, 2400, 3200, 4800, 6400, 9600)
"""The resolutions that scanners offer."""
_SHARP = 0.04
"""In modules: edges that are less certain leave the pressure angle and the shift in doubt."""


@dataclass(frozen=True, eq=False)
class Shown:
    """The picture's `pixels`, and the homography from the gear's plane, in mm, `to_pixels`."""

    pixels: Pixels
    to_pixels: Floats


def gear_in_picture(
    design: GearScanKeys, findings: Findings, search: Search
) -> tuple[Pictured, float, Shown] | None:
    """The gear, the relative uncertainty of its scale, and the picture."""
    name = design.file.name
    picture = read_image(design.file.read(MAX_IMAGE_BYTES), name, _LONGEST_SIDE)
    pixel = _stated_pixel(design, picture)
    try:
        plain, symmetric = find_silhouettes(picture.pixels)
    except InputError as error:
        raise error.under(name) from None
    if design.tip_diameter and plain.edges:
        # A rough scale lets the fit find the tips, which give the true one.
        points = plain.edges[0].points
        width = 2 * symmetric.view.axes()[0] if symmetric and symmetric.view else np.ptp(points.real) + 1
        pixel = (design.tip_diameter / float(width),) * 2
    seen = pictured_gear(plain, symmetric, pixel, search)
    if seen and design.tip_diameter:
        pixel = (pixel[0] * design.tip_diameter / _caliper_readings(seen.gear)[1],) * 2
        seen = pictured_gear(plain, symmetric, pixel, search)
    if not seen:
        return None
    if seen.view:
        findings.add(
            "%", picture_stretch=100 * stretch_of(seen.view, pixel), perspective=100 * seen.view.perspective
        )
        findings.add("mm", side_wall=seen.wall)
    if design.tip_diameter:
        scale = _add_caliper_scale(findings, design.tip_diameter, seen)
    else:
        scale = _add_stated_scale(findings, design, picture, seen, pixel)
    findings.checks.append(_edges_check(seen))
    return seen, scale, Shown(picture.pixels, seen.to_pixels)


def _stated_pixel(design: GearScanKeys, picture: Picture) -> tuple[float, float]:
    """A pixel's width and height in mm, or 1 where a caliper is to give them."""
    if design.tip_diameter:
        if design.resolution:
            raise refusal("resolution", "tip_diameter sets the picture's scale already", "Give only one")
        return 1.0, 1.0
    dots = (design.resolution,) * 2 if design.resolution else picture.resolution
    # Cameras and editors write 72 or 96 whatever the picture shows.
    if dots is None or (not design.resolution and dots[0] < 99):
        remedy = (
            "Measure across the tips with a caliper and give tip_diameter, or give the dots per inch that it "
            "was scanned at, such as resolution = 600"
        )
        raise refusal(
            "resolution",
            f"{design.file.name} does not state the resolution of a scanner, so its scale is unknown",
            remedy,
        )
    if not design.resolution:
        # PNG stores whole dots per meter.
        dots = (round(dots[0], 1), round(dots[1], 1))
    return 25.4 / dots[0] * picture.reduction, 25.4 / dots[1] * picture.reduction


def _caliper_readings(gear: FoundGear) -> tuple[float, float]:
    """The least and the largest that a caliper may read across the fitted tips, in mm."""
    if not isinstance(gear.fit, CircularFit):
        ring = gear.fit.teeth.outline().ring
        widest = max(float(np.ptp(dot(ring, way))) for way in turns(np.linspace(0, np.pi, 180)))
        return widest, widest
    teeth = gear.fit.teeth
    tip = float(teeth.sizes[Size.TIP])
    land = max(-float(np.diff(teeth.flanks(tip))[0]) / 2, 0)
    least, largest = caliper_shares(teeth.count, land) if teeth.outward > 0 else (1, 1)
    return 2 * tip * least, 2 * tip * largest


def _add_caliper_scale(findings: Findings, reading: float, seen: Pictured) -> float:
    least, largest = _caliper_readings(seen.gear)
    scale = math.hypot(_CALIPER, 2 * seen.edge, (largest - least) / 2) / reading
    message = f"The caliper's {reading:g} mm sets the scale, to about {scale:.1%}."
    if least < largest:
        message += (
            " An odd number of teeth puts no two tips opposite each other, so this is taken as the largest "
            "reading as the gear turns in the jaws, and the tip diameter is a little more."
        )
    findings.checks.append(Check("scale", "pass", 100 * scale, None, message, "%"))
    return scale


def _add_stated_scale(
    findings: Findings, design: GearScanKeys, picture: Picture, seen: Pictured, pixel: tuple[float, float]
) -> float:
    stretch = stretch_of(seen.view, pixel) if seen.view else 0
    has_slant = bool(seen.view and is_slanted(seen.view, pixel))
    dots = round(25.4 / pixel[0] * picture.reduction, 1)
    is_odd = all(abs(dots - usual) > 1 for usual in _SCANNER_DOTS)
    scale = math.hypot(_FLATBED_SCALE, stretch / 2)
    source = f"{design.file.name} states a resolution of {dots:g} dpi"
    if design.resolution:
        source = f"The resolution is given as {dots:g} dpi"
    if not design.resolution and (picture.is_from_camera or has_slant or is_odd):
        scale = _CAMERA_SCALE
        sign = "comes from a camera" if picture.is_from_camera else "does not look like a scanner's"
        message = (
            f"{source}, but it {sign}. The resolution that a camera writes into a file says nothing about "
            "the gear's size, so every length may be far off."
        )
    elif picture.is_from_camera or has_slant:
        scale = _CAMERA_SCALE
        message = f"{source}, but a photograph's scale changes with the distance from the camera."
    elif scale > _SURE_SCALE:
        message = (
            f"{source}, but the picture's scales in its two directions differ by {stretch:.1%}. Their mean "
            "is used."
        )
    else:
        message = (
            f"{source}. If that is a scanner's resolution, it is assumed to be right within {scale:.2%}."
        )
    is_sure = scale <= _SURE_SCALE
    if not is_sure:
        message += " Measure across the tips with a caliper, and give that as tip_diameter"
        message += " in place of resolution." if design.resolution else "."
    status: Status = "pass" if is_sure else "warn"
    findings.checks.append(Check("scale", status, 100 * scale, 100 * _SURE_SCALE, message, "%"))
    return scale


def _edges_check(seen: Pictured) -> Check:
    module = seen.gear.fit.teeth.module
    limit = _SHARP * module
    message = f"The picture places the edges to about {significant(1e3 * seen.edge, 2)} µm."
    is_sure = seen.edge <= limit
    if not is_sure:
        message += (
            " Blur, shadows, side walls or too few pixels leave the pressure angle, the shift and the"
            " backlash in doubt. Look at overlay.jpg. For a better picture, light the gear from behind, and"
            " take it from far and straight above."
        )
    if not isinstance(seen.gear.fit, CircularFit):
        is_sure = False
        message += (
            " A noncircular gear shows a picture's distortion only by the spacing of its teeth, so some may "
            "remain in its curve. Check its length and width with a caliper. Its pressure angle may be some "
            "degrees off, so give pressure_angle if you know it."
        )
    elif (bore := seen.gear.bore) and abs(bore.center - seen.gear.fit.teeth.center) > module / 2:
        is_sure = False
        message += (
            " The bore seems to lie off center. A raised hub looks that way in a slanted picture, so the "
            "gear is taken as round. If it does turn off center, take the picture from straight above."
        )
    return Check("picture", "pass" if is_sure else "warn", 1e3 * seen.edge, 1e3 * limit, message, "µm")
