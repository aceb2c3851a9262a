"""The Lorenz map of an allocation, and everything that is read from it."""

from __future__ import annotations

from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
import shapely
import xarray as xr
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations.allocation import Allocation, counted_rows, implicate_rows
from ..allocations.lognormal import is_lognormal
from ..arrays import Floats, Indices
from ..data.columns import fold
from ..errors import InputError, warn
from . import ilf
from .checks import (
    checked_ranks,
    checked_vectors,
    matched_resources,
    require_allocation,
    require_two,
)
from .marginals import kendall_tau, lognormal_tau
from .quantiles import ranks_of, s_gini, share_grid, shares_at
from .solution import Solution, solve

# By number of resources: steps on each axis of the ILF.
ILF_STEPS = {1: 1024, 2: 256, 3: 64}
_RESOLVED_DELTA = 100


class LorenzMap:
    """The shares L(r) = ∫_{[0, r]} Q(u) du held by the people ranked below r.

    Q is the optimal transport of the uniform distribution of ranks to the allocation, with each
    resource scaled to mean 1 (Fan, Henry, Pass and Rivero, arXiv:2203.09000, definition 2).
    Implicates are solved one by one, and their shares, indices and ILFs averaged.

    A very large `allocation` is solved on a summary of its rows (see docs/method.md), and
    `summarized` is then true. With `exact`, every row is solved.

    >>> m = LorenzMap(Allocation([[1, 1], [1, 3], [3, 1], [3, 3]]))
    >>> m((0.5, 0.5)).round(3), round(m.gini(), 3)
    (array([0.125, 0.125]), 0.25)
    """

    def __init__(self, allocation: Allocation, *, exact: bool = False) -> None:
        require_allocation(allocation)
        self._solution = solve(allocation, exact)

    @property
    def allocation(self) -> Allocation:
        """The allocation that was solved."""
        return self._solution.allocation

    @property
    def summarized(self) -> bool:
        """Whether a summary was solved in place of the rows."""
        return self._solution.summarized

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the resources."""
        return self.allocation.names

    @property
    def dimension(self) -> int:
        """The number of resources."""
        return self.allocation.dimension

    @cached_property
    def implicates(self) -> tuple[LorenzMap, ...]:
        """The map of each implicate, already solved."""
        return tuple(map(map_of, self._solution.implicates()))

    def __call__(self, rank: ArrayLike) -> Floats:
        """The share of each resource that is held by the people ranked below `rank`.

        `rank` is an array … × d of points of the unit cube, and the shares have the same shape.
        They are exact for the cells that were solved. With one resource, plain fractions of the
        population do too.
        """
        ranks = checked_ranks("rank", rank, self.dimension)
        rows = ranks.reshape(-1, self.dimension)
        if not len(rows):
            return ranks
        shares = [shares_at(q, rows) for q in self._solution.quantiles]
        return np.mean(shares, axis=0).reshape(ranks.shape)

    def gini(self, delta: ArrayLike = 2) -> float:
        """The S-Gini at the inequality aversion `delta`: one number, or one for each resource.

        G = 1 − 2^(d−1) S / Σⱼ (1/δⱼ), with S = Σⱼ ∫ (1 − uⱼ)^(δⱼ−1) Π_{k≠j} (1 − uₖ) Qⱼ(u) du. It
        is 0 under equality and nearer 1 the more unequal the allocation is, and it can be negative
        when resources offset each other.

        The higher δ is, from 1 up, the more the poorest count. δ = 2 gives the Gini, and δ = inf
        the Rawlsian limit, where only those ranked lowest in a resource count for it.
        """
        deltas = checked_deltas(self, delta)
        return s_gini(self._solution.welfares(deltas), deltas)

    def ilf(
        self, z1: ArrayLike | None = None, z2: ArrayLike | None = None, z3: ArrayLike | None = None
    ) -> xr.DataArray:
        """The Inverse Lorenz Function l(z) = P(L(U) ≤ z): the fraction with shares of at most z.

        `z1`, `z2` and `z3` are the shares of each resource at which to read it, and each becomes a
        dimension. An axis left out is dense near 0, and reaches outside [0, 1] where negative
        holdings take the shares there. U runs over a fixed lattice, so nothing is random.
        """
        given = [z1, z2, z3]
        if any(axis is not None for axis in given[self.dimension :]):
            raise InputError(f"ilf takes one axis for each of the {self.dimension} resources.")
        axes = {}
        for j, shares in enumerate(np.moveaxis(self._lattice_shares, -1, 0)):
            name, axis = f"z{j + 1}", given[j]
            if axis is None:
                axis = ilf.share_axis(ILF_STEPS[self.dimension], shares.min(), shares.max())
            axes[name] = arguments.numbers(name, axis).ravel()
        ordered, positions = zip(
            *(np.unique(axis, return_inverse=True) for axis in axes.values()), strict=True
        )
        widths = ilf.lattice(self.dimension)[1]
        values = ilf.cumulative(self._lattice_shares, ordered, widths)[np.ix_(*positions)]
        coords = {
            dim: (dim, axis, {"long_name": f"share of {name}"})
            for (dim, axis), name in zip(axes.items(), self.names, strict=True)
        }
        attrs = {"long_name": "Inverse Lorenz Function"}
        return xr.DataArray(values, coords, tuple(axes), name="ilf", attrs=attrs)

    def alpha_curves(self, alphas: ArrayLike = (0.6, 0.8, 0.95)) -> dict[float, Floats]:
        """The α-Lorenz curves, on which l(z) = α. Further south-west is more unequal.

        For each of `alphas`, which lie strictly between 0 and 1, it gives k × 2 shares along the
        curve, from the top edge to the right edge.
        """
        require_two("α-Lorenz curves", self.dimension)
        levels = arguments.alpha_levels("alphas", alphas)
        shares = np.moveaxis(self._lattice_shares, -1, 0)
        grid = self.ilf(*(ilf.curve_axis(ILF_STEPS[2], own) for own in shares))
        z1, z2 = grid["z1"].values, grid["z2"].values
        return {alpha: ilf.level_curve(z1, z2, grid.values, alpha) for alpha in levels}

    @cached_property
    def cells(self) -> list[shapely.Polygon]:
        """The quantile cells, one for each distinct row in order of first appearance.

        With implicates these are the first one's; `implicates[k].cells` has the others.
        """
        return self._solution.plane_cells("Polygons")[0].polygons()

    @property
    def cell_of_row(self) -> Indices:
        """Each row's position in its own implicate's `cells`; −1 for a row of weight 0."""
        result, groups = np.full(len(self.allocation), -1), implicate_rows(self.allocation)
        result[np.concatenate(groups)] = np.concatenate(self._solution.cell_of_row)
        return result

    @property
    def ranks(self) -> Floats:
        """Each row's vector rank, the centroid of its cell: n × d, NaN for a row of weight 0.

        In a summary, the rows that one point stands for share its rank.
        """
        cell_of_row, groups = self.cell_of_row, implicate_rows(self.allocation)
        result = np.full((len(cell_of_row), self.dimension), np.nan)
        for rows, quantiles in zip(groups, self._solution.quantiles, strict=True):
            counted = rows[cell_of_row[rows] >= 0]
            result[counted] = quantiles.centroids()[cell_of_row[counted]]
        return result

    def rank_of(self, holdings: ArrayLike) -> Floats:
        """The vector rank of someone who need not be in the data, averaged over implicates.

        `holdings` are … × d amounts in the resources' own units, and the ranks have the same
        shape. A table's columns are matched by name, as in `compare`. A rank is not a list of
        percentiles: more of one resource can lower the rank in another.

        >>> m = LorenzMap(Allocation([[1, 1], [1, 3], [3, 1], [3, 3]]))
        >>> m.rank_of([[2, 2], [0, 9], [3, 1]]).round(3).tolist()
        [[0.5, 0.5], [0.0, 1.0], [0.75, 0.25]]
        """
        if isinstance(holdings, pd.DataFrame | pd.Series):
            labels, names = ([*map(fold, each)] for each in (holdings.keys(), self.names))
            if set(names) < set(labels):
                holdings = holdings.T.iloc[[*map(labels.index, names)]].T
            elif len(labels) == len(names):
                holdings = holdings.T.iloc[matched_resources(names, labels)].T
        amounts = checked_vectors("holdings", holdings, self.dimension)
        rows, solution = amounts.reshape(-1, self.dimension), self._solution
        parts = zip(self.allocation.implicates, solution.quantiles, strict=True)
        ranks = [ranks_of(rows / part.means, q, solution.importance) for part, q in parts]
        return np.mean(ranks, axis=0).reshape(amounts.shape)

    def marginal_lorenz(self, fraction: ArrayLike) -> Floats:
        """Each resource's classical Lorenz curve: the share of the poorest `fraction` in it.

        The result has the shape of `fraction`, and then an axis for the resources.
        """
        fractions = arguments.numbers("fraction", fraction, low=0, high=1)
        curves = [[m.lorenz(fractions) for m in parts] for parts in self._solution.marginals]
        return np.moveaxis(np.mean(curves, axis=1), 0, -1)

    def marginal_gini(self, delta: ArrayLike = 2) -> Floats:
        """The Donaldson–Weymark S-Gini of each resource alone; 1 − min / mean at δ = inf.

        `delta` is as for `gini`. At δ = 2 these are the classical Ginis.
        """
        deltas = checked_deltas(self, delta, from_rows=True)[:, None]
        return np.hstack([self._solution.marginal_gini(j, own) for j, own in enumerate(deltas)])

    def kendall_tau(self) -> float:
        """Weighted Kendall's τ-b between the two resources, or NaN if either is constant."""
        require_two("Rank correlations", self.dimension)
        if is_lognormal(self.allocation):
            return lognormal_tau(self.allocation)
        parts = map(counted_rows, self.allocation.implicates)
        return float(np.mean([kendall_tau(x[:, 0], x[:, 1], weights) for x, weights in parts]))

    @cached_property
    def _lattice_shares(self) -> Floats:
        """L on the ILF's lattice: implicate × rank axes × resource."""
        axes = [ilf.lattice(self.dimension)[0]] * self.dimension
        return np.stack([share_grid(q, axes) for q in self._solution.quantiles])

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A map that an earlier release pickled is solved again."""
        old = vars(state["_solution"]) if "_solution" in state else state
        if old is state or isinstance(old["quantiles"][0], SimpleNamespace):
            importance = old.get("importance", old.get("_importance"))
            state = {"_solution": solve(old["allocation"], not old["summarized"], importance)}
        vars(self).update(state)

    def __repr__(self) -> str:
        facts = [f"Gini {self.gini():.3f}", f"{len(self._solution.quantiles[0].points):,} cells"]
        if len(self._solution.quantiles) > 1:
            facts.append(f"{len(self._solution.quantiles)} implicates")
        if self.summarized:
            facts.append(f"solved on a summary of {len(self.allocation):,} rows")
        return f"<LorenzMap of {', '.join(self.names)}: {', '.join(facts)}>"


def solution_of(lorenz_map: LorenzMap) -> Solution:
    """What a map is read from, for the rest of the package."""
    return lorenz_map._solution


def map_of(solution: Solution) -> LorenzMap:
    lorenz_map = LorenzMap.__new__(LorenzMap)
    lorenz_map._solution = solution
    return lorenz_map


def checked_deltas(lorenz_map: LorenzMap, delta: ArrayLike, *, from_rows: bool = False) -> Floats:
    """One δ for each resource, with a warning where an approximate map cannot serve it."""
    deltas = arguments.per_resource("delta", delta, lorenz_map.dimension, low=1, infinite=True)
    if deltas.max() > _RESOLVED_DELTA:
        cause = f"Above delta = {_RESOLVED_DELTA} the index rests on the very poorest, whom "
        if is_lognormal(lorenz_map.allocation) and any(lorenz_map.allocation.sigma):
            warn(cause + "a lognormal's nodes do not reach. The true index is higher.")
        elif lorenz_map.summarized and not from_rows:
            warn(cause + "a summary averages with others. Solve with exact=True.")
    return deltas


def require_map(name: str, value: object) -> None:
    if not isinstance(value, LorenzMap):
        kind = "an Allocation" if isinstance(value, Allocation) else f"a {type(value).__name__}"
        raise InputError(f"{name} must be a LorenzMap, not {kind}. Pass LorenzMap(allocation).")
