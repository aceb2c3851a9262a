"""Names for the array types in signatures, keys made of two indices, and sums by group."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def pair_keys(major: Indices, minor: Indices, base: int) -> NDArray[np.int64]:
    """`major * base + minor` in 64 bits, since an index has only 32 in Pyodide."""
    return np.asarray(major, np.int64) * base + minor


def sum_by(group: Indices, rows: Floats, count: int = 0) -> Floats:
    """The sum of the rows in each group, for at least `count` groups."""
    return np.column_stack([np.bincount(group, column, count) for column in rows.T])


def summing(group: Indices, count: int, weights: Floats | None = None) -> csc_array:
    """`count` groups × entries, with each entry's weight in its group's row, or nowhere for −1."""
    used = group >= 0
    starts = np.append(0, np.cumsum(used))
    entries = np.ones(starts[-1]) if weights is None else weights[used]
    return csc_array((entries, group[used], starts), (count, len(group)))
