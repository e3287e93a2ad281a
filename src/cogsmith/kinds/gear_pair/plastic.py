"""The heat of a pair with a plastic gear, as values and checks."""

from collections.abc import Callable

from cogsmith.analysis.cylindrical.mesh import GEARS, InvoluteMesh
from cogsmith.analysis.plastics.heat import friction_loss, friction_rises
from cogsmith.analysis.plastics.rating import HotRating
from cogsmith.families.toothed.pair_rating import PairResult
from cogsmith.families.toothed.plastic_checks import plastic_checks
from cogsmith.families.toothed.plastic_wear import wear_depths
from cogsmith.kinds.gear_pair.safe_ranges import add_safe_ranges
from cogsmith.result import Check, Findings


def add_heat(findings: Findings, rated: PairResult, hot: HotRating) -> None:
    _add_values(findings, hot)
    findings.checks += plastic_checks(hot)
    if hot.errors.center_distance:
        findings.checks.append(_mounting_check(hot.mesh))
    if not rated.table.only:
        add_safe_ranges(findings, rated, hot)


def _add_values(findings: Findings, hot: HotRating) -> None:
    heat = hot.heat
    pair = hot.pair
    running = pair.running
    root, flank = friction_rises(pair.mesh, running, friction_loss(pair.mesh, running))

    def on_plastic(value: Callable[[int], float]) -> list[float | None]:
        return [value(gear) if running.polymers[gear] else None for gear in GEARS]

    findings.add(
        "°C",
        flank_temperature=on_plastic(heat.flank),
        root_temperature=on_plastic(heat.root),
        vdi_flank_temperature=on_plastic(lambda gear: running.ambient + flank[gear]),
        vdi_root_temperature=on_plastic(lambda gear: running.ambient + root[gear]),
    )
    findings.add("W", friction_loss=heat.friction_loss, hysteresis_loss=sum(heat.hysteresis_loss))
    findings.add("K", hysteresis_rise=on_plastic(lambda gear: heat.hysteresis_rise[gear]))
    findings.add("", dominant_heat_source=hot.dominant_source)
    findings.add("MPa", hot_elastic_modulus=[elastic.modulus for elastic in heat.elastic])
    findings.add(
        "mm",
        flank_wear=wear_depths(hot),
        cautious_flank_wear=wear_depths(hot, cautious=True),
        tooth_deflection=hot.deflection,
    )


def _mounting_check(mesh: InvoluteMesh) -> Check:
    gap = min(mesh.tip_clearance(gear) for gear in GEARS)
    ratio = mesh.contact_ratio
    message = (
        f"At a center distance of {mesh.center_distance:.5g} mm, the contact ratio is {ratio:.2f} and the "
        f"tip clearance {gap:.3f} mm."
    )
    if ratio >= 1 and gap >= 0:
        return Check("mounting", "pass", ratio, 1.0, message)
    return Check("mounting", "fail", ratio, 1.0, f"{message} Hold the center distance more closely.")
