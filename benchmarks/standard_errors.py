"""Do the standard errors and the intervals keep their word? On synthetic samples.

The true spread is the standard deviation of the estimate over many fresh samples. Beside it
stands the root mean square of their standard errors, and how often their 95% intervals hold the
population's value. Name some of intervals, bootstrap, what_ifs, aversion, three and speed to run
those alone.
"""

import sys
import time
import warnings
import zlib
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.stats import norm

import lorenz_widget as lw
from lorenz_widget.arrays import Floats
from lorenz_widget.surveys import (
    Bootstrap,
    Linearization,
    ReplicateWeights,
    by_group,
    estimate_difference,
    estimate_gini,
    estimate_shares,
)
from lorenz_widget.surveys.doubts import largest_delta
from lorenz_widget.surveys.resampling import Resampling

ROWS, RHO = 400, 0.6
CLUSTER = np.arange(ROWS) // 10
STRATA = np.arange(ROWS) // 100
MILD, HEAVY = (1, 1), (1, 2.4)
Draw = Callable[[Generator], lw.Allocation]
# After tuning anything on a simulation, give it another title, and so other random numbers.
SEED = 60_413


def generator(title: str) -> Generator:
    """Each simulation has random numbers of its own."""
    return np.random.default_rng([SEED, zlib.crc32(title.encode())])


def holdings(scores: Floats, sigma: ArrayLike, rho: float = RHO) -> Floats:
    """Lognormal resources from independent normal scores; the first raises both."""
    common, apart = scores.T * np.sqrt([[(1 + rho) / 2], [(1 - rho) / 2]])
    return np.exp(np.column_stack([common + apart, common - apart]) * sigma)


def simple(rng: Generator, sigma: ArrayLike, rho: float = RHO, rows: int = ROWS) -> lw.Allocation:
    return lw.Allocation(holdings(rng.normal(size=(rows, 2)), sigma, rho))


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


def clustered_in_strata(rng: Generator, sigma: ArrayLike) -> lw.Allocation:
    """As `clustered`, with the clusters drawn from four strata of what they share."""
    edges = np.array([0, 0.4, 0.7, 0.9, 1])
    shared, own = rng.normal(size=(2, ROWS, 2))
    shared[:, 0] = norm.ppf(rng.uniform(edges[STRATA], edges[STRATA + 1]))
    scores = np.sqrt(0.7) * shared[10 * CLUSTER] + np.sqrt(0.3) * own
    return lw.Allocation(holdings(scores, sigma), np.diff(edges)[STRATA])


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


def rate(hits: ArrayLike) -> str:
    """With the simulation's own standard error."""
    share = np.mean(hits)
    return f"{share:6.1%} ± {100 * np.sqrt(share * (1 - share) / np.size(hits)):.1f}"


def simulate(
    title: str,
    samples: int,
    draw: Callable[..., lw.Allocation],
    sigma: ArrayLike,
    design: Linearization | Bootstrap,
    versus_rho: float | None = None,
    rank: ArrayLike | None = None,
) -> None:
    rng, population = generator(title), lw.LorenzMap(lw.lognormal(sigma, RHO))
    truths = [population.gini(), *([] if rank is None else population(rank))]
    if versus_rho is not None:
        truths[0] -= lw.LorenzMap(lw.lognormal(sigma, versus_rho)).gini()
    found, warned = [], []
    for _ in range(samples):
        sample = lw.LorenzMap(draw(rng, sigma))
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            if versus_rho is None:
                estimates = [estimate_gini(sample, resampling=design, progress=False)]
            else:
                other = draw(rng, sigma, versus_rho)
                estimates = [estimate_difference(sample, other, resampling=design)]
            warned.append(bool(heard))
            estimates += [] if rank is None else estimate_shares(sample, rank, resampling=design)
        found.append([(e.value, e.standard_error, *e.interval) for e in estimates])
    titles = [title, *(f"  share {j} below {rank}" for j in (1, 2))]
    for name, truth, table in zip(titles, truths, np.transpose(found, (1, 2, 0)), strict=False):
        values, errors, low, high = table
        spread, error = values.std(ddof=1), np.sqrt(np.mean(errors**2))
        print(
            f"{name:<42}{samples:8}{spread:8.4f}{error:8.4f}{error / spread:7.2f}  "
            f"{rate((low <= truth) & (truth <= high))}"
            + (f"{np.mean(warned):8.0%}" if name == title else ""),
            flush=True,
        )


