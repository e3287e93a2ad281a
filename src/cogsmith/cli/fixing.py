"""`cogsmith fix`: a repaired design as text, and where it goes."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from cogsmith.design import catalog
from cogsmith.design.dotted_keys import with_key
from cogsmith.design.files import MAX_RESULT_BYTES, parse_setting, read_data
from cogsmith.design.levers import value_at
from cogsmith.design.origins import home_of
from cogsmith.errors import refusal
from cogsmith.families.noncircular.figure_design import figure_design
from cogsmith.inputs.text import decode, read_bytes
from cogsmith.result import Remedy
from cogsmith.web.changes import in_unit_of
from cogsmith.web.text import rewritten


def fixed_path(source: Path, asked: Path | None) -> Path:
    """The file that was asked for. Or else a new one beside the design, which replaces nothing."""
    if asked is not None and not asked.is_dir():
        if asked.suffix.lower() != ".toml" and asked.exists():
            raise refusal(
                str(asked), "This file exists, and is no design file", "Give a name that ends in .toml"
            )
        return asked
    beside = Path() if source.parent == catalog.EXAMPLES else source.parent
    target = (asked or beside) / f"{source.stem}-fixed.toml"
    if os.path.lexists(target):
        raise refusal(
            str(target), "This file exists", "Name the file to write with -o, which may replace one"
        )
    return target


def fixed_text(
    source: Path, settings: Iterable[str], changes: Remedy, files: Iterable[str], target: Path
) -> str:
    """The design's own text with the changes, comments kept. `files` are the names of those that it reads."""
    text = ""
    folder = home_of(source)
    if data := figure_design(str(source)):
        folder = Path()
    else:
        text = decode(read_bytes(source, MAX_RESULT_BYTES), str(source))
        data = read_data(text, str(source))
    for key, value in map(parse_setting, settings):
        data = with_key(data, key, value)
    for key, value in changes.items():
        data = with_key(data, key, in_unit_of(value_at(data or {}, key), value))
    if folder.resolve() != target.parent.resolve():
        moved = {name: _seen_from(target.parent, folder, name) for name in files}
        data = _renamed(data, moved)
    return rewritten("" if text.lstrip().startswith("{") else text, data or {})


def _seen_from(new_folder: Path, old_folder: Path, name: str) -> str:
    path = Path(name.replace("\\", "/"))
    if path.is_absolute():
        return name
    try:
        return Path(os.path.relpath((old_folder / path).resolve(), new_folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        return (old_folder / path).resolve().as_posix()


def _renamed(value: Any, names: Mapping[str, str]) -> Any:
    if isinstance(value, dict):
        return {key: _renamed(item, names) for key, item in value.items()}
    if isinstance(value, list):
        return [_renamed(item, names) for item in value]
    return names.get(value, value) if isinstance(value, str) else value
