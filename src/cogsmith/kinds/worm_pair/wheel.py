"""The throated wheel: its blank, its cutting, its sizes and its body."""

import math
from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.spatial.mass import toothed_moments
from cogsmith.analysis.spatial.worm_sizes import tip_chord, wheel_center_distance, widest_face
from cogsmith.cutting.spatial.worms import Hobbing, rolling_ratio, wheel_blank, wheel_machine
from cogsmith.errors import refusal
from cogsmith.families.spatial.report import Seat
from cogsmith.families.spatial.threads import Threads
from cogsmith.families.spatial.worm_checks import Words
from cogsmith.families.spatial.worm_drive import GearBody, WormDrive
from cogsmith.geometry.solids.toothed_shell import MANY_TEETH, wheel_shell
from cogsmith.kinds.worm_pair.keys import WormPairKeys
from cogsmith.result import Findings

_WORDS = Words(
    is_face_gear=False,
    extent_key="face_width",
    undercut="Use more teeth, a larger profile_shift or tool.pressure_angle, or a narrower face.",
    thin_tip="Use a smaller outer_diameter, face_width, profile_shift or backlash.",
)
_HIGHEST_EDGE = 1.5
"""In modules: up to this rise, the throat of a wheel of many teeth spans its face, which saves faces."""
_USUAL_FACE = 0.95
"""The largest share of the widest possible face that is used by default."""


@dataclass(frozen=True)
class WheelSizes:
    """In mm. `root_radius` and `throat_radius` are about the worm's axis, and as made."""

    center_distance: float
    root_radius: float
    throat_radius: float
    outer_diameter: float
    face_width: float


def size_wheel(design: WormPairKeys, threads: Threads) -> WheelSizes:
    module = design.module
    distance = wheel_center_distance(design.worm_diameter, module, design.teeth, design.profile_shift)
    root = design.worm_diameter / 2 + threads.dedendum
    throat = design.worm_diameter / 2 - threads.addendum
    clearance = design.fabrication.clearance
    outer = design.outer_diameter or 2 * (distance - throat + clearance) + min(module, 0.9 * throat)
    least = 2 * (distance - root) + module
    most = 2 * distance - throat
    if design.outer_diameter and not least <= outer <= most:
        problem = f"A diameter of {outer:g} mm leaves almost no teeth, or wraps too far around the worm"
        raise refusal("outer_diameter", problem, f"Use {least:.4g} to {most:.4g} mm")
    widest = widest_face(module, root, distance - outer / 2)
    width = design.face_width or float(f"{tip_chord(design.worm_diameter, module):.3g}")
    if design.face_width is None and outer >= least:
        width = min(width, float(f"{_USUAL_FACE * widest:.3g}"))
    if width > widest:
        problem = f"On a face of {width:g} mm, the teeth run out before the edges"
        raise refusal("face_width", problem, f"Use less than {widest:.4g} mm, or a larger worm_diameter")
    if design.teeth > MANY_TEETH and design.outer_diameter is None:
        rise = throat - math.sqrt(max(throat**2 - width**2 / 4, 0))
        if rise < min(_HIGHEST_EDGE * module, throat / 2):
            outer = max(outer, math.ceil(200 * (distance - throat + rise + clearance)) / 100)
    return WheelSizes(distance, root, throat, outer, width)


def cut_wheel(design: WormPairKeys, threads: Threads, wheel: WheelSizes) -> WormDrive:
    distance = wheel.center_distance
    machine = wheel_machine(distance, rolling_ratio(threads.worm.screw, design.starts, design.teeth))
    outer = wheel.outer_diameter / 2 - design.fabrication.clearance
    blank = wheel_blank(distance, wheel.root_radius, wheel.throat_radius, outer, wheel.face_width)
    return WormDrive(design, threads, Hobbing(threads.hob, machine), blank, _WORDS)


def add_sizes(findings: Findings, design: WormPairKeys, wheel: WheelSizes, drive: WormDrive) -> None:
    radius = design.worm_diameter / 2
    distance = wheel.center_distance
    throat = wheel.throat_radius
    threads = drive.threads
    findings.resolved |= {"face_width": wheel.face_width, "outer_diameter": wheel.outer_diameter}
    findings.add("", ratio=design.teeth / design.starts)
    findings.add("mm", center_distance=distance, module=design.module)
    findings.add("mm", pitch_diameter=[design.worm_diameter, design.teeth * design.module])
    findings.add("mm", tip_diameter=[2 * (radius + threads.addendum), 2 * (distance - throat)])
    findings.add("mm", root_diameter=[2 * (radius - threads.dedendum), 2 * (distance - wheel.root_radius)])
    findings.add("mm", outer_diameter=2 * drive.cut.space.ahead.circles.real.max(), throat_radius=throat)
    findings.add("mm", hob_length=2 * np.abs(drive.hob_ends).max())


def wheel_body(wheel: WheelSizes, drive: WormDrive) -> GearBody:
    """The assembly has the worm on its z axis."""
    return GearBody(
        solid=lambda: wheel_shell(drive.cut.space, drive.tolerance),
        seat=Seat((-wheel.face_width / 2, wheel.face_width / 2)),
        core=wheel.center_distance - wheel.root_radius,
        standing=np.linalg.inv(drive.hobbing.machine.carrier.matrix()),
        moments=toothed_moments(drive.cut.space),
        web=wheel.face_width,
    )
