"""The linear systems of Newton's steps, solved only as closely as each step needs.

The Hessian, by which areas respond to heights, is a graph Laplacian. Grounded, it is positive
definite.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ..arrays import Floats, Indices
from ..errors import SolveError

_MOST_ITERATIONS = 60
# An inverse serves the next step too if it took no more iterations than this.
_FEW_ITERATIONS = 10
_MOST_FACTORED = 2500
# Plane graphs fill in too little for SuperLU's dense blocks to pay.
_SPARSEST = {"relax": 1, "panel_size": 1, "options": {"SymmetricMode": True}}
_WIDEST_RATIO = 1e8

Test = Callable[[Floats], bool]
Inverse = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Hessian:
    """Raising a height passes area to each neighbour: conductance = border's size / distance."""

    count: int
    left: Indices
    right: Indices
    conductance: Floats

    @cached_property
    def diagonal(self) -> Floats:
        on_left = sum_by_cell(self.left, self.conductance, self.count)
        return on_left + sum_by_cell(self.right, self.conductance, self.count)

    def loss(self, change: Floats) -> Floats:
        """The area that each cell loses. Unlike the matrix, this suffers no cancellation."""
        flow = self.conductance * (change[self.left] - change[self.right])
        return sum_by_cell(self.left, flow, self.count) - sum_by_cell(self.right, flow, self.count)

    def matrix(self) -> csr_array:
        cells, links = np.arange(self.count), -self.conductance
        rows = np.concatenate([self.left, self.right, cells], dtype=np.int32)
        columns = np.concatenate([self.right, self.left, cells], dtype=np.int32)
        values = np.concatenate([links, links, self.diagonal])
        entries = coo_array((values, (rows, columns)), (self.count, self.count))
        # No entry comes twice, so the sorting that would find such entries can be skipped.
        entries.has_canonical_format = True
        return entries.tocsr()

    def inverse(self) -> Inverse:
        """An exact one. A trace more on the diagonal keeps rounding from making it singular."""
        return _exact_inverse(_grounded(self.matrix()) + diags_array(1e-14 * self.diagonal))


def sum_by_cell(cell: Indices, values: Floats, count: int) -> Floats:
    """Walls, which are numbered from `count`, are left out."""
    return np.bincount(cell, values, count)[:count].astype(float, copy=False)


class LinearSolver:
    """Tries an earlier step's approximate inverse, then a fresh one, then the slow, sure way."""

    def __init__(self) -> None:
        self._kept: Inverse | None = None

    def height_changes(self, hessian: Hessian, surplus: Floats, small: Test) -> Floats:
        """Rows that add up to a change of heights that sheds `surplus`, but for a `small` rest."""
        matrix = hessian.matrix()
        attempts = [(self._kept, 2 * _FEW_ITERATIONS)] if self._kept else []
        self._kept = None
        # Where rounding defeats the quick way, the check on `loss` notices.
        with suppress(SolveError), np.errstate(all="ignore"):
            for kept, most in [*attempts, (None, _MOST_ITERATIONS)]:
                inverse = kept or _approximate_inverse(_grounded(matrix))
                change, iterations = _conjugate_gradients(matrix, inverse, surplus, small, most)
                if small((surplus - hessian.loss(change)) / 2):
                    self._kept = inverse if iterations <= _FEW_ITERATIONS else None
                    return change[None]
        return _solve_by_clusters(hessian, surplus)


def _grounded(matrix: csr_array) -> csr_array:
    """Adding a constant to all heights changes nothing, so the best connected is tied down."""
    tied, strongest = matrix.copy(), matrix.diagonal().argmax()
    tied[strongest, strongest] = 2 * matrix[strongest, strongest] or 1
    return tied


