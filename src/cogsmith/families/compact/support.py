"""The stock bearings and pins on which planets and discs turn, and their checks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from cogsmith.analysis.bearings.life import LEAST_STATIC_SAFETY, rating_life, static_safety
from cogsmith.analysis.bearings.pins import NEEDLE_BEARINGS, PIN_DIAMETERS, pin_within
from cogsmith.analysis.bearings.stock import BEARINGS, StockBearing
from cogsmith.analysis.drives.planet_bearings import pin_stress, seat_depth, seat_pressure
from cogsmith.families.compact.drive import stress_check
from cogsmith.families.compact.pieces import RUNNING_GAP, STEEL_PIN_LIMIT, Making
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Check, Findings, Place
from cogsmith.wording import significant

SUPPORT_CHECKS = ("planet_bearing_life", "planet_pin", "planet_pin_seat", "planet_sliding")
SLIDING_FRICTION = 0.1
"""Of a greased bore on its pin or cam."""
_RADIAL_BEARINGS = tuple(
    sorted(
        (bearing for bearing in (*BEARINGS, *NEEDLE_BEARINGS) if bearing.type != "tapered roller"),
        key=lambda bearing: (bearing.outer, -bearing.bore, bearing.width),
    )
)
"""By outer diameter."""
_FULL_RIM = 2.7
"""In modules: under 1.2 tooth heights of rim, ISO 6336-3 raises the root stress."""
_THIN_RIM = 2.0
"""In modules: the thinnest rim that is given up for a bearing, which raises that stress by half."""
_MOST_IN_A_ROW = 2
"""More bearings side by side do not share their load evenly."""
_SLENDEREST_PIN = 5
"""The most that a pin stands out of its seat, in diameters."""
_SEAT_DEPTHS = (1.5, 4.0)
"""The least and the greatest depth of a pin's seat, in diameters. A deeper one bears no more."""
_SEAT_MARGIN = 0.9
"""A seat is made so deep that it bears this share of what it may."""
_AMPLE_LIFE = 1e6
"""In hours: no grease lasts so long, so a message gives no greater life."""
_LONGEST_LIFE = 1e9
"""In hours: a life is reported up to this, so that it is finite without a load."""


@dataclass(frozen=True)
class PinDuty:
    """A radial force in N, with any shocks, at `speed` rpm for some `hours`."""

    force: float
    speed: float
    hours: float


@dataclass(frozen=True)
class Support:
    """A pin of the diameter `pin`, with `count` bearings side by side. A planet may also slide on it."""

    pin: float
    bearing: StockBearing | None = None
    count: int = 0

    @property
    def bore(self) -> float:
        """The planet's."""
        return self.bearing.outer if self.bearing else self.pin

    def heights(self, width: float) -> list[float]:
        """Of the bearings' lower faces, in a planet so wide."""
        assert self.bearing
        spare = width - self.bearing.width
        return [0.0, spare] if self.count > 1 else [spare / 2]


def bearings_for(takes_needles: bool) -> list[StockBearing]:
    """The radial ones, by outer diameter. Needles need a hardened pin, and a seat of metal for their cup."""
    return [bearing for bearing in _RADIAL_BEARINGS if takes_needles or bearing.type != "needle roller"]


def in_a_row(bearing: StockBearing, width: float, most: int = _MOST_IN_A_ROW) -> Support:
    """As many of them as serve in a part so wide, and at least one."""
    return Support(bearing.bore, bearing, max(min(int(width / bearing.width + 1e-9), most), 1))


def bearing_life(bearing: StockBearing, duties: Sequence[PinDuty], count: int = 1) -> float:
    """L₁₀ₕ of each of `count` bearings that share these duties, by Miner's rule."""
    damage = sum(duty.hours / rating_life(bearing, duty.force / count, 0, duty.speed) for duty in duties)
    return min(sum(duty.hours for duty in duties) / damage, _LONGEST_LIFE) if damage else _LONGEST_LIFE


def bearing_reserve(bearing: StockBearing, duties: Sequence[PinDuty], count: int = 1) -> float:
    """The least of its life, static safety and speed limit, each over what is needed."""
    return min(
        bearing_life(bearing, duties, count) / sum(duty.hours for duty in duties),
        static_safety(bearing, max(duty.force for duty in duties) / count)
        / LEAST_STATIC_SAFETY[bearing.type],
        bearing.speed_limit / max(*(duty.speed for duty in duties), 1e-9),
    )


