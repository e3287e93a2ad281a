"""From a mesh or a point cloud to one of the gears in it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cogsmith.analysis.scans.circular_fit import CircularFit, Size
from cogsmith.analysis.scans.contours import Contour, Sections, candidate_sections
from cogsmith.analysis.scans.cuts import Slicer
from cogsmith.analysis.scans.gear_body import GearBody, measure_body
from cogsmith.analysis.scans.gear_search import Bore, FoundGear
from cogsmith.analysis.scans.shells import bodies_of
from cogsmith.analysis.scans.toothing import USUAL_SECTION, Toothing, toothings_of
from cogsmith.errors import refusal
from cogsmith.inputs.cloud import Cloud
from cogsmith.kinds.gear_scan.keys import GearScanKeys
from cogsmith.numerics.arrays import Bools, Points, as_xy
from cogsmith.result import Check, Findings, Status
from cogsmith.wording import significant

MOST_BODIES = 24
"""Only this many bodies are searched for teeth, the widest first."""
LOOSE_LEAD, NO_LEAD = 0.06, 0.25
"""In modules: how far teeth may stray from the replacement's line across the face, to warn and to fail."""
_LOOSE_TAPER = 0.15
"""In modules: a taper that moves a flank of 20° by about as much as `LOOSE_LEAD`."""
_ROUND = 3.0
"""In modules: teeth whose radii span more than this stand on no circle."""
_SAME_BORE = 0.03
"""The share by which the bore in the fitted section may differ from the narrowest one."""


Search = Callable[[list[Contour], bool | None], FoundGear | None]
"""Finds the gear among contours, given whether it is internal."""


@dataclass(frozen=True, eq=False)
class SolidGear:
    """`width` is that of the face, `helix` is in radians, and `twist` in radians a mm."""

    gear: FoundGear
    body: GearBody
    width: float
    helix: float = 0.0
    twist: float = 0.0
    herringbone: bool = False


def gear_in_solid(cloud: Cloud, design: GearScanKeys, findings: Findings, search: Search) -> SolidGear | None:
    if len(cloud.on_surface(200)) < 200 or not np.ptp(cloud.on_surface(200), axis=0).any():
        return None
    bodies = bodies_of(cloud)
    searched = [(body, toothings_of(body)) for body in bodies[:MOST_BODIES]]
    gears = [toothing for _, toothings in searched for toothing in toothings]
    gears.sort(key=lambda toothing: -float(f"{toothing.ring.outer:.3g}"))
    if (number := design.gear_number or 1) > max(len(gears), 1):
        problem = f"{design.file.name} holds only {len(gears)} circular gear{'s' * (len(gears) != 1)}"
        raise refusal("gear_number", problem, "Leave it out, to measure the largest and list the others")
    findings.add("", bodies=len(bodies))
    if not gears:
        solid = _noncircular(bodies[0], design, findings, search)
    else:
        solid = _circular(gears[number - 1], gears, design, findings, search)
        findings.add("", gears=[_described(at, toothing) for at, toothing in enumerate(gears, 1)])
    if len(gears) > 1 or len(bodies) > 1:
        findings.checks.append(_choice_check(len(bodies), gears, design))
    return solid


def _described(number: int, toothing: Toothing) -> str:
    ring = toothing.ring
    form = "conical " if toothing.is_conical else "internal " if toothing.internal else ""
    place = ", ".join(f"{round(float(value), 1) + 0:g}" for value in toothing.middle)
    return f"{number}: {ring.teeth} {form}teeth, about {2 * ring.outer:.3g} mm across, at ({place})"


def _choice_check(bodies: int, gears: list[Toothing], design: GearScanKeys) -> Check:
    message = f"The file holds {bodies} separate bodies. " if bodies > 1 else ""
    if bodies > MOST_BODIES:
        message += f"Only the {MOST_BODIES} widest were searched for teeth. "
    if len(gears) > 1:
        listed = "; ".join(_described(at, toothing) for at, toothing in enumerate(gears, 1))
        message += f"Its gears are {listed}. Number {design.gear_number or 1} was measured"
        message += "." if design.gear_number else ": give gear_number to choose."
    else:
        message += (
            f"The {'one with a circle of teeth' if gears else 'widest'} was measured, without the others."
        )
    return Check("gear_choice", "pass" if design.gear_number else "warn", None, None, message)


