from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import lorenz_widget as lw
from benchmarks.invariants import broken, cell_misses
from benchmarks.stress import check, check_seed
from lorenz_widget.transport import solve_cells

pytestmark = pytest.mark.filterwarnings("error", "ignore::lorenz_widget.DataWarning")


def ordinary_hard_data():
    rng = np.random.default_rng(0)
    x, noise = rng.lognormal(size=(300, 2)), rng.normal(size=(300, 2))
    angle = np.arange(300) * np.pi / 150
    yield "one row", x[:1]
    yield "two rows", x[:2]
    yield "duplicates", x[rng.integers(20, size=300)]
    for gap in (1e-15, 1e-12, 1e-10, 1e-9, 1e-7):
        yield f"{gap} apart", np.vstack([x[:150], x[:150] * (1 + gap * noise[:150])])
        yield f"{gap} off a line", x[:, :1] * [1, 3] * (1 + gap * noise)
    yield "lattice", np.array(list(product(range(17), repeat=2))) * 0.1
    yield "partial lattice", rng.integers(0, 25, (300, 2))
    yield "circle", 1 + np.column_stack([np.cos(angle), np.sin(angle)])
    yield "constant", np.column_stack([np.ones(300), x[:, 1]])
    yield "binary", np.column_stack([x[:, 0], x[:, 1] > 1])
    yield "mostly zeros", x * (rng.random((300, 2)) > 0.7)
    yield "fixed sum", x / x.sum(axis=1, keepdims=True)
    yield "debts", x - 0.7
    yield "many magnitudes", x**8
    yield "one owner", np.vstack([x[1:], [1e9, 1e8]])


@pytest.mark.slow
@pytest.mark.parametrize("orders", [0, 12], ids=["equal weights", "wild weights"])
@pytest.mark.parametrize("values", [pytest.param(x, id=name) for name, x in ordinary_hard_data()])
def test_ordinary_hard_data(values, orders):
    weights = 10 ** np.random.default_rng(1).uniform(-orders, 0, len(values))
    assert not broken(check(lw.Allocation(values, weights))[0])


@pytest.mark.parametrize("weight", [1e-4, 1e-8, 1e-12, 1e-18])
@pytest.mark.parametrize("held", [(1, 0), (0, 1), (1, 1)])
def test_a_huge_row_of_tiny_weight_holds_its_share(weight, held):
    values = np.random.default_rng(0).lognormal(size=(50, 2))
    huge = np.where(held, values.sum(axis=0) / weight, 1)
    solved = lw.LorenzMap(lw.Allocation([*values, huge], [*np.ones(50), weight]))
    assert solved((1, 1)) == pytest.approx([1, 1], abs=1e-8)
    assert solved((0.99, 0.99)).dot(held) < 0.5 * sum(held)


@pytest.mark.slow
@pytest.mark.parametrize("rho", [-1, -0.99, 0, 0.99, 1])
@pytest.mark.parametrize("sigma", list(product([0, 1e-8, 2.5, 4], repeat=2)), ids=str)
def test_lognormal_corners(sigma, rho):
    # A lognormal's own classical curves come from finer points than those that are solved.
    laid_out = lw.lognormal(sigma, rho)
    assert not broken(check(lw.Allocation(laid_out.values, laid_out.weights))[0])


@pytest.mark.slow
@pytest.mark.parametrize("rho", [-1, None, 1])
@pytest.mark.parametrize("sigma", [(0, 3.5), (3.5, 0), (0.01, 0.01), (3.5, 3.5), None], ids=str)
def test_survey_corners(scf_frame, sigma, rho):
    rows = scf_frame[scf_frame["implicate"] == 1]
    survey = lw.Allocation.from_frame(rows, ["INCOME", "ASSET"], "WGT")
    assert not broken(check(survey.reshaped(sigma, rho))[0])


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 200, 50))
def test_a_slice_of_the_stress_run(first):
    faults = {seed: broken(check_seed(seed, 1000)[0]) for seed in range(first, first + 50)}
    assert not any(faults.values()), faults


@pytest.mark.slow
@pytest.mark.parametrize("seed", [4, 93, 161, 176, 381, 437, 492, 517, 546, 671, 820])
def test_the_hardest_of_the_stress_run(seed):
    assert not broken(check_seed(seed)[0])


def test_the_checks_notice_wrong_cells():
    points, weights = np.random.default_rng(0).lognormal(size=(40, 2)), np.ones(40)
    cells = solve_cells(points, weights)
    assert "areas" in broken(cell_misses(cells, points, weights + 1e-6 * points[:, 0]))
    swapped = points[[1, 0, *range(2, 40)]]
    faults = broken(cell_misses(replace(cells, points=swapped), swapped, weights))
    assert faults.keys() == {"optimal", "square borders"}
