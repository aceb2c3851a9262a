"""Solve with the Hessian, a graph Laplacian whose conductances may span any range."""

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ..arrays import Floats, Indices
from ..errors import SolveError

_WIDEST_RATIO = 1e10


def solve_laplacian(i: Indices, j: Indices, conductance: Floats, surplus: Floats) -> Floats:
    """Rows that add up to a y with Σⱼ conductanceᵢⱼ (yᵢ − yⱼ) = surplusᵢ.

    Rounding would wipe out the weak links of a tight cluster. So the unknowns are each point's
    change relative to its cluster's leader (the first row), that leader's relative to the leader
    of a looser cluster (the second), and so on. Most data need one row.
    """
    count = len(surplus)
    unknown = _nested_unknowns(i, j, conductance, count)
    level, point = np.nonzero(unknown >= 0)
    basis = csr_array((np.ones(len(point)), (point, unknown[level, point])), (count, count - 1))
    differences = basis[i] - basis[j]
    matrix = (differences.T @ diags_array(conductance) @ differences).tocsc()
    factor = splu(
        matrix, "MMD_AT_PLUS_A", 0, relax=1, panel_size=1, options={"SymmetricMode": True}
    )
    return np.append(factor.solve(basis.T @ surplus), 0)[unknown]


def _nested_unknowns(i: Indices, j: Indices, conductance: Floats, count: int) -> Indices:
    """For each level and point, the unknown that moves it, or −1."""
    strength = np.bincount(i, conductance, count) + np.bincount(j, conductance, count)
    leaders = np.argsort(strength)
    leader, levels = np.arange(count), []
    threshold = conductance.max()
    while len(leaders) > 1:
        if threshold == 0:
            raise SolveError("The quantile cells came apart.")
        threshold /= _WIDEST_RATIO
        strong = conductance > threshold
        links = coo_array((conductance[strong], (i[strong], j[strong])), (count, count))
        clusters, cluster = connected_components(links, directed=False)
        strongest = np.empty(clusters, np.intp)
        strongest[cluster[leaders]] = leaders
        levels.append(np.where(strongest[cluster] == leader, -1, leader))
        leader = strongest[cluster]
        leaders = leaders[leader[leaders] == leaders]
    unknown = np.array(levels)
    return unknown - (unknown > leaders[0])
