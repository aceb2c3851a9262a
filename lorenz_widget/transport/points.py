"""Adjust the points that floats cannot give a cell each: too close, too light or too large."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ..arrays import Floats, Indices, pair_keys, sum_by

# From this many times the mean, a point magnifies the rounding of its cell's corners visibly.
HUGE = 1e4


def merge_points(
    points: Floats, weights: Floats, resolution: float = 1e-9, *, small: Floats | None = None
) -> tuple[Floats, Floats, Indices]:
    """Return the merged points in order of first appearance, their weights, and each row's.

    Values count as equal when they differ by less than `resolution` times their size, or times
    their column's `small` if that is more. By default `small` is the largest mean size.
    """
    if small is None:
        small = (weights @ np.abs(points)).max() / weights.sum()
    scaled = np.arcsinh(points / np.maximum(small, np.finfo(float).tiny))
    key = np.zeros(len(points), dtype=np.intp)
    for column in scaled.T:
        values, position = np.unique(column, return_inverse=True)
        run = np.concatenate([[0], np.cumsum(np.diff(values) > resolution)])
        key = np.unique(pair_keys(key, run[position], len(values)), return_inverse=True)[1]
    first = np.unique(key, return_index=True)[1]
    group = np.argsort(np.argsort(first))[key]
    anchor = points[np.sort(first)]
    total = np.bincount(group, weights).astype(float)
    offsets = (points - anchor[group]) * (weights / total[group])[:, None]
    return anchor + sum_by(group, offsets), total, group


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


def with_exact_holdings(
    points: Floats, weights: Floats, sizes: Floats, importance: Floats, tolerance: float
) -> Floats:
    """The points, with huge ones in thin cells rescaled so that point × size is point × weight."""
    misplaced = np.abs(sizes - weights) * importance
    thin = (importance >= HUGE) & (misplaced > tolerance / len(sizes))
    return points * np.divide(weights, sizes, out=np.ones(len(sizes)), where=thin)[:, None]
