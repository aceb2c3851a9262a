"""Each thing for a class to do, in an offline page and in a notebook."""

import re

import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.drivers import Panel
from tests.test_scf import board, cache, extract, zipped  # noqa: F401

ROWS = "Name\tPay\tSavings\nAda\t€1.200,50\t300\n<b>Bo\t900\tlots\nCy\t2.500\t10\n"
PEOPLE = [[1200.5, 300], [900, 45], [2500, 10]]
_PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  document.activeElement.dispatchEvent(
    new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def shows(panel, gini):
    expect(panel.index).to_have_text(f"{gini:.3f}")


def tax_it(panel):
    """Equal taxes multiply the Gini by 1 − t."""
    panel.choose("Tax it")
    expect(panel.plot("gains")).to_be_visible()
    panel.set("tax1", 0)
    before = panel.gini()
    for name in ("tax1", "tax2"):
        panel.set(name, float(panel.named(name).get_attribute("max")) / 2)
    assert panel.gini() == pytest.approx(before / 2, abs=0.002)
    expect(panel.root.locator(".lp-caption")).to_contain_text("Which tax cuts inequality most")


def play_the_world(panel):
    panel.choose("The world")
    shows(panel, 0.40872)
    expect(panel.root.locator(".lp-caption")).to_contain_text(re.compile("Between.*Gapminder"))
    panel.named("group").select_option("1997")
    panel.named("play").click()
    expect(panel.named("group")).to_have_value("2007")
    expect(panel.named("play")).to_have_attribute("aria-pressed", "false")
    shows(panel, 0.35475)
    panel.named("play").click()
    panel.button("Reset").click()
    assert panel.named("play").get_attribute("aria-pressed") == "false"
    panel.named("group").select_option("2007")


def bring_numbers(panel):
    panel.root.focus()
    panel.page.evaluate(_PASTE, ROWS)
    bad = panel.sheet.locator("[aria-invalid]")
    expect(bad).to_be_focused()
    expect(panel.sheet).to_contain_text("Row 2, Savings: “lots” is not a number.")
    panel.button("Show").click()
    panel.page.keyboard.press("Escape")
    panel.named("numbers").click()
    expect(bad).to_have_value("lots")
    bad.fill("45")
    panel.button("Show").click()
    gini = lw.LorenzMap(lw.Allocation(PEOPLE)).gini()
    shows(panel, gini)
    expect(panel.plot("points")).to_contain_text("Savings")
    panel.drag_by(panel.plot("points").get_by_role("button", name="<b>Bo"), 60, 60)
    assert panel.gini() != round(gini, 3)
    panel.button("Reset").click()
    shows(panel, gini)


def test_a_page_does_each_activity_and_sends_nothing(exported, page):
    panel = exported()
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    for activity in (tax_it, play_the_world, bring_numbers):
        activity(panel)
    panel.named("link").click()
    expect(panel.notice).to_contain_text("does not carry your people")
    assert page.url.endswith("#source=class")
    assert not [url for url in requests if not url.startswith("blob:")]
    assert panel.named("source").get_by_text("SCF").count() == 0


def test_a_page_follows_its_address_and_writes_it(exported, page):
    exported()
    address = page.url
    page.goto("about:blank")
    page.goto(f"{address}#rho=-0.6&tax1=0.25&sigma1=wide")
    panel = Panel(page)
    expect(panel.named("rho")).to_have_value("-0.6")
    expect(panel.notice).to_contain_text("“sigma1=wide” is ignored")
    panel.set("rho", 0.3)
    panel.named("link").click()
    expect(page).to_have_url(f"{address}#rho=0.3&tax1=0.25")
    panel.choose("The world")
    expect(panel.notice).to_be_hidden()
    page.evaluate("location.hash = 'step=4'")
    expect(panel.root).to_have_attribute("data-step", "4")
    page.evaluate("location.hash = ''")
    expect(panel.root).to_have_attribute("data-step", "0")
    expect(panel.named("rho")).to_have_value("0.6")


def test_a_page_searches_a_long_list_of_groups(exported):
    table = {"a": [1, 2] * 24 + [1, 1], "b": [1, 9] * 24 + [2, 2]}
    panel = exported(
        table | {"town": [f"town {k // 2}" for k in range(50)]}, ["a", "b"], group="town"
    )
    expect(panel.named("play")).to_have_count(0)
    panel.pick("group", "n 24")
    shows(panel, 0)


def test_a_notebook_does_each_activity(lab, board, cache):  # noqa: F811
    where = {"LORENZ_WIDGET_SCF_URL": board.url, "LORENZ_WIDGET_CACHE": str(cache)}
    notebook, panel = lab(
        f"import os; os.environ.update({where}, no_proxy='127.0.0.1')",
        "panel = lw.LorenzPanel(); panel",
    )
    tax_it(panel)
    notebook.wait_for("panel.tax1 == panel.tax2 == 0.5")
    play_the_world(panel)
    notebook.wait_for("abs(panel.gini - 0.35475) < 1e-5")
    bring_numbers(panel)
    notebook.wait_for(f"[list(row) for row in panel.people] == {PEOPLE}")
    assert notebook.value("[panel.labels, panel.lorenz_map.names]") == [
        ["Ada", "<b>Bo", "Cy"],
        ["Pay", "Savings"],
    ]

    panel.choose("Synthetic survey")
    panel.named("play").click()
    expect(panel.named("group")).to_have_value("2022")
    notebook.wait_for("panel._group == '2022'")

    assert notebook.value("os.environ['LORENZ_WIDGET_SCF_URL']") == board.url
    board.answer(2022, 503, b"", 0)
    panel.choose("US survey (SCF)")
    expect(panel.notice).to_contain_text("Cannot fetch the 2022 SCF")
    expect(panel.named("source")).to_have_value("preset:survey")
    board.publish(2022, zipped(extract(), 2022))
    panel.choose("US survey (SCF)")
    expect(panel.root.locator(".lp-caption")).to_contain_text("5 implicates")
    expect(panel.sheet).to_be_hidden()
    expect(panel.notice).to_be_hidden()
