"""Diagnosis and file formats, on synthetic signals."""

import io
import re

import numpy as np
import pytest
from scipy.io import savemat, wavfile
from scipy.signal import fftconvolve

import cogsmith
from cogsmith.analysis.bearings.diagnosis import Diagnosis, Envelope, HarmonicFamily, Peak
from cogsmith.analysis.bearings.frequencies import BearingKinematics
from cogsmith.design.files import from_data
from cogsmith.inputs.recording import read_recording
from cogsmith.kinds.bearing.verdict import fault_check

RATE, SHAFT = 12_000, 29.5
BEARING = {
    "kind": "bearing",
    "elements": 9,
    "element_diameter": 7.94,
    "pitch_diameter": 39.04,
    "inner_speed": 60 * SHAFT,
}
# Each fault's strikes and the swell of their strength, in a turn of the shaft.
FAULTS = {
    "inner race": (5.4152, 1),
    "outer race": (3.5848, 0),
    "rolling element": (4.7135, 0.3983),
}


def knocks(random, order, swell=0.0, seconds=4, jitter=0.004):
    count = int(RATE * seconds)
    times = np.cumsum(1 + jitter * random.standard_normal(int(seconds * order * SHAFT) + 2)) / (order * SHAFT)
    times = times[times < seconds]
    blows = np.zeros(count)
    blows[(times * RATE).astype(int)] = 1 + 0.8 * np.cos(2 * np.pi * swell * SHAFT * times) * bool(swell)
    t = np.arange(200) / RATE
    return fftconvolve(blows, np.exp(-700 * t) * np.sin(2 * np.pi * random.uniform(1500, 5000) * t))[:count]


def background(random, seconds=4):
    """Noise, unbalance, and a gear's tone that swells with the shaft."""
    t = np.arange(int(RATE * seconds)) / RATE
    turn = 2 * np.pi * SHAFT * t
    return (
        0.25 * random.standard_normal(len(t))
        + 0.05 * np.sin(turn)
        + (1 + 0.4 * np.sin(turn)) * np.sin(23 * turn)
    )


def wav(signal, dtype=np.float32):
    file = io.BytesIO()
    wavfile.write(file, RATE, signal.astype(dtype))
    return file.getvalue()


def mat(**variables):
    file = io.BytesIO()
    savemat(file, variables)
    return file.getvalue()


def solve(content, name="a.wav", bearing=None, **keys):
    data = {**BEARING, **(bearing or {}), "recording": {"file": name, **keys}}
    return from_data(data, uploads={name: content}).solve()


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("slip", [-0.015, 0, 0.01])
def test_each_fault_is_found_under_noise_and_slip(fault, slip):
    random, (order, swell) = np.random.default_rng(len(fault)), FAULTS[fault]
    result = solve(wav(background(random) + knocks(random, order * (1 + slip), swell)))
    assert result.values["diagnosis"] == fault
    assert result.check("bearing_fault").status == "fail"
    assert result.values["evidence"][0]["found (Hz)"] == pytest.approx(order * (1 + slip) * SHAFT, rel=3e-3)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_without_any_noise_is_found(fault):
    assert solve(wav(knocks(np.random.default_rng(1), *FAULTS[fault], jitter=0))).values["diagnosis"] == fault


@pytest.mark.parametrize("slip", [-0.015, 0, 0.01])
def test_lines_of_the_cage_warn_and_condemn_nothing(slip):
    random = np.random.default_rng(4)
    result = solve(wav(background(random) + 2 * knocks(random, 0.3983 * (1 + slip))))
    check = result.check("bearing_fault")
    assert (result.values["diagnosis"], check.status) == ("no fault found", "warn")
    assert "the cage shows" in check.message


@pytest.mark.parametrize("seed", range(8))
def test_a_sound_bearing_passes(seed):
    random = np.random.default_rng(seed)
    signal = background(random)
    signal[random.integers(0, len(signal), seed)] += 30
    assert solve(wav(signal)).check("bearing_fault").status == "pass"


@pytest.mark.parametrize("misjudged", [1, 1.01])
def test_a_knock_on_each_turn_is_no_bearing_fault(misjudged):
    # This bearing's races are passed 3.03 and 4.97 times a turn.
    bearing = {"elements": 8, "element_diameter": 9.47, "inner_speed": 60 * SHAFT * misjudged}
    random = np.random.default_rng(3)
    loose = solve(wav(background(random) + 4 * knocks(random, 1, jitter=0)), bearing=bearing)
    assert loose.values["diagnosis"] == "no fault found"
    flawed = solve(wav(background(random) + 2 * knocks(random, 3.03)), bearing=bearing)
    assert flawed.values["diagnosis"] == "outer race"


@pytest.mark.parametrize("seed", range(6))
def test_tones_that_beat_are_no_fault(seed):
    random, t = np.random.default_rng(seed), np.arange(3 * RATE) / RATE
    tones = sum(random.random() ** 3 * np.sin(2 * np.pi * random.uniform(50, 5000) * t) for _ in range(150))
    signal = tones + 0.2 * background(random, 3)
    assert solve(wav(signal)).values["diagnosis"] == "no fault found"
    assert solve(wav(signal + 8 * knocks(random, 3.5848, seconds=3))).values["diagnosis"] == "outer race"


