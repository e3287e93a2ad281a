"""From the file to a model: the fitted surface, and the wall behind it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cogsmith.analysis.scans.lining import cell_areas, median_thickness, one_sided_share, thickness_map
from cogsmith.analysis.scans.revolved import Reconstruction, measured_wall, not_revolved, reconstruct
from cogsmith.analysis.scans.revolved_errors import points_off_surface
from cogsmith.analysis.scans.robust import thinned
from cogsmith.analysis.scans.thicken import Wall, cross_section
from cogsmith.analysis.scans.vessel import Tracing, fitted, traced
from cogsmith.errors import InputError, refusal
from cogsmith.inputs.cloud import MAX_CLOUD_BYTES, Cloud, read_cloud
from cogsmith.kinds.revolved_scan.keys import RevolvedScanKeys
from cogsmith.numerics.arrays import Floats, Points
from cogsmith.result import Check, Findings, Status

_USUAL_WALL = 0.03
"""As a share of the largest diameter: the first thickness that is tried where the scan shows none."""
_MESH_POINTS = (200_000, 1_000_000)
"""The fewest and the most points that are spread over a mesh's faces."""
_SECTION_POINTS = 300_000
"""The most points to which the grid on a traced section is fitted."""
_CLEARLY_BETTER = 0.01
"""The share of the points that a traced section must explain beyond what the view from outside does."""
_ONE_SIDED = 0.05
"""The share of a measured wall that may lack one of its sides, as under a handle."""
_VOLUME_LIMIT = 0.03
"""The share by which the body may differ from a closed mesh. Rounded corners account for under 2%."""
_SMALLEST = 2.0
"""In mm: a part that is smaller, in a file without a unit, was probably saved in meters."""
_ASSUMED = "The scan shows no even wall or bore, so the thickness is assumed. Give thickness or bore."
_SOLID = "The scan closes at both ends and shows no inside, so the part is taken as solid."


@dataclass(frozen=True, eq=False)
class Model:
    """`ring` is the closed axial section, as radius + i·z, and `note` tells where the wall comes from.

    `strays` and `unexplained` are shares of the `points`. `thickness` is a map of the scanned wall, if any.
    """

    points: Floats
    fit: Reconstruction
    wall: Wall
    ring: Points
    note: str
    strays: float
    unexplained: float
    thickness: Floats | None


def read_scan(findings: Findings, design: RevolvedScanKeys) -> Cloud:
    cloud = read_cloud(design.file.read(MAX_CLOUD_BYTES), design.file.name, design.unit)
    findings.notes += cloud.notes
    size = float(np.ptp(cloud.points, axis=0).max())
    if design.unit is None and size < _SMALLEST:
        message = f"The scan is only {size:.3g} mm across. If the file is in meters, give its unit."
        findings.checks.append(Check("unit", "warn", size, _SMALLEST, message, "mm"))
    return cloud


