"""The keys of a harmonic drive."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from cogsmith._moved import keep_names
from cogsmith.design.fields import (
    Angle,
    DataFile,
    Length,
    Module,
    PerGear,
    Stiffness,
    Stress,
    Torque,
    essential,
)
from cogsmith.design.model import Design, Table
from cogsmith.errors import refusal
from cogsmith.families.compact.body import DriveBody
from cogsmith.families.compact.drive import LARGEST, SMALLEST, require_roles
from cogsmith.families.compact.mount import Mount, require_usual_roles
from cogsmith.keys.fabrication import Fabrication
from cogsmith.keys.load import LEAST_TORQUE, MOST_TORQUE, Load
from cogsmith.keys.material import ElasticMaterial
from cogsmith.keys.toothed import MOST_TEETH, SMALLEST_MODULE

Member = Literal["flexspline", "circular-spline", "generator"]
MEMBERS: tuple[Member, Member, Member] = ("flexspline", "circular-spline", "generator")
Count = Annotated[int, Field(ge=30, le=MOST_TEETH)]
ShownTorque = Annotated[Torque, Field(ge=LEAST_TORQUE, le=MOST_TORQUE)]


class Flexspline(Table):
    """The thin toothed ring. Its profile shift follows from its root diameter."""

    inner_diameter: Length | None = Field(None, ge=SMALLEST, le=2 * LARGEST)
    """The bore of the flexspline before it is bent. By default it is the bore that gives a profile shift of
    teeth / 100, and at most 4.
    """
    wall: Length | None = Field(None, ge=SMALLEST / 2, le=1000)
    """The thickness of the flexspline under the roots. By default it is 1% of the pitch diameter, and at
    least half a module.
    """
    tooth_height: float = Field(1.6, ge=1, le=2.25)
    """The height of the teeth from root to tip, as a multiple of the module."""
    cup_length: Length | None = Field(None, ge=SMALLEST, le=LARGEST)
    """The length of the plain wall between the teeth and the floor of a cup. Give it to make the flexspline a
    cup, whose floor is as thick as that wall. Without it the flexspline is a plain ring, except in a gearbox
    or with a [mount], where a length is chosen to suit its bore.
    """


class CircularSpline(Table):
    """The rigid ring."""

    profile_shift: float | None = Field(None, ge=-5, le=30)
    """The profile shift of the circular spline, which is positive away from the axis. By default it is the
    smallest at which the teeth do not overlap anywhere.
    """
    working_depth: float | None = Field(None, ge=0.1, le=2.25)
    """How deep the teeth engage on a crest of the wave, as a multiple of the module. By default they engage
    as deep as still lets their tips pass.
    """


class Generator(Table):
    """What bends the flexspline. For discs, give any two of the three sizes, or fewer to take defaults."""

    type: Literal["cam", "discs"] = "cam"
    """The form of the wave generator: a cam that imposes a cosine wave, or two eccentric discs."""
    waves: int = Field(2, ge=2, le=4)
    """The number of crests on a cam. Discs always make two."""
    radial_deflection: Length | None = Field(None, ge=0.001, le=1000)
    """How far a crest pushes the flexspline outward. By default it is 0.55 modules for each tooth by which
    the two splines differ.
    """
    disc_diameter: Length | None = Field(None, ge=SMALLEST, le=2 * LARGEST)
    """The diameter of each disc. By default it is chosen so that the flexspline wraps the disc for 30° on
    each side of a crest.
    """
    eccentricity: Length | None = Field(None, ge=0.001, le=LARGEST)
    """How far each disc's center stands from the axis. By default it follows from `disc_diameter` and
    `radial_deflection`.
    """
    bearing_thickness: Length = Field(0, ge=0, le=1000)
    """The radial thickness of the bearing between the cam or disc and the flexspline. The cam or disc is made
    that much smaller.
    """
    stiffness: Stiffness | None = Field(None, ge=1, le=1e10)
    """The radial stiffness of the generator's bearing under one crest. By default it is that of a ball
    bearing of the same size.
    """


class Measured(Table):
    """A trace from a test rig, to lay over the model."""

    file: DataFile
    """A table of measurements. Each row has the angle of the generator against the gauge, and then the
    reading.
    """
    quantity: Literal["displacement", "strain", "force"] = "displacement"
    """What the gauge measured: the radial displacement, the hoop strain on the outside of the plain wall, or
    the force on one rigid tooth.
    """
    phase: Angle | None = Field(None, ge=-360, le=360)
    """The angle in the table at which a crest passes the gauge. By default it is fitted to the readings."""


class FlexMaterial(ElasticMaterial):
    """What the parts are made of. A list is in the order flexspline, circular spline."""

    bending_limit: Stress | None = Field(None, ge=0.1, le=5000)
    """The endurance limit σ_Flim of the flexspline in bending, as for gear teeth. By default it is that of
    the named material.
    """

    def flexspline_limit(self) -> float | None:
        return self.bending_limit or self.entries(2)[0].bending_limit


class FlexRating(Table):
    """How the flexspline's stress is judged."""

    stress_concentration: float = Field(1.5, ge=1, le=10)
    """The stress in a tooth root divided by the stress in an equivalent plain ring. Under a load, it scales
    all notch factors.
    """
    min_root_safety: float = Field(1.3, ge=0.1, le=10)
    """The lowest safety factor against fatigue of the flexspline that passes."""
    tooth_stiffness: Stiffness | None = Field(None, ge=0.001, le=1e10)
    """The stiffness of one pair of teeth without the ring, if you know it. By default it is that of solid
    teeth.
    """
    torques: tuple[ShownTorque, ...] | None = Field(None, min_length=1, max_length=8)
    """The torques on the flexspline for which the charts are drawn. By default they are a third, two thirds
    and all of the load.
    """


