"""The Lorenz map of an allocation, and everything that is read from it."""

from functools import cached_property

import numpy as np
import shapely
import xarray as xr
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations.allocation import Allocation, counted_rows
from ..allocations.summary import part_means, summary_parts
from ..arrays import Floats, Indices
from ..errors import InputError
from ..transport import Cells
from . import ilf
from .checks import checked_ranks, require_allocation, require_two
from .kendall import kendall_tau
from .marginals import Marginal
from .quantiles import PlaneQuantiles, Quantiles, shares_at, solve_quantiles
from .s_gini import s_gini

# By number of resources: the most rows an implicate is solved on unasked, and a summary's size.
EXACT_ROWS = {1: np.inf, 2: 20_000, 3: 5_000}
SUMMARY_POINTS = {2: 4_000, 3: 3_000}
# By number of resources: ranks on each side of the ILF's lattice, and steps on each of its axes.
LATTICE = {1: 2**18, 2: 512, 3: 96}
ILF_STEPS = {1: 1024, 2: 256, 3: 64}


class LorenzMap:
    """The shares L(r) = ∫_{[0, r]} Q(u) du held by the people ranked below r.

    Q is the optimal transport of the uniform distribution of ranks to the allocation, with each
    resource scaled to mean 1 (Fan, Henry, Pass and Rivero, arXiv:2203.09000, definition 2).
    Implicates are solved one by one, and their shares, indices and ILFs averaged.

    Parameters
    ----------
    allocation : Allocation
    exact : bool
        Above 20,000 rows in an implicate, a summary of 4,000 points is solved and `summarized`
        is true (with three resources, 5,000 and 3,000; with one, never). Pass True to solve
        every row.

    Examples
    --------
    >>> m = LorenzMap(Allocation([[1, 1], [1, 3], [3, 1], [3, 3]]))
    >>> m((0.5, 0.5)).round(3), round(m.gini(), 3)
    (array([0.125, 0.125]), 0.25)
    """

    def __init__(self, allocation: Allocation, *, exact: bool = False) -> None:
        require_allocation(allocation)
        self.allocation = allocation
        self.summarized = False
        self._quantiles: list[Quantiles] = []
        self._cell_of_row: list[Indices] = []
        for part in allocation.implicates:
            self._solve(part, exact)

    def _solve(self, part: Allocation, exact: bool) -> None:
        values, weights = counted_rows(part)
        points, point_of_row = values / (weights @ values), np.arange(len(values))
        if not exact and len(points) > EXACT_ROWS[part.dimension]:
            point_of_row = summary_parts(points, weights, SUMMARY_POINTS[part.dimension])
            points, weights = part_means(point_of_row, points, weights)
            self.summarized = True
        self._quantiles.append(self._transport(points, weights))
        cell_of_row = np.full(len(part), -1)
        cell_of_row[part._shares > 0] = self._quantiles[-1].cell_of_row[point_of_row]
        self._cell_of_row.append(cell_of_row)

    def _transport(self, points: Floats, weights: Floats) -> Quantiles:
        return solve_quantiles(points, weights, self._quantiles[-1] if self._quantiles else None)

    @property
    def names(self) -> tuple[str, ...]:
        return self.allocation.names

    @property
    def dimension(self) -> int:
        return self.allocation.dimension

    @cached_property
    def implicates(self) -> tuple["LorenzMap", ...]:
        """The map of each implicate, already solved."""
        maps = tuple(type(self).__new__(type(self)) for _ in self._quantiles)
        for k, (one, part) in enumerate(zip(maps, self.allocation.implicates, strict=True)):
            one.allocation, one.summarized = part, self.summarized
            one._quantiles, one._cell_of_row = [self._quantiles[k]], [self._cell_of_row[k]]
        return maps

    def __call__(self, rank: ArrayLike) -> Floats:
        """The share of each resource held below `rank`: shape … × d in, … × d out.

        With one resource, plain fractions of the population do too.
        """
        ranks = checked_ranks("rank", rank, self.dimension)
        rows = ranks.reshape(-1, self.dimension)
        if not len(rows):
            return ranks
        return np.mean([shares_at(q, rows) for q in self._quantiles], axis=0).reshape(ranks.shape)

    def gini(self, delta: ArrayLike = 2) -> float:
        """The S-Gini at inequality aversion δ ≥ 1: one value, or one for each resource.

        G = 1 − 2^(d−1) S / Σⱼ (1/δⱼ), with S = Σⱼ ∫ (1 − uⱼ)^(δⱼ−1) Π_{k≠j} (1 − uₖ) Qⱼ(u) du.
        δ = 2 gives the Gini. It can be negative when resources offset each other. δ = inf
        gives the Rawlsian limit, where only those ranked lowest in a resource count for it.
        """
        deltas = arguments.per_resource("delta", delta, self.dimension, low=1, infinite=True)
        welfares = [self._welfare(j, deltas[j : j + 1])[0] for j in range(self.dimension)]
        return s_gini(np.array(welfares), deltas)

    def ilf(
        self, z1: ArrayLike | None = None, z2: ArrayLike | None = None, z3: ArrayLike | None = None
    ) -> xr.DataArray:
        """The Inverse Lorenz Function l(z) = P(L(U) ≤ z), on a grid of shares.

        An axis left out is dense near 0, and reaches outside [0, 1] where negative holdings take
        the shares there. U runs over a fixed lattice, so nothing is random.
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
        values = ilf.cumulative(self._lattice_shares, ordered)[np.ix_(*positions)]
        coords = {
            dim: (dim, axis, {"long_name": f"share of {name}"})
            for (dim, axis), name in zip(axes.items(), self.names, strict=True)
        }
        attrs = {"long_name": "Inverse Lorenz Function"}
        return xr.DataArray(values, coords, tuple(axes), name="ilf", attrs=attrs)

    def alpha_curves(self, alphas: ArrayLike = (0.6, 0.8, 0.95)) -> dict[float, Floats]:
        """The level curves l(z) = α, each k × 2 from the top edge to the right edge."""
        require_two("α-Lorenz curves", self.dimension)
        levels = arguments.alpha_levels("alphas", alphas)
        grid = self.ilf()
        z1, z2 = grid["z1"].values, grid["z2"].values
        return {alpha: ilf.level_curve(z1, z2, grid.values, alpha) for alpha in levels}

    @cached_property
    def cells(self) -> list[shapely.Polygon]:
        """The quantile cells, one for each distinct row in order of first appearance.

        With implicates these are the first one's; `implicates[k].cells` has the others.
        """
        return self._plane_cells("Polygons")[0].polygons()

    @property
    def cell_of_row(self) -> Indices:
        """Each row's position in its own implicate's `cells`; −1 for a row of weight 0."""
        result = np.full(len(self.allocation), -1)
        for rows, cells in zip(self.allocation._row_groups, self._cell_of_row, strict=True):
            result[rows] = cells
        return result

    @property
    def ranks(self) -> Floats:
        """Each row's vector rank, the centroid of its cell: n × d, NaN for a row of weight 0."""
        cell_of_row = self.cell_of_row
        result = np.full((len(cell_of_row), self.dimension), np.nan)
        for rows, quantiles in zip(self.allocation._row_groups, self._quantiles, strict=True):
            counted = rows[cell_of_row[rows] >= 0]
            result[counted] = quantiles.centroids()[cell_of_row[counted]]
        return result

    def marginal_lorenz(self, fraction: ArrayLike) -> Floats:
        """The classical Lorenz curve of each resource alone: shape … in, … × d out."""
        fractions = arguments.numbers("fraction", fraction, low=0, high=1)
        curves = [np.mean([m.lorenz(fractions) for m in ms], axis=0) for ms in self._marginals]
        return np.stack(curves, axis=-1)

    def marginal_gini(self, delta: ArrayLike = 2) -> Floats:
        """The Donaldson–Weymark S-Gini of each resource alone; 1 − min / mean at δ = inf."""
        deltas = arguments.per_resource("delta", delta, self.dimension, low=1, infinite=True)
        return np.array([self._marginal_gini(j, deltas[j : j + 1])[0] for j in range(len(deltas))])

    def kendall_tau(self) -> float:
        """Weighted Kendall's τ-b between the two resources; NaN if either is constant."""
        require_two("Rank correlations", self.dimension)
        parts = map(counted_rows, self.allocation.implicates)
        return float(np.mean([kendall_tau(x[:, 0], x[:, 1], weights) for x, weights in parts]))

    def __repr__(self) -> str:
        facts = [f"Gini {self.gini():.3f}", f"{len(self._quantiles[0].points):,} cells"]
        if len(self._quantiles) > 1:
            facts.append(f"{len(self._quantiles)} implicates")
        if self.summarized:
            facts.append(f"solved on a summary of {len(self.allocation):,} rows")
        return f"<LorenzMap of {', '.join(self.names)}: {', '.join(facts)}>"

    def _welfare(self, resource: int, deltas: Floats) -> Floats:
        return np.mean([q.welfare(resource, deltas) for q in self._quantiles], axis=0)

    def _marginal_gini(self, resource: int, deltas: Floats) -> Floats:
        return np.mean([m.s_gini(deltas) for m in self._marginals[resource]], axis=0)

    def _share_grid(self, axes: list[Floats]) -> Floats:
        return np.mean([q.share_grid(axes) for q in self._quantiles], axis=0)

    @cached_property
    def _lattice_shares(self) -> Floats:
        """L on the midpoint lattice: implicate × rank axes × resource."""
        axes = [ilf.midpoints(LATTICE[self.dimension])] * self.dimension
        return np.stack([q.share_grid(axes) for q in self._quantiles])

    @cached_property
    def _marginals(self) -> list[list[Marginal]]:
        """By resource, then implicate. Always from the rows, never from a summary."""
        parts = [counted_rows(part) for part in self.allocation.implicates]
        return [[Marginal(x[:, j], weights) for x, weights in parts] for j in range(self.dimension)]

    def _plane_cells(self, subject: str) -> list[Cells]:
        require_two(subject, self.dimension)
        return [q.cells for q in self._quantiles if isinstance(q, PlaneQuantiles)]


def require_map(name: str, value: object) -> None:
    if not isinstance(value, LorenzMap):
        raise InputError(
            f"{name} must be a LorenzMap, not a {type(value).__name__}. Pass LorenzMap(allocation)."
        )
