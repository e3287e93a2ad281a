"""A result in the making."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from cogsmith.ranking import Ranking
from cogsmith.result.charts import Chart
from cogsmith.result.checks import Check, Place
from cogsmith.result.outcome import Result
from cogsmith.result.parts import Motion, Part
from cogsmith.rexs import Offer


@dataclass
class Findings:
    """A result in the making, which a kind and the steps that it calls fill in."""

    values: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    motion: Motion | None = None
    notes: list[str] = field(default_factory=list)
    attachments: dict[str, Callable[[], bytes]] = field(default_factory=dict)
    resolved: dict[str, Any] = field(default_factory=dict)
    """The values that adaptive defaults took, by dotted key, for the resolved design."""
    rexs: Offer | None = None
    assembly_order: list[str] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)
    figures: dict[str, str] = field(default_factory=dict)
    ranking: Ranking | None = None
    section_kinds: list[str] = field(default_factory=list)

    def add(self, unit: str = "", /, **values: Any) -> None:
        """Record values that share a unit: `add("mm", center_distance=50.0)`."""
        for name, value in values.items():
            self.values[name] = _plain(value)
            self.units[name] = unit

    def include(self, results: Mapping[str, Result], wholes: Mapping[str, str] | None = None) -> None:
        """Take in the values, checks, charts, notes and files of other results, each under its name.

        With the name "stage_1", `ratio` becomes `stage_1_ratio`. Their parts are for the caller to place,
        under names of the same form. Their poses are not this result's, so nothing follows them.
        `wholes` gives, by such a name, the larger part into which a part has gone.
        """
        self.sections += results
        self.section_kinds += [result.kind for result in results.values()]
        sources: dict[str, list[str]] = {}
        for name, result in results.items():
            title = name.replace("_", " ")
            self.values |= {f"{name}_{key}": value for key, value in result.values.items()}
            self.units |= {f"{name}_{key}": unit for key, unit in result.units.items()}
            self.attachments |= {f"{name}_{key}": make for key, make in result.attachments.items()}
            for check in result.checks:
                place = check.place
                if place:
                    place = replace(place, part=place.part and f"{name}_{place.part}", pose=None)
                    if wholes and place.part and place.part in wholes:
                        place = Place(wholes[place.part], place.tooth)
                self.checks.append(replace(check, name=f"{name}_{check.name}", place=place))
            for chart in result.charts:
                heading = f"{title.capitalize()}: {chart.title}"
                self.charts.append(
                    replace(chart, name=f"{name}_{chart.name}", title=heading, follows_pose=False)
                )
            for note in dict.fromkeys(result.notes):
                sources.setdefault(note, []).append(title)
        self.notes += [f"{', '.join(titles).capitalize()}: {note}" for note, titles in sources.items()]

    def result(self, kind: str, design: Mapping[str, Any], inputs: tuple[Path, ...] = ()) -> Result:
        return Result(
            kind,
            design,
            self.values,
            self.units,
            tuple(self.checks),
            {part.name: part for part in self.parts},
            tuple(self.charts),
            self.motion,
            tuple(self.notes),
            self.attachments,
            inputs,
            self.rexs,
            tuple(self.assembly_order),
            tuple(self.sections),
            self.figures,
            self.ranking,
            tuple(self.section_kinds),
        )


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value
