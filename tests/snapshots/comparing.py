"""How near a result must stay to its snapshot, and which results have been corrected."""

from fnmatch import fnmatchcase
from typing import NamedTuple

# A result that differs from its snapshot on purpose: (design, "value", "check" or "limit", name) gives
# the new number and the reason. The snapshots themselves are not edited.
_CONTACT = "Contact counts wherever two flanks obey the law of gearing, until that place leaves a flank."
_DEFLECTION = "A safe range of plastic gears also ends where their teeth bend too far."
_PLAIN = "Helical flanks are rated as they are exported, without modifications: f_ZCa is 1.2."
_TWIST = "A sun twists under all its planets."
_BOLTS = "Bolt holes under the roots count in the rim factor."
_OIL = "The friction of metal teeth is that of their oil, unless the design gives one."
_UNRATED = "A loaded cycloid drive warns of what is not rated, so none is safely eligible."
_YIELDING = "A flexspline and its generator give way to the torque."
_COPIES = "A gear that repeats is made of exact copies, so its curves are sampled at other points."
CORRECTED = {
    ("twin-ovals", "value", "unbalance_angle"): ([180.0, 0.0], _COPIES),
    ("sine-teeth", "value", "drive_motion_error"): (0.00033798, _COPIES),
    ("tooth-stress", "value", "fe_peak_angle"): ([38.86055, 38.93006], _COPIES),
    ("tool-comparison", "value", "compared_root_stress"): ([132.0414, 133.0321], _COPIES),
    ("harmonic-drive", "value", "max_tooth_force"): (434.086, _YIELDING),
    ("harmonic-drive", "value", "loaded_teeth"): (14, _YIELDING),
    ("harmonic-drive", "value", "edge_load_share"): (0.8442134, _YIELDING),
    ("harmonic-drive", "value", "flexspline_stress"): (306.9804, _YIELDING),
    ("harmonic-drive", "value", "hoop_stress"): (18.91037, _YIELDING),
    ("harmonic-drive", "value", "tooth_bending_stress"): (24.3435, _YIELDING),
    ("harmonic-drive", "check", "flexspline_stress"): (306.9804, _YIELDING),
    ("harmonic-drive", "limit", "tip_interference"): (0.01202161, _YIELDING),
    ("gear-pair", "value", "friction_loss"): (108.337, _OIL),
    ("gear-pair", "value", "efficiency"): (0.9940544, _OIL),
    ("helical-reducer", "value", "friction_loss"): (108.337, _OIL),
    ("helical-reducer", "value", "efficiency"): (0.9940544, _OIL),
    ("planetary", "value", "basic_efficiency"): (0.9882602, _OIL),
    ("planetary", "value", "efficiency"): (0.9906082, _OIL),
    ("reducer-duty", "value", "friction_loss"): (118.2, _OIL),
    ("reducer-duty", "value", "efficiency"): (0.9935131, _OIL),
    ("tool-comparison", "value", "friction_loss"): (111.3598, _OIL),
    ("tool-comparison", "value", "efficiency"): (0.9929106, _OIL),
    ("tooth-stress", "value", "friction_loss"): (204.4378, _OIL),
    ("tooth-stress", "value", "efficiency"): (0.9927695, _OIL),
    ("gear-pair", "value", "contact_safety"): ([1.133329, 1.17492], _PLAIN),
    ("gear-pair", "value", "contact_stress"): ([1132.456, 1132.456], _PLAIN),
    ("gear-pair", "value", "flank_modification_factor"): (1.2, _PLAIN),
    ("gear-pair", "value", "single_contact_factor"): ([1.095445, 1.095445], _PLAIN),
    ("gear-pair", "check", "contact_safety"): (1.133329, _PLAIN),
    ("helical-reducer", "value", "contact_safety"): ([1.133329, 1.17492], _PLAIN),
    ("helical-reducer", "value", "contact_stress"): ([1132.456, 1132.456], _PLAIN),
    ("helical-reducer", "value", "flank_modification_factor"): (1.2, _PLAIN),
    ("helical-reducer", "value", "single_contact_factor"): ([1.095445, 1.095445], _PLAIN),
    ("helical-reducer", "check", "contact_safety"): (1.133329, _PLAIN),
    ("reducer-duty", "value", "contact_safety"): ([1.134464, 1.176097], _PLAIN),
    ("reducer-duty", "value", "contact_stress"): ([1129.672, 1129.672], _PLAIN),
    ("reducer-duty", "value", "flank_modification_factor"): (1.2, _PLAIN),
    ("reducer-duty", "value", "single_contact_factor"): ([1.095445, 1.095445], _PLAIN),
    ("reducer-duty", "check", "contact_safety"): (1.134464, _PLAIN),
    ("study", "value", "evaluated"): (558, _PLAIN),
    ("study", "value", "ineligible"): (467, _PLAIN),
    ("study", "value", "eligible"): (91, _PLAIN),
    ("study", "value", "best_teeth_0"): (30, _PLAIN),
    ("study", "value", "best_teeth_1"): (95, _PLAIN),
    ("study", "value", "best_helix_angle"): (15.9796, _PLAIN),
    ("study", "value", "best_blank_mass"): (5.031897, _PLAIN),
    ("study", "check", "eligible"): (91, _PLAIN),
    ("planetary", "value", "contact_safety"): ([1.131277, 1.237857, 1.054054], _TWIST),
    ("planetary", "value", "contact_stress"): ([1077.289, 1029.828, 603.7246], _TWIST),
    ("planetary", "value", "root_safety"): ([3.979463, 2.666981, 2.221381], f"{_TWIST} {_BOLTS}"),
    ("planetary", "value", "root_stress"): ([180.1669, 193.2382, 248.7126], f"{_TWIST} {_BOLTS}"),
    ("planetary", "value", "face_load_factor"): ([2.700933, 2.628608], _TWIST),
    ("planetary", "check", "sun_mesh_contact_safety"): (1.131277, _TWIST),
    ("planetary", "check", "sun_mesh_root_safety"): (2.666981, _TWIST),
    ("planetary", "check", "ring_mesh_root_safety"): (2.221381, _BOLTS),
    ("cycloid-front", "value", "eligible"): (36, _UNRATED),
    ("cycloid-front", "value", "safely_eligible"): (0, _UNRATED),
    ("plastic-pair", "value", "safe_axial_offset"): (5.899658, _DEFLECTION),
    ("sine-teeth", "value", "min_contact_ratio"): (1.253702, _CONTACT),
    ("sine-teeth", "check", "contact_ratio"): (1.253702, _CONTACT),
}


