"""Scale: importance weights, the unnormalised map and the Knothe–Rosenblatt limit (section 1.3)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations.allocation import Allocation, normalized_rows
from ..arrays import Floats
from ..errors import InputError
from ..measures import LorenzMap
from ..measures.checks import checked_ranks, require_allocation
from ..measures.lorenz_map import map_of
from ..measures.solution import solve
from .rows import held_below, rank_intervals

# Below this ratio the lesser resource drowns in the rounding error of the greater.
_LEAST_RATIO = 1e-7
# As pickles of the first release name it.
_WeightedMap = LorenzMap


def weighted_map(
    allocation: Allocation, importance: ArrayLike, *, exact: bool = False
) -> LorenzMap:
    """The Lorenz map of `allocation` when resource j counts λⱼ times in ranking people.

    Lⱼ(r) = (1/λⱼ) ∫_{[0, r]} Qⱼ(u) du, where Q is the vector quantile of (λⱼ Xⱼ / μⱼ). Dividing by
    λⱼ keeps the results shares. The map's ranks, shares and indices all follow this ranking.

    `importance` is λ: a positive number, or one for each resource. Only their ratios matter, and
    equal ones give `LorenzMap`. `exact` is as for that class.
    """
    require_allocation(allocation)
    return _ranked_by(allocation, _importance(importance, allocation.dimension), exact)


def unnormalized_map(
    allocation: Allocation, importance: ArrayLike = 1, *, exact: bool = False
) -> Callable[[ArrayLike], Floats]:
    """r ↦ ∫_{[0, r]} Q(u) du in the units of `allocation`, for the quantile Q of the raw values.

    The function takes … × d ranks, and gives … × d amounts per head of the whole population. It is
    Shorrocks's generalised Lorenz curve for one resource, and ends at the means. Ranks depend on
    the units: with `importance` λ, people are ranked on (λⱼ Xⱼ). `exact` is as for `LorenzMap`.
    """
    require_allocation(allocation)
    factors = _importance(importance, allocation.dimension)
    maps = [_ranked_by(part, factors * part.means, exact) for part in allocation.implicates]
    return _UnnormalizedMap(maps)


def knothe_rosenblatt_map(allocation: Allocation, rank: ArrayLike) -> Floats:
    """Shares below `rank` (… × d) when people are ranked on the first resource, ties on the next.

    The ranks in `allocation` are (F(x₁), F(x₂ | x₁), …). `weighted_map` tends to this as each
    λⱼ₊₁ / λⱼ vanishes.
    """
    require_allocation(allocation)
    ranks = checked_ranks("rank", rank, allocation.dimension)
    shares = [
        held_below(ranks, *rank_intervals(points, weights), weights[:, None] * points)
        for points, weights in normalized_rows(allocation)
    ]
    return np.mean(shares, axis=0)


@dataclass(frozen=True)
class _UnnormalizedMap:
    """A class, because a closure could not be pickled."""

    implicates: list[LorenzMap]

    def __call__(self, rank: ArrayLike) -> Floats:
        return np.mean([m(rank) * m.allocation.means for m in self.implicates], axis=0)


def _ranked_by(allocation: Allocation, importance: Floats, exact: bool) -> LorenzMap:
    ratios = importance / importance.max()
    if ratios.min() < _LEAST_RATIO:
        raise InputError(
            f"With this importance and these units, one resource counts {ratios.min():.1e} times "
            f"as much as another, and the least that can be solved is {_LEAST_RATIO:g}. Use "
            "knothe_rosenblatt_map for the limit."
        )
    return map_of(solve(allocation, exact, ratios))


def _importance(importance: ArrayLike, dimension: int) -> Floats:
    factors = arguments.per_resource("importance", importance, dimension, low=0)
    if not factors.all():
        raise InputError("importance must be above 0. Use knothe_rosenblatt_map for the limit.")
    return factors
