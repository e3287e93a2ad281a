"""From a worm, its machine and a blank to a result."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from cogsmith import progress
from cogsmith.analysis.drives.transmission import Shaft, Transmission
from cogsmith.analysis.spatial.mass import screw_moments
from cogsmith.analysis.spatial.worm_mesh import ContactLines, Worm, contact_lines, roll
from cogsmith.cutting.spatial.envelope import on_circles
from cogsmith.cutting.spatial.like_flanks import cutting_once
from cogsmith.cutting.spatial.motion import stacked
from cogsmith.cutting.spatial.singular import Singular, singular_points
from cogsmith.cutting.spatial.teeth import Blank, CutTeeth, cut_space
from cogsmith.cutting.spatial.tools import SIDES
from cogsmith.cutting.spatial.worm_solid import worm_solid
from cogsmith.cutting.spatial.worms import Hobbing
from cogsmith.errors import InputError, refusal
from cogsmith.families.mounted_pair import Member, hub_length
from cogsmith.families.spatial import report as outputs
from cogsmith.families.spatial import worm_checks
from cogsmith.families.spatial.data_tables import wheel_teeth, worm_teeth
from cogsmith.families.spatial.hobbed import add_masses
from cogsmith.families.spatial.regrinding import add_regrinding
from cogsmith.families.spatial.report import Grid, Seat
from cogsmith.families.spatial.threads import Threads
from cogsmith.families.spatial.worm_checks import Words
from cogsmith.families.spatial.worm_keys import WormKeys
from cogsmith.families.spatial.worm_mounting import worm_mounting
from cogsmith.families.speed_range import speed_range_checks
from cogsmith.families.toothed.joints import add_pair_joints
from cogsmith.families.toothed.parts import add_bodies
from cogsmith.geometry.mass import Moments
from cogsmith.geometry.solids.shapes import Combined, Placed, Shape
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Findings, Motion, Placement

_STAGES = 3
"""The steps that the progress line counts."""
_MOST_PITCHES = 60
"""The longest worm, in axial pitches, which bounds the size of its solid."""
_LEAST_CORE = 0.3
"""In modules: the radius that must remain under the thread."""
_TOLERANCES_A_MODULE = 400
"""By default, the solids' tolerance is the module over this."""


@dataclass(frozen=True, eq=False)
class GearBody:
    """The gear's `solid` and its `moments`, before it has a bore, a hub or holes.

    Those stay within the radius `core`, where the gear is `web` thick. The matrix `standing` places the
    hobbing machine's frame in the assembly.
    """

    solid: Callable[[], Shape]
    seat: Seat
    core: float
    standing: Floats
    moments: Moments
    web: float


