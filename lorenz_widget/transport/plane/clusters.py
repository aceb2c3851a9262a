"""Solve with a Hessian whose conductances span more digits than a float has."""

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.sparse.csgraph import connected_components

from ...arrays import Floats, Indices
from ...errors import SolveError
from .hessian import Hessian
from .multigrid import exact_inverse

_WIDEST_RATIO = 1e8


def solve_by_clusters(hessian: Hessian, surplus: Floats) -> Floats:
    """Rows that add up to the change of heights that sheds `surplus`.

    Rounding would wipe out the weak links of a tight cluster. So the unknowns are each point's
    change relative to its cluster's leader (the first row), that leader's relative to the leader
    of a looser cluster (the second), and so on.
    """
    unknown = _nested_unknowns(hessian)
    level, point = np.nonzero(unknown >= 0)
    shape = (hessian.count, hessian.count - 1)
    basis = csr_array((np.ones(len(point)), (point, unknown[level, point])), shape)
    differences = basis[hessian.left] - basis[hessian.right]
    matrix = differences.T @ diags_array(hessian.conductance) @ differences
    return np.append(exact_inverse(matrix)(basis.T @ surplus), 0)[unknown]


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
