"""The cup behind the flexspline's teeth: its sizes, and how it cones on the generator."""

import math

from cogsmith.analysis.drives.harmonic.supports import Cup
from cogsmith.kinds.harmonic_drive.meshing import Meshing
from cogsmith.kinds.harmonic_drive.mounting import cup_length, output_hub
from cogsmith.kinds.harmonic_drive.ring import FlexsplineRing
from cogsmith.result import Check, Findings

_CLAMPED = 0.5
"""Of the cup's radius: how far the floor of a cup without a hub is taken to be clamped."""


def cup_of(ring: FlexsplineRing) -> Cup | None:
    """`None` for a plain ring."""
    if not (ring.keys.mount or ring.keys.flexspline.cup_length):
        return None
    hub = output_hub(ring)[1] if ring.keys.mount else _CLAMPED * ring.bore
    return Cup(ring.bore + ring.wall / 2, ring.wall, cup_length(ring), ring.width, hub)


def add_coning(findings: Findings, meshing: Meshing, cup: Cup) -> None:
    ring = meshing.ring
    rise = cup.flare * ring.deflection
    angle = math.radians(ring.keys.pressure_angle)
    closing = rise * math.sin(angle)
    findings.add("mm", cup_length=cup.length, cup_equivalent_length=cup.equivalent_length)
    findings.add("deg", coning_angle=math.degrees(cup.cone_angle(ring.deflection)))
    findings.add("mm", coning_rise=rise, coning_gap_loss=closing)
    room = max(min(meshing.root_rooms.values()), 0.0)
    # The mesh's gaps are arcs, and the loss is at right angles to the flank.
    gap = max(float(meshing.wave_gaps[0].min()), 0.0) * meshing.arm * math.cos(angle)
    message = (
        "The cup's wall tilts like a cone as it is bent, so by our own estimate the teeth on a crest stand "
        f"{rise:.3f} mm further out at the open end than in their middle. That takes {closing:.3f} mm from "
        f"the gap at each flank, where the backlash leaves {gap:.3f} mm."
    )
    if closing > gap:
        message += " The flanks press on each other there, unless they are relieved. Use more backlash."
    if rise > room:
        message += " The tips reach the roots there. Use a longer flexspline.cup_length or less face_width."
    value, limit = (rise, room) if rise > room else (closing, gap)
    findings.checks.append(Check("coning", "warn" if value > limit else "pass", value, limit, message, "mm"))
