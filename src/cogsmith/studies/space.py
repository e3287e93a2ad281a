"""The keys that a study varies, and the values that each may take."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from cogsmith.design.dotted_keys import split_key
from cogsmith.design.faults import unit_of_key
from cogsmith.design.model import Design, Table
from cogsmith.errors import Fault, InputError, refusal
from cogsmith.inputs.units import dimension_of, parse_quantity
from cogsmith.wording import as_typed

Settings = dict[str, Any]
"""One candidate: a value for each varied key."""

MOST_ROWS = 1_000_000
"""In one sweep."""
_SWEEP_STEPS = 11
"""The values in a sweep's range by default, which cut it into tenths."""
_MOST_PROBES = 100
"""The listed values of a key that are tried on the design before the study starts."""

End = Annotated[float, Field(ge=-1e12, le=1e12)] | Annotated[str, Field(max_length=100)]


class Range(Table):
    """From one value to another. A key that takes whole numbers gets only those."""

    first: End = Field(alias="from")
    """The first value. Write it as text to give it a unit."""
    last: End = Field(alias="to")
    """The last value."""
    step: End | None = None
    """The distance between values. Without it, `steps` sets the spacing, and a key that takes whole numbers
    goes in steps of 1 if that is left out too.
    """
    steps: int | None = Field(None, ge=2, le=MOST_ROWS)
    """The number of evenly spaced values, in place of `step`. By default a sweep takes 11, and an
    optimization may take any value in the range.
    """

    @model_validator(mode="after")
    def _one_spacing(self) -> Self:
        if self.step is not None and not plain_number(self.step) > 0:
            raise refusal("step", f"{as_typed(self.step)} is no step", "Give a positive one")
        if self.step and self.steps:
            raise refusal("steps", "step and steps both set the spacing", "Give one of them")
        return self


@dataclass(frozen=True)
class Axis:
    """`levels` lists the values, unless the key is continuous between its `ends`."""

    key: str
    levels: Sequence[Any] = ()
    ends: tuple[float, float] | None = None
    unit: str = ""

    def at(self, share: float) -> Any:
        """The value at a share from 0 to 1 of the way along."""
        if self.ends is None:
            return self.levels[min(int(share * len(self.levels)), len(self.levels) - 1)]
        low, high = self.ends
        return min(max(float(f"{low + share * (high - low):.6g}"), low), high)

    def neighbors(self, value: Any) -> list[Any]:
        """The next level, or a twentieth of the range, to each side."""
        if self.ends is None:
            at = self.levels.index(value)
            return [self.levels[other] for other in (at - 1, at + 1) if 0 <= other < len(self.levels)]
        share = (value - self.ends[0]) / (self.ends[1] - self.ends[0])
        return [self.at(other) for other in (share - 0.05, share + 0.05) if 0 <= other <= 1]


def plain_number(value: float | str, unit: str = "") -> float:
    """A number, or text with a unit in the product's own: in `unit`, where that is known."""
    if not isinstance(value, str):
        return value
    written = re.sub(r"^[\d\s.,/+-]*(?:[eE][+-]?\d+)?\s*", "", value)
    if not (dimension := dimension_of(unit or written)):
        raise refusal("", f"{as_typed(value)} is not a number in a unit that fits", "Give a plain number")
    return parse_quantity(value, dimension)


def flattened(table: Any, leaves: frozenset[str] = frozenset()) -> Any:
    """Nested tables as dotted keys. A table that holds one of the keys `leaves` is a value."""
    if not isinstance(table, Mapping):
        return table
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, Mapping) and value and not leaves & value.keys():
            flat |= {f"{key}.{inner}": item for inner, item in flattened(value, leaves).items()}
        else:
            flat[key] = value
    return flat


def value_at(data: Any, key: str) -> Any:
    """What nested data holds at a dotted key, or `None`."""

    def inside(holder: Any, step: str) -> Any:
        if isinstance(holder, list | tuple) and step.isdecimal() and int(step) < len(holder):
            return holder[int(step)]
        return holder.get(step) if isinstance(holder, Mapping) else None

    return reduce(inside, split_key(key), data)


