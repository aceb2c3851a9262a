"""What belongs to a dataset or a scene stays with it, and no argument is lost on the way."""

import json

import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw

ROWS = np.array([[1, 9], [2, 1], [4, 30], [8, 3], [30, 200]])
TABLE = pd.DataFrame(ROWS, columns=["income", "wealth"])


def restored(panel, *data):
    return lw.LorenzPanel.from_settings(json.loads(json.dumps(panel.settings())), *data)


def swap_table(panel):
    panel.load(lw.Allocation(ROWS[:, ::-1]))


def swap_people(panel):
    panel.people = ROWS[:, ::-1]


@pytest.mark.parametrize(
    ("given", "swap"), [({"data": TABLE}, swap_table), ({"people": ROWS}, swap_people)]
)
def test_the_final_verdict_matches_resources_by_the_names_on_show(given, swap):
    panel = lw.LorenzPanel(**given)
    panel.pin("first")
    swap(panel)
    panel.names = ("wealth", "income")
    for each in (panel, restored(panel, *[panel.allocation, TABLE][: 2 * ("data" in given)])):
        request = {"kind": "compare", "scene": each._scene.to_json(), "other": each._pins[0]}
        verdict = each._responder.reply(request, [])[0]
        assert verdict["ranks"] == verdict["shares"] == [None, None]
        assert each.pinned["first"].names == ("income", "wealth")


@pytest.mark.parametrize("data", [None, lw.Allocation(ROWS)])
@pytest.mark.parametrize("option", [{"negative": "drop"}, {"na_values": [-9]}, {"sheet": 1}])
def test_an_option_for_tables_is_not_neglected_in_silence(data, option):
    with pytest.warns(lw.DataWarning, match=f"{next(iter(option))} had no effect"):
        lw.LorenzPanel(data, **option)
    with pytest.raises(lw.InputError, match="banana"):
        lw.LorenzPanel(data, negative="banana")


def test_the_tax_preset_taxes_the_data_given_and_another_says_that_it_hides_them():
    panel = lw.LorenzPanel(TABLE, ["income", "wealth"], preset="tax")
    taxed = lw.Allocation(ROWS).taxed((0.3, 0))
    assert panel.allocation.values == pytest.approx(taxed.values)
    assert ("gains" in panel.plots, "tax" in panel.controls) == (True, True)
    with pytest.warns(lw.DataWarning, match="'world' brings its own data"):
        assert lw.LorenzPanel(TABLE, preset="world").names[0] == "GDP per head"


def test_reset_returns_to_a_lognormal_as_it_was_given_even_from_settings():
    panel = lw.LorenzPanel(lw.lognormal((0.5, 2), 0.1, nodes=50).taxed(0.5), rho=0.9, tax1=0)
    for each in (restored(panel), panel):
        assert (each.rho, each.tax1) == (0.9, 0)
        each.reset()
        assert (each.rho, each.sigma1, each.sigma2, each.tax1, each.tax2) == (0.1, 0.5, 2, 0.5, 0.5)


def test_pins_keep_their_colours_and_their_dataset_through_settings():
    panel = lw.LorenzPanel(lw.lognormal(nodes=50))
    for panel.rho in (0.1, 0.2, 0.3):
        panel.pin(str(panel.rho))
    panel.unpin("0.1")
    pins = [(pin["name"], pin["slot"], pin["dataset"]) for pin in restored(panel)._pins]
    assert pins == [("0.2", 1, "data-1"), ("0.3", 2, "data-1")]


def test_numpy_flags_and_pandas_labels_are_taken_and_a_wrong_count_is_said():
    panel = lw.LorenzPanel(people=ROWS[:2], exact=np.True_, labels=pd.Series(["Ann", "Bo"]))
    assert (panel.exact, panel.labels) == (True, ("Ann", "Bo"))
    json.dumps(panel.settings())
    with pytest.warns(lw.DataWarning, match="3 people, and labels names 1"):
        lw.LorenzPanel(people=ROWS[:3], labels=["Ann"])
