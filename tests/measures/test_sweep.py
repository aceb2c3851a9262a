import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
import xarray as xr
from scipy.special import erf

import lorenz_widget as lw
from tests.theory.samples import as_implicates, scattered

SMALL = scattered(2, 25)


def test_every_entry_is_that_of_the_reshaped_allocation():
    a = as_implicates(SMALL, scattered(2, 25, seed=1))
    result = lw.sweep(a, rho=[0.5, -0.3], sigma2=[0.4, 0.9, 1.3], delta1=[1, 3, 5, 8], delta2=2.5)
    assert result.gini.dims == ("rho", "sigma2", "delta1")
    assert result.ilf.dims == ("rho", "sigma2", "z1", "z2")
    entry, m = result.sel(rho=-0.3, sigma2=0.9), lw.LorenzMap(a.reshaped((None, 0.9), -0.3))
    assert entry.gini.sel(delta1=5) == pytest.approx(m.gini((5, 2.5)))
    assert entry.marginal_gini.sel(delta1=3).values == pytest.approx(m.marginal_gini((3, 2.5)))
    assert entry.ilf.values == pytest.approx(m.ilf(result.z1, result.z2).values)
    assert (entry.sigma1, entry.delta2) == (a.sigma[0], 2.5)


def test_independent_lognormals_follow_their_closed_form():
    result = lw.sweep(lw.lognormal(), rho=0, sigma=[0, 0.5, 1.5], z=[0.2, 1])
    assert result.gini.values == pytest.approx(erf(result.sigma.values / 2), abs=5e-4)
    assert result.ilf.sel(sigma=0, z1=0.2, z2=1) == pytest.approx(0.2 - 0.2 * np.log(0.2), abs=1e-3)


def test_with_nothing_to_vary_it_measures_the_data_as_they_are():
    assert float(lw.sweep(SMALL).gini) == lw.LorenzMap(SMALL).gini()
    assert float(lw.sweep(SMALL, delta=np.inf).gini) == lw.LorenzMap(SMALL).gini(np.inf)


def test_delta_needs_no_solve_of_its_own():
    class Counting(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *task):
            self.submitted += 1
            return super().submit(*task)

    with Counting() as executor:
        lw.sweep(SMALL, rho=[0, 0.5], delta=[1, 2, 3], executor=executor)
    assert executor.submitted == 2


@pytest.mark.slow
def test_other_processes_give_the_same_result():
    grid = {"rho": [-0.5, 0.5], "sigma": [0.5, 1], "delta": [2, 4]}
    a = lw.lognormal(nodes=50)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        xr.testing.assert_allclose(lw.sweep(a, **grid, executor=executor), lw.sweep(a, **grid))


def test_a_sweep_survives_netcdf(tmp_path):
    result = lw.sweep(SMALL, rho=[0, 0.5], delta=[2, 3])
    result.to_netcdf(tmp_path / "sweep.nc", engine="h5netcdf")
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "sweep.nc"), result)
    assert result.attrs["format_version"] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"rho": [0, 2]}, "rho must be between -1 and 1"),
        ({"rho": []}, "rho must be one number or a list"),
        ({"sigma": [1, 1]}, "sigma must be one number or a list of different"),
        ({"sigma": [(1, 2), (2, 3)]}, "sigma must be one number or a list"),
        ({"sigma": [1, 9]}, "sigma must be between 0 and 4"),
        ({"sigma": 1, "sigma2": 2}, "sigma sets both"),
        ({"delta2": [0.5]}, "delta2 must be"),
        ({"z": "fine"}, "z must be numeric"),
        ({"executor": 4}, "executor must be"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(lw.InputError, match=message):
        lw.sweep(lw.lognormal(nodes=50), **arguments)


def test_it_needs_two_resources():
    with pytest.raises(lw.InputError, match="only for two resources"):
        lw.sweep(scattered(3), delta=[2, 3])


def test_the_default_shares_reach_as_far_as_debts_do():
    with pytest.warns(lw.DataWarning):
        a = lw.Allocation([[1, -3], [2, 1], [4, 8]])
    ilf = lw.sweep(a, progress=False).ilf
    assert float(ilf.z2[0]) == pytest.approx(-0.5)
    assert float(ilf[-1, 0]) < 1e-4
    assert float(ilf[-1, -1]) == pytest.approx(1)


def test_the_default_shares_pass_1_where_the_debtors_rank_last():
    with pytest.warns(lw.DataWarning):
        a = lw.Allocation([[0, 1], [1, -1]], [9, 1])
    assert lw.LorenzMap(a)((0.85, 1))[1] > 1
    ilf = lw.sweep(a, progress=False).ilf
    assert float(ilf.z2[-1]) == pytest.approx(0.9 / 0.8)
    assert float(ilf[-1, -1]) == pytest.approx(1)


def test_a_threshold_without_a_tax_is_said_to_do_nothing():
    with pytest.warns(lw.DataWarning, match="no effect without a tax"):
        lw.sweep(scattered(2), threshold2=2, z=0.5)