def choose_support(
    width: float,
    root_diameter: float,
    module: float,
    duty: PinDuty | None,
    making: Making,
    bore: float = 0.0,
    most_in_a_row: int = _MOST_IN_A_ROW,
) -> Support:
    """The smallest that lasts in a planet, or else the one that comes nearest. A given `bore` stays.

    Plastic slides well on steel, so a planet of plastic gives up none of its rim for a bearing.
    """
    is_plastic = making.hub.is_plastic
    most = root_diameter - 2 * module * (_FULL_RIM if is_plastic else _THIN_RIM)
    supports = [
        in_a_row(bearing, width, most_in_a_row)
        for bearing in bearings_for(takes_needles=not is_plastic)
        if (math.isclose(bearing.outer, bore) if bore else bearing.outer <= most)
        and bearing.width <= width <= _SLENDEREST_PIN * bearing.bore
    ]
    if not supports:
        return Support(bore or pin_within(min(max(most, root_diameter / 3), root_diameter / 2)))
    if duty is None:
        return supports[0]

    def reserve(support: Support) -> float:
        assert support.bearing
        reach = width + 2 * RUNNING_GAP
        pressure = seat_pressure(duty.force, support.pin, reach, _SEAT_DEPTHS[1] * support.pin)
        return min(
            bearing_reserve(support.bearing, [duty], support.count),
            STEEL_PIN_LIMIT / pin_stress(duty.force, support.pin, reach),
            _SEAT_MARGIN * making.hub.pressure / pressure,
        )

    return next((support for support in supports if reserve(support) >= 1), max(supports, key=reserve))


def screen_supports(
    width: Floats, root_diameter: Floats, module: Floats, duty: PinDuty, making: Making
) -> tuple[Floats, Floats]:
    """For planets in arrays: the bore that `choose_support` gives each, and its margin on the force."""
    is_plastic = making.hub.is_plastic
    most = root_diameter - 2 * module * (_FULL_RIM if is_plastic else _THIN_RIM)
    reach = width + 2 * RUNNING_GAP

    def pin_force(pin: Any, reach: Any) -> Floats:
        seat = _SEAT_MARGIN * making.hub.pressure / seat_pressure(1.0, pin, reach, _SEAT_DEPTHS[1] * pin)
        return np.minimum(STEEL_PIN_LIMIT / pin_stress(1.0, pin, reach), seat)

    plain = np.minimum(np.maximum(most, root_diameter / 3), root_diameter / 2)
    plain = np.array(PIN_DIAMETERS)[np.maximum(np.searchsorted(PIN_DIAMETERS, plain + 1e-9) - 1, 0)]
    heat = _sliding_heat(duty.force, duty.speed, width)
    sliding = np.minimum(pin_force(plain, reach) / duty.force, _SLIDING_LIMITS[is_plastic][1] / heat)

    table = _unit_ratings(takes_needles=not is_plastic)
    usable = max(np.searchsorted(table[0], np.nanmax(most), "right"), 1)
    outer, pin, narrow, life, root, static, fastest = table[:, :usable, None]
    force = np.minimum(np.exp(root * (np.log(life) - np.log(duty.speed * duty.hours))), static)
    force = np.minimum(
        force * np.clip(np.floor(width / narrow + 1e-9), 1, _MOST_IN_A_ROW), pin_force(pin, reach)
    )
    reserve = np.minimum(force / duty.force, fastest / duty.speed)
    reserve *= (outer <= most) & (narrow <= width) & (width <= _SLENDEREST_PIN * pin)
    best = reserve.max(axis=0)
    chosen = np.minimum(reserve, 1).argmax(axis=0)
    return np.where(best > 0, outer[chosen, 0], plain), np.where(best > 0, best, sliding)


@cache
def _unit_ratings(takes_needles: bool) -> Floats:
    """A column for each bearing, from the ratings of ISO 281 and ISO 76 under 1 N at 1 rpm.

    It holds three sizes, that life, one over the life's exponent, the force at rest, and the speed limit.
    """
    rows = []
    for bearing in bearings_for(takes_needles):
        life = rating_life(bearing, 1, 0, 1)
        root = 1 / math.log2(life / rating_life(bearing, 2, 0, 1))
        static = static_safety(bearing, 1) / LEAST_STATIC_SAFETY[bearing.type]
        rows.append((bearing.outer, bearing.bore, bearing.width, life, root, static, bearing.speed_limit))
    return np.array(rows).T


def needed_seat(force: float, pin: float, arm: float, making: Making) -> float:
    """How deep a pin should sit, whose `force` acts `arm` mm from the seat's face."""
    least, most = _SEAT_DEPTHS
    needed = seat_depth(force, pin, 2 * arm, _SEAT_MARGIN * making.hub.pressure)
    return min(max(needed, least * pin), most * pin)


