"""One shaft under its load: its safety, how it bends, and how long its bearings last."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from cogsmith.analysis.bearings import life
from cogsmith.analysis.bearings.stock import StockBearing
from cogsmith.analysis.shafts import fatigue
from cogsmith.analysis.shafts.beam import Moments, Push, bending_moments, bent_line, reactions
from cogsmith.analysis.shafts.model import Bar, Rider, Service, Span, Task, steps
from cogsmith.analysis.strength import joints
from cogsmith.bodies.bores import Bore
from cogsmith.numerics.arrays import Floats, Ints, Points

PEAK = 2.0
"""Of the load: what a start or a jam is taken to put on a shaft, which must not yield."""
MOST_BEARING_SLOPES = {"ball": 0.002, "tapered roller": 0.001, "cylindrical roller": 0.001}
"""In radians: within the ranges of Shigley's table 7-2."""
_FILLET = 0.02
_LEAST_FILLET = 0.1
"""A shoulder's radius: in diameters, as a bearing's corner allows, and the least in mm."""
_STATIONS = 41
"""Along the shaft, for smooth charts. The results do not depend on it."""
_DIRECTIONS = 12
"""Tried for a force from outside. The worst lies within 15° of one, which costs under 1%."""
_LEAST_SPREAD = 0.1
"""Of their distance: what tapered bearings whose load centers nearly meet are taken to keep."""
_TEETH = fatigue.Notch(1.5, 1.5)
"""For teeth that are cut on a shaft, on their root circle. It is an estimate, above DIN 743's for splines."""
_PLACES = ("the plain bar", "a bearing's seat", "a gear's seat", "its free end", "its teeth", "a shoulder")


@dataclass(frozen=True)
class BearingRating:
    """The loads in N, the life in hours and the static safety of the lower and the upper bearing."""

    radial: tuple[float, ...]
    axial: tuple[float, ...]
    lives: tuple[float, ...]
    static_safeties: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class ShaftRating:
    """Safeties are the least along the shaft, and that against fatigue is at its `weakest` place.

    `moments` in N·mm and `deflection` are for the direction of an outside force that bends it most, and
    `slopes` has a row for each direction.
    `stiffness_use` is the greatest of the slopes and deflections at riders and bearings, each over its limit,
    and `softest` names it with its value and limit. `key_use` is the torque over what a key or flat holds.
    """

    fatigue_safety: float
    yield_safety: float
    weakest: str
    moments: Moments
    deflection: Points
    slopes: Points
    stiffness_use: float
    softest: tuple[str, float, float]
    key_use: float

    @property
    def safety(self) -> float:
        return min(self.fatigue_safety, self.yield_safety)

    def slopes_at(self, z: float) -> Points:
        return np.array([np.interp(z, self.moments.z, slope) for slope in self.slopes])


def _supports(task: Task, bearing: StockBearing | None) -> Span:
    """Tapered bearings stand face to face, which brings their load centers closer together."""
    low, high = (sum(seat) / 2 for seat in task.seats)
    shift = min(life.load_center_shift(bearing) if bearing else 0.0, (1 - _LEAST_SPREAD) * (high - low) / 2)
    return low + shift, high - shift


def _load_cases(task: Task, service: Service) -> list[list[Push]]:
    """All the ways in which the forces whose direction is not fixed can meet the others."""
    sources = [(rider.pushes, rider.pushes_go_round) for rider in task.riders if rider.pushes]
    turns = np.exp(2j * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS).tolist()
    cases: list[list[Push]] = [[]]
    for pushes, go_round in sources:
        ways = turns if go_round and len(sources) > 1 else [1]
        cases = [[*case, *(_turned(push, way) for push in pushes)] for case in cases for way in ways]
    if not service.overhung_load:
        return cases
    end = sum(task.ends[-1]) / 2
    return [[*case, Push(end, service.overhung_load * turn)] for case in cases for turn in turns]


def _turned(push: Push, turn: complex) -> Push:
    return replace(push, force=push.force * turn, offset=push.offset * turn)


def rate_bearings(task: Task, service: Service, bearing: StockBearing) -> BearingRating:
    """Each of the two holds the shaft in one direction."""
    cases = _load_cases(task, service)
    thrust = sum(push.thrust for push in cases[0])
    forces = [reactions(_supports(task, bearing), pushes) for pushes in cases]
    lower, upper = (max(map(abs, side)) for side in zip(*forces, strict=True))
    axial = life.shared_thrust(bearing, (lower, upper), thrust)
    loads = list(zip((lower, upper), axial, strict=True))
    lives = tuple(life.rating_life(bearing, *load, service.speed) for load in loads)
    safeties = tuple(life.static_safety(bearing, *load) for load in loads)
    return BearingRating((lower, upper), axial, lives, safeties)


