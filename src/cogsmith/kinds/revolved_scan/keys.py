"""The keys of `revolved-scan`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from cogsmith.design.fields import Angle, DataFile, Length, essential
from cogsmith.design.model import Design, Table
from cogsmith.errors import refusal
from cogsmith.keys.scan import FileUnit

Pixel = Annotated[int, Field(ge=0, le=100_000)]
USUAL_GRAY = 0.18
"""The share of light that a photographer's gray card reflects."""


class Photos(Table):
    """Photographs from one fixed camera, at equal steps through one turn of a turntable."""

    files: DataFile
    """A folder or a ZIP file of 8 to 360 photographs, in the order of their names."""
    gray_card: tuple[Pixel, Pixel, Pixel, Pixel] | None = None
    """A patch of the photograph that lies within a gray card, as its left, top, right and bottom in pixels,
    such as [20, 30, 80, 90]. It is used to correct the colors. Without it, all of `gray_card_photo` is taken
    as the card, and with neither key the colors stay as they are.
    """
    gray_card_photo: DataFile | None = None
    """A photograph of the gray card in the same light. Give it if the other photographs do not show the card.
    Without it, `gray_card` marks the card in those.
    """
    gray_reflectance: float = Field(USUAL_GRAY, ge=0.02, le=0.95)
    """The share of light that the card reflects."""
    first_angle: Angle | None = Field(None, ge=-360, le=360)
    """The angle on the part that faces the camera in the first photograph. By default it is found from the
    silhouettes.
    """
    turning: Literal["counter-clockwise", "clockwise"] | None = None
    """Which way the turntable turns, seen from above. By default it is found from the pattern on the part."""
    pit_depth: Length | None = Field(None, ge=0.001, le=100)
    """The depth from which a small hollow counts as a pit, where the texture is clear. By default it follows
    from the noise of the scan.
    """

    @model_validator(mode="after")
    def _has_a_card(self) -> Self:
        if self.gray_card and not (
            self.gray_card[0] < self.gray_card[2] and self.gray_card[1] < self.gray_card[3]
        ):
            raise refusal(
                "gray_card",
                "This patch covers no pixels",
                "Give [left, top, right, bottom], counted from the top left",
            )
        if self.gray_reflectance != USUAL_GRAY and not (self.gray_card or self.gray_card_photo):
            raise refusal("gray_reflectance", "There is no gray card", "Give gray_card or gray_card_photo")
        return self


class RevolvedScanKeys(Design):
    kind: Literal["revolved-scan"] = "revolved-scan"
    file: DataFile = essential()
    """The scan, as a point cloud or a mesh in any pose: a PLY, PCD, STL or OBJ file, or a table of x, y and
    z.
    """
    unit: FileUnit | None = essential(None)
    """The unit of the coordinates in the file. By default it is mm."""
    thickness: Length | None = essential(None, ge=0.001, le=10_000)
    """The thickness of the wall. By default the wall or the bore is taken from the scan's inner surface, if
    it has one.
    """
    bore: Length | None = Field(None, ge=0, le=100_000)
    """The diameter of a straight hole along the axis, or 0 for a solid part. Give it in
    place of `thickness`.
    """
    cell_size: Length | None = Field(None, ge=0.001, le=1000)
    """The size of the grid's cells. By default it suits the number of points."""
    upside_down: bool = False
    """Stand the part on its other end. Otherwise the end that is lower in the file is the base."""
    photos: Photos | None = None
    min_thickness: Length | None = Field(None, ge=0.001, le=10_000)
    """The thickness below which the wall counts as a weak spot. By default it is 60% of
    the median thickness.
    """

    @model_validator(mode="after")
    def _has_one_wall(self) -> Self:
        if self.thickness is not None and self.bore is not None:
            raise refusal("bore", "thickness and bore each state the inner surface", "Give one of them")
        return self
