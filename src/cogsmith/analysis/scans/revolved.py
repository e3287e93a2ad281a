"""From a raw point cloud to the fitted surface of a body of revolution."""

from dataclasses import dataclass, replace

import numpy as np

from cogsmith import progress
from cogsmith.analysis.scans.axis import Pose, axis_of_normals, axis_of_rim, local_planes
from cogsmith.analysis.scans.lining import Lining
from cogsmith.analysis.scans.profile import first_profile, fit_revolution, trimmed
from cogsmith.analysis.scans.robust import TUKEY, thinned
from cogsmith.analysis.scans.skin import Skin, shrink, without_pinches
from cogsmith.analysis.scans.thicken import Wall
from cogsmith.errors import InputError, refusal
from cogsmith.numerics.arrays import Bools, Floats

FEWEST_POINTS = 1000
"""A scan with fewer distinct points is refused."""
MOST_CELLS = 600
_SAMPLE = 40_000
"""The scan is thinned to this many points to find its axis."""
_ASKEW = 0.3


@dataclass(frozen=True, eq=False)
class Reconstruction:
    """`places` and `residuals` hold, for each point, its row on the grid and its height over the surface.

    `axis_error` is in radians. `second_axis` tells that another axis would serve about as well.
    A `lining` is the scanned inside.
    """

    skin: Skin
    poles: tuple[bool, bool]
    places: Floats
    residuals: Floats
    noise: float
    axis_error: float
    second_axis: bool
    lining: Lining | None = None

    @property
    def reach(self) -> float:
        """How far a point may lie from the surface and still belong to it."""
        return TUKEY * self.noise + 0.1 * self.skin.body.profile.step

    @property
    def on_surface(self) -> Bools:
        return (
            (np.abs(self.residuals) < self.reach)
            & (self.places > -1)
            & (self.places < len(self.skin.heights) + 1)
        )


def not_revolved(why: str) -> InputError:
    return refusal(
        "file", f"The scan is not a body of revolution: {why}", "Scan the part alone, without its stand"
    )


def check_cell(cell: float, length: float, girth: float) -> None:
    """Refuse a cell size that makes too few or too many cells on a profile of this length and girth."""
    if not 8 <= length / cell <= max(length, girth) / cell <= 2 * MOST_CELLS:
        remedy = f"Use {max(length, girth) / (2 * MOST_CELLS) * 1.01:.3g} to {length / 8.1:.3g} mm"
        raise refusal("cell_size", f"A cell of {cell:g} mm does not suit a part of this size", remedy)


def reconstruct(points: Floats, cell: float | None, upside_down: bool) -> Reconstruction:
    """`cell` is the size of the grid's cells in mm; by default it suits the number of points."""
    progress.report(0, 3, "finding the axis")
    sample = np.unique(points[thinned(len(points), _SAMPLE)], axis=0)
    if len(sample) < FEWEST_POINTS:
        problem = f"The scan has {len(sample):,} distinct points, and at least {FEWEST_POINTS:,} are needed"
        raise refusal("file", problem, "Scan more densely, or use a mesh")
    sample, normals, roughness = local_planes(sample)
    spreads = np.linalg.eigvalsh(np.cov(sample.T))
    noise = float(np.median(roughness))
    if spreads[0] < max(9 * noise**2, 1e-6 * spreads[2]):
        raise not_revolved("it is flat, or no surface at all")
    # Patches that span an edge or both sides of a thin wall have no true normal.
    smooth = np.flatnonzero(roughness <= np.quantile(roughness, 0.8))
    smooth = smooth[thinned(len(smooth), 6000)]
    pose, miss, other_miss = axis_of_normals(sample[smooth], normals[smooth])
    if miss > _ASKEW:
        raise not_revolved("its normals meet no common axis")
    if second_axis := other_miss < 1.5 * miss + 0.005:
        pose = axis_of_rim(sample[roughness < 2 * noise], normals[roughness < 2 * noise])
    if upside_down:
        pose = Pose(pose.origin, pose.frame * [[1], [-1], [-1]])

    progress.report(1, 3, "fitting the profile")
    radii, angles, z = pose.cylindrical(sample)
    rough = first_profile(radii + 1j * z, angles, 60)
    length = 60 * rough.step
    girth = 2 * np.pi * rough.nodes.real.max()
    if cell:
        check_cell(cell, length, girth)
    size = cell or np.sqrt(length * girth / np.clip(len(points) / 2, 6000, 60_000))
    rows = (
        round(length / size)
        if cell
        else int(np.clip(length / size, min(len(sample) // 100, 200), MOST_CELLS))
    )
    columns = max(round(girth / size), 24) if cell else int(np.clip(girth / size, 96, MOST_CELLS))
    body, axis_error = fit_revolution(
        sample, pose, int(np.clip(rows, 12, len(sample) // 40)), noise, not second_axis
    )
    body, poles = trimmed(body, sample, noise, max(rows, 8))

    progress.report(2, 3, "shrinking the grid")
    skin, places, residuals, noise = shrink(body, points, columns, noise)
    scanned = skin.scanned.copy()
    for end, is_pole in zip((slice(2), slice(-2, None)), poles, strict=True):
        scanned[end] |= is_pole
    if scanned.mean() < 0.02:
        raise not_revolved("its points form no surface about an axis")
    skin = replace(skin, scanned=without_pinches(scanned))
    return Reconstruction(skin, poles, places, residuals, noise, axis_error, second_axis)


def measured_wall(found: Reconstruction, points: Floats) -> Wall | None:
    """The bore or the even thickness that the points behind the outer surface show, if they show one."""
    profile = found.skin.body.profile
    behind = np.flatnonzero(
        (found.residuals < -1.5 * found.reach) & (found.places > 0) & (found.places < profile.rows)
    )
    if len(behind) < 0.04 * len(points):
        return None
    behind, share = behind[thinned(len(behind), 20_000)], len(behind) / len(points)
    radii = found.skin.body.pose.cylindrical(points[behind])[0]
    depths = -found.residuals[behind]

    def peak(values: Floats, width: float) -> tuple[float, float]:
        """The value that most of these lie near, and the share that do."""
        values = np.sort(values)
        counts = np.searchsorted(values, values + 2 * width) - np.arange(len(values))
        first = counts.argmax()
        return float(np.median(values[first : first + counts[first]])), float(counts[first] / len(values))

    radius, on_bore = peak(radii, found.reach)
    depth, on_wall = peak(depths, found.reach + 0.15 * float(np.median(depths)))
    if (
        not any(found.poles)
        and on_bore > max(0.3, 0.03 / share, 0.8 * on_wall)
        and radius < profile.nodes.real.min()
    ):
        return Wall(bore=2 * radius)
    return Wall(thickness=depth) if on_wall > max(0.5, 0.1 / share) else None