def heading(title: str) -> None:
    print(f"\n{title:<42} samples  spread   error  ratio  covered        warned")


def intervals() -> None:
    heading(f"Linearization, {ROWS} rows")
    plain = Linearization()
    simulate("Simple sample, σ = (1, 1)", 1000, simple, MILD, plain, rank=(0.5, 0.5))
    simulate("Simple sample, σ = (1, 2.4)", 1000, simple, HEAVY, plain, rank=(0.5, 0.5))
    simulate("Difference, ρ = 0.6 against 0", 500, simple, MILD, plain, versus_rho=0)
    simulate("Five implicates", 300, imputed, MILD, plain)
    simulate("40 clusters", 1000, clustered, MILD, Linearization(CLUSTER))
    simulate("40 clusters, ignored", 200, clustered, MILD, plain)
    both = Linearization(CLUSTER, STRATA)
    simulate("40 clusters in 4 strata", 1000, clustered_in_strata, MILD, both)
    simulate(
        "σ = (1, 2.4), 4 strata, rich oversampled",
        1000,
        oversampled,
        HEAVY,
        Linearization(strata=STRATA),
    )


def bootstrap() -> None:
    print("\nBootstrap of 50 over Linearization: their standard errors on the same 20 samples")
    for title, draw, sigma, design in (
        ("Simple sample, σ = (1, 1)", simple, MILD, {}),
        ("Simple sample, σ = (1, 2.4)", simple, HEAVY, {}),
        (
            "40 clusters in 4 strata",
            clustered_in_strata,
            MILD,
            {"cluster": CLUSTER, "strata": STRATA},
        ),
    ):
        rng, variances = generator(title), np.zeros(2)
        for seed in range(20):
            sample = lw.LorenzMap(draw(rng, sigma))
            variances += [
                estimate_gini(sample, resampling=each, progress=False).sampling_variance
                for each in (Bootstrap(50, seed, **design), Linearization(**design))
            ]
        print(f"{title:<42}{np.sqrt(variances[0] / variances[1]):8.2f}", flush=True)


def what_ifs() -> None:
    """The true spread comes from many samples, and the errors from the first few of them."""
    print(f"\n{'What-ifs of 200 rows':<42}  spread   error  ratio   observed less it, paired")
    for title, change, linear in (
        ("Taxes of 60% and 10%", lambda a: a.taxed((0.6, 0.1)), True),
        ("50% above twice the mean", lambda a: a.taxed(0.5, thresholds=2), True),
        ("σ = 0.5, by Bootstrap", lambda a: a.reshaped(sigma=0.5), False),
        ("ρ = 0, by Bootstrap", lambda a: a.reshaped(rho=0), False),
    ):
        rng, values, errors = generator(title), [], []
        for seed in range(400):
            sample = simple(rng, MILD, rows=200)
            before, after = lw.LorenzMap(sample), lw.LorenzMap(change(sample))
            values.append((after.gini(), before.gini() - after.gini()))
            if linear or seed < 40:
                design = Linearization() if linear else Bootstrap(15, seed)
                options: dict = {"resampling": design, "progress": False}
                gain = estimate_difference(before, after, paired=True, **options)
                errors.append((estimate_gini(after, **options).standard_error, gain.standard_error))
        spread, error = np.std(values, axis=0, ddof=1), np.sqrt(np.mean(np.square(errors), axis=0))
        ratios = "".join(f"{ratio:7.2f}" for ratio in error / spread)
        print(f"{title:<42}{spread[0]:8.4f}{error[0]:8.4f}{ratios}", flush=True)


