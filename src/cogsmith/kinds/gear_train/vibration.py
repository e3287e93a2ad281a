"""Spectra with named lines, and the natural frequencies beyond which a rigid model fails."""

from collections.abc import Sequence
from textwrap import shorten

import numpy as np

from cogsmith.analysis.dynamics.excitations import LineSources, excitations
from cogsmith.analysis.dynamics.machine import RPM, Machine, Motor
from cogsmith.analysis.dynamics.modes import Mode, torsional_modes
from cogsmith.analysis.dynamics.motion import Run, Window
from cogsmith.analysis.dynamics.sources import Line
from cogsmith.analysis.dynamics.spectra import averaged_spectrum, periodic_spectrum, thinned
from cogsmith.geometry.law import FULL_TURN
from cogsmith.kinds.gear_train.running import charted_shafts
from cogsmith.result import Chart, Check, Findings, Series

RIGID_SHARE = 0.3
"""Below this share of the first natural frequency, elasticity adds under 10% to a response."""
RESONANCE_MARGIN = 0.1
"""An excitation within this share of a natural frequency gets a warning."""
_MOST_LINES = 10
"""The strongest lines of a spectrum, which are listed."""
_MOST_MARKED = 5
"""Those of them that its chart names."""
_FAINTEST_LINE = 2e-3
"""Lines under this share of the strongest are left out."""
_WIDEST_LINEAR = 30
"""A spectrum whose lines span a larger ratio of frequencies gets a logarithmic axis."""
_MOST_EXCITATIONS = 16
"""The lines in the Campbell diagram."""


def add_spectra(findings: Findings, run: Run, window: Window) -> None:
    """Samples are even in the motor's angle, so that a varying speed does not smear the lines."""
    train = run.machine.train
    mean = run.mean_speed
    kept = slice(run.lead, -1)
    if not run.machine.lines:
        return
    signals = [
        (f"speed_{rank}", f"speed of {train.bodies[at].name}", "rpm", RPM * run.speeds[at, kept])
        for rank, at in enumerate(charted_shafts(run), 1)
    ]
    if train.couplings:
        torques = run.torques[1][:, kept]
        at = int(np.argmax(np.ptp(torques, axis=1) * np.abs(train.constraints * train.ratios).max(axis=1)))
        signals.append(("torque", f"torque in {train.couplings[at].name}", "N·m", torques[at]))
    rate = window.count * mean / window.angle
    records = []
    strongest_lines = {}
    sources = LineSources(run.machine.lines, mean)
    for name, title, unit, signal in signals:
        if np.ptp(signal) <= 1e-9 * np.abs(signal).max():
            continue
        if window.periodic:
            spectrum = periodic_spectrum(signal, rate)
            tolerance = 0.25 * spectrum.step
        else:
            spectrum = averaged_spectrum(signal, rate)
            tolerance = 0.6 * spectrum.step
        frequencies, sizes = spectrum.peaks(_FAINTEST_LINE * spectrum.amplitudes.max())
        if not len(strongest := np.argsort(-sizes, kind="stable")[:_MOST_LINES]):
            continue
        frequencies = frequencies[strongest]
        sizes = sizes[strongest]
        names = [sources.name(frequency, tolerance) for frequency in frequencies]
        strongest_lines[title] = f"at {frequencies[0]:.5g} Hz from {names[0]}"
        records += [
            {"signal": title, "frequency (Hz)": frequency, "amplitude": size, "unit": unit, "source": source}
            for frequency, size, source in zip(frequencies.tolist(), sizes.tolist(), names, strict=True)
        ]
        if window.periodic:
            places, heights = spectrum.peaks(_FAINTEST_LINE * sizes[0])
            curve = np.repeat(places, 3), np.outer(heights, [0, 1, np.nan]).ravel()
        else:
            shown = spectrum.up_to(1.25 * frequencies.max())
            curve = thinned(shown.frequencies[1:], shown.amplitudes[1:])
        marks = (
            Series(
                shorten(source, 60, placeholder=" ..."), frequencies[k : k + 1], sizes[k : k + 1], "points"
            )
            for k, source in enumerate(names[:_MOST_MARKED])
        )
        series = (Series("spectrum", *curve), *marks)
        labels = f"Spectrum of the {title}", "frequency (Hz)", f"amplitude ({unit})"
        is_wide = bool(frequencies.max() > _WIDEST_LINEAR * frequencies.min())
        findings.charts.append(Chart(f"spectrum_{name}", *labels, series, log_x=is_wide))
    findings.add("", spectral_lines=records)
    findings.add("", strongest_line=strongest_lines)


