"""Integrating over intervals, triangles and tetrahedra, given as s × (d + 1) × d corners."""

from collections.abc import Callable
from functools import cache
from itertools import combinations, product
from math import factorial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import roots_jacobi

from .. import arguments
from ..arrays import Floats, Indices
from ..errors import InputError

RankFunction = Callable[[Floats], ArrayLike]


def evaluated(name: str, function: RankFunction, ranks: Floats) -> Floats:
    """A user's function at n × d ranks, as n × d; one value a rank serves for every resource."""
    values = arguments.numbers(f"What {name} returns", function(ranks))
    if values.shape not in ((), (len(ranks),), (len(ranks), 1), ranks.shape):
        raise InputError(
            f"{name} must turn ranks of shape {ranks.shape} into an array of that shape, or one "
            f"value for each rank; it returned shape {values.shape}."
        )
    return np.broadcast_to(values[:, None] if values.ndim == 1 else values, ranks.shape)


def volumes(corners: Floats) -> Floats:
    return np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / factorial(corners.shape[2])


def means(name: str, function: RankFunction, corners: Floats, order: int) -> Floats:
    """The function's mean over each simplex, s × d: exact up to degree 2·`order` − 1."""
    total = np.zeros((len(corners), corners.shape[2]))
    for node, weight in _rule(corners.shape[2], order):
        total += weight * evaluated(name, function, node @ corners)
    return total


def overshoot(name: str, function: RankFunction, corners: Floats) -> Floats:
    """How far the function strays at the corners beyond what its values inside explain, s × d.

    A step or a peak beside a face lies outside every quadrature node, and shows only here.
    """
    centres = corners.mean(axis=1)

    def toward_corners(way: float) -> Floats:
        spots = centres + way * (corners.transpose(1, 0, 2) - centres)
        return np.array([evaluated(name, function, spot) for spot in spots])

    inner = np.concatenate([toward_corners(0.7), evaluated(name, function, centres)[None]])
    strays = np.abs(toward_corners(1 - 1e-7) - inner[:-1]).max(axis=0)
    return np.maximum(strays - 3 * np.ptp(inner, axis=0), 0)


def bisected(corners: Floats) -> Floats:
    """Each simplex cut across its longest edge: all the first halves, then all the second."""
    lengths, edges = _edges(corners)
    rows, (start, end) = np.arange(len(corners)), edges[lengths.argmax(axis=1)].T
    first, second = corners.copy(), corners.copy()
    first[rows, start] = second[rows, end] = (corners[rows, start] + corners[rows, end]) / 2
    return np.concatenate([first, second])


def refined(corners: Floats, cell: Indices, longest: float) -> tuple[Floats, Indices]:
    """Simplices cut until no edge exceeds `longest`, less those of no volume, with their cells."""
    solid = volumes(corners) > 0
    corners, cell = corners[solid], cell[solid]
    while (long := _edges(corners)[0].max(axis=1) > longest).any():
        corners = np.concatenate([corners[~long], bisected(corners[long])])
        cell = np.concatenate([cell[~long], cell[long], cell[long]])
    return corners, cell


def _edges(corners: Floats) -> tuple[Floats, Indices]:
    edges = np.array(list(combinations(range(corners.shape[1]), 2)))
    return np.linalg.norm(corners[:, edges[:, 0]] - corners[:, edges[:, 1]], axis=2), edges


@cache
def _rule(dimension: int, order: int) -> list[tuple[Floats, float]]:
    """Stroud's conical product rule: barycentric nodes, with weights that sum to 1."""
    factors = [np.transpose(roots_jacobi(order, dimension - 1 - k, 0)) for k in range(dimension)]
    rule, total = [], np.prod([factor[:, 1].sum() for factor in factors])
    for nodes, weights in map(np.transpose, product(*factors)):
        fractions = (nodes + 1) / 2
        remaining = np.append(1, np.cumprod(1 - fractions))
        rule.append((remaining * np.append(fractions, 1), float(weights.prod() / total)))
    return rule
