"""A gearbox as a part of the train: its shafts, meshes, errors and losses."""

from dataclasses import replace
from typing import TYPE_CHECKING, cast

from cogsmith.analysis.drives.torsion import TwistingChain, TwistingShaft, TwistingStage
from cogsmith.analysis.dynamics.machine import Machine
from cogsmith.analysis.dynamics.sources import Deviation, Load, sampled_error
from cogsmith.analysis.dynamics.train import Coupling, DriveTrain
from cogsmith.design.fields import DataFile
from cogsmith.design.linked import linked
from cogsmith.errors import refusal
from cogsmith.kinds.gear_train.files import PAIR_HARMONICS
from cogsmith.kinds.gear_train.keys import GearTrainKeys, Mesh, Shaft
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Findings

if TYPE_CHECKING:
    from cogsmith.kinds.gearbox import Gearbox

_HIGHEST_ORDER = 120
"""Of its input: how far the error of a stage without a tooth frequency is smoothed."""


def read_gearbox(file: DataFile) -> TwistingChain:
    with linked(file, "gearbox", ("gearbox",)) as design:
        return cast("Gearbox", design).twisting_chain()


def with_gearbox(keys: GearTrainKeys, chain: TwistingChain) -> GearTrainKeys:
    """The tables with the gearbox's shafts and meshes after the design's own, which keep their places."""
    count = len(chain.stages)
    names = ["input", *(f"shaft {number}" for number in range(2, count + 1)), "output"]
    boxed = dict(zip(names, chain.shafts, strict=True))
    shafts = []
    for at, shaft in enumerate(keys.shafts):
        if shaft.name in boxed and shaft.carrier:
            problem = f"{shaft.name} is a shaft of the gearbox, and does not orbit"
            raise refusal(f"shafts[{at}].carrier", problem, "Choose another name")
        shafts.append(_joined(shaft, boxed.pop(shaft.name)) if shaft.name in boxed else shaft)
    shafts += [_joined(Shaft(name=name), shaft) for name, shaft in boxed.items()]
    meshes = [
        Mesh.model_construct(
            driver=names[at],
            driven=names[at + 1],
            name=f"stage {at + 1}",
            teeth=(abs(stage.ratio).denominator, abs(stage.ratio).numerator),
            type="external" if stage.ratio < 0 else "internal",
            torsional_stiffness=stage.stiffness,
        )
        for at, stage in enumerate(chain.stages)
    ]
    return keys.model_copy(update={"shafts": tuple(shafts), "meshes": (*keys.meshes, *meshes)})


def _joined(own: Shaft, boxed: TwistingShaft) -> Shaft:
    """The design's inertia sits at the free end, and its stiffness is that of a coupling in series."""
    added = own.inertia
    if not isinstance(added, tuple):
        added = (0.0, added) if own.name == "output" else (added, 0.0)
    inertias = (added[0] + boxed.inertias[0], added[1] + boxed.inertias[1])
    compliance = sum(1 / each for each in (own.torsional_stiffness, boxed.stiffness) if each)
    if not compliance:
        return own.model_copy(update={"inertia": sum(inertias)})
    return own.model_copy(update={"inertia": inertias, "torsional_stiffness": 1 / compliance})


def with_teeth_and_error(coupling: Coupling, stage: TwistingStage) -> Coupling:
    teeth = int(stage.teeth) if stage.teeth and stage.teeth.denominator == 1 else None
    return replace(coupling, teeth=teeth, deviations=_deviations(stage, coupling.name))


def _deviations(stage: TwistingStage, name: str) -> tuple[Deviation, ...]:
    transmission = stage.transmission
    if transmission.error is None:
        return ()
    error = transmission.error()
    is_law = transmission.torque_swing > 1
    highest = PAIR_HARMONICS * float(stage.teeth) if stage.teeth else _HIGHEST_ORDER
    label = f"{name} {'ratio' if is_law else 'error'}"
    deviation, _ = sampled_error(error.angles, error.lead, error.turns, highest, label)
    return (replace(deviation, intended=is_law),)


def with_losses(findings: Findings, machine: Machine, chain: TwistingChain, first: int) -> Machine:
    """Each stage, from the coupling `first` on, loses a share of all that the loads beyond it take."""
    train = machine.train
    loads = list(machine.loads)
    lossless = []
    for at, stage in reversed(list(enumerate(chain.stages))):
        (body,) = train.couplings[first + at].driver
        beyond = _beyond(train, first + at)
        carried = [load for load in loads if load.body in beyond]
        efficiency = stage.transmission.efficiency
        if efficiency is None or {body, train.motor} & beyond or _is_driving(machine, carried):
            lossless.append(str(at + 1))
        else:
            loads += [_loss(train, load, body, 1 / efficiency - 1) for load in carried]
    findings.add("deg", gearbox_backlash=chain.backlash)
    findings.notes.append(
        "The gearbox's own losses are among the loads already, at the same efficiency for any torque. "
        "The gearbox's backlash is the output's free play if the torque reverses, and is not simulated."
    )
    if lossless:
        findings.notes.append(
            f"No loss is counted in the gearbox's stage {' or '.join(reversed(lossless))}. A loss is "
            "counted only with a [load] in the gearbox, a model of the stage's loss, and power that flows "
            "from input to output."
        )
    return replace(machine, loads=tuple(loads))


def _is_driving(machine: Machine, loads: list[Load]) -> bool:
    return replace(machine, loads=tuple(loads)).mean_load(0.0) < 0


def _beyond(train: DriveTrain, coupling: int) -> set[int]:
    """The bodies that can be reached from a coupling's driven side without passing it."""
    reached = set(train.couplings[coupling].driven)
    others = [{*each.driver, *each.driven} for at, each in enumerate(train.couplings) if at != coupling]
    while more := {body for bodies in others if bodies & reached for body in bodies} - reached:
        reached |= more
    return reached


def _loss(train: DriveTrain, load: Load, body: int, share: float) -> Load:
    """That share of a load's power, taken from another body."""
    speed_ratio = abs(float(train.exact_ratios[load.body] / (train.exact_ratios[body] or 1)))

    def torque(phi: Floats, t: Floats, speed: Floats) -> Floats:
        return share * speed_ratio * load.torque(phi, t, speed * speed_ratio)

    return replace(load, body=body, torque=torque, lines=())
