"""Writing a result's files into a folder: all of them, or none."""

import errno
import hashlib
import json
import os
import shutil
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from cogsmith import progress
from cogsmith.design.origins import MANIFEST, origin_record
from cogsmith.errors import InputError, refusal
from cogsmith.export.formats import Files, file_name, result_files
from cogsmith.families.noncircular.law_file import LAW_FILE
from cogsmith.folder_lock import locked
from cogsmith.inputs.text import folded_name

if TYPE_CHECKING:
    from cogsmith.result import Result

_STAGING = ".cogsmith-staging-"
_ABANDONED_AFTER = 3600
"""In seconds: an older staging folder is taken for that of a run that died, and is removed."""
_REMEDIES = {
    errno.ENOSPC: "Free some space on the disk, or choose another folder",
    errno.EACCES: "Close any program that has the file open, or choose a folder that you may write to",
}


def write_folder(
    result: "Result", folder: Path, formats: Iterable[str] | str | None = None, inputs: Iterable[Path] = ()
) -> list[Path]:
    """Write the result's files, and remove those of the last build that are now stale and still unedited.

    If anything fails, the folder stays as it was. The files in `inputs` and the result's own `inputs` are
    never replaced or removed.
    """
    read = [*inputs, *result.inputs]
    makers = _with_law_aside(result_files(result, formats), folder, read)
    for name in makers:
        refuse_replacing(folder / name, read, "Choose another folder")
    contents = {}
    for done, (name, make) in enumerate(makers.items()):
        if name != "result.json":
            progress.report(done, len(makers) - 1, f"making {name}")
        contents[name] = make()
    fingerprint = _fingerprint(result, contents["result.json"])
    check_folder(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _cannot_write(folder, error) from error
    with locked(folder):
        last_fingerprint, earlier = _unedited_files(folder, contents)
        # Other formats of the very same result still hold.
        kept = earlier if fingerprint == last_fingerprint else {}
        stale = [folder / name for name in earlier.keys() - kept if not _is_among(folder / name, read)]
        digests = kept | {name: _digest(content) for name, content in contents.items()}
        origin = {"read": origin_record(result.inputs, result.home, folder)} if result.home else {}
        manifest = json.dumps({"result": fingerprint, "sha256": digests, **origin}, indent=2) + "\n"
        write_files(folder, contents | {MANIFEST: manifest.encode()}, stale)
    return [folder / name for name in contents]


def _with_law_aside(makers: Files, folder: Path, inputs: list[Path]) -> Files:
    """A design's own table may well have the law file's name. The law then takes another."""
    if LAW_FILE not in makers:
        return makers
    free = LAW_FILE
    while _is_among(folder / free, inputs):
        free = f"made-{free}"
    return {free if name == LAW_FILE else name: make for name, make in makers.items()}


def refuse_replacing(path: Path, inputs: Iterable[Path], remedy: str) -> None:
    if _is_among(path, inputs):
        raise refusal(str(path), "The design reads this file, and the build would replace it", remedy)


def _is_among(path: Path, others: Iterable[Path]) -> bool:
    """Whether it is one of these files, by whatever link, or would be on a disk that ignores case."""
    name = folded_name(path.name)
    for other in others:
        with suppress(OSError, ValueError):
            if folded_name(other.name) == name and path.parent.samefile(other.parent):
                return True
        with suppress(OSError, ValueError):
            if os.path.realpath(path) == os.path.realpath(other) or path.samefile(other):
                return True
    return False


def check_folder(folder: Path) -> None:
    """Refuse a folder that plainly cannot be written, before any long work is done for it."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise refusal(str(nearest), "This is a file, not a folder", "Choose another folder")
        if not os.access(nearest, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    except OSError as error:
        raise _cannot_write(folder, error) from error


def write_files(folder: Path, contents: Mapping[str, bytes], stale: Iterable[Path] = ()) -> None:
    """Put all these files into `folder` and remove the `stale` ones, or change nothing and say why."""
    check_folder(folder)
    try:
        for name in contents:
            if (folder / name).is_dir():
                raise refusal(str(folder / name), "A folder stands in this file's place", "Move it away")
        folder.mkdir(parents=True, exist_ok=True)
        _clear_abandoned_staging(folder)
        _swap_in(folder, contents, stale)
    except OSError as error:
        raise _cannot_write(folder, error) from error


def _swap_in(folder: Path, contents: Mapping[str, bytes], stale: Iterable[Path]) -> None:
    staging = folder / f"{_STAGING}{os.urandom(6).hex()}"
    new = staging / "new"
    old = staging / "old"
    touched: list[str] = []
    try:
        new.mkdir(parents=True)
        old.mkdir()
        for name, content in contents.items():
            with (new / name).open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for path in stale:
            touched.append(path.name)
            path.replace(old / path.name)
        for name in contents:
            if os.path.lexists(folder / name):
                _back_up(folder / name, old / name)
            touched.append(name)
            (new / name).replace(folder / name)
    except BaseException:
        for name in reversed(touched):
            with suppress(OSError):
                if os.path.lexists(old / name):
                    (old / name).replace(folder / name)
                elif name in contents:
                    (folder / name).unlink()
        raise
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _back_up(target: Path, backup: Path) -> None:
    try:
        os.link(target, backup)
    except OSError:  # Memory sticks and some network drives have no hard links.
        shutil.copy2(target, backup, follow_symlinks=False)


def _fingerprint(result: "Result", data: bytes) -> str:
    pieces = [data]
    for name, part in result.parts.items():
        contours = part.section.contours if part.section else ()
        pieces += [name.encode(errors="replace"), *(contour.points.tobytes() for contour in contours)]
    return _digest(b"\0".join(pieces))


def _unedited_files(folder: Path, contents: Mapping[str, bytes]) -> tuple[object, dict[str, str]]:
    """The last build's fingerprint, and the hashes of its unedited files that are not in `contents`."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        recorded = dict(manifest["sha256"])
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return None, {}
    unedited = {}
    for name, digest in recorded.items():
        # The manifest is data that anyone may have changed: only a plain name within the folder counts.
        if isinstance(name, str) and name == file_name(name) and name not in contents:
            path = folder / name
            with suppress(OSError, ValueError):
                if path.is_file() and not path.is_symlink() and _digest(path.read_bytes()) == digest:
                    unedited[name] = digest
    return manifest.get("result"), unedited


def _clear_abandoned_staging(folder: Path) -> None:
    """Remove what a build left behind when it was killed while writing."""
    for path in folder.glob(f"{_STAGING}*"):
        with suppress(OSError):
            if time.time() - path.lstat().st_mtime > _ABANDONED_AFTER:
                shutil.rmtree(path)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _cannot_write(folder: Path, error: OSError) -> InputError:
    reason = (error.strerror or str(error)).lower()
    remedy = _REMEDIES.get(error.errno or 0, "Choose another folder")
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        from cogsmith.studies.journal import NAME, resume_hint

        if (folder / NAME).exists():
            remedy = f"Free some space on the disk. {resume_hint(folder)}"
    return refusal(str(folder), f"Cannot write here: {reason}. Earlier files are unchanged", remedy)
