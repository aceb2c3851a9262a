"""Exact optimal transport from the uniform unit square to weighted points."""

from .cells import Cells
from .solve import solve_cells

__all__ = ["Cells", "solve_cells"]
