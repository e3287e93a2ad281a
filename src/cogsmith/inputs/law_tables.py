"""A smooth law from a table of the driver's angle against the driven member's travel or speed ratio."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from cogsmith.errors import InputError, refusal
from cogsmith.geometry.law import FULL_TURN, Law
from cogsmith.inputs.laws import Span, counted_from_zero, smooth_law
from cogsmith.inputs.plateaus import Rows, level_rates, rings
from cogsmith.inputs.table import DataTable, read_table
from cogsmith.numerics.arrays import Floats, Ints
from cogsmith.numerics.shape_keeping import keeping_corners
from cogsmith.numerics.smoothing import FEW_ROWS, Fit, fit_smooth
from cogsmith.wording import as_typed

_COVER_A_TURN = "Give rows from 0° to 360°"
_LARGEST = 1_000_000_000
"""In degrees or mm. Loggers write larger numbers where a reading failed."""
_LARGEST_RATIO = 100_000
"""The same for a speed ratio, or a rack's millimeters for each radian."""
_FEWEST_ROWS = 4
_MOST_TURNS = 24
_MOST_TEETH = 1000
"""A table with enough digits, such as a build's own law, may show any ratio of two counts of teeth."""
_FINE = 8192
"""Steps in which a table is followed, fine enough for straight lines between them."""
_NOTABLE = 0.01
"""Ratios that are scaled to close, by more than this share and their rounding, show it in the residuals."""
_DRIVER = ("driver", "driving", "drive", "input", "crank", "pinion", "antrieb")
_DRIVEN = ("driven", "output", "follower", "travel", "rack", "abtrieb")


@dataclass(frozen=True, eq=False)
class TableLaw:
    """`residuals` stand at the driver's `angles` and in the file's `rows`. They and the `rounding`, which is
    what the file's own digits explain, are in `unit`."""

    law: Law
    angles: Floats
    rows: Any
    residuals: Floats
    rounding: float
    unit: str


@dataclass(frozen=True, eq=False)
class _Samples(Rows):
    table: DataTable
    rows: Any

    def fit(self, mean_rate: float = 0.0, period: float | None = None, sloped: bool = False) -> Fit:
        straight = mean_rate if self.order else mean_rate * self.phi
        return fit_smooth(self.phi, self.values - straight, self.step, period, sloped)


def law_of_table(
    data: bytes, name: str, slides: bool, span: Span | None, *, has_range: bool = True
) -> TableLaw:
    """Travel is in mm if the driven member `slides`. Without a `span` the law is periodic.

    Refusals advise a range only for a design that `has_range`.
    """
    return _fitted(_read(read_table(data, name, 2), slides), slides, span, has_range)[0]


def asked_travel(data: bytes, name: str, slides: bool, span: Span | None) -> Callable[[Floats], Floats]:
    """The travel that a table asks for, in radians or mm, by the driver's angle in radians.

    It is the smooth law, if that explains the rows. Otherwise it follows them with their kinks, steps and
    stops, never runs backward, and is not made to close. Without a `span` it repeats each turn. It is
    zero at phi = 0, or at the start of the span if the table leaves that angle out.
    """
    samples = _read(read_table(data, name, 2), slides, stepped=True)
    if span is None:
        _require_full_turn(samples)
    else:
        _require_cover(samples, span)
    if (law := _explaining_law(samples, slides, span)) is not None:
        return lambda phi: law.at(phi)[0]
    angles, moved = _followed(samples, slides, span is None)

    def travel(phi: Floats) -> Floats:
        if span is not None:
            return np.interp(phi, angles, moved)
        laps, within = np.divmod(phi - angles[0], FULL_TURN)
        return np.interp(angles[0] + within, angles, moved) + laps * (moved[-1] - moved[0])

    origin = 0.0 if span is None or angles[0] <= 0 <= angles[-1] else span[0]
    zero = travel(np.array([origin]))[0]
    return lambda phi: travel(phi) - zero


def _explaining_law(samples: _Samples, slides: bool, span: Span | None) -> Law | None:
    """The fitted law, if there is one that does not ring and is within the rows' rounding."""
    if np.diff(samples.phi).min() <= 0:
        return None
    try:
        fitted, rang = _fitted(samples, slides, span)
    except InputError:
        return None
    if rang or np.abs(fitted.residuals).max() > 2 * fitted.rounding + 1e-7:
        return None
    return fitted.law


