"""From weighted points to their quantile cells, by damped Newton steps on the heights."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats, Indices
from ...errors import SolveError
from ..heights import independent_heights
from ..linear import Hessian, LinearSolver, sum_by_cell
from ..points import HUGE, merge_points, with_exact_holdings
from .cells import Cells
from .diagram import EPSILON, LARGEST, Diagram
from .mesh import EAST, NORTH, OUTER_HALVES, SOUTH, WEST
from .settling import settle

_MOST_STEPS = 1000
_SHORTEST_STEP = 1e-12
_MOST_GROWTH = 5
_MOST_SHRINKAGE = 10


def solve_cells(points: Floats, weights: Floats, *, tolerance: float = 1e-9) -> Cells:
    """Split the unit square into one cell for each point, with its weight as area.

    The misses |area − weight| add up to at most `tolerance`, rounding error aside, even when each
    is counted by the share of a resource that it misplaces. Raises `SolveError` if that cannot be
    reached.
    """
    points, weights = np.asarray(points, float), np.divide(weights, np.sum(weights))
    sizes = np.maximum(weights @ np.abs(points), np.finfo(float).tiny)
    points, weights, cell_of_row = merge_points(points, weights, 1e-10, small=1e-5 * sizes)
    importance = np.maximum(1, (np.abs(points) / sizes).max(axis=1))
    # Dividing by a power of two changes no digit.
    unit = np.ldexp(1.0, np.frexp(sizes.max())[1])
    # Neighbours then lie close together in memory.
    order = np.argsort(points[:, 0])

    diagram = _first_diagram(points[order], weights[order], unit)
    diagram, steps = _converge(diagram, weights[order], importance[order], tolerance)
    # Measured from the smallest point, heights keep the most digits.
    smallest = np.abs(points[order]).sum(axis=1).argmin(keepdims=True)
    heights = diagram.heights.rise(smallest, np.argsort(order)) * unit
    cells = Cells(points, weights, heights, cell_of_row, *_edges(diagram, order), steps)
    if importance.max() < HUGE:
        return cells
    held = with_exact_holdings(points, weights, cells.areas(), importance, tolerance)
    return replace(cells, points=held)


def _first_diagram(points: Floats, weights: Floats, unit: float) -> Diagram:
    scaled = np.where(np.abs(points) > unit / LARGEST, points / unit, 0)
    if not np.abs(scaled).max() < LARGEST:
        raise SolveError(
            f"A row holds over {LARGEST:.0e} times the mean, with next to no weight. Leave it out."
        )
    if settle(diagram := Diagram(scaled, independent_heights(scaled, weights))):
        return diagram
    raise SolveError("Some rows are too much alike to be given a quantile cell each. Round them.")


def _edges(diagram: Diagram, cell: Indices) -> tuple[Floats, Floats, Indices, Indices]:
    """The borders as `Cells` lists them, with the corners on a wall exactly on it."""
    mesh, count = diagram.mesh, diagram.count
    corners = diagram.corners.view(float).reshape(-1, 2).clip(0, 1)
    for wall, axis, place in [(WEST, 0, 0), (SOUTH, 1, 0), (EAST, 0, 1), (NORTH, 1, 1)]:
        corners[mesh.face[mesh.origin == count + wall], axis] = place
    start, end, left, right = diagram.borders(corners.view(complex).ravel())
    start, end = np.where(left < right, [start, end], [end, start])
    kept = start != end
    start_xy, end_xy = (ends[kept].view(float).reshape(-1, 2) for ends in (start, end))
    left, right = np.append(cell, [-1] * 4)[np.sort([left[kept], right[kept]], axis=0)]
    return start_xy, end_xy, left, right


class _Iterate:
    """A settled diagram, with its areas and their rounding error."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram, count = diagram, diagram.count
        start, end, left, right = diagram.borders(diagram.corners)
        along = end - start
        strip, length = (start.real + end.real) * along.imag / 2, np.abs(along)
        self.areas = sum_by_cell(left, strip, count) - sum_by_cell(right, strip, count)
        perimeters = sum_by_cell(left, length, count) + sum_by_cell(right, length, count)
        self.noise = 4 * EPSILON * perimeters
        inner = np.flatnonzero(np.maximum(left, right) < count)
        conductance = length / diagram.distance[OUTER_HALVES::2]
        self.hessian = Hessian(count, left[inner], right[inner], conductance[inner])

    def misses_beyond_rounding(self, target: Floats) -> Floats:
        return np.maximum(np.abs(self.areas - target) - 8 * self.noise, 0)


def _converge(
    diagram: Diagram, weights: Floats, importance: Floats, tolerance: float
) -> tuple[Diagram, int]:
    """Step until Σ importance·|area − weight| ≤ tolerance, or only rounding error is left."""
    now, length, previous = _Iterate(diagram), 1.0, np.inf
    linear = LinearSolver()
    negligible = tolerance / (10 * len(weights) * importance)
    for steps in range(_MOST_STEPS):
        error = float(np.abs(now.areas - weights) @ importance)
        only_rounding = now.misses_beyond_rounding(weights) @ importance <= tolerance
        if error <= tolerance or (only_rounding and error > previous / 2):
            return now.diagram, steps
        length = min(1, 2 * length)
        target = np.maximum(weights, np.maximum(2 * now.noise, negligible))
        # Small cells are easily emptied, so light ones stay large while the rest have far to go.
        misplaced = np.abs(now.areas - weights).sum()
        roomy = 0.3 * misplaced * min(1, misplaced) / len(weights)
        target = np.maximum(target, roomy / importance)
        # A cell that is asked for too much at once overshoots, and empties its neighbours.
        target = target.clip(now.areas / _MOST_SHRINKAGE, now.areas * (1 + _MOST_GROWTH / length))
        taken = _step(now, target, importance, length, linear)
        if taken is not None:
            (now, length), previous = taken, error
        elif only_rounding:
            return now.diagram, steps
        else:
            break
    raise SolveError(
        f"The areas of the quantile cells still miss their weights by {error:.1e} in all. "
        "Rounding the data to fewer digits, or leaving out rows of negligible weight, may help."
    )


def _step(
    now: _Iterate, target: Floats, importance: Floats, length: float, linear: LinearSolver
) -> tuple[_Iterate, float] | None:
    """The longest step, up to `length`, that nears `target` and leaves every cell some area."""
    surplus = now.areas - target
    # The targets need not add up to 1, but the areas will.
    slack = np.abs(surplus) / importance
    surplus -= surplus.sum() * slack / slack.sum()
    least = np.minimum(now.areas, target) / 1000
    target, error = now.areas - surplus, np.abs(surplus) @ importance
    harmless = 0.1 * now.areas / length

    def small(rest: Floats) -> bool:
        rest = np.abs(rest)
        return bool(rest @ importance <= 0.02 * error and (rest <= harmless).all())

    changes = linear.height_changes(now.hessian, surplus, small)
    margins = now.areas / now.hessian.diagonal
    while length > _SHORTEST_STEP:
        diagram = now.diagram.moved(length * changes)
        if settle(diagram, margins):
            trial = _Iterate(diagram)
            left = trial.misses_beyond_rounding(target) @ importance
            if left <= (1 - length / 4) * error and (trial.areas > least).all():
                return trial, length
        length /= 2
    return None
