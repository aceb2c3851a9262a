import base64
import json
import re

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.allocations import synthetic_survey


def page_of(panel, tmp_path, **options):
    panel.to_html(tmp_path / "page.html", **options)
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    return page, json.loads(re.search('id="state">(.*?)</script>', page)[1])


def test_a_lognormal_page_is_small(panel, tmp_path):
    page, state = page_of(panel, tmp_path)
    assert len(page.encode()) < 500_000
    assert (state["_format"], state["rho"]) == (3, 0.6)


def test_a_page_holds_a_summary_of_the_data_on_show_and_no_other(tmp_path):
    rows = np.random.default_rng(0).lognormal(size=(5000, 2))
    panel = lw.LorenzPanel(lw.Allocation(rows, names=["secret", "private"]))
    panel.load(lw.Allocation(rows, names=["</script><b>", "<!--"]))
    page, state = page_of(panel, tmp_path)
    assert "secret" not in page
    dataset = state["_datasets"][state["_dataset"]]
    assert dataset["names"] == ["</script><b>", "<!--"]
    assert len(base64.b64decode(dataset["populations"][0]["points"]["x1"][1:])) <= 3 * 400


def groups_in(state, dataset):
    return [held["group"] for held in state["_datasets"][dataset]["populations"] if held["group"]]


def test_a_page_carries_a_tables_groups_unless_told_not_to(tmp_path):
    panel = lw.LorenzPanel(synthetic_survey(), ["income", "wealth"], "weight", group="year")
    for year in (2010, 2016, 2022):
        panel.select_group(year)
        panel.pin(year)
    page, state = page_of(panel, tmp_path)
    assert len(page.encode()) < 500_000
    assert len(groups_in(state, "data-1")) == 3
    panel.unpin()
    state = page_of(panel, tmp_path, groups=False)[1]
    assert [held["group"] for held in state["_datasets"]["data-1"]["populations"]] == ["2022"]


def test_groups_that_do_not_fit_stay_out_with_a_warning(tmp_path):
    values = np.random.default_rng(0).lognormal(size=(2, 20 * 400))
    table = {"a": values[0], "b": values[1], "year": np.repeat(np.arange(2000, 2020), 400)}
    panel = lw.LorenzPanel(table, ["a", "b"], group="year", plots=["curves"])
    with pytest.warns(lw.DataWarning, match="20 groups"):
        page, state = page_of(panel, tmp_path)
    assert len(page.encode()) < 500_000
    assert groups_in(state, "data-1") == state["_datasets"]["data-1"]["groups"] == []


def test_a_page_holds_what_its_tour_returns_to(table, tmp_path):
    panel = lw.LorenzPanel(table, tour=[{"text": "Ten people.", "preset": "class"}])
    state = page_of(panel, tmp_path)[1]
    assert (state["_dataset"], "data-1" in state["_datasets"]) == ("class", True)


@pytest.mark.slow
def test_twelve_waves_of_a_survey_fit(tmp_path):
    values = np.random.default_rng(0).lognormal(size=(2, 12 * 500))
    table = {"a": values[0], "b": values[1], "year": np.repeat(np.arange(1989, 2023, 3), 500)}
    page, state = page_of(lw.LorenzPanel(table, ["a", "b"], group="year"), tmp_path)
    assert (len(groups_in(state, "data-1")), len(page.encode()) < 500_000) == (12, True)
