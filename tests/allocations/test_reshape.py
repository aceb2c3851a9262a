import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lorenz_widget as lw
from tests.samples import drawn, gini_by_pairs, product


def test_the_observed_values_leave_the_data_untouched():
    a = drawn()
    for same in (a.reshaped(), a.reshaped(sigma=a.sigma, rho=a.rho), a.reshaped((None, None))):
        assert np.array_equal(same.values, a.values)


def test_sigma_is_reached_and_keeps_ranks_zeros_and_means():
    values = drawn().values * (np.arange(60) % 4 > 0)[:, None]
    a = lw.Allocation(values, drawn().weights)
    b = a.reshaped(sigma=(2, 0.3))
    assert b.sigma == pytest.approx((2, 0.3))
    assert b.means == pytest.approx(a.means)
    assert np.array_equal(b.values == 0, values == 0)
    assert np.array_equal(*(np.argsort(x, axis=0, kind="stable") for x in (b.values, values)))


def test_a_huge_power_does_not_overflow():
    a = lw.Allocation([[1000, 1], [1000.01, 2], [1000.02, 3]])
    assert a.reshaped(sigma=(2.5, None)).sigma[0] == pytest.approx(2.5)


@pytest.mark.parametrize("rho", [-1, -0.5, 0, 0.9, 1])
def test_rho_deals_the_same_values_again(rho):
    a = drawn(2000, weighted=False)
    b = a.reshaped(rho=rho)
    assert np.array_equal(b.values[:, 0], a.values[:, 0])
    assert np.array_equal(np.sort(b.values[:, 1]), np.sort(a.values[:, 1]))
    assert b.rho == pytest.approx(rho, abs=0.005)


def test_unequal_weights_keep_the_mean_and_nearly_the_marginal_gini():
    a = drawn(1500)
    b = a.reshaped(rho=-0.4)
    assert len(b) == len(a)
    assert b.means == pytest.approx(a.means, rel=1e-10)
    before, after = (gini_by_pairs(x.values[:, 1], x.weights) for x in (a, b))
    assert after == pytest.approx(before, abs=1e-4)


GROUPED = [(10, 1), (20, 5), (35, 30), (60, 120), (200, 2000)], [30, 30, 20, 15, 5]


def own_ginis(a):
    return np.array([gini_by_pairs(column, a.weights) for column in a.values.T])


@pytest.mark.parametrize("rho", [-1, -0.5, 0, 0.5])
def test_a_grouped_table_is_split_and_keeps_both_distributions(rho):
    a = lw.Allocation(*GROUPED)
    b = a.reshaped(rho=rho)
    assert b.rho == pytest.approx(rho, abs=0.15)
    assert np.all(np.diff(b.values[:, 0]) >= 0), "a row's pieces take its place"
    for j in range(2):
        totals = b.to_frame().groupby(b.names[j])["weight"].sum()
        assert totals.to_dict() == pytest.approx(dict(zip(a.values[:, j], a.weights, strict=True)))


def test_countries_keep_their_ginis_at_every_rho_and_light_rows_stay_whole():
    rng = np.random.default_rng(0)
    logs = rng.multivariate_normal([0, 0], [[1, 1.3], [1.3, 2.6]], 142)
    a = lw.Allocation(np.exp(logs), [1400, 1380, *rng.lognormal(2.5, 1.4, 140)])
    for rho in np.linspace(-1, 1, 11):
        b = a.reshaped(rho=rho)
        assert own_ginis(b) == pytest.approx(own_ginis(a), abs=1e-4)
        assert (b.values[:, 0] == a.values[a.weights.argmin(), 0]).sum() == 1


@settings(max_examples=60, deadline=None)
@given(
    st.lists(
        st.tuples(st.integers(1, 9), st.sampled_from([0, 0, 1, 3, 40, 1e6]), st.floats(-6, 6)),
        min_size=1,
        max_size=12,
    ),
    st.floats(-1, 1),
)
def test_rho_keeps_means_and_ginis_on_any_weights_in_any_order(rows, rho):
    table = np.array([(5, 2, 0), *rows])
    a, backward = (lw.Allocation(t[:, :2], 10 ** t[:, 2]) for t in (table, table[::-1]))
    b = a.reshaped(rho=rho)
    assert b.means == pytest.approx(a.means, rel=1e-3)
    assert own_ginis(b) == pytest.approx(own_ginis(a), abs=0.002)
    assert own_ginis(backward.reshaped(rho=rho)) == pytest.approx(own_ginis(a), abs=0.002)


