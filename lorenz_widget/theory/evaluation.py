"""Rank-dependent social evaluation (section 2.1.1, and the limits of the S-Gini)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..arrays import Floats
from ..errors import InputError, warn
from ..measures.checks import checked_ranks
from ..measures.lorenz_map import LorenzMap, checked_deltas, require_map, solution_of
from ..transport import Quantiles
from . import simplices

# By number of resources: the longest edge at the start, lest a narrow feature fall between nodes.
_LONGEST = {1: 1 / 1024, 2: 1 / 32, 3: 1 / 4}
_MOST_CUTS = 200_000
# About this much of a simplex lies outside the quadrature's outermost nodes.
_BEYOND_NODES = 0.1


def social_evaluation(
    lorenz_map: LorenzMap, weight: simplices.RankFunction, *, tolerance: float = 1e-6
) -> float:
    """S = ∫ φ(u)·Q(u) du in multiples of the means, for any weights φ on ranks (equation 2.1).

    `weight` is φ: a function from n × d ranks to n × d weights, or to n weights for all resources
    alike. The cells of `lorenz_map` are cut until the estimated error is below `tolerance`, with a
    warning if it stays above. A narrow spike away from the cube's faces can be missed. For steps,
    `measure_evaluation` is exact.
    """
    require_map("lorenz_map", lorenz_map)
    if not callable(weight):
        raise InputError("weight must be a function of ranks, such as lambda u: 1 - u.")
    tolerance = arguments.number("tolerance", tolerance, low=0)
    value, error = np.mean(
        [_integral(q, weight, tolerance) for q in solution_of(lorenz_map).quantiles], axis=0
    )
    if error > tolerance:
        warn(
            f"weight is too rough to integrate within {tolerance:g}; the error may reach "
            f"{error:.0e}. If it is a sum of steps, measure_evaluation is exact."
        )
    return float(value)


def measure_evaluation(lorenz_map: LorenzMap, ranks: ArrayLike, masses: ArrayLike = 1) -> float:
    """S = Σₖ Σⱼ mₖⱼ Lⱼ(rₖ), for a discrete measure on the ranks of `lorenz_map` (proposition 3).

    `ranks` are the k × d points rₖ. `masses` say how much the shares at each count: one number, k
    numbers or an array k × d, with none negative. This is `social_evaluation` with
    φⱼ(u) = Σₖ mₖⱼ 1{u ≤ rₖ}. Every such S prefers the more equal in the Lorenz order.
    """
    require_map("lorenz_map", lorenz_map)
    points = checked_ranks("ranks", ranks, lorenz_map.dimension).reshape(-1, lorenz_map.dimension)
    mass = arguments.numbers("masses", masses, low=0)
    if mass.shape not in ((), points.shape[:1], points.shape):
        raise InputError(
            f"masses must be one number, one for each of the {len(points)} ranks, or an array of "
            f"shape {points.shape}; their shape is {mass.shape}."
        )
    return float((lorenz_map(points).T * mass.T).sum())


def gini_evaluation(lorenz_map: LorenzMap) -> float:
    """S = Σⱼ ∫ Πₖ (1 − uₖ) Qⱼ(u) du = (1 − G) d / 2^d, the evaluation behind the Gini G.

    It is higher the more equal `lorenz_map` is.
    """
    return float(s_gini_terms(lorenz_map, 2).sum() / 2)


def s_gini_terms(lorenz_map: LorenzMap, delta: ArrayLike = 2) -> Floats:
    """For each resource, Sʲ = δⱼ ∫ (1 − uⱼ)^(δⱼ−1) Π_{k≠j} (1 − uₖ) Qⱼ(u) du.

    The evaluation behind `lorenz_map.gini(delta)` is Σ Sʲ/δⱼ. At `delta=inf` this is the Rawlsian
    limit, the integral over the face uⱼ = 0 of those ranked lowest in resource j.
    """
    require_map("lorenz_map", lorenz_map)
    welfares = solution_of(lorenz_map).welfares(checked_deltas(lorenz_map, delta))
    return welfares / 2 ** (lorenz_map.dimension - 1)


def uniform_majorization(lorenz_map: LorenzMap) -> float:
    """S = 1 − ∫ u·Q(u) du, the one such evaluation that obeys uniform majorization.

    It is higher the more equal `lorenz_map` is. With given marginals it is lowest under
    independence, so it counts dependence of either sign as a gain in equality (appendix C.3).
    """
    require_map("lorenz_map", lorenz_map)
    parts = solution_of(lorenz_map).quantiles
    return float(1 - np.mean([(q.extents()[2] @ (q.centroids() * q.points)).sum() for q in parts]))


def _integral(
    quantiles: Quantiles, weight: simplices.RankFunction, tolerance: float
) -> tuple[float, float]:
    """The integral and its estimated error, cutting the worst simplices first."""

    def estimates(corners: Floats, held: Floats) -> Floats:
        rough, fine = (
            (simplices.means("weight", weight, corners, order) * held).sum(axis=1)
            for order in (3, 4)
        )
        unseen = (simplices.overshoot("weight", weight, corners) * np.abs(held)).sum(axis=1)
        errors = np.abs(fine - rough) + _BEYOND_NODES * unseen
        return np.column_stack([fine, errors]) * simplices.volumes(corners)[:, None]

    corners, cell = simplices.refined(*quantiles.simplices(), _LONGEST[quantiles.points.shape[1]])
    held = quantiles.points[cell]
    results, cuts = estimates(corners, held), 0
    for _ in range(100):
        errors = results[:, 1]
        if errors.sum() <= tolerance or cuts > _MOST_CUTS:
            break
        worst = errors >= errors.mean()
        halves, halves_held = simplices.bisected(corners[worst]), np.tile(held[worst], (2, 1))
        corners = np.concatenate([corners[~worst], halves])
        held = np.concatenate([held[~worst], halves_held])
        results = np.concatenate([results[~worst], estimates(halves, halves_held)])
        cuts += int(worst.sum())
    value, error = results.sum(axis=0)
    return float(value), float(error)
