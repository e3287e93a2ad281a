"""A loaded worm drive's strength, wear and heat, as values and checks."""

import math
from dataclasses import dataclass, replace

from cogsmith.analysis.spatial.worm_load import root_section, unit_load, working_area
from cogsmith.analysis.spatial.worm_mesh import ContactLines, Worm
from cogsmith.analysis.worm_rating import factors
from cogsmith.analysis.worm_rating.materials import SlidingMaterial, sliding_limit, sliding_material
from cogsmith.analysis.worm_rating.rating import Service, Two, WormMesh, WormRating, rate
from cogsmith.cutting.spatial.teeth import CutTeeth
from cogsmith.families.estimated_limits import estimated_limit_checks
from cogsmith.families.not_rated import not_rated_checks
from cogsmith.families.spatial.threads import Threads
from cogsmith.families.spatial.worm_keys import WormKeys, WormLoad
from cogsmith.keys.rating import least_safeties
from cogsmith.result import Check, Findings, Place, Status

Materials = tuple[SlidingMaterial, SlidingMaterial]

_PARTS = ("driver", "driven")
_NOUNS = ("worm", "gear")
_DRY_FRICTION = 0.15
"""AGMA 6034's coefficient for an oiled mesh at rest. A mesh with more is taken to run dry."""
_USUAL_SPAN = 1.5
"""In center distances: the default distance between the worm's bearings."""
_MINERAL_OIL, _SYNTHETIC_OIL = 90.0, 110.0
"""In °C: the hottest sump for mineral oil, and for polyglycol."""
_LIGHT_PRESSURE = 100.0
"""In MPa: an estimate of the pressure under which too fast a mesh need not scuff."""
_SURE_BEND = 4.0
"""Running in makes up for some bend, so the check fails only at this many times the limit."""
_THIN_RIM = 2.0
"""In modules: the rim under which DIN 3996 begins to weaken the teeth."""


@dataclass(frozen=True, eq=False)
class RatedTeeth:
    """A finished drive. `size` is its center distance or the like; `rim` lies under the gear's roots."""

    worm: Worm
    threads: Threads
    cut: CutTeeth
    lines: ContactLines
    size: float
    rim: float
    is_face_gear: bool


def add_rating(findings: Findings, design: WormKeys, load: WormLoad, teeth: RatedTeeth) -> None:
    materials = _materials(design)
    service = _service(design, load, teeth.size)
    rated = rate(_mesh(design, teeth), service, materials, design.material.elastic(2))
    findings.resolved |= {
        "thermal.housing_area": service.housing_area,
        "rating.bearing_span": service.bearing_span,
    }
    findings.add("MPa", contact_stress=[rated.contact_stress] * 2, root_stress=rated.root_stress)
    findings.add("", contact_safety=rated.contact_safety, root_safety=rated.root_safety)
    findings.add("mm", wear=[least for least, _ in rated.wear], worm_deflection=rated.deflection)
    findings.add("°C", sump_temperature=rated.sump_temperature)
    plastics = [material.is_plastic for material in materials]
    if any(plastics):
        findings.add("°C", flank_temperature=[rated.flank_temperature] * 2)
    least_contact = least_safeties("contact", design.rating.min_contact_safety, plastics)
    least_root = least_safeties("root", design.rating.min_root_safety, plastics)
    findings.checks += [
        _safety_check("contact", (rated.contact_stress,) * 2, rated.contact_safety, least_contact),
        _safety_check("root", rated.root_stress, rated.root_safety, least_root),
        _wear_check(rated, load.life),
        _temperature_check(rated, materials),
        *_scuffing_checks(rated, materials),
        _deflection_check(rated, service.bearing_span),
        _estimate_check(design, teeth, materials),
        *estimated_limit_checks(design.material, 2),
        *not_rated_checks(_unrated(design, teeth, materials)),
    ]
    if not teeth.lines.efficiency(design.friction):
        message = "With this friction the worm jams, and cannot turn the gear."
        findings.checks.append(Check("efficiency", "fail", 0.0, None, message))


