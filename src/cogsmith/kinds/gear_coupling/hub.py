"""The crowned hub: its two surfaces, their difference, and the machine's table."""

import math
from functools import partial

import numpy as np

from cogsmith.analysis.spatial.hub_surfaces import compare_surfaces, extremes
from cogsmith.cutting.spatial.crowning import Crowning
from cogsmith.cutting.spatial.profile import Flank, largest_rounding
from cogsmith.cutting.spatial.singular import singular_points
from cogsmith.cutting.spatial.teeth import cut_space, flank_foot
from cogsmith.errors import InputError, refusal
from cogsmith.families.spatial import report as outputs
from cogsmith.families.spatial.report import Seat
from cogsmith.families.spatial.threads import require_rounding
from cogsmith.kinds.gear_coupling.keys import GearCouplingKeys
from cogsmith.kinds.gear_coupling.sleeve import tooth_depths
from cogsmith.result import Chart, Check, Field, Findings, Place, Series, Status

NAMES = {-1: "drive", 1: "coast"}
"""Turning counter-clockwise, the hub pushes with the clockwise wall of each space."""

_USUAL_ROUNDING = 0.3
"""In modules: the default radius of the hob's corners, where it fits."""
_USUAL_HOB = 25
"""In modules: the hob's default pitch diameter."""
_TABLE_ROWS = 101
"""The positions of the hob in the machine's table."""


