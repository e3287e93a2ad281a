"""The wear of plastic flanks. Wear coefficients are in mm³/(N·m): volume over normal force and sliding."""

import math
from typing import TYPE_CHECKING

from cogsmith.analysis.vdi2736.lubrication import Lubrication

if TYPE_CHECKING:
    from cogsmith.analysis.cylindrical.mesh import InvoluteMesh

ALLOWED_WEAR = 0.1
"""In normal modules: the lower end of the 0.1 to 0.2 that VDI 2736-2 allows."""
FAVORABLE = 1e-6
"""The wear coefficient of a good gear plastic on smooth steel, as in the FVA Workbench's example."""
MOLDED, PRINTED = 16e-6, 400e-6
"""High wear coefficients, both of dry PA12 on steel: molded, and the middle of 320 to 480 when printed."""
_ON_PLASTIC = 4.0
"""An estimate of how much faster a plastic may wear on another, which leaves the heat in the contact."""
_LUBRICATED: dict[Lubrication, tuple[float, float]] = {"dry": (1, 1), "grease": (0.1, 1), "oil": (0.1, 0.1)}
"""Estimates of the least and the most that a lubricant leaves of the wear. Grease may be wiped off."""


def coefficient_range(high: float, lubrication: Lubrication, on_plastic: bool) -> tuple[float, float]:
    """A favorable and a cautious estimate of k_W, for a plastic whose `high` one is known dry on steel.

    >>> coefficient_range(MOLDED, "dry", on_plastic=False)
    (1e-06, 1.6e-05)
    """
    least, most = _LUBRICATED[lubrication]
    if on_plastic and lubrication == "dry":
        most *= _ON_PLASTIC
    return FAVORABLE * least, high * most


def active_flank_length(mesh: "InvoluteMesh", gear: int) -> float:
    """l_Fl = (d_Na² − d_Nf²) / (4·d_b) in mm, the arc of the involute in contact: VDI 2736-2, equation 20."""
    start, end = mesh.ends
    if gear:
        start = mesh.mate_roll(start)
        end = mesh.mate_roll(end)
    return abs(end**2 - start**2) / (2 * mesh.base_radius(gear))


def mean_wear(
    torque: float, cycles: float, loss_factor: float, coefficient: float, flank_area: float
) -> float:
    """W_m = 2π·T·N_L·H_V·k_W / (b·z·l_Fl) in mm, the mean depth worn off: VDI 2736-2, equation 19.

    `torque` is the gear's own in N·m, and `flank_area` is b·z·l_Fl in mm². The guideline means it for dry
    gears. The FVA Workbench gives 40.15 µm:

    >>> round(1000 * mean_wear(8, 1.324e7, 0.0626, 1e-6, 15 * 52 * 1.33), 1)
    40.2
    """
    return 2 * math.pi * torque * cycles * loss_factor * coefficient / flank_area
