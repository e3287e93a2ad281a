"""Cycloid drives with two or three discs on stock bearings. Their ring pins are stock ones, or plastic.

The ring pins' pressure, the output pins, the eccentrics' bearings and a plastic's heat are rated.
"""

import math
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from cogsmith.analysis.bearings.life import LEAST_STATIC_SAFETY, rating_life
from cogsmith.analysis.bearings.pins import PIN_DIAMETERS
from cogsmith.analysis.bearings.stock import BEARINGS
from cogsmith.analysis.drives.cooling import PLASTIC_CONDUCTIVITY, surface_flux
from cogsmith.analysis.drives.cycloid.loads import round_bar_stress
from cogsmith.analysis.iso6336.inputs import Duty, GearMaterial
from cogsmith.analysis.plastics.polymers import ROOM
from cogsmith.analysis.sizing.candidates import Candidates
from cogsmith.analysis.sizing.gearing import crossed
from cogsmith.analysis.strength.gap_sharing import free_turn, shared_forces
from cogsmith.analysis.strength.hertz import Elastic, contact_modulus, line_approach, line_pressure
from cogsmith.analysis.strength.materials import MATERIALS
from cogsmith.analysis.vdi2736.lubrication import LUBRICATED_FRICTION
from cogsmith.bodies.process import Process
from cogsmith.cutting.cycloid import PinRing
from cogsmith.numerics.arrays import Floats, Ints, cross, turns

RADII = np.unique(np.round(18 * 1.05 ** np.arange(64)))
"""Of the pin circle: whole millimeters from 18 to 389, about 5% apart."""
_LOBES = range(7, 88)
"""The ratios of one stage that makers offer."""
_SHORTENING = 0.7
"""Near the middle of the usual 0.5 to 0.85."""
_STACKS = ((2, 0.12), (2, 0.18), (2, 0.26), *((3, share) for share in (0.26, 0.32, 0.4, 0.46, 0.53, 0.6)))
"""The number of discs, and the width of each as a share of the pin circle's radius. Three discs are taken
where the diameter is limited. Their widths lie close together, since they set the length of the drive.
"""
_PIN_FILL, _PIN_UNDERCUT = 0.68, 0.85
"""A pin takes at most this share of the pitch, and its radius this share of the one that undercuts."""
_PHASES = (np.arange(16) + 0.5) * np.pi / 16
"""The places along a flank that are rated."""
_UNEVEN = 1.15
"""The highest force on a disc's pins or bearing over the mean one: typical of solved drives."""
_LEAST_SAFETY = 1.3
_PLAY_SHARE, _LEAST_PLAY = 0.0003, 0.02
"""The discs' radial play, as a share of the radius and in mm, where the way of making gives none."""
_SPREADING = 1.5
"""In radial plays: a disc is cut for pins and a circle that are both so much larger, so more pins carry."""
_COVERS, _PLASTIC_COVERS = 0.4, 1.4
"""What flange and covers add to the length, in radii. Pins need far deeper seats in plastic."""
_PIN_FRICTION = 0.05
_OUTPUT_CIRCLE, _LARGEST_BEARING = 0.72, 1.15
"""In root radii: the output pins' circle, and a bearing's outer diameter with its eccentricities."""
_OUTPUT_PINS = (8, 0.1)
"""Their usual number, and their radius in root radii."""
_PIN_LIMIT = 400.0
"""In MPa: the bending stress that a hardened pin is allowed."""
_BEARING_WIDTH = 1.6
"""The most, in face widths."""
_SHAFT_BENDING = 6.0
"""The eccentrics bend the input shaft, which is so as thick as for this many times its torque."""
_CAM_WALL = 1.5
"""In mm."""
_CASING = 6.7
"""In mm: what screws and rim add to the radius."""
_FILL = 0.75
"""The share of the drive's drum that is solid: an estimate."""
_STEEL = MATERIALS["case-hardened steel"]
_BEARINGS = [bearing for bearing in BEARINGS if bearing.type != "tapered roller"]


