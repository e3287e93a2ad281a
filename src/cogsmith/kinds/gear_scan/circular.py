"""The sizes, the replacement and the errors of a scanned circular gear."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from cogsmith.analysis.scans.circular_fit import CircularFit, Size
from cogsmith.analysis.scans.identification import FlankChoice, choose_flanks, first_tooth
from cogsmith.analysis.scans.inspection import extent, inspect_teeth
from cogsmith.analysis.scans.nearest import FLANKS, largest_rounding
from cogsmith.analysis.scans.readings import (
    DIAMETRAL_PITCHES,
    MODULES,
    PRESSURE_ANGLES,
    Known,
    Reading,
    read_sizes,
)
from cogsmith.errors import InputError, refusal
from cogsmith.families.toothed.circular import CircularGear
from cogsmith.geometry.outline import Outline
from cogsmith.keys.tool import Tool
from cogsmith.kinds.gear_scan.deviation import Comparison
from cogsmith.kinds.gear_scan.keys import GearScanKeys
from cogsmith.kinds.gear_scan.replacement import ReferenceCircle, Replacement
from cogsmith.kinds.gear_scan.sources import Scanned
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Chart, Check, Findings, Series, Status
from cogsmith.wording import significant

SURE = 0.9
"""The probability below which the likeliest reading of the sizes gets a warning."""
TRUE_FORM = 0.005
"""In modules: the rms by which the mean flank may stray from an involute."""
_FEWEST_FLANK_POINTS = 20
"""Tooth errors are reported only from more points than this on sound flanks."""
_SAME_PITCH = 0.005
"""Readings whose base pitches differ by a smaller share are taken to mesh alike."""
_SIDES = ("drive", "coast")


def circular_replacement(
    design: GearScanKeys, scanned: Scanned, fit: CircularFit, findings: Findings
) -> Replacement:
    teeth = fit.teeth
    helix = scanned.helix
    _require_plausible_keys(design, fit, helix)
    flanks = choose_flanks(fit)
    _note_flanks(flanks, fit, findings)
    fit = replace(fit, covariance=flanks.covariance)
    known = Known(design.module, design.pressure_angle, helix, scanned.scale, scanned.edge, scanned.twist)
    readings = read_sizes(fit, flanks.drive_share, flanks.asymmetric, known)
    best = readings[0]
    module, angle, shift, backlash, addendum, dedendum = best.values.tolist()
    helix = float(known.helix_at(module * best.scale, teeth.count))
    radius = teeth.count * module / 2 / math.cos(helix)
    angles = [angle, angle]
    if flanks.asymmetric:
        across = math.acos(min(teeth.bases[1] / radius, 0.99))
        angles[1] = math.degrees(math.atan(math.tan(across) * math.cos(helix)))
        findings.add("deg", coast_pressure_angle=angles[1])
    _add_values(best, fit, replace(scanned, helix=helix), flanks.drive_share, findings)
    checks = _form_check(fit, best), _certainty_check(readings, design, findings)

    normal_angles = (math.radians(angles[0]), math.radians(angles[1]))
    dedendum = min(dedendum, 1.56 / sum(map(math.tan, normal_angles)))
    rounding = teeth.sizes[Size.ROUNDING] / module
    largest = largest_rounding(normal_angles, dedendum + 0.001)
    tool = {"pressure_angle": round(angle, 2), "addendum": round(addendum, 3), "dedendum": round(dedendum, 3)}
    tool["tip_radius"] = min(round(float(rounding), 2), math.floor(1000 * largest) / 1000)
    if flanks.asymmetric:
        tool["coast_pressure_angle"] = round(angles[1], 2)
    keys: dict[str, Any] = {"kind": "gear", "teeth": teeth.count, "module": float(f"{module:.7g}")}
    keys |= {"profile_shift": round(shift, 4) + 0.0, "backlash": round(backlash * module, 4), "tool": tool}
    if teeth.outward < 0:
        keys["internal"] = True
        if scanned.gear.rim:
            keys["body"] = {"rim": round(scanned.gear.rim - float(teeth.sizes[Size.ROOT]), 3)}
    findings.add("", internal=teeth.outward < 0)
    if abs(best.scale - 1) > 1e-4:
        findings.notes.append(
            f"The scan is {best.scale - 1:+.2%} off this size. That is taken to be an error in the scan's "
            "scale, and is left out of the deviations."
        )
    outline = _as_scanned(keys | {"module": module * best.scale}, normal_angles, fit, helix, findings)
    return Replacement(
        keys,
        outline,
        teeth.center,
        helix,
        module=keys["module"],
        depth=tool["addendum"] + tool["dedendum"],
        internal=teeth.outward < 0,
        circle=ReferenceCircle(module, radius),
        checks=checks,
    )


def _require_plausible_keys(design: GearScanKeys, fit: CircularFit, helix: float) -> None:
    teeth = fit.teeth
    seen = teeth.module * math.cos(helix)
    if design.module and not 0.8 < design.module / seen < 1.25:
        problem = f"{design.module:g} mm does not suit teeth whose module is near {seen:.3g} mm"
        raise refusal("module", problem, "Leave it out, or check the file's unit or resolution")
    if design.axis and abs(complex(*design.axis) - teeth.center) > teeth.middle:
        remedy = f"The teeth are centered on [{teeth.center.real:.6g}, {teeth.center.imag:.6g}]"
        raise refusal("axis", "This point lies outside the gear", remedy)


def _as_scanned(
    keys: dict[str, Any], angles: tuple[float, float], fit: CircularFit, helix: float, findings: Findings
) -> Outline:
    """The replacement's transverse section, turned onto the scan with tooth 0 nearest +x."""
    teeth = fit.teeth
    phase = first_tooth(teeth, keys["module"], keys["profile_shift"], angles, helix)
    findings.add("deg", first_tooth=math.degrees(phase))
    sizes = keys["module"], keys["profile_shift"], helix, teeth.outward < 0, keys["backlash"], phase
    try:
        return CircularGear(Tool(**keys["tool"]), teeth.count, *sizes).cut(teeth.module / 2000).outline
    except InputError:
        # The replacement's own check says why it cannot be cut.
        return teeth.outline()


