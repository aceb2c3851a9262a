"""Results by group and year, and how far they can be trusted."""

from .estimate import Estimate
from .inference import estimate_difference, estimate_gini
from .resampling import Bootstrap, ReplicateWeights
from .results import by_group

__all__ = [
    "Bootstrap",
    "Estimate",
    "ReplicateWeights",
    "by_group",
    "estimate_difference",
    "estimate_gini",
]
