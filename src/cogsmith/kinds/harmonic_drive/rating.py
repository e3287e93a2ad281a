"""The fatigue of a harmonic drive's flexspline, and of the teeth of its circular spline.

Torques here are the flexspline's, in N·mm, and 0 without a load.
"""

from dataclasses import replace

import numpy as np

from cogsmith.analysis.drives.epicyclic import EpicyclicTrain
from cogsmith.analysis.drives.harmonic.stress import (
    WaveBending,
    notch_factors,
    reversed_equivalent,
    reversed_strength,
    tooth_bending,
    tube_shear,
)
from cogsmith.analysis.iso6336.bending import TEST_GEAR_FACTOR
from cogsmith.analysis.strength.materials import MATERIALS
from cogsmith.families.compact.drive import stress_check
from cogsmith.families.compact.limits import is_as_named
from cogsmith.families.estimated_limits import estimated_limit_checks
from cogsmith.families.not_rated import not_rated_checks
from cogsmith.kinds.harmonic_drive.keys import HarmonicDriveKeys
from cogsmith.kinds.harmonic_drive.loading import Loading
from cogsmith.kinds.harmonic_drive.meshing import Meshing
from cogsmith.kinds.harmonic_drive.ring import ANGLE_LABEL
from cogsmith.kinds.harmonic_drive.teeth import ROOT_CLEARANCE
from cogsmith.result import Chart, Check, Findings, Series
from cogsmith.wording import significant

_MOSTLY_BENDING = 1.5
"""While the stress is below this multiple of the wave's own, the advice is a thinner wall."""


def flexspline_torque(keys: HarmonicDriveKeys, train: EpicyclicTrain) -> float:
    if not keys.load:
        return 0.0
    return 1000 * keys.load.torque * abs(float(train.torques(keys.input)[0]))


def add_fatigue(findings: Findings, loading: Loading, bending: WaveBending) -> None:
    ring = loading.meshing.ring
    keys = ring.keys
    # A cup bends most at its open end.
    flare = 1 + loading.cup.flare if loading.cup else 1.0
    idle = keys.rating.stress_concentration * flare * max(bending)
    stress = max(idle, _add_stress_cycle(findings, loading, flare)) if loading.torque else idle
    findings.add("MPa", flexspline_stress=stress)
    findings.checks.append(_fatigue_check(keys, idle, stress))
    findings.checks += estimated_limit_checks(keys.material, 2)
    if loading.torque:
        foot, thickness = _foot(loading.meshing)
        force = float(np.abs(loading.tooth_forces(loading.rated)).max())
        height = float(abs(loading.meshing.bent.side[-1])) - foot
        tooth_stress = tooth_bending(force, height, thickness, ring.width)
        findings.add("MPa", tooth_bending_stress=tooth_stress)
        findings.checks.append(_circular_spline_check(keys, tooth_stress))
        findings.checks += not_rated_checks(_unrated_ways(keys))


def _add_stress_cycle(findings: Findings, loading: Loading, flare: float) -> float:
    """Follows both fillets of a tooth through a wave. Returns the worse one's equivalent stress."""
    ring = loading.meshing.ring
    state = loading.rated
    edges = loading.mesh.edges
    modulus = ring.keys.material.elastic(2)[0].modulus
    bent = ring.wave.at(loading.ring.angle)
    hoop = modulus * state.change.stretch
    bending = modulus * flare * (bent.bending + state.change.bending) * ring.thickness / 2
    notch = notch_factors(ring.wall / ring.keys.module, ring.keys.rating.stress_concentration)
    in_ring = notch.bending * bending + notch.hoop * hoop
    foot, thickness = _foot(loading.meshing)
    moments = loading.mesh.by_station(state.forces * edges.flank * np.maximum(edges.radius - foot, 0))
    in_tooth = notch.tooth * moments * tooth_bending(1, 1, thickness, ring.width)
    fillets = {"on the loaded side": in_ring + in_tooth, "on the other side": in_ring - in_tooth}
    shear = tube_shear(loading.torque, loading.ring.radius, ring.wall)
    rotation = float(np.abs(bent.rotation + state.change.rotation).max())
    twist = loading.cup.twist_stress(rotation, ring.shear_modulus) if loading.cup else 0.0
    findings.add("MPa", hoop_stress=np.abs(hoop).max(), cup_shear_stress=shear)
    lines = tuple(Series(side, np.degrees(loading.ring.angle), cycle) for side, cycle in fillets.items())
    findings.charts.append(
        Chart("root_stress", "Stress in a tooth's roots through a wave", ANGLE_LABEL, "stress (MPa)", lines)
    )
    return max(reversed_equivalent(cycle, shear, twist) for cycle in fillets.values())


