"""Each parameter is declared once, and every place that needs it follows from that table."""

import inspect
import json
import re
from pathlib import Path

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.panel.traits import Number
from lorenz_widget.parameters import PARAMETERS, RESHAPING

ROOT = Path(__file__).parents[2]
PEOPLE = lw.Allocation([[1, 9], [2, 1], [4, 30], [8, 3], [30, 20]])


def test_each_parameter_is_a_trait_of_its_own_name():
    traits = lw.LorenzPanel.class_traits().items()
    declared = {name: trait._parameter.name for name, trait in traits if isinstance(trait, Number)}
    assert declared == {name: name for name in PARAMETERS}


@pytest.mark.parametrize("name", PARAMETERS)
def test_each_parameter_is_in_the_help_of_the_panel_and_an_argument_of_sweep(name):
    assert f"`{name}`" in lw.LorenzPanel.__doc__
    assert {name, PARAMETERS[name].stem} <= inspect.signature(lw.sweep).parameters.keys()


@pytest.mark.parametrize("name", RESHAPING)
def test_each_reshaping_parameter_changes_the_result_alike_everywhere(name):
    taxes = {"tax1": 0.25, "tax2": 0.25}
    panel = lw.LorenzPanel(PEOPLE, **taxes)
    start = panel.gini
    setattr(panel, name, -0.5 if name == "rho" else 0.5)
    assert abs(panel.gini - start) > 1e-4
    swept = lw.sweep(PEOPLE, **taxes | {name: [getattr(panel, name)]}).gini
    stored = json.loads(json.dumps(panel.settings()))
    assert swept.dims == (name,)
    assert [swept.item(), lw.LorenzPanel.from_settings(stored, PEOPLE).gini] == pytest.approx(
        [panel.gini] * 2
    )
    panel.reset()
    assert panel.gini == pytest.approx(lw.LorenzMap(PEOPLE).gini())


def test_equal_taxes_scale_a_swept_gini():
    swept = lw.sweep(PEOPLE, tax=[0, 0.25, 1]).gini
    assert swept.values == pytest.approx(swept.values[0] * np.array([1, 0.75, 0]), abs=1e-9)
    assert "tax1" not in lw.sweep(PEOPLE).coords
    with pytest.raises(lw.InputError, match="tax1"):
        lw.sweep(PEOPLE, tax1=[0, 2])


@pytest.mark.parametrize("name", PARAMETERS)
@pytest.mark.parametrize("made_on", [["lognormal", None], ["data-1", "2020"]])
def test_a_move_made_on_replaced_data_is_refused_if_it_reshapes(name, made_on):
    panel = lw.LorenzPanel(PEOPLE)
    before = getattr(panel, name)
    panel.set_state({name: 1, "_moved_on": [*made_on, "a"]})
    assert getattr(panel, name) == (before if name in RESHAPING else 1)
    panel.set_state({name: 1, "_moved_on": ["data-1", None, "b"]})
    assert getattr(panel, name) == 1


def test_few_source_files_name_a_parameter_of_a_policy():
    files = [
        path
        for folder in ("lorenz_widget", "js/src")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".ts", ".json", ".toml")
        and re.search(r"\btax1\b", path.read_text("utf-8"))
    ]
    assert 0 < len(files) <= 10, files
