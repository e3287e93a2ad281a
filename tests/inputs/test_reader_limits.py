"""Files beyond a limit, and damage that would otherwise be read as something else."""

import io
import struct
import zlib

import numpy as np
import pytest
from inputs import sound_files as files
from inputs.svg_features import page
from scipy.io import loadmat, savemat

import cogsmith
from cogsmith.design.files import from_data
from cogsmith.errors import InputError
from cogsmith.inputs import cloud_ply, drawing_dxf, mat
from cogsmith.inputs.cloud import read_cloud
from cogsmith.inputs.recording import read_recording
from cogsmith.studies.journal import NAME, Journal
from cogsmith.studies.judging import Row


def entities(text):
    return f"0|SECTION|2|ENTITIES|{text}0|ENDSEC|0|EOF|".replace("|", "\n").encode()


def svg(body):
    return page(body).encode()


def repeated(form, count):
    return "".join(form.format(at) for at in range(count))


REFUSED = {
    "fit.dxf": (lambda: entities("0|SPLINE|71|3|" + repeated("11|{}|21|0|", 3001)), "3,000 fit points"),
    "grid.svg": (lambda: svg(repeated('<path d="M0 {0}H200M{0} 0V200"/>', 200)), "cross each other"),
    "groups.svg": (lambda: svg("<g>" * 100_001), "100,000 elements"),
    "entities.svg": (lambda: b"<!ENTITY " * 1000, "long XML entities"),
    "steps.svg": (lambda: svg(f'<circle r="1" transform="{"scale(1)" * 101}"/>'), "100 steps"),
    "rules.svg": (lambda: svg(f"<style>{'a{}' * 100_001}</style>"), "large style sheet"),
    "loops.csv": (lambda: repeated("{0},0\n{0}.5,0\n{0}.5,1\n{0},0\n", 1001).encode(), "1,000 loops"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_figure_beyond_a_limit_is_refused(name):
    make, words = REFUSED[name]
    with pytest.raises(InputError, match=words):
        files.figure(make(), name)


def test_curves_that_do_not_cross_may_be_many():
    plate = '<rect x="-9" width="1000" height="2000"/>'
    holes = repeated('<rect x="{}" y="5" width=".5" height="1900"/>', 300)
    assert len(files.figure(svg(plate + holes), "a.svg")) < 10


def test_the_curves_of_a_dxf_are_counted_before_it_is_parsed(monkeypatch):
    monkeypatch.setattr(drawing_dxf, "MAX_ELEMENTS", 2)
    monkeypatch.setattr(drawing_dxf, "Document", None)
    for data in (files.bare_dxf(), files.dxf("R12", binary=True)):
        with pytest.raises(InputError, match="exceeds the limits"):
            files.figure(data, "a.dxf")


@pytest.mark.parametrize(
    ("name", "line"), [("text.ply", b"1\n"), ("text.pcd", b"1 1 1\n"), ("a.obj", b"f 1 2 3\n")]
)
def test_a_scan_with_more_lines_than_the_limit_is_refused(name, line, monkeypatch):
    monkeypatch.setattr(cloud_ply, "MAX_POINTS", 10)
    with pytest.raises(InputError, match="limit of 10"):
        read_cloud(files.FILES[name][0]() + line * 40, name)


def test_a_vertex_without_coordinates_does_not_renumber_the_others():
    with pytest.raises(InputError, match="no coordinates"):
        read_cloud(b"v 0 0 0\nv \nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 4\n", "a.obj")


@pytest.mark.parametrize("form", ["ascii", "binary_little_endian"])
def test_the_faces_of_a_ply_are_kept_whatever_their_list_is_called(form):
    data = files.ply(form).replace(b"vertex_indices", b"vertex_indexes")
    assert read_cloud(data, "a.ply").faces.tolist() == files.FACES.tolist()


def test_triangles_and_quads_in_turn_keep_their_order():
    polygons = [(0, 1, 2), (0, 1, 2, 3), (3, 2, 1), (3, 0, 1, 2)]
    head = files.ply("binary_little_endian")[: -13 * 4]
    head = head.replace(b"property list", b"property short a\nproperty list")
    data = head + b"".join(struct.pack(f"<hB{len(each)}i", 9, len(each), *each) for each in polygons)
    triangles = [[0, 1, 2], [0, 1, 2], [0, 2, 3], [3, 2, 1], [3, 0, 1], [3, 1, 2]]
    assert read_cloud(data, "a.ply").faces.tolist() == triangles
    for lost in range(1, 40):
        with pytest.raises(InputError, match="cut short"):
            read_cloud(data[:-lost], "a.ply")


def test_a_ply_whose_list_lengths_are_fractions_is_refused():
    with pytest.raises(InputError, match="not a whole number"):
        read_cloud(files.ply("binary_little_endian").replace(b"list uchar", b"list float"), "a.ply")


@pytest.mark.parametrize(("at", "stray"), [(310, 0), (30, 350)])
def test_a_stray_angle_is_not_taken_for_a_new_turn(at, stray):
    rows = [(angle, stray if angle == at else angle) for angle in range(0, 361, 10)]
    with pytest.raises(InputError, match=f"row {at // 10 + 1}: The driven angle is {stray}°"):
        files.law(files.lines(rows, "{},{}"), "a.csv")
    files.law(files.lines([(angle, 2 * angle % 360) for angle, _ in rows], "{},{}"), "a.csv")


def test_a_column_of_times_alone_is_no_signal():
    with pytest.raises(InputError, match="only the time"):
        read_recording(("t [ms]\n" + repeated("{}\n", 40)).encode(), "a.csv")


@pytest.mark.parametrize("ratio", ["2147483647", "1e20"])
def test_a_logger_s_mark_for_a_failed_reading_is_refused_by_row(ratio):
    data = files.FILES["wish.csv"][0]().replace(b"30,1.25", f"30,{ratio}".encode())
    with pytest.raises(InputError, match=r"row 4.*beyond the limit"):
        files.wish(data, "a.csv")


@pytest.mark.parametrize("packed", [False, True])
def test_a_mat_file_reads_as_in_scipy(packed):
    grid = np.arange(60, dtype=np.int16).reshape(20, 3)
    cells = np.array([[1.0, 2.0, 3.0], [4.0, "five", {"a": 6.0}]], object)
    content = io.BytesIO()
    savemat(content, {"grid": grid, "cells": cells, "z": 1j, "e": np.zeros((0, 2))}, do_compression=packed)
    ours = mat.mat_variables(content.getvalue(), "a.mat", lambda _: None)
    assert np.array_equal(ours["grid"], loadmat(content)["grid"])
    assert ours["cells"] == [[1, 2, 3], [4, None, {"a": 6}]]
    assert "z" not in ours and ours["e"].size == 0


def test_a_damaged_type_code_in_a_mat_file_is_refused():
    data = files.mat().replace(struct.pack("<II", 9, 320), struct.pack("<II", 4105, 320), 1)
    with pytest.raises(InputError, match="damaged"):
        read_recording(data, "a.mat")


def test_a_mat_file_is_unpacked_only_up_to_the_limit(monkeypatch):
    monkeypatch.setattr(mat, "_MOST_UNPACKED", 1000)
    packed = zlib.compress(bytes(2000))
    with pytest.raises(InputError, match="unpacks to more"):
        read_recording(files.mat()[:128] + struct.pack("<II", 15, len(packed)) + packed, "a.mat")


def test_a_design_with_very_many_faults_or_values_is_refused_briefly():
    keys = {"kind": "gear-pair", "teeth": [20, 40], "module": 2}
    with pytest.raises(InputError) as refused:
        from_data(keys | {"profile_shift": [99] * 1000})
    assert len(refused.value.faults) <= 100
    with pytest.raises(InputError, match="1,000,000 values"):
        from_data(keys | {"profile_shift": [0] * 1_000_000})
    with pytest.raises(InputError, match="too many dots"):
        cogsmith.loads("a." * 200 + "a = 1")


def test_a_long_design_pasted_with_unbreakable_spaces_is_read():
    text = 'kind = "noncircular-gear"\nteeth = 30\ncurve = [\n' + repeated("\u00a0[{}, 1],\n", 50) + "]"
    assert len(cogsmith.loads(text).curve) == 50


@pytest.mark.parametrize(
    "line",
    [
        '[10000000000000, {}, "eligible", "", 0, {}]',
        '[-1, {}, "eligible", "", 0, {}]',
        "[1, 2, 3, 4, 5, 6]",
        "[" * 5000,
    ],
)
def test_a_journal_keeps_its_rows_up_to_a_damaged_one(line, tmp_path):
    row = Row({}, "eligible", "", 0.0, {"mass": 1.0})
    with Journal(tmp_path, "a") as journal:
        journal.add([(0, row)])
    with (tmp_path / NAME).open("a") as file:
        file.write(line + "\n")
    with Journal(tmp_path, "a") as journal:
        assert (journal.count, journal[0]) == (1, row)
