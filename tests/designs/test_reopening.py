"""A result.json opens where it was written, with the files that its design read."""

import shutil

import pytest

import cogsmith
from cogsmith.design.catalog import EXAMPLES
from cogsmith.errors import InputError
from cogsmith.web.documents import document


@pytest.fixture
def built(tmp_path):
    """The table has the name of a file that the build writes too."""
    home = tmp_path / "project" / "designs"
    home.mkdir(parents=True)
    shutil.copy(EXAMPLES / "measured-law.csv", home / "law.csv")
    (home / "a.toml").write_text('kind = "noncircular-pair"\ntable = "law.csv"\nteeth = 24\nmodule = 2\n')
    cogsmith.load(home / "a.toml").solve().export(tmp_path / "project" / "out", "json")
    return tmp_path / "project"


def test_a_result_finds_its_files_after_the_project_has_moved_and_been_built_again(built):
    moved = built.rename(built.with_name("moved"))
    path = moved / "out" / "result.json"
    cogsmith.load(path).solve().export(path.parent, "json")
    assert cogsmith.load(path).table.path == (moved / "designs" / "law.csv").resolve()
    assert len(document(path)["uploads"]["law.csv"]) < 1000


def test_another_file_of_the_same_name_is_not_taken_and_the_refusal_says_what_to_do(built):
    table = built / "designs" / "law.csv"
    original = table.read_bytes()
    table.write_bytes(original + b"# edited\n")
    (built / "out" / "law.csv").unlink()
    with pytest.raises(InputError, match="copy this one here, or open the design file"):
        cogsmith.load(built / "out" / "result.json").solve()
    (built / "out" / "law.csv").write_bytes(original)
    assert cogsmith.load(built / "out" / "result.json").table.read() == original
