"""Find the heights that give every cell its weight."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu
from scipy.spatial import ConvexHull

from lorenz_widget.arrays import Floats, Indices
from lorenz_widget.errors import SolveError
from lorenz_widget.transport.cells import Cells
from lorenz_widget.transport.merging import merge_points
from lorenz_widget.transport.start import starting_heights

WALLS = np.array([[-1.0, 0], [1, 0], [0, -1], [0, 1]])


def solve_cells(
    points: Floats, weights: Floats, *, tolerance: float = 1e-9, start: Cells | None = None
) -> Cells:
    """Split the unit square into one cell for each point, with its weight as area."""
    x, w, cell_of_row = merge_points(np.asarray(points, float), weights / np.sum(weights))
    k = len(x)
    size = np.abs(x).sum(axis=1)
    importance = 1 + size / (size @ w or 1)
    heights = starting_heights(x, (w + 1 / k) / 2)
    edges, areas = _diagram(x, heights)
    length = 1.0
    for steps in range(300):
        error = np.abs(areas - w).sum()
        if np.abs(areas - w) @ importance <= tolerance:
            return Cells(x, w, heights, cell_of_row, *edges, float(error), steps)
        a, b, i, j = (e[edges[3] >= 0] for e in edges)
        c = np.hypot(*(a - b).T) / np.hypot(*(x[i] - x[j]).T)
        laplacian = coo_array(
            (np.r_[c, c, -c, -c], (np.r_[i, j, i, j], np.r_[i, j, j, i])), shape=(k, k)
        ).tocsc()
        step = np.r_[0, splu(laplacian[1:, 1:], "MMD_AT_PLUS_A", 0).solve((areas - w)[1:])]
        length = min(1, 4 * length)
        while length > 1e-9:
            new_edges, new_areas = _diagram(x, heights + length * step)
            if (new_areas > np.minimum(areas, w) / 10).all() and abs(new_areas - w).sum() < error:
                break
            length /= 2
        else:
            break
        heights, edges, areas = heights + length * step, new_edges, new_areas
    raise SolveError(f"The cell areas still miss their weights by {error:.1e} in all.")


def _diagram(x: Floats, heights: Floats) -> tuple[tuple[Floats, Floats, Indices, Indices], Floats]:
    k = len(x)
    depth = heights - x.sum(axis=1) / 2
    scale = np.median(np.abs(x).sum(axis=1)) or np.abs(x).max() or 1
    depth = depth - depth.min() + scale
    dual = np.column_stack([x, np.full(k, -scale)]) / depth[:, None]
    hull = ConvexHull(np.vstack([dual, np.column_stack([2 * WALLS, np.zeros(4)])]))
    real = hull.simplices.min(axis=1) < k
    vertices = np.clip(
        0.5 - hull.equations[:, :2] / np.where(real, hull.equations[:, 3], 1)[:, None], 0, 1
    )
    for wall in range(4):
        vertices[(hull.simplices == k + wall).any(axis=1), wall // 2] = wall % 2
    facet, corner = np.nonzero(hull.neighbors > np.arange(len(real))[:, None])
    pair = np.sort([hull.simplices[facet, (corner + s) % 3] for s in (1, 2)], axis=0)
    a, b = vertices[facet], vertices[hull.neighbors[facet, corner]]
    keep = (pair[0] < k) & (a != b).any(axis=1)
    a, b, (left, right) = a[keep], b[keep], pair[:, keep].astype(np.intp)
    wall = right >= k
    outward = np.vstack([x, WALLS])[right] - x[left] * ~wall[:, None]
    backward = ((b - a)[:, 0] * outward[:, 1] > (b - a)[:, 1] * outward[:, 0])[:, None]
    a, b = np.where(backward, b, a), np.where(backward, a, b)
    strip = (a[:, 0] + b[:, 0]) * (b[:, 1] - a[:, 1]) / 2
    areas = np.bincount(left, strip, k) - np.bincount(right, strip, k)[:k]
    return (a, b, left, np.where(wall, -1, right)), areas
