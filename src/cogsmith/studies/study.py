"""A sweep or an optimization of another design."""

import hashlib
import json
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib.metadata import version
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from cogsmith import progress
from cogsmith.design.fields import DataFile, essential
from cogsmith.design.linked import linked
from cogsmith.design.model import Design, Table
from cogsmith.design.upload_paths import ExactFiles
from cogsmith.errors import Fault, InputError, faults_within, refusal
from cogsmith.result import Check, Findings, Result
from cogsmith.studies.files import Files, by_path, files_of, keys_of, standing_alone, with_each_file
from cogsmith.studies.journal import Journal
from cogsmith.studies.judging import GRADES, INELIGIBLE, Row, Task, numbers, read_definition, require_number
from cogsmith.studies.outcome import Tally, charts, table_csv, worst
from cogsmith.studies.ranking import Ranker
from cogsmith.studies.search import Run
from cogsmith.studies.space import (
    MOST_ROWS,
    Axis,
    End,
    Range,
    axes_of,
    flattened,
    grid_size,
    listed_per_gear,
    plain_number,
    value_at,
)
from cogsmith.studies.workers import Workers
from cogsmith.wording import as_typed

_USUAL_EVALUATIONS = 400
"""The default of `evaluations`."""
_USUAL_KEEP = 3
"""The default of `keep`."""
_MOST_COLUMNS = 24
"""The values that a sweep lists if it names none."""
_TRIALS = (0.5, 0.0, 1.0, 0.25, 0.75)
"""Where along the ranges to look for a first candidate that solves, the middle first."""

Name = Annotated[str, Field(min_length=1, max_length=100)]
Levels = Annotated[list[Any], Field(min_length=1, max_length=10_000)]


class Limit(Table):
    """Bounds on a value, in its own unit or as text with one. They hold for every item of a list."""

    min: End | None = None
    """The lowest value that an eligible design may have. Without it, there is no lower limit."""
    max: End | None = None
    """The highest value that an eligible design may have. Without it, there is no upper limit."""

    def ends(self, name: str, unit: str) -> tuple[float | None, float | None]:
        try:
            low, high = (end if end is None else plain_number(end, unit) for end in (self.min, self.max))
            is_reversed = low is not None and high is not None and low > high
            if is_reversed or (low, high) == (None, None):
                raise refusal("", "This bounds nothing, or everything", "Give min, max, or a min below a max")
        except InputError as error:
            raise error.under(f"limits.{name}") from None
        return low, high


