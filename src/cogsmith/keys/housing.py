"""The `[housing]` table: the plates or shells around a gearbox."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field, field_validator

from cogsmith.analysis.housing.motors import MOTORS, Motor, MotorName
from cogsmith.analysis.housing.screws import SCREWS
from cogsmith.analysis.housing.style import Style
from cogsmith.analysis.strength.materials import MATERIALS, Name
from cogsmith.design.fields import Length
from cogsmith.design.model import Table
from cogsmith.errors import refusal
from cogsmith.keys.fabrication import Fabrication
from cogsmith.keys.material import Material

_SHEET_MATERIALS = ("plywood", "MDF", "acrylic")
_USUAL_SHEET = 3.0
"""In mm: what a small laser cuts."""
_FLAT_DEPTH = 0.5
"""In mm, on a motor's shaft."""


class Housing(Table):
    """The plain housing that holds the bearings."""

    type: Literal["plates", "shells"] | None = None
    """The form of the housing: flat "plates" on spacers, or closed "shells" to print or mill. By default,
    parts that are cut from sheet get plates.
    """
    material: Name | None = None
    """The material of the housing. By default it is that of the gears if they are plastic or wood, and
    otherwise aluminum.
    """
    sheet: Length | None = Field(None, ge=0.5, le=100)
    """The thickness of the stock from whose layers the plates and spacers are built up. By default it is 3 mm
    for wood and acrylic.
    """
    wall: Length | None = Field(None, ge=1, le=100)
    """The thickness of a shell's sides, and the least thickness of any plate. By default it is chosen to suit
    the shafts.
    """
    gap: Length | None = Field(None, ge=0.5, le=50)
    """The free space between the gears and the housing. By default it is 2% of the largest gear's radius, and
    at least 1.5 mm.
    """
    screw: Length | None = Field(None, ge=2, le=24)
    """The metric size of the screws, such as 4 for M4. By default it is chosen to suit the shafts, and is at
    least M3. A coaxial stage is held by its own bolts.
    """
    motor_shaft_diameter: Length | None = Field(None, ge=3, le=20)
    """The diameter of the motor's shaft. By default it is 5, 6.35 or 14 mm for a NEMA 17, 23 or 34. Makers
    differ, so measure yours.
    """
    motor_shaft_length: Length | None = Field(None, ge=15, le=100)
    """The length of the motor's shaft, from the motor's face. By default it is 24, 20.6 or 31.75 mm for a
    NEMA 17, 23 or 34.
    """

    @field_validator("material", mode="before")
    @classmethod
    def _any_spelling(cls, value: Any) -> Any:
        return Material._any_spelling(value)

    def style(self, material: Material, fabrication: Fabrication, motor: MotorName | None) -> Style:
        """`material` is that of the gears."""
        gears = material.name if isinstance(material.name, str) else material.name[-1]
        name = self.material or (gears if MATERIALS[gears].is_plastic else "aluminum")
        is_sheet = name in _SHEET_MATERIALS
        shells = self.type == "shells" if self.type else not (is_sheet or self.sheet or fabrication.kerf)
        if shells and self.sheet:
            problem = "Shells are not cut from sheet"
            raise refusal("housing.sheet", problem, 'Leave it out, or set housing.type = "plates"')
        if self.screw and self.screw not in SCREWS:
            sizes = ", ".join(f"{size:g}" for size in SCREWS)
            raise refusal("housing.screw", f"M{self.screw:g} is no stock size", f"Use one of {sizes}")
        return Style(
            shells,
            name,
            MATERIALS[name].density,
            self.sheet or (_USUAL_SHEET if is_sheet and not shells else None),
            self.wall,
            self.gap,
            self.screw,
            self._motor(motor),
            fabrication.process,
        )

    def _motor(self, name: MotorName | None) -> Motor | None:
        if name is None:
            for key in ("motor_shaft_diameter", "motor_shaft_length"):
                if getattr(self, key):
                    raise refusal(f"housing.{key}", "There is no motor", "Name a motor, or leave it out")
            return None
        motor = MOTORS[name]
        if diameter := self.motor_shaft_diameter:
            motor = replace(motor, shaft_diameter=diameter, flat=motor.flat and diameter - _FLAT_DEPTH)
        return replace(motor, shaft_length=self.motor_shaft_length or motor.shaft_length)
