"""The variants in batches: counted, admitted and scored. Only the best are held."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cogsmith import progress
from cogsmith.analysis.concepts.points import weighted_points
from cogsmith.analysis.concepts.trees import Trees
from cogsmith.analysis.concepts.variants import Variants, sample
from cogsmith.errors import refusal
from cogsmith.kinds.concept.keys import ConceptKeys, place_of
from cogsmith.kinds.concept.problem import Problem
from cogsmith.kinds.concept.scoring import Rule, read_scores
from cogsmith.kinds.concept.text import counted
from cogsmith.numerics.arrays import Bools, Floats
from cogsmith.result import Check, Findings

_REPORTED = 8192
"""The variants between two reports of progress."""
_DEMANDS = {
    "any": {},
    "connected": {"pieces": 1},
    "tree": {"pieces": 1, "loops": 0},
    "chain": {"pieces": 1, "loops": 0, "branches": 0},
}
"""For each `structure`, the counts that a variant must have."""


@dataclass(frozen=True, eq=False)
class Ranking:
    """The best variants first. `points` and their weighted parts leave out the criteria still `unscored`."""

    variants: Variants
    points: dict[str, Floats]
    weighted: dict[str, Floats]
    measured: dict[str, Floats]
    scores: Floats
    unscored: list[str]

    @property
    def labels(self) -> list[str]:
        return [f"V{index + 1}" for index in self.variants.indexes]


def rank(design: ConceptKeys, problem: Problem, findings: Findings) -> Ranking | None:
    """`None` if no variant is admitted."""
    space = problem.space
    rules = [
        Rule.of(name, each, problem.names) for name, each in design.criteria.items() if not each.by_table
    ]
    by_table = [name for name, each in design.criteria.items() if each.by_table]
    table = read_scores(design.scores, by_table, problem) if design.scores else {}
    admitted = _admit(design, problem, findings)
    if table:
        admitted = sorted(table)
        variants = space.variants(admitted)
        is_admitted = _admits(design, variants)
        if not is_admitted.all():
            row = int(is_admitted.argmin())
            problem_text = f"This variant is not admitted: {problem.equation(variants, row)}"
            raise refusal(
                table[admitted[row]].key,
                problem_text,
                "The variants' numbers change with the design, so fill in a new score sheet",
            )
        findings.notes.append(f"Only the {len(table)} variants that have scores are ranked.")
    if not admitted:
        return None

    low, high = _extremes(findings, problem, rules, admitted)

    def scored(variants: Variants) -> Ranking:
        measured = {rule.name: rule.values(variants) for rule in rules}
        points = {
            rule.name: rule.points(measured[rule.name], low[at], high[at]) for at, rule in enumerate(rules)
        }
        for name in by_table if table else []:
            points[name] = np.array([table[index].points[name] for index in variants.indexes])
        weighted = weighted_points(points, problem.weights)
        # Rounding lets equal sums tie, whatever the order of their terms.
        scores = sum(weighted.values(), np.zeros(len(variants.indexes))).round(9)
        return Ranking(variants, points, weighted, measured, scores, [] if table else by_table)

    best: list[tuple[float, int]] = []
    tied: dict[float, int] = {}
    for batch in _batches(problem, admitted, "scoring variants"):
        scores = scored(batch).scores
        top = np.argsort(-scores, kind="stable")[: design.keep]
        best = sorted([*best, *((-float(scores[row]), batch.indexes[row]) for row in top)])[: design.keep]
        tied[-best[0][0]] = tied.get(-best[0][0], 0) + int((scores == -best[0][0]).sum())
    ranking = scored(space.variants([index for _, index in best]))
    if ranking.points:
        findings.checks.append(_winner_check(ranking, tied[-best[0][0]]))
    if len(admitted) > design.keep:
        findings.notes.append(
            f"The first {design.keep} of {len(admitted):,} variants are listed. Raise keep to list more."
        )
    return ranking


def _extremes(
    findings: Findings, problem: Problem, rules: Sequence[Rule], admitted: Sequence[int]
) -> tuple[Floats, Floats]:
    """Each rule's lowest and highest value among the admitted variants."""
    low = np.full(len(rules), np.inf)
    high = np.full(len(rules), -np.inf)
    for batch in _batches(problem, admitted if rules else [], "measuring variants"):
        values = np.array([rule.values(batch) for rule in rules])
        low = np.minimum(low, values.min(axis=1))
        high = np.maximum(high, values.max(axis=1))
    for rule, least, most in zip(rules, low, high, strict=True):
        if rule.criterion.best is None and (least < 1 or most > 5):
            findings.notes.append(
                f"The rule for {rule.name} gives {least:.3g} to {most:.3g} points. Points below 1 count as "
                "1, and points above 5 count as 5."
            )
    return low, high


