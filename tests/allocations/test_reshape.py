import numpy as np
import pytest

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
    assert b.means == pytest.approx(a.means, rel=1e-10)
    before, after = (gini_by_pairs(x.values[:, 1], x.weights) for x in (a, b))
    assert after == pytest.approx(before, abs=1e-4)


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
        ({"sigma": (1, 1)}, "sigma cannot change for 'resource 2'"),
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
