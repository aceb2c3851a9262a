"""Damped Newton steps on the heights, until every cell has its weight as area."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices
from ..errors import SolveError
from .diagram import EPSILON, Diagram
from .flips import settle
from .laplacian import solve_laplacian
from .mesh import OUTER_HALVES

_MOST_STEPS = 1000
_MOST_GROWTH = 5
_MOST_SHRINKAGE = 100


@dataclass(frozen=True)
class Iterate:
    """A settled diagram, its areas, their rounding error, and the Hessian's entries."""

    diagram: Diagram
    areas: Floats
    noise: Floats
    left: Indices
    right: Indices
    conductance: Floats

    @staticmethod
    def of(diagram: Diagram) -> "Iterate":
        count = diagram.count
        start, end, left, right = diagram.borders(diagram.corners)
        along = end - start
        strip, length = (start.real + end.real) * along.imag / 2, np.abs(along)
        areas = _by_cell(left, strip, count) - _by_cell(right, strip, count)
        inner = np.flatnonzero(np.maximum(left, right) < count)
        conductance = length / diagram.distance[OUTER_HALVES::2]
        noise = 4 * EPSILON * _sum_on_both_sides(left, right, length, count)
        return Iterate(diagram, areas, noise, left[inner], right[inner], conductance[inner])

    def misses_beyond_rounding(self, target: Floats) -> Floats:
        return np.maximum(np.abs(self.areas - target) - 8 * self.noise, 0)


def converge(
    diagram: Diagram, weights: Floats, importance: Floats, tolerance: float
) -> tuple[Diagram, int]:
    """Step until Σ importance·|area − weight| ≤ tolerance, or only rounding error is left."""
    now, length, previous = Iterate.of(diagram), 1.0, np.inf
    negligible = tolerance / (10 * len(weights) * importance)
    for steps in range(_MOST_STEPS):
        misses = np.abs(now.areas - weights)
        error = float(misses @ importance)
        beyond_rounding = now.misses_beyond_rounding(weights) @ importance
        if error <= tolerance or (beyond_rounding <= tolerance and error > previous / 2):
            return now.diagram, steps
        length = min(1, 2 * length)
        target = np.maximum(weights, np.maximum(2 * now.noise, negligible))
        # A cell that is asked for too much at once overshoots, and empties its neighbours.
        target = np.clip(
            target, now.areas / _MOST_SHRINKAGE, now.areas * (1 + _MOST_GROWTH / length)
        )
        taken = _step(now, target, importance, length)
        if taken is None:
            break
        (now, length), previous = taken, error
    raise SolveError(
        f"The areas of the quantile cells still miss their weights by {error:.1e} in all. "
        "Rounding the data to fewer digits, or leaving out rows of negligible weight, may help."
    )


def _step(
    now: Iterate, target: Floats, importance: Floats, length: float
) -> tuple[Iterate, float] | None:
    """The longest step towards `target`, up to `length`, that leaves every cell some area."""
    surplus = now.areas - target
    slack = np.abs(surplus) / importance
    surplus -= surplus.sum() * slack / slack.sum()
    changes = solve_laplacian(now.left, now.right, now.conductance, surplus)
    margins = now.areas / _sum_on_both_sides(now.left, now.right, now.conductance, len(target))
    target, before = now.areas - surplus, np.abs(surplus) @ importance
    least = np.minimum(now.areas, target) / 1000
    while length > 1e-12:
        diagram = now.diagram.moved(length * changes)
        if settle(diagram, margins):
            trial = Iterate.of(diagram)
            error = trial.misses_beyond_rounding(target) @ importance
            if (trial.areas > least).all() and error <= (1 - length / 4) * before:
                return trial, length
        length /= 2
    return None


def _sum_on_both_sides(left: Indices, right: Indices, values: Floats, count: int) -> Floats:
    return _by_cell(left, values, count) + _by_cell(right, values, count)


def _by_cell(cell: Indices, values: Floats, count: int) -> Floats:
    return np.bincount(cell, values, count)[:count].astype(float, copy=False)
