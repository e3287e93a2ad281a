"""A gear made of one period's copies, against the same gear with every tooth cut by itself."""

import os
from dataclasses import replace

import numpy as np
import pytest
import shapely

from cogsmith import Gear, InputError
from cogsmith.cutting import period
from cogsmith.cutting.envelope import Cutting
from cogsmith.cutting.period import cut_gear, cut_whole, teeth_in_period
from cogsmith.geometry.curve import Circle
from cogsmith.geometry.pairing import Pairing
from cogsmith.inputs.laws import law_of_ratio, law_of_travel
from cogsmith.keys.tool import Setting, Tool
from planar.brute import spikes

SEEDS = range(600 if os.environ.get("COGSMITH_THOROUGH") else 6)
TOLERANCE = 0.001


def any_tool(rng):
    profile = rng.choice(["involute", "involute", "involute", "sine", "cycloidal"])
    keys = {"shaper_teeth": int(rng.integers(14, 25))} if rng.random() < 0.25 else {}
    if profile == "involute":
        keys |= {"pressure_angle": rng.uniform(12, 28), "coast_pressure_angle": rng.uniform(12, 28)}
        keys |= {"tip_radius": 0.0} if rng.random() < 0.2 else {}
    return Tool(profile=str(profile), **keys)


def on_curve(curve, teeth, cutter, first=0.0, tips=1.0, **more):
    module = curve.length / (np.pi * teeth)
    centers = first + np.arange(teeth) * np.pi * module
    return Cutting(curve, cutter, module, centers, TOLERANCE, tips=tips * module, **more)


def lobed(law, teeth, tool=None, first=0.0, play=0.0):
    """The driver of a pair that follows this law, with a module of about 1."""
    pairing = Pairing(law, teeth)
    driver = pairing.driver_curve
    cutter = (tool or Tool()).cutter(Setting(conjugate=True))

    def mate(rolled):
        return pairing.driven_curve.at(driver.length - rolled)[2]

    return on_curve(driver, teeth, cutter, first, play=play, mate_curvature=mate)


def farthest(points, ring):
    chords = np.column_stack([ring, np.roll(ring, -1)])
    tree = shapely.STRtree(shapely.linestrings(np.stack([chords.real, chords.imag], axis=-1)))
    return tree.query_nearest(shapely.points(points.real, points.imag), return_distance=True)[1].max()


def assert_as_if_cut_whole(cutting):
    try:
        whole = cut_whole(cutting)
    except InputError as refusal:
        with pytest.raises(InputError) as same:
            cut_gear(cutting)
        assert same.value.faults == refusal.faults
        return
    cut = cut_gear(cutting)
    outline = cut.outline
    assert shapely.LinearRing(np.column_stack([outline.ring.real, outline.ring.imag])).is_simple
    assert not spikes(outline)
    assert np.array_equal(
        outline.points[outline.starts[1:] - 1], np.roll(outline.points[outline.starts[:-1]], -1)
    )
    for one, other in ((outline.ring, whole.outline.ring), (whole.outline.ring, outline.ring)):
        # Chords stray by half the tolerance. A sliver ends where it is about as thin as the tolerance, and
        # that place along it varies even between the lobes of a whole cut.
        is_short = np.abs(np.roll(one, -1) - one) < TOLERANCE
        is_end = is_short | np.roll(is_short, 1)
        assert farthest(one[~is_end], other) < 0.6 * TOLERANCE
        assert not is_end.any() or farthest(one[is_end], other) < 3 * TOLERANCE
    assert cut.undercut == pytest.approx(whole.undercut, abs=TOLERANCE / 10)
    assert flank_middles(outline) == pytest.approx(flank_middles(whole.outline), abs=0.05)


