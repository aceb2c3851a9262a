"""Who has what: allocations, families of them, reshaping and summaries."""

from .allocation import Allocation
from .lognormal import lognormal

__all__ = ["Allocation", "lognormal"]
