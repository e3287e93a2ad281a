"""A bearing under load: its elements' shares, its stiffness, and the three masses on it."""

import math

import numpy as np

from cogsmith.analysis.bearings.build import SHOULDER, BearingBuild, shoulder_angle
from cogsmith.analysis.bearings.frequencies import BearingKinematics
from cogsmith.analysis.bearings.loading import (
    BALL_PRESSURE_LIMIT,
    OFFSETS,
    ROLLER_PRESSURE_LIMIT,
    LoadedBearing,
    bearing_spring,
)
from cogsmith.analysis.bearings.springs import Seat, Spring
from cogsmith.analysis.strength.materials import GRADES
from cogsmith.errors import refusal
from cogsmith.families.not_rated import not_rated_checks
from cogsmith.keys.material import Material
from cogsmith.kinds.bearing.keys import BearingLoad
from cogsmith.result import Chart, Check, Findings, Series, Status
from cogsmith.wording import significant

_LEAST_STEEL_MODULUS = 150_000
"""In MPa. A material that is less stiff is no steel, so ISO 76's pressures do not hold for it."""
_BEARING_HARDNESS = 660
"""In HV: about 58 HRC, the least hardness of bearing steel."""
_NOTABLE_ANGLE_CHANGE = 5
"""The degrees by which the load may change the contact angle without a note."""
_ADVISED_THRUST = 1.3
"""Times the least axial load that could hold the rings together."""
_RESONANCE_MARGIN = 0.1
"""An excitation within this share of a natural frequency gets a warning."""
_POSITIONS = ("on one element", "between two")
"""Where the radial load points, for each of the `OFFSETS`."""
_RACES = ("inner", "outer")


def add_load(
    findings: Findings, build: BearingBuild, load: BearingLoad, material: Material
) -> dict[str, float]:
    """Returns the natural frequencies of the three masses by name, for the map."""
    rolling = build.kinematics
    spring = bearing_spring(build)
    _require_bearable(spring, rolling, load)
    share = 1.0 if load.pressure_limit else _hardness_share(material)
    limit = share * _pressure_limit(load, build)
    loaded = LoadedBearing.under(build, load.radial, load.axial)
    if loaded is None:
        message = (
            "The elements cannot balance this load unless the rings move by more than half an element's "
            "diameter. Use a larger bearing"
        )
        if load.axial and rolling.angle:
            message += ", or more axial load"
        findings.checks.append(Check("contact_pressure", "fail", None, limit, message + ".", "MPa"))
        return {}
    on_element, between = loaded.seats
    heaviest = loaded.max_element_load
    stiffness = loaded.radial_stiffnesses
    pressures = loaded.pressures()
    findings.add(
        "N", max_element_load=heaviest, element_loads=on_element.loads, axial_load=on_element.axial_load
    )
    findings.add("", loaded_elements=np.count_nonzero(on_element.loads > 1e-9 * heaviest))
    findings.add("deg", loaded_contact_angle=math.degrees(on_element.angles[0]))
    findings.add("mm", radial_deflection=on_element.radial, axial_deflection=on_element.axial)
    findings.add("µm", polygon_movement=1000 * abs(on_element.radial - between.radial))
    findings.add("N/mm", radial_stiffness=np.mean(stiffness), radial_stiffness_range=sorted(stiffness))
    findings.add("N/mm", axial_stiffness=np.mean([seat.axial_stiffness for seat in loaded.seats]))
    findings.add("MPa", contact_pressure=pressures)
    findings.checks.append(_pressure_check(pressures, limit, is_estimate=share < 1))
    findings.checks += not_rated_checks(_unrated_ways(rolling, material))
    if load.axial and not build.roller_length and not rolling.angle:
        findings.checks.append(_shoulder_check(loaded))
    findings.notes.append("The rings are rigid and do not tilt, and the elements feel no centrifugal force.")
    if abs(on_element.angles[0] - rolling.angle) > math.radians(_NOTABLE_ANGLE_CHANGE):
        findings.notes.append(
            "The frequencies are computed from contact_angle. The load changes that angle, so the real "
            "ones differ a little."
        )
    _add_charts(findings, spring, loaded.seats, load)
    if min(stiffness) <= 1e-9 * on_element.axial_stiffness:
        return {}
    natural = _add_three_masses(findings, loaded, load)
    if rolling.inner or rolling.outer:
        findings.checks.append(_resonance_check(rolling, natural))
    return {f"mode {number}": frequency for number, frequency in enumerate(natural, 1)}


