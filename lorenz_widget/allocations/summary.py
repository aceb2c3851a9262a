"""A few weighted points that stand in for many rows."""

import numpy as np

from ..arrays import Floats, Indices

# Each round splits at most this fraction of the parts, so that the worst ones split again first.
_GROWTH = 0.35


def summary_parts(
    values: Floats, weights: Floats, size: int, also: Floats | None = None
) -> Indices:
    """Assign rows to at most `size` parts, k-d fashion in log space.

    A part is split the sooner, the wider it is and the more people or resources it holds.
    Weights must be positive and sum to 1. `also` is a further coordinate to keep rows apart by.
    """
    if len(values) <= size:
        return np.arange(len(values))
    relative = (values / (weights @ np.abs(values))).T
    # Logarithmic down to a thousandth of the mean, yet defined for zeros and debts.
    logs = np.arcsinh(1e3 * relative)
    if also is not None:
        logs = np.vstack([logs, also])
    importance = weights + weights * np.abs(relative).mean(axis=0)
    # Squares keep the very top apart, which matters once a larger σ hands it nearly everything.
    squares = weights * relative**2
    importance += 0.1 * (squares / squares.sum(axis=1, keepdims=True)).mean(axis=0)
    moments = importance * logs, importance * logs**2
    part, count = np.zeros(len(values), np.intp), 1
    while count < size:
        mass = np.maximum(np.bincount(part, importance, count), 1e-300)
        centre, second = (
            np.array([np.bincount(part, m, count) for m in ms]) / mass for ms in moments
        )
        variance = second - centre**2
        axis, spread = variance.argmax(axis=0), variance.max(axis=0)
        worst = np.argsort(-mass * np.sqrt(np.maximum(spread, 0)))
        worst = worst[spread[worst] > 1e-10][: min(size - count, int(_GROWTH * count) + 1)]
        if not len(worst):
            break
        cut, sibling = np.full(count, np.inf), np.zeros(count, np.intp)
        cut[worst], sibling[worst] = centre[axis[worst], worst], count + np.arange(len(worst))
        rows = np.flatnonzero(np.isfinite(cut)[part])
        rows = rows[logs[axis[part[rows]], rows] > cut[part[rows]]]
        part[rows] = sibling[part[rows]]
        count += len(worst)
    return (np.cumsum(np.bincount(part) > 0) - 1)[part]


def part_means(part: Indices, columns: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Each part's weighted mean of `columns` (n × d), and its weight."""
    mass = np.bincount(part, weights).astype(np.float64)
    means = [np.bincount(part, weights * column) / mass for column in columns.T]
    return np.column_stack(means), mass