def _batches(problem: Problem, indexes: Sequence[int], label: str) -> Iterator[Variants]:
    done = 0
    for batch in problem.space.batches(indexes):
        yield batch
        done += len(batch.indexes)
        progress.report(done, len(indexes), label)


def _admits(design: ConceptKeys, variants: Variants) -> Bools:
    admitted = np.ones(len(variants.indexes), bool)
    for name, count in _DEMANDS[design.structure].items():
        admitted &= variants.measures[name] == count
    for name, most in design.connections.most.items():
        admitted &= variants.degrees[:, place_of(name, design.functions, "connections.most")] <= most
    return admitted


def _examined(design: ConceptKeys, problem: Problem, findings: Findings) -> tuple[Sequence[int], bool]:
    """The indexes of the variants to examine, and whether they are a sample."""
    size = problem.space.size
    what = "variants"
    trees = None
    if size > design.limit and design.structure in ("tree", "chain"):
        trees = Trees(problem.space, design.structure == "chain")
        trees = trees if trees.size < size else None
    if trees:
        size = trees.size
        what = f"{design.structure}s of these functions"
    is_sample = size > design.limit
    if design.seed and not is_sample:
        raise refusal(
            "seed", f"All {size:,} {what} are examined, so none is drawn at random", "Remove this key"
        )
    numbers = sample(size, design.limit, design.seed) if is_sample else range(size)
    if is_sample:
        findings.notes.append(
            f"Of {counted(size)} {what}, {len(numbers):,} were drawn at random without repeats. The counts "
            "of connected and admitted variants refer to this sample, and a better variant may lie outside "
            "it."
        )
    else:
        findings.notes.append(f"All {size:,} {what} were enumerated.")
    if not trees:
        return numbers, is_sample
    indexes = []
    for done, index in enumerate(trees.indexes(numbers)):
        if done % _REPORTED == 0:
            progress.report(done, len(numbers), f"generating {design.structure}s")
        if index is not None:
            indexes.append(index)
    findings.notes.append(
        f"Only those {design.structure}s that keep to the connections are counted as examined."
    )
    return sorted(indexes), is_sample


def _admit(design: ConceptKeys, problem: Problem, findings: Findings) -> list[int]:
    indexes, is_sample = _examined(design, problem, findings)
    connected = 0
    admitted = []
    for batch in _batches(problem, indexes, "generating variants"):
        connected += int((batch.measures["pieces"] == 1).sum())
        admitted += [batch.indexes[row] for row in np.flatnonzero(_admits(design, batch)).tolist()]

    findings.add("", variants=problem.space.size, generation="sampled" if is_sample else "enumerated")
    findings.add(
        "", examined_variants=len(indexes), connected_variants=connected, admitted_variants=len(admitted)
    )
    message = f"{len(admitted):,} of the {len(indexes):,} variants examined are admitted."
    if not admitted:
        message += " Free more connections, or loosen structure or connections.most."
        if is_sample:
            message += (
                " The random sample may have missed the admissible ones. Raise limit, or decide more of "
                "the connections yourself."
            )
    findings.checks.append(
        Check("admitted_variants", "pass" if admitted else "fail", len(admitted), 1, message)
    )
    return admitted


def _winner_check(ranking: Ranking, tied: int) -> Check:
    message = f"{ranking.labels[0]} leads with {ranking.scores[0]:.3g} of 5 points."
    if tied > 1:
        message = f"{tied:,} variants share the best score. Add a criterion that tells them apart."
    return Check("single_best", "warn" if tied > 1 else "pass", tied, 1, message)
