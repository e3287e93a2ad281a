"""What pyproject.toml declares, and what run.py makes of it. A mock stands in for uv."""

import importlib.metadata
import json
import re
import runpy
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

from cogsmith import extras

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
EXTRAS = PROJECT["project"]["optional-dependencies"]
PACKAGES = {"OCP": "cadquery-ocp-novtk", "PIL": "pillow", "skfem": "scikit-fem"}
"""Those whose name is not their module's."""
NO_WHEEL = b"error: Distribution `x` can't be installed because it is marked as `--no-build`"


def test_every_imported_package_is_declared():
    lines = PROJECT["project"]["dependencies"] + [line for extra in EXTRAS.values() for line in extra]
    declared = {re.match(r"[\w-]+", line)[0] for line in lines}
    statement = re.compile(r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?$)", re.MULTILINE)
    source = "\n".join(file.read_text(encoding="utf-8") for file in (ROOT / "src").rglob("*.py"))
    modules = {first or second for first, second in statement.findall(source)}
    foreign = modules - {"cogsmith", *sys.stdlib_module_names}
    assert {"numpy", "OCP"} <= foreign
    assert {PACKAGES.get(module, module.replace("_", "-")) for module in foreign} <= declared


@pytest.fixture
def uv(monkeypatch):
    """`uv.set_up` is run.py's. Options in `uv.lacking` have no wheel, and `uv.synced` is the real command."""
    uv = SimpleNamespace(lacking=set(), synced=None, fault=NO_WHEEL)
    uv.set_up = runpy.run_path(str(ROOT / "run.py"))["set_up"]

    def trial(command, **options):
        assert "--dry-run" in command
        return SimpleNamespace(returncode=int(bool(uv.lacking.intersection(command))), stderr=uv.fault)

    def sync(command, **options):
        uv.synced = command
        return int(bool(uv.lacking.intersection(command)))

    uv.set_up.__globals__.update(
        working_uv=lambda: "uv",
        program=lambda folder, name: name,
        subprocess=SimpleNamespace(run=trial, call=sync),
    )
    monkeypatch.delenv("CI", raising=False)
    return uv


def test_everything_is_installed_where_it_can_be(uv, capsys):
    assert uv.set_up(True) == "python"
    wanted = {f"--extra={name}" for name in EXTRAS}
    wanted |= {f"--group={group['include-group']}" for group in PROJECT["dependency-groups"]["dev"]}
    assert {word for word in uv.synced if "=" in word} == wanted
    assert not capsys.readouterr().err


def test_what_has_no_wheel_is_left_out_and_named(uv, capsys):
    uv.lacking = {"--extra=step", "--group=lib3mf"}
    assert uv.set_up(True) == "python"
    assert {"--extra=mat", "--group=test", "--group=browser"} <= set(uv.synced)
    said = capsys.readouterr().err
    assert re.findall(r"- (.*?),", said) == ["the extra step", "lib3mf"]
    assert "skipped" in said


def test_ci_leaves_nothing_out(uv, monkeypatch):
    monkeypatch.setenv("CI", "1")
    uv.lacking = {"--extra=step"}
    with pytest.raises(SystemExit, match="no wheel"):
        uv.set_up(True)


def test_another_fault_is_not_blamed_on_wheels(uv, capsys):
    uv.lacking = {"--extra=step"}
    uv.fault = b"error: Failed to parse `uv.lock`"
    with pytest.raises(SystemExit, match="Mend the cause above"):
        uv.set_up(True)
    assert not capsys.readouterr().err


def test_only_tests_that_need_a_missing_library_are_skipped(tmp_path, monkeypatch):
    shutil.copy(ROOT / "tests" / "conftest.py", tmp_path)
    (tmp_path / "test_whole.py").write_text("import playwright")
    (tmp_path / "test_some.py").write_text(
        "import pytest\n"
        "@pytest.fixture\ndef file(): import h5py\n"
        "def test_needs_a_file(file): pass\n"
        "def test_imports(): import h5py\n"
        "def test_refused(): raise ValueError('It needs the extra mat, which is not installed')\n"
        "def test_faulty(): import misspelled\n"
    )
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    hide = "import sys; sys.modules.update(h5py=None, playwright=None)"
    command = [sys.executable, "-c", f"{hide}; import pytest; sys.exit(pytest.main(['--tb=no']))"]

    monkeypatch.delenv("CI", raising=False)
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 4 skipped" in said
    assert re.search(r"Not installed.*h5py \(the extra mat\).*playwright", said)

    monkeypatch.setenv("CI", "1")
    strict = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert strict.returncode and "h5py" in strict.stderr


@pytest.mark.parametrize(
    ("origin", "wanted"),
    [
        ({"url": "file:///my%20files/c.whl"}, f"{Path('/my files/c.whl')}[step]"),
        ({"url": "https://example.org/c.whl"}, "cogsmith[step] @ https://example.org/c.whl"),
        (
            {"url": "https://example.org/c", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
            "cogsmith[step] @ git+https://example.org/c@abc",
        ),
        ({}, "path/to/cogsmith[step]"),
    ],
)
def test_an_extra_comes_from_where_cogsmith_came(origin, wanted, monkeypatch, tmp_path):
    monkeypatch.setattr(extras, "__file__", str(tmp_path / "site-packages" / "cogsmith" / "extras.py"))
    installed = SimpleNamespace(read_text=lambda name: json.dumps(origin))
    monkeypatch.setattr(importlib.metadata, "distribution", lambda name: installed)
    assert extras.install_command("step").endswith(f' "{wanted}"')
