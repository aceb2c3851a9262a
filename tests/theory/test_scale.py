import numpy as np
import pytest
import shapely

import lorenz_widget as lw
from lorenz_widget import theory
from tests.theory.samples import as_implicates, independent, scattered, some_ranks


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_equal_importance_gives_the_lorenz_map(dimension):
    a, ranks = scattered(dimension), some_ranks(dimension)
    assert theory.weighted_map(a, 5)(ranks) == pytest.approx(lw.LorenzMap(a)(ranks), abs=1e-8)


def test_importance_tilts_the_border_between_two_people():
    m = theory.weighted_map(lw.Allocation([[1, 1], [3, 3]]), (1, 0.5))
    poorer = shapely.Polygon([(0, 0), (0.75, 0), (0.25, 1), (0, 1)])
    assert shapely.symmetric_difference(m.cells[0], poorer).area < 1e-8
    below = shapely.intersection(poorer, shapely.box(0, 0, 0.6, 0.9)).area
    assert m((0.6, 0.9)) == pytest.approx([0.5 * below + 1.5 * (0.54 - below)] * 2)


def test_knothe_rosenblatt_by_hand():
    a = lw.Allocation([[1, 4], [1, 2], [2, 0]], weights=[1, 1, 2])
    # The tied pair share the strip u₁ < 1/2, with (1, 2) below (1, 4).
    expected = (0.25 * np.array([1, 2]) + 0.125 * np.array([1, 4]) + 0.075 * np.array([2, 0])) / 1.5
    assert theory.knothe_rosenblatt_map(a, (0.6, 0.75)) == pytest.approx(expected)


@pytest.mark.parametrize(("dimension", "smallest"), [(2, 1e-6), (3, 1e-3)])
def test_a_vanishing_weight_leads_to_knothe_rosenblatt(dimension, smallest):
    drawn, ranks = scattered(dimension, 40), some_ranks(dimension)
    a = lw.Allocation(drawn.values.round(), drawn.weights)
    limit = theory.knothe_rosenblatt_map(a, ranks)
    gaps = [
        np.abs(theory.weighted_map(a, small ** np.arange(dimension))(ranks) - limit).max()
        for small in (1, 0.1, 0.01, smallest)
    ]
    assert gaps == sorted(gaps, reverse=True)
    assert gaps[0] > 0.01
    assert gaps[-1] < smallest


def test_the_unnormalized_map_of_one_resource_is_the_generalised_lorenz_curve():
    curve = theory.unnormalized_map(lw.Allocation([30, 10, 20, 100]))
    assert curve([0.25, 0.5, 1]).ravel() == pytest.approx([2.5, 7.5, 40])


def test_units_rank_people_in_the_unnormalized_map_unless_importance_undoes_them():
    a, ranks = scattered(2), some_ranks(2)
    cents = lw.Allocation(a.values * [1e5, 1], a.weights)
    assert theory.unnormalized_map(cents)(ranks) / cents.means == pytest.approx(
        theory.knothe_rosenblatt_map(a, ranks), abs=1e-4
    )
    assert theory.unnormalized_map(cents, 1 / cents.means)(ranks) == pytest.approx(
        lw.LorenzMap(a)(ranks) * cents.means, rel=1e-6
    )


def test_implicates_keep_their_own_means():
    a = as_implicates(independent([1, 3], [2]), independent([10, 50], [4]))
    assert theory.unnormalized_map(a)((0.5, 1)) == pytest.approx([2.75, 1.5])
    assert theory.knothe_rosenblatt_map(a, (0.5, 1)) == pytest.approx([5 / 24, 0.5])


@pytest.mark.parametrize("importance", [(1, 0), (1, -1), (1, 1e-12), (1, 2, 3), "much"])
def test_bad_importance_is_named(importance):
    with pytest.raises(lw.InputError, match="importance"):
        theory.weighted_map(scattered(2), importance)