def _unrated_ways(keys: HarmonicDriveKeys) -> list[str]:
    ways = [
        "wear and pitting of the flanks",
        "buckling of the flexspline, and fatigue where it joins its shaft",
        "the life of the generator's bearing",
        "overheating",
    ]
    if any(entry.is_plastic for entry in keys.material.entries(2)):
        ways.append("creep of the plastic")
    return ways


def _table_limit(keys: HarmonicDriveKeys, part: int) -> float | None:
    return keys.material.entries(2)[part].bending_limit if is_as_named(keys.material, 2, part) else None


def _best_limit(keys: HarmonicDriveKeys, part: int) -> float:
    """The highest σ_Flim among the table's plastics, or its metals: the bound for an unknown material."""
    is_plastic = keys.material.entries(2)[part].is_plastic
    return max(entry.bending_limit or 0 for entry in MATERIALS.values() if entry.is_plastic == is_plastic)


def _circular_spline_check(keys: HarmonicDriveKeys, tooth_stress: float) -> Check:
    """Its teeth are taken to be stressed like their mates. They bend one way, in a ring that does not."""
    name = "circular_spline_stress"
    stress = notch_factors(1, keys.rating.stress_concentration).tooth * tooth_stress
    limit = _table_limit(keys, 1)
    if len(set(keys.material.names(2))) == len(set(keys.material.elastic(2))) == 1:
        limit = keys.material.bending_limit or limit
    allowed = TEST_GEAR_FACTOR * (limit or _best_limit(keys, 1)) / keys.rating.min_root_safety
    what = "The estimated stress in the circular spline's roots"
    if limit is None and stress <= allowed:
        message = f"{what} is {significant(stress, 3)} MPa. The strength of its material is unknown."
        return Check(name, "warn", stress, None, message, "MPa")
    return stress_check(name, what, stress, allowed, "Use a larger face_width or a stronger material")


def _foot(meshing: Meshing) -> tuple[float, float]:
    """The radius and the thickness of a tooth's foot, in the middle of the fillet."""
    side = meshing.bent.side
    radii = np.abs(side)
    foot = side[np.searchsorted(radii, radii[0] + ROOT_CLEARANCE * meshing.ring.keys.module)]
    return float(abs(foot)), float(2 * foot.imag)


def _fatigue_check(keys: HarmonicDriveKeys, idle: float, stress: float) -> Check:
    """`idle` is the stress without a load."""
    limit = keys.material.bending_limit or _table_limit(keys, 0)
    if limit is None:
        message = (
            f"The stress in the flexspline's roots is about {significant(stress, 3)} MPa. Give "
            "material.bending_limit to have that judged."
        )
        most = reversed_strength(_best_limit(keys, 0)) / keys.rating.min_root_safety
        if keys.load and stress > most:
            message += " That is more than any similar material in the built-in table may bear."
            return Check("flexspline_stress", "fail", stress, most, message, "MPa")
        return Check("flexspline_stress", "warn", stress, None, message, "MPa")
    allowed = reversed_strength(limit) / keys.rating.min_root_safety
    what = "The estimated stress in the flexspline's roots, expressed as a fully reversed stress,"
    also = "a thinner wall" if stress < _MOSTLY_BENDING * idle else "a larger face_width"
    remedy = f"Use more teeth, a smaller deflection or a stronger material; {also} helps too"
    check = stress_check("flexspline_stress", what, stress, allowed, remedy)
    if check.status == "fail" and not keys.load:
        # A design without a load asks for no rating, and its material may be only the default.
        return replace(check, status="warn")
    return check
