"""One channel of a vibration recording: WAV, MAT, or any table."""

import io
import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from cogsmith.errors import InputError, refusal
from cogsmith.inputs.hdf5 import is_hdf5, read_variables
from cogsmith.inputs.mat import is_mat, mat_variables
from cogsmith.inputs.table import DataTable, read_table
from cogsmith.inputs.units import conversion
from cogsmith.inputs.wav import WAV_MARKS, read_wav
from cogsmith.numerics.arrays import Floats
from cogsmith.wording import as_typed, nearest

MAX_RECORDING_BYTES = 200_000_000
"""A larger file is refused, which bounds memory."""
MAX_SAMPLES = 20_000_000
"""A file with more samples is refused, which bounds time and memory."""
_TIME = re.compile(
    r"(t|x?time|times|timestamp|zeit|temps|tiempo|sec|seconds|s|ms)"
    r"([\s_/,]+(in\s+)?(?P<unit>[mµμu]?s|sec|seconds))?"
)
_RATES = ("fs", "sr", "samplerate", "samplingrate", "samplefrequency", "samplingfrequency", "samplefreq")
_FEWEST = 16
"""An array of fewer numbers is not taken for a signal."""
_PROBED_BYTES = 20_000
"""So much of each end of a long table is read to learn its layout."""


@dataclass(frozen=True, eq=False)
class Channel:
    name: str
    values: Floats
    unit: str = ""
    column: int | None = None
    """In a table, its place among all of the file's columns, from 1."""


@dataclass(eq=False)
class Recording:
    """What a file holds. `rate` is in Hz, if the file states it, and true within the share `rate_error`."""

    name: str
    channels: list[Channel] = field(default_factory=list)
    numbers: dict[str, float] = field(default_factory=dict)
    rate: float | None = None
    rate_error: float = 0.0
    full_scale: bool = False
    """The values are shares of a converter's range, and so have no unit."""

    def contents(self) -> str:
        items = [f"{channel.name} ({len(channel.values):,} samples)" for channel in self.channels]
        items += [f"{name} = {value:g}" for name, value in self.numbers.items()]
        listed = ", ".join(items[:20])
        if len(items) > 20:
            listed += f" and {len(items) - 20} more"
        rate = f", at {self.rate:g} samples a second" if self.rate else ""
        return f"{self.name} holds {listed or 'no signal'}{rate}"

    def numbered(self, which: str | int | None) -> list[Channel]:
        """What a number may mean: the file's column of that number, then the signal of that number."""
        text = str(which).strip()
        is_name = isinstance(which, str) and any(channel.name == text for channel in self.channels)
        if is_name or not text.isdecimal() or not (number := int(text)):
            return []
        by_column = [channel for channel in self.channels if channel.column == number]
        return list(dict.fromkeys(by_column + self.channels[number - 1 : number]))

    def channel(self, which: str | int | None) -> Channel:
        """By name, by number from 1, or the only one.

        A number counts a table's own columns. If that column is no signal, it counts the signals alone.
        """
        names = [channel.name for channel in self.channels]
        folded = [name.casefold() for name in names]
        wanted = str(which).strip().casefold()
        if which is None and len(names) == 1:
            return self.channels[0]
        if which in names:
            return self.channels[names.index(str(which))]
        if isinstance(which, str) and folded.count(wanted) == 1:
            return self.channels[folded.index(wanted)]
        if numbered := self.numbered(which):
            return numbered[0]
        problem = "No channel is chosen" if which is None else f"There is no channel {as_typed(which)}"
        near = None if which is None else nearest(str(which), names)
        remedy = f"Did you mean {near}?" if near else "Give a channel's name, or its number from 1"
        raise refusal("", f"{problem}: {self.contents()}", remedy if names else "Use another file")


def read_recording(data: bytes, name: str) -> Recording:
    if data[:4] in WAV_MARKS or name.lower().endswith(".wav"):
        wav = read_wav(data, name)
        _limit(wav.count, name)
        channels = [Channel(f"channel {at}", row) for at, row in enumerate(wav.channels(), 1)]
        return Recording(name, channels, {}, float(wav.rate) or None, 0.0, True)
    if is_hdf5(data) or data.startswith(b"MATLAB ") or name.lower().endswith(".mat"):
        return _guarded_mat(data, name)
    return _from_table(_long_table(data, name) or read_table(data, name))


def _guarded_mat(data: bytes, name: str) -> Recording:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _from_variables(_variables(data, name), name)
    except InputError:
        raise
    except Exception as error:  # A damaged file raises almost anything in either reader.
        problem = f"This file cannot be read ({str(error)[:120]})"
        raise refusal(name, problem, "Save it with the option -v7, or as CSV") from None


def _variables(data: bytes, name: str) -> dict[str, Any]:
    if is_hdf5(data):
        return read_variables(data, name, lambda samples: _limit(samples, name))
    if is_mat(data):
        return mat_variables(data, name, lambda samples: _limit(samples, name))
    # Version 4 has no header, and a zero among its first four bytes.
    if 0 not in data[:4]:
        raise ValueError("it is no MAT file, or its header is damaged")
    from scipy.io import loadmat, whosmat

    file = io.BytesIO(data)
    _limit(sum(math.prod(shape) for _, shape, _ in whosmat(file)), name)
    return loadmat(file, simplify_cells=True)


