"""What a test of the Lorenz order found, and what may be concluded from it."""

from __future__ import annotations

from dataclasses import dataclass

import xarray as xr

UNSURE = "A few rows or clusters carry the variance, so the p-values may be too small."
_CLAIM = "That the first is at least as equal as the second"


@dataclass(frozen=True, eq=False, repr=False)
class DominanceTest:
    """The evidence on whether the first population is the more equal in the Lorenz order.

    A `p_value` of at most 1 − `level` rejects that it is at least as equal. A `restricted_p_value`
    that small concludes that it is strictly more equal at every rank whose coordinates all lie
    `within` a range. `reverse_p_value` and `reverse_restricted_p_value` swap the samples. `unsure`
    says that a few rows or clusters carry a sample's variance, so that all may be too small.

    The worst violation, measured in standard errors, is at `rank` and in `resource`, where the
    first's share less the second's is `gap`. A gap above 0 means that there is no violation at all.

    `gaps` has, by rank and resource, ``gap``, ``standard_error`` and ``significant``. That is −1
    where the first holds significantly less, 1 where it holds more, and else 0. All three are NaN
    at ranks that were not tested.
    """

    p_value: float
    rank: tuple[float, ...]
    resource: str
    gap: float
    reverse_p_value: float
    level: float
    gaps: xr.Dataset
    unsure: bool
    restricted_p_value: float = 1
    reverse_restricted_p_value: float = 1
    within: tuple[float, float] = (0.2, 0.9)

    @property
    def sentence(self) -> str:
        """What may be concluded, in words. It looks both ways, each at half of 1 − `level`."""
        error_rate = 1 - self.level + 1e-12
        less, more = (2 * p <= error_rate for p in (self.p_value, self.reverse_p_value))
        if more and self.restricted_p_value <= error_rate:
            sentences = [self._concluded("first", self.restricted_p_value)]
            sentences += [self._rejected(), "So the Lorenz maps cross."] if less else []
        elif less and self.reverse_restricted_p_value <= error_rate:
            sentences = [self._rejected()]
            sentences += [self._concluded("second", self.reverse_restricted_p_value)]
            sentences += [self._crossing()] if more else []
        elif less:
            sentences = [self._rejected(), self._crossing() if more else self._agree("second")]
        else:
            sentences = [f"{_CLAIM} is not rejected (p = {self.p_value:.2g}).", self._reverse(more)]
        if any(error_rate / 2 < p <= error_rate for p in (self.p_value, self.reverse_p_value)):
            sentences.append(f"Looking both ways, it takes p ≤ {error_rate / 2:.2g} to reject.")
        return " ".join([*sentences, UNSURE] if self.unsure else sentences)

    @property
    def _range(self) -> str:
        return "at every rank from {:g} to {:g}".format(*self.within)

    def _concluded(self, which: str, p_value: float) -> str:
        shown = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"
        return f"The {which} is more equal {self._range} ({shown})."

    def _agree(self, which: str) -> str:
        agree = f"The samples agree with the {which} being more equal"
        return f"{agree}, but do not show it {self._range}."

    def _rejected(self) -> str:
        return (
            f"{_CLAIM} is rejected (p = {self.p_value:.2g}): below the rank "
            f"({', '.join(f'{r:g}' for r in self.rank)}) its share of {self.resource} is lower by "
            f"{-self.gap:.2g}."
        )

    def _crossing(self) -> str:
        return (
            f"Elsewhere the first holds significantly more (p = {self.reverse_p_value:.2g}), so "
            "the Lorenz maps cross."
        )

    def _reverse(self, rejected: bool) -> str:
        shown = f"p = {self.reverse_p_value:.2g}"
        if rejected:
            return f"The reverse is rejected ({shown}). {self._agree('first')}"
        return (
            f"Nor is the reverse ({shown}): chance could explain the gaps, which does not show "
            "that there are none."
        )

    def __repr__(self) -> str:
        return f"<DominanceTest: {self.sentence}>"

    def __str__(self) -> str:
        return self.sentence
