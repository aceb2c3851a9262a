"""Heights from which Newton's method can start, in any dimension."""

import numpy as np

from lorenz_widget.arrays import Floats


def starting_heights(points: Floats, weights: Floats) -> Floats:
    """hᵢ = Σⱼ ∫^{xᵢⱼ} Fⱼ, with Fⱼ the marginal CDF interpolated between mid-ranks.

    This is strictly convex with slopes inside the unit cube, so no cell is empty.
    """
    heights = np.zeros(len(points))
    for column in points.T:
        values, position = np.unique(column, return_inverse=True)
        mass = np.bincount(position, weights)
        rank = np.cumsum(mass) - mass / 2
        rises = np.diff(values) * (rank[1:] + rank[:-1]) / 2
        heights += np.concatenate([[0], np.cumsum(rises)])[position]
    return heights
