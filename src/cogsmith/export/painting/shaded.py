"""Solids in a lit, parallel view, by a depth buffer."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from PIL import Image

from cogsmith.export.assembly import part_colors, pose_matrix
from cogsmith.export.meshes import part_mesh
from cogsmith.export.painting.canvas import PAPER, Size, fitted
from cogsmith.numerics.arrays import Floats, Ints, spread
from cogsmith.result import Result

_AZIMUTH, _ELEVATION = np.radians(-18), np.radians(42)
"""The camera's place: turned about z from the front, and raised above the xy plane."""
# The view's axes in the assembly's frame: to the right, down, and toward the eye.
_RIGHT = np.array([np.cos(_AZIMUTH), np.sin(_AZIMUTH), 0])
_TOWARD = np.array([_RIGHT[1] * np.cos(_ELEVATION), -_RIGHT[0] * np.cos(_ELEVATION), np.sin(_ELEVATION)])
"""The unit vector from the scene to the camera."""
_VIEW = np.array([_RIGHT, np.cross(_RIGHT, _TOWARD), _TOWARD])
_KEY_LIGHT = np.array([-0.45, -0.66, 0.6])
"""The direction to the main light, in the view's frame."""
_GLINT = np.array([-0.3, 0.15, 0.942])
"""The normal, in the view's frame, at which a surface shows its brightest highlight."""
_CREASE = np.cos(np.radians(32))
"""The cosine of the angle between neighboring faces beyond which a line is drawn between them."""
_GLASS = 0.2
"""How much of a cover's own color shows, over what lies behind it."""
_BATCH = 100_000
"""About how many items are painted in one array operation. More take more memory, and longer too."""
_NOTHING = -1
"""What a pixel holds when no face covers it."""


def paint(result: Result, size: Size, shares: Floats, fineness: int) -> Iterator[Image.Image]:
    """A frame for each share of the motion, painted `fineness` times as large and then reduced."""
    canvas = (size[0] * fineness, size[1] * fineness)
    colors = part_colors(result)
    meshes = [(part, mesh) for part in result.parts.values() if (mesh := part_mesh(part))]
    copies = [(mesh, placement, colors[part.name]) for part, mesh in meshes for placement in part.placements]
    firsts = np.cumsum([0, *(len(mesh.vertices) for mesh, *_ in copies)])
    faces = np.concatenate([mesh.faces + first for (mesh, *_), first in zip(copies, firsts, strict=False)])
    owners = np.repeat(np.arange(len(copies)), [len(mesh.faces) for mesh, *_ in copies])
    is_cover = np.array([part.is_cover for part, _ in meshes for _ in part.placements])[owners]
    paints = np.array([color for *_, color in copies], float)

    def seen(share: float) -> Floats:
        views = [_VIEW @ pose_matrix(placement, share)[:3] for _, placement, _ in copies]
        return np.concatenate(
            [m.vertices @ v[:, :3].T + v[:, 3] for (m, *_), v in zip(copies, views, strict=True)]
        )

    boxes = np.array([pick(view, axis=0) for view in map(seen, shares) for pick in (np.min, np.max)])
    scale, origin = fitted(boxes[:, 0] + 1j * boxes[:, 1], canvas)
    for share in shares:
        corners = (seen(share) * scale + [origin.real, origin.imag, 0])[faces]
        # The view's axes are left-handed.
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 1] - corners[:, 0])
        is_front = normals[:, 2] > 1e-9
        image = _painted(corners, normals, owners, paints, is_front, canvas)
        if is_cover.any():
            bare = _painted(corners, normals, owners, paints, is_front & ~is_cover, canvas)
            image = Image.blend(bare, image, _GLASS)
        yield image.reduce(fineness)


def _painted(
    corners: Floats, normals: Floats, owners: Ints, paints: Floats, chosen: Any, size: Size
) -> Image.Image:
    normals = normals[chosen] / np.linalg.norm(normals[chosen], axis=1, keepdims=True)
    nearest, depth = _nearest_faces(corners[chosen], normals, size)
    table = np.vstack([_lit(paints[owners[chosen]], normals), PAPER]).astype(np.uint8)
    picture = table[nearest]
    lines = _lines(nearest, depth, normals, owners[chosen], max(round(min(size) / 800), 1))
    picture[lines] = picture[lines] * 0.42
    return Image.fromarray(picture)


