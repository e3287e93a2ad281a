"""A gear pair's `[load]`, `[material]`, `[thermal]` and `[faults]` tables."""

from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, Self, cast

from pydantic import Field, field_validator

from cogsmith.analysis.iso6336.inputs import SOFT, GearMaterial
from cogsmith.analysis.plastics.polymers import POLYMERS, Polymer, Row
from cogsmith.analysis.strength.materials import GRADES, Treatment
from cogsmith.design.fields import Angle, DataFile, Hours, Length, PerGear, Stress, Temperature, essential
from cogsmith.design.model import Table
from cogsmith.design.rules import ineffective_keys
from cogsmith.errors import Fault, refusal
from cogsmith.keys.load import FilledSpeed, Load
from cogsmith.keys.material import ToothMaterial, missing_datum
from cogsmith.keys.thermal import Thermal as Thermal

METAL_KEYS = (
    "treatment",
    "hardness",
    "yield_strength",
    "flank_roughness",
    "root_roughness",
    "mean_roughness",
)
PLASTIC_KEYS = ("max_temperature", "temperature_curve", "wear_coefficient")
_YIELD_PER_HARDNESS = {"normalized": 2.0, "nodular iron": 1.8}
_USUAL_YIELD_PER_HARDNESS = 2.6
"""In MPa for each HB: estimates of the yield strength, for a design that gives none."""

CurveRow = tuple[
    Annotated[Temperature, Field(ge=-200, le=500)],
    Annotated[float, Field(ge=0.001, le=10)],
    Annotated[float, Field(ge=0, le=1)],
]


class GearLoad(Load):
    """The load that the gears carry on their driving flanks. It is needed to rate their strength."""

    speed: FilledSpeed = essential(None, ge=1e-6, le=1e6)
    """The speed of the driver or input shaft. You need it unless `spectrum` gives the speeds."""
    spectrum: DataFile | None = None
    """A file with up to 200 loads at the input, for a load that varies. Each row has a torque, a speed, and
    either hours, a share of the time or cycles. Without it, the load is steady.
    """
    life: Hours = Field(20_000, ge=1e-6, le=1e7)
    """How long the gears must run under the load. If you leave it out and a spectrum lists hours or cycles,
    the life is their sum.
    """
    application_factor: float = Field(1, ge=1, le=10)
    """The factor K_A, which raises the load to allow for shocks from the motor and the machine. Use 1 for a
    uniform load, and up to about 2.25 for heavy shocks.
    """

    def _require_keys(self) -> None:
        if self.spectrum is None:
            super()._require_keys()
        elif self.output_torque:
            raise refusal(
                "output_torque", "A spectrum is given at the input", "Use load.torque or load.power"
            )
        if self.speed is None and (self.spectrum is None or self.given_power):
            raise refusal("speed", "This key is missing", "Give the speed in rpm")

    def displaced_keys(self, by_power: bool = False) -> list[str]:
        """A spectrum that states the load alone goes too. One of percentages stays."""
        return self.given_keys() or ["spectrum"]

    def steady(self) -> Self:
        """A spectrum becomes its highest level, which knows the others."""
        nominal = super().steady()
        if self.spectrum is None:
            return nominal
        from cogsmith.keys.spectrum import read_levels

        return cast(Self, read_levels(self, nominal.torque))


