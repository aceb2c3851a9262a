"""Does the test of dominance err as seldom as it claims, and find what is there? At 5%.

For synthetic pairs it prints how often `p_value` and `reverse_p_value` reject, how often the
sentence names a direction, and how often `restricted_p_value` concludes.
"""

import warnings
from functools import partial

import numpy as np
from numpy.random import Generator

import lorenz_widget as lw
from benchmarks.standard_errors import CLUSTER, Draw, clustered, generator, rate, simple
from lorenz_widget.surveys import Linearization, dominance_test


def simulate(title: str, pairs: int, first: Draw, second: Draw, cluster: object = None) -> None:
    rng, design, found = generator(title), Linearization(cluster), []
    for seed in range(pairs):
        test = dominance_test(first(rng), second(rng), resampling=design, draws=399, seed=seed)
        p_values = test.p_value, test.reverse_p_value, test.restricted_p_value
        rejects, reverse, concludes = (p <= 0.05 for p in p_values)
        named = "chance could explain" not in test.sentence
        found.append((rejects, reverse, named, concludes, test.unsure))
    print(f"{title:<50}{pairs:6}  " + "  ".join(map(rate, np.transpose(found))), flush=True)


def lognormal(sigma: object, rows: int, rho: float = 0.6) -> Draw:
    return partial(simple, sigma=sigma, rho=rho, rows=rows)


def uniform(rng: Generator, bent: bool = False) -> lw.Allocation:
    """If `bent`, the Lorenz curve is higher by sin²(2πr) / 45, so it touches at the median."""
    ranks = rng.random(3000)
    return lw.Allocation(2 * ranks + bent * 2 * np.pi * np.sin(4 * np.pi * ranks) / 45)


def main() -> None:
    names = "rejects", "reverse", "names", "concludes", "unsure"
    columns = "".join(f"{name:>14}" for name in names)
    print(f"{'':<50} pairs{columns}")
    narrow, wide = lognormal(0.8, 800, rho=0), lognormal(1.2, 800, rho=0)
    simulate("σ = 0.8 against 1.2 with ρ = 0, 800 rows each", 150, narrow, wide)
    small, large, heavy = lognormal(1, 200), lognormal(1, 800), lognormal((1, 2.4), 400)
    simulate("Equal, 200 rows each", 400, small, small)
    bent = partial(uniform, bent=True)
    simulate("Touching at the median, 3,000 rows of one resource", 400, bent, uniform)
    narrow, wide = lognormal((0.6, 1.2), 400, rho=0), lognormal(1.2, 400, rho=0)
    simulate("Touching: σ = (0.6, 1.2) against 1.2, 400 rows", 100, narrow, wide)
    simulate("Crossing: ρ = 0 against 0.6, 400 rows", 100, lognormal(1, 400, 0), lognormal(1, 400))
    simulate("Equal, 800 rows each", 300, large, large)
    simulate("Equal, 3,000 rows of one resource", 400, uniform, uniform)
    simulate("Equal, σ = (1, 2.4), 400 rows each", 200, heavy, heavy)
    simulate("Equal, 200 rows against 800", 150, small, large)
    villages = partial(clustered, sigma=1)
    simulate("Equal, 40 clusters of 10 rows each", 200, villages, villages, CLUSTER)


if __name__ == "__main__":
    warnings.simplefilter("ignore", lw.DataWarning)
    main()
