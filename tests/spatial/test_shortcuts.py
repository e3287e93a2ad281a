"""The shortcuts of spatial cutting, against the long way round."""

from dataclasses import replace

import numpy as np
import pytest

from cogsmith.cutting.spatial.like_flanks import cutting_once, has_like_flanks
from cogsmith.cutting.spatial.motion import Chain, Slide, Turn, X, Y, Z, stacked
from cogsmith.cutting.spatial.profile import Side, straight_flank
from cogsmith.cutting.spatial.tools import Thread
from cogsmith.cutting.spatial.worms import Hobbing, wheel_blank, wheel_machine

SIDE = Side(straight_flank(np.pi / 2, 0.36), 2.5, 0.4)
HOB = Thread(10, 2, {-1: SIDE, 1: SIDE})
MACHINE = wheel_machine(28, -2 / 18)
CIRCLES = wheel_blank(28, 12.5, 8, 21, 12).circles(np.linspace(-6, 6, 7), np.linspace(0.02, 1, 9)[:, None])
"""On a wheel of 18 teeth."""
UNLIKE = {
    "pressure angle": Hobbing(
        replace(HOB, sides={-1: SIDE, 1: replace(SIDE, flank=straight_flank(np.pi / 2, 0.361))}), MACHINE
    ),
    "rounding": Hobbing(replace(HOB, sides={-1: SIDE, 1: replace(SIDE, radius=0.39)}), MACHINE),
    "taper": Hobbing(replace(HOB, taper=0.001), MACHINE),
    "offset": Hobbing(HOB, replace(MACHINE, carrier=Chain((Slide(Z, 0.01), *MACHINE.carrier.steps)))),
}


def assert_cuts_as_the_hob(hobbing, *grids):
    generate = cutting_once(hobbing)
    for side, circles in zip((-1, 1), grids, strict=True):
        found = generate(side, circles)
        for name, expected in vars(hobbing(side, circles)).items():
            np.testing.assert_allclose(1.0 * vars(found)[name], 1.0 * expected, atol=1e-6, err_msg=name)


def test_a_copied_wall_is_the_one_that_the_hob_cuts(monkeypatch):
    assert_cuts_as_the_hob(Hobbing(HOB, MACHINE), CIRCLES, CIRCLES)
    generate = cutting_once(Hobbing(HOB, MACHINE))
    generate(-1, CIRCLES)
    monkeypatch.delattr(Hobbing, "__call__")
    assert generate(1, CIRCLES).found.all()


def test_other_circles_are_cut_anew():
    assert_cuts_as_the_hob(Hobbing(HOB, MACHINE), CIRCLES, CIRCLES + 0.001j)


@pytest.mark.parametrize("name", UNLIKE)
def test_walls_that_differ_a_little_are_both_cut(name):
    assert not has_like_flanks(UNLIKE[name])
    assert_cuts_as_the_hob(UNLIKE[name], CIRCLES, CIRCLES)


def test_a_chain_at_rest_moves_points_as_its_steps_do_one_by_one():
    steps = (Slide(X, 3.0), Turn(X, -np.pi / 2), Slide(Y, -2.0), Turn(Z, 0.3))
    one_by_one = Chain(tuple(type(step)(step.axis, np.full(5, step.amount)) for step in steps))
    point, velocity = map(tuple, np.random.default_rng(1).normal(size=(2, 3, 5)))
    pairs = zip(Chain(steps).inward(point, velocity, 0), one_by_one.inward(point, velocity, 0), strict=True)
    for found, expected in pairs:
        np.testing.assert_allclose(stacked(found), stacked(expected), atol=1e-14)
