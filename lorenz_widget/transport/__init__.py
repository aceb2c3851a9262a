"""Exact optimal transport from the uniform unit square to weighted points."""

from lorenz_widget.transport.cells import Cells
from lorenz_widget.transport.solve import solve_cells

__all__ = ["Cells", "solve_cells"]
