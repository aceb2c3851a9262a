"""Small synthetic allocations for tests."""

from functools import cache

import numpy as np

import lorenz_widget as lw


def drawn(rows=60, seed=0, rho=0.5, weighted=True):
    rng = np.random.default_rng(seed)
    values = np.exp(rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], rows) * [0.8, 1.4])
    return lw.Allocation(values, rng.uniform(0.2, 3, rows) if weighted else None)


@cache
def lognormal_map(sigma1, sigma2, rho):
    """Solved once for all tests."""
    return lw.LorenzMap(lw.lognormal((sigma1, sigma2), rho))


def product(first, second):
    return lw.Allocation([(a, b) for a in first for b in second])


def pair(key):
    return tuple(float(part) for part in key.split(","))


def gini_by_pairs(column, weights):
    shares = weights / weights.sum()
    return shares @ np.abs(column[:, None] - column) @ shares / (2 * shares @ column)
