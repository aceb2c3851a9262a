"""The correlation of normal scores, and scores turned to another. Weights sum to 1 here."""

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats, Indices

GOLDEN_FRACTION = (np.sqrt(5) - 1) / 2
# A tie of this many rows is a mass, such as those who own nothing. It exceeds the panel's class.
_MASS = 30
_MOST_ROUNDS = 30


class Dependence:
    """The second resource's scores, as `latent`·`leading` + √(1 − `latent`²)·`residual`.

    A mass of tied rows cannot be dealt apart by one score, so theirs are spread, by `jitter`,
    over the ranks that they share. That raises the correlation from `rho` to `latent`.
    """

    def __init__(self, values: Floats, weights: Floats) -> None:
        self.leading = first = _standardised(Ties(values[:, 0], weights).scores, weights)
        ties = Ties(values[:, 1], weights)
        second = _standardised(ties.scores, weights)
        self.rho = rho = float(np.clip(weights @ (first * second), -1, 1))
        if 1 - abs(rho) < 1e-12:
            # Perfectly dependent scores leave nothing to turn towards, so spread rows evenly.
            self.rho = self.latent = float(round(rho))
            even = ndtri(_evenly(np.argsort(np.lexsort((weights, first)))))
            even = _standardised(even - first * (weights @ (first * even)), weights)
            self.residual = self.jitter = even
        else:
            spread, self.latent = ties.spread_along(first, rho) if second.any() else (second, rho)
            self.residual = _standardised(spread - self.latent * first, weights)
            self.jitter = spread - second

    def scores_at(self, rows: Indices, rho: float) -> Floats:
        """The dial is stretched so that `self.rho` gives the data's order, and 0 independence."""
        knots = {-1.0: -1.0, 1.0: 1.0, self.rho: self.latent}
        if self.rho * self.latent > 0:
            knots[0.0] = 0.0
        turn = np.interp(rho, *np.transpose(sorted(knots.items())))
        return (turn * self.leading + np.sqrt(1 - turn**2) * self.residual)[rows]


class Ties:
    """A column's sets of equal values, with the normal score of each row's mid-rank."""

    def __init__(self, column: Floats, weights: Floats) -> None:
        _, self._tie = np.unique(column, return_inverse=True)
        self._weights = weights
        mass = np.bincount(self._tie, weights)
        self._ends = np.append(0, np.cumsum(mass))
        self.mid_ranks = (self._ends[1:] - mass / 2)[self._tie]
        self.scores = _score(self.mid_ranks)

    def spread_along(self, leading: Floats, rho: float) -> tuple[Floats, float]:
        """Scores with each mass laid out as a bivariate normal would have it, and their
        correlation with `leading`. Each follows from the other, so they are found in turns."""
        tie, weights, scores = self._tie, self._weights, self.scores.copy()
        rows = np.flatnonzero((np.bincount(tie, weights > 0)[tie] >= _MASS) & (weights > 0))
        rows = rows[np.lexsort((weights[rows], leading[rows], tie[rows]))]
        places = _evenly(np.arange(len(rows)))
        low, high = (_score(self._ends)[tie[rows] + side] for side in (0, 1))
        for _ in range(_MOST_ROUNDS):
            mean, deviation = rho * leading[rows], np.sqrt(max(1 - rho**2, 1e-4))
            below, up_to = (ndtr((end - mean) / deviation) for end in (low, high))
            drawn = mean + deviation * _score(below + places * (up_to - below))
            scores[rows] = np.clip(drawn, low, high)
            spread = _standardised(scores, weights)
            rho, before = float(weights @ (leading * spread)), rho
            if abs(rho - before) < 1e-3:
                break
        return spread, rho


def _score(ranks: Floats) -> Floats:
    return ndtri(np.clip(ranks, 1e-15, 1 - 1e-15))


def _evenly(positions: Indices) -> Floats:
    """Any run of consecutive positions covers the unit interval about evenly."""
    return (positions + 0.5) * GOLDEN_FRACTION % 1


def _standardised(scores: Floats, weights: Floats) -> Floats:
    centred = scores - weights @ scores
    deviation = np.sqrt(weights @ centred**2)
    return centred / deviation if deviation > 1e-12 else np.zeros_like(scores)
