"""The steps of a what-if, kept so that they can be taken again on other weights.

They tax observed values, or change their dispersion and dependence. Weights sum to 1 here.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ..arrays import Floats, Indices, Mask

# Rows are split where averaging would lower the second resource's own Gini by more than this,
_MOST_AVERAGING = 0.002
# and then enough of them for it to fall by less than this.
_LEFT_AVERAGED = 1e-4


@dataclass(frozen=True)
class Reshaping:
    """None keeps what is observed."""

    sigma: tuple[float | None, ...]
    rho: float | None


@dataclass(frozen=True, eq=False)
class Tax:
    """For each resource, a rate on what lies above a threshold, which is in multiples of the mean.

    What is raised is paid back in equal parts. With a threshold of 0, debts shrink too.
    """

    rates: Floats
    thresholds: Floats

    def owed(self, values: Floats, means: Floats) -> Floats:
        """What each row pays, before the rebate. Standard errors follow from this alone."""
        return self.rates * (values - self._exempt(values, means))

    def levied(self, values: Floats, weights: Floats) -> Floats:
        """The holdings after the tax and its rebate, from weights that sum to 1."""
        means = weights @ values
        # Not the holding less what is owed, whose rounding would part those whom a rate of 1 ties.
        exempt = self._exempt(values, means)
        return exempt + (1 - self.rates) * (values - exempt) + weights @ self.owed(values, means)

    def _exempt(self, values: Floats, means: Floats) -> Floats:
        # A resource that is not taxed keeps every digit.
        applies = (self.thresholds > 0) & (self.rates > 0)
        return np.minimum(values, self.thresholds * means) * applies


Step = Reshaping | Tax


def log_deviation(column: Floats, weights: Floats) -> float:
    """The weighted standard deviation of the logarithm of the positive values."""
    positive = (column > 0) & (weights > 0)
    logs, weights = np.log(column[positive]), weights[positive]
    if np.ptp(logs) < 1e-12:
        return 0.0
    centred = logs - np.average(logs, weights=weights)
    return float(np.sqrt(np.average(centred**2, weights=weights)))


def powered(column: Floats, weights: Floats, power: float, implicates: list[Indices]) -> Floats:
    """The positive values raised to a power and rescaled to their old total. Debts stay.

    Then a larger power lowers the whole Lorenz curve. Raising debts too would shrink them beside
    the largest fortunes, and so could lower the Gini.
    """
    positive = np.maximum(column, 0)
    # Dividing by the largest first keeps large powers from overflowing.
    result = np.minimum(positive / positive[weights > 0].max(), 1) ** power * (column > 0)
    result *= (weights @ positive) / (weights @ result)
    debts = column - positive
    if not debts.any():
        return result
    # The power moves holdings between implicates, and each one's debts must keep their proportion.
    for rows in implicates:
        debts[rows] *= (weights[rows] @ result[rows]) / (weights[rows] @ positive[rows])
    result += debts
    return result * ((weights @ column) / (weights @ result))


def in_order(rows: Indices, key: Floats, *tie_breaks: Floats | Indices) -> Indices:
    """`rows` sorted by `key`, and then by the others. Sorting only the ties by those is faster."""
    rows = rows[np.argsort(key[rows])]
    same = np.diff(key[rows]) == 0
    tied = np.append(same, False) | np.append(False, same)
    rows[tied] = rows[tied][np.lexsort([k[rows[tied]] for k in (*tie_breaks[::-1], key)])]
    return rows


def dealt(
    values: Floats, weights: Floats, scores_at: Callable[[float], Floats], rho: float
) -> tuple[Indices, Floats, Floats]:
    """Increasing `values` dealt out again in the order of scores, with ties in the order given.

    A row takes the interval of ranks that is as wide as its weight, and gets the mean of the
    values there. Where that evens them out too much, it is split into a piece for each instead.
    Returns each piece's row, its value, and its fraction of the row.
    """
    deal = _Deal(values, weights, scores_at(rho))
    # Rows that must be split at one ρ are split at all, or their Gini would waver as ρ moves.
    deals = chain([deal], (_Deal(values, weights, scores_at(other)) for other in (-1, 0, 1)))
    if deal.loss.sum() > _LEFT_AVERAGED and any(d.loss.sum() > _MOST_AVERAGING for d in deals):
        return deal.pieces(split=deal.loss > _LEFT_AVERAGED / len(values))
    return deal.takers, deal.means, np.ones(len(values))


class _Deal:
    """The rows in their turn to take, the mean that each gets, and the Gini that this loses."""

    def __init__(self, values: Floats, weights: Floats, scores: Floats) -> None:
        given = np.arange(len(values))
        self.takers = in_order(given, scores, given)
        turn, held, width = _overlaps(values, weights, weights[self.takers])
        first = np.flatnonzero(np.diff(turn, prepend=-1))
        whole = np.bincount(turn, width)
        fraction = width / whole[turn]
        # Measured from its first piece, a row that lies within one value gets exactly that value.
        excess = fraction * (held - held[first][turn])
        self.means = held[first] + np.bincount(turn, excess)
        # The Gini is 2 cov(rank, value) / mean, and averaging loses the covariance within a row.
        from_middle = np.cumsum(fraction) - turn - (fraction + 1) / 2
        self.loss = np.bincount(turn, excess * from_middle) * whole**2
        self.loss *= 2 / (weights.sum() * (weights @ values))
        self._turn, self._first, self._held, self._fraction = turn, first, held, fraction

    def pieces(self, split: Mask) -> tuple[Indices, Floats, Floats]:
        apart = split[self._turn]
        kept = apart.copy()
        kept[self._first] = True
        held = np.where(apart, self._held, self.means[self._turn])
        return self.takers[self._turn[kept]], held[kept], np.where(apart, self._fraction, 1)[kept]


def _overlaps(values: Floats, widths: Floats, new_widths: Floats) -> tuple[Indices, Floats, Floats]:
    """A step function cut at other intervals' ends: each piece's interval, value and width."""
    last = np.flatnonzero(np.diff(values, append=np.inf))
    old_ends, new_ends = np.cumsum(widths)[last], np.cumsum(new_widths)
    # The last value reaches to the last interval's end, however the two running sums round.
    ends = np.concatenate([new_ends, old_ends[old_ends < new_ends[-1]][: len(last) - 1]])
    merged = np.argsort(ends, kind="stable")
    width, closes = np.diff(ends[merged], prepend=0), merged < len(new_ends)
    interval: Indices = np.cumsum(closes) - closes
    step = np.arange(len(ends)) - interval
    # Slivers are that rounding too. An interval that is lost in it keeps one piece.
    kept = width > 1e-9 * np.minimum(np.diff(old_ends, prepend=0)[step], new_widths[interval])
    lost = closes & (np.bincount(interval, kept) == 0)[interval]
    width[lost] = new_widths[interval[lost]]
    kept |= lost
    return interval[kept], values[last][step[kept]], width[kept]
