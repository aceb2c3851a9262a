"""Transfers that leave everybody's rank as it was (section 2.1.2)."""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations import Allocation
from ..allocations.allocation import implicate_rows, row_masses
from ..allocations.summary import part_means
from ..arrays import Floats
from ..errors import DataWarning, InputError
from ..measures.compare import TOLERANCE
from ..measures.lorenz_map import LorenzMap, map_of, require_map, solution_of
from ..measures.quantiles import Quantiles
from ..measures.solution import solve
from . import simplices

Transfer = simplices.RankFunction | ArrayLike

# By number of resources: steps along each side of the grid at which large cells are divided,
# and of the finer grid on which a transfer is examined.
_DIVISIONS = {1: 512, 2: 32, 3: 10}
_STEPS = {1: 4096, 2: 256, 3: 50}


def apply_transfer(
    lorenz_map: LorenzMap, transfer: Transfer, *, tolerance: float = TOLERANCE
) -> LorenzMap:
    """The map after a rank-preserving transfer T, whose vector quantile is Q + T (definition 6).

    Parameters
    ----------
    lorenz_map : LorenzMap
    transfer : function, or array n × d
        What each person receives, in multiples of the resource's mean: a function from n × d
        ranks to n × d amounts, or the amounts for the allocation's rows. They must average 0.
        A function can treat people in one cell differently, so large cells are divided, and the
        new `allocation` has other rows than the old.
    tolerance : float
        The new allocation is solved afresh. Ranks count as preserved if its shares are
        L(r) + ∫_{[0, r]} T within this, beyond what dividing the cells blurs. Otherwise an
        `InputError` says where they are not.

    Returns
    -------
    LorenzMap
        The map of the allocation after the transfer.

    Examples
    --------
    >>> m = LorenzMap(Allocation([[1, 1]]))
    >>> round(apply_transfer(m, lambda u: 2 * u - 1).gini(), 2)
    0.33
    """
    after, fault = _attempt(lorenz_map, transfer, tolerance)
    if fault:
        raise InputError(fault)
    return after


def is_rank_preserving(
    lorenz_map: LorenzMap, transfer: Transfer, *, tolerance: float = TOLERANCE
) -> bool:
    """Whether Q + T is again a vector quantile, as `apply_transfer` requires.

    Parameters
    ----------
    lorenz_map : LorenzMap
    transfer : function, or array n × d
        What each person receives, as in `apply_transfer`.
    tolerance : float, optional
        As in `apply_transfer`.

    Returns
    -------
    bool
        False if the transfer moves anybody's rank.

    Examples
    --------
    >>> m = LorenzMap(Allocation([1, 3]))
    >>> is_rank_preserving(m, [0.25, -0.25]), is_rank_preserving(m, [1, -1])
    (True, False)
    """
    with warnings.catch_warnings():
        # Debts in an allocation that the caller never sees are no news.
        warnings.simplefilter("ignore", DataWarning)
        return not _attempt(lorenz_map, transfer, tolerance)[1]


def is_monotone_regressive(
    lorenz_map: LorenzMap, transfer: Transfer, *, tolerance: float = TOLERANCE
) -> bool:
    """Whether T preserves ranks and no Tⱼ falls as any rank uₖ rises (definition 7).

    Such a transfer never lowers inequality in the Lorenz order (proposition 5).

    Parameters
    ----------
    lorenz_map : LorenzMap
    transfer : function, or array n × d
        What each person receives, as in `apply_transfer`.
    tolerance : float, optional
        As in `apply_transfer`.

    Returns
    -------
    bool
        True only if both conditions hold.

    Examples
    --------
    >>> m = LorenzMap(Allocation([1, 3]))
    >>> is_monotone_regressive(m, [-0.25, 0.25]), is_monotone_regressive(m, [0.25, -0.25])
    (True, False)
    """
    if not is_rank_preserving(lorenz_map, transfer, tolerance=tolerance):
        return False
    count = lorenz_map.dimension
    for shares in _transferred_shares(lorenz_map, transfer):
        amounts = shares
        for axis in range(count):
            amounts = np.diff(amounts, axis=axis) * _STEPS[count]
        # Differencing d times magnifies the rounding error in the shares.
        noise = 1e-8 * max(1, np.abs(amounts).max())
        if any(np.diff(amounts, axis=axis).min() < -noise for axis in range(count)):
            return False
    return True