def covered(sample: lw.Allocation, design: Resampling, deltas: Floats, truths: Floats) -> Floats:
    """For each δ, the estimate's error, and whether its interval holds the truth."""
    options: dict = {"deltas": deltas, "ilf": False, "resampling": design, "progress": False}
    found = by_group(sample.to_frame(), sample.names, weights="weight", **options)
    holds = (found["s_gini_low"] <= truths) & (truths <= found["s_gini_high"])
    return np.array([found["s_gini"] - truths, holds])


def aversion() -> None:
    print("\nIntervals that hold the truth, at the largest δ with no warning and at 3 times that")
    for count, sizes in ((1, (100, 1000)), (2, (100, 400, 2000))):
        for sigma, rho in ((0.5, 0.6), (1, 0), (1.8, 0.6)):
            population = lw.LorenzMap(lw.lognormal(sigma, rho, nodes=10_000))
            for rows in sizes:
                title = f"{rows:,} rows of {count}, σ = {sigma}, ρ = {rho}"
                deltas, rng = largest_delta(rows, count) * np.array([1, 3]), generator(title)
                both = [(population.marginal_gini(d)[0], population.gini(d)) for d in deltas]
                truths = np.array(both)[:, count - 1]
                draws = (simple(rng, sigma, rho, rows).values[:, :count] for _ in range(200))
                found = [covered(lw.Allocation(x), Linearization(), deltas, truths) for x in draws]
                rates = "  ".join(map(rate, np.array(found)[:, 1].T))
                print(f"{title:<42} δ = {deltas[0]:<4} {rates}", flush=True)


def three() -> None:
    """Independent resources, whose S-Gini is that of each alone."""
    print("\nThree resources with σ = 1, by a Bootstrap of 12: the bias, and intervals that hold")
    rows, rng = 150, generator("Three independent resources")
    deltas = np.array([2, 3, 9])
    truths = np.array([lw.LorenzMap(lw.lognormal()).marginal_gini(delta)[0] for delta in deltas])
    draws = (lw.Allocation(rng.lognormal(size=(rows, 3))) for _ in range(100))
    found = np.array([covered(a, Bootstrap(12, k), deltas, truths) for k, a in enumerate(draws)])
    for delta, (errors, holds) in zip(deltas, found.T, strict=True):
        print(f"{rows} rows, δ = {delta}{errors.mean():9.4f}  {rate(holds)}", flush=True)


def seconds(run: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        run()
        times.append(time.process_time() - start)
    return min(times)


def speed() -> None:
    print("\nLinearization with its solve, over the solve alone")
    rng = np.random.default_rng(0)
    for rows, resources in ((50, 2), (400, 2), (5000, 2), (200_000, 2), (400, 1), (200_000, 1)):
        sample = lw.Allocation(simple(rng, MILD, rows=rows).values[:, :resources])
        repeats = 3 if rows > 400 else 20
        plain = seconds(lambda s=sample: lw.LorenzMap(s).gini(), repeats)
        both = seconds(partial(estimate_gini, sample, resampling=Linearization()), repeats)
        print(f"{rows:>9,} rows of {resources}{both / plain:8.2f}   ({1000 * both:.1f} ms)")
    households = 4595
    values = np.tile(simple(rng, HEAVY, rows=households).values, (5, 1))
    noisy = values * rng.lognormal(0, 0.1, values.shape)
    sample = lw.Allocation(noisy, implicate=np.arange(5).repeat(households))
    weights = rng.poisson(1, (households, 999))

    def replicated() -> None:
        estimate_gini(sample, resampling=ReplicateWeights(weights, "bootstrap", linearize=True))

    print(f"999 linearized replicates at the SCF's size: {seconds(replicated, 2):.1f} s")


def main(*parts: str) -> None:
    for part in (intervals, bootstrap, what_ifs, aversion, three, speed):
        if not parts or part.__name__ in parts:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", lw.DataWarning)
                part()


if __name__ == "__main__":
    main(*sys.argv[1:])