class Tolerance(NamedTuple):
    relative: float = 1e-4
    absolute: float = 1e-9


# Each row has a pattern for "design/name", and the first that matches counts.
TOLERANCES = (
    # Inertias in kg·m² go down to 1e-8, so the usual allowance for a rounded zero is too coarse.
    ("*/*inertia*", Tolerance(absolute=1e-14)),
    # These are what a solver leaves of an exact zero.
    ("*/*motion_error", Tolerance(absolute=1e-6)),
    ("*/energy_balance", Tolerance(absolute=1e-7)),
    # Rounding changes the finite element mesh, which moves its results by up to 0.03%.
    ("*/fe_*", Tolerance(relative=2e-3)),
    ("*/mean_deflection", Tolerance(relative=2e-3)),
    ("*/mesh_stiffness", Tolerance(relative=2e-3)),
    # A tip carries a small share, which the mesh moves by up to 0.0002 of the whole load.
    ("*/tip_load_share", Tolerance(absolute=1e-3)),
    # These are small differences between two such results, in µm and in percent.
    ("tooth-stress/transmission_error", Tolerance(absolute=0.02)),
    ("tool-comparison/transmission_error", Tolerance(absolute=0.02)),
    ("*/root_stress_change", Tolerance(absolute=0.03)),
    # An integrator chooses its own steps, and a fit to photographs stops near its optimum.
    ("*/angle_ripple", Tolerance(relative=1e-3)),
    ("revolved-scan-photos/*", Tolerance(relative=5e-3)),
    # Rounding sends this search along another path: the best designs move by 3%, the counts by a few.
    ("cycloid-front/best_*", Tolerance(relative=0.08)),
    ("cycloid-front/*ineligible", Tolerance(absolute=4)),
    ("cycloid-front/*", Tolerance(relative=0.3)),
)


def differences(design, old, new):
    """A line for all that the record `old` has and `new` has lost or changed. `new` may have more."""
    lines = []
    for group in ("values", "checks", "parts", "charts"):
        for name in old.get(group, ()):
            if name not in new[group]:
                lines.append(f"{name} is gone from the {group}")
    for name, (value, unit) in old["values"].items():
        expected = [_corrected(design, "value", name, value), unit]
        lines += _changed(design, name, expected, new["values"])
    for name, (status, unit, value, limit) in old["checks"].items():
        limit = _corrected(design, "limit", name, limit)
        expected = [status, unit, _corrected(design, "check", name, value), limit]
        lines += _changed(design, name, expected, new["checks"])
    return lines


def _corrected(design, group, name, value):
    if (design, group, name) in CORRECTED:
        return CORRECTED[design, group, name][0]
    return value


def _changed(design, name, expected, found):
    if name not in found or _near(expected, found[name], _tolerance(design, name)):
        return []
    return [f"{name} was {expected}, and is {found[name]}"]


def _tolerance(design, name):
    for pattern, tolerance in TOLERANCES:
        if fnmatchcase(f"{design}/{name}", pattern):
            return tolerance
    return Tolerance()


def _near(old, new, tolerance):
    if isinstance(old, dict):
        if not isinstance(new, dict):
            return False
        return all(key in new and _near(item, new[key], tolerance) for key, item in old.items())
    if isinstance(old, list):
        if not isinstance(new, list) or len(old) != len(new):
            return False
        return all(_near(first, second, tolerance) for first, second in zip(old, new, strict=True))
    if type(old) in (int, float) and type(new) in (int, float):
        return abs(new - old) <= tolerance.relative * abs(old) + tolerance.absolute
    return type(old) is type(new) and old == new
