"""What another sample would do to a what-if: its rebate, threshold, σ and ρ are all estimated."""

from typing import NamedTuple

import numpy as np

from ..allocations.allocation import Allocation, counted_rows, row_masses
from ..allocations.reshape import Reshaping, Tax
from ..allocations.what_if import history, observed
from ..arrays import Floats, Indices

# In means. What is owed is linear but for kinks, so any small step gives its slopes.
_NUDGE = 1e-6


class Shift(NamedTuple):
    """An estimate, such as the rebate, that moves everyone's holding of a resource.

    Both are counted rows × resources: each row's `influence` on the estimate, and the `direction`
    in which the row's holding moves with it, over the mean.
    """

    influence: Floats
    direction: Floats


def is_reshaped(allocation: Allocation) -> bool:
    return any(isinstance(step, Reshaping) for _, step in history(allocation))


def observed_rows(allocation: Allocation) -> Indices:
    """For each counted row, its position in the observed data. A new ρ may have split rows."""
    whole, pieces = row_masses(observed(allocation)), counted_rows(allocation)[1]
    if len(whole) == len(allocation):
        return np.flatnonzero(whole)
    return np.searchsorted(np.cumsum(whole)[:-1], np.cumsum(pieces) - pieces / 2)


def tax_shifts(allocation: Allocation) -> tuple[Floats, list[Shift]]:
    """The counted rows' holdings before the taxes, over the means, and what those taxes shift."""
    values, weights = counted_rows(allocation)
    means = weights @ values
    taxes: list[tuple[Floats, Tax]] = []
    for before, step in history(allocation):
        taxes = [*taxes, (counted_rows(before)[0] / means, step)] if isinstance(step, Tax) else []
    holdings, ones = taxes[0][0] if taxes else values / means, np.ones(len(means))
    shifts: list[Shift] = []
    for held, tax in taxes:
        owed = tax.owed(held, ones)
        by_holding = (tax.owed(held + _NUDGE, ones) - owed) / _NUDGE
        by_mean = (tax.owed(held, ones + _NUDGE) - owed) / _NUDGE
        for k, (influence, direction) in enumerate(shifts):
            paid = by_holding * direction
            shifts[k] = Shift(influence, direction - paid + weights @ paid)
        shifts.append(Shift(holdings - 1, weights @ by_mean - by_mean))
        shifts.append(Shift(owed - weights @ owed, np.ones_like(held)))
    # Results are read over the means, so a shift in proportion to the holdings changes none.
    return holdings, [Shift(i, d - (weights @ d) * values / means) for i, d in shifts]
