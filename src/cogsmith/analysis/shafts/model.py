"""What a shaft must carry, and the bar that does it. It lies on the z axis, and lengths are in mm.

A shaft is a plain bar of its bearings' bore. It is thicker only where teeth are cut on it, or where a gear
comes with a larger bore.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

from cogsmith.analysis.bearings.stock import StockBearing
from cogsmith.analysis.shafts.beam import Push
from cogsmith.analysis.shafts.fatigue import Steel
from cogsmith.bodies.bores import SMALLEST_KEYED, Bore

Span = tuple[float, float]
THINNEST_SLEEVE = 0.5
"""The wall of a sleeve, which must stay clear of the tips of a gear's mate."""
_TIP_CLEARANCE = 1 / 9
"""Of a tooth's height: the gap between its root and its mate's tips, which is a quarter of a module."""
FLAT_SHARE = 0.9
"""Of the diameter: from a flat to the opposite side, as on a motor's shaft."""


@dataclass(frozen=True)
class Rider:
    """A gear or flange that takes up `span` of a shaft, and holds on to it over `grip`.

    `hole` is the bore that it comes with, if any. Its teeth can be cut on a shaft of up to `root_diameter`,
    which is 0 if they cannot. Its hub bears `pressure`, in MPa. Its mesh allows `most_slope`, in radians,
    and `most_deflection`. A hub that `grows` is made as long as its bore asks for.
    """

    span: Span
    grip: Span
    radius: float
    largest_bore: float
    pressure: float
    root_diameter: float = 0.0
    hole: Bore | None = None
    pushes: tuple[Push, ...] = ()
    most_slope: float = math.inf
    most_deflection: float = math.inf
    grows: bool = False
    is_stacked: bool = False
    """It is several parts side by side, each of which needs the key."""
    pushes_go_round: bool = False
    """Its forces go round the shaft, as those of a cycloid's discs do."""
    joint_factor: float = 1.0
    """The torque that its key or flat must hold, over the shaft's."""

    @property
    def thickest_shaft(self) -> float:
        if self.hole:
            return self.hole.size
        clearance = _TIP_CLEARANCE * (2 * self.radius - self.root_diameter)
        return max(self.largest_bore, self.root_diameter - max(2 * THINNEST_SLEEVE - clearance, 0))

    @property
    def middle(self) -> float:
        """Where its forces act."""
        if not self.pushes:
            return sum(self.grip) / 2
        return sum(push.z for push in self.pushes) / len(self.pushes)


@dataclass(frozen=True)
class Service:
    """A `torque` in N·m at a `speed` in rpm, for `life` hours. It includes shocks, as the riders' forces do.

    `overhung_load` is a radial force from outside, in N, in any direction.
    """

    torque: float
    speed: float
    life: float
    least_safety: float
    overhung_load: float = 0.0


@dataclass(frozen=True)
class Task:
    """A shaft over `span`, with two bearings in its `seats`. Power enters and leaves by riders or free ends.

    `ends` are the stretches that take a coupling or a pulley. `room` is the largest bearing that leaves its
    neighbors theirs. Without `service`, nothing is rated.
    """

    span: Span
    seats: tuple[Span, ...]
    riders: tuple[Rider, ...]
    steel: Steel
    service: Service | None = None
    ends: tuple[Span, ...] = ()
    room: float = math.inf


@dataclass(frozen=True)
class Bar:
    """`holes` has each rider's bore, or None for one that is of one piece with the shaft.

    Without a `bearing` the shaft runs in plain holes.
    """

    diameter: float
    holes: tuple[Bore | None, ...]
    bearing: StockBearing | None = None

    @property
    def body(self) -> float:
        """The diameter between the riders, over which all of them must slide."""
        return min((hole.size if hole else self.diameter for hole in self.holes), default=self.diameter)


def usual_hole(diameter: float, *, prefers_flat: bool = False) -> Bore:
    """A bore with a keyway, or with a flat where no key is small enough.

    >>> usual_hole(5).shape, usual_hole(6).keyed
    ('D', True)
    """
    if prefers_flat or diameter < SMALLEST_KEYED:
        return Bore(diameter, "D", flat_share=FLAT_SHARE)
    return Bore(diameter, keyed=True)


def body_span(task: Task) -> Span:
    """The stretch that has the body's diameter: between the bearings if all the riders are, and else none."""
    low = task.seats[0][1]
    high = task.seats[1][0]
    if all(low <= sum(rider.span) / 2 <= high for rider in task.riders):
        return low, high
    return low, low


def steps(task: Task, bar: Bar) -> list[tuple[float, float, float]]:
    """The bottom, top and diameter of each step of the shaft. Teeth count up to their roots."""
    raised = [(body_span(task), bar.body)]
    for rider, hole in zip(task.riders, bar.holes, strict=True):
        raised.append((rider.grip, hole.size if hole else rider.root_diameter or bar.diameter))
    levels = {min(max(z, task.span[0]), task.span[1]) for span, _ in raised for z in span}
    found: list[tuple[float, float, float]] = []
    for bottom, top in pairwise(sorted({round(z, 6) for z in (*levels, *task.span)})):
        here = [size for (low, high), size in raised if low < (bottom + top) / 2 < high]
        diameter = here[-1] if here else bar.diameter
        start = found.pop()[0] if found and found[-1][2] == diameter else bottom
        found.append((start, top, diameter))
    return found


def traps_bearings(task: Task, bar: Bar) -> bool:
    """Whether the shaft is thicker than a bearing's bore on both sides of it, so that it cannot slide on."""
    thick = [bottom for bottom, _, diameter in steps(task, bar) if diameter > bar.diameter]
    return bool(thick) and any(thick[0] < sum(seat) / 2 < thick[-1] for seat in task.seats)
