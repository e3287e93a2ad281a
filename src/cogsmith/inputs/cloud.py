"""Point clouds and meshes, as scanners save them: PLY, PCD, STL, OBJ and tables of x, y, z."""

import io
import re
from dataclasses import dataclass

import numpy as np

from cogsmith.errors import InputError, refusal
from cogsmith.inputs.cloud_pcd import read_pcd
from cogsmith.inputs.cloud_ply import MAX_POINTS, cut_short, fans, read_ply, require_count
from cogsmith.inputs.table import read_table
from cogsmith.inputs.text import check_size, decode
from cogsmith.inputs.units import conversion, unit_refusal
from cogsmith.numerics.arrays import Floats, Ints

MAX_CLOUD_BYTES = 300_000_000
"""A larger file is refused, which bounds memory."""
_FARTHEST = 1e8
"""In mm, so 100 km: a point further out is taken for a faulty reading, and is left out."""
_LONG_TABLE = 1_000_000
"""In bytes. A longer table is first tried as plain numbers, which is ten times as fast."""


@dataclass(frozen=True, eq=False)
class Cloud:
    """`points` is (n, 3) in millimeters, or (n, 2) from a flat table. A mesh has triangular `faces`."""

    points: Floats
    faces: Ints | None
    notes: list[str]

    def on_surface(self, count: int) -> Floats:
        """The points, or for a mesh `count` points spread evenly over its faces."""
        return self.with_normals(count)[0]

    def enclosed_volume(self) -> float | None:
        """In mm³, for a closed mesh whose faces all turn the same way."""
        if self.faces is None:
            return None
        # Every edge of such a mesh is run once each way, so a sum that is odd in its two ends cancels.
        local = self.points - self.points.mean(axis=0)
        x, y, z = np.round(local / (np.abs(local).max() + 1e-300) * 16_777_213).astype(np.int64).T
        marks = (x * 73_856_093 ^ y * 19_349_663 ^ z * 83_492_791 ^ 1)[self.faces]
        ahead = np.roll(marks, 1, axis=1)
        if (marks * ahead * (marks - ahead)).sum():
            return None
        first, second, third = (local[corner] for corner in self.faces.T)
        return abs(float(np.sum(first * np.cross(second, third)))) / 6

    def with_normals(self, count: int) -> tuple[Floats, Floats | None]:
        """The points of `on_surface`, and for a mesh the unit normal of each one's face."""
        if self.faces is None:
            return self.points, None
        first, second, third = (self.points[corner] for corner in self.faces.T)
        normals = np.cross(second - first, third - first)
        sizes = np.linalg.norm(normals, axis=1)
        areas = np.cumsum(sizes)
        random = np.random.default_rng(0)
        chosen = np.searchsorted(areas, (np.arange(count) + 0.5) / count * areas[-1])
        reach = np.sqrt(random.random((count, 1)))
        side = random.random((count, 1))
        points = first[chosen] * (1 - reach) + reach * (second[chosen] * (1 - side) + third[chosen] * side)
        return points, normals[chosen] / (sizes[chosen, None] + 1e-300)


def read_cloud(data: bytes, name: str, unit: str | None = None, fewest_columns: int = 3) -> Cloud:
    """Read a scan. `unit` applies where the file names none, as only a table's header can."""
    check_size(len(data), MAX_CLOUD_BYTES, name)
    if not (scale := conversion(unit or "mm", "length")):
        raise unit_refusal(unit or "", "length")
    if not data or data.isspace():
        raise refusal(name, "The file is empty", "Export the scan again")
    ending = name.lower()[-4:]
    faces = None
    named = False
    try:
        if ending == ".ply" or re.match(rb"ply\s", data):
            points, faces = read_ply(data, name)
        elif ending == ".pcd" or data.startswith(b"# .PCD"):
            points = read_pcd(data, name)
        elif ending == ".stl":
            points = _stl_corners(data, name)
            faces = np.arange(len(points)).reshape(-1, 3)
        elif ending == ".obj":
            require_count(max(data.count(b"\nv "), data.count(b"\nf ")), name)
            points, faces = _obj(decode(data, name), name)
        else:
            points, named = _table(data, name, unit, fewest_columns)
    except InputError:
        raise
    except (ValueError, IndexError, KeyError, OverflowError) as error:
        problem = f"The file is damaged or cut short ({str(error)[:80]})"
        raise refusal(name, problem, "Export the scan again") from None
    notes = [] if unit or named else [f"{name} names no unit, so it is read in millimeters."]
    with np.errstate(all="ignore"):
        return _checked(points.astype(float) * (1 if named else scale[0]), faces, name, notes)


