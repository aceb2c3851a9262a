from itertools import product

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget import theory
from tests.theory.samples import as_implicates, independent, scattered, some_ranks


def test_taguchi_by_hand():
    a = lw.Allocation([[1, 4], [2, 1], [5, 2]], weights=[2, 1, 1])
    surface = theory.taguchi_surface(a, [(2, 4), (np.inf, 2), (0, 9)])
    expected = [[0.75, 4 / 9, 9 / 11], [0.5, 7 / 9, 3 / 11], [0, 0, 0]]
    assert surface == pytest.approx(np.array(expected))


def test_arnold_multiplies_the_lorenz_curves_of_independent_resources():
    a, ranks = independent([0, 1, 1, 7], [2, 3, 10]), some_ranks(2)
    m = lw.LorenzMap(a)
    expected = m.marginal_lorenz(ranks[:, 0])[:, 0] * m.marginal_lorenz(ranks[:, 1])[:, 1]
    assert theory.arnold_surface(a, ranks) == pytest.approx(expected)


def test_arnold_by_hand():
    a = lw.Allocation([[1, 1], [2, 3], [3, 2]])
    assert theory.arnold_surface(a, (2 / 3, 1)) == pytest.approx(7 / 13)


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_the_zonoid_reaches_as_far_as_the_best_of_all_groups(dimension):
    a = scattered(dimension, 8)
    weights = a.weights / a.weights.sum()
    members = weights[:, None] * np.column_stack([np.ones(8), a.values / a.means])
    groups = np.array(list(product([0, 1], repeat=8))) @ members
    directions = np.random.default_rng(0).normal(size=(5, 10, dimension + 1))
    assert theory.zonoid_support(a, directions) == pytest.approx((directions @ groups.T).max(-1))


def test_banerjee_by_hand():
    a = lw.Allocation([[0, 30], [2, 10]])
    # The mixtures are (3/8, 13/8) and (9/8, 7/8).
    assert theory.banerjee_map(a, (0.5, 0.25)) == pytest.approx([3 / 16, 7 / 32])


@pytest.mark.parametrize(
    ("measure", "at"),
    [
        (theory.taguchi_surface, (2, 3)),
        (theory.arnold_surface, (0.6, 0.7)),
        (theory.zonoid_support, (-1, 0.5, 0.5)),
        (theory.banerjee_map, (0.6, 0.7)),
    ],
)
def test_each_averages_implicates_and_names_bad_arguments(measure, at):
    parts = [scattered(2, seed=seed) for seed in (1, 2)]
    expected = np.mean([measure(part, at) for part in parts], axis=0)
    assert measure(as_implicates(*parts), at) == pytest.approx(expected)
    with pytest.raises(lw.InputError, match="coordinates on its last axis"):
        measure(parts[0], (*at, 0.5))
    with pytest.raises(lw.InputError, match="allocation must be an Allocation"):
        measure(parts[0].values, at)


def test_arnold_needs_someone_with_both_resources():
    with pytest.raises(lw.InputError, match="mean product"):
        theory.arnold_surface(lw.Allocation([[0, 1], [1, 0]]), (0.5, 0.5))
