"""From a concept's design to its importances, weights and space of variants."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cogsmith.analysis.concepts.comparison import compare
from cogsmith.analysis.concepts.variants import Pair, Space, Variants
from cogsmith.errors import refusal
from cogsmith.families.csv_text import csv_bytes
from cogsmith.kinds.concept.keys import ConceptKeys, answers_of, pairs_of, place_of, refuse_repeats
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Check, Findings
from cogsmith.wording import as_typed

_SIGNS = {"required": 1, "forbidden": 0, "free": "x"}
"""How connections.csv writes each state of a connection."""
_QUOTED = 5
"""The answers or pairs that a message lists."""


@dataclass(frozen=True, eq=False)
class Problem:
    """`kept` are the functions at or above the solution level. `weights` sum to 1."""

    names: Sequence[str]
    importance: Floats
    kept: list[int]
    weights: dict[str, float]
    space: Space

    def equation(self, variants: Variants, row: int) -> str:
        """A variant's connections, and then the functions that have none."""
        pairs = np.argwhere(np.triu(variants.matrix(row)))
        alone = np.flatnonzero(variants.present[row] & (variants.degrees[row] == 0)).tolist()
        joined = [f"{self.names[a]} - {self.names[b]}" for a, b in pairs]
        return ", ".join(joined + [self.names[at] for at in alone])


def state_problem(design: ConceptKeys, findings: Findings) -> Problem:
    names = design.functions
    criteria = list(design.criteria)
    importance = _importances(findings, "function", names, design.function_comparisons)
    weights = _importances(findings, "criteria", criteria, design.criteria_comparisons)
    weights = np.array(
        [each.weight or usual for each, usual in zip(design.criteria.values(), weights, strict=True)]
    )
    kept = np.flatnonzero(importance >= design.solution_level - 1e-12).tolist()
    if not kept:
        problem = f"No function reaches an importance of {design.solution_level:g}"
        raise refusal("solution_level", problem, f"Use at most {np.floor(1000 * importance.max()) / 1000:g}")

    states = _connection_states(design)
    required, free = ([pair for pair in states if states[pair] == state] for state in ("required", "free"))
    space = Space(len(names), *_choices(design, kept), required, free)
    shares = dict(zip(criteria, (weights / weights.sum()).tolist(), strict=True))
    findings.add("", importance=dict(zip(names, importance.tolist(), strict=True)), weights=shares)
    findings.add("", dropped_functions=[name for at, name in enumerate(names) if at not in kept])
    signs = [
        [name, *(_SIGNS[states.get((min(a, b), max(a, b)), "forbidden")] for b in range(len(names)))]
        for a, name in enumerate(names)
    ]
    findings.attachments["connections.csv"] = lambda: csv_bytes([["", *names], *signs])
    return Problem(names, importance, kept, shares, space)


def _importances(findings: Findings, what: str, names: Sequence[str], phrases: Sequence[str]) -> Floats:
    key = f"{what}_comparisons"
    result = compare(len(names), answers_of(phrases, names, key))
    if not phrases:
        return result.importance
    circles = [
        names[circle[0][0]] + "".join(f" {'>' if is_more else '='} {names[to]}" for _, to, is_more in circle)
        for circle in result.circles
    ]
    message = "No answers contradict each other."
    if circles:
        message = (
            f"These answers contradict each other, because they go in a circle: {_first_few(circles)}. "
            "Reverse one answer in each."
        )
        findings.add("", **{f"{what}_contradictions": circles})
    findings.checks.append(Check(key, "warn" if circles else "pass", len(circles), 0, message))
    if pairs := [f"{names[a]} and {names[b]}" for a, b in result.open_pairs]:
        message = f"These pairs are not compared, and count as ties: {_first_few(pairs)}. Add them to {key}."
        findings.checks.append(Check(f"{what}_open_pairs", "warn", len(pairs), 0, message))
    numbers = np.column_stack([result.matrix, result.wins, result.importance]).tolist()
    rows = [
        ["", *names, "sum", "importance"],
        *([name, *row] for name, row in zip(names, numbers, strict=True)),
    ]
    findings.attachments[f"{what}-comparisons.csv"] = lambda: csv_bytes(rows)
    return result.importance


def _first_few(texts: list[str]) -> str:
    listed = texts[:_QUOTED]
    if len(texts) > _QUOTED:
        listed.append(f"and {len(texts) - _QUOTED} more")
    return "; ".join(listed)


def _connection_states(design: ConceptKeys) -> dict[Pair, str]:
    names = design.functions
    stated: dict[Pair, str] = {}
    for state in _SIGNS:
        for at, phrase in enumerate(getattr(design.connections, state)):
            for pair in pairs_of(phrase, names, key := f"connections.{state}[{at}]"):
                if stated.setdefault(pair, state) != state:
                    problem = f"{names[pair[0]]} - {names[pair[1]]} is both {stated[pair]} and {state}"
                    raise refusal(key, problem, "Remove it from one list")
    return {pair: stated.get(pair, design.connections.default) for pair in combinations(range(len(names)), 2)}


def _choices(design: ConceptKeys, kept: list[int]) -> tuple[list[int], list[int], list[list[int]]]:
    """The functions that are always there, the optional ones, and the groups of alternatives."""
    names = design.functions
    refuse_repeats([name for group in design.alternatives for name in group], "alternatives")
    groups = []
    for at, group in enumerate(design.alternatives):
        if len(group) < 2:
            raise refusal(
                f"alternatives[{at}]", f"{as_typed(group)} leaves no choice", "Name two functions or more"
            )
        groups.append(sorted({place_of(name, names, f"alternatives[{at}]") for name in group} & set(kept)))
    single = [at for at in kept if not any(at in group for group in groups)]
    optional = single
    if design.optional != "all":
        optional = sorted({place_of(name, names, "optional") for name in design.optional} & set(kept))
    if both := [names[at] for at in optional if at not in single]:
        raise refusal(
            "optional", f"{as_typed(both[0])} is one of the alternatives", "Remove it from one list"
        )
    return [at for at in single if at not in optional], optional, [group for group in groups if group]
