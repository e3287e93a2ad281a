"""The steps of `revolved-scan`, and its report."""

from functools import partial

import numpy as np

from cogsmith.analysis.scans.revolved import Reconstruction, not_revolved
from cogsmith.analysis.scans.revolved_errors import (
    form_errors,
    largest_radius,
    residual_map,
    residual_rms,
)
from cogsmith.analysis.scans.thicken import Piece, Wall, solids
from cogsmith.geometry.outline import Section, outline_through
from cogsmith.kinds.revolved_scan.coats import Coating, coated
from cogsmith.numerics.arrays import Floats, Points
from cogsmith.result import Chart, Check, Field, Findings, Part, Series, Status
from cogsmith.wording import significant

AXIS_LIMIT = 0.1
"""In degrees: the uncertainty of the axis that gets a warning."""
UNEXPLAINED_WARNS, UNEXPLAINED_FAILS = 0.05, 0.3
"""The shares of the points on surfaces that the model lacks, above which the fit warns and fails."""
OUT_OF_ROUND = 0.06
"""As a share of the largest radius: the rms departure from the mean profile that fails."""


def add_axis(findings: Findings, fit: Reconstruction) -> None:
    pose = fit.skin.body.pose
    error = float(np.degrees(fit.axis_error))
    findings.add("", axis_direction=pose.frame[2], x_direction=pose.frame[0])
    findings.add("mm", axis_point=pose.origin)
    findings.add("deg", axis_uncertainty=error)
    message = f"Noise leaves the axis uncertain by {significant(error, 2)}°."
    if fit.second_axis:
        message = (
            "The shape is nearly a sphere or too rough: another axis fits about as well. Check the picture."
        )
    elif error > AXIS_LIMIT:
        message += " Scan more of the way round, or more densely."
    status: Status = "warn" if fit.second_axis or error > AXIS_LIMIT else "pass"
    findings.checks.append(Check("axis", status, error, AXIS_LIMIT, message, "deg"))


def add_shape(findings: Findings, fit: Reconstruction, ring: Points) -> None:
    form = form_errors(fit.skin)
    profile = fit.skin.body.profile
    widest = 2 * largest_radius(profile)
    findings.add("mm", height=np.ptp(profile.nodes.imag), max_diameter=widest, ovality=form.ovality)
    findings.add("mm", deepest_dent=form.deepest_dent, cell_size=profile.step)
    findings.add("%", missing_area=form.missing_percent)

    rms = form.rms
    status: Status = "pass" if rms <= OUT_OF_ROUND * widest / 2 else "fail"
    message = f"Through dents and ovality, the surface deviates by {rms:.3g} mm rms from the mean profile."
    if status == "fail":
        message += " This is hardly a body of revolution: do not rely on the profile or the filler."
    findings.checks.append(Check("roundness", status, rms, OUT_OF_ROUND * widest / 2, message, "mm"))
    closed = np.append(ring, ring[0])
    series = (Series("section", closed.real, closed.imag), Series("mirrored", -closed.real, closed.imag))
    findings.charts.append(
        Chart("profile", "Mean profile", "radius (mm)", "height (mm)", series, equal_axes=True)
    )
    findings.charts.append(
        surface_map("form", "Dents and ovality", "out from the mean profile (mm)", form.departure, fit)
    )


def surface_map(name: str, title: str, label: str, values: Floats, fit: Reconstruction) -> Chart:
    """A chart of the unrolled surface."""
    profile = fit.skin.body.profile
    rows, columns = values.shape
    middles = [
        (np.arange(cells) * 2 + 1) * skin_cells // (2 * cells)
        for cells, skin_cells in zip(values.shape, fit.skin.scanned.shape, strict=True)
    ]
    scanned = fit.skin.scanned[np.ix_(*middles)]
    x = (np.arange(columns) + 0.5) * 360 / columns
    y = (np.arange(rows) + 0.5) * profile.step * profile.rows / rows
    down = rows // 200 + 1
    across = columns // 240 + 1
    field = Field(label, x[::across], y[::down], np.where(scanned, values, np.nan)[::down, ::across])
    return Chart(name, title, "angle (deg)", "length along the profile (mm)", field=field)


def add_deviation(
    findings: Findings, fit: Reconstruction, points: Floats, strays: float, unexplained: float
) -> None:
    rms = residual_rms(fit)
    findings.add("", points=len(points))
    findings.add("%", outliers=100 * strays)
    findings.add("mm", noise=fit.noise, deviation_rms=rms)

    status: Status = "pass"
    if unexplained > UNEXPLAINED_FAILS:
        status = "fail"
    elif unexplained > UNEXPLAINED_WARNS:
        status = "warn"
    message = (
        f"The scan lies within {rms:.3g} mm rms of the surface, apart from {strays:.1%} of its points, "
        "which are outliers."
    )
    if status != "pass":
        message = (
            f"{unexplained:.0%} of the points form surfaces that the model lacks, such as a handle, "
            "a stand or a recess. Cut those from the scan, or check thickness and bore."
        )
    limit = UNEXPLAINED_FAILS if status == "fail" else UNEXPLAINED_WARNS
    findings.checks.append(Check("fit", status, 100 * unexplained, 100 * limit, message, "%"))

    title = "The scan against the surface"
    findings.charts.append(
        surface_map("deviation", title, "scan less surface (mm)", residual_map(fit, points), fit)
    )


def made_pieces(findings: Findings, fit: Reconstruction, wall: Wall) -> dict[str, Piece]:
    """The body and any filler, by name."""
    pieces = solids(fit.skin, fit.poles, wall)
    if pieces["body"].solid.volume <= 0:
        raise not_revolved("its surface folds over itself")
    findings.add("mm³", volume=pieces["body"].solid.volume)
    if "filler" not in pieces:
        return pieces
    if (volume := pieces["filler"].solid.volume) <= 0:
        message = (
            "The scan has gaps, but the wall folds over itself there, so no filler is made. "
            "Scan the gaps, or check thickness and bore."
        )
        findings.checks.append(Check("filler", "warn", volume, 0, message, "mm³"))
        return {"body": pieces["body"]}
    findings.add("mm³", filler_volume=volume)
    findings.notes.append(
        "The filler is an estimate: it carries the profile and the ovality across the gap, and meets "
        "the body without clearance."
    )
    return pieces


def add_parts(
    findings: Findings, pieces: dict[str, Piece], coatings: dict[str, Coating], ring: Points, noise: float
) -> None:
    tolerance = max(noise / 4, 0.001)
    for name, piece in pieces.items():
        part = Part(name, solid=partial(getattr, piece, "solid"), tolerance=tolerance)
        findings.parts.append(coated(part, piece, coatings.get(name)))
    findings.parts.append(Part("profile", Section(outline_through(ring)), placements=(), tolerance=tolerance))
