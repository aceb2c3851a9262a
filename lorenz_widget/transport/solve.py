"""From weighted points to their quantile cells."""

import numpy as np

from ..arrays import Floats, Indices
from ..errors import SolveError
from .cells import Cells
from .diagram import Diagram
from .flips import settle
from .merging import merge_points
from .mesh import EAST, NORTH, SOUTH, WEST
from .newton import converge
from .start import independent_heights


def solve_cells(
    points: Floats, weights: Floats, *, tolerance: float = 1e-9, start: Cells | None = None
) -> Cells:
    """Split the unit square into one cell for each point, with its weight as area.

    The misses |area − weight| add up to at most `tolerance`, even when each is counted by the
    share of a resource that it misplaces. Raises `SolveError` if that cannot be reached.
    """
    points, weights = np.asarray(points, float), np.divide(weights, np.sum(weights))
    sizes = np.maximum(weights @ np.abs(points), np.finfo(float).tiny)
    points, weights, cell_of_row = merge_points(points, weights, 1e-10, small=1e-5 * sizes)
    importance = np.maximum(1, (np.abs(points) / sizes).max(axis=1))
    # A power of two changes no digit.
    unit = np.ldexp(1.0, np.frexp(sizes.max())[1])
    scaled = np.where(np.abs(points) > 1e-40 * unit, points / unit, 0)

    diagram = Diagram(scaled, independent_heights(scaled, (weights + 1 / len(weights)) / 2))
    if not settle(diagram):
        raise SolveError("The points are too close together to be given a quantile cell each.")
    diagram, steps = converge(diagram, weights, importance, tolerance)
    heights = diagram.heights.rounded[: diagram.count] * unit
    return Cells(points, weights, heights, cell_of_row, *_edges(diagram), steps)


def _edges(diagram: Diagram) -> tuple[Floats, Floats, Indices, Indices]:
    """The borders as `Cells` lists them, with the corners on a wall exactly on it."""
    mesh, count = diagram.mesh, diagram.count
    corners = diagram.corners.view(float).reshape(-1, 2).clip(0, 1)
    for wall, axis, place in [(WEST, 0, 0), (SOUTH, 1, 0), (EAST, 0, 1), (NORTH, 1, 1)]:
        corners[mesh.face[mesh.origin == count + wall], axis] = place
    start, end, left, right = diagram.borders(corners.view(complex).ravel())
    start, end = np.where(left < right, [start, end], [end, start])
    left, right = np.minimum(left, right), np.maximum(left, right)
    kept = start != end
    start_xy, end_xy = (ends[kept].view(float).reshape(-1, 2) for ends in (start, end))
    return start_xy, end_xy, left[kept], np.where(right < count, right, -1)[kept]
