"""The two members of a pair that follows a law, as parts that move."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cogsmith.analysis.rolling.tip_collisions import Meshing
from cogsmith.bodies.toothed_part import ToothedPart
from cogsmith.families.noncircular.cutting import DRIVEN, DRIVER, PairCutting
from cogsmith.families.noncircular.keys import LawPair
from cogsmith.families.noncircular.law_file import LAW_FILE, law_csv
from cogsmith.families.noncircular.layout import Layout
from cogsmith.families.noncircular.rolling import RolledPair
from cogsmith.families.toothed.data_tables import noncircular_teeth
from cogsmith.families.toothed.mesh_checks import animation
from cogsmith.families.toothed.parts import add_parts
from cogsmith.families.vocabulary import PAIR_WORDS
from cogsmith.geometry.outline import Outline
from cogsmith.geometry.pairing import Pairing
from cogsmith.numerics.arrays import Floats, Points, turns
from cogsmith.part_data import Entry, Teeth
from cogsmith.result import Findings

_MOST_TOOL_POSES = 2000
"""A longer animation does not show the tool, whose picture would be stored for every pose."""

Guides = Mapping[str, Points]
"""The lines to draw over a member, by name."""
Marks = tuple[complex | None, complex | None]
"""The pitch point under which each member gets its timing mark, if it gets one."""


@dataclass(frozen=True, eq=False)
class Members:
    """The driver and the driven member, their moments of inertia in kg·m², and the mass of both in kg."""

    gears: list[ToothedPart]
    inertias: Sequence[float]
    mass: float


def add_pair(
    findings: Findings, keys: LawPair, pair: RolledPair, figures: Sequence[Guides] = ({}, {})
) -> Members:
    """The parts, their motion and `law.csv`. `figures` are drawn over the members with their pitch curves."""
    layout = pair.cutting.layout
    findings.attachments[LAW_FILE] = partial(law_csv, layout.pairing, layout.span)
    guides = [{"pitch curve": _pitch_curve(layout, member), **figures[member]} for member in (DRIVER, DRIVEN)]
    return add_members(findings, keys, pair.cutting, pair.meshing, guides, _marks(layout))


def add_members(
    findings: Findings,
    keys: LawPair,
    cutting: PairCutting,
    meshing: Meshing,
    guides: Sequence[Guides],
    marks: Marks,
    *,
    repeats: bool = False,
) -> Members:
    """The parts and their motion, which goes on and on if the gears are closed or it `repeats`."""
    motion, *placements = animation(meshing.roll)
    if repeats:
        motion = replace(motion, cyclic=True)
    if len(motion.poses) <= _MOST_TOOL_POSES:
        motion = replace(motion, overlays={"tool": partial(cutting.tool_picture, np.radians(motion.poses))})
    findings.motion = motion
    gears = [
        ToothedPart(
            PAIR_WORDS.parts[member],
            meshing.made[member],
            meshing.designed[member],
            cutting.module,
            cutting.layout.pairing.mate if member == DRIVEN else "external",
            (placements[member],),
            guides[member],
            section_at=partial(_outline_at, cutting, member) if keys.helix else None,
            mark=marks[member],
            data=_data(keys, cutting, meshing, member),
        )
        for member in (DRIVER, DRIVEN)
    ]
    weights = add_parts(findings, keys, gears)
    return Members(
        gears, [1e-6 * weight.second for weight in weights], sum(weight.size for weight in weights)
    )


def pitch_points(pairing: Pairing, phi: Floats) -> tuple[Points, Points]:
    """Where the pitch curves touch at these angles: in the driver's frame, and in the driven member's."""
    on_driver = pairing.pitch_point(phi) * turns(-phi)
    turn, shift = pairing.relative(phi)
    return on_driver, turn * on_driver + shift


def marks_at_start(layout: Layout) -> Marks:
    on_driver, on_driven = pitch_points(layout.pairing, np.array(layout.span[:1]))
    return complex(on_driver[0]), complex(on_driven[0])


def _marks(layout: Layout) -> Marks:
    """Round gears fit in any position, and need none."""
    law = layout.pairing.law
    if layout.cyclic and np.ptp(law.at(law.spline.knots)[1]) < 1e-9:
        return None, None
    return marks_at_start(layout)


def _outline_at(cutting: PairCutting, member: int, z: float) -> Outline:
    return cutting.made_at(z)[member]


def _pitch_curve(layout: Layout, member: int) -> Points:
    pairing = layout.pairing
    curve = pairing.driven_curve if member else pairing.driver_curve
    ends = np.array([0, curve.length])
    if not curve.closed:
        rolled = pairing.rolled(np.array(layout.span))
        ends = rolled - pairing.driven_start if member else curve.length - rolled
    return curve.at(np.linspace(ends[0], ends[1], max(360, 4 * layout.teeth[member]) + 1))[0]


def _data(keys: LawPair, cutting: PairCutting, meshing: Meshing, member: int) -> Teeth:
    pairing = cutting.layout.pairing
    more = [Entry("Mate", PAIR_WORDS.parts[1 - member])]
    if pairing.mate != "rack":
        more.append(Entry("Center distance", pairing.distance, "mm", "a"))
    hand = -1 if member == DRIVEN and pairing.mate != "internal" else 1
    teeth = noncircular_teeth(keys, meshing.made[member], cutting.module, hand, more)
    return replace(teeth, title="Rack") if member == DRIVEN and pairing.mate == "rack" else teeth