class Hub:
    def __init__(self, design: GearCouplingKeys, tolerance: float) -> None:
        self.design = design
        self.depths = tooth_depths(design)
        module = design.module
        self.diameter = design.hob.diameter or _USUAL_HOB * module
        self.feed = design.hob.feed or min(module, design.face_width) / 2
        design.fabrication.require_teeth(module, self.depths.addendum * module)
        clearance = design.fabrication.clearance
        self.tip = self.depths.addendum * module - clearance
        self.depth = self.depths.dedendum * module + clearance
        self._require_sizes()
        largest = largest_rounding(self._flanks(), self.depth) / module
        if largest < 0.01:
            problem = (
                "At this pressure angle the hob comes to a point before a depth of "
                f"{self.depths.dedendum:g} modules"
            )
            raise refusal("tool.dedendum", problem, "Use a smaller addendum and dedendum")
        self.rounding = design.tool.tip_radius or min(_USUAL_ROUNDING, math.floor(900 * largest) / 1000)
        require_rounding(self.rounding, largest)
        self.crowning = self._crowning(self.rounding * module)
        is_hobbed = design.hub_surface == "hobbed"
        blank = self.crowning.blank(design.face_width, self.tip, is_hobbed)
        generate = self.crowning.hobbed if is_hobbed else self.crowning.ideal
        try:
            self.cut = cut_space(generate, blank, design.teeth, tolerance)
        except InputError as error:
            raise refusal(
                "crowning_radius", error.faults[0].problem, "Use a larger crowning_radius, or a narrower face"
            ) from None
        self.seat = Seat((-design.face_width / 2, design.face_width / 2))

    def _crowning(self, rounding: float) -> Crowning:
        design = self.design
        tool = self.design.tool
        angle = math.radians(tool.pressure_angle)
        return Crowning(
            design.teeth,
            design.module,
            angle,
            self.depth,
            rounding,
            design.crowning_radius,
            self.diameter / 2,
            design.hob.starts,
            design.fabrication.clearance,
        )

    def _flanks(self) -> tuple[Flank, Flank]:
        flank = self._crowning(0.0).rack.sides[1].flank
        return flank, flank

    def _require_sizes(self) -> None:
        design = self.design
        module = self.design.module
        if self.diameter < (least := module * max(8, 5 * design.hob.starts)):
            problem = f"{self.diameter:g} mm is too small for a hob with this module and these starts"
            raise refusal("hob.diameter", problem, f"Use at least {least:g} mm")
        if self.feed > (most := min(math.sqrt(0.3 * module * self.diameter), design.face_width / 2)):
            problem = f"A feed of {self.feed:g} mm would leave ridges in place of a smooth flank"
            raise refusal("hob.feed", problem, f"Use less than {most:.3g} mm")
        # The arc may neither get steeper than 30°, nor fall by more than a whole tooth.
        least = self.depth + max(design.face_width, design.face_width**2 / (16 * module) + module)
        if design.crowning_radius < least:
            problem = (
                f"With a crowning radius of {design.crowning_radius:g} mm, the teeth fall away before the "
                "ends of the face"
            )
            raise refusal("crowning_radius", problem, f"Use more than {least:.4g} mm, or a narrower face")

    @property
    def form_radius(self) -> float:
        """Where the flanks begin, in the middle of the face."""
        return max(float(foot.circles[len(self.cut.sections) // 2].real) for foot in self.cut.feet.values())

    def add_teeth(self, findings: Findings) -> None:
        design = self.design
        crowning = self.crowning
        cut = self.cut
        findings.resolved |= {
            "hob.diameter": self.diameter,
            "hob.feed": self.feed,
            "tool.addendum": self.depths.addendum,
            "tool.dedendum": self.depths.dedendum,
            "tool.tip_radius": self.rounding,
        }
        if self.depths.addendum < 1 and not (design.tool.addendum or design.tool.dedendum):
            findings.notes.append(
                f"These are stub teeth, with an addendum of {self.depths.addendum:g} modules and a dedendum "
                f"of {self.depths.dedendum:g}, since no pinion cutter shapes a useful sleeve at full depth."
            )
        drop = float(crowning.drop(design.face_width / 2))
        findings.add(
            "mm", crowning_drop=drop, ideal_end_thinning=2 * drop * math.tan(crowning.pressure_angle)
        )

        def where(index: int) -> str:
            return f"{abs(cut.sections[index]):.3g} mm from the middle of the face"

        # Undercut comes from all passes together, which cut nearly as the ideal rack does.
        ideal = crowning.blank(design.face_width, self.tip, hobbed=False)
        root, tip = ideal.span(cut.sections)
        foot = flank_foot(crowning.ideal, 1, root, tip)
        folds = {
            "drive and coast": singular_points(crowning.rack, crowning.rack_machine, 1, foot, tip - root)
        }
        remedy = "Use a larger crowning_radius or tool.pressure_angle, a narrower face or more teeth."
        findings.checks.append(outputs.undercut_check("hub", folds, where, design.module, remedy, "hub"))
        thinnest = int(cut.land.round(9).argmin())
        remedy = "Use a smaller tool.addendum or tool.pressure_angle."
        findings.checks.append(
            outputs.land_check("hub", float(cut.land[thinnest]), where(thinnest), design.module, remedy)
        )

    def add_surfaces(self, findings: Findings, depth: float) -> None:
        """Compare the surfaces on the working flank, which reaches `depth` under the pitch line."""
        design = self.design
        crowning = self.crowning
        surfaces = compare_surfaces(crowning, design.face_width, self.feed, depth, self.tip)
        z = surfaces.z
        heights = surfaces.heights
        twist = surfaces.twist
        total = surfaces.total
        findings.add("mm", feed_mark_depth=surfaces.feed_mark_depth)
        findings.add("mm", hobbed_deviation=extremes(twist), real_deviation=extremes(total))
        labels = "distance from the middle of the face (mm)", "height above the pitch line (mm)"
        for name, title, values in (
            ("hobbed_deviation", "The hobbed drive flank less the ideal one, at a fine feed", twist),
            ("real_deviation", "The same pass by pass, with its feed marks", total),
        ):
            field = Field("extra material (µm)", z, heights, 1000 * values)
            findings.charts.append(Chart(name, title, *labels, field=field))
        pitch = int(np.abs(heights).argmin())
        traces = (
            Series("pass by pass", z, 1000 * total[pitch]),
            Series("fine feed", z, 1000 * twist[pitch], "dashed"),
        )
        findings.charts.append(
            Chart("feed_marks", "Feed marks near the pitch line", labels[0], "extra material (µm)", traces)
        )

        grids = {name: outputs.measuring_circles(self.cut, side) for side, name in NAMES.items()}
        measured = {
            "ideal": {name: crowning.ideal(side, grids[name]) for side, name in NAMES.items()},
            "hobbed": {name: crowning.hobbed(side, grids[name]) for side, name in NAMES.items()},
            "passes": {
                name: crowning.pass_by_pass(side, grids[name], self.feed) for side, name in NAMES.items()
            },
        }
        for surface, cuts in measured.items():
            seated = {name: self.seat.grid(cut.points, cut.normals) for name, cut in cuts.items()}
            findings.attachments[f"hub-flanks-{surface}.csv"] = partial(outputs.grids_csv, seated)
        solved = [cut for cuts in measured.values() for cut in cuts.values()]
        findings.checks.append(outputs.convergence_check([*surfaces.envelopes, *solved]))

    def add_machine(self, findings: Findings) -> None:
        crowning = self.crowning
        # Hub and hob look the same when turned end for end, so one wall gives the travel for both.
        edges = self.cut.space.ahead.circles[:, [0, -1]]
        end = float(np.abs(crowning.touching(1, edges)[1]).max())
        clear = crowning.clear_travel(complex(edges[-1, 1]))
        if clear is None:
            findings.notes.append(
                "The hob stays within the blank along its whole arc, so feed it in radially at the start."
            )
        travel = np.linspace(-1, 1, _TABLE_ROWS) * max(clear or 0, end)
        distance = crowning.center_distance(travel)
        ratio = crowning.feed_ratio(travel)
        findings.add(
            "mm", hob_path_radius=crowning.path_radius, hob_center_distance=crowning.center_distance(0.0)
        )
        findings.add("mm", hob_travel=2 * end, hob_run_in=None if clear is None else max(clear - end, 0))
        self._add_boss_room(findings, end)
        findings.add("", end_feed_ratio=crowning.feed_ratio(end))
        findings.add("deg", hob_lead_angle=math.degrees(crowning.lead_angle))
        x_label = "hob's axial position, from the middle of the face (mm)"
        findings.charts += [
            Chart(
                "hob_path",
                "The hob's path",
                x_label,
                "center distance (mm)",
                (Series("path", travel, distance),),
            ),
            Chart(
                "feed_ratio",
                "Feed ratio",
                x_label,
                "radial feed / axial feed",
                (Series("ratio", travel, ratio),),
            ),
        ]
        header = "axial position (mm),center distance (mm),radial feed / axial feed"
        findings.attachments["hobbing-table.csv"] = lambda: outputs.table_csv(
            header, np.column_stack([travel, distance, ratio])
        )

    def _add_boss_room(self, findings: Findings, end: float) -> None:
        """Past the end of the face, the hob's arc goes on below the roots, where it may meet a boss."""
        crowning = self.crowning
        boss = self.design.body.value("hub.diameter", 0, 2)
        if not boss:
            return
        most = 2 * float(crowning.center_distance(end) - crowning.hob_radius - crowning.dedendum)
        message = f"Running out toward the boss, the hob stays outside a diameter of {most:.4g} mm."
        if boss > most:
            message += " It cuts into the boss: use a smaller body.hub.diameter."
        status: Status = "warn" if boss > most else "pass"
        findings.checks.append(Check("hob_run_out", status, boss, most, message, "mm", Place("hub")))
