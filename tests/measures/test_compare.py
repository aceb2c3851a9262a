import pytest

import lorenz_widget as lw


def lognormal_map(variance, rho):
    return lw.LorenzMap(lw.lognormal(variance**0.5, rho))


@pytest.mark.parametrize(
    ("first", "second", "lorenz", "weak"),
    [
        ((1, 0), (1, 0.6), "crossing", "first_more_equal"),
        ((1.2, 0), (1, 0.9), "crossing", "first_more_equal"),
        ((1, -0.6), (1, 0), "first_more_equal", "first_more_equal"),
        ((1, 0), (1.2, 0), "first_more_equal", "first_more_equal"),
        ((1.2, 0), (1, 0), "second_more_equal", "second_more_equal"),
        ((1, 0.3), (1, 0.3), "same", "same"),
    ],
)
def test_lognormal_verdicts(first, second, lorenz, weak):
    result = lw.compare(lognormal_map(*first), lognormal_map(*second))
    assert (result.lorenz, result.weak) == (lorenz, weak)


def test_a_crossing_comes_with_places_that_show_it():
    a, b = (lw.LorenzMap(lw.lognormal(sigma)) for sigma in ((0.5, 1.5), (1.5, 0.5)))
    result = lw.compare(a, b)
    assert (result.lorenz, result.weak) == ("crossing", "crossing")
    assert (a(result.first_ahead_rank) - b(result.first_ahead_rank)).max() > 0.1
    assert (b(result.second_ahead_rank) - a(result.second_ahead_rank)).max() > 0.1
    assert a.ilf(*result.first_ahead_share).item() < b.ilf(*result.first_ahead_share).item() - 0.1
    assert b.ilf(*result.second_ahead_share).item() < a.ilf(*result.second_ahead_share).item() - 0.1
    assert "first leads at r" in repr(result)


def test_tolerance_decides_what_counts_as_a_gap():
    a, b = (lw.LorenzMap(lw.Allocation([[1, 1], [top, 1]])) for top in (2, 2.002))
    assert lw.compare(a, b).lorenz == "same"
    assert lw.compare(a, b, tolerance=0).lorenz == "first_more_equal"


def test_an_allocation_in_place_of_a_map_is_explained():
    with pytest.raises(lw.InputError, match="second must be a LorenzMap"):
        lw.compare(lognormal_map(0, 0), lw.lognormal())
