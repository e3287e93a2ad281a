"""Where nothing fits: the gearbox that comes nearest, and the limit that stops it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from cogsmith.design.model import given_keys
from cogsmith.errors import InputError
from cogsmith.kinds.sizing.keys import SizingKeys
from cogsmith.kinds.sizing.screen import Lead, Screen, need_of
from cogsmith.kinds.sizing.search import Outcome, verify
from cogsmith.kinds.sizing.trial import Built
from cogsmith.result import Check, Result
from cogsmith.wording import significant

_SIZES = {"max_diameter": "across", "max_length": "long"}
_EASED: tuple[tuple[str, Any], ...] = (
    *(("max_stages", count) for count in (2, 3, 4)),
    *(("ratio_tolerance", share) for share in (0.03, 0.1)),
    ("center_distance", None),
    ("face_width", None),
    ("types", None),
    ("coaxial", False),
)
"""The limits that are eased in turn, one at a time, to find the one in the way."""
_LIGHTER = (0.3, 0.1, 0.01, 0.001, 0.0001)
"""The shares of the load that are tried where no size bears all of it."""


@dataclass(frozen=True)
class Nearest:
    """Without `checks`, the gearbox meets the need after all."""

    built: Built | None
    checks: list[Check]


def nearest(keys: SizingKeys, first: Outcome) -> Nearest:
    """`first` is what the search within the limits came to."""
    outcomes = [first]
    if keys.max_diameter or keys.max_length:
        outcomes.append(verify(keys, _unlimited_leads(keys), 1, is_limited=False))
    if passed := [built for outcome in outcomes for built in (*outcome.too_large, *outcome.offers)]:
        built = min(
            passed, key=lambda each: math.prod(size / most for size, most in each.excesses(keys).values())
        )
        return Nearest(built, _size_checks(keys, built))
    if not any(outcome.trials for outcome in outcomes):
        for key, eased in _eased(keys):
            if leads := _unlimited_leads(eased):
                outcome = verify(eased, leads, 1, is_limited=False)
                if outcome.offers:
                    built = outcome.offers[0]
                    return Nearest(built, [_eased_check(keys, key, built), *_size_checks(keys, built)])
        return Nearest(None, [_hopeless_check(keys)])
    if failed := [built for outcome in outcomes for built in outcome.failed]:
        built = min(failed, key=lambda each: len(each.failed))
        names = ", ".join(check.name for check in built.failed)
        message = f"Every gearbox that was built fails a check. The nearest, nearest.toml, fails {names}."
        return Nearest(built, [Check("candidates", "fail", 0, 1, message), *_size_checks(keys, built)])
    fault = next(error for outcome in outcomes for error in outcome.refusals).faults[0]
    message = (
        f"No train that was found can be built as a gearbox. Of the first, that design says: {fault.problem}."
    )
    return Nearest(None, [Check("candidates", "fail", 0, 1, message)])


def admits_nearest(keys: SizingKeys, result: Result, eased: SizingKeys) -> bool:
    """Whether `eased` is sure to get an offer, since the nearest gearbox of the failed `result` suits it.

    Where nothing within the limits was worth building, that gearbox came from the search without limits.
    The eased design falls back on the very same search, if only the numbers of its limits differ.
    """
    failed = {check.name: check.value for check in result.checks if check.status == "fail"}
    if not failed or not failed.keys() <= _SIZES.keys():
        return False
    if not all(size and size <= (getattr(eased, key) or 0) for key, size in failed.items()):
        return False
    if given_keys(eased.with_keys({key: getattr(keys, key) for key in failed})) != given_keys(keys):
        return False
    return not Screen.of(keys).leads(need_of(keys))


def _unlimited_leads(keys: SizingKeys) -> list[Lead]:
    need = replace(need_of(keys), max_diameter=math.inf, max_length=math.inf)
    screen = Screen.of(keys)
    if keys.max_diameter:
        return screen.leads(replace(need, objective="diameter"))
    leads = screen.leads(replace(need, objective="size"))
    if keys.max_length:
        return [replace(lead, train=replace(lead.train, cost=lead.train.length)) for lead in leads]
    return leads


def _eased(keys: SizingKeys) -> Iterator[tuple[str, SizingKeys]]:
    for key, value in _EASED:
        own = getattr(keys, key)
        if own < value if value else own:
            eased = keys.model_copy(update={key: value})
            try:
                Screen.of(eased)
            except InputError:
                continue
            yield key, eased


def _size_checks(keys: SizingKeys, built: Built) -> list[Check]:
    checks = []
    for key, (size, most) in built.excesses(keys).items():
        message = (
            f"Nothing was found within {key} = {most:g} mm. The nearest gearbox, nearest.toml, is "
            f"{significant(size, 4)} mm {_SIZES[key]}: {built.description}."
        )
        checks.append(Check(key, "fail", size, most, message, "mm"))
    return checks


def _eased_check(keys: SizingKeys, key: str, built: Built) -> Check:
    message = (
        f"Nothing was found that keeps to {key}. The nearest gearbox, nearest.toml, keeps to the other "
        f"choices: {built.description}."
    )
    if key == "max_stages":
        return Check(key, "fail", len(built.lead.types), keys.max_stages, message)
    if key == "ratio_tolerance":
        error = abs(float(built.whole.transmission.ratio) / keys.ratio - 1)
        return Check(key, "fail", error, keys.ratio_tolerance, message)
    distance = max(float(stage.center_distance) for stage in built.lead.train.stages)
    if key == "center_distance" and distance:
        return Check(key, "fail", distance, keys.center_distance, message, "mm")
    return Check(key, "fail", None, None, message)


def _hopeless_check(keys: SizingKeys) -> Check:
    """No single limit is in the way: tell how much of the load could be borne within them all."""
    need = need_of(keys)
    screen = Screen.of(keys)
    limits = " and ".join(f"{key} = {getattr(keys, key):g} mm" for key in _SIZES if getattr(keys, key))
    within = f"Within {limits}" if limits else "At best"
    if not need.duty or not screen.leads(
        replace(need, duty=None, max_diameter=math.inf, max_length=math.inf)
    ):
        message = (
            f"No stages reach a ratio of {keys.ratio:g} within these limits, and easing only one does not "
            "help. See ratio_tolerance, max_stages, types, center_distance and [fabrication]."
        )
        return Check("candidates", "fail", 0, 1, message)
    message = f"No gearbox of {keys.material.name} carries this load at this speed, in any size."
    for share in _LIGHTER:
        if screen.leads(replace(need, duty=replace(need.duty, torque=share * need.duty.torque))):
            message += f" {within}, one may carry about {100 * share:g}% of it."
            break
    else:
        message += f" {within}, nothing was found even for {100 * _LIGHTER[-1]:g}% of it."
    return Check("candidates", "fail", 0, 1, f"{message} Use a stronger material, or less load or speed.")
