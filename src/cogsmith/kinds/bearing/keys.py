"""The keys of a bearing."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from cogsmith.analysis.bearings.build import most_elements
from cogsmith.analysis.bearings.frequencies import BearingKinematics
from cogsmith.design.fields import (
    Angle,
    DataFile,
    Force,
    Frequency,
    Length,
    Mass,
    PerGear,
    Speed,
    Stiffness,
    Stress,
    essential,
    per_gear,
)
from cogsmith.design.model import Design, Table
from cogsmith.errors import refusal
from cogsmith.keys.material import ElasticMaterial

_CONFORMITY = 0.52
"""A usual groove radius, in ball diameters."""
_LARGEST_ELEMENT = 0.8
"""In pitch diameters. A larger one leaves next to no inner ring."""
_LEAST_SPAN = 1.02
"""From the pitch diameter to a ring's back, in element diameters. It leaves a thin wall behind the race."""

Unit = Literal["g", "m/s²", "mm/s²", "mm/s", "m/s", "in/s"]


def spelled_unit(text: str) -> str:
    return text.strip().lower().replace("^", "").replace("2", "²").replace("sec", "s").replace("/s/s", "/s²")


class Waviness(Table):
    """The waves around each surface."""

    inner: int = Field(1, ge=1, le=10_000)
    """The number of waves around the inner race."""
    outer: int = Field(1, ge=1, le=10_000)
    """The number of waves around the outer race."""
    element: int = Field(1, ge=1, le=10_000)
    """The number of flats on a ball or roller. Each flat meets both races in one turn of the element."""


class BearingLoad(Table):
    """The forces on the bearing, and the masses that ride on it."""

    radial: Force = Field(0, ge=0, le=1e9)
    """The radial force on the bearing, which acts in a fixed direction."""
    axial: Force | None = Field(None, ge=0, le=1e9)
    """The thrust or axial preload. If you leave it out, the rings are held in place, and the result reports
    the thrust that this takes.
    """
    pressure_limit: Stress | None = Field(None, ge=1, le=20_000)
    """The allowed contact (Hertz) pressure. By default it follows ISO 76, with 4,200 MPa for balls and 4,000
    MPa for rollers.
    """
    shaft_mass: Mass = Field(0, ge=0, le=1e6)
    """The mass that moves with the inner ring."""
    housing_mass: Mass = Field(0, ge=0, le=1e6)
    """The mass that moves with the outer ring."""
    housing_stiffness: Stiffness | None = Field(None, ge=1e-3, le=1e10)
    """The stiffness between the outer ring and the ground. By default the ring floats freely."""
    damping_ratio: float = Field(0.02, ge=1e-4, le=1)
    """The damping ratio of the lowest mode in the three-mass model."""

    @model_validator(mode="after")
    def _is_loaded(self) -> Self:
        for key in ("radial", "axial"):
            if 0 < (getattr(self, key) or 0) < 1e-3:
                raise refusal(
                    key, "A load under 0.001 N is too small to seat the elements", "Raise it, or use 0"
                )
        if not self.radial and not self.axial:
            raise refusal("radial", "There is no load", "Give a radial or an axial force, or remove [load]")
        return self


class RecordingTable(Table):
    """A vibration measured near the bearing at a steady speed."""

    file: DataFile
    """The recorded vibration, as a CSV, XLSX, WAV or MAT file."""
    channel: Annotated[int, Field(ge=1, le=1000)] | Annotated[str, Field(max_length=200)] | None = None
    """The column or variable to read, by its name or its number. Numbers start at 1, and a column of times
    counts too. You need this key if the file has several channels.
    """
    sample_rate: Frequency | None = Field(None, ge=1, le=1e8)
    """The number of samples per second. You need it unless the file states it or has a column of times."""
    unit: Unit | None = None
    """The unit of the samples after scaling. By default it is the unit in the column's heading, or else g."""
    scale: float = Field(1, ge=1e-12, le=1e12)
    """A factor that multiplies the samples, such as the units per volt, or the full scale of a WAV file."""
    slip: float = Field(2, ge=0.1, le=5, json_schema_extra={"unit": "%"})
    """How far a fault's line in the spectrum may lie from its computed frequency, because the rolling
    elements slip.
    """
    band: tuple[Frequency, Frequency] | None = Field(None, ge=0, le=1e8)
    """The lowest and the highest frequency of the band to demodulate, such as [2000, 4000]. By default the
    band with the clearest evidence of a fault is chosen.
    """
    machine_class: int = Field(1, ge=1, le=4)
    """The class of machine by which the severity is judged: 1 up to 15 kW, 2 up to 75 kW, 3 for a large
    machine on a rigid base, and 4 for one on a soft base.
    """
    speed_tolerance: float = Field(8, ge=0, le=15, json_schema_extra={"unit": "%"})
    """How far from the stated speed the true speed is sought in the recording. With 0, the stated speed is
    trusted.
    """

    @field_validator("unit", mode="before")
    @classmethod
    def _any_spelling(cls, value: Any) -> Any:
        return spelled_unit(value) if isinstance(value, str) else value