def rate_shaft(task: Task, service: Service, bar: Bar) -> ShaftRating:
    """Bending reverses with each turn. The torque and the thrust come and go with each start."""
    profile = steps(task, bar)
    supports = _supports(task, bar.bearing)
    cases = _load_cases(task, service)
    places = [*supports, *(push.z for push in cases[0]), *(rider.middle for rider in task.riders)]
    places += [z for span in (*task.seats, *task.ends, *(rider.grip for rider in task.riders)) for z in span]
    places += [bottom for bottom, _, _ in profile]
    z = np.unique(np.concatenate([places, np.linspace(*task.span, _STATIONS)]).round(6))
    middles = (z[:-1] + z[1:]) / 2
    bottoms, _, sizes = np.array(profile).T
    diameters = sizes[np.maximum(np.searchsorted(bottoms, middles) - 1, 0)]

    bent = [bending_moments(z, supports, pushes) for pushes in cases]
    lines = [bent_line(moments, diameters, fatigue.MODULUS) for moments in bent]
    worst = int(np.argmax([np.abs(deflection).max() for deflection, _ in lines]))
    softest = max((one for line in lines for one in _flexing(task, bar, z, *line)), key=_use)

    modulus = math.pi / 32 * diameters**3
    bending = np.abs([(moments.lower, moments.upper) for moments in bent]).max(axis=0) / modulus
    driven = [level for span in (*task.ends, *(rider.grip for rider in task.riders)) for level in span]
    torsion = 500 * service.torque / modulus * ((middles > min(driven)) & (middles < max(driven)))
    axial = sum(abs(push.thrust) for push in cases[0]) / (math.pi / 4 * diameters**2)
    steel = task.steel.at(sizes.max())
    limits, kinds = _limits(task, bar, steel, z, diameters, profile)
    mean = np.hypot(axial, math.sqrt(3) * torsion) / 2
    use = fatigue.fatigue_use(steel, (limits[0], limits[1]), (bending + axial / 2, torsion / 2), mean)
    peak = PEAK * fatigue.yield_use(steel, axial, bending, torsion).max()
    return ShaftRating(
        float(1 / use.max()),
        float(1 / peak),
        _PLACES[int(kinds.flat[use.argmax()])],
        bent[worst],
        lines[worst][0],
        np.array([slope for _, slope in lines]),
        _use(softest),
        softest,
        _key_use(task, service, bar),
    )


def _use(flexing: tuple[str, float, float]) -> float:
    return flexing[1] / flexing[2]


def _flexing(
    task: Task, bar: Bar, z: Floats, deflection: Points, slope: Points
) -> list[tuple[str, float, float]]:
    most = MOST_BEARING_SLOPES[bar.bearing.type if bar.bearing else "ball"]
    at_bearings = np.abs(np.interp(_supports(task, bar.bearing), z, slope)).max()
    found = [("slope in a bearing", float(at_bearings), most)]
    for rider in task.riders:
        found.append(("slope at a gear", abs(np.interp(rider.middle, z, slope)), rider.most_slope))
        found.append(
            ("deflection at a gear", abs(np.interp(rider.middle, z, deflection)), rider.most_deflection)
        )
    return found


def _limits(
    task: Task,
    bar: Bar,
    steel: fatigue.Steel,
    z: Floats,
    diameters: Floats,
    profile: list[tuple[float, float, float]],
) -> tuple[Floats, Ints]:
    """The fatigue limits in bending and torsion at both ends of each stretch, and which notch sets them.

    A flat or a tight fit counts as a keyway, which is the sharpest of the three in DIN 743.
    """
    middles = (z[:-1] + z[1:]) / 2
    kinds = np.zeros((2, len(middles)), int)
    grips = [(rider.grip, hole) for rider, hole in zip(task.riders, bar.holes, strict=True)]
    seated = [grip for grip, hole in grips if hole]
    toothed = [grip for grip, hole in grips if not hole]
    for kind, spans in enumerate((task.seats if bar.bearing else (), seated, task.ends, toothed), start=1):
        for low, high in spans:
            kinds[:, (middles > low) & (middles < high)] = kind
    limits = np.empty((2, *kinds.shape))
    for size in {size for _, _, size in profile}:
        keyway = fatigue.keyway_notch(steel, size)
        notches = fatigue.Notch(), keyway, keyway, keyway, _TEETH
        by_kind = np.array([fatigue.fatigue_limits(steel, size, notch) for notch in notches]).T
        limits[:, :, diameters == size] = by_kind[:, kinds[:, diameters == size]]
    for (_, level, below), (_, _, above) in pairwise(profile):
        size, larger = sorted((below, above))
        notch = fatigue.shoulder_notch(steel, size, larger, max(_FILLET * size, _LEAST_FILLET))
        station = int(np.abs(z - level).argmin())
        end, stretch = (1, station - 1) if below < above else (0, station)
        shoulder = fatigue.fatigue_limits(steel, size, notch)
        if shoulder[0] < limits[0, end, stretch]:
            kinds[end, stretch] = len(_PLACES) - 1
        limits[:, end, stretch] = np.minimum(limits[:, end, stretch], shoulder)
    return limits, kinds


def _key_use(task: Task, service: Service, bar: Bar) -> float:
    """Of the bores that are chosen here. One that a rider comes with is for its own stage to judge."""
    on_shaft = joints.PRESSURE_SHARE * min(task.steel.yield_strength, joints.USUAL_SHAFT)
    held = [
        joint_torque(rider, hole, min(rider.pressure, on_shaft)) / rider.joint_factor
        for rider, hole in zip(task.riders, bar.holes, strict=True)
        if hole and not rider.hole
    ]
    return service.torque / min(held, default=math.inf)


def joint_torque(rider: Rider, hole: Bore, pressure: float) -> float:
    """What a rider's key or flat holds at this `pressure` in MPa, in N·m. A tight fit is not rated."""
    length = math.inf if rider.grows else rider.grip[1] - rider.grip[0]
    if hole.keyed:
        return joints.key_torque(hole.size, length, pressure)
    if hole.shape == "D":
        return joints.flat_torque(hole.size, hole.flat_share * hole.size, length, pressure)
    return math.inf
