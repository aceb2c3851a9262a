"""Whether two samples hold the same people, and so are not independent."""

from itertools import product

import numpy as np
import pandas as pd

from ..allocations.allocation import Allocation, counted_rows, origin_of, row_masses

# Fewer distinct values than this may agree by chance.
_FEWEST_VALUES = 8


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
