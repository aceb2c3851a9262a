"""The solved quantile cells and their geometry."""

from dataclasses import dataclass

import numpy as np
import shapely

from ...arrays import Floats, Indices, sum_by
from ..polygons import Polygons


@dataclass(frozen=True, eq=False, repr=False)
class Cells:
    """The cells of ψ(u) = maxᵢ (u·pointsᵢ − heightsᵢ) in the unit square, as a list of edges.

    Attributes:
        points: (k, 2) distinct points in order of first appearance. Duplicates and
            near-duplicates are merged to their weighted mean. A point so large that its cell
            is too thin for floats is rescaled, so that point × area stays right.
        weights: (k,) their weights, which sum to 1.
        heights: (k,) the heights in ψ.
        cell_of_row: (n,) the cell of each input row.
        edge_start, edge_end: (e, 2) each edge once, those on the walls included.
        edge_left: (e,) the cell on the left of start → end.
        edge_right: (e,) the cell on the right, or -1 for a wall.
        steps: the number of Newton steps taken.
    """

    points: Floats
    weights: Floats
    heights: Floats
    cell_of_row: Indices
    edge_start: Floats
    edge_end: Floats
    edge_left: Indices
    edge_right: Indices
    steps: int

    def areas(self) -> Floats:
        cell, *_, area = self._fans()
        return np.bincount(cell, area, len(self.points)).astype(float)

    def centroids(self) -> Floats:
        cell, middle, start, end, area = self._fans()
        mass = np.abs(area)
        total = np.maximum(np.bincount(cell, mass, len(middle)), np.finfo(float).tiny)
        return middle + sum_by(cell, mass[:, None] * (start + end) / 3) / total[:, None]

    def borders(self) -> tuple[Indices, Indices, Floats]:
        """The cells on the two sides of each inner border, and its size."""
        inner = self.edge_right >= 0
        lengths = np.linalg.norm(self.edge_end - self.edge_start, axis=1)
        return self.edge_left[inner], self.edge_right[inner], lengths[inner]

    def jumps(self) -> Floats:
        """The point on the left of each edge less that on its right, which past a wall is 0."""
        return self.points[self.edge_left] - np.pad(self.points, [(0, 1), (0, 0)])[self.edge_right]

    def extents(self) -> tuple[Floats, Floats, Floats]:
        """Each cell's lowest and highest rank on every axis, and its size."""
        vertices, offsets = self.outlines()
        low, high = (pick.reduceat(vertices, offsets[:-1]) for pick in (np.minimum, np.maximum))
        return low, high, self.areas()

    def simplices(self) -> tuple[Floats, Indices]:
        """The cells cut into simplices: their corners, s × (d + 1) × d, and their cells."""
        return Polygons(*self.outlines()).triangles()

    def outlines(self) -> tuple[Floats, Indices]:
        """Open counter-clockwise rings: cell i is `vertices[offsets[i]:offsets[i + 1]]`."""
        cell, middle, start, *_ = self._fans()
        order = np.lexsort((np.arctan2(start[:, 1], start[:, 0]), cell))
        offsets = np.searchsorted(cell[order], np.arange(len(middle) + 1))
        vertices = np.concatenate([self.edge_start, self.edge_end[self.edge_right >= 0]])
        return vertices[order], offsets

    def polygons(self) -> list[shapely.Polygon]:
        """The cells as valid, counter-clockwise polygons."""
        vertices, offsets = self.outlines()
        owner = np.repeat(np.arange(len(self.points)), np.diff(offsets))
        shapes = np.asarray(shapely.polygons(shapely.linearrings(vertices, indices=owner)))
        # Corners a rounding error apart can come in the wrong order.
        crossed = ~shapely.is_valid(shapes)
        shapes[crossed] = shapely.reverse(shapely.convex_hull(shapes[crossed]))
        return list(shapes)

    def _fans(self) -> tuple[Indices, Floats, Floats, Floats, Floats]:
        """A triangle for each side, from inside its cell so that tiny cells lose no digits."""
        inner = self.edge_right >= 0
        cell = np.concatenate([self.edge_left, self.edge_right[inner]])
        start = np.concatenate([self.edge_start, self.edge_end[inner]])
        end = np.concatenate([self.edge_end, self.edge_start[inner]])
        middle = sum_by(cell, start) / np.bincount(cell)[:, None]
        start, end = start - middle[cell], end - middle[cell]
        return cell, middle, start, end, (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2
