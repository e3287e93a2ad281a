"""The shape of a result, which is the same for every kind."""

from cogsmith.result.charts import Chart, Field, Series
from cogsmith.result.checks import Check, Place, Remedy, Status
from cogsmith.result.findings import Findings
from cogsmith.result.outcome import Result
from cogsmith.result.parts import Coat, Motion, Part, Placement

__all__ = [
    "FORMAT",
    "Chart",
    "Check",
    "Coat",
    "Field",
    "Findings",
    "Motion",
    "Part",
    "Place",
    "Placement",
    "Remedy",
    "Result",
    "Series",
    "Status",
]

FORMAT = 1
"""The version of the design and result file formats."""
