"""The shape of a result, which is the same for every kind."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from cogsmith.errors import refusal
from cogsmith.geometry.outline import Section
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shapes import Shape
from cogsmith.numerics.arrays import Floats, Points, as_xy
from cogsmith.part_data import PartData
from cogsmith.ranking import Ranking
from cogsmith.rexs import Offer

FORMAT = 1
"""The version of the design and result file formats."""

_NO_DATA = PartData()

Status = Literal["pass", "warn", "fail"]
Remedy = Mapping[str, Any]
"""New values at dotted keys, as `with_keys` takes them. None leaves a key to its default."""


@dataclass(frozen=True)
class Place:
    """Where a check found its value: the pose, and a point in the part's own frame."""

    part: str | None = None
    tooth: int | None = None
    pose: float | None = None
    point: tuple[float, float] | None = None


@dataclass(frozen=True)
class Check:
    # The search is no field, so a check compares, prints and converts to data without it.
    __slots__ = ("__dict__", "__weakref__", "_search")

    name: str
    status: Status
    value: float | None
    limit: float | None
    message: str
    unit: str = ""
    place: Place | None = None

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """Changes that were tried: each improves this verdict, and makes no other check fail.

        The smallest comes first. They are searched for when they are first read, which takes many solves.
        """
        search = getattr(self, "_search", None)
        return search(self.name) if search else ()

    def with_search(self, search: Callable[[str], tuple[Remedy, ...]] | None) -> "Check":
        """A copy that asks `search`, by its name, for its remedies."""
        check = replace(self)
        object.__setattr__(check, "_search", search)
        return check

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_search": getattr(self, "_search", None)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)


@dataclass(frozen=True, eq=False)
class Motion:
    """The poses that animate an assembly: rising values of its input, in `unit`.

    Poses lie close enough for straight interpolation. A cyclic motion looks the same at its last pose
    as at its first; any other runs back and forth. `contacts` holds points where parts touch, in the
    assembly's frame: one row for each pose, padded with NaN. `overlays` are named polylines in that frame
    which a viewer can switch on, such as the tool cutting: one row for each pose, or fewer rows spread
    evenly from the first pose to the last. NaN breaks a line.
    """

    poses: Floats
    cyclic: bool = True
    label: str = "driver angle"
    unit: str = "deg"
    contacts: Points | None = None
    overlays: Mapping[str, Callable[[], Points]] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<motion: {len(self.poses)} poses of the {self.label}, in {self.unit}>"


@dataclass(frozen=True, eq=False)
class Placement:
    """Where one copy of a part stands, as one value for all poses or one for each.

    The part turns counter-clockwise about its own z axis by `angle` degrees, moves to `position` (x + iy)
    and `z`, and then through the fixed 4 × 4 `frame`, which a spatial mechanism uses to tilt an axis.
    """

    angle: Floats | float = 0.0
    position: Points | complex = 0j
    z: float = 0.0
    frame: Floats | None = None

    def __repr__(self) -> str:
        position = complex(np.ravel(self.position)[0])
        place = f"({position.real:g}, {position.imag:g}, {self.z:g}), turned {np.ravel(self.angle)[0]:g}°"
        return f"<placement: first at {place}{'' if self.frame is None else ', in a frame'}>"


@dataclass(frozen=True, eq=False)
class Coat:
    """A picture on a solid. `mesh` is the solid, cut open along the picture's borders.

    `places` holds each vertex's shares of the picture's width and height, from its first pixel, or -1 where
    the solid is bare. There, and where the PNG is transparent, the sRGB color `base` shows, if given.
    """

    mesh: Mesh
    places: Floats
    png: bytes
    base: tuple[int, ...] | None = None

    def __repr__(self) -> str:
        return f"<coat: a picture of {len(self.png)} bytes>"


