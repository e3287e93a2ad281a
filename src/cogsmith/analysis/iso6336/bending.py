"""The factors of root strength: ISO 6336-3."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from cogsmith.analysis.cylindrical.flank import ToothSide
from cogsmith.analysis.cylindrical.mesh import COAST, DRIVE, InvoluteMesh
from cogsmith.analysis.iso6336.inputs import SOFT, GearMaterial
from cogsmith.analysis.strength.materials import Treatment
from cogsmith.numerics import elementwise as ew
from cogsmith.numerics.roots import root_between

if TYPE_CHECKING:
    from cogsmith.analysis.fem.involute_root import RootStresses

TEST_GEAR_FACTOR = 2.0
"""Y_ST, the stress correction factor of the gears on which σ_Flim was measured."""
_SHARPEST = 0.01
"""In modules: the least chord and fillet radius that count, so that Y_F and Y_S stay finite."""
_SHARPEST_FOR_ELEMENTS = 0.02
"""In modules: on a smaller fillet radius the stress of finite elements depends on their size."""
_SHORTEST_ARM = 0.05
"""In modules: the least bending arm that counts, since Y_S divides by the arm."""


@dataclass(frozen=True)
class RootSection:
    """The critical section of a virtual spur gear, in modules.

    It starts where the loaded fillet leans 30° from the tooth's axis, or 60° on a ring, and runs square to
    that axis. On a hobbed, symmetric tooth this is the standard's closed form; on an asymmetric one it is
    Di Francesco and Marini's section. Where there are `elements`, their peak stress sets Y_S.
    """

    side: ToothSide
    pressure_angle: float
    start: complex
    chord: float
    fillet_radius: float
    tip_radius: float
    active_radius: float
    elements: "RootStresses | None" = None

    @property
    def notch(self) -> float:
        """The notch parameter q_s = s_Fn / 2ρ_F: the chord over twice the fillet's radius."""
        return self.chord / (2 * self.fillet_radius)

    def factors(self, radius: float) -> tuple[float, float]:
        """The form factor Y_F of ISO 6336-3, without f_ε, and the stress correction factor Y_S.

        Y_F = 6·h_F·cos α_F / (s_Fn²·cos α_n). The load acts on the flank at `radius` modules from the virtual
        gear's axis, in the direction α_F. h_F is its bending arm, and s_Fn the chord. With the load at the
        tip of 20 standard teeth, the usual textbook table has Y_Fa = 2.80 and Y_Sa = 1.55:

        >>> from cogsmith.analysis.cylindrical.worked_examples import spur_mesh
        >>> section = root_section(spur_mesh((20, 50)), 0)
        >>> [round(factor, 2) for factor in section.factors(section.tip_radius)]
        [2.8, 1.55]
        """
        point, slope = self.side.flank(radius)
        middle = self.start.real - self.chord / 2
        arm = ew.greater(point.imag - (point.real - middle) * ew.tan(slope) - self.start.imag, _SHORTEST_ARM)
        form = 6 * arm * abs(ew.cos(slope)) / (self.chord**2 * ew.cos(self.pressure_angle))
        if self.elements:
            return form, self.elements.factor(radius, self.pressure_angle) / form
        return form, stress_correction_factor(self.chord, arm, self.fillet_radius)

    def single_contact_radius(self, contact_ratio: float) -> float:
        """d_en / 2: ε_αn − 1 base pitches below the tip, with no credit past 2.5.

        That is the outer point of single contact. From 2 on, f_ε and Y_DT tell how the load is shared there.
        """
        side = self.side
        back = (ew.clip(contact_ratio, 1, 2.5) - 1) * math.pi * ew.cos(self.pressure_angle)
        roll = ew.sqrt(ew.greater(self.active_radius**2 - side.base_radius**2, 0)) - ew.copysign(
            back, side.radius
        )
        return ew.hypot(side.base_radius, ew.greater(roll, 0))


def root_section(mesh: InvoluteMesh, gear: int) -> RootSection:
    """The critical section of `gear`, 0 or 1, with its drive flank loaded: ISO 6336-3, method B."""
    toothing = mesh.toothing
    side = mesh.side(gear, DRIVE, virtual=True)
    lean = math.pi / 6 if toothing.outward(gear) > 0 else math.pi / 3
    slope = root_between(lambda at: side.fillet(at)[1] - lean, side.angle, math.pi / 2)
    start = side.fillet(slope)[0]
    height = (mesh.tip_diameters[gear] - toothing.pitch_diameters[gear]) / (2 * toothing.module)
    tip = ew.greater(mesh.virtual_teeth[gear] / 2 + height, side.base_radius)
    other = start.real
    if not toothing.rack.is_symmetric:
        other = mesh.side(gear, COAST, virtual=True).half_width_at(start.imag, tip)
    chord = ew.greater(start.real + other, _SHARPEST)
    radius = ew.greater(side.fillet_radius(slope), _SHARPEST)
    # Against an undercut mate, contact ends short of the tip.
    roll = mesh.mate_roll(mesh.ends[0]) if gear else mesh.ends[1]
    active = tip + (ew.hypot(mesh.base_radius(gear), roll) - mesh.tip_diameters[gear] / 2) / toothing.module
    elements = None
    if toothing.rack.is_beyond_formulas and radius >= _SHARPEST_FOR_ELEMENTS:
        elements = _by_elements(mesh, gear)
    return RootSection(side, toothing.rack.sides[DRIVE].angle, start, chord, radius, tip, active, elements)


