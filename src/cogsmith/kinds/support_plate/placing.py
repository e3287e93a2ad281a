"""The plate on its supports: those that the design lists, and those that a search adds."""

from dataclasses import dataclass

from cogsmith import progress
from cogsmith.analysis.plates.fixture import Rest
from cogsmith.analysis.plates.search import Search, badness, gathered_load
from cogsmith.errors import refusal
from cogsmith.kinds.support_plate.keys import MOST_PLACED, SupportSearch
from cogsmith.kinds.support_plate.solving import PlateModel
from cogsmith.result import Findings

SURE_SHARE = 0.97
"""Of the limit. Nearer to it than this, the elements' own error could decide the verdict."""


@dataclass(frozen=True, eq=False)
class SupportLayout:
    """`rest` is the plate on its supports, and `grid` the same on the best regular grid of as many.

    A search for the fewest supports also gives the strain for each count that it `tried`, and the
    `grid_supports` that a full regular grid needs to keep within the limit.
    """

    rest: Rest
    grid: Rest | None = None
    tried: dict[int, float] | None = None
    grid_supports: int | None = None


def place_supports(findings: Findings, model: PlateModel) -> SupportLayout:
    keys = model.keys
    exact = model.fixture(model.grid, model.gauge)
    if table := keys.search:
        load = gathered_load(model.floor, model.edges, model.needles, model.forces, keys.pressure)
        search = Search(exact, model.guide(findings, exact), model.floor, load, table.starts, table.seed)
        layout = _searched(findings, search, table, keys.strain_limit)
    else:
        layout = SupportLayout(exact.rest_on(model.floor.fixed))
    if layout.rest.tips:
        remedy = "Put supports all around the center of the load, or hold more edges"
        raise refusal("search.count" if keys.search else "supports", "The plate tips over", remedy)
    return layout


def _searched(findings: Findings, search: Search, table: SupportSearch, limit: float) -> SupportLayout:
    count = table.count or MOST_PLACED
    tried = None
    grid_supports = None
    if table.goal == "least-strain":
        rest = search.least_strain(count)
    else:
        aim = SURE_SHARE * limit
        rest, tried = search.fewest(aim, count)
        count = len(rest.supports) - len(search.floor.fixed) if rest else 0
        if rest and count and badness(rest) <= aim:
            rest = min(rest, search.least_strain(count) or rest, key=badness)
            tried[count] = badness(rest)
            grid_supports = _grid_supports(findings, search, count, aim)
    if rest is None:
        remedy = "Lower the count or the spacing, or shrink the keep-out areas"
        raise refusal("search.count", f"No room was found for {count} supports", remedy)
    grid = search.best_grid(count) if count else None
    if grid:
        rest = min(rest, grid, key=badness)
    findings.notes.append(
        "The search is local, so a better layout may exist. Raise search.starts to look further. The gain "
        "is measured against the best of several regular grids, with their pins moved out of the keep-out "
        "areas."
    )
    return SupportLayout(rest, grid, tried, grid_supports)


def _grid_supports(findings: Findings, search: Search, least: int, limit: float) -> int | None:
    """How many supports a full regular grid needs, with the fixed ones."""
    most = min(3 * least + 3, MOST_PLACED)
    for count in range(least, most + 1):
        progress.report(count - least, most - least + 1, "trying regular grids")
        if (grid := search.best_grid(count, full=True)) and badness(grid) <= limit:
            return count + len(search.floor.fixed)
    findings.notes.append(f"No full regular grid of {least} to {most} supports keeps within the limit.")
    return None
