"""How far a solved map may be from the true one, rank by rank."""

from functools import reduce

import numpy as np

from ...allocations.allocation import normalized_rows
from ...allocations.dependence import Ties
from ...allocations.lognormal import is_lognormal
from ...allocations.summary import part_means
from ...arrays import Floats, Indices
from ...transport import Cells
from ..solution import Solution

# The solver's misses are known in total but not by place, and its walls move more than they say.
_SOLVER_SAFETY = 4
_ROUNDING = 1e-12
_USUAL_RANKS = np.linspace(0.11, 0.99, 12)
# Fitted to exact solves and closed forms; tests/measures/test_accuracy.py holds them to that.
_SPREAD_SHARE = 0.8
_DISTANT_SHARE, _DISTANT_AT_TOP, _DISTANT_MOST = 0.2, 1, 0.1
_STEP_SHARE = 0.11
_DRIFT_SHARE = 0.06


class Accuracy:
    """The cells of one implicate as boxes from `low` to `high`, and the errors that they carry.

    `solver` is the share that the solver may have misplaced. `hidden` is, for each cell, the
    share by which its people differ from its point. `smooth` are the cells of a distribution
    that is really smooth.
    """

    def __init__(self, solution: Solution) -> None:
        [quantiles], [cell] = solution.quantiles, solution.cell_of_row
        [(holdings, masses)] = normalized_rows(solution.allocation)
        counted, self.points = cell >= 0, quantiles.points
        deviations = np.abs(holdings - self.points[cell[counted]])
        if solution.spread is not None:
            deviations += solution.spread[counted]
        deviations, self.weights = part_means(cell[counted], deviations, masses)
        self.hidden = deviations * self.weights[:, None]
        self.low, self.high, volumes = quantiles.extents()
        misplaced = np.abs(volumes - self.weights) @ np.maximum(np.abs(self.points).max(axis=1), 1)
        self.solver = _SOLVER_SAFETY * float(misplaced) + _ROUNDING
        is_smooth = is_lognormal(solution.allocation)
        self.smooth = solution.plane_cells("Lognormals")[0] if is_smooth else None

    def approximation(self, axes: list[Floats]) -> Floats:
        """The error in L on a grid, beyond the solver's."""
        count = len(axes)
        error = self._local(axes)
        # An error in one place moves cells everywhere, though not by much of what they hold.
        usual = self._local([_USUAL_RANKS] * count).reshape(-1, count).max(axis=0)
        for j, axis in enumerate(axes):
            amounts = np.abs(self.points[:, j : j + 1]) * self.weights[:, None]
            low = self.low[:, j : j + 1]
            held = _cut_total(low, low + 2, amounts, [axis])[:, 0]
            share = np.where(axis > _USUAL_RANKS[-1], _DISTANT_AT_TOP, _DISTANT_SHARE)
            distant = np.minimum(share * usual[j], _DISTANT_MOST * held)
            error[..., j] += distant.reshape([-1 if k == j else 1 for k in range(count)])
        return error

    def _local(self, axes: list[Floats]) -> Floats:
        error = _cut_total(self.low, self.high, _SPREAD_SHARE * self.hidden, axes)
        return error if self.smooth is None else error + self._step_error(self.smooth, axes)

    def _step_error(self, cells: Cells, axes: list[Floats]) -> Floats:
        """What would cross the border of [0, r] if each jump between cells became a slope."""
        inner = cells.edge_right >= 0
        left, right = cells.edge_left[inner], cells.edge_right[inner]
        edges, centres = (cells.edge_end - cells.edge_start)[inner], cells.centroids()
        length = np.linalg.norm(edges, axis=1, keepdims=True)
        normal = edges[:, ::-1] * (1, -1) / length
        depth = np.abs(((centres[left] - centres[right]) * normal).sum(axis=1, keepdims=True))
        moved = np.abs(cells.points[left] - cells.points[right]) * length * depth
        moved *= self._steps_only(left, right)[:, None]
        spans = np.maximum(np.abs(edges) + depth * np.abs(normal), _ROUNDING)
        crossing = _STEP_SHARE * depth * np.abs(normal) / spans
        low = np.minimum(self.low[left], self.low[right])
        high = np.maximum(self.high[left], self.high[right])
        # Each step also leaves a little error in all the shares beyond it.
        drift = _DRIFT_SHARE / np.sqrt(len(centres))
        error = _cut_total(low, low + 2, drift * moved, axes)
        for k in range(2):
            ends = np.where(np.arange(2) == k, high, low)
            error += _cut_total(low, ends, moved * crossing[:, k, None], axes)
        return error

    def _steps_only(self, left: Indices, right: Indices) -> Floats:
        """1 between neighbouring nodes, and near 0 across a jump that the true map has too.

        Where resources are strongly opposed, nodes that are far apart have cells side by side.
        """
        scores = np.column_stack([Ties(column, self.weights).scores for column in self.points.T])
        apart = np.linalg.norm(scores[left] - scores[right], axis=1) + _ROUNDING
        nearest = np.full(len(scores), np.inf)
        np.minimum.at(nearest, np.append(left, right), np.tile(apart, 2))
        return np.minimum(2 * (nearest[left] + nearest[right]) / apart, 1) ** 2


def _cut_total(low: Floats, high: Floats, amounts: Floats, axes: list[Floats]) -> Floats:
    """For each r of a grid, the sum of `amounts` over the boxes that [0, r] covers in part."""
    shape = tuple(len(axis) + 1 for axis in axes)
    total = np.zeros((amounts.shape[1], int(np.prod(shape))))
    # [0, r] reaches a box once r is above its low corner, and covers it from its high corner on.
    for corner, sign in ((np.nextafter(low, 2), 1), (high, -1)):
        slots = [np.searchsorted(axis, corner[:, k]) for k, axis in enumerate(axes)]
        box = np.ravel_multi_index(slots, shape)
        total += [np.bincount(box, sign * column, total.shape[1]) for column in amounts.T]
    total = total.reshape(-1, *shape)[(slice(None), *[slice(-1)] * len(axes))]
    return np.moveaxis(reduce(np.cumsum, range(1, total.ndim), total).clip(0), 0, -1)
