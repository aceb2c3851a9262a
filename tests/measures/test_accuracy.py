"""A map's known error must cover its real one, and not by so much that it hides real gaps."""

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

import lorenz_widget as lw
from lorenz_widget.measures import solution
from lorenz_widget.measures.lorenz_map import solution_of
from lorenz_widget.measures.orders.sides import Side, examined_ranks
from tests.samples import drawn
from tests.theory.samples import scattered


@pytest.mark.parametrize(
    ("sigma", "nodes", "tax"),
    [((1, 1), 10, 0), ((1, 3), 100, 0), ((4, 4), 300, 0.3), ((0.1, 4), 300, 0), ((0, 2), 300, 0)],
)
def test_a_lognormals_error_is_covered_at_every_rank(sigma, nodes, tax):
    side = Side(solution_of(lw.LorenzMap(lw.lognormal(sigma, nodes=nodes).taxed(tax))))
    axes = examined_ranks(side, side)
    r1, r2 = np.meshgrid(*axes, indexing="ij")
    plain = np.stack([r2 * ndtr(ndtri(r1) - sigma[0]), r1 * ndtr(ndtri(r2) - sigma[1])], axis=-1)
    real = np.abs(side.shares(axes)[0] - (1 - tax) * plain - tax * (r1 * r2)[..., None])
    assert 0.1 < (real / side.error(axes)).max() < 1


@pytest.mark.filterwarnings("ignore:These maps are known only")
@pytest.mark.parametrize(("dimension", "rows", "points"), [(2, 1500, 300), (3, 160, 50)])
def test_a_summary_is_the_same_as_its_rows_and_still_shows_a_tax(
    monkeypatch, dimension, rows, points
):
    monkeypatch.setitem(solution.EXACT_ROWS, dimension, points)
    monkeypatch.setitem(solution.SUMMARY_POINTS, dimension, points)
    a = drawn(rows) if dimension == 2 else scattered(3, rows)
    summary = lw.LorenzMap(a)
    assert summary.summarized
    result = lw.compare(summary, lw.LorenzMap(a, exact=True))
    assert (result.lorenz, result.weak) == ("same", "same")
    assert lw.compare(lw.LorenzMap(a.taxed(0.3 * dimension)), summary).lorenz == "first_more_equal"


def test_an_aversion_beyond_what_the_points_resolve_is_warned_of(monkeypatch):
    with pytest.warns(lw.DataWarning, match="nodes do not reach"):
        lw.LorenzMap(lw.lognormal(0.3, nodes=50)).gini(np.inf)
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 30)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 2, 30)
    with pytest.warns(lw.DataWarning, match="exact=True"):
        lw.LorenzMap(drawn()).gini(1000)


def test_a_row_too_light_to_move_a_rank_keeps_its_share():
    m = lw.LorenzMap(lw.Allocation([1, 1e17], [1, 1e-17]))
    assert (m(1).item(), m.gini()) == pytest.approx((1, 0.5))


def test_a_jump_that_the_true_map_has_is_no_error():
    opposed = Side(solution_of(lw.LorenzMap(lw.lognormal(1, -1))))
    assert opposed.error([np.linspace(0, 0.99, 100)] * 2).max() < 0.001


def test_few_nodes_are_the_same_as_many_on_either_side():
    rough, fine = (lw.LorenzMap(lw.lognormal(0.5, nodes=nodes)) for nodes in (40, 400))
    for result in (lw.compare(rough, fine), lw.compare(fine, rough)):
        assert (result.lorenz, result.weak) == ("same", "same")


def test_the_poorest_shares_are_not_lost_in_errors_made_elsewhere():
    side = Side(solution_of(lw.LorenzMap(lw.lognormal(2, 0))))
    axes = [np.array([0.02, 0.05, 0.1]), np.array([0.5, 1])]
    assert (side.error(axes) / side.shares(axes)[0])[..., 0].max() < 1
