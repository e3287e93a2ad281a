"""A wheel whose hob has like flanks: half a turn about the bed's x axis takes each flank into the other."""

from dataclasses import replace

import numpy as np

from cogsmith.cutting.spatial.envelope import Envelope
from cogsmith.cutting.spatial.teeth import Generator
from cogsmith.cutting.spatial.worms import Hobbing
from cogsmith.numerics.arrays import Points

_HALF_TURN = np.array([1.0, -1, -1, 1])
"""The diagonal of its 4 × 4 matrix."""
_SAME = 1e-12
"""In mm: lengths that differ by no more than rounding."""
_HEIGHTS = 301
"""The heights at which two profiles are compared: several between each two knots of a flank's spline."""


def has_like_flanks(hobbing: Hobbing) -> bool:
    """Whether the half turn leaves both the hob and its place in the machine as they are."""
    hob = hobbing.hob
    machine = hobbing.machine
    if hob.taper or machine.tool_end is not None or machine.carrier.moves or sum(machine.reach):
        return False
    frame = machine.carrier.matrix()
    heights = np.linspace(-2, 1, _HEIGHTS) * hob.sides[1].tip
    differences = (
        frame * _HALF_TURN - _HALF_TURN[:, None] * frame,
        np.subtract(hob.sides[1](heights), hob.sides[-1](heights)),
        np.array(hob.sides[1].tip - hob.sides[-1].tip),
    )
    return all(np.abs(difference).max() < _SAME for difference in differences)


def cutting_once(hobbing: Hobbing) -> Generator:
    """The same envelopes. Of like flanks, a grid is copied if the other side has cut its image already."""
    if not has_like_flanks(hobbing):
        return hobbing
    known: dict[int, list[Envelope]] = {-1: [], 1: []}

    def generate(side: int, circles: Points) -> Envelope:
        image = circles[..., ::-1].conj()
        for cut in known[-side]:
            if cut.circles.shape == image.shape and np.abs(cut.circles - image).max() < _SAME:
                return _turned_over(cut, circles)
        known[side].append(hobbing(side, circles))
        return known[side][-1]

    return generate


def _turned_over(cut: Envelope, circles: Points) -> Envelope:
    """With its columns in reverse, so that they run across the face as before."""
    cut = cut[(slice(None),) * (circles.ndim - 1) + (slice(None, None, -1),)]
    normal = cut.bed_normal * _HALF_TURN[:3]
    return replace(
        cut, circles=circles, angle=-cut.angle, position=-cut.position, time=-cut.time, bed_normal=normal
    )
