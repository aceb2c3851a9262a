"""What a test of the Lorenz order found, and what may be concluded from it."""

from dataclasses import dataclass

import xarray as xr

UNSURE = "A few rows or clusters carry the variance, so the p-values may be too small."
_CLAIM = "That the first is at least as equal as the second"
# By whether that claim is rejected, and whether its reverse is.
_REVERSE = {
    (True, True): "Elsewhere it holds significantly more (p = {:.2g}), so the Lorenz maps cross.",
    (True, False): "The reverse is not rejected (p = {:.2g}).",
    (False, True): "The reverse is rejected (p = {:.2g}).",
    (False, False): "Nor is the reverse (p = {:.2g}): chance could explain the gaps, which does "
    "not show that there are none.",
}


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
        allowed, p, reverse = 1 - self.level + 1e-12, self.p_value, self.reverse_p_value
        less, more = 2 * p <= allowed, 2 * reverse <= allowed
        rank = ", ".join(f"{r:g}" for r in self.rank)
        sentences = [
            f"{_CLAIM} is rejected (p = {p:.2g}): below the rank ({rank}) its share of "
            f"{self.resource} is lower by {-self.gap:.2g}."
            if less
            else f"{_CLAIM} is not rejected (p = {p:.2g}).",
            _REVERSE[less, more].format(reverse),
        ]
        everywhere = "at every rank from {:g} to {:g}".format(*self.within)
        for which, leads, restricted in (
            ("first", more, self.restricted_p_value),
            ("second", less, self.reverse_restricted_p_value),
        ):
            if leads and restricted <= allowed:
                shown = "p < 0.001" if restricted < 0.001 else f"p = {restricted:.2g}"
                sentences.insert(0, f"The {which} is more equal {everywhere} ({shown}).")
            elif leads and less != more:
                agree = f"The samples agree with the {which} being more equal"
                sentences.append(f"{agree}, but do not show it {everywhere}.")
        if allowed / 2 < min(p, reverse) <= allowed:
            sentences.append(f"Looking both ways, it takes p ≤ {allowed / 2:.2g} to reject.")
        return " ".join([*sentences, UNSURE] if self.unsure else sentences)

    def __repr__(self) -> str:
        return f"<DominanceTest: {self.sentence}>"

    def __str__(self) -> str:
        return self.sentence
