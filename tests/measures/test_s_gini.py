import numpy as np
import pytest

import lorenz_widget as lw
from tests.samples import drawn


@pytest.mark.parametrize("delta", [(2, 2), (3, 3), (2.5, 8), (40, 3)])
def test_edge_integrals_agree_with_the_papers_integral_of_the_map(delta):
    m = lw.LorenzMap(drawn(25))
    nodes, weights = np.polynomial.legendre.leggauss(400)
    r, weights = (nodes + 1) / 2, weights / 2
    shares = m(np.stack(np.meshgrid(r, r, indexing="ij"), axis=-1))
    averse = [weights * (d - 1) * (1 - r) ** (d - 2) for d in delta]
    total = averse[0] @ shares[..., 0] @ weights + weights @ shares[..., 1] @ averse[1]
    assert m.gini(delta) == pytest.approx(1 - 2 * total / sum(1 / d for d in delta), abs=1e-6)


@pytest.mark.parametrize("tilt", [1e-8, 2e-6, 1e-5, 1e-3])
def test_a_nearly_upright_border_loses_no_digits(tilt):
    """Two people share the square along u₁ = 1/2 − tilt·(u₂ − 1/2), and G is a polynomial."""
    m = lw.LorenzMap(lw.Allocation([(0.5, 1 - tilt / 2), (1.5, 1 + tilt / 2)]))
    u2 = np.polynomial.Polynomial([0, 1])
    richer = ((1 - u2) * (0.5 + tilt * (u2 - 0.5)) ** 2 / 2).integ()(1)
    welfare = 4 * ((1.5 - tilt / 2) / 4 + (1 + tilt) * richer)
    assert m.gini() == pytest.approx(1 - welfare / 2, abs=1e-9)
