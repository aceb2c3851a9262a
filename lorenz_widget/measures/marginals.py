"""The classical measures: each resource's own Lorenz curve and S-Gini, and Kendall's τ."""

import numpy as np

from ..allocations.allocation import Allocation, marginal_rows
from ..allocations.normal_grid import normal_copula
from ..arrays import Floats, Indices

# Rows times δs. Beyond this, as for the panel's curve over δ on large data, steps are joined.
_MOST_TERMS = 5_000_000


class Marginal:
    """One resource's distribution, from values and positive weights that sum to 1."""

    def __init__(self, column: Floats, weights: Floats) -> None:
        order = np.argsort(column)
        self._quantiles = column[order] / (weights @ column)
        self._weights = weights[order]
        people = np.append(0, np.cumsum(self._weights))
        self.fractions = people / people[-1]

    def lorenz(self, fractions: Floats) -> Floats:
        """L(p) = ∫₀ᵖ Q, the share of the poorest fraction p."""
        held = np.append(0, np.cumsum(self._weights * self._quantiles))
        return np.interp(fractions, self.fractions, held)

    def s_gini(self, deltas: Floats) -> Floats:
        """Donaldson and Weymark's G(δ) = 1 − δ ∫ (1 − p)^(δ−1) Q(p) dp."""
        values, beyond = self._quantiles, np.cumsum(self._weights[:0:-1])[::-1]
        if len(values) * len(deltas) > _MOST_TERMS:
            values, beyond = _fewer_steps(values, beyond)
        return 1 - stepped_welfare(values, beyond, deltas)


def _fewer_steps(values: Floats, beyond: Floats) -> tuple[Floats, Floats]:
    """Steps whose log(beyond) agree to 2 parts in 10,000 joined: S-Ginis move by under 1e-7."""
    steps, logs = np.diff(values), np.log(np.clip(beyond, 1e-300, np.nextafter(1, 0)))
    starts = np.flatnonzero(np.diff(np.floor(5000 * np.log(-logs)), prepend=-np.inf))
    joined, moments = np.add.reduceat(steps, starts), np.add.reduceat(steps * logs, starts)
    rising = joined > 0
    return np.cumsum(np.append(values[0], joined[rising])), np.exp(moments[rising] / joined[rising])


def stepped_welfare(values: Floats, beyond: Floats, deltas: Floats) -> Floats:
    """δ ∫ (1 − p)^(δ−1) Q(p) dp by parts, from Q's values and the fraction beyond each step."""
    steps = np.diff(values)
    # Below 1 however light the poorest row, so that δ = inf leaves that row alone.
    logs = np.log(np.clip(beyond[steps != 0], 1e-300, np.nextafter(1, 0)))
    steps = steps[steps != 0]
    return values[0] + np.array([steps @ np.exp(delta * logs) for delta in deltas])


def kendall_tau(first: Floats, second: Floats, weights: Floats) -> float:
    """τ-b: Σ wᵢwₖ sign(Δx) sign(Δy), over the geometric mean of the untied pairs' weights.

    With equal weights it is `scipy.stats.kendalltau`. It is NaN when a resource is constant.
    `scipy.stats.weightedtau` gives the same, but takes seven times as long on a large table.
    """
    x, y = (np.unique(column, return_inverse=True)[1] for column in (first, second))
    if not (x.any() and y.any()):
        return float("nan")
    both = np.unique(x * (y.max() + 1) + y, return_inverse=True)[1]
    untied_x, untied_y, untied_either = (_untied(codes, weights) for codes in (x, y, both))
    order = np.argsort(both, kind="stable")
    discordant = _inversions(y[order], weights[order])
    untied_both = untied_x + untied_y - untied_either
    return float(np.clip((untied_both - 2 * discordant) / np.sqrt(untied_x * untied_y), -1, 1))


def _untied(codes: Indices, weights: Floats) -> float:
    mass = np.bincount(codes, weights)
    return float(mass[1:] @ np.cumsum(mass)[:-1])


def _inversions(codes: Indices, weights: Floats) -> float:
    """The weight of pairs in decreasing order, each counted at the top bit where they differ."""
    total = 0.0
    for bit in reversed(range(int(codes.max()).bit_length())):
        # Rows arrive sorted by their higher bits, and in their first order within each run.
        prefix, high = codes >> (bit + 1), (codes >> bit) & 1
        before = np.cumsum(weights * high) - weights * high
        total += float((weights * (1 - high)) @ (before - before[np.searchsorted(prefix, prefix)]))
        order = np.argsort(codes >> bit, kind="stable")
        codes, weights = codes[order], weights[order]
    return total


def lognormal_tau(allocation: Allocation) -> float:
    """Not that of the nodes, which tie where the people that they stand for do not."""
    # A tax of 100% leaves all above its threshold with the same, so only these ranks differ.
    own = (marginal_rows(allocation, j) for j in range(2))
    untied = [weights[x < x.max() * (1 - 1e-12)].sum() for x, weights in own]
    if not 0 < min(untied) < 0.999:
        return float(2 / np.pi * np.arcsin(allocation.rho) if min(untied) else np.nan)

    def on_grid(steps: int) -> float:
        first, second = (np.append(np.linspace(0, end, steps + 1)[1:], 1) for end in untied)
        people = normal_copula(first, second, allocation.rho).clip(0)
        rows, columns = np.indices(people.shape, float).reshape(2, -1)
        return kendall_tau(rows, columns, people.ravel())

    # A grid's error is in proportion to its step, so two grids cancel it.
    return 2 * on_grid(128) - on_grid(64)
