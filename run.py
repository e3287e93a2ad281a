"""Set Cogsmith up in .venv and run it, with nothing installed but Python and pip.

python run.py example        build the two-lobe example into out/
python run.py cogsmith ARGS  run the cogsmith command
python run.py setup          install everything: the extras (STEP, ...) and the development tools
python run.py test [ARGS]    install everything and run the tests; ARGS go to pytest
python run.py test-lowest    the same with the lowest versions that pyproject.toml allows, in .tools/lowest

Extras and tools that have no wheel for this Python are named and left out, unless CI is set.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
TOOLS = ROOT / ".tools"
OLDEST_PYTHON = (3, 11)
OLDEST_UV = (0, 8)
OPTIONAL = {
    "--extra=step": "the extra step, for STEP files",
    "--extra=mat": "the extra mat, for MAT files of version 7.3",
    "--extra=cluster": "the extra cluster, for studies on Dask",
    "--extra=pareto": "the extra pareto, for searches with several objectives",
    "--group=browser": "Playwright, which tests the web page and the report",
    "--group=lib3mf": "lib3mf, which tests 3MF files",
    "--group=lint": "ruff, mypy and import-linter, which check the source",
}
"""What the tests can do without, by the option that makes uv install it."""


def program(folder: Path, name: str) -> str | None:
    places = [folder / "bin", folder / "Scripts"]
    return shutil.which(name, path=os.pathsep.join(map(str, places)))


def succeeds(*command: str | Path, environment: dict[str, str] | None = None) -> bool:
    """Run a step of the set-up. Its output goes to standard error, since `--json` needs the other."""
    return subprocess.call([str(word) for word in command], stdout=sys.stderr, env=environment) == 0


def working_uv() -> str | None:
    for uv in filter(None, (program(TOOLS, "uv"), shutil.which("uv"))):
        try:
            answer = subprocess.run([uv, "--version"], capture_output=True, text=True).stdout
        except OSError:
            continue
        version = re.match(r"uv (\d+)\.(\d+)", answer)
        if version and tuple(map(int, version.groups())) >= OLDEST_UV:
            return uv
    return None


def install_uv() -> str:
    """Put uv into a private folder, which an externally managed Python allows too."""
    print(f"Installing uv into {TOOLS}", file=sys.stderr)
    install = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-user", "--upgrade")
    wanted = "uv>={}.{}".format(*OLDEST_UV)
    # Debian ships pip and venv apart, so either may be missing.
    if not succeeds(sys.executable, *install, "--target", TOOLS, wanted):
        made = succeeds(sys.executable, "-m", "venv", "--clear", TOOLS)
        if made and (python := program(TOOLS, "python")):
            succeeds(python, *install, wanted)
    return working_uv() or sys.exit("Could not install uv. Check that pip works and reaches its index.")


def uv_variables() -> dict[str, str]:
    variables = {**os.environ, "UV_PROJECT_ENVIRONMENT": str(ENVIRONMENT)}
    variables.pop("VIRTUAL_ENV", None)
    return variables


def lacks_wheels(sync: list[str]) -> bool:
    """Whether this `uv sync` would have to build a package. uv.lock tells, so nothing is downloaded."""
    trial = [*sync, "--dry-run", "--no-build", "--no-install-project"]
    answer = subprocess.run(trial, capture_output=True, env=uv_variables())
    # Any other fault is left for the real run to show.
    return answer.returncode != 0 and re.search(rb"can't\s+be\s+installed", answer.stderr) is not None


def available_options(sync: list[str]) -> list[str]:
    """The options for all that can be had without a compiler. What cannot is named on standard error."""
    needed = ["--group=test"]
    if os.environ.get("CI") or not lacks_wheels([*sync, *needed, *OPTIONAL]):
        return [*needed, *OPTIONAL]
    left_out = [option for option in OPTIONAL if lacks_wheels([*sync, option])]
    if left_out:
        print("Left out, since there is no wheel for this Python on this machine:", file=sys.stderr)
        for option in left_out:
            print(f"  - {OPTIONAL[option]}", file=sys.stderr)
        print("The tests that need these are skipped. An older Python may have them.", file=sys.stderr)
    return [*needed, *(option for option in OPTIONAL if option not in left_out)]


def set_up(everything: bool) -> str:
    """Install the versions in uv.lock, remove nothing, and return the environment's Python."""
    sync = [working_uv() or install_uv(), "sync", "--project", str(ROOT), "--frozen", "--inexact", "--no-dev"]
    if program(ENVIRONMENT, "cogsmith"):
        sync.append("--quiet")
    elif sys.version_info >= OLDEST_PYTHON:  # With an older Python, uv looks for a newer one.
        sync += ["--python", sys.executable]
    options = available_options(sync) if everything else []
    if succeeds(*sync, *options, environment=uv_variables()) and (python := program(ENVIRONMENT, "python")):
        return python
    if lacks_wheels([*sync, *options]):
        sys.exit(
            "The set-up failed. A package has no wheel for this Python on this machine. "
            f"Delete {ENVIRONMENT} and run this with an older Python, from 3.11 on."
        )
    sys.exit(f"The set-up failed. Mend the cause above, or delete {ENVIRONMENT} and retry.")


def set_up_lowest() -> str:
    """A new environment with the oldest Python, and the lowest version of each package that is declared."""
    uv = working_uv() or install_uv()
    folder = TOOLS / "lowest"
    made = succeeds(uv, "venv", "--clear", "--no-project", "--python", "{}.{}".format(*OLDEST_PYTHON), folder)
    python = program(folder, "python") if made else None
    project = ROOT / "pyproject.toml"
    wanted = [
        "--editable",
        str(ROOT),
        "--requirements",
        str(project),
        "--all-extras",
        "--no-compile-bytecode",
    ]
    wanted += [f"--group={project}:{group}" for group in ("test", "browser", "lib3mf")]
    if python and succeeds(uv, "pip", "install", "--python", python, "--resolution=lowest-direct", *wanted):
        return python
    sys.exit("The set-up failed. Mend the cause above and retry.")


def finish(command: list[str], folder: Path | None = None) -> int:
    with subprocess.Popen(command, cwd=folder) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:  # The command gets Ctrl-C too, and may need a moment to tidy up.
                continue


def main(words: list[str]) -> int:
    task, *rest = words or ["--help"]
    if task == "example":
        return finish([set_up(False), "-m", "cogsmith", "build", "two-lobe", *rest])
    if task == "cogsmith":
        return finish([set_up(False), "-m", "cogsmith", *rest])
    if task in ("test", "test-lowest"):
        python = set_up(True) if task == "test" else set_up_lowest()
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        workers = ["-n", "auto", "--maxprocesses", "8", "--dist", "worksteal"]
        return finish([python, "-m", "pytest", *workers, *rest], ROOT)
    if task == "setup":
        print(f"Cogsmith is set up for {set_up(True)}")
        return 0
    print(__doc__)
    return 0 if task in ("--help", "-h") else 2


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
