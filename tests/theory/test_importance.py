"""A weighted map keeps its importance wherever it is solved again."""

import pickle

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget import surveys, theory
from tests.samples import drawn

IMPORTANCE = (1, 0.05)


def test_a_transfer_keeps_the_importance():
    allocation = drawn()
    weighted = theory.weighted_map(allocation, IMPORTANCE)
    for part in (weighted, weighted.implicates[0]):
        after = theory.apply_transfer(part, 0.3 * (1 - allocation.values / allocation.means))
        assert after.gini() == pytest.approx(0.7 * weighted.gini(), abs=1e-8)
    assert theory.is_rank_preserving(weighted, np.zeros((len(allocation), 2)))


def test_replicates_are_of_the_weighted_map():
    allocation = drawn()
    weights = allocation.weights[:, None] * np.random.default_rng(0).uniform(0.5, 2, (60, 4))
    ginis = [
        theory.weighted_map(lw.Allocation(allocation.values, column), IMPORTANCE).gini()
        for column in weights.T
    ]
    estimate = surveys.estimate_gini(
        theory.weighted_map(allocation, IMPORTANCE),
        resampling=surveys.ReplicateWeights(weights, "bootstrap"),
    )
    assert estimate.standard_error == pytest.approx(np.std(ginis, ddof=1), rel=1e-6)


def test_the_unnormalized_map_can_be_pickled():
    amounts = theory.unnormalized_map(drawn())
    assert pickle.loads(pickle.dumps(amounts))((0.4, 0.7)).tolist() == amounts((0.4, 0.7)).tolist()