def flank_middles(outline):
    """For each tooth and either flank, the middle between its first and last point."""
    ends = {}
    for edge in outline.edges:
        if edge.role.name.endswith("FLANK"):
            ends.setdefault((edge.tooth, edge.role), []).extend(edge.points[[0, -1]])
    return {key: (points[0] + points[-1]) / 2 for key, points in ends.items()}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_round_gear_is_the_one_that_is_cut_whole(seed):
    rng = np.random.default_rng(seed)
    tool = any_tool(rng)
    is_ring = bool(tool.shaper_teeth) and rng.random() < 0.5
    teeth = int(rng.integers(26, 50) if is_ring else rng.integers(3, 30))
    shift = 0.0 if tool.profile == "cycloidal" else rng.uniform(-0.4, 0.6)
    try:
        cutter = tool.cutter(Setting(shift, helix=rng.choice([0, 0.4])))
    except InputError:
        return
    play = rng.choice([0, 0.3]) / teeth
    cutting = on_curve(Circle(teeth / 2, is_ring), teeth, cutter, rng.uniform(-9, 9), 0.9 + shift, play=play)
    assert teeth_in_period(cutting) == 1
    assert_as_if_cut_whole(cutting)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_lobed_gear_is_the_one_that_is_cut_whole_however_nearly_it_repeats(seed):
    rng = np.random.default_rng(seed)
    lobes = int(rng.integers(2, 5))
    flaw = 10 ** rng.uniform(-9, -3) * (seed % 2)
    waves = (
        f"{rng.uniform(0.05, 0.45) / lobes}*sin({lobes}*phi) + {rng.uniform(0, 0.01)}*cos({2 * lobes}*phi)"
    )
    law = law_of_travel(f"phi + {waves} + {flaw:.12f}*sin(phi + {rng.uniform(0, 6)})")
    teeth = lobes * int(rng.integers(5, 10))
    try:
        cutting = lobed(law, teeth, any_tool(rng), rng.uniform(-9, 9), rng.choice([0, 0.3]) / teeth)
    except InputError:
        return
    assert_as_if_cut_whole(cutting)


@pytest.mark.parametrize(
    ("law", "teeth", "expected"),
    [
        ("phi", 23, 1),
        ("phi - 0.08*sin(2*phi)", 24, 12),
        ("phi - 0.08*sin(2*phi)", 25, 25),
        ("phi + 0.09*sin(3*phi)", 48, 16),
        ("phi + 0.02*sin(4*phi)", 30, 15),
        ("phi + 0.02*sin(4*phi) + 0.00001*sin(2*phi)", 32, 16),
        ("phi - 0.08*sin(2*phi) + 0.00001*sin(phi)", 24, 24),
    ],
)
def test_the_period_is_what_law_and_teeth_have_in_common(law, teeth, expected):
    assert teeth_in_period(lobed(law_of_travel(law), teeth)) == expected


def test_a_slight_dent_between_two_teeth_is_not_missed():
    # This wave is 2° wide, and leaves the curve's length and the teeth's pitch points as they were.
    dent = "0.01*sin(phi - 0.15)*exp(10000*(cos(phi - 0.15) - 1))"
    assert teeth_in_period(lobed(law_of_ratio(f"1 + {dent}"), 20)) == 20


def test_teeth_at_uneven_places_are_all_cut():
    cutting = on_curve(Circle(10), 20, Tool().cutter(Setting()))
    assert teeth_in_period(replace(cutting, centers=cutting.centers + 0.001 * (np.arange(20) == 7))) == 20


def test_a_large_gear_is_exact_copies_of_one_tooth():
    outline = Gear(teeth=400, module=1).solve().parts["gear"].section.outer
    teeth = outline.points.reshape(400, -1) * np.exp(-2j * np.pi * np.arange(400) / 400)[:, None]
    assert np.abs(teeth - teeth[0]).max() < 1e-11
    assert np.array_equal(np.unique(outline.teeth), np.arange(400))


def test_undercut_shows_on_every_copy():
    # A sharp rack's flank reaches 1.25 modules deep, and can generate down to r·sin²α.
    cut = cut_gear(on_curve(Circle(6), 12, Tool(tip_radius=0).cutter(Setting())))
    assert cut.undercut == pytest.approx([1.25 - 6 * np.sin(np.radians(20)) ** 2] * 12)


def test_a_period_whose_ends_do_not_match_is_not_copied(monkeypatch):
    trim = period.trim

    def askew(curves, *arguments, **keys):
        outline = trim(curves, *arguments, **keys)
        return outline if outline.teeth.max() == 19 else outline.moved(shift=0.01)

    monkeypatch.setattr(period, "trim", askew)
    assert_as_if_cut_whole(on_curve(Circle(10), 20, Tool().cutter(Setting())))
