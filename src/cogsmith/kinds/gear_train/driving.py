"""The motor's side: its operating point, its load, the run-up and the flywheel."""

import math

import numpy as np

from cogsmith.analysis.dynamics.equation import StallError
from cogsmith.analysis.dynamics.machine import RPM, Machine, Motor, operating_speed
from cogsmith.analysis.dynamics.motion import UP_TO_SPEED, Run, Window, flywheel, run_up, steady_run
from cogsmith.analysis.dynamics.spectra import thinned
from cogsmith.kinds.gear_train.keys import MotorTable
from cogsmith.kinds.gear_train.running import by_body, by_mesh
from cogsmith.result import Chart, Check, Findings, Series

_SLOWEST = 1e-4
"""In rpm. A motor that settles below this speed counts as standing."""


def find_operating_speed(findings: Findings, machine: Machine) -> float | None:
    """The speed in rad/s at which the drive carries the mean load, or None if there is none."""
    drive = machine.drive
    speed = operating_speed(machine, drive) if isinstance(drive, Motor) else drive
    findings.add("kg·m²", reduced_inertia=machine.mean_inertia)
    findings.add("", speed_ratio=by_body(machine.train, machine.train.ratios))
    findings.notes.append(
        "Gears and shafts are rigid, without friction or backlash. To count a loss, add it as a load."
    )
    if _SLOWEST / RPM < speed < math.inf:
        return speed
    findings.checks.append(_no_operating_point(machine, speed))
    return None


def run_steadily(findings: Findings, machine: Machine, speed: float, window: Window) -> Run | None:
    """None if the motor stalls."""
    try:
        return steady_run(machine, speed, window)
    except StallError as stall:
        findings.checks.append(_stalled(stall))
        return None


def _no_operating_point(machine: Machine, speed: float) -> Check:
    load = machine.mean_load(0.0)
    if math.isinf(speed):
        message = (
            "The train runs away: the motor's torque stays above the load up to twice its top speed. "
            "Extend its table until the torque falls, or check the loads' signs."
        )
    else:
        message = (
            f"The motor cannot turn the mean load of {load:.4g} N·m at its shaft. "
            "Use a stronger motor or more reduction."
        )
    return Check("running", "fail", load, None, message, "N·m")


def _stalled(stall: StallError) -> Check:
    message = (
        f"The motor carries the mean load, but stalls at a peak {math.degrees(stall.q):.0f}° into the "
        "motion. "
        "Use a stronger motor, or add a flywheel: [flywheel] finds its size."
    )
    return Check("running", "fail", None, None, message)


def _torque_check(run: Run, rated_torque: float) -> Check:
    rms = math.sqrt(run.mean(run.torques[0] ** 2))
    message = f"The motor's rms torque is {rms / rated_torque:.0%} of its rating."
    is_over = rms > rated_torque * (1 + 1e-9)
    if is_over:
        message += " It will overheat: use a stronger motor or more reduction."
    return Check("motor_load", "fail" if is_over else "pass", rms, rated_torque, message, "N·m")


def _speed_range_check(run: Run, motor: Motor) -> Check:
    first, last = (motor.speeds[[0, -1]] * RPM).tolist()
    slowest = float(run.speed[run.kept].min() * RPM)
    fastest = float(run.speed[run.kept].max() * RPM)
    message = (
        f"The motor runs at {slowest:.5g} to {fastest:.5g} rpm, and its table covers {first:g} to {last:g}."
    )
    is_outside = slowest < first or fastest > last * (1 + 1e-9)
    if is_outside:
        message += (
            " Beyond the table, the curve was continued as a straight line. Add rows that cover these speeds."
        )
    return Check("motor_load", "warn" if is_outside else "pass", fastest, last, message, "rpm")


def add_motor(findings: Findings, run: Run, table: MotorTable, nominal_speed: float) -> None:
    """A drive at a constant speed has nothing to check."""
    motor = run.machine.drive
    if not isinstance(motor, Motor):
        return
    if table.rated_torque:
        findings.checks.append(_torque_check(run, table.rated_torque))
    else:
        findings.checks.append(_speed_range_check(run, motor))
    _add_run_up(findings, run.machine, motor, nominal_speed, min(run.mean_speed, nominal_speed))
    if table.rated_torque and not table.peak_torque:
        start = f"{float(motor.at(0.0)[0]) / table.rated_torque:.3g} times its rated torque"
        findings.notes.append(
            f"The motor's torque is taken to fall in a straight line with speed, so it starts with {start}. "
            "For a realistic run-up, give motor.peak_torque or a table."
        )
    elif motor.speeds[0] > 0:
        findings.notes.append(
            "The motor's table does not start at rest, so for the run-up its first segment is extended "
            "down to zero speed."
        )


def _add_run_up(
    findings: Findings, machine: Machine, motor: Motor, nominal_speed: float, mean: float
) -> None:
    try:
        time, speed, run = run_up(machine, motor, nominal_speed)
    except StallError as stall:
        where = (
            f"stalls after {math.degrees(stall.q):.0f}°"
            if stall.q
            else "cannot overcome the load on its way up"
        )
        message = f"From rest, the motor {where}. Start it unloaded, or use more starting torque."
        findings.checks.append(Check("run_up", "fail", None, None, message))
        return
    series = (Series("motor", *thinned(time, RPM * speed)),)
    findings.charts.append(Chart("run_up", "Run-up from rest", "time (s)", "motor speed (rpm)", series))
    if not (reached := int(np.argmax(speed >= UP_TO_SPEED * mean))):
        message = (
            f"The motor stays under {UP_TO_SPEED:.0%} of its speed for {time[-1]:.3g} s. "
            "Check the loads that vary in time."
        )
        findings.checks.append(Check("run_up", "warn", None, None, message))
        return
    pair = slice(reached - 1, reached + 1)
    taken = float(np.interp(UP_TO_SPEED * mean, speed[pair], time[pair]))
    findings.add("s", run_up_time=taken)
    findings.checks.append(
        Check(
            "run_up",
            "pass",
            taken,
            None,
            f"The motor reaches {UP_TO_SPEED:.0%} of its speed in {taken:.3g} s.",
            "s",
        )
    )
    if run is None:
        findings.notes.append(
            "The run-up spans so many cycles that it was found from the mean inertia and load."
        )
    elif machine.train.couplings:
        findings.add(
            "N·m",
            run_up_mesh_torque=by_mesh(machine.train, np.abs(run.torques[1][:, : reached + 1]).max(axis=1)),
        )


def add_flywheel(
    findings: Findings,
    machine: Machine,
    nominal_speed: float,
    window: Window,
    body: int,
    allowed: float,
    run: Run | None,
) -> None:
    name = machine.train.bodies[body].name
    ripple = 100 * run.ripple(body) if run else None
    is_even = ripple is not None and ripple <= allowed
    inertia = 0.0 if is_even else flywheel(machine, nominal_speed, window, body, allowed / 100)
    findings.add("kg·m²", flywheel_inertia=inertia)
    message = f"The speed of {name} varies by {ripple:.3g}%." if ripple is not None else "The train stalls."
    if inertia is None:
        message += (
            " No flywheel was found that brings it within the limit. Reduce the errors or the loads' ripple."
        )
    elif not is_even:
        message += f" A flywheel on {name} evens it out, and changes the mesh torques."
    findings.checks.append(
        Check("speed_ripple", "pass" if is_even else "fail", ripple, allowed, message, "%")
    )