def _circular(
    toothing: Toothing, gears: list[Toothing], design: GearScanKeys, findings: Findings, search: Search
) -> SolidGear | None:
    ring = toothing.ring
    if toothing.is_conical:
        problem = f"The {ring.teeth} teeth in {design.file.name} stand on a cone, as a bevel gear's do"
        remedy = 'Only cylindrical gears are measured. Design its replacement with kind = "bevel-pair"'
        if len(gears) > 1:
            remedy += f", or choose another of the file's {len(gears)} gears with gear_number"
        raise refusal("file", problem, remedy)
    slicer = toothing.slicer
    lead = toothing.lead
    height = toothing.face[0] + design.section * toothing.width if design.section else toothing.whole
    share = (height - toothing.face[0]) / toothing.width
    twist = -lead.twist if lead.apex is not None and height > lead.apex else lead.twist
    internal = toothing.internal if design.internal is None else design.internal
    contours = _contours(toothing, share, twist)
    if not (gear := search(contours, internal)):
        return None
    gear, body = _with_body(gear, slicer, toothing.face)
    findings.resolved["section"] = design.section or round(min(max(share, 0.02), 0.98), 3)
    findings.add("", axis_direction=slicer.frame[2].round(6) + 0)
    spread = np.ptp(np.quantile(np.abs(gear.points - ring.center), [0.02, 0.98]))
    if not isinstance(gear.fit, CircularFit) and spread > _ROUND * gear.fit.teeth.module:
        sections = Sections(slicer.frame, slicer.points, slicer.faces, toothing.face)
        findings.checks.append(_straightness_check(sections, gear, design))
        return SolidGear(gear, body, toothing.width)
    if gear.bore and not design.axis and abs(gear.bore.center - ring.center) > gear.bore.diameter / 2:
        message = (
            "The only hole lies beside the middle of the teeth, and is taken for the bore of an eccentric "
            "gear. If the gear turns about another point, give axis."
        )
        findings.checks.append(Check("bore_place", "warn", None, None, message))
    twist = lead.twist
    if lead.apex is not None and body.collars and body.collars[0].is_below:
        twist = -twist  # The replacement has its hub on top, and so the other half of the face below.
    findings.checks.append(_lead_check(toothing, gear.fit.teeth.module, design))
    helix = math.atan(twist * toothing.radius)
    return SolidGear(gear, body, toothing.width, helix, twist, lead.apex is not None)


def _contours(toothing: Toothing, share: float, twist: float) -> list[Contour]:
    """The teeth of a section first, and then whatever else may be a bore or a rim."""
    slicer = toothing.slicer
    ring = toothing.ring
    depth = ring.outer - ring.inner
    cut = slicer.at(toothing.face[0] + (share + 1e-5) * toothing.width, 0)
    if cut.is_closed:
        loops = sorted(cut.loops, key=lambda loop: -loop.length * _among(loop.dense, toothing).mean())
        contours = [loop.contour() for loop in loops]
    else:
        contours = [
            Sections(slicer.frame, slicer.points, slicer.faces, toothing.face).at(share, twist, ring.center)
        ]
    if toothing.internal:
        own = contours[0]
        reach = ring.outer + depth / 4
        contours[0] = own.where(
            *(np.abs(points - ring.center) < reach for points in (own.measured, own.dense))
        )
    return contours


def _among(points: Points, toothing: Toothing) -> Bools:
    return (
        np.abs(np.abs(points - toothing.ring.center) - toothing.radius)
        < (toothing.ring.outer - toothing.ring.inner) / 3
    )


