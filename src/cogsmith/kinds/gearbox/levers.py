"""The changes that may cure a gearbox: those of the stage that fails, under that stage's keys."""

from dataclasses import replace
from typing import Any

from cogsmith.design.dotted_keys import split_key, with_key
from cogsmith.design.fields import DataFile
from cogsmith.design.levers import DUTY_KEYS, Lever
from cogsmith.design.model import data_files
from cogsmith.errors import InputError
from cogsmith.kinds.gearbox.chain import own_keys, stage_design
from cogsmith.kinds.gearbox.keys import GearboxKeys
from cogsmith.kinds.gearbox.shaft_keys import SHAFT_CHECKS, shaft_levers
from cogsmith.kinds.gearbox.stage_keys import SHARED_TABLES, Completed, Keys
from cogsmith.result import Remedy, Result


def gearbox_levers(keys: GearboxKeys, result: Result) -> list[Lever]:
    levers = shaft_levers(keys.shafts)
    for index, own in enumerate(own_keys(keys)):
        levers += _stage_levers(keys, index, own, result)
    return levers


def _stage_levers(keys: GearboxKeys, index: int, own: Keys, result: Result) -> list[Lever]:
    name = f"stage_{index + 1}"
    made = stage_design(keys, index, own, None)
    design = made.design.in_gearbox()
    resolved = result.design["stages"][index]
    data = design.model_dump(mode="json", by_alias=True)
    if not isinstance(resolved, str):
        data |= {key: value for key, value in resolved.items() if key != "load"}
    alone = result.included(name, design.kind, data)
    levers = []
    for lever in design.remedy_levers(alone):
        cures = tuple(f"{name}_{check.name}" for check in alone.checks if lever.may_cure(check.name))
        steps = [step for step in lever.steps if not any(split_key(key)[0] in DUTY_KEYS for key in step)]
        if any("module" in step for step in steps):
            # Larger gears have smaller forces, and room for thicker shafts.
            cures += SHAFT_CHECKS
        moved = [_in_gearbox(keys, index, own, made, step) for step in steps]
        needs = tuple(f"{name}_{check}" for check in lever.needs)
        levers.append(replace(lever, cures=cures, steps=[step for step in moved if step], needs=needs))
    return [lever for lever in levers if lever.cures and lever.steps]


def _in_gearbox(keys: GearboxKeys, index: int, own: Keys, made: Completed, step: Remedy) -> Remedy:
    """A table that a stage takes from the top becomes its own. A stage from a file is written out in full."""
    changed = {split_key(key)[0] for key in step}.intersection(SHARED_TABLES)
    offered = keys.offered(1.0, 1.0)
    kept = {
        f"{table}.{key}": value
        for table in sorted(changed)
        for key, value in offered[table].items()
        if f"{table}.{key}" in made.taken
    }
    changes = kept | dict(step)
    if not isinstance(keys.stages[index], DataFile):
        return {f"stages[{index}].{key}": value for key, value in changes.items()}
    # The files that it names lie beside it, and would not be found from the gearbox's folder.
    if any(data_files(own)):
        return {}
    written: Any = own
    try:
        for key, value in changes.items():
            written = with_key(written, key, value)
    except InputError:
        return {}
    return {f"stages[{index}]": _without_none(written)}


def _without_none(keys: Keys) -> dict[str, Any]:
    return {
        key: _without_none(value) if isinstance(value, dict) else value
        for key, value in keys.items()
        if value is not None
    }
