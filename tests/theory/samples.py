"""Synthetic allocations of one to three resources, and brute-force helpers."""

from itertools import product

import numpy as np

import lorenz_widget as lw


def scattered(dimension, rows=12, seed=0):
    rng = np.random.default_rng(seed)
    logs = 0.7 * rng.normal(size=(rows, dimension)) + 0.5 * rng.normal(size=(rows, 1))
    return lw.Allocation(0.5 + np.exp(logs), rng.uniform(0.5, 2, rows))


def independent(*marginals):
    return lw.Allocation(list(product(*marginals)))


def as_implicates(*parts):
    return lw.Allocation(
        np.vstack([part.values for part in parts]),
        np.concatenate([part.weights for part in parts]),
        implicate=np.repeat(np.arange(len(parts)), [len(part) for part in parts]),
    )


def some_ranks(dimension, count=30):
    return np.random.default_rng(7).random((count, dimension))
