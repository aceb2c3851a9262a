"""Against a separate implementation, within the tolerances that come with its values."""

import numpy as np
import pytest
from scipy.interpolate import interpn

import lorenz_widget as lw
from tests.samples import lognormal_map, pair


def assert_matches(m, expected, gini_within, shares_within):
    for key, value in expected["s_gini"].items():
        assert m.gini(pair(key)) == pytest.approx(value, abs=gini_within)
    for key, value in expected["shares"].items():
        assert m(pair(key)) == pytest.approx(value, abs=shares_within)
    shares = np.array([pair(key) for key in expected["ilf"]])
    levels = pytest.approx(list(expected["ilf"].values()), abs=3e-3)
    assert np.diag(m.ilf(*shares.T)) == levels
    grid = m.ilf()
    assert interpn((grid.z1.values, grid.z2.values), grid.values, shares) == levels
    curves = m.alpha_curves([float(key) for key in expected["alpha_curve"]])
    for key, value in expected["alpha_curve"].items():
        curve = curves[float(key)]
        assert curve[0] == pytest.approx([value["z1_at_top"], 1], abs=3e-3)
        assert curve[-1] == pytest.approx([1, value["z2_at_right"]], abs=3e-3)
        diagonal = np.interp(0, curve[:, 0] - curve[:, 1], curve[:, 0])
        assert diagonal == pytest.approx(value["diagonal"], abs=3e-3)


def test_six_rows(reference):
    case = reference["six_rows"]
    assert_matches(lw.LorenzMap(lw.Allocation(case["values"], case["weights"])), case, 1e-5, 1e-5)


@pytest.mark.parametrize("index", range(15))
def test_lognormal(reference, index):
    case = reference["lognormal"][index]
    assert_matches(lognormal_map(*case["sigma"], case["rho"]), case, 5e-4, 1e-3)


def test_scf_income_and_assets(reference, scf_frame):
    expected = reference["scf_2022"]
    m = lw.LorenzMap(lw.Allocation.from_frame(scf_frame, ["INCOME", "ASSET"], "WGT", "implicate"))
    assert_matches(m, expected["income_asset"], 1e-5, 1e-5)
    by_implicate = [one.gini() for one in m.implicates]
    assert by_implicate == pytest.approx(expected["income_asset_gini_by_implicate"], abs=1e-5)
    marginals = [expected["marginal_gini"][name] for name in m.names]
    assert m.marginal_gini() == pytest.approx(marginals, abs=1e-5)
    assert m.kendall_tau() == pytest.approx(expected["income_asset_kendall_tau"], abs=1e-5)


def test_scf_net_worth(reference, scf_frame):
    expected = reference["scf_2022"]
    with pytest.warns(lw.DataWarning, match="NETWORTH"):
        a = lw.Allocation.from_frame(scf_frame, ["INCOME", "NETWORTH"], "WGT", "implicate")
    m = lw.LorenzMap(a)
    assert m.gini() == pytest.approx(expected["income_networth_gini"], abs=1e-5)
    assert m.marginal_gini()[1] == pytest.approx(expected["marginal_gini"]["NETWORTH"], abs=1e-5)
