"""The values, checks, maps and tables of a plate at rest."""

import numpy as np

from cogsmith.analysis.plates.fixture import Rest, principal
from cogsmith.analysis.plates.layouts import Floor, Zone
from cogsmith.kinds.support_plate.placing import SURE_SHARE, SupportLayout
from cogsmith.kinds.support_plate.solving import PlateModel
from cogsmith.numerics.arrays import Floats, Points, as_xy, turns
from cogsmith.result import Chart, Check, Field, Findings, Place, Series, Status
from cogsmith.wording import significant

STRAIN = "strain (µm/m)"
_CIRCLE = np.append(turns(np.linspace(0, 2 * np.pi, 25)), complex(np.nan, np.nan))


def add_strain(findings: Findings, model: PlateModel, layout: SupportLayout) -> None:
    rest = layout.rest
    fixture = rest.fixture
    strain, place = rest.peak
    deflection = float(np.abs(fixture.deflection_map(rest.shape)).max())
    center = principal(fixture.strains(rest.shape, np.array([complex(*model.floor.size) / 2])))[0]
    findings.add("", max_strain=strain, center_strain=center, supports=len(rest.supports))
    if layout.grid_supports is not None:
        findings.add("", grid_supports=layout.grid_supports)
    if layout.grid:
        grid_strain = layout.grid.peak[0]
        findings.add("", grid_strain=grid_strain)
        gain = 1 - rest.weighted_peak / layout.grid.weighted_peak if grid_strain else 0.0
        findings.add("%", gain_over_grid=100 * gain)
    findings.add("", needles=len(model.needles))
    findings.add("mm", max_strain_at=[place.real, place.imag], max_deflection=deflection)
    findings.add("mm", gauge_length=fixture.gauge, element_size=fixture.plate.grid.step)
    findings.add("N", total_load=fixture.total_load)
    findings.checks.append(_strain_check(rest, model.keys.strain_limit))
    findings.checks.append(_deflection_check(deflection, fixture.thickness))
    findings.checks += model.gauge_checks
    findings.notes.append(
        f"Strain is the largest principal strain of either face, averaged over a square of "
        f"{fixture.gauge:.3g} × {fixture.gauge:.3g} mm, which narrows at the edges. Right at a needle or pin "
        "the strain is higher."
    )


def add_maps(findings: Findings, model: PlateModel, layout: SupportLayout) -> None:
    rest = layout.rest
    fixture = rest.fixture
    deflections = fixture.deflection_map(rest.shape)
    findings.charts.append(_strain_map("strain", "Strain", rest, model.floor))
    if layout.grid:
        title = "Strain on the best regular grid"
        findings.charts.append(_strain_map("grid_strain", title, layout.grid, model.floor))
    needles = Series("needles", model.needles.real, model.needles.imag, "points")
    field = Field("deflection (mm)", fixture.axes[0], fixture.axes[1], deflections.T)
    findings.charts.append(_map("deflection", "Deflection", field, rest, model.floor, needles))
    if layout.tried is not None:
        findings.charts.append(_counts_chart(layout.tried, model.keys.strain_limit))
    findings.attachments["strain-map.csv"] = lambda: _csv(
        "x (mm),y (mm),strain,deflection (mm)",
        np.dstack([as_xy(fixture.map_points), rest.strain_map, deflections]).reshape(-1, 4),
    )


def _map(name: str, title: str, field: Field, rest: Rest, floor: Floor, marks: Series) -> Chart:
    pins = _series("supports", (rest.supports[:, None] + floor.diameter / 2 * _CIRCLE).ravel())
    outlines = [_outline(zone, floor.size) for zone in floor.zones]
    areas = _series("keep-out", np.concatenate([[], *outlines]))
    zones = rest.fixture.components.zones if rest.fixture.components else ()
    parts = _series("components", np.concatenate([[], *(_outline(zone, floor.size) for zone in zones)]))
    series = tuple(each for each in (pins, areas, parts, marks) if len(each.y))
    return Chart(name, title, "x (mm)", "y (mm)", series, field, equal_axes=True)


def _strain_map(name: str, title: str, rest: Rest, floor: Floor) -> Chart:
    strain, place = rest.peak
    peak = Series("peak", np.array([place.real]), np.array([place.imag]), "points")
    field = Field(STRAIN, rest.fixture.axes[0], rest.fixture.axes[1], 1e6 * rest.strain_map.T)
    return _map(name, f"{title}: at most {1e6 * strain:.0f} µm/m", field, rest, floor, peak)


