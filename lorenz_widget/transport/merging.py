"""Merge duplicate and near-duplicate points, in any dimension."""

import numpy as np

from ..arrays import Floats, Indices, pair_keys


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
    return anchor + np.column_stack([np.bincount(group, o) for o in offsets.T]), total, group
