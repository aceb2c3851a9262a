"""The integrals of one implicate's quantile map Q that the measures need, in any dimension."""

import numpy as np

from ..arrays import Floats
from ..transport import Cells, Quantiles, Solids
from . import s_gini, shares, space
from .marginals import stepped_welfare


def share_grid(quantiles: Quantiles, axes: list[Floats]) -> Floats:
    """∫₀ʳ Q on the product of d increasing axes, with the resources last."""
    if isinstance(quantiles, Cells):
        return shares.share_grid(quantiles, *axes)
    if isinstance(quantiles, Solids):
        return space.share_grid(quantiles, axes)
    held = np.cumsum(quantiles.widths * quantiles.points[quantiles.order, 0])
    return np.interp(axes[0], quantiles.ends, np.append(0, held))[:, None]


def welfare(quantiles: Quantiles, resource: int, deltas: Floats) -> Floats:
    """2^(d−1) δ ∫ (1 − uⱼ)^(δ−1) Π_{k≠j} (1 − uₖ) Qⱼ(u) du for each δ, or its limit."""
    if isinstance(quantiles, Cells):
        return s_gini.welfare(quantiles, resource, deltas)
    if isinstance(quantiles, Solids):
        return space.welfare(quantiles, resource, deltas)
    beyond = np.cumsum(quantiles.widths[:0:-1])[::-1]
    return stepped_welfare(quantiles.points[quantiles.order, resource], beyond, deltas)


def shares_at(quantiles: Quantiles, ranks: Floats) -> Floats:
    """∫₀ʳ Q for each row of `ranks`, read from grids through them."""
    axes, positions = zip(*(np.unique(r, return_inverse=True) for r in ranks.T), strict=True)
    if np.prod([float(len(axis)) for axis in axes]) <= max(4 * len(ranks), 2**16):
        return share_grid(quantiles, list(axes))[positions]
    return np.concatenate([shares_at(quantiles, half) for half in np.array_split(ranks, 2)])