@dataclass(frozen=True, eq=False)
class CycloidSpace:
    """`hottest` is a plastic's limit in °C. `shaft_reach` is as `Gearing.bore_reach`."""

    material: GearMaterial | None
    density: float
    hottest: float | None
    process: Process
    shaft_reach: Any
    most_ratio: float
    face_width: float | None = None

    @property
    def sizes(self) -> Floats:
        return RADII

    @property
    def _is_integral(self) -> bool:
        """Pins of plastic flatten, and so press a plastic disc less than steel would."""
        return self.hottest is not None

    @cached_property
    def _shapes(self) -> tuple[Ints, Ints, Floats]:
        """Lobes, discs and widths."""
        lobes = np.array([count for count in _LOBES if count <= self.most_ratio], int)
        stacks = np.array(((2, 0.0), (3, 0.0)) if self.face_width else _STACKS)
        row, stack = crossed(len(lobes), len(stacks))
        return lobes[row], stacks[stack, 0].astype(int), stacks[stack, 1]

    @property
    def ratios(self) -> Floats:
        return self._shapes[0].astype(float)

    def rate(self, shapes: Ints, sizes: Ints, duty: Duty | None) -> Candidates:
        lobes, discs, shares = (each[shapes] for each in self._shapes)
        ring: Any = _ring(lobes + 1, RADII[sizes])
        radius = ring.circle_radius
        width = np.full(len(lobes), self.face_width) if self.face_width else np.ceil(shares * radius)
        process = self.process
        own_play = np.round(np.maximum(_PLAY_SHARE * radius, _LEAST_PLAY), 2) * (not process.clearance)
        play = own_play + process.clearance * (2 if self._is_integral else 1)
        offset = own_play + _SPREADING * play
        fits = self._fitting_bearings(ring, width, duty)
        is_sound = fits.any(axis=1) & (ring.pin_radius <= _largest_pin(ring.pins, radius))
        is_sound &= np.maximum(4 * process.clearance, 2 * offset) <= np.minimum(
            ring.eccentricity, ring.pin_radius
        )
        is_sound &= process.cutter <= 1.8 * ring.pin_radius
        rim = _CASING + (ring.eccentricity if self._is_integral else 2 * ring.pin_radius)
        diameter = 2 * (radius + rim)
        length = discs * width + (_PLASTIC_COVERS if self._is_integral else _COVERS) * radius
        volume = np.pi / 4 * diameter**2 * length
        friction = LUBRICATED_FRICTION["grease"] if self._is_integral else _PIN_FRICTION
        efficiency = _efficiency(ring, friction)
        margin = np.full(len(lobes), np.inf)
        if duty:
            torque = 1000 * duty.torque * duty.application_factor * lobes / discs
            margin = self._contact_margin(ring, width, play, torque)
            margin = np.minimum(margin, _output_pin_margin(ring, discs * width, torque))
            margin = np.minimum(margin, _bearing_margin(ring, fits, torque, duty))
            if self.hottest:
                loss = duty.torque * duty.speed * np.pi / 30 * (1 - efficiency)
                margin = np.minimum(margin, _bearable_loss(self.hottest, diameter, length, rim) / loss)
        keys = {"kind": "cycloid-drive", "pins": ring.pins, "pin_circle_radius": radius}
        keys |= {"pin_radius": ring.pin_radius, "eccentricity": ring.eccentricity, "face_width": width}
        keys |= {"discs": discs, "pin_offset": offset, "pin_circle_shift": -_SPREADING * play}
        if self._is_integral:
            keys |= {"integral_pins": True, "friction": friction}
        free = play * (1 + _SPREADING * (1 - np.sqrt(1 - ring.shortening**2)))
        return Candidates(
            keys,
            lobes.astype(float),
            margin,
            is_sound,
            efficiency,
            diameter=diameter,
            length=length,
            center_distance=np.zeros(len(lobes)),
            volume=volume,
            mass=1e-9 * _FILL * volume * self.density,
            backlash=np.degrees(2 * free / (ring.eccentricity * lobes)),
        )

    def _fitting_bearings(self, ring: Any, width: Floats, duty: Duty | None) -> Any:
        """By drive and bearing: whether it fits between the shaft and the output holes."""
        shaft = self.shaft_reach(_SHAFT_BENDING * duty.torque if duty else np.zeros(len(width)))
        cam = 2 * (shaft + ring.eccentricity + _CAM_WALL)
        room = _LARGEST_BEARING * ring.root_radius - 3 * ring.eccentricity
        bores, outers, widths = np.array([(each.bore, each.outer, each.width) for each in _BEARINGS]).T
        return (
            (bores >= cam[:, None]) & (outers <= room[:, None]) & (widths <= _BEARING_WIDTH * width[:, None])
        )

    def _contact_margin(self, ring: Any, width: Floats, play: Floats, torque: Floats) -> Floats:
        """At the ring pins, under a disc's `torque` in N·mm. `play` is the radial one, in mm."""
        assert self.material is not None
        rings: Any = PinRing(*(getattr(ring, each.name)[:, None] for each in fields(ring)))
        point, normal, curvature = rings.flank(_PHASES)
        levers = np.abs(cross(point, normal))
        disc = self.material.elastic
        pin = disc if self._is_integral else Elastic(_STEEL.elastic_modulus, _STEEL.poisson_ratio)
        line_load = torque / ring.circle_radius / width
        depths = ring.pin_radius, ring.pin_radius
        stiffness = line_load * width / line_approach(line_load, 1 / ring.pin_radius, disc, pin, depths)
        # The places along one flank stand for the half of the pins that push.
        pins_a_place = ring.pins / 2 / len(_PHASES)
        gaps = _gaps(rings, levers) * (play * stiffness * pins_a_place / torque)[:, None]
        forces = shared_forces(gaps, levers, 1.0, 1.0)[0] * (_UNEVEN * torque / pins_a_place)[:, None]
        curvature = np.abs(curvature + 1 / rings.pin_radius)
        pressure = line_pressure(forces / width[:, None], curvature, contact_modulus(disc, pin)).max(axis=1)
        return (self.material.contact_limit / _LEAST_SAFETY / pressure) ** 2