def _with_body(gear: FoundGear, slicer: Slicer, face: tuple[float, float]) -> tuple[FoundGear, GearBody]:
    """Measure the body, and give the gear the bore and the rim that all its sections agree on."""
    teeth = gear.fit.teeth
    if isinstance(gear.fit, CircularFit):
        internal = gear.fit.teeth.outward < 0
        root = float(gear.fit.teeth.sizes[Size.ROOT])
    else:
        internal = False
        root = float(np.abs(gear.points - teeth.center).min())
    body = measure_body(
        slicer, face, teeth.center, root, internal, gear.bore.diameter / 2 if gear.bore else 0
    )
    if internal:
        return replace(gear, rim=gear.rim or body.rim), body
    if not body.is_whole:
        if gear.bore and gear.bore.round_share < 0.95:
            body = replace(
                body, oddities=(*body.oddities, "the feature that keeps the scanned bore from being round")
            )
        return gear, body
    if not (form := body.bore):
        return replace(gear, bore=None), body
    seen = gear.bore
    if seen and form.shape != "other" and abs(seen.diameter - form.size) < _SAME_BORE * form.size:
        return gear, body
    return replace(gear, bore=Bore(form.center, form.size, _SAME_BORE / 6 * form.size, 1)), body


def _lead_check(toothing: Toothing, module: float, design: GearScanKeys) -> Check:
    lead = toothing.lead
    stray = lead.stray * toothing.radius
    form = "herringbone" if lead.apex is not None else "helical" if lead.twist else "straight"
    message = f"The teeth are {form} across the face, within {significant(1e3 * stray, 2)} µm."
    status: Status = "pass"
    if stray > LOOSE_LEAD * module:
        status = "fail" if stray > NO_LEAD * module else "warn"
        message = (
            f"The teeth stray {significant(1e3 * stray, 2)} µm from the replacement's {form} line. "
            "They may be curved, staggered or roughly scanned."
        )
    elif lead.apex is not None and abs(lead.apex - sum(toothing.face) / 2) > 0.04 * toothing.width:
        status = "warn"
        share = (lead.apex - toothing.face[0]) / toothing.width
        message += f" Their apex is {share:.0%} up the face, and the replacement has it in the middle."
    seen = math.degrees(math.atan(lead.twist * toothing.radius))
    if design.helix_angle is not None and abs(design.helix_angle - seen) > 3 and status == "pass":
        status = "warn"
        message += f" Their helix angle is near {seen:.0f}°, but the replacement has the one that you gave."
    if toothing.taper > _LOOSE_TAPER * module:
        status = "warn" if status == "pass" else status
        message += (
            f" They taper by {significant(2 * toothing.taper, 2)} mm in diameter, which the replacement does "
            "not. Its sizes hold for the measured section only."
        )
    return Check("tooth_line", status, 1e3 * stray, 1e3 * LOOSE_LEAD * module, message, "µm")


def _noncircular(body: Cloud, design: GearScanKeys, findings: Findings, search: Search) -> SolidGear | None:
    """Teeth on no circle are looked for where the body is at its widest."""
    share = design.section or USUAL_SECTION
    for sections in candidate_sections(body.points, body.faces, body.on_surface(40_000)):
        slicer = Slicer(body.points, body.faces, sections.frame)
        width = sections.face[1] - sections.face[0]
        cut = slicer.at(sections.face[0] + (share + 1e-5) * width, 0)
        contours = [loop.contour() for loop in cut.loops] if cut.is_closed else [sections.at(share)]
        if not (gear := search(contours, design.internal)):
            continue
        findings.resolved["section"] = share
        findings.add("", axis_direction=sections.frame[2].round(6) + 0)
        findings.checks.append(_straightness_check(sections, gear, design))
        gear, measured = _with_body(gear, slicer, sections.face)
        return SolidGear(gear, measured, width)
    return None


def _straightness_check(sections: Sections, gear: FoundGear, design: GearScanKeys) -> Check:
    from scipy.spatial import KDTree

    others = [sections.at(other).dense for other in (0.2, 0.45, 0.8)]
    gaps = [KDTree(as_xy(other)).query(as_xy(gear.points))[0] for other in others if len(other)]
    stray = max((float(np.median(gap)) for gap in gaps), default=0)
    limit = LOOSE_LEAD * gear.fit.teeth.module
    message = f"Sections across the face agree within {significant(1e3 * stray, 2)} µm."
    if stray > limit:
        message += " The teeth are not straight, and their twist or taper could not be measured."
    status: Status = "pass" if stray <= limit else "fail" if design.helix_angle is None else "warn"
    return Check("tooth_line", status, 1e3 * stray, 1e3 * limit, message, "µm")
