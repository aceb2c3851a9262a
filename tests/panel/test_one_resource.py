"""A panel of one resource, against the ordinary S-Gini worked out from its definition."""

import json

import numpy as np
import pytest

import lorenz_widget as lw

TABLE = {"id": [1, 2, 3, 4, 5], "income": [10, 20, 35, 60, 0], "w": [3, 2, 1, 1, 2]}


def s_gini(values, weights, delta):
    order = np.argsort(values)
    values, weights = np.array(values)[order], np.array(weights)[order] / np.sum(weights)
    above = (1 - np.append(0, np.cumsum(weights))).clip(0)
    return 1 - -np.diff(above**delta) @ values / (weights @ values)


@pytest.fixture
def panel():
    return lw.LorenzPanel(TABLE, ["income"], "w")


@pytest.mark.parametrize("delta", [2, 5])
def test_the_index_is_the_ordinary_one_and_follows_the_sliders(panel, delta):
    panel.delta1 = delta
    expected = s_gini(TABLE["income"], TABLE["w"], delta)
    assert panel.gini == pytest.approx(expected)
    assert panel.names == panel.allocation.names == panel.lorenz_map.names == ("income",)
    panel.tax1 = 0.25
    assert panel.gini == pytest.approx(0.75 * expected)
    panel.sigma1 *= 2
    assert panel.gini == pytest.approx(0.75 * s_gini(np.square(TABLE["income"]), TABLE["w"], delta))
    panel.reset()
    assert panel.allocation.values[:, 0].tolist() == TABLE["income"]


def test_an_allocation_or_a_lone_column_needs_no_names():
    expected = s_gini(TABLE["income"], [1] * 5, 2)
    assert lw.LorenzPanel(lw.Allocation(TABLE["income"])).gini == pytest.approx(expected)
    assert lw.LorenzPanel({"income": TABLE["income"]}).gini == pytest.approx(expected)
    with pytest.warns(lw.DataWarning, match="shown alone"):
        assert lw.LorenzPanel({"id": TABLE["id"], "income": TABLE["income"]}).names == ("income",)


@pytest.mark.parametrize("name", ["rho", "sigma2", "tax2"])
def test_a_parameter_of_a_second_resource_says_that_it_does_nothing(panel, name):
    before = panel.gini
    with pytest.warns(lw.DataWarning, match="one resource"):
        setattr(panel, name, 0.5)
    assert panel.gini == before


def test_names_pins_and_settings_survive_beside_two_resources(panel):
    with pytest.raises(lw.InputError, match="one name"):
        panel.names = ["pay", "land"]
    panel.names, panel.tax1 = ["pay"], 0.5
    panel.pin("taxed")
    taxed = panel.gini
    panel.show_preset("class")
    with pytest.raises(lw.InputError, match="two different"):
        panel.names = ["pay"]
    again = lw.LorenzPanel.from_settings(json.loads(json.dumps(panel.settings())), TABLE)
    assert (again.pinned["taxed"].names, again.pinned["taxed"].gini()) == (("pay",), taxed)
    assert "taxed" not in again._still().text


def test_the_still_image_and_the_figures_are_of_that_resource(panel):
    words = panel._still().text + repr(panel)
    assert f"The queue. The Lorenz curve. Your data: S-Gini {panel.gini:.3f}" in words
    assert "ρ" not in words
    for figure in (lw.figures.indices, lw.figures.shares, lw.figures.marginal_lorenz):
        assert figure(panel).marks


def test_a_sample_of_one_resource_has_a_margin():
    panel = lw.LorenzPanel({"income": np.random.default_rng(0).lognormal(size=500)})
    request = {"kind": "margin", "scene": panel._scene.to_json(), "deltas": [2, 2]}
    low, high = panel._responder.reply(request, [])[0]["interval"]
    assert low < panel.gini < high < low + 0.15


def test_typed_rows_reach_python_and_are_kept_in_settings():
    rows = {"label": "a.csv", "names": ["pay"], "rows": [[-5], [20], [45]], "weights": [1, 2, 3]}
    panel = lw.LorenzPanel()
    sigma = lw.Allocation([20, 45], [2, 3]).sigma[0]
    panel.set_state({"_typed": {"data-1-typed": rows}, "_dataset": "data-1-typed", "sigma1": sigma})
    settings = json.loads(json.dumps(panel.settings()))
    again = lw.LorenzPanel.from_settings(settings)
    assert [panel.gini, again.gini] == pytest.approx([s_gini([-5, 20, 45], [1, 2, 3], 2)] * 2)
    assert (settings["format"], again.settings()["typed"]) == (3, settings["typed"])
    panel.show_preset("class")
    assert "typed" not in panel.settings()
