"""From weighted points to their cells in the cube, by damped Newton steps on the heights."""

import numpy as np

from ...arrays import Floats
from ...errors import SolveError
from ..heights import independent_heights
from ..linear import Hessian
from ..points import absorbed, merge_points, with_exact_holdings
from .diagram import Diagram, Solids, diagram

# The hull loses the cell of a point that is very light or very close to another, and how soon
# depends on the data. Until the cells are found, such points are joined to their neighbours, at
# the price of moving about these shares of the resources.
_BUDGETS = (0, 1e-9, 1e-7, 1e-6, 1e-5)
# Where rounding error stops Newton's method short of the tolerance, this multiple is accepted.
_SLACK = 1000
_MOST_STEPS = 300
_SHORTEST = 1e-6
# The hull puts a face within this distance of its place, and keeps a cell that is this thick.
_BLUR = 2e-15
_THINNEST = 1e-13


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
        heights, cells, steps, missed = _converge(merged * sizes, mass, importance, tolerance)
        if missed <= _SLACK * tolerance and (cells.volumes > 0).all():
            held = with_exact_holdings(merged * sizes, mass, cells.volumes, importance, tolerance)
            faces = cells.faces, cells.inner, cells.outer, cells.count
            return Solids(*faces, held, mass, heights, cell[point_of_row], steps)
        least = min(least, missed)
    raise SolveError(
        f"The volumes of the quantile cells still miss their weights by {least:.1e} in all. "
        "Rounding the data to fewer digits, or leaving out rows of negligible weight, may help."
    )


def _converge(
    points: Floats, weights: Floats, importance: Floats, tolerance: float
) -> tuple[Floats, Diagram, int, float]:
    """Step until Σ importance·|volume − weight| ≤ tolerance, rounding aside, or until a stall.

    Returns the heights, their cells, the steps taken and that sum.
    """
    count = len(points)
    heights = independent_heights(points, weights).rounded
    now, length = diagram(points, heights), 1.0
    # The hull loses a cell that is too small, so none is asked to shrink below what matters.
    floored = np.maximum(weights, 30 * tolerance / (count * importance))
    steps = 0
    while steps < _MOST_STEPS and (now.volumes > 0).all():
        target = np.maximum(floored, _THINNEST * now.surfaces)
        target /= target.sum()
        blur = _BLUR * now.surfaces
        error = _missed(now, target, blur) @ importance
        if error <= tolerance:
            break
        (i, j, areas), surplus = now.borders(), now.volumes - target
        hessian = Hessian(count, i, j, areas / np.linalg.norm(points[i] - points[j], axis=1))
        change = hessian.inverse()(surplus - surplus.sum() * now.volumes)
        least = np.minimum(now.volumes, target) / 10
        length = min(1, 4 * length)
        while length > _SHORTEST:
            trial = diagram(points, heights + length * change)
            left = _missed(trial, target, blur) @ importance
            if (trial.volumes > least).all() and left < (1 - length / 10) * error:
                break
            length /= 2
        else:
            break
        heights, now, steps = heights + length * change, trial, steps + 1
    missed = _missed(now, weights, 2 * _THINNEST * now.surfaces)
    return heights, now, steps, float(missed @ importance)


def _missed(cells: Diagram, target: Floats, blur: Floats) -> Floats:
    return np.maximum(np.abs(cells.volumes - target) - blur, 0)