def best_model(design: RevolvedScanKeys, cloud: Cloud) -> Model:
    """A vessel with both sides is fitted by its section, and any other part as it is seen from outside.

    The view from outside keeps corners sharper, but misses recesses: then the section serves there too.
    """
    points, normals = cloud.with_normals(int(np.clip(len(cloud.points) // 3, *_MESH_POINTS)))
    try:
        tracing = traced(points, normals, design.upside_down)
    except (ValueError, IndexError):
        tracing = None

    def by_section(tracing: Tracing) -> Model:
        some = thinned(len(points), _SECTION_POINTS)
        facing = None if normals is None else normals[some]
        return _model(design, points[some], lambda: fitted(tracing, points[some], facing, design.cell_size))

    if tracing and tracing.is_vessel:
        return by_section(tracing)
    try:
        model = _model(design, points, lambda: reconstruct(points, design.cell_size, design.upside_down))
    except InputError as error:
        if not tracing:
            raise
        try:
            return by_section(tracing)
        except InputError:
            raise error from None
    if tracing and (tracing.has_both_sides or model.fit.second_axis or _misfit(model) > _CLEARLY_BETTER):
        try:
            other = by_section(tracing)
        except InputError:
            return model
        is_measured = other.wall.lining and model.note == _ASSUMED
        gain = _misfit(model) - _misfit(other)
        # About a wrong axis, a whole rim looks like one with a piece missing.
        is_fuller = _scanned(other) > _scanned(model) + 0.05
        if is_measured or gain > _CLEARLY_BETTER or (is_fuller and gain > -_CLEARLY_BETTER):
            return other
    return model


def _scanned(model: Model) -> float:
    skin = model.fit.skin
    return float(np.average(skin.scanned, weights=cell_areas(skin)))


def _misfit(model: Model) -> float:
    """The share of the points that the model lacks, and of its surface that it invents all the way round."""
    skin = model.fit.skin
    radii = skin.body.profile.nodes.real[1:]
    invented = np.average(skin.scanned.mean(axis=1) < 0.1, weights=radii + 1e-9)
    return model.unexplained + float(invented)


def _model(design: RevolvedScanKeys, points: Floats, fitting: Callable[[], Reconstruction]) -> Model:
    try:
        fit = fitting()
    except InputError:
        raise
    except (ValueError, IndexError):
        # Points without a surface leave some step with nothing to fit.
        raise not_revolved("its points form no surface about an axis") from None
    thickness = thickness_map(fit.skin, fit.lining) if fit.lining else None
    if thickness is not None and np.isnan(thickness).all():
        thickness = None
    wall, ring, note = _wall(design, fit, points, thickness)
    return Model(points, fit, wall, ring, note, *points_off_surface(fit, points, wall, ring), thickness)


def _wall(
    design: RevolvedScanKeys, fit: Reconstruction, points: Floats, thickness: Floats | None
) -> tuple[Wall, Points, str]:
    """The first wall that fits, the section that it gives, and a note on it."""
    profile = fit.skin.body.profile
    widest = 2 * float(profile.nodes.real.max())
    if design.thickness is not None or design.bore is not None:
        choices = [(Wall(design.thickness, design.bore or 0), "")]
    else:
        choices = []
        if thickness is not None:
            note = "Both sides were scanned, so the wall is as measured, and thickness is its median."
            choices.append((Wall(median_thickness(fit.skin, thickness), lining=fit.lining), note))
        elif measured := measured_wall(fit, points):
            choices.append(
                (
                    measured,
                    "The inner surface is a smooth fit to the scanned points that lie behind the outer "
                    "surface.",
                )
            )
        if all(fit.poles):
            choices.append((Wall(), _SOLID))
        choices += [(Wall(float(f"{_USUAL_WALL * widest / 2**k:.1g}")), _ASSUMED) for k in range(6)]
    for wall, note in choices:
        if (ring := cross_section(profile, wall)) is not None:
            return wall, ring, note
    if design.bore:
        narrowest = 2 * profile.nodes.real.min()
        remedy = (
            f"Use less than {narrowest:.4g} mm"
            if narrowest
            else "An end of the part is closed: give a thickness"
        )
        raise refusal("bore", f"{design.bore:g} mm breaks through the surface", remedy)
    if design.thickness:
        problem = f"A wall of {design.thickness:g} mm does not fit within a part {widest:.4g} mm wide"
        raise refusal("thickness", problem, "Use a thinner one, or bore = 0 for a solid part")
    raise not_revolved("its profile crosses itself")


def add_wall(findings: Findings, model: Model) -> None:
    if model.note:
        findings.notes.append(model.note)
    if model.wall.thickness:
        findings.add("mm", thickness=model.wall.thickness)
    else:
        findings.add("mm", bore=model.wall.bore)
    if model.note == _ASSUMED:
        message = (
            "The scan shows only one side of the wall, or its noise blurs the two sides into one. The "
            "thickness is a guess, and so are the volumes. Give thickness or bore."
        )
        findings.checks.append(Check("wall", "warn", model.wall.thickness, None, message, "mm"))
    elif model.wall.lining and (share := one_sided_share(model.fit.skin, model.wall.lining)) > _ONE_SIDED:
        message = (
            f"{share:.0%} of the wall was scanned from one side only. There its thickness is a guess, "
            "and the volumes are rough."
        )
        findings.checks.append(Check("wall", "warn", 100 * share, 100 * _ONE_SIDED, message, "%"))


def add_mesh_volume(findings: Findings, design: RevolvedScanKeys, cloud: Cloud, volume: float) -> None:
    """Hold the body's `volume` in mm³ against that of a closed mesh, unless a key has set the wall."""
    if design.thickness is not None or design.bore is not None or not (enclosed := cloud.enclosed_volume()):
        return
    findings.add("mm³", mesh_volume=enclosed)
    miss = abs(volume / enclosed - 1)
    message = f"The body's volume is within {miss:.1%} of what the scanned mesh encloses."
    if miss > _VOLUME_LIMIT:
        message = (
            f"The body's volume is {miss:.0%} {'above' if volume > enclosed else 'below'} what the scanned "
            "mesh encloses. A handle, a spout or a second body is not part of the model."
        )
    status: Status = "warn" if miss > _VOLUME_LIMIT else "pass"
    findings.checks.append(Check("volume", status, 100 * miss, 100 * _VOLUME_LIMIT, message, "%"))
