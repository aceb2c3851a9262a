import numpy as np
import pytest

import lorenz_widget as lw
from tests.samples import drawn, product


def test_identical_allocation_follows_its_closed_form():
    grid = lw.LorenzMap(lw.Allocation([[1, 1]])).ilf()[1:, 1:]
    z = np.minimum.outer(grid.z1.values, grid.z2.values)
    assert grid.values == pytest.approx(z * (1 - np.log(z)), abs=1e-3)


def test_axes_may_come_in_any_order():
    m = lw.LorenzMap(drawn())
    assert np.array_equal(m.ilf([0.4, 0.1], [0.2]).values, m.ilf([0.1, 0.4], [0.2]).values[::-1])


def test_curves_slope_down_and_lie_on_their_level():
    m = lw.LorenzMap(drawn())
    for alpha, curve in m.alpha_curves([0.3, 0.9]).items():
        assert (np.diff(curve, axis=0) * [1, -1] >= -1e-12).all()
        assert [m.ilf(*z).item() for z in curve[::40]] == pytest.approx(
            [alpha] * len(curve[::40]), abs=3e-3
        )


def test_a_curve_runs_along_the_axis_where_most_hold_nothing():
    m = lw.LorenzMap(product([1], [0] * 7 + [1] * 3))
    assert m.ilf(1, 0).item() == pytest.approx(0.7, abs=2e-3)
    assert m.alpha_curves([0.6])[0.6][-1] == pytest.approx([1, 0])


def test_the_grid_covers_negative_shares():
    with pytest.warns(lw.DataWarning):
        m = lw.LorenzMap(product([1], [-1, 3]))
    grid = m.ilf()
    assert grid.z2.min().item() == pytest.approx(-0.5, abs=3e-3)
    assert grid[-1, -1].item() == 1
    assert m.alpha_curves([0.3])[0.3][-1, 1] < 0


def test_the_grid_is_as_fine_above_a_share_of_one_as_below():
    """Those outside a box can be in debt, and then those inside it hold more than the total."""
    with pytest.warns(lw.DataWarning):
        m = lw.LorenzMap(lw.Allocation([(0, 1.4), (50, -18.6)], [98, 2]))
    z = m.ilf().z2.values
    assert z[-1] > m((0.8, 1))[1] > 1.1
    assert np.diff(z[z >= 1]).max() == pytest.approx(np.diff(z[z <= 1]).max(), rel=0.1)


def test_curves_hold_where_shares_are_tiny_and_where_few_people_are_left():
    """With a constant second resource and L₁ = r₂·f(r₁), l(z, 1) = ∫ min(1, z / f)."""
    values, weights = np.array([1e-8, 1, 1e5]), np.array([0.4, 0.5998, 0.0002])
    m = lw.LorenzMap(lw.Allocation(np.column_stack([values, np.ones(3)]), weights))
    ranks = np.union1d(np.linspace(0, 1, 20_001), 1 - np.geomspace(1e-8, 1e-3, 2000))[1:]
    curve = m.marginal_lorenz(ranks)[:, 0]
    for alpha, points in m.alpha_curves([0.3, 0.9, 0.9999]).items():
        beyond = np.trapezoid(1 - np.minimum(1, points[0, 0] / curve), ranks)
        assert beyond == pytest.approx(1 - alpha, rel=0.03)
