"""Fold points into their neighbours where that moves next to nothing."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ...arrays import Floats, Indices
from .polygons import sum_by


def absorbed(points: Floats, weights: Floats, cost: float) -> tuple[Floats, Floats, Indices]:
    """Join each point to its nearest while weight × distance is below `cost`.

    Returns the groups' means in order of first appearance, their weights, and each point's group.
    """
    group = np.arange(len(points))
    while (count := len(points)) > 1:
        distance, nearest = (found[:, 0] for found in KDTree(points).query(points, [2]))
        cheap = np.flatnonzero(weights * distance < cost)
        links = coo_array((np.ones(len(cheap)), (cheap, nearest[cheap])), (count, count))
        parts, part = connected_components(links, directed=False)
        if parts == count:
            break
        mass = np.bincount(part, weights).astype(float)
        points = sum_by(part, points * (weights / mass[part])[:, None], parts)
        weights, group = mass, part[group]
    return points, weights, group
