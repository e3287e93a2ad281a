"""The roots of a loaded coupling's teeth, and what its rating leaves out."""

import numpy as np

from cogsmith.analysis.spatial.coupling import Coupling, Sharing
from cogsmith.analysis.spatial.coupling_load import root_stress
from cogsmith.families.estimated_limits import estimated_limit_checks
from cogsmith.families.not_rated import not_rated_checks
from cogsmith.families.toothed.safety import safety_check
from cogsmith.families.vocabulary import Vocabulary
from cogsmith.keys.rating import least_safeties
from cogsmith.kinds.gear_coupling.keys import GearCouplingKeys
from cogsmith.result import Check, Findings

_WORDS = Vocabulary(parts=("hub", "sleeve"), gears=("hub", "sleeve"))
_ESTIMATE = (
    "Load sharing and stresses are estimates for exact pitches, a stiff rim and no friction. Pitch errors "
    "put more load on single teeth, so confirm a close result by a test."
)
_ESTIMATE_WITH_ERROR = (
    "Load sharing and stresses are estimates for a stiff rim and no friction, with the sleeve's whole pitch "
    "error on the tightest tooth and none on the hub. Confirm a close result by a test."
)


def add_strength(findings: Findings, design: GearCouplingKeys, coupling: Coupling, sharing: Sharing) -> None:
    """`sharing` is that of the pose with the greatest tooth force."""
    material = design.material
    entries = material.entries(2)
    limits = [
        given or entry.bending_limit or 0.0
        for given, entry in zip(material.given("bending_limit", 2), entries, strict=True)
    ]
    stresses = _root_stresses(coupling, sharing, design.bears_on_tips)
    findings.add("MPa", root_stress=stresses)
    ways = ["bursting of the sleeve's rim", *design.body.unrated_ways]
    if all(limits):
        safeties = [limit / stress for limit, stress in zip(limits, stresses, strict=True)]
        least = least_safeties("root", None, [entry.is_plastic for entry in entries])
        findings.add("", root_safety=safeties)
        findings.checks.append(safety_check("root", stresses, safeties, least, words=_WORDS))
    else:
        ways.append("broken teeth, since material.bending_limit is not given")
    if design.misalignment:
        ways.append("wear, fretting and heat from the sliding of the tilted teeth")
    if any(entry.is_plastic for entry in entries):
        ways.append("creep of plastic teeth, and their weakening when warm")
    estimate = _ESTIMATE_WITH_ERROR if design.sleeve.pitch_error else _ESTIMATE
    findings.checks.append(Check("rating_range", "warn", None, None, estimate))
    findings.checks += estimated_limit_checks(material, 2) + not_rated_checks(ways)


def _root_stresses(coupling: Coupling, sharing: Sharing, on_tips: bool) -> list[float]:
    """The force acts midway up the working flank or on each tip, and spreads at 45° to each root."""
    space = coupling.hub
    sleeve = coupling.sleeve
    middle = space.ahead.circles.shape[1] // 2
    radii = space.ahead.circles[:, middle].real
    gap = space.ahead.angles[space.form, middle] - space.behind.angles[space.form, middle]
    loaded = (radii[-1] + sleeve.radii[0]) / 2
    heights = loaded - radii[0], sleeve.radii[-1] - loaded
    if on_tips:
        heights = radii[-1] - radii[0], sleeve.radii[-1] - sleeve.radii[0]
    thicknesses = (
        radii[space.form] * (space.pitch - gap),
        2 * radii[-1] * np.interp(radii[-1], sleeve.radii, sleeve.half_angles),
    )
    face = min(2 * coupling.half_face, sleeve.width)
    force = max(float(sharing.forces.max()), 1e-12)
    return [
        float(root_stress(force, height, thickness, min(2 * (sharing.half_width + height), face)))
        for height, thickness in zip(heights, thicknesses, strict=True)
    ]
