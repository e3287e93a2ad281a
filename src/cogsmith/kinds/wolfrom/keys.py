"""The keys of a Wolfrom stage."""

from collections.abc import Sequence
from typing import Literal, Self

from pydantic import Field, model_validator

from cogsmith.design.fields import Length, Module, PerGear, essential
from cogsmith.design.rules import refuse
from cogsmith.errors import Fault
from cogsmith.families.compact.mount import Mount
from cogsmith.families.planets.keys import PlanetKeys, StageRating, StageThermal
from cogsmith.keys.pair import GearLoad, IsoMaterial
from cogsmith.keys.toothed import LARGEST_MODULE, MOST_TEETH, SMALLEST_MODULE

GEARS = ("sun", "planet", "ring", "output-planet", "output-ring")
SUN, PLANET, RING, OUTPUT_PLANET, OUTPUT_RING = range(5)
COUNT = len(GEARS)


class WolfromKeys(PlanetKeys):
    kind: Literal["wolfrom"] = "wolfrom"
    teeth: tuple[int, int, int, int, int] | None = essential(None, ge=5, le=MOST_TEETH)
    """The numbers of teeth on the sun, the planets' first step, the fixed ring, the planets' second step and
    the output ring, such as [20, 40, 100, 36, 96]. Leave them out to have them chosen for `ratio`.
    """
    ratio: float | None = Field(None, ge=-100_000, le=100_000)
    """The ratio that you want, as the input speed divided by the output speed. Teeth are suggested for it,
    and its sign is ignored.
    """
    planets: int = essential(3, slider=(2, 6), ge=1, le=12)
    """The number of planets."""
    module: Module = essential(slider=(0.5, 6), ge=SMALLEST_MODULE, le=LARGEST_MODULE)
    """The size of the teeth: the pitch diameter divided by the number of teeth."""
    output_module: Module | None = Field(None, ge=SMALLEST_MODULE, le=LARGEST_MODULE)
    """The module of the planets' second step and of the output ring. By default it equals `module`, unless no
    profile shifts can make that fit.
    """
    face_width: Length | None = Field(None, ge=0.01, le=5000)
    """The thickness of the sun, the planets' first step and the fixed ring. By default it is 6 times the
    module.
    """
    output_face_width: Length | None = Field(None, ge=0.01, le=5000)
    """The thickness of the planets' second step and of the output ring. By default it equals `face_width`."""
    profile_shift: PerGear[float] | None = Field(None, ge=-3, le=3)
    """The profile shift as a multiple of the module: one number for the sun, or a list of up to five in the
    order of `teeth`. Shifts that you leave out are chosen so that the sun and the rings share one axis.
    """
    center_distance: Length | None = Field(None, gt=0, le=300_000)
    """The distance from the axis of the sun to that of a planet. By default it follows from the teeth and the
    profile shifts.
    """
    uneven_spacing: bool = False
    """Accept teeth with which the planets mesh only if they stand slightly off even spacing."""
    backlash: Length = Field(0, ge=0, le=100)
    """The free play of each mesh, at the nominal radius. It is made by thinning the teeth of the planets."""
    load: GearLoad | None = None
    material: IsoMaterial = IsoMaterial()
    """What the gears are made of. A list has five entries, in the order of `teeth`."""
    rating: StageRating = StageRating()
    thermal: StageThermal = StageThermal()
    mount: Mount | None = None

    def whole_teeth(self, teeth: Sequence[int]) -> list[int]:
        """The planets' two steps differ by as many teeth as before."""
        sun, planet, ring = teeth
        more = self.teeth[OUTPUT_PLANET] - self.teeth[PLANET] if self.teeth else 0
        step = planet + more if more and planet + more >= 5 else planet + 1
        return [sun, planet, ring, step, sun + planet + step]

    @model_validator(mode="after")
    def _all_keys_apply(self) -> Self:
        faults = []
        if self.teeth is None and not self.ratio:
            remedy = (
                "Give teeth = [sun, planet, ring, second step, output ring], or a ratio to have them chosen"
            )
            faults.append(Fault("teeth", "The teeth are missing", remedy))
        if self.ratio is not None and abs(self.ratio) < 1:
            faults.append(
                Fault("ratio", f"No such stage has a ratio of {self.ratio:g}", "Use one such as 100")
            )
        if isinstance(self.profile_shift, tuple) and not 1 <= len(self.profile_shift) <= COUNT:
            faults.append(Fault("profile_shift", "This stage has five shifts", "Give one to five"))
        if isinstance(self.body.timing_marks, tuple):
            faults.append(Fault("body.timing_marks", "Only the planets take marks", "Give true or false"))
        meshes = (SUN, PLANET), (PLANET, RING), (OUTPUT_PLANET, OUTPUT_RING)
        if self.tool.coast_pressure_angle:
            problem = "This stage is made with symmetric teeth only"
            faults.append(Fault("tool.coast_pressure_angle", problem, "Leave this key out"))
        refuse(faults + self._unlike_steps() + self._shared_faults(COUNT, meshes))
        return self

    def _unlike_steps(self) -> list[Fault]:
        names = self.material.names(COUNT)
        steps = {
            "material.name": (names[PLANET], names[OUTPUT_PLANET]),
            "body.bore": tuple(self.body.value("bore", gear, COUNT) for gear in (PLANET, OUTPUT_PLANET)),
        }
        return [
            Fault(key, "A planet's two steps are one part", "Make the second and the fourth entry the same")
            for key, (first, second) in steps.items()
            if first != second
        ]
