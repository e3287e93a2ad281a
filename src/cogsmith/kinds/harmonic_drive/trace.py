"""A measured trace of a flexspline or of a tooth's force, laid over the model."""

import math
from collections.abc import Callable

import numpy as np

from cogsmith.analysis.drives.harmonic.loaded_mesh import Loaded
from cogsmith.errors import refusal
from cogsmith.inputs.table import DataTable, read_table
from cogsmith.kinds.harmonic_drive.keys import Measured
from cogsmith.kinds.harmonic_drive.loading import Loading
from cogsmith.kinds.harmonic_drive.ring import ANGLE_LABEL
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Chart, Check, Findings, Series, Status
from cogsmith.wording import as_typed, significant

_MICROSTRAIN = {
    **dict.fromkeys(
        ("µm/m", "um/m", "µε", "ue", "µe", "microstrain", "µstrain", "ustrain", "ppm", "1e-6"), 1.0
    ),
    **dict.fromkeys(("mm/m", "‰"), 1e3),
    "%": 1e4,
    **dict.fromkeys(("m/m", "mm/mm", "in/in"), 1e6),
}
_UNITS = {"displacement": "mm", "strain": "µm/m", "force": "N"}
_MOST_DEVIATION = 0.1
"""The check warns above this root mean square deviation, as a share of the model's peak."""
_UNLOADED = 0.05
"""A force below this share of the model's peak does not count toward that deviation."""
_FEWEST = 8
"""The fewest rows that a trace must have."""
_SHOWN = 2000
"""A longer trace is thinned to at most so many rows for the fit and the chart."""
_MOST_PLAIN_STRAIN = 0.1
"""Strains without a unit count as m/m if all are below this, and else as µm/m."""

Model = Callable[[Floats], Floats]


def _microstrain(table: DataTable, at: int) -> Floats:
    column = table.column(at)
    # The micro sign and the Greek letter look alike, and both are typed.
    name, unit = (text.lower().replace("μ", "µ").strip() for text in (column.name, column.unit))
    unit = unit or next((word for word in name.replace("_", " ").split() if word in _MICROSTRAIN), "")
    if not unit:
        return column.values * (1e6 if np.abs(column.values).max() < _MOST_PLAIN_STRAIN else 1)
    if unit not in _MICROSTRAIN:
        remedy = 'Use µm/m, mm/m, % or m/m, or set quantity = "displacement"'
        raise refusal(
            f"{table.name}, column {column.name or at + 1}",
            f"{as_typed(unit)} is not a unit of strain",
            remedy,
        )
    return column.values * _MICROSTRAIN[unit]


def _read(table: DataTable, quantity: str, period: float) -> tuple[Floats, Floats]:
    """The angles in radians, and the readings."""
    across = table.find("angle", "phi", "φ") or 0
    at = table.find(quantity)
    if at is None or at == across:
        at = 1 if across == 0 else 0
    angle = np.radians(table.column(across, "angle").values)
    if quantity == "strain":
        reading = _microstrain(table, at)
    else:
        reading = table.column(at, "force" if quantity == "force" else "length").values
    if len(angle) < _FEWEST or np.ptp(angle) < period / 4:
        problem = f"The trace has {len(angle)} rows over {math.degrees(np.ptp(angle)):.3g}°"
        remedy = (
            f"Give at least {_FEWEST} over {math.degrees(period / 4):g}°. "
            "Mark radians in the header: angle [rad]"
        )
        raise refusal(table.name, problem, remedy)
    if max(np.abs(reading).max(), np.abs(angle).max()) > 1e9:
        row = table.place(int(np.maximum(np.abs(reading), np.abs(angle)).argmax()))
        raise refusal(row, "This number is too large to be a reading", "Delete the row")
    return angle, reading


def _fitted_phase(model: Model, angle: Floats, reading: Floats, phase: float, reach: float) -> float:
    """The least-squares phase within `reach` of this one, on ever finer grids."""
    for _ in range(6):
        trials = phase + np.linspace(-reach, reach, 25)
        errors = ((model(angle - trials[:, None]) - reading) ** 2).sum(axis=1)
        phase = float(trials[errors.argmin()])
        reach = reach / 10
    return phase


def _misfit(model: Model, phase: float, angle: Floats, reading: Floats) -> float:
    return float(((model(angle - phase) - reading) ** 2).sum())


