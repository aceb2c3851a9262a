"""Kendall's τ for weighted rows, in O(n log² n) without a loop over rows."""

import numpy as np

from ..arrays import Floats, Indices


def kendall_tau(first: Floats, second: Floats, weights: Floats) -> float:
    """τ-b: Σ wᵢwₖ sign(Δx) sign(Δy), over the geometric mean of the untied pairs' weights.

    With equal weights it is `scipy.stats.kendalltau`. It is NaN when a resource is constant.
    """
    x, y = (np.unique(column, return_inverse=True)[1] for column in (first, second))
    if not (x.any() and y.any()):
        return float("nan")
    both = np.unique(x * (y.max() + 1) + y, return_inverse=True)[1]
    untied_x, untied_y, untied_either = (_untied(codes, weights) for codes in (x, y, both))
    order = np.argsort(both, kind="stable")
    discordant = _inversions(y[order], weights[order])
    untied_both = untied_x + untied_y - untied_either
    return float(np.clip((untied_both - 2 * discordant) / np.sqrt(untied_x * untied_y), -1, 1))


def _untied(codes: Indices, weights: Floats) -> float:
    mass = np.bincount(codes, weights)
    return float(mass[1:] @ np.cumsum(mass)[:-1])


def _inversions(codes: Indices, weights: Floats) -> float:
    """The weight of pairs in decreasing order, each counted at the top bit where they differ."""
    total = 0.0
    for bit in reversed(range(int(codes.max()).bit_length())):
        # Rows arrive sorted by their higher bits, and in their first order within each run.
        prefix, high = codes >> (bit + 1), (codes >> bit) & 1
        before = np.cumsum(weights * high) - weights * high
        total += float((weights * (1 - high)) @ (before - before[np.searchsorted(prefix, prefix)]))
        order = np.argsort(codes >> bit, kind="stable")
        codes, weights = codes[order], weights[order]
    return total
