"""A harmonic drive between two plates: the circular spline is its casing, and the cup stands on top."""

import math
from dataclasses import replace

import numpy as np

from cogsmith.analysis.drives.harmonic.losses import efficiency
from cogsmith.analysis.drives.mounting import BoughtPart, Mounting
from cogsmith.bodies.bores import Bore, largest_bore_within
from cogsmith.families.compact.casing import BoltRing, casing_ring
from cogsmith.families.compact.flange import Flange, hub_size, largest_hub_bore, output_bore
from cogsmith.families.compact.pieces import (
    LEAST_WALL,
    RUNNING_GAP,
    Making,
    Piece,
    coaxial_mounting,
    input_port,
)
from cogsmith.families.compact.support import SLIDING_FRICTION
from cogsmith.geometry.mass import area_moments
from cogsmith.geometry.outline import Section, circle
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shapes import Combined, Prism, Shape
from cogsmith.kinds.harmonic_drive.keys import HarmonicDriveKeys
from cogsmith.kinds.harmonic_drive.ring import FlexsplineRing
from cogsmith.result import Check, Findings, Part

_CUP_LENGTH = 0.6
"""Of the flexspline's bore: the plain wall of a cup that is long enough to bend freely at its teeth."""
_HUB_ROOM = 0.6
"""Of the cup's radius: its floor must stay thin beyond this, so that it can flex."""
_TOOTH_FRICTION = 0.08
"""An estimate for greased teeth."""
_ROLLING_FRICTION = 0.003
"""An estimate for a generator's bearing, at its bore."""
_BEARING_DENSITY = 5.3e-6
"""In kg/mm³ of the ring that a ball bearing takes up."""


def making_of(ring: FlexsplineRing, part: int) -> Making:
    return Making(ring.keys.fabrication, ring.tolerance, ring.keys.material, part, 2)


def output_torque(keys: HarmonicDriveKeys) -> float:
    """The flexspline's in N·m, without losses."""
    inner, outer = keys.teeth
    return keys.load.torque * inner / (outer - inner) if keys.load else 0.0


def cup_length(ring: FlexsplineRing) -> float:
    return ring.keys.flexspline.cup_length or math.ceil(2 * _CUP_LENGTH * ring.bore)


def output_hub(ring: FlexsplineRing) -> tuple[Bore, float, float]:
    """The bore, the radius and the length of the hub on a mounted cup's floor."""
    assert ring.keys.mount
    room = _HUB_ROOM * ring.bore
    bore = output_bore(ring.keys.mount, output_torque(ring.keys), room)
    return bore, *hub_size(bore, room, making_of(ring, 0).hub.is_plastic)


def output_cup(part: Part, ring: FlexsplineRing) -> Flange:
    """The flexspline as it is made, with a cup above its teeth and a hub on the cup's floor."""
    keys = ring.keys
    assert keys.mount and part.section
    making = making_of(ring, 0)
    tolerance = ring.tolerance
    teeth = part.section.outer
    room = _HUB_ROOM * ring.bore
    bore, radius, length = output_hub(ring)
    floor = ring.width + cup_length(ring)
    lid = floor + ring.wall + 2 * ring.clearance
    top = lid + length
    hole = keys.fabrication.process.as_made(bore.outline(tolerance), tolerance)
    # Within the teeth's roots by the tolerance, so that no two faces coincide.
    outside = circle(ring.bore + ring.wall - tolerance, tolerance)
    inside = circle(ring.bore, tolerance)
    hub = circle(radius, tolerance)

    def shape() -> Shape:
        added = (
            Prism(Section(teeth), 0, ring.width),
            Prism(Section(outside), ring.width / 2, lid),
            Prism(Section(hub), (floor + lid) / 2, top),
        )
        return Combined(
            added, (Prism(Section(inside), -top, floor), Prism(Section(hole.inverted()), 0, 2 * top))
        )

    def mesh() -> Mesh:
        from cogsmith.geometry.solids.tessellation import mesh_of

        return mesh_of(shape(), tolerance)

    more = area_moments([outside, inside.inverted()]) * (floor - ring.width)
    more += area_moments([outside, hole]) * (lid - floor) + area_moments([hub, hole]) * length
    piece = Piece(replace(part, solid=mesh, shape=shape), making.density, more)
    reach = float(np.abs(teeth.points).max()) + ring.deflection
    is_given = bool(keys.mount.output_bore)
    return Flange(piece, making, bore, is_given, floor, top, reach, largest_hub_bore(room))


