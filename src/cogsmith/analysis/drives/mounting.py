"""How a stage sits on its shafts and in a housing. Lengths are in mm, in the frame of its assembly."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from cogsmith.bodies.bores import Bore
from cogsmith.result import Part

Vector = tuple[float, float, float]
Coupler = tuple[Part, ...]
"""Further parts that turn with a stage's output. Of their placements, only the height counts."""


@dataclass(frozen=True)
class PointForce:
    """A force in N that the stage puts on a shaft at `point`, while it runs forward under its load."""

    point: Vector
    force: Vector


@dataclass(frozen=True)
class Port:
    """What a stage fixes to one of its two shafts.

    `span` is the stretch that the `parts` take up, measured from the shaft's origin along its axis, and
    `radius` is how far they reach from that axis. `bore` is None where they have no hole. A shaft thicker
    than `largest_bore` leaves too little under the teeth, which must then be cut on the shaft itself.
    """

    parts: tuple[str, ...]
    span: tuple[float, float]
    radius: float
    largest_bore: float
    bore: float | None = None
    forces: tuple[PointForce, ...] = ()
    root_diameter: float | None = None
    """Of teeth that may be cut on the shaft, which can be no thicker."""
    pressure: float | None = None
    """What the hub may bear for good from a key or a flat, in MPa."""
    reversed_forces: tuple[PointForce, ...] = ()
    """Under the same load, while the stage runs backward."""
    hub_span: tuple[float, float] | None = None
    """The part of `span` that grips the shaft, if not all of it does."""
    hole: Bore | None = None
    """The bore with its keyway or flat, if the parts have one."""
    key_angle: float = 0.0
    """Where the keyway or flat faces, in degrees from +x of the first part."""
    is_stacked: bool = False
    """Several parts stand side by side on the shaft, so its key must run through all of `span`."""
    is_rated_after_losses: bool = False
    """Of an output: its stage rates its key or flat under the net torque, and not under the ideal one."""


@dataclass(frozen=True)
class Casing:
    """The parts of a coaxial stage that stand still, and the `bolts` (x + iy) that hold them.

    `span` is their stretch of z, and `reach` that of the whole stage. Its input enters from below, and its
    output leaves above.
    """

    parts: tuple[str, ...]
    radius: float
    span: tuple[float, float]
    reach: tuple[float, float]
    bolts: tuple[complex, ...]
    bolt_diameter: float


@dataclass(frozen=True)
class BoughtPart:
    """Something to buy, such as "ball bearing 6001". `part` names the part that draws it, if one does."""

    description: str
    count: int = 1
    part: str | None = None
    mass: float | None = None
    """Of one piece, in kg."""


@dataclass(frozen=True)
class Mounting:
    """`mass` is that of all the stage's parts, in kg. Only a coaxial stage has a `casing`."""

    input: Port
    output: Port
    mass: float
    casing: Casing | None = None
    bought: tuple[BoughtPart, ...] = ()
    is_reversible: bool = True
    """False if the stage would follow another law or load other flanks while it runs backward."""
    is_enclosed: bool = False
    """The output hangs on a flange above the mesh, so neither shaft can pass through the stage."""
    coupler: "Callable[[Seat], Coupler] | None" = None
    """Draws that flange for the output's seat."""


@dataclass(frozen=True)
class Seat:
    """How a shaft holds what a stage fixes to it. The key or flat faces +x of the part that sits there.

    With "integral" the part has no bore, since it is one piece with a shaft of this `diameter`.
    `across_flat` is from a flat to the opposite side, by default 0.9 of the diameter.
    """

    diameter: float
    fixing: Literal["key", "flat", "round", "integral"] = "key"
    across_flat: float | None = None
    overhung: bool = False
    """Both of the shaft's bearings stand on one side of the part."""
    bearing_span: float | None = None