def _by_elements(mesh: InvoluteMesh, gear: int) -> "RootStresses | None":
    from cogsmith.analysis.cylindrical.virtual_tooth import VirtualTooth
    from cogsmith.analysis.fem.involute_root import root_stresses

    tooth = VirtualTooth.of(mesh, gear)
    return root_stresses(tooth) if tooth.is_whole else None


def stress_correction_factor(chord: float, arm: Any, fillet_radius: float) -> Any:
    """The stress correction factor of ISO 6336-3: Y_S = (1.2 + 0.13·L)·q_s^(1/(1.21 + 2.3/L)).

    L = s_Fn/h_F is the `chord` of the critical section over the load's bending `arm`, which may be an array.
    q_s = s_Fn/2ρ_F, where ρ_F is the `fillet_radius`. All three have one unit of length. It holds for 1 ≤ q_s
    < 8. At q_s = 1 and L = 2, it is 1.2 + 0.26:

    >>> round(stress_correction_factor(2, 1, 1), 6)
    1.46
    """
    ratio = chord / arm
    return (1.2 + 0.13 * ratio) * (chord / (2 * fillet_radius)) ** (1 / (1.21 + 2.3 / ratio))


def load_distribution_factor(contact_ratio: float, overlap_ratio: float) -> float:
    """The load distribution factor f_ε of ISO 6336-3:2019, which is part of Y_F.

    `contact_ratio` is the virtual spur gear's ε_αn, and `overlap_ratio` is ε_β, which counts up to 1. Spur
    gears have 1, or 0.7 from ε_αn = 2 on. Helical ones have √((1 − ε_β)/n + ε_β/ε_αn), where n is 1, or 2
    from ε_αn = 2 on. At full overlap that is 1/√ε_αn:

    >>> round(load_distribution_factor(1.25**2, 1), 6)
    0.8
    """
    overlap = ew.lesser(overlap_ratio, 1)
    spur = ew.where(contact_ratio < 2, 1.0, 0.7)
    if not ew.anywhere(overlap):
        return spur
    helical = ew.sqrt((1 - overlap) / ew.where(contact_ratio < 2, 1, 2) + overlap / contact_ratio)
    return ew.where(overlap == 0, spur, helical)


def helix_factor(helix: float, overlap_ratio: float, edition: int) -> float:
    """The helix angle factor of ISO 6336-3: Y_β = 1 − ε_β·β/120°, divided by cos³β since 2019.

    `helix` is β in radians, and counts up to 30°. `overlap_ratio` is ε_β, and counts up to 1. `edition` is
    the standard's year. At both limits it is 3/4, and since 2019 it is 2/√3:

    >>> [round(helix_factor(math.radians(30), 1, edition), 4) for edition in (2006, 2019)]
    [0.75, 1.1547]
    """
    angle = ew.lesser(abs(helix), math.pi / 6)
    factor = 1 - ew.lesser(overlap_ratio, 1) * ew.degrees(angle) / 120
    return factor / ew.cos(angle) ** 3 if edition >= 2019 else factor


def rim_factor(rim: float | None, tooth_height: float, module: float, is_ring: bool) -> float:
    """The rim thickness factor Y_B of ISO 6336-3: how much a thin rim raises the root stress.

    `rim` is the thickness s_R under the roots, or `None` for a solid gear. It, the `tooth_height` h and the
    `module` m are in mm. An external gear has 1.6·ln(2.242·h/s_R) from 0.5 to 1.2 tooth heights, and a ring
    has 1.15·ln(8.324·m/s_R) from 1.75 to 3.5 modules. On a thicker rim the factor is 1. At the thin ends of
    the ranges, it is 1.6·ln 4.484 and 1.15·ln 4.757:

    >>> round(rim_factor(2.25, 4.5, 2, False), 1), round(rim_factor(3.5, 4.5, 2, True), 1)
    (2.4, 1.8)
    """
    if rim is None:
        return 1.0
    is_thick = rim >= (3.5 * module if is_ring else 1.2 * tooth_height)
    if ew.everywhere(is_thick):
        return 1.0
    thin = 1.15 * ew.log(8.324 * module / rim) if is_ring else 1.6 * ew.log(2.242 * tooth_height / rim)
    # A ring's formula falls to 0.996 just short of 3.5 modules, but no thin rim is stronger than a thick one.
    return ew.where(is_thick, 1.0, ew.greater(thin, 1.0))


