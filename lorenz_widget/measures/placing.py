"""The vector rank of holdings that need not be in the data."""

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats
from ..transport import Quantiles

_SCORES_AT_ONCE = 2_000_000
_ROUNDING = 1e-10


def ranks_of(holdings: Floats, quantiles: Quantiles, importance: Floats | None) -> Floats:
    """For n × d holdings y over the means, the u that makes u·y − φ(u) largest.

    The potential φ is linear on each cell, so that is a corner of one, or the middle of those
    that tie. A cell's own point ties on all of the cell.
    """
    scale = 1 if importance is None else importance
    holdings, points = holdings * scale, quantiles.points * scale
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
