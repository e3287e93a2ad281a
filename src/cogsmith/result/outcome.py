"""A finished result."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from cogsmith.ranking import Ranking
from cogsmith.result.charts import Chart
from cogsmith.result.checks import Check, Status
from cogsmith.result.parts import Motion, Part
from cogsmith.rexs import Offer


@dataclass(frozen=True, eq=False)
class Result:
    """What a design comes to.

    `design` is the resolved design as JSON data. `notes` state the assumptions behind the numbers and
    which of them are estimates. `attachments` are further files by name, each made when it is written.
    `inputs` are the files on disk that the design reads. Only a gearbox has a model for `rexs`.
    """

    kind: str
    design: Mapping[str, Any]
    values: Mapping[str, Any]
    units: Mapping[str, str]
    checks: tuple[Check, ...] = ()
    parts: Mapping[str, Part] = field(default_factory=dict)
    charts: tuple[Chart, ...] = ()
    motion: Motion | None = None
    notes: tuple[str, ...] = ()
    attachments: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)
    inputs: tuple[Path, ...] = ()
    rexs: Offer | None = None
    assembly_order: tuple[str, ...] = ()
    """The steps in which the parts go together, where a kind works them out."""
    sections: tuple[str, ...] = ()
    """The names under which it holds the values and checks of other results, such as "stage_1"."""
    figures: Mapping[str, str] = field(default_factory=dict)
    """The attachments that are pictures to show in the report, by name, each with its title."""
    ranking: Ranking | None = None
    """The designs among which a sizing or a study chose, the best first."""
    section_kinds: tuple[str, ...] = ()
    """The kind of each of the `sections`."""
    home: Path | None = None
    """The folder from which the design names its `inputs`, if it has any."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A result that an earlier release pickled has no figures."""
        vars(self).update({"figures": {}} | state)

    @property
    def status(self) -> Status:
        """The worst status of any check."""
        found = {check.status for check in self.checks}
        return "fail" if "fail" in found else "warn" if "warn" in found else "pass"

    @property
    def shown_units(self) -> str:
        """The design's key `units`: "mm" or "inch". The values here are metric with either."""
        return str(self.design.get("units", "mm"))

    def check(self, name: str) -> Check:
        return {check.name: check for check in self.checks}[name]

    def included(self, name: str, kind: str, design: Mapping[str, Any]) -> "Result":
        """The values and checks that `Findings.include` took in under `name`, by their own names."""
        prefix = f"{name}_"
        values, units = (
            {key.removeprefix(prefix): value for key, value in table.items() if key.startswith(prefix)}
            for table in (self.values, self.units)
        )
        checks = [check for check in self.checks if check.name.startswith(prefix)]
        own = tuple(replace(check, name=check.name.removeprefix(prefix)) for check in checks)
        return Result(kind, design, values, units, own)

    def shown(self) -> "Result":
        """A copy for people to read, with values, checks, charts and notes in the design's `units`.

        Its `design` and its parts stay metric.
        """
        if self.shown_units != "inch":
            return self
        from cogsmith.design.inch_result import in_inches

        return in_inches(self)

    def export(
        self, folder: str | Path, formats: Iterable[str] | str | None = None, part: str | None = None
    ) -> list[Path]:
        """Write the result's files into `folder`, and return their paths.

        A name with a format's ending, such as "gear.step", is written as that one file. It holds `part`,
        or else the part of that name, the only part, or the assembly.
        """
        from cogsmith.export.folder import write_folder
        from cogsmith.export.one_file import names_a_file, write_one

        if part or (names_a_file(Path(folder)) and not str(folder).endswith(("/", "\\"))):
            return [write_one(self, Path(folder), formats, part)]
        return write_folder(self, Path(folder), formats)

    def picture(self, size: tuple[int, int] = (1200, 750)) -> bytes:
        """A PNG of its parts, or of its first chart, so many pixels wide and high."""
        from cogsmith.export.picture import picture_png

        return picture_png(self, size)

    def _repr_html_(self) -> str:
        from cogsmith.export.report import notebook_html

        return notebook_html(self)

    def __repr__(self) -> str:
        return f"<{self.kind} result: {self.status}; parts: {', '.join(self.parts) or 'none'}>"
