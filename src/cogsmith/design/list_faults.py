"""The fault of a single value that stands where a list of a fixed length belongs."""

import re
from collections.abc import Iterable
from typing import Any, get_args, get_origin

from cogsmith.design.dotted_keys import join_key
from cogsmith.errors import Fault
from cogsmith.wording import as_typed

_EXAMPLE = re.compile(r"(.+?), such as (\[[^][]+\])")
"""A list's help begins by saying what its values are, and goes on with an example."""
_ROW = re.compile(r"\[[^][]+,[^][]+\]")


def single_value_fault(
    steps: tuple[str | int, ...], value: Any, types: Iterable[Any], help_text: str
) -> Fault | None:
    """`types` are those nested in the key's annotation. It is `None` where no fixed length is wanted."""
    lists = [get_args(part) for part in types if get_origin(part) is tuple]
    lengths = sorted({len(items) for items in lists if ... not in items})
    is_row = isinstance(steps[-1], int)
    if not lengths or is_row != any(... in items for items in lists):
        return None
    wanted = f"a list of {' or '.join(map(str, lengths))} values"
    help_text = " ".join(help_text.split()).replace("`", "")
    remedy = f"Write {wanted} in [brackets]"
    if is_row and (row := _ROW.search(help_text)):
        remedy = f"Give each row its own brackets, as in {steps[-2]} = [{row[0]}, ...]"
    elif example := _EXAMPLE.match(help_text):
        meaning = example[1][0].lower() + example[1][1:]
        remedy = f"Give {meaning}, as in {steps[-1]} = {example[2]}"
    taker = "each row" if is_row else "this key"
    return Fault(join_key(steps), f"{as_typed(value)} does not fit here, since {taker} is {wanted}", remedy)
