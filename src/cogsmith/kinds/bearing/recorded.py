"""A recording of a bearing: its spectra, its severity and its diagnosis."""

from dataclasses import replace

import numpy as np

from cogsmith.analysis.bearings.diagnosis import FEWEST_TURNS, Diagnosis, diagnose, overall_velocity
from cogsmith.analysis.bearings.frequencies import BearingKinematics
from cogsmith.analysis.bearings.severity import ZONE_LIMITS, severity_zone, velocity_band
from cogsmith.analysis.bearings.waveform import clipped_share, crest_factor, kurtosis
from cogsmith.analysis.dynamics.spectra import Spectrum, averaged_spectrum, running_floor, thinned
from cogsmith.errors import InputError, refusal
from cogsmith.inputs.recording import MAX_RECORDING_BYTES, Channel, Recording, read_recording
from cogsmith.kinds.bearing.keys import RecordingTable, spelled_unit
from cogsmith.kinds.bearing.verdict import add_speed, evidence, fault_check, shown_families
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Chart, Check, Findings, Series, Status
from cogsmith.wording import as_typed, significant

NO_FAULT = "no fault found"
_IN_MM = {"g": 9806.65, "m/s²": 1e3, "mm/s²": 1.0, "mm/s": 1.0, "m/s": 1e3, "in/s": 25.4}
"""Each unit in mm/s² or mm/s."""
_ZONES = {
    "A": "as in a new machine",
    "B": "fit for long running",
    "C": "fit only for a limited time",
    "D": "high enough to do damage",
}
_FEWEST_SAMPLES = 1024
"""A shorter recording is refused."""
_MOST_CLIPPED = 0.001
"""The share of the samples that may be clipped without a warning."""
_SAMPLES_PER_STRIKE = 6
"""The least sample rate over the fastest fault's frequency, which keeps three harmonics in the spectrum."""
_NARROWEST_BAND = 2.7
"""Times the fastest fault's frequency, so that the band's envelope holds two harmonics of it."""
_RATE_TOLERANCE = 0.002
"""The share by which a stated sample rate may differ from the file's, beyond the file's own rounding."""


def add_recording(findings: Findings, rolling: BearingKinematics, table: RecordingTable) -> None:
    if rolling.relative < 1e-3:
        raise refusal(
            "inner_speed", "The rings do not turn against each other", "Give the speed during the recording"
        )
    recording = read_recording(table.file.read(MAX_RECORDING_BYTES), table.file.name)
    try:
        channel = recording.channel(table.channel)
    except InputError as error:
        raise error.under("recording.channel") from None
    _tell_numbering(findings, recording, table.channel)
    rate = _sample_rate(recording, table)
    _require_usable(recording, channel, rate, rolling, table.band)
    signal = channel.values * table.scale
    shafts = [abs(speed) for speed in (rolling.inner, rolling.outer) if abs(speed) > 1e-3 * rolling.relative]
    slip = table.slip / 100
    tolerance = table.speed_tolerance / 100
    diagnosis = diagnose(signal, rate, rolling.faults, shafts, slip, table.band, tolerance)
    ratio = max(diagnosis.shafts) / max(shafts)
    rolling = replace(rolling, inner=ratio * rolling.inner, outer=ratio * rolling.outer)
    written_unit = table.unit or spelled_unit(channel.unit)
    is_stated = written_unit in _IN_MM
    is_unscaled = recording.full_scale and table.scale == 1
    has_scale = is_stated or not (channel.unit or is_unscaled)
    if is_stated:
        unit = written_unit
    elif has_scale:
        unit = "g"
    else:
        unit = channel.unit or "full scale"
    findings.add("", diagnosis=diagnosis.faults[0].fault if diagnosis.faults else NO_FAULT)
    findings.add("", evidence=evidence(diagnosis, rolling))
    findings.add("Hz", envelope_band=diagnosis.envelope.band, sample_rate=rate)
    findings.add("s", record_length=len(signal) / rate)
    findings.add(unit, rms=signal.std())
    findings.add("", crest_factor=crest_factor(signal), kurtosis=kurtosis(signal))
    findings.checks.append(fault_check(diagnosis, rolling, len(signal) / rate, slip))
    if diagnosis.speed:
        add_speed(findings, diagnosis.speed, max(shafts), slip, tolerance)
    if (clipped := clipped_share(signal)) > _MOST_CLIPPED:
        message = (
            f"{clipped:.1%} of the samples lie flat on the highest or lowest value. Clipping hides knocks "
            "and lowers the velocity: record again with less gain."
        )
        findings.checks.append(Check("clipping", "warn", 100 * clipped, 100 * _MOST_CLIPPED, message, "%"))
    if has_scale:
        _add_severity(
            findings, signal * _IN_MM[unit], rate, unit, min(shafts), table.machine_class, is_stated
        )
    else:
        findings.notes.append(
            "The recording has no known unit, so the severity of the vibration is not rated. Give "
            "recording.unit and scale."
        )
    _add_charts(findings, signal, rate, unit, diagnosis, rolling)


