"""From weighted points to their quantile cells."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats, Indices
from ...errors import SolveError
from ..points import HUGE, merge_points, with_exact_holdings
from ..start import independent_heights
from .cells import Cells
from .diagram import LARGEST, Diagram
from .mesh import EAST, NORTH, SOUTH, WEST
from .newton import converge
from .settling import settle


def solve_cells(points: Floats, weights: Floats, *, tolerance: float = 1e-9) -> Cells:
    """Split the unit square into one cell for each point, with its weight as area.

    The misses |area − weight| add up to at most `tolerance`, rounding error aside, even when each
    is counted by the share of a resource that it misplaces. Raises `SolveError` if that cannot be
    reached.
    """
    points, weights = np.asarray(points, float), np.divide(weights, np.sum(weights))
    sizes = np.maximum(weights @ np.abs(points), np.finfo(float).tiny)
    points, weights, cell_of_row = merge_points(points, weights, 1e-10, small=1e-5 * sizes)
    importance = np.maximum(1, (np.abs(points) / sizes).max(axis=1))
    # Dividing by a power of two changes no digit.
    unit = np.ldexp(1.0, np.frexp(sizes.max())[1])
    # Neighbours then lie close together in memory.
    order = np.argsort(points[:, 0])

    diagram = _first_diagram(points[order], weights[order], unit)
    diagram, steps = converge(diagram, weights[order], importance[order], tolerance)
    # Measured from the smallest point, heights keep the most digits.
    smallest = np.abs(points[order]).sum(axis=1).argmin(keepdims=True)
    heights = diagram.heights.rise(smallest, np.argsort(order)) * unit
    cells = Cells(points, weights, heights, cell_of_row, *_edges(diagram, order), steps)
    if importance.max() < HUGE:
        return cells
    held = with_exact_holdings(points, weights, cells.areas(), importance, tolerance)
    return replace(cells, points=held)


def _first_diagram(points: Floats, weights: Floats, unit: float) -> Diagram:
    scaled = np.where(np.abs(points) > unit / LARGEST, points / unit, 0)
    if not np.abs(scaled).max() < LARGEST:
        raise SolveError(
            f"A row holds over {LARGEST:.0e} times the mean, with next to no weight. Leave it out."
        )
    if settle(diagram := Diagram(scaled, independent_heights(scaled, weights))):
        return diagram
    raise SolveError("Some rows are too much alike to be given a quantile cell each. Round them.")


def _edges(diagram: Diagram, cell: Indices) -> tuple[Floats, Floats, Indices, Indices]:
    """The borders as `Cells` lists them, with the corners on a wall exactly on it."""
    mesh, count = diagram.mesh, diagram.count
    corners = diagram.corners.view(float).reshape(-1, 2).clip(0, 1)
    for wall, axis, place in [(WEST, 0, 0), (SOUTH, 1, 0), (EAST, 0, 1), (NORTH, 1, 1)]:
        corners[mesh.face[mesh.origin == count + wall], axis] = place
    start, end, left, right = diagram.borders(corners.view(complex).ravel())
    start, end = np.where(left < right, [start, end], [end, start])
    kept = start != end
    start_xy, end_xy = (ends[kept].view(float).reshape(-1, 2) for ends in (start, end))
    left, right = np.append(cell, [-1] * 4)[np.sort([left[kept], right[kept]], axis=0)]
    return start_xy, end_xy, left, right
