"""The keys of a gear coupling."""

from typing import Any, Literal, NamedTuple, Self

from pydantic import Field, field_validator, model_validator

from cogsmith._moved import keep_names
from cogsmith.design.fields import Angle, Length, Module, Stiffness, essential
from cogsmith.design.model import Table
from cogsmith.errors import Fault, InputError, refusal
from cogsmith.families.spatial.hobbed import Hobbed, Printing
from cogsmith.keys.body import Body
from cogsmith.keys.load import StaticLoad
from cogsmith.keys.material import ContactMaterial, ToothMaterial

_PROCESSES_OF = {
    "cutter_teeth": ("form-milled", "skived", "hobbed"),
    "shaft_angle": ("skived",),
    "feed": ("skived", "hobbed"),
    "broach_wear": ("broached",),
}
"""The keys of a sleeve that only some processes have."""


class Depths(NamedTuple):
    """The tool's addendum and dedendum as they are used, in modules."""

    addendum: float
    dedendum: float


class CouplingTool(Table):
    """The teeth of the hob and of the sleeve's cutter. Sizes are in modules."""

    pressure_angle: Angle = Field(20, ge=14, le=35)
    """The pressure angle of both flanks."""
    addendum: float | None = Field(None, ge=0.3, le=1.5)
    """The height of the hub's tips above the pitch line, as a multiple of the module. By default it is 1, or
    less if the cutter needs that.
    """
    dedendum: float | None = Field(None, ge=0.4, le=1.8)
    """The depth that each tool cuts past the pitch line, as a multiple of the module. By default it is the
    addendum plus 0.25.
    """
    tip_radius: float | None = Field(None, ge=0.002, le=1)
    """The radius on the hob's tip, as a multiple of the module. By default it is 0.3, or nearly the largest
    that fits.
    """
    shaper_teeth: int | None = Field(None, ge=6, le=400)
    """The number of teeth on the shaper cutter for the sleeve. By default it is the largest number, up to 50,
    that leaves the sleeve's tips whole.
    """

    @model_validator(mode="after")
    def _has_clearance(self) -> Self:
        if self.dedendum and self.addendum and self.dedendum < self.addendum + 0.02:
            problem = (
                f"A dedendum of {self.dedendum:g} leaves no clearance over an addendum of {self.addendum:g}"
            )
            raise refusal("dedendum", problem, f"Use about {self.addendum + 0.25:g}")
        return self


class Hob(Table):
    """The right-hand involute hob that cuts the hub."""

    diameter: Length | None = Field(None, ge=0.5, le=2000)
    """The pitch diameter of the hob. By default it is 25 times the module."""
    starts: int = Field(1, ge=1, le=6)
    """The number of threads on the hob."""
    feed: Length | None = Field(None, ge=0.001, le=100)
    """How far the hob advances along the hub's axis in one turn of the hub. By default it
    is half a module.
    """


class SleeveKeys(Table):
    """The internal gear."""

    face_width: Length | None = Field(None, ge=0.1, le=5000)
    """The length of the sleeve's teeth. By default it is 1.5 times that of the hub's teeth."""
    addendum: float | None = Field(None, ge=0.1, le=1.5)
    """The addendum of the sleeve's teeth, as a multiple of the module. By default it is 0.8, or what the
    cutter and the hub's fillets allow.
    """
    process: Literal["shaped", "form-milled", "broached", "skived", "hobbed"] = "shaped"
    """How the teeth of the sleeve are cut."""
    cutter_teeth: int | None = Field(None, ge=6, le=1000)
    """The size of the sleeve's cutter: the teeth of a skiving cutter, the diameter of a barrel hob in
    modules, or the number of teeth for which a form cutter is made. By default a form cutter is made for the
    sleeve's own teeth, and any other cutter is the largest that cuts the sleeve's teeth whole.
    """
    shaft_angle: Angle | None = Field(None, ge=5, le=35)
    """The angle between the axes of the skiving cutter and the sleeve. By default it is 20°."""
    feed: Length | None = Field(None, ge=0.001, le=100)
    """How far the cutter advances along the axis in one turn. By default it is 0.05 modules for skiving, and
    half a module for hobbing.
    """
    broach_wear: Length | None = Field(None, ge=0, le=5)
    """How much wear and regrinding have taken off each flank of the broach. By default the broach is new."""
    pitch_error: Length = Field(0, ge=0, le=5)
    """The largest error in the spacing of any two teeth, measured along the pitch circle."""

    @property
    def is_formed(self) -> bool:
        """Whether the spaces copy the tool, with no rolling."""
        return self.process in ("form-milled", "broached")

    @model_validator(mode="after")
    def _suits_the_process(self) -> Self:
        for key, processes in _PROCESSES_OF.items():
            if getattr(self, key) is not None and self.process not in processes:
                names = " or ".join(f'"{name}"' for name in processes)
                problem = f"This has no effect on a {self.process} sleeve"
                raise refusal(key, problem, f"Leave it out, or set sleeve.process to {names}")
        return self


