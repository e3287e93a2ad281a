"""A Wolfrom stage between two plates. Its fixed ring is the casing, and its output ring hangs on a flange."""

import math
from dataclasses import dataclass, replace
from typing import Any

from cogsmith.analysis.drives import wolfrom
from cogsmith.analysis.drives.mounting import BoughtPart, Mounting
from cogsmith.analysis.housing.screws import LENGTHS
from cogsmith.errors import refusal
from cogsmith.families.compact.casing import BoltRing, bolt_ring, casing_ring
from cogsmith.families.compact.flange import Flange, Plate, output_flange
from cogsmith.families.compact.pieces import LEAST_WALL, RUNNING_GAP, Piece, coaxial_mounting
from cogsmith.families.compact.support import choose_support, needed_seat
from cogsmith.families.planets.mounting import RING_WALL, sun_port, with_thrust
from cogsmith.keys.body import Body
from cogsmith.kinds.wolfrom.carrier import POSES, Carrier, carrier_for
from cogsmith.kinds.wolfrom.keys import COUNT, OUTPUT_RING, PLANET, RING, SUN
from cogsmith.kinds.wolfrom.planet_bearings import step_duty
from cogsmith.kinds.wolfrom.rating import mesh_efficiencies, rate_steadily
from cogsmith.kinds.wolfrom.stage import Stage
from cogsmith.result import Findings

_TAP_DRILL = 0.84
"""In screw diameters: within 4% of the drill for any coarse metric thread from M3 on."""
_HEAD = 0.9
"""In screw diameters: the radius that a socket head takes up. It is one diameter tall."""
_FLANGE = 1.5
"""In screw diameters: the thickness of the output flange."""
_ENGAGED = 1.5
"""In screw diameters: the least thread that a stock screw must have in the output ring."""
_FORCE_MARGIN = 1.02
"""Pins and bearings are chosen for this much more, since the bore changes the planets' losses a little."""


@dataclass(frozen=True, eq=False)
class Mounted:
    """The parts beside the gears. `stage` has the bores and holes for them.

    `torques` are those of the fixed ring and the output in N·m, with shocks.
    """

    stage: Stage
    carrier: Carrier
    bolts: BoltRing
    output_bolts: BoltRing
    flange: Flange
    spacer: Piece
    fixed: tuple[Piece, ...]
    span: tuple[float, float]
    screws: BoughtPart
    torques: tuple[float, float]

    @property
    def turning(self) -> tuple[Piece, ...]:
        """With the output ring."""
        return self.spacer, self.flange.piece

    def mounting(self, gears_mass: float) -> Mounting:
        stage = self.stage
        sun = sun_port(stage.first, stage.making(SUN))
        clockwise = wolfrom.ratio(stage.teeth) < 0
        output = self.flange.port("output-spacer", "output-ring", clockwise=clockwise)
        output = replace(output, is_rated_after_losses=True)
        if load := stage.keys.load:
            # The ring is driven and has the other hand than the sun, so the two changes of sign cancel.
            torque = self.torques[1] / load.application_factor * (-1 if clockwise else 1)
            radius = abs(stage.meshes[2].made.toothing.pitch_diameters[1]) / 2
            output = with_thrust(output, stage.keys, torque, radius)
        casing = self.bolts.casing(["ring", *(piece.part.name for piece in self.fixed)], *self.span)
        pieces = (*self.carrier.pieces, *self.turning, *self.fixed)
        mounting = coaxial_mounting(pieces, sun, output, casing, gears_mass)
        return replace(mounting, bought=(*mounting.bought, self.screws))


def mount(stage: Stage) -> Mounted:
    keys = stage.keys
    assert keys.mount
    for key in ("hub", "holes"):
        if getattr(keys.body, key):
            problem = "In a gearbox or with a [mount], the rings get their own holes, and no gear has a hub"
            raise refusal(f"body.{key}", problem, "Leave this key out")
    carrier, torques = _carrier(stage)
    roots = [mesh.nominal.root_diameters[1] / 2 for mesh in stage.meshes[1:]]
    modules = keys.module, stage.output_module
    walls = [max(RING_WALL * module, LEAST_WALL) for module in modules]
    rims = [keys.body.rim_for(*each) for each in zip(modules, (RING, OUTPUT_RING), strict=True)]
    turning = bolt_ring(roots[1], walls[1], torques[1], roots[1] + rims[1])
    opening = max(turning.outer + 2 * RUNNING_GAP, roots[0] + walls[0] - LEAST_WALL)
    bolts = bolt_ring(opening, LEAST_WALL, torques[0], roots[0] + rims[0])
    body = _body(stage, carrier.support.bore, (bolts, turning), roots)
    stage = replace(stage, keys=keys.model_copy(update={"body": body}))

    making = stage.making(OUTPUT_RING)
    angle = POSES * wolfrom.speeds(stage.teeth)[2]
    seat = carrier.span[1] + RUNNING_GAP
    spacer = casing_ring("output-spacer", turning, roots[1], stage.height, seat, making)
    spacer = replace(
        spacer, part=replace(spacer.part, placements=(replace(spacer.part.placements[0], angle=angle),))
    )
    free = turning.radius - _HEAD * turning.screw
    holes = tuple(making.holes(turning.centers, turning.hole))
    plate = Plate(turning.outer, seat, _FLANGE * turning.screw, angle, free, holes)
    flange = output_flange("output-flange", plate, keys.mount, torques[1], free - LEAST_WALL, making)
    heads = seat + (flange.piece.part.thickness or 0.0)
    span = carrier.span[0] - RUNNING_GAP, max(flange.top, heads + turning.screw) + RUNNING_GAP
    fixed = (
        casing_ring("lower-casing", bolts, opening, span[0], 0.0, stage.making(RING)),
        casing_ring("upper-casing", bolts, opening, stage.widths[0], span[1], stage.making(RING)),
    )
    screws = _screws(turning, heads - stage.height, stage.widths[1])
    return Mounted(stage, carrier, bolts, turning, flange, spacer, fixed, span, screws, torques)


