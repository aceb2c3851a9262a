"""Heights from which Newton's method can start, in any dimension."""

import numpy as np

from ..arrays import Floats
from .heights import Heights


def independent_heights(points: Floats, weights: Floats) -> Heights:
    """hᵢ = Σⱼ ∫^{xᵢⱼ} Fⱼ, with Fⱼ the marginal CDF interpolated between mid-ranks.

    This is strictly convex with slopes inside the unit cube, so no cell is empty.
    """
    count = len(points)
    heights = Heights.of(np.zeros(count))
    for column in points.T:
        values, position = np.unique(column, return_inverse=True)
        order = np.argsort(position, kind="stable")
        # Light cells start larger, since small ones are easily emptied. Mixing in the weights
        # nearby does that, and still lets a tail that is light throughout start small.
        nearby = _running_mean(weights[order], int(count**0.5))
        mass = np.bincount(position[order], weights[order] + nearby + 0.01 / count)
        rank = (np.cumsum(mass) - mass / 2) / mass.sum()
        heights += Heights.running_sum(np.diff(values) * (rank[1:] + rank[:-1]) / 2)[position]
    return heights


def _running_mean(values: Floats, reach: int) -> Floats:
    sums, width = np.cumsum(np.pad(values, (reach + 1, reach), "symmetric")), 2 * reach + 1
    return (sums[width:] - sums[:-width]) / width
