"""An allocation's solved quantile maps, and the arrays that the measures are read from."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..allocations import Allocation
from ..allocations.allocation import implicate_rows, marginal_rows, normalized_rows, row_masses
from ..allocations.summary import part_means, parts_minding_the_poorest, summary_parts
from ..arrays import Floats, Indices
from ..transport import Cells, Quantiles, solve_quantiles
from .checks import require_two
from .marginals import Marginal
from .quantiles import share_grid, welfare

# By number of resources: the most rows an implicate is solved on unasked, and a summary's size.
EXACT_ROWS = {1: np.inf, 2: 20_000, 3: 5_000}
SUMMARY_POINTS = {2: 4_000, 3: 3_000}


@dataclass(frozen=True, eq=False)
class Solution:
    """`quantiles` and `cell_of_row` have one entry for each implicate.

    `importance` is how much each resource counts in ranking people. Whatever solves the same
    people again must pass it on.

    `spread` is set where each row stands for people who hold different amounts: their mean
    absolute deviation, n × d, in multiples of the mean.
    """

    allocation: Allocation
    importance: Floats
    summarized: bool
    quantiles: list[Quantiles]
    cell_of_row: list[Indices]
    spread: Floats | None = None

    def implicates(self) -> list["Solution"]:
        whole = self.allocation
        spreads = [None if self.spread is None else self.spread[r] for r in implicate_rows(whole)]
        parts = zip(whole.implicates, self.quantiles, self.cell_of_row, spreads, strict=True)
        return [
            replace(self, allocation=a, quantiles=[q], cell_of_row=[c], spread=s)
            for a, q, c, s in parts
        ]

    def welfare(self, resource: int, deltas: Floats) -> Floats:
        return np.mean([welfare(q, resource, deltas) for q in self.quantiles], axis=0)

    def welfares(self, deltas: Floats) -> Floats:
        """Each resource's, at its own δ."""
        return np.hstack([self.welfare(j, delta) for j, delta in enumerate(deltas[:, None])])

    def marginal_gini(self, resource: int, deltas: Floats) -> Floats:
        return np.mean([m.s_gini(deltas) for m in self.marginals[resource]], axis=0)

    def share_grid(self, axes: list[Floats]) -> Floats:
        return np.mean([share_grid(q, axes) for q in self.quantiles], axis=0)

    @cached_property
    def marginals(self) -> list[list[Marginal]]:
        """By resource, then implicate. Always from the rows, never from a summary."""
        parts, resources = self.allocation.implicates, range(self.allocation.dimension)
        return [[Marginal(*marginal_rows(part, j)) for part in parts] for j in resources]

    def plane_cells(self, results: str) -> list[Cells]:
        require_two(results, self.allocation.dimension)
        return [q for q in self.quantiles if isinstance(q, Cells)]


def solve(allocation: Allocation, exact: bool, importance: Floats | None = None) -> Solution:
    summarized, scale = False, np.ones(allocation.dimension) if importance is None else importance
    quantiles: list[Quantiles] = []
    cell_of_row: list[Indices] = []
    for part in allocation.implicates:
        [(points, weights)] = normalized_rows(part)
        point_of_row = np.arange(len(points))
        if not exact and len(points) > EXACT_ROWS[part.dimension]:
            # Three resources have no points to spare.
            parts = parts_minding_the_poorest if part.dimension == 2 else summary_parts
            point_of_row = parts(points, weights, SUMMARY_POINTS[part.dimension])
            points, weights = part_means(point_of_row, points, weights)
            summarized = True
        solved = solve_quantiles(points * scale, weights)
        quantiles.append(replace(solved, points=solved.points / scale))
        cell_of_row.append(np.full(len(part), -1))
        cell_of_row[-1][row_masses(part) > 0] = solved.cell_of_row[point_of_row]
    return Solution(allocation, scale, summarized, quantiles, cell_of_row)
