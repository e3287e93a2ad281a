"""A harmonic drive's parts, and their motion with the chosen member fixed."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cogsmith.analysis.bearings.stock import StockBearing
from cogsmith.analysis.drives.epicyclic import EpicyclicTrain
from cogsmith.analysis.drives.mounting import Mounting
from cogsmith.errors import refusal
from cogsmith.families.compact.body import add_parts, made_part, numbered, round_outline, round_part
from cogsmith.families.compact.casing import BoltRing, bolted_body
from cogsmith.families.compact.pieces import LEAST_WALL, RUNNING_GAP, Piece, add_pieces, bearings
from cogsmith.families.compact.support import bearings_for
from cogsmith.families.toothed.data_tables import counted_teeth
from cogsmith.families.toothed.joints import add_joint
from cogsmith.geometry.mass import Moments
from cogsmith.geometry.outline import Outline, Role, Section, circle
from cogsmith.geometry.pattern import all_round
from cogsmith.geometry.sampling import sample_curves
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shapes import Combined, Prism, Shape
from cogsmith.kinds.harmonic_drive.meshing import Meshing
from cogsmith.kinds.harmonic_drive.mounting import (
    add_efficiency,
    casing_rings,
    making_of,
    mounting_of,
    output_cup,
    output_torque,
)
from cogsmith.kinds.harmonic_drive.ring import FlexsplineRing
from cogsmith.kinds.harmonic_drive.sector import on_every_tooth
from cogsmith.numerics.arrays import Floats, Ints, Points, turns
from cogsmith.part_data import Entry
from cogsmith.result import Findings, Motion, Part, Placement
from cogsmith.wording import floor_for_advice

_POSES = 72
"""The steps of the animation."""
_RIM = 0.15
"""The circular spline's default rim, as a share of the flexspline's inner radius."""
_SHARPEST_CAM = 0.9
"""The cam may lie inside the neutral line by this share of its radius on a crest. At 1 it has an edge."""
_SEAT_WALL = 1.5
"""In mm: what an eccentric keeps beside its keyway, and a disc beside its bearing."""


class Built(NamedTuple):
    """`weights` holds each part's moments in kg and mm, by name. Only a mounted drive has the others."""

    weights: dict[str, Moments]
    mounting: Mounting | None = None
    efficiency: float | None = None


def add_drive_parts(findings: Findings, meshing: Meshing, train: EpicyclicTrain) -> Built:
    teeth = meshing.teeth
    ring = meshing.ring
    keys = meshing.ring.keys
    speeds = train.speeds(keys.input, keys.fixed)
    # After one turn of the generator, or of the flexspline if the generator stands, all teeth look the same.
    poses = np.linspace(0, 360 / abs(speeds[2] or speeds[0]), _POSES + 1)
    flexspline, circular_spline, generator = speeds[:, None] * poses
    crest = np.radians(generator - flexspline)[:, None]

    def bent(points: Points) -> Points:
        return ring.line.carry(np.angle(points) - crest, np.abs(points)) * turns(crest)

    def bore() -> Points:
        return (
            bent(ring.bore * turns(np.linspace(0, 2 * np.pi, 181))) * turns(np.radians(flexspline))[:, None]
        )

    outline = meshing.bent.flexspline
    tolerance = ring.tolerance
    fabrication = keys.fabrication
    # The animation bends only the edges' ends and the fillets' middles, which keeps it small.
    middles = (outline.starts[:-1] + outline.starts[1:]) // 2
    sketch = outline.points[np.union1d(outline.starts[:-1], middles[outline.roles == Role.FILLET])]
    section = Section(teeth.flexspline, (circle(teeth.ring.bore, tolerance, hole=True),))
    rigid = Part(
        "circular-spline", None, ring.width, None, (Placement(circular_spline),), tolerance=tolerance
    )
    body = keys.body
    rim = _RIM * teeth.ring.bore
    deepest = float(np.abs(teeth.circular_spline.points).max())
    if keys.mount:
        body, bolts = bolted_body(body, deepest, max(rim, LEAST_WALL), rim, output_torque(keys))
    bearing = _disc_bearing(teeth.ring)
    nominal = [
        Part(
            "flexspline",
            section,
            ring.width,
            None,
            (Placement(flexspline),),
            {},
            tolerance,
            lambda: bent(sketch),
        ),
        body.ring(rigid, teeth.circular_spline, rim, fabrication),
        *(
            _discs(teeth.ring, generator, flexspline, bearing)
            if ring.eccentricity
            else [_cam(teeth.ring, generator)]
        ),
    ]
    known = {teeth.flexspline: outline, teeth.circular_spline: meshing.circular_spline}
    paths = {
        each: on_every_tooth(fabrication.process.path, each, tolerance) for each in known if fabrication.kerf
    }
    parts = [made_part(part, fabrication, known, paths) for part in nominal]
    form = (
        Entry("Module", keys.module, "module", "m"),
        Entry("Pressure angle", keys.pressure_angle, "deg", "α"),
    )
    for index, (title, made) in enumerate(
        zip(("Flexspline", "Circular spline"), known.values(), strict=True)
    ):
        parts[index] = parts[index].with_data(teeth=(counted_teeth(title, made, *form),))
    contacts = meshing.contacts() * turns(np.radians(generator))[:, None]
    findings.motion = Motion(
        poses, True, "input angle", contacts=contacts, overlays={"flexspline's bore": bore}
    )
    densities = keys.material.densities(2)
    if keys.mount:
        built = _add_mounted(findings, ring, parts, bolts, deepest, bearing)
    else:
        cup = Moments()
        if length := keys.flexspline.cup_length:
            parts[0], cup = _as_cup(parts[0], ring, outline, length)
        own = {"flexspline": densities[0]}
        built = Built(add_parts(findings, parts, densities[1], own, {"flexspline": cup}))
    findings.notes += keys.body.notes(fabrication)
    if keys.load:
        # Two eccentrics have half the width and half the torque each.
        part, count = ("eccentric", 2) if ring.eccentricity else ("cam", 1)
        torque = keys.load.torque * abs(float(train.torques(keys.input)[2])) / count
        spec = keys.body.shaft_spec
        add_joint(findings, part, spec, ring.width / count, torque, keys.material, index=1, on_shaft=count)
    if fabrication.clearance:
        findings.notes.append(
            f"The clearance leaves the generator loose, so a crest moves out by {ring.deflection:.4g} mm and "
            f"not {teeth.ring.deflection:.4g} mm. The wall is {ring.wall:.4g} mm thick."
        )
    findings.notes.append("The flexspline's files show it round, as it is made. The generator bends it.")
    return built


