"""The rows of a study, saved as they come, so that a run that was cut off goes on where it was."""

import json
import os
import tempfile
from array import array
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

from cogsmith.errors import refusal
from cogsmith.folder_lock import locked
from cogsmith.studies.judging import GRADES, Row
from cogsmith.studies.space import MOST_ROWS

NAME = "study-journal.jsonl"
_MARK = b'{"cogsmith_study": '


def resume_hint(folder: Path | None) -> str:
    """What to do about a study that was cut off, once the cause is removed."""
    if folder is None:
        return "Then run it again. With `cogsmith build`, a study keeps its finished rows and can resume"
    return "Then run the same command again to resume: the finished rows are kept"


def _is_sound(row: Row) -> bool:
    has_tables = isinstance(row.settings, dict) and isinstance(row.values, dict)
    return has_tables and row.grade in GRADES and isinstance(row.violation, int | float)


class Journal:
    """One line a row, in the order that they finish. Only each line's place is kept in memory."""

    def __init__(self, folder: Path | None, fingerprint: str) -> None:
        self._folder = folder
        self._header = _MARK + json.dumps(fingerprint).encode() + b"}\n"
        self._places = array("q")
        self.count = 0

    def __enter__(self) -> "Journal":
        with ExitStack() as stack:
            try:
                if self._folder is not None:
                    self._folder.mkdir(parents=True, exist_ok=True)
                    stack.enter_context(locked(self._folder))
                self._file: IO[bytes] = (
                    tempfile.TemporaryFile() if self._folder is None else self._opened(self._folder)
                )
                stack.callback(self._close)
                self._recover()
            except OSError as error:
                raise self._cannot_write(error) from None
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def _close(self) -> None:
        # Every write is flushed, so only one that has been reported already can fail again here.
        with suppress(OSError):
            self._file.close()

    def _opened(self, folder: Path) -> IO[bytes]:
        file = (folder / NAME).open("a+b")
        file.seek(0)
        if not _MARK.startswith(file.read(len(_MARK))):
            file.close()
            raise refusal(
                str(folder / NAME), "This file is not a study's journal", "Move it, or choose another folder"
            )
        return file

    def _recover(self) -> None:
        """Keep the whole lines of the same study. A kill may have torn the last one."""
        self._file.seek(0)
        end = len(self._header) if self._file.readline() == self._header else 0
        while end and (line := self._file.readline()).endswith(b"\n"):
            try:
                index, *fields = json.loads(line)
                if not 0 <= index < MOST_ROWS or not _is_sound(Row(*fields)):
                    break
                self._note(index, end)
            except (ValueError, TypeError, RecursionError):
                break
            end += len(line)
        self._file.truncate(end)
        if not end:
            self._file.seek(0)
            self._file.write(self._header)
            self._file.flush()

    def _note(self, index: int, place: int) -> None:
        self._places.extend([0] * (index + 1 - len(self._places)))
        self.count += not self._places[index]
        self._places[index] = place

    def __contains__(self, index: int) -> bool:
        return index < len(self._places) and self._places[index] > 0

    def add(self, rows: Iterable[tuple[int, Row]]) -> None:
        try:
            place = self._file.seek(0, os.SEEK_END)
            for index, row in rows:
                line = json.dumps([index, *row]).encode() + b"\n"
                self._file.write(line)
                self._note(index, place)
                place += len(line)
            self._file.flush()
        except OSError as error:
            raise self._cannot_write(error) from None

    def __getitem__(self, index: int) -> Row:
        self._file.seek(self._places[index])
        return Row(*json.loads(self._file.readline())[1:])

    def first(self, count: int) -> Iterator[Row]:
        return (self[index] for index in range(count))

    def _cannot_write(self, error: OSError) -> Exception:
        problem = f"Cannot save the study's rows: {(error.strerror or str(error)).lower()}"
        remedy = "Free some space on the disk"
        if isinstance(error, PermissionError):
            remedy = f"Allow writing to {NAME} and its folder"
        place = str(self._folder or "the temporary folder")
        return refusal(place, problem, f"{remedy}. {resume_hint(self._folder)}")
