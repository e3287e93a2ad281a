"""Cut the teeth on a curve, and add the gear as a part."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from cogsmith.bodies.toothed_part import ToothedPart
from cogsmith.cutting.envelope import Cut, Cutting
from cogsmith.cutting.period import cut_gear
from cogsmith.errors import InputError
from cogsmith.families.noncircular.layout import SAME_SIZE, nearest_teeth, require_usual_module
from cogsmith.families.toothed.data_tables import noncircular_teeth
from cogsmith.families.toothed.parts import add_parts
from cogsmith.families.toothed.tooth_checks import require_backlash, tip_check, undercut_check
from cogsmith.geometry.curve import SmoothCurve, survey
from cogsmith.geometry.outline import Outline
from cogsmith.keys.tool import Setting
from cogsmith.kinds.noncircular_gear.keys import NoncircularGearKeys
from cogsmith.numerics.arrays import Points
from cogsmith.result import Check, Findings, Motion, Placement

_POSES = np.linspace(0, 360, 73)
"""One turn in steps of 5°."""


@dataclass(frozen=True, eq=False)
class CutGear:
    """`scale` is the factor that the curve took to fit the teeth. `checks` are those of the teeth."""

    scale: float
    part: ToothedPart
    checks: list[Check]


def add_gear(
    findings: Findings, keys: NoncircularGearKeys, curve: SmoothCurve, figure: Points | None = None
) -> CutGear:
    """A `figure` at the curve's scale is drawn over the gear."""
    # The product of teeth and module is the diameter of a circle that is as long as the curve.
    diameter = curve.length * math.cos(keys.helix) / np.pi
    blamed = "teeth" if keys.tool.is_wrapped else "module"
    teeth = keys.asked_teeth or nearest_teeth(diameter / (keys.asked_module or 1), 1, blamed)
    first = _arc_at(curve, math.radians(keys.first_tooth))
    if keys.is_chain:
        from cogsmith.families.toothed.sprocket import add_sprocket, cut_sprocket

        try:
            wheel = cut_sprocket(keys, curve, teeth, first, figure)
            add_sprocket(findings, keys, wheel, teeth)
        except InputError as error:
            raise error.under(keys.source) from None
        return CutGear(wheel.scale, wheel.gear, [wheel.seating])
    if keys.tool.profile == "belt":
        return _add_pulley(findings, keys, curve, teeth, first, figure)
    scale = keys.module * teeth / diameter if keys.module and keys.teeth else 1.0
    drawn = {} if figure is None else {"figure": scale * figure}
    part, checks = _add_generated(findings, keys, curve.scaled(scale), teeth, scale * first, drawn)
    return CutGear(scale, part, checks)


def _add_pulley(
    findings: Findings,
    keys: NoncircularGearKeys,
    curve: SmoothCurve,
    teeth: int,
    first: float,
    figure: Points | None,
) -> CutGear:
    from cogsmith.families.toothed.pulley import add_pulley, cut_pulley, require_convex

    scale = teeth * keys.tool.wrapped_pitch / curve.length
    curve = curve.scaled(scale)
    try:
        require_convex(curve, keys.tool.timing_belt(), keys.curve is not None)
    except InputError as error:
        raise error.under(keys.source) from None
    wheel = cut_pulley(keys, curve, scale * first, None if figure is None else scale * figure)
    add_pulley(findings, keys, wheel, keys.flanges)
    return CutGear(scale, wheel.gear, wheel.checks)


def _add_generated(
    findings: Findings,
    keys: NoncircularGearKeys,
    curve: SmoothCurve,
    teeth: int,
    first: float,
    drawn: dict[str, Points],
) -> tuple[ToothedPart, list[Check]]:
    """Teeth that a rack or a shaper cuts, the first of them at the arc length `first`."""
    transverse = curve.length / (np.pi * teeth)
    module = transverse * math.cos(keys.helix)
    require_usual_module(module, "teeth")
    require_backlash(keys.backlash, module)
    if keys.module and abs(module / keys.module - 1) > SAME_SIZE:
        findings.notes.append(f"The curve keeps its size, so {teeth} teeth take a module of {module:.6g} mm.")
    tolerance = keys.tolerance_for(module)
    finish = keys.finish(module)[0]
    # A ring's curve runs clockwise, and its material lies away from the axis.
    sense = -1 if keys.internal else 1
    rolled = curve.reversed() if keys.internal else curve
    cutter = keys.tool.cutter(Setting(sense * keys.profile_shift, helix=keys.helix))
    height = (keys.tool.addendum + sense * keys.profile_shift) * module
    thinning = 2 * keys.backlash / (teeth * transverse)

    @cache
    def cut_at(z: float) -> Cut:
        centers = sense * (first + z * math.tan(keys.helix)) + np.arange(teeth) * np.pi * transverse
        return cut_gear(Cutting(rolled, cutter, transverse, centers, tolerance, thinning, tips=height))

    def outline_at(z: float) -> Outline:
        return finish(cut_at(z).outline) if finish else cut_at(z).outline

    cut = cut_at(0.0)
    outline = outline_at(0.0)
    findings.resolved |= keys.tool.resolved()
    findings.add("", teeth=teeth)
    findings.add("mm", module=module)
    outlines = {"gear": outline}
    checks = [
        undercut_check(outlines, {"gear": cut.undercut}, transverse),
        tip_check(outlines, transverse),
    ]
    findings.checks += checks
    findings.motion = Motion(_POSES, label="angle")
    placements = (Placement(_POSES),)
    guides = {"pitch curve": survey(curve)[0], **drawn}
    sections = outline_at if keys.helix else None
    form: Literal["internal", "external"] = "internal" if keys.internal else "external"
    data = noncircular_teeth(keys, outline, module)
    gear = ToothedPart(
        "gear", outline, cut.outline, module, form, placements, guides, 0.0, sections, data=data
    )
    add_parts(findings, keys, [gear])
    return gear, checks


def _arc_at(curve: SmoothCurve, angle: float) -> float:
    """The arc length at which the curve crosses a ray from the origin, farthest out."""
    along = np.linspace(0, curve.length, 1025)
    for _ in range(3):
        point = curve.at(along)[0] * np.exp(-1j * angle)
        side = np.where(np.abs(point.imag) < 1e-13 * curve.length, 0, point.imag)
        crossing = np.where((side[:-1] <= 0) & (side[1:] >= 0), point.real[:-1], -np.inf).argmax()
        along = np.linspace(along[crossing], along[crossing + 1], 1025)
    return float(along[0])
