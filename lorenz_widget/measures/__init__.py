"""What follows from the quantile cells: the Lorenz map, its curves, indices and orders."""

from .compare import Comparison, compare
from .decomposition import decompose
from .lorenz_map import LorenzMap
from .sweep import sweep

__all__ = ["Comparison", "LorenzMap", "compare", "decompose", "sweep"]
