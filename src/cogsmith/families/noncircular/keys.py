"""The keys that a pair and a rack share, as gears that follow a law."""

import math
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from cogsmith.design.fields import Angle, PerGear, Speed
from cogsmith.design.rules import ineffective_keys, ineffective_table, refuse
from cogsmith.errors import Fault, refusal
from cogsmith.keys.load import InputLoad
from cogsmith.keys.material import Material, ToothMaterial
from cogsmith.keys.rating import ToothRating
from cogsmith.keys.thermal import Thermal
from cogsmith.keys.toothed import Toothed

Bound = Annotated[Angle, Field(ge=-36000, le=36000)]


class LawPair(Toothed):
    range: tuple[Bound, Bound] | None = None
    """The first and the last angle of the driver, for gears that only swing back and forth, such as [0, 120].
    Leave it out for gears that turn all the way round.
    """
    profile_shift: PerGear[float] = Field(0, ge=-1.5, le=1.5)
    """How far the cutting tool is moved outward on each gear, as a multiple of the module. Opposite shifts,
    such as [0.3, -0.3], keep the height of the teeth. Shifts that do not cancel shorten them.
    """

    @field_validator("range")
    @classmethod
    def _rising(cls, ends: tuple[float, float] | None) -> tuple[float, float] | None:
        if ends and ends[1] < ends[0] + 0.01:
            raise refusal(
                "", f"[{ends[0]:g}, {ends[1]:g}] does not rise", "Give the first angle, then the last"
            )
        return ends

    @property
    def span(self) -> tuple[float, float] | None:
        """The range in radians."""
        return (math.radians(self.range[0]), math.radians(self.range[1])) if self.range else None

    def lead_for(self, module: float) -> float:
        """How far helical teeth of this normal module move along the driver's curve across the face."""
        return helix_depth(self, module) * math.tan(self.helix)


class LawLoad(InputLoad):
    """What the drive flanks carry: a torque that stays the same at the driver."""

    speed: Speed | None = Field(None, ge=1e-6, le=1e6)
    """The speed of the driver. It is needed for the power, the sliding velocity and the heating of plastic
    teeth.
    """
    application_factor: float = Field(1, ge=1, le=10)
    """A factor that raises the torque to allow for shocks, inertia and misalignment."""


class RatedLawPair(LawPair):
    load: LawLoad | None = None
    material: ToothMaterial = ToothMaterial()
    rating: ToothRating = ToothRating()
    thermal: Thermal | None = None

    @model_validator(mode="after")
    def _strength_keys_apply(self) -> Self:
        faults = []
        if self.load is None:
            faults += ineffective_keys(
                "material", self.material, "without a [load]", but=Material.model_fields
            )
            faults += ineffective_keys("rating", self.rating, "without a [load]")
        if self.thermal:
            faults += self._thermal_faults(self.thermal)
        refuse(faults + self.rating.ineffective_element_keys())
        return self

    def _thermal_faults(self, thermal: Thermal) -> list[Fault]:
        plastics = [entry for entry in self.material.entries(2) if entry.is_plastic]
        if self.load is None or not plastics:
            why = "on metal gears" if self.load else "without a [load]"
            return [ineffective_table("thermal", why)]
        faults = ineffective_keys("rating", self.rating, "with [thermal], which has its own", ("friction",))
        if self.load.speed is None:
            faults.append(Fault("load.speed", "The heat depends on the speed", "Give it in rpm"))
        if any(entry.max_temperature is None for entry in plastics):
            problem = "The built-in table has no max temperature for an unnamed plastic"
            faults.append(Fault("material.name", problem, 'Name the one that is most like it, such as "POM"'))
        if thermal.housing == "open":
            faults += ineffective_keys("thermal", thermal, "on an open housing", ("housing_area",))
        return faults


def helix_depth(keys: Toothed, module: float) -> float:
    """How much of the face the helix runs across before it ends or, in a herringbone, turns back."""
    width = keys.width_for(module)
    return width / 2 if keys.herringbone else width
