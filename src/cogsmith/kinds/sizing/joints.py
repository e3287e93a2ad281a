"""Joints of hub and shaft that do not carry their torque for good, and how to make them stronger."""

from cogsmith.analysis.bearings.stock import BORES
from cogsmith.analysis.strength.joints import key_torque
from cogsmith.bodies.bores import SMALLEST_KEYED
from cogsmith.families.toothed.joints import hub_of
from cogsmith.kinds.sizing.keys import SizingKeys
from cogsmith.kinds.sizing.screen import Lead
from cogsmith.result import Check, Result

_INPUTS = {
    "gear-pair": ("driver", 2),
    "planetary": ("sun", 3),
    "wolfrom": ("sun", 5),
    "cycloid-drive": ("eccentric", 1),
}
"""For the types that a motor's own shaft may carry: the part on it, and how many bores `body` lists."""
_RESERVE = 1.1
"""The losses change as the gearbox is amended, so a key is chosen for so much more torque."""


def weak_joints(result: Result) -> list[Check]:
    """They only warn, since they may hold when new, or on a shaft of better steel."""
    joints = [check for check in result.checks if check.name.endswith("_joint") and check.status == "warn"]
    return [check for check in joints if check.value is not None and check.value < 1]


def cramped_joints(lead: Lead, weak: list[Check]) -> list[Check]:
    """Those whose shaft the gearbox chose. It had no room for a thicker one, so the stage must grow."""
    return [check for check in weak if not _is_at_motor(lead, check)]


def _is_at_motor(lead: Lead, joint: Check) -> bool:
    if not lead.stages[0].style.motor or lead.types[0] not in _INPUTS:
        return False
    return joint.name == f"stage_1_{_INPUTS[lead.types[0]][0]}_joint"


def keyed_bore(keys: SizingKeys, lead: Lead, weak: list[Check], gain: float) -> float | None:
    """Where the input's joint is weak: the thinnest stock shaft beyond the motor's whose key holds, in mm.

    `gain` is the gearbox's output torque over its input torque.
    """
    motor = lead.stages[0].style.motor
    duty = lead.need.duty
    if not (motor and duty and keys.load) or not any(_is_at_motor(lead, check) for check in weak):
        return None
    torque = _RESERVE * duty.application_factor * duty.torque / (gain if keys.load.output_torque else 1)
    width = float(lead.train.stages[0].keys["face_width"])
    pressure = hub_of(keys.material, 0, 1).pressure
    thicker = [bore for bore in BORES if bore > max(motor.shaft_diameter, lead.input_bore)]
    holding = (d for d in thicker if d >= SMALLEST_KEYED and key_torque(d, width, pressure) >= torque)
    return next(holding, None)


def input_bores(lead: Lead) -> float | list[float]:
    """The first stage's `body.bore`. One that the motor's shaft does not fit gets a shaft and a coupling."""
    others = [0.0] * (_INPUTS[lead.types[0]][1] - 1)
    return [lead.input_bore, *others] if others else lead.input_bore


def caution(name: str, weak: list[Check]) -> str:
    """What to tell of the gearbox that goes by this name."""
    shares = ", and ".join(f"{check.name} may carry only {check.value:.0%} of its torque" for check in weak)
    return (
        f"Do not build {name} as it is: a hub may work loose on its shaft. In lasting use, {shares}. "
        "Give it a metal hub, or size the gearbox again with more room or less torque."
    )