def _screws(bolts: BoltRing, passed: float, tapped: float) -> BoughtPart:
    """They pass so many mm of flange and spacer, and end within the `tapped` width of the ring."""
    name = f"socket head screw M{bolts.screw:g}"
    longest = math.floor(passed + tapped)
    stock = [length for length in LENGTHS if passed + _ENGAGED * bolts.screw <= length <= longest]
    return BoughtPart(
        f"{name} x {stock[-1]} (ISO 4762)" if stock else f"{name}, cut to {longest} mm", bolts.count
    )


def _carrier(stage: Stage) -> tuple[Carrier, tuple[float, float]]:
    """With a bearing in each end of a planet. Also returns the torques of both rings."""
    keys = stage.keys
    making = stage.making(PLANET)
    duty = None
    torques = 0.0, 0.0
    if load := keys.load:
        pairs = rate_steadily(stage, load)
        duty = step_duty(stage, pairs)
        duty = replace(duty, force=_FORCE_MARGIN * duty.force)
        fixed, output = wolfrom.ring_torques(stage.teeth, mesh_efficiencies(pairs))
        shock = load.torque * load.application_factor
        torques = shock * abs(float(fixed)), shock * float(output)
    module = max(keys.module, stage.output_module)
    given = keys.body.value("bore", PLANET, COUNT)
    support = choose_support(
        min(stage.widths), stage.planet_roots, module, duty, making, given, most_in_a_row=1
    )
    depth = needed_seat(duty.force if duty else 0.0, support.pin, sum(stage.widths) / 4 + RUNNING_GAP, making)
    carrier = carrier_for(stage, support, depth)
    if carrier is None:
        raise refusal(
            "planets", "The planets stand so close that their pins run into each other", "Use fewer"
        )
    return carrier, torques


def _body(stage: Stage, bore: float, bolts: tuple[BoltRing, BoltRing], roots: list[float]) -> Body:
    """The design's, with bores in the planets, screw holes in the fixed ring and tapped ones in the other."""
    body = stage.keys.body
    fixed, turning = bolts
    data: dict[str, Any] = body.model_dump(exclude_unset=True)
    sun = body.wanted(SUN, COUNT).bore
    data["bore"] = [sun.size, bore, 0, bore, 0]
    data["bore_shape"] = [sun.shape if sun.size else "round", *["round"] * 4]
    data["keyway"] = [sun.keyed, *[False] * 4]
    data["holes"] = {
        "count": [0, 0, fixed.count, 0, turning.count],
        "diameter": [0, 0, fixed.hole, 0, round(_TAP_DRILL * turning.screw, 1)],
        "circle": [0, 0, 2 * fixed.radius, 0, 2 * turning.radius],
    }
    rim = body.rim_for(stage.keys.module, SUN)
    data["rim"] = [rim, rim, fixed.outer - roots[0], rim, turning.outer - roots[1]]
    return Body(**data)


def add_mounted(findings: Findings, mounted: Mounted) -> None:
    findings.parts += [piece.part for piece in (*mounted.turning, *mounted.fixed)]
    findings.add("mm", planet_pin_diameter=mounted.carrier.support.pin, output_bore=mounted.flange.bore.size)
    findings.notes.append(
        "Press or glue the pins into one carrier plate, set it under the fixed ring, and slide the planets "
        "onto them around the sun. Fix the other plate on top. Tap the output ring's holes "
        f"M{mounted.output_bolts.screw:g}, screw its spacer and flange to it, and slide it over the planets."
    )


def add_mounted_rating(findings: Findings, mounted: Mounted) -> list[str]:
    """Rates the output's joint. Returns what is left unrated."""
    mounted.flange.add_joint(findings, mounted.torques[1])
    ways = mounted.bolts.unrated_ways(mounted.torques[0], mounted.stage.making(RING))
    if mounted.output_bolts.unrated_ways(mounted.torques[1], mounted.stage.making(OUTPUT_RING)):
        ways.append("the grip of the screws that hold the output ring to its flange")
    return ways
