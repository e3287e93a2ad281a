"""The one search for remedies: try a kind's changes, smallest first, and keep those that work."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Protocol

from cogsmith import progress
from cogsmith.design.levers import DUTY_KEYS, Lever, value_at
from cogsmith.errors import Fault, InputError
from cogsmith.result import Check, Remedy, Result
from cogsmith.wording import as_settings

MOST_REMEDIES = 3
"""For one check. More would only be larger changes."""
_MOST_ROUNDS = 4
"""How many changes are stacked where no single one is enough."""
_MOST_SEARCHES = 3
_PATIENCE = 3
"""A lever is dropped after this many steps in a row that bring the check no nearer."""
_RANK = {"pass": 0, "warn": 1, "fail": 2}


class Repairable(Protocol):
    most_trials: ClassVar[int]

    def with_keys(self, changes: Mapping[str, Any]) -> "Repairable": ...

    def try_remedy(self, changed: Any, result: Result) -> Result: ...

    def remedy_levers(self, result: Result) -> Sequence[Lever]: ...


class NoRemedyError(InputError):
    """No change that was tried makes every check pass. `tried` lists those changes."""

    def __init__(self, *faults: Fault, tried: Sequence[Remedy] = ()) -> None:
        super().__init__(*faults)
        self.tried = tuple(tried)


@dataclass(frozen=True, eq=False)
class Trial:
    """A design with `changes`, solved. `levers` are the further changes that it offers."""

    changes: Remedy
    checks: Mapping[str, Check]
    levers: Sequence[Lever]
    design: Mapping[str, Any]
    size: float

    @property
    def failed(self) -> set[str]:
        return {name for name, check in self.checks.items() if check.status == "fail"}

    def shortfall(self, names: Collection[str]) -> float:
        """How far the failed ones of these checks are from their limits, each as a share from 0 to 1."""
        total = 0.0
        for name in self.failed.intersection(names):
            value, limit = self.checks[name].value, self.checks[name].limit
            if value is None or limit is None:
                total += 1
            else:
                total += abs(value - limit) / (abs(value - limit) + abs(limit) + 1e-3)
        return total


@dataclass(eq=False)
class RemedySearch:
    """For one solved design. Nothing is tried until it is asked for, and nothing twice."""

    design: Repairable
    result: Result
    _trials: dict[str, Trial | None] = field(default_factory=dict)
    _tried: list[Remedy] = field(default_factory=list)
    _found: dict[str, tuple[Remedy, ...]] = field(default_factory=dict)
    _repairs: list[Trial] = field(default_factory=list)
    _budget: int = 0

    def remedies(self, name: str) -> tuple[Remedy, ...]:
        """The smallest changes that improve this check's verdict, and make no other check fail."""
        if name not in self._found:
            self._found[name] = self._search(name)
        return self._found[name]

    def _search(self, name: str) -> tuple[Remedy, ...]:
        start = self._start()
        rank = _RANK[start.checks[name].status]

        def is_cured(trial: Trial) -> bool:
            if name in trial.checks:
                return _RANK[trial.checks[name].status] < rank
            # A check that is gone may only have been skipped, behind another that fails.
            return not trial.failed

        # All checks together may take a few searches' worth, so that a hopeless design answers in time.
        self._budget = min(self._budget, _MOST_SEARCHES * self.design.most_trials - len(self._tried))
        cures: list[Remedy] = []
        for trial in self._cures(start, {name}, is_cured):
            # A cure that only adds to a better one is not worth offering.
            if not any({**trial.changes, **better} == trial.changes for better in cures):
                cures.append(trial.changes)
        return tuple(cures[:MOST_REMEDIES])

    def repair(self) -> Remedy:
        """The smallest change found with which no check fails."""
        start = self._start()
        if not start.failed:
            return {}
        # Curing every check takes more stacked changes than curing one.
        self._budget *= 2
        if cures := self._cures(start, start.failed, lambda trial: not trial.failed):
            return cures[0].changes
        # One check alone may lead to a change that cures the others too.
        for name in sorted(start.failed):
            self.remedies(name)
            if self._repairs:
                return min(self._repairs, key=_preference).changes
        names = ", ".join(name for name in start.checks if name in start.failed)
        if self._tried:
            keys = ", ".join(dict.fromkeys(key for changes in self._tried for key in changes))
            remedy = f"Tried {len(self._tried)} changes of {keys}, with the duty as it is"
        else:
            remedy = "This kind offers no change for that. Follow the check's own message"
        raise NoRemedyError(Fault("", f"Nothing that was tried cures {names}", remedy), tried=self._tried)

    def _start(self) -> Trial:
        self._budget = self.design.most_trials
        checks = {check.name: check for check in self.result.checks}
        return Trial({}, checks, self.design.remedy_levers(self.result), self.result.design, 0.0)

    def _cures(self, start: Trial, names: set[str], is_cured: Callable[[Trial], bool]) -> list[Trial]:
        """Each lever's first step that cures. If there is none, go on from the step that came nearest."""
        current = start
        for _ in range(_MOST_ROUNDS):
            cures, helpful = [], []
            for lever in current.levers:
                if not any(map(lever.may_cure, names & current.failed or names)):
                    continue
                for trial in self._steps(current, lever, names):
                    if not trial.failed:
                        self._repairs.append(trial)
                    is_harmless = trial.failed <= start.failed
                    if is_harmless and is_cured(trial):
                        cures.append(trial)
                        break
                    if trial.shortfall(names) < current.shortfall(names) - 1e-6:
                        helpful.append(trial)
            if cures or not helpful:
                return sorted(cures, key=_preference)
            # A step may uncover a check that was skipped, or break another, which the next one must mend.
            current = min(
                helpful,
                key=lambda trial: (trial.shortfall(names | (trial.failed - start.failed)), trial.size),
            )
            names = names | (current.failed - start.failed)
        return []

    def _steps(self, current: Trial, lever: Lever, names: set[str]) -> Iterator[Trial]:
        nearest, idle = current.shortfall(names), 0
        for step in lever.steps:
            trial = self._trial({**current.changes, **step})
            if trial is None or any(
                name in trial.checks and trial.checks[name].status != "pass" for name in lever.needs
            ):
                continue
            moved = sum(_distance(value_at(current.design, key), value_at(trial.design, key)) for key in step)
            yield replace(trial, size=current.size + lever.weight * moved)
            idle += 1
            if trial.shortfall(names) < nearest or not nearest:
                nearest, idle = trial.shortfall(names), 0
            if idle == _PATIENCE:
                return

    def _trial(self, changes: Remedy) -> Trial | None:
        """None for a change that is refused, that touches the duty, or that there is no time for."""
        changes = {key: value for key, value in changes.items() if value != value_at(self.result.design, key)}
        label = as_settings(dict(sorted(changes.items())))
        if label in self._trials:
            return self._trials[label]
        if not changes or self._budget <= 0 or any(key.partition(".")[0] in DUTY_KEYS for key in changes):
            return None
        most = self.design.most_trials
        progress.report(max(most - self._budget, 0), most, "Trying remedies")
        self._trials[label] = None
        self._tried.append(changes)
        try:
            other = self.design.with_keys(changes)
            self._budget -= 1
            # A trial must not write into the folder of the run that asked for it.
            with progress.listening(None), progress.running_in():
                result = self.design.try_remedy(other, self.result)
        except (InputError, ArithmeticError):
            return None
        if _keeps_ratio(self.result, result):
            checks = {check.name: check.with_search(None) for check in result.checks}
            self._trials[label] = Trial(changes, checks, other.remedy_levers(result), result.design, 0.0)
        return self._trials[label]


def _preference(trial: Trial) -> tuple[int, float]:
    return len(trial.failed), trial.size


def _keeps_ratio(before: Result, after: Result) -> bool:
    ratio = before.values.get("ratio")
    return not isinstance(ratio, float | int) or math.isclose(after.values.get("ratio", ratio), ratio)


def _distance(old: Any, new: Any) -> float:
    """How large a change is. Doubling a size counts about 0.7, and another material or choice counts 1."""
    if isinstance(old, list) or isinstance(new, list):
        count = max(len(value) for value in (old, new) if isinstance(value, list))
        olds, news = (value if isinstance(value, list) else [value] * count for value in (old, new))
        return max(map(_distance, olds, news), default=0.0)
    if old == new:
        return 0.0
    if isinstance(new, bool) or not all(isinstance(value, int | float) for value in (old or 0, new or 0)):
        return 1.0
    difference = abs((new or 0) - (old or 0))
    if (old or 0) > 0 and (new or 0) > 0:
        # Near zero, as with a shift, a large factor is a small change.
        return min(abs(math.log(new / old)), 2 * difference)
    return min(difference, 1.0)
