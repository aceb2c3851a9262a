"""Each resource alone: the classical Lorenz curve and the Donaldson–Weymark S-Gini."""

import numpy as np

from ..arrays import Floats


class Marginal:
    """One resource's distribution, from values and positive weights that sum to 1."""

    def __init__(self, column: Floats, weights: Floats) -> None:
        order = np.argsort(column)
        self._quantiles = column[order] / (weights @ column)
        self._weights = weights[order]

    def lorenz(self, fractions: Floats) -> Floats:
        """L(p) = ∫₀ᵖ Q, the share of the poorest fraction p."""
        people = np.append(0, np.cumsum(self._weights))
        held = np.append(0, np.cumsum(self._weights * self._quantiles))
        return np.interp(fractions, people / people[-1], held)

    def s_gini(self, deltas: Floats) -> Floats:
        """G(δ) = 1 − δ ∫ (1 − p)^(δ−1) Q(p) dp, summed by parts over the steps of Q."""
        steps = np.diff(self._quantiles)
        richer = np.minimum(np.cumsum(self._weights[:0:-1])[::-1], 1)
        log_richer, steps = np.log(richer[steps > 0]), steps[steps > 0]
        gained = [(steps * np.exp(delta * log_richer)).sum() for delta in deltas]
        return 1 - self._quantiles[0] - np.array(gained)
