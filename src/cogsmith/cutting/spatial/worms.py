"""How a worm, or the hob like it, stands to its wheel or face gear; and those gears' blanks."""

import math
from dataclasses import dataclass

import numpy as np

from cogsmith.cutting.spatial.envelope import Envelope, deepest, envelope
from cogsmith.cutting.spatial.motion import Chain, Machine, Slide, Turn, X, Y, Z
from cogsmith.cutting.spatial.teeth import Blank
from cogsmith.cutting.spatial.tools import Thread
from cogsmith.numerics.arrays import Floats, Points
from cogsmith.numerics.bracketed_roots import bracketed_roots

FACING_AXIS = (Turn(X, -math.pi / 2), Turn(Z, math.pi))
"""Lays a tool's axis along the bed's y, with its own x toward the work's axis."""
_FACING_DOWN = (Turn(X, -math.pi / 2), Turn(Z, math.pi / 2))
"""Lays a tool's axis along the bed's y, for a face gear that lies under it."""


@dataclass(frozen=True, eq=False)
class Hobbing:
    """A hob in its machine."""

    hob: Thread
    machine: Machine

    def __call__(self, side: int, circles: Points) -> Envelope:
        return envelope(self.hob, self.machine, side, circles)


def rolling_ratio(screw: float, starts: int, teeth: int) -> float:
    """The work turns so that its teeth travel with the thread."""
    return -math.copysign(starts / teeth, screw)


def wheel_machine(center_distance: float, ratio: float) -> Machine:
    """The worm crosses the wheel's middle plane z = 0 along y."""
    return Machine(Chain((Slide(X, center_distance), *FACING_AXIS)), ratio)


def wheel_blank(center_distance: float, root: float, throat: float, outer: float, width: float) -> Blank:
    """A throated wheel. `root` and `throat` are radii about the worm's axis, and `outer` about its own."""

    def span(z: Floats) -> tuple[Points, Points]:
        tip = np.minimum(center_distance - np.sqrt(np.maximum(throat**2 - z**2, 0)), outer)
        return center_distance - np.sqrt(root**2 - z**2) + 1j * z, tip + 1j * z

    shoulder = math.sqrt(max(throat**2 - (center_distance - outer) ** 2, 0))
    inner = (-shoulder, shoulder) if 0.005 * width < shoulder < 0.495 * width else ()
    return Blank((-width / 2, *inner, width / 2), span)


def face_machine(
    offset: float, distance: float, height: float, ratio: float, start: float | None = None
) -> Machine:
    """The worm lies along y above a face gear, with its own origin at (offset, distance, height).

    The hob begins `start` from where it would pass the gear's axis.
    """
    reach = (0.0, 1.6) if distance > 0 else (-1.6, 0.0)
    steps = (Slide(X, offset), Slide(Y, distance), Slide(Z, height), *_FACING_DOWN)
    return Machine(
        Chain(steps), ratio, (reach[0] + 1e-6, reach[1] - 1e-6), start and math.copysign(start, distance)
    )


def face_level(hobbing: Hobbing, radii: Floats, height: float | Floats) -> Floats:
    """At each radius, the z of the face that the hob's cone at `height` touches as the gear turns."""
    hob = hobbing.hob
    machine = hobbing.machine

    def above(z: Floats) -> Floats:
        return deepest(hob, machine, radii + 1j * z)[1] - height

    axis = np.full(radii.shape, machine.carrier.matrix()[2, 3])
    low = axis - 2 * (hob.radius + np.abs(height) + 2 * abs(hob.taper) * radii)
    high = axis - 0.02 * hob.radius
    level, found = bracketed_roots(above, (low, high), (above(low), above(high)), 1e-12)
    return np.where(found, level, np.nan)


def face_blank(hobbing: Hobbing, inner: float, outer: float, addendum: float) -> Blank:
    """A face gear whose tips reach `addendum` into the worm's pitch cone at every radius."""

    def span(radii: Floats) -> tuple[Points, Points]:
        heights = np.reshape([hobbing.hob.sides[1].tip, -addendum], (2, *[1] * radii.ndim))
        root, tip = face_level(hobbing, np.array([radii, radii]), heights)
        return radii + 1j * root, radii + 1j * tip

    return Blank((outer, inner), span)
