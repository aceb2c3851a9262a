"""What of the user's data can be read back from a page."""

import base64
import json
import re

import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw
from lorenz_widget.panel import still
from lorenz_widget.panel.datasets.points import point_of_row

COLUMNS = ["pay", "savings"]


def table(rows, **more):
    values = np.exp(np.random.default_rng(0).normal(size=(rows, 2)) @ [[1, 1], [0, 1]])
    return pd.DataFrame(values, columns=COLUMNS).assign(**more)


def numbers(packed):
    size, raw = int(packed[0]), base64.b64decode(packed[1:])
    if size == 3:
        raw = np.pad(np.frombuffer(raw, np.uint8).reshape(-1, 3), [(0, 0), (1, 0)]).tobytes()
    return np.frombuffer(raw, "<f8" if size == 8 else "<f4").astype(float)


def own_datasets(path):
    state = json.loads(re.search(r'id="state">(.*?)</script>', path.read_text("utf-8"))[1])
    return {key: each for key, each in state["_datasets"].items() if key.startswith("data-")}


def held(path):
    """The holdings and weights of the user's points, by dataset and group."""
    return {
        (key, each["group"]): (
            np.c_[numbers(each["points"]["x1"]), numbers(each["points"]["x2"])] * each["means"],
            numbers(each["points"]["weight"]),
        )
        for key, dataset in own_datasets(path).items()
        for each in dataset["populations"]
    }


def read_back(path, rows):
    points = np.vstack([points for points, _ in held(path).values()])
    near = abs(points / rows[COLUMNS].to_numpy()[:, None] - 1).max(axis=2) < 5e-5
    return near.any(axis=1).sum()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "page.html"


@pytest.mark.slow
@pytest.mark.parametrize(("count", "groups"), [(30, 1), (500, 1), (2000, 1), (900, 2)])
def test_an_export_says_how_many_rows_can_be_read_back(path, count, groups):
    rows = table(count, year=np.arange(count) % groups)
    panel = lw.LorenzPanel(rows, COLUMNS, group="year" if groups > 1 else None)
    with pytest.warns(lw.DataWarning, match="can be read back") as said:
        panel.to_html(path)
    assert str(said[-1].message).startswith(f"{read_back(path, rows):,} of your rows")
    assert panel._responder.reply({"kind": "page"}, [])[0]["note"] in str(said[-1].message)


@pytest.mark.filterwarnings("error::lorenz_widget.DataWarning")
def test_nothing_is_said_of_built_in_data_or_once_the_user_has_chosen(path):
    lw.LorenzPanel(preset="world").to_html(path, min_rows=5)
    lw.LorenzPanel(preset="class", step=3).to_html(path)
    lw.LorenzPanel(table(30), COLUMNS).to_html(path, min_rows=1)


def test_pooling_holds_in_groups_pins_and_the_still_image(path, monkeypatch):
    rows, earlier = table(1200, year=np.arange(1200) % 3), table(40) * 3
    panel = lw.LorenzPanel(earlier, COLUMNS)
    panel.pin("earlier")
    panel.load(rows, COLUMNS, group="year")
    panel.select_group(1)
    drawn, png = [], still.png
    monkeypatch.setattr(still, "png", lambda plots, *rest: drawn.extend(plots) or png(plots, *rest))
    panel.to_html(path, min_rows=5)

    assert read_back(path, rows) == read_back(path, earlier) == 0
    found = held(path)
    sizes = {"data-1": {None: 40}, "data-2": {None: 1200, "0": 400, "1": 400, "2": 400}}
    assert len(found) == 5
    for (key, group), (_, weights) in found.items():
        assert (weights * sizes[key][group]).min() > 4.99
    points, weights = found["data-2", "1"]
    assert len(drawn[0].strokes) == len(points) > 40
    assert lw.LorenzMap(lw.Allocation(points, weights)).gini() == pytest.approx(
        panel.gini, abs=0.01
    )


def test_a_pooled_page_has_no_curve_whose_slope_is_the_richest_row(path):
    rows = table(900)
    panel = lw.LorenzPanel(rows, COLUMNS, plots=["cells"])
    panel.to_html(path, min_rows=1)
    final = own_datasets(path)["data-1"]["populations"][0]["final"]
    people, share = (1 - numbers(final[name])[-8] for name in ("fractions", "lorenz1"))
    assert share / people * rows.pay.mean() == pytest.approx(rows.pay.max(), rel=0.02)
    panel.to_html(path, min_rows=2)
    final = own_datasets(path)["data-1"]["populations"][0]["final"]
    assert "gini1" in final and not final.keys() & {"lorenz1", "lorenz2"}


def test_each_point_has_rows_of_every_implicate():
    households = table(200)
    implicate = np.repeat([1, 2, 3], 200)
    allocation = lw.Allocation(
        np.tile(households, (3, 1)) * implicate[:, None], implicate=implicate
    )
    assert pd.crosstab(point_of_row(allocation, 5), implicate).min(axis=None) >= 5


@pytest.mark.parametrize(
    ("panel", "named"),
    [
        (lambda: lw.LorenzPanel(table(4), COLUMNS), "“Your data”.*has 4"),
        (
            lambda: lw.LorenzPanel(table(23, g=["a"] * 20 + ["few"] * 3), COLUMNS, group="g"),
            "“few”",
        ),
        (lambda: lw.LorenzPanel(people=table(9).to_numpy()), "the class"),
    ],
)
def test_data_that_cannot_be_pooled_are_refused_by_name(path, panel, named):
    with pytest.raises(lw.InputError, match=named):
        panel().to_html(path, min_rows=5)
    assert not path.exists()


@pytest.mark.parametrize("step", [0, 3])
def test_names_and_people_leave_only_while_in_use(path, step):
    secrets = ["Zelda", "77.125", "alimony", "bribes"]
    panel = lw.LorenzPanel(people=[[77.125, 1], [2, 3]], labels=["Zelda", "Bo"])
    panel.names = ["alimony", "b"]
    panel.to_html(path)
    assert all(word in path.read_text("utf-8") for word in secrets[:3])
    panel.load(table(9), COLUMNS)
    panel.names = ["bribes", "b"]
    panel.show_preset("independence")
    panel.step = step
    panel.to_html(path, min_rows=5)
    assert [word for word in secrets if word in path.read_text("utf-8")] == []
