"""The keys of `bevel-pair`."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from cogsmith.design.fields import Angle, Length, Module, PerGear, essential, per_gear
from cogsmith.design.model import Design, Table
from cogsmith.design.rules import ineffective_keys, refuse
from cogsmith.errors import Fault
from cogsmith.keys.body import Body
from cogsmith.keys.pair import PairMaterial, Thermal
from cogsmith.kinds.bevel_pair.load_keys import BevelLoad, BevelRating, ineffective_load_keys

MOST_TEETH = 400
_CONE_SHARE = 0.3
_WIDEST = 10
"""The usual face is this share of the cone distance, and no more than this many modules."""


class CrownTool(Table):
    """The teeth of the crown gear that generates both gears."""

    pressure_angle: Angle = Field(20, ge=10, le=35)
    """The normal pressure angle of both flanks."""
    addendum: float = Field(1, ge=0.3, le=1.6)
    """The height of the gears' tips before any profile shift, as a multiple of the module. It applies to the
    standard proportions.
    """
    dedendum: float = Field(1.25, ge=0.4, le=2)
    """The depth of the gears' roots before any profile shift, as a multiple of the module. It applies to the
    standard proportions.
    """
    tip_radius: float | None = Field(None, ge=0, le=1)
    """The radius on the tool's tip, as a multiple of the mean normal module. By default it is 0.25, or the
    largest that fits.
    """


class BevelFabrication(Table):
    """How the parts are made. The checks are about the parts that result."""

    clearance: Length = Field(0, ge=0, le=10)
    """An allowance for 3D printing: the teeth and the bores move this far into the material. The diameter of
    a hole grows by twice as much.
    """


class MountingErrors(Table):
    """How the gears stand other than designed. The result shows how the contact moves."""

    axial_offset: PerGear[Length] = Field(0, ge=-50, le=50)
    """How far each gear is moved along its axis, away from the apex of the cones. A single number moves only
    the driver.
    """
    axis_offset: Length = Field(0, ge=-50, le=50)
    """The distance by which the driven axis misses the driver's. It is positive in the direction in which the
    teeth move through the mesh.
    """
    shaft_angle_error: Angle = Field(0, ge=-5, le=5)
    """How much wider the angle between the shafts is than designed."""

    @property
    def axial_offsets(self) -> tuple[float, ...]:
        if isinstance(self.axial_offset, tuple):
            return per_gear(self.axial_offset, 2, "faults.axial_offset")
        return self.axial_offset, 0.0


class BevelPairKeys(Design):
    kind: Literal["bevel-pair"] = "bevel-pair"
    teeth: tuple[int, int] = essential(slider=(8, 80), ge=5, le=MOST_TEETH)
    """The numbers of teeth on the driver and on the driven gear, such as [20, 40]."""
    module: Module = essential(slider=(0.5, 6), ge=0.1, le=100)
    """The size of the teeth, as the outer transverse module: the pitch diameter at the large end divided by
    the number of teeth.
    """
    face_width: Length | None = essential(None, ge=0.05, le=5000)
    """The length of the teeth along the pitch cone. By default it is 0.3 times the cone distance, and at most
    10 times the module.
    """
    shaft_angle: Angle = essential(90, slider=(30, 150), ge=1, le=179)
    """The angle between the two shafts, which is the sum of the pitch angles."""
    spiral_angle: Angle = essential(0, slider=(-45, 45), ge=-50, le=50)
    """The slant of the teeth in the middle of the face, which is positive for a right-hand driver. 0 gives
    straight teeth, or zerol teeth if you give `cutter_radius`.
    """
    cutter_radius: Length | None = Field(None, ge=0.1, le=100_000)
    """The radius to which the teeth curve along the face. With a spiral angle, it is the mean cone distance
    by default.
    """
    proportions: Literal["standard", "gleason"] = "standard"
    """How the heights of the teeth are set. "standard" takes them from `[tool]`, and "gleason" follows
    Gleason's system, which gives the pinion a long addendum.
    """
    profile_shift: PerGear[float] | None = Field(None, ge=-1, le=1)
    """The profile shift, as a multiple of the module. A single number is the driver's shift, and the driven
    gear takes its opposite. By default it is 0 with the standard proportions, and Gleason's proportions give
    the smaller gear a longer addendum.
    """
    backlash: Length = Field(0, ge=0, le=100)
    """The total free play between the teeth, measured at the driven gear's outer pitch radius (teeth × module
    / 2).
    """
    mounting_distance: PerGear[Length] | None = Field(None, gt=0, le=100_000)
    """The distance from the apex of the cones to each gear's flat back, or to the end of its hub. By default
    it leaves a solid rim under the teeth.
    """
    crowning: Length | None = Field(None, ge=0, le=5)
    """The gap between the flanks at both ends of the face when they touch in the middle. By default there is
    none.
    """
    profile_crowning: Length = Field(0, ge=0, le=5)
    """The gap between the flanks at the tips and at the roots when they touch at mid-height."""
    tolerance: Length | None = Field(None, ge=0.00001, le=1)
    """How far the triangles of an exported solid may lie from the true surface. By default it is module /
    400.
    """
    tool: CrownTool = CrownTool()
    body: Body = Body()
    material: PairMaterial = PairMaterial()
    fabrication: BevelFabrication = BevelFabrication()
    load: BevelLoad | None = None
    rating: BevelRating = BevelRating()
    thermal: Thermal = Thermal()
    faults: MountingErrors = MountingErrors()

    @model_validator(mode="after")
    def _all_keys_count(self) -> Self:
        faults = []
        if self.proportions == "gleason":
            faults += ineffective_keys(
                "tool", self.tool, "with Gleason's proportions", ("addendum", "dedendum")
            )
        if (shifts := self.shifts) and abs(sum(shifts)) > 1e-9:
            problem = "Bevel gears keep their shaft angle only if the two shifts add up to 0"
            faults.append(Fault("profile_shift", problem, "Give one number, which is the driver's"))
        if self.load and not self.spiral_angle:
            faults += ineffective_keys("load", self.load, "without a spiral_angle", ("rotation",))
        refuse(faults + ineffective_load_keys(self.load, self.material, self.rating, self.thermal))
        return self

    @property
    def shifts(self) -> tuple[float, ...] | None:
        """Of the driver and of the driven gear, or `None` where the proportions set them."""
        if self.profile_shift is None:
            return None
        if isinstance(self.profile_shift, tuple):
            return per_gear(self.profile_shift, 2, "profile_shift")
        return self.profile_shift, -self.profile_shift

    @property
    def is_curved(self) -> bool:
        """Whether the teeth are spiral or zerol."""
        return bool(self.spiral_angle or self.cutter_radius)

    @property
    def width(self) -> float:
        """The face width in mm, as given or by default."""
        shaft = math.radians(self.shaft_angle)
        first, second = self.teeth
        crown_teeth = math.hypot(first + second * math.cos(shaft), second * math.sin(shaft)) / math.sin(shaft)
        return self.face_width or self.module * min(_CONE_SHARE * crown_teeth / 2, _WIDEST)
