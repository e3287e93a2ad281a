"""The rules of docs/architecture.md that the import contract cannot state."""

import ast
import graphlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import cogsmith
from cogsmith.design import catalog

PACKAGE = Path(cogsmith.__file__).parent
KINDS = [kind.replace("-", "_") for kind in catalog.kind_names() if kind != "study"]
ENGINEERING = ("analysis", "bodies", "cutting", "inputs", "geometry", "numerics")
WRITING = re.compile(
    r"findings\.((add|include)\b|(checks|parts|charts|notes|assembly_order)(\.append\(|\.extend\(| \+= )"
    r"|(motion|rexs|ranking) = "
    r"|(resolved|figures|attachments)(\[[^=]*\] = | \|= |\.update\())"
)


def sources(*folders):
    return {
        path: path.read_text(encoding="utf-8")
        for folder in folders
        for path in (PACKAGE / folder).rglob("*.py")
    }


def module_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


def imported(text):
    """Every module that this source imports, also within functions and for type checkers only."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                path = PACKAGE.parent.joinpath(*node.module.split("."), alias.name)
                is_module = alias.name.islower() and (path.is_dir() or path.with_suffix(".py").exists())
                yield f"{node.module}.{alias.name}" if is_module else node.module


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_has_the_one_shape(kind):
    own = catalog.kind_class(kind.replace("_", "-"))
    assert own.__module__ == f"cogsmith.kinds.{kind}"
    assert "_solve" in vars(own)
    keys = own.__bases__[0]
    assert (keys.__module__, keys.__name__) == (f"cogsmith.kinds.{kind}.keys", f"{own.__name__}Keys")


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_has_no_import_circle_and_takes_no_step_from_another(kind):
    graph = {module_of(path): set(imported(text)) for path, text in sources(f"kinds/{kind}").items()}
    graphlib.TopologicalSorter(graph).prepare()
    for module in set().union(*graph.values()) - set(graph):
        if module.startswith("cogsmith.kinds."):
            assert re.fullmatch(r"cogsmith\.kinds\.\w+(\.keys)?", module)


def test_findings_are_only_written_to():
    reads = [
        f"{path.relative_to(PACKAGE)}: {line.strip()}"
        for path, text in sources("kinds", "families", "keys").items()
        for line in text.splitlines()
        if re.search(r"findings\.[a-z]", WRITING.sub("", line))
    ]
    assert reads == []


def test_the_engineering_knows_no_findings():
    assert [path.name for path, text in sources(*ENGINEERING).items() if "Findings" in text] == []


def test_analysis_holds_subjects_only():
    assert [path.name for path in (PACKAGE / "analysis").glob("*.py")] == ["__init__.py"]


def test_the_top_level_names_every_kind_to_type_checkers():
    text = (PACKAGE / "__init__.py").read_text(encoding="utf-8")
    assert set(re.findall(r"import (\w+) as \1$", text, re.MULTILINE)) == set(cogsmith.__all__)


def test_a_type_checker_sees_the_kinds_and_refuses_a_misspelled_name(tmp_path):
    pytest.importorskip("mypy")
    program = "import cogsmith\nreveal_type(cogsmith.GearPair)\ncogsmith.lod('pair.toml')\n"
    # Only the top level is read, which takes a second where the whole package takes a minute.
    (tmp_path / "cogsmith" / "kinds").mkdir(parents=True)
    (tmp_path / "cogsmith" / "__init__.py").write_bytes((PACKAGE / "__init__.py").read_bytes())
    (tmp_path / "cogsmith" / "kinds" / "gear_pair.py").write_text("class GearPair: ...\n")
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--follow-imports=silent",
        f"--cache-dir={os.devnull}",
        "-c",
        program,
    ]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "cogsmith.kinds.gear_pair.GearPair" in said
    assert 'has no attribute "lod"' in said


def test_the_api_page_lists_the_top_level():
    page = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in cogsmith.__all__ if f"`{name}" not in page] == []
    for module, names in re.findall(r"^\| `(cogsmith\.[\w.]+)` \| (.*?) \|", page, re.MULTILINE):
        home = __import__(module, fromlist=["_"])
        assert [name for name in re.findall(r"`(\w+)`", names) if not hasattr(home, name)] == [], module
