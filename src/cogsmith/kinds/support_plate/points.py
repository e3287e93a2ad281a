"""Needles and supports, read from a list or a table."""

import numpy as np

from cogsmith.design.fields import DataFile
from cogsmith.errors import refusal
from cogsmith.inputs.table import DataTable, read_table
from cogsmith.numerics.arrays import Floats, Points, as_points


def read_points(
    source: DataFile | tuple[tuple[float, ...], ...], key: str, size: tuple[float, float], most: int
) -> tuple[Points, Floats, list[str]]:
    """The points, their forces (NaN where none is given), and the key for a fault in each."""
    if isinstance(source, DataFile):
        table = read_table(source.read(5_000_000), source.name, 2)
        if len(table.rows) > most:
            raise refusal(source.name, f"The table has {len(table.rows):,} rows", f"Use at most {most:,}")
        rows = _columns(table, key == "needles")
        keys = [table.place(at) for at in range(len(table.rows))]
    else:
        rows = np.array([(*row, np.nan)[:3] for row in source]).reshape(-1, 3)
        keys = [f"{key}[{at}]" for at in range(len(rows))]
    outside = ((rows[:, :2] < -1e-9) | (rows[:, :2] > np.add(size, 1e-9))).any(axis=1)
    if outside.any():
        at = int(outside.argmax())
        problem = (
            f"The point ({rows[at, 0]:g}, {rows[at, 1]:g}) mm "
            f"is off the plate of {size[0]:g} × {size[1]:g} mm"
        )
        raise refusal(keys[at], problem, "Measure from the lower left corner, and check the units")
    out_of_range = (rows[:, 2] < 0) | (rows[:, 2] > 1e9)
    if out_of_range.any():
        at = int(out_of_range.argmax())
        remedy = "Give forces from 0 to 1e9 N; they press the plate onto its supports"
        raise refusal(keys[at], f"The force is {rows[at, 2]:g} N", remedy)
    return as_points(rows[:, :2]), rows[:, 2], keys


def _axis(table: DataTable, axis: str) -> int | None:
    """The column named x, or else the only one such as "X-Coord" or "Mid X"."""
    named = table.find(axis, f"pos{axis}", f"center {axis}")
    worded = table.find_words(axis)
    return worded[0] if named is None and len(worded) == 1 else named


def _columns(table: DataTable, has_forces: bool) -> Floats:
    x, y = (_axis(table, axis) for axis in "xy")
    force = (
        table.find_quantity("force", "force", "f", "load", "needle force", "needle_force")
        if has_forces
        else None
    )
    names = [column.name.casefold() for column in table.columns]
    remedy = "Name the columns x, y and force"
    if x is None or y is None:
        is_numbered = len(table.rows) > 2 and (np.diff(table.columns[0].values) == 1).all()
        ends_in_force = has_forces and len(names) == 3 and (force == 2 or not (any(names) or is_numbered))
        if force in (0, 1) or (len(names) > 2 and not ends_in_force):
            raise refusal(table.name, f"It is unclear what the {len(names)} columns hold", remedy)
        x = 0
        y = 1
        force = 2 if len(names) > 2 else None
    elif has_forces and force is None:
        if len(alike := [at for at, name in enumerate(names) if "force" in name]) > 1:
            raise refusal(
                table.name,
                "Several columns may hold the force",
                "Give the heading force to the column that holds it",
            )
        table.refuse_gaps(*(title for title in table.texts if "force" in title.casefold()))
        force = alike[0] if alike else None
    forces = np.full(len(table.rows), np.nan)
    if has_forces and force is not None:
        forces = table.column(force, "force").values
    return np.column_stack([table.column(x, "length").values, table.column(y, "length").values, forces])
