"""The regrinding study of a worm drive's hob."""

import math
from collections.abc import Mapping

import numpy as np

from cogsmith import progress
from cogsmith.analysis.spatial.hob_life import HobDesign, RegrindingStudy
from cogsmith.analysis.spatial.worm_mesh import Worm
from cogsmith.cutting.spatial.envelope import Envelope
from cogsmith.cutting.spatial.teeth import CutTeeth
from cogsmith.cutting.spatial.worms import Hobbing
from cogsmith.families.spatial.report import MEASURED, grids_csv, table_csv
from cogsmith.families.spatial.worm_keys import Regrinding
from cogsmith.result import Chart, Check, Field, Findings, Series

_ANGLES = 9
"""The angles, from new to used up, at which the hob is studied."""


def add_regrinding(
    findings: Findings,
    keys: Regrinding,
    hobbing: Hobbing,
    worm: Worm,
    cut: CutTeeth,
    names: Mapping[int, str],
    backlash: float,
) -> list[Envelope]:
    """Add the study, and return the envelopes that it solved."""
    study = RegrindingStudy(HobDesign(**keys.model_dump(exclude={"stock"})), hobbing, worm, cut)
    angles = np.linspace(0, study.usable, _ANGLES)
    states = []
    for angle in angles:
        states.append(study.worn(angle))
        progress.report(len(states), _ANGLES, "regrinding")
    critical = study.critical_angle(angles, states)
    last = study.usable if critical is None else critical
    state = study.worn(last)
    count = math.floor(last * study.hob.stock_per_radian / keys.stock + 1e-9)
    nominal_radius = abs(worm.thread.screw / worm.machine.ratio)
    findings.add("deg", critical_angle=math.degrees(last))
    used = state.used(keys.tolerance, keys.hob_tolerance)
    cause = "tooth length" if critical is None else max(used, key=used.__getitem__)
    findings.add("", regrinds=count, regrinding_limited_by=cause)
    findings.add("mm", reground_hob_error=state.hob_error, reground_profile_error=state.profile_error)
    findings.add("mm", reground_flank_error=state.flank_error, reground_diameter_loss=state.diameter_loss)
    tightest = max(state, states[0], key=lambda each: each.thickening) if keys.oversize else state
    loss = tightest.thickening * nominal_radius
    findings.add("mm", reground_backlash_loss=loss)
    if keys.oversize:
        findings.add("deg", nominal_size_angle=math.degrees(study.spare))
        findings.add("mm", new_hob_flank_error=states[0].flank_error)
        findings.notes.append(
            "The gear's files and the other checks assume a hob of exactly the worm's size."
        )
    key, limit = ("hob_tolerance", keys.hob_tolerance) if cause == "hob" else ("tolerance", keys.tolerance)
    reason = "its teeth are used up" if critical is None else f"the {cause}'s error reaches {limit:g} mm"
    message = f"The hob can be reground {count} times, through {math.degrees(last):.2f}°, before {reason}."
    if not count:
        message += f" Use a smaller regrinding.stock or relief_angle, or a larger regrinding.{key}."
    findings.checks.append(Check("regrinding", "pass" if count else "warn", count, 1, message))
    if keys.hob_tolerance:
        findings.add("%", hob_tolerance_used=100 * used["hob"])
    binds = loss > backlash + 1e-6
    source = "last regrinding" if tightest is state else "new hob"
    message = f"A gear from the {source} has up to {max(loss, 0):.3g} mm less play."
    if binds:
        message += " It may bind: use more backlash or a smaller regrinding.tolerance."
    findings.checks.append(
        Check("reground_backlash", "warn" if binds else "pass", loss, backlash, message, "mm")
    )

    degrees = np.degrees(angles)
    table = np.array([[s.hob_error, s.profile_error, s.flank_error, s.diameter_loss] for s in states])
    labels = "hob profile", "gear profile, in the worst section", "gear flank, over the whole face"
    curves = [Series(label, degrees, 1000 * table[:, at]) for at, label in enumerate(labels)]
    curves.append(Series("tolerance", degrees[[0, -1]], np.full(2, 1000 * keys.tolerance), "dashed"))
    side = max(names, key=lambda side: np.nanmax(np.abs(state.deviations[side])))
    shares = np.linspace(0, 100, keys.grid)
    title = f"The gear's {names[side]} flank after regrinding by {math.degrees(last):.2f}°"
    field = Field("extra material (µm)", shares, shares, 1000 * state.deviations[side])
    findings.charts += [
        Chart("regrinding", "Errors after regrinding", "regrinding angle (deg)", "error (µm)", tuple(curves)),
        Chart("reground_flank", title, "across the face (%)", "up the working flank (%)", field=field),
    ]
    header = "angle (deg),hob error (mm),gear profile error (mm),gear flank error (mm),diameter loss (mm)"
    findings.attachments["regrinding.csv"] = lambda: table_csv(header, np.column_stack([degrees, table]))
    findings.attachments["hob-surfaces.csv"] = lambda: grids_csv(study.surfaces(names, MEASURED, _ANGLES))
    return [envelope for each in (*states, state) for envelope in each.cuts.values()]