@dataclass(frozen=True, eq=False)
class Part:
    """One thing to make, about its own axis at the origin.

    A flat part has a `section`, and is a solid too when it has a `thickness`. Any other solid comes from
    `solid`, which runs only when a mesh is wanted. `guides` are curves that are drawn with the part and
    never cut, such as its pitch curve; a closed one repeats its first point. A part that flexes has
    `shapes`: its outer contour in its own frame, one row for each pose, or fewer rows spread evenly.

    `shape` describes a solid that is no plain prism exactly, for CAD. `cut_path` is the path of a beam or
    wire that leaves the section; drawings hold it in the section's place. Timing marks are holes.
    """

    name: str
    section: Section | None = None
    thickness: float | None = None
    solid: Callable[[], Mesh] | None = None
    placements: tuple[Placement, ...] = (Placement(),)
    guides: Mapping[str, Points] = field(default_factory=dict)
    tolerance: float = 0.001
    shapes: Callable[[], Points] | None = None
    shape: Callable[[], Shape] | None = None
    cut_path: Section | None = None
    is_cover: bool = False
    """It would hide the mechanism, so pictures show it as glass, and a viewer starts without it."""
    coat: Callable[[], Coat] | None = None
    """A picture that the viewer lays on the solid."""
    data: PartData = _NO_DATA
    """What its drawing says beyond its shape, such as its material and its gear data."""

    def with_data(self, **changes: Any) -> "Part":
        """A copy with these fields of its `data` changed."""
        return replace(self, data=replace(self.data, **changes))

    def to_shapely(self) -> Any:
        """The section as a shapely polygon with its holes, in mm."""
        return self._flat().polygon

    def to_arrays(self) -> list[Floats]:
        """The outer contour and then each hole, as rows of x and y in mm. The first row is not repeated."""
        return [as_xy(contour.ring).copy() for contour in self._flat().contours]

    def to_build123d(self) -> Any:
        """The exact solid as a `build123d.Part`, in mm. It needs the extra `step`."""
        from cogsmith.export.handover import to_build123d

        return to_build123d(self)

    def to_cadquery(self) -> Any:
        """The exact solid on a `cadquery.Workplane`, in mm. It needs the extra `step`."""
        from cogsmith.export.handover import to_cadquery

        return to_cadquery(self)

    def _flat(self) -> Section:
        if self.section is None:
            raise refusal("", f"{self.name} is not flat, so it has no outline", "Use its solid")
        return self.section

    def __repr__(self) -> str:
        facts = [repr(self.section).strip("<>") if self.section else "a solid"]
        if self.thickness:
            facts.append(f"{self.thickness:g} mm thick")
        if len(self.placements) > 1:
            facts.append(f"{len(self.placements)} copies")
        return f"<part {self.name}: {', '.join(facts)}>"


@dataclass(frozen=True, eq=False)
class Series:
    """One labeled set of points. NaN breaks a line; `notes` name single points."""

    label: str
    x: Floats | list[str]
    y: Floats
    style: Literal["line", "dashed", "points", "bars"] = "line"
    notes: list[str] | None = None

    def __repr__(self) -> str:
        return f"<series {self.label}: {len(self.y)} points>"


@dataclass(frozen=True, eq=False)
class Field:
    """Values over a plane: `values[row, column]` stands at `y[row]`, `x[column]`. NaN is left blank."""

    label: str
    x: Floats
    y: Floats
    values: Floats

    def __repr__(self) -> str:
        return f"<field {self.label}: {len(self.x)} × {len(self.y)} values>"


@dataclass(frozen=True, eq=False)
class Chart:
    """Series over an optional field. Axis labels carry their unit: "motion error (µm)"."""

    name: str
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...] = ()
    field: Field | None = None
    follows_pose: bool = False
    """The x axis is the motion's pose, so a viewer can tie a cursor to it."""
    equal_axes: bool = False
    log_x: bool = False
    log_y: bool = False

    def __repr__(self) -> str:
        return f"<chart {self.name}: {self.y_label} over {self.x_label}, {len(self.series)} series>"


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
