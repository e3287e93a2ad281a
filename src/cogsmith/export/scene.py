"""A result as the JSON data that the viewer draws.

An array travels as `{"type", "shape", "data"}`: little-endian bytes in base64. Points of the plane are
x, y pairs on the last axis.
"""

import math
from base64 import b64encode
from collections.abc import Mapping
from typing import Any

import numpy as np

from cogsmith.export.assembly import is_level
from cogsmith.export.data import json_data
from cogsmith.export.labels import in_words
from cogsmith.export.meshes import shown_mesh
from cogsmith.inch_units import shown_label, shown_sentence
from cogsmith.numerics.arrays import as_xy
from cogsmith.ranking import Candidate, Ranking
from cogsmith.result import Chart, Check, Coat, Motion, Part, Place, Placement, Result, Series
from cogsmith.wording import as_settings

Data = dict[str, Any]

SINGLE_PRECISION_REACH = 1024.0
"""Within this many millimeters of the origin, 32-bit coordinates err by at most 0.031 µm."""


def scene(result: Result, solids: bool = True, remedies: bool = False, overlays: bool = True) -> Data:
    """All that the viewer shows of a result, as strict JSON data (no NaN, no infinity).

    Without `solids`, parts that can all be seen from above come without their meshes, which are slow to make.
    With `remedies`, those of the failed checks are searched for and put into words.
    Without `overlays`, those of the motion come as their names alone. They can be most of a scene's bytes.
    """
    metric = result
    result = result.shown()
    # A part that stands nowhere, such as a template to cut, is a file alone.
    parts = [part for part in result.parts.values() if part.placements]
    lacks_solids = not solids and any(part.solid for part in parts) and all(map(_shows_from_above, parts))
    return {
        "kind": result.kind,
        "status": result.status,
        "design": json_data(result.design),
        "values": _readable(result.values),
        "units": dict(result.units),
        **({} if result is metric else {"metric_values": _readable(metric.values)}),
        "notes": list(result.notes),
        "assembly_order": list(result.assembly_order),
        "sections": list(result.sections),
        "checks": [_check(check, result.parts, remedies) for check in result.checks],
        "parts": [_part(part, not lacks_solids) for part in parts],
        "lacks_solids": lacks_solids,
        "motion": _motion(result.motion, overlays) if result.motion else None,
        "charts": [chart_data(chart) for chart in result.charts],
        "figures": [_figure(name, title, result) for name, title in result.figures.items()],
    }


def ranking_data(ranking: Ranking) -> Data:
    """A ranking as strict JSON data, with its cells in the units that its design shows."""
    units = ranking.shown_units

    def row(candidate: Candidate) -> Data:
        cells = dict(
            shown_label(heading, shown_sentence(value, units) if isinstance(value, str) else value, units)
            for heading, value in candidate.cells.items()
        )
        return _readable({**vars(candidate), "cells": cells})

    rows = list(map(row, ranking.candidates))
    return {"candidates": rows, "count": ranking.count, "rule": ranking.rule, "base": ranking.base}


def _figure(name: str, title: str, result: Result) -> Data:
    form = "png" if name.endswith(".png") else "jpeg"
    data = b64encode(result.attachments[name]()).decode()
    return {"title": title, "source": f"data:image/{form};base64,{data}"}


def _readable(value: Any) -> Any:
    """JSON data in which infinity is a sign and not null, since an endless life is not an unknown one."""
    if isinstance(value, Mapping):
        return {str(key): _readable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_readable(item) for item in value]
    if isinstance(value, float) and math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return json_data(value)


def _array(values: Any, dtype: str = "f8") -> Data:
    array = np.asarray(values, "<" + dtype)
    return {"type": dtype, "shape": list(array.shape), "data": b64encode(array.tobytes()).decode()}


def _lengths(coordinates: Any) -> Data:
    return _array(coordinates, "f8" if (np.abs(coordinates) > SINGLE_PRECISION_REACH).any() else "f4")


def _points(points: Any) -> Data:
    return _lengths(as_xy(np.asarray(points, complex)))


def _check(check: Check, parts: Mapping[str, Part], remedies: bool) -> Data:
    place = check.place and {**vars(check.place), "point": _marked_point(check.place, parts)}
    data = {**vars(check), "place": place}
    if remedies and check.status == "fail":
        data["tried"] = [as_settings(remedy) for remedy in check.remedies]
        data["changes"] = list(check.remedies)
    return _readable(data)


def _marked_point(place: Place, parts: Mapping[str, Part]) -> tuple[float, float] | None:
    """The place's point, or else the middle of its tooth."""
    if place.point is not None:
        return place.point if np.isfinite(place.point).all() else None
    part = parts.get(place.part or "")
    if place.tooth is not None and part and part.section:
        for contour in part.section.contours:
            points = contour.points[contour.teeth[contour.edge_of] == place.tooth]
            if len(points):
                middle = points.mean()
                return middle.real, middle.imag
    return None


def _shows_from_above(part: Part) -> bool:
    return bool(part.section or part.shapes) and all(map(is_level, part.placements))


def _part(part: Part, with_mesh: bool) -> Data:
    mesh = shown_mesh(part) if with_mesh else None
    coat = part.coat() if part.coat and mesh else None
    if coat:
        mesh = coat.mesh
    contours = part.section.contours if part.section else ()
    return {
        "name": part.name,
        "teeth": max((int(contour.teeth.max()) + 1 for contour in contours), default=0),
        "thickness": json_data(part.thickness),
        "contours": [_points(contour.ring) for contour in contours],
        "shapes": _points(np.atleast_2d(part.shapes())) if part.shapes else None,
        "mesh": mesh and {"vertices": _lengths(mesh.vertices), "faces": _array(mesh.faces, "u4")},
        "is_cover": part.is_cover,
        "coat": coat and _coat(coat),
        "guides": {name: _points(points) for name, points in part.guides.items()},
        "placements": [_placement(placement) for placement in part.placements],
    }


def _coat(coat: Coat) -> Data:
    base = coat.base and list(coat.base)
    return {"places": _array(coat.places, "f4"), "png": b64encode(coat.png).decode(), "base": base}


def _placement(placement: Placement) -> Data:
    return {
        "angle": _array(np.atleast_1d(placement.angle)),
        "position": _points(np.atleast_1d(placement.position)),
        "z": float(placement.z),
        "frame": None if placement.frame is None else np.asarray(placement.frame)[:3].ravel().tolist(),
    }


def _motion(motion: Motion, with_overlays: bool) -> Data:
    contacts = motion.contacts
    return {
        "poses": _array(motion.poses),
        "cyclic": bool(motion.cyclic),
        "label": motion.label,
        "unit": motion.unit,
        "contacts": None if contacts is None else _points(contacts.reshape(len(motion.poses), -1)),
        "overlays": {
            name: _points(np.atleast_2d(rows())) if with_overlays else None
            for name, rows in motion.overlays.items()
        },
    }


def chart_data(chart: Chart) -> Data:
    chart = in_words(chart)
    field = chart.field and {
        "label": chart.field.label,
        "x": _array(chart.field.x),
        "y": _array(chart.field.y),
        "values": _array(chart.field.values, "f4"),
    }
    return {**vars(chart), "series": [_series(series) for series in chart.series], "field": field}


def _series(series: Series) -> Data:
    named = len(series.x) > 0 and isinstance(series.x[0], str)
    return {**vars(series), "x": json_data(series.x) if named else _array(series.x), "y": _array(series.y)}
