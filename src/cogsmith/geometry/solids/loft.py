"""A solid through sections that are costly to find: smooth layers, and thin ones where the shape jumps."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cogsmith.errors import refusal
from cogsmith.geometry.outline import Outline
from cogsmith.geometry.solids.alignment import Label, aligned, labels_of, without_stubs
from cogsmith.geometry.solids.shapes import LOFT_DEGREE, Loft
from cogsmith.numerics.arrays import Bools, Points, dot
from cogsmith.numerics.bspline import interpolate

Layer = list[float]
"""The heights of one smooth layer's sections."""

_STEPS = (6, 12, 24)
"""Sections to a pitch. The finest are always cut, to see an edge that comes and goes."""

_FEWEST_STEPS = 4
"""The fewest steps in which a stretch of the height is surveyed."""
_MOST_SURVEYED = 200
"""The most steps of one survey, since each section is costly."""
_MOST_SECTIONS = 2000
"""A solid that needs more sections is refused, which bounds time and memory."""
_COARSE_SHARE = 0.6
"""Of the tolerance: how far a loft through every second section may miss the others."""
_OWN_SHARE = 0.15
"""Of the tolerance: how far the loft itself may miss a section. The rest is left to its mesh."""
_SAME_HEIGHT = 1e-9
"""In mm: heights that differ only by rounding."""
_SLIDE = 0.1
"""How much a miss along the outline counts: it does harm only where it carries a point past a corner."""
_CLEAR = 0.3
"""In steps of a survey: a section that is nearer to a layer's end would make the spline swing."""
_RULED_SHARE = _COARSE_SHARE / 2
"""Of the tolerance: how far a ruled layer may miss its middle. Off the middle, a kink is twice as far."""
_CLOSE = 0.01
_THIN = 8
"""A ruled layer is tried below this share of a pitch, and above so many tolerances."""
_NEARBY = 4
"""How many chords to either side of a point's own are searched for the nearest."""


def loft_through(
    section_at: Callable[[float], Outline], top: float, pitch: float, repeats: bool, tolerance: float
) -> list[Loft]:
    """The lofts, end to end from z = 0 to `top`, of teeth that move on by one tooth for each `pitch` of z.

    With `repeats`, the sections recur after a pitch with their teeth renumbered, so one pitch is enough.
    """
    stack = _Stack(section_at, pitch, repeats and top > pitch, tolerance)
    survey = stack.even(top, _STEPS[-1])
    if len({stack.labels(z) for z in survey}) == 1:
        for steps in _STEPS:
            if stack.is_smooth(heights := stack.even(top, steps)) and stack.meets(heights, survey):
                return stack.lofts([heights])
    if not stack.repeats:
        return stack.lofts(stack.layers(survey))
    laps, rest = divmod(top, pitch)
    period = stack.layers(stack.even(pitch, _STEPS[-1]))
    layers = [[lap * pitch + z for z in layer] for lap in range(int(laps)) for layer in period]
    kept = [layer for layer in period if layer[-1] < rest - tolerance / 4]
    if rest > tolerance / 4:
        kept += stack.layers(stack.between(kept[-1][-1] if kept else 0.0, rest))
    layers += [[laps * pitch + z for z in layer] for layer in kept]
    layers[-1][-1] = top
    return stack.lofts(layers)


def _lie_on(points: Points, ring: Points, within: float) -> bool:
    """Whether the points lie on a ring of like points, along which they may have slid a little."""
    moved = np.flatnonzero(np.abs(points - ring) > within)
    corners = ring.take(moved + np.arange(-_NEARBY, _NEARBY + 1)[:, None], mode="wrap")
    chords = np.diff(corners, axis=0)
    away = points[moved] - corners[:-1]
    shares = np.clip(dot(away, chords) / np.maximum(dot(chords, chords), 1e-300), 0, 1)
    return bool((np.abs(away - shares * chords).min(axis=0) <= within).all())