def _tell_numbering(findings: Findings, recording: Recording, which: str | int | None) -> None:
    """Say what was read, where a column's number and a signal's number are not the same thing."""
    meant = recording.numbered(which)
    if len(meant) > 1:
        message = (
            f"Channel {which} is read as column {which} of the file, {as_typed(meant[0].name)}. Counting "
            f"only the signals, it would be {as_typed(meant[1].name)}. Give recording.channel as the name "
            "of the one that you mean."
        )
        findings.checks.append(Check("channel", "warn", None, None, message))
    elif meant and meant[0].column not in (None, int(str(which))):
        findings.notes.append(
            f"Column {which} of the file is not a signal, so the signals alone are counted, and signal "
            f"{which} is read: {as_typed(meant[0].name)}."
        )


def _sample_rate(recording: Recording, table: RecordingTable) -> float:
    given = table.sample_rate
    own = recording.rate
    if given and own and abs(given / own - 1) > _RATE_TOLERANCE + 2 * recording.rate_error:
        problem = f"{given:g} Hz is not the file's own rate: {recording.contents()}"
        raise refusal("recording.sample_rate", problem, "Remove the key, or correct the file")
    if not (rate := given or own):
        problem = f"The file does not state its sample rate: {recording.contents()}"
        raise refusal("recording.sample_rate", problem, "Give it in Hz")
    return rate


def _require_usable(
    recording: Recording,
    channel: Channel,
    rate: float,
    rolling: BearingKinematics,
    band: tuple[float, float] | None,
) -> None:
    values = channel.values
    fastest = max(rolling.faults.values())
    needed = max(FEWEST_TURNS / rolling.relative, _FEWEST_SAMPLES / rate)
    if len(values) / rate < needed:
        problem = f"{len(values) / rate:.3g} s is too short: {recording.contents()}"
        remedy = (
            f"Record at least {needed:.3g} s, for {FEWEST_TURNS} turns and {_FEWEST_SAMPLES} samples, "
            "or check the speed and the sample rate"
        )
        raise refusal("recording.file", problem, remedy)
    if rate < _SAMPLES_PER_STRIKE * fastest:
        problem = f"{rate:g} Hz is too slow for faults at up to {fastest:.4g} Hz: {recording.contents()}"
        raise refusal(
            "recording.sample_rate",
            problem,
            f"Record at {significant(_SAMPLES_PER_STRIKE * fastest, 3)} Hz or, better, far more",
        )
    if len(bad := np.flatnonzero(~(np.abs(values) < 1e30))):
        raise refusal(
            "recording.channel",
            f"Sample {bad[0] + 1} of {channel.name} is not a finite number",
            "Cut this gap out of the recording",
        )
    if np.ptp(values) <= 1e-12 * np.abs(values).max() + 1e-30:
        raise refusal(
            "recording.channel",
            f"{channel.name} does not vary: {recording.contents()}",
            "Choose another channel",
        )
    if band and not band[0] + _NARROWEST_BAND * fastest <= band[1] <= rate / 2:
        remedy = (
            f"Give the lower frequency first, for a band at least {_NARROWEST_BAND * fastest:.4g} Hz wide "
            f"and below {rate / 2:g} Hz, or leave it out"
        )
        raise refusal(
            "recording.band", f"{band[0]:g} to {band[1]:g} Hz cannot hold a fault's harmonics", remedy
        )


