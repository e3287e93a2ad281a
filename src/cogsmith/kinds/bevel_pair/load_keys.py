"""The tables of `bevel-pair` that its rating reads."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from cogsmith.design.fields import Hours, PerGear, Viscosity, per_gear
from cogsmith.design.model import Table
from cogsmith.design.rules import ineffective_keys
from cogsmith.errors import Fault
from cogsmith.keys.load import Load
from cogsmith.keys.material import Material
from cogsmith.keys.pair import METAL_KEYS, PLASTIC_KEYS, PairMaterial, Thermal
from cogsmith.keys.rating import least_safeties

_FACTORS = ("dynamic_factor", "face_load_factor", "transverse_load_factor")
_MOUNTING_KEYS = ("overhung", "pattern_check")
_NEARLY_STRAIGHT = 5.0
"""In degrees: the spiral angle up to which ISO 10300-3 asks for the higher safety of straight teeth."""


class BevelLoad(Load):
    """What the gears carry."""

    life: Hours = Field(20_000, ge=1e-6, le=1e7)
    """How long they must run under that load."""
    application_factor: float = Field(1, ge=1, le=10)
    """K_A, for the shocks of motor and machine: 1 for a uniform load, up to about 2.25."""
    rotation: Literal["clockwise", "counter-clockwise"] = "clockwise"
    """How the driver turns, seen from its back toward the apex. It sets the shaft forces of spiral teeth."""


class BevelRating(Table):
    """How the teeth are rated by ISO 10300."""

    min_contact_safety: PerGear[float] | None = Field(None, ge=0.1, le=100)
    """The least safety against pitting that passes. By default it is 1, or 1.4 for a plastic."""
    min_root_safety: PerGear[float] | None = Field(None, ge=0.1, le=100)
    """The least safety against a broken tooth that passes. By default it is 1.5, or 1.3 on spiral teeth, or 2
    for a plastic.
    """
    quality: PerGear[int] = Field(7, ge=2, le=11)
    """The accuracy grade of ISO 17485, which sets the pitch deviation."""
    viscosity_40: Viscosity = Field(220, ge=1, le=10_000)
    """The oil's viscosity at 40 °C."""
    friction: float = Field(0.05, ge=0, le=1)
    """The coefficient of friction between metal flanks, for the efficiency."""
    overhung: int = Field(1, ge=0, le=2)
    """How many of the two gears have both their bearings on one side."""
    pattern_check: Literal["full load", "light load", "sample"] = "sample"
    """The contact pattern is checked on each pair under full or light load, or on a sample pair alone."""
    dynamic_factor: float | None = Field(None, ge=1, le=100)
    """Your own dynamic factor K_v. By default it is computed."""
    face_load_factor: float | None = Field(None, ge=1, le=100)
    """Your own face load factor K_Hβ. By default it is computed."""
    transverse_load_factor: float | None = Field(None, ge=1, le=100)
    """Your own transverse load factor K_Hα, which is used as K_Fα too. By default it is computed."""

    def given_factors(self) -> dict[str, float]:
        return {key: value for key in _FACTORS if (value := getattr(self, key))}

    def least_root_safeties(self, spiral_angle: float, is_plastic: Sequence[bool]) -> tuple[float, ...]:
        """On metal, the defaults are those of ISO 10300-3. The `spiral_angle` is in degrees."""
        on_metal = 1.3 if abs(spiral_angle) > _NEARLY_STRAIGHT else 1.5
        owns = per_gear(self.min_root_safety, 2, "rating.min_root_safety")
        usual = least_safeties("root", None, is_plastic)
        return tuple(owns[gear] or (usual[gear] if is_plastic[gear] else on_metal) for gear in (0, 1))


def ineffective_load_keys(
    load: BevelLoad | None, material: PairMaterial, rating: BevelRating, thermal: Thermal
) -> list[Fault]:
    if load is None:
        when = "without a [load]"
        return [
            *ineffective_keys("material", material, when, but=Material.model_fields),
            *ineffective_keys("rating", rating, when),
            *ineffective_keys("thermal", thermal, when),
        ]
    faults = ineffective_keys("material", material, "on bevel gears", ("mean_roughness",))
    faults += material.ineffective_yield_strength(2)
    if rating.face_load_factor:
        faults += ineffective_keys("rating", rating, "when face_load_factor is given", _MOUNTING_KEYS)
    if rating.dynamic_factor and rating.transverse_load_factor:
        faults += ineffective_keys("rating", rating, "when the factors that it sets are given", ("quality",))
    if not any(material.are_plastic):
        faults += ineffective_keys("thermal", thermal, "on metal gears")
        return faults + ineffective_keys("material", material, "on metal gears", PLASTIC_KEYS)
    when = "with a plastic gear"
    faults += ineffective_keys("rating", rating, f"{when}, which has [thermal]", ("friction",))
    faults += ineffective_keys("rating", rating, when, ("quality", *_MOUNTING_KEYS))
    if all(material.are_plastic):
        faults += ineffective_keys("rating", rating, "on plastic gears", ("viscosity_40",))
        faults += ineffective_keys("material", material, "on plastic gears", METAL_KEYS)
    if thermal.housing == "open":
        faults += ineffective_keys("thermal", thermal, "on an open housing", ("housing_area",))
    return faults
