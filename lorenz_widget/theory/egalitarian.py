"""Allocations of equal budgets (appendix C.2), and the positive dependence of assumption 1."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression
from scipy.stats import trapezoid

from .. import arguments
from ..allocations import Allocation
from ..allocations.lognormal import is_lognormal
from ..arrays import Floats
from ..errors import InputError
from ..measures.checks import checked_ranks
from ..measures.lorenz_map import LorenzMap, require_map, solution_of
from ..measures.orders.accuracy import Accuracy
from ..measures.orders.sides import Side, examined_ranks
from ..measures.solution import Solution
from .rows import in_batches

# By number of resources: steps along each other rank, over which holdings are averaged.
_STEPS = {1: 1, 2: 1000, 3: 60}
# The most that is put down to chance, as a share of the resource.
_CHANCE = 1e-3
# Fewer cells are a table of groups rather than a sample, and owe nothing to chance.
_SAMPLE = 100
# The most that is put down to a lognormal's nodes.
_NODES = 5e-5


def egalitarian_allocation(
    marginal: ArrayLike,
    price: float = 1,
    weights: ArrayLike | None = None,
    *,
    names: Sequence[str] | None = None,
) -> Allocation:
    """Two resources of mean 1 with X₁ + p X₂ = 1 + p, so that all budgets are equal.

    `marginal` lists the holdings of the first resource, in any units, and `weights` how many people
    each stands for. `price` is p, the positive price of the second resource in terms of the first,
    and `names` names the two. Anyone with more than 1 + p times the mean of the first is in debt in
    the second.
    """
    return Allocation(*_equal_budgets(marginal, price, weights), names)


def egalitarian_shares(
    marginal: ArrayLike, price: float, rank: ArrayLike, weights: ArrayLike | None = None
) -> Floats:
    """The Lorenz map of `egalitarian_allocation` in closed form, with no solve (proposition 8).

    L₁(r) = ∫_{[0, r]} F⁻¹(H(p u₁ − u₂)) du, where F is the first resource's distribution and H that
    of p U₁ − U₂; and L₁ + p L₂ = (1 + p) r₁r₂. `marginal`, `price` and `weights` are as for that
    function. The shares have the shape of `rank`, which is … × 2.
    """
    points, counts = _equal_budgets(marginal, price, weights)
    ranks, mass, price = checked_ranks("rank", rank, 2), counts / counts.sum(), float(price)
    if price >= 1:
        return _equal_budget_shares(points[:, 0], mass, price, ranks)
    # Dividing by a small price magnifies rounding, so let the dearer resource come second.
    return _equal_budget_shares(points[:, 1], mass, 1 / price, ranks[..., ::-1])[..., ::-1]


def _equal_budgets(marginal: ArrayLike, price: float, weights: Any) -> tuple[Floats, Floats]:
    held = arguments.numbers("marginal", marginal)
    if held.ndim != 1 or not len(held):
        raise InputError(f"marginal must list one resource's holdings; its shape is {held.shape}.")
    first = Allocation(held, weights, ["marginal"])
    if (price := arguments.number("price", price)) <= 0:
        raise InputError(f"price must be above 0, not {price:g}.")
    held /= first.means
    return np.column_stack([held, 1 + (1 - held) / price]), first.weights


def _equal_budget_shares(holdings: Floats, mass: Floats, price: float, ranks: Floats) -> Floats:
    order = np.argsort(holdings)
    steps = np.diff(holdings[order], prepend=0)
    poorer = np.minimum(np.cumsum(mass[order]) - mass[order], 1)
    flat_top = np.sort([1, price]) / (1 + price)
    cuts = trapezoid.ppf(poorer, *flat_top, loc=-1, scale=1 + price)

    def shares(ranks: Floats) -> Floats:
        r1, r2 = ranks.T[..., None]
        corners = ((1, price * r1), (-1, price * r1 - r2), (-1, 0), (1, -r2))
        # The area of [0, r] on which p u₁ − u₂ is above each cut.
        area = sum(sign * np.maximum(at - cuts, 0) ** 2 for sign, at in corners) / (2 * price)
        first = area @ steps
        return np.column_stack([first, ((1 + price) * ranks.prod(axis=1) - first) / price])

    return in_batches(shares, ranks, len(cuts))


@dataclass(frozen=True)
class PositiveDependence:
    """True if assumption 1 holds. If not, `resource` falls most along the rank in `along`.

    `excess` is the share of a resource that would have to move up the ranks for it to hold.
    """

    holds: bool
    excess: float
    resource: str | None
    along: str | None

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        fault = f"fails: {self.resource} falls along the rank in {self.along}"
        return f"<PositiveDependence {'holds' if self.holds else fault}, excess {self.excess:.2g}>"


def positive_dependence(
    lorenz_map: LorenzMap, *, tolerance: float | None = None
) -> PositiveDependence:
    """Whether E[Qⱼ(U) | Uₖ = uₖ for all k ≠ j] rises with each uₖ (assumption 1).

    If so, no share of `lorenz_map` exceeds that of the identical allocation, and the Gini lies in
    [0, 1]. Every implicate must pass. The result is true or false in an `if`, and when it is false,
    its `resource` and `along` name the pair at fault.

    `tolerance` is the `excess` to forgive, by default the map's known error. A sample of 100
    distinct rows or more is then also forgiven the dips that chance makes: up to twice the sampling
    noise of the rows on a dip's lighter side, and never over 0.001 of the resource.
    """
    require_map("lorenz_map", lorenz_map)
    if tolerance is not None:
        tolerance = arguments.number("tolerance", tolerance, low=0)
    parts = [_excess(part, tolerance) for part in solution_of(lorenz_map).implicates()]
    (excess, unforgiven), names = np.max(parts, axis=0), lorenz_map.names
    if unforgiven.max() <= 0:
        return PositiveDependence(True, float(excess.max()), None, None)
    resource, along = divmod(int(unforgiven.argmax()), len(names))
    return PositiveDependence(False, float(excess.max()), names[resource], names[along])


def _excess(solution: Solution, tolerance: float | None) -> Floats:
    """By resource and rank: how far the running total stands above that of the best rising fit.

    Stacked on that is how much of it is not forgiven.
    """
    side = Side(solution)
    count, [cells] = side.dimension, side.parts
    even = np.linspace(0, 1, _STEPS[count] + 1)
    lines = [np.union1d(even.round(12), axis.round(12)) for axis in examined_ranks(side, side)]
    result = np.zeros((2, count, count))
    for j, k in permutations(range(count), 2):
        axes = [np.ones(1) if i == j else lines[i] if i == k else even for i in range(count)]
        totals = np.moveaxis(side.shares(axes)[0, ..., j], k, -1).reshape(-1, len(lines[k]))
        held, widths = np.diff(np.diff(totals, axis=0) if count > 2 else totals), np.diff(lines[k])
        rising = [isotonic_regression(line / widths, weights=widths).x * widths for line in held]
        dips = np.cumsum(held - rising, axis=1)
        excess = dips.max(axis=1).sum()
        if tolerance is not None:
            # Even an exact test must forgive the solver's own error.
            result[:, j, k] = excess, excess - max(tolerance, len(held) * side.solver_error)
            continue
        noise = 2 * _noise(cells, j, k, lines[k][1:]) * (len(cells.weights) >= _SAMPLE)
        forgiven = _NODES if is_lognormal(solution.allocation) else np.minimum(noise, _CHANCE)
        beyond = max((dips.sum(axis=0) - forgiven).max(), excess - _CHANCE)
        result[:, j, k] = excess, beyond - len(held) * side.solver_error
    return result


def _noise(cells: Accuracy, resource: int, along: int, ranks: Floats) -> Floats:
    """The root of the sum of squared shares, of the cells below each rank or above it if less."""
    squares, sums = (cells.weights * cells.points[:, resource]) ** 2, []
    for ends, limits in ((cells.low[:, along], ranks), (-cells.high[:, along], -ranks)):
        order = np.argsort(ends)
        running = np.append(0, np.cumsum(squares[order]))
        sums.append(running[np.searchsorted(ends[order], limits - 1e-9)])
    return np.sqrt(np.minimum(*sums))
