"""Which candidates a study tries. A seeded search asks for the same ones again, which is how it resumes."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from cogsmith import progress
from cogsmith.errors import InputError
from cogsmith.extras import require_extra
from cogsmith.numerics.arrays import Floats
from cogsmith.studies.journal import Journal
from cogsmith.studies.judging import INELIGIBLE, Row, numbers
from cogsmith.studies.space import Axis, Settings, grid_point
from cogsmith.studies.workers import Workers

Objectives = Mapping[str, int]
"""Each objective's name, with 1 to minimize it and -1 to maximize it."""

_OUT_OF_RANGE = 1000.0
"""More than the arcsinh of any float, so that every eligible candidate ranks before the others."""
_MOST_GENERATIONS = 3
"""A search that only repeats itself ends after this many times the generations that its budget would fill."""


def costs(row: Row, objectives: Objectives) -> list[float] | None:
    """What is to be small. Of a list of values, the worst counts. `None` if the row has no such value."""
    signed = [
        [sign * number for number in numbers(row.values.get(name))] for name, sign in objectives.items()
    ]
    return [max(each) for each in signed] if all(signed) else None


class Run:
    """The candidates of one study, numbered in the order that they are first asked for."""

    def __init__(
        self,
        axes: Sequence[Axis],
        journal: Journal,
        workers: Workers,
        budget: int,
        on_rows: Callable[[list[tuple[int, Row]]], None] = lambda _: None,
    ) -> None:
        self.on_rows = on_rows
        self.axes = axes
        self.journal = journal
        self.workers = workers
        self.budget = budget
        self.count = 0
        self._numbers: dict[str, int] = {}

    def sweep(self) -> None:
        self.count = self.budget
        missing = (index for index in range(self.count) if index not in self.journal)
        self._solve(
            ((index, grid_point(self.axes, index)) for index in missing), self.count - self.journal.count
        )

    def rows(self, candidates: Sequence[Settings]) -> list[Row]:
        indices = [
            self._numbers.setdefault(json.dumps(settings), len(self._numbers)) for settings in candidates
        ]
        self.count = len(self._numbers)
        missing = {
            index: settings
            for index, settings in zip(indices, candidates, strict=True)
            if index not in self.journal or json.dumps(self.journal[index].settings) != json.dumps(settings)
        }
        self._solve(missing.items(), len(missing))
        return [self.journal[index] for index in indices]

    def _solve(self, candidates: Iterable[tuple[int, Settings]], count: int) -> None:
        progress.report(min(self.journal.count, self.budget), self.budget, "solving candidates")
        if count:
            for rows in self.workers.judged(candidates, count, self.budget - self.journal.count):
                self.journal.add(rows)
                self.on_rows(rows)
                progress.report(min(self.journal.count, self.budget), self.budget, "solving candidates")

    def scores(self, shares: Floats, objectives: Objectives) -> tuple[Floats, Floats]:
        """The costs and violations of candidates, given as one row of shares each."""
        rows = self.rows(
            [{axis.key: axis.at(float(s)) for axis, s in zip(self.axes, x, strict=True)} for x in shares]
        )
        row_costs = [costs(row, objectives) for row in rows]
        violations = [
            row.violation if row.grade == INELIGIBLE or cost else 1.0
            for row, cost in zip(rows, row_costs, strict=True)
        ]
        return np.array([cost or [0.0] * len(objectives) for cost in row_costs]), np.array(violations)

    def _population(self, reserve: int) -> tuple[int, int]:
        """The size of a generation, and the most generations."""
        size = max(min(10 * len(self.axes), (self.budget - reserve) // 10, 100), 5)
        return size, _MOST_GENERATIONS * self.budget // size

    def evolve(self, objectives: Objectives, seed: int, reserve: int) -> None:
        """Differential evolution. It only compares, so any eligible cost may rank before any violation."""
        from scipy.optimize import differential_evolution
        from scipy.stats import qmc

        size, generations = self._population(reserve)

        def ranks(shares: Floats) -> Floats:
            cost, violation = self.scores(shares.T, objectives)
            return np.where(violation > 0, _OUT_OF_RANGE + violation, np.arcsinh(cost[:, 0]))

        try:
            differential_evolution(
                ranks,
                [(0, 1)] * len(self.axes),
                init=qmc.LatinHypercube(len(self.axes), seed=seed).random(size),
                maxiter=generations if 2 * size + reserve <= self.budget else 0,
                recombination=0.9,
                tol=0,
                atol=-1,
                seed=seed,
                callback=lambda intermediate_result: self.count + size + reserve > self.budget,
                polish=False,
                updating="deferred",
                vectorized=True,
            )
        except RuntimeError as error:
            # SciPy takes any ValueError from the objective for a misuse of itself.
            if isinstance(error.__cause__, InputError):
                raise error.__cause__ from None
            raise

    def spread_front(self, objectives: Objectives, seed: int, reserve: int) -> None:
        """NSGA-II."""
        require_extra("pareto", "pymoo", "", "A search with several objectives")
        from pymoo.algorithms.moo.nsga2 import NSGA2
        from pymoo.core.problem import Problem
        from pymoo.core.termination import NoTermination

        size, generations = self._population(reserve)
        search: Any = NSGA2(pop_size=size)
        problem = Problem(n_var=len(self.axes), n_obj=len(objectives), n_ieq_constr=1, xl=0.0, xu=1.0)
        search.setup(problem, termination=NoTermination(), seed=seed)
        for generation in range(generations):
            if generation and self.count + size + reserve > self.budget:
                break
            population = search.ask()
            if population is None:
                break
            cost, violation = self.scores(population.get("X"), objectives)
            population.set("F", cost, "G", violation[:, None], "H", np.zeros((len(cost), 0)))
            search.tell(infills=population)
