"""The things to make, and how they stand and move."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from cogsmith.errors import refusal
from cogsmith.geometry.outline import Section
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shapes import Shape
from cogsmith.numerics.arrays import Floats, Points, as_xy
from cogsmith.part_data import PartData

_NO_DATA = PartData()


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
