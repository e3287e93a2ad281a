"""The designs that the server offers: the examples, and the one that the command line named."""

import os
from base64 import b64encode
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from cogsmith.design import catalog, topics
from cogsmith.design.fields import DataFile, FileSource
from cogsmith.design.files import MAX_RESULT_BYTES, dumps
from cogsmith.design.origins import home_of
from cogsmith.errors import InputError
from cogsmith.families.noncircular.figure_design import figure_design
from cogsmith.inputs.text import decode, read_bytes
from cogsmith.web import text
from cogsmith.web.bundle import unpacked_design
from cogsmith.web.named_files import named_files
from cogsmith.web.thumbnails import THUMBNAILS

FIRST_EXAMPLE = "two-lobe"


def document(path: Path) -> dict[str, Any]:
    """A design file with the files that it names. Text that is not TOML opens too, to be mended."""
    data = read_bytes(path, MAX_RESULT_BYTES)
    keys = figure_design(path.name)
    content = dumps(keys) if keys else decode(data, str(path))
    parsed = _parsed(content)
    uploads = named_files(parsed["design"], partial(_on_disk, home_of(path)))
    return {"name": path.stem, **parsed, "uploads": _encoded(uploads)}


def in_zip(content: bytes) -> dict[str, Any] | None:
    """The design in a zip with the files beside it, or None if there is none."""
    found = unpacked_design(content)
    if found is None:
        return None
    design, uploads = found
    return {"name": "design", **_parsed(decode(design)), "uploads": _encoded(uploads)}


def _parsed(content: str) -> dict[str, Any]:
    try:
        return text.read(content)
    except InputError:
        return {"design": None, "text": content}


def _encoded(uploads: dict[str, bytes]) -> dict[str, str]:
    return {name: b64encode(content).decode() for name, content in uploads.items()}


def example(name: str) -> dict[str, Any]:
    catalog.example_text(name)  # Refuses all but the examples' own names.
    return document(catalog.EXAMPLES / f"{name}.toml")


def plainest(kind: str) -> dict[str, Any]:
    return document(catalog.plainest_path(kind))


def examples() -> list[dict[str, Any]]:
    """Group by group, and within a kind the shortest first."""
    return [
        {
            "name": name,
            "kind": topics.kind_of(name),
            "summary": catalog.example_summary(name),
            "picture": f"/thumbnails/{name}.webp" if (THUMBNAILS / f"{name}.webp").is_file() else None,
            "group": group,
            "words": topics.search_words(name),
        }
        for group, names in topics.grouped_examples().items()
        for name in names
    ]


def _on_disk(home: Path, name: str, folder: str) -> bytes | None:
    if os.path.isfile(home / folder / name.replace("\\", "/")):  # noqa: PTH113 - any text must do.
        with suppress(InputError):
            return DataFile(name, FileSource(home / folder)).read()
    return None
