"""Points from 1 to 5, by rule or by table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cogsmith.analysis.concepts.points import scaled_points
from cogsmith.analysis.concepts.variants import MEASURES, Variants
from cogsmith.design.fields import DataFile
from cogsmith.errors import refusal
from cogsmith.inputs.formula import parse_formula
from cogsmith.inputs.table import read_table
from cogsmith.inputs.table_numbers import is_number
from cogsmith.kinds.concept.keys import VARIABLES, Criterion, pairs_of, place_of, run_of
from cogsmith.kinds.concept.problem import Problem
from cogsmith.kinds.concept.text import counted
from cogsmith.numerics.arrays import Floats
from cogsmith.wording import as_typed

_MOST_ROWS = 2000
"""In a score sheet: as many as `keep` can list."""


@dataclass(frozen=True, eq=False)
class Rule:
    """A criterion that computes its value. Each amount is for one function, or for a connection of two."""

    name: str
    criterion: Criterion
    amounts: list[tuple[Sequence[int], float]]

    @classmethod
    def of(cls, name: str, criterion: Criterion, functions: Sequence[str]) -> "Rule":
        key = f"criteria.{name}.amounts"
        amounts: list[tuple[Sequence[int], float]] = []
        for phrase, amount in criterion.amounts.items():
            run = run_of(phrase, functions, key)
            items = [run] if len(run) == 1 else pairs_of(phrase, functions, key)
            amounts += [(item, amount) for item in items]
        return cls(name, criterion, amounts)

    def values(self, variants: Variants) -> Floats:
        total = np.zeros(len(variants.indexes))
        for item, amount in self.amounts:
            total += amount * (variants.present[:, item[0]] if len(item) == 1 else variants.joins(*item))
        formula = parse_formula(self.criterion.rule or "total", VARIABLES)
        values = formula(total, *(variants.measures[name] for name in MEASURES))
        is_finite = np.abs(values) < 1e100
        if not is_finite.all():
            row = int(is_finite.argmin())
            counts = ", ".join(f"{name} = {variants.measures[name][row]:g}" for name in MEASURES)
            problem = f"The rule has no finite value where total = {total[row]:g}, {counts}"
            raise refusal(f"criteria.{self.name}.rule", problem, "Look for a division by zero")
        return values

    def points(self, values: Floats, low: float, high: float) -> Floats:
        """`low` and `high` are the extremes among all the variants that are ranked."""
        if self.criterion.best is None:
            return values.clip(1, 5)
        if self.criterion.best == "high":
            return scaled_points(values, worst=low, best=high)
        return scaled_points(values, worst=high, best=low)


class GivenPoints(NamedTuple):
    """One variant's points by criterion, and the key or the table's row that gave them."""

    key: str
    points: dict[str, float]


class _Row(NamedTuple):
    key: str
    label: str
    points: Mapping[str, float]
    equation: str = ""


def read_scores(
    source: DataFile | Mapping[str, Mapping[str, float]], criteria: Sequence[str], posed: Problem
) -> dict[int, GivenPoints]:
    """The points for these criteria, by the variant's index."""
    if isinstance(source, DataFile):
        rows = _sheet(source, criteria)
    else:
        rows = [_Row(f"scores.{label}", label, points) for label, points in source.items()]
    scores = {}
    size = posed.space.size
    for key, label, given, _ in rows:
        number = re.fullmatch(r"\s*[Vv]?([0-9]{1,70})\s*", label)
        if not number or not 1 <= int(number[1]) <= size:
            raise refusal(
                key, f"There is no variant {as_typed(label)}", f"Use a number from 1 to {counted(size)}"
            )
        if int(number[1]) - 1 in scores:
            raise refusal(key, f"Variant {number[1]} is scored twice", "Remove one")
        points = {criteria[place_of(name, criteria, key)]: value for name, value in given.items()}
        for name in criteria:
            if not 1 <= points.get(name, 0) <= 5:
                raise refusal(key, f"{name} has {points.get(name, 'no')} points", "Give 1 to 5")
        scores[int(number[1]) - 1] = GivenPoints(key, points)
    variants = posed.space.variants(list(scores))
    for at, row in enumerate(rows):
        _require_same(row, posed.equation(variants, at))
    return scores


def _sheet(file: DataFile, criteria: Sequence[str]) -> list[_Row]:
    table = read_table(file.read(5_000_000), file.name, len(criteria), _is_unscored)
    if len(table.rows) > _MOST_ROWS:
        raise refusal(file.name, f"The table has {len(table.rows):,} rows", f"Use at most {_MOST_ROWS:,}")
    if (labels := table.text("variant")) is None:
        numbers = table.column("variant").values
        if numbers.max() >= 1e15:
            remedy = "Write them with their V, as in V22"
            raise refusal(file.name, "A spreadsheet cannot hold such long variant numbers", remedy)
        labels = [f"{number:.15g}" for number in numbers]
    # The reader takes what a heading has in brackets for a unit, and our sheet may quote a heading.
    headings = [re.sub(r"\s*[\[({][^\[\](){}]*[\])}]$", "", name) for name in criteria]
    for heading in headings:
        if (cells := table.text(heading)) and not any(map(str.strip, cells)):
            raise refusal(
                file.name, f"The column {as_typed(heading)} is not filled in", "Give 1 to 5 in each row"
            )
    columns = [table.column(table.find(f"'{heading}") or heading) for heading in headings]
    equations = table.text("equation") or [""] * len(labels)
    return [
        _Row(
            table.place(at),
            label,
            {name: float(c.values[at]) for name, c in zip(criteria, columns, strict=True)},
            equations[at],
        )
        for at, label in enumerate(labels)
    ]


def _is_unscored(row: list[str]) -> bool:
    """A variant, perhaps its equation, and nothing else."""
    is_variant = bool(row and re.fullmatch(r"\s*[Vv][0-9]+\s*", row[0]))
    return is_variant and not any(map(is_number, row)) and not "".join(row[2:]).strip()


def _require_same(row: _Row, equation: str) -> None:
    """A sheet from before a change of the design would give its points to other variants."""
    written, own = (re.sub(r"\W", "", text).casefold() for text in (row.equation, equation))
    if written and written != own:
        problem = f"Variant {row.label.strip()} is now {as_typed(equation)}, not {as_typed(row.equation)}"
        remedy = (
            "The variants' numbers change with the design, so fill in a new score sheet. If only names "
            "changed, delete the equations from the old one"
        )
        raise refusal(row.key, problem, remedy)
