"""Formulas, with their exact derivatives."""

from dataclasses import dataclass, field
from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cogsmith.inputs.formula_syntax import Node, read_formula
from cogsmith.numerics import jets
from cogsmith.numerics.arrays import Floats
from cogsmith.numerics.jets import Jet

_Factors = dict[Node, int]
"""Whole powers of subexpressions, kept apart so that a pole is never divided out."""

_LARGEST = 1e100
"""A greater value or derivative counts as undefined, before products of it overflow."""


@dataclass(frozen=True)
class Formula:
    """A function of `variables`. Where it has no value it gives NaN or infinity, and no warning."""

    text: str
    variables: tuple[str, ...]
    tree: Node = field(repr=False)

    def __call__(self, x: ArrayLike, *others: ArrayLike, unwrap: bool = False) -> Floats:
        return self.derivatives(x, 0, *others, unwrap=unwrap)[0]

    def derivatives(self, x: ArrayLike, order: int, *others: ArrayLike, unwrap: bool = False) -> list[Floats]:
        """[f, f', ...] up to `order` (3 at most) in the first variable; `others` are the other variables.

        With `unwrap`, each atan, acot and atan2 starts on its principal value at `x[0]` and goes on without
        jumps. `x` is then a rising 1-D array, over whose steps none of them changes by a quarter turn.
        A value that is infinite, or too large to go on computing with, is NaN.
        """
        if not 0 <= order <= 3 or 1 + len(others) != len(self.variables):
            raise ValueError(f"give an order from 0 to 3 and values for {self.variables}")
        values = [np.asarray(value, float) for value in (x, *others)]
        shape = np.broadcast(*values).shape
        with np.errstate(all="ignore"):
            jet = _Evaluation(values, order + 1, unwrap).jet(self.tree)
        terms = np.empty((len(jet), *shape))
        for row, term in enumerate(jet):
            terms[row] = term
        terms[np.abs(terms) > _LARGEST] = np.nan
        return [terms[row, ...] for row in range(len(jet))]


@lru_cache(maxsize=256)
def parse_formula(text: str, variables: tuple[str, ...] = ("phi",)) -> Formula:
    """Read a formula, or raise an InputError without a key."""
    return Formula(text, variables, read_formula(text, variables))


class _Evaluation:
    def __init__(self, values: list[Floats], size: int, unwrap: bool) -> None:
        self.size = size
        self.unwrap = unwrap
        self.one = jets.constant(1, size)
        self.known: dict[Node, Jet] = {}
        for index, value in enumerate(values):
            slope = jets.ZERO if index else np.float64(1)
            self.known["variable", index] = [value, slope, jets.ZERO, jets.ZERO][:size]

    def jet(self, node: Node) -> Jet:
        if node not in self.known:
            self.known[node] = self.compute(node)
        return self.known[node]

    def compute(self, node: Node) -> Jet:
        operation, *operands = node
        if operation == "number":
            return jets.constant(operands[0], self.size)
        if operation in ("atan", "acot"):
            y, x = self.fraction(operands[0])
            if operation != "atan":
                y, x = x, y
            return jets.direction(y, x, self.continued(np.arctan(y[0] / x[0]), np.pi))
        u, *rest = map(self.jet, operands)
        match operation:
            case "sum":
                return reduce(jets.add, rest, u)
            case "product":
                return reduce(jets.multiply, rest, u)
            case "min" | "max":
                return reduce(lambda a, b: jets.choose(a, b, operation == "max"), rest, u)
            case "atan2":
                return jets.direction(u, rest[0], self.continued(np.arctan2(u[0], rest[0][0]), 2 * np.pi))
            case "power" if np.ndim(rest[0][0]) == 0 and jets.is_constant(rest[0]):
                return jets.power(u, float(rest[0][0]))
            case "power":
                slopes = jets.FUNCTIONS["exp"](jets.multiply(rest[0], jets.FUNCTIONS["log"](u)))[1:]
                return [u[0] ** rest[0][0], *slopes]
        return jets.FUNCTIONS[operation](u)

    def continued(self, angle: Any, period: float) -> Any:
        if not self.unwrap or np.ndim(angle) != 1:
            return angle
        jumps = np.rint(np.diff(angle, prepend=angle[:1]) / period)
        return angle - period * np.cumsum(np.where(np.isnan(jumps), 0, jumps))

    def fraction(self, node: Node) -> tuple[Jet, Jet]:
        """A numerator and a denominator that stay finite at the poles of `node`."""
        factors = self.factors(node)
        return self.expanded(factors), self.expanded({base: -count for base, count in factors.items()})

    def expanded(self, factors: _Factors) -> Jet:
        powers = [jets.power(self.jet(base), count) for base, count in factors.items() if count > 0]
        return reduce(jets.multiply, powers) if powers else self.one

    def factors(self, node: Node) -> _Factors:
        operation, *operands = node
        if operation == "tan":
            return {("sin", *operands): 1, ("cos", *operands): -1}
        if operation == "power" and operands[1][0] == "number" and operands[1][1] in range(-8, 9):
            return {base: count * int(operands[1][1]) for base, count in self.factors(operands[0]).items()}
        if operation == "product":
            merged: _Factors = {}
            for operand in operands:
                for base, count in self.factors(operand).items():
                    merged[base] = merged.get(base, 0) + count
            return merged
        if operation == "sum":
            return self.over_common_denominator(node, [self.factors(operand) for operand in operands])
        return {node: 1}

    def over_common_denominator(self, node: Node, terms: list[_Factors]) -> _Factors:
        below: _Factors = {}
        for term in terms:
            for base, count in term.items():
                if count < 0 and np.ndim(self.jet(base)[0]) + (not jets.is_constant(self.jet(base))):
                    below[base] = min(count, below.get(base, 0))
        # Many different divisors would overflow as one product.
        if not below or len(below) > 8:
            return {node: 1}
        numerators = []
        for term in terms:
            counts = {base: term.get(base, 0) - below.get(base, 0) for base in {**term, **below}}
            powers = [jets.power(self.jet(base), count) for base, count in counts.items() if count]
            numerators.append(reduce(jets.multiply, powers, self.one))
        self.known["numerator", node] = reduce(jets.add, numerators)
        return {("numerator", node): 1, **below}
