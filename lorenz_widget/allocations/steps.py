"""The steps that make a what-if, kept so that they can be taken again on other weights."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats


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
