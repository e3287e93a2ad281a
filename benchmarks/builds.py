"""What design files take to build, in one process: python benchmarks/builds.py FILE ...

Each gets a line with the CPU seconds of solving, those of solving and writing the default files, and the
process's peak memory so far in MB. So give the smallest design first.
"""

import sys
import time
from pathlib import Path

from measuring import scratch_folder

import cogsmith

MOST_RUNS = 5
ENOUGH_TIME = 1.0
"""In seconds: a design is not run again once it has taken so long."""


def once(path: Path) -> tuple[float, float]:
    design = cogsmith.load(path)
    with scratch_folder() as folder:
        start = time.process_time()
        result = design.solve()
        solving = time.process_time() - start
        result.export(folder)
        return solving, time.process_time() - start


def least_times(path: Path) -> tuple[float, float]:
    runs: list[tuple[float, float]] = []
    while len(runs) < MOST_RUNS and sum(building for _, building in runs) < ENOUGH_TIME:
        runs.append(once(path))
    return min(solving for solving, _ in runs), min(building for _, building in runs)


def peak_so_far() -> float:
    lines = Path("/proc/self/status").read_text().splitlines()
    return float(next(line for line in lines if line.startswith("VmHWM")).split()[1]) / 1024


if __name__ == "__main__":
    paths = [Path(name) for name in sys.argv[1:]]
    # This run loads the libraries.
    once(paths[0])
    for path in paths:
        print(*least_times(path), peak_so_far())
