"""A screened train as a gearbox that is cut, rolled and rated, and how to amend one that fails."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from cogsmith import progress
from cogsmith.analysis.sizing.candidates import Candidates
from cogsmith.design.fields import FileSource
from cogsmith.design.model import given_keys
from cogsmith.errors import InputError
from cogsmith.kinds.gearbox import Gearbox, Whole
from cogsmith.kinds.sizing.housed import Housed, tooth_size
from cogsmith.kinds.sizing.joints import cramped_joints, input_bores, weak_joints
from cogsmith.kinds.sizing.keys import SizingKeys
from cogsmith.kinds.sizing.screen import Lead
from cogsmith.result import Check, Result

_GREASED = ("gear-pair", "planetary", "wolfrom", "bevel-pair")
"""The types whose plastic teeth are rated by their lubrication."""
_LEFT_OUT = ("helix_angle", "pin_offset", "profile_shift")
"""Keys that a design need not state where they are 0."""
_LOAD_POWERS = {"contact_safety": 2, "contact_stress": 2, "pin_contact": 2, "joint": 1, "life": 1 / 3}
_LOAD_POWERS |= dict.fromkeys(("safety", "stress", "wear", "deflection", "bending", "seat", "temperature"), 1)
"""The endings of checks that less load would pass, with the power of their excess that the load has."""
_LEAST_STEP, _MOST_STEP = 1.08, 4.0
"""The range of the factor by which one failure raises a stage's reserve."""
_COARSER, _MOST_VOLUME = 1.2, 2.5
"""Teeth that are so much larger make another design, which is worth at most so many times the room."""
_GROWTH = 1.08
"""A stage that fails for another reason than its load gets so much wider."""


@dataclass(frozen=True, eq=False)
class Built:
    """`data` are the keys of the gearbox's file."""

    lead: Lead
    data: dict[str, Any]
    result: Result
    whole: Whole

    @property
    def failed(self) -> list[Check]:
        return [check for check in self.result.checks if check.status == "fail"]

    @property
    def weak(self) -> list[Check]:
        return weak_joints(self.result)

    @property
    def description(self) -> str:
        """Such as "gear-pair 3.2:1, planetary 5:1"."""
        stages = zip(self.lead.types, self.lead.train.stages, strict=True)
        return ", ".join(f"{name} {stage.ratio:.3g}:1" for name, stage in stages)

    @property
    def volume(self) -> float:
        """Of the cylinder around its housing, in mm³."""
        return math.pi / 4 * self.whole.outer_diameter**2 * self.whole.length

    def excesses(self, keys: SizingKeys) -> dict[str, tuple[float, float]]:
        """Each limit of size that it passes, with its own size and the limit."""
        sizes = {
            "max_diameter": (self.whole.outer_diameter, keys.max_diameter),
            "max_length": (self.whole.length, keys.max_length),
        }
        return {key: (size, most) for key, (size, most) in sizes.items() if most and size > most}


def gearbox_data(keys: SizingKeys, lead: Lead) -> dict[str, Any]:
    practice = lead.spaces.practice
    stages = []
    for name, stage in zip(lead.types, lead.train.stages, strict=True):
        table = {key: _tidy(value) for key, value in stage.keys.items()}
        # With a center distance, a shift of 0 is not the default.
        idle = [key for key in _LEFT_OUT if table.get(key) in (0, [0, 0]) and "center_distance" not in table]
        table = {key: value for key, value in table.items() if key not in idle}
        if name in _GREASED and (thermal := given_keys(practice.thermal)):
            table["thermal"] = thermal
        if name == "worm-pair" and not practice.is_plastic:
            table["material"] = {"name": list(lead.spaces.worm_names)}
        stages.append(table)
    if lead.input_bore:
        stages[0]["body"] = stages[0].get("body", {}) | {"bore": _tidy(input_bores(lead))}
    data = {
        "kind": "gearbox",
        "units": None if keys.units == "mm" else keys.units,
        "motor": keys.motor,
        "coaxial": True if keys.coaxial and "gear-pair" in lead.types else None,
        "load": keys.load and given_keys(keys.load),
        "material": {"name": keys.material.name} | given_keys(keys.material),
        "fabrication": given_keys(practice.fabrication),
        "housing": practice.sheet and {"sheet": _tidy(practice.sheet)},
        "stages": stages,
    }
    if not practice.is_plastic and set(lead.types) == {"worm-pair"}:
        del data["material"]
    return {key: value for key, value in data.items() if value}