class Study(Design):
    """Sweep or optimize any other design, under its own checks and your limits."""

    kind: Literal["study"] = "study"
    design: DataFile = essential()
    """The design file to study."""
    vary: dict[Name, Levels | Range] = essential(min_length=1, max_length=30)
    """The keys of that design to vary, each with a list of values or a range."""
    minimize: list[Name] = essential([], max_length=6)
    """The names of the results to make as small as possible. If there is nothing to minimize or maximize, the
    study sweeps through the varied values.
    """
    maximize: list[Name] = essential([], max_length=6)
    """The names of the results to make as large as possible."""
    limits: dict[Name, Limit] = Field({}, max_length=50)
    """Limits that the results must keep to, in addition to the design's own checks."""
    fixed: dict[Name, Any] = Field({}, max_length=100)  # type: ignore[assignment]
    """Keys of that design that are changed in the same way for all candidates."""
    define: dict[Name, Annotated[str, Field(max_length=1000)]] = Field({}, max_length=8)
    """Further results of your own, as formulas in the design's results and keys."""
    columns: list[Name] = Field([], max_length=100)
    """Further results to show in the table. A sweep that names no result at all lists the first 24."""
    margin: float = Field(0.1, ge=0, le=10)
    """The share by which a design must clear its limits and its required safety factors to count as safely
    eligible.
    """
    evaluations: int | None = Field(None, ge=20, le=100_000)
    """The largest number of candidates that an optimization solves. By default it is 400."""
    keep: int | None = Field(None, ge=1, le=100)
    """How many of the best designs are written as files. By default it is 3."""
    seed: int = Field(0, ge=0, le=2**31)
    """The seed for the optimization's random numbers. The same seed gives the same run."""

    @field_validator("vary", "limits", "fixed", mode="before")
    @classmethod
    def _dotted(cls, table: Any, info: Any) -> Any:
        leaves = {"vary": {"from", "to"}, "limits": {"min", "max"}, "fixed": set()}[info.field_name]
        table = flattened(table, frozenset(leaves))
        if leaves and isinstance(table, Mapping):
            form = (
                "a list, or { from = 1, to = 2 }" if "from" in leaves else "{ min = 1 }, { max = 2 } or both"
            )
            for key, value in table.items():
                if isinstance(value, int | float | str):
                    raise refusal(key, f"{as_typed(value)} is a single value", f"Write {form}")
        return table

    @field_validator("minimize", "maximize", "columns", mode="before")
    @classmethod
    def _listed(cls, names: Any) -> Any:
        return [names] if isinstance(names, str) else names

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        faults = [
            Fault("maximize", f"{name} is minimized too", "Choose one")
            for name in self.maximize
            if name in self.minimize
        ]
        faults += [
            Fault(f"fixed.{key}", "This key is varied too", "Choose one")
            for key in self.fixed
            if key in self.vary
        ]
        if not self.objectives:
            ineffective = [key for key in ("evaluations", "keep", "seed") if getattr(self, key)]
            faults += [
                Fault(key, "This key has no effect on a sweep", "Give minimize or maximize")
                for key in ineffective
            ]
        for name, text in self.define.items():
            try:
                read_definition(text)
            except InputError as error:
                faults += error.under(f"define.{name}").faults
        if faults:
            raise InputError(*faults)
        return self

    @property
    def objectives(self) -> dict[str, int]:
        return dict.fromkeys(self.minimize, 1) | dict.fromkeys(self.maximize, -1)

    def _solve(self, findings: Findings) -> None:
        base = self._base()
        axes, probes = axes_of(base, self.vary, sweep=not self.objectives)
        size = grid_size(axes)
        if not self.objectives and size > MOST_ROWS:
            raise refusal(
                "vary",
                f"The sweep has {size:,.9g} candidates, and the limit is {MOST_ROWS:,}",
                "Use fewer values",
            )
        trial, seconds = self._trial(base, axes)
        files = files_of((base, *probes, *with_each_file(base, self.vary, probes)))
        if self.objectives:
            by_path(files)  # What the best designs could not hold is refused before the search.
        units = {check.name: check.unit for check in trial.checks} | dict(trial.units) if trial else {}
        task = self._task(base, trial, units)
        ranker = self._ranker(axes, task, units)
        settings = progress.run_settings()
        sent = replace(task, folder=None, uploads=ExactFiles(by_path(files))) if settings.scheduler else task
        with Workers(sent, settings.scheduler, seconds) as workers:
            workers.connect()
            with Journal(settings.folder, self._fingerprint(task, files)) as journal:
                run, neighbors = self._run(ranker, journal, workers, size)
                tally = self._tally(run)
                table = table_csv(journal.first(run.count), axes, tally, units)
                front = {index for _, index, _ in tally.best if len(self.objectives) > 1}
                findings.ranking = ranker.best(journal.first(run.count), run.count, front)
        findings.add(
            "", evaluated=run.count, **{grade.replace(" ", "_"): tally.grades[grade] for grade in GRADES}
        )
        findings.checks.append(self._any_eligible(tally, run.count))
        findings.charts += charts(tally, axes, units, neighbors)
        findings.attachments["study.csv"] = lambda: table
        if self.objectives and size > run.count:
            findings.notes.append(
                "A search finds good designs, and cannot prove that none is better. Try another seed."
            )
        if tally.best:
            self._add_best(findings, base, axes, tally, units)

    def _base(self) -> Design:
        with linked(self.design, "design") as design:
            pass
        if isinstance(design, Study):
            raise refusal("design", f"{self.design} is a study itself", "Name the design that it studies")
        with faults_within("fixed"):
            return listed_per_gear(design, [*self.fixed, *self.vary]).with_keys(self.fixed)

    @property
    def _named(self) -> list[tuple[str, str]]:
        """Each value that the study names, after the key that names it."""
        keys = ("minimize", "maximize", "limits", "define", "columns")
        return [(key, name) for key in keys for name in getattr(self, key)]

    def _trial(self, base: Design, axes: Sequence[Axis]) -> tuple[Result | None, float]:
        """A first result with all the named values, which tells their units, and its time in seconds."""
        missing = None
        for settings in (*({axis.key: axis.at(share) for axis in axes} for share in _TRIALS), {}):
            start = time.process_time()
            try:
                with progress.listening(None):
                    result = base.with_keys(settings).solve()
            except Exception:  # The candidate's row will give the reason.
                continue
            try:
                for key, name in self._named:
                    require_number(key, name, result, self.define)
            except InputError as error:
                missing = missing or error
            else:
                return result, time.process_time() - start
        if missing:
            raise missing
        return None, 1.0

    def _task(self, base: Design, trial: Result | None, units: Mapping[str, str]) -> Task:
        names = [name for _, name in self._named]
        if trial is not None and not names:
            names = [name for name, value in trial.values.items() if 0 < len(numbers(value)) <= 3][
                :_MOST_COLUMNS
            ]
        limits = {name: limit.ends(name, _unit(name, units)) for name, limit in self.limits.items()}
        source = base._files
        return Task(
            keys_of(base),
            source.folder,
            source.uploads,
            tuple(dict.fromkeys(names)),
            self.define,
            limits,
            self.margin,
        )

    def _ranker(self, axes: Sequence[Axis], task: Task, units: Mapping[str, str]) -> Ranker:
        # The file may have one value, or none, where a key names an item of a list.
        parents = [key.rpartition("[")[0] for key in (*self.fixed, *self.vary) if key.endswith("]")]
        lists = {key: value for key in parents if (value := value_at(task.design, key))}
        named = {name: _unit(name, units) for name in task.names}
        return Ranker(self.design.name, lists | self.fixed | lists, axes, self.objectives, named, self.units)

    def _fingerprint(self, task: Task, files: Files) -> str:
        """Changes with anything that could change a row."""
        own = self.model_dump(mode="json", exclude={"keep", "design"})
        digests = [(path, hashlib.sha256(content).hexdigest()) for path, content in files]
        return hashlib.sha256(
            json.dumps([version("cogsmith"), own, task.design, digests]).encode()
        ).hexdigest()

    def _run(self, ranker: Ranker, journal: Journal, workers: Workers, size: float) -> tuple[Run, list[Row]]:
        """The finished run, and its best row with those that differ from it in one key."""

        def hand_over(rows: list[tuple[int, Row]]) -> None:
            progress.hand_over(lambda: ranker.batch(rows))

        axes = ranker.axes
        budget = self.evaluations or _USUAL_EVALUATIONS
        if not self.objectives or size <= budget:
            run = Run(axes, journal, workers, int(size), hand_over)
            run.sweep()
            return run, []
        run = Run(axes, journal, workers, budget, hand_over)
        reserve = min(2 * len(axes), budget // 2)
        if len(self.objectives) == 1:
            run.evolve(self.objectives, self.seed, reserve)
        else:
            run.spread_front(self.objectives, self.seed, reserve)
        best = [row.settings for _, _, row in self._tally(run).best[:1]]
        neighbors = [
            row | {axis.key: value}
            for row in best
            for axis in axes
            for value in axis.neighbors(row[axis.key])
        ]
        return run, run.rows([*best, *neighbors[:reserve]])

    def _tally(self, run: Run) -> Tally:
        return Tally(self.objectives, self.keep or _USUAL_KEEP).read(run.journal.first(run.count), run.count)

    def _any_eligible(self, tally: Tally, count: int) -> Check:
        eligible = count - tally.grades[INELIGIBLE]
        if tally.best or (eligible and not self.objectives):
            return Check(
                "eligible", "pass", eligible, 1, f"{eligible:,} of {count:,} candidates are eligible."
            )
        message = f"None of {count:,} candidates is eligible. Widen the ranges or ease the limits."
        if tally.nearest:
            where = ", ".join(f"{key} = {json.dumps(value)}" for key, value in tally.nearest.settings.items())
            message += f" The nearest has {where}: {tally.nearest.reason}"
        return Check("eligible", "fail" if self.objectives else "warn", eligible, 1, message)

    def _add_best(
        self, findings: Findings, base: Design, axes: Sequence[Axis], tally: Tally, units: Mapping[str, str]
    ) -> None:
        first = tally.best[0][2]
        chosen = [base.with_keys(row.settings) for row in tally.chosen()]
        if len(self.objectives) > 1:
            findings.add("", pareto_designs=len(tally.best))
        else:
            findings.add("", best_qualification=first.grade)
            for axis in axes:
                value = first.settings[axis.key]
                findings.add("" if isinstance(value, str) else axis.unit, **{_best_name(axis.key): value})
            winner = chosen[0].solve()
            findings.parts += winner.parts.values()
            findings.motion = winner.motion
            findings.notes += [f"Of the best design: {note}" for note in winner.notes]
        for name, sign in self.objectives.items():
            extreme = sign * min(sign * worst(row, name, self.objectives) for _, _, row in tally.best)
            findings.add(_unit(name, units), **{_best_name(name): extreme})
        findings.attachments |= standing_alone({f"best-{n}.toml": each for n, each in enumerate(chosen, 1)})


def _unit(name: str, units: Mapping[str, str]) -> str:
    return units.get(re.sub(r"^\w+\(|\)$|\[\d+\]$", "", name), "")


def _best_name(name: str) -> str:
    return "best_" + re.sub(r"\W+", "_", name).strip("_")