def _require_bearable(spring: Spring, rolling: BearingKinematics, load: BearingLoad) -> None:
    if spring.clearance > (most := spring.reach or rolling.diameter / 10):
        raise refusal(
            "clearance",
            f"{spring.clearance:g} mm is more than these races can have",
            f"Use less than {most:.3g} mm",
        )
    if load.axial and not spring.reach and not spring.angle:
        raise refusal(
            "load.axial",
            "Cylindrical rollers carry no thrust on their races",
            "Remove it, or give a contact_angle",
        )
    if load.radial and math.cos(spring.angle) < 1e-6:
        raise refusal(
            "load.radial", "A thrust bearing carries no radial load", "Remove it, or lower contact_angle"
        )
    if load.axial is not None and load.axial < (least := load.radial * math.tan(spring.angle)):
        problem = f"The radial load pushes the rings apart with more than {least:.4g} N"
        advised = significant(_ADVISED_THRUST * least, 3)
        remedy = f"Use about {advised} N or more, or leave it out to hold the rings in place"
        raise refusal("load.axial", problem, remedy)


def _pressure_limit(load: BearingLoad, build: BearingBuild) -> float:
    if load.pressure_limit is None and min(part.modulus for part in build.elastic) < _LEAST_STEEL_MODULUS:
        raise refusal(
            "load.pressure_limit",
            "The default limit is that of bearing steel",
            "Give the contact pressure that this material may bear, in MPa",
        )
    usual = ROLLER_PRESSURE_LIMIT if build.roller_length else BALL_PRESSURE_LIMIT
    return load.pressure_limit or usual


def _hardness_share(material: Material) -> float:
    """The pressure that dents a metal goes with its hardness. In a bearing, "steel" is bearing steel."""
    hardnesses = [
        GRADES[entry.treatment].hardness
        for name, entry in zip(material.names(3), material.entries(3), strict=True)
        if entry.treatment and name != "steel"
    ]
    return min([_BEARING_HARDNESS, *hardnesses]) / _BEARING_HARDNESS


def _unrated_ways(rolling: BearingKinematics, material: Material) -> list[str]:
    ways = ["fretting of the races at rest"]
    if rolling.inner != rolling.outer:
        ways = ["the fatigue life", "wear, heat and the lubricant's film", "the cage and the limiting speed"]
    if any(entry.is_plastic for entry in material.entries(3)):
        ways.append("creep under a standing load")
    return ways


def _pressure_check(pressures: list[float], limit: float, *, is_estimate: bool) -> Check:
    highest = max(pressures)
    race = _RACES[pressures.index(highest)]
    message = f"The most loaded element presses on the {race} race with {highest:.0f} MPa."
    if highest > limit:
        message += " That pressure dents the race. Use a larger bearing, less load or less clearance."
    status: Status = "pass"
    if is_estimate:
        status = "warn"
        message += (
            " The limit is an estimate from the material's hardness. If you know it, give "
            "load.pressure_limit."
        )
    return Check("contact_pressure", "fail" if highest > limit else status, highest, limit, message, "MPa")


