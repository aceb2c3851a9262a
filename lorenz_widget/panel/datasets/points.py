"""The few points from which the browser previews an allocation of any size."""

import base64

import numpy as np
import pandas as pd

from ...allocations.allocation import (
    Allocation,
    counted_rows,
    dependence_of,
    derived,
    row_masses,
)
from ...allocations.summary import part_means, parts_of_at_least, summary_parts
from ...arrays import Floats, Indices
from ...errors import InputError
from ..fields import Json

PREVIEW_POINTS = 400
_NAMES = ("x1", "x2", "leading", "residual", "weight")
# Below this a weight, or a holding of mean 1, could be out of range for a 4-byte float.
_LEAST_SHORT_WEIGHT = 1e-30


def paired(allocation: Allocation) -> Allocation:
    """The browser takes one resource as the first of two, with a second that all hold equally."""
    if allocation.dimension == 2:
        return allocation
    values = np.c_[allocation.values, np.ones(len(allocation))]
    return derived(values, allocation.weights, (*allocation.names, ""), allocation.implicate)


def preview_points(allocation: Allocation, min_rows: int = 1) -> Json:
    """About 400 points of mean 1, with the normal scores along which ρ deals them again.

    So few rows are sent as they are, with every digit and with their implicates, since a page
    with no Python works out final results from them.
    """
    rows, mass = previewed_rows(allocation), row_masses(allocation)
    scores = dependence_of(allocation)
    table = np.column_stack([allocation.values / allocation.means, scores.leading, scores.residual])
    further = {}
    if rows is None or min_rows > 1:
        part = point_of_row(allocation, min_rows)
        table, mass = part_means(part, table[mass > 0], mass[mass > 0])
        rows = _lightest_first(mass)
    elif (labels := allocation.implicate) is not None and len(set(labels[rows])) > 1:
        further["implicate"] = pd.factorize(labels[rows])[0].tolist()
    return dict(zip(_NAMES, np.c_[table, mass][rows].T.tolist(), strict=True)) | further


def point_of_row(allocation: Allocation, min_rows: int = 1) -> Indices:
    """For the rows that count. Each point has at least `min_rows` of each implicate, if over 1."""
    rows, counted = counted_rows(allocation), row_masses(allocation) > 0
    point = summary_parts(*rows, PREVIEW_POINTS, dependence_of(allocation).jitter[counted])
    if min_rows == 1:
        return point
    labels = allocation.implicate
    implicate = np.zeros_like(point) if labels is None else pd.factorize(labels[counted])[0]
    if (fewest := np.bincount(implicate).min()) < min_rows:
        where = " in an implicate" if implicate.any() else ""
        raise InputError(f"a point needs {min_rows} rows, and it has {fewest}{where}.")
    return parts_of_at_least(min_rows, point, implicate, *rows)


def previewed_rows(allocation: Allocation) -> Indices | None:
    """The row that each point is, or None where the points summarise the rows."""
    mass = row_masses(allocation)
    return _lightest_first(mass) if np.count_nonzero(mass) <= PREVIEW_POINTS else None


def packed_points(points: Json, size: int) -> Json:
    """With `size` bytes to a number, so that a page has room for many groups and pins."""
    size = 8 if min(points["weight"]) < _LEAST_SHORT_WEIGHT else size
    return points | {name: as_text(points[name], size) for name in _NAMES}


def as_text(column: list[float] | Floats, size: int) -> str:
    """The bytes in a number, then base 64. Three bytes are a float's four without the lowest."""
    floats = np.asarray(column, "<f8" if size == 8 else "<f4")
    if size == 3:
        floats = (floats.view("<u4") + 128).view(np.uint8).reshape(-1, 4)[:, 1:]
    return f"{size}{base64.b64encode(floats.tobytes()).decode()}"


def _lightest_first(mass: Floats) -> Indices:
    """The browser's solver rejects a bad step sooner if it meets the smallest cells first."""
    return np.argsort(mass, kind="stable")[np.count_nonzero(mass == 0) :]