class BearingKeys(Design):
    kind: Literal["bearing"] = "bearing"
    elements: int = essential(slider=(5, 30), ge=3, le=1000)
    """The number of balls or rollers in the row."""
    element_diameter: Length = essential(ge=0.05, le=1000)
    """The diameter of a ball, or the mean diameter of a roller."""
    pitch_diameter: Length = essential(ge=0.2, le=50_000)
    """The diameter of the circle through the centers of the balls or rollers."""
    inner_speed: Speed = essential(0, slider=(0, 6000), ge=-2e6, le=2e6)
    """The speed of the inner ring."""
    outer_speed: Speed = Field(0, ge=-2e6, le=2e6)
    """The speed of the outer ring. It is negative if that ring turns against the inner one."""
    contact_angle: Angle = essential(0, slider=(0, 45), ge=0, le=90)
    """The contact angle without load. It is 0 for a deep groove or a cylindrical roller bearing, and 90 for a
    thrust bearing.
    """
    roller_length: Length | None = Field(None, ge=0.05, le=5000)
    """The length over which a roller touches the races. Leave it out for a ball bearing."""
    clearance: Length = Field(0, ge=-1, le=10)
    """The total radial play in operation, which needs a `[load]`. A negative value is a preload."""
    conformity: PerGear[float] = Field(_CONFORMITY, ge=0.501, le=1)
    """The radius of a groove divided by the diameter of the ball. Give one value, or a list for the inner and
    the outer race.
    """
    bore: Length | None = Field(None, ge=0.01, le=50_000)
    """The bore of the inner ring. By default the ring is half as thick under its race as a ball or roller."""
    outer_diameter: Length | None = Field(None, ge=0.2, le=60_000)
    """The outer diameter of the outer ring. By default the ring is half as thick over its race as a ball or
    roller.
    """
    width: Length | None = Field(None, ge=0.05, le=10_000)
    """The width of the rings. By default it is the length of a ball or roller plus 0.9 times its diameter."""
    waviness: Waviness = Waviness()
    """The waves on the races and the elements whose vibration frequencies you want."""
    material: ElasticMaterial = ElasticMaterial()
    """What the parts are made of. A list gives the inner ring, the rolling elements and the outer ring, in
    that order.
    """
    load: BearingLoad | None = None
    """The forces on the bearing. They are needed for the load distribution, the stiffness and the three-mass
    model. Without them, these are not computed.
    """
    recording: RecordingTable | None = None
    """A recorded vibration in which to look for faults. Without it, no diagnosis is made."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        size = self.element_diameter
        pitch = self.pitch_diameter
        if size > _LARGEST_ELEMENT * pitch:
            problem = f"Elements of {size:g} mm leave no inner ring within a pitch diameter of {pitch:g} mm"
            raise refusal("element_diameter", problem, "Check both diameters and their units")
        if self.elements > (most := most_elements(size, pitch)):
            remedy = f"At most {most} fit. If the bearing has two rows, count the elements of one row only"
            raise refusal("elements", f"{self.elements} elements of {size:g} mm overlap", remedy)
        if self.bore is not None and self.bore > pitch - _LEAST_SPAN * size:
            raise refusal(
                "bore",
                f"{self.bore:g} mm reaches the inner race",
                f"Use less than {pitch - _LEAST_SPAN * size:.4g} mm",
            )
        if self.outer_diameter is not None and self.outer_diameter < pitch + _LEAST_SPAN * size:
            remedy = f"Use more than {pitch + _LEAST_SPAN * size:.4g} mm"
            raise refusal("outer_diameter", f"{self.outer_diameter:g} mm reaches the outer race", remedy)
        if self.width is not None and self.width < (length := self.roller_length or size):
            raise refusal(
                "width", f"{self.width:g} mm is narrower than the elements", f"Use at least {length:g} mm"
            )
        if self.roller_length and set(per_gear(self.conformity, 2, "conformity")) != {_CONFORMITY}:
            raise refusal(
                "conformity",
                "This key describes the groove of a ball, and rollers run in no groove",
                "Remove this key, or remove roller_length if the elements are balls",
            )
        if self.clearance and (self.load is None or self.contact_angle == 90):
            raise refusal(
                "clearance",
                "This key has an effect only on a radial bearing with [load]",
                "Add [load], or remove it",
            )
        return self

    @property
    def rolling(self) -> BearingKinematics:
        speeds = self.inner_speed / 60, self.outer_speed / 60
        return BearingKinematics(
            self.elements,
            self.element_diameter,
            self.pitch_diameter,
            math.radians(self.contact_angle),
            *speeds,
        )
