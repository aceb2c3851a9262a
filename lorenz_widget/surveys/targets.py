"""The results that get a standard error, as one vector: its value, and each row's influence."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..allocations.allocation import Allocation, counted_rows
from ..arrays import Floats
from ..errors import InputError
from ..measures.lorenz_map import map_of
from ..measures.marginals import Marginal
from ..measures.solution import Solution
from ..transport import Cells
from ..transport.line import Intervals, solve_intervals
from .influence import PlaneInfluences, line_influences
from .what_ifs import tax_shifts

# Past this δ, the poorest row alone counts in any sample that can be solved.
_LARGEST_DELTA = 1e9
_GINI = np.array([2.0])


@dataclass(frozen=True, eq=False)
class Targets:
    """The S-Gini at each of `deltas`, the shares at each of `ranks`, then any marginal Ginis.

    `deltas` and `ranks` have a column for each resource. Among the shares, the resource runs
    fastest. Marginal Ginis are for observed data only.
    """

    deltas: Floats
    ranks: Floats
    marginal: bool = False

    def check_linear(self) -> None:
        if self.ranks.shape[1] > 2:
            raise InputError(
                "Influences are known for one or two resources, and this allocation has "
                f"{self.ranks.shape[1]}. Use Bootstrap, or ReplicateWeights without linearize."
            )
        if (self.deltas > _LARGEST_DELTA).all(axis=1).any():
            raise InputError(
                "At an infinite delta the index depends on the poorest rows alone, and their "
                "influence says nothing of its sampling error. Pass a finite delta."
            )

    def values(self, solution: Solution, rows: Allocation) -> Floats:
        """Marginal Ginis come from the `rows`, since a summary's points would not give them."""
        lorenz, (values, weights) = map_of(solution), counted_rows(rows)
        shares = lorenz(self.ranks).ravel()
        alone = [Marginal(x, weights).s_gini(_GINI)[0] for x in values.T if self.marginal]
        return np.concatenate([[lorenz.gini(delta) for delta in self.deltas], shares, alone])

    def influences(self, solution: Solution) -> Iterator[tuple[Floats, Floats]]:
        """For each resource, the counted rows' influences on its terms, and their holdings.

        The holdings are those before tax, whose total a replicate's taxes keep.
        """
        weights = counted_rows(solution.allocation)[1]
        holdings, shifts = tax_shifts(solution.allocation)
        deltas, quantiles = np.minimum(self.deltas, _LARGEST_DELTA), solution.quantiles[0]
        if isinstance(quantiles, Cells):
            plane = PlaneInfluences(quantiles, solution, shifts)
        for k, column in enumerate(holdings.T):
            if isinstance(quantiles, Intervals):
                terms = line_influences(quantiles, deltas[:, k], self.ranks[:, k], shifts)
            else:
                terms = plane.of(k, deltas[:, k], self.ranks)
            if self.marginal:
                alone = solve_intervals(column[:, None], weights)
                terms = np.hstack([terms, line_influences(alone, _GINI, np.empty(0))])
            yield terms, column

    def combined(self, changes: Floats) -> Floats:
        """Changes in the targets, from those in their terms: case × term × resource."""
        first, last = len(self.deltas), len(self.deltas) + len(self.ranks)
        welfares, shares, alone = changes[:, :first], changes[:, first:last], changes[:, last:]
        parts = 1 / self.deltas
        indices = -(welfares * (parts / parts.sum(axis=1, keepdims=True))).sum(axis=2)
        cases = len(changes)
        return np.hstack([indices, shares.reshape(cases, -1), -alone.reshape(cases, -1)])
