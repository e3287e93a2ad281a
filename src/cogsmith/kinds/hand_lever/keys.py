"""The keys of a hand lever."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from cogsmith._moved import keep_names
from cogsmith.design.fields import Angle, DataFile, Force, FormulaIn, Length, Module, PerGear, essential
from cogsmith.design.model import Table
from cogsmith.design.rules import ineffective_keys
from cogsmith.errors import Fault, InputError
from cogsmith.inputs.units import parse_quantity
from cogsmith.keys.material import ToothMaterial
from cogsmith.keys.toothed import LARGEST_MODULE, SMALLEST_MODULE, Toothed


class Hand(Table):
    """The person who works the lever."""

    age: float = Field(30, ge=20, le=120)
    """The user's age in years, which sets the pressure that the hand can bear."""
    sex: Literal["male", "female"] | None = None
    """The user's sex, which sets the pressure that the hand can bear, the strength of the arm, and the best
    span between two grips. Without it, the published pressure limit and a woman's strength are used, and the
    best span is 60 to 70 mm.
    """
    breadth: Length = Field(80, ge=5, le=300)
    """How much of the grip's length the hand can cover."""
    max_force: Force | None = Field(None, ge=0.01, le=1e5)
    """The largest force on one lever that passes. If you leave it out, a force beyond that of usual
    corkscrews gets a warning.
    """
    strokes_per_minute: float | None = Field(None, ge=0.01, le=300)
    """The pace of repeated strokes. If you give it, the tiring of the arm is estimated, and otherwise it is
    not.
    """
    stroke_time: float | None = Field(None, ge=0.05, le=600)
    """The time under load in each stroke, in seconds. By default it is 1, or half the time between strokes if
    that is less.
    """
    strokes_in_a_row: int | None = Field(None, ge=1, le=1_000_000)
    """The number of strokes before a long break. By default the work goes on all day."""
    strength: Force | None = Field(None, ge=1, le=1e4)
    """The largest force that a rested arm can put on one lever. By default it is estimated from the age and
    sex.
    """


class Grip(Table):
    """The end of the lever: a bar whose middle is lever_length from the pivot."""

    length: Length | None = Field(None, ge=0.1, le=2000)
    """The length of the grip along the lever. By default it is half of `lever_length`, and at most 100 mm."""
    width: Length | None = Field(None, ge=0.01, le=5000)
    """The width of the face that the hand presses. By default it equals `face_width`, so give more for a pad
    or a handle.
    """
    depth: Length | None = Field(None, ge=0.1, le=1000)
    """The size of the grip, and so of the arm's end, in the direction of the force. By default it is 6 times
    the module.
    """
    touched_area: float | None = Field(None, ge=0.01, le=1e6)
    """The area in mm² that the hand touches, if you have measured it. By default it is the part of the
    pressed face that lies under the hand.
    """
    min_fit: float = Field(0.2, ge=0, le=1)
    """The share of the grip's surface that the hand should touch. A smaller share gets a warning."""


class LeverRating(Table):
    """The life, and the safeties that pass. A list holds the lever's, then the rack's."""

    strokes: float = Field(1e5, ge=1, le=1e10)
    """The number of strokes that the lever must last. For a life short of the endurance limit, steel and iron
    flanks bear more stress, as do printed and sheet materials.
    """
    min_contact_safety: PerGear[float] | None = Field(None, ge=0.1, le=100)
    """The lowest safety factor against pitting of the flanks that passes. By default it is 1, or 1.4 for a
    plastic.
    """
    min_root_safety: PerGear[float] | None = Field(None, ge=0.1, le=100)
    """The lowest safety factor against a broken tooth or arm that passes. By default it is 1.4, or 2 for a
    plastic.
    """


