"""Which column a number means, MAT files of version 7.3, and big-endian WAV files."""

import io
import struct

import numpy as np
import pytest

import cogsmith
from cogsmith.design.files import from_data
from cogsmith.inputs.recording import read_recording

RATE = 4000
X, Y = np.random.default_rng(0).standard_normal((2, 1600)).round(4) * [[1], [5]]
COLUMNS = {"time": np.arange(1600) / RATE, "n": np.arange(1600), "note": ["ok"] * 1600, "x": X, "y": Y}
BEARING = {"kind": "bearing", "elements": 9, "element_diameter": 8, "pitch_diameter": 39, "inner_speed": 1800}


@pytest.mark.parametrize(
    ("header", "channel", "read", "told"),
    [
        ("x,y", 2, "y", ""),
        ("x,y,time", 2, "y", ""),
        ("time,x,y", 3, "y", ""),
        ("time,note,n,x,y", "4", "x", ""),
        ("time,x,y", "y", "y", ""),
        ("time,x,y", 2, "x", "check"),
        ("n,x,y", 2, "x", "check"),
        ("note,x,y", 2, "x", "check"),
        ("time,x", 1, "x", "note"),
        ("n,time,x,y", 2, "y", "note"),
    ],
)
def test_a_number_counts_the_files_own_columns(header, channel, read, told):
    rows = zip(*(COLUMNS[name] for name in header.split(",")), strict=True)
    content = "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()
    recording = {"file": "a.csv", "channel": channel, "sample_rate": RATE}
    result = from_data({**BEARING, "recording": recording}, uploads={"a.csv": content}).solve()
    assert result.values["rms"] == pytest.approx(COLUMNS[read].std())
    warnings = [check.message for check in result.checks if check.name == "channel"]
    assert ['"x"' in text and '"y"' in text for text in warnings] == [True] * (told == "check")
    assert any("is not a signal" in note for note in result.notes) == (told == "note")


@pytest.mark.parametrize("mark", [",", "   "])
def test_a_long_table_counts_its_columns_too(mark):
    values = np.tile(np.stack([X, Y], axis=1), (8, 1))
    file = io.BytesIO()
    np.savetxt(file, np.column_stack([np.arange(len(values)) / RATE, values]), "%10.5f", mark)
    assert read_recording(file.getvalue(), "a.txt").channel(2).values == pytest.approx(values[:, 0])


@pytest.mark.parametrize("tag", [b"\0\0\0\1", b"\0\1\0\0"], ids=["all swapped", "as SoX writes it"])
def test_a_big_endian_wav_file_with_a_long_header(tag):
    form = struct.pack(">HHIIHHHHI", 0xFFFE, 1, RATE, 3 * RATE, 3, 24, 22, 24, 0) + tag + bytes(12)
    samples = b"".join(value.to_bytes(3, "big", signed=True) for value in (2**22, -(2**21), 1, 0))
    body = b"WAVEfmt " + struct.pack(">I", 40) + form + b"data" + struct.pack(">I", 12) + samples
    recording = read_recording(b"RIFX" + struct.pack(">I", len(body)) + body, "a.wav")
    assert (recording.rate, list(recording.channel(1).values)) == (RATE, [0.5, -0.25, 2**-23, 0])


def mat_73(fill):
    h5py = pytest.importorskip("h5py")
    file = io.BytesIO()
    with h5py.File(file, "w", userblock_size=512) as root:
        fill(root, h5py)
    return b"MATLAB 7.3 MAT-file".ljust(512) + file.getvalue()[512:]


def test_a_mat_file_of_version_7_3():
    def fill(root, h5py):
        root["Fs"] = [[float(RATE)]]
        root["run/data"] = np.stack([X, Y])
        root["#refs#/a"] = Y[None]
        root["#refs#/b"] = X[None]
        root["cells"] = np.array([[root["#refs#/a"].ref, root["#refs#/b"].ref]], h5py.ref_dtype)
        root["title"] = np.arange(65, 91, dtype=np.uint16)[:, None]
        root["title"].attrs["MATLAB_class"] = np.bytes_("char")
        root["nothing"] = np.zeros(2, np.uint64)
        root["nothing"].attrs["MATLAB_empty"] = 1

    recording = read_recording(mat_73(fill), "a.mat")
    found = {channel.name: list(channel.values) for channel in recording.channels}
    assert found == {"cells[1]": list(Y), "cells[2]": list(X), "run.data[1]": list(X), "run.data[2]": list(Y)}
    assert recording.rate == RATE


def test_a_mat_file_reads_no_other_file(tmp_path):
    def fill(root, h5py):
        (tmp_path / "raw").write_bytes(X.tobytes())
        with h5py.File(tmp_path / "other.h5", "w") as other:
            other["x"] = X
        root["linked"] = h5py.ExternalLink(str(tmp_path / "other.h5"), "x")
        root.create_dataset("stored", X.shape, float, external=[(str(tmp_path / "raw"), 0, X.nbytes)])

    assert read_recording(mat_73(fill), "a.mat").channels == []


@pytest.mark.parametrize(
    ("fill", "words"),
    [
        (lambda root, _: root.create_dataset("x", (10**10,), float, chunks=(1000,)), "the limit is"),
        (lambda root, _: root.update(loop=root), "nests them"),
    ],
)
def test_a_mat_file_without_end_is_refused(fill, words):
    with pytest.raises(cogsmith.InputError, match=words):
        read_recording(mat_73(fill), "a.mat")


def test_without_the_extra_the_refusal_names_it(monkeypatch):
    monkeypatch.setattr("cogsmith.extras.find_spec", lambda name: None)
    with pytest.raises(cogsmith.InputError, match=r"(?s)-v7.*\[mat\]"):
        read_recording(b"MATLAB 7.3 MAT-file", "a.mat")
