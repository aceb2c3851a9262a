"""The solved quantile cells of three resources."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, sum_by
from .diagram import Diagram, tetrahedron_volumes


@dataclass(frozen=True, eq=False, repr=False)
class Solids:
    """Convex cells that fill the unit cube, one for each distinct point.

    Attributes:
        points: (k, 3) distinct points in order of first appearance. A point so large that its
            cell is too thin for floats is rescaled, so that point × volume stays right.
        weights: (k,) their weights, which sum to 1.
        heights: (k,) the heights in ψ(u) = maxᵢ (u·pointsᵢ − heightsᵢ).
        cell_of_row: (n,) the cell of each input row.
        diagram: the cells' faces and volumes.
        steps: the number of Newton steps taken.
    """

    points: Floats
    weights: Floats
    heights: Floats
    cell_of_row: Indices
    diagram: Diagram
    steps: int

    def centroids(self) -> Floats:
        """The centre of mass of each cell, (k, 3)."""
        corners, cell = self.diagram.tetrahedra()
        mass = np.abs(tetrahedron_volumes(corners)) + 1e-300
        moments = sum_by(cell, mass[:, None] * corners.mean(axis=1), len(self.points))
        return moments / np.bincount(cell, mass)[:, None]

    def jumps(self) -> Floats:
        """The point inside each face less that outside it, (f, 3); past a wall counts as 0."""
        inner, outer = self.diagram.inner, self.diagram.outer
        return self.points[inner] - np.where(outer[:, None] >= 0, self.points[outer], 0)
