"""Exact optimal transport from uniform ranks to weighted points, for one to three resources."""

from ..arrays import Floats
from .line import Intervals, solve_intervals
from .plane.cells import Cells
from .plane.solve import solve_cells
from .space.diagram import Solids
from .space.solve import solve_solids

__all__ = ["Cells", "Intervals", "Quantiles", "Solids", "solve_cells", "solve_quantiles"]

# A map Q from ranks to holdings that is constant on each cell. `Cells` explains their members.
Quantiles = Intervals | Cells | Solids


def solve_quantiles(points: Floats, weights: Floats) -> Quantiles:
    solve = (solve_intervals, solve_cells, solve_solids)[points.shape[1] - 1]
    return solve(points, weights)
