"""Pydantic's errors, retold as faults that name the key, the value and a remedy."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from cogsmith.design.dotted_keys import join_key, split_key
from cogsmith.design.fields import Measured
from cogsmith.design.list_faults import single_value_fault
from cogsmith.errors import Fault, InputError
from cogsmith.wording import as_typed, nearest

_Steps = tuple[str | int, ...]

_MOST_FAULTS = 100
"""No more are told at once. A long list or file may have thousands, and each takes a while to word."""
_EXPECTED = {
    "float": "a number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text in quotes",
    "tuple": "a list in [brackets]",
    "list": "a list in [brackets]",
    "model": "a table of keys",
    "dict": "a table of keys",
}
_BOUNDS = {
    "greater_than": ("small", "more than"),
    "greater_than_equal": ("small", "at least"),
    "less_than": ("large", "less than"),
    "less_than_equal": ("large", "at most"),
}
_OTHER_TERMS = {
    "diametral_pitch": ("module", 'Give it as the module with its unit, such as module = "12 DP"'),
    "dp": ("module", 'Give it as the module with its unit, such as module = "12 DP"'),
    "speed_ratio": ("law", 'Give the travel as the law, such as law = "15*phi"'),
}
"""Terms that are no misspelling: the key that stands for each, and a remedy."""
_BEVEL_TERMS = (
    *("shaft_angle", "axis_angle", "spiral_angle", "cone_angle", "pitch_angle", "pitch_cone_angle"),
    *("cutter_radius", "mounting_distance", "bevel", "miter", "mitre", "zerol"),
)
"""Terms with which someone asks a kind of cylindrical gears for bevel gears."""


def input_error(error: ValidationError, model: type[BaseModel], data: Mapping[str, Any]) -> InputError:
    """All that is wrong with `data`, once for each key, however many members of a union refused it."""
    by_key: dict[_Steps, list[ErrorDetails]] = {}
    for detail in error.errors(include_url=False):
        by_key.setdefault(_steps(detail, data), []).append(detail)
        if len(by_key) >= _MOST_FAULTS:
            break
    parents = {steps[:length] for steps in by_key for length in range(len(steps))}
    faults: list[Fault] = []
    meant = set()
    for steps, details in by_key.items():
        if details[0]["type"] in ("extra_forbidden", "invalid_key"):
            fault, near = _unknown_key(steps, model)
            faults.append(fault)
            meant.add(near)
        elif steps not in parents:
            faults += _refused_value(steps, details, model)
    # A misspelled key is one fault, not also a missing key.
    return InputError(*(f for f in dict.fromkeys(faults) if not (f.key in meant and f.problem == _MISSING)))


_MISSING = "This key is missing"


def _steps(detail: ErrorDetails, data: Any) -> _Steps:
    """The error's place in the data, without the labels of union members."""
    steps = []
    for at, step in enumerate(detail["loc"], 1):
        in_list = isinstance(step, int) and hasattr(data, "__len__") and step < len(data)
        if step in data if isinstance(data, Mapping) else in_list:
            data = data[step]
        elif not (detail["type"] == "missing" and at == len(detail["loc"])):
            continue
        steps.append(step)
    return tuple(steps)


def parts_of(annotation: Any) -> Iterator[Any]:
    """An annotation and all that is nested in it."""
    yield annotation
    for part in get_args(annotation):
        yield from parts_of(part)


@cache
def accepted_keys(model: type[BaseModel]) -> frozenset[str]:
    """Every dotted key that a kind or a table takes, such as `tool.tip_radius`."""
    return frozenset(".".join(steps) for steps, _ in _known_keys(model))


