"""Exact and approximate inverses of a Laplacian that is grounded, and so positive definite."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ...arrays import Floats, Indices
from ...errors import SolveError
from .hessian import sum_by_cell

Inverse = Callable[[Floats], Floats]

_MOST_FACTORED = 2500
# Plane graphs fill in too little for SuperLU's dense blocks to pay.
_SPARSEST = {"relax": 1, "panel_size": 1, "options": {"SymmetricMode": True}}


def exact_inverse(matrix: csr_array) -> Inverse:
    try:
        return splu(matrix.T.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, **_SPARSEST).solve
    except RuntimeError as error:
        raise SolveError("The areas of the quantile cells do not respond to a step.") from error


def approximate_inverse(matrix: csr_array) -> Inverse:
    """One multigrid cycle, which lumps each point with its strongest neighbour until few remain."""
    count = matrix.shape[0]
    if count <= _MOST_FACTORED:
        return exact_inverse(matrix)
    strongest = np.minimum.reduceat(matrix.data, matrix.indptr[:-1])
    at = np.flatnonzero(matrix.data == np.repeat(strongest, np.diff(matrix.indptr)))
    first = at[np.searchsorted(at, matrix.indptr[:-1])]
    lumps, lump = connected_components(_one_in_each_row(matrix.indices[first], count), False)
    if lumps == count:
        return exact_inverse(matrix)
    spread = _one_in_each_row(lump, lumps)
    coarse_inverse = approximate_inverse(spread.T.tocsr() @ (matrix @ spread))
    damping = 0.8 / matrix.diagonal()

    def inverse(rest: Floats) -> Floats:
        change = damping * rest
        lumped = sum_by_cell(lump, rest - matrix @ change, lumps)
        # Lumps that move as one are too stiff, so their correction falls short.
        change += 1.3 * coarse_inverse(lumped)[lump]
        return change + damping * (rest - matrix @ change)

    return inverse


def _one_in_each_row(column: Indices, width: int) -> csr_array:
    rows = len(column)
    return csr_array(
        (np.ones(rows), column, np.arange(rows + 1, dtype=column.dtype)), (rows, width)
    )
