"""The pin that touches at a given diameter, and the test whether an outline runs under its root line."""

import numpy as np
import pytest

from cogsmith.analysis.cylindrical.sizes import InvoluteTeeth
from cogsmith.bodies.clearance import root_line
from cogsmith.geometry.outline import circle


@pytest.mark.parametrize("internal", [False, True])
def test_the_ideal_pin_touches_where_it_was_asked_to(internal):
    rng = np.random.default_rng(1)
    for _ in range(50):
        count = int(rng.integers(30, 400))
        helix = rng.choice([0, rng.uniform(0, 0.7)])
        teeth = InvoluteTeeth(count, 2, rng.uniform(0.33, 0.5), rng.uniform(2.8, 3.5), helix, internal)
        diameter = 2 * (count / np.cos(helix) + rng.uniform(-0.5, 0.5))
        assert teeth.pin_contact(teeth.ideal_pin(diameter)) == pytest.approx(diameter, abs=1e-9)


@pytest.mark.parametrize("is_ring", [False, True])
@pytest.mark.parametrize(("shift", "is_cut"), [(0.09, False), (0.11, True)])
def test_a_circle_off_its_center_runs_under_the_root_line_by_that_much(is_ring, shift, is_cut):
    line = root_line(circle(10, 0.001, hole=is_ring), is_twisted=True)
    assert line.is_cut_by(circle(10, 0.001, shift, hole=is_ring), 0.1) == is_cut
