"""Sums over an allocation's rows, for the maps that need no transport."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats

_PAIRS_AT_ONCE = 2_000_000


def in_batches(function: Callable[[Floats], Floats], queries: Floats, rows: int) -> Floats:
    """Apply a function that pairs each of q × k queries with all rows, in bounded memory."""
    flat = queries.reshape(-1, queries.shape[-1])
    batches = np.array_split(flat, min(len(flat) * rows // _PAIRS_AT_ONCE, len(flat)) + 1)
    results = np.concatenate([function(batch) for batch in batches])
    return results.reshape(queries.shape[:-1] + results.shape[1:])


def held_below(ranks: Floats, starts: Floats, widths: Floats, amounts: Floats) -> Floats:
    """The sum of `amounts` below each rank, when row i is spread evenly over a box of ranks."""

    def summed(batch: Floats) -> Floats:
        return np.clip((batch[:, None] - starts) / widths, 0, 1).prod(axis=2) @ amounts

    return in_batches(summed, ranks, len(starts))


def rank_intervals(points: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The start and width of each row's ranks on every axis, among its ties on the earlier axes."""
    starts, widths = np.empty((2, *points.shape))
    group = np.zeros(len(points), np.intp)
    for j, column in enumerate(points.T):
        keys, tie = np.unique(np.column_stack([group, column]), axis=0, return_inverse=True)
        parent = keys[:, 0].astype(np.intp)
        mass = np.bincount(tie, weights) / np.bincount(group, weights)[parent]
        # Each earlier group's conditional masses sum to 1.
        starts[:, j], widths[:, j] = (np.cumsum(mass) - mass - parent)[tie], mass[tie]
        group = tie
    return starts, widths
