"""One and three resources, and the Rawlsian limit in every dimension."""

import pickle

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.measures import solution
from tests.samples import gini_by_pairs
from tests.theory.samples import independent, scattered, some_ranks

RANKS = some_ranks(3)


def test_one_resource_gives_the_classical_curve_and_indices():
    m = lw.LorenzMap(lw.Allocation([4, 0, 4, 12]))
    assert m([0.25, 0.5, 0.875]).ravel() == pytest.approx([0, 0.2, 0.7])
    assert m(0.5) == m([0.5]) == pytest.approx([0.2])
    assert m.ilf([0, 0.2, 0.7]).values == pytest.approx([0.25, 0.5, 0.875], abs=1e-5)
    assert m.ranks.ravel() == pytest.approx([0.5, 0.125, 0.5, 0.875])
    assert m.gini(3) == pytest.approx(1 - (4 * 0.75**3 + 8 * 0.25**3) / 5)
    a = scattered(1, 200)
    assert lw.LorenzMap(a).gini() == pytest.approx(gini_by_pairs(a.values[:, 0], a.weights))


def test_with_one_resource_a_rank_is_the_weight_below_and_half_ones_own():
    a = scattered(1)
    below = (a.values > a.values.T) @ a.weights + a.weights / 2
    assert lw.LorenzMap(a).ranks.ravel() == pytest.approx(below / a.weights.sum())


@pytest.mark.parametrize(
    ("second", "verdict"),
    [([1, 2, 9], "first_more_equal"), ([2, 4, 6], "same"), ([2, 2, 6], "crossing")],
)
def test_with_one_resource_both_orders_are_the_classical_one(second, verdict):
    result = lw.compare(*(lw.LorenzMap(lw.Allocation(x)) for x in ([1, 2, 3], second)))
    assert result.lorenz == result.weak == verdict


def test_three_independent_resources_reduce_to_their_marginals():
    m = lw.LorenzMap(independent([0, 1, 4, 9], [2, 3, 30], [1, 2, 3, 4, 5]))
    for delta in (1, 2, 3.7, np.inf):
        assert m.gini(delta) == pytest.approx(m.marginal_gini(delta).mean(), abs=1e-8)
    curves = np.column_stack([m.marginal_lorenz(RANKS[:, j])[:, j] for j in range(3)])
    assert m(RANKS) == pytest.approx(curves * RANKS.prod(axis=1)[:, None] / RANKS, abs=1e-8)


def test_the_ilf_of_three_identical_resources_follows_example_2():
    grid = lw.LorenzMap(lw.Allocation([[1, 2, 3]])).ilf()[1:, 1:, 1:]
    z = np.minimum(np.minimum(grid.z1, grid.z2), grid.z3)
    assert grid.dims == ("z1", "z2", "z3")
    assert abs(grid - z * (1 - np.log(z) + np.log(z) ** 2 / 2)).max() < 3e-3


@pytest.mark.parametrize("constant", [0, 1, 2])
def test_a_constant_third_resource_leaves_the_plane_map(constant):
    a = scattered(2, 30)
    plane = lw.LorenzMap(a)
    space = lw.LorenzMap(lw.Allocation(np.insert(a.values, constant, 7, axis=1), a.weights))
    expected = plane(np.delete(RANKS, constant, axis=1)) * RANKS[:, [constant]]
    assert np.delete(space(RANKS), constant, axis=1) == pytest.approx(expected, abs=1e-8)
    assert space.ranks == pytest.approx(np.insert(plane.ranks, constant, 0.5, axis=1), abs=1e-7)
    for delta in (1.5, 9, np.inf):
        assert space.gini(delta) == pytest.approx(plane.gini(delta) * 2 / 3, abs=1e-8)


def test_the_gini_of_three_resources_is_the_integral_of_their_map():
    m = lw.LorenzMap(scattered(3, 25))
    nodes, weights = np.polynomial.legendre.leggauss(40)
    shares = m(np.stack(np.meshgrid(*[(nodes + 1) / 2] * 3, indexing="ij"), axis=-1))
    integral = shares.sum(axis=-1) @ weights @ weights @ weights / 8
    assert m.gini() == pytest.approx(1 - 8 / 3 * integral, abs=1e-6)
    assert pickle.loads(pickle.dumps(m)).gini() == m.gini()


def test_three_resources_are_compared():
    even, spread, other = (
        lw.LorenzMap(independent([1, top], [1, 2], [1, last]))
        for top, last in ((2, 2), (5, 2), (2, 5))
    )
    assert lw.compare(even, spread).lorenz == lw.compare(even, spread).weak == "first_more_equal"
    crossing = lw.compare(spread, other)
    assert crossing.lorenz == crossing.weak == "crossing"
    assert (spread(crossing.first_ahead_rank) - other(crossing.first_ahead_rank))[2] > 0.05


def test_many_rows_of_three_resources_are_summarized(monkeypatch):
    monkeypatch.setitem(solution.EXACT_ROWS, 3, 300)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 3, 250)
    a = scattered(3, 600)
    summary, exact = lw.LorenzMap(a), lw.LorenzMap(a, exact=True)
    assert (summary.summarized, exact.summarized) == (True, False)
    assert summary.gini() == pytest.approx(exact.gini(), abs=3e-3)


@pytest.mark.parametrize("dimension", [1, 3])
@pytest.mark.parametrize(
    "use", [lambda m: m.cells, lambda m: m.alpha_curves(), lambda m: m.kendall_tau()]
)
def test_what_needs_two_resources_says_so(dimension, use):
    with pytest.raises(lw.InputError, match=f"only for two resources.* has {dimension}"):
        use(lw.LorenzMap(scattered(dimension)))


def test_the_rawlsian_limit_looks_only_at_the_lowest_ranks():
    assert lw.LorenzMap(lw.Allocation([1, 4, 7])).gini(np.inf) == pytest.approx(0.75)
    m = lw.LorenzMap(independent([1, 3], [1, 2, 9]))
    assert m.marginal_gini(np.inf) == pytest.approx([0.5, 0.75])
    assert m.gini(np.inf) == pytest.approx(0.625)
    # A resource counts with 1/δ, so one infinite δ leaves the other resource alone.
    assert m.gini((np.inf, 2)) == pytest.approx(m.marginal_gini()[1])
    # The poorer of two people has the whole of both lowest edges.
    assert lw.LorenzMap(lw.Allocation([[1, 1], [3, 3]])).gini(np.inf) == pytest.approx(0.5)


def test_the_poorest_row_decides_the_rawlsian_limit_however_light():
    m = lw.LorenzMap(lw.Allocation([1, 4], weights=[1e-20, 1]))
    assert m.gini(np.inf) == m.marginal_gini(np.inf)[0] == pytest.approx(0.75)