class IsoMaterial(ToothMaterial):
    """What the gears are made of. Each key is one value for all, or a list with one for each."""

    treatment: PerGear[Treatment] | None = None
    """The material's group in ISO 6336, such as its heat treatment, which sets the default stress limits. By
    default it is the group of the named material.
    """
    hardness: PerGear[float] | None = Field(None, ge=50, le=1200)
    """The hardness of the tooth surface, in Vickers (HV) or Brinell (HB). The default stress limits follow
    from it.
    """
    yield_strength: PerGear[Stress] | None = Field(None, ge=50, le=3000)
    """The yield strength, which sets how sensitive a metal without a hardened surface is to notches. By
    default it is estimated from the hardness.
    """
    flank_roughness: PerGear[float] = Field(4.8, ge=0.1, le=200)
    """The peak-to-valley roughness Rz of the flanks, in micrometers."""
    root_roughness: PerGear[float] = Field(16, ge=0.1, le=200)
    """The peak-to-valley roughness Rz of the root fillets, in micrometers."""
    mean_roughness: PerGear[float] | None = Field(None, ge=0.01, le=50)
    """The mean roughness Ra of the flanks in micrometers, against which the oil film is judged. By default it
    is a sixth of `flank_roughness`.
    """
    wear_coefficient: PerGear[float] | None = Field(None, ge=1e-10, le=0.01)
    """The wear coefficient k_W of a plastic in mm³/(N·m), such as 1e-6. It must hold for this mating material
    and this lubrication. By default it is estimated.
    """

    def ineffective_yield_strength(self, count: int) -> list[Fault]:
        """It counts only if a gear has no hard surface."""
        if self.yield_strength is None:
            return []
        rows = zip(self.given("treatment", count), self.entries(count), strict=True)
        if any((treatment or entry.treatment) in SOFT for treatment, entry in rows):
            return []
        return ineffective_keys("material", self, "on this material", ("yield_strength",))

    def rated(self, count: int) -> tuple[GearMaterial, ...]:
        """Each gear's material for ISO 6336. A plastic has its limits at room temperature."""
        return tuple(self._rated(gear, count) for gear in range(count))

    def _rated(self, gear: int, count: int) -> GearMaterial:
        def given(key: str) -> Any:
            return self.given(key, count)[gear]

        entry = self.entries(count)[gear]
        treatment = given("treatment") or entry.treatment
        if entry.is_plastic:
            treatment = None
        hardness = given("hardness")
        strength = given("yield_strength")
        usual = entry.contact_limit, entry.bending_limit
        if treatment:
            hardness = hardness or GRADES[treatment].hardness
            strength = strength or hardness * _YIELD_PER_HARDNESS.get(treatment, _USUAL_YIELD_PER_HARDNESS)
            usual = GRADES[treatment].limits(hardness)
        contact = given("contact_limit") or usual[0]
        bending = given("bending_limit") or usual[1]
        if contact is None or bending is None:
            key = "contact_limit" if contact is None else "bending_limit"
            raise missing_datum(key, self.names(count)[gear])
        return GearMaterial(
            self.elastic(count)[gear],
            self.densities(count)[gear],
            contact,
            bending,
            treatment,
            hardness or 0,
            strength or 0,
            given("flank_roughness"),
            given("root_roughness"),
            given("mean_roughness"),
            own_limits=(given("contact_limit") is not None, given("bending_limit") is not None),
        )

    def named_polymers(self, count: int) -> tuple[Polymer | None, ...]:
        """`None` for a metal. A limit that the design gives holds at any temperature and life."""
        polymers = []
        for name, wear in zip(self.names(count), self.given("wear_coefficient", count), strict=True):
            polymer = POLYMERS.get(name)
            if polymer and wear:
                polymer = replace(polymer, wear_coefficient=wear)
            if polymer and self.contact_limit:
                polymer = replace(polymer, contact_limit=None)
            if polymer and self.bending_limit:
                polymer = replace(polymer, bending_limit=None)
            polymers.append(polymer)
        return tuple(polymers)


class PairMaterial(IsoMaterial):
    """What the gears are made of. Each key is one value for both, or a list with one for each."""

    max_temperature: PerGear[Temperature] | None = Field(None, ge=-100, le=500)
    """The highest temperature that the flanks of a plastic gear may reach. By default it is the limit of the
    named material.
    """
    temperature_curve: tuple[CurveRow, ...] | None = Field(None, min_length=1, max_length=100)
    """Your own data on how the plastic changes with heat. Each row has a temperature in °C, the modulus as a
    share of `elastic_modulus`, and the loss fraction, such as [60, 0.6, 0.05]. Without it, the built-in curve
    of the named plastic is used.
    """

    @field_validator("temperature_curve")
    @classmethod
    def _rising(cls, rows: tuple[Row, ...] | None) -> tuple[Row, ...] | None:
        for before, row in pairwise(rows or ()):
            if row[0] <= before[0]:
                raise refusal("", f"{row[0]:g} °C follows {before[0]:g} °C", "Let the temperatures rise")
        return rows

    @property
    def are_plastic(self) -> tuple[bool, ...]:
        return tuple(entry.is_plastic for entry in self.entries(2))

    def polymers(self) -> tuple[Polymer | None, ...]:
        """The named polymers, with the design's own temperature limit and curve."""
        polymers = []
        rows = zip(self.names(2), self.named_polymers(2), self.given("max_temperature", 2), strict=True)
        for name, polymer, hottest in rows:
            if polymer:
                if hottest is None and polymer.max_temperature is None:
                    raise missing_datum("max_temperature", name)
                polymer = replace(
                    polymer,
                    curve=self.temperature_curve or polymer.curve,
                    max_temperature=polymer.max_temperature if hottest is None else hottest,
                )
            polymers.append(polymer)
        return tuple(polymers)


class MountingFaults(Table):
    """Faults in how plastic gears are mounted or loaded. For a thin rim, use body.rim and body.bore."""

    center_distance_error: Length = Field(0, ge=-500, le=500)
    """How much farther apart the axes stand than designed. A negative value moves them closer."""
    skew: Angle = Field(0, ge=0, le=10)
    """The angle between the mating flanks across the face, when the axes are not parallel."""
    axial_offset: Length = Field(0, ge=0, le=5000)
    """How far one gear is shifted along its axis."""
    overload: float = Field(1, ge=1, le=100)
    """The factor by which the real torque exceeds the stated one."""
