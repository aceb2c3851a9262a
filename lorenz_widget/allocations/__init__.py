"""Who has what: allocations, lognormals, what-ifs and summaries."""

from .allocation import Allocation
from .lognormal import lognormal
from .synthetic import synthetic_survey

__all__ = ["Allocation", "lognormal", "synthetic_survey"]