def add_modes(findings: Findings, machine: Machine, speed: float) -> None:
    train = machine.train
    stiffnesses = [body.stiffness for body in train.bodies] + [mesh.stiffness for mesh in train.couplings]
    if not any(stiffnesses):
        return
    modes = torsional_modes(train, not isinstance(machine.drive, Motor))
    findings.add("Hz", natural_frequencies=[mode.frequency for mode in modes])
    findings.add("", mode_springs=[mode.spring for mode in modes])
    if any(body.stiffness for body in train.bodies) and train.couplings:
        findings.notes.append(f"The gears sit on the elastic shafts as follows. {_shaft_ends(machine)}")
    if not modes:
        findings.notes.append(
            "With the stiffnesses given, no inertia is free to vibrate, so there is no natural frequency."
        )
        return
    lines = excitations(machine, speed)
    findings.add("Hz", rigid_limit=RIGID_SHARE * modes[0].frequency)
    if machine.lines:
        findings.checks.append(_rigid_model(machine.lines, modes[0], speed))
    if lines:
        findings.checks.append(_resonance(lines, modes, speed))
    findings.charts.append(_campbell(lines, modes, speed))


def _shaft_ends(machine: Machine) -> str:
    train = machine.train
    sentences = []
    for at, body in enumerate(train.bodies):
        if not body.stiffness:
            continue
        ends: tuple[list[str], list[str]] = [], []
        for k in np.flatnonzero(train.constraints[:, at]):
            ends[k in (body.far_couplings or ())].append(train.couplings[k].name)
        first, second = (" and ".join(names) or "none" for names in ends)
        sentences.append(f"On {body.name}: {first} at the first end, {second} at the second.")
    return " ".join(sentences)


def _rigid_model(lines: Sequence[Line], first: Mode, speed: float) -> Check:
    limit = RIGID_SHARE * first.frequency
    fastest = max(lines, key=lambda line: line.frequency(speed))
    top = fastest.frequency(speed)
    message = (
        f"The train may be treated as rigid up to {limit:.4g} Hz. The fastest excitation, {fastest.label}, "
        f"is at {top:.4g} Hz."
    )
    if top > limit:
        message += (
            f" Speeds and torques above that limit are not reliable. Stiffen {first.spring} to raise it."
        )
    return Check("rigid_model", "warn" if top > limit else "pass", top, limit, message, "Hz")


def _resonance(lines: Sequence[Line], modes: Sequence[Mode], speed: float) -> Check:
    gaps = np.abs(
        np.divide.outer([line.frequency(speed) for line in lines], [mode.frequency for mode in modes]) - 1
    )
    row, column = np.unravel_index(gaps.argmin(), gaps.shape)
    line = lines[row]
    mode = modes[column]
    gap = float(gaps.min())
    message = (
        f"{line.label} at {line.frequency(speed):.4g} Hz lies {gap:.0%} from the mode at "
        f"{mode.frequency:.4g} Hz."
    )
    if gap < RESONANCE_MARGIN:
        message += f" Change the speed, the teeth or the stiffness of {mode.spring}."
    return Check(
        "resonance",
        "warn" if gap < RESONANCE_MARGIN else "pass",
        100 * gap,
        100 * RESONANCE_MARGIN,
        message,
        "%",
    )


def _campbell(lines: Sequence[Line], modes: Sequence[Mode], speed: float) -> Chart:
    lines = (
        [lines[at] for at in np.unique(np.linspace(0, len(lines) - 1, _MOST_EXCITATIONS).astype(int))]
        if lines
        else []
    )
    speeds = speed * np.array([0, 1.25])
    top = 1.1 * max([modes[0].frequency, *(line.frequency(speeds[1]) for line in lines)])
    shown = [mode for mode in modes if mode.frequency <= top]
    crossings = [
        (FULL_TURN * mode.frequency / line.order, mode.frequency, f"{line.label} meets {mode.spring}")
        for mode in shown
        for line in lines
        if line.order and line.frequency(speeds[1]) >= mode.frequency
    ]
    levels = np.outer([mode.frequency for mode in shown], [1, 1, np.nan]).ravel()
    series = [
        Series("natural frequencies", np.tile([*speeds * RPM, np.nan], len(shown)), levels, "dashed"),
        Series("operating speed", np.full(2, speed * RPM), np.array([0, top]), "dashed"),
    ]
    if crossings:
        at, height, names = zip(*crossings, strict=True)
        series.append(Series("critical speeds", RPM * np.array(at), np.array(height), "points", list(names)))
    series += [
        Series(line.label, speeds * RPM, np.array([*map(line.frequency, speeds)])) for line in lines[::-1]
    ]
    return Chart("campbell", "Campbell diagram", "motor speed (rpm)", "frequency (Hz)", tuple(series))
