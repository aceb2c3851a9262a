"""Is the bootstrap's standard error within 20% of the true spread? A simulation on synthetic data.

The true spread is the standard deviation of the estimate over many fresh samples. Beside it
stands the root mean square of the standard errors of the first few, and how often their 95%
intervals hold the population's value.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.stats import norm

import lorenz_widget as lw
from lorenz_widget.arrays import Floats
from lorenz_widget.surveys import Bootstrap, estimate_difference, estimate_gini

ROWS, SAMPLES, BOOTSTRAPPED, REPLICATES = 400, 500, 80, 40
CLUSTER = np.arange(ROWS) // 10
STRATA = np.arange(ROWS) // 100
RHO = 0.6


def holdings(scores: Floats, sigma: ArrayLike, rho: float = RHO) -> Floats:
    """Lognormal resources from independent normal scores; the first raises both."""
    common, apart = scores.T * np.sqrt([[(1 + rho) / 2], [(1 - rho) / 2]])
    return np.exp(np.column_stack([common + apart, common - apart]) * sigma)


def simple(rng: Generator, sigma: ArrayLike, rho: float = RHO) -> lw.Allocation:
    return lw.Allocation(holdings(rng.normal(size=(ROWS, 2)), sigma, rho))


def oversampled(rng: Generator, sigma: ArrayLike) -> lw.Allocation:
    """Four strata of equal size in the sample, the last for the richest 1%."""
    edges = np.array([0, 0.6, 0.9, 0.99, 1])
    common = norm.ppf(rng.uniform(edges[STRATA], edges[STRATA + 1]))
    scores = np.column_stack([common, rng.normal(size=ROWS)])
    return lw.Allocation(holdings(scores, sigma), np.diff(edges)[STRATA])


def clustered(rng: Generator, sigma: ArrayLike) -> lw.Allocation:
    """Neighbours share 70% of their variance."""
    shared, own = rng.normal(size=(2, ROWS, 2))
    return lw.Allocation(holdings(np.sqrt(0.7) * shared[CLUSTER] + np.sqrt(0.3) * own, sigma))


def imputed(rng: Generator, sigma: ArrayLike) -> lw.Allocation:
    """40% of the second resource is drawn five times from its regression's posterior."""
    logs = np.log(simple(rng, sigma).values)
    seen = rng.random(ROWS) > 0.4
    design = np.column_stack([np.ones(ROWS), logs[:, 0]])
    fit, (squares,), *_ = np.linalg.lstsq(design[seen], logs[seen, 1])
    spread = np.linalg.inv(design[seen].T @ design[seen])
    implicates = np.tile(logs, (5, 1, 1))
    for implicate in implicates:
        variance = squares / rng.chisquare(seen.sum() - 2)
        expected = design[~seen] @ rng.multivariate_normal(fit, variance * spread)
        implicate[~seen, 1] = rng.normal(expected, np.sqrt(variance))
    return lw.Allocation(np.exp(implicates).reshape(-1, 2), implicate=np.arange(5).repeat(ROWS))


def gini(allocation: lw.Allocation) -> float:
    return lw.LorenzMap(allocation).gini()


def simulate(
    title: str,
    draw: Callable[..., lw.Allocation],
    sigma: ArrayLike,
    *,
    versus_rho: float | None = None,
    held_to_target: bool = True,
    **design: Any,
) -> None:
    rng = np.random.default_rng(0)
    truth, estimator = gini(lw.lognormal(sigma, RHO)), estimate_gini
    draws = [draw]
    if versus_rho is not None:
        truth, estimator = truth - gini(lw.lognormal(sigma, versus_rho)), estimate_difference
        draws.append(partial(draw, rho=versus_rho))
    values, estimates = [], []
    for seed in range(SAMPLES):
        maps = [lw.LorenzMap(one(rng, sigma)) for one in draws]
        values.append(maps[0].gini() - sum(other.gini() for other in maps[1:]))
        if seed < BOOTSTRAPPED:
            resampling = Bootstrap(REPLICATES, seed, **design)
            estimates.append(estimator(*maps, resampling=resampling, progress=False))
    spread = np.std(values, ddof=1)
    error = np.sqrt(np.mean([estimate.standard_error**2 for estimate in estimates]))
    covered = np.mean([e.interval[0] <= truth <= e.interval[1] for e in estimates])
    verdict = "within 20%" if abs(error / spread - 1) <= 0.2 else "NOT within 20%"
    print(
        f"{title:<44}{spread:8.4f}{error:8.4f}{error / spread:7.2f}{covered:9.0%}  {verdict}"
        f"{'' if held_to_target else ' (a known limit)'}",
        flush=True,
    )


def main() -> None:
    print(f"{SAMPLES} samples of {ROWS} rows; {BOOTSTRAPPED} bootstrapped {REPLICATES} times")
    print(f"{'':<44}{'spread':>8}{'error':>8}{'ratio':>7}{'covered':>9}")
    mild, heavy = (1, 1), (1, 2.4)
    simulate("Simple random sample, σ = 1", simple, mild)
    simulate("Difference, ρ = 0.6 against 0", simple, mild, versus_rho=0)
    simulate("Five implicates", imputed, mild)
    simulate("Clusters, given", clustered, mild, cluster=CLUSTER)
    simulate("Clusters, ignored", clustered, mild, held_to_target=False)
    simulate("σ₂ = 2.4, the rich oversampled, strata given", oversampled, heavy, strata=STRATA)
    simulate("σ₂ = 2.4, simple random sample", simple, heavy)


if __name__ == "__main__":
    main()
