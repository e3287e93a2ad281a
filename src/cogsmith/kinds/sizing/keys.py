"""The keys of a sizing."""

from typing import Any, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from cogsmith.design.fields import Length, essential
from cogsmith.design.model import Design
from cogsmith.design.rules import ineffective_keys, refuse
from cogsmith.errors import Fault, refusal
from cogsmith.keys.fabrication import Fabrication
from cogsmith.keys.material import Material
from cogsmith.kinds.gearbox.keys import GearboxLoad, GearboxMaterial
from cogsmith.wording import significant

StageType = Literal[
    "gear-pair", "planetary", "wolfrom", "cycloid-drive", "harmonic-drive", "worm-pair", "bevel-pair"
]
TYPES: tuple[StageType, ...] = get_args(StageType)
_SPELLINGS = {name.partition("-")[0]: name for name in TYPES} | {"spur": "gear-pair", "pair": "gear-pair"}
_LARGEST = 20_000
"""In mm: the bound on each size."""


class SizingKeys(Design):
    kind: Literal["sizing"] = "sizing"
    ratio: float = essential(slider=(1.5, 100), gt=0, le=10_000)
    """The ratio that you want, as the input speed divided by the output speed. It must be at least 1."""
    ratio_tolerance: float = Field(0.03, ge=0, le=0.5)
    """How far the ratio may lie from the wanted one, as a share of it: 0.03 is 3%, and 0 is exact."""
    max_diameter: Length | None = essential(None, ge=1, le=_LARGEST)
    """The largest diameter that the gearbox may have. It is that of the circle around the gearbox and its
    housing, seen along the output shaft. By default there is no limit.
    """
    max_length: Length | None = Field(None, ge=1, le=_LARGEST)
    """The greatest length that the housing may have along the output shaft, without the motor and the free
    ends of the shafts. By default there is no limit.
    """
    coaxial: bool = False
    """The output must lie on the input's axis."""
    right_angle: bool = False
    """The output must stand at a right angle to the input, which takes a bevel or a worm stage."""
    center_distance: Length | None = Field(None, ge=1, le=_LARGEST)
    """The distance between the two shafts of every stage, for axles that are already in place. If you give
    it, only gear pairs are used. Without it, each stage gets the distance that it needs.
    """
    face_width: Length | None = Field(None, ge=0.1, le=2000)
    """The thickness of all gears and discs, such as that of your sheet. By default the search chooses it."""
    motor: Literal["NEMA 17", "NEMA 23", "NEMA 34"] | None = None
    """The size of the stepper motor for which the housing gets a mount. By default it gets none."""
    types: tuple[StageType, ...] | None = Field(None, min_length=1, max_length=len(TYPES))
    """The kinds of stage that the search may use. By default it uses all that suit the material and the
    limits.
    """
    max_stages: int = Field(3, ge=1, le=4)
    """The largest number of stages that a gearbox may have."""
    rank_by: Literal["size", "mass", "efficiency", "backlash"] = "size"
    """The quality by which the gearboxes are ranked. "size" means the volume of the cylinder around a
    gearbox.
    """
    keep: int = Field(3, ge=1, le=6)
    """How many different gearboxes to offer. Each takes time to verify."""
    load: GearboxLoad | None = None
    material: GearboxMaterial = GearboxMaterial()
    fabrication: Fabrication = Fabrication()

    @field_validator("types", mode="before")
    @classmethod
    def _any_spelling(cls, value: Any) -> Any:
        names = [value] if isinstance(value, str) else value
        if not isinstance(names, list | tuple):
            return value
        return [_SPELLINGS.get(name.lower(), name) if isinstance(name, str) else name for name in names]

    @field_validator("ratio")
    @classmethod
    def _slows_down(cls, ratio: float) -> float:
        if ratio < 1:
            remedy = (
                f"Size a reducer with a ratio of {significant(1 / max(ratio, 1e-4), 4)}, of gear pairs or "
                "planetary stages, give it the fast shaft's speed, and drive it from its slow shaft"
            )
            raise refusal("", f"A ratio of {ratio:g} speeds up, and only reducers are sized", remedy)
        return ratio

    @model_validator(mode="after")
    def _limits_agree(self) -> Self:
        faults = []
        for key in ("coaxial", "center_distance", "face_width"):
            if self.right_angle and getattr(self, key):
                faults.append(Fault(key, "This does not go with right_angle", "Leave out one of them"))
        if self.load is None:
            faults += ineffective_keys(
                "material", self.material, "without a [load]", but=Material.model_fields
            )
            if self.rank_by == "efficiency":
                faults.append(Fault("rank_by", "The efficiency depends on the load", "Add a [load]"))
        refuse(faults)
        return self
