import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lorenz_widget as lw
from lorenz_widget.panel.final import final_comparison
from tests.samples import drawn, lognormal_map
from tests.theory.samples import as_implicates, scattered

FIRST, SAME = ("first_more_equal",) * 2, ("same",) * 2


def with_variance(variance, rho):
    return lognormal_map(*np.sqrt(np.broadcast_to(variance, 2)), rho)


def verdicts(first, second, **options):
    maps = (a if isinstance(a, lw.LorenzMap) else lw.LorenzMap(a) for a in (first, second))
    result = lw.compare(*maps, **options)
    return result.lorenz, result.weak


def beside(values, weights, dimension):
    """One resource, and others that are independent of it."""
    others = [[], [[1], [2], [5]], [[1, 1], [1, 4], [3, 1], [3, 4]]][dimension - 1] or [[]]
    rows = [[x, *other] for x in values for other in others]
    return lw.Allocation(rows, np.repeat(weights, len(others)))


@pytest.mark.parametrize(
    ("first", "second", "lorenz", "weak"),
    [
        ((1, 0), (1, 0.6), "crossing", "first_more_equal"),
        ((1.2, 0), (1, 0.9), "crossing", "first_more_equal"),
        ((1, -0.6), (1, 0), "first_more_equal", "first_more_equal"),
        ((1, 0), (1.2, 0), "first_more_equal", "first_more_equal"),
        ((1.2, 0), (1, 0), "second_more_equal", "second_more_equal"),
        ((1, 0), ((1, 9), 0), "first_more_equal", "first_more_equal"),
        ((1, 0.6), (1, 0.6), "same", "same"),
    ],
)
def test_lognormal_verdicts(first, second, lorenz, weak):
    result = lw.compare(with_variance(*first), with_variance(*second))
    assert (result.lorenz, result.weak) == (lorenz, weak)


def test_a_crossing_comes_with_places_that_show_it():
    a, b = (lw.LorenzMap(lw.lognormal(sigma, nodes=400)) for sigma in ((0.5, 1.5), (1.5, 0.5)))
    result = lw.compare(a, b)
    assert (result.lorenz, result.weak) == ("crossing", "crossing")
    assert (a(result.first_ahead_rank) - b(result.first_ahead_rank)).max() > 0.1
    assert (b(result.second_ahead_rank) - a(result.second_ahead_rank)).max() > 0.1
    assert a.ilf(*result.first_ahead_share).item() < b.ilf(*result.first_ahead_share).item() - 0.1
    assert b.ilf(*result.second_ahead_share).item() < a.ilf(*result.second_ahead_share).item() - 0.1
    assert "first leads at r" in repr(result)


def test_tolerance_decides_what_counts_as_a_gap():
    a, b = (lw.LorenzMap(lw.Allocation([[1, 1], [top, 1]])) for top in (2, 2.002))
    assert verdicts(a, b, tolerance=0.001) == SAME
    assert verdicts(a, b, tolerance=0) == verdicts(a, b) == FIRST
    assert lw.compare(a, b, tolerance=0.001).tolerance == 0.001
    assert 0 < lw.compare(a, b).tolerance < 1e-6


def test_an_allocation_in_place_of_a_map_is_explained():
    with pytest.raises(lw.InputError, match="second must be a LorenzMap"):
        lw.compare(lognormal_map(0, 0, 0), lw.lognormal())


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize(
    ("first", "second", "weights"),
    [
        ([1, 100, 100], [1, 10, 280], [0.997, 0.002, 0.001]),
        ([1, 2, 5000], [0, 0, 5000], [0.1, 0.05, 0.85]),
    ],
    ids=["top", "poor"],
)
def test_the_very_top_and_the_very_poor_count(first, second, weights, dimension):
    assert verdicts(*(beside(x, weights, dimension) for x in (first, second))) == FIRST


def test_a_crossing_at_the_very_top_is_found_in_both_orders():
    weights = [0.5, 0.4997, 0.0002, 0.0001]
    first, second = (beside(x, weights, 2) for x in ([1, 2, 10, 280], [0.9, 2.1, 100, 100]))
    assert verdicts(first, second) == ("crossing", "crossing")


