from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.spatial import ConvexHull, HalfspaceIntersection

import lorenz_widget as lw
from benchmarks.invariants import broken, solid_misses
from benchmarks.stress import check_seed
from lorenz_widget.errors import SolveError
from lorenz_widget.measures.space import share_grid
from lorenz_widget.transport.space.solve import solve_solids


def hard_cases():
    rng = np.random.default_rng(0)
    x, ones = rng.lognormal(size=(200, 3)), np.ones(200)
    sphere = rng.normal(size=(200, 3))
    yield "one row", x[:1], ones[:1]
    yield "two rows", x[:2], ones[:2]
    yield "full lattice", np.array(list(product(range(6), repeat=3)), float), np.ones(216)
    yield "partial lattice", rng.integers(0, 7, (200, 3)) * 0.1, ones
    yield "duplicates", x[rng.integers(20, size=200)], ones
    for noise in (1e-12, 1e-9, 1e-7):
        yield f"{noise} apart", np.vstack([x[:100], x[:100] * (1 + noise * sphere[:100])]), ones
    yield "coplanar", x / x.sum(axis=1, keepdims=True), ones
    yield "nearly coplanar", x / x.sum(axis=1, keepdims=True) + 1e-11 * sphere, ones
    yield "collinear", x[:, :1] * [1, 2, 3], ones
    yield "sphere", 1 + sphere / np.linalg.norm(sphere, axis=1, keepdims=True), ones
    yield "constant and binary", np.column_stack([x[:, 0], ones, x[:, 1] > 1]), ones
    yield "mostly zeros", x * (rng.random((200, 3)) > 0.7), ones
    yield "debts", x - 0.5, ones
    yield "heavy tails", x**4, ones
    yield "one owner", np.vstack([x[1:], [1e8, 1e7, 1]]), ones
    wild = 10 ** rng.uniform(-12, 0, 200)
    yield "wild weights", x, wild
    yield "wild weights on a line", x[:, :1] * [1, 2, 3], wild


@pytest.mark.slow
@pytest.mark.parametrize(
    ("points", "weights"), [pytest.param(*case, id=name) for name, *case in hard_cases()]
)
def test_hard_data_solve(points, weights):
    weights = weights / weights.sum()
    solids = solve_solids(points / (weights @ points), weights)
    assert np.abs(solids.volumes - np.bincount(solids.cell_of_row, weights)).sum() < 1e-6
    assert share_grid(solids, [np.ones(1)] * 3).ravel() == pytest.approx([1, 1, 1], abs=1e-6)
    moved = weights @ np.abs(solids.points[solids.cell_of_row] - points / (weights @ points))
    assert moved.max() < 1e-5
    assert solids.weights @ solids.centroids() == pytest.approx([0.5] * 3, abs=1e-6)


@pytest.mark.parametrize("seed", [689, 1359, 107, 203])
def test_the_hardest_of_the_stress_run(seed):
    assert not broken(check_seed(seed, 300, resources=3)[0], resources=3)


@pytest.mark.parametrize("weight", [1e-11, 1e-15])
@pytest.mark.parametrize("held", [(1, 0, 0), (0, 0, 1), (0, 1, 1), (1, 1, 1)])
def test_a_huge_row_of_tiny_weight_holds_its_share(weight, held):
    values = np.random.default_rng(0).lognormal(size=(8, 3))
    huge = np.where(held, values.sum(axis=0) / weight, 1)
    solved = lw.LorenzMap(lw.Allocation([*values, huge], [*np.ones(8), weight]))
    assert solved((1, 1, 1)) == pytest.approx([1, 1, 1], abs=1e-6)
    # It holds half, and lies wholly in the last thousandth of the ranks.
    assert solved([0.999] * 3)[np.flatnonzero(held)] == pytest.approx(0.498, abs=0.002)


def test_the_checks_notice_wrong_solids():
    points, weights = np.random.default_rng(0).lognormal(size=(10, 3)), np.full(10, 0.1)
    points /= weights @ points
    solids = solve_solids(points, weights)
    assert "volumes" in broken(solid_misses(solids, points, weights + 1e-4 * points[:, 0]), 3)
    swapped = points[[1, 0, *range(2, 10)]]
    faults = broken(solid_misses(replace(solids, points=swapped), swapped, weights), 3)
    assert faults.keys() == {"optimal"}


def volume_below(solids, cell, rank):
    """One cell cut out from all its half-spaces, with no use of the diagram."""
    others = np.arange(len(solids.points)) != cell
    normals = np.vstack([solids.points[others] - solids.points[cell], -np.eye(3), np.eye(3)])
    limits = np.concatenate([solids.heights[others] - solids.heights[cell], np.zeros(3), rank])
    lengths = np.linalg.norm(normals, axis=1)
    ball = linprog([0, 0, 0, -1], np.column_stack([normals, lengths]), limits)
    if not ball.success or ball.x[3] < 1e-7:
        return 0
    corners = HalfspaceIntersection(np.column_stack([normals, -limits]), ball.x[:3]).intersections
    return ConvexHull(corners).volume


@pytest.mark.parametrize("rounding", [0, 5])
def test_volumes_and_shares_agree_with_cells_cut_out_one_by_one(rounding):
    rng = np.random.default_rng(1)
    solids = solve_solids(rng.lognormal(size=(30, 3)).round(rounding), rng.uniform(0.2, 2, 30))
    cells = range(len(solids.points))
    whole = [volume_below(solids, cell, np.ones(3)) for cell in cells]
    assert whole == pytest.approx(solids.weights, abs=1e-8)
    axes = [np.array([0, 0.3, 1]), np.array([0.5, 0.85]), np.array([0.2, 0.6, 0.9])]
    grid = share_grid(solids, axes)
    for index in [(0, 1, 1), (1, 0, 0), (1, 1, 2), (2, 0, 1), (2, 1, 2)]:
        rank = [axis[i] for axis, i in zip(axes, index, strict=True)]
        volumes = [volume_below(solids, cell, rank) for cell in cells]
        assert grid[index] == pytest.approx(volumes @ solids.points, abs=1e-10)


def test_an_unfinished_solve_is_an_error_and_not_an_answer(monkeypatch):
    monkeypatch.setattr("lorenz_widget.transport.space.solve._MOST_STEPS", 1)
    with pytest.raises(SolveError, match="still miss their weights"):
        solve_solids(np.random.default_rng(2).random((20, 3)), np.ones(20))
