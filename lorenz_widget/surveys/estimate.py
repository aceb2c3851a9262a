"""A value with its uncertainty, combined over implicates by Rubin's rules."""

from dataclasses import dataclass
from math import inf, sqrt

from scipy.special import ndtri, stdtrit

from ..arrays import Floats


@dataclass(frozen=True, repr=False)
class Estimate:
    """A value, with its standard error and its confidence interval.

    `value` is the sample's own, averaged over its m implicates. `sampling_variance` is the mean
    variance within them, and `imputation_variance` is (1 + 1/m) times the variance between them.

    The interval at `level` uses Student's t, whose `degrees_of_freedom` for a design are its
    clusters less its strata. `skewness` is how lopsided the sampling error is, and `kurtosis` how
    unsure its variance; both are 0 unless `Linearization` measured them. `summarized` says whether
    a large sample was solved on a summary.
    """

    value: float
    sampling_variance: float
    imputation_variance: float
    degrees_of_freedom: float
    level: float
    summarized: bool
    skewness: float = 0
    kurtosis: float = 0

    @property
    def standard_error(self) -> float:
        """The root of the two variances' sum."""
        return sqrt(self.sampling_variance + self.imputation_variance)

    @property
    def interval(self) -> tuple[float, float]:
        """The value ± Student's t times the standard error, widened for skewness and kurtosis."""
        tail = (1 + self.level) / 2
        usual = float(stdtrit(self.degrees_of_freedom, tail))
        # Satterthwaite's degrees of freedom, and the Cornish–Fisher shift of a studentised sum.
        wide = max(usual, float(stdtrit(2 / self.kurtosis, tail))) if self.kurtosis > 0 else usual
        shift = self.skewness * (2 * float(ndtri(tail)) ** 2 + 1) / 6
        below, above = (max(usual, wide + side * shift) * self.standard_error for side in (-1, 1))
        return self.value - below, self.value + above

    def __repr__(self) -> str:
        low, high = self.interval
        summary = ", solved on a summary" if self.summarized else ""
        return (
            f"<Estimate {self.value:.4f}, standard error {self.standard_error:.2g}, "
            f"{100 * self.level:g}% interval {low:.4f} to {high:.4f}{summary}>"
        )


def by_rubins_rules(
    values: Floats, cumulants: Floats, freedom: float, level: float, summarized: bool
) -> Estimate:
    """From each implicate's value, and the sampling error's second to fourth cumulants."""
    count, (within, third, fourth) = len(values), cumulants.tolist()
    between = (1 + 1 / count) * float(values.var(ddof=1)) if count > 1 else 0.0
    total = within + between
    if between > 1e-12 * total:
        # Barnard and Rubin (1999): never more than the complete data would have. Their formula
        # falls to 0 with the sampling variance, where the implicates' own spread is what counts.
        observed = freedom * (freedom + 1) / (freedom + 3) * within / total
        rubins = (count - 1) * (total / between) ** 2
        least = min(freedom, count - 1) * between / total
        freedom = max(observed * rubins / (observed + rubins), least)
    shape = _standardised(total, third, fourth)
    return Estimate(float(values.mean()), within, between, freedom, level, summarized, *shape)


def independent_difference(first: Estimate, second: Estimate) -> Estimate:
    one, other = first.standard_error, second.standard_error
    return Estimate(
        first.value - second.value,
        first.sampling_variance + second.sampling_variance,
        first.imputation_variance + second.imputation_variance,
        satterthwaite((one**2, first.degrees_of_freedom), (other**2, second.degrees_of_freedom)),
        first.level,
        first.summarized or second.summarized,
        *_standardised(
            one**2 + other**2,
            first.skewness * one**3 - second.skewness * other**3,
            first.kurtosis * one**4 + second.kurtosis * other**4,
        ),
    )


def satterthwaite(*parts: tuple[float, float]) -> float:
    """The degrees of freedom of a sum of independent variances, each given with its own."""
    total = sum(variance for variance, _ in parts)
    inverse = sum((variance / total) ** 2 / freedom for variance, freedom in parts if variance)
    return 1 / inverse if inverse else inf


def _standardised(variance: float, third: float, fourth: float) -> tuple[float, float]:
    return (third / variance**1.5, fourth / variance**2) if variance > 1e-24 else (0, 0)
