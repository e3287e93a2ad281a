"""The face gear: how the worm stands to it, its cutting, its sizes and its body."""

import math
from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.spatial.mass import toothed_moments
from cogsmith.analysis.spatial.worm_sizes import distance_along_worm, rolling_module
from cogsmith.cutting.spatial.teeth import Blank
from cogsmith.cutting.spatial.worms import Hobbing, face_blank, face_machine, rolling_ratio
from cogsmith.errors import refusal
from cogsmith.families.spatial.report import Seat, table_csv
from cogsmith.families.spatial.threads import threads_of
from cogsmith.families.spatial.worm_checks import Words
from cogsmith.families.spatial.worm_drive import GearBody, WormDrive
from cogsmith.geometry.solids.toothed_shell import face_gear_shell
from cogsmith.kinds.spiroid.keys import SpiroidKeys
from cogsmith.result import Findings

_USUAL_ANGLES = (15.0, 35.0)
"""In degrees: the default pressure angles of the drive and the coast flank."""
_USUAL_THICKNESS = 4
"""In modules: the default disc under the deepest root."""
_MODULE_RANGE = (0.6, 1.4)
"""A given module must lie within these multiples of the one at which the worm rolls."""
_USUAL_START, _LATEST_START = 0.6, 0.9
"""Where the hob begins by default and at the latest, as shares of the way to the teeth's inner ends."""
_WORDS = Words(
    is_face_gear=True,
    extent_key="inner_diameter",
    undercut="Use a larger inner_diameter, a larger pressure angle on that flank, or another module.",
    thin_tip="Use a smaller outer_diameter, tool.addendum or backlash, or another module.",
)


@dataclass(frozen=True, eq=False)
class FaceGear:
    """A gear that has been cut. Lengths are in mm.

    The worm's pitch point lies `distance` along it from the axes' common normal, and `outward` is the sign
    of the worm's own z away from there. `back` is the z of the disc's back, in the machine's frame.
    """

    drive: WormDrive
    distance: float
    outward: int
    hob_start: float
    thickness: float
    back: float


def cut_face_gear(design: SpiroidKeys) -> FaceGear:
    _require_face(design)
    distance = distance_along_worm((design.inner_diameter + design.outer_diameter) / 2, design.offset)
    module = _module(design, distance)
    # The other hand is the mirror image, which lies on the other side of the gear.
    outward = -1 if design.hand == "right" else 1
    taper = outward * math.tan(math.radians(design.taper))
    threads = threads_of(design, module, -outward, taper, _USUAL_ANGLES)
    ratio = rolling_ratio(threads.worm.screw, design.starts, design.teeth)
    start = _hob_start(design)
    machine = face_machine(design.offset, outward * distance, design.worm_diameter / 2, ratio, start)
    hobbing = Hobbing(threads.hob, machine)
    blank = face_blank(hobbing, design.inner_diameter / 2, design.outer_diameter / 2, threads.addendum)
    _require_span(blank)
    drive = WormDrive(design, threads, hobbing, blank, _WORDS)
    thickness = design.thickness or _USUAL_THICKNESS * module
    back = float(drive.cut.space.ahead.circles.imag.min()) - thickness
    return FaceGear(drive, distance, outward, start, thickness, back)


def _require_face(design: SpiroidKeys) -> None:
    if not 2.05 * design.offset < design.inner_diameter < 0.99 * design.outer_diameter:
        problem = (
            f"{design.inner_diameter:g} mm must lie well above twice the offset, and well below the outer "
            "diameter"
        )
        remedy = "Use about 2.4 times the offset if the outer diameter is 3 times the offset"
        raise refusal("inner_diameter", problem, remedy)


def _module(design: SpiroidKeys, distance: float) -> float:
    natural = rolling_module(design.offset, distance, design.worm_diameter, design.starts, design.teeth)
    if not 0.05 <= natural <= min(100, design.worm_diameter):
        problem = f"No usable module lets {design.starts} starts roll on {design.teeth} teeth at this offset"
        raise refusal("teeth", problem, "Change the teeth or the offset, or use a larger worm_diameter")
    if design.module and not _MODULE_RANGE[0] * natural <= design.module <= _MODULE_RANGE[1] * natural:
        problem = f"A worm of module {design.module:g} mm cannot roll on this face"
        raise refusal("module", problem, f"Use about {natural:.3g} mm, or leave this key out")
    return design.module or float(f"{natural:.4g}")