def _gaps(rings: Any, levers: Floats) -> Floats:
    """For 1 mm of radial play, once the disc has turned until it touches."""
    wave = turns(_PHASES)
    outward = (1 - rings.shortening * wave.real) / np.abs(1 - rings.shortening * wave)
    centered = 1 + _SPREADING * (1 - outward)
    return centered - levers * free_turn(centered, levers)[:, None]


def _largest_pin(pins: Ints, radius: Floats) -> Floats:
    """Its radius in mm."""
    counts, rows = np.unique(pins, return_inverse=True)
    tightest = [
        PinRing(count, 1.0, 0.0, _SHORTENING / count).tightest_path_radius for count in counts.tolist()
    ]
    return radius * np.minimum(_PIN_FILL * np.sin(np.pi / pins), _PIN_UNDERCUT * np.array(tightest)[rows])


def _ring(pins: Any, radius: Any) -> PinRing:
    """With the thickest stock pins that fit, up to an eighth of the radius, and a round eccentricity."""
    stock = np.array(PIN_DIAMETERS) / 2
    largest = np.minimum(_largest_pin(pins, radius), radius / 8)
    pin: Any = stock[np.maximum(np.searchsorted(stock, largest, "right") - 1, 0)]
    return PinRing(pins, radius, pin, np.round(np.floor(20 * _SHORTENING * radius / pins) / 20, 2))


def _efficiency(ring: Any, friction: float) -> Floats:
    """An estimate: pins of both sorts bear 4/π of torque over lever, and slide as in `friction_losses`."""
    at_ring = (ring.circle_radius - ring.pin_radius) / (ring.eccentricity * ring.lobes)
    at_output = ring.eccentricity * ring.pins / (_OUTPUT_CIRCLE * ring.root_radius)
    return 1 / (1 + 4 / np.pi * friction * (at_ring + at_output))


def _output_pin_margin(ring: Any, height: Floats, torque: Floats) -> Floats:
    """In bending, on the busiest pin, with the farthest disc three quarters up the stack."""
    count, share = _OUTPUT_PINS
    force = 4 * _UNEVEN * torque / (count * _OUTPUT_CIRCLE * ring.root_radius)
    stress: Any = round_bar_stress(0.75 * height * force, share * ring.root_radius)
    return _PIN_LIMIT / stress


def _bearing_margin(ring: Any, fits: Any, torque: Floats, duty: Duty) -> Floats:
    """Of the best bearing that fits. Its life falls with a power of the force, which two lives tell."""
    across = 1 / (ring.eccentricity * ring.lobes)
    force = _UNEVEN * torque * np.hypot(across, 4 / (np.pi * _OUTPUT_CIRCLE * ring.root_radius))
    lives = np.array([[rating_life(each, load, 0, 1) for load in (1, math.e)] for each in _BEARINGS]).T
    speed = (duty.speed * ring.pins / ring.lobes)[:, None]
    lasting = (lives[0] / (speed * duty.life)) ** (1 / np.log(lives[0] / lives[1]))
    bearable = np.minimum(lasting, [each.static / LEAST_STATIC_SAFETY[each.type] for each in _BEARINGS])
    is_usable = fits & (speed <= [each.speed_limit for each in _BEARINGS])
    return (bearable * is_usable).max(axis=1) / force


def _bearable_loss(hottest: float, diameter: Any, length: Floats, wall: Floats) -> Floats:
    """In W: the wall and the surface take the rise in series, the surface as if it had half of it."""
    rise = max(hottest - ROOM, 1e-9)
    resistance: Any = rise / 2 / surface_flux(rise / 2, diameter, ROOM)
    resistance += wall / 1000 / PLASTIC_CONDUCTIVITY
    return rise / resistance * 1e-6 * np.pi * diameter * (diameter / 2 + length)