def _conjugate_gradients(
    matrix: csr_array, inverse: Inverse, surplus: Floats, small: Test, most: int
) -> tuple[Floats, int]:
    """The solution and the iterations taken. SciPy's own cannot stop on each cell's rest."""
    change, direction = np.zeros((2, len(surplus)))
    rest, previous = surplus.copy(), np.array(1.0)
    for iteration in range(most):
        guess = inverse(rest)
        size = rest @ guess
        direction, previous = guess + size / previous * direction, size
        effect = matrix @ direction
        length = size / (direction @ effect)
        change += length * direction
        rest -= length * effect
        if small(rest):
            return change, iteration + 1
    return change, most


def _exact_inverse(matrix: csr_array) -> Inverse:
    try:
        return splu(matrix.T.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, **_SPARSEST).solve
    except RuntimeError as error:
        raise SolveError("The areas of the quantile cells do not respond to a step.") from error


def _approximate_inverse(matrix: csr_array) -> Inverse:
    """One multigrid cycle, which lumps each point with its strongest neighbour until few remain."""
    count = matrix.shape[0]
    if count <= _MOST_FACTORED:
        return _exact_inverse(matrix)
    strongest = np.minimum.reduceat(matrix.data, matrix.indptr[:-1])
    at = np.flatnonzero(matrix.data == np.repeat(strongest, np.diff(matrix.indptr)))
    first = at[np.searchsorted(at, matrix.indptr[:-1])]
    lumps, lump = connected_components(_one_in_each_row(matrix.indices[first], count), False)
    if lumps == count:
        return _exact_inverse(matrix)
    spread = _one_in_each_row(lump, lumps)
    coarse_inverse = _approximate_inverse(spread.T.tocsr() @ (matrix @ spread))
    damping = 0.8 / matrix.diagonal()

    def inverse(rest: Floats) -> Floats:
        change = damping * rest
        lumped = sum_by_cell(lump, rest - matrix @ change, lumps)
        # Lumps that move as one are too stiff, so their correction falls short.
        change += 1.3 * coarse_inverse(lumped)[lump]
        return change + damping * (rest - matrix @ change)

    return inverse


def _one_in_each_row(column: Indices, width: int) -> csr_array:
    starts = np.arange(len(column) + 1, dtype=column.dtype)
    return csr_array((np.ones(len(column)), column, starts), (len(column), width))


def _solve_by_clusters(hessian: Hessian, surplus: Floats) -> Floats:
    """Rows that add up to the change of heights that sheds `surplus`.

    Conductances can span more digits than a float has, so rounding would wipe out the weak links
    of a tight cluster. The unknowns are therefore each point's change relative to its cluster's
    leader (the first row), that leader's relative to a looser cluster's (the second), and so on.
    """
    unknown = _nested_unknowns(hessian)
    level, point = np.nonzero(unknown >= 0)
    shape = (hessian.count, hessian.count - 1)
    basis = csr_array((np.ones(len(point)), (point, unknown[level, point])), shape)
    differences = basis[hessian.left] - basis[hessian.right]
    matrix = differences.T @ diags_array(hessian.conductance) @ differences
    return np.append(_exact_inverse(matrix)(basis.T @ surplus), 0)[unknown]


def _nested_unknowns(hessian: Hessian) -> Indices:
    """For each level and point, the unknown that moves it, or −1."""
    count, conductance = hessian.count, hessian.conductance
    leaders = np.argsort(hessian.diagonal)
    leader, levels = np.arange(count), []
    threshold = conductance.max()
    while len(leaders) > 1:
        if not threshold > 0:
            raise SolveError("The quantile cells came apart.")
        threshold /= _WIDEST_RATIO
        strong = conductance > threshold
        ends = hessian.left[strong], hessian.right[strong]
        links = coo_array((conductance[strong], ends), (count, count))
        clusters, cluster = connected_components(links, directed=False)
        strongest = np.empty(clusters, np.intp)
        strongest[cluster[leaders]] = leaders
        levels.append(np.where(strongest[cluster] == leader, -1, leader))
        leader = strongest[cluster]
        leaders = leaders[leader[leaders] == leaders]
    unknown = np.array(levels)
    # The last leader stays where it is, and needs no unknown.
    return unknown - (unknown > leaders[0])
