"""Each kind at a usual size and at ten times that: python benchmarks/growth.py [ROW ...]

A row is named after its kind, or after a heavy input of one. Times are the least CPU time of solving, and
of solving and writing the default files. Memory is the peak of a new process that does both. The script
fails if a kind has no row.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measuring import output, scratch_folder

# isort: split
import numpy as np
from PIL import Image
from scipy.io import wavfile

from cogsmith.design.catalog import EXAMPLES, kind_names, load_example

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from scans import synthetic_gears as gears
from scans import synthetic_vessels as vessels

Keys = dict[str, Any]
LOAD = {"torque": 0.2, "speed": 1000}
"""Light enough for each design to pass, since a failed one is built with a search for remedies."""
STEEL = {"name": "case-hardened steel"}


def recording(n: int, folder: Path) -> Keys:
    wavfile.write(folder / "a.wav", 48_000, np.random.default_rng(0).normal(size=100_000 * n).astype("f4"))
    sizes = {"elements": 9, "element_diameter": 7.94, "pitch_diameter": 39.04}
    return sizes | {"inner_speed": 1800, "recording": {"file": "a.wav"}}


def gear_picture(n: int, folder: Path) -> Keys:
    (folder / "a.png").write_bytes(gears.flatbed([gears.milled_gear(31, 1.5)], round(600 * n**0.5)))
    return {"file": "a.png"}


def point_cloud(n: int, folder: Path) -> Keys:
    scan = vessels.scanned(vessels.Vase().points(100_000 * n), noise=0.1)
    (folder / "a.ply").write_bytes(vessels.ply(scan.points))
    return {"file": "a.ply"}


def board(n: int, _: Path) -> Keys:
    needles = np.random.default_rng(0).uniform([5, 5], [155, 95], (350 * n, 2)).round(2).tolist()
    keys = {"size": [160, 100], "thickness": 1.6, "needles": needles, "needle_force": 4 / n}
    return keys | {"material": {"elastic_modulus": 22_000}, "search": {"count": 20}}


def example(name: str) -> Keys:
    return load_example(name).model_dump(mode="json", by_alias=True, exclude_unset=True)


def silhouette(pixels: int, teeth: int, folder: Path) -> Keys:
    """The cat, with so many times its pixels and its teeth."""
    with Image.open(EXAMPLES / "cat.png") as cat:
        size = [round(side * (7 * pixels) ** 0.5) for side in cat.size]
        cat.convert("RGBA").resize(size, Image.Resampling.BICUBIC).save(folder / "cat.png")
    return example("cat") | {"curve": "cat.png", "teeth": 64 * teeth, "size": 120 * teeth}


def duty(n: int, folder: Path) -> Keys:
    rows = np.random.default_rng(0).uniform([10, 500, 1], [60, 1500, 100], (20 * n, 3))
    np.savetxt(folder / "a.csv", rows, "%.1f", ",", header="torque [Nm],speed [rpm],hours", comments="")
    return example("conveyor-duty") | {"load": {"spectrum": "a.csv"}}


def gearbox(n: int, _: Path) -> Keys:
    pairs = (21, 68, 2), (20, 61, 3)
    stages = [
        {"kind": "gear-pair", "teeth": [small * n, large * n], "module": module, "face_width": 14 * module}
        for small, large, module in pairs
    ]
    return {"stages": stages, "material": STEEL, "load": {"torque": 20 * n, "speed": 1450 / n}}


def stack(n: int, _: Path) -> Keys:
    return example("gear-stack") | {"gears": [{"teeth": teeth * n, "module": 1} for teeth in (36, 12)]}


def sweep(n: int, folder: Path) -> Keys:
    (folder / "a.json").write_text(json.dumps(example("reducer-duty")))
    widths = {"from": 20, "to": 45, "steps": 50 * n}
    return {"design": "a.json", "vary": {"face_width": widths}, "columns": ["root_safety"]}


CASES: dict[str, tuple[str, Callable[[int, Path], Keys]]] = {
    "gear": ("24 teeth", lambda n, _: {"teeth": 24 * n, "module": 2}),
    "gear-pair": ("20 and 40 teeth", lambda n, _: {"teeth": [20 * n, 40 * n], "module": 2, "load": LOAD}),
    "noncircular-gear": (
        "36 teeth",
        lambda n, _: {"x": "1.3*cos(phi)", "y": "sin(phi)", "teeth": 36 * n, "module": 2},
    ),
    "noncircular-pair": (
        "24 teeth",
        lambda n, _: {"law": "phi - 0.08*sin(2*phi)", "teeth": 24 * n, "module": 1.5},
    ),
    "noncircular-rack": (
        "15 teeth",
        lambda n, _: {"law": f"{n}*(14*phi + 0.9*phi^3)", "range": [-110, 110], "module": 1.25},
    ),
    "noncircular-train": (
        "3 gears of 25 teeth",
        lambda n, _: {
            "pitch_curve": "1/(1 - 0.2*cos(phi))",
            "teeth": [25 * n] * 3,
            "module": 2,
            "backlash": 0.06,
        },
    ),
    "hand-lever": (
        "10 teeth",
        lambda n, _: {
            "lever_length": 70 * n,
            "sector_radius": 12 * n,
            "module": 1,
            "stroke": 30 * n,
            "rack_force": 200,
        },
    ),
    "cycloid-drive": (
        "16 pins",
        lambda n, _: {
            "pins": 16 * n,
            "pin_circle_radius": 64 * n,
            "pin_radius": 5,
            "eccentricity": 2.8,
            "load": LOAD,
        },
    ),
    "harmonic-drive": (
        "98 teeth",
        lambda n, _: {
            "teeth": [98 * n, 98 * n + 2],
            "module": 1,
            "load": LOAD | {"torque": 0.05},
            "material": STEEL,
        },
    ),
    "planetary": (
        "18, 27 and 72 teeth",
        lambda n, _: {"teeth": [18 * n, 27 * n, 72 * n], "planets": 3, "module": 2, "load": LOAD},
    ),
    "freewheel": (
        "6 rollers",
        lambda n, _: {
            "hub_diameter": 30 * n,
            "roller_diameter": 6.5,
            "rollers": 6 * n,
            "load": {"torque": 30},
        },
    ),
    "worm-pair": ("40 teeth", lambda n, _: {"teeth": 40 * n, "module": 2, "worm_diameter": 20}),
    "spiroid": (
        "40 teeth",
        lambda n, _: {
            "teeth": 40 * n,
            "offset": 34 * n,
            "outer_diameter": 112 * n,
            "inner_diameter": 112 * n - 26,
            "worm_diameter": 21,
        },
    ),
    "gear-coupling": (
        "30 teeth",
        lambda n, _: {
            "teeth": 30 * n,
            "module": 3,
            "face_width": 20,
            "crowning_radius": 150,
            "backlash": 0.3,
        },
    ),
    "gear-train": ("2 s of running", lambda n, _: example("gear-train") | {"duration": 2 * n}),
    "bearing": ("100,000 samples", recording),
    "concept": (
        "20,000 variants",
        lambda n, _: {"functions": list("abcdefgh"), "limit": 20_000 * n, "criteria": {"few": {"rule": "3"}}},
    ),
    "support-plate": ("350 needles", board),
    "gear-scan": ("1.5 megapixels", gear_picture),
    "revolved-scan": ("100,000 points", point_cloud),
    "rack": ("20 teeth", lambda n, _: {"teeth": 20 * n, "module": 2}),
    "gear-stack": ("36 and 12 teeth", stack),
    "lantern-pair": ("48 teeth, 8 pins", lambda n, _: example("lantern-pair") | {"teeth": [48 * n, 8 * n]}),
    "bevel-pair": (
        "20 and 40 teeth",
        lambda n, _: {"teeth": [20 * n, 40 * n], "module": 3, "face_width": 20, "load": LOAD},
    ),
    "wolfrom": (
        "20 to 100 teeth",
        lambda n, _: example("wolfrom") | {"teeth": [teeth * n for teeth in (20, 40, 100, 36, 96)]},
    ),
    "gearbox": ("2 pairs, 170 teeth in all", gearbox),
    "sizing": (
        "a ratio of 16",
        lambda n, _: {"ratio": 16 * n, "material": STEEL, "load": {"torque": 50 / n, "speed": 1450}},
    ),
    "study": ("50 candidates", sweep),
    "noncircular-pair/fitted-pixels": ("1 megapixel", lambda n, folder: silhouette(n, 1, folder)),
    "noncircular-pair/fitted-teeth": ("64 teeth", lambda n, folder: silhouette(1, n, folder)),
    "gear-pair/duty": ("20 rows", duty),
}


def written(name: str, times: int, folder: Path) -> str:
    folder.mkdir()
    path = folder / "design.json"
    path.write_text(json.dumps(CASES[name][1](times, folder) | {"kind": name.partition("/")[0]}))
    return str(path)


def row(name: str) -> str:
    with scratch_folder() as folder:
        paths = [written(name, times, folder / str(times)) for times in (1, 10)]
        figures = output(
            [sys.executable, str(Path(__file__).resolve().with_name("builds.py")), *paths], folder
        )
    solve, build, small, solve_10, build_10, large = map(float, figures.split())
    return (
        f"| {name} | {CASES[name][0]} | {solve:.2g} s | {solve_10 / solve:.1f}× | {build:.2g} s | "
        f"{build_10 / build:.1f}× | {small:.0f} MB | {large:.0f} MB |"
    )


def main(names: list[str]) -> None:
    if missing := [kind for kind in kind_names() if kind not in CASES]:
        sys.exit(f"These kinds have no row: {', '.join(missing)}")
    if unknown := [name for name in names if name not in CASES]:
        sys.exit(f"There is no row {', '.join(unknown)}. Use any of: {', '.join(CASES)}")
    print("| kind | usual size | solve | at 10× | build | at 10× | memory | at 10× |\n" + "|---" * 8 + "|")
    for name in names or CASES:
        print(row(name), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
