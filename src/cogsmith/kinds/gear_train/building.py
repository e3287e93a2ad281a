"""From a design's tables to the machine that they describe."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from cogsmith.analysis.dynamics import sources
from cogsmith.analysis.dynamics.elements import orbit_inertia
from cogsmith.analysis.dynamics.machine import RPM, Machine, Motor, induction_motor
from cogsmith.analysis.dynamics.sources import Deviation, Load
from cogsmith.analysis.dynamics.train import Body, Coupling, assemble
from cogsmith.errors import InputError, refusal
from cogsmith.inputs.formula import parse_formula
from cogsmith.kinds.gear_train.files import measured_error, motor_curve, read_pair
from cogsmith.kinds.gear_train.gearbox import read_gearbox, with_gearbox, with_losses, with_teeth_and_error
from cogsmith.kinds.gear_train.keys import (
    FRAME,
    Differential,
    GearTrainKeys,
    Mesh,
    MeshError,
    MotorTable,
    Planetary,
    Satellites,
    Shaft,
    ShaftLoad,
)
from cogsmith.kinds.gear_train.shaft_ends import with_gears_placed
from cogsmith.result import Findings
from cogsmith.wording import as_typed, suggestion

_ASSUMED_TEETH = 20
"""Sets how far a measured error is smoothed on a mesh whose teeth are not given."""
_LEAST_INERTIA = 1e-15
"""In kg·m². Anything less counts as none."""


@dataclass
class Builder:
    """Collects bodies and couplings. The copies of a satellite count as one body."""

    shafts: Sequence[Shaft]
    bodies: list[Body] = field(default_factory=list)
    couplings: list[Coupling] = field(default_factory=list)
    rated_torques: dict[int, tuple[float, int]] = field(default_factory=dict)
    """By coupling: the driver's torque in a linked design, and the satellites that share the load."""

    def add_shafts(self) -> None:
        for at, shaft in enumerate(self.shafts):
            ends = shaft.inertia if isinstance(shaft.inertia, tuple) else (shaft.inertia / 2,) * 2
            stiffness = shaft.torsional_stiffness and shaft.count * shaft.torsional_stiffness
            body = Body(shaft.name, shaft.count * sum(ends), stiffness, shaft.count * ends[0])
            self._add_body(body, f"shafts[{at}].name")
        for at, shaft in enumerate(self.shafts):
            if shaft.carrier is not None:
                key = f"shafts[{at}].carrier"
                if self.shafts[self.index(shaft.carrier, key)].carrier:
                    raise refusal(
                        key,
                        f"{shaft.carrier} cannot be a carrier, because it orbits too",
                        "Name a carrier on a fixed axis",
                    )
                self._add_to_carrier(
                    shaft.carrier, orbit_inertia(shaft.count * shaft.mass, shaft.orbit_radius), key
                )

    def index(self, name: str, key: str) -> int:
        names = [shaft.name for shaft in self.shafts]
        if name not in names:
            raise refusal(key, f"There is no shaft {as_typed(name)}", suggestion(name, names))
        return names.index(name)

    def add_mesh(self, mesh: Mesh, key: str) -> None:
        ends = {"driver": mesh.driver, "driven": mesh.driven}
        shafts = [
            self.shafts[self.index(name, f"{key}.{end}")] for end, name in ends.items() if name != FRAME
        ]
        carriers = {shaft.carrier for shaft in shafts if shaft.carrier}
        if len(carriers) > 1 or carriers & {*ends.values()} or (carriers and mesh.type in ("worm", "bevel")):
            remedy = "Mesh it with a central gear or a satellite of its carrier, or use differentials"
            raise refusal(key, f"A satellite cannot take part in the mesh {mesh.label}", remedy)
        carrier = carriers.pop() if carriers else FRAME
        pair = read_pair(mesh.design, f"{key}.design", mesh.label) if mesh.design else None
        if pair:
            first, second = pair.teeth
            reverses = not pair.internal
        else:
            first, second = mesh.teeth or (1, 1)
            reverses = mesh.type == "external" or mesh.reverse
        stiffness = mesh.torsional_stiffness or mesh.stiffness_at(second)
        copies = max(shaft.count for shaft in shafts)
        if pair and pair.torque:
            self.rated_torques[len(self.couplings)] = pair.torque, copies
        coupling = Coupling(
            mesh.label,
            self._relative(mesh.driver, carrier, key),
            self._relative(mesh.driven, carrier, key),
            Fraction(-first if reverses else first, second),
            first,
            stiffness and stiffness * copies,
            (pair.deviation,) if pair else (),
        )
        self._add_couplings(key, coupling)

    def add_differential(self, table: Differential, key: str) -> None:
        name = table.name or f"{table.carrier} differential"
        first, second = (self._relative(side, table.carrier, f"{key}.sides", key) for side in table.sides)
        if table.teeth is None:
            self._add_couplings(
                key, Coupling(name, first, second, Fraction(-1), None, table.torsional_stiffness)
            )
            return
        # The carrier turns a bevel satellite about a diameter, where a disc has half its inertia.
        spin = {self._add_satellites(table, table.satellites, name, key): 1}
        self._add_to_carrier(
            table.carrier, table.satellites * (_orbit(table) + table.satellite_inertia / 2), key
        )
        side, satellite = table.teeth
        each = table.torsional_stiffness and 2 * table.torsional_stiffness
        ratio = Fraction(side, satellite)
        self._add_couplings(
            key,
            Coupling(f"{name} {table.sides[0]}", first, spin, ratio, side, each and each / float(ratio) ** 2),
            Coupling(f"{name} {table.sides[1]}", spin, second, -1 / ratio, satellite, each),
        )

    def add_planetary(self, table: Planetary, key: str) -> None:
        name = table.name or f"{table.sun} planetary"
        count = table.satellites
        sun, planet, ring = table.teeth
        inner = self._relative(table.sun, table.carrier, f"{key}.sun", key)
        outer = self._relative(table.ring, table.carrier, f"{key}.ring", key)
        spin = {self._add_satellites(table, count, name, key): 1, **self._relative(FRAME, table.carrier, key)}
        self._add_to_carrier(table.carrier, count * _orbit(table), key)
        first, second = (each and count * each for each in map(table.stiffness_at, (planet, ring)))
        self._add_couplings(
            key,
            Coupling(f"{name} sun", inner, spin, Fraction(-sun, planet), sun, first),
            Coupling(f"{name} ring", spin, outer, Fraction(planet, ring), planet, second),
        )

    def add_error(self, error: MeshError, key: str, findings: Findings) -> None:
        names = [coupling.name for coupling in self.couplings]
        if error.mesh not in names:
            raise refusal(
                f"{key}.mesh", f"There is no mesh {as_typed(error.mesh)}", suggestion(error.mesh, names)
            )
        mesh = self.couplings[at := names.index(error.mesh)]
        try:
            self.couplings[at] = replace(
                mesh, deviations=(*mesh.deviations, _deviation(error, mesh, findings))
            )
        except InputError as fault:
            raise fault.under(key) from None

    def loads(self, table: ShaftLoad, key: str) -> list[Load]:
        body = self.index(table.shaft, f"{key}.shaft")
        clock = self.index(table.of or table.shaft, f"{key}.of")
        label = f"{table.shaft} load"
        parts = [sources.steady_load(body, table.torque)]
        if table.ripple:
            label_of = f"load ripple, {table.order:g} × {table.of or table.shaft}"
            parts.append(
                sources.ripple_load(
                    body, clock, table.ripple, table.order, math.radians(table.phase), label_of
                )
            )
        if table.formula is not None:
            try:
                parts.append(
                    sources.formula_load(
                        body, clock, parse_formula(table.formula, ("phi", "t", "speed")), label
                    )
                )
            except InputError as fault:
                raise fault.under(f"{key}.formula") from None
        return parts

    def _relative(self, name: str, carrier: str, key: str, owner: str = "") -> dict[int, int]:
        """A shaft's angle against a carrier, as a sign for each body."""
        terms = ((name, 1, key), (carrier, -1, f"{owner or key}.carrier"))
        return {self.index(member, place): sign for member, sign, place in terms if member != FRAME}

    def _add_to_carrier(self, carrier: str, inertia: float, key: str) -> None:
        if carrier != FRAME:
            body = self.bodies[at := self.index(carrier, key)]
            self.bodies[at] = replace(
                body, inertia=body.inertia + inertia, input_inertia=body.input_inertia + inertia
            )

    def _add_satellites(self, table: Satellites, count: int, name: str, key: str) -> int:
        self._add_body(Body(f"{name} satellites", count * table.satellite_inertia), f"{key}.name")
        return len(self.bodies) - 1

    def _add_body(self, body: Body, key: str) -> None:
        if any(other.name == body.name for other in self.bodies):
            raise refusal(key, f"Two shafts are named {as_typed(body.name)}", "Give each its own name")
        self.bodies.append(body)

    def _add_couplings(self, key: str, *couplings: Coupling) -> None:
        for coupling in couplings:
            if any(other.name == coupling.name for other in self.couplings):
                raise refusal(
                    f"{key}.name", f"Two meshes are named {as_typed(coupling.name)}", "Give each its own name"
                )
            self.couplings.append(coupling)


