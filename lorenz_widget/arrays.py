"""Names for the array types in signatures, and keys made of two indices."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def pair_keys(major: Indices, minor: Indices, base: int) -> NDArray[np.int64]:
    """`major * base + minor` in 64 bits, since an index has only 32 in Pyodide."""
    return np.asarray(major, np.int64) * base + minor
