"""Forward differentiation. A jet is a list of a value and its first derivatives, up to the third."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import mul
from typing import Any

import numpy as np

Jet = list[Any]

ZERO = np.float64(0)
"""A derivative that is zero by construction. It costs no work, and stays zero beside an infinity."""

_BINOMIALS = ((1,), (1, 1), (1, 2, 1), (1, 3, 3, 1))
"""The weights in Leibniz's rule for a product's derivatives, by their order."""


def constant(value: Any, size: int) -> Jet:
    return [np.float64(value)] + [ZERO] * (size - 1)


def is_constant(u: Jet) -> bool:
    return all(term is ZERO for term in u[1:])


def _times(*factors: Any) -> Any:
    for factor in factors:
        if factor is ZERO:
            return ZERO
    return reduce(mul, factors)


def _total(*terms: Any) -> Any:
    total = ZERO
    for term in terms:
        if term is not ZERO:
            total = term if total is ZERO else total + term
    return total


def add(u: Jet, v: Jet) -> Jet:
    return [_total(a, b) for a, b in zip(u, v, strict=True)]


def scale(u: Jet, factor: Any) -> Jet:
    return [_times(term, factor) for term in u]


def multiply(u: Jet, v: Jet) -> Jet:
    if is_constant(u):
        return scale(v, u[0])
    if is_constant(v):
        return scale(u, v[0])
    return [
        _total(*(_times(weight, u[k], v[n - k]) for k, weight in enumerate(_BINOMIALS[n])))
        for n in range(len(u))
    ]


def _chain(u: Jet, outer: Sequence[Any]) -> Jet:
    """f(u), from the derivatives of f at u's value (Faà di Bruno's formula)."""
    jet = [outer[0]]
    if len(u) > 1:
        jet.append(_times(u[1], outer[1]))
    if len(u) > 2:
        jet.append(_total(_times(u[1], u[1], outer[2]), _times(u[2], outer[1])))
    if len(u) > 3:
        jet.append(
            _total(
                _times(u[1], u[1], u[1], outer[3]), _times(3, u[1], u[2], outer[2]), _times(u[3], outer[1])
            )
        )
    return jet


def power(u: Jet, exponent: float) -> Jet:
    if exponent == 1:
        return u
    outer = []
    weight = 1.0
    for k in range(len(u)):
        outer.append(weight * _raised(u[0], exponent - k) if weight else ZERO)
        weight *= exponent - k
    return _chain(u, outer)


def _raised(base: Any, exponent: float) -> Any:
    # Small whole powers by multiplication, which is many times faster.
    if exponent in (-4, -3, -2, 3, 4):
        return _times(*[base if exponent > 0 else 1 / base] * int(abs(exponent)))
    return base**exponent


def _integral(value: Any, u: Jet, slope: Callable[[Jet], Jet]) -> Jet:
    """f(u), from its value and the function f'."""
    return [value, *multiply(slope(u[:-1]), u[1:])] if len(u) > 1 else [value]


def direction(y: Jet, x: Jet, value: Any) -> Jet:
    """The angle of the point (x, y), whose `value` the caller takes from any branch."""
    if len(y) == 1:
        return [value]
    low_y = y[:-1]
    low_x = x[:-1]
    turning = add(multiply(y[1:], low_x), scale(multiply(x[1:], low_y), -1))
    return [value, *multiply(turning, power(add(multiply(low_x, low_x), multiply(low_y, low_y)), -1))]


def _wave(u: Jet, value: Any, slope: Any, sign: int) -> Jet:
    return _chain(u, (value, slope, sign * value, sign * slope))


def _tangent(u: Jet, value: Any, sign: int) -> Jet:
    slope = 1 + sign * value * value
    return _chain(u, (value, slope, 2 * sign * value * slope, slope * (6 * value * value + 2 * sign)))


def _quadric(offset: float, sign: float, exponent: float, factor: float = 1) -> Callable[[Jet], Jet]:
    """The function factor · (offset + sign · u²)^exponent."""
    return lambda u: scale(
        power(add(constant(offset, len(u)), scale(multiply(u, u), sign)), exponent), factor
    )


def _log(u: Jet) -> Jet:
    return _integral(np.log(u[0]), u, lambda v: power(v, -1))


def _side(u: Jet) -> Any:
    """The sign of u, taken just after a zero, so that a kink has its right-hand slope."""
    sign = np.sign(u[0])
    for term in u[1:]:
        sign = np.where(sign == 0, np.sign(term), sign)
    return sign


def choose(u: Jet, v: Jet, larger: bool) -> Jet:
    ahead = _side(add(u, scale(v, -1))) > 0
    value = (np.maximum if larger else np.minimum)(u[0], v[0])
    return [value, *(np.where(ahead == larger, a, b) for a, b in zip(u[1:], v[1:], strict=True))]


FUNCTIONS: dict[str, Callable[[Jet], Jet]] = {
    "sin": lambda u: _wave(u, np.sin(u[0]), np.cos(u[0]), -1),
    "cos": lambda u: _wave(u, np.cos(u[0]), -np.sin(u[0]), -1),
    "tan": lambda u: _tangent(u, np.tan(u[0]), 1),
    "sinh": lambda u: _wave(u, np.sinh(u[0]), np.cosh(u[0]), 1),
    "cosh": lambda u: _wave(u, np.cosh(u[0]), np.sinh(u[0]), 1),
    "tanh": lambda u: _tangent(u, np.tanh(u[0]), -1),
    "asin": lambda u: _integral(np.arcsin(u[0]), u, _quadric(1, -1, -0.5)),
    "acos": lambda u: _integral(np.arccos(u[0]), u, _quadric(1, -1, -0.5, -1)),
    "asinh": lambda u: _integral(np.arcsinh(u[0]), u, _quadric(1, 1, -0.5)),
    "acosh": lambda u: _integral(np.arccosh(u[0]), u, _quadric(-1, 1, -0.5)),
    "atanh": lambda u: _integral(np.arctanh(u[0]), u, _quadric(1, -1, -1)),
    "exp": lambda u: _chain(u, [np.exp(u[0])] * 4),
    "log": _log,
    "log10": lambda u: scale(_log(u), 1 / np.log(10)),
    "log2": lambda u: scale(_log(u), 1 / np.log(2)),
    "sqrt": lambda u: power(u, 0.5),
    "cbrt": lambda u: scale(power(scale(u, _side(u)), 1 / 3), _side(u)),
    "abs": lambda u: scale(u, _side(u)),
    "sign": lambda u: [np.sign(u[0])] + [ZERO] * (len(u) - 1),
}
"""Functions of one argument by name, as they act on a jet."""
