import numpy as np
import pytest
import shapely
from scipy.optimize import linear_sum_assignment

from benchmarks.invariants import broken, cell_misses
from lorenz_widget.errors import SolveError
from lorenz_widget.transport import solve_cells


def drawn(rows, seed=0):
    rng = np.random.default_rng(seed)
    scores = rng.multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], rows)
    return np.exp(scores * [1, 1.5]), rng.uniform(0.2, 3, rows)


def test_one_point_has_the_whole_square():
    cells = solve_cells([[2, 3]], [7])
    assert cells.polygons()[0].equals(shapely.box(0, 0, 1, 1))
    assert cells.edge_right.tolist() == [-1] * 4
    assert (cells.areas().tolist(), cells.steps) == ([1], 0)


def test_two_points_split_the_square_along_a_slanted_line():
    cells = solve_cells([[2, 2], [1, 1]], [7, 1])
    leg = np.sqrt(2 / 8)
    assert cells.heights[0] - cells.heights[1] == pytest.approx(leg, abs=1e-9)
    assert cells.centroids()[1] == pytest.approx([leg / 3, leg / 3], abs=1e-9)


def test_a_product_grid_gets_rectangles():
    first, second = np.array([0.1, 0.2, 0.7]), np.array([0.5, 0.1, 0.15, 0.25])
    points = [(a, b) for a in (0, 1, 50) for b in (-1, 2, 2.5, 9)]
    cells = solve_cells(points, np.outer(first, second).ravel())
    middles = [(a, b) for a in first.cumsum() - first / 2 for b in second.cumsum() - second / 2]
    assert cells.centroids() == pytest.approx(np.array(middles), abs=1e-8)


def test_the_transport_is_worth_what_an_assignment_on_a_lattice_is():
    points = drawn(9)[0]
    side = (np.arange(30) + 0.5) / 30
    worth = np.reshape(np.meshgrid(side, side), (2, -1)).T @ np.repeat(points, 100, axis=0).T
    best = worth[linear_sum_assignment(worth, maximize=True)].mean()
    cells = solve_cells(points, np.ones(9))
    assert (cells.centroids() * points).sum() / 9 == pytest.approx(best, rel=1e-3)


def test_each_edge_has_its_cells_on_the_sides_it_names():
    cells = solve_cells(*drawn(200))
    along, centroids = cells.edge_end - cells.edge_start, cells.centroids()
    leftward = along[:, ::-1] * [-1, 1]
    inner = cells.edge_right >= 0
    assert (((centroids[cells.edge_left] - cells.edge_start) * leftward).sum(axis=1) > 0).all()
    assert (((centroids[cells.edge_right] - cells.edge_start) * leftward).sum(axis=1) < 0)[
        inner
    ].all()
    assert np.abs(along[~inner]).sum() == pytest.approx(4, abs=1e-14)
    assert all(polygon.exterior.is_ccw for polygon in cells.polygons())


def test_cells_come_in_order_of_first_appearance():
    cells = solve_cells([[3, 1], [1, 2], [3, 1 + 1e-12], [0, 0], [1, 2]], [1, 2, 1, 3, 3])
    assert cells.cell_of_row.tolist() == [0, 1, 0, 2, 1]
    assert cells.points == pytest.approx(np.array([[3, 1], [1, 2], [0, 0]]))
    assert cells.areas() == pytest.approx([0.2, 0.5, 0.3], abs=1e-9)


@pytest.mark.parametrize("unit", [1e-200, 1e-6, 1e9, 1e200])
def test_a_common_unit_changes_no_cell(unit):
    points, weights = drawn(100)
    expected = solve_cells(points, weights).centroids()
    assert solve_cells(points * unit, weights / unit).centroids() == pytest.approx(
        expected, abs=1e-7
    )


@pytest.mark.parametrize("units", [(1, 1e-7), (1e-7, 1), (5e4, 3)])
def test_columns_in_different_units(units):
    points, weights = drawn(500)
    points = np.column_stack([points[:, 0].round(), points[:, 1]]) * units
    cells = solve_cells(points, weights)
    assert len(cells.points) == 500
    assert not broken(cell_misses(cells, points, weights))


def test_the_poor_keep_their_ranks_when_one_row_owns_nearly_all():
    points, weights = drawn(100)
    rich, richer = (solve_cells([*points, (top, top)], [*weights, 1]) for top in (1e9, 1e12))
    assert len(richer.points) == 101
    assert richer.centroids() == pytest.approx(rich.centroids(), abs=1e-6)


def test_more_points_than_are_factored_or_flipped_at_once():
    points, weights = drawn(12_000)
    assert not broken(cell_misses(solve_cells(points, weights), points, weights))


def test_an_unfinished_solve_is_an_error(monkeypatch):
    monkeypatch.setattr("lorenz_widget.transport.plane.solve._MOST_STEPS", 2)
    with pytest.raises(SolveError, match="still miss their weights"):
        solve_cells(*drawn(300))


def test_a_holding_beyond_reach_is_an_error():
    with pytest.raises(SolveError, match="times the mean"):
        solve_cells([[1, 1], [2, 1], [1e40, 1]], [1, 1, 1e-40])
