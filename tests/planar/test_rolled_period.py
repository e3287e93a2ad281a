"""One rolled period gives what the whole roll gives, and a fault is never taken for a repeat."""

import os
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

from cogsmith import GearPair, NoncircularPair
from cogsmith.analysis.rolling import roll as rolling_test
from cogsmith.analysis.rolling.gaps import Gauge
from cogsmith.analysis.rolling.roll import POSES_PER_TOOTH, roll
from cogsmith.families.toothed.mesh_checks import Verdict, animation
from cogsmith.geometry.outline import Role
from cogsmith.inputs.laws import law_of_travel

ARM = 18.0
SEEDS = range(120 if os.environ.get("COGSMITH_THOROUGH") else 4)


class _RolledError(Exception):
    """Stops a solve at its first rolling test."""


def to_roll(design):
    """The two outlines and the setup that a design rolls first."""
    module = "kinds.gear_pair.cutting" if design.kind == "gear-pair" else "analysis.rolling.tip_collisions"
    with mock.patch(f"cogsmith.{module}.roll", side_effect=_RolledError) as spy, pytest.raises(_RolledError):
        design.solve()
    return spy.call_args.args


def whole_roll(*pair):
    with mock.patch.object(rolling_test, "period_of", return_value=None):
        return roll(*pair)


def failed(rolled):
    return {check.name: check for check in Verdict(rolled, ARM).checks if check.status == "fail"}


def bumped(outline, teeth, height):
    points = outline.points.copy()
    for flank in np.flatnonzero((outline.roles == Role.DRIVE_FLANK) & np.isin(outline.teeth, teeth)):
        span = slice(*outline.starts[flank : flank + 2])
        wave = np.sin(np.linspace(0, np.pi, span.stop - span.start)) ** 2
        points[span] += height * wave * outline.normals[span]
    return replace(outline, points=points)


@pytest.fixture(scope="module")
def lobed():
    return to_roll(NoncircularPair(law="phi - 0.08*sin(2*phi)", teeth=24, module=1.5, backlash=0.05))


@pytest.fixture(scope="module")
def circular():
    return to_roll(GearPair(teeth=[24, 24], module=1.5, backlash=0.05))


