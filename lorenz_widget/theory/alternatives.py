"""Earlier proposals for a Lorenz curve of several resources (section 1.4.1).

Each takes an `Allocation`, needs no transport, and is averaged over implicates.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..allocations.allocation import Allocation, counted_rows, normalized_rows
from ..arrays import Floats
from ..errors import InputError
from ..measures.checks import checked_ranks, checked_vectors, require_allocation
from ..measures.marginals import Marginal
from .rows import held_below, in_batches, rank_intervals


def taguchi_surface(allocation: Allocation, holdings: ArrayLike) -> Floats:
    """The fraction of people with at most `holdings` of everything, then their shares.

    It is (F(x), E[X₁ 1{X ≤ x}] / μ₁, E[X₂ 1{X ≤ x}] / μ₂, …). The limits x are … × d, in the units
    of `allocation`, and the result is … × (d + 1).
    """
    require_allocation(allocation)
    limits = checked_vectors("holdings", holdings, allocation.dimension, infinite=True)

    def surface(values: Floats, weights: Floats, batch: Floats) -> Floats:
        amounts = np.column_stack([weights, weights[:, None] * values / (weights @ values)])
        return (values <= batch[:, None]).all(axis=2) @ amounts

    parts = map(counted_rows, allocation.implicates)
    return np.mean([in_batches(partial(surface, x, w), limits, len(w)) for x, w in parts], axis=0)


def arnold_surface(allocation: Allocation, fractions: ArrayLike) -> Floats:
    """The share of the product X₁X₂ held by those among the poorest `fractions` in each resource.

    It is E[X₁X₂ 1{F₁(X₁) ≤ p₁, F₂(X₂) ≤ p₂}] / E[X₁X₂] for each p in an array … × d. Ties in
    `allocation` are spread evenly over their ranks. Under independence it is the product of the
    marginal Lorenz curves.
    """
    require_allocation(allocation)
    ranks = checked_ranks("fractions", fractions, allocation.dimension)
    surfaces = []
    for points, weights in normalized_rows(allocation):
        products = weights * points.prod(axis=1)
        if products.sum() <= 0:
            raise InputError(
                "Arnold's surface divides by the mean product of the resources, and in this "
                "allocation that is not positive. Use an allocation where someone holds them all."
            )
        starts, widths = np.dstack([rank_intervals(x[:, None], weights) for x in points.T])
        surfaces.append(held_below(ranks, starts, widths, products / products.sum()))
    return np.mean(surfaces, axis=0)


def zonoid_support(allocation: Allocation, direction: ArrayLike) -> Floats:
    """The support function of Koshevoy and Mosler's Lorenz zonoid, h(p) = E[(p₀ + p·X/μ)₊].

    The zonoid of `allocation` holds (fraction of people, shares) for every group, and h is the most
    that p·(fraction, shares) reaches on it. `direction` is p, an array … × (d + 1): a coefficient
    for people, then one for each resource. One zonoid lies inside another, and is the more equal,
    if its h is nowhere larger.
    """
    require_allocation(allocation)
    directions = checked_vectors("direction", direction, allocation.dimension + 1)

    def support(points: Floats, weights: Floats, batch: Floats) -> Floats:
        return np.maximum(batch[:, :1] + batch[:, 1:] @ points.T, 0) @ weights

    parts = normalized_rows(allocation)
    return np.mean([in_batches(partial(support, x, w), directions, len(w)) for x, w in parts], 0)


def banerjee_map(allocation: Allocation, rank: ArrayLike) -> Floats:
    """For each resource j of `allocation`, the Lorenz curve at rⱼ of a mixture with the others.

    The mixture is (Xⱼ/μⱼ + Σₖ Xₖ/(d μₖ)) / 2, so the results are not shares of any resource. They
    have the shape of `rank`, which is … × d.
    """
    require_allocation(allocation)
    ranks = checked_ranks("rank", rank, allocation.dimension)
    maps = []
    for points, weights in normalized_rows(allocation):
        mixtures = (points.T + points.mean(axis=1)) / 2
        curves = [Marginal(x, weights).lorenz(ranks[..., j]) for j, x in enumerate(mixtures)]
        maps.append(np.stack(curves, axis=-1))
    return np.mean(maps, axis=0)
