"""A sleeve whose spaces copy a form cutter or a broach."""

import math

import numpy as np

from cogsmith.cutting.formed_ring import FormTool
from cogsmith.errors import refusal
from cogsmith.kinds.gear_coupling.cut_sleeve import MARGIN, ROUNDING, CutSleeve
from cogsmith.kinds.gear_coupling.keys import GearCouplingKeys
from cogsmith.kinds.gear_coupling.sleeve import tooth_depths
from cogsmith.result import Findings

_MOST_WEAR = 0.1
"""In modules: a broach that has lost more from each flank is scrap."""


class FormedSleeve(CutSleeve):
    def __init__(self, design: GearCouplingKeys, backlash: float, hub_form: float, tolerance: float) -> None:
        super().__init__(design, tooth_depths(design), hub_form, tolerance)
        module = design.module
        wear = design.sleeve.broach_wear or 0.0
        if wear > _MOST_WEAR * module:
            problem = f"{wear:g} mm is more than a broach of this module can lose"
            raise refusal("sleeve.broach_wear", problem, f"Use at most {_MOST_WEAR * module:g} mm")
        self.tool = FormTool(
            design.sleeve.cutter_teeth or design.teeth,
            module,
            self.angle,
            math.pi * module / 2 + backlash - 2 * wear / math.cos(self.angle),
            self.depths.dedendum * module,
            ROUNDING * module,
        )
        if self.tool.corner.imag <= 0:
            problem = (
                f"The sleeve's cutter would come to a point before a depth of {self.depths.dedendum:g} "
                "modules"
            )
            raise refusal("tool.dedendum", problem, "Use a smaller addendum and dedendum")
        self.addendum = self._highest_addendum()
        outline = self.tool.ring(design.teeth, module * (design.teeth / 2 - self.addendum), self.fine)
        self._make(outline)

    def _highest_addendum(self) -> float:
        """The tips must lie on the tool's involute, and keep some land."""
        design = self.design
        rolls = np.linspace(0, self.tool.last_roll, 200)
        flank = np.array([self.tool.sunk(design.teeth, roll) for roll in rolls]) / design.module
        radii = np.abs(flank)
        pointed = radii * (np.pi / design.teeth - np.angle(flank)) < MARGIN
        most = design.teeth / 2 - float(radii[pointed].max(initial=radii[0])) - MARGIN
        addendum = next((each for each in self._addenda() if each <= most), None)
        if addendum:
            return addendum
        problem = f"The cutter leaves involute teeth only up to an addendum of {max(most, 0):.3g} modules"
        if design.sleeve.addendum and most >= 0.1:
            raise refusal(
                "sleeve.addendum",
                problem,
                "Leave this key out, and an addendum that the cutter can cut is chosen",
            )
        if design.sleeve.cutter_teeth:
            raise refusal("sleeve.cutter_teeth", problem, "Leave it out to get a cutter for this sleeve")
        raise refusal("backlash", problem, "Use less backlash, or a smaller tool.pressure_angle")

    def add_checks(self, findings: Findings) -> None:
        if self.design.sleeve.process == "form-milled":
            findings.resolved["sleeve.cutter_teeth"] = self.tool.teeth
            findings.add("", sleeve_cutter_teeth=self.tool.teeth)
        super().add_checks(findings)
