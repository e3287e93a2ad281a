"""The design that a command line names."""

import gc
import os
from pathlib import Path
from typing import TYPE_CHECKING

from cogsmith.design import catalog
from cogsmith.design.origins import home_of
from cogsmith.errors import Fault, InputError, refusal
from cogsmith.families.noncircular.figure_design import figure_design
from cogsmith.wording import nearest

if TYPE_CHECKING:
    from cogsmith.design.model import Design


def design_path(given: Path) -> Path:
    """The file of this name, with or without `.toml`, or else the example's."""
    for path in (given, Path(f"{given}.toml")):
        if os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on a name that is too long.
            return path
    if str(given) in (examples := catalog.example_names()):
        return catalog.EXAMPLES / f"{given}.toml"
    if str(given) == given.stem and not os.path.lexists(given):
        near = nearest(given.stem, [*examples, *(path.stem for path in Path().glob("*.toml"))])
        remedy = f"Did you mean {near}?" if near else "List the examples with cogsmith new"
        raise refusal(str(given), "There is no such file or example", remedy)
    return given


def open_design(given: Path, settings: list[str]) -> "Design":
    # Loading makes many lasting objects and no garbage, so searching them for cycles is wasted time.
    gc.disable()
    try:
        return _load(given, settings)
    finally:
        gc.freeze()
        gc.enable()


def _load(given: Path, settings: list[str]) -> "Design":
    from cogsmith.design.files import from_data, load, parse_setting

    faults: list[Fault] = []
    overrides = {}
    for setting in settings:
        try:
            key, value = parse_setting(setting)
            overrides[key] = value
        except InputError as error:
            faults += error.under("--set").faults
    try:
        path = design_path(given)
        keys = figure_design(str(path))
        design = from_data(keys, overrides=overrides) if keys else load(path, overrides)
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(*faults)
    return design


def files_read(given: Path, design: "Design") -> list[Path]:
    """The files that a build must not replace. A `result.json` may be built again where it lies."""
    path = design_path(given)
    folder = Path() if figure_design(str(path)) else home_of(path)
    named = [folder / name.replace("\\", "/") for name in file_names(design)]
    return named if path.name == "result.json" else [path, *named]


def file_names(design: "Design") -> list[str]:
    from cogsmith.design.model import data_files

    return [file.name for file in data_files(design)]
