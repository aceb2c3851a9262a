"""Keyboard, touch, and what axe-core can check."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from lorenz_widget.parameters import PLOTS
from tests.browser.drivers import Panel

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"


def serious_findings(page):
    page.evaluate(AXE.read_text())
    violations = page.evaluate("axe.run('.lorenz-panel').then((result) => result.violations)")
    return [
        (violation["id"], [node["html"] for node in violation["nodes"]])
        for violation in violations
        if violation["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious_on_the_page(exported, page, scheme):
    page.emulate_media(color_scheme=scheme)
    panel = exported(preset="class", plots=list(PLOTS))
    expect(panel.root).to_have_attribute("data-theme", scheme)
    panel.button("Pin").click()
    panel.set("rho", 0)
    panel.more()
    panel.button("Export").click()
    assert serious_findings(page) == []


def test_axe_finds_nothing_serious_in_the_picker_and_the_theme_follows_jupyter(lab, tmp_path):
    (tmp_path / "people.csv").write_text("income,wealth\n1,-1\n2,5\n4,9\n")
    notebook, panel = lab()
    panel.upload(tmp_path / "people.csv")
    for theme in ("Dark", "Light"):
        notebook.command("apputils:change-theme", theme=f"JupyterLab {theme}")
        expect(panel.root).to_have_attribute("data-theme", theme.lower())
        panel.named("weights").click()
        assert serious_findings(panel.page) == []


def test_every_control_works_by_keyboard_without_waking_the_notebook(lab):
    notebook, panel = lab("panel = lw.LorenzPanel(preset='class'); panel.pin(); panel")
    keyboard = panel.page.keyboard
    panel.final()
    panel.more()
    panel.named("source").focus()
    unreached = """(root) => [...root.querySelectorAll("button, input, select, textarea, summary")]
        .filter((control) => control.checkVisibility() && !control.reached).length"""
    for _ in range(panel.root.evaluate(unreached)):
        panel.page.evaluate("document.activeElement.reached = true")
        keyboard.press("Tab")
    assert panel.root.evaluate(unreached) == 0

    panel.root.locator(".lp-person").first.press("Shift+ArrowUp")
    panel.root.locator(".lp-rank").press("ArrowLeft")
    panel.named("delta1").press("ArrowUp")
    panel.button("0.6").press("Space")
    panel.button("ILF").press("Enter")
    panel.button("Unpin").press("Enter")
    notebook.wait_for("not panel.pinned")
    state = notebook.value(
        "[panel.people[0], panel.rank, panel.delta2, panel.alphas, panel.plots[3]]"
    )
    assert state == [[12, 18], [0.49, 0.5], 2.1, [0.8, 0.95], "ilf"]

    panel.named("rho").press("ArrowRight")
    expect(panel.root.get_by_text("What-if")).to_be_visible()
    keyboard.press("ArrowLeft")
    expect(panel.root.get_by_text("What-if")).to_be_hidden()
    keyboard.type("dd")
    panel.button("Export").press("Enter")
    keyboard.press("ArrowDown")
    with panel.page.expect_download() as download:
        keyboard.press("Enter")
    assert download.value.suggested_filename == "lorenz-plots.png"
    expect(panel.page.locator(".lorenz-panel")).to_have_count(1)


def test_a_finger_drags_the_rank_on_a_dense_screen(browser, tmp_path):
    lw.LorenzPanel().to_html(tmp_path / "panel.html")
    page = browser.new_page(
        viewport={"width": 400, "height": 900}, has_touch=True, device_scale_factor=3
    )
    page.goto((tmp_path / "panel.html").as_uri())
    panel = Panel(page)
    panel.painted()
    box = panel.root.locator(".lp-rank").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    devtools = page.context.new_cdp_session(page)
    for kind, step in [("touchStart", 0), ("touchMove", 30), ("touchMove", 90)]:
        points = [{"x": x + step, "y": y - step}]
        devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(panel.root.locator(".lp-sentence")).to_contain_text("The 100% ranked below (1.00, 1.00)")
    density = panel.plot("cells").locator("canvas").first.evaluate("(c) => c.width / c.clientWidth")
    assert density == pytest.approx(3, abs=0.02)
    page.close()