def test_two_faults_are_both_named():
    random = np.random.default_rng(4)
    signal = background(random) + knocks(random, 3.5848) + knocks(random, 5.4152, 1)
    assert {row["fault"] for row in solve(wav(signal)).values["evidence"]} == {"inner race", "outer race"}


def test_a_given_band_is_used():
    random = np.random.default_rng(2)
    values = solve(wav(knocks(random, 3.5848) + 0.1 * background(random)), band=[1000, 5500]).values
    assert (values["envelope_band"], values["diagnosis"]) == ([1000, 5500], "outer race")


@pytest.mark.parametrize(
    ("velocity", "zone", "status"), [(0.5, "A", "pass"), (3, "C", "warn"), (5, "D", "fail")]
)
def test_a_sine_has_its_velocity_and_zone(velocity, zone, status):
    t = np.arange(2 * RATE) / RATE
    wave = velocity * np.sqrt(2) * np.sin(2 * np.pi * 47.3 * t)
    for signal, unit in ((wave * 2 * np.pi * 47.3 / 1000 + 9.8 + np.sin(2e4 * t), "m/s^2"), (wave, "mm/s")):
        result = solve(wav(signal), unit=unit)
        assert result.values["overall_velocity"] == pytest.approx(velocity, rel=2e-3)
        assert (result.values["severity"], result.check("severity").status) == (zone, status)
        assert result.values["diagnosis"] == "no fault found"


def test_every_format_gives_the_same_samples():
    signal, t = np.sin(np.arange(600) ** 1.5) / 2, np.arange(600) / RATE

    def table(header, row):
        return (
            header + "".join(row(at, *pair) + "\n" for at, pair in enumerate(zip(t, signal, strict=True)))
        ).encode()

    files = [
        ("a.wav", wav(signal * 2**15, np.int16), None),
        ("a.wav", wav(np.stack([0 * t, signal * 2**31], axis=1), np.int32), 2),
        ("a.mat", mat(x=signal, Fs=RATE), None),
        ("a.mat", mat(run={"time": t, "data": np.stack([t**2, signal], axis=1)}), "run.data[2]"),
        (
            "a.csv",
            table("Time (ms);Acc (g)\n", lambda at, x, y: f"{1000 * x:.2f};{y:.5f}".replace(".", ",")),
            "acc",
        ),
        ("a.csv", table("n,time_s,x\n", lambda at, x, y: f"{at},{x:.4f},{y:.5f}"), None),
        ("a.csv", table("", lambda at, x, y: f"{x:.6f},{y:.5f}"), None),
    ]
    for name, content, channel in files:
        recording = read_recording(content, name)
        assert recording.channel(channel).values == pytest.approx(signal, abs=1e-4)
        assert recording.rate == pytest.approx(RATE, rel=1e-3)


NOISE = np.random.default_rng(0).standard_normal(RATE)


@pytest.mark.parametrize(
    ("content", "keys", "words"),
    [
        (mat(de=NOISE, fe=NOISE, rpm=1770), {}, r"No channel.*de \(12,000 samples\), fe .*rpm = 1770"),
        (mat(de=NOISE), {"channel": "ba"}, r"no channel .ba.*de \(12,000"),
        (mat(de=NOISE), {}, r"sample_rate.*de \(12,000"),
        (mat(de=NOISE[:2000], fs=RATE), {}, r"too short.*de \(2,000"),
        (mat(de=NOISE, fs=RATE), {"sample_rate": 48_000}, "own rate"),
        (mat(de=NOISE, fs=300), {}, "too slow"),
        (mat(de=0 * NOISE, fs=RATE), {}, "does not vary"),
        (mat(de=np.append(NOISE, np.nan), fs=RATE), {}, "Sample 12001"),
        (mat(de=NOISE)[:500], {}, "cannot be read"),
        (wav(NOISE)[:30], {}, "cannot be read"),
        (b"MATLAB 7.3 MAT-file", {}, "-v7"),
    ],
    ids=range(11),
)
def test_a_refusal_says_what_the_file_holds(content, keys, words):
    with pytest.raises(cogsmith.InputError, match=words):
        solve(content, "a.mat", **keys)


@pytest.mark.parametrize(("mark", "point"), [(",", "."), (";", ","), ("\t", "."), ("  ", ".")])
def test_a_long_table_reads_like_a_short_one(mark, point):
    rows = [f"{at / RATE:.6f}{mark}{value:.7f}".replace(".", point) for at, value in enumerate(NOISE)]
    recording = read_recording("\r\n".join([f"time{mark}x", *rows, ""]).encode(), "a.csv")
    assert np.abs(recording.channel("x").values - NOISE).max() < 1e-7
    assert recording.rate == pytest.approx(RATE, rel=1e-5)
    rows[6000] = f"0{point}5{mark}oops"
    with pytest.raises(cogsmith.InputError, match="row 6001"):
        read_recording("\n".join(rows).encode(), "a.csv")


