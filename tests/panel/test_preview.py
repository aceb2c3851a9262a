"""The browser's engine, held to Python's results."""

import itertools

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.panel.datasets.points import preview_points, previewed_rows
from lorenz_widget.panel.final import final_arrays

DELTAS = [(2, 2), (1, 1), (1.5, 1.5), (2, 6), (10, 10), (100, 3.3)]
RANKS = [(0.5, 0.5), (0.25, 0.9), (1, 0.8), (0.9, 0.9)]
ALPHA = 0.8


@pytest.fixture(scope="module")
def measure(node_program):
    program = node_program("measure")

    def run(panel, scenes):
        request = {"state": panel._state(), "scenes": scenes}
        return program(request | {"deltas": DELTAS, "ranks": RANKS, "alpha": ALPHA})

    return run


def ends(solved):
    curve = solved.alpha_curves([ALPHA])[ALPHA]
    return [curve[0, 0], curve[-1, 1]]


NUMBERS = {
    "ginis": lambda solved: [solved.gini(delta) for delta in DELTAS],
    "marginals": lambda solved: [solved.marginal_gini(delta) for delta in DELTAS],
    "shares": lambda solved: solved(RANKS),
    "ends": ends,
}
EXACT = ("ginis", "marginals", "shares")


def gaps(measure, panel, settings, keys=("ginis",)):
    """How far the preview is from the final result at each (ρ, σ₁, σ₂), with taxes or without."""
    scenes, finals = [], []
    for setting in settings:
        panel.rho, panel.sigma1, panel.sigma2, panel.tax1, panel.tax2 = (*setting, 0, 0)[:5]
        scenes.append(panel._scene.to_json())
        finals.append({key: NUMBERS[key](panel.lorenz_map) for key in keys})
    previews = measure(panel, scenes)
    return {
        key: np.abs(np.array([p[key] for p in previews]) - [f[key] for f in finals]) for key in keys
    }


@pytest.mark.slow
def test_lognormal_previews_are_close(measure):
    sigmas = [(0, 1), (0.3, 0.3), (1, 1), (0.5, 2), (1.5, 1.5), (2, 1), (2, 2)]
    rhos = [-1, -0.9, -0.5, 0, 0.3, 0.6, 0.9, 1]
    taxed = [(0.6, 1, 1, 0.3, 0.3), (0.6, 1, 2, 0, 0.8), (-0.5, 2, 1, 1, 0), (0, 1, 1, 1, 1)]
    settings = [(rho, *sigma) for sigma in sigmas for rho in rhos] + taxed
    # Up to σ = 2, these few nodes are ten times as accurate as the previews have to be.
    gap = gaps(measure, lw.LorenzPanel(lw.lognormal(nodes=800)), settings, NUMBERS)
    assert gap["ginis"][:, :-1].max() <= 0.003
    assert gap["marginals"][:, :-1].max() <= 0.003
    assert gap["shares"].max() <= 0.01
    assert gap["ends"].max() <= 0.01


@pytest.mark.slow
def test_survey_previews_are_close_at_every_corner(measure, scf_frame):
    def panel_of(rows):
        return lw.LorenzPanel(
            lw.Allocation.from_frame(rows, ["INCOME", "ASSET"], "WGT", "implicate")
        )

    whole, one = panel_of(scf_frame), panel_of(scf_frame[scf_frame["implicate"] == 1])
    observed = (whole.rho, whole.sigma1, whole.sigma2)
    assert gaps(measure, whole, [observed, (0, 2, 1)])["ginis"][:, 0].max() <= 0.01
    corners = itertools.product([-1, 1], [0, 2.5], [0, 3])
    between = [(-0.5, *observed[1:]), (one.rho, 0.5, 3), (0.9, 1.5, 2, 0.2, 0.7)]
    assert gaps(measure, one, [*between, *corners])["ginis"][:, 0].max() <= 0.01


def countries():
    rng = np.random.default_rng(0)
    logs = rng.multivariate_normal([0, 0], [[1, 1.3], [1.3, 2.6]], 142)
    return lw.Allocation(np.exp(logs), [1400, 1380, *rng.lognormal(2.5, 1.4, 140)])


