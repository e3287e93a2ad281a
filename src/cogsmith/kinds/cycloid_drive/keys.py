"""The keys of a cycloid drive."""

from typing import Literal

from pydantic import Field

from cogsmith._moved import keep_names
from cogsmith.design.fields import Hours, Length, Stress, essential
from cogsmith.design.model import Design, Table
from cogsmith.families.compact.body import DriveBody
from cogsmith.families.compact.drive import LARGEST, SMALLEST, ContactRating, HardMaterial
from cogsmith.families.compact.mount import Mount
from cogsmith.families.compact.pieces import STEEL_PIN_LIMIT
from cogsmith.keys.fabrication import Fabrication
from cogsmith.keys.load import Load

USUAL_LIFE = 20_000.0
"""In hours, as for gears."""


class Output(Table):
    """The pins that take the discs' turn to the output flange. Defaults fit the disc."""

    pins: int | None = Field(None, ge=3, le=48)
    """The number of output pins, which pass through holes in the discs. By default it is chosen to fit the
    disc.
    """
    pin_radius: Length | None = Field(None, ge=SMALLEST, le=LARGEST)
    """The radius of an output pin, or of the roller on it. The radius of its hole is larger by the
    eccentricity. By default it is chosen to fit the disc.
    """
    circle_radius: Length | None = Field(None, ge=SMALLEST, le=LARGEST)
    """The radius of the circle through the centers of the output pins. By default the circle lies about
    midway between the hole for the bearing and the roots of the lobes.
    """
    clearance: Length = Field(0, ge=0, le=10)
    """The play that is added to the radius of each hole for an output pin."""


class Eccentric(Table):
    """The cam that carries each disc."""

    bearing_diameter: Length | None = Field(None, ge=SMALLEST, le=LARGEST)
    """The diameter of the hole in the middle of a disc, which is the outer diameter of its bearing. By
    default it is chosen to fit the disc, and a mounted stage looks for a stock bearing.
    """
    diameter: Length | None = Field(None, ge=SMALLEST, le=LARGEST)
    """The diameter of the eccentric cam, which is the bore of the disc's bearing. By default it is 0.7 times
    `bearing_diameter`, or what the shaft needs.
    """
    friction: float = Field(0.002, ge=0, le=1)
    """The coefficient of friction of the disc's bearing, at its bore. It is about 0.002 for a rolling bearing
    and 0.1 for a plain one.
    """


class ShockLoad(Load):
    """The load that the drive carries."""

    application_factor: float = Field(1, ge=1, le=10)
    """The factor K_H, which raises the forces to allow for shocks and uneven load sharing before the stresses
    are computed.
    """
    life: Hours | None = Field(None, ge=1e-6, le=1e7)
    """How long the bearings on the eccentrics must last, in a gearbox or with a `[mount]`. By default it is
    20,000 h.
    """


class CycloidRating(ContactRating):
    """The limits that the parts must meet."""

    pin_bending_limit: Stress = Field(STEEL_PIN_LIMIT, ge=0.1, le=5000)
    """The bending stress allowed in the output pins. The default of 400 MPa is for hardened steel, and is
    scaled to suit another material.
    """


class CycloidDriveKeys(Design):
    kind: Literal["cycloid-drive"] = "cycloid-drive"
    pins: int = essential(slider=(6, 60), ge=4, le=300)
    """The number of pins in the ring. The disc has one lobe fewer, and its number of lobes is the reduction
    ratio.
    """
    pin_circle_radius: Length = essential(slider=(20, 120), ge=10 * SMALLEST, le=LARGEST)
    """The radius of the circle through the pins' centers."""
    pin_radius: Length = essential(slider=(1, 8), ge=SMALLEST, le=LARGEST)
    """The radius of a ring pin, or of the roller on it."""
    eccentricity: Length = essential(slider=(0.3, 4), ge=SMALLEST, le=LARGEST)
    """How far the center of each disc stands from the axis. It is usually 0.5 to 0.85 times
    `pin_circle_radius` / `pins`.
    """
    face_width: Length | None = Field(None, ge=SMALLEST, le=5000)
    """The thickness of each disc. By default it is 0.15 times `pin_circle_radius`."""
    discs: int = essential(1, slider=(1, 3), ge=1, le=3)
    """The number of discs. Several are set at equal angles, so that they share the load and balance each
    other.
    """
    integral_pins: bool = False
    """Make the pins one piece with the housing, as for printing or wire cutting."""
    pin_offset: Length = Field(0, ge=-100, le=100)
    """One way to give the disc clearance: it is cut for pins whose radius is larger by this much."""
    pin_circle_shift: Length = Field(0, ge=-100, le=100)
    """Another way to give the disc clearance: it is cut for a pin circle whose radius is smaller by this
    much.
    """
    friction: float = Field(0.05, ge=0, le=1)
    """The coefficient of friction at the ring pins and the output pins. If they carry rollers, multiply it by
    the radius of the axle divided by that of the roller.
    """
    tolerance: Length = Field(0.001, ge=0.00001, le=0.1)
    """How far an exported curve may lie from the true one. It is never coarser than eccentricity / 200."""
    output: Output = Output()
    eccentric: Eccentric = Eccentric()
    body: DriveBody = DriveBody()
    fabrication: Fabrication = Fabrication()
    load: ShockLoad | None = None
    material: HardMaterial = HardMaterial()
    """What the parts are made of. A list gives the discs first, and then all other parts."""
    rating: CycloidRating = CycloidRating()
    mount: Mount | None = None


keep_names(__name__)
