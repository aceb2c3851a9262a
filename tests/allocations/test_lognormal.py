from math import erf

import numpy as np
import pytest

import lorenz_widget as lw


@pytest.mark.parametrize("sigma", [(0, 0), (0, 1), (0.5, 2.5), (1, 1), (4, 4)])
def test_independent_gini_is_the_mean_of_the_closed_form_marginals(sigma):
    m = lw.LorenzMap(lw.lognormal(sigma, rho=0))
    marginals = [erf(s / 2) for s in sigma]
    assert m.marginal_gini() == pytest.approx(marginals, abs=5e-4)
    assert m.gini() == pytest.approx(np.mean(marginals), abs=5e-4)


def test_reshaping_gives_the_other_lognormal_exactly():
    reshaped = lw.lognormal((1, 2), 0.3).reshaped(sigma=(None, 0.5), rho=-1)
    assert (reshaped.sigma, reshaped.rho) == ((1, 0.5), -1)
    assert np.array_equal(reshaped.values, lw.lognormal((1, 0.5), -1).values)


@pytest.mark.parametrize(
    "arguments", [{"rho": -1.01}, {"rho": "high"}, {"sigma": (1, -1)}, {"sigma": 9}, {"nodes": 2.5}]
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(lw.InputError, match=next(iter(arguments))):
        lw.lognormal(**arguments)
