"""The coupling under misalignment and torque."""

import math

import numpy as np

from cogsmith.analysis.spatial.coupling import AROUND, LARGEST_TILT, Coupling, Sharing
from cogsmith.analysis.spatial.coupling_load import (
    ToothSpring,
    estimated_stiffness,
    pair_stiffness,
    share_through_a_pitch,
)
from cogsmith.analysis.strength.hertz import contact_modulus
from cogsmith.families.spatial.report import table_csv
from cogsmith.kinds.gear_coupling.hub import NAMES
from cogsmith.kinds.gear_coupling.keys import GearCouplingKeys
from cogsmith.kinds.gear_coupling.sleeve import tooth_depths
from cogsmith.kinds.gear_coupling.strength import add_strength
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Chart, Check, Findings, Place, Series, Status

_PLACE = "tooth's angle from the direction of tilt (deg)"
_REMEDIES = {
    "jamming": "Use more backlash or a smaller crowning_radius.",
    "edge contact": "Use a smaller crowning_radius or a wider face.",
    "tip clearance": "Use a smaller crowning_radius or tool.addendum.",
}
_AT_THE_EDGE = 0.999
"""The share of half the face from which a contact counts as reaching the teeth's ends."""


def add_running(
    findings: Findings, design: GearCouplingKeys, coupling: Coupling, backlash: float, limit: float
) -> None:
    tilt = math.radians(design.misalignment)
    places = 2 * np.pi * np.arange(design.teeth) / design.teeth
    left = sum(float(coupling.touch(side, tilt, AROUND).gap.min()) for side in NAMES)
    findings.add("mm", backlash=backlash, backlash_needed=max(backlash - left, 0.0), backlash_left=left)
    clearance = coupling.clearance(tilt)
    depth = max(-left / 2, -clearance, 0.0)
    message = f"At a misalignment of {design.misalignment:g}°, the teeth keep {max(left, 0):.3g} mm of play."
    if depth > limit:
        message = (
            f"At a misalignment of {design.misalignment:g}°, the flanks jam, because they need {-left:.3g} "
            "mm more play. Use more backlash."
        )
        if -clearance == depth:
            message = (
                f"At a misalignment of {design.misalignment:g}°, tips and roots overlap. "
                f"{_REMEDIES['tip clearance']}"
            )
    status: Status = "fail" if depth > limit else "pass"
    findings.checks.append(Check("interference", status, depth, limit, message, "mm", Place("hub")))
    _add_limits(findings, design, coupling)

    touches = {name: coupling.touch(side, tilt, places) for side, name in NAMES.items()}
    degrees = np.degrees(places)
    columns: dict[str, Floats] = {"tooth": np.arange(design.teeth, dtype=float), "angle (deg)": degrees}
    for name, touch in touches.items():
        columns[f"{name} gap (mm)"] = touch.gap
        columns[f"{name} contact radius (mm)"] = np.hypot(touch.points[:, 0], touch.points[:, 1])
        columns[f"{name} contact from the middle (mm)"] = touch.points[:, 2]
    findings.add("mm", contact_travel=2 * max(np.abs(touch.points[:, 2]).max() for touch in touches.values()))
    gaps = tuple(
        Series(f"{name} flank", degrees, 1000 * touch.gap, "points") for name, touch in touches.items()
    )
    spots = tuple(
        Series(f"{name} flank", degrees, touch.points[:, 2], "points") for name, touch in touches.items()
    )
    findings.charts += [
        Chart("gaps", "Each tooth's gap, halfway through the play", _PLACE, "gap (µm)", gaps),
        Chart(
            "contact_points",
            "Each tooth's point of contact",
            _PLACE,
            "from the middle of the face (mm)",
            spots,
        ),
    ]
    if design.load:
        sharing = _add_load(findings, design, coupling, places, design.load.torque)
        columns |= {"normal force (N)": sharing.forces, "contact stress (MPa)": sharing.pressures}
    findings.attachments["teeth.csv"] = lambda: table_csv(
        ",".join(columns), np.column_stack(list(columns.values()))
    )


