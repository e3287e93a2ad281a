"""The heat, the wear and the deflection of plastic bevel teeth: VDI 2736 on the virtual gears."""

from cogsmith.analysis.cylindrical.mesh import GEARS
from cogsmith.analysis.iso6336.inputs import Duty
from cogsmith.analysis.iso6336.load_factors import Materials
from cogsmith.analysis.iso10300.plastic import heated_gears
from cogsmith.analysis.iso10300.virtual import VirtualGears
from cogsmith.analysis.plastics.rating import HotRating
from cogsmith.families.toothed.plastic_checks import plastic_checks
from cogsmith.families.toothed.plastic_running import running_of
from cogsmith.families.toothed.plastic_wear import unrated_on_plastic, wear_depths
from cogsmith.kinds.bevel_pair.keys import BevelPairKeys
from cogsmith.result import Findings

_HOUSING_GAP = 3
"""In modules: the room that the default housing leaves around the gears."""


def heated(design: BevelPairKeys, gears: VirtualGears, duty: Duty, materials: Materials) -> HotRating:
    polymers = design.material.polymers()
    area = _housing_area(gears)
    return heated_gears(
        gears, duty, materials, lambda virtual: running_of(virtual, materials, polymers, design.thermal, area)
    )


def _housing_area(gears: VirtualGears) -> float:
    """In m²: that of a box which holds both gears at right angles."""
    small, large = sorted(size + 2 * _HOUSING_GAP * gears.blank.module for size in gears.blank.tip_diameters)
    return 2e-6 * (large**2 + 2 * large * small)


def add_heat(findings: Findings, hot: HotRating) -> list[str]:
    """Return the ways of failing that stay unrated."""
    polymers = hot.pair.running.polymers
    findings.add(
        "°C",
        flank_temperature=[hot.heat.flank(gear) if polymers[gear] else None for gear in GEARS],
        root_temperature=[hot.heat.root(gear) if polymers[gear] else None for gear in GEARS],
    )
    findings.add(
        "mm",
        flank_wear=wear_depths(hot),
        cautious_flank_wear=wear_depths(hot, cautious=True),
        tooth_deflection=hot.deflection,
    )
    # How far a cone grows into its mate depends on where its bearings hold it.
    findings.checks += [check for check in plastic_checks(hot) if check.name != "hot_backlash"]
    findings.notes.append(
        "No standard rates plastic bevel gears. Their heat, wear, deflection and limits are found by "
        "applying VDI 2736 to the virtual cylindrical gears, and their stresses are those of ISO 10300. "
        "That is an estimate."
    )
    return [*unrated_on_plastic(hot), "the loss of play as the warm gears grow"]