def _followed(samples: _Samples, slides: bool, closed: bool) -> tuple[Floats, Floats]:
    """Close angles and the travel there, through all rows. If `closed`, they cover just one turn."""
    phi = samples.phi
    values = samples.values
    if samples.order and values.min() < 0:
        where = f"{samples.table.name}, row {samples.rows[values.argmin()]}"
        problem = f"The motion reverses: the speed ratio is {values.min():g}"
        raise refusal(where, problem, "Gears cannot run backward. Keep the ratio at zero or above")
    stop = phi[0] + FULL_TURN if closed else phi[-1]
    if phi[-1] < stop - 1e-9:
        values = np.append(values, values[0] if samples.order else _closing_travel(samples, slides))
        phi = np.append(phi, stop)
    # The two rows of a step stand a hair apart.
    phi = phi + 1e-12 * np.cumsum(np.diff(phi, prepend=-np.inf) == 0)
    angles = np.union1d(np.linspace(phi[0], stop, _FINE + 1), phi[phi < stop])
    if not samples.order:
        return angles, keeping_corners(phi, np.maximum.accumulate(values), angles)
    ratio = keeping_corners(phi, values, (angles[:-1] + angles[1:]) / 2)
    return angles, np.append(0, np.cumsum(ratio * np.diff(angles)))


def _closing_travel(samples: _Samples, slides: bool) -> float:
    """The travel after a full turn, where the rows stop short of it."""
    ends = samples.ratios[1][[0, -1]]
    left = FULL_TURN - np.ptp(samples.phi)
    moved = samples.values[-1] - samples.values[0]
    likely = moved + left * ends.mean()
    # The ratio over the missing stretch is taken to be near those on either side of it.
    doubt = left * (np.ptp(ends) / 2 + 0.25 * ends.mean()) + samples.step
    ratio = None if slides else _simple_fraction(likely / FULL_TURN, doubt / FULL_TURN)
    return float(samples.values[0] + (likely if ratio is None else float(ratio) * FULL_TURN))


def _fitted(
    samples: _Samples, slides: bool, span: Span | None, has_range: bool = True
) -> tuple[TableLaw, bool]:
    """The law, and whether the simplest fit rang and gave way to one that keeps the table's shape."""
    if span is None:
        mean, fit = _periodic(samples, slides, has_range)
    else:
        _require_cover(samples, span, has_range)
        mean = 0.0
        fit = samples.fit()

    def rates(phi: Floats) -> list[Floats]:
        ratio, slope, bend = fit.function(phi, 3 - samples.order)[-3:]
        return [mean + ratio, slope, bend]

    rang = rings(samples, fit, rates, span is None)
    period = None
    if span is None:
        period = FULL_TURN / (1 if slides else Fraction(mean).limit_denominator(_MOST_TEETH).numerator)
    kept = level_rates(samples, mean, period) if rang else None
    law = smooth_law(kept or rates, span, has_range=has_range)
    if samples.phi[0] <= 0 <= samples.phi[-1]:
        law = counted_from_zero(law)
    factor = 1.0
    if span is None and mean and (samples.order or rang):
        # The mean of a table of ratios closes only within its rounding.
        factor = mean * FULL_TURN / law.total
        law = law.scaled(factor)
    residuals = fit.residuals
    if rang or abs(factor - 1) > max(_NOTABLE, samples.step / samples.values.max()):
        residuals = samples.residuals(kept or rates, factor)
    scale, unit = (1.0, "") if samples.order else (1.0, "mm") if slides else (180 / np.pi, "deg")
    return TableLaw(law, samples.phi, samples.rows, scale * residuals, scale * samples.step / 2, unit), rang


