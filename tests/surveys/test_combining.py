"""How the errors of implicates and of two samples are put together."""

import numpy as np
import pytest
from scipy import stats

import lorenz_widget as lw
from lorenz_widget.surveys import (
    Bootstrap,
    Linearization,
    ReplicateWeights,
    dominance_test,
    estimate_difference,
    estimate_gini,
)
from tests.samples import gini_by_pairs
from tests.theory.samples import as_implicates, independent, scattered


def test_each_implicates_replicates_vary_about_its_own_value():
    values = np.linspace(1, 2, 6)[:, None] ** [1, 4]
    left_out = 1 - np.eye(6)
    found = estimate_gini(
        as_implicates(*map(lw.Allocation, values.T)),
        resampling=ReplicateWeights(np.vstack([left_out] * 2), "jackknife"),
    )
    squares = [
        sum((gini_by_pairs(x, w) - gini_by_pairs(x, np.ones(6))) ** 2 for w in left_out)
        for x in values.T
    ]
    assert found.sampling_variance == pytest.approx(5 / 6 * np.mean(squares))


def test_the_replicates_of_all_implicates_count_as_degrees_of_freedom():
    """Twelve replicates are four for each of three implicates, and each four lose one."""
    agreeing = as_implicates(*[scattered(1, 40)] * 3)
    assert estimate_gini(agreeing, resampling=Bootstrap(12)).degrees_of_freedom == 9


def test_a_pair_has_the_degrees_of_freedom_of_its_smaller_group():
    survey, young = scattered(1, 10), np.arange(10) < 3
    groups = [lw.Allocation(survey.values, survey.weights * rows) for rows in (young, ~young)]
    for pair in (groups, groups[::-1]):
        found = estimate_difference(*pair, resampling=Linearization(), paired=True)
        assert found.degrees_of_freedom == 2


def test_samples_share_their_draws_only_when_paired():
    sample, design = scattered(1, 20), Bootstrap(4)
    assert estimate_difference(sample, sample, resampling=design, paired=True).standard_error == 0
    alone = estimate_gini(sample, resampling=design).sampling_variance
    with pytest.warns(lw.DataWarning, match="share rows"):
        second = estimate_difference(sample, sample, resampling=design).sampling_variance - alone
    assert 0 < second != pytest.approx(alone)


def test_each_delta_stays_with_its_resource_when_three_are_rotated():
    values, names = independent([1, 2], [1, 5], [1, 30]).values, np.array(["a", "b", "c"])
    first, second = (
        lw.Allocation(values[:, order], names=names[order].tolist())
        for order in ([0, 1, 2], [1, 2, 0])
    )
    design = ReplicateWeights(np.ones((8, 2)), "brr")
    with pytest.warns(lw.DataWarning, match="too small for δ"):
        found = estimate_difference(first, second, (1.5, 3, 9), resampling=design, paired=True)
    assert found.value == pytest.approx(0, abs=1e-8)


def test_at_one_rank_dominance_is_the_t_test_where_implicates_disagree_too():
    lows = np.linspace(0, 0.3, 8)
    first = as_implicates(*(lw.Allocation(np.linspace(low, 1, 500)) for low in lows))
    second = lw.Allocation(np.linspace(0.3, 1, 500))
    found = dominance_test(first, second, ranks=[0.501], draws=999)
    # On a line from a to 1 the poorer half holds (1 + 3a) / (4 + 4a). Sampling adds little.
    shares = (1 + 3 * lows) / (4 + 4 * lows)
    score = (shares.mean() - shares[-1]) / (shares.std(ddof=1) * np.sqrt(1 + 1 / 8))
    assert found.p_value == pytest.approx(stats.t.cdf(score, 7), abs=0.03)
