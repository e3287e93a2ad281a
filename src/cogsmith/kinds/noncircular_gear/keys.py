"""The keys of one noncircular gear."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from cogsmith.design.fields import Angle, FormulaText, Module, essential
from cogsmith.design.rules import only_one
from cogsmith.errors import refusal
from cogsmith.families.noncircular.fitting.keys import USUAL_TEETH, FitKeys
from cogsmith.families.noncircular.pitch_curves import CurveKeys
from cogsmith.keys.flanges import Flanges, require_belt
from cogsmith.keys.toothed import LARGEST_MODULE, MOST_TEETH, SMALLEST_MODULE

_SOURCES = ("pitch_curve", "x", "curve")
_EXAMPLE = 'pitch_curve = "30 + 3*cos(2*phi)"'


class NoncircularGearKeys(CurveKeys, FitKeys):
    kind: Literal["noncircular-gear"] = "noncircular-gear"
    pitch_curve: FormulaText | None = essential(None)
    """A formula for the radius of the pitch curve in mm, at the polar angle phi."""
    teeth: int | None = essential(None, slider=(8, 120), ge=5, le=MOST_TEETH)
    """The number of teeth. If you also give a module, a chain or a belt, the curve is scaled to fit. Without
    it, the number follows from the length of the curve and the size of the teeth.
    """
    module: Module | None = essential(None, slider=(0.5, 6), ge=SMALLEST_MODULE, le=LARGEST_MODULE)
    """The size of the teeth. If you leave out `teeth`, it is changed to the nearest size that gives a whole
    number of teeth.
    """
    profile_shift: float = Field(0, ge=-1.5, le=1.5)
    """How far the cutting tool is moved outward from the axis, as a multiple of the module."""
    first_tooth: Angle = Field(0, ge=-360, le=360)
    """The polar angle of the middle of the first tooth, which is numbered 0."""
    cover_plates: bool = False
    """Also make the original figure as a flat plate that turns with the gear. It needs `fit`."""
    flanges: Flanges | None = None
    """The flanges that keep a belt on a pulley, such as { count = 2 }. By default there are none."""
    internal: bool = False
    """Make a ring gear, whose teeth point inward."""

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        self._require_both_coordinates()
        only_one(self, _SOURCES, _EXAMPLE)
        if self.asked_teeth is None and self.module is None and not self.tool.is_wrapped:
            raise refusal("teeth", "The size of the teeth is not fixed", "Give teeth, module or both")
        if self.size and self.teeth and (self.module or self.tool.is_wrapped):
            raise refusal("size", "The other keys fix the size already", "Leave out size or teeth")
        if self.fit and self.corner_radius:
            raise refusal("corner_radius", "Fitting rounds each corner as it must", "Leave this key out")
        if self.tool.is_wrapped and self.max_pressure_angle:
            problem = f"A {self.tool.profile} has no pressure angle"
            raise refusal("max_pressure_angle", problem, "Leave this key out")
        if self.internal and self.tool.is_wrapped:
            problem = f"A {self.tool.profile} cannot run inside a ring"
            raise refusal("internal", problem, "Leave this key out, or use another tool.profile")
        if self.internal and self.cover_plates:
            raise refusal("cover_plates", "A plate of the figure would miss the ring", "Leave this key out")
        require_belt(self.flanges, self.tool)
        if self.flanges and self.cover_plates:
            raise refusal("flanges", "The cover plate lies where a flange would", "Leave out one of them")
        return self

    @property
    def is_chain(self) -> bool:
        return self.tool.profile == "chain"

    @property
    def asked_teeth(self) -> int | None:
        if self.fit and self.teeth is None and self.module is None and not self.tool.is_wrapped:
            return USUAL_TEETH
        return self.teeth

    @property
    def asked_module(self) -> float | None:
        return self.tool.wrapped_pitch / np.pi if self.tool.is_wrapped else self.module

    @property
    def source(self) -> str:
        """The key that states the curve."""
        return only_one(self, _SOURCES, _EXAMPLE)
