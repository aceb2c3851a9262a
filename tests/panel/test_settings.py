import json
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings

import lorenz_widget as lw
from lorenz_widget.panel.settings import settings_code
from tests.panel.strategies import damaged, junk
from tests.panel.test_messages import CONVERSATION, CSV, ask, upload

ROWS = {"pay": [1, 2, 4, 9], "savings": [0, 5, -1, 30], "w": [1, 2, 1, 1], "year": [1, 1, 2, 2]}
# Stored by the first release. Every later one must open it.
FORMAT_1 = {
    "format": 1,
    "scene": {
        "source": "table",
        "table": 0,
        "group": "2",
        "rho": -1.0,
        "sigma1": 0.5,
    },
    "delta1": 3.0,
    "delta2": 2.0,
    "alphas": [0.5, 0.9],
    "rank": [0.25, 0.75],
    "plots": ["cells", "ilf"],
    "controls": ["rho", "readout"],
    "preset": None,
    "pins": [
        {"name": "tight", "source": "lognormal", "rho": -0.5, "sigma1": 0.2, "sigma2": 0.3},
        {
            "name": "two",
            "source": "class",
            "rho": 1.0,
            "sigma1": 1.0,
            "sigma2": 1.0,
            "people": [[1.0, 2.0], [3.0, 5.0]],
        },
    ],
    "tables": [
        {
            "file": None,
            "read": {},
            "columns": ["pay", "savings"],
            "weights": "w",
            "implicate": None,
            "group": "year",
            "negative": "zero",
            "totals": "keep",
        }
    ],
}
FORMAT_2 = FORMAT_1 | {
    "format": 2,
    "scene": {"source": "world", "group": "1977", "tax1": 0.5, "renamed": ["money", "life"]},
    "share": [0.3, 0.7],
    "tool": "trail",
    "labels": ["Ada", "Bo"],
    "sample": True,
    "class": {"people": [[1.0, 2.0], [3.0, 4.0]], "renamed": ["pay", "land"]},
    "start": {"people": [[1.0, 2.0], [3.0, 5.0]]},
    "pins": [],
    "tour": [{"text": "The world.", "preset": "world"}],
    "step": 1,
    "before": {key: FORMAT_1[key] for key in FORMAT_1.keys() - {"format", "tables"}},
}


def test_format_2_opens_whole():
    assert lw.LorenzPanel.from_settings(FORMAT_2, ROWS).settings() == FORMAT_2


def test_format_1_opens_whole():
    panel = lw.LorenzPanel.from_settings(FORMAT_1, ROWS)
    assert json.loads(json.dumps(panel.settings())) == FORMAT_1 | {"format": 2}
    assert panel.allocation.values[:, 1].tolist() == [30, 0]
    assert panel.pinned["tight"].allocation.rho == -0.5


