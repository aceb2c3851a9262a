"""What an error cannot allow for: a sample too small for its δ, or one that overlaps another."""

from itertools import product

import numpy as np
import pandas as pd

from ..allocations.allocation import Allocation, counted_rows, origin_of, row_masses
from ..arrays import Floats

# By number of resources: n rows serve δ up to factor × n^power. See docs/sampling-error.md.
_LARGEST_DELTA = {1: (1 / 8, 1), 2: (1.5, 1 / 3), 3: (0.9, 1 / 5)}
# Fewer distinct values than this may agree by chance.
_FEWEST_VALUES = 8


def effective_rows(allocation: Allocation) -> float:
    """Kish's: how many rows of equal weight would do as well."""
    weights = counted_rows(allocation.implicates[0])[1]
    return 1 / float(weights @ weights)


def largest_delta(rows: float, resources: int) -> int:
    factor, power = _LARGEST_DELTA[resources]
    return max(round(factor * rows**power), 2)


def delta_doubt(allocation: Allocation, deltas: Floats) -> str | None:
    """Says so if the sample has too few of the poorest for some row of `deltas`."""
    if np.isinf(deltas).all(axis=1).any():
        return (
            "At δ = ∞ the index depends on the very poorest alone, whom a sample misses, so its "
            "standard error and interval mean nothing."
        )
    # Each resource counts in proportion to 1/δ, so the index as a whole has their harmonic mean.
    delta = (np.isfinite(deltas).sum(axis=1) / (1 / deltas).sum(axis=1)).max(initial=0)
    rows = effective_rows(allocation)
    if delta <= (largest := largest_delta(rows, allocation.dimension)) + 1e-9:
        return None
    return (
        f"The sample is too small for δ = {delta:.3g}. It counts as {rows:,.0f} rows of equal "
        f"weight, which hold too few of the poorest for δ above {largest:,}. The index tends to "
        "be too low, and its interval misses too often."
    )


def share_rows(one: Allocation, other: Allocation) -> bool:
    """Known if both are rows of one table, and otherwise read from their values."""
    ours, theirs = (counted_rows(each.implicates[0])[0] for each in (one, other))
    if np.array_equal(ours, theirs) or _same_table_rows(one, other):
        return True
    columns = ([pd.Series(column) for column in values.T] for values in (ours, theirs))
    return any(_same_people(*pair) for pair in product(*columns))


def _same_table_rows(one: Allocation, other: Allocation) -> bool:
    ours, theirs = origin_of(one), origin_of(other)
    if ours is None or theirs is None or not ours.index.is_(theirs.index):
        return False
    counted = ours.labels[row_masses(one) > 0], theirs.labels[row_masses(other) > 0]
    return bool(counted[0].isin(counted[1]).any())


def _same_people(one: pd.Series, other: pd.Series) -> bool:
    if len(one) == len(other) and one.nunique() >= _FEWEST_VALUES:
        # The same amounts in any order, or other amounts in the same order, if that is not sorted.
        is_sorted = one.is_monotonic_increasing or one.is_monotonic_decreasing
        same_ranks = not is_sorted and one.rank().equals(other.rank())
        if same_ranks or np.array_equal(np.sort(one), np.sort(other)):
            return True
    # Of the values that one sample has just once, chance gives another at most 37% just once too.
    short, long = (column.drop_duplicates(keep=False) for column in sorted((one, other), key=len))
    return bool(short.isin(long).sum() > 0.4 * len(short) + 2 * np.sqrt(len(short)))
