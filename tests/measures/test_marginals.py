import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.measures.marginals import Marginal
from tests.samples import drawn, gini_by_pairs


def test_gini_is_half_the_relative_mean_difference():
    a = drawn()
    expected = [gini_by_pairs(column, a.weights) for column in a.values.T]
    assert lw.LorenzMap(a).marginal_gini() == pytest.approx(expected)


def test_two_people():
    m = lw.LorenzMap(lw.Allocation([[0, 1], [2, 1]]))
    assert m.marginal_lorenz([0.5, 0.75]).tolist() == [[0, 0.5], [0.5, 0.75]]
    assert m.marginal_gini(4) == pytest.approx([1 - 2 * 0.5**4, 0])


def test_each_implicate_has_its_own_curve():
    """The poorer of two holds 0 and 1/2 of the resources in one, and 1/4 and 1/5 in the other."""
    m = lw.LorenzMap(lw.Allocation([[0, 1], [2, 1], [10, 8], [30, 2]], implicate=[*"aabb"]))
    poorer = np.array([0.125, 0.35])
    assert m.marginal_lorenz(0.5) == pytest.approx(poorer)
    assert m.marginal_gini() == pytest.approx(0.5 - poorer)


def test_many_deltas_on_many_rows_agree_with_one_at_a_time():
    values = np.maximum(np.random.default_rng(0).lognormal(0, 3, 250_000) - 1, -0.5)
    own = Marginal(values, np.full(len(values), 1 / len(values)))
    deltas = np.append(np.geomspace(1, 100, 23), np.inf)
    alone = [own.s_gini(np.array([delta]))[0] for delta in deltas[[0, 4, 12, 22, 23]]]
    assert own.s_gini(deltas)[[0, 4, 12, 22, 23]] == pytest.approx(alone, abs=1e-7)
