"""Inequality in several resources at once, by the Lorenz map of optimal transport.

The method is that of Fan, Henry, Pass and Rivero, arXiv:2203.09000.
"""

from .allocations import Allocation, lognormal
from .data import read_table
from .errors import DataWarning, InputError, SolveError
from .measures import LorenzMap, compare, sweep
from .panel import LorenzPanel

__all__ = [
    "Allocation",
    "DataWarning",
    "InputError",
    "LorenzMap",
    "LorenzPanel",
    "SolveError",
    "compare",
    "lognormal",
    "read_table",
    "sweep",
]
