"""What is read from one implicate's quantile map Q, in any dimension: integrals and ranks."""

import sys
from types import SimpleNamespace

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats
from ..transport import Cells, Quantiles, Solids
from . import plane, space
from .marginals import stepped_welfare

_SCORES_AT_ONCE = 2_000_000
_ROUNDING = 1e-10

# Pickles of earlier releases name these classes and modules. Their maps are solved again.
LineQuantiles = PlaneQuantiles = SpaceQuantiles = Polygons = SimpleNamespace
for gone in ("cells", "space.polygons", "space.solids"):
    sys.modules[f"lorenz_widget.transport.{gone}"] = sys.modules[__name__]


def share_grid(quantiles: Quantiles, axes: list[Floats]) -> Floats:
    """∫₀ʳ Q on the product of d increasing axes, with the resources last."""
    if isinstance(quantiles, Cells):
        return plane.share_grid(quantiles, *axes)
    if isinstance(quantiles, Solids):
        return space.share_grid(quantiles, axes)
    held = np.cumsum(quantiles.widths * quantiles.points[quantiles.order, 0])
    return np.interp(axes[0], quantiles.ends, np.append(0, held))[:, None]


def welfare(quantiles: Quantiles, resource: int, deltas: Floats) -> Floats:
    """2^(d−1) δ ∫ (1 − uⱼ)^(δ−1) Π_{k≠j} (1 − uₖ) Qⱼ(u) du for each δ, or its limit."""
    if isinstance(quantiles, Cells):
        return plane.welfare(quantiles, resource, deltas)
    if isinstance(quantiles, Solids):
        return space.welfare(quantiles, resource, deltas)
    beyond = np.cumsum(quantiles.widths[:0:-1])[::-1]
    return stepped_welfare(quantiles.points[quantiles.order, resource], beyond, deltas)


def s_gini(welfares: Floats, deltas: Floats) -> float:
    """G = 1 − Σ (Wⱼ/δⱼ) / Σ (1/δⱼ), in any dimension. If every δ is inf, they grow together."""
    return float(1 - np.average(welfares, weights=None if np.isinf(deltas).all() else 1 / deltas))


def shares_at(quantiles: Quantiles, ranks: Floats) -> Floats:
    """∫₀ʳ Q for each row of `ranks`, read from grids through them."""
    axes, positions = zip(*(np.unique(r, return_inverse=True) for r in ranks.T), strict=True)
    if np.prod([float(len(axis)) for axis in axes]) <= max(4 * len(ranks), 2**16):
        return share_grid(quantiles, list(axes))[positions]
    return np.concatenate([shares_at(quantiles, half) for half in np.array_split(ranks, 2)])


def ranks_of(holdings: Floats, quantiles: Quantiles, importance: Floats) -> Floats:
    """For n × d holdings y over the means, the u that makes u·y − φ(u) largest.

    The potential φ is linear on each cell, so that is a corner of one, or the middle of those
    that tie. A cell's own point ties on all of the cell.
    """
    holdings, points = holdings * importance, quantiles.points * importance
    # Beyond all the points a rank is 0 or 1, and a larger amount would only drown the others.
    holdings = holdings.clip(points.min(axis=0) - 1, points.max(axis=0) + 1)
    simplices, cell = quantiles.simplices()
    corners, cell = simplices.reshape(-1, points.shape[1]), cell.repeat(simplices.shape[1])
    # Of the cells that meet at a corner, that of the smallest point gives φ the most digits.
    order = np.argsort(np.abs(points).sum(axis=1)[cell], kind="stable")
    kept = order[np.unique(corners[order].round(12), axis=0, return_index=True)[1]]
    corners, cell = corners[kept], cell[kept]
    potential = (corners * points[cell]).sum(axis=1) - quantiles.heights[cell]
    slack = _ROUNDING * (1 + np.abs(holdings).max(axis=1))
    ranks, step = np.empty(holdings.shape), _SCORES_AT_ONCE // len(corners) + 1
    for rows in (slice(k, k + step) for k in range(0, len(holdings), step)):
        scores = holdings[rows] @ corners.T - potential
        best = scores >= (scores.max(axis=1) - slack[rows])[:, None]
        ranks[rows] = best @ corners / best.sum(axis=1, keepdims=True)
    distance, nearest = KDTree(points).query(holdings)
    return np.where((distance < slack)[:, None], quantiles.centroids()[nearest], ranks).clip(0, 1)