def _checked(points: Floats, faces: Ints | None, name: str, notes: list[str]) -> Cloud:
    faces = faces if faces is not None and len(faces) else None
    if faces is not None and not 0 <= faces.min() <= faces.max() < len(points):
        raise refusal(name, "A face uses a vertex that the file does not have", "Export the scan again")
    # Scanners write NaN where a ray met nothing.
    valid = np.abs(points).max(axis=1) < _FARTHEST
    if not valid.all():
        notes.append(
            f"{(~valid).sum():,} points of {name} are not numbers or beyond 100 km, and are left out."
        )
        if faces is not None:
            faces = (np.cumsum(valid) - 1)[faces[valid[faces].all(axis=1)]]
        points = points[valid]
    if not len(points) or (faces is not None and not len(faces)):
        raise refusal(name, "The file holds no points", "Export the scan again")
    return Cloud(points, faces, notes)


def _stl_corners(data: bytes, name: str) -> Floats:
    count = int.from_bytes(data[80:84], "little")
    # A binary file may begin with "solid" too.
    if len(data) != 84 + 50 * count and re.search(rb"facet\s+normal", data[:2000].replace(b"\0", b""), re.I):
        text = decode(data, name).lower()
        if "endsolid" not in text[-500:]:
            raise cut_short(name)
        return _numbers(re.findall(r"vertex\s+(.*)", text))
    if len(data) < 84 + 50 * count:
        raise cut_short(name)
    require_count(count, name)
    record = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    return np.frombuffer(data, record, count, 84)["corners"].reshape(-1, 3)


def _numbers(lines: list[str]) -> Floats:
    # The library would skip such a line, and every later vertex would take another's number.
    if any(line.lstrip()[:1] in ("", "#") for line in lines):
        raise ValueError("a vertex has no coordinates")
    return np.loadtxt(lines, usecols=(0, 1, 2), ndmin=2) if lines else np.zeros((0, 3))


def _obj(text: str, name: str) -> tuple[Floats, Ints | None]:
    text = text.replace("\\\n", " ")
    vertices = re.findall(r"^[ \t]*v[ \t]+(.*)", text, re.M)
    require_count(len(vertices), name)
    points = _numbers(vertices)
    rows = re.findall(r"^[ \t]*f[ \t]+([^#\n]*)", text, re.M)
    if not rows:
        return points, None
    # No vertex has the number 0, so it can mark the end of each face.
    numbers = np.loadtxt(io.StringIO(re.sub(r"/\S*", "", " 0 ".join(rows)) + " 0"), np.int64, ndmin=1)
    sizes = np.diff(np.flatnonzero(numbers == 0), prepend=-1) - 1
    if sizes.min() < 3:
        raise cut_short(name)
    corners = numbers[numbers != 0]
    if (corners < 0).any():
        is_vertex = np.array(re.findall(r"^[ \t]*([vf])[ \t]", text, re.M)) == "v"
        corners = np.where(
            corners < 0, corners + 1 + np.repeat(np.cumsum(is_vertex)[~is_vertex], sizes), corners
        )
    return points, fans(corners - 1, sizes)


def _table(data: bytes, name: str, unit: str | None, fewest: int) -> tuple[Floats, bool]:
    """The coordinates, and whether they have been converted from a unit in the header."""
    if len(data) > _LONG_TABLE and (plain := _plain_table(data, name)) is not None:
        return plain, False
    table = read_table(data, name, fewest)
    places = [table.find(axis) for axis in "xyz"]
    if None in places[:fewest]:
        first = table.columns[0].values
        numbered = len(table.columns) > fewest and len(first) > 2 and (np.diff(first) == 1).all()
        places = list(range(int(numbered), len(table.columns))[:3])
    chosen = [place for place in places if place is not None]
    points = np.column_stack([table.column(place, "length", unit or "").values for place in chosen])
    # A column that names its unit reads the same whatever the default.
    same = np.array_equal(
        table.column(chosen[0], "length", "ft").values, table.column(chosen[0], "length").values
    )
    return points, same or unit is not None


def _plain_table(data: bytes, name: str) -> Floats | None:
    """Rows that begin with x, y and z, after an optional count or a header of just those names."""
    head = re.match(
        rb"(\xef\xbb\xbf)?(?:(\d+)[ \t\r]*\n|[/# ]*x[\s,;]+y[\s,;]+z(?:[ \t,;][^\n\[(]*)?\r?\n)?", data, re.I
    )
    assert head
    start = head.end()
    line = data[start : start + 500].partition(b"\n")[0]
    if not re.fullmatch(rb"\s*[-+]?\d*\.\d[-+.\deE\s,;]*", line):
        return None
    if data.count(b"\n") > MAX_POINTS + 2:
        require_count(data.count(b"\n"), name)
    delimiter = next((mark for mark in ";," if mark.encode() in line), None)
    stream = io.BytesIO(data)
    stream.seek(start)
    try:
        points = np.loadtxt(stream, delimiter=delimiter, usecols=(0, 1, 2), ndmin=2)
    except ValueError as error:
        if len(data) < 10 * _LONG_TABLE:
            return None
        raise error
    if head[2] and len(points) < int(head[2]):
        raise cut_short(name)
    return points
