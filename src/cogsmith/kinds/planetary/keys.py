"""The keys of a planetary stage."""

from typing import Literal, Self

from pydantic import Field, model_validator

from cogsmith.design.fields import Length, Module, PerGear, essential
from cogsmith.design.rules import refuse
from cogsmith.errors import Fault
from cogsmith.families.compact.drive import require_roles
from cogsmith.families.compact.mount import Mount, require_usual_roles
from cogsmith.families.planets.keys import PlanetKeys, StageRating, StageThermal
from cogsmith.keys.pair import GearLoad, IsoMaterial
from cogsmith.keys.toothed import LARGEST_MODULE, MOST_TEETH, SMALLEST_MODULE

Member = Literal["sun", "ring", "carrier"]
MEMBERS: tuple[Member, Member, Member] = ("sun", "ring", "carrier")


class PlanetaryKeys(PlanetKeys):
    kind: Literal["planetary"] = "planetary"
    teeth: tuple[int, int, int] | None = essential(None, ge=5, le=MOST_TEETH)
    """The numbers of teeth on the sun, on each planet and on the ring, such as [18, 27, 72]. Leave them out
    to have them chosen for `ratio`.
    """
    ratio: float | None = Field(None, ge=-1000, le=1000)
    """The ratio that you want, as the input speed divided by the output speed. Teeth are suggested for it,
    and its sign is ignored.
    """
    planets: int = essential(3, slider=(2, 6), ge=1, le=12)
    """The number of planets."""
    module: Module = essential(slider=(0.5, 6), ge=SMALLEST_MODULE, le=LARGEST_MODULE)
    """The size of the teeth: the pitch diameter divided by the number of teeth."""
    profile_shift: PerGear[float] | None = Field(None, ge=-3, le=3)
    """The profile shift as a multiple of the module: one number for the sun, or a list for the sun and the
    planets, or for all three. Shifts that you leave out are chosen so that the sun and the ring share one
    axis.
    """
    center_distance: Length | None = Field(None, gt=0, le=300_000)
    """The distance from the axis of the sun to that of a planet. By default it follows from the teeth and the
    profile shifts.
    """
    fixed: Member = "ring"  # type: ignore[assignment]
    """The member that stands still."""
    input: Member = "sun"
    """The member that drives. The member that neither drives nor stands still is the output."""
    uneven_spacing: bool = False
    """Accept teeth with which the planets mesh only if they stand slightly off even spacing."""
    backlash: Length = Field(0, ge=0, le=100)
    """The free play of each mesh, at the nominal radius. It is made by thinning the teeth of the planets."""
    load: GearLoad | None = None
    material: IsoMaterial = IsoMaterial()
    """What the gears are made of. A list gives the sun, the planets and the ring, in that order."""
    rating: StageRating = StageRating()
    thermal: StageThermal = StageThermal()
    mount: Mount | None = None

    @property
    def is_mirrored(self) -> bool:
        return self.input == "carrier"

    @model_validator(mode="after")
    def _all_keys_apply(self) -> Self:
        faults = []
        if self.teeth is None and not self.ratio:
            remedy = "Give teeth = [sun, planet, ring], or a ratio to have them chosen"
            faults.append(Fault("teeth", "The teeth are missing", remedy))
        if self.ratio is not None and abs(self.ratio) < 0.001:
            faults.append(Fault("ratio", f"No stage has a ratio of {self.ratio:g}", "Use one such as 5"))
        if isinstance(self.profile_shift, tuple) and not 1 <= len(self.profile_shift) <= 3:
            faults.append(Fault("profile_shift", "A stage has three shifts", "Give one, two or three"))
        if self.body.timing_marks is not None:
            faults.append(Fault("body.timing_marks", "These gears fit in any position", "Leave this key out"))
        refuse(faults + self._shared_faults(3, ((0, 1), (1, 2))))
        require_roles(MEMBERS, self.input, self.fixed)
        if self.mount:
            require_usual_roles(self, "sun", "ring")
        return self
