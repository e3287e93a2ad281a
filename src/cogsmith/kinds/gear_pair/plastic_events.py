"""A plastic pair under a brief overload and under a standing load, as values, checks and charts."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cogsmith.analysis.cylindrical.mesh import GEARS
from cogsmith.analysis.plastics.creep import Standing
from cogsmith.analysis.plastics.pulses import peak
from cogsmith.analysis.plastics.rating import HotRating
from cogsmith.design.fields import per_gear
from cogsmith.errors import refusal
from cogsmith.families.toothed.safety import GEAR_NAMES, PARTS
from cogsmith.keys.events import PeakLoad, Standstill
from cogsmith.keys.pair import PairMaterial
from cogsmith.result import Chart, Check, Findings, Place, Series, Status

_LEAST_SAFETY = 1.5
"""Against a root's failure under a rare load: our own figure, under the 2 for running."""
_CREEP_DOUBT = 2.0
"""How many times more than our estimate a plastic without a data sheet may creep."""
_OURS = "This is an estimate from a model of our own."


def add_peak(findings: Findings, table: PeakLoad, steady: HotRating) -> None:
    usual = steady.pair.running.torque * steady.errors.overload
    if table.torque < usual:
        problem = f"{table.torque:g} N·m is less than the running torque"
        raise refusal("peak.torque", problem, f"Use more than {usual:.4g} N·m, or leave out [peak]")
    found = peak(steady, table.torque, table.seconds, table.count)
    hot = found.hot
    limits = hot.pair.temperature_limits
    findings.add(
        "°C",
        peak_flank_temperature=[hot.heat.flank(gear) if gear in limits else None for gear in GEARS],
        peak_root_temperature=[hot.heat.root(gear) if gear in limits else None for gear in GEARS],
    )
    findings.add("", peak_teeth=found.teeth, peak_root_safety=hot.rating.root_safety)
    findings.add("MPa", peak_root_stress=hot.rating.root_stress)
    findings.add("mm", peak_deflection=hot.deflection)
    gear = hot.hottest
    flank = hot.heat.flank(gear)
    message = (
        f"The overload meets up to {found.teeth[gear]} of the {GEAR_NAMES[gear]}'s teeth, and warms their "
        f"flanks by {flank - steady.heat.flank(gear):.1f} K to {flank:.0f} °C. {_OURS}"
    )
    status: Status = "pass" if flank <= limits[gear] else "fail"
    findings.checks += [
        Check("peak_temperature", status, flank, limits[gear], message, "°C", Place(PARTS[gear])),
        _root_check("peak_root_safety", hot.rating.root_safety, "in all its overloads"),
        _peak_deflection(hot),
    ]
    seconds = table.seconds * np.logspace(-2, 1, 25)
    heats = [peak(steady, table.torque, time, table.count).hot.heat for time in seconds.tolist()]
    series = (
        Series(f"flanks of the {GEAR_NAMES[gear]}", seconds, np.array([heat.flank(gear) for heat in heats])),
        Series("its roots", seconds, np.array([heat.root(gear) for heat in heats])),
        Series("this overload", np.array([table.seconds]), np.array([flank]), "points"),
    )
    title = "Temperature at the end of an overload"
    findings.charts.append(
        Chart("peak_temperature", title, "its duration (s)", "temperature (°C)", series, log_x=True)
    )


def _peak_deflection(hot: HotRating) -> Check:
    limit = hot.allowed_deflection
    message = f"The overloaded teeth give way by {hot.deflection:.3g} mm."
    if hot.deflection <= limit:
        return Check("peak_deflection", "pass", hot.deflection, limit, message, "mm")
    message += (
        " During the overload, the tip of the next tooth strikes its mate, and the teeth may stay bent."
    )
    return Check("peak_deflection", "warn", hot.deflection, limit, message, "mm")