def _add_mounted(
    findings: Findings,
    ring: FlexsplineRing,
    parts: list[Part],
    bolts: BoltRing,
    opening: float,
    bearing: StockBearing | None,
) -> Built:
    """`parts` are as made: the flexspline, the circular spline, and those of the generator."""
    keys = ring.keys
    cup = output_cup(parts[0], ring)
    pieces = [cup.piece, *(Piece(part, making_of(ring, 1).density) for part in parts[1:])]
    if bearing:
        inset = (_disc_width(ring) - bearing.width) / 2
        # A clearance lets the disc sink toward the axis. Half of that play lies within the bearing.
        outward = 1 + ring.clearance / (ring.eccentricity or 1.0)
        places = [
            replace(place, position=outward * place.position, z=place.z + inset)
            for place in parts[2].placements
        ]
        pieces.append(bearings("eccentric-bearing", bearing, places, ring.tolerance))
    pieces += casing_rings(ring, bolts, opening, cup)
    weights = add_pieces(findings, pieces)
    cup.add_size(findings)
    findings.notes.append(
        "Slide the generator into the flexspline, and both into the circular spline, with as many teeth on "
        "either side of the crests. Fix generator and hub on their shafts with retaining compound."
    )
    mounting = mounting_of(ring, pieces, bolts, cup)
    if keys.load is None:
        return Built(weights, mounting)
    cup.add_joint(findings, output_torque(keys))
    seat = _seat_radius(ring, bearing) if ring.eccentricity else 0.0
    return Built(weights, mounting, add_efficiency(findings, ring, seat, bearing is not None))


def _disc_bearing(ring: FlexsplineRing) -> StockBearing | None:
    """The strongest stock one between eccentric and disc, for a mounted drive that has no other."""
    keys = ring.keys
    if not keys.mount or not ring.eccentricity or keys.generator.bearing_thickness:
        return None
    least = 2 * (ring.eccentricity + keys.body.shaft_spec.bore.reach + _SEAT_WALL)
    most = 2 * (ring.disc_radius - 2 * _SEAT_WALL)
    fitting = [
        bearing
        for bearing in bearings_for(takes_needles=False)
        if least <= bearing.bore and bearing.outer <= most and bearing.width <= _disc_width(ring)
    ]
    return max(fitting, key=lambda bearing: bearing.dynamic, default=None)


def _disc_width(ring: FlexsplineRing) -> float:
    """The discs of a mounted drive keep a gap, since they slide past each other."""
    gap = min(RUNNING_GAP, ring.width / 10) if ring.keys.mount else 0.0
    return (ring.width - gap) / 2


