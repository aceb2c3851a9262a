import json

import pandas as pd
import pytest
from hypothesis import given, settings

import lorenz_widget as lw
from lorenz_widget.panel.settings import settings_code
from tests.panel.strategies import damaged, junk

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
    panel.load(name, ["pay", "savings"], "w")
    panel.pin("'''\nraise SystemExit")
    panel.rho, panel.delta2 = -0.3, 7
    scope = {}
    exec(settings_code(panel.settings()), scope)
    assert scope["panel"].settings() == panel.settings()
    assert scope["panel"].gini == panel.gini


def test_observed_values_follow_revised_data_and_a_preset_is_kept():
    table = pd.DataFrame(ROWS)
    stored = lw.LorenzPanel(table, ["pay", "savings"], table.w).settings()
    revised = table.assign(pay=[3, 2, 4, 90])
    expected = lw.LorenzPanel(revised, ["pay", "savings"], "w").gini
    assert lw.LorenzPanel.from_settings(stored, revised).gini == expected

    stored = lw.LorenzPanel(table, ["pay", "savings"], [1, 2, 3, 4]).settings()
    with pytest.raises(lw.InputError, match="Add it as that column"):
        lw.LorenzPanel.from_settings(stored, table)

    again = lw.LorenzPanel.from_settings(lw.LorenzPanel(preset="paper-trade-off").settings())
    assert (again._preset, len(again.pinned)) == ("paper-trade-off", 1)
    again.load(table)
    assert not again.pinned


def test_a_later_format_and_a_missing_table_are_explained():
    with pytest.raises(lw.InputError, match="Upgrade"):
        lw.LorenzPanel.from_settings(FORMAT_1 | {"format": 3}, ROWS)
    with pytest.raises(lw.InputError, match="use 1 of your tables"):
        lw.LorenzPanel.from_settings(FORMAT_1)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(damaged(FORMAT_1) | junk)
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
    assert (len(again.allocation), again.gini) == (50, panel.gini)