class HandLeverKeys(Toothed):
    # Levers are flat parts, so these are no keys here.
    helix_angle: ClassVar[float] = 0.0  # type: ignore[misc]
    herringbone: ClassVar[bool] = False  # type: ignore[misc]

    kind: Literal["hand-lever"] = "hand-lever"
    levers: int = essential(1, ge=1, le=2)
    """The number of levers: one, or two that face each other on one rack."""
    lever_length: Length = essential(slider=(30, 400), ge=1, le=10_000)
    """The distance from the pivot to the point where the hand pushes square to the lever."""
    sector_radius: Length = essential(slider=(6, 60), ge=0.1, le=2000)
    """The pitch radius of the toothed sector. With `constant_force` it is the mean radius, so that the swing
    stays the same.
    """
    module: Module = essential(slider=(0.5, 4), ge=SMALLEST_MODULE, le=LARGEST_MODULE)
    """The size of the teeth."""
    stroke: Length = essential(slider=(5, 150), ge=0.1, le=10_000)
    """How far the rack travels."""
    rack_force: Annotated[str, FormulaIn("s")] | None = essential(None)
    """The force in N that resists the rack. Give a number, or a formula in the rack's travel s in mm."""
    table: DataFile | None = None
    """A file that lists the rack's travel and the force, in place of `rack_force`. The force is interpolated
    in straight lines between the rows.
    """
    constant_force: bool = essential(False)
    """Give the sector the noncircular shape that keeps the force on the hand the same
    throughout the stroke.
    """
    efficiency: float = Field(0.9, ge=0.05, le=1)
    """The share of the hand's work that reaches the load, after the losses in the teeth, the pivots and the
    rack's guide.
    """
    end_angle: Angle = Field(10, ge=-180, le=180)
    """The direction of the lever at the end of the stroke. At 0 it hangs along the rack, and at 90 it stands
    square to it.
    """
    separate_arm: bool | None = None
    """Make the arm a separate part that lies beside the teeth. By default this is done only if the arm would
    strike the rack.
    """
    profile_shift: float = Field(0, ge=-1.5, le=1.5)
    """The profile shift of the sector, as a multiple of the module. The rack gets the opposite shift."""
    hand: Hand = Hand()
    grip: Grip = Grip()
    material: ToothMaterial = ToothMaterial()
    rating: LeverRating = LeverRating()

    @field_validator("rack_force", mode="before")
    @classmethod
    def _with_unit(cls, value: Any) -> Any:
        try:
            return parse_quantity(value, "force") if isinstance(value, str) else value
        except InputError:
            return value

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        faults = []
        if (self.rack_force is None) == (self.table is None):
            problem = "The force is stated twice" if self.table else "The force on the rack is not stated"
            faults.append(Fault("rack_force", problem, "Give rack_force, such as 300, or a table"))
        hand = self.hand
        if hand.strokes_per_minute is None:
            paced = ("stroke_time", "strokes_in_a_row", "strength")
            faults += ineffective_keys("hand", hand, "without hand.strokes_per_minute", paced)
        elif (hand.stroke_time or 0) > (period := 60 / hand.strokes_per_minute):
            problem = f"At this pace, a new stroke begins every {period:.4g} s"
            faults.append(Fault("hand.stroke_time", problem, "Use a shorter time or a slower pace"))
        if self.grip_length > self.lever_length:
            problem = f"{self.grip_length:g} mm is longer than the lever"
            faults.append(Fault("grip.length", problem, f"Use at most {self.lever_length:g} mm"))
        if (self.grip.touched_area or 0) > self.grip_surface:
            problem = f"{self.grip.touched_area:g} mm² is more than the grip's surface"
            faults.append(Fault("grip.touched_area", problem, f"Use less than {self.grip_surface:g} mm²"))
        if faults:
            raise InputError(*faults)
        return self

    @property
    def swing(self) -> float:
        """In radians."""
        return self.stroke / self.sector_radius

    @property
    def width(self) -> float:
        return self.width_for(self.module)

    @property
    def grip_length(self) -> float:
        return self.grip.length or min(self.lever_length / 2, 100)

    @property
    def grip_width(self) -> float:
        return self.grip.width or self.width

    @property
    def grip_depth(self) -> float:
        return self.grip.depth or 6 * self.module

    @property
    def grip_surface(self) -> float:
        return 2 * (self.grip_width + self.grip_depth) * self.grip_length


keep_names(__name__)