def _seat_radius(ring: FlexsplineRing, bearing: StockBearing | None) -> float:
    """The eccentric's. It encloses the axis and the shaft, and leaves the disc a rim."""
    if bearing:
        return bearing.bore / 2
    radius = ring.disc_radius - ring.keys.generator.bearing_thickness
    needed = 1.15 * (ring.eccentricity or 0.0) + 0.75 * ring.keys.body.bore
    return min(max(0.45 * radius, needed), 0.9 * radius)


def _as_cup(part: Part, ring: FlexsplineRing, teeth: Outline, length: float) -> tuple[Part, Moments]:
    """The flexspline with a cup below its teeth, and the cup's moments.

    The clearance moves contours only, so the floor keeps the wall's nominal thickness.
    """
    outer = ring.bore + ring.wall
    thickness = ring.wall + 2 * ring.clearance
    floor = -length - thickness
    hole = (ring.bore - ring.clearance) / 3 + ring.clearance

    def cylinder(radius: float, bottom: float, top: float) -> Prism:
        return Prism(Section(circle(radius, ring.tolerance)), bottom, top)

    def shape() -> Shape:
        # Within the teeth's roots by the tolerance, so that no two faces coincide.
        wall = cylinder(outer - ring.tolerance, floor, ring.width / 2)
        hollow = cylinder(ring.bore, -length, 2 * ring.width), cylinder(hole, 2 * floor, 0)
        return Combined((Prism(Section(teeth), 0, ring.width), wall), hollow)

    def mesh() -> Mesh:
        from cogsmith.geometry.solids.tessellation import mesh_of

        return mesh_of(shape(), ring.tolerance)

    def annulus(inner: float) -> Moments:
        return Moments(np.pi * (outer**2 - inner**2), 0j, np.pi * (outer**4 - inner**4) / 2)

    return replace(part, solid=mesh, shape=shape), annulus(ring.bore) * length + annulus(hole) * thickness


def _cam(ring: FlexsplineRing, angle: Floats) -> Part:
    """The bent bore, less the bearing."""
    waves = ring.wave.waves
    inner = ring.bore - ring.keys.generator.bearing_thickness
    sharpest = float(ring.line.wave.at(np.zeros(1)).bending[0]) + 1 / ring.radius
    if (ring.radius - inner) * sharpest > _SHARPEST_CAM:
        remedy = (
            f"Use at most {floor_for_advice(max(_SHARPEST_CAM / sharpest - ring.thickness / 2, 0.001))} mm"
        )
        raise refusal("generator.bearing_thickness", "The cam would come to an edge on its crests", remedy)

    def trace(_: Ints, share: Floats) -> tuple[Points, Points, Floats]:
        along = share * 2 * np.pi / waves
        points = ring.line.carry(along, inner)
        curvature = 1 / ring.radius + ring.line.wave.at(along).bending
        return points, ring.line.carry(along, inner + 1) - points, 1 / (1 / curvature - ring.radius + inner)

    wave = sample_curves(trace, 1, ring.tolerance, ring.radius / 8, first=33)
    outline: Outline = all_round(wave.chained(np.array([Role.ROOT]), np.zeros(1, int)), waves)
    cam = Part("cam", None, ring.width, None, (Placement(angle),), tolerance=ring.tolerance)
    return ring.keys.body.on_shaft(cam, outline, ring.keys.fabrication)


def _discs(
    ring: FlexsplineRing, angle: Floats, flexspline: Floats, bearing: StockBearing | None
) -> list[Part]:
    """Side by side, each rolling in the flexspline on its own eccentric."""
    eccentricity = ring.eccentricity or 0.0
    tolerance = ring.tolerance
    width = ring.width / 2
    radius = ring.disc_radius - ring.keys.generator.bearing_thickness
    if radius < 1.3 * eccentricity:
        problem = "The discs are too small for an eccentric that encloses the axis"
        raise refusal("generator.eccentricity", problem, "Use a smaller eccentricity, or a thinner bearing")
    seat = _seat_radius(ring, bearing)
    as_made = ring.as_made()
    spin = angle + (flexspline - angle) * as_made.disc_rolling_ratio
    orbit = (as_made.eccentricity or 0.0) * turns(np.radians(angle))
    places = []
    cams = []
    for index, side in enumerate((1, -1)):
        places.append(Placement(spin, side * orbit, index * (ring.width - _disc_width(ring))))
        cam = Part(numbered("eccentric", index), None, width, tolerance=tolerance)
        cam = replace(cam, placements=(Placement(angle, z=index * width),))
        outline = round_outline(seat, tolerance, side * eccentricity)
        cams.append(ring.keys.body.on_shaft(cam, outline, ring.keys.fabrication))
    hole = circle(bearing.outer / 2 if bearing else seat, tolerance, hole=True)
    return [round_part("disc", radius, _disc_width(ring), places, tolerance, [hole]), *cams]
