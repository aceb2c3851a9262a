"""Other solvers of the same problem, given this package's starting heights.

Each takes distinct points and weights, and returns its seconds and its Σ|area − weight|.
Install them with `pip install --only-binary :all: pysdot POT`.
"""

import time

import numpy as np

from lorenz_widget.arrays import Floats
from lorenz_widget.transport.heights import independent_heights

POT_SECONDS = 20


def pysdot(points: Floats, weights: Floats) -> tuple[float, float]:
    from pysdot import OptimalTransport
    from pysdot.domain_types import ConvexPolyhedraAssembly

    square = ConvexPolyhedraAssembly()
    square.add_box([0, 0], [1, 1], cut_id=2**64 - 1)
    # It stops on the largest miss, which is a weaker demand than their sum.
    stop = {"obj_max_dw": 0, "obj_max_dm": 1e-6}
    start = _power_weights(points, weights)
    problem = OptimalTransport(points, start, square, weights, linear_solver="Scipy", **stop)
    began = time.perf_counter()
    problem.adjust_weights()
    return time.perf_counter() - began, np.abs(problem.pd.integrals() - weights).sum()


def pot(points: Floats, weights: Floats) -> tuple[float, float]:
    """As many iterations as fit in `POT_SECONDS`. Areas are counted on a lattice, to about 0.05."""
    from ot.semidiscrete import solve_semidiscrete

    def run(iterations: int) -> tuple[float, Floats]:
        began = time.perf_counter()
        potential = solve_semidiscrete(
            points, a_target=weights, max_iter=iterations, init_potential=start
        )
        return time.perf_counter() - began, potential

    start = _power_weights(points, weights)
    seconds, potential = run(int(POT_SECONDS / run(100)[0] * 100))
    heights = ((points**2).sum(axis=1) - potential) / 2
    ranks = (np.arange(512) + 0.5) / 512
    across = np.outer(ranks, points[:, 0]) - heights
    owners = np.concatenate([(across + rank * points[:, 1]).argmax(axis=1) for rank in ranks])
    return seconds, np.abs(np.bincount(owners, minlength=len(points)) / len(owners) - weights).sum()


def _power_weights(points: Floats, weights: Floats) -> Floats:
    heights = independent_heights(points, weights).rounded
    return (points**2).sum(axis=1) - 2 * heights
