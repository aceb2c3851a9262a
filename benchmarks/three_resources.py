"""Time and memory for 1,000 synthetic people with three resources, against 15 s and 1 GB.

Each case runs in a fresh process: the solve, then shares, the S-Gini and the ILF's grid.
"""

import time
from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

import lorenz_widget as lw
from lorenz_widget.arrays import Floats

from .memory import in_fresh_process

POINTS = 1000
MOST_SECONDS, MOST_MEGABYTES = 15, 1000


def lognormal(rng: Generator, rho: float, sigma: ArrayLike) -> Floats:
    scores = rng.multivariate_normal(np.zeros(3), rho + (1 - rho) * np.eye(3), POINTS)
    return np.exp(scores * sigma)


def independent(rng: Generator) -> lw.Allocation:
    return lw.Allocation(lognormal(rng, 0, 1))


def tightly_linked(rng: Generator) -> lw.Allocation:
    return lw.Allocation(lognormal(rng, 0.99, 1))


def survey(rng: Generator) -> lw.Allocation:
    """Income, heavy-tailed wealth with zeros, health on five steps, and sampling weights."""
    income, wealth, health = lognormal(rng, 0.6, (1, 2.4, 1)).T
    wealth[wealth < 0.03] = 0
    steps = 1 + np.digitize(health, [0.25, 0.6, 1.5, 4])
    return lw.Allocation(np.column_stack([income, wealth, steps]), rng.lognormal(0, 1, POINTS))


def product_grid(rng: Generator) -> lw.Allocation:
    axes = rng.lognormal(size=(3, round(POINTS ** (1 / 3))))
    return lw.Allocation(np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3))


def measure(case: Callable[[Generator], lw.Allocation]) -> tuple[float, float]:
    allocation = case(np.random.default_rng(0))
    start = time.perf_counter()
    m = lw.LorenzMap(allocation)
    solved = time.perf_counter()
    m((0.5, 0.5, 0.5)), m.gini(), m.ilf()
    return solved - start, time.perf_counter() - start


def main() -> None:
    print(f"{POINTS:,} points; targets: {MOST_SECONDS} s in all, {MOST_MEGABYTES} MB at peak")
    for case in (independent, tightly_linked, survey, product_grid):
        (solve, total), megabytes = in_fresh_process(measure, case)
        verdict = "met" if total <= MOST_SECONDS and megabytes <= MOST_MEGABYTES else "MISSED"
        print(
            f"{case.__name__:15} solve {solve:5.1f} s   in all {total:5.1f} s   "
            f"{megabytes:4.0f} MB   {verdict}"
        )


if __name__ == "__main__":
    main()
