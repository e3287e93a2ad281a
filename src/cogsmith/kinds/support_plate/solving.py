"""From a plate's keys to its finite elements."""

import math
from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.plates.components import Components
from cogsmith.analysis.plates.fixture import Fixture, pad_side
from cogsmith.analysis.plates.layouts import Floor
from cogsmith.analysis.plates.plate import Edge, Grid, factored, finest_step, flexural_rigidity
from cogsmith.errors import refusal
from cogsmith.kinds.support_plate.keys import (
    MOST_NEEDLES,
    MOST_SUPPORTS,
    SupportPlateKeys,
)
from cogsmith.kinds.support_plate.points import read_points
from cogsmith.numerics.arrays import Floats, Points
from cogsmith.result import Check, Findings

_MOST_BYTES = 430e6
"""The memory that the plate's factor may take."""
_SEARCH_BYTES = 40e6
"""That of a factor which guides a search. It is smaller, since a search solves the plate many times."""
_ELEMENT_SHARE = 0.75
"""An element's side in gauge lengths."""


@dataclass(frozen=True, eq=False)
class PlateModel:
    """The plate with its loads and the room for its supports. `gauge_checks` warn of a coarse gauge."""

    keys: SupportPlateKeys
    needles: Points
    forces: Floats
    floor: Floor
    grid: Grid
    gauge: float
    gauge_checks: list[Check]

    @property
    def edges(self) -> tuple[Edge, ...]:
        edges = self.keys.edges
        return (edges, edges, edges, edges) if isinstance(edges, str) else edges

    def fixture(self, grid: Grid, gauge: float) -> Fixture:
        keys = self.keys
        material = keys.material.elastic(1)[0]
        rigidity = flexural_rigidity(material.modulus, keys.thickness, material.poisson)
        plate = factored(grid, rigidity, material.poisson, self.edges)
        loads = grid.loads(self.needles, self.forces, keys.pressure)
        total = _total_load(keys, self.forces)
        parts = None
        if keys.components:
            zones = tuple(part.zone for part in keys.components)
            weights = keys.strain_limit / np.array(keys.component_limits)
            parts = Components(zones, weights, keys.size, grid.step / 2)
        return Fixture(plate, keys.thickness, loads, total, pad_side(self.floor.diameter), gauge, parts)

    def guide(self, findings: Findings, exact: Fixture) -> Fixture:
        """The fixture that guides a search: `exact`, unless that is too slow."""
        if self.grid.factor_bytes <= _SEARCH_BYTES:
            return exact
        step = finest_step(self.keys.size, _SEARCH_BYTES)
        findings.notes.append(
            f"The search used coarse finite elements of {step:.3g} mm. The layouts that it found were then "
            "judged with the finer ones."
        )
        return self.fixture(Grid.of(self.keys.size, step), max(self.gauge, step / _ELEMENT_SHARE))


def model_plate(findings: Findings, design: SupportPlateKeys) -> PlateModel:
    needles, forces = _needles(design)
    floor = _floor(design, findings)
    if _total_load(design, forces) < 1e-12:
        raise refusal("needles", "All needles have a force of 0", "Give their forces")
    has_points = bool(len(needles) or design.supports or design.search)
    grid, gauge = _resolution(design, findings, has_points)
    checks = _gauge_checks(design, gauge) if has_points else []
    return PlateModel(design, needles, forces, floor, grid, gauge, checks)


def _total_load(design: SupportPlateKeys, forces: Floats) -> float:
    return float(forces.sum()) + design.pressure * math.prod(design.size)


def _needles(design: SupportPlateKeys) -> tuple[Points, Floats]:
    points, forces, keys = read_points(design.needles, "needles", design.size, MOST_NEEDLES)
    missing = np.isnan(forces)
    if missing.any() and design.needle_force is None:
        remedy = "Give needle_force, or each needle's force in a third column named force"
        raise refusal(keys[missing.argmax()], "This needle has no force", remedy)
    if design.needle_force and not missing.any():
        raise refusal(
            "needle_force",
            "Every needle has a force of its own, so this key has no effect",
            "Remove this key",
        )
    return points, np.where(missing, design.needle_force or 0, forces)


def _floor(design: SupportPlateKeys, findings: Findings) -> Floor:
    fixed, _, keys = read_points(design.supports, "supports", design.size, MOST_SUPPORTS)
    diameter = design.support_diameter or min(3, min(design.size) / 10)
    if len(fixed) or design.search:
        findings.resolved["support_diameter"] = diameter
    overlaps = np.argwhere(np.tril(np.abs(fixed[:, None] - fixed) < diameter * (1 - 1e-9), -1))
    if len(overlaps):
        later, earlier = overlaps[0]
        problem = f"This support of {diameter:g} mm overlaps that of {keys[earlier]}"
        raise refusal(keys[later], problem, "Move or remove one, or lower support_diameter")
    spacing = 2 * diameter
    if design.search and design.search.spacing:
        spacing = design.search.spacing
    if spacing < diameter:
        raise refusal(
            "search.spacing", f"Supports {spacing:g} mm apart overlap", f"Use at least {diameter:g} mm"
        )
    if design.search:
        findings.resolved["search.spacing"] = spacing
    return Floor(design.size, tuple(area.zone for _, area in design.closed_areas), diameter, spacing, fixed)


def _usual_gauge(design: SupportPlateKeys) -> float:
    return min(2 * design.thickness, min(design.size) / 10)


def _resolution(design: SupportPlateKeys, findings: Findings, has_points: bool) -> tuple[Grid, float]:
    """The elements and the gauge length, which they must resolve wherever forces act at points."""
    short = min(design.size)
    finest = finest_step(design.size, _MOST_BYTES)
    gauge = _usual_gauge(design)
    if design.gauge_length:
        gauge = design.gauge_length
    elif has_points:
        gauge = max(gauge, design.element_size or finest)
    step = design.element_size or max(
        min(_ELEMENT_SHARE * gauge, short / 16),
        finest if has_points else finest_step(design.size, _SEARCH_BYTES),
    )
    if step < finest:
        remedy = f"Use at least {1.01 * finest:.3g} mm"
        raise refusal("element_size", f"Elements of {step:g} mm need too much memory", remedy)
    if has_points and step > gauge:
        if design.element_size:
            raise refusal(
                "element_size",
                f"Elements of {step:g} mm are larger than the gauge length",
                f"Use at most {gauge:g} mm",
            )
        problem = f"A plate of this size cannot be resolved to {gauge:g} mm"
        raise refusal("gauge_length", problem, f"Use at least {1.01 * finest:.3g} mm")
    if step > short / 8:
        raise refusal("element_size", f"{step:g} mm is too coarse", f"Use at most {short / 8:.4g} mm")
    findings.resolved |= {"gauge_length": gauge, "element_size": step}
    return Grid.of(design.size, step), gauge


def _gauge_checks(design: SupportPlateKeys, gauge: float) -> list[Check]:
    usual = _usual_gauge(design)
    if gauge <= usual * 1.001:
        return []
    message = (
        f"Strain is averaged over {gauge:.3g} mm, more than the usual {usual:.3g} mm, which flattens the "
        "peaks at pins and needles. Lower gauge_length. If the plate is too large for that, model only a "
        "part of it."
    )
    return [Check("gauge_length", "warn", gauge, usual, message, "mm")]
