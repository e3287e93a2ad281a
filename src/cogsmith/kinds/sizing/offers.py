"""The gearboxes that a sizing hands out: their ranking, their table, their files and the best one's parts."""

from collections.abc import Mapping
from functools import partial
from textwrap import wrap
from typing import Any

from cogsmith.design.files import dumps
from cogsmith.kinds.sizing.drawing import comparison_chart, gears_png
from cogsmith.kinds.sizing.joints import caution
from cogsmith.kinds.sizing.keys import SizingKeys
from cogsmith.kinds.sizing.practice import Practice
from cogsmith.kinds.sizing.trial import Built
from cogsmith.ranking import Candidate, Ranking
from cogsmith.result import Check, Findings
from cogsmith.wording import significant

NEAREST = "nearest"
"""The name of the gearbox that is shown where none fits."""


def ranked(keys: SizingKeys, offers: list[Built]) -> dict[str, Built]:
    """By the figures of the finished gearboxes, under the names of their files. Weak ones come last."""

    def cost(built: Built) -> tuple[bool, float, float]:
        transmission = built.whole.transmission
        costs = {
            "size": built.volume,
            "mass": built.whole.mass,
            "efficiency": -(transmission.efficiency or 0.0),
            "backlash": transmission.backlash or 0.0,
        }
        return bool(built.weak), costs[keys.rank_by], built.volume

    return {f"best-{number}": built for number, built in enumerate(sorted(offers, key=cost), 1)}


def add_gearboxes(findings: Findings, gearboxes: Mapping[str, Built]) -> None:
    """The first one gives the result its values, its parts and its motion."""
    name, first = next(iter(gearboxes.items()))
    whole = first.whole
    if first.weak:
        findings.add("", caution=f"A hub in {name}.toml may work loose on its shaft. Read the first note.")
    findings.notes += [caution(f"{each}.toml", built.weak) for each, built in gearboxes.items() if built.weak]
    if name != NEAREST:
        # A remedy must keep a result's ratio, and that of a gearbox which is no answer binds nothing.
        findings.add("", ratio=float(whole.transmission.ratio))
    if whole.transmission.efficiency is not None:
        findings.add("", efficiency=whole.transmission.efficiency)
    findings.add("mm", outer_diameter=whole.outer_diameter, length=whole.length)
    findings.add("kg", mass=whole.mass)
    findings.add("", candidates=[_row(*each) for each in gearboxes.items()])
    findings.parts += first.result.parts.values()
    findings.motion = first.result.motion
    findings.charts.append(comparison_chart(gearboxes))
    findings.notes.append(
        f"The values and parts are those of {name}.toml. Build that file, or another, for all of its checks, "
        "its list of parts and its order of assembly."
    )
    if any("material" in stage for built in gearboxes.values() for stage in built.data["stages"]):
        findings.notes.append(
            "A metal worm stage names its own two materials, and is rated by their built-in figures."
        )
    for name, built in gearboxes.items():
        findings.attachments[f"{name}.toml"] = partial(_design_file, built)
        findings.attachments[f"{name}.png"] = partial(gears_png, built)


def ranking(keys: SizingKeys, gearboxes: Mapping[str, Built]) -> Ranking:
    candidates = []
    for place, (name, built) in enumerate(gearboxes.items()):
        cells = {heading: value for heading, value in _row(name, built).items() if heading != "design"}
        candidates.append(Candidate(name, cells, (place,), _design_file(built).decode()))
    rule = f"The gearboxes are ranked by {keys.rank_by}."
    if any(built.weak for built in gearboxes.values()):
        rule += " Those with a hub that may work loose come last."
    if NEAREST in gearboxes:
        rule = "No gearbox meets the need. This one comes nearest."
    return Ranking(tuple(candidates), len(candidates), rule, keys.units)


def _row(name: str, built: Built) -> dict[str, Any]:
    whole = built.whole
    transmission = whole.transmission
    row = {
        "design": name,
        "ratio": _rounded(float(transmission.ratio), 5),
        "diameter (mm)": round(whole.outer_diameter, 1),
        "length (mm)": round(whole.length, 1),
        "mass (kg)": _rounded(whole.mass),
        "backlash (deg)": _rounded(transmission.backlash or 0.0),
    }
    if "load" in built.data:
        row["efficiency"] = transmission.efficiency and _rounded(transmission.efficiency)
    return row | {"stages": built.description}


def _rounded(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def _design_file(built: Built) -> bytes:
    whole = built.whole
    heading = (
        f"# A {float(whole.transmission.ratio):.5g}:1 gearbox: {built.description}.\n"
        f"# It is {whole.outer_diameter:.0f} mm across and {whole.length:.0f} mm long, and weighs "
        f"{significant(whole.mass, 3)} kg. Shafts, bearings and housing are chosen when it is built.\n"
    )
    if built.lead.input_bore:
        heading += (
            "# The first gear's bore is for a keyed shaft, since it would work loose on the motor's own.\n"
        )
    if built.weak:
        heading = "".join(f"# {line}\n" for line in wrap(caution("this gearbox", built.weak), 100)) + heading
    return (heading + dumps(built.data)).encode()


def found_check(count: int) -> Check:
    message = "Each gearbox that is offered was cut, rolled and checked in full, and fails no check."
    return Check("candidates", "pass", count, 1, message)


def offer_checks(gearboxes: Mapping[str, Built]) -> list[Check]:
    """What a gearbox warns of is passed on, so that an estimate or an unrated way is not shown as a pass."""
    checks = [found_check(len(gearboxes))]
    for name, built in gearboxes.items():
        if warned := [check.name for check in built.result.checks if check.status == "warn"]:
            message = f"{name}.toml warns of {', '.join(warned)}. Build it to read why."
            if built.weak:
                message = caution(f"{name}.toml", built.weak) + f" {message}"
            checks.append(Check(name.replace("-", "_"), "warn", None, None, message))
    return checks


def practice_notes(keys: SizingKeys, practice: Practice) -> list[str]:
    notes = [
        f"The gears are taken to be {practice.way}, with a module of at least {practice.modules[0]:g} mm."
    ]
    if practice.fabrication != keys.fabrication:
        clearance = practice.fabrication.clearance
        notes.append(
            f"They get a fabrication.clearance of {clearance:g} mm. Give your printer's own if you know it."
        )
    if keys.load and practice.is_plastic:
        notes.append("They are rated as greased. Run dry, they get hotter and wear faster.")
    if not keys.load:
        notes.append(
            "Without a [load], the gears are only as large as making them asks, and no strength is rated."
        )
    return notes
