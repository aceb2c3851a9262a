"""Rows on lines and curves, where the cells are rebuilt instead of flipped."""

import numpy as np
import pytest

from benchmarks.hard_data import thin_shapes, wild_weights
from benchmarks.invariants import broken, cell_misses
from benchmarks.stress import check_seed
from lorenz_widget.transport import solve_cells
from lorenz_widget.transport.plane import settling
from lorenz_widget.transport.plane.diagram import Diagram

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def always_rebuilt(monkeypatch):
    for allowance in ("_FREE_ROUNDS", "_FIRST_FLIPS", "_LATER_FLIPS"):
        monkeypatch.setattr(settling, allowance, 0)


@pytest.mark.parametrize("name", thin_shapes(1))
def test_rebuilt_cells_are_optimal(always_rebuilt, name):
    points = thin_shapes(120)[name]
    weights = np.random.default_rng(1).lognormal(size=120)
    assert not broken(cell_misses(solve_cells(points, weights), points, weights))


def test_rebuilding_copes_with_hard_data(always_rebuilt):
    faults = {seed: broken(check_seed(seed, 100)[0]) for seed in range(15)}
    assert not any(faults.values()), faults


@pytest.mark.parametrize("slope", [1, -1])
def test_rows_on_a_diagonal_get_strips_in_their_order(slope):
    along = np.sort(np.random.default_rng(0).lognormal(size=2000))
    cells = solve_cells(np.column_stack([along, slope * along + 50]), np.ones(2000))
    inner = cells.edge_right >= 0
    # The sum of two uniform ranks has a triangular distribution.
    below = np.maximum(cells.edge_left, cells.edge_right)[inner] / 2000
    expected = np.where(below < 0.5, np.sqrt(2 * below), 2 - np.sqrt(2 - 2 * below))
    for ends in (cells.edge_start, cells.edge_end):
        assert ends[inner] @ [1, slope] + (slope < 0) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("name", ["rising line through 0", "falling curve"])
def test_flips_do_not_pass_along_the_rows_one_by_one(monkeypatch, name):
    rounds, flip = [], Diagram.flip
    monkeypatch.setattr(Diagram, "flip", lambda *both: (rounds.append(len(both[1])), flip(*both)))
    solve_cells(thin_shapes(5000)[name], np.ones(5000))
    assert len(rounds) < 1500
    assert sum(rounds) < 50 * 5000


def test_light_rows_near_a_line_do_not_hold_the_steps_back():
    weights = wild_weights(np.random.default_rng(1), 1500)
    assert solve_cells(thin_shapes(1500)["0.001 off a rising line"], weights).steps < 40
