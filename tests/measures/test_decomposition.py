from functools import cache
from itertools import permutations, product

import numpy as np
import pytest
from pytest import approx

import lorenz_widget as lw
from lorenz_widget.theory import weighted_map
from tests.samples import drawn


def solved(values, weights=None, **options):
    return lw.LorenzMap(lw.Allocation(values, weights, **options))


def shapley(gini):
    """By walking the six orders, from the Gini for each choice of sides."""
    known, parts = {sides: gini(*sides) for sides in product((0, 1), repeat=3)}, np.zeros(3)
    for order in permutations(range(3)):
        sides = [0, 0, 0]
        for k in order:
            parts[k] -= known[tuple(sides)] / 6
            sides[k] = 1
            parts[k] += known[tuple(sides)] / 6
    return parts


def independent(seed, *shapes):
    """With an implicate for each shape."""
    random, tables = np.random.default_rng(seed), []
    for k, shape in enumerate(shapes):
        values = list(product(*(random.lognormal(0, 1 + k / 3, size) for size in shape)))
        weights = np.outer(*(random.lognormal(0, 2, size) for size in shape)).ravel()
        tables.append(np.c_[values, weights, np.full(len(weights), k)])
    table = np.vstack(tables)
    return solved(table[:, :2], table[:, 2], implicate=table[:, 3])


@pytest.mark.parametrize(
    "shapes", [([(2, 3)], [(9, 1)]), ([(3, 3), (2, 4)], [(4, 2), (2, 2), (5, 3)])], ids=str
)
def test_between_independent_allocations_each_part_is_half_its_own_change(shapes):
    first, second = independent(0, *shapes[0]), independent(1, *shapes[1])
    expected = [*(second.marginal_gini() - first.marginal_gini()) / 2, 0]
    assert lw.decompose(first, second).tolist() == approx(expected, abs=1e-8)


@pytest.mark.parametrize("delta", [2, (1.5, 8)])
def test_equal_people_swap_their_amounts_by_rank(delta):
    sides = [drawn(weighted=False).values[rows] for rows in (slice(30), slice(30, 60))]

    def gini(a, b, c):
        ranks = sides[c].argsort(axis=0).argsort(axis=0)
        columns = [np.sort(sides[k][:, j])[ranks[:, j]] for j, k in enumerate((a, b))]
        return solved(np.column_stack(columns)).gini(delta)

    first, second = solved(sides[0], names=["a", "b"]), solved(sides[1][:, ::-1], names=["b", "a"])
    parts = lw.decompose(first, second, delta)
    assert parts.to_dict() == approx(
        dict(zip(["a", "b", "dependence"], shapley(gini), strict=True)), abs=1e-8
    )
    back = lw.decompose(second, first, np.flip(delta))
    assert back[parts.index].tolist() == approx((-parts).tolist(), abs=1e-8)


def test_east_and_west_town_differ_in_dependence_alone():
    panel = lw.LorenzPanel(tour="intro", step=2)
    [west] = panel.pinned.values()
    assert lw.decompose(panel.lorenz_map, west).abs().tolist() == approx([0, 0, 0.41873], abs=1e-5)


def test_a_heavy_row_is_as_many_tied_ones_and_a_tax_leaves_the_pairing():
    groups, counts = np.array([(1, 0), (2, 0), (2, 5), (9, 40)]), [5, 3, 3, 1]
    other = lw.LorenzMap(drawn())
    heavy, tied = solved(groups, counts), solved(groups.repeat(counts, axis=0))
    assert lw.decompose(heavy, other).tolist() == approx(lw.decompose(tied, other).tolist())
    taxed = lw.LorenzMap(other.allocation.taxed((0, 0.5), 1))
    assert lw.decompose(other, taxed).tolist() == approx([0, taxed.gini() - other.gini(), 0])


@pytest.mark.slow
def test_the_eight_allocations_of_two_lognormals_are_lognormals():
    sigmas, rhos = [(1, 1.5), (0.6, 2)], (0.9, -0.5)

    @cache
    def model(a, b, c):
        return lw.LorenzMap(lw.lognormal((sigmas[a][0], sigmas[b][1]), rhos[c]))

    expected = shapley(lambda *sides: model(*sides).gini())
    assert lw.decompose(model(0, 0, 0), model(1, 1, 1)).values == approx(expected, abs=3e-4)


def test_maps_that_cannot_be_split_are_refused():
    two = lw.LorenzMap(drawn())
    for first, second, cause in [
        (drawn(), two, "must be a LorenzMap"),
        (solved([1, 2]), solved([1, 3]), "two resources"),
        (two, weighted_map(drawn(), (1, 3)), "importance"),
    ]:
        with pytest.raises(lw.InputError, match=cause):
            lw.decompose(first, second)