def _note_flanks(flanks: FlankChoice, fit: CircularFit, findings: Findings) -> None:
    if flanks.asymmetric:
        findings.notes.append(
            "The two flanks have different base circles, so the teeth are taken as asymmetric."
        )
    elif flanks.worn is not None:
        form = fit.form[FLANKS[flanks.worn]]
        findings.notes.append(
            f"The {_SIDES[flanks.worn]} flanks are worn {significant(1e3 * form, 3)} µm rms out of form, so "
            "the base circle is measured on the opposite flanks. Even wear cannot be seen as such, and "
            "counts as backlash."
        )


def _add_values(best: Reading, fit: CircularFit, scanned: Scanned, share: float, findings: Findings) -> None:
    teeth = fit.teeth
    module, angle, shift, backlash, addendum, dedendum = best.values
    errors = np.sqrt(np.diag(fit.covariance))

    def add(unit: str, name: str, value: Any, error: float) -> None:
        findings.add(unit, **{name: value, f"{name}_uncertainty": error})

    def add_diameter(name: str, radius: float, error: float, edge: float) -> None:
        add("mm", name, 2 * radius, 2 * math.hypot(error, edge, scanned.scale * radius))

    add("mm", "module", module, best.module_error)
    findings.add("1/in", diametral_pitch=25.4 / module)
    findings.add("", standard_size=best.size_name or "none")
    add("deg", "pressure_angle", angle, best.errors[1])
    add("", "profile_shift", shift, best.errors[2])
    add("mm", "backlash", backlash * module, best.errors[3] * module)
    add("", "addendum", addendum, best.errors[4])
    add("", "dedendum", dedendum, best.errors[5])
    add("mm", "center", teeth.sizes[:2], float(errors[:2].max()))
    findings.add("mm", pitch_diameter=teeth.count * module / math.cos(scanned.helix))
    shares = np.array([share, 1 - share])
    base_error = float(np.linalg.norm(errors[Size.BASE_AHEAD : Size.BASE_BEHIND + 1] * shares))
    add_diameter("base_diameter", float(teeth.bases @ shares), base_error, 0)
    add_diameter("tip_diameter", teeth.sizes[Size.TIP], errors[Size.TIP], scanned.edge)
    add_diameter("root_diameter", teeth.sizes[Size.ROOT], errors[Size.ROOT], scanned.edge)
    add_nearest_standards(module, angle, findings)
    findings.notes.append(
        "An outline shows only a base circle and a tooth thickness, and many combinations of module, "
        "pressure angle and profile shift give the same ones. The choice among them favors the sizes in "
        "common use, so its probability is an estimate. Each uncertainty is one standard deviation, and "
        "holds only if that choice is right."
    )


def add_nearest_standards(module: float, angle: float, findings: Findings) -> None:
    findings.add("mm", nearest_module=min(MODULES, key=lambda size: abs(math.log(size / module))))
    findings.add(
        "1/in", nearest_diametral_pitch=min(DIAMETRAL_PITCHES, key=lambda p: abs(math.log(p * module / 25.4)))
    )
    findings.add("deg", nearest_pressure_angle=min(PRESSURE_ANGLES, key=lambda usual: abs(usual - angle)))