def _add_limits(findings: Findings, design: GearCouplingKeys, coupling: Coupling) -> None:
    limits = coupling.limits()
    cause = min(limits, key=limits.__getitem__)
    largest = math.degrees(limits[cause])
    spacing = design.hub_spacing or 2 * coupling.pitch_radius
    findings.resolved["hub_spacing"] = spacing
    findings.add("deg", max_misalignment=largest)
    findings.add(
        "", misalignment_limited_by=cause if limits[cause] < LARGEST_TILT else "the range of the analysis"
    )
    reached = {name: math.degrees(angle) if angle < LARGEST_TILT else None for name, angle in limits.items()}
    findings.add("deg", jamming_angle=reached["jamming"], edge_contact_angle=reached["edge contact"])
    findings.add("mm", offset=spacing * math.sin(math.radians(design.misalignment)))
    findings.add("mm", max_offset=spacing * math.sin(limits[cause]))
    message = "One hub may tilt by 12° or more."
    if largest < 12:
        message = f"One hub may tilt by {largest:.3g}°, as far as {cause} allows."
    status: Status = "pass" if design.misalignment <= largest else "fail"
    if status == "fail":
        message += f" {_REMEDIES[cause]}"
    findings.checks.append(
        Check("misalignment", status, design.misalignment, largest, message, "deg", Place("hub"))
    )


def _add_load(
    findings: Findings, design: GearCouplingKeys, coupling: Coupling, places: Floats, torque: float
) -> Sharing:
    modulus = contact_modulus(*design.material.elastic(2))
    tilt = math.radians(design.misalignment)
    limit = min(design.material.contact_limits(2))
    depths = tooth_depths(design)
    pair = design.tooth_stiffness
    if pair is None:
        per_mm = pair_stiffness(design.teeth, design.tool.pressure_angle, depths.dedendum)
        tooth = ToothSpring(per_mm, design.module * sum(depths), design.face_width)
        pair = estimated_stiffness(coupling, tilt, places, torque, modulus, tooth)
    sharings = share_through_a_pitch(coupling, tilt, places, torque, pair, modulus)
    force = max(float(each.forces.max()) for each in sharings)
    stress = max(float(each.pressures.max()) for each in sharings)
    findings.resolved["tooth_stiffness"] = pair
    findings.add("N/mm", tooth_stiffness=pair)
    findings.add("N", max_tooth_force=force)
    findings.add("", loaded_teeth=min(int((each.forces > 0).sum()) for each in sharings))
    findings.add("", load_factor=force / sharings[0].forces.mean())
    findings.add("MPa", contact_stress=stress)
    message = f"The contact stress on the most loaded tooth is {stress:.0f} MPa."
    if stress > limit:
        message += " Lower the torque, or use a larger coupling or a harder material."
    status: Status = "pass" if stress <= limit else "fail"
    findings.checks.append(Check("contact_stress", status, stress, limit, message, "MPa", Place("hub")))
    reach = max(float(each.reaches.max()) for each in sharings)
    status = "pass"
    message = f"Under load the contact reaches {reach:.3g} mm from the middle of the face."
    if reach >= _AT_THE_EDGE * coupling.half_face:
        status = "warn"
        message = (
            "Under load the contact runs over the teeth's ends, where the stress is higher than stated. "
        )
        message += _REMEDIES["edge contact"]
    findings.checks.append(
        Check("edge_loading", status, reach, coupling.half_face, message, "mm", Place("hub"))
    )
    add_strength(findings, design, coupling, max(sharings, key=lambda each: float(each.forces.max())))
    for name, title, label, values in (
        ("tooth_forces", "Load sharing", "normal force (N)", sharings[0].forces),
        ("contact_stress", "Contact stress", "peak pressure (MPa)", sharings[0].pressures),
    ):
        findings.charts.append(
            Chart(name, title, _PLACE, label, (Series("drive flank", np.degrees(places), values, "bars"),))
        )
    return sharings[0]
