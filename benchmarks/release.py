"""The jobs that people wait for, beside the released commit: python benchmarks/release.py

Needs a git clone. Both versions run in this environment on the same design files, and take turns, since a
virtual machine's speed drifts. Times are the least CPU time. The exit status is 1 if a target is missed.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import NamedTuple

from measuring import output, scratch_folder

ROOT = Path(__file__).parents[1]
RELEASE = "84453871a2c1990c9e4d782982ed7cfb34180c98"
TURNS = 5

TWO_LOBE = {"kind": "noncircular-pair", "law": "phi - 0.08*sin(2*phi)", "teeth": 24, "module": 1.5}
LARGE_PAIR = {"kind": "gear-pair", "teeth": [200, 400], "module": 2}
HELICAL = {
    "kind": "noncircular-pair",
    "law": "phi + 0.09*sin(3*phi)",
    "teeth": 48,
    "module": 1.5,
    "helix_angle": 20,
    "face_width": 12,
}
SOLVING = """
import sys, cogsmith
from measuring import least_time
print(least_time(cogsmith.load(sys.argv[1]).solve, 8))
"""


class Build(NamedTuple):
    seconds: float
    memory: float
    """In MB, like the size of its `files`."""
    files: float


def unpack_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE, "src"], cwd=ROOT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder / "src"


def environment(source: Path) -> dict[str, str]:
    return {**os.environ, "PYTHONPATH": os.pathsep.join([str(source), str(ROOT / "benchmarks")])}


def solve_time(source: Path, design: Path) -> float:
    command = [sys.executable, "-c", SOLVING, str(design)]
    return float(subprocess.check_output(command, env=environment(source)))


def build(source: Path, design: Path) -> Build:
    with scratch_folder() as folder:
        command = [sys.executable, "-m", "cogsmith", "build", str(design), "-o", str(folder)]
        process = subprocess.Popen(command, env=environment(source), stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{design.name} does not pass with {source}")
        size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    return Build(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, size / 1e6)


def written(path: Path, keys: dict[str, object]) -> Path:
    path.write_text("".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items()))
    return path


def compare_solves(sources: list[Path], design: Path) -> float:
    """How many times faster the solve has become."""
    turns = [[solve_time(source, design) for source in sources] for _ in range(TURNS)]
    then, now = map(min, zip(*turns, strict=True))
    print(
        f"solving {design.stem}: {1000 * then:.1f} ms, now {1000 * now:.1f} ms, {then / now:.2f} times faster"
    )
    return then / now


def compare_builds(sources: list[Path], design: Path, runs: int = TURNS) -> tuple[float, Build]:
    """How many times faster the whole command has become, and what it takes now."""
    turns = [[build(source, design) for source in sources] for _ in range(runs)]
    then, now = map(min, zip(*turns, strict=True))
    gain = then.seconds / now.seconds
    print(f"building {design.stem}: {then.seconds:.2f} s, now {now.seconds:.2f} s, {gain:.2f} times faster")
    print(f"  memory: {then.memory:.0f} MB, now {now.memory:.0f} MB")
    print(f"  files: {then.files:.1f} MB, now {now.files:.1f} MB")
    return gain, now


def main() -> int:
    with scratch_folder() as folder:
        sources = [unpack_release(folder), ROOT / "src"]
        output([sys.executable, "-m", "compileall", "-q", *map(str, sources)], folder)
        examples = sources[0] / "cogsmith" / "examples"
        compare_solves(sources, written(folder / "two-lobe.toml", TWO_LOBE))
        large_gain = compare_solves(sources, written(folder / "large-pair.toml", LARGE_PAIR))
        worm_gain, _ = compare_builds(sources, examples / "worm-pair.toml")
        spiroid_gain, _ = compare_builds(sources, examples / "spiroid.toml")
        helical_gain, helical = compare_builds(sources, written(folder / "helical.toml", HELICAL), 3)
        _, reducer = compare_builds(sources, examples / "helical-reducer.toml", 3)
    targets = {
        "the large pair 5 times faster": large_gain >= 5,
        "the worm pair and the spiroid twice as fast": min(worm_gain, spiroid_gain) >= 2,
        "the helical pair 4 times faster": helical_gain >= 4,
        "the helical pair in under 400 MB, with under 25 MB of files": helical.memory < 400
        and helical.files < 25,
        "the reducer's files under 12 MB": reducer.files < 12,
    }
    for target, is_met in targets.items():
        print(f"{'met' if is_met else 'missed'}: {target}")
    return int(not all(targets.values()))


if __name__ == "__main__":
    sys.exit(main())
