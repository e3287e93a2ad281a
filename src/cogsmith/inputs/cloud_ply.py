"""The vertices and faces of a PLY file, in text or binary."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cogsmith.errors import InputError, refusal
from cogsmith.inputs.text import decode
from cogsmith.numerics.arrays import Floats, Ints, spread

MAX_POINTS = 5_000_000
"""A file with more points or faces is refused, which bounds time and memory."""

_SPELLINGS = {
    "i1": "char int8",
    "u1": "uchar uint8",
    "i2": "short int16",
    "u2": "ushort uint16",
    "i4": "int int32",
    "u4": "uint uint32",
    "f4": "float float32",
    "f8": "double float64",
}
_TYPES = {word: code for code, words in _SPELLINGS.items() for word in words.split()}
_CORNERS = ("vertex_indices", "vertex_index")


@dataclass
class _Element:
    """Each property is its name, its type, and for a list the type of its length."""

    name: str
    count: int
    properties: list[tuple[str, str, str]] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [name for name, _, _ in self.properties]


def cut_short(name: str) -> InputError:
    return refusal(name, "The file is cut short: it holds less than it announces", "Copy or export it again")


def require_count(count: int, name: str) -> None:
    if count > MAX_POINTS:
        problem = f"The file has more points or faces than the limit of {MAX_POINTS:,}"
        raise refusal(name, problem, "Thin the scan out")


def fans(corners: Ints, sizes: Ints) -> Ints:
    """Triangles for polygons whose corners are laid end to end."""
    polygon, place = spread(np.maximum(sizes - 2, 0))
    first = (np.cumsum(sizes) - sizes)[polygon]
    return corners[np.column_stack([first, first + place + 1, first + place + 2])]


def read_ply(data: bytes, name: str) -> tuple[Floats, Ints | None]:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        data = decode(data, name).encode()
    if not re.match(rb"(\xef\xbb\xbf)?\s*ply\s", data):
        raise refusal(name, "This is not a PLY file", "Export the scan again")
    if not (end := re.search(rb"end_header[ \t]*(\r\n|\n|\r)", data[:100_000])):
        raise cut_short(name)
    form, elements = _header(data[: end.start()].decode("latin-1"), name)
    if form == "ascii":
        # Vertices, faces and edges may each have that many lines.
        require_count(data.count(b"\n") // 3, name)
    lines = list(filter(bytes.strip, data[end.end() :].splitlines())) if form == "ascii" else []
    points = np.zeros((0, 3))
    faces = None
    at = 0 if form == "ascii" else end.end()
    for element in elements:
        if form == "ascii":
            rows = lines[at : at + element.count]
            at = at + element.count
            if len(rows) < element.count:
                raise cut_short(name)
            columns = _text_columns(rows, element)
        else:
            columns, at = _binary_columns(data, at, element, "<" if "little" in form else ">", name)
        if element.name == "vertex":
            points = np.column_stack([columns[axis] for axis in "xyz"])
        elif element.name == "face":
            faces = next((columns[key] for key in _CORNERS if key in columns), None)
    return points, faces


def _header(text: str, name: str) -> tuple[str, list[_Element]]:
    """The format, and the elements up to the last one that matters."""
    form = ""
    elements = []
    for words in map(str.split, text.splitlines()):
        if words[:1] == ["format"]:
            form = words[1]
        elif words[:1] == ["element"]:
            elements.append(_Element(words[1], abs(int(words[2]))))
            require_count(elements[-1].count, name)
        elif words[:1] == ["property"]:
            length = _TYPES[words[2]] if words[1] == "list" else ""
            if length.startswith("f") and form != "ascii":
                raise ValueError("a list's length is not a whole number")
            elements[-1].properties.append((words[-1], _TYPES[words[-2]], length))
    if form not in ("ascii", "binary_little_endian", "binary_big_endian"):
        raise ValueError("its header names no known format")
    while elements and elements[-1].name not in ("vertex", "face"):
        elements.pop()
    for element in elements:
        lists = [at for at, (_, _, length) in enumerate(element.properties) if length]
        # Whatever a face's first list is called, it holds the corners.
        if element.name == "face" and lists and set(_CORNERS).isdisjoint(element.names):
            element.properties[lists[0]] = (_CORNERS[0], *element.properties[lists[0]][1:])
    return form, [element for element in elements if element.count]


def _text_columns(rows: list[bytes], element: _Element) -> dict[str, Any]:
    if element.name == "vertex":
        # The last column shows whether the last row is whole.
        columns = [*map(element.names.index, "xyz"), len(element.names) - 1]
        return dict(zip("xyz", np.loadtxt(rows, usecols=columns, ndmin=2).T, strict=False))
    if element.name != "face":
        return {}
    at = next(at for at, key in enumerate([*element.names, _CORNERS[0]]) if key in _CORNERS)
    sizes = np.loadtxt(rows, np.int64, usecols=at, ndmin=1)
    triangles = []
    for size in np.unique(sizes[sizes > 2]).tolist():
        alike = [rows[row] for row in np.flatnonzero(sizes == size).tolist()]
        if size > len(alike[0]):
            raise ValueError("a face lacks corners")
        corners = np.loadtxt(alike, np.int64, usecols=range(at + 1, at + 1 + size), ndmin=2)
        triangles.append(fans(corners.ravel(), np.full(len(corners), size)))
    return {_CORNERS[0]: np.concatenate(triangles)} if triangles else {}


def _is_plain_faces(element: _Element) -> bool:
    """Whether its only list is of corners, with their count in one byte."""
    lists = [(key in _CORNERS, counter) for key, _, counter in element.properties if counter]
    return element.name == "face" and lists == [(True, "u1")]


def _mixed_faces(
    data: bytes, at: int, count: int, element: _Element, order: str, name: str
) -> tuple[Ints, int]:
    """The triangles of `count` faces and the place after them. Triangles and quads may take turns."""
    widths = [int(kind[1]) for _, kind, _ in element.properties]
    listed = next(place for place, (_, _, counter) in enumerate(element.properties) if counter)
    before = sum(widths[:listed])
    width = widths[listed]
    fixed = sum(widths) - width + 1
    starts = []
    with suppress(IndexError):
        for _ in range(count):
            starts.append(at + before)
            at += fixed + width * data[at + before]
    if at > len(data) or starts[-1] >= len(data):
        raise cut_short(name)
    counters = np.array(starts)
    sizes = np.frombuffer(data, np.uint8)[counters].astype(np.int64)
    polygon, place = spread(sizes)
    at_any_byte: Any = np.ndarray(len(data) - width + 1, order + element.properties[listed][1], data, 0, (1,))
    return fans(at_any_byte[counters[polygon] + 1 + width * place].astype(np.int64), sizes), at


def _binary_columns(
    data: bytes, at: int, element: _Element, order: str, name: str
) -> tuple[dict[str, Any], int]:
    """The element's columns and the place after it, read in runs of records with lists of equal length."""
    runs: dict[str, list[Any]] = {key: [] for key in element.names if key in ("x", "y", "z", *_CORNERS)}
    left = element.count
    batch = element.count
    while left:
        fields: list[Any] = []
        lengths = {}
        size = 0
        for key, kind, counter in element.properties:
            if counter:
                if at + size + int(counter[1]) > len(data):
                    raise cut_short(name)
                lengths[key] = int(np.frombuffer(data, order + counter, 1, at + size)[0])
                fields += [(f"{key} length", order + counter), (key, order + kind, (lengths[key],))]
            else:
                fields.append((key, order + kind))
            size = np.dtype(fields).itemsize
        fitting = min(left, batch, (len(data) - at) // max(size, 1))
        if not fitting:
            raise cut_short(name)
        records = np.frombuffer(data, np.dtype(fields), fitting, at)
        for key, length in lengths.items():
            if (differs := records[f"{key} length"] != length).any():
                records = records[: differs.argmax()]
        if len(records) < fitting and _is_plain_faces(element):
            triangles, at = _mixed_faces(data, at, left, element, order, name)
            return {key: np.concatenate([*runs[key], triangles]) for key in lengths}, at
        for key, pieces in runs.items():
            values = records[key]
            if key in lengths:
                values = fans(values.ravel().astype(np.int64), np.full(len(values), lengths[key]))
            pieces.append(values)
        at = at + size * len(records)
        left = left - len(records)
        batch = 2 * len(records) + 16
    return {key: np.concatenate(pieces) for key, pieces in runs.items()}, at