def test_the_exported_code_rebuilds_the_panel(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").mkdir()
    name = 'data/it\'s "mine".csv'
    pd.DataFrame(ROWS).to_csv(name, index=False)
    panel = lw.LorenzPanel(preset="paper-trade-off")
    with pytest.warns(lw.DataWarning, match="Negative values"):
        panel.load(name, ["pay", "savings"], "w")
    panel.pin("'''\nraise SystemExit")
    panel.rho, panel.delta2 = -0.3, 7
    scope = {}
    exec(settings_code(panel.settings()), scope)
    assert scope["panel"].settings() == panel.settings()
    assert scope["panel"].gini == panel.gini


def test_observed_values_follow_revised_data_and_a_preset_is_kept():
    table = pd.DataFrame(ROWS)
    stored = lw.LorenzPanel(table, ["pay", "savings"], table.w, negative="zero").settings()
    revised = table.assign(pay=[3, 2, 4, 90])
    expected = lw.LorenzPanel(revised, ["pay", "savings"], "w", negative="zero").gini
    assert lw.LorenzPanel.from_settings(stored, revised).gini == expected

    stored = lw.LorenzPanel(table, ["pay", "savings"], [1, 2, 3, 4], negative="zero").settings()
    with pytest.raises(lw.InputError, match="Add it as that column"):
        lw.LorenzPanel.from_settings(stored, table)

    again = lw.LorenzPanel.from_settings(lw.LorenzPanel(preset="paper-trade-off").settings())
    assert (again._preset, len(again.pinned)) == ("paper-trade-off", 1)
    again.load(table, negative="zero")
    assert not again.pinned


def test_a_later_format_and_a_missing_table_are_explained():
    with pytest.raises(lw.InputError, match="Upgrade"):
        lw.LorenzPanel.from_settings(FORMAT_1 | {"format": 99}, ROWS)
    with pytest.raises(lw.InputError, match="use 1 of your tables"):
        lw.LorenzPanel.from_settings(FORMAT_1)


@settings(max_examples=120, deadline=None, derandomize=True)
@given(damaged(FORMAT_1) | damaged(FORMAT_2) | junk)
@pytest.mark.slow
def test_damaged_settings_open_or_are_refused_clearly(stored):
    try:
        panel = lw.LorenzPanel.from_settings(stored, ROWS)
    except lw.InputError as error:
        assert str(error).endswith(".")
    else:
        assert (
            lw.LorenzPanel.from_settings(
                panel.settings(), *[ROWS] * len(panel.settings()["tables"])
            ).settings()
            == panel.settings()
        )
        panel.close()


def test_a_lognormals_nodes_are_kept():
    panel = lw.LorenzPanel(lw.lognormal((1, 2), 0.3, nodes=50), rho=-0.2)
    again = lw.LorenzPanel.from_settings(panel.settings())
    assert (len(again.allocation), again.gini) == (len(panel.allocation), panel.gini)
    assert len(again.allocation) <= 50


def test_a_released_class_opens_with_its_results_and_resets_to_its_people():
    stored = json.loads((Path(__file__).parent / "stored" / "settings-1.json").read_text("utf-8"))
    panel = lw.LorenzPanel.from_settings(stored["settings"])
    assert panel.gini == pytest.approx(stored["gini"], abs=1e-6)
    assert panel.pinned["wave"].gini() == pytest.approx(stored["wave"], abs=1e-6)
    assert (list(panel.pinned), panel.delta2, panel.step) == (["own", "wave"], 4, 0)
    panel.reset()
    assert panel.people == ((1, 2), (3, 8), (9, 4))


def shared(panel):
    state = json.loads(json.dumps(panel._state()))
    del state["_datasets"], state["_touring"]
    pins = [{key: value for key, value in pin.items() if value} for pin in state["_pins"]]
    return state | {"_pins": pins}


@pytest.mark.parametrize("tour", ["intro", [{"text": "A.", "preset": "world"}] * 2])
def test_format_2_keeps_a_tour_and_all_that_it_gives_back(tour):
    people = {"people": [(1, 2), (3, 8), (9, 4)], "labels": ["Ada", "Bo", "Cy"]}
    panel = lw.LorenzPanel(**people, names=["pay", "land"], plots=["cells"], tour=tour, step=0)
    panel.set_state({"people": [[1, 2], [3, 8], [5, 4]]})  # a drag
    panel.load(ROWS, ["pay", "w"], group="year")
    panel.select_group(2)
    panel.names, panel.tax1, panel.sample, panel.share = ["a", "b"], 0.25, True, (0.3, 0.7)
    panel.pin("taxed")
    panel.step = 2
    panel.delta1, panel.tool = 5, "trail"
    stored = json.loads(json.dumps(panel.settings()))
    assert stored["tour"] == tour
    again = lw.LorenzPanel.from_settings(stored, ROWS)
    assert shared(again) | {"_names": again.names} == shared(panel) | {"_names": panel.names}
    again.step = panel.step = 0
    assert shared(again) == shared(panel)
    assert (again.names, again.tax1, again.labels[0]) == (("a", "b"), 0.25, "Ada")


def test_the_code_says_where_an_upload_must_be(panel, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    upload(panel, CSV)
    for request in CONVERSATION[4:6]:
        ask(panel, request)
    code = ask(panel, {"kind": "code"})["text"]
    assert "'people.csv' must be in the folder" in code
    assert repr(str(tmp_path)) in code
    (tmp_path / "people.csv").write_bytes(CSV)
    exec(code, scope := {})
    assert scope["panel"].gini == panel.gini


@pytest.mark.parametrize(
    ("arguments", "version"),
    [
        ({"data": {"us": [1, 2], "years": [3, 5]}, "columns": ["us", "years"]}, 2),
        ({"data": {"pay": [1, 2]}, "columns": ["pay"]}, 3),
        ({"tour": [{"text": "Now"}, {"text": "Later", "preset": "us"}]}, 3),
        ({"tour": [{"text": "Now"}, {"text": "Later", "plots": ["years"]}]}, 3),
    ],
)
def test_settings_claim_the_earlier_format_only_where_it_could_hold_them(arguments, version):
    assert lw.LorenzPanel(**arguments).settings()["format"] == version
