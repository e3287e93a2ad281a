"""The flange on top of a mounted stage, whose hub takes the output shaft."""

import math
from dataclasses import dataclass, replace

from cogsmith.analysis.bearings.stock import BORES
from cogsmith.analysis.drives.mounting import PointForce, Port
from cogsmith.analysis.strength.torsion import shaft_shear
from cogsmith.bodies.bores import Bore, largest_bore_within
from cogsmith.bodies.spec import BodySpec
from cogsmith.errors import refusal
from cogsmith.families.compact.mount import Mount, shaft_bore
from cogsmith.families.compact.pieces import LEAST_WALL, Making, Piece
from cogsmith.families.toothed.joints import add_joint
from cogsmith.geometry.mass import area_moments
from cogsmith.geometry.outline import Outline, Section, circle
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.geometry.solids.shapes import Combined, Prism, Shape
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Findings, Placement

_JOINT_LENGTH = 1.3
"""In shaft diameters: DIN 6892 counts no more of a key's length."""
_HUB_RADIUS = 0.9
_PLASTIC_HUB_RADIUS = 1.2
"""In shaft diameters: a usual hub of metal, and one of plastic."""
_EASY_SHEAR = 40.0
"""In MPa: a shaft of plain steel with a keyway bears this much torsion for good."""
_USUAL_SHAFT = 8.0
"""In mm: the output shaft of a light drive."""


@dataclass(frozen=True, eq=False)
class Plate:
    """A flange without its hub. It turns by `angle` degrees, and has no `holes` within the radius `free`."""

    radius: float
    bottom: float
    thickness: float
    angle: Floats
    free: float
    holes: tuple[Outline, ...] = ()


@dataclass(frozen=True, eq=False)
class Flange:
    """The shaft fills its `bore` from the height `seat` to `top`."""

    piece: Piece
    making: Making
    bore: Bore
    is_given: bool
    seat: float
    top: float
    radius: float
    largest_bore: float

    def port(self, *others: str, clockwise: bool = False, forces: tuple[PointForce, ...] = ()) -> Port:
        """`others` are the parts that turn with it."""
        span = (-self.top, -self.seat) if clockwise else (self.seat, self.top)
        bore = self.bore.size if self.is_given else None
        port = Port((self.piece.part.name, *others), span, self.radius, self.largest_bore, bore, forces)
        return replace(port, pressure=self.making.hub.pressure, hole=self.bore)

    def add_size(self, findings: Findings) -> None:
        findings.add("mm", output_bore=self.bore.size)
        findings.resolved["mount.output_bore"] = self.bore.size

    def add_joint(self, findings: Findings, torque: float) -> None:
        """`torque` is in N·m, with any shocks."""
        making = self.making
        name = self.piece.part.name
        length = self.top - self.seat
        spec = BodySpec(self.bore)
        add_joint(
            findings, name, spec, length, torque, making.material, index=making.index, count=making.count
        )


def output_bore(mount: Mount, torque: float, room: float) -> Bore:
    """For `torque` in N·m, in a hub that must stay within the radius `room`."""
    largest = largest_hub_bore(room)
    if not largest:
        raise refusal(
            "mount", "The stage is too small for an output hub", "Use larger teeth, or more of them"
        )
    if mount.output_bore and mount.output_bore > largest:
        problem = f"A hub for an output shaft of {mount.output_bore:g} mm does not fit into the stage"
        raise refusal("mount.output_bore", problem, f"Use at most {largest:g} mm, or a larger stage")
    fitting = [size for size in BORES if size <= largest] or [largest]
    ample = (size for size in fitting if size >= _USUAL_SHAFT and shaft_shear(torque, size) <= _EASY_SHEAR)
    return shaft_bore(mount.output_bore or next(ample, fitting[-1]), mount.output_fixing)


def largest_hub_bore(room: float) -> float:
    return math.floor(2 * largest_bore_within(room - max(min(LEAST_WALL, room / 3), room / 5))) / 2


def hub_size(bore: Bore, room: float, is_plastic: bool) -> tuple[float, float]:
    """The radius of a hub, and the length of its joint."""
    usual = (_PLASTIC_HUB_RADIUS if is_plastic else _HUB_RADIUS) * bore.size
    return min(max(usual, bore.reach + LEAST_WALL), room), float(math.ceil(_JOINT_LENGTH * bore.size))


def output_flange(
    name: str, plate: Plate, mount: Mount, torque: float, room: float, making: Making
) -> Flange:
    """A shaft that is too thick to pass between the plate's holes ends on the plate, in a longer hub.

    A flat cut makes no hub, so there the whole plate is as thick as the joint is long.
    """
    bore = output_bore(mount, torque, room)
    hub, length = hub_size(bore, room, making.hub.is_plastic)
    passes = bore.reach + min(LEAST_WALL, plate.free / 3) <= plate.free
    seat = 0.0 if passes else plate.thickness
    height = max(seat + length, plate.thickness)
    is_flat = passes and (height == plate.thickness or bool(making.fabrication.kerf))
    hole = bore.outline(making.tolerance)
    place = Placement(plate.angle, z=plate.bottom)
    holes = (hole, *plate.holes) if passes else plate.holes
    piece = making.plate(name, plate.radius, height if is_flat else plate.thickness, place, holes)
    if passes:
        hub = min(hub, plate.free - min(LEAST_WALL, plate.free / 3) / 4)
    if not is_flat:
        piece = _with_hub(
            piece, making.fabrication.process.as_made(hole, making.tolerance), hub, seat, height
        )
    radius = max(plate.radius, hub)
    bottom = plate.bottom
    is_given = bool(mount.output_bore)
    return Flange(
        piece, making, bore, is_given, bottom + seat, bottom + height, radius, largest_hub_bore(room)
    )


def _with_hub(piece: Piece, bore: Outline, radius: float, seat: float, height: float) -> Piece:
    """The bore starts at the height `seat`, and passes right through if that is 0."""
    part = piece.part
    section = part.section
    thickness = part.thickness
    assert section and thickness
    rim = circle(radius, part.tolerance)

    def shape() -> Shape:
        plate = Prism(Section(section.outer, section.holes[0 if seat else 1 :]), 0, thickness)
        hub = Prism(Section(rim), thickness if seat else thickness / 2, height)
        return Combined((plate, hub), (Prism(Section(bore.inverted()), seat or -height, 2 * height),))

    def mesh() -> Mesh:
        from cogsmith.geometry.solids.tessellation import mesh_of

        return mesh_of(shape(), part.tolerance)

    more = area_moments([rim, bore]) * (height - thickness)
    return replace(piece, part=replace(part, solid=mesh, shape=shape), more=more)