def _orbit(table: Satellites) -> float:
    return orbit_inertia(table.satellite_mass, table.orbit_radius)


def _deviation(error: MeshError, mesh: Coupling, findings: Findings) -> Deviation:
    if error.formula is not None:
        return sources.formula_error(parse_formula(error.formula, ("phi", "t")), f"{mesh.name} formula")
    if error.per == "tooth" and mesh.teeth is None:
        raise refusal(
            "", f"{mesh.name} has no teeth to count", 'Give the mesh its teeth, or use per = "driver"'
        )
    cycles = {"tooth": Fraction(mesh.teeth or 1), "driver": Fraction(1), "driven": abs(mesh.ratio)}[error.per]
    if error.table is not None:
        highest = error.harmonics * (mesh.teeth or _ASSUMED_TEETH)
        return measured_error(error.table, 1 / cycles, highest, f"{mesh.name} table", findings)
    amplitude = math.radians(error.amplitude or 0)
    label = f"{mesh.name}, {error.order:g} × {error.per}"
    return sources.sine_error(
        amplitude, cycles * sources.exact(error.order), math.radians(error.phase), label
    )


def _drive(table: MotorTable) -> Motor | float:
    if table.speed is not None:
        return table.speed / RPM
    if table.table is not None:
        return motor_curve(table.table)
    return induction_motor(
        table.rated_torque or 0,
        (table.rated_speed or 0) / RPM,
        (table.synchronous_speed or 0) / RPM,
        table.peak_torque or math.inf,
    )


