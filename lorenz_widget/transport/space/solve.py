"""From weighted points to their quantile cells in the cube."""

import numpy as np

from ...arrays import Floats
from ...errors import SolveError
from ..points import absorbed, merge_points, with_exact_holdings
from .newton import converge
from .solids import Solids

# The hull loses the cell of a point that is very light or very close to another, and how soon
# depends on the data. Until the cells are found, such points are joined to their neighbours, at
# the price of moving about these shares of the resources.
_BUDGETS = (0, 1e-9, 1e-7, 1e-6, 1e-5)
# Where rounding error stops Newton's method short of the tolerance, this multiple is accepted.
_SLACK = 1000


def solve_solids(points: Floats, weights: Floats, *, tolerance: float = 1e-9) -> Solids:
    """Split the unit cube into one cell for each point, with its weight as volume.

    Each miss |volume − weight| is counted by the share of a resource that it misplaces, if that
    is more. The misses add up to `tolerance`, or at worst 1,000 times that, rounding error aside.
    Otherwise this raises `SolveError`.
    """
    weights = weights / np.sum(weights)
    sizes = np.maximum(weights @ np.abs(points), np.finfo(float).tiny)
    distinct, weights, point_of_row = merge_points(points / sizes, weights)
    tried, least = 0, np.inf
    for budget in _BUDGETS:
        merged, mass, cell = absorbed(distinct, weights, budget / len(weights))
        if len(mass) == tried:
            continue
        tried, importance = len(mass), np.maximum(1, np.abs(merged).max(axis=1))
        heights, cells, steps, missed = converge(merged * sizes, mass, importance, tolerance)
        if missed <= _SLACK * tolerance and (cells.volumes > 0).all():
            held = with_exact_holdings(merged * sizes, mass, cells.volumes, importance, tolerance)
            return Solids(held, mass, heights, cell[point_of_row], cells, steps)
        least = min(least, missed)
    raise SolveError(
        f"The volumes of the quantile cells still miss their weights by {least:.1e} in all. "
        "Rounding the data to fewer digits, or leaving out rows of negligible weight, may help."
    )