class WormDrive:
    """A gear that has been cut, with the worm that runs on it."""

    def __init__(
        self, design: WormKeys, threads: Threads, hobbing: Hobbing, blank: Blank, words: Words
    ) -> None:
        self.design = design
        self.threads = threads
        self.hobbing = hobbing
        self.blank = blank
        self.words = words
        self.tolerance = outputs.mesh_tolerance(
            design.tolerance, threads.module, _TOLERANCES_A_MODULE, design.teeth
        )
        progress.report(0, _STAGES, "cutting and rolling")
        try:
            self.cut: CutTeeth = cut_space(cutting_once(hobbing), blank, design.teeth, self.tolerance)
        except InputError as error:
            raise error.under(words.extent_key) from None
        endless = Worm(
            threads.worm,
            hobbing.machine,
            design.starts,
            -threads.dedendum,
            threads.addendum,
            (-np.inf, np.inf),
        )
        self.worm = replace(endless, ends=self._worm_ends(endless))
        self.names = {threads.drive_side: "drive", -threads.drive_side: "coast"}
        root, tip = blank.span(self.cut.sections)
        self.folds: dict[int, Singular] = {
            side: singular_points(hobbing.hob, hobbing.machine, side, self.cut.feet[side], tip - root)
            for side in SIDES
        }

    @property
    def play(self) -> float:
        """The backlash that the parts are meant to have, in mm."""
        return self.design.backlash + self.threads.printing_play

    def _worm_ends(self, worm: Worm) -> tuple[float, float]:
        touched = np.concatenate(
            [
                worm.own(on_circles(flank.circles, flank.position))[
                    flank.on_flank & (flank.height <= worm.tip), 2
                ]
                for flank in self.cut.flanks.values()
            ]
        )
        if not len(touched):
            problem = "The hob's tip alone shapes these teeth, and leaves no flank for the worm to touch"
            raise refusal(self.words.extent_key, problem, self.words.undercut)
        module = self.threads.module
        thread = worm.thread
        length = self.design.worm_length or float(f"{np.ptp(touched) + 2 * module:.3g}")
        if length > _MOST_PITCHES * math.pi * module:
            problem = f"The worm would be {length:g} mm long, which is over {_MOST_PITCHES} pitches"
            raise refusal("worm_length", problem, "Give a shorter worm_length")
        middle = float(touched.max() + touched.min()) / 2 if self.words.is_face_gear else 0.0
        if (end := worm.machine.tool_end) is not None:
            # The worm must not reach past the hob's small end.
            outward = math.copysign(1, end)
            own = end - worm.machine.carrier.matrix()[1, 3]
            middle = outward * max(outward * middle, outward * own + length / 2)
        ends = middle - length / 2, middle + length / 2
        if thread.radius + worm.root + min(thread.taper * end for end in ends) < _LEAST_CORE * module:
            problem = "The thread leaves no core at the worm's small end"
            remedy = "Use a larger worm_diameter"
            if self.words.is_face_gear:
                remedy += ", less taper or a shorter worm_length"
            raise refusal("worm_diameter", problem, remedy)
        return ends

    @cached_property
    def hob_ends(self) -> Floats:
        """The stretch of its axis over which the hob finishes some point of a flank or a fillet."""
        cuts = self.cut.walls.values()
        along = np.array([self.worm.own(on_circles(cut.circles, cut.position))[..., 2] for cut in cuts])
        return np.array([np.nanmin(along), np.nanmax(along)])

    def report(self, findings: Findings, body: GearBody) -> Transmission:
        design = self.design
        worm = self.worm
        threads = self.threads
        length = round(worm.ends[1] - worm.ends[0], 9)
        findings.resolved |= threads.resolved | {"worm_length": length, "tolerance": self.tolerance}
        findings.add("mm", worm_length=length)
        findings.add("mm", lead=2 * math.pi * abs(worm.thread.screw))
        findings.add("deg", lead_angle=math.degrees(math.atan(abs(worm.thread.screw) / worm.thread.radius)))
        progress.report(1, _STAGES, "cutting and rolling")
        limit = min(self.tolerance, threads.module / 1000)
        lines = {side: contact_lines(worm, self.cut.flanks[side]) for side in self.names}
        backlash = worm_checks.add_rolling(
            findings, roll(worm, self.cut.space, self.hobbing), self.names, self.play, limit
        )
        worm_checks.add_teeth(findings, self.cut, self.folds, self.names, threads, self.words)
        findings.charts += [
            worm_checks.flank_chart(name, self.cut.outline(side), lines[side], self.folds[side], self.words)
            for side, name in self.names.items()
        ]
        efficiency = worm_checks.add_contact(findings, design, lines, self.names, self.words)
        if drive_lines := lines[threads.drive_side]:
            self._add_rating(findings, body, drive_lines)
        progress.report(2, _STAGES, "cutting and rolling")
        placements = self._add_motion(findings, body)
        worm_weight, gear_weight = self._add_parts(findings, body, placements)
        measured = {
            side: self.hobbing(side, outputs.measuring_circles(self.cut, side)) for side in self.names
        }
        findings.attachments["driven-flanks.csv"] = lambda: outputs.grids_csv(
            {self.names[side]: body.seat.grid(cut.points, cut.normals) for side, cut in measured.items()}
        )
        progress.report(_STAGES, _STAGES, "cutting and rolling")
        solved = [*self.cut.flanks.values(), *measured.values()]
        if design.regrinding:
            solved += add_regrinding(
                findings, design.regrinding, self.hobbing, worm, self.cut, self.names, self.play
            )
        findings.checks.append(outputs.convergence_check(solved))
        ratio = Fraction(design.teeth, design.starts)
        if design.load:
            torque = design.load.torque * design.load.application_factor
            torques = torque, torque * float(ratio) * (efficiency or 1)
            add_pair_joints(findings, design.body, design.material, (length, body.web), torques)
            findings.checks += speed_range_checks("worm", design.load.speed, 2 * worm.thread.radius)
        return Transmission(
            ratio,
            input=_shaft(placements[0]),
            output=_shaft(placements[1]),
            efficiency=efficiency,
            inertia=1e-6 * (worm_weight.second + gear_weight.second / float(ratio) ** 2),
            backlash=math.degrees(backlash / (design.teeth * threads.module / 2)),
            mounting=partial(
                worm_mounting,
                design,
                self._members(body, placements),
                threads.module,
                worm_weight.size + gear_weight.size,
                list(lines.values()),
                body.standing,
                is_reversible=not self.words.is_face_gear,
            ),
        )

    def _members(self, body: GearBody, placements: tuple[Placement, Placement]) -> tuple[Member, Member]:
        worm = self.worm
        cone = [worm.thread.radius + worm.thread.taper * end for end in worm.ends]
        sizes = (
            ("driver", worm.ends, max(cone) + worm.tip, min(cone) + worm.root),
            ("driven", body.seat.ends, float(self.cut.space.ahead.circles.real.max()), body.core),
        )
        driver, driven = (
            Member(
                (name,),
                _shaft(placements[gear]),
                placements[gear],
                (0.0, ends[1] - ends[0] + hub_length(self.design.body, gear)),
                radius,
                core,
            )
            for gear, (name, ends, radius, core) in enumerate(sizes)
        )
        if self.words.is_face_gear:
            top = body.seat.ends[1] - body.seat.ends[0]
            driven = replace(driven, hub_heights=(top - body.web, driven.heights[1]))
        return driver, driven

    def _add_rating(self, findings: Findings, body: GearBody, lines: ContactLines) -> None:
        design = self.design
        if design.load is None:
            return
        from cogsmith.families.spatial.worm_rating import RatedTeeth, add_rating

        is_face_gear = self.words.is_face_gear
        if is_face_gear:
            # A housing holds the gear and the worm above it, as it would a wheel of this center distance.
            size = float(self.cut.sections.max()) + design.worm_diameter / 4
            rim = body.web
        else:
            size = float(self.hobbing.machine.carrier.matrix()[0, 3])
            rim = body.core - design.body.value("bore", 1, 2) / 2
        teeth = RatedTeeth(self.worm, self.threads, self.cut, lines, size, rim, is_face_gear)
        add_rating(findings, design, design.load, teeth)

    @property
    def _worm_seat(self) -> Seat:
        """The worm between its ends, with a cone's small end at its own z = 0."""
        return Seat(self.worm.ends, flipped=self.worm.thread.taper < 0)

    def _add_motion(self, findings: Findings, body: GearBody) -> tuple[Placement, Placement]:
        """Set the motion to one turn of the worm, and return how the worm and the gear move in it."""
        worm = self.worm
        poses = np.linspace(0, 360, 73)
        findings.motion = Motion(poses, label="worm angle")
        drive = self.threads.drive_side
        angles = poses * -math.copysign(1, drive * worm.thread.screw)
        # The gear lags by half the backlash, so that the drive flanks touch.
        lag = -drive * math.degrees(self.play / (self.design.teeth * self.threads.module))
        return (
            self._worm_seat.placement(angles, body.standing @ worm.machine.carrier.matrix()),
            body.seat.placement(worm.machine.ratio * angles + lag, body.standing),
        )

    def _add_parts(
        self, findings: Findings, body: GearBody, placements: tuple[Placement, Placement]
    ) -> list[Moments]:
        """Add the worm and the gear, and return their moments in kg and mm."""
        worm = self.worm
        thread = worm.thread
        module = self.threads.module
        screw = worm_solid(
            thread,
            worm.starts,
            module,
            (self.threads.addendum, self.threads.dedendum),
            worm.ends,
            self.tolerance,
        )
        seat = self._worm_seat
        core = thread.radius + worm.root + min(thread.taper * end for end in worm.ends)

        def faceted(whole: Shape) -> Shape:
            threads = Placed(screw.faceted(self.tolerance), seat.frame)
            if isinstance(whole, Combined):
                return replace(whole, added=(threads, *whole.added[1:]))
            return threads

        gears = [
            replace(seat.toothed_part("driver", screw.exact, core, module, placements[0]), faceted=faceted),
            body.seat.toothed_part("driven", body.solid, body.core, module, placements[1]),
        ]
        tables = worm_teeth(self).moved(seat.frame), wheel_teeth(self).moved(body.seat.frame)
        gears = [replace(gear, data=data) for gear, data in zip(gears, tables, strict=True)]
        design = self.design
        making = design.fabrication.in_full
        add_bodies(findings, gears, design.body, design.material, 0.0, self.tolerance, making)
        cores = gears[0], replace(gears[1], width=body.web)
        toothed = {"driver": seat.own(screw_moments(screw)), "driven": body.moments}
        weights = add_masses(findings, cores, toothed, design.body, design.material, self.tolerance, making)
        findings.attachments["driver-flanks.csv"] = lambda: outputs.grids_csv(
            {name: seat.grid(*self._worm_grid(side)) for side, name in self.names.items()}
        )
        outputs.add_accuracy(findings, max(self.cut.chord_error, screw.sag(self.tolerance)), self.tolerance)
        return weights

    def _worm_grid(self, side: int) -> Grid:
        """One thread's flank from end to end, at least twelve times in a turn."""
        worm = self.worm
        thread = self.worm.thread
        heights = np.linspace(-0.9, 0.9, outputs.MEASURED)[:, None] * worm.tip
        inset = 0.02 * (worm.ends[1] - worm.ends[0])
        count = max(int(2 * (worm.ends[1] - worm.ends[0]) / abs(thread.screw)), outputs.MEASURED)
        z = np.linspace(worm.ends[0] + inset, worm.ends[1] - inset, count)
        angles = (z - side * thread.sides[side].flank(heights)[0]) / thread.screw
        points, normals = thread.flank(side, heights, angles)
        return stacked(points), stacked(normals)


def _shaft(placement: Placement) -> Shaft:
    """The axis of a part that turns steadily in a fixed frame."""
    frame = np.asarray(placement.frame)
    angles = np.asarray(placement.angle)
    x, y, z = frame[:3, 3].tolist()
    along_x, along_y, along_z = (np.sign(angles[-1] - angles[0]) * frame[:3, 2]).tolist()
    return Shaft((x, y, z), (along_x, along_y, along_z))
