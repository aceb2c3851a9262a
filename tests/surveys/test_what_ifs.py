"""A what-if's error is that of taking its steps again on another sample."""

import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw
from lorenz_widget.measures import solution
from lorenz_widget.surveys import (
    Bootstrap,
    Linearization,
    ReplicateWeights,
    estimate_difference,
    estimate_gini,
    estimate_shares,
)
from tests.surveys.designs import villages

RNG = np.random.default_rng(0)
VALUES, WEIGHTS = RNG.lognormal(0, 0.6, (60, 2)), RNG.uniform(1, 2, 60)
NUDGED = WEIGHTS[:, None] * (1 + 1e-5 * RNG.normal(size=(60, 4)))
DESIGNS = {
    "linearization": Linearization(np.arange(60) // 2),
    "bootstrap": Bootstrap(8),
    "replicates": ReplicateWeights(NUDGED, "sdr", scale=1e8, linearize=True),
}
TAXES = {
    "unequal rates": lambda a: a.taxed([0.6, 0.1][: a.dimension]),
    "one taxed away": lambda a: a.taxed([0, 1][: a.dimension]),
    "above thresholds": lambda a: a.taxed([0.6, 0.9][: a.dimension], [1.5, 0.7][: a.dimension]),
    "twice": lambda a: a.taxed([0.6, 0.1][: a.dimension]).taxed(0.3),
}


def by_hand(make, measure, replicates=NUDGED):
    full, *others = (measure(lw.LorenzMap(make(w))) for w in (WEIGHTS, *replicates.T))
    return np.sqrt(((np.array(others) - full) ** 2).sum(axis=0))


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
@pytest.mark.parametrize("count", [1, 2])
def test_equal_rates_scale_the_error(design, count):
    a = lw.Allocation(VALUES[:, :count], WEIGHTS)
    before = estimate_gini(a, 3, resampling=design)
    for rate in (0.5, 1):
        after = estimate_gini(a.taxed(rate), 3, resampling=design)
        assert after.standard_error == pytest.approx((1 - rate) * before.standard_error, abs=1e-6)
        assert after.interval == pytest.approx((1 - rate) * np.array(before.interval), abs=1e-5)
    gain = estimate_difference(a, a.taxed(0.05), 3, resampling=design, paired=True)
    assert gain.standard_error == pytest.approx(0.05 * before.standard_error, rel=1e-3)


@pytest.mark.parametrize("tax", TAXES.values(), ids=TAXES)
@pytest.mark.parametrize("count", [1, 2])
def test_a_linearized_tax_is_the_tax_levied_again(tax, count):
    def make(weights):
        return tax(lw.Allocation(VALUES[:, :count], weights))

    design, rank = ReplicateWeights(NUDGED, "sdr", linearize=True), [0.4, 0.7][:count]
    gini = estimate_gini(make(WEIGHTS), resampling=design)
    assert gini.standard_error == pytest.approx(by_hand(make, lw.LorenzMap.gini), rel=2e-3)
    shares = [e.standard_error for e in estimate_shares(make(WEIGHTS), rank, resampling=design)]
    assert shares == pytest.approx(by_hand(make, lambda m: m(rank)), rel=2e-3, abs=1e-10)


@pytest.mark.parametrize("change", [{"sigma": (0.3, None)}, {"rho": 0.7}])
def test_sigma_and_rho_are_reshaped_again_or_warned_of(change):
    def make(weights):
        return lw.Allocation(VALUES, weights).reshaped(**change).taxed((0.2, 0))

    replicates = WEIGHTS[:, None] * np.random.default_rng(1).choice([0.5, 1.5], (60, 4))
    found = estimate_gini(make(WEIGHTS), resampling=ReplicateWeights(replicates, "sdr"))
    assert found.standard_error == pytest.approx(by_hand(make, lw.LorenzMap.gini, replicates))
    with pytest.warns(lw.DataWarning, match="what-if of σ or ρ.*Use Bootstrap"):
        estimate_gini(make(WEIGHTS), resampling=Linearization())


def test_a_what_if_that_changes_nothing_is_the_data():
    a, design = lw.Allocation(VALUES), Linearization()
    same = a.reshaped(a.sigma, a.rho).taxed(0)
    assert estimate_gini(same, resampling=design) == estimate_gini(a, resampling=design)


def test_split_rows_are_still_one_observation_each():
    table = pd.DataFrame(VALUES[:12] ** 3).assign(weight=2.0 ** np.arange(12))
    a = lw.Allocation.from_frame(table, [0, 1], "weight")
    dealt = a.reshaped(rho=0.5)
    assert len(dealt) > 12
    with pytest.warns(lw.DataWarning):
        assert estimate_gini(dealt, resampling=Linearization()).degrees_of_freedom == 11
    design = Bootstrap(20, cluster=table.index.to_series() // 2)
    assert estimate_difference(a, dealt, resampling=design, paired=True).degrees_of_freedom == 5
    with pytest.warns(lw.DataWarning, match="design of the observed rows"):
        estimate_gini(dealt, resampling=Bootstrap(5, cluster=np.arange(len(dealt))))


def test_implicates_summaries_and_sizes_keep_the_scaling(monkeypatch):
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 50)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 2, 45)
    table = villages().assign(implicate=np.arange(120) % 2, people=1 + np.arange(120) % 3)
    a = lw.Allocation.from_frame(table, ["income", "wealth"], "weight", "implicate", size="people")
    for design in (Linearization(), Bootstrap(8)):
        for before, after in ((a, a.taxed(0.5)), (a.implicates[1], a.taxed(0.5).implicates[1])):
            one, other = (estimate_gini(x, resampling=design) for x in (before, after))
            assert other.summarized
            assert other.standard_error == pytest.approx(one.standard_error / 2, rel=0.02)
