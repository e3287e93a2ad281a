"""The `[fabrication]` table: what the way of making does to a part."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Literal

from pydantic import Field

from cogsmith.bodies.process import Process
from cogsmith.design.fields import Length
from cogsmith.design.model import Table
from cogsmith.geometry.outline import Outline
from cogsmith.numerics.roots import largest_passing
from cogsmith.result import Check, Place, Status
from cogsmith.wording import floor_for_advice

LAYOUT_KEYS = ("sheet", "sheet_thickness", "paper")
"""The keys that lay the parts out on sheets and pages, and change none of them."""
_BOTTOM_CLEARANCE = 0.25
"""In modules: the usual room between a root and the mate's tips."""


class Fabrication(Table):
    """How the parts are made. The checks apply to the parts as they come out of that process."""

    kerf: Length = Field(0, ge=0, le=20)
    """The width of the cut that a laser, water jet or wire makes. If you give it, the drawings show the path
    of the cut, half a kerf outside the material, so do not offset them again.
    """
    clearance: Length = Field(0, ge=0, le=10)
    """An allowance for 3D printing: every contour moves this far into the material. The diameter of a hole
    grows by twice as much.
    """
    tool_diameter: Length = Field(0, ge=0, le=200)
    """The diameter of the end mill or wire, which must be able to reach every tooth root. The drawings are
    not offset for it, because your CAM program does that.
    """
    sheet: tuple[Length, Length] | None = Field(None, ge=20, le=20_000)
    """The width and height of the stock on which the format `sheet` lays out the parts, such as [600, 400].
    By default it is 600 × 400 mm.
    """
    sheet_thickness: Length | None = Field(None, ge=0.1, le=500)
    """The thickness of that stock. The format `sheet` cuts a thicker part as several layers of it. If you
    leave it out, only thick parts of wood or plastic are cut in layers.
    """
    paper: Literal["A4", "Letter", "A3", "Tabloid"] | None = None
    """The paper size for the format `template`. By default it is A4, or Letter for a design in inches."""

    @property
    def process(self) -> Process:
        return Process(self.kerf, self.clearance, self.tool_diameter)

    def reach_check(
        self,
        outlines: Mapping[str, Outline],
        module: float,
        tolerance: float,
        helix: float = 0.0,
        wider: str = "a larger module or tool.tip_radius",
        within: float = math.inf,
        steps: int = 8,
    ) -> Check:
        """Whether the cutter reaches all of the teeth of these outlines, as designed.

        `wider` says what would widen the roots. Only material `within` that radius is in the way.
        The largest cutter that fits is found in `steps` halvings.
        """
        aims = {name: self.process.cleared(outline, tolerance) for name, outline in outlines.items()}
        leftover = partial(self.process.leftover, tolerance=tolerance, helix=helix, within=within)
        left = {name: leftover(self.process.cutter, aim) for name, aim in aims.items()}
        part = max(left, key=lambda name: left[name][0])
        (depth, tooth, point) = left[part]
        what = "kerf" if self.kerf > self.tool_diameter else "tool"
        if depth <= tolerance:
            message = f"A {what} of {self.process.cutter:g} mm reaches every root."
            return Check("root_reach", "pass", depth, tolerance, message, "mm")
        blocked = [aims[name] for name in aims if left[name][0] > tolerance]
        low = largest_passing(
            lambda diameter: all(leftover(diameter, aim)[0] <= tolerance for aim in blocked),
            0.0,
            min(self.process.cutter, 4 * module),
            steps,
        )
        harmless = what == "kerf" and depth < _BOTTOM_CLEARANCE * module
        status: Status = "warn" if harmless else "fail"
        remedy = f"Use at most {floor_for_advice(low)} mm, or" if low else "The roots have sharp corners. Use"
        message = (
            f"A {what} of {self.process.cutter:g} mm leaves {depth:.3f} mm of material in the root beside "
            f"tooth {tooth} of the {part}. {remedy} {wider}."
        )
        place = Place(part, tooth, None, (point.real, point.imag))
        return Check("root_reach", status, depth, tolerance, message, "mm", place)