class GearCouplingKeys(Hobbed):
    kind: Literal["gear-coupling"] = "gear-coupling"
    teeth: int = essential(slider=(20, 100), ge=16, le=300)
    """The number of teeth, on the hub and in the sleeve."""
    module: Module = essential(slider=(1, 8), ge=0.1, le=50)
    """The size of the teeth: the pitch diameter divided by the number of teeth."""
    face_width: Length = essential(slider=(5, 60), ge=0.2, le=2000)
    """The length of the hub's teeth."""
    crowning_radius: Length = essential(slider=(30, 500), ge=0.5, le=1e6)
    """The radius of the arc that the hub's pitch line follows in an axial section."""
    backlash: Length | None = essential(None, ge=0, le=50)
    """The total play at the pitch circle when the shafts are aligned, which is cut into the sleeve. By
    default it is 0.1 times the module.
    """
    misalignment: Angle = essential(0, slider=(0, 3), ge=0, le=10)
    """The angle between the axes of one hub and its sleeve."""
    hub_spacing: Length | None = Field(None, ge=0.2, le=50_000)
    """The distance between the middles of the two hubs of a double coupling. By default it equals the pitch
    diameter.
    """
    hub_surface: Literal["hobbed", "ideal"] = "hobbed"
    """Which flanks the hub's solid and the contact analysis use: those that the hob really cuts, or the ideal
    crowned ones.
    """
    tooth_stiffness: Stiffness | None = Field(None, ge=1, le=1e9)
    """The stiffness of one pair of teeth, along the normal of their flanks. By default it is estimated."""
    tolerance: Length | None = Field(None, ge=0.00001, le=0.5)
    """How far the triangles of an exported solid may lie from the true surface. By default it is module /
    1500, or more above 100 teeth.
    """
    tool: CouplingTool = CouplingTool()
    hob: Hob = Hob()
    sleeve: SleeveKeys = SleeveKeys()
    body: Body = Body()
    load: StaticLoad | None = None
    material: ToothMaterial = ToothMaterial()
    fabrication: Printing = Printing()

    @property
    def bears_on_tips(self) -> bool:
        """A form cutter for fewer teeth leaves extra material at both ends of the sleeve's flanks."""
        return self.sleeve.is_formed and (self.sleeve.cutter_teeth or self.teeth) < self.teeth

    @field_validator("material", mode="before")
    @classmethod
    def _from_plain_table(cls, table: Any) -> Any:
        return table.model_dump(exclude_unset=True) if type(table) is ContactMaterial else table

    @model_validator(mode="after")
    def _all_keys_count(self) -> Self:
        rated = ("elastic_modulus", "poisson_ratio", "contact_limit", "bending_limit")
        given = {"tooth_stiffness": self.tooth_stiffness}
        given |= {f"material.{key}": getattr(self.material, key) for key in rated}
        faults = [
            Fault(key, "This has no effect without a load", "Give load.torque, or leave it out")
            for key, value in given.items()
            if value is not None and self.load is None
        ]
        if self.tool.shaper_teeth and self.sleeve.process != "shaped":
            problem = f"This has no effect on a {self.sleeve.process} sleeve"
            faults.append(Fault("tool.shaper_teeth", problem, "Leave it out"))
        if faults:
            raise InputError(*faults)
        return self


keep_names(__name__)
