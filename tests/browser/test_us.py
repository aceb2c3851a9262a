"""The United States, the reader's place, the parts of a change and a tax on the top."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.drivers import Panel
from tests.browser.test_activities import _PASTE

MINE = ("41,234", "1.5432M")


def us(year):
    rows = lw.scf.built_in().query(f"year == {year}")
    return lw.LorenzMap(lw.Allocation(rows[["income", "assets"]], rows["weight"]))


def parts(panel):
    expect(panel.named("part").last).not_to_be_empty()
    return [float(text.replace("−", "-")) for text in panel.named("part").all_text_contents()]


def numbers(locator):
    return [float(n) for n in re.findall(r"\d+\.?\d*", locator.inner_text().replace("Top 1", ""))]


def place(panel, *amounts):
    """The two percentiles, and then the rank."""
    panel.button("Where am I?").click()
    for field, amount in zip(panel.root.locator(".lp-you input").all(), amounts, strict=True):
        field.fill(amount)
    sentence = panel.root.locator(".lp-you [role=status]")
    expect(sentence).to_contain_text(re.compile("roughly .* not a pair of percentiles"))
    return numbers(sentence)


def explore(panel):
    panel.choose("The United States")
    expect(panel.root.locator(".lp-caption")).to_contain_text("Federal Reserve Board")
    solved, mine = us(2022), [41234, 1543200]
    assert panel.final() == round(solved.gini(), 3)

    without = [panel.pixels(name, 1) for name in ("points", "cells")]
    found = place(panel, *MINE)
    values, weights = solved.allocation.values, solved.allocation.weights
    assert found[:2] == (100 * np.average(values < mine, 0, weights)).round().tolist()
    assert found[2:] == pytest.approx(solved.rank_of(mine), abs=0.011)
    assert not set(without) & {panel.pixels(name, 1) for name in ("points", "cells")}
    assert ">You<" not in panel.export("Plots as SVG").read_text("utf-8")

    panel.named("group").select_option("2007")
    panel.button("Pin").click()
    panel.button("Over time").click()
    before = panel.pixels("years")
    panel.named("group").select_option("2010")
    expect(panel.root.locator(".lp-parts")).to_contain_text("down 0.012 from income, up 0.005")
    assert parts(panel) == pytest.approx(lw.decompose(us(2007), us(2010)).values, abs=6e-4)
    assert panel.pixels("years") != before
    label = panel.plot("years").get_by_role("img").get_attribute("aria-label")
    assert f"both: {us(1989).gini():.3f}, {us(1992).gini():.3f}" in label
    panel.drag("rho", 0.2, steps=3, release=False)
    expect(panel.named("part").last).to_be_empty()
    panel.page.mouse.up()
    assert parts(panel)[2] < -0.01
    panel.button("Unpin").click()

    panel.named("group").select_option("2022")
    panel.button("More").click()
    panel.button("Taxes").click()
    panel.set("threshold2", 10)
    panel.set("tax2", 0.45)
    taxed = lw.LorenzMap(solved.allocation.taxed((0, 0.45), 10))
    expect(panel.index).to_have_text(f"{taxed.gini():.3f}")
    expect(panel.root.locator(".lp-you label")).to_have_text(
        ["Your income", "Your assets after tax"]
    )
    gains, mean = taxed.allocation.values[:, 1] - values[:, 1], solved.allocation.means[1]
    tops = [100 - 100 * each.marginal_lorenz(0.99)[1] for each in (solved, taxed)]
    shares = [100 * gains.max() / mean, 100 * np.average(gains > 0, weights=weights), *tops]
    threshold, raised, _, *others = numbers(panel.root.locator(".lp-taxes p").last)
    assert [threshold, raised, *others] == pytest.approx([mean / 1e5, *shares], abs=0.06)

    panel.choose("Tax it")
    expect(panel.plot("gains")).to_be_visible()
    expect(panel.named("group")).to_have_value("2022")
    expect(panel.index).to_have_text(
        f"{lw.LorenzMap(solved.allocation.taxed((0.3, 0))).gini():.3f}"
    )


def test_in_an_offline_page(exported):
    panel = exported()
    explore(panel)
    assert not re.search(
        "41,?234", panel.page.url + panel.page.evaluate("JSON.stringify(localStorage)")
    )
    panel.root.focus()
    panel.page.evaluate(_PASTE, "a\tb\n1\t5\n4\t2\n9\t9\n")
    panel.button("Show").click()
    expect(panel.named("group")).to_be_hidden()
    expect(panel.named("tax1")).to_be_visible()
    expect(panel.named("tax1")).to_have_value("0.3")


def test_in_a_notebook(lab):
    notebook, panel = lab()
    explore(panel)
    notebook.wait_for("panel.tax1 == 0.3")
    assert not re.search(r"\b41,?234\b", notebook.value("str(panel.get_state())"))


LARGE = """
import numpy as np
values = np.random.default_rng(0).lognormal(0, [[1], [2]], (2, 2400))
table = {"a": values[0], "b": values.prod(axis=0), "year": np.repeat([2000, 2010], 1200)}
panel = lw.LorenzPanel(table, ["a", "b"], group="year", plots=["cells", "years"])
panel.select_group(2000)
panel.pin("before")
panel.select_group(2010)
"""


@pytest.mark.parametrize("where", ["page", "notebook"])
def test_a_large_table_has_pythons_figures(where, request, tmp_path):
    made = {"lw": lw}
    exec(LARGE, made)
    own = made["panel"]
    solved, pinned = own.lorenz_map, own.pinned["before"]
    if where == "page":
        own.to_html(tmp_path / "large.html", min_rows=1)
        (page := request.getfixturevalue("page")).goto((tmp_path / "large.html").as_uri())
        panel = Panel(page)
    else:
        panel = request.getfixturevalue("lab")(LARGE + "panel")[1]
    assert panel.final() == round(solved.gini(), 3)
    expect(panel.plot("years").get_by_role("img")).to_have_attribute(
        "aria-label", re.compile(f"both: {pinned.gini():.3f}, {solved.gini():.3f}")
    )
    shares = numbers(panel.root.locator(".lp-sentence"))[-2:]
    assert shares == pytest.approx(100 * solved((0.5, 0.5)), abs=0.051)
    assert parts(panel) == pytest.approx(lw.decompose(pinned, solved).values, abs=0.0011)
    within = 0.04 if where == "page" else 0.011
    assert place(panel, "2", "3")[2:] == pytest.approx(solved.rank_of([2, 3]), abs=within)
    panel.set("delta1", 7)
    expect(panel.index).to_have_text(f"{solved.gini(7):.3f}")
    panel.set("rho", 0)
    expect(panel.status).to_have_text("preview" if where == "page" else "final")
