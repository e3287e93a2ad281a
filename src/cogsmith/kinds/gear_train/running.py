"""Steady running, as values, checks and charts."""

from collections.abc import Iterable, Mapping

import numpy as np

from cogsmith.analysis.dynamics.machine import RPM
from cogsmith.analysis.dynamics.motion import Run, Window
from cogsmith.analysis.dynamics.spectra import thinned
from cogsmith.analysis.dynamics.train import DriveTrain
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Chart, Check, Findings, Series, Status
from cogsmith.wording import significant

ARCSEC = 180 * 3600 / np.pi
"""In one radian."""
_ENERGY_LIMIT = 1e-3
"""The share of the energy by which the simulation may miss the energy balance without a warning."""
_MOST_SERIES = 6
"""The curves in one chart."""
_MOST_SWINGS = 50
"""The swings that a chart of time can show apart. A longer signal is cut off there."""
_MOST_NAMED = 5
"""The meshes that a message lists."""
_LOAD_MISMATCH = 20.0
"""The percent by which a mesh's torque may differ from that of its linked design without a warning."""

RatedTorques = Mapping[int, tuple[float, int]]
"""By coupling: the driver's torque in a linked design, and the satellites that share the load."""


def by_body(train: DriveTrain, values: Iterable[float]) -> dict[str, float]:
    return {body.name: float(value) for body, value in zip(train.bodies, values, strict=True)}


def by_mesh(train: DriveTrain, values: Iterable[float]) -> dict[str, float]:
    return {mesh.name: float(value) for mesh, value in zip(train.couplings, values, strict=True)}


def charted_shafts(run: Run) -> list[int]:
    """The shafts to chart: the motor's, the loaded ones and the least even."""
    train = run.machine.train
    roughest = max(range(len(train.bodies)), key=run.ripple)
    chosen = dict.fromkeys([train.motor, *(load.body for load in run.machine.loads), roughest])
    return [body for body in chosen if train.exact_ratios[body]][:_MOST_SERIES]


def add_running(findings: Findings, run: Run, window: Window, rated_torques: RatedTorques) -> None:
    train = run.machine.train
    kept = run.kept
    ratios = train.ratios
    mean = run.mean_speed
    errors = run.angle_errors()
    uneven = run.angle_ripples()
    inertia = run.reduced_inertias()
    motor = run.torques[0][kept]
    meshes = run.torques[1][:, kept]
    findings.add("rpm", mean_motor_speed=mean * RPM, mean_speed=by_body(train, ratios * mean * RPM))
    findings.add(
        "%", speed_ripple=by_body(train, _denoised(100 * np.array([*map(run.ripple, range(len(ratios)))])))
    )
    findings.add("arcsec", angle_error=by_body(train, _denoised(ARCSEC * np.ptp(errors, axis=1), 1e-6)))
    findings.add("arcsec", angle_ripple=by_body(train, _denoised(ARCSEC * np.ptp(uneven, axis=1), 1e-6)))
    findings.add("kg·m²", reduced_inertia_range=[inertia.min(), inertia.max()])
    findings.add("N·m", mean_motor_torque=run.mean(run.torques[0]))
    findings.add("W", motor_power=run.mean(run.torques[0] * run.speed))
    findings.add("s", simulated_time=run.duration)
    if train.couplings:
        noise = 1e-9 * float(np.abs(motor).max())
        means = _denoised(run.mean(run.torques[1]), noise)
        low, high = (_denoised(ends, noise) for ends in (meshes.min(axis=1), meshes.max(axis=1)))
        findings.add("N·m", mesh_torque=by_mesh(train, means))
        findings.add("N·m", min_mesh_torque=by_mesh(train, low), max_mesh_torque=by_mesh(train, high))
        findings.checks.append(_reversal(train, low, high))
        findings.checks += _linked_loads(train, means, rated_torques)
    findings.checks.append(_energy(run))
    if not window.periodic and run.machine.lines:
        findings.notes.append(
            f"The {run.duration:.3g} s simulated are not a whole period of the motion, so slower effects "
            "show only in part. Set duration to see more."
        )
    if len(train.loops):
        findings.notes.append(
            "Parallel paths share the torque by the stiffness of their meshes, or evenly if no stiffness "
            "is given."
        )
    _add_time_charts(findings, run, errors)
    if train.couplings:
        order = np.argsort(-_unsteadiness(low, high), kind="stable")[:_MOST_SERIES]
        rows = {train.couplings[at].name: meshes[at] for at in order}
        title = "Torque in the least steady meshes"
        findings.charts.append(
            _time_chart(run, "mesh_torque", title, "torque on the driven gear (N·m)", rows)
        )


