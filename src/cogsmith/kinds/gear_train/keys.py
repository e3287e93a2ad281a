"""The keys of a gear train."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from cogsmith.analysis.dynamics.elements import torsional_mesh_stiffness
from cogsmith.design.fields import (
    Angle,
    DataFile,
    FormulaIn,
    Inertia,
    Length,
    Mass,
    Measured,
    Module,
    Speed,
    Stiffness,
    Torque,
    TorsionalStiffness,
    essential,
)
from cogsmith.design.model import Design, Table
from cogsmith.errors import refusal
from cogsmith.inputs.units import parse_quantity


@dataclass(frozen=True)
class _InSeconds(Measured):
    @property
    def unit(self) -> str:
        return "s"

    def _convert(self, value: Any) -> Any:
        if isinstance(value, str) and any(map(str.isalpha, value.strip()[-1:])):
            return 3600 * parse_quantity(value, "time")
        return value


Seconds = Annotated[float, _InSeconds("time")]
Name = Annotated[str, Field(min_length=1, max_length=40)]
Teeth = Annotated[int, Field(ge=1, le=10_000)]
FRAME = "frame"


def _refuse_ineffective(table: Table, keys: str, reason: str) -> None:
    """Refuse any of these keys that differs from its default, since it cannot apply."""
    for key in keys.split():
        if getattr(table, key) != type(table).model_fields[key].default:
            raise refusal(key, f"This key has no effect {reason}", "Remove it")


def _one_of(table: Table, keys: str, what: str) -> str:
    given = [key for key in keys.split() if getattr(table, key) is not None]
    if len(given) != 1:
        problem = f"{' and '.join(given)} each state {what}" if given else f"Nothing states {what}"
        raise refusal(given[-1] if given else "", problem, f"Give one of {', '.join(keys.split())}")
    return given[0]


class Shaft(Table):
    name: Name
    """The name by which the other tables refer to this shaft."""
    inertia: Inertia | tuple[Inertia, Inertia] = Field(0, ge=0, le=1e9)
    """The moment of inertia of the shaft with all that it carries. An elastic shaft may list two, for its
    driven end and then its driving end.
    """
    torsional_stiffness: TorsionalStiffness | None = Field(None, ge=1e-6, le=1e13)
    """The torsional stiffness between the end with the driven gears and the end with the driving gears. By
    default the shaft is rigid.
    """
    carrier: Name | None = None
    """The shaft that carries this one around, if this one is a satellite such as a planet gear. Without it,
    the shaft turns about a fixed axis.
    """
    count: int = Field(1, ge=1, le=100)
    """The number of such satellites. Give the inertia, mass and stiffness of one of them."""
    mass: Mass = Field(0, ge=0, le=1e6)
    """The mass that orbits, if this shaft is a satellite."""
    orbit_radius: Length = Field(0, ge=0, le=100_000)
    """The distance from the carrier's axis, if this shaft is a satellite."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.name == FRAME:
            raise refusal("name", f'"{FRAME}" stands for whatever is held still', "Choose another name")
        if self.carrier is None:
            _refuse_ineffective(self, "count mass orbit_radius", "without a carrier")
        if isinstance(self.inertia, tuple) and self.torsional_stiffness is None:
            raise refusal(
                "inertia",
                "A rigid shaft has one inertia, not one for each end",
                "Give the sum of the two, or give torsional_stiffness to make the shaft elastic",
            )
        _require_orbit(self.mass, self.orbit_radius, "mass")
        return self


def _require_orbit(mass: float, radius: float, key: str) -> None:
    if bool(mass) != bool(radius):
        problem = f"An orbit needs both {key} and orbit_radius"
        raise refusal("orbit_radius" if mass else key, problem, "Give both, or neither")


class Sprung(Table):
    stiffness: Stiffness | None = Field(None, ge=1e-3, le=1e10)
    """The stiffness of the teeth in mesh, along the line of action. By default the teeth are rigid."""
    module: Module | None = Field(None, ge=0.01, le=200)
    """The transverse module, which gives the lever arm at which `stiffness` acts."""
    pressure_angle: Angle = Field(20, ge=5, le=45)
    """The transverse pressure angle, which is used with `stiffness`."""

    @model_validator(mode="after")
    def _has_arm(self) -> Self:
        if self.stiffness is None:
            _refuse_ineffective(self, "module pressure_angle", "without stiffness")
        elif self.module is None:
            raise refusal(
                "module", "A stiffness along the line of action needs the gears' size", "Give module"
            )
        return self

    def stiffness_at(self, teeth: int) -> float | None:
        """The torsional stiffness at a gear with these teeth."""
        if self.stiffness is None or self.module is None:
            return None
        return torsional_mesh_stiffness(self.stiffness, self.module, teeth, math.radians(self.pressure_angle))


