"""The tables and rules of keys that the stages with planets share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from cogsmith.analysis.vdi2736.lubrication import Lubrication
from cogsmith.design.fields import Force, Length, Temperature, Viscosity
from cogsmith.design.model import Table
from cogsmith.design.rules import ineffective_keys
from cogsmith.errors import Fault
from cogsmith.keys.agma import AgmaKeys, standard_faults
from cogsmith.keys.iso6336 import Factors, PairRating
from cogsmith.keys.material import Material
from cogsmith.keys.oil import OIL_KEYS, OilKeys
from cogsmith.keys.pair import METAL_KEYS, GearLoad, IsoMaterial, Thermal
from cogsmith.keys.toothed import Toothed

GEARS = ("sun", "planet", "ring")


class StageRating(AgmaKeys, OilKeys):
    """How the meshes are rated, as by gear-pair."""

    load_sharing_factor: float | None = Field(None, ge=1, le=12)
    """The factor K_γ: the load on the most loaded planet divided by the mean load. By default it is 1.1 for 3
    planets, and it rises with their number.
    """
    min_contact_safety: float | None = Field(None, ge=0.1, le=100)
    """The lowest safety factor against pitting of the flanks that passes. By default it is 1, or 1.4 for a
    plastic.
    """
    min_root_safety: float | None = Field(None, ge=0.1, le=100)
    """The lowest safety factor against a broken tooth that passes. By default it is 1.4,
    or 2 for a plastic.
    """
    planet_bearing_capacity: Force | None = Field(None, gt=0, le=1e10)
    """The dynamic load rating C of the roller bearings in one planet, from their catalog. Without it, the
    rating that they need is reported, but there is none to check it against.
    """
    friction: float | None = Field(None, ge=0, le=1)
    """The coefficient of friction between metal flanks, from which the loss is computed. By default it
    follows from the oil.
    """
    standard: Literal["ISO 6336:2019", "ISO 6336:2006", "AGMA 2001"] = "ISO 6336:2019"
    """The standard, and its edition, by which pitting and root stress are rated."""
    quality: int = Field(7, ge=1, le=12)
    """The accuracy of the flanks, as a tolerance class of ISO 1328-1. A lower class is more accurate."""
    viscosity_40: Viscosity = Field(220, ge=1, le=10_000)
    """The viscosity of the oil at 40 °C, which is the number of its ISO VG grade."""
    face_gap: Length | None = Field(None, ge=0, le=10)
    """The gap F_βx that misalignment opens across the face, before running in. By default it is estimated
    from `quality`.
    """
    face_load_factor: float | None = Field(None, ge=1, le=100)
    """The face load factor K_Hβ for contact stress. By default it is estimated."""
    flank_modification_factor: float | None = Field(None, ge=1, le=100)
    """The factor f_ZCa for the flank modifications of helical gears. By default it is 1.2, because the parts
    have plain flanks. Use 1 for optimized flanks.
    """

    def for_mesh(self, mean_stress_factor: tuple[float, float]) -> PairRating:
        """The table of one mesh, whose gears have these Y_M. It takes every key that both tables have."""
        shared = {key: getattr(self, key) for key in self.model_fields_set if key in PairRating.model_fields}
        return PairRating(**shared, mean_stress_factor=mean_stress_factor)


class StageThermal(Table):
    """How plastic gears heat up and cool."""

    ambient: Temperature = Field(23, ge=-100, le=300)
    """The temperature of the air or the oil around the gears."""
    lubrication: Lubrication = "dry"
    """How the teeth are lubricated, which sets the default friction and wear. "oil" means a bath or a jet,
    which also cools the teeth.
    """
    friction: float | None = Field(None, ge=0, le=1)
    """The coefficient of friction between the flanks. By default it is 0.2 to 0.4 for dry gears, depending on
    the materials, 0.09 in grease and 0.04 in oil.
    """
    housing: Literal["open", "partly open", "closed"] = "open"
    """How enclosed the gears are, which decides how freely air can cool them."""
    housing_area: float | None = Field(None, ge=1e-6, le=1000)
    """The outer surface of the housing, in m². By default it is that of a drum that fits closely around the
    ring.
    """
    duty_cycle: float = Field(1, gt=0, le=1)
    """The share of any ten minutes during which the gears run. 1 means that they never stop."""

    def for_mesh(self) -> Thermal:
        return Thermal(**{key: getattr(self, key) for key in self.model_fields_set})


class PlanetKeys(Toothed):
    """What the shared steps read. Each kind declares these keys itself, with its own help and order."""

    if TYPE_CHECKING:
        planets: int
        module: float
        profile_shift: float | tuple[float, ...] | None
        center_distance: float | None
        uneven_spacing: bool
        load: GearLoad | None
        material: IsoMaterial
        rating: StageRating
        thermal: StageThermal

    @property
    def is_mirrored(self) -> bool:
        """Whether the sun is loaded on the flanks that trail when it turns counter-clockwise."""
        return False

    def whole_teeth(self, teeth: Sequence[int]) -> list[int]:
        """The value of the key `teeth` that goes with these teeth of sun, planet and ring."""
        return list(teeth)

    def _shared_faults(self, count: int, meshes: Sequence[tuple[int, int]]) -> list[Fault]:
        """For `count` gears. Each of the `meshes` holds the indexes of two of them."""
        faults = []
        if self.tool.profile != "involute":
            problem = "A stage with planets is made with involute teeth only"
            faults.append(Fault("tool", problem, "Leave out the keys that change the tooth's form"))
        if self.planets == 1 and self.load and getattr(self, "mount", None):
            problem = "A gearbox or a [mount] is rated for planets whose side forces on the shafts cancel"
            faults.append(Fault("planets", problem, "Use two or more"))
        if self.load is None:
            faults += ineffective_keys(
                "material", self.material, "without a [load]", but=Material.model_fields
            )
            faults += ineffective_keys("rating", self.rating, "without a [load]")
            faults += ineffective_keys("thermal", self.thermal, "without a [load]")
        else:
            faults += standard_faults(
                self.rating, self.material, count, Factors.model_fields, bool(self.body.bore)
            )
            faults += self._ineffective_rating_keys(count, meshes)
        return faults + self.material.ineffective_yield_strength(count)

    def _ineffective_rating_keys(self, count: int, meshes: Sequence[tuple[int, int]]) -> list[Fault]:
        """A key that only one of the meshes can use is no fault."""
        is_plastic = [entry.is_plastic for entry in self.material.entries(count)]
        faults = []
        if not self.helix_angle:
            faults += ineffective_keys("rating", self.rating, "on spur gears", ("flank_modification_factor",))
        if self.rating.face_load_factor:
            faults += ineffective_keys("rating", self.rating, "when face_load_factor is given", ("face_gap",))
        if all(is_plastic[first] or is_plastic[second] for first, second in meshes):
            when = "with a plastic gear in each mesh"
            faults += ineffective_keys("rating", self.rating, when, OIL_KEYS)
            faults += ineffective_keys("material", self.material, when, ("mean_roughness",))
            faults += ineffective_keys("rating", self.rating, when, ("friction", "face_gap"))
        if not any(is_plastic):
            faults += ineffective_keys("thermal", self.thermal, "on metal gears")
            faults += ineffective_keys("material", self.material, "on metal gears", ("wear_coefficient",))
        elif self.thermal.housing == "open":
            faults += ineffective_keys("thermal", self.thermal, "on an open housing", ("housing_area",))
        faults += self.rating.viscosity_faults(self.rating.viscosity_40)
        if all(is_plastic):
            faults += ineffective_keys(
                "rating", self.rating, "on plastic gears", ("standard", "viscosity_40")
            )
            faults += ineffective_keys("material", self.material, "on plastic gears", METAL_KEYS)
        return faults