def _tidy(value: Any) -> Any:
    """As one would type it: 2 for 2.0, and no tail of rounding."""
    if isinstance(value, list):
        return [_tidy(item) for item in value]
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() else round(value, 6)


def build(keys: SizingKeys, lead: Lead) -> Built | InputError:
    """The gearbox, or its refusal."""
    data = gearbox_data(keys, lead)
    try:
        with progress.listening(None):
            return Built(lead, data, *Gearbox.from_keys(data, FileSource()).solve_whole())
    except InputError as error:
        return error


def amended(keys: SizingKeys, lead: Lead, outcome: Built | InputError) -> Lead | None:
    """The best train of the same types that may not fail in the same way, if there is one."""
    need = lead.need
    checks: list[list[Check | None]] = [[] for _ in lead.stages]
    if isinstance(outcome, InputError):
        blamed = [(fault.key, None) for fault in outcome.faults]
    else:
        faulty = [*outcome.failed, *cramped_joints(lead, outcome.weak)]
        blamed = [(check.name, check) for check in faulty]  # type: ignore[misc]
        excesses = outcome.excesses(keys)
        if "max_diameter" in excesses and need.max_diameter < math.inf:
            size, most = excesses["max_diameter"]
            need = replace(need, max_diameter=lead.train.diameter * most / size)
        if "max_length" in excesses and need.max_length < math.inf:
            size, most = excesses["max_length"]
            need = replace(need, max_length=lead.train.length * most / size)
    for name, check in blamed:
        own = [at for at in range(len(checks)) if name.startswith((f"stage_{at + 1}_", f"stages[{at}]"))]
        pairs = [at for at, each in enumerate(lead.types) if each == "gear-pair"]
        for at in own or pairs or range(len(checks)):
            checks[at].append(check if own else None)
    # The whole reserve may ask for more than the limits leave, though a slightly larger stage would do.
    for is_gentle in (False, True) if any(checks) else (False,):
        stages = tuple(map(partial(_stronger, is_gentle=is_gentle), lead.stages, lead.train.stages, checks))
        if other := lead.again(stages, need, lead.failures + 1):
            return other
    return None


def _stronger(space: Housed, stage: Candidates, checks: list[Check | None], is_gentle: bool) -> Housed:
    """`None` stands for a refusal, or for a failure of the whole gearbox. A gentle change only grows it."""
    overloads = [None if is_gentle else _overload(check) for check in checks]
    # More reserve alone may only lengthen a key, and more diameter alone lets the gears get narrower.
    if None in overloads or any(check and check.name.endswith("_joint") for check in checks):
        space = replace(space, least_diameter=_GROWTH * float(stage.diameter))
    if (known := [each for each in overloads if each]) and math.isfinite(stage.margin):
        step = min(max(known) * _LEAST_STEP, _MOST_STEP)
        space = replace(space, reserve=space.reserve * float(stage.margin) * step)
    return space


def _overload(check: Check | None) -> float | None:
    """About how many times too high the load is, or `None` if the check does not tell."""
    if check is None or not check.value or not check.limit or check.value * check.limit < 0:
        return None
    excess = max(check.value / check.limit, check.limit / check.value)
    return next((excess**power for end, power in _LOAD_POWERS.items() if check.name.endswith(end)), None)


def coarser(lead: Lead) -> Lead | None:
    """The best train of the same types with larger teeth in each stage, which forgive rough making."""
    stages = tuple(
        replace(space, least_size=_COARSER * tooth_size(stage.keys))
        for space, stage in zip(lead.stages, lead.train.stages, strict=True)
    )
    other = lead.again(stages, lead.need, 0)
    return other if other and other.train.volume <= _MOST_VOLUME * lead.train.volume else None
