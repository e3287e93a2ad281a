"""Tables, frames and checks that all the spatial kinds give."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cogsmith.bodies.toothed_part import ToothedPart
from cogsmith.cutting.spatial.envelope import Envelope
from cogsmith.cutting.spatial.singular import Singular
from cogsmith.cutting.spatial.teeth import CutTeeth
from cogsmith.errors import refusal
from cogsmith.families.toothed.tooth_checks import POINTED_TIP, THIN_TIP
from cogsmith.geometry.mass import Moments
from cogsmith.geometry.outline import circle
from cogsmith.geometry.solids.shapes import Placed, Shape
from cogsmith.numerics.arrays import Floats, Points
from cogsmith.result import Check, Findings, Place, Placement, Status
from cogsmith.wording import significant

MEASURED = 15
"""The rows and the columns of a grid for a measuring machine."""

Grid = tuple[Floats, Floats]
"""Points and unit normals out of the material, each (rows, columns, 3). NaN marks a point not found."""


@dataclass(frozen=True, eq=False)
class Seat:
    """A part that lies between two `ends` on the z axis of its working frame.

    Its own frame starts at z = 0 on the lower end, or on the upper one if it is `flipped`.
    """

    ends: tuple[float, float]
    flipped: bool = False

    @property
    def frame(self) -> Floats:
        """From the working frame to the part's own."""
        frame = np.diag([1.0, -1, -1, 1]) if self.flipped else np.eye(4)
        frame[2, 3] = self.ends[1] if self.flipped else -self.ends[0]
        return frame

    def grid(self, points: Floats, normals: Floats) -> Grid:
        turn = self.frame[:3, :3].T
        return points @ turn + self.frame[:3, 3], normals @ turn

    def own(self, moments: Moments) -> Moments:
        """In the part's own frame."""
        return replace(moments, first=moments.first.conjugate()) if self.flipped else moments

    def placement(self, degrees: Floats, standing: Floats) -> Placement:
        """The part turned by `degrees`. The matrix `standing` places its working frame in the assembly."""
        return Placement(-degrees if self.flipped else degrees, frame=standing @ np.linalg.inv(self.frame))

    def toothed_part(
        self, name: str, solid: Callable[[], Shape], core: float, module: float, placement: Placement
    ) -> ToothedPart:
        """The part for a body whose features stay within the radius `core`."""
        room = circle(core, module / 1000)
        width = self.ends[1] - self.ends[0]
        return ToothedPart(
            name,
            room,
            room,
            module,
            placements=(placement,),
            width=width,
            solid=lambda: Placed(solid(), self.frame),
        )


def table_csv(header: str, rows: Floats) -> bytes:
    lines = [",".join(f"{value:.8f}".rstrip("0").rstrip(".") for value in row) for row in rows.round(8) + 0]
    return "\n".join([header, *lines, ""]).encode()


def grids_csv(grids: Mapping[str, Grid]) -> bytes:
    """One line for each point. One that was not found keeps its line, with empty coordinates."""
    lines = ["surface,row,column,x (mm),y (mm),z (mm),nx,ny,nz"]
    for name, grid in grids.items():
        for row, points in enumerate((np.dstack(grid).round(7) + 0).tolist(), 1):
            for column, point in enumerate(points, 1):
                cells = [f"{value:.7f}" if math.isfinite(value) else "" for value in point]
                lines.append(",".join([name, str(row), str(column), *cells]))
    return "\n".join([*lines, ""]).encode()


def measuring_circles(cut: CutTeeth, side: int, rows: int = MEASURED, inset: float = 0.05) -> Points:
    """An even grid on a flank above its fillet, which stays the share `inset` clear of each edge."""
    shares = np.linspace(inset, 1 - inset, rows)
    borders = (cut.feet[side].circles, cut.flanks[side].circles[-1])
    order = np.argsort(cut.sections)
    sections = cut.sections[0] + shares * (cut.sections[-1] - cut.sections[0])
    foot, tip = (np.interp(sections, cut.sections[order], row[order]) for row in borders)
    return foot + shares[:, None] * (tip - foot)


def convergence_check(grids: Sequence[Envelope]) -> Check:
    missing = np.concatenate([grid.circles[~grid.found] for grid in grids])
    total = sum(grid.found.size for grid in grids)
    if not len(missing):
        return Check("convergence", "pass", 0, 0, f"All {total} points meet the equation of meshing.")
    message = (
        f"{len(missing)} of {total} points have no solution, first at the radius {missing[0].real:.4g} mm "
        f"and z = {missing[0].imag:.4g} mm. They are left blank in charts and tables."
    )
    return Check("convergence", "warn", len(missing), 0, message)


def land_check(part: str, land: float, where: str, module: float, remedy: str) -> Check:
    status: Status = "pass"
    if land < POINTED_TIP * module:
        status = "fail"
    elif land < THIN_TIP * module:
        status = "warn"
    limit = (POINTED_TIP if status == "fail" else THIN_TIP) * module
    message = f"The thinnest tip is {land:.3f} mm ({land / module:.2f} modules) thick, on the {part} {where}."
    if status != "pass":
        message += f" {remedy}"
    return Check("tip_thickness", status, land, limit, message, "mm", Place(part))


def undercut_check(
    noun: str,
    folds: Mapping[str, Singular],
    where: Callable[[int], str],
    module: float,
    remedy: str,
    part: str,
) -> Check:
    """`folds` holds each flank's singular points by the flank's name, and `where` names a section."""
    flank = max(folds, key=lambda name: folds[name].undercut.max())
    depths = folds[flank].undercut
    limit = module / 1000
    if depths.max() <= limit:
        return Check("undercut", "pass", float(depths.max()), limit, "The hob undercuts no flank.", "mm")
    message = f"The hob undercuts the {noun}'s {flank} flank, most {where(int(depths.argmax()))}. {remedy}"
    return Check("undercut", "warn", float(depths.max()), limit, message, "mm", Place(part))


def mesh_tolerance(given: float | None, module: float, usual_parts: int, teeth: int) -> float:
    """By default module / `usual_parts`, and more past 100 teeth, so that a mesh keeps a like size.

    It is never over module / 100.
    """
    if given and given > module / 100:
        raise refusal(
            "tolerance",
            f"A tolerance of {given:g} mm is too coarse to keep the shape of the teeth",
            f"Use at most {module / 100:.3g} mm",
        )
    usual = float(f"{module / usual_parts * max(teeth / 100, 1) ** 0.9:.2g}")
    return given or min(usual, module / 100)


def add_accuracy(findings: Findings, error: float, tolerance: float) -> None:
    findings.add("mm", mesh_error=error)
    message = f"The triangles of the solids lie within {significant(error * 1000, 2)} µm of the true flanks."
    if error > tolerance:
        message += (
            " That misses the tolerance, at a crease or because a finer mesh would be too large."
            " STEP faces may stray there too; the CSV grids are exact. Use a larger tolerance."
        )
    status: Status = "pass" if error <= tolerance else "warn"
    findings.checks.append(Check("mesh_accuracy", status, error, tolerance, message, "mm"))
