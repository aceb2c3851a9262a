"""Exact optimal transport from the uniform unit cube to weighted points."""

from .polygons import Polygons
from .solids import Solids
from .solve import solve_solids

__all__ = ["Polygons", "Solids", "solve_solids"]