def _require_span(blank: Blank) -> None:
    root, tip = blank.span(np.linspace(blank.breaks[0], blank.breaks[1], 5))
    if not np.isfinite([root, tip]).all():
        problem = "The worm's cone is too thin to reach across the whole face"
        raise refusal("worm_diameter", problem, "Use a larger worm_diameter, less taper or a narrower face")


def _hob_start(design: SpiroidKeys) -> float:
    """Short of the plane in which the hob reaches the inner diameter, so that it cuts the whole root."""
    entry = distance_along_worm(design.inner_diameter, design.offset)
    if design.hob_start and design.hob_start > _LATEST_START * entry:
        problem = f"A hob that starts at {design.hob_start:g} mm leaves the inner ends of the teeth uncut"
        raise refusal("hob_start", problem, f"Use less than {_LATEST_START * entry:.4g} mm")
    return design.hob_start or float(f"{_USUAL_START * entry:.3g}")


def add_sizes(findings: Findings, design: SpiroidKeys, gear: FaceGear) -> None:
    drive = gear.drive
    threads = drive.threads
    radius = design.worm_diameter / 2
    findings.resolved |= {"module": threads.module, "thickness": gear.thickness, "hob_start": gear.hob_start}
    findings.add("", ratio=design.teeth / design.starts)
    findings.add("mm", offset=design.offset, module=threads.module, mounting_distance=radius - gear.back)
    findings.add("mm", radial_lead=2 * math.pi * abs(threads.worm.screw * threads.worm.taper))
    small, large = sorted(drive.worm.ends, key=lambda end: gear.outward * end)
    findings.add(
        "mm",
        worm_start=gear.distance + gear.outward * small,
        hob_start=gear.hob_start,
        hob_end=gear.distance + max(gear.outward * drive.hob_ends),
    )
    tips = [2 * (radius + threads.addendum + threads.worm.taper * end) for end in (small, large)]
    findings.add("mm", worm_tip_diameters=tips)


def add_undercut_limits(findings: Findings, drive: WormDrive) -> None:
    """For each flank, the widest ring of the face that is free of undercut."""
    diameters = 2 * drive.cut.sections[::-1]
    for side, name in drive.names.items():
        free = np.pad(drive.folds[side].undercut[::-1] <= drive.threads.module / 1000, 1)
        runs = np.flatnonzero(np.diff(free)).reshape(-1, 2) - [0, 1]
        widest = diameters[runs[np.diff(runs).argmax()]] if len(runs) else []
        findings.add("mm", **{f"{name}_undercut_free_diameters": widest})


def add_blank_table(findings: Findings, gear: FaceGear) -> None:
    walls = gear.drive.cut.space.ahead.circles
    findings.attachments["driven-blank.csv"] = lambda: table_csv(
        "diameter (mm),tip above the back (mm),root above the back (mm)",
        np.column_stack([2 * walls[0].real, walls[-1].imag - gear.back, walls[0].imag - gear.back])[::-1],
    )


def gear_body(design: SpiroidKeys, gear: FaceGear) -> GearBody:
    """Inside the teeth, the disc's top lies a little under the deepest root."""
    drive = gear.drive
    space = drive.cut.space
    walls = space.ahead.circles
    web = float(walls.imag.min()) - 0.25 * min(drive.threads.module, gear.thickness)
    return GearBody(
        solid=lambda: face_gear_shell(space, web, gear.back, drive.tolerance),
        seat=Seat((gear.back, float(walls.imag.max())), flipped=True),
        core=design.inner_diameter / 2,
        standing=np.eye(4),
        moments=toothed_moments(space, (walls[0, 0].real + 1j * gear.back,), (walls[0, -1].real + 1j * web,)),
        web=web - gear.back,
    )
