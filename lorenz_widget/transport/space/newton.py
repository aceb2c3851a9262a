"""Damped Newton steps on the heights, until every cell has its weight as volume."""

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import splu

from ...arrays import Floats
from ..start import independent_heights
from .diagram import Diagram, diagram

_MOST_STEPS = 300
_SHORTEST = 1e-6


def converge(
    points: Floats, weights: Floats, importance: Floats, tolerance: float
) -> tuple[Floats, Diagram, int]:
    """Heights, their cells and the steps taken, at Σ importance·|miss| ≤ tolerance or a stall."""
    count = len(points)
    heights = independent_heights(points, weights).rounded
    now, length = diagram(points, heights), 1.0
    # The hull loses a cell that is too small, so none is asked to shrink below what matters.
    negligible = 30 * tolerance / (count * importance)
    floored = np.maximum(weights, negligible)
    floored /= floored.sum()
    steps = 0
    while steps < _MOST_STEPS:
        error = np.abs(now.volumes - floored) @ importance
        if error <= tolerance or not (now.volumes > 0).all():
            break
        change = _direction(points, now, now.volumes - floored)
        least = np.minimum(now.volumes, floored) / 10
        length = min(1, 4 * length)
        while length > _SHORTEST:
            trial = diagram(points, heights + length * change)
            left = np.abs(trial.volumes - floored) @ importance
            if (trial.volumes > least).all() and left < (1 - length / 10) * error:
                break
            length /= 2
        else:
            break
        heights, now, steps = heights + length * change, trial, steps + 1
    return heights, now, steps


def _direction(points: Floats, cells: Diagram, surplus: Floats) -> Floats:
    """Solve with the Hessian, a graph Laplacian with entries (shared area) / ‖xᵢ − xⱼ‖."""
    shared = cells.outer >= 0
    i, j = cells.inner[shared], cells.outer[shared]
    conductance = cells.face_areas[shared] / np.linalg.norm(points[i] - points[j], axis=1)
    links = coo_array((conductance, (i, j)), shape=(cells.count, cells.count))
    links = links + links.T
    strength = links.sum(axis=1)
    # Heights matter only up to a constant: hold the best connected cell still.
    held = np.arange(cells.count) == strength.argmax()
    laplacian = (diags_array(strength * (1 + 1e-14 + held)) - links).tocsc()
    factor = splu(laplacian, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    return factor.solve(surplus - surplus.sum() * cells.volumes)
