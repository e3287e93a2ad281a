"""TOML as people type it, with help where it is wrong, and TOML written from data."""

import json
import re
import tomllib
from collections.abc import Mapping
from typing import Any

from cogsmith.errors import Fault, InputError, refusal

_MAX_FAULTS = 10
"""The most faults of syntax that are reported at once. Each takes another parse of the text."""
_MAX_MENDED = 20
"""After so many lines with invisible characters, all are mended at once, even within their quotes."""
_VISIBLE = {0xA0: " ", 0x200B: None, 0xFEFF: None}
_DEEP_KEY = re.compile(r"(?m)^[ \t\[]*+(?:[\w-]++\.){100}")
"""The parser's time grows with the square of a key's parts."""
_BACKSLASH = "Write / in place of \\ in a path"


def read_toml(text: str, name: str = "") -> dict[str, Any]:
    """The data in `text`. A refusal names each faulty line, as far as they can be told apart."""
    if _DEEP_KEY.search(text):
        raise refusal(name, "A key has too many dots in it", "Write it like tool.tip_radius")
    lines = text.split("\n")
    faults: list[Fault] = []
    mended = 0
    while len(faults) < _MAX_FAULTS:
        try:
            data = tomllib.loads("\n".join(lines) + "\n")
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"at line (\d+)", str(error))
            at = int(place[1]) - 1 if place else _last_entry(lines)
            line = lines[at].strip()
            if (visible := lines[at].translate(_VISIBLE)) != lines[at]:
                # Invisible characters, as pasted from a web page.
                lines[at] = visible
                mended += 1
                if mended == _MAX_MENDED:
                    lines = [each.translate(_VISIBLE) for each in lines]
                continue
            cause = str(error).rpartition(" (at ")[0]
            where = f"{name}, line {at + 1}" if name else f"line {at + 1}"
            faults.append(Fault(where, f"Cannot read `{line[:80]}`", _remedy(line, cause)))
            if not place or "=" not in line or line.count("[") != line.count("]"):
                break
            lines[at] = ""
        except (RecursionError, ValueError):
            raise refusal(name, "A value is nested too deeply or is too long", "Simplify it") from None
        else:
            if not faults:
                return data
            break
    raise InputError(*faults)


def _last_entry(lines: list[str]) -> int:
    return max((at for at, line in enumerate(lines) if "=" in line.partition("#")[0]), default=0)


def _remedy(line: str, cause: str) -> str:
    key, equals, value = (part.strip() for part in line.partition("="))
    if not value.startswith(('"', "'")):
        value = value.partition("#")[0].strip()
    if "overwrite" in cause or "twice" in cause:
        return "This is given twice: keep one"
    if "\\" in line and re.search("Unescaped|hex value|Unicode scalar", cause):
        return _BACKSLASH
    if re.search("[“”„‘’«»]", value):
        return 'Replace the curly quotes with straight ones (")'
    if line.startswith("["):
        return "Write a table's name like [tool], on a line of its own"
    if not equals:
        return "Write key = value, close any open list above, or start a comment with #"
    if "Unclosed array" in cause or value.count("[") > value.count("]"):
        return "Separate a list's items with commas, and close it with ]"
    if not re.fullmatch(r"[\w.-]+", key):
        return "A key has only letters, digits and underscores"
    if not value:
        return f"Give {key} a value, or remove the line"
    if re.fullmatch(r"[-+]?\d+,\d+", value):
        return (
            f"Use a decimal point, not a comma: {key} = {value.replace(',', '.')} (a list needs [brackets])"
        )
    if re.fullmatch(r"[-+]?(\.\d+|\d+\.|0\d+\.?\d*)", value):
        return f"Write {key} = {float(value):.12g}"
    if value.lower() in ("true", "false", "yes", "no"):
        return f"Write {key} = {'true' if value.lower() in ('true', 'yes') else 'false'}"
    if value[0] == '"' and "\\" in value:
        return _BACKSLASH
    if value[0] in "\"'":
        return 'Put one quote at each end of the text, and write inches as "2 in"'
    if value[0] in "[{":
        return 'Separate the items with commas, and put text and units in quotes: ["1 in", 2.5]'
    if re.fullmatch(r"[-+\d.]+(\s*,\s*[-+\d.]+)+", value):
        return f"Put a list in brackets: {key} = [{value[:80]}]"
    return f"Put text, formulas and values with units in quotes: {key} = {_value(value[:80])}"


def write_toml(data: Mapping[str, Any], path: str = "") -> str:
    """TOML for nested data. None is left out, as TOML has no word for it."""
    lines = []
    tables = []
    for key, value in data.items():
        name = path + _key(key)
        if isinstance(value, Mapping):
            tables.append(f"\n[{name}]\n{write_toml(value, name + '.')}")
        elif isinstance(value, list | tuple) and value and all(isinstance(item, Mapping) for item in value):
            tables += [f"\n[[{name}]]\n{write_toml(item, name + '.')}" for item in value]
        elif value is not None:
            lines.append(f"{_key(key)} = {_value(value)}\n")
    return "".join(lines + tables)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_key(k)} = {_value(v)}" for k, v in value.items() if v is not None) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return str(value)
    if value is None:
        raise refusal("", "A list has an empty item", "Give each item a value")
    return json.dumps(str(value), ensure_ascii=False).replace("\x7f", "\\u007f")