def _shoulder_check(loaded: LoadedBearing) -> Check:
    """Thrust moves a deep groove's contacts up its side. Hertz's pressure holds while they stay on it."""
    races = [
        (math.degrees(end), math.degrees(shoulder_angle(conformity)), race)
        for end, conformity, race in zip(
            loaded.contact_end_angles(), loaded.build.conformity, _RACES, strict=True
        )
    ]
    reached, edge, race = max(races, key=lambda row: row[0] - row[1])
    message = (
        f"The contact reaches {reached:.1f}° up the {race} groove. The groove's shoulder is assumed to be "
        f"{SHOULDER:g} ball diameters high, so it ends at {edge:.1f}°."
    )
    if reached <= edge:
        return Check("shoulder", "pass", reached, edge, message, "deg")
    message += (
        " The balls run on the edge of that shoulder. Use less thrust or clearance, or an angular contact "
        "bearing."
    )
    return Check("shoulder", "warn", reached, edge, message, "deg")


def _add_charts(findings: Findings, spring: Spring, seats: tuple[Seat, ...], load: BearingLoad) -> None:
    shares = tuple(
        Series(name, (np.degrees(seat.places) + 180) % 360 - 180, seat.loads, "points")
        for name, seat in zip(_POSITIONS, seats, strict=True)
    )
    findings.charts.append(
        Chart("element_loads", "Load on each element", "angle from the radial load (deg)", "load (N)", shares)
    )
    first = seats[0]
    steps = np.linspace(0, 1.3, 80)
    if load.radial:
        way = "radial"
        point = (first.radial, load.radial)
        curves = [
            [spring.at(step * first.radial, first.axial, at).radial_load for step in steps] for at in OFFSETS
        ]
    else:
        way = "axial"
        point = (first.axial, first.axial_load)
        curves = [[spring.at(0, step * first.axial, 0).axial_load for step in steps]]
    names = _POSITIONS if load.radial else ("all elements",)
    series = [
        Series(name, 1000 * point[0] * steps, np.array(curve))
        for name, curve in zip(names, curves, strict=True)
    ]
    series.append(Series("this load", np.array([1000 * point[0]]), np.array([point[1]]), "points"))
    findings.charts.append(
        Chart("spring", "The bearing as a spring", f"{way} deflection (µm)", f"{way} load (N)", tuple(series))
    )


def _add_three_masses(findings: Findings, loaded: LoadedBearing, load: BearingLoad) -> list[float]:
    """Returns their natural frequencies."""
    model = loaded.three_masses(load.shaft_mass, load.housing_mass, load.housing_stiffness or 0)
    natural = model.frequencies()
    findings.add("kg", masses=model.masses)
    findings.add("Hz", natural_frequencies=natural)
    sweep = np.union1d(np.geomspace(natural[0] / 10, 2 * natural[-1], 500), natural)
    series = tuple(
        Series(name, sweep, 1e6 * row)
        for name, row in zip(
            ("inner ring", "elements", "outer ring"), model.receptance(sweep, load.damping_ratio), strict=True
        )
    )
    title = "Response of the three masses to a force on the inner ring"
    findings.charts.append(
        Chart("three_masses", title, "frequency (Hz)", "amplitude (µm/N)", series, log_x=True, log_y=True)
    )
    return natural.tolist()


def _resonance_check(rolling: BearingKinematics, natural: list[float]) -> Check:
    lines = {
        "the shaft": abs(rolling.inner),
        "the outer ring": abs(rolling.outer),
        "element passing": rolling.elements * abs(rolling.cage),
    }
    gap, name, mode = min(
        (abs(line / mode - 1), name, mode) for name, line in lines.items() for mode in natural
    )
    message = f"The frequency of {name}, {lines[name]:.4g} Hz, lies {gap:.0%} from the mode at {mode:.4g} Hz."
    is_near = gap < _RESONANCE_MARGIN
    if is_near:
        message += " Change the speed, the preload or the masses."
    return Check("resonance", "warn" if is_near else "pass", 100 * gap, 100 * _RESONANCE_MARGIN, message, "%")
