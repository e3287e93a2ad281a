"""The flexspline as a ring on its wave generator: its sizes with all defaults taken, and its shape."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cogsmith.analysis.drives.harmonic.beam_model import RingSolution, solve_ring
from cogsmith.analysis.drives.harmonic.flexspline import (
    WIDEST_CONTACT,
    NeutralLine,
    Wave,
    contact_half_angle,
    disc_eccentricity,
)
from cogsmith.errors import Fault, InputError, refusal
from cogsmith.families.compact.drive import SMALLEST
from cogsmith.kinds.harmonic_drive.keys import Generator, HarmonicDriveKeys
from cogsmith.numerics.arrays import Floats
from cogsmith.wording import ceil_for_advice, floor_for_advice, significant

ANGLE_LABEL = "angle from a crest (deg)"
DEDENDUM = 1.25
"""That of the hob that cuts the flexspline, in modules: the standard rack's."""
USUAL_CONTACT = math.radians(30)
"""How far the flexspline wraps a default disc each side of a crest: the middle of the advised range."""
_USUAL_WALL = 0.01
"""The default wall, as a share of the pitch diameter."""
_THICKEST_WALL = 0.1
"""A wall above this share of the pitch diameter is refused, as the model is that of a thin ring."""
_FACE_WIDTH = 0.2
"""The default length of the teeth, as a share of the pitch diameter."""
_USUAL_DEFLECTION = 1.1
"""The default radial deflection, as a multiple of the difference between the two pitch radii."""
_MOST_ECCENTRICITY = 0.45
"""As a share of the flexspline's inner radius. From a half on, a disc no longer covers the axis."""


@dataclass(frozen=True, eq=False)
class FlexsplineRing:
    """`bore` is a radius. `eccentricity` is that of the discs, and `None` for a cam.

    With a `clearance`, the sizes are those of the parts as made.
    """

    keys: HarmonicDriveKeys
    bore: float
    wall: float
    deflection: float
    eccentricity: float | None
    clearance: float = 0.0

    @classmethod
    def of(cls, keys: HarmonicDriveKeys) -> "FlexsplineRing":
        _require_difference(keys)
        teeth = keys.teeth[0]
        module = keys.module
        given = keys.flexspline
        wall = given.wall or module * max(_USUAL_WALL * teeth, 0.5)
        if wall > _THICKEST_WALL * teeth * module:
            problem = f"A wall of {wall:g} mm is too thick for the flexspline to bend as a thin ring"
            raise refusal(
                "flexspline.wall", problem, f"{significant(_USUAL_WALL * teeth * module, 2)} mm is usual"
            )
        unshifted = module * (teeth / 2 - DEDENDUM) - wall
        bore = given.inner_diameter / 2 if given.inner_diameter else unshifted + module * min(teeth / 100, 4)
        least, most = unshifted - module / 2, unshifted + module * teeth / 25
        if not least <= bore <= most:
            problem = (
                f"With this wall, an inner diameter of {2 * bore:g} mm needs a profile shift of "
                f"{(bore - unshifted) / module:.3g}"
            )
            remedy = (
                f"Use {ceil_for_advice(2 * least, 4)} to {floor_for_advice(2 * most, 4)} mm, "
                "or other teeth or module"
            )
            raise refusal("flexspline.inner_diameter", problem, remedy)
        return cls(keys, bore, wall, *_generator(keys, bore, bore + (wall + module) / 2))

    def as_made(self) -> "FlexsplineRing":
        """With the clearance taken off every contour between the axis and the flexspline.

        The ring presses the loose generator together, so each of those contours costs it deflection.
        """
        fabrication = self.keys.fabrication
        contours = 4 if self.eccentricity else 2
        if not (clearance := fabrication.clearance):
            return self
        limits = {
            "these teeth": self.keys.module / 5,
            "the flexspline's wall": self.wall / 4,
            "the radial deflection": self.deflection / 2 / contours,
        }
        weakest = min(limits, key=limits.__getitem__)
        fabrication.process.require_stock(limits[weakest], weakest)
        return FlexsplineRing(
            self.keys,
            self.bore + clearance,
            self.wall - 2 * clearance,
            self.deflection - contours * clearance,
            self.eccentricity - 2 * clearance if self.eccentricity else None,
            clearance,
        )

    @property
    def thickness(self) -> float:
        """That of a plain ring as stiff as the toothed one."""
        return self.wall + self.keys.module

    @property
    def radius(self) -> float:
        return self.bore + self.thickness / 2

    @property
    def shift(self) -> float:
        return (self.bore + self.wall) / self.keys.module - self.keys.teeth[0] / 2 + DEDENDUM

    @property
    def width(self) -> float:
        return self.keys.face_width or max(_FACE_WIDTH * self.keys.teeth[0] * self.keys.module, SMALLEST)

    @property
    def shear_modulus(self) -> float:
        elastic = self.keys.material.elastic(2)[0]
        return elastic.modulus / (2 * (1 + elastic.poisson))

    @property
    def tolerance(self) -> float:
        return min(self.keys.tolerance, self.keys.module / 200)

    @property
    def disc_radius(self) -> float:
        return self.bore + self.deflection - (self.eccentricity or 0)

    @property
    def disc_rolling_ratio(self) -> float:
        """A disc's turns for each of the flexspline's, both against the generator."""
        return self.bore / self.disc_radius

    @property
    def _disc_bending(self) -> float:
        """The change of the neutral line's curvature where it lies on a disc."""
        return 1 / (self.disc_radius + self.thickness / 2) - 1 / self.radius

    @cached_property
    def wave(self) -> Wave:
        bending = self._disc_bending * self.radius**2 / self.deflection
        half_angle = contact_half_angle(bending) if self.eccentricity else None
        return Wave(self.radius, self.deflection, self.keys.generator.waves, half_angle, 2 * self.clearance)

    @cached_property
    def line(self) -> NeutralLine:
        return NeutralLine.on_generator(self.wave)

    def resolved(self) -> dict[str, Any]:
        sizes = {"generator.radial_deflection": self.deflection}
        if self.eccentricity:
            sizes = {
                "generator.eccentricity": self.eccentricity,
                "generator.disc_diameter": 2 * self.disc_radius,
            }
        flexspline = {"flexspline.inner_diameter": 2 * self.bore, "flexspline.wall": self.wall}
        return sizes | flexspline | {"face_width": self.width}

    def surface(self, angle: Floats) -> Floats:
        """The generator's, as the radial displacement of a ring that lies on it, within a wave."""
        if self.eccentricity is None:
            return (self.deflection + self.wave.play) * np.cos(self.wave.waves * angle) - self.wave.play
        shrunk = self._disc_bending * self.radius**2
        return (self.deflection + shrunk) * np.cos(angle) - shrunk

    def elements(self) -> RingSolution:
        """The same ring as beam elements, for a check on the closed form."""
        is_held = not (self.eccentricity or self.clearance)
        return solve_ring(self.radius, self.thickness, self.wave.waves, self.surface, is_held)