class HarmonicDriveKeys(Design):
    kind: Literal["harmonic-drive"] = "harmonic-drive"
    teeth: tuple[Count, Count] = essential()
    """The numbers of teeth on the flexspline and on the circular spline, such as [100, 102]. They must differ
    by the number of waves, or by a multiple of it.
    """
    module: Module = essential(slider=(0.2, 2), ge=SMALLEST_MODULE, le=20)
    """The size of the teeth."""
    pressure_angle: Angle = Field(20, ge=14, le=30)
    """The pressure angle of the hob that cuts the teeth."""
    face_width: Length | None = Field(None, ge=SMALLEST, le=5000)
    """The length of the teeth along the axis. By default it is 0.2 times the pitch diameter."""
    backlash: Length = Field(0, ge=0, le=10)
    """The free play at the circular spline's nominal radius. It is made by widening that spline's tooth
    spaces.
    """
    fixed: Member = "circular-spline"  # type: ignore[assignment]
    """The member that stands still."""
    input: Member = "generator"
    """The member that drives. The member that neither drives nor stands still is the output."""
    pin_diameter: PerGear[Length] | None = Field(None, gt=0, le=1000)
    """The diameter of the pins for measuring the flexspline and the circular spline. By default it is chosen
    so that they touch near the middle of the flanks.
    """
    tolerance: Length = Field(0.001, ge=0.00001, le=0.1)
    """How far an exported curve may lie from the true one. It is never coarser than module / 200."""
    flexspline: Flexspline = Flexspline()
    circular_spline: CircularSpline = CircularSpline()
    generator: Generator = Generator()
    body: DriveBody = DriveBody()
    fabrication: Fabrication = Fabrication()
    load: Load | None = None
    material: FlexMaterial = FlexMaterial()
    rating: FlexRating = FlexRating()
    measured: Measured | None = None
    mount: Mount | None = None

    @model_validator(mode="after")
    def _all_keys_apply(self) -> Self:
        require_roles(MEMBERS, self.input, self.fixed)
        if self.mount:
            require_usual_roles(self, "generator", "circular-spline")
        if self.mount and self.fabrication.kerf:
            problem = "In a gearbox or with a [mount], the flexspline is a cup, which a flat cut cannot make"
            raise refusal("fabrication.kerf", problem, "Print or machine this stage")
        under_load = {
            "rating.tooth_stiffness": self.rating.tooth_stiffness,
            "rating.torques": self.rating.torques,
            "generator.stiffness": self.generator.stiffness,
        }
        for key, value in under_load.items():
            if value and not self.load:
                raise refusal(key, "This key has no effect without a [load]", "Leave it out")
        if self.measured and self.measured.quantity == "force" and not self.load:
            raise refusal("measured.quantity", "Tooth forces need a [load]", "Give the test's load.torque")
        if self.fabrication.kerf and self.flexspline.cup_length:
            remedy = "Use fabrication.tool_diameter, or leave flexspline.cup_length out"
            raise refusal("fabrication.kerf", "A flat cut cannot make a cup", remedy)
        return self


keep_names(__name__)
