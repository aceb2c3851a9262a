"""Results by group and year, and how far they can be trusted."""

from .dominance import dominance_test
from .dominance_result import DominanceTest
from .estimate import Estimate
from .inference import estimate_difference, estimate_gini, estimate_shares
from .resampling import Bootstrap, Linearization, ReplicateWeights
from .results import by_group

__all__ = [
    "Bootstrap",
    "DominanceTest",
    "Estimate",
    "Linearization",
    "ReplicateWeights",
    "by_group",
    "dominance_test",
    "estimate_difference",
    "estimate_gini",
    "estimate_shares",
]
