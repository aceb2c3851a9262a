"""Heights from which Newton's method can start, in any dimension."""

import numpy as np

from ..arrays import Floats
from .heights import Heights


def independent_heights(points: Floats, weights: Floats) -> Heights:
    """hᵢ = Σⱼ ∫^{xᵢⱼ} Fⱼ, with Fⱼ the marginal CDF interpolated between mid-ranks.

    This is strictly convex with slopes inside the unit cube, so no cell is empty.
    """
    heights = Heights.of(np.zeros(len(points)))
    for column in points.T:
        values, position = np.unique(column, return_inverse=True)
        mass = np.bincount(position, weights)
        rank = np.cumsum(mass) - mass / 2
        heights += Heights.running_sum(np.diff(values) * (rank[1:] + rank[:-1]) / 2)[position]
    return heights


def starting_heights(points: Floats, weights: Floats) -> Floats:
    """`independent_heights` as plain floats."""
    return independent_heights(points, weights).rounded


def borrowed_heights(points: Floats, ranks: Floats, potential: Floats) -> Floats:
    """hᵢ = max (u·xᵢ − ψ(u)) over some ranks u, given the `potential` ψ there of similar data.

    This is convex, but not strictly.
    """
    heights = np.full(len(points), -np.inf)
    for rank, value in zip(ranks, potential, strict=True):
        np.maximum(heights, points @ rank - value, out=heights)
    return heights
