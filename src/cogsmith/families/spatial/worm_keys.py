"""The keys that cylindrical and conical worm drives share."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from cogsmith.design.fields import Angle, Hours, Length, PerGear, Temperature, essential
from cogsmith.design.model import Table
from cogsmith.design.rules import ineffective_keys, refuse
from cogsmith.families.spatial.hobbed import Hobbed, Printing
from cogsmith.families.spatial.thread_tool import ThreadTool
from cogsmith.keys.body import Body
from cogsmith.keys.load import Load
from cogsmith.keys.material import Material, ToothMaterial

MOST_TEETH = 400
"""Of a face gear. A worm wheel may have more."""


class Regrinding(Table):
    """The hob's teeth, and how far they may be ground back."""

    tolerance: Length = essential(0.01, ge=0.0001, le=1)
    """The largest error of form that the gear's flanks may have."""
    hob_tolerance: Length | None = Field(None, ge=0.0001, le=1)
    """How far the hob's axial profile may depart from the worm's. By default only the gear counts."""
    gashes: int = Field(10, ge=3, le=40)
    """The number of teeth around the hob."""
    gash: Literal["helical", "straight"] = "helical"
    """The direction of the grooves between the hob's teeth. Helical ones run square to the thread, and
    straight ones run along the axis.
    """
    relief_angle: Angle = Field(10, ge=0, le=20)
    """The clearance angle at the tip of a hob tooth. It comes from a cam that lowers the whole profile
    behind the cutting edge.
    """
    side_relief_angle: Angle = Field(0, ge=0, le=6)
    """A further clearance angle on each flank, which comes from a change of that flank's lead."""
    rake_angle: Angle = Field(0, ge=-15, le=15)
    """The tilt of the rake face, which is the front of a hob tooth, at the pitch line. At 0, that face
    points to the hob's axis.
    """
    oversize: Length = Field(0, ge=0, le=100)
    """How much larger in diameter the new hob is than one that copies the worm, to leave more to regrind."""
    stock: Length = Field(0.2, ge=0.001, le=20)
    """The thickness that one regrinding takes off the rake face, measured square to that face at the tip."""
    usable_share: float = Field(0.4, ge=0.05, le=0.8)
    """The share of the angle between two gashes that can be ground away before a tooth is too weak."""
    swivel: bool = True
    """Set the hob's axis to its new lead angle after each regrinding. It is always fed in to full depth."""
    grid: int = Field(17, ge=5, le=65)
    """The number of points along each cutting edge, and in each direction of the gear's flank."""


class WormLoad(Load):
    """The load that drives the worm. It acts on the drive flanks."""

    life: Hours = Field(20_000, ge=1e-6, le=1e7)
    """How long the drive must run under that load."""
    application_factor: float = Field(1, ge=1, le=10)
    """The factor K_A, which allows for the shocks of the motor and the machine. It is 1 for a uniform
    load, and up to about 2.25 for heavy shocks.
    """


class WormMaterial(ToothMaterial):
    """What worm and gear are made of. Each key is one value for both, or a list in that order."""

    max_temperature: PerGear[Temperature] | None = Field(None, ge=-100, le=500)
    """The highest temperature at which a plastic's flanks may run. By default it is the named material's."""
    wear_coefficient: PerGear[float] | None = Field(None, ge=1e-10, le=0.01)
    """The rate of wear in mm³/(N·m), such as 1e-6, against this mate and with this lubrication. By default
    it is estimated.
    """

    @property
    def is_plain(self) -> bool:
        """Whether the names alone set all figures."""
        return all(getattr(self, key) is None for key in type(self).model_fields if key != "name")


class WormRatingKeys(Table):
    """How the drive is rated under the load."""

    min_contact_safety: PerGear[float] | None = Field(None, ge=0.1, le=100)
    """The least safety against pitting that passes. By default it is 1, or 1.4 for a plastic."""
    min_root_safety: PerGear[float] | None = Field(None, ge=0.1, le=100)
    """The least safety against a broken tooth that passes. By default it is 1.4, or 2 for a plastic."""
    bearing_span: Length | None = Field(None, ge=0.01, le=100_000)
    """The distance between the worm's two bearings, with the mesh midway. By default it is 1.5 times the
    center distance.
    """


class WormCooling(Table):
    """How the housing gives off the heat of the mesh."""

    ambient: Temperature = Field(23, ge=-100, le=300)
    """The temperature around the housing."""
    housing_area: float | None = Field(None, ge=1e-6, le=1000)
    """The housing's outer surface in m². By default it is that of a usual housing with ribs."""
    heat_transfer: float = Field(15, ge=1, le=10_000)
    """How well heat passes from the housing to the air, in W/(m²·K). It is about 15 in still air, and 28
    with a fan.
    """
    duty_cycle: float = Field(1, gt=0, le=1)
    """The share of any ten minutes that the drive runs."""


class WormKeys(Hobbed):
    starts: int = essential(1, slider=(1, 6), ge=1, le=12)
    """The number of threads on the worm."""
    teeth: int = essential(slider=(20, 100), ge=8, le=MOST_TEETH)
    """The number of teeth on the gear."""
    worm_diameter: Length = essential(slider=(8, 60), ge=0.2, le=3000)
    """The worm's pitch diameter. For a conical worm, it is measured in the middle of the gear's face."""
    worm_length: Length | None = Field(None, ge=0.01, le=50_000)
    """The length of the thread. By default it covers all that can touch the gear, and one module more at
    each end.
    """
    hand: Literal["right", "left"] = "right"
    """The hand of the thread."""
    backlash: Length = Field(0, ge=0, le=100)
    """The total free play at the gear's nominal radius, teeth × module / 2. A thicker hob cuts it."""
    friction: float = Field(0.05, ge=0, le=1)
    """The coefficient of sliding friction between the flanks."""
    tolerance: Length | None = Field(None, ge=0.00001, le=1)
    """How far a solid's triangles may lie from the true surface. By default it is the module divided by 400,
    or more for a gear with over 100 teeth.
    """
    tool: ThreadTool = ThreadTool()
    body: Body = Body()
    load: WormLoad | None = None
    material: WormMaterial = WormMaterial()
    rating: WormRatingKeys = WormRatingKeys()
    thermal: WormCooling = WormCooling()
    regrinding: Regrinding | None = None
    fabrication: Printing = Printing()

    @field_validator("load", "material", mode="before")
    @classmethod
    def _from_plain_table(cls, table: Any) -> Any:
        if type(table) in (Load, Material):
            return table.model_dump(by_alias=True, exclude_unset=True)
        return table

    @model_validator(mode="after")
    def _all_keys_count(self) -> Self:
        if self.load is None:
            when = "without a load"
            refuse(
                ineffective_keys("material", self.material, when, but=("name", "density"))
                + ineffective_keys("rating", self.rating, when)
                + ineffective_keys("thermal", self.thermal, when)
            )
        if not any(entry.is_plastic for entry in self.material.entries(2)):
            refuse(ineffective_keys("material", self.material, "on metals", ("max_temperature",)))
        return self
