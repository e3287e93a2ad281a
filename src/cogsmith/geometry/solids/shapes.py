"""Exact descriptions of solids, from which both meshes and CAD bodies are made."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from cogsmith.geometry.outline import Outline, Section
from cogsmith.numerics.arrays import Floats

if TYPE_CHECKING:
    from cogsmith.geometry.solids.screw import Screw

LOFT_DEGREE = 5
"""The degree of the spline that runs through a loft's like points."""


@dataclass(frozen=True, eq=False)
class Prism:
    """A section as it stands at `bottom`, swept up while it turns counter-clockwise by `twist` radians."""

    section: Section
    bottom: float
    top: float
    twist: float = 0.0


@dataclass(frozen=True, eq=False)
class Loft:
    """Counter-clockwise outlines at rising `heights`, with flat ends.

    All have the same `starts`. Like points lie on smooth curves, and like edges on one smooth face.
    """

    outlines: tuple[Outline, ...]
    heights: Floats


@dataclass(frozen=True, eq=False)
class Walled:
    """What lies between some walls, each of lofts that continue one another. A hole's run clockwise.

    The outer wall comes first. A wall starts at z = 0, or stands on the level face in which others end.
    """

    walls: tuple[tuple[Loft, ...], ...]

    @property
    def on_floor(self) -> list[int]:
        """The walls that start at z = 0."""
        return [index for index, wall in enumerate(self.walls) if not wall[0].heights[0]]

    @property
    def levels(self) -> list[tuple[float, list[int], list[int]]]:
        """Each face that looks up: its height, the walls that end in it, and those that stand on it."""
        bottoms = [round(float(wall[0].heights[0]), 9) for wall in self.walls]
        tops = [round(float(wall[-1].heights[-1]), 9) for wall in self.walls]
        order = sorted(range(len(tops)), key=lambda index: self.walls[index][0].outlines[0].area < 0)
        return [
            (z, [index for index in order if tops[index] == z], [i for i in order if bottoms[i] == z])
            for z in sorted(set(tops))
        ]


@dataclass(frozen=True, eq=False)
class Revolution:
    """An outline in the plane of radius (x) and height (y), turned about the z axis."""

    profile: Outline


@dataclass(frozen=True, eq=False)
class Patches:
    """A closed shell of smooth faces, each an (n, m, 3) grid of points on it.

    Neighbors share the points of their common border. A grid's first direction crossed with its second
    points out of the material. `caps` are flat faces, each an (n, 3) loop of border points that runs
    counter-clockwise seen from outside.
    """

    grids: tuple[Floats, ...]
    caps: tuple[Floats, ...] = ()
    screw: "Screw | None" = None
    """The screw that the grids describe, if any. They are too skewed for triangles, so it gives those."""


@dataclass(frozen=True, eq=False)
class Placed:
    """A shape moved by a rigid 4 × 4 `frame`."""

    shape: "Shape"
    frame: Floats


@dataclass(frozen=True, eq=False)
class Combined:
    """The union of `added`, less all of `removed`, and of that only what lies `within` a shape."""

    added: tuple["Shape", ...]
    removed: tuple["Shape", ...] = ()
    within: "Shape | None" = None


Shape: TypeAlias = Prism | Loft | Walled | Revolution | Patches | Placed | Combined
