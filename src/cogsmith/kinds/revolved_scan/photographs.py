"""The `[photos]` table at work: from turntable photographs to a textured model."""

import math
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from cogsmith import progress
from cogsmith.analysis.scans.camera import (
    Box,
    Camera,
    Lens,
    reach_of,
    silhouette,
)
from cogsmith.analysis.scans.glaze import WIDEST_PIT, opacity, pits
from cogsmith.analysis.scans.lining import cell_areas
from cogsmith.analysis.scans.texture import Unwrapping, card_gains, corrected
from cogsmith.analysis.scans.thicken import Piece
from cogsmith.analysis.scans.turntable import calibrated_camera, comparison_sheet
from cogsmith.design.fields import DataFile
from cogsmith.design.upload_paths import ExactFiles, upload_path
from cogsmith.errors import refusal
from cogsmith.inputs.images import (
    MAX_IMAGE_BYTES,
    ImageSet,
    Picture,
    Pixels,
    image_names,
    read_image,
    zipped_images,
)
from cogsmith.inputs.text import folded_name
from cogsmith.kinds.revolved_scan.coats import Coating, png
from cogsmith.kinds.revolved_scan.fitting import Model
from cogsmith.kinds.revolved_scan.keys import Photos
from cogsmith.kinds.revolved_scan.textured_glb import textured_glb
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Chart, Check, Findings, Series, Status
from cogsmith.wording import significant

FEWEST, MOST = 8, 360
"""How many photographs one turn may have."""
PATTERN_LIMIT = 2.0
"""In pixels: the shift between the rendering and a photograph that gets a warning."""
COLOR_LIMIT = 8
"""In percent of full brightness: the mean difference between them that gets a warning."""
SILHOUETTE_LIMIT = 0.01
"""As a share of the part's size in the picture."""
_SHALLOWEST_PIT = 0.1
"""In mm: about the thinnest glaze. A shallower hollow is not taken to reach the clay."""
_ALL_PIXELS = 100e6
"""All photographs are held in memory at once, so they are reduced to about this many pixels in all."""
_LONGEST_SIDE = 2400
"""In pixels: a larger photograph is reduced."""
_MOST_BYTES = 1_000_000_000
"""The largest ZIP file that is read."""


@dataclass(frozen=True, eq=False)
class PhotoSet:
    """Corrected pictures, each pixel `reduction` of the files' wide, with their silhouettes' hulls."""

    pixels: list[Pixels]
    reduction: int
    reaches: Floats
    gains: Floats | None


def _listed(files: DataFile) -> ImageSet:
    """A ZIP file's pictures, a folder's, or for a folder on the web page, the uploaded ones."""
    uploads = files.source.uploads
    folder = files.name.replace("\\", "/").rstrip("/")
    if folder.lower().endswith(".zip"):
        return zipped_images(files.read(_MOST_BYTES), files.name)
    if uploads is not None:
        start = upload_path(folder) + "/"
        names = [name for name in uploads if name.startswith(start)]
        if not isinstance(uploads, ExactFiles):
            names = names or [name for name in uploads if folded_name(name).startswith(folded_name(start))]
            names = names or [name for name in uploads if not name.startswith("../")]
        elif start == "./":
            names = [name for name in uploads if "/" not in name]
    else:
        try:
            names = [f"{folder}/{path.name}" for path in ((files.source.folder or Path()) / folder).iterdir()]
        except (OSError, ValueError):
            raise refusal(
                "photos.files",
                f"{files.name} is not a folder or a ZIP file that can be read",
                "Check the name",
            ) from None
    return {name: partial(DataFile(name, files.source).read, MAX_IMAGE_BYTES) for name in image_names(names)}


