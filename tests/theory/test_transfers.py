import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget import theory
from lorenz_widget.measures import solution
from tests.theory.samples import as_implicates, independent, scattered, some_ranks


def regressive(rng):
    """The gradient of a sum of convex functions of a·u with a ≥ 0, less its mean."""
    slopes, powers = rng.random((3, 2)), rng.uniform(1, 3, 3)
    first, second = slopes.T
    ends = (first + second) ** (powers + 2) - first ** (powers + 2) - second ** (powers + 2)
    means = ends / (first * second * (powers + 1) * (powers + 2))
    size = rng.uniform(0.05, 0.2)
    return lambda u: size * ((u @ slopes.T) ** powers - means) @ slopes


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_monotone_regressive_transfer_never_lowers_inequality(seed):
    rng = np.random.default_rng(seed)
    drawn = scattered(2, rng.integers(1, 40), seed)
    before = lw.LorenzMap(lw.Allocation(drawn.values + drawn.means, drawn.weights))
    transfer = regressive(rng)
    assert theory.is_monotone_regressive(before, transfer)
    after = theory.apply_transfer(before, transfer)
    assert lw.compare(before, after).lorenz == "first_more_equal"
    assert after.gini() > before.gini()


@pytest.mark.slow
@pytest.mark.parametrize(("dimension", "error"), [(1, 1e-5), (2, 1e-3), (3, 3e-3)])
def test_spreading_equals_evenly_makes_independent_uniforms(dimension, error):
    before = lw.LorenzMap(lw.Allocation([[5] * dimension]))
    after, ranks = theory.apply_transfer(before, lambda u: 2 * u - 1), some_ranks(dimension)
    assert after(ranks) == pytest.approx(ranks * ranks.prod(axis=1, keepdims=True), abs=error)
    assert after.allocation.means == pytest.approx([5] * dimension)


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_a_flat_tax_returned_equally_preserves_ranks_and_is_not_regressive(dimension):
    a = scattered(dimension)
    before, tax = lw.LorenzMap(a), 0.3 * (1 - a.values / a.means)
    after = theory.apply_transfer(before, tax)
    assert after.ranks == pytest.approx(before.ranks, abs=1e-6)
    assert after.gini() == pytest.approx(0.7 * before.gini())
    assert not theory.is_monotone_regressive(before, tax)


def test_amounts_by_row_are_regressive_if_they_rise_with_both_ranks():
    a = independent([2, 4], [2, 4])
    assert theory.is_monotone_regressive(lw.LorenzMap(a), 0.1 * (a.values - 3))
    opposed = lw.Allocation([[2, 4], [4, 2]])
    spread = 0.1 * (opposed.values - 3)
    assert theory.is_rank_preserving(lw.LorenzMap(opposed), spread)
    assert not theory.is_monotone_regressive(lw.LorenzMap(opposed), spread)


def test_a_transfer_can_add_dependence_alone():
    before = lw.LorenzMap(lw.lognormal(0.5, 0, nodes=600))
    assert theory.is_monotone_regressive(before, lambda u: 0.2 * (u[:, ::-1] - 0.5))
    assert not theory.is_monotone_regressive(before, lambda u: 0.2 * (0.5 - u[:, ::-1]))


@pytest.mark.parametrize(
    "transfer",
    [lambda u: 0.5 - u, lambda u: (u - 0.5) @ [[0, 1], [-1, 0]], [[1, 0], [-1, 0]]],
    ids=["reversal", "rotation", "swap"],
)
def test_a_transfer_that_reorders_people_is_refused(transfer):
    before = lw.LorenzMap(lw.Allocation([[3, 4], [5, 4]]))
    assert not theory.is_rank_preserving(before, transfer)
    assert not theory.is_monotone_regressive(before, transfer)
    with pytest.raises(lw.InputError, match="transfer changes people's ranks"):
        theory.apply_transfer(before, transfer)


def test_implicates_are_transferred_one_by_one():
    parts = [scattered(1, seed=seed) for seed in (1, 2)]
    before = lw.LorenzMap(as_implicates(*parts))
    after = theory.apply_transfer(before, lambda u: 0.3 * (u - 0.5))
    for old, new in zip(before.implicates, after.implicates, strict=True):
        assert new.gini() == pytest.approx(old.gini() + 0.3 / 6, abs=1e-5)
    halving = np.vstack([0.5 * (1 - part.values / part.means) for part in parts])
    assert theory.apply_transfer(before, halving).gini() == pytest.approx(before.gini() / 2)


