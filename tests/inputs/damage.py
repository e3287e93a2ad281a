"""Seeded damage to a file's content, as failed copies, faulty programs and hand edits leave it."""

import io
import re
import zipfile
from random import Random

_COUNTS = b"0 -1 -0 1 2 3 255 65536 4999999 2147483647 4294967296 99999999999999999999"
_FLOATS = b"0.5 1e9 1e30 1e200 1e308 -1e308 1e999 1e-30 1e-320 nan NaN inf -Infinity 1,5 0x10"
_ODD_NUMBERS = [*_COUNTS.split(), *_FLOATS.split(), b"9" * 5000, b""]
_SIZES = "00000000 ffffffff ffffff7f 7fffffff 00000080 01000000 ffff 0000 00100000 00000010 00001000"
_EXTREMES = "0000c07f 0000807f 0100807f ffff7f7f 0000f87f 0000f07f ffffef7f"
_ODD_WORDS = [bytes.fromhex(word) for word in f"{_SIZES} {_EXTREMES}".split()]
"""Sizes and counts at their extremes, and NaN and infinity in single and double precision."""
_NESTS = [(b"[", b"]"), (b"(", b")"), (b'{"a":', b"}"), (b"<g>", b"</g>")]
_NUMBER = rb"-?\d[\d.]*"
_TOKEN = rb"[\w#$.-]+"


def damaged(data: bytes, chance: Random) -> bytes:
    """With one to three faults. In an archive they mostly lie within one member, so that it still unpacks."""
    if data.startswith(b"PK\3\4") and chance.random() < 0.6:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        name = chance.choices(list(members), [len(content) for content in members.values()])[0]
        return zipped(members | {name: damaged(members[name], chance)})
    for _ in range(chance.choice([1, 1, 2, 3])):
        data = data and chance.choice(_FAULTS)(data, chance)
    return data


def zipped(members: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _place(data, chance):
    """Headers decide the most, so half of all places lie near the start."""
    return chance.randrange(min(len(data), chance.choice([300, len(data)])))


def _found(pattern, data, chance):
    found = re.compile(pattern).search(data, _place(data, chance))
    return found.span() if found else (0, 0)


def _cut(data, chance):
    return data[: _place(data, chance)]


def _flipped(data, chance):
    at = _place(data, chance)
    return data[:at] + bytes([data[at] ^ 1 << chance.randrange(8)]) + data[at + 1 :]


def _odd_word(data, chance):
    at = _place(data, chance) // 2 * 2
    word = chance.choice(_ODD_WORDS)
    return data[:at] + word + data[at + len(word) :]


def _odd_number(data, chance):
    start, end = _found(_NUMBER, data, chance)
    return data[:start] + chance.choice(_ODD_NUMBERS) + data[end:]


def _odd_number_throughout(data, chance):
    start, end = _found(_NUMBER, data, chance)
    return data.replace(data[start:end] or b"0", chance.choice(_ODD_NUMBERS), 50)


def _swapped(data, chance):
    start, end = _found(_TOKEN, data, chance)
    return data[:start] + data[slice(*_found(_TOKEN, data, chance))] + data[end:]


def _repeated_line(data, chance):
    start, end = _found(rb"(?m)^.{0,200}\n|<[^<>]*>", data, chance)
    return data[:start] + data[start:end] * chance.choice([0, 0, 2, 300]) + data[end:]


def _nested(data, chance):
    start, end = _found(rb"<[^<>]*/>|" + _NUMBER, data, chance)
    opening, closing = chance.choice(_NESTS)
    depth = chance.choice([1, 50, 3000])
    return data[:start] + opening * depth + data[start:end] + closing * depth + data[end:]


_FAULTS = [
    *(_cut, _swapped, _repeated_line, _nested, _odd_number_throughout),
    *(_flipped, _odd_word, _odd_number) * 2,
]