def _materials(design: WormKeys) -> Materials:
    table = design.material
    names = table.names(2)

    def part(index: int) -> SlidingMaterial:
        material = sliding_material(names[index], names[1 - index], design.friction > _DRY_FRICTION)
        material = material.with_limits(
            table.given("contact_limit", 2)[index], table.given("bending_limit", 2)[index]
        )
        if wear := table.given("wear_coefficient", 2)[index]:
            material = replace(material, wear=(wear, wear))
        hottest = table.given("max_temperature", 2)[index]
        if material.is_plastic and hottest is not None:
            material = replace(material, max_temperature=hottest)
        return material

    return part(0), part(1)


def _service(design: WormKeys, load: WormLoad, size: float) -> Service:
    thermal = design.thermal
    return Service(
        load.torque,
        load.speed,
        load.life,
        load.application_factor,
        design.friction,
        thermal.ambient,
        thermal.housing_area or float(f"{min(max(factors.housing_area(size), 1e-6), 1000):.3g}"),
        thermal.heat_transfer,
        thermal.duty_cycle,
        design.rating.bearing_span or float(f"{_USUAL_SPAN * size:.3g}"),
    )


def _mesh(design: WormKeys, teeth: RatedTeeth) -> WormMesh:
    threads = teeth.threads
    thread = threads.worm
    side = threads.drive_side
    contact_ratio = teeth.lines.contact_ratio
    length, thickness = root_section(teeth.cut.space)
    flank = working_area(teeth.worm, teeth.cut.flanks[side])
    # The worm shows one turn of thread in each pitch, over the working depth of two addenda.
    turn = 2 * math.pi * thread.radius * 2 * threads.addendum
    thread_root = float(sum(each.flank(-threads.addendum)[0] for each in thread.sides.values()))
    return WormMesh(
        unit_load(teeth.worm, side, teeth.lines, design.friction),
        design.teeth / design.starts,
        threads.module,
        math.atan(abs(thread.screw) / thread.radius),
        math.atan(abs(float(thread.sides[side].flank(0.0)[1]))),
        teeth.size,
        contact_ratio,
        (max(contact_ratio, 1) * turn, design.teeth * max(flank, 1e-6 * threads.module**2)),
        length,
        (thread_root, thickness),
        2 * (thread.radius - threads.dedendum),
    )


def _safety_check(what: str, stresses: Two, safeties: Two, least: tuple[float, ...]) -> Check:
    part = min((0, 1), key=lambda part: safeties[part] / least[part])
    failure, power = ("pitting", 2) if what == "contact" else ("a broken tooth", 1)
    message = (
        f"The {_NOUNS[part]} has a safety of {safeties[part]:.3g} against {failure}, "
        f"at a {what} stress of {stresses[part]:.4g} MPa."
    )
    status: Status = "pass"
    if safeties[part] < least[part]:
        status = "fail"
        excess = (least[part] / safeties[part]) ** power
        message += f" The load is {excess:.3g} times what it may bear: lower it, or use a larger drive."
    return Check(f"{what}_safety", status, safeties[part], least[part], message, "", Place(_PARTS[part]))


def _wear_check(rated: WormRating, life: float) -> Check:
    """It fails by the favorable estimate, and passes only by the cautious one."""

    def severity(part: int) -> tuple[bool, float]:
        least, most = rated.wear[part]
        return least > rated.allowed_wear[part], most / rated.allowed_wear[part]

    part = max((1, 0), key=severity)
    least, most = rated.wear[part]
    limit = rated.allowed_wear[part]
    depth = f"about {least:.3g} mm"
    if most > least:
        depth = f"between {least:.3g} and {most:.3g} mm, by a favorable and a cautious estimate,"
    message = f"The {_NOUNS[part]}'s flanks lose {depth} in {life:g} hours; {limit:.3g} mm is allowed."
    status: Status = "pass"
    if least > limit:
        status = "fail"
        message += " Lower the load or use a larger drive. If it runs for fewer hours, give load.life."
    elif most > limit:
        status = "warn"
        message += " Test the drive."
    return Check(
        "wear", status, least if status == "fail" else most, limit, message, "mm", Place(_PARTS[part])
    )


