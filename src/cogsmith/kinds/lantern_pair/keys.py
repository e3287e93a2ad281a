"""The keys of a wheel and a lantern pinion."""

from typing import Literal, Self, TypeVar

from pydantic import Field, model_validator

from cogsmith.design.fields import Length, Module, essential
from cogsmith.design.model import Design
from cogsmith.design.rules import ineffective_keys, refuse
from cogsmith.keys.body import Body
from cogsmith.keys.fabrication import Fabrication
from cogsmith.keys.load import Load
from cogsmith.keys.material import ToothMaterial
from cogsmith.keys.toothed import LARGEST_MODULE, MOST_TEETH, SMALLEST_MODULE

_USUAL_WIDTH = 3
"""In modules: narrow, since a pin bends between its plates."""
_USUAL_SIDE = 0.5
"""In modules: the room on each side of the wheel, for its wobble and the arbors' end play."""
_T = TypeVar("_T")


class LanternPairKeys(Design):
    kind: Literal["lantern-pair"] = "lantern-pair"
    teeth: tuple[int, int] = essential(slider=(6, 120), ge=5, le=MOST_TEETH)
    """The numbers of teeth on the driver and on the driven gear, such as [8, 40]. The gear with fewer is the
    lantern, and its teeth are pins.
    """
    module: Module = essential(slider=(0.5, 6), ge=SMALLEST_MODULE, le=LARGEST_MODULE)
    """The size of the teeth: the pitch diameter divided by the number of teeth."""
    pin_diameter: Length | None = essential(None, ge=0.005, le=300)
    """The diameter of the rod from which the pins are cut. By default it is 1.05 times the module, or 1.25
    times for more than 10 pins.
    """
    backlash: Length = essential(0, slider=(0, 2), ge=0, le=100)
    """The total free play at the pitch circles. It is made by thinning the teeth of the wheel."""
    addendum: float | None = Field(None, ge=0.2, le=4)
    """The height of the wheel's tips, as a multiple of the module. By default it is 1, or more if a contact
    ratio of 1.2 needs it.
    """
    face_width: Length | None = Field(None, ge=0.01, le=5000)
    """The thickness of the wheel. By default it is 3 times the module."""
    plate_thickness: Length | None = Field(None, ge=0.01, le=5000)
    """The thickness of each of the lantern's two end plates. By default it is that of the wheel."""
    side_clearance: Length | None = Field(None, ge=0.001, le=5000)
    """The gap between the wheel and each end plate. By default it is half a module."""
    tolerance: Length = Field(0.001, ge=0.00001, le=0.1)
    """How far an exported curve may lie from the true one. It is never coarser than module / 200."""
    body: Body = Body()
    material: ToothMaterial = ToothMaterial()
    fabrication: Fabrication = Fabrication()
    load: Load | None = None

    @model_validator(mode="after")
    def _all_keys_count(self) -> Self:
        if self.load is None:
            refuse(ineffective_keys("material", self.material, "without a load", but=("name", "density")))
        return self

    @property
    def width(self) -> float:
        return self.face_width or _USUAL_WIDTH * self.module

    @property
    def plate(self) -> float:
        return self.plate_thickness or self.width

    @property
    def side(self) -> float:
        return self.side_clearance or _USUAL_SIDE * self.module

    @property
    def wheel_index(self) -> int:
        """0 if the wheel drives, as it does between equal numbers, and 1 if the lantern does."""
        return int(self.teeth[0] < self.teeth[1])

    def in_order(self, wheel: _T, lantern: _T) -> tuple[_T, _T]:
        """The driver's, then the driven gear's."""
        return (lantern, wheel) if self.wheel_index else (wheel, lantern)