def _shape_fit(
    loading: Loading, quantity: str, angle: Floats, reading: Floats, given: float | None
) -> tuple[Model, float, bool]:
    """The model, its phase, and whether it is loaded: the best of no load and the load in each direction."""

    def shape(state: Loaded | None, sense: int) -> Model:
        return lambda angle: loading.shape(state, quantity, sense * angle)

    models = [shape(None, 1)]
    if loading.torque:
        models += [shape(loading.rated, 1), shape(loading.rated, -1)]
    reach = np.pi / loading.ring.waves
    fits = [
        (model, _fitted_phase(model, angle, reading, 0, reach) if given is None else given, index > 0)
        for index, model in enumerate(models)
    ]
    return min(fits, key=lambda fit: _misfit(fit[0], fit[1], angle, reading))


def _force_fit(loading: Loading, angle: Floats, reading: Floats, given: float | None) -> tuple[Model, float]:
    """The model and its phase. The table does not say which flank is loaded, so both are tried."""
    places = loading.ring.angle * loading.passage.lag
    forces = loading.tooth_forces(loading.rated)
    wave = loading.meshing.ring.wave

    def facing(sense: int) -> Model:
        return lambda angle: np.interp(sense * wave.folded(angle), places, forces)

    fits = []
    for sense in (1, -1):
        # The load is too narrow for a search of the whole wave, so that starts with the peaks aligned.
        start = float(angle[reading.argmax()] - sense * places[forces.argmax()])
        model = facing(sense)
        reach = np.pi / wave.waves / 4
        phase = (
            float(wave.folded(_fitted_phase(model, angle, reading, start, reach))) if given is None else given
        )
        fits.append((model, phase))
    return min(fits, key=lambda fit: _misfit(fit[0], fit[1], angle, reading))


def add_trace(findings: Findings, loading: Loading, measured: Measured) -> None:
    table = read_table(measured.file.read(), measured.file.name, min_columns=2)
    ring = loading.meshing.ring
    quantity = measured.quantity
    unit = _UNITS[measured.quantity]
    period = 2 * np.pi / ring.wave.waves
    given = None if measured.phase is None else math.radians(measured.phase)
    angle, reading = _read(table, quantity, period)
    some = slice(None, None, len(angle) // _SHOWN + 1)
    smooth = np.linspace(-np.pi, np.pi, 1441)
    is_loaded = True
    if quantity == "force":
        model, phase = _force_fit(loading, angle[some], reading[some], given)
    else:
        model, phase, is_loaded = _shape_fit(loading, quantity, angle[some], reading[some], given)
    expected = model(angle - phase)
    crest = float(model(smooth).max())
    misses = reading - expected
    # Most of a turn has no force, which would hide any miss.
    counted = (np.maximum(np.abs(reading), expected) > _UNLOADED * crest) | (quantity != "force")
    rms = float(np.sqrt(np.mean(misses[counted] ** 2))) if counted.any() else crest
    worst = int(np.abs(misses).argmax())
    scale = float(reading.max() / crest)
    findings.add("deg", measured_phase=math.degrees(phase))
    findings.add(unit, measured_rms_deviation=rms, measured_max_deviation=abs(misses[worst]))
    if quantity == "force":
        findings.add("N", measured_max_tooth_force=reading.max())
    else:
        scale = float(reading @ expected / (expected @ expected))
        findings.add("mm", measured_deflection=scale * ring.deflection)
    if quantity == "strain" and (sharpest := 1 / ring.radius + 2e-6 * reading.max() / ring.wall) > 0:
        findings.add("mm", measured_min_curvature_radius=1 / sharpest)

    status: Status = "pass" if rms <= _MOST_DEVIATION * crest else "warn"
    message = (
        f"The trace has {scale:.1%} of the model's amplitude, and strays from it by "
        f"{significant(rms, 3)} {unit} rms, most in row {table.rows[worst]}."
    )
    if loading.torque and quantity != "force":
        message += f" It is nearest to the shape {'under the load' if is_loaded else 'without a load'}."
    if status == "warn":
        message += " Check its unit, sign and zero, and that [load] gives the load of the test."
        if quantity == "force":
            message += (
                " A lower, wider trace calls for a smaller generator.stiffness or rating.tooth_stiffness."
            )
    findings.checks.append(Check("measured_trace", status, rms, _MOST_DEVIATION * crest, message, unit))
    within = (angle[some] - phase + np.pi) % (2 * np.pi) - np.pi
    series = (
        Series("model", np.degrees(smooth), model(smooth)),
        Series("measured", np.degrees(within), reading[some], "points"),
    )
    findings.charts.append(
        Chart("measured", f"Measured {quantity}", ANGLE_LABEL, f"{quantity} ({unit})", series)
    )
