"""The keys of a gear pair."""

from typing import Literal, Self

from pydantic import Field, model_validator

from cogsmith.design.fields import Length, Module, PerGear, Stress, essential, per_gear
from cogsmith.design.model import Table
from cogsmith.design.rules import ineffective_keys, ineffective_table, refuse
from cogsmith.errors import Fault, refusal
from cogsmith.keys.agma import AGMA, standard_faults
from cogsmith.keys.events import PeakLoad, Standstill
from cogsmith.keys.iso6336 import Factors, PairRating
from cogsmith.keys.material import Material
from cogsmith.keys.oil import OIL_KEYS
from cogsmith.keys.pair import (
    METAL_KEYS,
    PLASTIC_KEYS,
    GearLoad,
    MountingFaults,
    PairMaterial,
    Thermal,
)
from cogsmith.keys.rating import ToothRating
from cogsmith.keys.tool import Tool
from cogsmith.keys.toothed import LARGEST_MODULE, MOST_TEETH, SMALLEST_MODULE, Toothed
from cogsmith.kinds.gear_pair.ratio import refuse_other_ratio, teeth_for

_INVOLUTE_KEYS = (
    "center_distance",
    "shift_division",
    "thickness_allowance",
    "tip_shortening",
    "span_teeth",
    "pin_diameter",
)
_RELIEF_KEYS = ("tip_relief", "relief_length")
_UNCUT = "with rating.only, which makes no parts"
_MOST_WEB_TEETH = 250
"""Of the gears whose webs are shaped, since the finer mesh holds every tooth."""


class PairOptimize(Table):
    """Shapes that are searched for, with finite elements in the loop."""

    tool_tip: Literal["same-flank", "same-contact"] | None = None
    """Search for the shape of the hob's tip that gives the lowest root stress. "same-flank" keeps the whole
    involute, and "same-contact" keeps only the part that the other gear touches. By default there is no
    search.
    """
    web: PerGear[bool] = False
    """Search for the windows in the web that make a gear lightest. Use [false, true] to cut them in the
    driven gear alone.
    """
    web_stress_limit: PerGear[Stress] | None = Field(None, ge=0.01, le=5000)
    """The reversing stress that a web with such windows may bear. By default it is estimated from the
    material.
    """
    web_spokes: PerGear[int] | None = Field(None, ge=3, le=12)
    """The number of spokes in such a web. By default the search chooses it."""

    @property
    def webs(self) -> list[int]:
        """The gears whose webs are shaped."""
        return [gear for gear, wanted in enumerate(per_gear(self.web, 2, "optimize.web")) if wanted]

    def limit_of(self, gear: int) -> float | None:
        return per_gear(self.web_stress_limit, 2, "optimize.web_stress_limit")[gear]

    def spokes_of(self, gear: int) -> int | None:
        return per_gear(self.web_spokes, 2, "optimize.web_spokes")[gear]