@pytest.mark.parametrize(
    ("transfer", "message"),
    [
        (lambda u: u, "transfer changes the total of 'resource 1'"),
        ([[0, 0]], "transfer must be a function of ranks, or amounts"),
        (lambda u: u[:3], "transfer must turn ranks"),
        ("tax", "transfer must be numeric"),
    ],
)
def test_bad_transfers_are_named(transfer, message):
    with pytest.raises(lw.InputError, match=message):
        theory.apply_transfer(lw.LorenzMap(scattered(2)), transfer)


def swapping(a, first, second):
    amounts = np.zeros(a.values.shape)
    amounts[first] = (a.values[second] - a.values[first]) / a.means
    amounts[second] = -amounts[first]
    return amounts


@pytest.mark.parametrize(("dimension", "rows"), [(1, 100_000), (2, 2000), (3, 60)])
def test_a_swap_is_seen_however_light_and_alike_the_rows(dimension, rows):
    a = lw.Allocation(scattered(dimension, rows).values)
    before, order = lw.LorenzMap(a), np.argsort(a.values.sum(axis=1))
    for first, second in ((rows // 10, -rows // 10), (rows // 2, rows // 2 + 1)):
        assert not theory.is_rank_preserving(before, swapping(a, order[first], order[second]))
    assert theory.is_rank_preserving(before, 1 - a.values / a.means)


def test_a_tolerance_forgives_that_much_in_shares():
    a = lw.Allocation(np.arange(1, 5001))
    before, swap = lw.LorenzMap(a), swapping(a, 500, 4500)
    with pytest.raises(lw.InputError, match="the row at position"):
        theory.apply_transfer(before, swap)
    assert theory.is_rank_preserving(before, swap, tolerance=1e-3)
    assert not theory.is_rank_preserving(before, swap, tolerance=1e-4)


def test_a_summary_hides_no_swap(monkeypatch):
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 100)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 2, 50)
    a = lw.Allocation(scattered(2, 400).values)
    before = lw.LorenzMap(a)
    together = np.flatnonzero(before.cell_of_row == np.bincount(before.cell_of_row).argmax())
    assert not theory.is_rank_preserving(before, swapping(a, *together[:2]))
    assert theory.is_rank_preserving(before, 0.3 * (1 - a.values / a.means))
    grid = independent(range(1, 16), range(1, 16))
    squares = grid.values**2 / 1000
    assert theory.is_monotone_regressive(lw.LorenzMap(grid), squares - squares.mean(axis=0))


def test_equals_may_be_parted_and_a_dip_among_few_is_not_regressive():
    assert theory.is_monotone_regressive(lw.LorenzMap(lw.Allocation([2, 2])), [0.1, -0.1])
    tied = lw.LorenzMap(lw.Allocation([1, 2, 2, 3]))
    assert theory.is_rank_preserving(tied, [0, 0.1, -0.1, 0])
    assert not theory.is_rank_preserving(tied, [0, 0.6, -0.6, 0])
    before, amounts = lw.LorenzMap(lw.Allocation(np.arange(1, 50_001))), np.zeros(50_000)
    amounts[[100, 101]] = 1e-6, -1e-6
    assert theory.is_rank_preserving(before, amounts)
    assert not theory.is_monotone_regressive(before, amounts)


def test_importance_decides_which_amounts_keep_ranks():
    a = lw.Allocation([[1, 1], [3, 3]])
    weighted = theory.weighted_map(scattered(2), (1, 0.01))
    values = weighted.allocation.values / weighted.allocation.means
    assert theory.is_rank_preserving(weighted, 0.5 * (1 - values))
    assert not theory.is_rank_preserving(weighted, [0.5, 0] * (1 - values))
    assert not theory.is_rank_preserving(lw.LorenzMap(a), [[-0.1, 0], [0.1, 0]])


def test_a_function_that_moves_very_few_people_far_is_seen():
    def lifting(u):
        return np.where(u < 2e-4, 1.0, -2e-4 / (1 - 2e-4))

    assert not theory.is_rank_preserving(lw.LorenzMap(lw.Allocation(np.arange(1, 5001))), lifting)
