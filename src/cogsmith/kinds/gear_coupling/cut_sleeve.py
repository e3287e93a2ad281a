"""What every sleeve has, however it is cut."""

import math

import numpy as np

from cogsmith.analysis.spatial.coupling import Sleeve
from cogsmith.errors import refusal
from cogsmith.families.spatial.report import MEASURED, Grid
from cogsmith.geometry.outline import Outline, Role
from cogsmith.kinds.gear_coupling.keys import Depths, GearCouplingKeys
from cogsmith.numerics.arrays import Floats, Points
from cogsmith.result import Check, Findings, Place

MARGIN = 0.02
"""In modules: the room that a default keeps from each limit."""
ROUNDING = 0.05
"""In modules: the radius of the cutter's corners."""
_USUAL_ADDENDUM = 0.8
"""In modules: the sleeve's addendum, where the cutter and the hub's fillets allow it."""


class CutSleeve:
    """By default its tips stay outside `hub_form`, the radius at which the hub's flanks begin."""

    addendum: float
    designed: Outline
    outline: Outline
    mark_depth = 0.0
    """How high the feed marks stand on its flanks."""

    def __init__(self, design: GearCouplingKeys, depths: Depths, hub_form: float, tolerance: float) -> None:
        self.design = design
        self.depths = depths
        self.hub_form = hub_form
        self.angle = math.radians(design.tool.pressure_angle)
        self.fine = min(tolerance, design.module / 10_000)
        self.width = design.sleeve.face_width or 1.5 * design.face_width
        if self.width < design.face_width:
            problem = f"{self.width:g} mm is shorter than the hub's teeth"
            raise refusal("sleeve.face_width", problem, f"Use at least {design.face_width:g} mm")

    def _addenda(self) -> list[float]:
        """The given addendum, or the usual ones from the highest down."""
        design = self.design
        if design.sleeve.addendum:
            return [design.sleeve.addendum]
        room = min(design.teeth / 2 - self.hub_form / design.module, self.depths.dedendum - 0.1) - MARGIN
        usual = max(min(_USUAL_ADDENDUM, room), 0.1)
        return [k / 20 for k in range(int(20 * usual + 1e-9), 1, -1)]

    def _make(self, designed: Outline) -> None:
        self.designed = designed
        self.outline = self.design.fabrication.in_full.process.cleared(designed, self.fine)

    def _wall(self, *roles: Role) -> tuple[Points, Points]:
        """Points and normals on the counter-clockwise side of the tooth on +x, from the tip outward."""
        half_pitch = np.pi / self.design.teeth
        edges = [edge for edge in self.outline.edges if 0 < np.angle(edge.points.mean()) < half_pitch]
        walls = [
            Outline.from_edges([edge]).subdivided(self.design.module / 1000)
            for edge in edges
            if edge.role in roles
        ]
        if not walls:
            raise refusal(
                "backlash",
                "The cutter leaves the sleeve no flanks",
                "Use less backlash, or a smaller tool.dedendum",
            )
        points = np.concatenate([wall.points for wall in walls])
        order = np.argsort(np.abs(points))
        return points[order], np.concatenate([wall.normals for wall in walls])[order]

    def finished(self) -> Sleeve:
        points, _ = self._wall(Role.DRIVE_FLANK, Role.COAST_FLANK, Role.FILLET, Role.RELIEF)
        crests = self.mark_depth / math.cos(self.angle)
        return Sleeve(np.abs(points), np.angle(points), self.width, crests, self.design.sleeve.pitch_error)

    def grids(self) -> dict[str, Grid]:
        """The hub's drive flanks push on the sleeve's."""
        points, normals = self._wall(Role.DRIVE_FLANK, Role.COAST_FLANK)
        shares = np.linspace(0.05, 0.95, MEASURED)
        radii = np.abs(points)
        rows = np.searchsorted(radii, radii[0] + shares * np.ptp(radii))

        def grid(level: Points, z: Floats | float) -> Floats:
            return np.stack(
                np.broadcast_arrays(level.real[:, None], level.imag[:, None], z + 0 * shares), axis=-1
            )

        coast = points[rows], normals[rows]
        return {
            name: (grid(points, shares * self.width), grid(normals, 0.0))
            for name, (points, normals) in (("drive", np.conj(coast)), ("coast", coast))
        }

    def add_checks(self, findings: Findings) -> None:
        design = self.design
        module = design.module
        place = Place("sleeve")
        findings.resolved |= {"sleeve.addendum": self.addendum, "sleeve.face_width": self.width}
        radii = np.abs(self._wall(Role.DRIVE_FLANK, Role.COAST_FLANK, Role.RELIEF)[0])
        inner = float(radii[0] - self.hub_form)
        hub_tip = module * (design.teeth / 2 + self.depths.addendum) - design.fabrication.clearance
        room = min(inner, float(radii[-1]) - hub_tip)
        message = f"When aligned, each part's tips stay {room:.3g} mm from the other's fillets."
        if room < 0:
            message = "The hub's tips reach the sleeve's fillets. Use a larger tool.dedendum."
            if room == inner:
                message = "The sleeve's tips reach the hub's fillets. Use a smaller sleeve.addendum."
        findings.checks.append(
            Check("fillet_clearance", "warn" if room < 0 else "pass", room, 0, message, "mm", place)
        )
