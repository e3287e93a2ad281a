"""The pitch curve and the replacement of a scanned noncircular gear."""

import math
from typing import Any

import numpy as np

from cogsmith.analysis.scans.identification import simplified_teeth
from cogsmith.analysis.scans.nearest import largest_rounding
from cogsmith.analysis.scans.noncircular_fit import (
    ANGLE,
    BACKLASH,
    FIRST,
    ROOT,
    ROUNDING,
    TIP,
    CurvedFit,
    waves,
)
from cogsmith.errors import refusal
from cogsmith.kinds.gear_scan.circular import add_nearest_standards
from cogsmith.kinds.gear_scan.eccentric import add_eccentricity
from cogsmith.kinds.gear_scan.keys import GearScanKeys
from cogsmith.kinds.gear_scan.replacement import Replacement
from cogsmith.kinds.gear_scan.sources import Scanned
from cogsmith.numerics.arrays import Floats, turns
from cogsmith.result import Chart, Findings, Series


def noncircular_replacement(
    design: GearScanKeys, scanned: Scanned, fit: CurvedFit, findings: Findings
) -> Replacement:
    if design.module:
        raise refusal(
            "module",
            "The gear is noncircular, so the length of its pitch curve sets the module",
            "Leave this key out",
        )
    squash = math.cos(scanned.helix)
    errors = np.sqrt(np.diag(fit.covariance))
    teeth = simplified_teeth(fit, errors, squash)
    module = teeth.module * squash
    sizes = teeth.sizes
    angle = math.atan(math.tan(sizes[ANGLE]) * squash)
    dedendum = round(-sizes[ROOT] / squash, 3)
    rounding = min(sizes[ROUNDING] / squash, largest_rounding((angle, angle), dedendum) - 0.001)
    first = math.degrees(np.angle(teeth.curve.at(np.array([sizes[FIRST] * np.pi * teeth.module]))[0][0]))
    tool = {"pressure_angle": round(math.degrees(angle), 2), "addendum": round(float(sizes[TIP]) / squash, 3)}
    tool |= {"dedendum": float(dedendum), "tip_radius": max(math.floor(1000 * rounding) / 1000, 0)}
    keys: dict[str, Any] = {
        "kind": "noncircular-gear",
        "pitch_curve": _formula(teeth.terms),
        "teeth": teeth.count,
    }
    backlash = max(float(sizes[BACKLASH]) * teeth.module, 0)
    keys |= {"first_tooth": round(first, 4) + 0.0, "backlash": round(backlash, 4), "tool": tool}

    phi = np.linspace(0, 2 * np.pi, 721)
    basis = waves(phi, len(teeth.terms) // 2)
    terms = slice(-len(teeth.terms), None)
    radii = basis @ teeth.terms
    variances = np.sum(basis @ fit.covariance[terms, terms] * basis, axis=1)
    mean_error = math.hypot(errors[terms][0], scanned.edge, scanned.scale * teeth.terms[0])
    findings.add("mm", module=module, module_uncertainty=2 * mean_error / teeth.count)
    findings.add("1/in", diametral_pitch=25.4 / module)
    findings.add(
        "deg", pressure_angle=math.degrees(angle), pressure_angle_uncertainty=math.degrees(errors[ANGLE])
    )
    findings.add("mm", backlash=backlash, backlash_uncertainty=errors[BACKLASH] * module)
    findings.add("", addendum=tool["addendum"], dedendum=dedendum, pitch_curve=keys["pitch_curve"])
    findings.add("mm", center=[teeth.center.real, teeth.center.imag], pitch_radius_min=radii.min())
    findings.add(
        "mm",
        pitch_radius_max=radii.max(),
        pitch_radius_uncertainty=math.hypot(np.sqrt(variances.max()), mean_error),
    )
    findings.add("deg", first_tooth=first)
    add_eccentricity(findings, radii * turns(phi), teeth.center, module)
    add_nearest_standards(module, math.degrees(angle), findings)
    findings.notes.append(
        "The pitch curve is fitted as if the teeth had no profile shift. Its height within the teeth is an "
        "estimate, which assumes a usual addendum and little backlash. Runout, and pitch errors that vary "
        "slowly around the gear, become part of the fitted curve."
    )
    if not (design.axis or scanned.gear.bore):
        where = "the middle of the outline" if teeth.center else "the file's origin"
        findings.notes.append(
            f"Without a bore, the axis is taken at {where}. If it lies elsewhere, give axis."
        )
    series = (Series("pitch radius", np.degrees(phi), radii),)
    chart = Chart("pitch_radius", "Pitch curve", "polar angle (deg)", "radius (mm)", series)
    rows = "".join(f"{point.real:.5f},{point.imag:.5f}\n" for point in radii * turns(phi))
    findings.attachments["pitch-curve.csv"] = ("x [mm],y [mm]\n" + rows).encode
    return Replacement(
        keys,
        teeth.outline(),
        teeth.center,
        scanned.helix,
        module=fit.teeth.module,
        depth=tool["addendum"] + tool["dedendum"],
        charts=(chart,),
    )


def _formula(terms: Floats) -> str:
    text = f"{terms[0]:.5f}"
    for at, term in enumerate(terms[1:].round(5)):
        if term:
            argument = f"{at // 2 + 1}*phi" if at > 1 else "phi"
            sign = "+" if term > 0 else "-"
            wave = "sin" if at % 2 else "cos"
            text += f" {sign} {abs(term):.5f}*{wave}({argument})"
    return text
