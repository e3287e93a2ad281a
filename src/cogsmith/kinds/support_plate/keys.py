"""The keys of a plate on supports."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from cogsmith.analysis.plates.layouts import Zone
from cogsmith.analysis.strength.materials import FR4, MATERIALS, Entry, Name
from cogsmith.design.fields import DataFile, Force, Length, PerGear, Stress, essential
from cogsmith.design.model import Design, Table
from cogsmith.errors import refusal
from cogsmith.keys.material import ElasticMaterial

MOST_NEEDLES = 20_000
"""In one design."""
MOST_SUPPORTS = 300
"""That a design lists. Each takes a solve of the plate."""
MOST_PLACED = 100
"""That a search adds."""
_MOST_COVERED = 3
"""How often the components may cover the plate: both faces, and some that stand above others."""

Edge = Literal["simply-supported", "clamped", "free"]
Extent = Annotated[Length, Field(ge=1, le=20_000)]
Coordinate = Annotated[Length, Field(ge=-1e5, le=1e5)]
Side = Annotated[Length, Field(ge=0.01, le=1e5)]
NeedleForce = Annotated[Force, Field(ge=0, le=1e9)]
Spot = tuple[Coordinate, Coordinate]
Needles = Annotated[
    tuple[Spot | tuple[Coordinate, Coordinate, NeedleForce], ...], Field(max_length=MOST_NEEDLES)
]
Spots = Annotated[tuple[Spot, ...], Field(max_length=MOST_SUPPORTS)]


class PlateMaterial(ElasticMaterial):
    """What the plate is made of: a name, or its elastic constants."""

    name: PerGear[Literal[Name, "FR4"]] = "steel"  # type: ignore[assignment]
    """The name of the material: "FR4" for the glass-epoxy of circuit boards, or a material in the built-in
    table.
    """

    @field_validator("name", mode="before")
    @classmethod
    def _board_spelling(cls, value: Any) -> Any:
        return "FR4" if isinstance(value, str) and value.strip().upper() in ("FR4", "FR-4", "FR 4") else value

    def entries(self, count: int) -> tuple[Entry, ...]:
        return tuple(MATERIALS.get(name, FR4) for name in self.names(count))

    @model_validator(mode="after")
    def _is_stated(self) -> Self:
        if self.density is not None:
            raise refusal(
                "density",
                "The model leaves out the plate's own weight, so its density has no effect",
                "Remove this key, and add the weight per area to pressure",
            )
        if self.elastic_modulus is None and "name" not in self.model_fields_set:
            remedy = 'Give a name, such as "FR4", or an elastic_modulus'
            raise refusal("elastic_modulus", "The plate has no material", remedy)
        if None not in (self.elastic_modulus, self.poisson_ratio) and self.name != "steel":
            raise refusal("name", "Both elastic constants are given, so the name has no effect", "Remove it")
        return self


class KeepOut(Table):
    """A rectangle or a circle in which no support may stand."""

    center: Spot
    """The x and y of the center of the area, such as [40, 25]."""
    size: tuple[Side, Side] | None = None
    """The width and height of a rectangular area, such as [20, 10]. Give either this or `diameter`."""
    diameter: Side | None = None
    """The diameter of a round area. Give it in place of `size`."""

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if (self.size is None) == (self.diameter is None):
            raise refusal("size", "An area is either a rectangle or a circle", "Give size or diameter")
        return self

    @property
    def zone(self) -> Zone:
        return Zone(complex(*self.center), complex(*(self.size or (0, 0))) / 2, (self.diameter or 0) / 2)


class Component(KeepOut):
    """A part on the board: a rectangle or a circle with a strain limit of its own."""

    name: str | None = Field(None, min_length=1, max_length=60)
    """The name of the component in the results, such as "C12". By default it is named by its place in the
    list, as in components[0].
    """
    strain_limit: float | None = Field(None, ge=1e-7, le=0.1)
    """The largest strain allowed anywhere under the component. By default it is the board's limit, which
    always applies there too.
    """
    keep_out: bool = False
    """The component sits on the same side as the supports, so no support may stand on it."""


class SupportSearch(Table):
    """The supports to place, besides those in `supports`."""

    goal: Literal["least-strain", "fewest-supports"] = essential("least-strain")
    """What the search looks for: the least strain with `count` supports, or the fewest supports that keep the
    strain within `strain_limit`.
    """
    count: int | None = essential(None, ge=1, le=MOST_PLACED)
    """The number of supports to place. For "fewest-supports" it is the most to try, which
    is 100 by default.
    """
    spacing: Side | None = None
    """The least distance between the centers of two supports. By default it is twice their diameter."""
    starts: int = Field(1, ge=1, le=20)
    """The number of starting layouts to improve, of which the best is kept. Each takes the same time."""
    seed: int = Field(0, ge=0, le=2**32 - 1)
    """The seed for the random starting layouts."""

    @model_validator(mode="after")
    def _has_count(self) -> Self:
        if self.count is None and self.goal == "least-strain":
            remedy = 'Give a count, or set goal = "fewest-supports"'
            raise refusal("count", "The search needs the number of supports to place", remedy)
        return self


class SupportPlateKeys(Design):
    kind: Literal["support-plate"] = "support-plate"
    size: tuple[Extent, Extent] = essential()
    """The size of the plate along x and y, such as [160, 100]. All positions are measured from its lower left
    corner.
    """
    thickness: Length = essential(slider=(0.5, 4), ge=0.01, le=1000)
    """The thickness of the plate."""
    edges: Edge | tuple[Edge, Edge, Edge, Edge] = essential("simply-supported")
    """How the frame holds the edges. Give one value for all, or a list for the left, right, bottom and top
    edge.
    """
    needles: DataFile | Needles = essential(())
    """The test needles or other point loads. Give a file with the columns x, y and optionally force, or a
    list of [x, y] or [x, y, force].
    """
    needle_force: Force | None = Field(None, ge=1e-6, le=1e9)
    """The force of each needle that has no force of its own. You can leave it out only if every needle has
    one.
    """
    pressure: Stress = Field(0, ge=0, le=10_000)
    """A pressure on the whole plate, in the same direction as the needles."""
    supports: DataFile | Spots = ()
    """The pins under the plate whose places are fixed. Give a file with x and y, or a list of [x, y]."""
    support_diameter: Length | None = Field(None, ge=0.01, le=5000)
    """The diameter of the tip of a support pin. By default it is 3 mm, or a tenth of the plate's shorter side
    if that is less.
    """
    keep_out: tuple[KeepOut, ...] = Field((), max_length=500)
    """Areas in which no support may stand, such as the components on that side."""
    strain_limit: float = essential(8e-4, ge=1e-7, le=0.1)
    """The largest principal strain allowed on either face."""
    gauge_length: Length | None = Field(None, ge=0.01, le=5000)
    """The side of the square over which the strain is averaged. By default it is twice the thickness."""
    element_size: Length | None = Field(None, ge=0.005, le=5000)
    """The size of the finite elements. By default it is three quarters of `gauge_length`."""
    material: PlateMaterial
    """The material of the plate, which is taken to be isotropic. A circuit board is
    usually { name = "FR4" }.
    """
    search: SupportSearch | None = None
    """A search that places further supports. By default only the given supports are used."""
    components: tuple[Component, ...] = Field((), max_length=500)
    """The components on the board. The result lists the strain at each, and a search keeps each within its
    own limit.
    """

    @property
    def component_names(self) -> list[str]:
        return [part.name or f"components[{at}]" for at, part in enumerate(self.components)]

    @property
    def component_limits(self) -> list[float]:
        return [part.strain_limit or self.strain_limit for part in self.components]

    @property
    def closed_areas(self) -> list[tuple[str, KeepOut]]:
        """Where no support may stand, and what to call each area."""
        named = zip(self.component_names, self.components, strict=True)
        areas = [(f"keep_out[{at}]", area) for at, area in enumerate(self.keep_out)]
        return areas + [(name, part) for name, part in named if part.keep_out]

    @model_validator(mode="after")
    def _components_fit(self) -> Self:
        covered = 0.0
        for at, part in enumerate(self.components):
            if not all(0 <= place <= side for place, side in zip(part.center, self.size, strict=True)):
                problem = f"It is off the plate of {self.size[0]:g} × {self.size[1]:g} mm"
                raise refusal(f"components[{at}].center", problem, "Measure from the lower left corner")
            if part.keep_out and not (self.supports or self.search):
                remedy = "Add supports or [search], or remove this key"
                raise refusal(f"components[{at}].keep_out", "There are no supports", remedy)
            width, height = part.size or (part.diameter or 0,) * 2
            covered += min(width / self.size[0], 1) * min(height / self.size[1], 1)
        if covered > _MOST_COVERED:
            raise refusal(
                "components",
                f"Together, the components cover the plate {covered:.1f} times",
                "Check their sizes",
            )
        return self

    @model_validator(mode="after")
    def _is_a_plate(self) -> Self:
        short = min(self.size)
        if max(self.size) > 50 * short:
            raise refusal(
                "size", "One side is over 50 times the other", "Check both, or model a shorter piece"
            )
        for key, share in (("thickness", 5), ("support_diameter", 4), ("gauge_length", 4)):
            if (value := getattr(self, key) or 0) > short / share:
                problem = f"{value:g} mm is too much for a plate {short:g} mm wide"
                raise refusal(key, problem, f"Use at most {short / share:.4g} mm")
        if not self.needles and self.pressure < 1e-12:
            raise refusal("needles", "The plate has no load", "Give needles or a pressure")
        if not (self.supports or self.search):
            for key in ("keep_out", "support_diameter"):
                if getattr(self, key):
                    raise refusal(
                        key, "There are no supports", "Add supports or [search], or remove this key"
                    )
        return self
