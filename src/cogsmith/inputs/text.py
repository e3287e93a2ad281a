"""Files and their text, as editors and spreadsheets save them."""

import codecs
import stat
import unicodedata
from pathlib import Path

from cogsmith.errors import refusal
from cogsmith.wording import nearest

# UTF-32's mark begins like UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, name: str = "") -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252, with plain line ends."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return plain_lines(text)
    raise refusal(name, "This is not a text file, or it is damaged", "Save it as plain text in UTF-8")


def plain_lines(text: str) -> str:
    """Text without a byte-order mark or a DOS end mark, and with a line feed for each line end."""
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    start = data[:4096]
    if start.count(0) > len(start) / 4:
        return ("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be",)
    return ("utf-8", "cp1252")


def check_size(size: int, limit: int, name: str) -> None:
    if size > limit:
        raise refusal(name, f"The file is larger than the limit of {limit / 1e6:g} MB", "Use a smaller file")


def folded_name(name: str) -> str:
    """A file's name as macOS compares it: without regard to case, or to how accents are stored.

    >>> folded_name("Ma\\u0308rz.CSV") == folded_name("märz.csv")
    True
    """
    return unicodedata.normalize("NFD", unicodedata.normalize("NFD", name).casefold())


def backslash_hint(name: str) -> str | None:
    """In TOML's double quotes, the backslash and the t of a path become a tab, and so on."""
    if any(letter in name for letter in "\b\t\n\f\r\x1b"):
        return "Write / in place of \\ in a path: in double quotes, \\t is a tab and \\n a new line"
    return None


def read_bytes(path: Path, limit: int, name: str | None = None, if_missing: str = "") -> bytes:
    """The content of a file of at most `limit` bytes. Faults carry `name`, or else the path.

    `if_missing` is further advice for a file that is not there.
    """
    name = str(path) if name is None else name
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            what = "a folder" if path.is_dir() else "a device or a pipe"
            raise OSError(0, f"it is {what}, not a file")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        remedy = backslash_hint(name) or _look_beside(path)
        if if_missing:
            remedy += (" " if remedy.endswith("?") else ". ") + if_missing
        raise refusal(name, f"There is no such file in {path.absolute().parent}", remedy) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "its name is not valid"
        remedy = backslash_hint(name) or "Name a file that you can open"
        raise refusal(name, f"This cannot be read: {cause}", remedy) from None
    check_size(len(data), limit, name)
    return data


def _look_beside(path: Path) -> str:
    try:
        names = [other.name for other in path.parent.iterdir()]
    except OSError:
        names = []
    for other in names:
        if other != path.name and folded_name(other) == folded_name(path.name):
            if other.casefold() == path.name.casefold():
                return f"Did you mean {other}?"
            return f"Did you mean {other}? Its name stores its accents in another way, so rename the file"
    near = nearest(path.name, names, 0.75)
    return f"Did you mean {near}?" if near and near != path.name else "Check the name and the folder"
