"""What the way of cutting a sleeve does to its flanks and to the play."""

import math
from dataclasses import replace

import numpy as np

from cogsmith.analysis.spatial.coupling import AROUND, Coupling, Sleeve
from cogsmith.cutting.involute_ring import InvoluteRing
from cogsmith.kinds.gear_coupling.cut_sleeve import CutSleeve
from cogsmith.result import Chart, Check, Findings, Place, Series, Status

_MOST_LOST = 0.25
"""The share of the backlash that cutting may use up without a warning. It is our own rule."""
_TILTS = 6
"""The points of each curve in the chart of play."""
_MODELS = {
    "shaped": "The pitch error is taken at its worst.",
    "form-milled": (
        "Each tooth space is taken to be a copy of a stiff cutter that is sunk to full depth. Indexing tooth "
        "by tooth is less accurate than generating, and the milling head must fit into the bore."
    ),
    "broached": (
        "Each tooth space is taken to be a copy of a stiff broach, which must pass right through the sleeve. "
        "A thin sleeve springs back behind the broach, and the model leaves that out."
    ),
    "skived": "The cutter's edge is ground for this sleeve. Its fillets and tip checks are those of a pinion "
    "cutter of like curvature, and the feed marks are those on the pitch circle.",
    "hobbed": "The barrel hob is a ball whose thread has the teeth of a pinion cutter, and the feed marks "
    "are those on the pitch circle.",
}


def add_process(findings: Findings, sleeve: CutSleeve, coupling: Coupling, backlash: float) -> None:
    """Compare the sleeve with a true involute one. A shaped sleeve with exact pitches is one already."""
    design = sleeve.design
    keys = design.sleeve
    if keys.process == "shaped" and not keys.pitch_error:
        return
    made = coupling.sleeve
    true = replace(coupling, sleeve=_true_sleeve(sleeve, coupling, backlash))
    _add_profile(findings, sleeve, coupling, true.sleeve)
    tilts = np.linspace(0, max(1.5 * design.misalignment, 1), _TILTS)
    # Turned end for end, the hub is its own image, so one side tells of both.
    plays = [
        np.array([2 * each.touch(1, math.radians(tilt), AROUND).gap.min() for tilt in tilts])
        for each in (coupling, true)
    ]
    curves = (
        Series(keys.process, tilts, 1000 * plays[0]),
        Series("true involute", tilts, 1000 * plays[1], "dashed"),
    )
    findings.charts.append(Chart("play", "The play that is left", "misalignment (deg)", "play (µm)", curves))
    lost = round(float(plays[1][0] - plays[0][0]), 6) + 0.0
    findings.add("mm", play_lost=lost)
    limit = _MOST_LOST * backlash + sleeve.fine
    status: Status = "warn" if lost > limit else "pass"
    message = f"When aligned, the {keys.process} sleeve has {abs(lost):.3g} mm "
    message += f"{'less' if lost >= 0 else 'more'} play than a true involute one."
    if status == "warn":
        message += " That is over a quarter of the backlash."
    findings.checks.append(Check("sleeve_play", status, lost, limit, message, "mm", Place("sleeve")))
    message = f"The model of a {keys.process} sleeve is our own, and an estimate. {_MODELS[keys.process]}"
    if design.bears_on_tips:
        message += " The teeth bear on the edges of their tips, where the pressure is higher than stated."
    if not made.pitch_error:
        message += " The sleeve's pitch is taken to be exact unless you give sleeve.pitch_error."
    findings.checks.append(Check("sleeve_model", "warn", None, None, message, place=Place("sleeve")))


def _true_sleeve(sleeve: CutSleeve, coupling: Coupling, backlash: float) -> Sleeve:
    """The paper's (20), less the clearance for printing."""
    design = sleeve.design
    half_pitch = np.pi / design.teeth
    half_space = (
        half_pitch / 2 + backlash / (2 * coupling.pitch_radius) + math.tan(sleeve.angle) - sleeve.angle
    )
    half_space += design.fabrication.clearance / coupling.base_radius
    radii = coupling.sleeve.radii
    spaces = InvoluteRing(design.teeth, coupling.base_radius, half_space).half_angle(radii)
    return Sleeve(radii, half_pitch - spaces, sleeve.width)


def _add_profile(findings: Findings, sleeve: CutSleeve, coupling: Coupling, true: Sleeve) -> None:
    """Extra material along the normal, from the sleeve's tips to those of the hub."""
    made = coupling.sleeve
    radii = np.linspace(made.radii[0], coupling.hub.ahead.circles.real.max(), 60)
    extra = coupling.base_radius * np.interp(radii, made.radii, made.half_angles - true.half_angles)
    # What is finer than the outline's own accuracy would only show as noise.
    extra = np.where(np.abs(extra).max() < sleeve.fine, 0.0, extra)
    findings.add("mm", sleeve_deviation=[float(extra.min()), float(extra.max())])
    heights = radii - coupling.pitch_radius
    curves = [Series("flank", heights, 1000 * extra)]
    if sleeve.mark_depth:
        curves.append(
            Series("crests of the feed marks", heights, 1000 * (extra + sleeve.mark_depth), "dashed")
        )
    labels = "distance outside the pitch circle (mm)", "extra material (µm)"
    title = "The sleeve's flank less the true involute"
    findings.charts.append(Chart("sleeve_deviation", title, *labels, tuple(curves)))
