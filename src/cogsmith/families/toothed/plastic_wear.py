"""The wear and the deflection of plastic teeth as values and checks, and what stays unrated on them."""

from collections.abc import Sequence

from cogsmith.analysis.plastics.rating import HotRating
from cogsmith.families.vocabulary import PAIR_WORDS, Vocabulary
from cogsmith.result import Check, Place, Status

CREEP = "creep of the teeth under a standing or very slow load"
_LONG_ENGAGEMENT = 1.0
"""In seconds: a tooth that bears its load for longer has time to creep, which fatigue curves do not hold."""


def wear_depths(hot: HotRating | None, cautious: bool = False) -> list[float | None]:
    """Each gear's mean wear in mm, by the favorable or the `cautious` coefficient. A metal has `None`."""
    wear = hot.wear if hot else {}
    return [wear[gear][cautious] if gear in wear else None for gear in (0, 1)]


def wear_check(hot: HotRating, words: Vocabulary = PAIR_WORDS) -> Check:
    """Without a given coefficient it fails by the favorable estimate, and passes only by the cautious one."""
    limit = hot.allowed_wear
    wear = hot.wear
    gear = max(wear, key=lambda gear: (wear[gear][0] > limit, wear[gear][1]))
    least, most = wear[gear]
    depth = f"{least:.3g} mm"
    if most > least:
        depth = f"between {least:.3g} and {most:.3g} mm, by a favorable and a cautious estimate,"
    message = f"The flanks of the {words.gears[gear]} lose {depth} in their life; {limit:.3g} mm is allowed."
    status: Status = "pass"
    if least > limit:
        status = "fail"
        message += f" Lower the {words.load}, or use a larger module or a wider face."
    elif most > limit:
        status = "warn"
        message += " Give material.wear_coefficient from the supplier's data, or test the gears."
    value = least if status == "fail" else most
    return Check("wear", status, value, limit, message, "mm", Place(words.parts[gear]))


def deflection_check(hot: HotRating, words: Vocabulary = PAIR_WORDS) -> Check:
    limit = hot.allowed_deflection
    message = f"The warm teeth give way by {hot.deflection:.3g} mm, and {limit:.3g} mm is allowed."
    if hot.deflection <= limit:
        return Check("tooth_deflection", "pass", hot.deflection, limit, message, "mm")
    message += (
        f" The tip of the next tooth then strikes its mate as it enters the mesh. Lower the {words.load}, "
        "or use a larger module or a wider face."
    )
    return Check("tooth_deflection", "fail", hot.deflection, limit, message, "mm")


def unrated_on_plastic(hot: HotRating) -> Sequence[str]:
    """The ways of failing that apply to this mesh, and have no rating."""
    running = hot.pair.running
    engagement = 60 * hot.mesh.contact_ratio / (running.speed * hot.mesh.toothing.teeth[0])
    ways = []
    if running.duty_cycle < 1 or engagement > _LONG_ENGAGEMENT:
        ways.append(CREEP)
    if any(polymer and polymer.swells for polymer in running.polymers):
        ways.append("swelling and softening of the teeth in damp air")
    if running.lubrication == "oil" and not running.housing:
        ways.append("the warming of the oil, which is taken to stay at thermal.ambient")
    return ways