def _card_in(picture: Picture, keys: Photos, name: str) -> tuple[Box, Floats]:
    height, width, _ = picture.pixels.shape
    whole = (width * 2 // 5, height * 2 // 5, width * 3 // 5, height * 3 // 5)
    left, top, right, bottom = (
        [edge // picture.reduction for edge in keys.gray_card] if keys.gray_card else whole
    )
    if max(right, left + 1) > width or max(bottom, top + 1) > height:
        size = f"{width * picture.reduction} × {height * picture.reduction}"
        raise refusal(
            "photos.gray_card", f"The patch lies outside {name}, which has {size} pixels", "Move it"
        )
    box = slice(top, max(bottom, top + 1)), slice(left, max(right, left + 1))
    if (gains := card_gains(picture.pixels, box, keys.gray_reflectance)) is None:
        raise refusal(
            "photos.gray_card", f"In {name} the patch is black or burned out", "Put it within the gray card"
        )
    return box, gains


def read_photos(keys: Photos) -> PhotoSet:
    listed = _listed(keys.files)
    gains = None
    if card := keys.gray_card_photo:
        own = Path(card.name.replace("\\", "/")).name
        listed = {name: read for name, read in listed.items() if Path(name).name != own}
    if not FEWEST <= len(listed) <= MOST:
        remedy = (
            f"Give {FEWEST} to {MOST}, taken at equal steps through one turn. On the web page, upload them "
            "or a ZIP file"
        )
        raise refusal("photos.files", f"{keys.files.name} holds {len(listed)} photographs", remedy)
    longest = min(_LONGEST_SIDE, int(math.sqrt(_ALL_PIXELS / len(listed))))
    if card:
        gains = _card_in(read_image(card.read(MAX_IMAGE_BYTES), card.name, longest), keys, card.name)[1]
    photos: list[Pixels] = []
    reaches = []
    all_gains = []
    for done, (name, read) in enumerate(listed.items()):
        progress.report(done, len(listed), "reading photographs")
        picture = read_image(read(), name, longest)
        box = None
        if photos and picture.pixels.shape != photos[0].shape:
            raise refusal(
                "photos.files", f"{name} has another size than the photographs before it", "Leave it out"
            )
        if keys.gray_card and not card:
            box, gains = _card_in(picture, keys, name)
        if (mask := silhouette(picture.pixels, box)) is None:
            remedy = "Use a plain backdrop of another color, and keep the gray card clear of the part"
            raise refusal("photos.files", f"In {name} no part stands out from the backdrop", remedy)
        reaches.append(reach_of(mask))
        photos.append(picture.pixels if gains is None else corrected(picture.pixels, gains))
        if gains is not None:
            all_gains.append(gains)
    return PhotoSet(
        photos, picture.reduction, np.array(reaches), np.mean(all_gains, axis=0) if all_gains else None
    )


def add_texture(
    findings: Findings, keys: Photos, photos: PhotoSet, model: Model, pieces: dict[str, Piece]
) -> dict[str, Coating]:
    """Add the textured model, and return what each piece wears."""
    skin = model.fit.skin
    clockwise = None if keys.turning is None else keys.turning == "clockwise"
    first_angle = None if keys.first_angle is None else math.radians(keys.first_angle)
    posed = calibrated_camera(skin, pieces.values(), photos.pixels, photos.reaches, clockwise, first_angle)
    _add_camera(posed.camera, posed.miss, photos, findings)
    if not posed.start_shows:
        findings.notes.append(
            "The silhouettes do not tell which side faces the camera first, so the pattern may be turned on "
            "the part. Give photos.first_angle to set that."
        )
    unwrapping = Unwrapping.to_suit(skin, posed.camera)
    texture = unwrapping.blend(photos.pixels)
    findings.add("%", unseen_length=100 * (1 - unwrapping.visible.mean()))
    if photos.gains is None:
        findings.notes.append("There is no gray card, so the colors are the photographs' own.")
    else:
        findings.add("", color_gains=photos.gains)
    findings.notes.append(
        "The texture keeps the photographs' light and shade. A band around the part that no photograph "
        "shows repeats the nearest band that one does show."
    )

    numbers = np.arange(0, len(photos.pixels), math.ceil(len(photos.pixels) / 36))
    shifts, differences = np.array(
        [unwrapping.compare(texture, photos.pixels[at], at) for at in numbers.tolist()]
    ).T
    if np.isfinite(shifts).any():
        shift = float(np.nanquantile(shifts, 0.9))
        findings.add("px", pattern_shift=shift)
        color = float(np.nanmean(differences) / 2.55)
        findings.add("%", color_difference=color)
        status: Status = "pass" if shift <= PATTERN_LIMIT and color < COLOR_LIMIT else "warn"
        message = (
            "Next to the strip that each photograph gave to the texture, the rendered part matches that "
            f"photograph within {significant(shift, 2)} pixels, and its colors match within "
            f"{significant(color, 2)}%."
        )
        if status == "warn":
            message += " Check that the steps are equal and make one turn, and that the light is even."
        findings.checks.append(Check("pattern", status, shift, PATTERN_LIMIT, message, "px"))
        series = (
            Series("shift (pixels)", numbers + 1.0, shifts),
            Series("color (%)", numbers + 1.0, differences / 2.55),
        )
        findings.charts.append(
            Chart("photographs", "The rendering against each photograph", "photograph", "difference", series)
        )
    glaze, clay = _with_pits(findings, keys, model, texture)
    findings.attachments["texture.png"] = lambda: png(glaze[::-1])
    textured = {name: (piece, name == "body" or posed.hull == 0) for name, piece in pieces.items()}
    findings.attachments["textured.glb"] = lambda: textured_glb(textured, png(glaze[::-1]), clay)
    findings.attachments["comparison.png"] = lambda: png(comparison_sheet(unwrapping, texture, photos.pixels))
    return {name: (glaze, clay) for name, (_, is_textured) in textured.items() if is_textured}


def _add_camera(camera: Camera, miss: float, photos: PhotoSet, findings: Findings) -> None:
    scale, nearness, elevation, roll = camera.settings[: Lens.ACROSS]
    upright = 1 if np.cos(roll) > 0 else -1
    findings.add(
        "",
        photographs=len(photos.pixels),
        turning="counter-clockwise" if camera.step * upright > 0 else "clockwise",
    )
    findings.add(
        "deg",
        camera_elevation=upright * math.degrees(elevation),
        first_angle=math.degrees(camera.facing(0)) % 360,
    )
    findings.add("mm", pixel_size=1 / scale)
    if nearness > 0.01:
        findings.add("mm", camera_distance=camera.size / nearness)
    if upright < 0:
        findings.notes.append(
            "The photographs show the part standing on its other end. Change upside_down to stand the "
            "model the same way."
        )
    if photos.reduction > 1:
        findings.notes.append(
            f"The photographs were reduced {photos.reduction} times, and figures in pixels refer to the "
            "reduced size."
        )
    limit = max(SILHOUETTE_LIMIT * 2 * scale * camera.size, 1.5)
    message = f"The fitted shape meets the photographs' silhouettes within {significant(miss, 2)} pixels rms."
    if miss > limit:
        message += (
            " The texture may be misplaced. Show the whole part alone on a plain backdrop, without shadows."
        )
    findings.checks.append(
        Check("silhouette", "pass" if miss <= limit else "warn", miss, limit, message, "px")
    )


def _with_pits(
    findings: Findings, keys: Photos, model: Model, texture: Pixels
) -> tuple[Pixels, tuple[int, ...] | None]:
    """The texture, clear where the glaze is pitted, and the color of the clay that shows there."""
    fit = model.fit
    depth = keys.pit_depth or max(_SHALLOWEST_PIT, 2 * fit.noise)
    pitted = pits(fit, model.points, depth)
    areas = cell_areas(fit.skin)
    findings.add("mm", pit_depth=depth)
    findings.add("%", pitted_area=100 * areas[pitted].sum() / areas[fit.skin.scanned].sum())
    if not pitted.any():
        return texture, None
    findings.notes.append(
        f"Hollows over {significant(depth, 2)} mm deep and up to about {WIDEST_PIT:g} mm wide "
        "are taken for pits in the "
        "glaze, which is an estimate. The texture is transparent there, and the clay shows."
    )
    alpha = opacity(pitted, texture.shape)
    clay = np.median(texture[alpha <= alpha.min() + 0.1], axis=0)
    return np.dstack([texture, (255 * alpha).round().astype(np.uint8)]), tuple(int(level) for level in clay)