def build_machine(keys: GearTrainKeys, findings: Findings) -> tuple[Machine, Builder]:
    own_meshes = len(keys.meshes)
    chain = read_gearbox(keys.gearbox) if keys.gearbox else None
    if chain:
        keys = with_gearbox(keys, chain)
    builder = Builder(keys.shafts)
    builder.add_shafts()
    for at, mesh in enumerate(keys.meshes):
        builder.add_mesh(mesh, f"meshes[{at}]" if at < own_meshes else "gearbox")
    for at, stage in enumerate(chain.stages if chain else (), own_meshes):
        builder.couplings[at] = with_teeth_and_error(builder.couplings[at], stage)
        if stage.torque:
            # The stage's loss is taken off before its mesh.
            builder.rated_torques[at] = stage.torque * (stage.transmission.efficiency or 1), 1
    for at, differential in enumerate(keys.differentials):
        builder.add_differential(differential, f"differentials[{at}]")
    for at, planetary in enumerate(keys.planetaries):
        builder.add_planetary(planetary, f"planetaries[{at}]")
    for at, error in enumerate(keys.errors):
        builder.add_error(error, f"errors[{at}]", findings)
    loads = [part for at, load in enumerate(keys.loads) for part in builder.loads(load, f"loads[{at}]")]
    bodies = with_gears_placed(keys, builder.bodies, builder.couplings)
    train = assemble(bodies, builder.couplings, builder.index(keys.motor.shaft, "motor.shaft"))
    machine = Machine(train, _drive(keys.motor), tuple(loads))
    return with_losses(findings, machine, chain, own_meshes) if chain else machine, builder


def require_inertia(machine: Machine) -> None:
    if isinstance(machine.drive, Motor) and machine.mean_inertia < _LEAST_INERTIA:
        remedy = "Give the motor's shaft its rotor's inertia"
        raise refusal("shafts", "Nothing that turns has an inertia", remedy)


def find_flywheel_shaft(keys: GearTrainKeys, machine: Machine, builder: Builder) -> int:
    name = keys.motor.shaft
    if keys.flywheel:
        if not isinstance(machine.drive, Motor):
            remedy = "Describe the motor by its nameplate or a table"
            raise refusal("flywheel", "No flywheel changes a speed that is held constant", remedy)
        name = keys.flywheel.shaft or name
    return _turning_shaft(machine, builder, name, "flywheel.shaft")


def find_hobbing_shafts(keys: GearTrainKeys, machine: Machine, builder: Builder) -> tuple[int, int] | None:
    """The hob's and the workpiece's, if the train is a hobbing machine."""
    if keys.hobbing is None:
        return None
    hob = _turning_shaft(machine, builder, keys.hobbing.hob, "hobbing.hob")
    workpiece = _turning_shaft(machine, builder, keys.hobbing.workpiece, "hobbing.workpiece")
    return hob, workpiece


def _turning_shaft(machine: Machine, builder: Builder, name: str, key: str) -> int:
    at = builder.index(name, key)
    if not machine.train.exact_ratios[at]:
        raise refusal(key, f"{name} stands still", "Name a shaft that turns, or check the teeth")
    return at
