"""Transfers that leave everybody's rank as it was (section 2.1.2)."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations import Allocation
from ..allocations.allocation import implicate_rows, normalized_rows, row_masses
from ..allocations.summary import part_means
from ..arrays import Floats, Indices
from ..errors import DataWarning, InputError
from ..measures.ilf import midpoints
from ..measures.lorenz_map import LorenzMap, map_of, require_map, solution_of
from ..measures.quantiles import share_grid
from ..measures.solution import solve
from ..transport import Quantiles
from . import simplices
from .rank_keeping import Neighbours

Transfer = simplices.RankFunction | ArrayLike

# By number of resources: steps along each side of the grid at which large cells are divided,
# and of the finer grid on which a transfer is examined.
_DIVISIONS = {1: 512, 2: 32, 3: 10}
_STEPS = {1: 4096, 2: 256, 3: 50}
# The error in totals, and in a function's shares, that is forgiven unless the caller says so.
_TOLERANCE = 1e-3
_REMEDY = "Make it smaller, or the gradient of a convex function"


def apply_transfer(
    lorenz_map: LorenzMap, transfer: Transfer, *, tolerance: float | None = None
) -> LorenzMap:
    """The map after a rank-preserving transfer T, whose vector quantile is Q + T (definition 6).

    `transfer` is what each person of `lorenz_map` receives, in multiples of the resource's mean: a
    function from n × d ranks to n × d amounts, or the amounts for the allocation's rows. They must
    average 0. A function can treat people in one cell differently, so large cells are divided, and
    the new `allocation` has other rows than the old.

    Amounts for rows preserve ranks if no two neighbouring rows change places, and no border between
    cells turns by over 0.001 radians, however light the rows are. A function does if nobody moves
    further than dividing the cells explains, and the new shares are L(r) + ∫_{[0, r]} T within
    0.001. A `tolerance` tests only those shares, within that number. Where ranks are not preserved,
    an `InputError` says where.
    """
    after, fault = _attempt(lorenz_map, transfer, tolerance)
    if fault:
        raise InputError(f"transfer changes people's ranks: {fault}.")
    return after or _solved(lorenz_map, _with_amounts(lorenz_map, transfer))


def is_rank_preserving(
    lorenz_map: LorenzMap, transfer: Transfer, *, tolerance: float | None = None
) -> bool:
    """Whether Q + T is again a vector quantile, so that the transfer moves nobody's rank.

    `lorenz_map`, `transfer` and `tolerance` are as for `apply_transfer`.
    """
    # Debts in an allocation that the caller never sees are no news.
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        return not _attempt(lorenz_map, transfer, tolerance)[1]


def is_monotone_regressive(
    lorenz_map: LorenzMap, transfer: Transfer, *, tolerance: float | None = None
) -> bool:
    """Whether T preserves ranks and no Tⱼ falls as any rank uₖ rises (definition 7).

    Such a transfer never lowers inequality in the Lorenz order (proposition 5). `lorenz_map`,
    `transfer` and `tolerance` are as for `apply_transfer`.
    """
    if not is_rank_preserving(lorenz_map, transfer, tolerance=tolerance):
        return False
    if callable(transfer):
        return _never_falls(lorenz_map, transfer)
    return not any(pairs.progressive().any() for _, pairs in _neighbours(lorenz_map, transfer))


def _attempt(
    before: LorenzMap, transfer: Transfer, tolerance: float | None
) -> tuple[LorenzMap | None, str]:
    """The map after the transfer if the test needed it, and how ranks change, if they do."""
    require_map("lorenz_map", before)
    margin = _TOLERANCE
    if tolerance is not None:
        margin = max(arguments.number("tolerance", tolerance, low=0, high=1), 1e-8)
    if callable(transfer):
        parts = [_Pieces(quantiles, transfer) for quantiles in solution_of(before).quantiles]
        _require_same_totals(before, [part.weights @ part.amounts for part in parts], margin)
        after = _of_pieces(before, parts)
        fault = _displaced(before, after, parts) if tolerance is None else ""
        return after, fault or _share_fault(before, after, transfer, margin)
    amounts, mass = _row_amounts(before, transfer), row_masses(before.allocation)
    groups = implicate_rows(before.allocation)
    _require_same_totals(before, [len(groups) * mass[g] @ amounts[g] for g in groups], margin)
    if tolerance is not None:
        after = _solved(before, _with_amounts(before, transfer))
        return after, _share_fault(before, after, transfer, margin)
    for rows, pairs in _neighbours(before, transfer):
        if (turned := pairs.turned()).any():
            worst = np.where(turned, np.abs(pairs.after - pairs.before).max(axis=1), -1).argmax()
            return None, (
                f"the row at position {rows[pairs.rows[worst]]} moves against a neighbour. With "
                "several resources, few amounts but a flat tax leave every cell as it is. Pass a "
                "tolerance to forgive a small change in shares"
            )
    return None, ""


def _require_same_totals(before: LorenzMap, totals: list[Floats], margin: float) -> None:
    for name, total in zip(before.names, np.abs(totals).max(axis=0), strict=True):
        if total > margin:
            raise InputError(
                f"transfer changes the total of {name!r} by {total:.3g} of itself. A transfer "
                "only moves resources: subtract its mean."
            )


def _solved(before: LorenzMap, allocation: Allocation) -> LorenzMap:
    return map_of(solve(allocation, not before.summarized, solution_of(before).importance))


def _neighbours(before: LorenzMap, transfer: ArrayLike) -> Iterator[tuple[Indices, Neighbours]]:
    """For each implicate, the positions of its rows that count, and their pairs."""
    amounts, importance = _row_amounts(before, transfer), solution_of(before).importance
    for rows, part in zip(implicate_rows(before.allocation), before.implicates, strict=True):
        counted, [(old, weights)] = rows[part.cell_of_row >= 0], normalized_rows(part.allocation)
        pair_up = partial(Neighbours, old, old + amounts[counted], weights, importance)
        pairs = pair_up(exact=not before.summarized)
        # Rows that are neighbours only in a summary prove nothing by turning.
        doubtful = pairs.summarized and pairs.turned().any()
        yield counted, pair_up(exact=True) if doubtful else pairs


def _never_falls(before: LorenzMap, transfer: simplices.RankFunction) -> bool:
    """Steps along each axis, from an even grid and from the middle of every cell."""
    count = before.dimension
    middles = [quantiles.centroids() for quantiles in solution_of(before).quantiles]
    ranks = np.vstack([_lattice(count).reshape(-1, count), *middles])
    here = simplices.evaluated("transfer", transfer, ranks)
    noise, step = 1e-10 * np.abs(here).max(), 1 / _STEPS[count]
    for axis, sign in product(range(count), (1, -1)):
        moved = ranks.copy()
        moved[:, axis] += sign * step
        inside = (moved[:, axis] > 0) & (moved[:, axis] < 1)
        rise = simplices.evaluated("transfer", transfer, moved[inside]) - here[inside]
        if (sign * rise).min() < -noise:
            return False
    return True


def _displaced(before: LorenzMap, after: LorenzMap, parts: list[_Pieces]) -> str:
    """Whether some cell's people end far from it, which shares hide if those people are few."""
    reach, solved = 3 / _DIVISIONS[before.dimension], solution_of(after)
    for old, new, cell, part in zip(
        solution_of(before).quantiles, solved.quantiles, solved.cell_of_row, parts, strict=True
    ):
        divided, group = np.unique(part.cell, return_inverse=True)
        low, high = (part_means(group, end[cell], part.weights)[0] for end in new.extents()[:2])
        middles = old.centroids()[divided]
        distances = np.maximum(low - middles, middles - high).max(axis=1)
        if distances.max() > reach:
            return (
                f"those at {_named(middles[distances.argmax()])} move by {distances.max():.2g}. "
                + _REMEDY
            )
    return ""