def _root_check(name: str, safeties: Sequence[float], when: str) -> Check:
    gear = min(GEARS, key=lambda gear: safeties[gear])
    safety = safeties[gear]
    message = f"The {GEAR_NAMES[gear]} has a safety of {safety:.2f} against a broken tooth {when}. {_OURS}"
    status: Status = "pass" if safety >= _LEAST_SAFETY else "fail"
    return Check(name, status, safety, _LEAST_SAFETY, message, "", Place(PARTS[gear]))


def add_standstill(findings: Findings, table: Standstill, material: PairMaterial, steady: HotRating) -> None:
    hours = table.hours
    temperature = steady.heat.ambient if table.temperature is None else table.temperature
    findings.resolved["standstill.temperature"] = temperature
    limit = min(steady.pair.temperature_limits.values())
    if table.temperature is not None and temperature > limit:
        problem = f"There are no data on creep at {temperature:g} °C, which is too hot for the material"
        raise refusal("standstill.temperature", problem, f"Use at most {limit:g} °C")
    standing = Standing.of(steady, table.torque, temperature, _creeps(table, steady))
    strengths = [entry.static_strength for entry in material.entries(2)]
    safeties = standing.root_safety(hours, strengths)
    left = standing.set(hours)
    findings.add("mm", standing_deflection=standing.deflection(hours), creep_set=left)
    findings.add("deg", creep_angle=math.degrees(2 * left / steady.mesh.toothing.pitch_diameters[0]))
    findings.add(
        "MPa",
        creep_modulus=[standing.modulus(gear, hours) for gear in GEARS],
        standing_root_stress=standing.hot.rating.root_stress,
    )
    findings.add("", creep_safety=safeties)

    def checks(state: Standing) -> list[Check]:
        root = _root_check("creep_safety", state.root_safety(hours, strengths), f"in {hours:g} h of standing")
        return [_restart_check(steady, state.set(hours)), root]

    worse = replace(standing, creeps=[_CREEP_DOUBT * creep for creep in standing.creeps])
    for check, doubted in zip(checks(standing), checks(worse), strict=True):
        if table.creep_modulus is None and check.status != doubted.status:
            doubt = (
                "The check would fail if the plastic crept twice as much as assumed, so give "
                "standstill.creep_modulus from a data sheet."
            )
            findings.checks.append(replace(check, status="warn", message=f"{check.message} {doubt}"))
        else:
            findings.checks.append(check)
    times = hours * np.logspace(-4, 0, 41)
    room = max(steady.allowed_deflection - steady.deflection, 0.0)
    series = (
        Series("under the load", times, np.array([standing.deflection(time) for time in times])),
        Series("set, once unloaded", times, np.array([standing.set(time) for time in times])),
        Series("allowed set", times[[0, -1]], np.full(2, room), "dashed"),
    )
    findings.charts.append(
        Chart("creep", "Creep of the standing teeth", "time (h)", "deflection (mm)", series, log_x=True)
    )


def _creeps(table: Standstill, steady: HotRating) -> list[float]:
    """Each gear's creep in 1,000 hours, over its elastic strain."""
    running = steady.pair.running
    given = per_gear(table.creep_modulus, 2, "standstill.creep_modulus")
    creeps = []
    for polymer, elastic, modulus in zip(running.polymers, running.elastic, given, strict=True):
        if polymer is None:
            creeps.append(0.0)
        elif modulus is None:
            creeps.append(polymer.creep)
        elif modulus <= elastic.modulus:
            creeps.append(elastic.modulus / modulus - 1)
        else:
            problem = f"{modulus:g} MPa is more than the elastic modulus"
            raise refusal("standstill.creep_modulus", problem, f"Use less than {elastic.modulus:g} MPa")
    return creeps


def _restart_check(steady: HotRating, left: float) -> Check:
    """The bent teeth spring back too slowly to help the first turns."""
    total = left + steady.deflection
    limit = steady.allowed_deflection
    message = (
        f"The standing teeth stay bent by {left:.3g} mm. When the gears run again they are {total:.3g} mm "
        f"out of place, and {limit:.3g} mm is allowed. {_OURS}"
    )
    return Check("creep_deflection", "pass" if total <= limit else "fail", total, limit, message, "mm")
