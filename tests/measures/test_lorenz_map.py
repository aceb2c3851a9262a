import pickle

import numpy as np
import pytest
import shapely

import lorenz_widget as lw
from tests.samples import drawn, product

RANKS = np.random.default_rng(1).random((400, 2))


def test_identical_allocation():
    m = lw.LorenzMap(lw.Allocation([[3, 7]] * 4))
    assert m(RANKS) == pytest.approx(np.column_stack([RANKS.prod(axis=1)] * 2))
    assert [m.gini(delta) for delta in (1, 1.5, 2, (3, 9))] == pytest.approx([0] * 4, abs=1e-12)


def test_independent_resources_reduce_to_their_marginals():
    m = lw.LorenzMap(product([0, 1, 4, 9], [2, 3, 30]))
    assert m(RANKS)[:, 0] == pytest.approx(
        RANKS[:, 1] * m.marginal_lorenz(RANKS[:, 0])[:, 0], abs=1e-8
    )
    for delta in (1, 1.3, 2, 7):
        assert m.gini(delta) == pytest.approx(m.marginal_gini(delta).mean(), abs=1e-8)


def test_comonotone_uniform_follows_the_papers_polynomials():
    column = (np.arange(2000) + 0.5) / 1000
    m = lw.LorenzMap(lw.Allocation(np.column_stack([column, column])))
    a, b = RANKS.T
    s = a + b
    low = a**3 * b / 3 + a * b**3 / 3 + a**2 * b**2 / 2
    high = 2 / 3 * s**3 - s**4 / 12 - s**2 - a**4 / 12 - b**4 / 12 + 2 / 3 * s - 1 / 6
    assert m(RANKS)[:, 0] == pytest.approx(np.where(s <= 1, low, high), abs=1e-6)
    assert m.gini() == pytest.approx(7 / 15, abs=1e-6)


def test_resources_that_offset_each_other_have_gini_zero():
    column = np.linspace(0, 2, 41)
    m = lw.LorenzMap(lw.Allocation(np.column_stack([column, 2 - column])))
    assert m(RANKS).sum(axis=1) == pytest.approx(2 * RANKS.prod(axis=1), abs=1e-8)
    assert m.gini() == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize("a", [drawn(), product([1, 2], [1, 2, 3, 4])])
def test_shares_agree_with_clipping_the_polygons(a):
    m = lw.LorenzMap(a)
    assert shapely.area(m.cells) == pytest.approx(a.weights / a.weights.sum(), abs=1e-8)
    for rank in [*RANKS[:20], (0.5, 0.5), (0.5, 1), (1, 0.25), (1, 1), (0, 0.4)]:
        areas = shapely.area(shapely.intersection(m.cells, shapely.box(0, 0, *rank)))
        assert m(rank) == pytest.approx(areas @ (a.values / a.means), abs=1e-10)


def test_shares_keep_the_shape_of_the_ranks_and_bound_the_marginal_curve():
    m = lw.LorenzMap(drawn())
    assert m(RANKS.reshape(20, 20, 2)).shape == (20, 20, 2)
    assert m(RANKS)[7] == pytest.approx(m(RANKS[7]), abs=1e-12)
    assert m((1, 1)) == pytest.approx([1, 1], abs=1e-8)
    edge = np.column_stack([RANKS[:, 0], np.ones(400)])
    assert (m(edge)[:, 0] >= m.marginal_lorenz(RANKS[:, 0])[:, 0] - 1e-9).all()


def test_units_order_split_rows_and_weightless_rows_change_nothing():
    a = drawn()
    halves = np.append(a.weights, a.weights[0] / 2)
    halves[0] /= 2
    expected = lw.LorenzMap(a)
    for other in (
        lw.Allocation(a.values * [1e9, 1e-7], a.weights * 1e12),
        lw.Allocation(a.values[::-1], a.weights[::-1]),
        lw.Allocation([*a.values, a.values[0]], halves),
        lw.Allocation([*a.values, (1e9, 0)], [*a.weights, 0]),
    ):
        m = lw.LorenzMap(other)
        assert m(RANKS) == pytest.approx(expected(RANKS), abs=1e-8)
        assert m.gini(3) == pytest.approx(expected.gini(3), abs=1e-8)
        assert m.kendall_tau() == pytest.approx(expected.kendall_tau())


def test_ranks_are_centroids_row_by_row():
    m = lw.LorenzMap(lw.Allocation([[2, 1], [9, 9], [1, 1], [2, 1]], weights=[1, 0, 2, 1]))
    assert m.cell_of_row.tolist() == [0, -1, 1, 0]
    expected = [[0.75, 0.5], [np.nan, np.nan], [0.25, 0.5], [0.75, 0.5]]
    assert m.ranks == pytest.approx(np.array(expected), nan_ok=True)


def test_implicates_are_averaged_not_pooled():
    parts = [drawn(30, seed, rho) for seed, rho in ((1, 0.9), (2, -0.9))]
    both = lw.Allocation(
        np.vstack([parts[0].values, 50 * parts[1].values]),
        np.concatenate([parts[0].weights, 9 * parts[1].weights]),
        implicate=np.repeat(["b", "a"], 30),
    )
    m, alone = lw.LorenzMap(both), [lw.LorenzMap(part) for part in parts]
    assert m.gini() == pytest.approx(np.mean([one.gini() for one in alone]), abs=1e-8)
    assert m.ilf().values == pytest.approx((alone[0].ilf() + alone[1].ilf()).values / 2, abs=1e-4)
    assert m.ranks[30:] == pytest.approx(alone[1].ranks, abs=1e-6)
    assert m.implicates[1].gini() == pytest.approx(alone[1].gini(), abs=1e-8)


def test_a_map_survives_pickling():
    m = lw.LorenzMap(drawn())
    assert pickle.loads(pickle.dumps(m)).gini() == m.gini()


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda m: m.gini(0.5), "delta must be"),
        (lambda m: m.gini((2, 2, 2)), "delta must be one number"),
        (lambda m: m.gini(np.nan), "delta must be"),
        (lambda m: m((0.5, 1.5)), "rank must be between 0 and 1"),
        (lambda m: m((0.5, 0.5, 0.5)), "rank must have 2 coordinates"),
        (lambda m: m.alpha_curves([1]), "alphas must be"),
        (lambda m: lw.LorenzMap([[1, 2]]), "allocation must be an Allocation"),
    ],
)
def test_bad_arguments_are_named(use, message):
    with pytest.raises(lw.InputError, match=message):
        use(lw.LorenzMap(drawn(5)))