def test_a_gap_in_the_times_names_its_row():
    rows = "".join(f"{(at + 5 * (at >= 30)) / 1000},{at % 7}\n" for at in range(60))
    with pytest.raises(cogsmith.InputError, match="row 32"):
        read_recording(f"time,x\n{rows}".encode(), "a.csv")


@pytest.mark.parametrize("fault", ["inner race", "outer race", "rolling element"])
@pytest.mark.parametrize("misjudged", [0.5, 0.9, 1.04])
def test_a_fault_does_not_pass_because_the_speed_is_wrong(fault, misjudged):
    random = np.random.default_rng(1)
    signal = background(random) + 3 * knocks(random, *FAULTS[fault])
    result = solve(wav(signal), bearing={"inner_speed": 60 * SHAFT * misjudged})
    assert result.check("bearing_fault").status != "pass"


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("misjudged", [0.94, 1.07])
def test_the_speed_is_refined_and_the_fault_named(fault, misjudged):
    random = np.random.default_rng(5)
    signal = background(random, 2) + 2 * knocks(random, *FAULTS[fault], seconds=2)
    result = solve(wav(signal), bearing={"inner_speed": 60 * SHAFT * misjudged})
    assert result.values["measured_speed"] == pytest.approx(60 * SHAFT, rel=1e-3)
    assert (result.values["diagnosis"], result.check("recorded_speed").status) == (fault, "warn")


def test_a_trusted_speed_is_not_refined():
    random = np.random.default_rng(5)
    content = wav(background(random, 2) + 2 * knocks(random, 3.5848, seconds=2))
    result = solve(content, bearing={"inner_speed": 60 * SHAFT * 1.07}, speed_tolerance=0)
    assert "measured_speed" not in result.values
    assert result.values["diagnosis"] == "no fault found"
    message = result.check("bearing_fault").message
    assert re.search(r"-6\.\d% from the fault frequency of the outer race", message)


def test_the_mains_give_neither_a_speed_nor_a_fault():
    # At 1,674 rpm the outer race is passed 100 times a second.
    random, t = np.random.default_rng(6), np.arange(2 * RATE) / RATE
    signal = 0.2 * random.standard_normal(len(t)) + 3 * knocks(random, 100 / SHAFT, seconds=2, jitter=0)
    result = solve(wav(signal), bearing={"inner_speed": 1674})
    assert result.values["diagnosis"] == "no fault found"
    assert "mains" in result.check("bearing_fault").message
    hum = solve(wav(NOISE + np.sin(2 * np.pi * 50 * t[:RATE])), bearing={"inner_speed": 2900})
    assert "measured_speed" not in hum.values
    assert any("unconfirmed" in note for note in hum.notes)


@pytest.mark.parametrize(
    ("swell", "named"), [(1, "inner race"), (0.4254, "rolling element"), (0, "no fault found")]
)
def test_sidebands_decide_between_parts_of_one_frequency(swell, named):
    # With γ = 0.1492, the inner race is passed 6.32 times a turn, and an element's flaw strikes 6.55 times.
    bearing = {"elements": 11, "element_diameter": 5.825}
    random = np.random.default_rng(7)
    signal = background(random, 2) + 3 * knocks(random, 6.43, swell, seconds=2, jitter=0.002)
    result = solve(wav(signal), bearing=bearing)
    assert result.values["diagnosis"] == named
    assert ("cannot decide" in result.check("bearing_fault").message) == (not swell)


@pytest.mark.parametrize(("name", "scale"), [("t", 1), ("time_s", 1), ("time_ms", 1e3), ("t_us", 1e6)])
def test_a_mat_files_times_keep_their_unit(name, scale):
    content = mat(**{name: scale * np.arange(RATE) / RATE}, x=NOISE)
    assert read_recording(content, "a.mat").rate == pytest.approx(RATE)


def test_a_wav_file_has_no_severity_without_a_unit():
    assert "severity" not in solve(wav(NOISE / 5)).values
    assert "severity" in solve(wav(NOISE / 5), scale=10).values


def test_clipping_is_told():
    assert solve(wav(np.clip(NOISE, -1.5, 1.5))).check("clipping").status == "warn"
    assert all(check.name != "clipping" for check in solve(wav(100 * NOISE, np.int16)).checks)


def test_a_warning_names_every_faint_row_with_the_clearest_first():
    envelope = Envelope((750, 1500), False, 0, None, *np.zeros((3, 0)))
    combs = tuple(
        HarmonicFamily(
            fault, rate, tuple(Peak(k, k * rate, 0.02, height) for k in (1, 2, 3)), 0, envelope, share
        )
        for fault, rate, height, share in (("inner race", 160, 3.6, 0.6), ("outer race", 106, 10, 0.2))
    )
    rolling = BearingKinematics(9, 7.94, 39.04, 0, SHAFT, 0)
    check = fault_check(Diagnosis(combs, envelope, (SHAFT,), None), rolling, 5, 0.02)
    assert check.status == "warn"
    assert re.search(r"outer race .* 20 dB .* inner race .* 11 dB", check.message)
