"""Changing the dispersion and the dependence of observed values. Weights sum to 1 here."""

import numpy as np

from ..arrays import Floats


def log_deviation(column: Floats, weights: Floats) -> float:
    """The weighted standard deviation of the logarithm of the positive values."""
    positive = (column > 0) & (weights > 0)
    logs, weights = np.log(column[positive]), weights[positive]
    if np.ptp(logs) < 1e-12:
        return 0.0
    centred = logs - np.average(logs, weights=weights)
    return float(np.sqrt(np.average(centred**2, weights=weights)))


def powered(column: Floats, weights: Floats, power: float) -> Floats:
    """sign(x)·|x|^power, rescaled to the old mean where the new one is positive."""
    # Dividing by the largest first keeps large powers from overflowing.
    sizes = np.minimum(np.abs(column) / np.abs(column[weights > 0]).max(), 1)
    result = np.sign(column) * sizes**power
    mean = weights @ result
    return result * (weights @ column / mean) if mean > 0 else result


def dealt(values: Floats, weights: Floats, scores: Floats) -> Floats:
    """The second resource dealt out again in the order of `scores`.

    A row gets the mean of the quantile function over its new interval of ranks, which is one of
    the old values when weights are equal. Ties break on the data, never on the order of rows.
    """
    result = values[:, 1].copy()
    rows = np.flatnonzero(weights > 0)
    old = rows[np.argsort(values[rows, 1])]
    new = rows[np.lexsort((weights[rows], values[rows, 0], values[rows, 1], scores[rows]))]
    result[new] = interval_means(values[old, 1], weights[old], weights[new])
    return result


def interval_means(quantiles: Floats, widths: Floats, new_widths: Floats) -> Floats:
    """The means of a step function over other consecutive intervals of the same total width."""
    old_ends, new_ends = np.cumsum(widths), np.cumsum(new_widths)
    # Averaging overlaps, rather than differencing a running integral, keeps small values exact.
    cuts = np.union1d(old_ends, new_ends)
    lengths = np.diff(cuts, prepend=0)
    last = len(quantiles) - 1
    source = np.minimum(np.searchsorted(old_ends, cuts), last)
    target = np.minimum(np.searchsorted(new_ends, cuts), len(new_ends) - 1)
    # Slivers are the rounding between the two running sums.
    lengths[lengths < 1e-9 * np.minimum(widths[source], new_widths[target])] = 0
    at_middle = quantiles[np.minimum(np.searchsorted(old_ends, new_ends - new_widths / 2), last)]
    covered = np.bincount(target, lengths, len(new_ends))
    excess = np.bincount(target, lengths * (quantiles[source] - at_middle[target]), len(new_ends))
    return at_middle + excess / np.where(covered > 0, covered, 1)