def casing_rings(ring: FlexsplineRing, bolts: BoltRing, opening: float, cup: Flange) -> list[Piece]:
    making = making_of(ring, 1)
    return [
        casing_ring("lower-casing", bolts, opening, -LEAST_WALL, 0.0, making),
        casing_ring("upper-casing", bolts, opening, ring.width, cup.top + RUNNING_GAP, making),
    ]


def mounting_of(ring: FlexsplineRing, pieces: list[Piece], bolts: BoltRing, cup: Flange) -> Mounting:
    keys = ring.keys
    thickness = keys.generator.bearing_thickness
    parts = ("eccentric", "eccentric-2") if ring.eccentricity else ("cam",)
    free = _generator_radius(ring) - 2 * (ring.eccentricity or ring.deflection)
    largest = largest_bore_within(_HUB_ROOM * free)
    port = input_port(
        parts, (0.0, ring.width), ring.bore + ring.deflection, largest, keys.body.shaft_spec.bore
    )
    port = replace(port, pressure=making_of(ring, 1).hub.pressure)
    fixed = ["circular-spline", "lower-casing", "upper-casing"]
    casing = bolts.casing(fixed, -LEAST_WALL, cup.top + RUNNING_GAP)
    mounting = coaxial_mounting(pieces, port, cup.port(clockwise=True), casing)
    if not thickness:
        return mounting
    count = len(parts)
    bore = 2 * _generator_radius(ring)
    width = ring.width / count
    mass = _BEARING_DENSITY * math.pi * (bore + thickness) * thickness * width
    what = "thin ball bearing" if ring.eccentricity else "flexible ball bearing"
    sizes = f"{bore:.4g} x {bore + 2 * thickness:.4g} mm x up to {width:.3g} mm"
    bearing = BoughtPart(f"{what} {sizes} (not checked against a catalog)", count, None, mass)
    return replace(mounting, mass=mounting.mass + count * mass, bought=(*mounting.bought, bearing))


def _generator_radius(ring: FlexsplineRing) -> float:
    """Of the cam or a disc."""
    return (ring.disc_radius if ring.eccentricity else ring.bore) - ring.keys.generator.bearing_thickness


def add_efficiency(findings: Findings, ring: FlexsplineRing, seat: float, has_stock_bearing: bool) -> float:
    """`seat` is the radius on which a disc turns on its eccentric."""
    keys = ring.keys
    inner, outer = keys.teeth
    rolls = has_stock_bearing or bool(keys.generator.bearing_thickness)
    radius = seat if ring.eccentricity and not keys.generator.bearing_thickness else _generator_radius(ring)
    friction = _ROLLING_FRICTION if rolls else SLIDING_FRICTION
    speed = ring.wave.waves * ring.deflection
    angle = math.radians(keys.pressure_angle)
    estimate = efficiency(
        inner / (outer - inner), ring.radius, speed, angle, _TOOTH_FRICTION, friction * radius
    )
    findings.add("", efficiency=estimate)
    message = (
        f"The efficiency of {estimate:.0%} is a rough estimate, from a friction of {_TOOTH_FRICTION:g} at "
        f"the teeth and {friction:g} at the generator. It leaves out the drag without load, so a drive that "
        "is cold or lightly loaded does worse."
    )
    if not rolls:
        message += (
            " The generator slides and wears. To put a bearing between it and the flexspline, give "
            "generator.bearing_thickness."
        )
    findings.checks.append(Check("efficiency_estimate", "warn", estimate, None, message))
    return estimate
