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