def deep_tooth_factor(contact_ratio: float, quality: int) -> float:
    """The deep tooth factor of ISO 6336-3: Y_DT = 2.366 − 0.666·ε_αn, from 1 down to 0.7.

    It is for relieved teeth whose `quality`, the class of ISO 1328-1, is 4 or better. `contact_ratio` is the
    virtual spur gear's ε_αn. The factor falls between 2.05 and 2.5:

    >>> [round(deep_tooth_factor(ratio, 4), 2) for ratio in (2.05, 2.25, 2.5)]
    [1, 0.87, 0.7]
    """
    return 1.0 if quality > 4 else ew.clip(2.366 - 0.666 * contact_ratio, 0.7, 1)


def notch_factor(material: GearMaterial, notch: float, correction: float) -> tuple[float, float]:
    """The relative notch sensitivity factor Y_δrelT of ISO 6336-3, for static load and for endurance.

    The static value follows from the `correction` Y_S. For endurance it is (1 + √(ρ′(1 + 2q_s)/5)) / (1 +
    √(1.2ρ′)). q_s is the `notch` parameter, from 1 to 8, and ρ′ is the thickness in mm of the material's slip
    layer, from its treatment and yield strength. Both values are relative to the standard's test gear, which
    has q_s = 2.5 and Y_S = 2:

    >>> from cogsmith.analysis.strength.hertz import Elastic
    >>> steel = GearMaterial(Elastic(206_000, 0.3), 7830, 1500, 425, "case-hardened")
    >>> [round(factor, 6) for factor in notch_factor(steel, 2.5, 2)]
    [1.0, 1.0]
    """
    strength = material.yield_strength
    layer: float
    if material.treatment == "normalized":
        layer = np.interp(strength, (300, 400), (0.0833, 0.0445))
        plasticity = 0.93 * (200 / strength) ** 0.25
        static = (1 + plasticity * (correction - 1)) / (1 + plasticity)
    elif material.treatment in SOFT:
        layer = np.interp(strength, (500, 600, 800, 1000), (0.0281, 0.0194, 0.0064, 0.0014))
        plasticity = 0.82 * (300 / strength) ** 0.25
        static = (1 + plasticity * (correction - 1)) / (1 + plasticity)
    elif material.treatment == "gray iron":
        layer = 0.3124
        static = 1.0
    elif material.treatment in ("nitrided", "nitrocarburized"):
        layer = 0.1005
        static = 0.2 * correction + 0.6
    else:
        layer = 0.003
        static = 0.44 * correction + 0.12
    return static, (1 + ew.sqrt(layer * (1 + 2 * notch) / 5)) / (1 + ew.sqrt(1.2 * layer))


def surface_factor(treatment: Treatment, roughness: float) -> float:
    """The relative surface factor Y_RrelT of ISO 6336-3, for endurance: a − b·(Rz + 1)^c.

    `roughness` is the fillet's Rz, up to 40 µm, and the `treatment` sets a, b and c. Under 1 µm the factor is
    constant. It is relative to the standard's test gear, which has Rz = 10 µm:

    >>> round(surface_factor("case-hardened", 10), 2)
    1.0
    """
    if treatment == "normalized":
        return 1.07 if roughness < 1 else 5.306 - 4.203 * (roughness + 1) ** 0.01
    if treatment in ("gray iron", "nitrided", "nitrocarburized"):
        return 1.025 if roughness < 1 else 4.299 - 3.259 * (roughness + 1) ** 0.0058
    return 1.12 if roughness < 1 else 1.674 - 0.529 * (roughness + 1) ** 0.1


def size_factor(treatment: Treatment, module: float) -> float:
    """The size factor Y_X of ISO 6336-3, for endurance.

    It is 1 up to a normal `module` of 5 mm, and then falls along a line to a floor. The `treatment` sets
    both. DIN 3990-11, Table 5.1:

    >>> [round(size_factor("case-hardened", module), 3) for module in (5, 10, 20, 32)]
    [1.0, 0.95, 0.85, 0.8]
    """
    if treatment == "gray iron":
        slope, floor = 0.015, 0.7
    else:
        slope, floor = (0.006, 0.85) if treatment in SOFT else (0.01, 0.8)
    return ew.lesser(ew.greater(1 - slope * (module - 5), floor), 1)
