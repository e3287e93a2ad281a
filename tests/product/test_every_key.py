"""A key that is accepted has an effect."""

import random

import pytest

from cogsmith import InputError
from product.outcomes import solids_and_files, summary
from product.schemas import THOROUGH, examples_by_kind, leaves, nearby_values, quickly_solved, swept_kinds

_SAMPLE = 3
_SETTINGS = {"stages[0].tip_shortening": {"stages[0].profile_shift": [0.4, 0.3]}}
"""What a key needs to have any work, where no example offers it."""


def has_effect(example, key, value, options):
    """`None` if no other value is accepted."""
    design, before = quickly_solved(example)
    if key in _SETTINGS:
        design = design.with_keys(_SETTINGS[key])
        before = design.solve()
    accepted = None
    for other in nearby_values(value, options):
        try:
            after = design.with_keys({key: other}).solve()
        except InputError:
            continue
        if summary(after) != summary(before) or solids_and_files(after) != solids_and_files(before):
            return True
        if not (key.endswith("body.timing_marks") and other is False and takes_no_marks(design, key)):
            accepted = False
    return accepted


def takes_no_marks(design, key):
    """Gears that fit in any position have no marks, so they meet a wish for none and refuse one for some."""
    try:
        design.with_keys({key: True}).solve()
    except InputError as error:
        return "any position" in str(error)
    return False


@pytest.mark.parametrize("kind", swept_kinds())
def test_every_accepted_key_changes_the_result(kind):
    uses = {}
    for example in examples_by_kind()[kind]:
        for key, value, options in leaves(kind, quickly_solved(example)[1].design):
            uses.setdefault(key, []).append((example, key, value, options))
    keys = sorted(uses) if THOROUGH else random.Random(kind).sample(sorted(uses), min(_SAMPLE, len(uses)))
    ignored = []
    for key in keys:
        outcomes = set()
        for use in sorted(uses[key], key=lambda use: use[2] is None):
            outcomes.add(has_effect(*use))
            if True in outcomes:
                break
        if False in outcomes and True not in outcomes:
            ignored.append(key)
    assert not ignored
