"""The vector quantile map of one implicate, behind the interface that the measures need."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ..arrays import Floats, Indices
from ..transport import Cells, solve_cells
from ..transport.points import merge_points
from ..transport.space import Polygons, Solids, solve_solids
from . import space
from .marginals import stepped_welfare
from .s_gini import welfare
from .shares import share_grid


class Quantiles(Protocol):
    """A piecewise constant map Q from ranks to holdings."""

    @property
    def cell_of_row(self) -> Indices: ...

    @property
    def points(self) -> Floats:
        """Q on each cell, k × d."""

    def holding(self, points: Floats) -> "Quantiles":
        """The same cells with other values on them."""

    def heights(self) -> Floats:
        """The h in the solver's potential φ(u) = maxᵢ (u·xᵢ − hᵢ)."""

    def centroids(self) -> Floats:
        """The centre of each cell, k × d."""

    def borders(self) -> tuple[Indices, Indices, Floats]:
        """The cells on the two sides of each inner border, and its length or area."""

    def extents(self) -> tuple[Floats, Floats, Floats]:
        """Each cell's lowest and highest rank on every axis, k × d, and its volume."""

    def simplices(self) -> tuple[Floats, Indices]:
        """The cells cut into simplices: their corners, s × (d + 1) × d, and their cells."""

    def share_grid(self, axes: list[Floats]) -> Floats:
        """∫₀ʳ Q on the product of d increasing axes, with the resources last."""

    def welfare(self, resource: int, deltas: Floats) -> Floats:
        """2^(d−1) δ ∫ (1 − uⱼ)^(δ−1) Π_{k≠j} (1 − uₖ) Qⱼ(u) du for each δ, or its limit."""


@dataclass(frozen=True, eq=False)
class LineQuantiles:
    """One resource: cell `order[i]` is the interval from `ends[i]` to `ends[i + 1]`."""

    points: Floats
    cell_of_row: Indices
    order: Indices
    ends: Floats
    # Differences of `ends` would lose a very light, very rich row.
    widths: Floats

    @staticmethod
    def sorting(points: Floats, weights: Floats) -> "LineQuantiles":
        points, weights, cell_of_row = merge_points(points, weights)
        order = np.argsort(points[:, 0])
        ends = np.append(0, np.cumsum(weights[order]))
        return LineQuantiles(points, cell_of_row, order, ends / ends[-1], weights[order] / ends[-1])

    def holding(self, points: Floats) -> Quantiles:
        return replace(self, points=points)

    def heights(self) -> Floats:
        rises = np.diff(self.points[self.order, 0], prepend=0) * self.ends[:-1]
        return np.cumsum(rises)[np.argsort(self.order)]

    def centroids(self) -> Floats:
        return self.simplices()[0].mean(axis=1)[np.argsort(self.order)]

    def borders(self) -> tuple[Indices, Indices, Floats]:
        return self.order[:-1], self.order[1:], np.ones(len(self.order) - 1)

    def extents(self) -> tuple[Floats, Floats, Floats]:
        place = np.argsort(self.order)
        return self.ends[place, None], self.ends[place + 1, None], np.diff(self.ends)[place]

    def simplices(self) -> tuple[Floats, Indices]:
        return np.column_stack([self.ends[:-1], self.ends[1:]])[..., None], self.order

    def share_grid(self, axes: list[Floats]) -> Floats:
        held = np.cumsum(self.widths * self.points[self.order, 0])
        return np.interp(axes[0], self.ends, np.append(0, held))[:, None]

    def welfare(self, resource: int, deltas: Floats) -> Floats:
        beyond = np.cumsum(self.widths[:0:-1])[::-1]
        return stepped_welfare(self.points[self.order, resource], beyond, deltas)


class PlaneQuantiles:
    def __init__(self, cells: Cells) -> None:
        self.cells, self.cell_of_row, self.points = cells, cells.cell_of_row, cells.points

    def holding(self, points: Floats) -> Quantiles:
        return PlaneQuantiles(replace(self.cells, points=points))

    def heights(self) -> Floats:
        return self.cells.heights

    def centroids(self) -> Floats:
        return self.cells.centroids()

    def borders(self) -> tuple[Indices, Indices, Floats]:
        cells, inner = self.cells, self.cells.edge_right >= 0
        lengths = np.linalg.norm(cells.edge_end - cells.edge_start, axis=1)
        return cells.edge_left[inner], cells.edge_right[inner], lengths[inner]

    def extents(self) -> tuple[Floats, Floats, Floats]:
        vertices, offsets = self.cells.outlines()
        low, high = (pick.reduceat(vertices, offsets[:-1]) for pick in (np.minimum, np.maximum))
        return low, high, self.cells.areas()

    def simplices(self) -> tuple[Floats, Indices]:
        return Polygons(*self.cells.outlines()).triangles()

    def share_grid(self, axes: list[Floats]) -> Floats:
        return share_grid(self.cells, *axes)

    def welfare(self, resource: int, deltas: Floats) -> Floats:
        return welfare(self.cells, resource, deltas)


class SpaceQuantiles:
    def __init__(self, solids: Solids) -> None:
        self.solids, self.cell_of_row, self.points = solids, solids.cell_of_row, solids.points

    def holding(self, points: Floats) -> Quantiles:
        return SpaceQuantiles(replace(self.solids, points=points))

    def heights(self) -> Floats:
        return self.solids.heights

    def centroids(self) -> Floats:
        return self.solids.centroids()

    def borders(self) -> tuple[Indices, Indices, Floats]:
        diagram = self.solids.diagram
        inner = diagram.outer >= 0
        return diagram.inner[inner], diagram.outer[inner], diagram.face_areas[inner]

    def extents(self) -> tuple[Floats, Floats, Floats]:
        corners, cell = self.simplices()
        low, high = np.ones(self.points.shape), np.zeros(self.points.shape)
        np.minimum.at(low, cell, corners.min(axis=1))
        np.maximum.at(high, cell, corners.max(axis=1))
        return low, high, self.solids.diagram.volumes

    def simplices(self) -> tuple[Floats, Indices]:
        return self.solids.diagram.tetrahedra()

    def share_grid(self, axes: list[Floats]) -> Floats:
        return space.share_grid(self.solids, axes)

    def welfare(self, resource: int, deltas: Floats) -> Floats:
        return space.welfare(self.solids, resource, deltas)


def solve_quantiles(points: Floats, weights: Floats) -> Quantiles:
    """The quantile map of weighted points."""
    if points.shape[1] == 1:
        return LineQuantiles.sorting(points, weights)
    if points.shape[1] == 3:
        return SpaceQuantiles(solve_solids(points, weights))
    return PlaneQuantiles(solve_cells(points, weights))


def shares_at(quantiles: Quantiles, ranks: Floats) -> Floats:
    """∫₀ʳ Q for each row of `ranks`, read from grids through them."""
    axes, positions = zip(*(np.unique(r, return_inverse=True) for r in ranks.T), strict=True)
    if np.prod([float(len(axis)) for axis in axes]) <= max(4 * len(ranks), 2**16):
        return quantiles.share_grid(list(axes))[positions]
    return np.concatenate([shares_at(quantiles, half) for half in np.array_split(ranks, 2)])
