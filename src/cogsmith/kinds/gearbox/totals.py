"""What the stages come to together, and what each keeps under its own name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.drives.torsion import TwistingChain
from cogsmith.analysis.drives.transmission import Shaft, Transmission
from cogsmith.design.fields import DataFile
from cogsmith.errors import refusal
from cogsmith.kinds.gearbox.chain import Chain
from cogsmith.kinds.gearbox.motion import Turning
from cogsmith.kinds.gearbox.stage import Stage
from cogsmith.kinds.gearbox.stage_keys import SHARED_TABLES, without_load
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Check, Findings


@dataclass(frozen=True)
class Whole:
    """A solved gearbox for other kinds. Its `mass` is in kg, and its sizes are in mm."""

    transmission: Transmission
    mass: float
    outer_diameter: float
    length: float
    twisting: Callable[[], TwistingChain]


def add_totals(findings: Findings, chain: Chain, turning: Turning) -> Transmission:
    stages = chain.stages
    each = [stage.transmission for stage in stages]
    ratio = float(chain.ratio)
    before = np.cumprod([1.0, *(float(one.ratio) for one in each)])
    first = _placed(each[0].input, turning.frames[0], 1)
    last = _placed(each[-1].output, turning.frames[-1], turning.senses[-1])
    efficiency = None if any(one.efficiency is None for one in each) else chain.known_efficiency
    backlash = sum(
        (one.backlash or 0.0) * through / ratio for one, through in zip(each, before[1:], strict=True)
    )
    inertia = sum((one.inertia or 0.0) / through**2 for one, through in zip(each, before, strict=False))

    findings.add(
        "", ratio=ratio, direction=_direction(first, last), stage_ratios=[float(one.ratio) for one in each]
    )
    if efficiency is not None:
        findings.add("", efficiency=efficiency)
    if duty := chain.duty:
        findings.add("rpm", output_speed=duty.speed / ratio)
        findings.add(
            "N·m", input_torque=duty.torque, output_torque=duty.torque * ratio * chain.known_efficiency
        )
        findings.checks += _loss_checks(stages, duty.torque)
        findings.checks += _direction_checks(stages, turning.senses)
        findings.notes.append("The efficiency leaves out shaft bearings, seals and the churning of oil.")
    findings.add("mm", center_distances=[_center_distance(one) for one in each])
    findings.add("deg", output_backlash=backlash)
    findings.add("kg·m²", gear_inertia=inertia)
    findings.notes += _flow_notes(chain)
    return Transmission(chain.ratio, first, last, efficiency, float(inertia), float(backlash))


def _placed(shaft: Shaft, frame: Floats, sense: int) -> Shaft:
    x, y, z = (frame[:3, :3] @ shaft.origin + frame[:3, 3]).tolist()
    along_x, along_y, along_z = (sense * frame[:3, :3] @ shaft.axis).tolist()
    return Shaft((x, y, z), (along_x, along_y, along_z))


def _direction(first: Shaft, last: Shaft) -> str:
    cosine = float(np.dot(first.axis, last.axis))
    if abs(cosine) < 1 - 1e-9:
        return "angled"
    return "same" if cosine > 0 else "opposite"


def _center_distance(stage: Transmission) -> float:
    if stage.center_distance is not None:
        return stage.center_distance
    apart = np.subtract(stage.output.origin, stage.input.origin)
    across = np.cross(stage.input.axis, stage.output.axis)
    if (size := np.linalg.norm(across)) < 1e-9:
        return float(np.linalg.norm(np.cross(apart, stage.input.axis)))
    return round(float(abs(apart @ across) / size), 9)


def _stage_names(stages: Sequence[Stage]) -> str:
    *others, last = (str(stage.index + 1) for stage in stages)
    return f"stages {', '.join(others)} and {last}" if others else f"stage {last}"


def _loss_checks(stages: Sequence[Stage], torque: float) -> list[Check]:
    unknown = [stage for stage in stages if stage.transmission.efficiency is None]
    if not unknown:
        return []
    message = (
        f"The losses of {_stage_names(unknown)} have no model and count as none, so the motor must give more "
        "than the input torque to reach the output torque."
    )
    return [Check("input_torque", "warn", torque, None, message, "N·m")]


def _direction_checks(stages: Sequence[Stage], senses: Sequence[int]) -> list[Check]:
    backward = [stage for stage in stages if senses[stage.index] < 0 and not stage.mounting.is_reversible]
    if not backward:
        return []
    message = (
        f"While the input turns forward, the coast flanks carry the load in {_stage_names(backward)}. They "
        "differ from the drive flanks, which are the ones that were rated."
    )
    return [Check("direction", "warn", None, None, message)]


def _flow_notes(chain: Chain) -> list[str]:
    """What a stage did with the keys from the top."""
    notes = []
    load = chain.keys.load
    for stage, made in zip(chain.stages, chain.made, strict=True):
        name = f"Stage {stage.index + 1}"
        left = sorted(key for key in made.left if not key.startswith("load."))
        if left:
            notes.append(f"{name} has no use for {' or '.join(left)}.")
        if load and "load.life" in made.left:
            notes.append(f"{name} is rated against its endurance limits, whatever load.life is.")
        if load and load.application_factor > 1 and "load.application_factor" in made.left:
            notes.append(
                f"{name} is rated under its torque times load.application_factor, and lists that torque."
            )
        if load and (swing := stage.transmission.torque_swing) > 1 + 1e-6:
            notes.append(
                f"{name} gives up to {swing:.3g} times its mean torque. All that follows it is "
                "rated under that peak, and output_torque is the mean."
            )
    return notes


def refuse_idle_material(chain: Chain) -> None:
    """The housing takes the material's name and density, and the other keys need a stage."""
    taken = {key for made in chain.made for key in made.taken}
    for key in chain.keys.offered(1.0, 1.0)["material"]:
        if key not in ("name", "density") and f"material.{key}" not in taken:
            raise refusal(f"material.{key}", "This key has no effect on any stage", "Leave it out")


def add_stages(findings: Findings, free: Chain, mounted: Chain, wholes: dict[str, str]) -> None:
    """The resolved design holds the stages as they were before they were put on their shafts."""
    findings.include({stage.name: stage.result for stage in mounted.stages}, wholes)
    shared = free.keys.offered(1.0, 1.0)
    for stage, own in zip(free.stages, free.own, strict=True):
        if not isinstance(free.keys.stages[stage.index], DataFile):
            inherited = [table for table in SHARED_TABLES if table not in own and shared[table]]
            # These tables' own guesses at a bore or a span would overrule the shafts if they were read back.
            unguessed = stage.design.model_dump(mode="json", by_alias=True, include={"mount", "rating"})
            resolved = without_load(stage.result.design) | unguessed
            findings.resolved[stage.key] = {
                key: value for key, value in resolved.items() if key not in inherited
            }
