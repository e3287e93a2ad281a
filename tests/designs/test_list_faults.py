"""A single value where a list of a fixed length belongs is answered with an example that can be typed."""

import tomllib
from typing import get_args, get_origin

import pytest
from product.schemas import examples_by_kind
from pydantic import TypeAdapter

from cogsmith import InputError
from cogsmith.design.catalog import kind_class
from cogsmith.design.faults import _known_keys, parts_of
from cogsmith.design.files import loads
from cogsmith.design.list_faults import single_value_fault


@pytest.mark.parametrize(
    ("kind", "line", "words"),
    [
        ("gear-pair", "teeth = 20", "on the driver and on the driven gear, as in teeth = [18, 54]"),
        ("planetary", "teeth = 20", "20 does not fit here, since this key is a list of 3 values"),
        ("gear-pair", 'fabrication.sheet = "A4"', "as in sheet = [600, 400]"),
        ("gear-train", "meshes = [{ teeth = 20 }]", "as in teeth = [20, 60]"),
        ("support-plate", "supports = [10, 20]", "as in supports = [[x, y], ...]"),
        ("gear-train", "shafts = 3", "Use a list in [brackets]"),
    ],
)
def test_the_refusal_says_what_to_write(kind, line, words):
    with pytest.raises(InputError) as caught:
        loads(f'kind = "{kind}"\n{line}')
    assert any(words in str(fault) for fault in caught.value.faults)


def test_every_list_of_fixed_length_has_an_example_that_it_accepts():
    fields = {
        (steps[-1], field.description): field
        for kind in examples_by_kind()
        for steps, field in _known_keys(kind_class(kind))
    }
    for (name, help_text), field in fields.items():
        members = [field.annotation] if get_origin(field.annotation) is tuple else get_args(field.annotation)
        if {get_origin(member) or member for member in members} - {type(None)} != {tuple}:
            continue
        if fault := single_value_fault((name,), 1, parts_of(field.annotation), help_text):
            assert ", as in " in fault.remedy, help_text
            example = tomllib.loads(fault.remedy.rpartition(", as in ")[2])
            TypeAdapter(field.annotation).validate_python(example[name])
