"""The two-lobe pair beside ncgears, and how its cost grows: python benchmarks/pairs.py

Needs uv, which gives ncgears an environment of its own. Times are the least CPU time of several runs.
"""

import sys
from functools import partial

from measuring import command_time, install, least_time, output, peak_memory, scratch_folder

import cogsmith
from cogsmith.design.catalog import example_names, load_example
from cogsmith.inputs.law_tables import law_of_table

RIVAL = "ncgears==0.3.1"
LAW = "phi - 0.08*sin(2*phi)"
PLANAR = ("gear", "noncircular-gear", "noncircular-pair", "noncircular-rack")
THEIRS = f"""
import time, ncgears
start = time.process_time()
pair = ncgears.generate("{LAW}", teeth=24, module=1.5, name="pair", output_directory="theirs")
print(time.process_time() - start, pair.metadata["maximum_analytic_chord_error"])
"""


def solve(teeth: int = 24, tolerance: float = 0.001) -> None:
    cogsmith.NoncircularPair(law=LAW, teeth=teeth, module=1.5, tolerance=tolerance).solve()


def against_ncgears() -> None:
    with scratch_folder() as folder:
        rival = install(RIVAL, folder)
        # The two take turns, since a virtual machine's speed drifts.
        turns = []
        for _ in range(3):
            seconds, chord = map(float, output([rival, "-c", THEIRS], folder).split())
            tolerances = 0.001, float(f"{2 * chord:.1g}")
            ours = [least_time(partial(solve, tolerance=tolerance), 100) for tolerance in tolerances]
            turns.append([seconds, *ours])
        theirs, *least = map(min, zip(*turns, strict=True))
        print(f"ncgears generate(): {theirs:.2f} s, with chords within {chord:.2g} mm")
        for tolerance, seconds in zip(tolerances, least, strict=True):
            print(f"solve() within {tolerance:g} mm: {1000 * seconds:.1f} ms, {theirs / seconds:.0f}×")
        command = [
            rival.replace("bin/python", "bin/ncgears"),
            LAW,
            "--teeth",
            "24",
            "--module",
            "1.5",
            "--dxf",
            "a.dxf",
        ]
        theirs = command_time(command, folder, 2)
        ours = command_time(
            [sys.executable, "-m", "cogsmith", "build", "two-lobe", "--format", "dxf"], folder
        )
        print(f"whole command to DXF: {ours:.2f} s against {theirs:.2f} s, {theirs / ours:.1f}×")
        print(f"cogsmith --help: {command_time([sys.executable, '-m', 'cogsmith', '--help'], folder):.2f} s")


def growth() -> None:
    small, large = least_time(solve, 20), least_time(lambda: solve(240))
    memory = peak_memory(
        f"import cogsmith; cogsmith.NoncircularPair(law='{LAW}', teeth=240, module=1.5).solve()"
    )
    print(f"240 teeth: {large / small:.1f} times the cost of 24, in {memory:.0f} MB for the whole process")
    for name in example_names():
        design = load_example(name)
        if design.kind in PLANAR and not getattr(design, "load", None):
            teeth = design.solve().values["teeth"]
            each = least_time(design.solve) / (sum(teeth) if isinstance(teeth, list) else teeth)
            print(f"  {name}: {each / (small / 48):.2f} times the two-lobe pair's cost a tooth")


def long_table() -> None:
    from math import degrees, radians, sin

    angles = (360 * row / 100_000 for row in range(100_000))
    data = "\n".join(f"{a:.4f},{a - degrees(0.08 * sin(2 * radians(a))):.6f}" for a in angles).encode()
    seconds = least_time(lambda: law_of_table(data, "law.csv", False, None), 3)
    print(f"100,000 rows read and fitted: {seconds:.2f} s")


if __name__ == "__main__":
    against_ncgears()
    growth()
    long_table()
