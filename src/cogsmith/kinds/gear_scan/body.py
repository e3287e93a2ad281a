"""Carries a 3D scan's hub, bore form, holes and spokes into the replacement, and names what stays behind."""

import math
from dataclasses import dataclass
from typing import Any

from cogsmith.analysis.scans.circular_fit import CircularFit, Size
from cogsmith.analysis.scans.gear_body import Collar, GearBody
from cogsmith.analysis.scans.hole_shapes import BoreForm
from cogsmith.analysis.scans.identification import first_tooth
from cogsmith.design.catalog import kind_class
from cogsmith.design.fields import FileSource
from cogsmith.errors import InputError
from cogsmith.kinds.gear_scan.replacement import Replacement
from cogsmith.kinds.gear_scan.sources import Scanned
from cogsmith.result import Check, Findings, Status


@dataclass(frozen=True)
class Feature:
    """Keys of `[body]`, what they stand for, and how they fall short of it."""

    name: str
    keys: dict[str, Any]
    shortfall: str = ""


def add_body(findings: Findings, scanned: Scanned, replacement: Replacement) -> Replacement:
    """Report the body, and return the replacement with as much of it as can be made."""
    if not (body := scanned.body):
        return replacement
    if body.collars:
        findings.add("mm", hub_diameter=body.collars[0].diameter, hub_length=body.collars[0].length)
    features, missing = _features(body, scanned, replacement)
    carried = []
    changed = []
    for feature in features:
        keys = replacement.keys.get("body", {}) | feature.keys
        if "hub" in keys:
            keys["hub"] = replacement.keys.get("body", {}).get("hub", {}) | keys["hub"]
        if _can_be_made(trial := replacement.with_keys(body=keys)):
            replacement = trial
            carried.append(feature.name)
            changed += [feature.shortfall] if feature.shortfall else []
        else:
            missing.append(feature.name)
    sentences = [f"The replacement has {'; '.join(carried)}."] if carried else []
    sentences += changed
    if missing:
        sentences.append(f"The replacement lacks {'; '.join(missing)}.")
    if sentences:
        status: Status = "warn" if changed or missing else "pass"
        findings.checks.append(Check("body", status, None, None, " ".join(sentences)))
    return replacement


def _can_be_made(replacement: Replacement) -> bool:
    try:
        kind_class(replacement.keys["kind"]).from_keys(replacement.keys, FileSource()).solve()
    except InputError:
        return False
    return True


def _features(body: GearBody, scanned: Scanned, replacement: Replacement) -> tuple[list[Feature], list[str]]:
    """What to try, the most needed first, and what has no keys."""
    fit = scanned.gear.fit
    module = replacement.module
    missing = list(body.oddities)
    collars = list(body.collars)
    is_below = bool(collars) and collars[0].is_below
    root = math.inf
    phase = 0.0
    if isinstance(fit, CircularFit):
        root = float(fit.teeth.sizes[Size.ROOT])
        angle = math.radians(replacement.keys["tool"]["pressure_angle"])
        phase = first_tooth(
            fit.teeth, module, replacement.keys["profile_shift"], (angle, angle), replacement.helix
        )
    # Turning the gear over, to bring its hub on top, would mirror teeth that are not symmetric.
    is_handed = not replacement.circle or "coast_pressure_angle" in replacement.keys["tool"]
    hub = collars.pop(0) if collars and not replacement.internal and not (is_below and is_handed) else None
    missing += [f"a hub or flange of {_sized(collar)} on the {_side(collar)} face" for collar in collars]

    def degrees(angle: float) -> float:
        return (
            round(
                math.degrees(math.remainder((angle - phase) * (-1 if hub and is_below else 1), math.tau)), 1
            )
            + 0
        )

    features = []
    bore = body.bore
    is_directed = bore is not None and bore.shape not in ("round", "other")
    if bore and is_directed:
        features.append(_bore_feature(bore, degrees(bore.angle)))
    elif bore and bore.shape == "other":
        missing.append("the form of the bore, which is not round, D, hex, square or keyed")
    if hub:
        features.append(_hub_feature(hub))
    if hub and hub.screw:
        keys: dict[str, Any] = {"hub": {"set_screw": round(hub.screw, 1)}}
        keys |= {} if is_directed else {"bore_angle": degrees(hub.angle)}
        features.append(Feature(f"a set screw's hole of about {hub.screw:.1f} mm", keys))
    taken = set()
    for pattern in body.patterns:
        count = pattern.count
        is_window = pattern.shape == "window"
        name = f"{count} spokes" if is_window else f"{count} holes of {pattern.diameter:.3g} mm"
        if is_window and count < 3:
            missing.append("the slots or windows in the web")
        elif is_window in taken:
            missing.append(name)
        elif is_window:
            keys = {"spokes": count, "spoke_width": round(pattern.gap, 2)}
            keys |= {"rim": round(root - pattern.reach, 2)} if replacement.circle else {}
            features.append(
                Feature(
                    name,
                    keys,
                    "Its spokes are straight, and the shape of its windows is ours, not the scan's.",
                )
            )
        else:
            holes = {
                "count": count,
                "diameter": round(pattern.diameter, 2),
                "circle": round(pattern.circle, 2),
            }
            keys = {"holes": holes | {"angle": degrees(pattern.angle)}}
            shortfall = "Its holes are round, where the scan has polygons." * (pattern.shape == "polygon")
            features.append(Feature(name, keys, shortfall))
        taken.add(is_window)
    return features, missing


def _sized(collar: Collar) -> str:
    return f"{collar.diameter:.3g} × {collar.length:.3g} mm"


def _side(collar: Collar) -> str:
    return "lower" if collar.is_below else "upper"


def _bore_feature(bore: BoreForm, angle: float) -> Feature:
    keys: dict[str, Any] = {"bore_angle": angle}
    if bore.shape == "keyed":
        keys |= {"keyway": True, "keyway_width": round(bore.width, 1)}
        return Feature("the keyway", keys | {"keyway_depth": round(bore.reach - bore.size / 2, 2)})
    if bore.shape == "D":
        keys["across_flat"] = round(bore.size / 2 + bore.reach, 2)
    return Feature(f"the {bore.shape} bore", keys | {"bore_shape": bore.shape})


def _hub_feature(hub: Collar) -> Feature:
    shortfall = (
        "" if hub.is_plain else "Its hub is a plain cylinder, although the scanned hub has another shape."
    )
    keys = {"hub": {"diameter": round(hub.diameter, 2), "length": round(hub.length, 2)}}
    return Feature(f"a hub of {_sized(hub)}", keys, shortfall)
