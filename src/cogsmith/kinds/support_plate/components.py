"""The strain at each component of a board, against its own limit."""

import numpy as np

from cogsmith.analysis.plates.fixture import Rest
from cogsmith.families.csv_text import csv_bytes
from cogsmith.kinds.support_plate.keys import SupportPlateKeys
from cogsmith.kinds.support_plate.placing import SURE_SHARE
from cogsmith.result import Chart, Check, Findings, Place, Series, Status

_MOST_NAMED = 5
"""Further components that a message names."""


def add_components(findings: Findings, keys: SupportPlateKeys, rest: Rest) -> None:
    if not keys.components:
        return
    strains, places = rest.component_peaks
    limits = np.array(keys.component_limits)
    names = keys.component_names
    usage = strains / limits
    findings.add("", component_strain=strains, component_usage=usage)
    worst, *others = np.argsort(-usage, kind="stable").tolist()
    place = Place(point=(float(places[worst].real), float(places[worst].imag)))
    message = (
        f"The component nearest its limit is {names[worst]}, with a strain of {1e6 * strains[worst]:.0f} "
        f"µm/m where {1e6 * limits[worst]:g} µm/m is allowed."
    )
    status: Status = "pass"
    if usage[worst] > 1:
        status = "fail"
        message = (
            f"The strain at {names[worst]} is {1e6 * strains[worst]:.0f} µm/m, over its limit of "
            f"{1e6 * limits[worst]:g} µm/m."
        )
        if also := [names[other] for other in others if usage[other] > 1]:
            more = f" and {len(also) - _MOST_NAMED} more" if len(also) > _MOST_NAMED else ""
            message += f" These are over their limits too: {', '.join(also[:_MOST_NAMED])}{more}."
        message += " Add supports around it, or lower the load."
    elif usage[worst] > SURE_SHARE:
        status = "warn"
        message += " That margin is no larger than the error of the finite elements."
    findings.checks.append(
        Check("component_strain", status, float(strains[worst]), float(limits[worst]), message, "", place)
    )
    numbers = np.arange(1.0, len(names) + 1)
    series = (
        Series("strain", numbers, 1e6 * strains, "points"),
        Series("limit", numbers, 1e6 * limits, "points"),
    )
    title = "Strain at the components"
    findings.charts.append(Chart("components", title, "component, as listed", "strain (µm/m)", series))
    header = ["component", "strain", "limit", "share of the limit", "peak x (mm)", "peak y (mm)"]
    numbered = np.column_stack([strains, limits, usage, places.real, places.imag]).tolist()
    rows = [[name, *row] for name, row in zip(names, numbered, strict=True)]
    findings.attachments["components.csv"] = lambda: csv_bytes([header, *rows])
