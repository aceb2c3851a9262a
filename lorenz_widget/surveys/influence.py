"""How much each row moves a result, read from the cells of one solve.

Every index and share is made of terms T = ∫ φ(u) Qₖ(u) du, each for one resource k. A row's
influence is the derivative of T as weight passes to that row from all rows in proportion.
docs/sampling-error.md derives it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, hstack
from scipy.special import betainc

from ..allocations.allocation import normalized_rows
from ..allocations.summary import part_means
from ..arrays import Floats, summing
from ..measures.quantiles import share_grid, welfare
from ..measures.solution import Solution
from ..transport import Cells, Intervals
from ..transport.linear import Hessian
from .what_ifs import Shift

# Nearer points count as this far apart, lest rounding wipe out their cells' other borders.
_NEAREST = 1e-10
# Work on this many pairs of an edge and a rank at a time.
_BLOCK = 2**17


class _Profile(NamedTuple):
    """Some functions φ along the edges, each edge × function.

    `mean` is the mean of φ, `moments` those of φ·u₁ and φ·u₂, and `beyond` that of ∫ φ duₖ from
    the edge up to uₖ = 1.
    """

    mean: Floats
    moments: list[Floats]
    beyond: Floats


def line_influences(
    line: Intervals, deltas: Floats, ranks: Floats, shifts: Sequence[Shift] = ()
) -> Floats:
    """For one resource of mean 1: row × (the welfare at each δ, then the share at each rank)."""

    def terms_of(held: Intervals) -> Floats:
        return np.append(welfare(held, 0, deltas), share_grid(held, [ranks]) if len(ranks) else [])

    borders, values = line.ends[1:-1, None], line.points[line.order, 0]
    density = np.hstack([deltas * (1 - borders) ** (deltas - 1), borders < ranks])
    gain = np.zeros((len(values), density.shape[1]))
    gain[1:] = np.cumsum(np.diff(values)[:, None] * density, axis=0)
    gain[line.order] = gain - np.diff(line.ends) @ gain - np.outer(values - 1, terms_of(line))
    found = np.take(gain, line.cell_of_row, axis=0)
    for influence, direction in shifts:
        # Rows that share a cell hold the same, and so move alike.
        moves = np.empty_like(line.points)
        moves[line.cell_of_row] = direction
        found += influence * terms_of(replace(line, points=moves))
    return found


class PlaneInfluences:
    """For two resources, and a solution of one implicate."""

    def __init__(self, cells: Cells, solution: Solution, shifts: Sequence[Shift]) -> None:
        [(holdings, weights)], [cell] = normalized_rows(solution.allocation), solution.cell_of_row
        cell = cell[cell >= 0]
        self._cells, self._importance = cells, solution.importance
        count, inner = len(cells.points), cells.edge_right >= 0
        # +1 for the cell on an edge's left, and −1 for that on its right.
        self._sides = summing(cells.edge_left, count) - summing(cells.edge_right, count)
        self._jumps = cells.jumps()
        self._along = cells.edge_end - cells.edge_start
        distance = np.maximum(np.hypot(*(self._jumps * self._importance).T), _NEAREST)
        conductance = inner * np.hypot(*self._along.T) / distance
        self._flow = self._sides @ diags_array(conductance)
        self._solve = Hessian(count, *cells.borders()[:2], conductance[inner]).inverse()
        # A row adds weight to its cell, pulls the cell's point its way, and moves the means.
        member = summing(cell, count).T
        pull = (holdings - cells.points[cell]) / cells.weights[cell, None]
        pulls = [diags_array(column) @ member for column in pull.T]
        self._effects = hstack([member, *pulls, csr_array(1 - holdings)], format="csr")
        self._shifts = [(s.influence, part_means(cell, s.direction, weights)[0]) for s in shifts]

    def of(self, resource: int, deltas: Floats, ranks: Floats) -> Floats:
        """Row × (the resource's welfare at each δ, then its share at each rank)."""
        cells = self._cells
        profiles = chain(
            _welfare_profile(cells, resource, deltas), _share_profiles(cells, resource, ranks)
        )
        return np.hstack([self._of_rows(self._derivatives(resource, one)) for one in profiles])

    def _of_rows(self, derivatives: Floats) -> Floats:
        found, count = self._effects @ derivatives, len(self._cells.points)
        by_point = derivatives[count : 3 * count].reshape(2, count, -1)
        for influence, moves in self._shifts:
            found += influence @ np.einsum("cj,jct->jt", moves, by_point)
        return found

    def _derivatives(self, resource: int, profile: _Profile) -> Floats:
        """By each cell's weight, by each coordinate of its point, and by each resource's scale."""
        cells, jump = self._cells, self._jumps[:, resource, None]
        by_weight = self._solve(self._flow @ (jump * profile.mean))
        by_weight -= cells.weights @ by_weight
        across, middle = self._sides.T @ by_weight, (cells.edge_start + cells.edge_end) / 2
        by_point = [
            self._importance[j] * (self._flow @ (jump * moment - across * middle[:, j, None]))
            for j, moment in enumerate(profile.moments)
        ]
        # Green's theorem gives the integral of φ over each cell.
        rise = self._along[:, 1 - resource, None] * (1 if resource else -1)
        by_point[resource] += self._sides @ (rise * profile.beyond)
        by_scale = [cells.points[:, j] @ by_point[j] for j in range(2)]
        return np.vstack([by_weight, *by_point, *by_scale])


def _welfare_profile(cells: Cells, own: int, deltas: Floats) -> Iterator[_Profile]:
    """φ = 2δ vₖ^(δ−1) v_other, with v = 1 − u, in closed form."""
    if not len(deltas):
        return
    start, end = 1 - cells.edge_start, 1 - cells.edge_end
    falling = (start[:, own] >= end[:, own])[:, None]
    far, near = (np.where(falling, *ends).T[..., None] for ends in ((start, end), (end, start)))
    # Along an edge, vₖ = top·(1 − drop·t) for t from 0 to 1.
    top = np.maximum(far[own], 1e-300)
    drop = np.clip(1 - near[own] / top, 1e-30, 1)
    # ∫ (1 − drop·t)^(δ−1) tᵐ dt for m = 2, 1 and 0. The recurrence is stable downwards.
    second = 2 * betainc(3, deltas, drop) / (deltas * (deltas + 1) * (deltas + 2) * drop**3)
    last = (1 - drop) ** deltas
    first = (last + (deltas + 2) * drop * second) / 2
    zeroth = last + (deltas + 1) * drop * first
    size, slope = 2 * deltas * top ** (deltas - 1), near - far
    mean = size * (far[1 - own] * zeroth + slope[1 - own] * first)
    late = size * (far[1 - own] * first + slope[1 - own] * second)
    with_v = [far[j] * mean + slope[j] * late for j in range(2)]
    yield _Profile(mean, [mean - moment for moment in with_v], with_v[own] / deltas)


def _share_profiles(cells: Cells, own: int, ranks: Floats) -> Iterator[_Profile]:
    """φ is 1 below the rank, and 0 elsewhere."""
    start, along = cells.edge_start.T[..., None], (cells.edge_end - cells.edge_start).T[..., None]
    step = max(_BLOCK // len(cells.edge_start), 1)
    for first in range(0, len(ranks), step):
        corner = ranks[first : first + step].T[:, None]
        # An edge is below the rank from t = enter to t = leave.
        crossing = np.clip((corner - start) / np.where(along == 0, 1e-200, along), 0, 1)
        enter = np.where(along < 0, crossing, 0).max(axis=0)
        leave = np.where(along < 0, 1, crossing).min(axis=0)
        leave = np.maximum(leave, enter)
        mean = leave - enter
        moments = mean * (start + along * (enter + leave) / 2)
        yield _Profile(mean, list(moments), corner[own] * mean - moments[own])
