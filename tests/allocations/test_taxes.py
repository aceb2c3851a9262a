import numpy as np
import pytest

import lorenz_widget as lw
from tests.samples import drawn

RANKS = np.array([(0.2, 0.9), (0.5, 0.5), (1, 0.3), (0.95, 0.95)])
PLAIN = drawn()
# The implicates differ in their means, so a dividend from the pooled mean would be wrong in each.
IMPUTED = lw.Allocation(
    PLAIN.values * (1 + np.arange(60) % 3)[:, None], PLAIN.weights, implicate=np.arange(60) % 3
)
EACH_KIND = pytest.mark.parametrize("a", [PLAIN, IMPUTED], ids=["weights", "implicates"])


@pytest.mark.parametrize("a", [PLAIN, IMPUTED, lw.lognormal((1, 2), 0.6, nodes=200)])
@pytest.mark.parametrize("rate", [0.3, 1])
def test_equal_rates_move_the_map_towards_equality_in_proportion(a, rate):
    before, after = lw.LorenzMap(a), lw.LorenzMap(a.taxed(rate))
    equal = RANKS.prod(axis=1, keepdims=True)
    assert after(RANKS) == pytest.approx((1 - rate) * before(RANKS) + rate * equal, abs=1e-7)
    for delta in (2, 1.5, (3, 6)):
        assert after.gini(delta) == pytest.approx((1 - rate) * before.gini(delta), abs=1e-7)
    assert after.allocation.means == pytest.approx(a.means)


@EACH_KIND
def test_taxing_one_resource_away_leaves_half_the_gini_of_the_other(a):
    own = lw.LorenzMap(a).marginal_gini()
    assert lw.LorenzMap(a.taxed((1, 0))).gini() == pytest.approx(own[1] / 2, abs=1e-7)
    assert lw.LorenzMap(a.taxed((0.25, 0.6))).marginal_gini() == pytest.approx(own * [0.75, 0.4])


def test_unequal_rates_on_independent_resources_average_the_taxed_ginis():
    a = lw.lognormal((1, 2), 0, nodes=900)
    expected = np.mean(lw.LorenzMap(a).marginal_gini() * [0.1, 0.8])
    assert lw.LorenzMap(a.taxed((0.9, 0.2))).gini() == pytest.approx(expected, abs=1e-4)


@EACH_KIND
def test_rows_are_reshaped_as_they_stand_after_tax(a):
    taxed = a.taxed((0.5, 0.2))
    assert np.array_equal(taxed.reshaped().values, taxed.values)
    assert taxed.sigma[0] < a.sigma[0]
    assert taxed.reshaped(sigma=1.5).sigma == pytest.approx((1.5, 1.5))


def test_a_tax_and_rho_can_come_in_either_order():
    a = drawn(weighted=False)
    assert a.taxed(0.4).reshaped(rho=0).values == pytest.approx(a.reshaped(rho=0).taxed(0.4).values)


def test_rows_and_implicates_of_weight_zero_pay_for_no_dividend():
    a = lw.Allocation([10, 30, 1000, 8], [1, 1, 0, 0], implicate=[1, 1, 1, 2])
    assert a.taxed(0.5).values[:2, 0].tolist() == [15, 25]


@pytest.mark.parametrize("rates", [-0.1, 30, np.nan, "half", (0.1, 0.2, 0.3), None])
def test_bad_rates_are_named(rates):
    with pytest.raises(lw.InputError, match="rates"):
        PLAIN.taxed(rates)


def test_a_threshold_on_a_lognormal_has_the_closed_form():
    solved = lw.LorenzMap(lw.lognormal(1, 0).taxed((0.5, 0), 2))
    assert solved.marginal_gini()[0] == pytest.approx(0.429905, abs=2e-6)
    assert solved.gini() == pytest.approx(0.475202, abs=1e-4)


@pytest.mark.parametrize("threshold", [0.01, 0.8, 3, 1000])
def test_a_threshold_lowers_the_gini_by_the_integral_above_it(threshold):
    values, weights = PLAIN.values[:, 0] / PLAIN.means[0], PLAIN.weights / PLAIN.weights.sum()
    order = np.argsort(values)
    below = np.cumsum(weights[order])[:-1]
    integral = np.diff(np.maximum(values[order], threshold)) @ (below * (1 - below))
    before, after = (
        lw.LorenzMap(a).marginal_gini()[0] for a in (PLAIN, PLAIN.taxed(0.4, threshold))
    )
    assert before - after == pytest.approx(0.4 * integral, abs=1e-12)


def test_each_implicate_has_its_own_threshold_and_rebate():
    taxed = IMPUTED.taxed((0.5, 1), (2, 0.7))
    for before, after in zip(IMPUTED.implicates, taxed.implicates, strict=True):
        assert after.values == pytest.approx(before.taxed((0.5, 1), (2, 0.7)).values)
        assert after.means == pytest.approx(before.means)
        capped = before.values[:, 1] > 0.7 * before.means[1]
        assert len(set(after.values[capped, 1])) == 1


@pytest.mark.filterwarnings("ignore:.*is negative")
def test_only_a_flat_tax_shrinks_debts():
    a = lw.Allocation([-10, 10, 60])
    assert a.taxed(0.5, 0).values.ravel().tolist() == pytest.approx([5, 15, 40])
    assert a.taxed(0.5, 1.5).values.ravel().tolist() == pytest.approx([-5, 15, 50])


@pytest.mark.parametrize("second", [((0, 0.3), 4), (0.3, 1), (0.3, 0)])
def test_a_lognormal_taxed_twice_is_so_when_reshaped_and_in_a_panel(second):
    plain = lw.lognormal(1, 0.5, nodes=200)
    rows = lw.Allocation(plain.values, plain.weights).taxed((0.5, 0), 2).taxed(*second)
    taxed = lw.lognormal(2, 0, nodes=200).taxed((0.5, 0), 2).taxed(*second).reshaped(1, 0.5)
    assert taxed.values == pytest.approx(rows.values)
    assert lw.LorenzPanel(taxed).gini == pytest.approx(lw.LorenzMap(rows).gini())


@pytest.mark.parametrize("thresholds", [-1, np.nan, np.inf, "top", (1, 2, 3), None])
def test_bad_thresholds_are_named(thresholds):
    with pytest.raises(lw.InputError, match="thresholds"):
        PLAIN.taxed(0, thresholds)
