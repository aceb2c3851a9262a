import pickle
from math import erf

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

import lorenz_widget as lw
from lorenz_widget.allocations.lognormal import is_lognormal, nodes_of
from lorenz_widget.allocations.what_if import without_policy
from lorenz_widget.measures.lorenz_map import solution_of

RANKS = np.append(np.linspace(0, 0.99, 100), [0.995, 0.999, 1])


@pytest.mark.parametrize("sigma", [(0, 0), (0, 4), (0.5, 2.5), (4, 4)])
def test_independent_resources_match_the_closed_forms(sigma):
    m = lw.LorenzMap(lw.lognormal(sigma, rho=0))
    marginals = [erf(s / 2) for s in sigma]
    assert m.marginal_gini() == pytest.approx(marginals, abs=1e-8)
    assert m.gini() == pytest.approx(np.mean(marginals), abs=5e-5)
    first, second = (ndtr(ndtri(RANKS) - s) for s in sigma)
    expected = np.stack([np.outer(first, RANKS), np.outer(RANKS, second)], axis=-1)
    assert np.abs(solution_of(m).share_grid([RANKS, RANKS]) - expected).max() < 0.002


def test_identical_resources_are_ranked_by_the_sum_of_their_ranks():
    # Below r ≤ 1/2 on both axes, the density of that sum is a tent, and its distribution is t²/2.
    t = (np.arange(100_000) + 0.5) / 100_000
    held = np.exp(3 * ndtri(t**2 / 2) - 4.5)
    m = lw.LorenzMap(lw.lognormal(3, rho=1))
    assert m((0.5, 0.5)) == pytest.approx([np.mean(held * np.minimum(t, 1 - t))] * 2, rel=0.01)


@pytest.mark.parametrize(
    ("sigma", "rho", "rank", "shares", "gini"),
    [
        ((4, 4), 0.6, (0.99, 1), [0.0618, 0.8293], 0.99702),
        ((0.5, 4), 0.97, (0.82, 1), [0.6715, 0.3608], 0.63913),
    ],
)
def test_dependent_resources_match_a_finer_lattice(sigma, rho, rank, shares, gini):
    """The values are from `benchmarks.what_ifs.fine_lattice`, where grids miss by most."""
    m = lw.LorenzMap(lw.lognormal(sigma, rho))
    assert m(rank) == pytest.approx(shares, abs=0.002)
    assert m.gini() == pytest.approx(gini, abs=2e-4)


def test_the_opening_case_reads_right_to_four_digits():
    assert round(lw.LorenzMap(lw.lognormal(rho=0.6)).gini(), 4) == 0.5906


@pytest.mark.parametrize("nodes", [10, 11, 500])
@pytest.mark.parametrize("sigma", [(0, 0), (1e-9, 4), (1, 2), (4, 4)])
@pytest.mark.parametrize("rho", [-1, -1 + 1e-12, 0, 0.6])
def test_any_number_of_nodes_gives_positive_holdings_of_mean_one(nodes, sigma, rho):
    a = lw.lognormal(sigma, rho, nodes=nodes)
    assert nodes / 4 < len(a) <= nodes
    assert a.values.min() > 0
    assert a.means == pytest.approx([1, 1])


@pytest.mark.parametrize("rho", [0, 0.6])
def test_few_nodes_leave_out_nobody_who_matters(rho):
    coarse, fine = (lw.LorenzMap(lw.lognormal(2, rho, nodes=nodes)) for nodes in (290, 900))
    assert coarse.gini() == pytest.approx(fine.gini(), abs=3e-4)


def test_reshaping_gives_the_other_lognormal_exactly():
    on_a_line = lw.lognormal((1, 2), 0.3, nodes=700).reshaped(sigma=(None, 0.5), rho=-1)
    assert (on_a_line.sigma, on_a_line.rho, nodes_of(on_a_line)) == ((1, 0.5), -1, 700)
    expected = lw.lognormal((1, 0.5), 0.2, nodes=700)
    assert np.array_equal(on_a_line.reshaped(rho=0.2).values, expected.values)


def test_a_taxed_lognormal_stays_a_distribution_and_is_reshaped_before_tax():
    plain = lw.lognormal((1, 2), 0.3, nodes=200)
    taxed = pickle.loads(pickle.dumps(plain.taxed((0.5, 0)).taxed((0.5, 1))))
    assert is_lognormal(taxed)
    assert repr(taxed).endswith("σ = (1, 2), ρ = 0.3, taxed at (0.75, 1)>")
    assert taxed.values == pytest.approx([0.25, 0] * plain.values + [0.75, 1])
    assert lw.LorenzMap(taxed).marginal_gini() == pytest.approx([erf(0.5) / 4, 0])
    assert np.array_equal(taxed.reshaped().values, taxed.values)
    expected = plain.reshaped(1.5, -0.2).taxed((0.75, 1))
    assert np.array_equal(taxed.reshaped(1.5, -0.2).values, expected.values)
    untaxed, policy = without_policy(taxed)
    assert (repr(untaxed), policy["tax1"], policy["tax2"]) == (repr(plain), 0.75, 1)


@pytest.mark.parametrize(
    "arguments", [{"rho": -1.01}, {"rho": "high"}, {"sigma": (1, -1)}, {"sigma": 9}, {"nodes": 2.5}]
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(lw.InputError, match=next(iter(arguments))):
        lw.lognormal(**arguments)
