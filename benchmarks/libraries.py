"""Cogsmith's own code beside the library that could do its job: python benchmarks/libraries.py"""

import sys

from measuring import command_time, install, least_time, output, scratch_folder

# isort: split
import numpy as np
from scipy.sparse.linalg import splu

from cogsmith.analysis.plates.plate import Grid, factored, stiffness_matrix
from cogsmith.inputs.table_cells import text_cells

CLEVERCSV = """
import sys, clevercsv
for name in sys.argv[1:]:
    text = open(name).read()
    dialect = clevercsv.Sniffer().sniff(text[:20_000])
    rows = list(clevercsv.reader(text.splitlines(), dialect)) if dialect else [[]]
    print(len([cell for cell in rows[-1] if cell]))
"""


def tables() -> None:
    """Two columns, with each delimiter, decimal mark and heading that can go together."""
    files = {}
    for delimiter in (",", ";", "\t", " ", "    "):
        for mark in ".,"[: 1 + (delimiter != ",")]:
            rows = [f"{a:.2f}{delimiter}{1.1 * a:.4f}".replace(".", mark) for a in range(0, 360, 5)]
            for heading in ([], [f"phi{delimiter}psi"], ["Measured law, run 2", "", f"phi{delimiter}psi"]):
                files[f"{len(files)}.txt"] = "\n".join(heading + rows).encode()
    with scratch_folder() as folder:
        for name, data in files.items():
            (folder / name).write_bytes(data)
        lines = output([install("clevercsv", folder), "-c", CLEVERCSV, *files], folder).splitlines()
    theirs = lines.count("2")
    ours = sum(len(text_cells(data, name, 2).rows[-1]) == 2 for name, data in files.items())
    print(f"of {len(files)} tables, split into their two columns: {ours}, and {theirs} by clevercsv")


def plate() -> None:
    grid, edges = Grid.of((160, 100), 2.4), ("simply-supported",) * 4
    ours, free, loads = factored(grid, 1, 0.3, edges), np.ones(grid.size), np.ones((grid.size, 40))
    free[ours.held] = loads[ours.held] = 0

    def superlu():
        matrix = stiffness_matrix(grid, 0.3, free).tocsc()
        return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    theirs = superlu()
    assert np.allclose(theirs.solve(loads), ours.deflections(loads), atol=1e-6 * theirs.solve(loads).max())
    factor = least_time(superlu) / least_time(lambda: factored(grid, 1, 0.3, edges))
    solve = least_time(lambda: theirs.solve(loads)) / least_time(lambda: ours.deflections(loads))
    print(f"a plate by SuperLU: {factor:.1f} times as long to factor, {solve:.1f} times for 40 supports")


def ring() -> None:
    check = "from cogsmith.cli import main; main()"
    with scratch_folder() as folder:
        ours, theirs = (
            command_time([sys.executable, "-c", before + check, "check", "harmonic-drive"], folder)
            for before in ("", "import skfem;")
        )
    print(f"a harmonic drive's check: {ours:.2f} s, and {theirs:.2f} s if it only imports scikit-fem too")


def lock() -> None:
    """The two-lobe command as it is, and within a lock by filelock. The runs take turns."""
    with scratch_folder() as folder:
        install("filelock", folder)
        (packages,) = folder.glob("rival/lib/*/site-packages")
        start = f"import sys; sys.path.append({str(packages)!r}); from cogsmith.cli import main\n"
        locking = "import filelock\nwith filelock.FileLock('theirs/.lock'): main()"
        commands = [
            [sys.executable, "-c", start + program, "build", "two-lobe", "-o", name]
            for name, program in (("ours", "main()"), ("theirs", locking))
        ]
        ours, theirs = np.min([[command_time(each, folder, 1) for each in commands] for _ in range(20)], 0)
        names = [{file.name for file in (folder / name).iterdir()} for name in ("ours", "theirs")]
    print(f"the two-lobe command: {ours:.2f} s, and {theirs:.2f} s with filelock")
    print(f"files that filelock leaves in the output folder: {sorted(names[1] - names[0])}")


if __name__ == "__main__":
    tables()
    plate()
    ring()
    lock()
