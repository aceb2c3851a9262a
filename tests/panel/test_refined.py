"""The browser's other levels of detail: refined where there is no Python, coarse where slow."""

from itertools import zip_longest

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.panel.final import final_comparison

DELTAS = [(2, 2), (1, 1), (2, 6), (10, 10)]
RANKS = [(0.333, 0.777), (0.5, 0.5), (1, 0.8)]
ALPHA = 0.8
SLIDERS = ("rho", "sigma1", "sigma2", "tax1", "tax2", "threshold1", "threshold2")


@pytest.fixture(scope="module")
def browser(node_program):
    program = node_program("measure")

    def run(panel, scenes, level=None):
        request = {"state": panel._state(), "scenes": scenes, "level": level}
        request["typed"] = panel._typed
        return program(request | {"deltas": DELTAS, "ranks": RANKS, "alpha": ALPHA})

    return run


def scene_at(panel, values):
    return panel._scene.to_json() | dict(zip(SLIDERS, values, strict=False))


def assert_refines_to_pythons(browser, panel, settings, within):
    found = browser(panel, [scene_at(panel, values) for values in settings], "refined")
    for values, own in zip(settings, found, strict=True):
        for name, value in zip_longest(SLIDERS, values, fillvalue=0):
            setattr(panel, name, value)
        solved = panel.lorenz_map
        curve = solved.alpha_curves([ALPHA])[ALPHA]
        expected = {
            "ginis": [solved.gini(delta) for delta in DELTAS],
            "marginals": [solved.marginal_gini(delta) for delta in DELTAS],
            "shares": solved(RANKS),
        }
        for key, numbers in expected.items():
            np.testing.assert_allclose(own[key], numbers, 0, within, err_msg=f"{key} at {values}")
        np.testing.assert_allclose(own["ends"], [curve[0, 0], curve[-1, 1]], 0, 1e-3)
    return found


@pytest.mark.slow
def test_a_lognormal_refines_to_pythons_digits(browser, panel):
    settings = [(-0.3, 1, 1, 0, 0), (-0.9, 2, 0.7, 0.4, 0), (-1, 2, 0.5, 0, 0.2)]
    settings += [(0.5, 1, 2, 0.5, 1, 2, 0.3), (0, 0, 1.5, 0.5, 0.2, 0.5, 10)]
    found = assert_refines_to_pythons(browser, panel, settings, 1e-6)
    assert found[0]["ginis"][0] == pytest.approx(0.4772, abs=2e-4)


def table_of(kind):
    random = np.random.default_rng(3)
    values = np.exp(random.multivariate_normal([0, 0], [[1, 0.9], [0.9, 3]], 400))
    weights = random.lognormal(0, 1.5, 400)
    if kind == "zeros":
        values = np.exp(random.multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], 3000))
        return lw.Allocation(values * (values > [0, 1.5]))
    if kind == "ties":
        values = np.floor(values)
        return lw.Allocation(values, np.ceil(weights) * (random.random(400) > 0.1))
    return lw.Allocation(values - [0, 0.3], weights, implicate=np.arange(400) % 5)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*is negative")
@pytest.mark.parametrize("kind", ["world", "us", "ties", "implicates"])
def test_a_table_carried_whole_refines_exactly(browser, kind):
    panel = (
        lw.LorenzPanel(preset=kind) if kind in ("world", "us") else lw.LorenzPanel(table_of(kind))
    )
    rho, *sigma = panel.rho, panel.sigma1, panel.sigma2
    settings = [(rho, *sigma, 0, 0), (-0.5, 2, 0.7, 0.1, 0.5), (0.2, *sigma, 1, 0.4, 2, 0.5)]
    assert_refines_to_pythons(browser, panel, settings, 1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["debts", "zeros", "comonotone"])
