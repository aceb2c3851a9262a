"""A few weighted points that stand in for many rows."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ..arrays import Floats, Indices, pair_keys
from .dependence import Ties

# Each round splits at most this fraction of the parts, so that the worst ones split again first.
_GROWTH = 0.35
# How much the poorest count in sharing out the parts, where all the people count for 1.
_FOR_THE_POOREST = 8
# The rank from which their shares are to keep their digits.
_POOREST = 0.05
# Far more rows than this are first pooled into about so many bins, which is much faster.
_BINS = 100_000


def summary_parts(
    values: Floats, weights: Floats, size: int, also: Floats | None = None
) -> Indices:
    """Assign rows to at most `size` parts, finest where there are most people or resources.

    Weights must be positive and sum to 1. `also` is a further coordinate to keep rows apart by.
    """
    if len(values) <= size:
        return np.arange(len(values))
    relative = _relative(values, weights)
    # Logarithmic down to a thousandth of the mean, yet defined for zeros and debts.
    logs = np.arcsinh(1e3 * relative)
    if also is not None:
        logs = np.vstack([logs, also])
    return _split(logs, _importance(relative, weights), size)


def parts_minding_the_poorest(values: Floats, weights: Floats, size: int) -> Indices:
    """The same for thousands of parts, most of which go to keeping the smallest shares right.

    Ranks follow absolute differences. So where one resource is tiny beside the other, a part's
    slight error in the larger scrambles the ranks in the smaller. Parts are made small there, and
    narrow in the larger resource.
    """
    bin_of_row = np.arange(len(values))
    if len(values) > 2 * _BINS:
        bin_of_row = _bins(_relative(values, weights))
        values, weights = part_means(bin_of_row, values, weights)
    relative = _relative(values, weights)
    knees = np.array([[_quantile(np.abs(x), weights * (x != 0), 0.005)] for x in relative])
    # Logarithmic down to almost the least that anybody holds, with zeros set apart.
    logs = np.arcsinh(relative / knees) + 2 * np.sign(relative)
    sizes = np.abs(relative) + knees + [[abs(_quantile(x, weights, 0.03))] for x in relative]
    dwarfed = np.minimum(sizes.mean(axis=0), 1) / sizes
    ranks = np.array([Ties(x, weights).mid_ranks for x in relative])
    need = weights * (dwarfed / np.sqrt(np.maximum(ranks, _POOREST))).sum(axis=0)
    importance = _importance(relative, weights) + _FOR_THE_POOREST * need / need.sum()
    # The resources count once more, lest the rich be left too few parts.
    importance += weights * np.abs(relative).mean(axis=0)

    def stretch(centres: Floats) -> Floats:
        magnitudes = np.abs(centres) + np.log(knees)
        # At a power of 1 parts are round for the solver, but too long to keep the poor apart.
        return np.exp(0.65 * (magnitudes - magnitudes.mean(axis=0)))

    return _split(logs, importance, size, stretch)[bin_of_row]


def parts_of_at_least(
    least: int, part: Indices, kind: Indices, values: Floats, weights: Floats
) -> Indices:
    """Joins the nearest parts until each has `least` rows of every kind, as all the rows must."""
    counts = np.zeros((part.max() + 1, kind.max() + 1))
    np.add.at(counts, (part, kind), 1)
    logs = np.arcsinh(10 * _relative(values, weights)).T
    centres, sizes = part_means(part, logs, np.ones(len(part)))
    joined = np.arange(len(sizes))
    while (short := np.flatnonzero((sizes > 0) & (counts.min(axis=1) < least))).size:
        one = short[sizes[short].argmin()]
        # Ward's cost, which favours a partner that is small too.
        cost = ((centres - centres[one]) ** 2).sum(axis=1) * sizes / (sizes + sizes[one])
        cost[sizes == 0] = cost[one] = np.inf
        both = [other := cost.argmin(), one]
        centres[other] = np.average(centres[both], axis=0, weights=sizes[both])
        counts[other] += counts[one]
        sizes[both] = sizes[both].sum(), 0
        joined[joined == one] = other
    return np.unique(joined, return_inverse=True)[1][part]


def part_means(part: Indices, columns: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Each part's weighted mean of `columns` (n × d), and its weight."""
    mass = np.bincount(part, weights).astype(np.float64)
    means = [np.bincount(part, weights * column) / mass for column in columns.T]
    return np.column_stack(means), mass


def _relative(values: Floats, weights: Floats) -> Floats:
    """d × n, in multiples of each resource's mean size."""
    return np.array([column / (weights @ np.abs(column)) for column in values.T])


def _importance(relative: Floats, weights: Floats) -> Floats:
    """Each row's part of the people and of the resources."""
    importance = weights + weights * np.abs(relative).mean(axis=0)
    # Squares keep the very top apart, which matters once a larger σ hands it nearly everything.
    squares = weights * relative**2
    return importance + 0.1 * (squares / squares.sum(axis=1, keepdims=True)).mean(axis=0)


def _quantile(column: Floats, weights: Floats, rank: float) -> float:
    return float(np.quantile(column, rank, weights=weights, method="inverted_cdf"))


def _bins(relative: Floats) -> Indices:
    """Each row's square of a logarithmic lattice that is made finer until enough are occupied."""
    logs, fineness = np.arcsinh(1e12 * relative), 4.0
    logs -= logs.min(axis=1, keepdims=True)
    for _ in range(4):
        bins = np.zeros(logs.shape[1], np.intp)
        for steps in (logs * fineness).astype(np.intp):
            bins, occupied = pd.factorize(pair_keys(bins, steps, steps.max() + 1))
        if len(occupied) > _BINS / 2:
            break
        fineness *= min(np.sqrt(_BINS / len(occupied)), 30)
    return bins


def _split(
    logs: Floats, importance: Floats, size: int, stretch: Callable[[Floats], Floats] = np.ones_like
) -> Indices:
    """Parts cut k-d fashion: the sooner, the wider and the more important they are.

    `stretch` gives the factors on the parts' variances along each axis, from their centres.
    """
    moments = importance * logs, importance * logs**2
    part, count = np.zeros(len(importance), np.intp), 1
    while count < size:
        mass = np.maximum(np.bincount(part, importance, count), 1e-300)
        centre, second = (
            np.array([np.bincount(part, m, count) for m in ms]) / mass for ms in moments
        )
        variance = second - centre**2
        # Less than this is the rounding of equal values.
        variance *= (variance > 1e-10) * stretch(centre)
        axis, spread = variance.argmax(axis=0), variance.max(axis=0)
        worst = np.argsort(-mass * np.sqrt(spread))
        worst = worst[spread[worst] > 0][: min(size - count, int(_GROWTH * count) + 1)]
        if not len(worst):
            break
        cut, sibling = np.full(count, np.inf), np.zeros(count, np.intp)
        cut[worst], sibling[worst] = centre[axis[worst], worst], count + np.arange(len(worst))
        rows = np.flatnonzero(np.isfinite(cut)[part])
        rows = rows[logs[axis[part[rows]], rows] > cut[part[rows]]]
        part[rows] = sibling[part[rows]]
        count += len(worst)
    return (np.cumsum(np.bincount(part) > 0) - 1)[part]