def _add_time_charts(findings: Findings, run: Run, errors: Floats) -> None:
    train = run.machine.train
    shafts = {train.bodies[at].name: at for at in charted_shafts(run)}
    speeds = {
        name: _denoised(100 * (run.speeds[at, run.kept] / (train.ratios[at] * run.mean_speed) - 1))
        for name, at in shafts.items()
    }
    rows = dict(sorted(speeds.items(), key=lambda item: -np.ptp(item[1])))
    title = "Speed in steady running"
    findings.charts.append(_time_chart(run, "speed", title, "speed above the mean (%)", rows))
    if np.ptp(errors, axis=1).max() > 1e-11:
        rows = {
            name: ARCSEC * train.directions[at] * errors[at]
            for name, at in shafts.items()
            if at != train.motor
        }
        title = "Angle error against the motor"
        findings.charts.append(_time_chart(run, "angle_error", title, "angle ahead (arcsec)", rows))


def _time_chart(run: Run, name: str, title: str, label: str, rows: Mapping[str, Floats]) -> Chart:
    time = run.steady_time
    end = max((_readable_length(row) for row in rows.values() if np.ptp(row)), default=len(time))
    series = tuple(Series(key, *thinned(time[:end], row[:end])) for key, row in rows.items())
    if end < len(time):
        title += f": the first {significant(time[end - 1], 2)} s"
    return Chart(name, title, "time (s)", label, series)


def _readable_length(signal: Floats) -> int:
    """How many samples hold as many large swings as a chart can show."""
    side = np.trunc(np.clip((signal - signal.mean()) / (np.ptp(signal) / 5), -1, 1))
    beyond = np.flatnonzero(side)
    swings = beyond[1:][np.diff(side[beyond]) != 0]
    return int(swings[_MOST_SWINGS]) if len(swings) > _MOST_SWINGS else len(signal)


def _denoised(values: Floats, noise: float = 1e-9) -> Floats:
    """Rounding noise as zero."""
    return np.where(np.abs(values) <= noise, 0.0, values)


def _unsteadiness(low: Floats, high: Floats) -> Floats:
    return (high - low) / np.maximum(np.abs(high + low), 1e-9 * (high - low) + 1e-300)


def _reversal(train: DriveTrain, low: Floats, high: Floats) -> Check:
    margins = np.maximum(low, -high)
    worst = np.argsort(margins, kind="stable")
    if margins[worst[0]] >= 0:
        return Check(
            "torque_reversal", "pass", float(margins.min()), 0.0, "No mesh's torque changes sign.", "N·m"
        )
    reversing = [at for at in worst if margins[at] < 0]
    places = ", ".join(
        f"{train.couplings[at].name} ({significant(low[at], 3)} to {significant(high[at], 3)} N·m)"
        for at in reversing[:_MOST_NAMED]
    )
    if len(reversing) > _MOST_NAMED:
        places += " and others"
    message = (
        f"The torque reverses in {places}. Teeth with backlash will "
        "part and rattle there. Add a steady load or a brake behind the mesh, "
        "or reduce the errors and the inertia that it drives."
    )
    return Check("torque_reversal", "warn", float(margins.min()), 0.0, message, "N·m")


def _linked_loads(train: DriveTrain, means: Floats, rated_torques: RatedTorques) -> list[Check]:
    """A loaded error holds only near the torque at which it was found."""
    if not rated_torques:
        return []
    actual = {
        at: float(abs(means[at] * float(train.couplings[at].ratio))) / copies
        for at, (_, copies) in rated_torques.items()
    }
    at = max(actual, key=lambda k: abs(actual[k] / rated_torques[k][0] - 1))
    rated, copies = rated_torques[at]
    miss = 100 * abs(actual[at] / rated - 1)
    carried = f"{actual[at]:.4g} N·m"
    if copies > 1:
        carried += " for each satellite"
    message = (
        f"The driver of {train.couplings[at].name} carries {carried}, and its design assumes {rated:.4g} N·m."
    )
    is_far = miss > _LOAD_MISMATCH
    if is_far:
        message += " Set load.torque in that design to match, since the transmission error depends on it."
    return [Check("linked_load", "warn" if is_far else "pass", miss, _LOAD_MISMATCH, message, "%")]


def _energy(run: Run) -> Check:
    error = run.energy_error()
    message = (
        f"The work done and the change in kinetic energy agree, to a share of {significant(error, 1)} of "
        "the energy involved."
    )
    if not run.settled:
        message = "The motion did not settle, so the figures are rough. Add inertia, or use a stiffer motor."
    elif error > _ENERGY_LIMIT:
        message += " A formula may jump or change too quickly for the simulation to follow. If so, smooth it."
    status: Status = "pass" if run.settled and error <= _ENERGY_LIMIT else "warn"
    return Check("energy_balance", status, error, _ENERGY_LIMIT, message)
