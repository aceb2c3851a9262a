"""The vector quantile map of one implicate, behind the interface that the measures need."""

from typing import Protocol

import numpy as np

from ..arrays import Floats, Indices
from ..errors import InputError
from ..transport import Cells, solve_cells
from .s_gini import welfare
from .shares import share_grid


class Quantiles(Protocol):
    """A piecewise constant map Q from ranks to holdings."""

    @property
    def cell_of_row(self) -> Indices: ...

    @property
    def points(self) -> Floats:
        """Q on each cell, k × d."""

    def centroids(self) -> Floats:
        """The centre of each cell, k × d."""

    def share_grid(self, axes: list[Floats]) -> Floats:
        """∫₀ʳ Q on the product of d increasing axes, with the resources last."""

    def welfare(self, resource: int, deltas: Floats) -> Floats:
        """2^(d−1) δ ∫ (1 − uⱼ)^(δ−1) Π_{k≠j} (1 − uₖ) Qⱼ(u) du for each δ."""


class PlaneQuantiles:
    def __init__(self, points: Floats, weights: Floats, similar: Quantiles | None) -> None:
        start = similar.cells if isinstance(similar, PlaneQuantiles) else None
        self.cells: Cells = solve_cells(points, weights, start=start)
        self.cell_of_row, self.points = self.cells.cell_of_row, self.cells.points

    def centroids(self) -> Floats:
        return self.cells.centroids()

    def share_grid(self, axes: list[Floats]) -> Floats:
        return share_grid(self.cells, *axes)

    def welfare(self, resource: int, deltas: Floats) -> Floats:
        return welfare(self.cells, resource, deltas)


def solve_quantiles(points: Floats, weights: Floats, similar: Quantiles | None = None) -> Quantiles:
    """The quantile map of weighted points. `similar` is a solved neighbour to start from."""
    if points.shape[1] != 2:
        raise InputError("A Lorenz map needs two resources.")
    return PlaneQuantiles(points, weights, similar)


def shares_at(quantiles: Quantiles, ranks: Floats) -> Floats:
    """∫₀ʳ Q for each row of `ranks`, read from grids through them."""
    axes, positions = zip(*(np.unique(r, return_inverse=True) for r in ranks.T), strict=True)
    if np.prod([float(len(axis)) for axis in axes]) <= max(4 * len(ranks), 2**16):
        return quantiles.share_grid(list(axes))[positions]
    return np.concatenate([shares_at(quantiles, half) for half in np.array_split(ranks, 2)])
