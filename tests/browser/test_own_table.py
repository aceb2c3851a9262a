"""A class's own table, and one resource, in an offline page and in a notebook."""

import csv
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.test_activities import _PASTE, shows

# What a screen reader or the help line could say, besides what is written.
_WORDS = """(root) => root.innerText + [...root.querySelectorAll("*")]
  .filter((node) => node.checkVisibility())
  .map((node) => `${node.ariaLabel} ${node.getAttribute("aria-description")}`).join(" ")"""


def survey(rows):
    random = np.random.default_rng(1)
    values = np.exp(random.multivariate_normal([10, 10], [[0.6, 0.6], [0.6, 2]], rows)).round(2)
    table = pd.DataFrame({"id": range(rows), "income": values[:, 0], "wealth": values[:, 1] - 4000})
    return table.assign(weight=random.lognormal(0, 0.6, rows)).round(2)


def gini_of(table, columns, weights=None, delta=2):
    with pytest.warns(lw.DataWarning, match="Negative"):
        return lw.LorenzMap(lw.Allocation.from_frame(table, columns, weights)).gini(delta)


def assert_speaks_of_one(panel):
    words = panel.root.evaluate(_WORDS)
    assert not re.findall(
        r".{0,30}(?:ρ|α|₂|undefined|NaN|\b[Bb]oth\b|each (?:alone|resource)).{0,30}", words
    )
    plots = panel.root.locator("[data-plot]").evaluate_all(
        "(all) => all.map((x) => x.dataset.plot)"
    )
    assert plots == ["queue", "lorenz"]


def test_a_page_takes_a_file_and_loses_nothing_to_a_bad_one(exported, tmp_path):
    panel, table = exported(), survey(5000)
    table.loc[4321, "income"] = None
    table.to_csv(tmp_path / "class.csv", index=False, sep=";", decimal=",", encoding="utf-16")
    (tmp_path / "class.xlsx").write_bytes(b"PK\x03\x04")
    panel.drop(tmp_path / "class.csv")
    expect(panel.sheet.locator("[aria-invalid]")).to_be_focused()
    expect(panel.sheet).to_contain_text("Row 4322, income: this is empty.")
    panel.upload(tmp_path / "class.xlsx")
    expect(panel.sheet).to_contain_text("Save it as CSV, or use the notebook.")
    panel.button("Leave out this row").click()
    panel.button("Show").click()
    caption = panel.root.locator(".lp-caption")
    expect(caption).to_contain_text("Each row counts as one person, times its weight.")
    expect(panel.root).to_contain_text("4,999 of 5,000 rows used, weighted by “weight”.")
    assert panel.final() == round(gini_of(table.dropna(), ["income", "wealth"], "weight"), 3)

    panel.button("Pin").click()
    panel.named("numbers").click()
    panel.button("Undo").click()
    panel.named("resource1").select_option("wealth")
    panel.named("resource2").select_option("none")
    panel.button("Show").click()
    shows(panel, gini_of(table, ["wealth"], "weight"))
    panel.final()
    assert_speaks_of_one(panel)
    panel.named("source").select_option("data-1-typed")
    expect(panel.plot("cells")).to_be_visible()
    expect(panel.button("Unpin")).to_be_visible()


def work_one_resource(panel, gini):
    shows(panel, gini)
    panel.button("Pin").click()
    panel.set("tax1", 0.5)
    shows(panel, gini / 2)
    expect(panel.root.locator(".lp-verdict")).to_contain_text("is more equal, at every rank")
    assert_speaks_of_one(panel)
    now = next(csv.DictReader(panel.export("Indices as CSV").open(encoding="utf-8-sig")))
    assert float(now["s_gini"]) == pytest.approx(gini / 2, abs=1e-5)
    assert [now[key] for key in ("resource2", "rho", "s_gini2", "tax1")] == ["", "", "", "0.5"]
    assert "The Lorenz curve" in panel.export("Plots as SVG").read_text("utf-8")


def test_a_page_shows_one_resource_given_or_pasted(exported, page):
    panel = exported({"pay": [0, 0, 0, 4]}, ["pay"])
    work_one_resource(panel, 0.75)
    panel.button("Reset").click()
    page.evaluate(_PASTE, "10\n20\n30\n40\n")
    panel.button("Show").click()
    shows(panel, 0.25)
    panel.named("link").click()
    expect(panel.notice).to_contain_text("does not carry your table")
    assert "source=" not in page.url
    points = csv.DictReader(panel.export("Curves as CSV").open(encoding="utf-8-sig"))
    curve = [(point["fraction"], point["share1"]) for point in points]
    assert curve[:3] == [("0", "0"), ("0.25", "0.1"), ("0.5", "0.3")]


def test_a_notebook_knows_what_was_pasted_or_uploaded(lab, tmp_path):
    notebook, panel = lab()
    table = survey(600)
    panel.root.focus()
    panel.page.evaluate(_PASTE, table.to_csv(sep="\t", index=False))
    panel.button("Show").click()
    gini = gini_of(table, ["income", "wealth"], "weight")
    assert panel.final() == round(gini, 3)
    assert notebook.value("panel.gini") == pytest.approx(gini, abs=1e-9)
    assert notebook.value("panel.allocation.values.tolist()") == table.iloc[:, 1:3].values.tolist()

    table[["id", "income"]].to_csv(tmp_path / "incomes.csv", index=False)
    panel.upload(tmp_path / "incomes.csv")
    panel.load()
    work_one_resource(panel, lw.LorenzMap(lw.Allocation(table[["income"]])).gini())
    panel.root.get_by_label("Name of resource 1").fill("pay")
    panel.page.keyboard.press("Enter")
    notebook.wait_for("panel.names == ('pay',) and panel.tax1 == 0.5")
