"""The way from an output folder back to the files that its design read, so that `result.json` opens there."""

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

MANIFEST = ".cogsmith-files.json"
"""The names and hashes of the files that the last build wrote, and of those that it read."""


def origin_record(inputs: Iterable[Path], home: Path, output: Path) -> dict[str, Any]:
    """For the manifest in `output`, of a design whose files are named from `home`."""
    try:
        way = Path(os.path.relpath(home.resolve(), output.resolve()))
    except ValueError:  # On another drive.
        way = home.resolve()
    digests = {
        path.relative_to(home).as_posix(): _digest(path) for path in inputs if path.is_relative_to(home)
    }
    return {"folder": way.as_posix(), "sha256": {name: digest for name, digest in digests.items() if digest}}


def home_of(path: Path) -> Path:
    """The folder from which the design in this file names its files.

    That is its own, except for a `result.json` whose build read files that are still there, unchanged.
    """
    if path.name == "result.json":
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            record = json.loads((path.parent / MANIFEST).read_bytes())["read"]
            home = (path.parent / str(record["folder"])).resolve()
            digests = dict(record["sha256"])
            if digests and all(_digest(home / name) == digest for name, digest in digests.items()):
                return home
    return path.parent


def _digest(path: Path) -> str:
    """Empty for all but a file that can be read."""
    import hashlib

    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""
