import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget import theory
from tests.theory.samples import independent, scattered, some_ranks

RANKS = some_ranks(2, 200)


@pytest.mark.parametrize("price", [0.6, 1, 2.5])
def test_the_solved_map_matches_the_closed_form(price):
    marginal, weights = [0, 3, 3, 4, 5, 6], [1, 2, 1, 4, 3, 2]
    a = theory.egalitarian_allocation(marginal, price, weights)
    assert a.values @ [1, price] == pytest.approx(1 + price)
    assert a.means == pytest.approx([1, 1])
    closed = theory.egalitarian_shares(marginal, price, RANKS, weights)
    assert lw.LorenzMap(a)(RANKS) == pytest.approx(closed, abs=1e-8)


def test_the_closed_form_gives_the_papers_quadratic_example():
    middles = (np.arange(4000) + 0.5) / 4000
    triangular = np.where(middles < 0.5, np.sqrt(2 * middles), 2 - np.sqrt(2 - 2 * middles))
    r1, r2 = RANKS.T
    assert theory.egalitarian_shares(triangular, 1, RANKS)[:, 0] == pytest.approx(
        r1 * r2 * (1 + (r1 - r2) / 2), abs=1e-5
    )


def test_the_very_rich_in_one_resource_owe_the_other():
    with pytest.warns(lw.DataWarning, match="'time' is negative"):
        theory.egalitarian_allocation([1, 1, 10], names=["money", "time"])


@pytest.mark.parametrize(("rho", "holds"), [(-0.6, False), (-0.05, False), (0, True), (0.6, True)])
@pytest.mark.parametrize("sigma", [0.5, 1.5])
def test_lognormals_are_positively_dependent_unless_rho_is_negative(sigma, rho, holds):
    m = lw.LorenzMap(lw.lognormal(sigma, rho))
    assert bool(theory.positive_dependence(m)) == holds
    assert (m(RANKS) <= RANKS.prod(axis=1, keepdims=True) + 1e-3).all() or not holds


def test_the_excess_of_two_people_who_trade():
    # E[Q₁ | u₂] = 3/2 − u₂, and its running total is furthest from a straight line half way.
    result = theory.positive_dependence(lw.LorenzMap(lw.Allocation([[1, 3], [3, 1]])))
    assert not result
    assert result.excess == pytest.approx(1 / 8)
    assert f"fails: {result.resource} falls along the rank in {result.along}" in repr(result)


def test_a_light_group_that_breaks_the_pattern_is_not_put_down_to_chance():
    values = [(x, y) for x in (1, 3) for y in (1, 2)] + [(0, 4)]
    m = lw.LorenzMap(lw.Allocation(values, [1, 1, 1, 1, 0.001], ["income", "wealth"]))
    result = theory.positive_dependence(m)
    assert not result
    assert theory.positive_dependence(m, tolerance=0.001)


def test_three_resources_name_the_pair_at_fault():
    values = [(a, c, 1.5 - a / 2) for a in (0.5, 1.5) for c in (1, 5)]
    result = theory.positive_dependence(lw.LorenzMap(lw.Allocation(values, names=list("abc"))))
    assert {result.resource, result.along} == {"a", "c"}
    for a in (independent([1, 2], [1, 5, 6], [0, 1]), scattered(1)):
        assert theory.positive_dependence(lw.LorenzMap(a), tolerance=0)


@pytest.mark.parametrize(
    ("marginal", "price", "message"),
    [([1, 2], 0, "price"), ([[1, 2]], 1, "marginal"), ([], 1, "marginal"), ([0], 1, "marginal")],
)
def test_bad_arguments_are_named(marginal, price, message):
    with pytest.raises(lw.InputError, match=message):
        theory.egalitarian_allocation(marginal, price)


def test_a_tiny_price_loses_no_digits():
    assert theory.egalitarian_shares([1, 1 + 1e-8], 1e-8, (1, 1)) == pytest.approx(1, abs=1e-7)
