"""The variables of a MAT file of version 7.3, which is an HDF5 file. It needs the extra `mat`."""

import io
from collections.abc import Callable
from typing import Any

import numpy as np

from cogsmith.errors import refusal
from cogsmith.extras import require_extra
from cogsmith.inputs.mat import MOST_CELLS

HDF5_MARKS = (b"MATLAB 7.3", b"\x89HDF")
_MOST_ITEMS = 5000
"""Variables, fields and cells together. This bounds the time that a file can take."""
_DEEPEST = 20
"""Structs and cells within each other. A file that refers to itself would have no end."""
_NO_NUMBERS = (b"char", b"logical")
"""MATLAB's classes that are stored as integers and hold no signal."""
_SPECIAL = ("MATLAB_empty", "MATLAB_sparse", "MATLAB_object_decode")
"""The marks of items whose stored numbers are sizes or indexes, and not their content."""


def is_hdf5(data: bytes) -> bool:
    """A MAT file's text header takes the first 512 bytes."""
    return data.startswith(HDF5_MARKS) or (data.startswith(b"MATLAB") and data[512:516] == b"\x89HDF")


def read_variables(data: bytes, name: str, limit: Callable[[int], None]) -> dict[str, Any]:
    """Structs as dicts, cells as lists, and real arrays as MATLAB shows them. All else is None.

    `limit` is told the count of numbers before each array is read, and may refuse it.
    """
    require_extra("mat", "h5py", name, "Unless it is saved with the option -v7, this MAT file")
    import h5py

    items = 0
    numbers = 0

    def read(item: Any, depth: int) -> Any:
        nonlocal items, numbers
        items += 1
        if items > _MOST_ITEMS or depth > _DEEPEST:
            problem = f"The file holds over {_MOST_ITEMS:,} items, or nests them over {_DEEPEST} deep"
            raise refusal(name, problem, "Save the signal alone")
        if any(mark in item.attrs for mark in _SPECIAL) or item.attrs.get("MATLAB_class") in _NO_NUMBERS:
            return None
        if isinstance(item, h5py.Group):
            # Other kinds of link, like external and virtual data, would read other files on this machine.
            return {
                key: read(item[key], depth + 1)
                for key in item
                if not key.startswith("#") and isinstance(item.get(key, getlink=True), h5py.HardLink)
            }
        if not isinstance(item, h5py.Dataset) or not item.size or item.external or item.is_virtual:
            return None
        is_cell = h5py.check_ref_dtype(item.dtype) is h5py.Reference
        if not is_cell and item.dtype.kind not in "iuf":
            return None
        numbers += item.size
        limit(max(numbers, int(np.prod(item.chunks or 1))))
        values = np.asarray(item[()])
        if is_cell:
            cells = [read(item.file[cell], depth + 1) for cell in values.ravel()[:MOST_CELLS] if cell]
            return cells[0] if len(cells) == 1 else cells
        # MATLAB stores its columns first.
        return np.squeeze(values.T)

    with h5py.File(io.BytesIO(data), "r") as file:
        return read(file, 0) or {}
