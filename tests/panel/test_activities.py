"""The presets `tax` and `world`, a table's groups, renamed resources and the US survey."""

import json
import re
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw
from lorenz_widget.panel.settings import settings_code
from tests.panel.test_messages import ask
from tests.test_scf import board, cache, extract, zipped  # noqa: F401


def years(count, rows=5):
    values = np.random.default_rng(0).lognormal(size=(count * rows, 2))
    table = pd.DataFrame(values, columns=["a", "b"])
    return table.assign(year=np.repeat(1900 + np.arange(count), rows))


def test_the_world_has_its_known_ginis_and_names_its_countries():
    panel = lw.LorenzPanel(preset="world")
    assert panel.gini == pytest.approx(0.40872, abs=1e-5)
    panel.select_group(2007)
    assert panel.gini == pytest.approx(0.35475, abs=1e-5)
    source = panel._catalog["world"].population("2007")
    labels, points = source.description["labels"], source.points
    assert len(set(labels)) == 142
    leaders = [labels[np.argmax(points[column])] for column in ("x1", "x2", "weight")]
    assert leaders == ["Norway", "Japan", "China"]


def test_a_change_of_datasets_sends_only_the_users_own(panel, table):
    panel.load(table)
    assert list(panel.get_state("_datasets")["_datasets"]) == [panel._dataset]


def test_the_manuals_tables_are_the_presets_results():
    manual = (Path(__file__).parents[2] / "docs" / "activities.md").read_text("utf-8")
    rows = re.findall(
        r"^\| (\S+) \| (0\.\d+) \| (\S+) \| (\S+) \|$", manual.replace("−", "-"), re.M
    )
    assert len(rows) == 6
    preset, world = lw.LorenzPanel(preset="tax"), lw.LorenzPanel(preset="world")
    for rho, *stated in np.array(rows[:3], float):
        society = lw.lognormal((preset.sigma1, preset.sigma2), rho, nodes=500)
        found = [lw.LorenzMap(society.taxed(t)).gini() for t in (0, (0.3, 0), (0, 0.3))]
        assert found == pytest.approx(stated, abs=1.5e-3)
    for year, *stated in np.array(rows[3:], float):
        world.select_group(year)
        assert [*world.lorenz_map.marginal_gini(), world.gini] == pytest.approx(stated, abs=5e-4)


def test_renamed_resources_reach_results_and_pins_of_that_table_alone(table):
    panel = lw.LorenzPanel(preset="class")
    panel.pin("class")
    panel.load(table)
    gini = panel.gini
    panel.names = ["pay", "land"]
    panel.pin("table")
    assert panel.allocation.names == panel.lorenz_map.names == ("pay", "land")
    assert [m.names[0] for m in panel.pinned.values()] == ["income", "pay"]
    assert panel.gini == gini


@pytest.mark.parametrize(("count", "held"), [(15, 15), (65, 0)])
def test_the_browser_gets_all_groups_to_play_if_they_are_few(count, held):
    panel = lw.LorenzPanel(years(count), ["a", "b"], group="year")
    assert "error" not in ask(panel, {"kind": "groups", "dataset": panel._dataset})
    panel.select_group(None)
    assert len(panel._datasets["data-1"]["populations"]) == 1 + held


def test_a_tour_shows_groups_of_the_users_table_and_keeps_what_it_must_give_back(table):
    steps = [
        {"text": "Then.", "source": "data", "group": 1901},
        {"text": "Ten.", "preset": "class"},
    ]
    panel = lw.LorenzPanel(years(3), ["a", "b"], group="year", tour=steps)
    assert panel.allocation.values.tolist() == years(3)[5:10][["a", "b"]].to_numpy().tolist()
    for _ in range(12):
        panel.load(table)
    panel.step = 2
    panel.step = 1
    assert len(panel.allocation) == 5
    panel.step = 0
    assert len(panel.allocation) == 15


def fetched(panel):
    deadline = time.monotonic() + 60
    while (reply := ask(panel, {"kind": "scf"})).get("shown") is False:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return reply


def test_the_scf_loads_in_one_request_and_its_code_runs(panel, board):  # noqa: F811
    assert "error 404" in fetched(panel)["error"]
    assert panel._dataset == "lognormal"
    board.publish(2022, zipped(extract(), 2022))
    assert fetched(panel)["shown"]
    assert (panel.names, len(panel.allocation.implicates)) == (("income", "assets"), 5)
    scope = {}
    exec(settings_code(json.loads(json.dumps(panel.settings()))), scope)
    assert scope["panel"].settings() == panel.settings()
    assert "SCF 2022" in repr(scope["panel"])