def _counts_chart(tried: dict[int, float], limit: float) -> Chart:
    counts, strains = np.array(sorted(tried.items())).reshape(-1, 2).T
    series = (
        Series("best layout found", counts, 1e6 * strains, "points"),
        Series("limit", counts, np.full(len(counts), 1e6 * limit), "dashed"),
    )
    return Chart("counts", "Strain by the number of supports", "supports placed", STRAIN, series, log_y=True)


def note_assumptions(findings: Findings, model: PlateModel) -> None:
    material = model.keys.material.elastic(1)[0]
    findings.notes.append(
        f"The plate is modeled as thin, linear and isotropic, with a modulus of {material.modulus:g} MPa "
        f"and a Poisson's ratio of {material.poisson:g}, and without holes or stiffening by components. "
        "Held edges do not lift."
    )


def add_supports(findings: Findings, rest: Rest, model: PlateModel) -> None:
    if not len(rest.supports):
        return
    floor = model.floor
    findings.add("mm", support_positions=as_xy(rest.supports))
    findings.add("N", support_forces=rest.forces, max_support_force=rest.forces.max())
    rows = np.column_stack([as_xy(rest.supports), rest.forces])
    findings.attachments["supports.csv"] = lambda: _csv("x (mm),y (mm),force (N)", rows)
    findings.notes.append(
        "The pins are rigid and level, only push, and bear evenly on a square of their tip's area."
    )
    if rest.is_unsteady:
        message = "The plate is only balanced on a point or a line, and a touch tips it. Add supports."
        findings.checks.append(Check("balance", "warn", 1, 0, message))
    idle = rest.supports[rest.forces <= 0]
    if len(idle):
        message = (
            f"The plate lifts off {len(idle)} of the supports, as at {_at(idle[0])}. Move or remove them."
        )
        findings.checks.append(Check("idle_supports", "warn", len(idle), 0, message, "", _place(idle[0])))
    if floor.zones:
        gaps = np.array([zone.away(rest.supports)[0] for zone in floor.zones]) - floor.diameter / 2
        area, pin = np.unravel_index(gaps.argmin(), gaps.shape)
        gap = round(float(gaps.min()), 6) + 0.0
        point = rest.supports[pin]
        clear = gap >= 0
        name = model.keys.closed_areas[area][0]
        how = f"clears {name} by {gap:.2f} mm" if clear else f"is in {name}: move it"
        message = f"The support at {_at(point)} {how}."
        findings.checks.append(
            Check("keep_out", "pass" if clear else "fail", gap, 0, message, "mm", _place(point))
        )


def _strain_check(rest: Rest, limit: float) -> Check:
    strain, place = rest.peak
    message = (
        f"The strain reaches {1e6 * strain:.0f} µm/m at {_at(place)}; the limit is {1e6 * limit:g} µm/m."
    )
    status: Status = "pass"
    if strain > limit:
        status = "fail"
        over_pin = np.abs(rest.supports - place).min(initial=np.inf) < rest.fixture.gauge
        remedy = "Add supports around this one, or use wider ones" if over_pin else "Add supports near it"
        message += f" {remedy}, or lower the load."
    elif strain > SURE_SHARE * limit:
        status = "warn"
        message += (
            " That margin is no larger than the error of the finite elements. Add a support, or thicken "
            "the plate."
        )
    return Check("strain", status, strain, limit, message, "", _place(place))


def _deflection_check(deflection: float, thickness: float) -> Check:
    is_small = deflection <= thickness / 2
    message = (
        f"The plate deflects by {deflection:.3g} mm, "
        f"{significant(deflection / thickness, 2)} times its thickness."
    )
    if not is_small:
        message += (
            " Beyond half its thickness the plate also stretches, which the model leaves out. Add supports."
        )
    return Check("small_deflection", "pass" if is_small else "warn", deflection, thickness / 2, message, "mm")


def _at(point: complex) -> str:
    return f"({point.real:.1f}, {point.imag:.1f}) mm"


def _place(point: complex) -> Place:
    return Place(point=(float(point.real), float(point.imag)))


def _series(label: str, points: Points) -> Series:
    return Series(label, points.real, points.imag)


def _outline(zone: Zone, size: tuple[float, float]) -> Points:
    corners = np.array([1, -1, -1, 1, 1, np.nan]) * zone.half.real
    corners = corners + 1j * np.array([1, 1, -1, -1, 1, np.nan]) * zone.half.imag
    points = zone.center + (zone.radius * _CIRCLE if zone.radius else corners)
    return points.real.clip(0, size[0]) + 1j * points.imag.clip(0, size[1])


def _csv(header: str, rows: Floats) -> bytes:
    return "\n".join(
        [header, *(",".join(f"{value:.8g}" for value in row) for row in rows.tolist()), ""]
    ).encode()
