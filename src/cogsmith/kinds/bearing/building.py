"""From a bearing's keys to how it is made."""

from cogsmith.analysis.bearings.build import BearingBuild
from cogsmith.design.fields import per_gear
from cogsmith.kinds.bearing.keys import BearingKeys
from cogsmith.result import Findings

_WIDTH_BEYOND_ELEMENT = 0.9
"""The estimate of how much wider the rings are than an element is long, in element diameters."""


def build_bearing(findings: Findings, keys: BearingKeys) -> BearingBuild:
    """The rings' sizes are estimated where the design gives none."""
    size = keys.element_diameter
    pitch = keys.pitch_diameter
    missing = [key for key in ("bore", "outer_diameter", "width") if getattr(keys, key) is None]
    if missing:
        findings.notes.append(
            f"The rings' sizes are estimates. Give {', '.join(missing)} to use the real ones."
        )
    return BearingBuild(
        kinematics=keys.rolling,
        bore=keys.bore or max(pitch - 2 * size, (pitch - size) / 2),
        outer_diameter=keys.outer_diameter or pitch + 2 * size,
        width=keys.width or (keys.roller_length or size) + _WIDTH_BEYOND_ELEMENT * size,
        roller_length=keys.roller_length,
        conformity=per_gear(keys.conformity, 2, "conformity"),
        clearance=keys.clearance,
        elastic=keys.material.elastic(3),
        densities=keys.material.densities(3),
    )
