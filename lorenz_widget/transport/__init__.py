"""Exact optimal transport from uniform ranks to weighted points, in the plane and in space."""

from .plane.cells import Cells
from .plane.solve import solve_cells

__all__ = ["Cells", "solve_cells"]
