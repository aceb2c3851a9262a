import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lorenz_widget as lw
from tests.samples import drawn


@pytest.mark.parametrize("count", [1, 2, 3])
def test_among_independent_resources_a_rank_is_the_percentiles(count):
    levels, weights = np.array([1.0, 2, 5, 20]), np.array([0.4, 0.3, 0.2, 0.1])
    index = np.indices([4] * count).reshape(count, -1).T
    units = 10.0 ** np.arange(count)
    solved = lw.LorenzMap(lw.Allocation(levels[index] * units, weights[index].prod(axis=1)))
    amounts = np.array([[1.5, 7, -3], [99, 2, 4]])[:, :count] * units
    expected = np.array([[0.4, 0.9, 0], [1, 0.55, 0.7]])[:, :count]
    assert solved.rank_of(amounts) == approx(expected, abs=1e-7)


def test_a_row_has_its_own_rank_and_a_newcomer_that_of_a_light_row():
    people = drawn()
    solved, newcomer = lw.LorenzMap(people), people.means * [0.4, 1.7]
    assert solved.rank_of(people.values) == approx(solved.ranks)
    joined = lw.Allocation(np.vstack([people.values, newcomer]), np.append(people.weights, 1e-8))
    assert solved.rank_of(newcomer) == approx(lw.LorenzMap(joined).ranks[-1], abs=1e-3)


def test_holdings_keep_their_shape_and_a_table_goes_by_name():
    solved = lw.LorenzMap(lw.Allocation(drawn().values, names=["a", "b"]))
    assert solved.rank_of(np.ones((3, 0, 2))).shape == (3, 0, 2)
    assert solved.rank_of(pd.DataFrame({"b": [9], "a": [1]})) == approx(solved.rank_of([[1, 9]]))
    for wrong in ([1, 2, 3], [1, np.nan], "rich"):
        with pytest.raises(lw.InputError, match="holdings"):
            solved.rank_of(wrong)


def test_columns_are_never_swapped_in_silence():
    m = lw.LorenzMap(lw.Allocation(drawn().values, names=["income", "wealth"]))
    expected = approx(m.rank_of([[1, 9]]))
    assert m.rank_of(pd.DataFrame({"Wealth": [9], "id": ["a"], "INCOME": [1]})) == expected
    with pytest.warns(lw.DataWarning, match="Only some"):
        assert m.rank_of(pd.DataFrame({"wealth": [9], "pay": [1]})) == expected


def test_a_vast_amount_of_one_resource_leaves_the_rank_in_the_other():
    m = lw.LorenzMap(drawn())
    beyond, *vast = m.rank_of([[amount, 1] for amount in (1e3, 1e12, 1e300)])
    assert np.array(vast) == approx(np.array([beyond, beyond]))
