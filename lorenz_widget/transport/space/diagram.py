"""The cells of ψ(u) = maxᵢ (u·xᵢ − hᵢ) in the unit cube, from one convex hull in four dimensions.

The region above ψ is an intersection of half-spaces, six of them the cube's walls. Each facet of
its polar dual is a vertex of the cells, and each edge of the dual is a face between two of them.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from ...arrays import Floats, Indices, pair_keys, sum_by
from ..polygons import Polygons, area_vectors

# Outward normals: wall 2a is uₐ = 0, and wall 2a + 1 is uₐ = 1.
_WALLS = np.kron(np.eye(3), [[-1.0], [1.0]])
_WIDEST_RATIO = 1e11
_PAIRS = np.array(list(combinations(range(4), 2)))


@dataclass(frozen=True, eq=False)
class Diagram:
    """Each face once, turning anticlockwise as seen from its `outer` cell; −1 there is a wall."""

    faces: Polygons
    inner: Indices
    outer: Indices
    count: int

    @cached_property
    def face_areas(self) -> Floats:
        corners, face = self.faces.triangles()
        return np.linalg.norm(sum_by(face, area_vectors(corners), len(self.faces)), axis=1)

    @cached_property
    def surfaces(self) -> Floats:
        """The area of all of each cell's faces."""
        _, outer, shared_areas = self.borders()
        cell, areas = np.append(self.inner, outer), np.append(self.face_areas, shared_areas)
        return np.bincount(cell, areas, self.count).astype(float)

    @cached_property
    def volumes(self) -> Floats:
        corners, cell = self.simplices()
        return np.bincount(cell, _volumes(corners), self.count).astype(float)

    def borders(self) -> tuple[Indices, Indices, Floats]:
        shared = self.outer >= 0
        return self.inner[shared], self.outer[shared], self.face_areas[shared]

    def simplices(self) -> tuple[Floats, Indices]:
        """The cells as cones from their middles, so that tiny ones lose no digits: t × 4 × 3."""
        corners, face = self.faces.triangles()
        shared = self.outer[face] >= 0
        cell = np.append(self.inner[face], self.outer[face[shared]])
        corners = np.concatenate([corners, corners[shared, ::-1]])
        sides = np.maximum(np.bincount(cell, minlength=self.count), 1)
        middle = sum_by(cell, corners.sum(axis=1) / 3, self.count) / sides[:, None]
        return np.concatenate([middle[cell, None], corners], axis=1), cell


@dataclass(frozen=True, eq=False, repr=False)
class Solids(Diagram):
    """Convex cells that fill the unit cube. `Cells` explains their members."""

    points: Floats
    weights: Floats
    heights: Floats
    cell_of_row: Indices
    steps: int

    def centroids(self) -> Floats:
        corners, cell = self.simplices()
        mass = np.abs(_volumes(corners)) + 1e-300
        moments = sum_by(cell, mass[:, None] * corners.mean(axis=1), len(self.points))
        return moments / np.bincount(cell, mass)[:, None]

    def extents(self) -> tuple[Floats, Floats, Floats]:
        corners, cell = self.simplices()
        low, high = np.ones(self.points.shape), np.zeros(self.points.shape)
        np.minimum.at(low, cell, corners.min(axis=1))
        np.maximum.at(high, cell, corners.max(axis=1))
        return low, high, self.volumes

    def jumps(self) -> Floats:
        return self.points[self.inner] - np.pad(self.points, [(0, 1), (0, 0)])[self.outer]


def _volumes(corners: Floats) -> Floats:
    return np.einsum("ij,ij->i", area_vectors(corners[:, 1:]), corners[:, 1] - corners[:, 0]) / 3


def diagram(points: Floats, heights: Floats) -> Diagram:
    count = len(points)
    vertices, touching = _vertices(points, heights)
    # Qhull splits a degenerate facet in no consistent way, so its adjacency is of no use. Any
    # split keeps the true edges, and the false ones become faces of no area.
    low, high = np.sort(touching, axis=1)[:, _PAIRS].reshape(-1, 2).T
    entries = np.flatnonzero(low < count)
    keys, face = np.unique(pair_keys(low[entries], high[entries], count + 6), return_inverse=True)
    inner, outer = np.array(np.divmod(keys, count + 6), np.intp)
    wall = outer >= count
    normals = np.vstack([points, _WALLS])[outer] - points[inner] * ~wall[:, None]
    faces = _rings(vertices[entries // len(_PAIRS)], face, normals)
    return Diagram(faces, inner, np.where(wall, -1, outer), count)


def _vertices(points: Floats, heights: Floats) -> tuple[Floats, Indices]:
    """The cells' vertices, each with four of the cells and walls that meet there."""
    count = len(points)
    size = np.abs(points).sum(axis=1)
    # A point far beyond the scale would seem to Qhull to lie in one plane with the walls.
    scale = max(np.median(size) or size.max() or 1, size.max() / _WIDEST_RATIO)
    depth = heights - points.sum(axis=1) / 2
    depth += scale - depth.min()
    dual = np.vstack(
        [
            np.column_stack([points, np.full(count, -scale)]) / depth[:, None],
            np.column_stack([2 * _WALLS, np.zeros(6)]),
        ]
    )
    try:
        hull = ConvexHull(dual)
    except QhullError:
        # Nearly coplanar clusters can defeat Qhull's merging; joggling them always ends.
        hull = ConvexHull(dual, qhull_options="QJ")
    # Facets of walls alone lie at infinity.
    finite = hull.simplices.min(axis=1) < count
    touching, planes = hull.simplices[finite].astype(np.intp), hull.equations[finite]
    # A hull spoilt by rounding can pass through the origin. Its volumes then show the fault.
    vertices = np.clip(0.5 - planes[:, :3] / np.minimum(planes[:, 4:], -1e-100), 0, 1)
    for wall in range(6):
        vertices[(touching == count + wall).any(axis=1), wall // 2] = wall % 2
    return vertices, touching


def _rings(vertices: Floats, face: Indices, normals: Floats) -> Polygons:
    """Each face's vertices, sorted anticlockwise about its normal."""
    sizes = np.bincount(face)
    spokes = vertices - (sum_by(face, vertices, len(sizes)) / sizes[:, None])[face]
    # Seen along the normal's largest coordinate, a face keeps the order of its vertices.
    facing = np.abs(normals).argmax(axis=1)
    sign = np.sign(normals[np.arange(len(sizes)), facing])
    across, up = (spokes[np.arange(len(face)), (facing[face] + turn) % 3] for turn in (1, 2))
    order = np.lexsort((np.arctan2(sign[face] * up, across), face))
    return Polygons(vertices[order], np.append(0, np.cumsum(sizes)))
