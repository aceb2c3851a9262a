"""A bivariate lognormal as weighted points: one for each rectangle of a grid of normal scores."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri, owens_t

from ..arrays import Floats

# Rectangles are left out once their parts of the people and of both resources add up to less.
_NEGLIGIBLE = 1e-6
# Differences of the distribution function lose their digits below this.
_LEAST_PROBABILITY = 1e-13
# As ρ nears ±1 few rectangles hold anybody, so the grid can be up to this many times finer.
_FINEST = 6
# A normal score that stands for infinity.
_FAR = 40.0


def lognormal_points(sigma: Sequence[float], rho: float, nodes: int) -> tuple[Floats, Floats]:
    """At most `nodes` points of mean 1, and their weights."""
    on_a_line = abs(rho) == 1 or min(sigma) == 0
    values, weights = _on_line(sigma, rho, nodes) if on_a_line else _on_grid(sigma, rho, nodes)
    weights = weights / weights.sum()
    return values / (weights @ values), weights


def marginal_points(sigma: float) -> tuple[Floats, Floats]:
    """One resource alone, so finely that no digit shown of it depends on the grid."""
    values, weights = _on_line((sigma, 0), 0, 100_000)
    return values[:, 0], weights


def normal_copula(first: Floats, second: Floats, rho: float) -> Floats:
    """The people in each box of ranks, from the ranks at which the boxes end."""
    scores = [np.clip(ndtri(np.append(0, ends)), -_FAR, _FAR) for ends in (first, second)]
    return _probabilities(scores[0], scores[1], np.clip(rho, -1 + 1e-12, 1 - 1e-12))


def _on_line(sigma: Sequence[float], rho: float, nodes: int) -> tuple[Floats, Floats]:
    """One score decides both resources. Intervals of it are so accurate that few are needed."""
    slopes = sigma[0], -sigma[1] if rho == -1 else sigma[1]
    count = min(nodes, round(6 * np.sqrt(nodes)))
    cuts = np.linspace(max(min(*slopes, 0) - 3.5, -6.5), min(max(slopes) + 3.5, 6.5), count + 1)
    cuts[[0, -1]] = -_FAR, _FAR
    return np.column_stack([_values(cuts, slope) for slope in slopes]), _between(cuts)


def _on_grid(sigma: Sequence[float], rho: float, nodes: int) -> tuple[Floats, Floats]:
    """The rectangles worth keeping, of the finest grid that has no more than `nodes` of them."""
    side = coarsest = int(np.sqrt(nodes))
    while True:
        cuts = [_cuts(own, rho * other, side) for own, other in (sigma, sigma[::-1])]
        first, second = map(_values, cuts, sigma)
        people = _probabilities(cuts[0], cuts[1], rho)
        fullness = people * (1 + first[:, None] + second) * (people > _LEAST_PROBABILITY)
        count = int(np.count_nonzero(fullness > _NEGLIGIBLE))
        finer = min(int(side * np.sqrt(nodes / count)), _FINEST * coarsest)
        if finer <= side:
            break
        side = finer
    kept = np.argsort(-fullness, axis=None, kind="stable")[: min(nodes, count)]
    i, j = np.divmod(np.sort(kept), side)
    weights, columns = people[i, j], []
    # A resource's holders have normal scores too, with means moved by its covariances.
    shifts = (sigma[0], rho * sigma[0]), (rho * sigma[1], sigma[1])
    # One value for a whole strip of rectangles understates the dependence, and each one's own mean
    # overstates it. So values vary along a strip as about the root of the means does; a little
    # more, by measurement, where one resource is much the more spread.
    power = np.interp(abs(sigma[0] - sigma[1]), [1, 2.5], [0.5, 0.6])
    for values, strip, (a, b) in zip((first, second), (i, j), shifts, strict=True):
        held = _probabilities(cuts[0] - a, cuts[1] - b, rho)[i, j]
        tilt = (np.maximum(held, _LEAST_PROBABILITY) / weights) ** power
        tilt *= np.bincount(strip, weights)[strip] / np.bincount(strip, weights * tilt)[strip]
        columns.append(values[strip] * tilt)
    return np.column_stack(columns), weights


def _cuts(own: float, other: float, count: int) -> Floats:
    """Densest among the mean scores of people (0) and of the holders of either resource."""
    # Where the other resource's holders are poor in this one, their ranks in it matter less.
    low, high = min(0, other / 4), max(own, other)
    centre, width = 0.5 * (low + high), 1.45 + 0.08 * (high - low)
    cuts = centre + width * ndtri(np.arange(count + 1) / count)
    return np.clip(cuts, -_FAR, _FAR)


def _between(cuts: Floats) -> Floats:
    """The probabilities of a standard normal's intervals, with their digits kept in both tails."""
    return np.where(cuts[:-1] > 0, -np.diff(ndtr(-cuts)), np.diff(ndtr(cuts)))


def _probabilities(first: Floats, second: Floats, rho: float) -> Floats:
    """Of the rectangles between two standard normals' cuts, by Owen's T function."""
    a, b = (np.where(cuts == 0, 1e-30, cuts) for cuts in (first[:, None], second))
    across = np.sqrt(1 - rho**2)
    # The distribution function, less the terms in one score alone, which differences remove.
    below = -owens_t(a, (b / a - rho) / across) - owens_t(b, (a / b - rho) / across)
    return np.diff(np.diff(below - (a * b < 0) / 2, axis=0), axis=1)


def _values(cuts: Floats, slope: float) -> Floats:
    """What stands for exp(slope·z − slope²/2) on each interval of a standard normal z.

    The intervals' means make chords that lie wholly above the Lorenz curve. Passing a twelfth of
    each step in value up to the richer neighbour makes the chords straddle the curve instead.
    """
    people, held = _between(cuts), _between(cuts - slope)
    pairs = 2 / (1 / people[1:] + 1 / people[:-1])
    passed = np.clip(pairs * np.diff(held / people) / 12, -held[1:] / 4, held[:-1] / 4)
    return (held - np.diff(passed, prepend=0, append=0)) / people
