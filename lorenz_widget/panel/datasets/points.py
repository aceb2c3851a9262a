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
from ...allocations.summary import part_means, summary_parts
from ...arrays import Floats, Indices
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


def preview_points(allocation: Allocation) -> Json:
    """About 400 points of mean 1, with the normal scores along which ρ deals them again.

    So few rows are sent as they are, with every digit and with their implicates, since a page
    with no Python works out final results from them.
    """
    rows, mass = previewed_rows(allocation), row_masses(allocation)
    scores = dependence_of(allocation)
    table = np.column_stack([allocation.values / allocation.means, scores.leading, scores.residual])
    if rows is None:
        counted = mass > 0
        parts = summary_parts(*counted_rows(allocation), PREVIEW_POINTS, scores.jitter[counted])
        table, mass = part_means(parts, table[counted], mass[counted])
        columns = np.column_stack([table, mass])[_lightest_first(mass)].T
        return dict(zip(_NAMES, map(_short, columns), strict=True))
    points = dict(zip(_NAMES, np.column_stack([table, mass])[rows].T.tolist(), strict=True))
    if allocation.implicate is not None:
        implicate = pd.factorize(allocation.implicate[rows])[0]
        points |= {"implicate": implicate.tolist()} if implicate.any() else {}
    return points


def previewed_rows(allocation: Allocation) -> Indices | None:
    """The row that each point is, or None where the points summarise the rows."""
    mass = row_masses(allocation)
    return _lightest_first(mass) if np.count_nonzero(mass) <= PREVIEW_POINTS else None


def packed_points(points: Json, size: int) -> Json:
    """With `size` bytes to a number, so that a page has room for many groups and pins."""
    size = 8 if min(points["weight"]) < _LEAST_SHORT_WEIGHT else size
    return points | {name: _as_text(points[name], size) for name in _NAMES}


def _as_text(column: list[float], size: int) -> str:
    """The bytes in a number, then base 64. Three bytes are a float's four without the lowest."""
    floats = np.asarray(column, "<f8" if size == 8 else "<f4")
    if size == 3:
        floats = (floats.view("<u4") + 128).view(np.uint8).reshape(-1, 4)[:, 1:]
    return f"{size}{base64.b64encode(floats.tobytes()).decode()}"


def _lightest_first(mass: Floats) -> Indices:
    """The browser's solver rejects a bad step sooner if it meets the smallest cells first."""
    return np.argsort(mass, kind="stable")[np.count_nonzero(mass == 0) :]


def _short(column: Floats) -> list[float]:
    return [float(f"{value:.7g}") for value in column]
