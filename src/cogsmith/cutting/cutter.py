"""Tools as the envelope sees them: when each of their points cuts, and where it then stands.

A point cuts when its normal passes through the pitch point. That depends on the tool alone, whatever
curve it rolls on, so a rack and a shaper reduce to the same three functions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cogsmith.cutting.profile import STRAIGHT_DETAIL, Profile, ProfileEdge, StraightSide, straight
from cogsmith.geometry.outline import Role
from cogsmith.numerics.arrays import Floats, Ints, Points, dot, turns

_STRAIGHT = 1e6
"""In modules: the pitch radius that stands for a rack's, which is infinite."""
_STEEPEST_FOOT = 0.99
"""The sine of the angle at which a shaper's straight foot ends, which is just short of its axis."""
_SHORTEST_FOOT = 1e-4
"""In radians: the least that a shaper turns while its foot cuts, so that the edge has a length."""
_OTHER_FLANK = {Role.DRIVE_FLANK: Role.COAST_FLANK, Role.COAST_FLANK: Role.DRIVE_FLANK}

Contact = tuple[Floats, Points, Points]
"""The rolled length, the point seen from the pitch point, and the normal; in a profile's frame."""


@dataclass(frozen=True)
class CuttingEdge:
    role: Role
    contact: Callable[[Floats], Contact]
    detail: int = STRAIGHT_DETAIL

    @property
    def straight(self) -> bool:
        return self.detail == STRAIGHT_DETAIL

    def contact_on(self, teeth: Ints, u: Floats) -> Contact:
        """The contact on these teeth, which are all alike unless the rack is a varied one."""
        return self.contact(u)

    def mirrored(self, role: Role) -> "CuttingEdge":
        def contact(u: Floats) -> Contact:
            rolled, offset, normal = self.contact(u)
            return -rolled, -offset.conj(), -normal.conj()

        return CuttingEdge(role, contact, self.detail)


@dataclass(frozen=True)
class Cutter:
    """The edges that shape each side of a tooth, from the root upward, in modules.

    `radius` is the tool's own pitch radius; a rack's is so large that it is straight.
    """

    drive: tuple[CuttingEdge, ...]
    coast: tuple[CuttingEdge, ...]
    radius: float = _STRAIGHT

    @property
    def is_rack(self) -> bool:
        return self.radius == _STRAIGHT

    def picture(self, rolled: Floats, teeth: int = 5) -> Points:
        """The tool's teeth around the pitch point, one row for each length rolled from a tooth's center."""
        u = np.linspace(0, 1, 5)
        contacts = [edge.contact(u) for edge in self.coast] + [
            edge.contact(u[::-1]) for edge in self.drive[::-1]
        ]
        when, offset, _ = map(np.concatenate, zip(*contacts, strict=True))
        ahead = np.pi * (np.arange(teeth) - teeth // 2) - ((rolled + np.pi / 2) % np.pi - np.pi / 2)[:, None]
        axis = 1j * self.radius
        return (axis + (offset - axis) * turns((when + ahead[:, :, None]) / self.radius)).reshape(
            len(rolled), -1
        )

    @cached_property
    def land(self) -> tuple[float, float, float]:
        """The root before a tooth: the rolled lengths at its start and end, and its height."""
        before, offset, _ = self.drive[0].contact(np.zeros(1))
        after = self.coast[0].contact(np.zeros(1))[0]
        return float(before[0] - np.pi), float(after[0]), float(offset[0].imag)

    def lands(self, teeth: Ints) -> tuple[Floats | float, ...]:
        """The result of `land` for each of these teeth."""
        return self.land


def rack(profile: Profile, shift: float = 0.0) -> Cutter:
    """A rack of this profile, moved `shift` modules out of the material."""
    return Cutter(
        tuple(_rolled(edge, shift) for edge in profile.drive),
        tuple(_rolled(edge, shift) for edge in profile.coast),
    )


def _rolled(edge: ProfileEdge, shift: float) -> CuttingEdge:
    def contact(u: Floats) -> Contact:
        point, normal = edge.trace(u)
        height = point.imag + shift
        # A flank square to the pitch line cuts only where it crosses that line.
        offset = normal * height * (1 / np.where(np.abs(normal.imag) < 1e-12, 1e-12, normal.imag))
        return point.real - offset.real, offset, normal

    return CuttingEdge(edge.role, contact, edge.detail)


def shaper(
    drive: StraightSide,
    coast: StraightSide,
    dedendum: float,
    tops: tuple[float, float],
    teeth: int,
    shift: float = 0.0,
) -> Cutter:
    """An involute pinion cutter, with tips rounded to each side's `width`.

    It leaves the same flanks as its rack, and other fillets. Within its base circle its flanks are radial,
    and round off the tips that reach so far. Its `land` runs backward if its teeth are too pointed for the
    roundings.
    """
    return Cutter(
        _shaper_side(drive, dedendum, tops[0], teeth / 2, shift),
        mirrored_side(_shaper_side(coast, dedendum, tops[1], teeth / 2, shift)),
        teeth / 2,
    )


def mirrored_side(side: tuple[CuttingEdge, ...]) -> tuple[CuttingEdge, ...]:
    """A drive side as a coast side, or the other way round."""
    return tuple(edge.mirrored(_OTHER_FLANK.get(edge.role, edge.role)) for edge in side)


def straight_foot(flank: CuttingEdge, radius: float, top: float) -> CuttingEdge:
    """The tangent along which a shaper's drive `flank` goes on to its root, until it cuts `top` high.

    A straight edge cuts at the foot of its perpendicular from the pitch point. With its normal at the
    angle θ, that lies e + R·sin θ away, where e is the edge's distance from the shaper's axis.
    """
    start, offset, normal = (quantity[0] for quantity in flank.contact(np.ones(1)))
    first = np.angle(normal)
    aside = dot(offset, normal) - radius * normal.imag
    sine = (np.sqrt(aside**2 + 4 * radius * top) - aside) / (2 * radius)
    last = max(np.arcsin(min(sine, _STEEPEST_FOOT)), first + _SHORTEST_FOOT)

    def contact(u: Floats) -> Contact:
        turned = (last - first) * u
        facing = turns(first + turned)
        return start - radius * turned, facing * (aside + radius * facing.imag), facing

    return CuttingEdge(Role.RELIEF, contact)


def _shaper_side(
    side: StraightSide, dedendum: float, top: float, radius: float, shift: float
) -> tuple[CuttingEdge, ...]:
    orbit = radius + dedendum - shift - side.width

    def rounding_center(normal: Points) -> Points:
        """Where the rounding's center stands when this normal of it passes through the pitch point."""
        return normal * (
            radius * normal.imag - np.sqrt(np.maximum(orbit**2 - (radius * normal.real) ** 2, 0))
        )

    last = rounding_center(np.array([side.normal]))[0]
    foot = side.flank_at((last - side.width * side.normal).imag - shift)
    # The line of action touches the base circle at this height, where the involute begins.
    base = radius * side.normal.imag**2 - shift
    flank = _rolled(straight(foot, side.flank_at(min(top, base)), side.normal, Role.DRIVE_FLANK), shift)
    start = flank.contact(np.zeros(1))[0][0]

    def contact(u: Floats) -> Contact:
        normal = 1j * turns((side.angle - np.pi / 2) * u)
        center = rounding_center(normal)
        turned = np.angle((center - 1j * radius) / (last - 1j * radius))
        return start - radius * turned, center - side.width * normal, normal

    edges = CuttingEdge(Role.FILLET, contact), flank
    return (*edges, straight_foot(flank, radius, top + shift)) if base < top else edges
