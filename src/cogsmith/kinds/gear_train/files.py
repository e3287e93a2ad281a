"""What a train takes from files: measured errors, motor curves and other designs."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, cast

import numpy as np

from cogsmith.analysis.dynamics.machine import RPM, Motor
from cogsmith.analysis.dynamics.sources import Deviation, law_deviation, sampled_error
from cogsmith.design.fields import DataFile
from cogsmith.design.linked import linked
from cogsmith.errors import refusal
from cogsmith.geometry.law import FULL_TURN
from cogsmith.inputs.table import read_table
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Findings

if TYPE_CHECKING:
    from cogsmith.kinds.gear_pair import GearPair
    from cogsmith.kinds.noncircular_pair import NoncircularPair

PAIR_HARMONICS = 6
"""A pair's loaded error is smoothed to this multiple of the tooth frequency."""
_NOTABLE_SMOOTHING = 0.05
"""The share of a measured error's rms that smoothing may leave out without a note."""


@dataclass(frozen=True)
class LinkedPair:
    """A mesh from another design. `torque` is the driver's, at which a loaded error was computed."""

    teeth: tuple[int, int]
    internal: bool
    deviation: Deviation
    torque: float | None = None


def read_pair(file: DataFile, key: str, label: str) -> LinkedPair:
    with linked(file, key, ("noncircular-pair", "gear-pair")) as design:
        if design.kind == "noncircular-pair":
            return _noncircular(cast("NoncircularPair", design), label)
        return _loaded(cast("GearPair", design), label)


def _noncircular(design: "NoncircularPair", label: str) -> LinkedPair:
    layout = design.lay_out(Findings())
    if not layout.cyclic:
        raise refusal("range", "Sectors cannot turn all the way round", "Use a closed pair in a train")
    law = law_deviation(layout.pairing.law, Fraction(*layout.teeth), f"{label} ratio")
    return LinkedPair(layout.teeth, design.internal, law)


def _loaded(design: "GearPair", label: str) -> LinkedPair:
    design = design.with_input_torque()
    if design.load is None:
        raise refusal(
            "load",
            "The pair has no load, so its transmission error under load is unknown",
            "Add [load], or give the mesh its teeth",
        )
    loaded_error = design.transmission().error
    if loaded_error is None:
        raise refusal(
            "",
            "The pair's transmission error under load was not computed",
            "Remove rating.only, and make its mesh checks pass",
        )
    error = loaded_error()
    highest_order = PAIR_HARMONICS * design.teeth[0]
    deviation, _ = sampled_error(error.angles, error.lead, error.turns, highest_order, f"{label} loaded")
    return LinkedPair(design.teeth, design.internal, deviation, design.load.torque)


def measured_error(
    file: DataFile, turns: Fraction, highest_order: float, label: str, findings: Findings
) -> Deviation:
    """A table over `turns` of the driver, whose last row may repeat the first."""
    table = read_table(file.read(), file.name, 2)
    order = (1, 0) if table.find_words("error", "deviation") == [0] else (0, 1)
    angles, errors = (np.radians(table.column(at, "angle").values) for at in order)
    _require_rising(angles, table.place, "angle", 8)
    period = FULL_TURN * float(turns)
    step = float(np.diff(angles).max())
    gap = period - (angles[-1] - angles[0])
    if not -0.3 * step <= gap <= 1.5 * step or step > period / 4:
        problem = (
            f"The rows cover {np.degrees(period - gap):.6g}° of the driver in steps of up to "
            f"{np.degrees(step):.3g}°"
        )
        remedy = (
            f'Cover one period of {np.degrees(period):.6g}° closely, or set per = "tooth", '
            '"driver" or "driven"'
        )
        raise refusal(file.name, problem, remedy)
    kept = angles - angles[0] < period - 0.3 * (angles[-1] - angles[-2])
    deviation, rest = sampled_error(angles[kept], errors[kept], turns, highest_order, label)
    if rest > _NOTABLE_SMOOTHING * errors.std() > 0:
        share = f"{rest / errors.std():.0%} of its rms"
        findings.notes.append(
            f"Smoothing {file} leaves out {share}. Raise harmonics if that is more than noise."
        )
    return deviation


def motor_curve(file: DataFile) -> Motor:
    table = read_table(file.read(), file.name, 2)
    speed_at = 1 if table.find("torque") == 0 or table.find("speed", "rpm") == 1 else 0
    speeds = table.column(speed_at, "speed").values
    torques = table.column(1 - speed_at, "torque").values
    way = -1 if speeds[-1] < speeds[0] else 1
    _require_rising(way * speeds, table.place, "speed", 2)
    if (
        len(speeds) > 2000
        or speeds.min() < 0
        or not 1e-3 <= speeds.max() <= 1e6
        or np.abs(torques).max() > 1e10
    ):
        remedy = "Give at most 2,000 rows, with speeds from 0 to 1,000,000 rpm and torques in N·m"
        raise refusal(file.name, "These rows are not a motor's curve of torque over speed", remedy)
    return Motor(speeds[::way] / RPM, torques[::way])


def _require_rising(values: Floats, place: Callable[[int], str], what: str, fewest: int) -> None:
    if len(values) < fewest:
        raise refusal(place(0), f"The table has only {len(values)} of the {fewest} rows needed", "Add rows")
    if len(stuck := np.flatnonzero(np.diff(values) <= 1e-12 * np.abs(values).max())):
        raise refusal(place(stuck[0] + 1), f"The {what} repeats or turns back", f"Sort the rows by {what}")