def _form_check(fit: CircularFit, best: Reading) -> Check:
    """Whether the better flanks are involutes, apart from noise, on teeth that can mesh with their like."""
    module, _, _, _, addendum, dedendum = best.values
    form = 1e3 * float(fit.form[list(FLANKS)].min())
    limit = 1e3 * TRUE_FORM * module
    if dedendum < 0.75 * addendum:
        message = "This is not an involute gear: its roots are too shallow for a mate. It may be a sprocket."
        return Check("tooth_form", "fail", form, limit, message, "µm")
    message = f"The mean flank is an involute within {significant(form, 2)} µm rms."
    if form > limit:
        message += (
            " Both flanks of the teeth deviate that much, so the teeth are well worn, roughly drawn, or of "
            "another form such as cycloidal. Look at the mean profile error before you make the "
            "replacement."
        )
    return Check("tooth_form", "pass" if form <= limit else "warn", form, limit, message, "µm")


def _described(reading: Reading) -> str:
    module, angle, shift = reading.values[:3]
    size = reading.size_name or f"module {module:.4g} (no standard size)"
    return f"{size} at {angle:.3g}° with a shift of {round(shift, 2) + 0:g} ({reading.probability:.0%})"


def _certainty_check(readings: list[Reading], design: GearScanKeys, findings: Findings) -> Check:
    best = readings[0]
    others = [reading for reading in readings[1:4] if reading.probability >= 0.02]
    findings.add("", probability=best.probability, alternatives=[_described(reading) for reading in others])
    status: Status = "pass" if best.probability >= SURE else "warn"
    message = f"The gear is {_described(best)}."
    if status == "warn":
        rivals = [best, *(others or readings[1:2])]
        bases = [reading.values[0] * math.cos(math.radians(reading.values[1])) for reading in rivals]
        outcome = "Their flanks nearly agree, so the replacement should mesh either way."
        if np.ptp(bases) > _SAME_PITCH * bases[0]:
            outcome = "Their base pitches differ, so the wrong one would not mesh well."
        message = (
            f"The scan cannot separate {' from '.join(map(_described, rivals))}. {outcome} "
            "To settle it, give the "
            f"{'module' if design.pressure_angle else 'pressure_angle or the module'}, or scan the mate."
        )
    return Check("identification", status, best.probability, SURE, message)


def add_tooth_errors(
    findings: Findings,
    design: GearScanKeys,
    scanned: Scanned,
    circle: ReferenceCircle,
    comparison: Comparison,
) -> None:
    near = comparison.near
    sound = ~comparison.damaged
    if (near.on_flank & sound[near.tooth]).sum() <= _FEWEST_FLANK_POINTS:
        return
    gear = scanned.gear
    center = gear.fit.teeth.center
    if design.axis:
        axis = complex(*design.axis)
        about = "the given axis"
    elif gear.bore:
        axis = gear.bore.center
        about = "the bore"
    else:
        axis = center
        about = "the center of the teeth"
    seen = inspect_teeth(near, sound, circle.module, circle.radius, center - axis)
    numbers = np.arange(len(sound), dtype=float)
    steps = np.roll(seen.positions, -1, axis=1) - seen.positions
    errors = {
        "profile_error": extent(seen.profiles),
        "single_pitch_error": np.abs(steps),
        "total_pitch_error": extent(seen.positions),
        "runout": extent(seen.depths),
    }
    for name, values in errors.items():
        if np.isfinite(values).any():
            findings.add("µm", **{name: 1e3 * np.nanmax(values)})
    findings.add("mm", eccentricity=abs(center - axis), noise=seen.noise)
    floor = 1e3 * seen.noise / math.sqrt(max(seen.points_a_flank, 1))
    findings.notes.append(
        f"Pitch errors and runout are taken about {about}. The scan's noise alone gives a total pitch error "
        f"of at least {significant(4 * floor, 2)} µm, and a profile error of "
        f"{significant(4 * floor * math.sqrt(len(seen.heights)), 2)} µm."
    )

    def centered(values: Floats, axis: int) -> Floats:
        counts = np.isfinite(values).sum(axis=axis, keepdims=True)
        return 1e3 * np.nansum(values, axis=axis, keepdims=True) / np.where(counts, counts, np.nan)

    profiles = centered(seen.profiles, 1)[:, 0]
    positions = 1e3 * seen.positions - centered(seen.positions, 1)
    by_height = tuple(
        Series(f"{side} flanks", seen.heights, row) for side, row in zip(_SIDES, profiles, strict=True)
    )
    by_tooth = tuple(
        Series(f"{side} flanks", numbers, row) for side, row in zip(_SIDES, positions, strict=True)
    )
    ball = Series("ball in each space", numbers + 0.5, 1e3 * seen.depths - centered(seen.depths, 0))
    findings.charts += [
        Chart("profile_error", "Mean profile error", "radius (mm)", "excess material (µm)", by_height),
        Chart("pitch_error", "Cumulative pitch error", "tooth", "ahead of its place (µm)", by_tooth),
        Chart("runout", "Runout", "tooth", "outward (µm)", (ball,)),
    ]