class Mesh(Sprung):
    driver: Name
    """The shaft of the first gear, or "frame" for a gear that is held."""
    driven: Name
    """The shaft of the second gear, or "frame". Power may flow either way."""
    teeth: tuple[Teeth, Teeth] | None = None
    """The numbers of teeth on the driver and on the driven gear, such as [20, 60]. For a worm, give its
    number of starts.
    """
    type: Literal["external", "internal", "worm", "bevel"] = "external"
    """The type of mesh. An external mesh reverses the direction of turning, and the others keep it."""
    reverse: bool = False
    """Whether a worm or bevel mesh reverses the direction, which depends on its hand or on the side where it
    sits.
    """
    design: DataFile | None = None
    """A design file to use in place of `teeth`. A noncircular-pair brings its varying ratio, and a gear-pair
    with a load brings its transmission error.
    """
    name: Annotated[str, Field(min_length=1, max_length=90)] | None = None
    """The name of the mesh. By default it joins the names of its shafts, as "DRIVER-DRIVEN"."""
    torsional_stiffness: TorsionalStiffness | None = Field(None, ge=1e-6, le=1e13)
    """The torsional stiffness at the driven gear while the driver is held. Give it in
    place of `stiffness`.
    """

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.driver == self.driven:
            raise refusal("driven", f"{self.driver} cannot mesh with itself", "Name another shaft")
        if _one_of(self, "teeth design", "the ratio") == "design":
            _refuse_ineffective(self, "type", "with a design, which states it")
        if self.type not in ("worm", "bevel"):
            _refuse_ineffective(self, "reverse", "on parallel axes")
        if self.stiffness is not None:
            _refuse_ineffective(self, "torsional_stiffness", "beside stiffness")
        if self.type == "internal" and self.teeth and self.teeth[0] == self.teeth[1]:
            raise refusal("teeth", "A ring needs more teeth than its pinion", "Check the teeth and the type")
        return self

    @property
    def label(self) -> str:
        return self.name or f"{self.driver}-{self.driven}"


class Satellites(Table):
    satellite_inertia: Inertia = Field(0, ge=0, le=1e9)
    """The moment of inertia of one satellite about its own axis."""
    satellite_mass: Mass = Field(0, ge=0, le=1e6)
    """The mass of one satellite."""
    orbit_radius: Length = Field(0, ge=0, le=100_000)
    """The distance from the carrier's axis to the center of a satellite."""

    @model_validator(mode="after")
    def _orbits(self) -> Self:
        _require_orbit(self.satellite_mass, self.orbit_radius, "satellite_mass")
        return self


class Differential(Satellites):
    sides: tuple[Name, Name]
    """The shafts of the two equal bevel side gears, such as ["left", "right"]. Either may be "frame"."""
    carrier: Name
    """The shaft that turns at the mean of the sides' speeds."""
    teeth: tuple[Teeth, Teeth] | None = None
    """The numbers of teeth on a side gear and on a satellite, such as [16, 10]. Without them, the spin of the
    satellites and the tooth frequencies are left out.
    """
    satellites: int = Field(2, ge=1, le=100)
    """How many satellites there are."""
    name: Name | None = None
    """The name of the differential, which is "CARRIER differential" by default. If you give `teeth`, the mesh
    at each side is called "NAME SIDE".
    """
    torsional_stiffness: TorsionalStiffness | None = Field(None, ge=1e-6, le=1e13)
    """The torsional stiffness at one side gear while the other and the carrier are held. By default the
    differential is rigid.
    """

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({*self.sides, self.carrier}) < 3:
            raise refusal("sides", "A differential joins three different shafts", "Check the names")
        if self.teeth is None:
            _refuse_ineffective(self, "satellites satellite_inertia satellite_mass", "without teeth")
        return self


