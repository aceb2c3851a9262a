"""The linear system of a Newton step, solved only as closely as the step needs."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..arrays import Floats
from ..errors import SolveError
from .clusters import solve_by_clusters
from .hessian import Hessian
from .multigrid import approximate_inverse

_MOST_ITERATIONS = 60


def height_changes(hessian: Hessian, surplus: Floats, small: Callable[[Floats], bool]) -> Floats:
    """Rows that add up to a change of heights that sheds `surplus`, but for a `small` rest."""
    # Where rounding defeats the quick way, the check below notices.
    with suppress(SolveError), np.errstate(all="ignore"):
        change = _conjugate_gradients(hessian, surplus, small)
        if small((surplus - hessian.loss(change)) / 2):
            return change[None]
    return solve_by_clusters(hessian, surplus)


def _conjugate_gradients(
    hessian: Hessian, surplus: Floats, small: Callable[[Floats], bool]
) -> Floats:
    """SciPy's own cannot stop on a test of each cell's rest."""
    matrix = hessian.matrix()
    grounded, strongest = matrix.copy(), hessian.diagonal.argmax()
    grounded[strongest, strongest] *= 2
    inverse = approximate_inverse(grounded)
    change, direction = np.zeros((2, hessian.count))
    rest, previous = surplus.copy(), np.array(1.0)
    for _ in range(_MOST_ITERATIONS):
        guess = inverse(rest)
        size = rest @ guess
        direction, previous = guess + size / previous * direction, size
        effect = matrix @ direction
        length = size / (direction @ effect)
        change += length * direction
        rest -= length * effect
        if small(rest):
            break
    return change