def tied_with_debts():
    rng = np.random.default_rng(1)
    return lw.Allocation(rng.choice([-3, 0, 0, 2, 9, 40], (30, 2)), rng.choice([0, 1, 5, 90], 30))


def grouped():
    return lw.Allocation([(10, 1), (20, 5), (35, 30), (60, 120), (200, 2000)], [30, 30, 20, 15, 5])


@pytest.mark.filterwarnings("ignore::lorenz_widget.DataWarning")
@pytest.mark.parametrize(
    ("table", "within"), [(grouped, 1e-5), (tied_with_debts, 1e-5), (countries, 2e-3)]
)
def test_both_engines_split_heavy_rows_alike(measure, table, within):
    panel = lw.LorenzPanel(table())
    sigma = panel.sigma1, panel.sigma2
    settings = [(-1, *sigma), (0, *sigma), (0.5, 0.3, 2), (1, 2, 0), (-0.4, *sigma, 0.5, 0.1)]
    gap = gaps(measure, panel, settings, EXACT)
    assert max(len(table().reshaped(rho=rho)) for rho in (-1, 0, 1)) > len(table())
    assert gap["marginals"].max() < 1e-9
    assert max(gap["ginis"][:, :-1].max(), gap["shares"].max()) < within


def test_few_rows_are_sent_whole_with_their_implicates():
    a = lw.Allocation([(1, 2), (9, 9), (3, 1), (2, 7)], [3, 0, 1, 5], implicate=[*"aaab"])
    points = preview_points(a)
    assert previewed_rows(a).tolist() == [2, 0, 3]
    assert points["x2"] == (a.values[[2, 0, 3], 1] / a.means[1]).tolist()
    assert (points["weight"], points["implicate"]) == ([0.125, 0.375, 0.5], [0, 0, 1])


def test_the_class_is_previewed_exactly(measure):
    panel = lw.LorenzPanel(preset="class")
    shapes = [(panel.rho, 1, 0.2), (-1, 2.5, 2.5), (0.1, 0.4, 0), (1, 1, 1)]
    taxed = [(0.3, 1, 2, 0.25, 0.7), (0.3, 1, 2, 0, 1)]
    assert max(gap.max() for gap in gaps(measure, panel, shapes + taxed, EXACT).values()) < 1e-5


@pytest.mark.parametrize(
    "people",
    [
        [(1, 2)],
        [(1, 1), (2, 2), (3, 5), (4, 9)],
        [(1, 9), (2, 5), (3, 2), (4, 1), (5, 0)],
        [(5, 0), (5, 3), (5, 3), (5, 0), (5, 8)],
        [(0, 0), (0, 0), (2, 7), (3, 1), (3, 1), (9, 4)],
    ],
)
def test_both_engines_observe_and_reshape_a_class_alike(measure, people):
    panel = lw.LorenzPanel(people=people)
    observed = [panel.rho, panel.sigma1, panel.sigma2]
    assert measure(panel, [panel._scene.to_json()])[0]["observed"] == pytest.approx(
        observed, abs=1e-9
    )
    gap = gaps(measure, panel, [(rho, *observed[1:]) for rho in (-1, -0.4, 0.3, 1)])
    assert gap["ginis"].max() < 1e-5


def test_the_browser_reads_a_final_result_at_any_delta(measure, table):
    panel = lw.LorenzPanel(table, ["income", "wealth"], "weight")
    arrays = final_arrays(panel.lorenz_map, (0.5, 0.5), with_cells=True)
    final = {name: np.ravel(array).tolist() for name, array in arrays.items()}
    (read,) = measure(panel, [{"final": final}])
    for key, number in NUMBERS.items():
        np.testing.assert_allclose(read[key], number(panel.lorenz_map), atol=1e-5, err_msg=key)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["zeros", "scores"])
def test_previews_of_heavily_tied_data_are_close(measure, kind):
    logs = np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], 3000)
    zeros = np.exp(logs) * (logs > [-9, 0.7])
    panel = lw.LorenzPanel(
        lw.Allocation(zeros if kind == "zeros" else np.clip(logs + 2, 0, 4).round())
    )
    sigma = panel.sigma1, panel.sigma2
    gap = gaps(measure, panel, [(rho, *sigma) for rho in (panel.rho, -1, -0.5, 0, 0.8, 1)])
    assert gap["ginis"][:, 0].max() <= 0.01