@pytest.mark.filterwarnings("ignore:.* is negative in")
@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_units_order_and_single_precision_change_nothing(dimension):
    a = as_implicates(*(scattered(dimension, 120 // dimension**2, seed) for seed in (1, 2)))
    values, names = a.values - 1, list("abc"[:dimension])
    first = lw.Allocation(values, a.weights, names, implicate=a.implicate)
    other = np.roll(values * [7, 1e-3, 1e5][:dimension], 1, axis=1)[::-1].astype("f4")
    second = lw.Allocation(other, a.weights[::-1], np.roll(names, 1), implicate=a.implicate[::-1])
    assert verdicts(first, second) == SAME


def test_names_that_agree_in_part_are_matched_with_a_warning():
    a = drawn()
    first = lw.LorenzMap(lw.Allocation(a.values, a.weights, ["income", "wealth"]))
    second = lw.LorenzMap(lw.Allocation(a.values[:, ::-1], a.weights, ["assets", "income"]))
    with pytest.warns(lw.DataWarning, match="'income' with 'income', 'wealth' with 'assets'"):
        assert verdicts(first, second) == SAME
    assert final_comparison(first, second)["partlyMatched"]
    assert not final_comparison(first, first)["partlyMatched"]
    assert verdicts(first, a) == SAME


def test_taking_all_assets_from_the_poorest_households_counts(scf_frame):
    rows = scf_frame[scf_frame.implicate == 1].sort_values("ASSET")
    taken = rows.assign(ASSET=rows.ASSET * (rows.WGT.cumsum() > 0.15 * rows.WGT.sum()))
    before, after = (
        lw.LorenzMap(lw.Allocation(t[["INCOME", "ASSET"]], t.WGT)) for t in (rows, taken)
    )
    result = lw.compare(before, after)
    # Those left with nothing are ranked afresh by income, so shares of income move both ways.
    assert result.lorenz == "crossing"
    z = result.first_ahead_share
    assert after.ilf(*z).item() - before.ilf(*z).item() > 0.1


def test_few_nodes_give_the_right_verdict_or_a_warning():
    def maps(sigma, nodes):
        return [lw.lognormal(s, nodes=nodes).taxed(0.2) for s in (1, sigma)]

    with pytest.warns(lw.DataWarning, match="known only within"):
        assert verdicts(*maps((1, 3), 100)) == FIRST
    with pytest.warns(lw.DataWarning, match="more nodes"):
        assert verdicts(*maps((1, 1.01), 20)) == SAME


def test_implicates_can_cross_in_the_weak_order_alone():
    mixed = as_implicates(lw.Allocation([1, 1]), lw.Allocation([1, 5]))
    assert verdicts(mixed, lw.Allocation([1, 2])) == ("same", "crossing")


def transferred(values, weights, places, exponent):
    """A fraction of one row's first resource goes to a richer row."""
    order = np.argsort(values[:, 0])
    giver = int(places[0] * (len(order) - 2))
    taker = giver + 1 + int(places[1] * (len(order) - 2 - giver))
    after, amount = values.copy(), 10.0**exponent * values[order[giver], 0]
    after[order[giver], 0] -= amount
    after[order[taker], 0] += amount * weights[order[giver]] / weights[order[taker]]
    return after


PLACES = st.tuples(st.floats(0, 1), st.floats(0, 1))


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.sampled_from([(1, 3), (1, 2000), (2, 4), (2, 150)]), PLACES, st.floats(-2, 0))
def test_a_transfer_to_the_richer_raises_inequality_beside_an_independent_resource(
    shape, places, exponent
):
    dimension, rows = shape
    a = scattered(1, rows)
    # The fewer the rows, the smaller the transfer that is a millionth of what is at stake.
    after = transferred(a.values, a.weights, places, exponent * (2 if rows < 10 else 1))
    assert verdicts(*(beside(x[:, 0], a.weights, dimension) for x in (a.values, after))) == FIRST


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(3, 150), PLACES, st.floats(-3, 0))
def test_a_transfer_among_dependent_resources_is_seen_and_shown(rows, places, exponent):
    """It moves the cells, so the other resource's shares can change either way."""
    a = drawn(rows)
    after = lw.Allocation(transferred(a.values, a.weights, places, exponent), a.weights)
    maps = lw.LorenzMap(a), lw.LorenzMap(after)
    result = lw.compare(*maps)
    assert result.lorenz != "same"
    for sign, rank in ((1, result.first_ahead_rank), (-1, result.second_ahead_rank)):
        assert rank is None or (sign * (maps[0](rank) - maps[1](rank))).max() > 0