def _attempt(before: LorenzMap, transfer: Transfer, tolerance: float) -> tuple[LorenzMap, str]:
    """The map after the transfer, and how it fails to preserve ranks, if it does."""
    require_map("lorenz_map", before)
    tolerance = arguments.number("tolerance", tolerance, low=0, high=1)
    margin = max(tolerance, 1e-8)
    moved = _transferred_shares(before, transfer)
    totals = moved.reshape(len(moved), -1, before.dimension)[:, -1]
    for name, total in zip(before.names, np.abs(totals).max(axis=0), strict=True):
        if total > margin:
            raise InputError(
                f"transfer changes the total of {name!r} by {total:.3g} of itself. A transfer "
                "only moves resources: subtract its mean."
            )
    importance = solution_of(before).importance
    after = map_of(solve(_transferred(before, transfer), not before.summarized, importance))
    axes = _axes(before.dimension)
    gaps = np.abs(
        solution_of(after).share_grid(axes)
        - solution_of(before).share_grid(axes)
        - moved.mean(axis=0)
    )
    if gaps.max() <= margin + (_blur(moved[0]) if callable(transfer) else 0):
        return after, ""
    position = np.unravel_index(gaps.argmax(), gaps.shape)[:-1]
    rank = ", ".join(f"{axes[0][index]:.2f}" for index in position)
    return after, (
        f"transfer changes people's ranks: the shares below ({rank}) are {gaps.max():.2g} from "
        "what they would be otherwise. Make it smaller, or the gradient of a convex function."
    )


def _blur(moved: Floats) -> float:
    """How far averaging T over the pieces can shift a share, from the bend of ∫ T across one."""
    count = moved.shape[-1]
    coarse = moved[(slice(None, None, _STEPS[count] // _DIVISIONS[count]),) * count]
    return max(float(np.abs(np.diff(coarse, 2, axis)).max()) for axis in range(count)) / 3


def _axes(dimension: int) -> list[Floats]:
    return [np.linspace(0, 1, _STEPS[dimension] + 1)] * dimension


def _transferred_shares(before: LorenzMap, transfer: Transfer) -> Floats:
    """∫_{[0, r]} T on the grid: implicate × rank axes × resource."""
    count = before.dimension
    axes = _axes(count)
    if callable(transfer):
        middles = np.meshgrid(*[(axis[1:] + axis[:-1]) / 2 for axis in axes], indexing="ij")
        ranks = np.stack(middles, axis=-1)
        amounts = simplices.evaluated("transfer", transfer, ranks.reshape(-1, count))
        shares = np.pad(amounts.reshape(ranks.shape), [(1, 0)] * count + [(0, 0)])
        for axis in range(count):
            shares = shares.cumsum(axis=axis) / _STEPS[count]
        return shares[None]
    amounts, grids = _row_amounts(before, transfer), []
    for rows, part in zip(implicate_rows(before.allocation), before.implicates, strict=True):
        cell, weights = part.cell_of_row, row_masses(part.allocation)
        by_cell, _ = part_means(cell[cell >= 0], amounts[rows][cell >= 0], weights[cell >= 0])
        grids.append(solution_of(part).quantiles[0].holding(by_cell).share_grid(axes))
    return np.stack(grids)


def _transferred(before: LorenzMap, transfer: Transfer) -> Allocation:
    old = before.allocation
    if not callable(transfer):
        values = _row_amounts(before, transfer)
        for rows, part in zip(implicate_rows(old), old.implicates, strict=True):
            values[rows] *= part.means
        return Allocation(old.values + values, old.weights, old.names, implicate=old.implicate)
    parts = [_divided(quantiles, transfer) for quantiles in solution_of(before).quantiles]
    scaled = [points * one.means for (points, _), one in zip(parts, old.implicates, strict=True)]
    implicate = None
    if old.implicate is not None:
        labels = old.implicate[[rows[0] for rows in implicate_rows(old)]]
        implicate = np.repeat(labels, [len(points) for points in scaled])
    weights = np.concatenate([weights for _, weights in parts])
    return Allocation(np.vstack(scaled), weights, old.names, implicate=implicate)


def _row_amounts(before: LorenzMap, transfer: ArrayLike) -> Floats:
    amounts, shape = arguments.numbers("transfer", transfer), before.allocation.values.shape
    if amounts.shape != shape and (amounts.shape, shape[1]) != (shape[:1], 1):
        raise InputError(
            f"transfer must be a function of ranks, or amounts of shape {shape} for the "
            f"allocation's rows; its shape is {amounts.shape}."
        )
    return amounts.reshape(shape)


def _divided(quantiles: Quantiles, transfer: simplices.RankFunction) -> tuple[Floats, Floats]:
    """The mean of Q + T on pieces of the cells, and the pieces' volumes."""
    count = quantiles.points.shape[1]
    steps = _DIVISIONS[count]
    corners, cell = simplices.refined(*quantiles.simplices(), 1 / steps)
    # Boxes centred on each cell leave a small cell whole.
    boxes = np.rint((corners.mean(axis=1) - quantiles.centroids()[cell]) * steps).astype(np.intp)
    keys = np.ravel_multi_index(
        (cell, *(boxes + steps).T), (len(quantiles.points), *[2 * steps + 1] * count)
    )
    values = quantiles.points[cell] + simplices.means("transfer", transfer, corners, 2)
    return part_means(np.unique(keys, return_inverse=True)[1], values, simplices.volumes(corners))
