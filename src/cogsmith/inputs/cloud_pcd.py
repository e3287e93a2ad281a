"""The points of a PCD file, the format of the Point Cloud Library: ascii, binary or binary_compressed."""

import io
import re

import numpy as np

from cogsmith.errors import refusal
from cogsmith.inputs.cloud_ply import cut_short, require_count
from cogsmith.inputs.text import decode
from cogsmith.numerics.arrays import Floats

_LONGEST_HEADER = 20_000
_MOST_UNPACKED = 300_000_000
"""In bytes, which bounds memory."""


def read_pcd(data: bytes, name: str) -> Floats:
    """The fields x, y and z. Points that the sensor missed are NaN."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = decode(data, name).encode()
    end = re.search(rb"(?:^|[\r\n])[ \t]*DATA[ \t]+(\w+)[ \t]*(?:\r\n|\r|\n)", data[:_LONGEST_HEADER], re.I)
    if not end:
        raise refusal(name, "The file has no PCD header that ends in a line DATA", "Export the scan again")
    lines = [line.split() for line in data[: end.start()].decode("latin-1").lower().splitlines()]
    header = {words[0].removeprefix("ï»¿"): words[1:] for words in lines if words}
    fields = header.get("fields") or header.get("columns") or []
    if not set("xyz") <= set(fields):
        raise refusal(name, "The file's FIELDS lack x, y or z", "Export the points' coordinates")
    counts = [int(count) for count in header.get("count", ["1"] * len(fields))]
    if "points" in header:
        total = int(header["points"][0])
    else:
        total = int(header["width"][0]) * int(header.get("height", ["1"])[0])
    require_count(total, name)
    if total <= 0:
        return np.zeros((0, 3))
    if len(counts) != len(fields) or min(counts) < 1:
        raise ValueError("COUNT does not match FIELDS")
    wanted = [fields.index(axis) for axis in "xyz"]
    body = data[end.end() :]
    form = end[1].decode().lower()
    if form == "ascii":
        if not body.strip():
            raise cut_short(name)
        require_count(body.strip().count(b"\n"), name)
        text = io.StringIO(body.decode("latin-1").rstrip("\0\x1a"), newline=None)
        points = np.loadtxt(text, usecols=[sum(counts[:at]) for at in wanted], ndmin=2)
        if len(points) < total:
            raise cut_short(name)
        return points
    if form not in ("binary", "binary_compressed"):
        raise refusal(name, f"DATA {form} is unknown", "Save it as ascii, binary or binary_compressed")

    widths = [int(size) * count for size, count in zip(header["size"], counts, strict=True)]
    if min(widths) < 1:
        raise ValueError("a SIZE is not positive")
    is_packed = form == "binary_compressed"
    if is_packed:
        packed, unpacked = (int(size) for size in np.frombuffer(body, "<u4", 2))
        if len(body) < 8 + packed:
            raise cut_short(name)
        # Padding fields, named _, may be left out of a compressed file.
        if unpacked != total * sum(widths):
            widths = [width * (field != "_") for width, field in zip(widths, fields, strict=True)]
        if unpacked != total * sum(widths):
            raise ValueError("its size does not match its header")
        needed = total * sum(widths[: max(wanted) + 1])
        if needed > _MOST_UNPACKED:
            raise refusal(name, "The file unpacks to over 300 MB", "Export only x, y and z")
        body = _unpacked(body[8 : 8 + packed], needed)
    elif len(body) < total * sum(widths):
        raise cut_short(name)
    columns = []
    for at in wanted:
        kind = header["type"][at] + header["size"][at]
        if not re.fullmatch("f[48]|[iu][1248]", kind):
            raise ValueError(f"{fields[at]} has an unknown TYPE or SIZE")
        # A compressed file holds one field after another, and a plain one holds one point after another.
        start = sum(widths[:at]) * (total if is_packed else 1)
        stride = widths[at] if is_packed else sum(widths)
        columns.append(np.ndarray(total, "<" + kind, body, start, (stride,)))
    return np.column_stack(columns)


def _unpacked(packed: bytes, needed: int) -> bytes:
    """At least the first `needed` bytes of an LZF stream: literal runs, and copies of earlier output.

    >>> _unpacked(bytes([1, 97, 98, 0b0110_0000, 1]), 7)
    b'abababa'
    """
    out = bytearray()
    at = 0
    while len(out) < needed:
        control = packed[at]
        at += 1
        if control < 32:
            out += packed[at : at + control + 1]
            at += control + 1
            continue
        length = (control >> 5) + 2
        if length == 9:
            length += packed[at]
            at += 1
        back = ((control & 31) << 8) + packed[at] + 1
        at += 1
        if back > len(out):
            raise ValueError("a copy starts before the data")
        run = out[len(out) - back : len(out) - back + length]
        out += run if back >= length else (run * (length // back + 1))[:length]
    return bytes(out)