def _lit(paints: Floats, normals: Floats) -> Floats:
    light = 0.44 + 0.38 * np.maximum(normals @ _KEY_LIGHT, 0) + 0.3 * normals[:, 2]
    glint = 55 * np.maximum(normals @ _GLINT, 0) ** 14
    return np.clip((0.72 * paints + 0.28 * 255) * light[:, None] + glint[:, None], 0, 255)


def _nearest_faces(corners: Floats, normals: Floats, size: Size) -> tuple[Ints, Floats]:
    """For each pixel, the triangle that is seen there and its depth."""
    width, height = size
    farthest = corners[..., 2].min(initial=0) - 1
    steps = 2**30 / (corners[..., 2].max(initial=0) + 1 - farthest)
    corners = np.take_along_axis(corners, np.argsort(corners[..., 1], axis=1)[..., None], axis=1)
    top, bottom = (np.clip(np.ceil(corners[:, end, 1]), 0, height).astype(int) for end in (0, 2))
    # Depth and triangle share one integer, so that a single maximum picks both.
    buffer = np.full(width * height, _NOTHING, np.int64)
    for batch in _batches(bottom - top):
        face, row = spread((bottom - top)[batch])
        face += batch.start
        row += top[face]
        high, middle, low = (corners[face, corner] for corner in range(3))
        upper = (row < middle[:, 1])[:, None]
        ends = (
            _across(high, low, row),
            _across(np.where(upper, high, middle), np.where(upper, middle, low), row),
        )
        left, right = np.clip(np.ceil(np.sort(ends, axis=0)), 0, width).astype(int)
        hit = np.flatnonzero(right > left)
        face = face[hit]
        row = row[hit]
        left = left[hit]
        right = right[hit]
        high = high[hit]
        slope = -normals[face, :2] / normals[face, 2:] * steps
        start = (
            (high[:, 2] - farthest) * steps
            + slope[:, 0] * (left - high[:, 0])
            + slope[:, 1] * (row - high[:, 1])
        )
        for spans in _batches(right - left):
            span, along = spread((right - left)[spans])
            span += spans.start
            depth = np.clip(start[span] + slope[span, 0] * along, 0, 2**30).astype(np.int64)
            np.maximum.at(buffer, (row * width + left)[span] + along, depth << 32 | face[span])
    grid = buffer.reshape(height, width)
    return grid.astype(np.int32), (grid >> 32).astype(np.float32) / np.float32(steps)


def _batches(counts: Ints) -> Iterator[slice]:
    """Runs of items whose counts add up to about a batch, which bounds the memory."""
    total = np.cumsum(counts)
    cuts = [0, *np.searchsorted(total, np.arange(_BATCH, counts.sum(), _BATCH)).tolist(), len(counts)]
    return map(slice, cuts, cuts[1:])


def _across(first: Floats, second: Floats, row: Ints) -> Floats:
    rise = np.maximum(second[:, 1] - first[:, 1], 1e-12)
    return first[:, 0] + (second[:, 0] - first[:, 0]) * (row - first[:, 1]) / rise


def _lines(nearest: Ints, depth: Floats, normals: Floats, owners: Ints, width: int) -> Any:
    """The pixels on an outline or a crease."""
    lines = np.zeros(nearest.size, bool)
    faces = nearest.ravel()
    depths = depth.ravel()
    normals = np.vstack([normals, [0, 0, 1]])
    owners = np.append(owners, _NOTHING)
    for axis, step in enumerate((1, nearest.shape[1])):
        here = np.flatnonzero(faces[:-step] != faces[step:])
        a = faces[here]
        b = faces[here + step]
        slope = np.abs(normals[:, axis] / normals[:, 2])
        broken = (owners[a] != owners[b]) | (np.einsum("ij,ij->i", normals[a], normals[b]) < _CREASE)
        broken |= np.abs(depths[here] - depths[here + step]) > 2 + 2 * np.maximum(slope[a], slope[b])
        for offset in range(width):
            lines[np.minimum(here[broken] + offset * step, len(lines) - 1)] = True
    return lines.reshape(nearest.shape)
