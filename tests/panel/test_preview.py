"""The browser's engine, held to Python's results."""

import itertools

import numpy as np
import pytest

import lorenz_widget as lw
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


def gaps(measure, panel, settings):
    """For each kind of number, how far the preview is from the final result at each setting."""
    scenes, finals = [], []
    for panel.rho, panel.sigma1, panel.sigma2 in settings:
        scenes.append(panel._scene.to_json())
        finals.append(numbers(panel.lorenz_map))
    previews = measure(panel, scenes)
    return {
        key: np.abs(np.array([p[key] for p in previews]) - [f[key] for f in finals])
        for key in finals[0]
    }


def numbers(solved):
    curve = solved.alpha_curves([ALPHA])[ALPHA]
    return {
        "ginis": [solved.gini(delta) for delta in DELTAS],
        "marginals": [solved.marginal_gini(delta) for delta in DELTAS],
        "shares": solved(RANKS),
        "ends": [curve[0, 0], curve[-1, 1]],
    }


def test_lognormal_previews_are_close(measure, panel):
    sigmas = [(0, 1), (0.3, 0.3), (1, 1), (0.5, 2), (1.5, 1.5), (2, 1), (2, 2)]
    rhos = [-1, -0.9, -0.5, 0, 0.3, 0.6, 0.9, 1]
    gap = gaps(measure, panel, [(rho, *sigma) for sigma in sigmas for rho in rhos])
    assert gap["ginis"][:, :-1].max() <= 0.003
    assert gap["marginals"][:, :-1].max() <= 0.003
    assert gap["shares"].max() <= 0.01
    assert gap["ends"].max() <= 0.01


def test_survey_previews_are_close_at_every_corner(measure, scf_zip):
    panel = lw.LorenzPanel(scf_zip)
    observed = (panel.rho, panel.sigma1, panel.sigma2)
    corners = itertools.product([-1, 1], [0, 2.5], [0, 3])
    between = [(-0.5, *observed[1:]), (0, 2, 1), (observed[0], 0.5, 3), (0.9, 1.5, 2)]
    gap = gaps(measure, panel, [observed, *between, *corners])
    assert gap["ginis"][:, 0].max() <= 0.01


def test_the_class_is_previewed_exactly(measure):
    panel = lw.LorenzPanel(preset="class")
    gap = gaps(measure, panel, [(panel.rho, 1, 0.2), (-1, 2.5, 2.5), (0.1, 0.4, 0), (1, 1, 1)])
    assert max(gap[key].max() for key in ("ginis", "marginals", "shares")) < 1e-5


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
    arrays = final_arrays(panel.lorenz_map, (0.5, 0.5), picture=True)
    final = {name: np.ravel(array).tolist() for name, array in arrays.items()}
    (read,) = measure(panel, [{"final": final}])
    for key, expected in numbers(panel.lorenz_map).items():
        np.testing.assert_allclose(read[key], expected, atol=1e-5, err_msg=key)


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