def _columns(table: DataTable) -> tuple[int, int, int]:
    """The driver's column, by default the first; the driven member's; and 1 if that holds ratios."""
    ratios = table.find_words("ratio")
    driven = table.find_words(*_DRIVEN)
    seconds = [at for at in driven if at not in ratios] or ratios
    firsts = [
        at
        for at in table.find_words(*_DRIVER) or table.find_words("phi", "φ")
        if at not in (*driven, *ratios)
    ]
    if len(table.columns) > 2 and (len(firsts), len(seconds)) != (1, 1):
        problem = (
            f"The table has {len(table.columns)} columns of numbers, and it is not clear which two count"
        )
        raise refusal(
            table.name, problem, "Name them driver and driven in a header row, or delete the others"
        )
    first = firsts[0] if len(firsts) == 1 else int(seconds == [0])
    second = seconds[0] if len(seconds) == 1 else 1 - first
    if second in ratios and second in table.find_words("gear", "transmission", "reduction"):
        problem = f"{as_typed(table.columns[second].name)} could be driver over driven speed, or the reverse"
        raise refusal(
            table.name, problem, 'Give driven speed over driver speed, and name the column "speed ratio"'
        )
    return first, second, int(second in ratios)


def _read(table: DataTable, slides: bool, stepped: bool = False) -> _Samples:
    """If `stepped`, two rows at one angle may state a step of the ratio."""
    first, second, order = _columns(table)
    angles = table.column(first, "angle")
    values = table.column(second, None if order else "length" if slides else "angle")
    if len(table.rows) < _FEWEST_ROWS:
        raise refusal(
            table.name, f"The table has only {len(table.rows)} rows", f"Give {_FEWEST_ROWS} or more"
        )
    for column, limit in ((angles, _LARGEST), (values, _LARGEST_RATIO if order else _LARGEST)):
        if abs(column.values[at := int(np.abs(column.values).argmax())]) > limit:
            problem = f"{column.values[at]:g} is beyond the limit of {limit:,}"
            raise refusal(table.place(at), problem, "Correct it, or remove the row")
    rising = slice(None, None, 1 if np.sign(np.diff(angles.values)).sum() > 0 else -1)
    phi = np.radians(angles.values[rising])
    rows = table.rows[rising]
    scale = 1.0 if order or slides else np.pi / 180
    travel = scale * values.values[rising]
    step = scale * float(np.median(values.steps))
    # A closing row may say 0 again in place of 360.
    if abs(phi[-1] - phi[0]) < 1e-9 and phi[-2] - phi[0] > np.pi:
        phi = np.append(phi[:-1], phi[0] + FULL_TURN)
    stalled = np.diff(phi) <= 0
    if stepped:
        stalled &= (np.diff(phi) < 0) | (not order) | (np.ptp(phi) == 0)
    if (stalls := np.flatnonzero(stalled)).size:
        before, after = np.degrees(phi[stalls[0] : stalls[0] + 2])
        problem = f"The driver's angle goes from {before:g}° to {after:g}°"
        raise refusal(
            f"{table.name}, row {rows[stalls[0] + 1]}", problem, "Sort the rows, and give each angle once"
        )
    if not order:
        if not slides:
            _refuse_stray_angle(travel, rows, table.name)
            travel = travel + FULL_TURN * np.cumsum(np.diff(travel, prepend=travel[0]) < -np.pi)
        if (falls := np.flatnonzero(np.diff(travel) < -max(2 * step, 0.002 * np.ptp(travel)))).size:
            problem = (
                f"The motion reverses: {travel[falls[0] + 1] / scale:g} follows {travel[falls[0]] / scale:g}"
            )
            remedy = (
                "Gears cannot run backward. Give the driven travel as rising numbers, whichever way it turns"
            )
            raise refusal(f"{table.name}, row {rows[falls[0] + 1]}", problem, remedy)
    # Evenly spaced numbers were chosen, not rounded. Uneven angles with decimals add their own rounding.
    if np.ptp(np.diff(phi)) > 1e-9:
        coarse = float(np.median(angles.steps))
        chosen = not order and np.ptp(np.diff(travel)) < 1e-9
        carried = np.radians(coarse) * np.ptp(travel) / np.ptp(phi) if coarse < 1 or chosen else 0
        step = float(np.hypot(0 if chosen else step, carried))
    return _Samples(phi, travel, step, order, table, rows)


