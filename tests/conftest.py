"""A test that needs an optional library is skipped where that is missing. With CI set, none may be."""

import os
import platform
import sys
from importlib.util import find_spec

import pytest

EXTRAS = {"OCP": "step", "h5py": "mat", "distributed": "cluster", "pymoo": "pareto"}
"""The module that each extra brings."""
TOOLS = ("playwright", "lib3mf")
MISSING = [module for module in (*EXTRAS, *TOOLS) if find_spec(module) is None]


def pytest_configure():
    has_lib3mf = sys.platform == "darwin" or platform.machine() in ("x86_64", "AMD64")  # As in pyproject.toml
    owed = [module for module in MISSING if module != "lib3mf" or has_lib3mf]
    if owed and os.environ.get("CI"):
        raise pytest.UsageError(f"CI is set, so no test may be skipped for want of {', '.join(owed)}")


def _skip_if_for_want_of_a_library(error):
    """The library was imported, or Cogsmith refused the job because of its extra."""
    for module in MISSING:
        imported = isinstance(error, ModuleNotFoundError) and error.name == module
        if imported or (module in EXTRAS and f"needs the extra {EXTRAS[module]}," in str(error)):
            pytest.skip(f"{module} is not installed", allow_module_level=True)


class Module(pytest.Module):
    def collect(self):
        try:
            return super().collect()
        except self.CollectError as error:
            _skip_if_for_want_of_a_library(error.__cause__)
            raise


def pytest_pycollect_makemodule(module_path, parent):
    return Module.from_parent(parent, path=module_path)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    try:
        return (yield)
    except Exception as error:
        _skip_if_for_want_of_a_library(error)
        raise


pytest_runtest_setup = pytest_runtest_call


def pytest_terminal_summary(terminalreporter):
    if MISSING:
        names = [
            f"{module} (the extra {EXTRAS[module]})" if module in EXTRAS else module for module in MISSING
        ]
        terminalreporter.write_line(
            f"Not installed, so their tests are skipped: {', '.join(names)}", yellow=True
        )
