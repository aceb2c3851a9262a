import pytest

import lorenz_widget as lw
from tests.samples import drawn, gini_by_pairs


def test_gini_is_half_the_relative_mean_difference():
    a = drawn()
    expected = [gini_by_pairs(column, a.weights) for column in a.values.T]
    assert lw.LorenzMap(a).marginal_gini() == pytest.approx(expected)


def test_two_people():
    m = lw.LorenzMap(lw.Allocation([[0, 1], [2, 1]]))
    assert m.marginal_lorenz([0.5, 0.75]).tolist() == [[0, 0.5], [0.5, 0.75]]
    assert m.marginal_gini(4) == pytest.approx([1 - 2 * 0.5**4, 0])
