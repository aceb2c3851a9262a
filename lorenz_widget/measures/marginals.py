"""Each resource alone: the classical Lorenz curve and the Donaldson–Weymark S-Gini."""

import numpy as np

from ..arrays import Floats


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
        return 1 - stepped_welfare(self._quantiles, np.cumsum(self._weights[:0:-1])[::-1], deltas)


def stepped_welfare(values: Floats, beyond: Floats, deltas: Floats) -> Floats:
    """δ ∫ (1 − p)^(δ−1) Q(p) dp by parts, from Q's values and the fraction beyond each step."""
    steps = np.diff(values)
    # Below 1 however light the poorest row, so that δ = inf leaves that row alone.
    logs = np.log(np.clip(beyond[steps != 0], 1e-300, np.nextafter(1, 0)))
    steps = steps[steps != 0]
    return values[0] + np.array([steps @ np.exp(delta * logs) for delta in deltas])