def _add_severity(
    findings: Findings,
    signal: Floats,
    rate: float,
    unit: str,
    shaft: float,
    machine_class: int,
    is_stated: bool,
) -> None:
    band = velocity_band(shaft, rate)
    if band[1] <= 2 * band[0]:
        findings.notes.append("The sample rate is too low to compute an overall vibration velocity.")
        return
    velocity = overall_velocity(signal, rate, not unit.endswith("/s"), band)
    zone = severity_zone(velocity, machine_class)
    findings.add("mm/s", overall_velocity=velocity)
    findings.add("", severity=zone)
    message = (
        f"The vibration is {velocity:.3g} mm/s rms from {band[0]:g} to {band[1]:g} Hz. For a machine of "
        f"class {machine_class}, that is in zone {zone}: {_ZONES[zone]}."
    )
    status: Status = "pass"
    if zone in ("C", "D"):
        message += " Check the balance, the alignment and the mounting."
        status = "fail" if zone == "D" and is_stated else "warn"
    if not is_stated:
        message += " This assumes that the samples are accelerations in g."
    _, end_of_b, end_of_c = ZONE_LIMITS[machine_class]
    limit = end_of_c if zone == "D" else end_of_b
    findings.checks.append(Check("severity", status, velocity, limit, message, "mm/s"))
    if not is_stated:
        findings.notes.append(
            "The velocity and its severity assume that the samples are accelerations in g. Give "
            "recording.unit to be sure."
        )


def _named_peaks(spectrum: Spectrum, bases: dict[str, float]) -> list[Series]:
    """The peaks that lie on one of the first harmonics of these frequencies."""
    frequencies, sizes = spectrum.peaks(4 * running_floor(spectrum.amplitudes, 64))
    named: dict[int, str] = {}
    for harmonic in range(1, 6):
        for name, base in bases.items():
            close = np.flatnonzero(
                np.abs(frequencies - harmonic * base) <= spectrum.step + 0.002 * harmonic * base
            )
            if len(close):
                named.setdefault(int(close[sizes[close].argmax()]), name)
    groups = {name: [at for at, source in named.items() if source == name] for name in bases}
    return [
        Series(f"{name} lines", frequencies[at], sizes[at], "points") for name, at in groups.items() if at
    ]


def _add_charts(
    findings: Findings,
    signal: Floats,
    rate: float,
    unit: str,
    diagnosis: Diagnosis,
    rolling: BearingKinematics,
) -> None:
    envelope = diagnosis.envelope.spectrum
    bases = dict(zip(("shaft", "outer ring"), diagnosis.shafts, strict=False))
    bases |= {family.fault: family.frequency for family in shown_families(diagnosis)}
    series = [
        Series("envelope", *thinned(envelope.frequencies, envelope.amplitudes)),
        *_named_peaks(envelope, bases),
    ]
    heights = envelope.amplitudes.max() * np.array([0, 1.05])
    series += [Series(fault, np.full(2, at), heights, "dashed") for fault, at in rolling.faults.items()]
    title = "Envelope spectrum of {:.0f} to {:.0f} Hz".format(*diagnosis.envelope.band)
    if diagnosis.envelope.whitened:
        title += ", without its tones"
    findings.charts.append(
        Chart("envelope_spectrum", title, "frequency (Hz)", "depth of modulation", tuple(series))
    )
    spectrum = averaged_spectrum(signal, rate, int(30 * rate / rolling.relative))
    ends = spectrum.amplitudes.max() * np.array([1e-4, 1, np.nan])
    shown = (
        Series(
            "spectrum",
            *thinned(spectrum.frequencies[1:], np.maximum(spectrum.amplitudes[1:], 1e-3 * ends[0])),
        ),
        *_named_peaks(spectrum, bases),
        Series("demodulated band", np.repeat(diagnosis.envelope.band, 3), np.tile(ends, 2), "dashed"),
    )
    findings.charts.append(
        Chart("spectrum", "Spectrum", "frequency (Hz)", f"amplitude ({unit})", shown, log_y=True)
    )
    start = signal[: int(FEWEST_TURNS * rate / rolling.relative)]
    wave = Series("signal", *thinned(np.arange(len(start)) / rate, start))
    findings.charts.append(
        Chart("waveform", f"The first {FEWEST_TURNS} turns", "time (s)", f"signal ({unit})", (wave,))
    )