def _require_difference(keys: HarmonicDriveKeys) -> None:
    inner, outer = keys.teeth
    waves = keys.generator.waves
    if keys.generator.type == "discs" and waves != 2:
        raise refusal("generator.waves", "Two discs make two waves", 'Use type = "cam" for more')
    if outer <= inner or (outer - inner) % waves:
        problem = (
            f"The circular spline must have a multiple of {waves} teeth more than the flexspline, "
            f"or only one of the {waves} waves could mesh; it has {outer - inner} more"
        )
        # Halfway between two multiples, the smaller one is advised.
        more = waves * max(round((outer - inner) / waves - 0.01), 1)
        raise refusal("teeth", problem, f"Use [{inner}, {inner + more}] or [{outer - more}, {outer}]")
    if outer - inner > (most := waves * max(int(_most_deflection(waves) * inner / waves), 1)):
        problem = f"A difference of {outer - inner} teeth needs a deeper wave than a ring can take"
        raise refusal("teeth", problem, f"Use at most [{inner}, {inner + most}]")


def _most_deflection(waves: int) -> float:
    """As a share of the radius: a trough then keeps most of its curvature."""
    return 0.3 / (waves**2 - 1)


def _generator(keys: HarmonicDriveKeys, bore: float, radius: float) -> tuple[float, float | None]:
    """The radial deflection, and the discs' eccentricity."""
    given = keys.generator
    half_difference = keys.module * (keys.teeth[1] - keys.teeth[0]) / 2
    usual_deflection = _USUAL_DEFLECTION * half_difference
    disc = given.disc_diameter
    eccentricity = given.eccentricity
    deflection = given.radial_deflection or usual_deflection
    key = "generator.radial_deflection"
    if given.type == "cam" and (disc or eccentricity):
        raise InputError(
            *(
                Fault(f"generator.{name}", "A cam has no discs", 'Set type = "discs", or leave this key out')
                for name in ("disc_diameter", "eccentricity")
                if getattr(given, name)
            )
        )
    if disc and eccentricity:
        deflection = eccentricity + disc / 2 - bore
        if given.radial_deflection and abs(given.radial_deflection - deflection) > 1e-6:
            problem = f"These discs deflect the flexspline by {deflection:.6g} mm"
            raise refusal(key, problem, "Give only two of radial_deflection, disc_diameter and eccentricity")
        key = "generator.disc_diameter"
    least = half_difference / 2
    most = min(2 * half_difference, max(_most_deflection(given.waves) * radius, 1.11 * half_difference))
    if not least <= deflection <= most or deflection * (given.waves**2 - 1) > 0.7 * radius:
        problem = f"A radial deflection of {deflection:.4g} mm cannot mesh these teeth on this ring"
        remedy = (
            f"Use {ceil_for_advice(least)} to {floor_for_advice(most)} mm; {usual_deflection:.3g} mm is usual"
        )
        if disc and eccentricity:
            remedy = f"Use about {disc + 2 * (usual_deflection - deflection):.5g} mm, or another eccentricity"
        if least <= deflection <= most:
            key = "generator.waves"
            remedy = "Use fewer waves or more teeth"
        raise refusal(key, problem, remedy)
    if given.bearing_thickness > bore / 3:
        problem = f"{given.bearing_thickness:g} mm leaves too little of the generator"
        raise refusal("generator.bearing_thickness", problem, f"Use at most {floor_for_advice(bore / 3)} mm")
    if given.type == "cam":
        return deflection, None
    return deflection, _eccentricity(given, bore, radius, deflection)


def _eccentricity(given: Generator, bore: float, radius: float, deflection: float) -> float:
    disc = given.disc_diameter
    eccentricity = given.eccentricity
    usual = disc_eccentricity(radius, deflection, USUAL_CONTACT)
    if not eccentricity:
        eccentricity = bore + deflection - disc / 2 if disc else usual
    if not disc_eccentricity(radius, deflection, WIDEST_CONTACT) < eccentricity < _MOST_ECCENTRICITY * bore:
        size = "large for the flexspline to wrap" if eccentricity < usual else "small to pass the axis"
        remedy = (
            f"Use an eccentricity of {usual:.4g} mm with a disc_diameter of "
            f"{2 * (bore + deflection - usual):.5g} mm"
        )
        key = "generator.eccentricity" if given.eccentricity else "generator.disc_diameter"
        raise refusal(key, f"The discs are too {size}", remedy)
    return eccentricity