def test_pieces_keep_their_implicate_and_rows_of_weight_zero_stay():
    values, weights = GROUPED
    a = lw.Allocation(
        [*values, (7, 7), *values], [*weights, 0, *[1] * 5], implicate=[*"aaaaaabbbbb"]
    )
    b = a.reshaped(rho=0)
    assert b.values[b.weights == 0].tolist() == [[7, 7]]
    assert [len(part) > 6 for part in b.implicates] == [True, False]
    for before, after in zip(a.implicates, b.implicates, strict=True):
        assert own_ginis(after) == pytest.approx(own_ginis(before))


def test_the_scf_stays_one_for_one(scf_frame):
    a = lw.Allocation.from_frame(scf_frame, ["INCOME", "ASSET"], "WGT", "implicate")
    assert [len(a.reshaped(rho=rho)) for rho in (-1, 0, 1)] == [len(a)] * 3


@pytest.mark.filterwarnings("ignore:.* is negative in")
@pytest.mark.parametrize("implicate", [None, np.arange(300) % 3])
def test_sigma_spreads_values_beside_many_debts(implicate):
    rng = np.random.default_rng(0)
    wealth = rng.lognormal(0, 1, 300) * rng.choice([1, -0.6], 300, p=[0.55, 0.45])
    a = lw.Allocation(wealth, implicate=implicate)
    shapes = [a.reshaped(sigma) for sigma in (0, 0.5, a.sigma[0], 1.5, 4)]
    curves = [lw.LorenzMap(b).marginal_lorenz(np.linspace(0, 1, 51))[:, 0] for b in shapes]
    assert np.diff(curves, axis=0).max() < 1e-12
    assert np.diff(curves, axis=0).min(axis=1).max() < -0.1
    assert (shapes[-1].sigma[0], *shapes[-1].means) == pytest.approx((4, *a.means))
    if implicate is None:
        assert shapes[-1].values[wealth < 0, 0] == pytest.approx(wealth[wealth < 0])


def test_perfectly_dependent_data_can_be_made_independent():
    column = np.arange(1.0, 501)
    a = lw.Allocation(np.column_stack([column, column**2]))
    assert a.rho == 1
    assert a.reshaped(rho=0).rho == pytest.approx(0, abs=0.02)


def test_ties_keep_their_marginal_whatever_the_order_of_rows():
    a = product([1, 2, 3], [1, 5, 9])
    forward = a.reshaped(rho=1).values
    backward = lw.Allocation(a.values[::-1]).reshaped(rho=1).values
    assert np.array_equal(forward, backward[::-1])
    assert forward[:, 1].tolist() == [1, 1, 1, 5, 5, 5, 9, 9, 9]


def test_values_stay_within_their_implicate():
    a = lw.Allocation([[1, 1], [2, 2], [1, 10], [2, 20]], implicate=[1, 1, 2, 2])
    assert a.reshaped(rho=-1).values[:, 1].tolist() == [2, 1, 20, 10]


def test_rows_of_weight_zero_do_not_take_part():
    a = drawn()
    padded = lw.Allocation([*a.values, (1e300, 1e-9)], [*a.weights, 0])
    assert (padded.rho, *padded.sigma) == pytest.approx((a.rho, *a.sigma))
    assert padded.reshaped(2, -0.3).values[:-1] == pytest.approx(a.reshaped(2, -0.3).values)


def test_observed_dispersion_of_the_scf(scf_frame):
    a = lw.Allocation.from_frame(scf_frame, ["INCOME", "ASSET"], "WGT", "implicate")
    assert a.sigma == pytest.approx((1.03, 2.39), abs=0.01)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rho": 1.2}, "rho must be between -1 and 1"),
        ({"rho": np.nan}, "rho must be"),
        ({"sigma": -1}, "sigma must be"),
        ({"sigma": (1, 2, 3)}, "sigma must be one number"),
        ({"sigma": (1, 1)}, "σ of 'resource 2' cannot change"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(lw.InputError, match=message):
        product([1, 2], [0, 1]).reshaped(**change)


@pytest.mark.parametrize(
    "tied", [lambda z: np.exp(z) * (z > 0.8), lambda z: z > 0, lambda z: (z + 5).round()]
)
def test_with_many_ties_rho_still_runs_through_independence_and_the_data(tied):
    logs = np.random.default_rng(1).multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], 4000)
    a = lw.Allocation(np.column_stack([np.exp(logs[:, 0]), tied(logs[:, 1])]))
    dials = [-1, -0.5, 0, a.rho / 2, a.rho + 1e-6, 0.9, 1]
    reached = [a.reshaped(rho=rho).rho for rho in dials]
    assert reached == sorted(reached)
    assert reached[2:4] == pytest.approx(dials[2:4], abs=0.04)
    assert np.array_equal(a.reshaped(rho=dials[4]).values, a.values)
