"""The keys of a noncircular pair."""

from typing import Literal, Self

from pydantic import Field, model_validator

from cogsmith.design.fields import (
    CurveSource,
    DataFile,
    FormulaText,
    Length,
    Module,
    PerGear,
    essential,
    per_gear,
)
from cogsmith.design.rules import only_one
from cogsmith.errors import Fault, InputError
from cogsmith.families.noncircular.fitting.keys import USUAL_TEETH, FittedPairKeys
from cogsmith.families.noncircular.pitch_curves import CurveKeys
from cogsmith.geometry.pairing import Mate
from cogsmith.keys.toothed import LARGEST_MODULE, MOST_TEETH, SMALLEST_MODULE

LAWS = ("law", "speed_ratio", "table")
_SOURCES = (*LAWS, "pitch_curve", "x", "curve")
_SIZES = ("teeth", "module", "center_distance")


class NoncircularPairKeys(CurveKeys, FittedPairKeys):
    kind: Literal["noncircular-pair"] = "noncircular-pair"
    law: FormulaText | None = essential(None)
    """The motion that you want: a formula for the angle of the driven gear in terms of the driver's angle
    phi, both in radians.
    """
    speed_ratio: FormulaText | None = None
    """A formula in phi for the speed of the driven gear divided by that of the driver. Give it in place of
    `law`.
    """
    table: DataFile | None = None
    """A file that lists angles of the driver and the matching angles of the driven gear. Give it in place of
    `law`.
    """
    pitch_curve: FormulaText | None = None
    """A formula for the driver's pitch radius at the angle phi. Only its shape counts, because it is scaled
    to fit. Give it in place of `law`.
    """
    teeth: PerGear[int] | None = essential(None, slider=(8, 120), ge=1, le=MOST_TEETH)
    """The number of teeth on the driver, or a list for both gears. On sectors and spirals, it counts the
    tooth pitches along the part that rolls.
    """
    module: Module | None = essential(None, slider=(0.5, 6), ge=SMALLEST_MODULE, le=LARGEST_MODULE)
    """The size of the teeth. Give any two of `teeth`, `module` and `center_distance`, and
    the third follows.
    """
    center_distance: Length | None = Field(None, ge=0.01, le=100_000)
    """The distance between the two axes. If you leave it out, it follows from the teeth and the module."""
    internal: bool = False
    """Make the driven gear a ring around the driver. Both then turn the same way."""
    step: bool = False
    """Make nautilus gears, whose pitch curve is a spiral that steps back to its start once in each turn."""
    mate_curve: CurveSource | None = None
    """A second figure, which the driven gear should resemble. Give it as a file or a list of points [x, y].
    It needs `fit` and `curve`. Without it, the driven gear takes whatever shape rolls on the driver.
    """
    cover_plates: bool = False
    """Also make each original figure as a flat plate that turns with its gear. It needs `fit`."""

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        faults: list[Fault] = []
        try:
            self._require_both_coordinates()
            source = self.source
            for key in ("pivot", "corner_radius", "size", "mate_curve", "cover_plates"):
                if getattr(self, key) and source in LAWS:
                    faults.append(
                        Fault(key, f"This key belongs to a curve, not to a {source}", "Leave it out")
                    )
        except InputError as error:
            faults += error.faults
        faults += self._size_faults() + self._fit_faults()
        if faults:
            raise InputError(*faults)
        return self

    def _size_faults(self) -> list[Fault]:
        missing = [key for key in _SIZES if getattr(self, key) is None]
        if self.size and (self.center_distance or len(missing) < 2):
            remedy = "Give size with teeth or with module alone, or leave it out"
            return [Fault("size", "The other keys fix the size already", remedy)]
        # A curve in millimeters brings its own size.
        has_size = self.curve or self.x or self.size
        if len(missing) > 1 and not (has_size and (self.teeth or self.driver_teeth or self.module)):
            return [
                Fault(
                    missing[0],
                    "Nothing sets the size of the gears",
                    "Give two of teeth, module and center_distance",
                )
            ]
        return []

    def _fit_faults(self) -> list[Fault]:
        faults = []
        if self.fit and self.step:
            faults.append(Fault("fit", "Nautilus gears cannot be fitted", "Leave out fit or step"))
        if self.fit and self.corner_radius:
            faults.append(
                Fault("corner_radius", "Fitting rounds each corner as it must", "Leave this key out")
            )
        if self.mate_curve and self.range:
            faults.append(Fault("mate_curve", "A sector cannot take after a whole figure", "Leave out range"))
        return faults

    @property
    def is_figure(self) -> bool:
        """Whether a fit comes near to a shape, and not to a motion."""
        return any((self.curve, self.x, self.pivot, self.size, self.mate_curve, self.cover_plates))

    @property
    def driver_teeth(self) -> int | None:
        """The driver's, unless the module decides them."""
        if self.teeth is not None:
            return per_gear(self.teeth, 2, "teeth")[0]
        if self.module is None and self.fit and self.is_figure:
            return USUAL_TEETH
        return None

    @property
    def mate(self) -> Mate:
        return "internal" if self.internal else "external"

    @property
    def source(self) -> str:
        """The key that states the motion or the curve."""
        return only_one(self, _SOURCES, 'law = "phi - 0.08*sin(2*phi)"')
