"""The solved quantile cells of three resources."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, sum_by
from .diagram import Diagram, tetrahedron_volumes


@dataclass(frozen=True, eq=False, repr=False)
class Solids:
    """Convex cells that fill the unit cube. `diagram` has their faces; see `Cells` for the rest."""

    points: Floats
    weights: Floats
    heights: Floats
    cell_of_row: Indices
    diagram: Diagram
    steps: int

    def centroids(self) -> Floats:
        corners, cell = self.simplices()
        mass = np.abs(tetrahedron_volumes(corners)) + 1e-300
        moments = sum_by(cell, mass[:, None] * corners.mean(axis=1), len(self.points))
        return moments / np.bincount(cell, mass)[:, None]

    def borders(self) -> tuple[Indices, Indices, Floats]:
        return self.diagram.borders()

    def extents(self) -> tuple[Floats, Floats, Floats]:
        corners, cell = self.simplices()
        low, high = np.ones(self.points.shape), np.zeros(self.points.shape)
        np.minimum.at(low, cell, corners.min(axis=1))
        np.maximum.at(high, cell, corners.max(axis=1))
        return low, high, self.diagram.volumes

    def simplices(self) -> tuple[Floats, Indices]:
        return self.diagram.tetrahedra()

    def jumps(self) -> Floats:
        """The point inside each face less that outside it, (f, 3); past a wall counts as 0."""
        inner, outer = self.diagram.inner, self.diagram.outer
        return self.points[inner] - np.where(outer[:, None] >= 0, self.points[outer], 0)