def _refuse_stray_angle(angles: Floats, rows: Ints, name: str) -> None:
    """One row far from both its neighbors would pass for the place where the angles start again at zero."""
    steps = np.diff(angles)
    leaps = np.sign(steps) * (np.abs(steps) > np.pi)
    if (strays := np.flatnonzero(leaps[:-1] * leaps[1:] < 0)).size:
        before, stray, after = np.degrees(angles[strays[0] : strays[0] + 3])
        if before <= after < before + 180:
            problem = f"The driven angle is {stray:g}°, between {before:g}° and {after:g}°"
            raise refusal(f"{name}, row {rows[strays[0] + 1]}", problem, "Correct it, or remove the row")


def _require_cover(samples: _Samples, span: Span, has_range: bool = True) -> None:
    low, high = samples.phi[[0, -1]]
    if span[0] < low - 1e-4 or span[1] > high + 1e-4:
        problem = f"{samples.table.name} covers only {np.degrees(low):g}° to {np.degrees(high):g}°"
        if not has_range:
            raise refusal(samples.table.name, problem, _COVER_A_TURN)
        raise refusal("range", problem, "Keep the range within that")


def _require_full_turn(samples: _Samples, has_range: bool = True) -> None:
    name = samples.table.name
    phi = samples.phi
    if FULL_TURN - np.ptp(phi) > max(1.01 * np.diff(phi).max(), np.radians(5.01)):
        low, high = np.degrees(phi[[0, -1]])
        remedy = f"Give range = [{low:g}, {high:g}] for sectors" if has_range else _COVER_A_TURN
        remedy += ". If these are radians, put [rad] in the header"
        raise refusal(name, f"The table covers {low:g}° to {high:g}°, not a full turn", remedy)


def _simple_fraction(mean: float, reach: float) -> Fraction | None:
    fractions = (Fraction(round(mean * turns), turns) for turns in range(1, _MOST_TURNS + 1))
    return next((near for near in fractions if near > 0 and abs(near - mean) <= reach), None)


def _periodic(samples: _Samples, slides: bool, has_range: bool) -> tuple[float, Fit]:
    """The mean rate, and the fit of what is left around it."""
    name = samples.table.name
    phi = samples.phi
    or_sectors = ", or give a range to get open sectors" if has_range else ""
    _require_full_turn(samples, has_range)
    free = samples.fit(period=FULL_TURN, sloped=not samples.order)
    if (
        len(phi) > 12
        and free.worst > samples.step
        and free.worst > 8 * max(samples.fit().worst, samples.step / 4)
    ):
        problem = (
            "The speed ratio at the end of a turn is not the one at its start, so the gears do not close"
        )
        raise refusal(name, problem, f"Make the ratio repeat{or_sectors}")
    mean = (
        float(free.function(np.linspace(0, FULL_TURN, 512, endpoint=False), 0)[0].mean())
        if samples.order
        else free.slope
    )
    if slides:
        return (0.0, free) if samples.order else (mean, free)
    noise = max(free.worst, samples.step)
    reach = (2 if samples.order else 0.6) * noise + 1e-5 * mean
    if len(phi) <= FEW_ROWS and not samples.order:
        # So few rows say little of the stretch between the last one and the full turn.
        reach += 0.25 * mean * max(1 - float(np.ptp(phi)) / FULL_TURN, 0)
    ratio = _simple_fraction(mean, reach)
    of_teeth = Fraction(mean).limit_denominator(_MOST_TEETH)
    # Such fractions lie 1 / _MOST_TEETH² apart or more: with far less noise, a match is no chance.
    if ratio is None and of_teeth > 0 and abs(of_teeth - mean) <= noise < 0.01 / _MOST_TEETH**2:
        ratio = of_teeth
    if ratio is None:
        problem = f"The driven gear turns {360 * mean:.6g}° in one turn of the driver, so it does not close"
        raise refusal(name, problem, f"Make that a simple fraction of 360°{or_sectors}")
    fit = samples.fit(float(ratio), FULL_TURN / ratio.numerator)
    if fit.worst > 4 * noise + 1e-4 * mean:
        problem = (
            f"At a mean ratio of {ratio} the speed ratio must repeat {ratio.numerator} times a turn, to close"
        )
        raise refusal(name, problem, f"Make it repeat{or_sectors}")
    return float(ratio), fit