def _share_fault(before: LorenzMap, after: LorenzMap, transfer: Transfer, margin: float) -> str:
    axes = [np.linspace(0, 1, _STEPS[before.dimension] + 1)] * before.dimension
    moved = _transferred_shares(before, transfer, axes)
    shares = [solution_of(each).share_grid(axes) for each in (before, after)]
    gaps = np.abs(shares[1] - shares[0] - moved.mean(axis=0))
    if gaps.max() <= margin + (_blur(moved[0]) if callable(transfer) else 0):
        return ""
    position = np.unravel_index(gaps.argmax(), gaps.shape)[:-1]
    return (
        f"the shares below {_named(axes[0][list(position)])} are {gaps.max():.2g} from what they "
        f"would be otherwise. {_REMEDY}"
    )


def _named(rank: Floats) -> str:
    return f"({', '.join(f'{r:.3g}' for r in rank)})"


def _lattice(count: int) -> Floats:
    return np.stack(np.meshgrid(*[midpoints(_STEPS[count])] * count, indexing="ij"), axis=-1)


def _blur(moved: Floats) -> float:
    """How far averaging T over the pieces can shift a share, from the bend of ∫ T across one."""
    count = moved.shape[-1]
    coarse = moved[(slice(None, None, _STEPS[count] // _DIVISIONS[count]),) * count]
    return max(float(np.abs(np.diff(coarse, 2, axis)).max()) for axis in range(count)) / 3


def _transferred_shares(before: LorenzMap, transfer: Transfer, axes: list[Floats]) -> Floats:
    """∫_{[0, r]} T on the grid: implicate × rank axes × resource."""
    count = before.dimension
    if callable(transfer):
        ranks = _lattice(count)
        amounts = simplices.evaluated("transfer", transfer, ranks.reshape(-1, count))
        shares = np.pad(amounts.reshape(ranks.shape), [(1, 0)] * count + [(0, 0)])
        return reduce(np.cumsum, range(count), shares)[None] / _STEPS[count] ** count
    amounts, grids = _row_amounts(before, transfer), []
    for rows, part in zip(implicate_rows(before.allocation), before.implicates, strict=True):
        cell, weights = part.cell_of_row, row_masses(part.allocation)
        by_cell, _ = part_means(cell[cell >= 0], amounts[rows][cell >= 0], weights[cell >= 0])
        grids.append(share_grid(replace(solution_of(part).quantiles[0], points=by_cell), axes))
    return np.stack(grids)


def _with_amounts(before: LorenzMap, transfer: Transfer) -> Allocation:
    old, values = before.allocation, _row_amounts(before, transfer)
    for rows, part in zip(implicate_rows(old), old.implicates, strict=True):
        values[rows] *= part.means
    return Allocation(old.values + values, old.weights, old.names, implicate=old.implicate)


def _of_pieces(before: LorenzMap, parts: list[_Pieces]) -> LorenzMap:
    old = before.allocation
    values = [part.values * one.means for part, one in zip(parts, old.implicates, strict=True)]
    firsts = np.repeat([rows[0] for rows in implicate_rows(old)], [len(p.cell) for p in parts])
    implicate = None if old.implicate is None else old.implicate[firsts]
    weights = np.concatenate([part.weights for part in parts])
    after = _solved(before, Allocation(np.vstack(values), weights, old.names, implicate=implicate))
    return map_of(replace(solution_of(after), spread=np.vstack([part.spread for part in parts])))


def _row_amounts(before: LorenzMap, transfer: Any) -> Floats:
    amounts, shape = arguments.numbers("transfer", transfer), before.allocation.values.shape
    if amounts.shape != shape and (amounts.shape, shape[1]) != (shape[:1], 1):
        raise InputError(
            f"transfer must be a function of ranks, or amounts of shape {shape} for the "
            f"allocation's rows; its shape is {amounts.shape}."
        )
    return amounts.reshape(shape)


class _Pieces:
    """The cells divided: each piece's cell and volume, and the means of Q + T and of T on it.

    `spread` is how far T strays from its mean within a piece.
    """

    def __init__(self, quantiles: Quantiles, transfer: simplices.RankFunction) -> None:
        count = quantiles.points.shape[1]
        steps = _DIVISIONS[count]
        corners, cell = simplices.refined(*quantiles.simplices(), 1 / steps)
        centres, volumes = corners.mean(axis=1), simplices.volumes(corners)
        # Boxes centred on each cell leave a small cell whole.
        boxes = np.rint((centres - quantiles.centroids()[cell]) * steps).astype(np.intp)
        keys = np.ravel_multi_index(
            (cell, *(boxes + steps).T), (len(quantiles.points), *[2 * steps + 1] * count)
        )
        _, first, piece = np.unique(keys, return_index=True, return_inverse=True)
        means = simplices.means("transfer", transfer, corners, 2)
        self.amounts, self.weights = part_means(piece, means, volumes)
        near_corners = (centres + 3 * corners.transpose(1, 0, 2)) / 4
        nearby = [simplices.evaluated("transfer", transfer, ranks) for ranks in near_corners]
        strays = np.abs(nearby - self.amounts[piece])
        self.spread = part_means(piece, np.mean(strays, axis=0), volumes)[0]
        self.cell, self.values = cell[first], quantiles.points[cell[first]] + self.amounts
