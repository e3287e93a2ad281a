"""The checks on a mesh with a plastic gear: its temperature, backlash, size, wear and deflection."""

from cogsmith.analysis.plastics.heat import hot_backlash, still_air_gain
from cogsmith.analysis.plastics.polymers import HOTTEST_FIT
from cogsmith.analysis.plastics.rating import HotRating
from cogsmith.families.toothed.plastic_wear import deflection_check, wear_check
from cogsmith.families.vocabulary import PAIR_WORDS, Vocabulary
from cogsmith.result import Check, Place, Status
from cogsmith.wording import significant

_SMALL, _MICRO = 1.0, 0.2
"""In mm: the modules below which gears count as small and as micro gears. VDI 2736 covers neither."""


def plastic_checks(hot: HotRating, words: Vocabulary = PAIR_WORDS, is_shared: bool = False) -> list[Check]:
    """The heat `is_shared` if it is that of all meshes of a stage."""
    return [
        _temperature(hot, words, is_shared),
        _backlash(hot),
        _size(hot.mesh.toothing.module),
        wear_check(hot, words),
        deflection_check(hot, words),
    ]


def _temperature(hot: HotRating, words: Vocabulary, is_shared: bool) -> Check:
    gear = hot.hottest
    heat = hot.heat
    flank = heat.flank(gear)
    limit = hot.pair.temperature_limits[gear]
    message = (
        f"The flanks of the {words.gears[gear]} run at about {flank:.0f} °C and its roots at "
        f"{heat.root(gear):.0f} °C, mostly from {hot.dominant_source}."
    )
    if is_shared:
        message += " That includes the heat of all meshes. It is an estimate from a model of our own."
    status: Status = "pass"
    if flank > limit:
        status = "fail"
        message += f" {_cooling_advice(hot, words)}"
    elif hot.is_beyond_fatigue_curves:
        status = "warn"
        message += (
            f" The built-in limits end at {HOTTEST_FIT:g} °C, so the safety factors shown are too high. "
            "Give material.contact_limit and material.bending_limit."
        )
    elif _rests_on_still_air(hot):
        status = "warn"
        message += (
            " That relies on an estimate of how still air cools the teeth, because VDI 2736's formula does "
            "not hold at so low a speed."
        )
    return Check("temperature", status, flank, limit, message, "°C", Place(words.parts[gear]))


def _rests_on_still_air(hot: HotRating) -> bool:
    """Whether the flanks would be too hot by the guideline's formula alone."""
    gear = hot.hottest
    running = hot.pair.running
    if running.lubrication == "oil":
        return False
    rise = (hot.heat.flank(gear) - running.ambient) * still_air_gain(hot.mesh, running.speed)
    return running.ambient + rise > hot.pair.temperature_limits[gear]


def _cooling_advice(hot: HotRating, words: Vocabulary) -> str:
    if hot.heat.jamming > 1:
        return "The teeth are pressed on both flanks: give more backlash or center distance."
    running = hot.pair.running
    if running.ambient >= hot.pair.temperature_limits[hot.hottest]:
        return "The surroundings alone are too hot for this material."
    if running.lubrication == "dry":
        return f"Lower the {words.load} or the speed, widen the face, or lubricate."
    return f"Lower the {words.load} or the speed, or widen the face."


def _backlash(hot: HotRating) -> Check:
    backlash = hot_backlash(hot.mesh, hot.pair.running, hot.heat)
    if backlash >= 0:
        message = f"About {backlash:.3f} mm of play is left when hot."
        return Check("hot_backlash", "pass", backlash, 0.0, message, "mm")
    message = (
        f"The hot gears expand by {significant(-backlash, 2)} mm more than their play allows, and may bind, "
        "which would heat them further."
    )
    return Check("hot_backlash", "warn", backlash, 0.0, message, "mm")


def _size(module: float) -> Check:
    if module >= _SMALL:
        message = "The module lies within the range that VDI 2736 was made for."
        return Check("plastic_size", "pass", module, _SMALL, message, "mm")
    size = f"micro gears, under {_MICRO:g}" if module < _MICRO else f"small gears, under {_SMALL:g}"
    message = (
        f"These are {size} mm in module, which the guidelines do not cover. Confirm the result by a test."
    )
    return Check("plastic_size", "warn", module, _SMALL, message, "mm")