class Planetary(Satellites, Sprung):
    sun: Name
    """The shaft of the sun, or "frame" if the sun is held."""
    carrier: Name
    """The shaft of the carrier, or "frame" if the carrier is held."""
    ring: Name = FRAME
    """The shaft of the ring, or "frame" if the ring is held."""
    teeth: tuple[Teeth, Teeth, Teeth]
    """The numbers of teeth on the sun, on each satellite and on the ring, such as [18, 27, 72]."""
    satellites: int = Field(3, ge=1, le=100)
    """How many satellites there are."""
    name: Name | None = None
    """The name of the stage, which is "SUN planetary" by default. Its meshes are called "NAME sun" and "NAME
    ring".
    """

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({self.sun, self.ring, self.carrier}) < 3:
            raise refusal(
                "carrier", "Sun, ring and carrier must be three different members", "Check the names"
            )
        sun, satellite, ring = self.teeth
        if ring <= max(sun, satellite) or abs(ring - sun - 2 * satellite) > max(6, ring / 10):
            problem = f"A ring of {ring} teeth does not fit a sun of {sun} and satellites of {satellite}"
            raise refusal(
                "teeth",
                problem,
                "List the teeth in the order sun, satellite, ring. This ring needs about "
                f"{sun + 2 * satellite}",
            )
        return self


class MeshError(Table):
    """The angle by which a driven gear is ahead of its place. Errors on one mesh add up."""

    mesh: Annotated[str, Field(min_length=1, max_length=90)]
    """The name of the mesh that has this error."""
    amplitude: Angle | None = Field(None, ge=0, le=30)
    """The amplitude of a sinusoidal error, as an angle of the driven gear, such as "20 arcsec"."""
    order: float = Field(1, ge=0.001, le=10_000)
    """The number of cycles that the sine makes in each period."""
    per: Literal["tooth", "driver", "driven"] = "tooth"
    """The period over which a sine or a table repeats: one tooth, or one turn of either gear."""
    phase: Angle = Field(0, ge=-360, le=360)
    """The sine's phase at the start."""
    formula: Annotated[str, FormulaIn("phi", "t")] | None = None
    """A formula for the error in radians, in terms of the driver's angle phi and the time t in seconds. Give
    it in place of `amplitude`.
    """
    table: DataFile | None = None
    """A file that lists the driver's angle and the measured error over one period. Give it in place of
    `amplitude`.
    """
    harmonics: int = Field(6, ge=1, le=100)
    """The highest multiple of the tooth frequency that is kept when a table is smoothed."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        source = _one_of(self, "amplitude formula table", "the error")
        ineffective = {
            "amplitude": "harmonics",
            "formula": "order per phase harmonics",
            "table": "order phase",
        }
        _refuse_ineffective(self, ineffective[source], f"with {source}")
        return self


class ShaftLoad(Table):
    """A torque against a shaft's running direction. A negative one drives it."""

    shaft: Name
    """The shaft on which the load acts."""
    torque: Torque = Field(0, ge=-1e9, le=1e9)
    """The steady part of the torque."""
    ripple: Torque = Field(0, ge=-1e9, le=1e9)
    """The amplitude of a sine that is added to the steady torque."""
    order: float = Field(1, ge=0.001, le=10_000)
    """The number of cycles that the ripple makes in one turn. For hobbing, it is the number of gashes in the
    hob.
    """
    of: Name | None = None
    """The shaft whose angle sets the timing of the ripple, and is phi in `formula`. By default it is the
    loaded shaft.
    """
    phase: Angle = Field(0, ge=-360, le=360)
    """The ripple's phase at the start."""
    formula: Annotated[str, FormulaIn("phi", "t", "speed")] | None = None
    """A formula for a further torque in N·m, in terms of the angle phi, the time t in seconds and the shaft's
    speed in rpm.
    """

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.ripple:
            _refuse_ineffective(self, "order phase", "without ripple")
            if self.formula is None:
                _refuse_ineffective(self, "of", "without ripple")
        return self


