"""Designs from files, text and data."""

import json
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cogsmith.design.catalog import kind_class, kind_names
from cogsmith.design.dotted_keys import with_key
from cogsmith.design.fields import FileSource
from cogsmith.design.model import Design, refuse_newer_format
from cogsmith.design.origins import home_of
from cogsmith.design.upload_paths import ExactFiles
from cogsmith.errors import refusal
from cogsmith.inputs.text import check_size, decode, plain_lines, read_bytes
from cogsmith.inputs.toml_text import read_toml, write_toml
from cogsmith.wording import as_typed, nearest

MAX_DESIGN_BYTES = 1_000_000
MAX_RESULT_BYTES = 50_000_000
MAX_NESTING = 16
MAX_VALUES = 1_000_000
"""In all of a design's lists and tables. A design file cannot hold so many, but JSON and Python can."""


def load(path: str | Path, overrides: Mapping[str, Any] | None = None) -> Design:
    """The design in a TOML file or a `result.json`, with `overrides` at their dotted keys."""
    path = Path(path)
    return from_data(read_data(read_bytes(path, MAX_RESULT_BYTES), str(path)), home_of(path), None, overrides)


def loads(
    text: str | bytes,
    folder: str | Path | None = None,
    uploads: Mapping[str, bytes] | None = None,
    overrides: Mapping[str, Any] | None = None,
) -> Design:
    """The design in the text of a file. The other arguments are those of `from_data`."""
    return from_data(read_data(text), folder, uploads, overrides)


def read_data(content: str | bytes, name: str = "") -> dict[str, Any]:
    """The keys of a design file or of a result's design, not yet validated."""
    text = decode(content, name) if isinstance(content, bytes) else plain_lines(content)
    is_json = text.lstrip().startswith("{")
    check_size(len(text), MAX_RESULT_BYTES if is_json else MAX_DESIGN_BYTES, name)
    if not is_json:
        return read_toml(text, name)
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise refusal(
            name, f"This is not valid JSON ({error})", "Use a TOML design or a result.json"
        ) from None
    refuse_newer_format(data.get("format"))
    return data["design"] if "values" in data and isinstance(data.get("design"), dict) else data


def from_data(
    mapping: Mapping[str, Any],
    folder: str | Path | None = None,
    uploads: Mapping[str, bytes] | None = None,
    overrides: Mapping[str, Any] | None = None,
) -> Design:
    """The design with these keys.

    Its files lie relative to `folder`. If `uploads` is given, even empty, they come from it alone.
    """
    if not isinstance(mapping, Mapping):
        raise refusal("", f"{as_typed(mapping)} is not a design", "Give a table of keys")
    data = dict(mapping)
    for key, value in (overrides or {}).items():
        data = with_key(data, key, value)
    refuse_deep_nesting(data)
    refuse_newer_format(data.get("format"))
    if "kind" not in data:
        near = nearest("kind", map(str, data), 0.7)
        problem = "This key is missing" + (f" (there is only {near})" if near else "")
        raise refusal("kind", problem, f'Start with kind = "...", one of: {", ".join(kind_names())}')
    kept = uploads if uploads is None or isinstance(uploads, ExactFiles) else dict(uploads)
    files = FileSource(Path(folder or "").absolute(), kept)
    return kind_class(data["kind"]).from_keys(data, files)


def refuse_deep_nesting(data: dict[str, Any]) -> None:
    level: list[Any] = [data]
    count = 0
    for _ in range(MAX_NESTING):
        count += sum(map(len, level))
        if count > MAX_VALUES:
            raise refusal("", f"The design holds more than {MAX_VALUES:,} values", "Shorten its lists")
        level = [
            item
            for holder in level
            for item in (holder.values() if isinstance(holder, dict) else holder)
            if isinstance(item, dict | list | tuple)
        ]
    if level:
        raise refusal(
            "", f"The design nests more than {MAX_NESTING} lists or tables", "Remove the extra brackets"
        )


def parse_setting(setting: str) -> tuple[str, Any]:
    """The key and value of `KEY=VALUE`. What is not a TOML value is text, so it needs no quotes."""
    key, _, text = (part.strip() for part in setting.partition("="))
    if not key or not text:
        raise refusal(
            "", f"{as_typed(setting)} is not a setting", "Write KEY=VALUE, like tool.tip_radius=0.2"
        )
    try:
        (value,) = tomllib.loads(f"value = {text}").values()
    except (ValueError, RecursionError):
        # A shell strips the quotes from the items of a list.
        is_list = text[0] == "[" and text[-1] == "]" and text.count("[") == 1 and "," in text
        return key, [parse_setting(f"{key}={item}")[1] for item in text[1:-1].split(",")] if is_list else text
    return key, value


def dumps(data: Mapping[str, Any] | Design) -> str:
    """The text of a design file: for a design, of the keys that were set."""
    if isinstance(data, Design):
        data = {"kind": data.kind, **data.model_dump(mode="json", by_alias=True, exclude_unset=True)}
    return write_toml(data).lstrip("\n")