def seat_check(
    name: str, part: str, force: float, pin: float, arm: float, depth: float, making: Making
) -> Check:
    """A plastic may creep under more than its lasting pressure, and gives way at its strength."""
    hub = making.hub
    pressure = seat_pressure(force, pin, 2 * arm, min(depth, _SEAT_DEPTHS[1] * pin))
    what = f"The pressure at the edge of a pin's seat in the {part}"
    if hub.is_plastic and hub.pressure < pressure <= hub.strength:
        message = f"{what} is {pressure:.4g} MPa. Above {hub.pressure:.4g} MPa, the pins work loose in time."
        return Check(name, "warn", pressure, hub.pressure, message, "MPa", Place(part))
    return stress_check(
        name, what, pressure, hub.pressure, "The stage needs thicker pins, or more of them", Place(part)
    )


def add_bearing(
    findings: Findings, what: str, bearing: StockBearing, duties: Sequence[PinDuty], count: int = 1
) -> None:
    """The value and the check `what`_bearing_life, where `what` is "planet" or "eccentric"."""
    life = bearing_life(bearing, duties, count)
    needed = sum(duty.hours for duty in duties)
    force = max(duty.force for duty in duties) / count
    speed = max(duty.speed for duty in duties)
    safety = static_safety(bearing, force)
    hours = f"{life:,.0f} h" if life < _AMPLE_LIFE else f"more than {_AMPLE_LIFE:,.0f} h"
    message = (
        f"The {what}'s {bearing.description} carries up to {significant(force, 3)} N, and lasts "
        f"{hours} by ISO 281; {needed:,.0f} h are needed."
    )
    if safety < (least := LEAST_STATIC_SAFETY[bearing.type]):
        message += f" Its static safety is {safety:.2f}, and must be {least:g}."
    if speed > bearing.speed_limit:
        message += f" Its {speed:,.0f} rpm are beyond its limit of about {bearing.speed_limit:,.0f} rpm."
    lasts = bearing_reserve(bearing, duties, count) >= 1
    name = f"{what}_bearing_life"
    findings.add("h", **{name: life})
    place = Place(f"{what}-bearing")
    findings.checks.append(Check(name, "pass" if lasts else "fail", life, needed, message, "h", place))


def add_support(
    findings: Findings,
    support: Support,
    duties: Sequence[PinDuty],
    width: float,
    depth: float,
    making: Making,
) -> list[str]:
    """Rate a planet's bearings, its pin, and the pin's seat of this `depth` in the carrier.

    The pin counts as held at one end. Returns what is left unrated.
    """
    force = max(duty.force for duty in duties)
    arm = width / 2 + RUNNING_GAP
    stress = pin_stress(force, support.pin, 2 * arm)
    what = "The bending stress at the foot of a planet's pin"
    findings.checks += [
        stress_check(
            "planet_pin", what, stress, STEEL_PIN_LIMIT, "The stage needs larger planets, or more of them"
        ),
        seat_check("planet_pin_seat", "carrier", force, support.pin, arm, depth, making),
    ]
    ways = ["bending of the carrier, which tilts the planets"]
    if support.bearing:
        add_bearing(findings, "planet", support.bearing, duties, support.count)
        return ways
    findings.checks.append(sliding_check("planet", duties, support.pin, width, making))
    return [*ways, "wear of the planets' bores"]


_SLIDING_LIMITS = {True: (0.1, 0.5), False: (0.5, 1.8)}
"""p·v in MPa·m/s, by whether the part is of plastic: up to the first, a greased bore runs for long, and
beyond the second it overheats. They are estimates; 1.8 is the usual limit of an oiled bronze bush."""


def _sliding_heat(force: float, speed: float, width: Any) -> Any:
    """p·v in MPa·m/s, in which the bore's diameter cancels."""
    return force * speed * math.pi / (60_000 * width)


def sliding_check(
    what: str, duties: Sequence[PinDuty], diameter: float, width: float, making: Making
) -> Check:
    """For a bore that slides on its pin or cam. No such estimate passes outright."""
    easy, most = _SLIDING_LIMITS[making.hub.is_plastic]
    heat = max(_sliding_heat(duty.force, duty.speed, width) for duty in duties)
    message = (
        f"No stock bearing fits, so the {what} slides on a diameter of {diameter:.4g} mm, with a pressure "
        f"times speed of {significant(heat, 3)} MPa·m/s. As an estimate, such a plain bearing lasts long at "
        f"up to {easy:g} MPa·m/s if it is greased, and overheats beyond {most:g} MPa·m/s."
    )
    return Check(f"{what}_sliding", "fail" if heat > most else "warn", heat, most, message, "MPa·m/s")
