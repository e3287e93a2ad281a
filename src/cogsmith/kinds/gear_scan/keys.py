"""The keys of `gear-scan`."""

import math
from typing import Annotated, Literal

from pydantic import Field

from cogsmith.design.fields import Angle, DataFile, Length, Module, essential
from cogsmith.design.model import Design
from cogsmith.keys.scan import FileUnit

Coordinate = Annotated[Length, Field(ge=-1e6, le=1e6)]


class GearScanKeys(Design):
    kind: Literal["gear-scan"] = "gear-scan"
    file: DataFile = essential()
    """The file that shows the gear: a DXF, an SVG, a table of points, a picture, or a mesh or point cloud
    (PLY, STL, OBJ, XYZ).
    """
    unit: FileUnit | None = essential(None)
    """The unit of the coordinates in the file. By default it is the unit that the file names, or else mm."""
    resolution: float | None = essential(None, ge=10, le=1e6)
    """The resolution of a picture, in dots per inch. By default it is read from the file."""
    module: Module | None = Field(None, ge=0.02, le=100)
    """The module of a circular gear, if you know it. Otherwise it is measured."""
    pressure_angle: Angle | None = Field(None, ge=10, le=35)
    """The pressure angle, if you know it. Otherwise it is measured."""
    helix_angle: Angle | None = Field(None, ge=-60, le=60)
    """The helix angle, which is positive for a right-hand gear. By default it is measured in a 3D scan, and
    is 0 for any other file.
    """
    internal: bool | None = None
    """Whether the gear is a ring with its teeth inside. By default it is taken for one if a plain circle
    surrounds the teeth and there is no bore.
    """
    axis: tuple[Coordinate, Coordinate] | None = None
    """The point about which the gear turns, in mm in the plane of the scan, such as [12.5, 30]. By default it
    is the center of the bore.
    """
    section: float | None = Field(None, ge=0.02, le=0.98)
    """The height at which a 3D scan is cut for measuring, as a share of the face width. By default it is
    about 0.3.
    """
    face_width: Length | None = Field(None, ge=0.01, le=5000)
    """The thickness of the replacement gear. By default it is measured in a 3D scan, and is otherwise 6 times
    the module.
    """
    tip_diameter: Length | None = essential(None, ge=0.5, le=20_000)
    """The largest reading of a caliper across the tips of the teeth. It sets the scale of a picture, in place
    of `resolution`.
    """
    gear_number: int | None = Field(None, ge=1, le=1000)
    """Which gear to measure in a 3D scan of several, by its number in the result `gears`. By default the
    largest is measured.
    """

    @property
    def helix(self) -> float:
        return math.radians(self.helix_angle or 0)
