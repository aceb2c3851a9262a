"""The rest of Fan, Henry, Pass and Rivero (arXiv:2203.09000), computed on the same cells."""

from .alternatives import arnold_surface, banerjee_map, taguchi_surface, zonoid_support
from .egalitarian import egalitarian_allocation, egalitarian_shares, positive_dependence
from .evaluation import (
    gini_evaluation,
    measure_evaluation,
    s_gini_terms,
    social_evaluation,
    uniform_majorization,
)
from .scale import knothe_rosenblatt_map, unnormalized_map, weighted_map
from .transfers import apply_transfer, is_monotone_regressive, is_rank_preserving

__all__ = [
    "apply_transfer",
    "arnold_surface",
    "banerjee_map",
    "egalitarian_allocation",
    "egalitarian_shares",
    "gini_evaluation",
    "is_monotone_regressive",
    "is_rank_preserving",
    "knothe_rosenblatt_map",
    "measure_evaluation",
    "positive_dependence",
    "s_gini_terms",
    "social_evaluation",
    "taguchi_surface",
    "uniform_majorization",
    "unnormalized_map",
    "weighted_map",
    "zonoid_support",
]
