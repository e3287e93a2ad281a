"""Outlines in short blocks, and the search for the blocks that come near each other."""

from dataclasses import dataclass

import numpy as np

from cogsmith.geometry.outline import Outline
from cogsmith.numerics.arrays import Floats, Ints, Points, ranges, unit

_LENGTH = 0.6
"""A block's length in modules, if it is straight."""
_TURN = 1.2
"""In radians: the most that one block turns. A curved block must be shorter to stay near its chord."""
_KINK = 0.21
"""In radians, nearly: a new block starts where one chord turns from the last by more than this."""
_GROUP = 6
"""How many blocks, or groups of them, form one group on the next level of the search."""
_MOST_CELLS = 1500
"""The most cells along a side of the search grid, which bounds its memory."""


@dataclass(frozen=True, eq=False)
class Blocks:
    """Runs of points from `first` to `last` within one edge, each at most `sag` from its chord."""

    first: Ints
    last: Ints
    center: Points
    half_chord: Points
    sag: Floats
    radius: Floats


def split_blocks(outline: Outline, module: float, classes: Ints | None = None) -> Blocks:
    """Divide an outline into short, nearly straight blocks.

    `classes` labels the chord that follows each point, and no block mixes two labels.
    """
    points = outline.points
    starts = outline.starts
    chords = np.diff(points)
    lengths = np.abs(chords)
    heading = chords * (1 / np.maximum(lengths, 1e-300))
    turn = np.zeros(len(chords))
    turn[1:] = np.abs(heading[1:] - heading[:-1])
    turn[starts[:-1]] = turn[starts[1:-1] - 1] = 0
    cost = np.concatenate([[0], np.cumsum(lengths / (_LENGTH * module) + turn / _TURN)])
    total = np.maximum(cost[starts[1:] - 1] - cost[starts[:-1]], 1e-12)
    edge = outline.edge_of[:-1]
    piece = ((cost[:-1] - cost[starts[edge]]) * (np.ceil(total) / total)[edge]).astype(int)
    begins = turn > _KINK
    begins[1:] |= piece[1:] != piece[:-1]
    if classes is not None:
        begins[1:] |= classes[1:] != classes[:-1]
    begins[starts[:-1]] = True
    begins[starts[1:-1] - 1] = False
    first = np.flatnonzero(begins)
    last = np.minimum(np.append(first[1:], len(points)), starts[edge[first] + 1] - 1)
    center = (points[first] + points[last]) / 2
    half_chord = (points[last] - points[first]) / 2
    owner = np.append(np.cumsum(begins) - 1, len(first) - 1)
    local = (points - center[owner]) * unit(half_chord).conj()[owner]
    sag = np.maximum.reduceat(np.abs(local.imag), first)
    return Blocks(first, last, center, half_chord, sag, np.abs(half_chord) + sag)


class _Grid:
    """Square cells of at least `size` around some centers, with an empty border of cells beyond `reach`."""

    def __init__(self, centers: Points, size: float, reach: float) -> None:
        low = complex(centers.real.min(), centers.imag.min())
        extent = complex(centers.real.max(), centers.imag.max()) - low
        self.size = max(size, max(extent.real, extent.imag) / _MOST_CELLS)
        steps = int(np.ceil(reach / self.size))
        self.corner = low - (steps + 1.5) * self.size * (1 + 1j)
        self.columns = int(extent.real / self.size) + 2 * steps + 4
        self.rows = int(extent.imag / self.size) + 2 * steps + 4
        near = np.arange(-steps, steps + 1)
        column, row = self._place(centers)
        self.around = (column * self.rows + row)[:, None] + (near[:, None] * self.rows + near).ravel()
        """For each center, the cells that hold any point within reach of it."""
        self.middles = self.corner + self.size * (column + 1j * row + 0.5 + 0.5j)
        self.steps = self.size * (near[:, None] + 1j * near).ravel()

    def _place(self, points: Points) -> tuple[Ints, Ints]:
        scaled = (points - self.corner) * (1 / self.size)
        column = np.minimum(np.maximum(scaled.real, 0), self.columns - 1).astype(int)
        return column, np.minimum(np.maximum(scaled.imag, 0), self.rows - 1).astype(int)

    def cell(self, points: Points) -> Ints:
        column, row = self._place(points)
        return column * self.rows + row


class Neighbors:
    """Finds, for many poses, the moving blocks that may come within `reach` of fixed ones.

    Groups of moving blocks are tried on coarse grids first. The finest grid lists the fixed blocks. Those
    that are not `among` the given ones are never found.
    """

    def __init__(self, moving: Blocks, fixed: Blocks, reach: float, among: Ints | None = None) -> None:
        if among is not None:
            fixed = Blocks(*(values[among] for values in vars(fixed).values()))
        centers = moving.center
        radius = moving.radius
        near = radius.max() + reach
        grid = _Grid(fixed.center, (near + fixed.radius.max()) / 2, near + fixed.radius.max())
        along = unit(fixed.half_chord).conj()[:, None]
        local = ((grid.middles - fixed.center)[:, None] + grid.steps) * along
        beyond = np.maximum(np.abs(local.real) - np.abs(fixed.half_chord)[:, None], 0)
        block, place = np.nonzero(
            beyond**2 + local.imag**2 < (near + 0.71 * grid.size + fixed.sag[:, None]) ** 2
        )
        cells, block = np.divmod(np.sort(grid.around[block, place] * len(along) + block), len(along))
        self.members = block if among is None else among[block]
        first = np.flatnonzero(np.diff(cells, prepend=-1))
        self.bounds = np.append(0, np.append(first, len(cells)))
        lists = np.zeros(grid.columns * grid.rows, np.int32)
        lists[cells[first]] = np.arange(1, len(first) + 1)
        self.levels = [(centers, grid, lists)]
        while len(centers) > 3 * _GROUP:
            first = np.arange(0, len(centers), _GROUP)
            group = np.arange(len(centers)) // _GROUP
            merged = np.asarray(np.add.reduceat(centers, first) / np.bincount(group), complex)
            centers, radius = merged, np.maximum.reduceat(np.abs(centers - merged[group]) + radius, first)
            near = radius.max() + fixed.radius.max() + reach
            grid = _Grid(fixed.center, near / 2, near)
            lists = np.zeros(grid.columns * grid.rows, np.int32)
            lists[grid.around] = 1
            self.levels.insert(0, (centers, grid, lists))

    def find(self, turn: Points, shift: Points) -> tuple[Ints, Ints, Points, Ints, Ints]:
        """The blocks that may be near each other at these poses.

        The first three arrays have a row for each such moving block: its pose, its number and its placed
        center. The last two list the candidate pairs: one of those rows, and a fixed block.
        """
        pose = np.arange(len(turn))
        block = np.zeros(len(turn), int)
        for depth, (centers, grid, lists) in enumerate(self.levels):
            width = _GROUP if depth else len(centers)
            children = block[:, None] * width + np.arange(width)
            placed = turn[pose, None] * centers.take(children, mode="clip") + shift[pose, None]
            list_numbers = lists.take(grid.cell(placed.ravel()))
            near = np.flatnonzero((list_numbers > 0) & (children.ravel() < len(centers)))
            pose = pose[near // width]
            block = children.ravel()[near]
        list_numbers = list_numbers[near]
        row, members = ranges(self.bounds[list_numbers], self.bounds[list_numbers + 1] - 1)
        return pose, block, placed.ravel()[near], row, self.members.take(members)