def _temperature_check(rated: WormRating, materials: Materials) -> Check:
    advice = " Lower the load or cool the drive better. If you know its cooling, give it in [thermal]."
    limits = {
        part: each.max_temperature for part, each in enumerate(materials) if each.max_temperature is not None
    }
    if limits:
        part = min(limits, key=limits.__getitem__)
        flank = rated.flank_temperature
        message = (
            f"The {_NOUNS[part]}'s flanks reach about {flank:.4g} °C, and {limits[part]:g} °C is allowed."
        )
        if flank <= limits[part]:
            return Check("temperature", "pass", flank, limits[part], message, "°C", Place(_PARTS[part]))
        return Check("temperature", "fail", flank, limits[part], message + advice, "°C", Place(_PARTS[part]))
    sump = rated.sump_temperature
    message = f"The oil reaches about {sump:.4g} °C."
    if sump > _SYNTHETIC_OIL:
        message += f" That is too hot even for a synthetic oil.{advice}"
        return Check("temperature", "fail", sump, _SYNTHETIC_OIL, message, "°C")
    if sump > _MINERAL_OIL:
        message += " That calls for a synthetic oil, and seals to suit it."
    return Check("temperature", "warn" if sump > _MINERAL_OIL else "pass", sump, _MINERAL_OIL, message, "°C")


def _scuffing_checks(rated: WormRating, materials: Materials) -> list[Check]:
    found = sliding_limit(*materials)
    if found is None:
        return []
    limit, is_proven = found
    pairing = f"{materials[0].name} on {materials[1].name}"
    message = f"The flanks slide at {rated.sliding:.3g} m/s, and {pairing} is suitable up to {limit:g} m/s."
    status: Status = "pass"
    if rated.sliding > limit:
        status = "fail" if rated.contact_stress > _LIGHT_PRESSURE else "warn"
        message += " They scuff." if status == "fail" else " They may scuff, though their load is light."
    elif not is_proven:
        status = "warn"
        message += " These metals can gall at any speed, and need an oil with extreme-pressure additives."
    if status != "pass" and materials[1].name != "bronze":
        message += (
            " A bronze gear on a hardened worm slides best. In material.name, list the worm first and then "
            "the gear."
        )
    return [Check("sliding_speed", status, rated.sliding, limit, message, "m/s")]


def _deflection_check(rated: WormRating, span: float) -> Check:
    limit = rated.allowed_deflection
    message = f"Between bearings {span:g} mm apart, the worm bends by {rated.deflection:.3g} mm."
    status: Status = "pass"
    if rated.deflection > limit:
        status = "fail" if rated.deflection > _SURE_BEND * limit else "warn"
        message += " That moves the load to the teeth's edges. Use a shorter rating.bearing_span."
    return Check("worm_deflection", status, rated.deflection, limit, message, "mm", Place("driver"))


def _estimate_check(design: WormKeys, teeth: RatedTeeth, materials: Materials) -> Check:
    worm, gear = materials
    message = (
        "This rating is an estimate in the manner of DIN 3996, for flanks that have run in, with simpler "
        "models of wear and heat."
    )
    if teeth.is_face_gear:
        message += " No standard covers face gears."
    if not (worm.is_hard and gear.name in ("bronze", "nodular iron", "gray iron")):
        message += f" Its figures are for a hardened worm on bronze or iron, not {worm.name} on {gear.name}."
    if "plastic" in (worm.name, gear.name) and design.material.missing_limit_keys():
        message += " An unnamed plastic is taken to be as weak as PLA."
    return Check("rating_range", "warn", None, None, f"{message} Confirm a close result by a test.")


def _unrated(design: WormKeys, teeth: RatedTeeth, materials: Materials) -> list[str]:
    ways = ["fatigue of the worm's shaft", *design.body.unrated_ways]
    body = design.body
    has_holes = body.is_webbed(1, 2) or body.value("holes.count", 1, 2)
    if has_holes or teeth.rim < _THIN_RIM * teeth.threads.module:
        ways.append("breaking of the gear's rim, which is thin or has holes")
    if any(material.is_plastic for material in materials):
        ways.append("creep of plastic teeth under a standing load")
    elif design.friction > _DRY_FRICTION:
        ways.append("the far faster wear and scuffing of metal that runs dry, as this friction suggests")
    return ways