class MotorTable(Table):
    """The drive: an induction motor by its nameplate, a torque-speed table, or a constant speed."""

    shaft: Name
    """The shaft that the motor turns. Count the rotor's inertia with that shaft."""
    rated_torque: Torque | None = Field(None, ge=1e-6, le=1e9)
    """The torque of an induction motor at `rated_speed`, from its nameplate."""
    rated_speed: Speed | None = Field(None, ge=0.001, le=1e6)
    """The speed of the motor under `rated_torque`."""
    synchronous_speed: Speed | None = Field(None, ge=0.001, le=1e6)
    """The speed of the motor without load."""
    peak_torque: Torque | None = Field(None, ge=1e-6, le=1e10)
    """The largest torque that the motor gives. If you leave it out, the torque keeps rising in a straight
    line as the motor slows to rest.
    """
    table: DataFile | None = None
    """A file that lists the motor's speed and torque. Give it in place of the nameplate's figures."""
    speed: Speed | None = Field(None, ge=0.001, le=1e6)
    """A constant speed that no load changes. Give it in place of the nameplate's figures."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (source := _one_of(self, "rated_torque table speed", "the drive")) != "rated_torque":
            _refuse_ineffective(self, "rated_speed synchronous_speed peak_torque", f"with {source}")
        elif self.rated_speed is None or self.synchronous_speed is None:
            key = "synchronous_speed" if self.rated_speed else "rated_speed"
            raise refusal(key, "This key is missing", "Give rated_torque, rated_speed and synchronous_speed")
        elif self.rated_speed > 0.9999 * self.synchronous_speed:
            problem = f"{self.rated_speed:g} rpm is not below the synchronous speed"
            raise refusal("rated_speed", problem, "Lower it, or give a constant speed alone")
        elif self.peak_torque is not None and self.peak_torque < (self.rated_torque or 0):
            raise refusal("peak_torque", f"{self.peak_torque:g} N·m is below rated_torque", "Raise it")
        return self


class Flywheel(Table):
    """Asks for the inertia that keeps a shaft's speed within a ripple."""

    speed_ripple: float = Field(ge=1e-5, le=100, json_schema_extra={"unit": "%"})
    """The allowed range of the speed, in percent of its mean."""
    shaft: Name | None = None
    """The shaft that is to run evenly, and that takes the flywheel. By default the motor's."""


class Hobbing(Table):
    """The train is a hobbing machine that cuts a spur gear."""

    hob: Name = "hob"
    """The hob's shaft."""
    workpiece: Name = "workpiece"
    """The shaft of the gear being cut."""
    starts: int = Field(1, ge=1, le=100)
    """The number of threads on the hob."""
    teeth: int = Field(ge=2, le=10_000)
    """The number of teeth on the gear being cut."""
    module: Module = Field(ge=0.01, le=200)
    """The module of the gear being cut."""
    pitch_tolerance: Length | None = Field(None, ge=1e-5, le=10)
    """The cumulative pitch error that the drive may cause. Without it, the error is reported but not checked.
    """


class GearTrainKeys(Design):
    kind: Literal["gear-train"] = "gear-train"
    shafts: tuple[Shaft, ...] = essential((), max_length=60)
    """The shafts of the train. A shaft stands for everything that turns with it as one piece."""
    meshes: tuple[Mesh, ...] = essential((), max_length=80)
    """The pairs of gears between the shafts."""
    differentials: tuple[Differential, ...] = Field((), max_length=10)
    """The bevel differentials in the train."""
    planetaries: tuple[Planetary, ...] = Field((), max_length=10)
    """The simple planetary stages in the train. Describe any other epicyclic stage with satellite shafts and
    their meshes.
    """
    errors: tuple[MeshError, ...] = Field((), max_length=200)
    """The transmission errors of the meshes, by which a driven gear leads or lags its ideal position."""
    loads: tuple[ShaftLoad, ...] = essential((), max_length=40)
    """The torques that the train works against."""
    duration: Seconds | None = Field(None, ge=1e-4, le=1e6)
    """How many seconds of steady running to simulate. By default the simulation runs until the motion
    repeats.
    """
    motor: MotorTable = essential()
    """The motor that drives the train."""
    flywheel: Flywheel | None = None
    """A limit on the speed ripple, for which a flywheel is sized. Without it, no flywheel is sized."""
    hobbing: Hobbing | None = None
    """The gear that the train cuts, if it is a hobbing machine. Without it, no errors of a cut gear are
    computed.
    """
    gearbox: DataFile | None = None
    """The design file of a gearbox to include. It adds its meshes, and the shafts "input", "shaft 2" and so
    on up to "output".
    """

    @model_validator(mode="after")
    def _has_shafts(self) -> Self:
        if not self.shafts and self.gearbox is None:
            raise refusal("shafts", "This key is missing", 'List the shafts, or give gearbox = "FILE"')
        return self
