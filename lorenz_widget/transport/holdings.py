"""Keep the holdings of huge points whose cells are too thin for floats, in any dimension."""

import numpy as np

from ..arrays import Floats

# From this many times the mean, a point magnifies the rounding of its cell's corners visibly.
HUGE = 1e4


def with_exact_holdings(
    points: Floats, weights: Floats, sizes: Floats, importance: Floats, tolerance: float
) -> Floats:
    """The points, with such ones rescaled so that point × size of cell is point × weight."""
    misplaced = np.abs(sizes - weights) * importance
    thin = (importance >= HUGE) & (misplaced > tolerance / len(sizes))
    return points * np.divide(weights, sizes, out=np.ones(len(sizes)), where=thin)[:, None]