class GearPairKeys(Toothed):
    kind: Literal["gear-pair"] = "gear-pair"
    teeth: tuple[int, int] = essential(
        None, slider=(5, 150), ge=5, le=MOST_TEETH, json_schema_extra={"replaces": "ratio"}
    )
    """The numbers of teeth on the driver and on the driven gear, such as [18, 54]. You can give `ratio`
    instead.
    """
    module: Module = essential(slider=(0.5, 6), ge=SMALLEST_MODULE, le=LARGEST_MODULE)
    """The size of the teeth: the pitch diameter divided by the number of teeth."""
    profile_shift: PerGear[float] | None = essential(None, slider=(-0.8, 1), ge=-3, le=3)
    """How far the cutting tool is moved away from each gear's axis, as a multiple of the module. If you give
    `center_distance`, a single number is the driver's shift, and the driven gear takes the rest. By default
    `shift_division` chooses the shifts.
    """
    center_distance: Length | None = Field(None, gt=0, le=300_000)
    """The distance between the two axes. The profile shifts are chosen to fit it. If you also give both
    shifts, they are kept, and the distance changes the backlash instead. By default it follows from the teeth
    and the shifts.
    """
    shift_division: Literal["teeth", "sliding", "root-safety", "loss"] = "teeth"
    """How the total profile shift is divided between the gears if you leave out `profile_shift`: by their
    numbers of teeth, for equal sliding, for equal root safety, or for the least loss.
    """
    internal: bool = False
    """Make the driven gear a ring, whose teeth point inward."""
    tip_diameter: tuple[Length, Length] | None = Field(None, gt=0, le=300_000)
    """The diameters over the tips of the driver and of the driven gear, such as [40, 112]. By default they
    follow from the teeth, the tool and the profile shifts, so give them only if your blanks differ.
    """
    tip_shortening: bool = True
    """Shorten the teeth where that is needed to keep the tool's clearance between tips and roots, and to keep
    a ring's tips off the pinion's fillets.
    """
    thickness_allowance: PerGear[Length] = Field(0, ge=-50, le=0)
    """How much thinner each gear's teeth are cut by feeding the tool deeper. Give it as a negative length,
    measured in the normal plane.
    """
    span_teeth: PerGear[int] | None = Field(None, ge=1, le=MOST_TEETH)
    """The number of teeth across which the span is measured, to inspect the tooth thickness. By default it is
    chosen so that the micrometer touches the middle of the flanks.
    """
    pin_diameter: PerGear[Length] | None = Field(None, gt=0, le=1000)
    """The diameter of the pins or balls over which the gear is measured. By default it is chosen so that they
    touch the middle of the flanks.
    """
    compare_tools: tuple[Tool, ...] = Field((), max_length=6)
    """Other cutting tools to try on the same pair. The result lists how each one changes the stresses."""
    load: GearLoad | None = None
    material: PairMaterial = PairMaterial()
    rating: PairRating = PairRating()
    thermal: Thermal = Thermal()
    faults: MountingFaults = MountingFaults()
    optimize: PairOptimize = PairOptimize()
    peak: PeakLoad | None = None
    standstill: Standstill | None = None
    ratio: float | None = essential(
        None, slider=(1, 8), ge=0.005, le=200, json_schema_extra={"replaces": "teeth"}
    )
    """How many turns the driver makes for one turn of the driven gear. Give it in place of `teeth`, and the
    teeth are chosen for you.
    """

    @model_validator(mode="after")
    def _has_teeth(self) -> Self:
        if "teeth" not in self.model_fields_set:
            if self.ratio is None:
                remedy = "Give both counts, such as teeth = [20, 40], or give a ratio"
                raise refusal("teeth", "This key is missing", remedy)
            # They do not count as set, so a copy with another ratio chooses them anew.
            self.__dict__["teeth"] = teeth_for(
                self, self.ratio, self.module, self.center_distance, self.internal
            )
        elif self.ratio is not None:
            refuse_other_ratio(self.teeth, self.ratio)
        return self

    @model_validator(mode="after")
    def _all_keys_apply(self) -> Self:
        refuse(self._ineffective_geometry_keys() + self._ineffective_strength_keys())
        if self.optimize.tool_tip:
            refuse(self._unshaped_tip())
        refuse(self._unshaped_web())
        return self

    def _unshaped_web(self) -> list[Fault]:
        webs = self.optimize.webs
        if not webs:
            own = ("web_stress_limit", "web_spokes")
            return ineffective_keys("optimize", self.optimize, "without optimize.web", own)
        body = self.body
        remedies = {
            ("The web's stress needs a load", "Add a [load]"): self.load is None,
            ("A web is shaped for one load", "Give the spectrum's highest torque as load.torque"): bool(
                self.load and self.load.spectrum
            ),
            ("A ring has no web", "Use [true, false]"): self.internal and 1 in webs,
            ("The model is flat, and helical teeth bend spokes sideways", "Use spur teeth"): self.helix,
            ("Only an involute gear's web is shaped", "Use body.spokes"): self.tool.profile != "involute",
            ("The web is part of a cut gear", "Leave out rating.only"): self.rating.only,
            (f"Over {_MOST_WEB_TEETH} teeth in all take too long", "Use body.spokes"): (
                sum(self.teeth[gear] for gear in webs) > _MOST_WEB_TEETH
            ),
            ("A shaped web is held in its bore", "Give body.bore for each such gear"): not all(
                body.value("bore", gear, 2) for gear in webs
            ),
            ("A shaped web takes no other holes", "Give that gear no spokes, lightening or bolt holes"): any(
                body.is_webbed(gear, 2) or body.value("holes.count", gear, 2) for gear in webs
            ),
        }
        return [Fault("optimize.web", *words) for words, applies in remedies.items() if applies]

    def _unshaped_tip(self) -> list[Fault]:
        reasons = {
            "The root stress needs a [load]": self.load is None,
            "Only a hob's tip is shaped, and no hob cuts a ring": self.internal,
            "Only a hob's tip is shaped, and not a shaper's": self.tool.shaper_teeth,
            "Only the tip of an involute tool is shaped": self.tool.profile != "involute",
            "The tip is given already, as tool.tip_radii": self.tool.tip_radii,
            "The shaped tip is confirmed on cut teeth, and rating.only cuts none": self.rating.only,
            "AGMA 2001 is not combined with finite elements": self.rating.standard == AGMA,
        }
        return [Fault("optimize.tool_tip", why, "Leave this key out") for why in reasons if reasons[why]]

    def _ineffective_geometry_keys(self) -> list[Fault]:
        def ineffective(keys: tuple[str, ...], when: str) -> list[Fault]:
            return [
                Fault(fault.key.removeprefix("."), fault.problem, fault.remedy)
                for fault in ineffective_keys("", self, when, keys)
            ]

        faults = []
        if self.load is None:
            faults += ineffective(("compare_tools",), "without a [load]")
        if self.profile_shift is not None:
            faults += ineffective(("shift_division",), "when a profile_shift is given")
        if self.shift_division == "root-safety" and self.load is None:
            faults.append(
                Fault("shift_division", "The root safety needs a load", 'Add a [load], or use "sliding"')
            )
        if self.tip_diameter:
            faults += ineffective(("tip_shortening",), "when the tip diameters are given")
        if not self.tool.is_standard_involute:
            faults += ineffective(("span_teeth", "pin_diameter"), "unless the teeth are symmetric involutes")
        if self.rating.only:
            faults += ineffective(("span_teeth", "pin_diameter", "tolerance"), _UNCUT)
            faults += ineffective_keys("fabrication", self.fabrication, _UNCUT, but=("clearance",))
            faults += ineffective_keys("body", self.body, _UNCUT, but=self._rim_keys)
        if self.tool.profile != "involute":
            faults += ineffective(_INVOLUTE_KEYS, f"on {self.tool.profile} teeth")
        return faults

    @property
    def _rim_keys(self) -> tuple[str, ...]:
        """The body's keys that set how thick a rim or how wide a flank is, and so count in a rating."""
        keys = ["lightening_holes", "spokes", "chamfer"]
        if self.body.bore:
            keys += ["bore", "bore_shape", "across_flat", "keyway"]
        if self.body.bore and self.body.keyway:
            keys += ["keyway_standard", "keyway_width", "keyway_depth"]
        if self.internal or self.body.lightening_holes or self.body.spokes:
            keys.append("rim")
        return tuple(keys)

    def _ineffective_strength_keys(self) -> list[Fault]:
        rating = self.rating
        material = self.material
        plastic = self.material.are_plastic
        is_involute = self.tool.profile == "involute"
        faults = rating.ineffective_element_keys()
        if self.load is None:
            why = "without a [load]"
        elif is_involute:
            why = "on metal gears"
        else:
            why = "unless the teeth are involutes"
        if self.load is None or not is_involute or not any(plastic):
            faults += ineffective_keys("thermal", self.thermal, why)
            faults += ineffective_keys("faults", self.faults, why)
            faults += [ineffective_table(name, why) for name in ("peak", "standstill") if getattr(self, name)]
            faults += ineffective_keys("material", material, why, PLASTIC_KEYS)
        if not rating.tip_relief:
            faults += ineffective_keys("rating", rating, "without a tip_relief", ("relief_length",))
        if rating.only:
            faults += ineffective_keys("rating", rating, "with rating.only", ("relief_length",))
        if self.load is None:
            faults += ineffective_keys("material", material, why, but=Material.model_fields)
            usable = (*_RELIEF_KEYS, "only", "quality") if is_involute else _RELIEF_KEYS
            return faults + ineffective_keys("rating", rating, why, but=usable)
        if not is_involute:
            faults += ineffective_keys("material", material, why, METAL_KEYS)
            faults += ineffective_keys("load", self.load, why, ("life", "spectrum"))
            return faults + ineffective_keys(
                "rating", rating, why, but=(*ToothRating.model_fields, *_RELIEF_KEYS)
            )
        if rating.only:
            faults += ineffective_keys(
                "rating", rating, "with rating.only", ("finite_elements", "root_section", "root_model")
            )
        faults += standard_faults(rating, material, 2, Factors.model_fields, bool(self.body.bore))
        faults += material.ineffective_yield_strength(2)
        if rating.face_load_factor:
            faults += ineffective_keys(
                "rating", rating, "when face_load_factor is given", ("face_gap", "shaft_tilt")
            )
        if rating.face_gap is not None:
            faults += ineffective_keys("rating", rating, "when face_gap is given", ("shaft_tilt",))
        if any(plastic):
            faults += ineffective_keys(
                "rating",
                rating,
                "on plastic gears, which have [thermal] and [faults]",
                ("friction", "face_gap", "shaft_tilt"),
            )
            faults += ineffective_keys("rating", rating, "with a plastic gear", OIL_KEYS)
            faults += ineffective_keys("material", material, "with a plastic gear", ("mean_roughness",))
        faults += rating.viscosity_faults(rating.viscosity_40)
        if all(plastic):
            faults += ineffective_keys("rating", rating, "on plastic gears", ("standard", "viscosity_40"))
            faults += ineffective_keys("material", material, "on plastic gears", METAL_KEYS)
        if self.thermal.housing == "open":
            faults += ineffective_keys("thermal", self.thermal, "on an open housing", ("housing_area",))
        return faults
