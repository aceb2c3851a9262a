"""Weighted sums by group, as a matrix."""

import numpy as np
from scipy.sparse import csc_array

from ..arrays import Floats, Indices


def summing(group: Indices, count: int, weights: Floats | None = None) -> csc_array:
    """`count` groups × entries, with each entry's weight in its group's row, or nowhere for −1."""
    used = group >= 0
    starts = np.append(0, np.cumsum(used))
    entries = np.ones(starts[-1]) if weights is None else weights[used]
    return csc_array((entries, group[used], starts), (count, len(group)))