def seeded_design(seed):
    """Circular and lobed pairs in turn, external and internal. With each, how often its mesh occurs."""
    rng = np.random.default_rng(seed)
    keys = {"module": 1, "backlash": float(rng.choice([0, 0.05])), "internal": seed % 4 > 1}
    if seed % 2:
        teeth = int(rng.integers(18, 30))
        return GearPair(teeth=[teeth, teeth + int(rng.integers(15, 40))], **keys), teeth
    lobes = int(rng.integers(2, 5))
    law = f"(phi + {rng.uniform(0.01, 0.08) / lobes**2}*sin({lobes}*phi + {rng.uniform(0, 6)})) / 2"
    return NoncircularPair(law=law, teeth=lobes * (24 // lobes + 1), **keys), 2 * lobes


@pytest.mark.parametrize("seed", SEEDS)
def test_one_period_gives_what_the_whole_roll_gives(seed):
    design, copies = seeded_design(seed)
    pair = to_roll(design)
    short = roll(*pair)
    whole = whole_roll(*pair)
    assert short.period.copies == copies
    assert short.measured_poses < whole.measured_poses
    # Poses are spaced by interpolation, so those of two periods differ a little in the whole roll.
    assert short.phi == pytest.approx(whole.phi, abs=1e-4)
    for quick, slow in zip(Verdict(short, ARM).checks, Verdict(whole, ARM).checks, strict=True):
        assert quick.status == slow.status
        assert quick.value == pytest.approx(slow.value, rel=2e-3, abs=1e-4)
    for quick, slow in zip(short.engagements, whole.engagements, strict=True):
        assert quick.tooth.tolist() == slow.tooth.tolist()
        assert np.sort(quick.end - quick.start) == pytest.approx(np.sort(slow.end - slow.start), abs=2e-3)
        when = [np.exp(2j * np.pi * side.start / short.pitches) for side in (quick, slow)]
        assert np.bincount(quick.tooth, np.abs(when[0] - when[1])).max() < 1e-3

    # The last period's copies are what the gauge finds there, on the same teeth.
    last = short.phi[-POSES_PER_TOOTH:]
    copied = short.touching.take(short.touching.phi >= last[0])
    measured = Gauge(*pair[:2], pair[2].pairing, pair[2].module, pair[2].tolerance).measure(last, 0.2)[1]
    apart = np.abs(copied.point[:, None] - measured.point) + np.abs(copied.phi[:, None] - measured.phi)
    twin = measured.take((apart + (copied.side[:, None] != measured.side)).argmin(axis=1))
    assert copied.gap == pytest.approx(twin.gap, abs=1e-6)
    assert copied.point == pytest.approx(twin.point, abs=0.02)
    assert copied.normal == pytest.approx(twin.normal, abs=0.02)
    assert np.array_equal(short.teeth(copied), short.teeth(twin))
    assert np.isfinite(animation(short)[0].contacts).any(axis=1).all()


@pytest.mark.parametrize("member", [0, 1])
@pytest.mark.parametrize("name", ["lobed", "circular"])
def test_a_small_bump_on_one_tooth_is_caught(request, name, member):
    *outlines, setup = request.getfixturevalue(name)
    # The first period never comes near these teeth.
    outlines[member] = bumped(outlines[member], [(6, 18)[member]], 0.005)
    rolled = roll(*outlines, setup)
    assert rolled.period is None
    check = failed(rolled)["motion_error"]
    assert check.value == pytest.approx(0.005, rel=0.25)
    assert check.place.pose > 180


def test_a_missing_tooth_is_caught(circular):
    driver, driven, setup = circular
    radii = np.abs(driver.points)
    is_gone = driver.teeth[driver.edge_of] == 9
    points = np.where(is_gone, driver.points * radii.min() / radii, driver.points)
    rolled = roll(replace(driver, points=points), driven, setup)
    assert rolled.period is None
    assert abs(failed(rolled)["contact_ratio"].place.tooth - 9) <= 1


@pytest.mark.parametrize("flaw", ["0.0002*sin(phi)", "0.0003*exp(200*(cos(phi - 4) - 1))"])
def test_a_law_that_only_nearly_repeats_is_caught(lobed, flaw):
    driver, driven, setup = lobed
    pairing = replace(setup.pairing, law=law_of_travel(f"phi - 0.08*sin(2*phi) + {flaw}"))
    rolled = roll(driver, driven, replace(setup, pairing=pairing))
    assert rolled.period is None
    assert "motion_error" in failed(rolled)


@pytest.mark.parametrize("field", ["points", "normals", "curvature", "roles", "teeth"])
def test_any_difference_between_two_teeth_ends_the_repeat(circular, field):
    driver, driven, setup = circular
    values = getattr(driver, field).copy()
    values[len(values) // 2 + 2] += {"points": 1e-6, "normals": 1e-4, "curvature": 1e-2}.get(field, -1)
    gauge = Gauge(replace(driver, **{field: values}), driven, setup.pairing, setup.module, setup.tolerance)
    assert rolling_test.period_of(gauge, np.linspace(0, 2 * np.pi, 384, endpoint=False), 2 * np.pi) is None


def test_a_fault_that_repeats_is_found_in_its_longer_period(circular):
    driver, driven, setup = circular
    rolled = roll(bumped(driver, [5, 13, 21], 0.06), driven, setup)
    assert rolled.period.copies == 3
    assert failed(rolled)["interference"].place.tooth == 21


def test_tips_that_clip_between_two_poses_are_found_wherever_the_period_starts():
    design = GearPair(teeth=[30, 37], module=1, internal=True, tip_diameter=[32, 35.375], backlash=0.02)
    driver, driven, setup = to_roll(design)
    for shift in range(POSES_PER_TOOTH):
        start = 2 * np.pi / 30 * (shift + 0.4) / POSES_PER_TOOTH
        rolled = roll(driver, driven, replace(setup, span=(start, start + 2 * np.pi)))
        assert rolled.period.copies == 30
        assert rolled.gaps.overlap[np.isin(rolled.gaps.phi, rolled.phi)].max() < setup.tolerance
        turn, offset = setup.pairing.relative(np.radians([failed(rolled)["interference"].place.pose]))
        in_ring = driven.contains(driver.points * turn + offset, setup.tolerance)
        in_pinion = driver.contains((driven.points - offset) / turn, setup.tolerance)
        assert in_ring.any() or in_pinion.any()


def test_the_gauge_of_one_period_still_measures_anywhere(circular):
    rolled = roll(*circular)
    gauge = Gauge(*circular[:2], rolled.rolling.pairing, rolled.rolling.module, rolled.rolling.tolerance)
    for pose in (0, 200, 100):
        gaps, _ = gauge.measure(rolled.phi[pose : pose + 4], 0.1)
        assert gaps.free.sum(axis=1) * ARM == pytest.approx(0.05, abs=2e-4)
