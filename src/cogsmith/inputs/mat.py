"""The variables of a MAT file of versions 5 to 7, after MathWorks' "MAT-File Format", chapter 1.

SciPy's reader ends the whole process if one type code is damaged, and unpacks nested arrays of any size.
"""

import math
import struct
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from cogsmith.errors import refusal

MOST_CELLS = 200
"""Only so many cells or structs of one array are read."""
_MOST_ITEMS = 100_000
"""Variables, fields and cells together, which take about a second."""
_DEEPEST = 20
"""Structs and cells within each other."""
_MOST_UNPACKED = 200_000_000
"""In bytes, which bounds memory."""
_HEADER = 128
_SLACK = 7
"""In bytes: a writer may count the padding of its last element, and leave it out."""
_MATRIX = 14
_COMPRESSED = 15
_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
"""NumPy's type for each type of element."""
_CELL = 1
_STRUCT = 2
_OBJECT = 3
_NUMERIC = range(6, 16)
"""The classes of arrays of numbers. Text, sparse arrays and functions have others."""
_COMPLEX = 0x800

_Element = tuple[int, memoryview]


def is_mat(data: bytes) -> bool:
    """The header ends in its version and the letters MI, in the file's byte order."""
    return data[_HEADER - 4 : _HEADER] in (b"\0\1IM", b"\1\0MI")


def mat_variables(data: bytes, name: str, limit: Callable[[int], None]) -> dict[str, Any]:
    """Structs as dicts, cells as lists, and real arrays without their axes of length 1. All else is None.

    `limit` is told the count of numbers so far, and may refuse it. Damage raises a ValueError.
    """
    reader = _Reader(name, "<" if data[_HEADER - 1] == ord("M") else ">", limit)
    variables = dict(map(reader.variable, reader.elements(memoryview(data)[_HEADER:])))
    # What is not read has no name, and nor has the data that MATLAB keeps for itself.
    variables.pop("", None)
    return variables


@dataclass
class _Reader:
    name: str
    order: str
    limit: Callable[[int], None]
    items: int = 0
    numbers: int = 0
    unpacked: int = 0

    def elements(self, data: memoryview) -> Iterator[_Element]:
        at = 0
        while at + 8 <= len(data):
            kind, size = struct.unpack_from(f"{self.order}II", data, at)
            # Up to four bytes may share the eight of their type and size.
            if kind >> 16:
                yield kind & 0xFFFF, data[at + 4 : at + 8][: kind >> 16]
                at += 8
            elif at + 8 + size > len(data) + _SLACK:
                raise ValueError("it is damaged or cut short")
            else:
                yield kind, data[at + 8 : at + 8 + size]
                at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def variable(self, element: _Element) -> tuple[str, Any]:
        if element[0] == _COMPRESSED:
            stream = zlib.decompressobj()
            content = stream.decompress(element[1], _MOST_UNPACKED - self.unpacked + 1)
            self.unpacked += len(content)
            if self.unpacked > _MOST_UNPACKED:
                problem = f"The file unpacks to more than {_MOST_UNPACKED / 1e6:g} MB"
                raise refusal(self.name, problem, "Save one channel, or a shorter stretch")
            # MATLAB leaves some streams without their end, so the size must tell whether one is whole.
            element = _next(self.elements(memoryview(content)))
            if len(content) - len(element[1]) >= 16:
                raise ValueError("a packed array is damaged")
        return self._array(element, 0)

    def _array(self, element: _Element, depth: int) -> tuple[str, Any]:
        self.items += 1
        if self.items > _MOST_ITEMS or depth > _DEEPEST:
            problem = f"The file holds over {_MOST_ITEMS:,} items, or nests them over {_DEEPEST} deep"
            raise refusal(self.name, problem, "Save the signal alone")
        if element[0] != _MATRIX:
            raise ValueError("it is damaged where an array should start")
        if depth and not element[1]:
            return "", None
        parts = self.elements(element[1])
        flags = self._integer(_next(parts))
        kind = flags & 0xFF
        if flags & _COMPLEX or kind not in (_CELL, _STRUCT, _OBJECT, *_NUMERIC):
            return "", None
        shape = self._values(_next(parts))[:32].astype(int).tolist()
        name = _text(_next(parts)[1])
        count = math.prod(shape)
        if kind in _NUMERIC:
            values = self._values(_next(parts))
            if len(values) != count:
                raise ValueError(f"the array {name[:40]} is damaged or cut short")
            self.numbers += count
            self.limit(self.numbers)
            return name, np.squeeze(values.reshape(shape, order="F"))
        kept = range(min(count, MOST_CELLS))
        if kind == _CELL:
            items = [self._array(_next(parts), depth + 1)[1] for _ in kept]
        else:
            if kind == _OBJECT:
                _next(parts)  # The name of its class.
            keys = self._field_names(parts)
            items = [{key: self._array(_next(parts), depth + 1)[1] for key in keys} for _ in kept]
        return name, _arranged(items, [size for size in shape if size != 1])

    def _field_names(self, parts: Iterator[_Element]) -> list[str]:
        width = max(self._integer(_next(parts)), 1)
        names = _next(parts)[1]
        keys = []
        seen: Counter[str] = Counter()
        for at in range(0, len(names), width)[:_MOST_ITEMS]:
            key = _text(names[at : at + width])
            keys.append(f"_{seen[key]}_{key}" if seen[key] else key)
            seen[key] += 1
        return keys

    def _values(self, element: _Element) -> Any:
        kind, content = element
        if kind not in _NUMBERS or len(content) % int(_NUMBERS[kind][1]):
            raise ValueError("an array is damaged or cut short")
        return np.frombuffer(content, self.order + _NUMBERS[kind])

    def _integer(self, element: _Element) -> int:
        if len(element[1]) < 4:
            raise ValueError("an array is damaged or cut short")
        return int(struct.unpack_from(f"{self.order}i", element[1])[0])


def _next(elements: Iterator[_Element]) -> _Element:
    if (element := next(elements, None)) is None:
        raise ValueError("it is damaged or cut short")
    return element


def _text(content: memoryview) -> str:
    return bytes(content).partition(b"\0")[0].decode(errors="replace")


def _arranged(items: list[Any], shape: list[int]) -> Any:
    """Nested lists, row by row, of items that are stored with their first index running fastest.

    >>> _arranged([1, 2, 3, 4, 5, 6], [2, 3])
    [[1, 3, 5], [2, 4, 6]]
    """
    if not shape or not items:
        return items[0] if items else None
    return [_arranged(items[row :: shape[0]], shape[1:]) for row in range(min(shape[0], len(items)))]
