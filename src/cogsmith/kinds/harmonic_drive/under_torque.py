"""What torque does to a harmonic drive: its shape, its tooth forces, its windup, and teeth that jump."""

import math

import numpy as np

from cogsmith.analysis.drives.harmonic.loaded_mesh import Loaded
from cogsmith.analysis.drives.harmonic.tooth_mesh import Contact
from cogsmith.kinds.harmonic_drive.loading import Loading
from cogsmith.kinds.harmonic_drive.ring import ANGLE_LABEL
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Chart, Check, Findings, Series
from cogsmith.wording import significant

_STEPS = (1 / 3, 2 / 3, 1)
"""The shares of the load that the charts show by default, as Péter and Németh step theirs."""
_WINDUP_STEPS = (0.02, 0.1)
"""Further shares for the windup, which bends most at small torques."""
_LINEAR_RANGE = 0.5
"""Of the radial deflection: past such a change of shape, other teeth mesh than the model counts on."""
_RATCHETING_RESERVE = 1.5
"""The check warns unless the teeth hold this multiple of the load, since starts and stops exceed it."""


def add_under_torque(findings: Findings, loading: Loading) -> None:
    state = loading.rated
    _add_tooth_loads(findings, loading)
    angle = loading.ring.angle
    findings.add("mm", loaded_radial_deflection=loading.shape(state, "displacement", angle).max())
    findings.add("mm", max_shape_change=np.abs(state.change.radial).max())
    findings.add("N", generator_force=state.support @ np.cos(angle) * loading.ring.step)
    findings.add("N/mm", generator_stiffness=loading.bearing_stiffness)
    findings.add("N·m/rad", torsional_stiffness=loading.stiffness(state) / 1000)
    findings.add("deg", windup=math.degrees(loading.windup(state)))
    _add_ratcheting(findings, loading)
    findings.checks.append(_model_check(loading))
    _add_charts(findings, loading)


def _add_tooth_loads(findings: Findings, loading: Loading) -> None:
    meshing = loading.meshing
    mesh = loading.mesh
    waves = loading.ring.waves
    forces = loading.tooth_forces(loading.rated)
    sizes = mesh.by_station(loading.rated.forces)
    on_edge = sizes[loading.passage.gaps(meshing.space)[1] != Contact.PROFILE].sum() / sizes.sum()
    loaded = max(round(np.count_nonzero(sizes) * mesh.teeth_per_station * waves), waves)
    findings.add("N", max_tooth_force=np.abs(forces).max())
    findings.add("", loaded_teeth=loaded, edge_load_share=on_edge)
    # Each tooth takes the load on its own pitch, so that the bars add up to the torque.
    pitch = 2 * np.pi / mesh.teeth
    reach = math.ceil(mesh.teeth / waves / 2)
    teeth = np.arange(-reach, reach + 1) * pitch
    net = mesh.by_station(loading.rated.forces * mesh.edges.flank) * mesh.teeth_per_station
    ends = loading.ring.angle + loading.ring.step / 2
    before, after = (np.interp(teeth + side * pitch / 2, ends, net.cumsum(), left=0) for side in (-1, 1))
    bars = (Series("force", np.degrees(teeth), after - before, "bars"),)
    findings.charts.append(
        Chart("tooth_force", "Force on each tooth of a wave", ANGLE_LABEL, "force (N)", bars)
    )


def _add_ratcheting(findings: Findings, loading: Loading) -> None:
    torque = loading.torque / 1000
    most = loading.ratcheting_torque / 1000
    if math.isinf(most):
        message = "The model finds no torque at which the tips collide."
        findings.checks.append(Check("ratcheting", "warn", torque, None, message, "N·m"))
        return
    findings.add("N·m", ratcheting_torque=most)
    message = (
        f"The flexspline carries {significant(torque, 3)} N·m. From an estimated {significant(most, 3)} N·m, "
        "its teeth meet their mates tip to tip and may jump."
    )
    if _RATCHETING_RESERVE * torque <= most:
        findings.checks.append(Check("ratcheting", "pass", torque, most, message, "N·m"))
        return
    if torque <= most:
        message += " That leaves little margin for starts and stops."
    message += " Use a smaller circular_spline.working_depth, a larger face_width or a larger module."
    findings.checks.append(
        Check("ratcheting", "warn" if torque <= most else "fail", torque, most, message, "N·m")
    )


def _model_check(loading: Loading) -> Check:
    message = (
        "The shape under torque, the tooth forces, the stiffness and the ratcheting torque are estimates "
        "from a model of our own, because Péter and Németh give measurements but no formula. The model has "
        "no friction, and assumes that the housing holds the circular spline round."
    )
    if not loading.meshing.ring.keys.generator.stiffness:
        message += (
            " The generator gives way like a ball bearing of its size, unless generator.stiffness is set."
        )
    if np.abs(loading.rated.change.radial).max() > _LINEAR_RANGE * loading.meshing.ring.deflection:
        message += " This load changes the shape so much that the linear theory gives only a rough figure."
    if not loading.cup:
        message += " Without flexspline.cup_length, the stiffness leaves out the cup, and is too high."
    return Check("load_model", "warn", None, None, message)


def _add_charts(findings: Findings, loading: Loading) -> None:
    given = loading.meshing.ring.keys.rating.torques
    shown = sorted({1000 * torque for torque in given} if given else {k * loading.torque for k in _STEPS})
    states: dict[float, Loaded] = {loading.torque: loading.rated}
    near = loading.rated
    for torque in sorted({*shown, *(share * shown[-1] for share in _WINDUP_STEPS)} - {0}, reverse=True):
        near = states.get(torque) or loading.under(torque, near)
        states[torque] = near
    angle = np.linspace(-np.pi, np.pi, 361)

    def label(torque: float) -> str:
        jumps = ", past ratcheting" if torque > loading.ratcheting_torque else ""
        return f"{significant(torque / 1000, 4)} N·m{jumps}"

    def curve(torque: float, quantity: str) -> Floats:
        if quantity != "force":
            return loading.shape(states.get(torque), quantity, angle)
        if not torque:
            return np.zeros(len(angle))
        forces = loading.tooth_forces(states[torque])
        return np.interp(angle, loading.ring.angle, forces, period=2 * np.pi / loading.ring.waves)

    for name, title, quantity, unit in (
        ("loaded_displacement", "Radial displacement under torque", "displacement", "mm"),
        ("loaded_strain", "Strain outside the plain wall under torque", "strain", "µm/m"),
        ("loaded_tooth_force", "Force on a tooth under torque", "force", "N"),
    ):
        lines = tuple(Series(label(each), np.degrees(angle), curve(each, quantity)) for each in (0.0, *shown))
        findings.charts.append(Chart(name, title, ANGLE_LABEL, f"{quantity} ({unit})", lines))
    rising = sorted(states)
    turned = np.degrees([0.0, *(loading.windup(states[each]) for each in rising)])
    line = Series("windup", np.array([0.0, *rising]) / 1000, turned)
    findings.charts.append(
        Chart("windup", "Windup of the flexspline", "flexspline's torque (N·m)", "windup (deg)", (line,))
    )