def _known_keys(model: type[BaseModel], path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    for name, field in model.model_fields.items():
        steps = (*path, field.alias or name)
        yield steps, field
        for part in parts_of(field.annotation):
            if isinstance(part, type) and issubclass(part, BaseModel) and len(path) < 4:
                yield from _known_keys(part, steps)


def _unknown_key(steps: _Steps, model: type[BaseModel]) -> tuple[Fault, str]:
    """The fault, and the key that was probably meant."""
    table = tuple(step for step in steps[:-1] if isinstance(step, str))
    name = str(steps[-1])
    known = [path for path, _ in _known_keys(model)]
    here = list(dict.fromkeys(path[-1] for path in known if path[:-1] == table))
    elsewhere: dict[str, tuple[str, ...]] = {}
    # The obvious table is the nearest to the top, and then the first that the kind declares.
    for path in sorted(known, key=len):
        if path[:-1] != table:
            elsewhere.setdefault(path[-1], path)
    if (hint := _OTHER_TERMS.get(name.lower())) and hint[0] in here:
        return Fault(join_key(steps), "This key is not known", hint[1]), join_key((*steps[:-1], hint[0]))
    kind = model.model_fields.get("kind")
    if name.lower() in _BEVEL_TERMS and kind and kind.default in ("gear", "gear-pair"):
        remedy = 'For shafts at an angle, use kind = "bevel-pair"'
        if name.lower() == "spiral_angle":
            remedy += ". On parallel shafts, use helix_angle"
        return Fault(join_key(steps), "This key belongs to bevel gears", remedy), ""
    # A key of another table must be a close match, since there are so many of them.
    near = nearest(name, [*elsewhere, *here], 0.8) or nearest(name, here)
    if near is None:
        near = next((key for key in here if {key, *key.split("_")} & set(name.lower().split("_"))), None)
    if near is None:
        meant = ""
        remedy = f"Remove it, or use one of: {', '.join(here)}"
    elif near in here:
        meant = join_key((*steps[:-1], near))
        remedy = f"Did you mean {near}?"
    else:
        meant = join_key(elsewhere[near])
        home = join_key(elsewhere[near][:-1])
        where = f"in the [{home}] table" if home else "at the top, before the first [table]"
        remedy = f"Did you mean {meant}? It belongs {where}"
    return Fault(join_key(steps) or '""', "This key is not known", remedy), meant


def _refused_value(steps: _Steps, details: list[ErrorDetails], model: type[BaseModel]) -> list[Fault]:
    key = join_key(steps)
    value = details[0]["input"]
    names = tuple(step for step in steps if isinstance(step, str))
    field = next((field for path, field in _known_keys(model) if path == names), None)
    choices = [d["ctx"]["expected"].replace("'", '"') for d in details if d["type"] == "literal_error"]
    for detail in details:
        kind = detail["type"]
        context = detail.get("ctx", {})
        if isinstance(cause := context.get("error"), InputError):
            also = "".join(f". This key also takes {choice}" for choice in choices)
            return [Fault(join_key((*steps, f.key)), f.problem, f.remedy + also) for f in cause.faults]
        if kind == "missing":
            about = field.description.split("\n\n")[0] if field and field.description else ""
            about = " ".join(about.split()).replace("`", "")
            return [Fault(key, _MISSING, f"Add it: {about}" if about else "Add it")]
        if kind in _BOUNDS:
            size, relation = _BOUNDS[kind]
            bound = next(iter(context.values()))
            limit = f"{bound:,.10g}" if isinstance(bound, int | float) else bound
            remedy = f"Use {relation} {limit} {unit_of_key(model, key)}".rstrip()
            return [Fault(key, f"{as_typed(detail['input'])} is too {size}", remedy)]
        if kind == "finite_number":
            return [Fault(key, f"{as_typed(value)} is not a finite number", "Use an ordinary number")]
        if kind in ("too_short", "too_long"):
            count = (
                f"at least {context['min_length']}"
                if "min_length" in context
                else f"at most {context['max_length']}"
            )
            return [Fault(key, f"{as_typed(value)} has the wrong number of items", f"Give {count}")]
        if kind != "literal_error" and not _expected(kind):
            return [Fault(key, f"{as_typed(value)} is refused", detail["msg"].removeprefix("Value error, "))]
    wanted = list(dict.fromkeys([*filter(None, (_expected(d["type"]) for d in details)), *choices]))
    if field and wanted == [_EXPECTED["tuple"]]:
        fault = single_value_fault(steps, value, parts_of(field.annotation), field.description or "")
        if fault:
            return [fault]
    remedy = "Use " + ", or ".join(wanted)
    if isinstance(value, str):
        if near := nearest(value, re.findall(r'"([^"]*)"', " ".join(choices))):
            remedy = f'Did you mean "{near}"? {remedy}'
        elif "a number" in wanted and re.fullmatch(r"\s*[-+]?\d+,\d+\s*", value):
            remedy = f"Write {value.strip().replace(',', '.')}, with a decimal point"
    return [Fault(key, f"{as_typed(value)} does not fit here", remedy)]


def _expected(error_type: str) -> str | None:
    is_type_error = re.search("_(type|parsing|from_float|parsing_size|unicode)$", error_type)
    return _EXPECTED.get(error_type.split("_")[0]) if is_type_error else None


def unit_of_key(model: type[BaseModel], key: str) -> str:
    names = tuple(step for step in split_key(key) if not step.isdecimal())
    fields = [field for path, field in _known_keys(model) if path == names]
    parts = [part for field in fields for part in (*field.metadata, *parts_of(field.annotation))]
    return next((part.unit for part in parts if isinstance(part, Measured)), "")