class _Stack:
    """The sections of one part, each cut once."""

    def __init__(
        self, section_at: Callable[[float], Outline], pitch: float, repeats: bool, tolerance: float
    ) -> None:
        self._section_at = section_at
        self._pitch = pitch
        self.repeats = repeats
        self._tolerance = tolerance
        self._cut: dict[float, Outline] = {}
        self._labels: dict[float, tuple[Label, ...]] = {}
        self._way = self._renumbering() if repeats else 0

    def _renumbering(self) -> int:
        first = self.section(0.0)
        halfway = self.section(self._pitch / 2)

        def middle(outline: Outline, tooth: int) -> complex:
            return outline.points[outline.teeth[outline.edge_of] == tooth].mean()

        count = int(first.teeth.max()) + 1
        return min((1, -1), key=lambda tooth: abs(middle(first, tooth % count) - middle(halfway, 0)))

    def section(self, z: float) -> Outline:
        laps = math.floor(z / self._pitch + 1e-12) if self.repeats else 0
        within = round(z - laps * self._pitch, 9)
        if within not in self._cut:
            self._require_few(len(self._cut))
            outline = without_stubs(self._section_at(within), self._tolerance)
            self._cut[within] = outline if outline.area > 0 else outline.inverted()
        outline = self._cut[within]
        if not laps:
            return outline
        return replace(outline, teeth=(outline.teeth - self._way * laps) % (outline.teeth.max() + 1))

    def labels(self, z: float) -> tuple[Label, ...]:
        if z not in self._labels:
            self._labels[z] = labels_of(self.section(z))
        return self._labels[z]

    def even(self, top: float, steps: int) -> Layer:
        """Equal steps of a pitch, or of a narrower face. The rolling test has cut some of them already."""
        if self.repeats or 1 <= top / self._pitch <= _MOST_SURVEYED / _STEPS[-1]:
            return [
                place * self._pitch / steps for place in range(math.ceil(top / self._pitch * steps - 0.4))
            ] + [top]
        count = min(max(math.ceil(top / self._pitch), 1), _MOST_SURVEYED // _STEPS[-1]) * steps
        return [top * (place / count) for place in range(count + 1)]

    def between(self, low: float, high: float) -> Layer:
        """A power of two of steps, so that its halves use the same sections."""
        steps = min(max((high - low) / self._pitch * _STEPS[-1], _FEWEST_STEPS), _MOST_SURVEYED)
        return np.linspace(low, high, 2 ** math.ceil(math.log2(steps) - 1e-9) + 1).tolist()

    def is_smooth(self, heights: Layer) -> bool:
        """Whether a loft through every second section meets the others."""
        used = np.arange(len(heights)) % 2 == 0
        used[-1] = True
        return self._miss(heights, used) <= _COARSE_SHARE * self._tolerance

    def meets(self, heights: Layer, survey: Layer) -> bool:
        """Whether a loft through some sections of a survey meets the rest, which are cut already."""
        used = np.abs(np.subtract.outer(survey, heights)).min(axis=1) < _SAME_HEIGHT
        return bool(used.all()) or self._miss(survey, used) <= _OWN_SHARE * self._tolerance

    def _miss(self, heights: Layer, used: Bools) -> float:
        z = np.array(heights)
        outlines = aligned([self.section(height) for height in heights], z, self._tolerance)
        rows = np.array([outline.points for outline in outlines])
        normals = np.array([outline.normals for outline in outlines])
        off = interpolate(z[used], rows[used], LOFT_DEGREE)(z[~used]) - rows[~used]
        return float(np.maximum(np.abs(dot(off, normals[~used])), _SLIDE * np.abs(off)).max())

    def layers(self, heights: Layer) -> list[Layer]:
        """From the first of `heights` to the last: layers that are smooth, and thin ones between them."""
        changes = [change for ends in pairwise(heights) for change in self._changes(*ends)]
        if not changes:
            if heights[-1] - heights[0] <= self._tolerance:
                return [[heights[0], heights[-1]]]
            if self.is_smooth(heights):
                return [heights]
            middle = len(heights) // 2
            return self.layers(self._filled(heights[: middle + 1])) + self.layers(
                self._filled(heights[middle:])
            )
        layers = []
        low = heights[0]
        for below, above in changes:
            layers += [*self._stretch(low, below, heights), [below, above]]
            low = above
        return layers + self._stretch(low, heights[-1], heights)

    def _stretch(self, low: float, high: float, known: Layer) -> list[Layer]:
        """The layers between two changes, through the `known` heights that are not close to either."""
        if low == high:
            return []
        clear = _CLEAR * (known[-1] - known[0]) / (len(known) - 1)
        return self.layers(self._filled([low, *(z for z in known if low + clear < z < high - clear), high]))

    def _filled(self, heights: Layer) -> Layer:
        """With enough sections to test the layer, each new one amid the longest step."""
        heights = list(heights)
        while len(heights) <= _FEWEST_STEPS and heights[-1] - heights[0] > self._tolerance:
            longest = int(np.diff(heights).argmax())
            heights.insert(longest + 1, (heights[longest] + heights[longest + 1]) / 2)
        return heights

    def _changes(self, low: float, high: float) -> list[tuple[float, float]]:
        """The heights just below and above each one at which an edge comes or goes."""
        if self.labels(low) == self.labels(high):
            return []
        if high - low <= self._tolerance or self._is_ruled(low, high):
            return [(low, high)]
        middle = (low + high) / 2
        return self._changes(low, middle) + self._changes(middle, high)

    def _is_ruled(self, low: float, high: float) -> bool:
        """Whether straight lines between two close sections meet the one halfway."""
        if not _THIN * self._tolerance < high - low < _CLOSE * self._pitch:
            return False
        heights = np.array([low, (low + high) / 2, high])
        outlines = aligned([self.section(z) for z in heights.tolist()], heights, self._tolerance)
        lower, true, upper = (outline.ring for outline in outlines)
        ruled = (lower + upper) / 2
        within = _RULED_SHARE * self._tolerance
        return _lie_on(ruled, true, within) and _lie_on(true, ruled, within)

    def lofts(self, layers: list[Layer]) -> list[Loft]:
        heights = np.array([layers[0][0], *(z for layer in layers for z in layer[1:])])
        if len(layers) > 1:
            self._require_few(len(heights))
        outlines = aligned([self.section(z) for z in heights.tolist()], heights, self._tolerance)
        bounds = np.cumsum([0, *(len(layer) - 1 for layer in layers)]).tolist()
        return [Loft(outlines[a : b + 1], heights[a : b + 1]) for a, b in pairwise(bounds)]

    def _require_few(self, sections: int) -> None:
        if sections > _MOST_SECTIONS:
            problem = f"At {self._tolerance:g} mm, these helical teeth need over {_MOST_SECTIONS} sections"
            raise refusal("tolerance", problem, "Use a larger tolerance, more teeth or a narrower face")