def test_a_table_made_in_the_browser_is_previewed_closely_and_refines_exactly(browser, panel, kind):
    random = np.random.default_rng(5)
    values = np.exp(random.multivariate_normal([0, 0], [[1, 0.6], [0.6, 2]], 1200))
    values = {
        "debts": values - [0, 0.3],
        "zeros": np.floor(values * [4, 1]),
        "comonotone": values[:, [0, 0]] ** [1, 2],
    }[kind]
    typed = {"label": "a.csv", "names": ["a", "b"], "rows": values.tolist(), "labels": []}
    typed |= {"weights": random.lognormal(0, 1, 1200).tolist(), "notes": []}
    panel.set_state({"_typed": {"data-1-typed": typed}})
    panel._apply({"source": "data-1-typed"})
    observed = panel.rho, panel.sigma1, panel.sigma2
    settings = [(*observed, 0, 0), (-0.5, 1.5, 0.7, 0.1, 0.5)]
    previews = browser(panel, [scene_at(panel, values) for values in settings])
    assert previews[0]["observed"] == pytest.approx(observed, abs=1e-9)
    finals = assert_refines_to_pythons(browser, panel, settings, 1e-5)
    for preview, final in zip(previews, finals, strict=True):
        assert preview["ginis"] == pytest.approx(final["ginis"], abs=0.005)


def test_a_refined_verdict_is_pythons(browser):
    panel = lw.LorenzPanel(preset="class")
    pinned, before = panel._scene.to_json(), panel.lorenz_map
    scenes, expected = [], []
    rho = panel.rho
    for panel.rho, panel.tax1, panel.tax2 in [(rho, 0.001, 0.001), (-1, 0, 0), (1, 0.5, 0)]:
        scenes.append(panel._scene.to_json() | {"against": pinned})
        expected.append(final_comparison(panel.lorenz_map, before))

    def leads(verdict):
        return [place is not None for place in verdict["ranks"] + verdict["shares"]]

    assert leads(expected[0]) == [True, False, True, False]
    assert list(map(leads, browser(panel, scenes))) == list(map(leads, expected))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["lognormal", "survey", "zeros", "world", "us"])
def test_the_coarse_index_is_close_and_steady(browser, kind, request):
    if kind == "survey":
        panel = lw.LorenzPanel(request.getfixturevalue("scf_zip"))
    elif kind in ("world", "us"):
        panel = lw.LorenzPanel(preset=kind)
    else:
        panel = lw.LorenzPanel(lw.lognormal((1, 2)) if kind == "lognormal" else table_of(kind))
    drag = [scene_at(panel, [rho]) for rho in [panel.rho, *np.linspace(-1, 1, 21)]]
    fine, coarse = (
        np.array([found["ginis"] for found in browser(panel, drag, level)])
        for level in (None, "coarse")
    )
    assert np.abs(coarse - fine).max() <= 0.005
    # What the coarse level adds changes by less than the last digit from one frame to the next.
    assert np.abs(np.diff((coarse - fine)[1:, 0])).max() <= 0.001


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*is negative")
@pytest.mark.parametrize("kind", ["comonotone", "independence", "class", "ties", "implicates"])
def test_the_parts_of_a_change_are_pythons(browser, kind):
    panel = lw.LorenzPanel(preset="tax", names=["b", "a"], threshold1=2, rho=-0.4)
    pinned, before = panel._scene.to_json(), panel.lorenz_map
    if kind in ("ties", "implicates"):
        panel.load(table_of(kind))
    else:
        panel.show_preset(kind)
    panel.names = ["a", "b"]
    expected = -lw.decompose(panel.lorenz_map, before, DELTAS[2])
    change = panel.lorenz_map.gini(DELTAS[2]) - before.gini(DELTAS[2][::-1])
    scene = panel._scene.to_json() | {"against": pinned, "change": change}
    assert browser(panel, [scene], "parts")[0] == pytest.approx(expected.values, abs=4e-4)


@pytest.mark.slow
def test_what_did_not_change_has_no_part(browser):
    panel = lw.LorenzPanel(sigma1=0.5)
    pinned, before = panel._scene.to_json(), panel.lorenz_map
    panel.rho, panel.sigma2 = -0.3, 1.6
    expected = lw.decompose(before, panel.lorenz_map, DELTAS[2])
    scene = panel._scene.to_json() | {"against": pinned, "change": expected.sum()}
    parts = browser(panel, [scene], "parts")[0]
    assert parts[0] == pytest.approx(0, abs=1e-12)
    assert parts == pytest.approx(expected.values, abs=4e-4)