def _from_variables(variables: dict[str, Any], name: str) -> Recording:
    recording = Recording(name)
    stated = []
    timed = []
    for key, values in _arrays({key: value for key, value in variables.items() if not key.startswith("__")}):
        leaf = key.rpartition(".")[2].lower()
        if values.size == 1:
            recording.numbers[key] = number = float(values.item())
            if leaf.replace("_", "") in _RATES and 0 < number < math.inf:
                stated.append(number)
        elif values.size >= _FEWEST and values.ndim <= 2:
            rows = np.atleast_2d(values.T if len(values) > values.shape[-1] else values)[:200]
            if (named := _TIME.fullmatch(leaf)) and len(rows) == 1 and _is_even(rows[0], 0.0):
                seconds = _seconds_in(named["unit"] or ("ms" if leaf == "ms" else "s")) or 1
                timed.append(float((rows.size - 1) / (np.ptp(rows) * seconds)))
                continue
            names = [key] if len(rows) == 1 else [f"{key}[{at}]" for at in range(1, len(rows) + 1)]
            recording.channels += map(Channel, names, rows)
    _limit(sum(len(channel.values) for channel in recording.channels), name)
    # Of several rates, it is unknown which belongs to the chosen channel.
    if (rates := stated or timed) and max(rates) < 1.001 * min(rates):
        recording.rate = rates[0]
    return recording


def _arrays(value: Any, path: str = "") -> Iterator[tuple[str, Floats]]:
    """The real arrays in nested structs and cells."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _arrays(item, f"{path}.{key}" if path else key)
    elif isinstance(value, list):
        for at, item in enumerate(value, 1):
            yield from _arrays(item, f"{path}[{at}]")
    elif np.asarray(value).dtype.kind in "iuf":
        yield path, np.asarray(value, float)


def _long_table(data: bytes, name: str) -> DataTable | None:
    """A long, regular text file, read ten times as fast. Its two ends go through the table reader.

    Anything unusual gives None, and is left for that reader to understand or refuse.
    """
    if len(data) < 10 * _PROBED_BYTES or b"\0" in data[:_PROBED_BYTES]:
        return None
    data = data.rstrip()
    head = data[: data.rfind(b"\n", 0, _PROBED_BYTES)]
    tail = data[data.find(b"\n", -_PROBED_BYTES) :]
    try:
        ends = read_table(head + tail, name)
    except InputError:
        return None
    known = np.stack([column.values for column in ends.columns], axis=1)
    skipped = int(ends.rows[0]) - 1
    count = data.count(b"\n") + 1 - skipped
    early = head.count(b"\n") + 1 - skipped
    _limit(count * len(ends.columns), name)
    mark = next((mark for mark in ";\t," if mark.encode() in tail and len(ends.columns) > 1), None)
    body = data.removeprefix(b"\xef\xbb\xbf")
    body = body if mark == "," else body.replace(b",", b".")
    try:
        values = np.loadtxt(io.BytesIO(body), delimiter=mark, skiprows=skipped, ndmin=2, encoding="latin-1")
    except ValueError:
        return None
    probed = np.r_[:early, count - tail.count(b"\n") : count]
    if len(values) != count or not np.array_equal(values[probed], known) or not np.isfinite(values).all():
        return None
    columns = (
        replace(column, values=row, steps=np.broadcast_to(column.step, count))
        for column, row in zip(ends.columns, values.T, strict=True)
    )
    return DataTable(
        name, tuple(columns), skipped + 1 + np.arange(count), units=ends.units, positions=ends.positions
    )


def _from_table(table: DataTable) -> Recording:
    recording = Recording(table.name)
    for at, column in enumerate(table.columns):
        values = column.values
        title = column.name.casefold()
        named = _TIME.fullmatch(title)
        unit = column.unit or (named and named["unit"]) or ("ms" if title == "ms" else "")
        if named and not unit:
            unit = next(filter(_seconds_in, table.units), "")
        seconds = _seconds_in(unit or "s")
        has_others = len(table.columns) > 1 and len(values) >= _FEWEST
        is_even = has_others and _is_even(values, column.step)
        if named and len(table.columns) == 1 and len(values) >= _FEWEST and _is_even(values, column.step):
            raise refusal(table.name, "The table holds only the time", "Export the signal's column too")
        if has_others and recording.rate is None and (named or (unit and seconds)):
            if not seconds:
                raise refusal(
                    f"{table.name}, column {column.name}",
                    f"{as_typed(unit)} is not a unit of time",
                    "Use s, ms or µs",
                )
            if not is_even:
                steps = np.diff(values)
                row = table.place(int(np.abs(steps - np.median(steps)).argmax()) + 1)
                raise refusal(
                    row,
                    "The time does not rise in even steps",
                    "Use a stretch without gaps, or remove this column and give sample_rate",
                )
        elif not is_even:
            place = table.positions[at] + 1
            recording.channels.append(Channel(column.name or f"column {at + 1}", values, column.unit, place))
            continue
        elif recording.rate or title or np.array_equal(values, np.rint(values)):
            # A counter, or a ramp whose unit is anyone's guess.
            continue
        span = float(values[-1] - values[0])
        recording.rate = (len(values) - 1) / (span * (seconds or 1))
        recording.rate_error = float(column.steps[-1]) / span
    return recording


def _seconds_in(unit: str) -> float | None:
    if unit.lower() in ("us", "µs", "μs"):
        return 1e-6
    hours = conversion(unit, "time")
    return hours and 3600 * hours[0]


def _is_even(times: Floats, rounding: float) -> bool:
    """The times rise along a straight line, apart from rounding and a jitter of under half a step."""
    span = times[-1] - times[0]
    slack = 0.45 * span / (len(times) - 1) + min(rounding, span / 100)
    return bool(span > 0 and np.abs(times - np.linspace(times[0], times[-1], len(times))).max() <= slack)


def _limit(samples: int, name: str) -> None:
    if samples > MAX_SAMPLES:
        problem = f"The file holds {samples:,} samples, and the limit is {MAX_SAMPLES:,}"
        raise refusal(name, problem, "Save one channel, or a shorter stretch")