def listed_per_gear(design: Design, keys: Iterable[str]) -> Design:
    """The design with a shared or default value written as a list, wherever a key names an item of it."""
    data = design.model_dump(mode="json", by_alias=True)
    count = len(data["teeth"]) if isinstance(data.get("teeth"), list) else 2
    for parent in {key.rpartition("[")[0] for key in keys if key.endswith("]")}:
        if isinstance(value := value_at(data, parent), list):
            continue
        with suppress(InputError):
            # The result knows a default, and a single number that stands for the driver alone.
            result = design.solve()
            value = result.values.get(parent, value_at(result.design, parent))
        if isinstance(value, list | int | float | str):
            with suppress(InputError):
                design = design.with_keys({parent: value if isinstance(value, list) else [value] * count})
    return design


def axes_of(
    design: Design, vary: Mapping[str, Sequence[Any] | Range], sweep: bool
) -> tuple[list[Axis], list[Design]]:
    """The axes, and the designs that were tried to learn what each key takes."""
    axes: list[Axis] = []
    tried: list[Design] = []
    faults: list[Fault] = []
    firsts = {key: values.first if isinstance(values, Range) else values[0] for key, values in vary.items()}
    for key, values in vary.items():
        probes = [values.first, values.last] if isinstance(values, Range) else values[:_MOST_PROBES]
        if isinstance(values, Range) and isinstance(values.first, float) and isinstance(values.last, float):
            middle = (values.first + values.last) / 2
            probes = [*probes, middle, round(middle)]
        outcomes = [_probe(design, firsts, key, value) for value in probes]
        accepted = [outcome for outcome in outcomes if isinstance(outcome, Design)]
        tried += accepted
        try:
            if not accepted and (own := _own_faults(outcomes[0], key)):
                raise InputError(*(Fault("", fault.problem, fault.remedy) for fault in own))
            axes.append(
                _ranged(key, values, outcomes, sweep) if isinstance(values, Range) else Axis(key, values)
            )
        except InputError as error:
            faults += error.under(f"vary.{key}").faults
    if faults:
        raise InputError(*faults)
    return [replace(axis, unit=unit_of_key(type(design), axis.key)) for axis in axes], tried


def _probe(design: Design, firsts: Settings, key: str, value: Any) -> Design | InputError:
    """The design with this value: alone, or else with the other varied keys, which it may depend on."""
    try:
        return design.with_keys({key: value})
    except InputError as error:
        try:
            return design.with_keys(firsts | {key: value})
        except InputError:
            return error


def _own_faults(outcome: Design | InputError, key: str) -> list[Fault]:
    faults = outcome.faults if isinstance(outcome, InputError) else ()
    return [fault for fault in faults if key.startswith(fault.key) or fault.key.startswith(key)]


def _ranged(key: str, span: Range, outcomes: list[Design | InputError], sweep: bool) -> Axis:
    taken = [
        value_at(outcome.model_dump(by_alias=True), key) if isinstance(outcome, Design) else None
        for outcome in outcomes
    ]
    ends: list[Any] = [
        given if isinstance(given, float) else read
        for given, read in zip((span.first, span.last), taken[:2], strict=True)
    ]
    if not all(isinstance(end, int | float) for end in ends) or any(
        isinstance(read, str | bool) for read in taken
    ):
        raise refusal(
            "", "A range needs a key that takes numbers, and numbers at both ends", "List the values"
        )
    low, high = map(float, ends)
    if not low < high:
        raise refusal("", f"The range from {low:g} to {high:g} does not rise", "Give the smaller value first")
    whole = any(isinstance(read, int) for read in taken)
    if not (whole or sweep or span.step or span.steps):
        return Axis(key, ends=(low, high))
    if span.step:
        step = plain_number(span.step)
    elif whole and not span.steps:
        step = 1.0
    else:
        step = (high - low) / ((span.steps or _SWEEP_STEPS) - 1)
    if (count := (high - low) / step + 1) > MOST_ROWS + 1:
        raise refusal(
            "", f"The range has {count:,.9g} values, and the limit is {MOST_ROWS:,}", "Use a larger step"
        )
    levels = low + step * np.arange(math.floor(count + 1e-9))
    if whole:
        return Axis(key, np.unique(levels.round().astype(int)).tolist())
    return Axis(
        key,
        [float(f"{level:.12g}") for level in levels.round(12 - int(math.log10(max(abs(low), abs(high)))))],
    )


def grid_size(axes: Sequence[Axis]) -> float:
    return math.prod(len(axis.levels) or math.inf for axis in axes)


def grid_point(axes: Sequence[Axis], index: int) -> Settings:
    """The sweep's candidate of this number. The last key changes fastest."""
    settings = {}
    for axis in reversed(axes):
        index, level = divmod(index, len(axis.levels))
        settings[axis.key] = axis.levels[level]
    return dict(reversed(settings.items()))
