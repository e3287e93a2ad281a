"""What each shaft of a layout must carry, in that shaft's own frame."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cogsmith.analysis.drives.mounting import Port
from cogsmith.analysis.housing.layout import Fixed, Layout, PlacedShaft, StageShape
from cogsmith.analysis.housing.poses import heights, offset_of
from cogsmith.analysis.shafts.beam import Push
from cogsmith.analysis.shafts.fatigue import STEELS, Steel
from cogsmith.analysis.shafts.model import Bar, Rider, Service, Span, Task, usual_hole
from cogsmith.analysis.strength.joints import PRESSURE_SHARE
from cogsmith.families.toothed.joints import hub_of
from cogsmith.kinds.gearbox.keys import GearboxKeys
from cogsmith.kinds.gearbox.stage import Stage

_STEEL_HUB = 200.0
"""In MPa: teeth are cut on a shaft only in a steel that bears this much in a hub."""
_YIELD_SHARE = 0.7
"""A gear steel's yield strength over its tensile strength. It is an estimate for the core."""
_MOST_SLOPES = {"parallel": 0.00025, "angled": 0.0005, "coaxial": 0.001}
"""In radians. Shigley's table 7-2 allows uncrowned teeth 0.0005, which two parallel shafts share."""
_MOST_DEFLECTION = 0.001
"""Of the smaller gear's radius. For 18 teeth, that is the usual hundredth of a module."""
_SOFT_TEETH = 4.0
"""Teeth of plastic or wood give way, and are taken to allow this many times the slope and deflection."""
_SOFT_HUB = 100.0
"""In MPa: less than any metal bears."""
_BEARING_ROOM = 0.9
"""Of the center distance: two bearings of this size leave a web between them."""
_COUPLED_LENGTH = 1.5
"""In diameters: how much of a free end a coupling or a pulley takes."""


def shape_of(keys: GearboxKeys, stage: Stage) -> StageShape:
    factor = keys.load.application_factor if keys.load else 1.0
    return StageShape(stage.transmission.input, stage.transmission.output, stage.mounting, factor)


def port_of(stages: Sequence[Stage], fixed: Fixed) -> Port:
    mounting = stages[fixed.stage].mounting
    return mounting.input if fixed.is_input else mounting.output


def _material(stages: Sequence[Stage], fixed: Fixed) -> str:
    return stages[fixed.stage].design.material_of(port_of(stages, fixed).parts[0])


def gear_steels(stages: Sequence[Stage], shaft: PlacedShaft, task: Task, bar: Bar) -> list[Steel]:
    """The steel of each gear that is cut on the shaft, with the yield strength that a hub of it has."""
    steels = []
    for fixed, rider, hole in zip(shaft.fixed, task.riders, bar.holes, strict=True):
        if hole is None:
            strength = rider.pressure / PRESSURE_SHARE
            steels.append(Steel(_material(stages, fixed), strength / _YIELD_SHARE, strength))
    return steels


def shaft_task(
    keys: GearboxKeys, stages: Sequence[Stage], layout: Layout, index: int, diameter: float
) -> Task:
    """`diameter` is the one that the layout was made for."""
    shaft = layout.shafts[index]
    riders = tuple(_rider(keys, stages, layout, shaft, fixed) for fixed in shaft.fixed)
    rooms = [math.inf]
    for fixed in shaft.fixed:
        stage = stages[fixed.stage]
        if casing := stage.mounting.casing:
            rooms.append(2 * (min(map(abs, casing.bolts), default=casing.radius) - 2 * casing.bolt_diameter))
        elif stage.type == "parallel" and not stage.mounting.is_enclosed:
            rooms.append(_BEARING_ROOM * float(np.linalg.norm(offset_of(shape_of(keys, stage)))))
    return Task(
        shaft.span,
        tuple(seat.span for seat in shaft.seats),
        riders,
        STEELS[keys.shafts.material],
        _service(keys, stages, index),
        _ends(layout, index, diameter),
        min(rooms),
    )


def _service(keys: GearboxKeys, stages: Sequence[Stage], index: int) -> Service | None:
    is_output = index == len(stages)
    duty = stages[-1].output_duty if is_output else stages[index].duty
    if keys.load is None or duty is None:
        return None
    factor = keys.load.application_factor
    overhung = factor * keys.shafts.overhung_load if is_output else 0.0
    return Service(factor * duty.torque, duty.speed, keys.load.life, keys.shafts.least_safety, overhung)


def _ends(layout: Layout, index: int, diameter: float) -> tuple[Span, ...]:
    shaft = layout.shafts[index]
    low, high = shaft.span
    if not shaft.seats:
        return ()
    if index == 0:
        return ((low, min(low + _COUPLED_LENGTH * diameter, layout.walls[shaft.seats[0].wall].bottom)),)
    if index == len(layout.stages):
        return ((layout.walls[shaft.seats[1].wall].top, high),)
    return ()


def _rider(
    keys: GearboxKeys, stages: Sequence[Stage], layout: Layout, shaft: PlacedShaft, fixed: Fixed
) -> Rider:
    stage = stages[fixed.stage]
    port = port_of(stages, fixed)
    placed = layout.stages[fixed.stage]
    frame = np.linalg.solve(shaft.frame, placed.frame)
    axis = stage.transmission.input if fixed.is_input else stage.transmission.output
    factor = keys.load.application_factor if keys.load else 1.0
    pushes = []
    for each in (placed.backward and port.reversed_forces) or port.forces:
        x, y, z = (frame[:3, :3] @ each.point + frame[:3, 3]).tolist()
        force = (factor * frame[:3, :3] @ each.force).tolist()
        pushes.append(Push(z, complex(*force[:2]), force[2], complex(x, y)))
    pressure = port.pressure or hub_of(keys.material, 0, 1).pressure
    give = _SOFT_TEETH if pressure < _SOFT_HUB else 1.0
    smaller = min(stage.mounting.input.radius, stage.mounting.output.radius)
    hole = port.hole if port.bore else None
    if port.bore and (hole is None or hole.is_plain):
        hole = usual_hole(port.bore)
    is_steel = _material(stages, fixed).endswith("steel") and pressure >= _STEEL_HUB
    return Rider(
        fixed.span,
        heights(frame, axis, replace(port, span=port.hub_span)) if port.hub_span else fixed.span,
        port.radius,
        port.largest_bore,
        pressure,
        (port.root_diameter or 0.0) if is_steel else 0.0,
        hole,
        tuple(pushes),
        give * _MOST_SLOPES[stage.type],
        give * _MOST_DEFLECTION * smaller,
        grows=stage.type == "coaxial" and not fixed.is_input,
        is_stacked=port.is_stacked,
        pushes_go_round=stage.type == "coaxial" and any(push.force for push in pushes),
        joint_factor=1.0 if fixed.is_input else _output_joint_factor(stage),
    )


def _output_joint_factor(stage: Stage) -> float:
    """The shaft is chosen for the torque under which the stage then rates its joint."""
    if stage.mounting.output.is_rated_after_losses:
        return 1.0
    return 1 / (stage.transmission.efficiency or 1.0)
