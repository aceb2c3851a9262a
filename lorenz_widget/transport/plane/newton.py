"""Damped Newton steps on the heights, until every cell has its weight as area."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...errors import SolveError
from .diagram import EPSILON, Diagram
from .hessian import Hessian, sum_by_cell
from .linear import LinearSolver
from .mesh import OUTER_HALVES
from .settling import settle

_MOST_STEPS = 1000
_SHORTEST_STEP = 1e-12
_MOST_GROWTH = 5
_MOST_SHRINKAGE = 10


@dataclass(frozen=True)
class _Iterate:
    """A settled diagram, with its areas and their rounding error."""

    diagram: Diagram
    areas: Floats
    noise: Floats
    hessian: Hessian

    @staticmethod
    def of(diagram: Diagram) -> "_Iterate":
        count = diagram.count
        start, end, left, right = diagram.borders(diagram.corners)
        along = end - start
        strip, length = (start.real + end.real) * along.imag / 2, np.abs(along)
        areas = sum_by_cell(left, strip, count) - sum_by_cell(right, strip, count)
        perimeters = sum_by_cell(left, length, count) + sum_by_cell(right, length, count)
        inner = np.flatnonzero(np.maximum(left, right) < count)
        conductance = length / diagram.distance[OUTER_HALVES::2]
        hessian = Hessian(count, left[inner], right[inner], conductance[inner])
        return _Iterate(diagram, areas, 4 * EPSILON * perimeters, hessian)

    def misses_beyond_rounding(self, target: Floats) -> Floats:
        return np.maximum(np.abs(self.areas - target) - 8 * self.noise, 0)


def converge(
    diagram: Diagram, weights: Floats, importance: Floats, tolerance: float
) -> tuple[Diagram, int]:
    """Step until Σ importance·|area − weight| ≤ tolerance, or only rounding error is left."""
    now, length, previous = _Iterate.of(diagram), 1.0, np.inf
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
            trial = _Iterate.of(diagram)
            left = trial.misses_beyond_rounding(target) @ importance
            if left <= (1 - length / 4) * error and (trial.areas > least).all():
                return trial, length
        length /= 2
    return None
