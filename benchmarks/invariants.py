"""What must hold of any solved allocation, checked without the solver's own geometry."""

from fractions import Fraction

import numpy as np
import shapely

import lorenz_widget as lw
from lorenz_widget.arrays import Floats
from lorenz_widget.measures.space import share_grid
from lorenz_widget.transport import Cells, Solids

# By number of resources.
TOLERANCE = {2: 1e-8, 3: 1e-6}
_SAMPLED_CELLS = 200


def cell_misses(cells: Cells, points: Floats, weights: Floats) -> dict[str, float]:
    """By how much each property of an optimal transport is missed, by name. All should be 0."""
    weights = weights / weights.sum()
    size = np.maximum(weights @ np.abs(points), 1e-300)
    due = np.bincount(cells.cell_of_row, weights)
    held = np.column_stack([np.bincount(cells.cell_of_row, weights * x) for x in points.T])
    means = held / due[:, None]
    shapes = cells.polygons()
    areas = shapely.area(shapes)
    huge = (np.abs(means) > 1000 * size).any(axis=1)
    exact_areas = areas.copy()
    exact_areas[huge] = [_exact_area(cells, cell) for cell in np.flatnonzero(huge)]
    merged_away = np.abs(points - means[cells.cell_of_row]) / (np.abs(points) + 1e-5 * size)
    return {
        "areas": np.abs(areas - due).sum(),
        "holdings": (np.abs(cells.points * exact_areas[:, None] - held) / size).sum(axis=0).max(),
        "merging": (weights @ merged_away).max(),
        "inside the square": np.abs(shapely.total_bounds(shapes) - [0, 0, 1, 1]).max(),
        "valid polygons": float((~shapely.is_valid(shapes)).sum()),
        "convex": (shapely.area(shapely.convex_hull(shapes)) - areas).sum(),
        "square borders": _skew(cells, means),
        "optimal": _regret(cells, means, size.max()),
    }


def map_misses(solved: lw.LorenzMap, points: Floats, weights: Floats) -> dict[str, float]:
    """The same for a `LorenzMap` of `points`, whose means are 1."""
    ranks = np.linspace(0, 1, 11)
    whole = np.ones_like(ranks)
    sides = [solved(np.column_stack(pair)) for pair in [(ranks, whole), (whole, ranks)]]
    classical = solved.marginal_lorenz(ranks)
    boxed = shapely.area(shapely.clip_by_rect(solved.cells, 0, 0, 0.6, 0.7))
    cell = solved.cell_of_row
    clipped = (weights * (boxed / np.bincount(cell, weights))[cell]) @ points
    misses = {
        "L(1, 1) = 1": np.abs(solved((1, 1)) - 1).max(),
        "above the classical curves": max((classical - sides[j])[:-1, j].max() for j in range(2)),
        "shares by clipping": np.abs(solved((0.6, 0.7)) - clipped).max(),
    }
    return {name: miss / (weights @ np.abs(points)).max() for name, miss in misses.items()}


def solid_misses(solids: Solids, points: Floats, weights: Floats) -> dict[str, float]:
    """The same for three resources whose means are 1, and weights that add up to 1."""
    size, cell = (weights @ np.abs(points)).max(), solids.cell_of_row
    due = np.bincount(cell, weights)
    means = np.column_stack([np.bincount(cell, weights * x) for x in points.T]) / due[:, None]
    corners, owner = solids.simplices()
    volumes = np.bincount(owner, np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))) / 6
    worth = solids.centroids() @ means.T - solids.heights
    sizes = np.abs(means).sum(axis=1) + size
    return {
        "volumes": np.abs(volumes - due).sum(),
        "L(1, 1, 1) = 1": np.abs(share_grid(solids, [np.ones(1)] * 3) - 1).max() / size,
        "merging": (weights @ np.abs(points - means[cell])).max() / size,
        "fills the cube": np.abs(due @ solids.centroids() - 0.5).max(),
        "optimal": ((worth - worth.diagonal()[:, None]) / (sizes + sizes[:, None])).max(),
    }


def broken(misses: dict[str, float], resources: int = 2) -> dict[str, float]:
    return {name: float(miss) for name, miss in misses.items() if not miss <= TOLERANCE[resources]}


def _exact_area(cells: Cells, cell: int) -> float:
    """In rational arithmetic, since a huge point magnifies any rounding of its area."""
    twice = 0
    for sign, side in [(1, cells.edge_left == cell), (-1, cells.edge_right == cell)]:
        for edge in np.hstack([cells.edge_start[side], cells.edge_end[side]]):
            x0, y0, x1, y1 = map(Fraction, edge)
            twice += sign * (x0 * y1 - x1 * y0)
    return float(twice / 2)


def _skew(cells: Cells, means: Floats) -> float:
    """A border is square to the line between its two points, however close they are."""
    unscaled = np.isclose(cells.points, means, rtol=1e-14, atol=0).all(axis=1)
    inner = (cells.edge_right >= 0) & unscaled[cells.edge_left] & unscaled[cells.edge_right]
    between = cells.points[cells.edge_right[inner]] - cells.points[cells.edge_left[inner]]
    along = (cells.edge_end - cells.edge_start)[inner]
    return np.abs((along * between).sum(axis=1) / np.hypot(*between.T)).max(initial=0)


def _regret(cells: Cells, points: Floats, size: float) -> float:
    """No point is worth more at a cell's corner than the cell's own: Kantorovich's certificate."""
    vertices, offsets = cells.outlines()
    sizes, worst = np.abs(points).sum(axis=1) + size, 0.0
    for cell in np.unique(np.linspace(0, len(points) - 1, _SAMPLED_CELLS).astype(int)):
        worth = vertices[offsets[cell] : offsets[cell + 1]] @ points.T - cells.heights
        worst = max(worst, ((worth - worth[:, [cell]]) / (sizes + sizes[cell])).max())
    return worst
