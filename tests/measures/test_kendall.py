import numpy as np
import pytest
from scipy.stats import kendalltau

import lorenz_widget as lw


@pytest.mark.parametrize("levels", [2, 7, 1000])
def test_whole_weights_act_as_repeated_rows(levels):
    rng = np.random.default_rng(levels)
    values = rng.integers(0, levels, (150, 2)).cumsum(axis=1)
    weights = rng.integers(1, 5, 150)
    expected = kendalltau(*np.repeat(values, weights, axis=0).T).statistic
    assert lw.LorenzMap(lw.Allocation(values, weights)).kendall_tau() == pytest.approx(expected)


def test_a_constant_resource_has_no_rank_correlation():
    assert np.isnan(lw.LorenzMap(lw.Allocation([[1, 1], [2, 1]])).kendall_tau())


def test_a_lognormal_has_its_own_tau_and_not_that_of_its_nodes():
    a = lw.lognormal(1, 0.5, nodes=50)
    assert lw.LorenzMap(a).kendall_tau() == pytest.approx(1 / 3)
    assert lw.LorenzMap(a.taxed((0.5, 0))).kendall_tau() == pytest.approx(1 / 3)
    assert np.isnan(lw.LorenzMap(a.taxed((1, 0))).kendall_tau())


def test_each_implicate_has_its_own_pairs():
    """All three pairs agree in the first, and one of three in the second."""
    a = lw.Allocation([[1, 1], [2, 2], [3, 3], [1, 3], [2, 1], [3, 2]], implicate=[*"aaabbb"])
    assert lw.LorenzMap(a).kendall_tau() == pytest.approx((1 - 1 / 3) / 2)


@pytest.mark.parametrize(("rho", "rates"), [(1, (1, 0)), (-0.8, (1, 1))])
def test_a_lognormal_ties_those_whom_a_tax_of_everything_levels(rho, rates):
    logs = np.random.default_rng(0).multivariate_normal([0, 0], [[1, rho], [rho, 1]], 100_000)
    people = lw.Allocation(np.exp(logs)).taxed(rates, (0.5, 2))
    found = lw.LorenzMap(lw.lognormal(1, rho, nodes=50).taxed(rates, (0.5, 2))).kendall_tau()
    assert found == pytest.approx(kendalltau(*people.values.T).statistic, abs=0.005)
