"""Each resource alone: the classical Lorenz curve and the Donaldson–Weymark S-Gini."""

import numpy as np

from ..arrays import Floats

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
        """G(δ) = 1 − δ ∫ (1 − p)^(δ−1) Q(p) dp."""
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
