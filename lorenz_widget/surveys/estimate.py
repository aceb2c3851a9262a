"""A value with its uncertainty, combined over implicates by Rubin's rules."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf, sqrt

from scipy.special import stdtrit

from ..arrays import Floats


@dataclass(frozen=True, repr=False)
class Estimate:
    """A value, with its standard error and its confidence interval at `level`.

    The squared standard error is `sampling_variance`, the mean variance within implicates, plus
    `imputation_variance`, which is (1 + 1/m) times the variance between the m implicates.
    `summarized` says whether a large sample was solved on a summary.
    """

    value: float
    sampling_variance: float
    imputation_variance: float
    degrees_of_freedom: float
    level: float
    summarized: bool

    @property
    def standard_error(self) -> float:
        return sqrt(self.sampling_variance + self.imputation_variance)

    @property
    def interval(self) -> tuple[float, float]:
        """The value ± Student's t times the standard error."""
        reach = float(stdtrit(self.degrees_of_freedom, (1 + self.level) / 2)) * self.standard_error
        return self.value - reach, self.value + reach

    def __repr__(self) -> str:
        low, high = self.interval
        summary = ", solved on a summary" if self.summarized else ""
        return (
            f"<Estimate {self.value:.4f}, standard error {self.standard_error:.2g}, "
            f"{100 * self.level:g}% interval {low:.4f} to {high:.4f}{summary}>"
        )


def by_rubins_rules(
    values: Floats, within: float, freedom: float, level: float, summarized: bool
) -> Estimate:
    """From each implicate's value, and the sampling variance with its degrees of freedom."""
    count = len(values)
    between = (1 + 1 / count) * float(values.var(ddof=1)) if count > 1 else 0.0
    freedom = _satterthwaite((within, freedom), (between, count - 1))
    return Estimate(float(values.mean()), within, between, freedom, level, summarized)


def independent_difference(first: Estimate, second: Estimate) -> Estimate:
    return Estimate(
        first.value - second.value,
        first.sampling_variance + second.sampling_variance,
        first.imputation_variance + second.imputation_variance,
        _satterthwaite(*((e.standard_error**2, e.degrees_of_freedom) for e in (first, second))),
        first.level,
        first.summarized or second.summarized,
    )


def _satterthwaite(*parts: tuple[float, float]) -> float:
    """The degrees of freedom of a sum of variances: Rubin's, if the sampling part has many."""
    total = sum(variance for variance, _ in parts)
    inverse = sum((variance / total) ** 2 / freedom for variance, freedom in parts if variance)
    return 1 / inverse if inverse else inf
