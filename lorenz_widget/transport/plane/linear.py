"""The linear systems of Newton's steps, solved only as closely as each step needs."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.sparse import csr_array

from ...arrays import Floats
from ...errors import SolveError
from .clusters import solve_by_clusters
from .hessian import Hessian
from .multigrid import Inverse, approximate_inverse

_MOST_ITERATIONS = 60
# An inverse serves the next step too if it took no more iterations than this.
_FEW_ITERATIONS = 10

Test = Callable[[Floats], bool]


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
                inverse = kept or _grounded_inverse(matrix, hessian.diagonal)
                change, iterations = _conjugate_gradients(matrix, inverse, surplus, small, most)
                if small((surplus - hessian.loss(change)) / 2):
                    self._kept = inverse if iterations <= _FEW_ITERATIONS else None
                    return change[None]
        return solve_by_clusters(hessian, surplus)


def _grounded_inverse(matrix: csr_array, diagonal: Floats) -> Inverse:
    """Adding a constant to all heights changes nothing, so one height is tied down."""
    grounded, strongest = matrix.copy(), diagonal.argmax()
    grounded[strongest, strongest] *= 2
    return approximate_inverse(grounded)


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
