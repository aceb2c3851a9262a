"""The tour and the things that it introduces, in the window of a small laptop."""

import time

import numpy as np
import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.drivers import Panel
from tests.browser.test_access import serious_findings

LAPTOP = {"width": 1366, "height": 657}
STEPS = lw.LorenzPanel().tour
CUT_OFF = """(root, room) => {
  const words = root.querySelector(".lp-tour-words");
  const { height } = root.getBoundingClientRect();
  const over = [height - room, words.scrollHeight - words.clientHeight];
  return Math.max(...over, root.scrollWidth - root.clientWidth);
}"""


def at_step(panel, number):
    expect(panel.root).to_have_attribute("data-step", str(number))
    panel.painted()


def walk(panel, room):
    """Turns every step, answers each question, and checks that all of it fits in `room`."""
    for number, step in enumerate(STEPS, 1):
        at_step(panel, number)
        expect(panel.root.locator(".lp-tour")).to_contain_text(step["text"])
        shown = panel.root.locator("figure").evaluate_all("all => all.map(f => f.dataset.plot)")
        assert shown == step.get("plots", shown)
        # The choices share one explanation, and a wrong one gets the longest reply.
        if choice := next((c for c in step.get("choices", []) if not c["correct"]), None):
            panel.button(choice["text"]).click()
            expect(panel.root.locator(".lp-tour-answer")).to_contain_text(choice["explanation"])
            panel.painted()
        assert panel.root.evaluate(CUT_OFF, room) <= 1, step["title"]
        expect(panel.notice).to_have_count(0)
        yield number
        panel.named("next").click()
    at_step(panel, 0)


def test_a_page_walks_every_step_and_gives_the_panel_back(exported, page, tmp_path):
    page.set_viewport_size(LAPTOP)
    panel = exported(rho=-0.2)
    gini = panel.final()
    assert (tmp_path / "panel.html").stat().st_size < 500_000
    assert page.evaluate("document.documentElement.scrollHeight") <= LAPTOP["height"]
    panel.named("tour").click()
    in_python = lw.LorenzPanel(rho=-0.2, tour="intro")
    for number in walk(panel, LAPTOP["height"]):
        assert page.evaluate("document.documentElement.scrollHeight") <= LAPTOP["height"]
        if "reveal" not in STEPS[number - 1]:
            in_python.step = number
            assert panel.final() == pytest.approx(in_python.gini, abs=1e-3)
        if number in (2, 5, 9):
            assert serious_findings(page) == []
    assert panel.final() == gini
    expect(panel.named("tour")).to_be_focused()


def test_a_notebook_walks_every_step_and_python_follows_and_leads(lab):
    notebook, panel = lab("panel = lw.LorenzPanel(rho=-0.2); panel", window=LAPTOP)
    page = panel.page
    gini = panel.final()
    room = page.locator(".jp-Notebook").first.bounding_box()["height"]
    assert panel.root.evaluate(CUT_OFF, room) <= 1
    panel.named("tour").click()
    for number in walk(panel, room):
        if number in (2, 11, 14):
            notebook.wait_for(f"panel.step == {number}")
            assert panel.final() == pytest.approx(notebook.value("panel.gini"), abs=5.1e-4)
    notebook.wait_for("(panel.step, panel.rho, panel.pinned) == (0, -0.2, {})")
    assert panel.final() == gini

    notebook.execute("panel.step = 8; panel.share = (0.3, 0.2)")
    at_step(panel, 8)
    panel.final()
    area = notebook.value("panel.lorenz_map.ilf(0.3, 0.2).item()")
    assert float(panel.named("ilf").text_content()) == pytest.approx(area, abs=1.5e-3)
    panel.root.locator(".lp-share").press("ArrowUp")
    notebook.wait_for("panel.share == (0.3, 0.21) and panel.step == 8")
    page.keyboard.press("PageDown")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    notebook.wait_for("panel.step == 7")


def test_keys_turn_a_teachers_tour_whose_text_stays_text(exported, page):
    words = "<img src=x onerror=alert(1)> **bold** </script>"
    choices = [{"text": f"<b>{k}</b>", "explanation": words} for k in (1, 2)]
    steps = [{"text": words, "rho": 0}, {"text": "Two", "choices": choices, "reveal": {"rho": 1}}]
    panel = exported(tour=steps)
    expect(panel.root.locator(".lp-tour-words[aria-live=polite]")).to_have_text(words)
    for key, number in [("ArrowLeft", 1), ("ArrowRight", 2), ("PageUp", 1)]:
        page.keyboard.press(key)
        at_step(panel, number)
    panel.named("rho").press("ArrowRight")
    expect(panel.named("rho")).to_have_value("0.01")
    panel.named("rho").press("PageDown")
    at_step(panel, 2)
    expect(panel.named("rho")).to_have_value("0")
    panel.button("<b>2</b>").press("Enter")
    expect(panel.named("rho")).to_have_value("1")
    expect(panel.root.locator(".lp-tour :is(img, b)")).to_have_count(0)

    panel.button("Pin").click()
    page.keyboard.press("PageDown")
    at_step(panel, 0)
    expect(panel.button("Unpin")).to_have_count(0)
    panel.button("Undo").click()
    expect(panel.button("Unpin")).to_have_count(1)


def test_the_point_z_shades_its_ranks_and_its_trail_is_the_curve(exported):
    panel = exported(preset="equality", share=(0.3, 0.7))
    expect(panel.named("ilf")).to_have_text("0.661")
    shaded = panel.pixels("cells", layer=1)
    panel.drag_by(panel.root.locator(".lp-share"), 40, 0)
    assert panel.pixels("cells", layer=1) != shaded
    assert float(panel.named("ilf").text_content()) > 0.7
    panel.named("trail").check()
    title = panel.plot("curves").locator(".lp-figure-title")
    expect(title).to_have_text("Shares")
    for right, up in [(0, 300), (400, -400)]:
        panel.drag_by(panel.root.locator(".lp-share"), right, up)
        expect(panel.named("ilf")).to_have_text("0.800")
    expect(title).to_contain_text("α = 0.8")
    panel.more()
    panel.button("Point z").click()
    expect(panel.named("ilf")).to_be_hidden()


def test_a_swap_lowers_the_fit_by_what_python_says(exported):
    solved = lw.LorenzPanel(preset="class").lorenz_map
    holdings = solved.allocation.values / solved.allocation.means
    panel = exported(preset="class")
    panel.button("Swap").click()
    seats = np.arange(10)
    best = (solved.ranks * holdings).sum() / 10
    expect(panel.named("fit")).to_have_text(f"{best:.3f}")
    for one, other in [(1, 7), (7, 8)]:
        for row in (one, other):
            panel.button(f"Swap {'ABCDEFGHIJ'[row]}").press("Enter")
        seats[[one, other]] = seats[[other, one]]
        fit = (solved.ranks[seats] * holdings).sum() / 10
        assert fit < best
        expect(panel.named("fit")).to_have_text(f"{fit:.3f}")
    panel.button("Put back").click()
    expect(panel.named("fit")).to_have_text(f"{best:.3f}")


@pytest.mark.parametrize(("motion", "moves"), [("no-preference", True), ("reduce", False)])
def test_the_lorenz_curve_builds_up_unless_motion_is_unwanted(exported, page, motion, moves):
    page.emulate_media(reduced_motion=motion)
    page.clock.install()
    panel = exported(preset="class")
    panel.more()
    expect(panel.button("Queue")).to_be_visible()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    panel.button("Queue").dispatch_event("click")
    pictures = set()
    for _ in range(3):
        page.clock.run_for(500)
        pictures.add(panel.plot("lorenz").locator("canvas").first.evaluate("c => c.toDataURL()"))
    assert (len(pictures) > 1) == moves


def test_a_finger_takes_the_tour_on_a_phone(browser, tmp_path):
    lw.LorenzPanel().to_html(tmp_path / "panel.html")
    page = browser.new_page(viewport={"width": 390, "height": 664}, has_touch=True)
    page.goto((tmp_path / "panel.html").as_uri())
    panel = Panel(page)
    panel.painted()
    plots, slider = (
        panel.root.locator(".lp-plots").bounding_box(),
        panel.named("sigma2").bounding_box(),
    )
    assert slider["y"] + slider["height"] - plots["y"] < 664
    panel.named("tour").tap()
    at_step(panel, 1)

    box = panel.root.locator(".lp-person").first.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    devtools = page.context.new_cdp_session(page)
    # A flick, which must not cost the tap that follows it.
    flick = [("Start", [0]), ("Move", [30]), ("Move", [150]), ("Move", [300]), ("End", [])]
    began = time.time()
    for frame, (kind, rises) in enumerate(flick):
        points = [{"x": x, "y": y - rise} for rise in rises]
        event = {"type": f"touch{kind}", "touchPoints": points, "timestamp": began + frame / 60}
        devtools.send("Input.dispatchTouchEvent", event)
    expect(panel.button("A: income 100, wealth 8")).to_be_attached()
    for number in range(2, 6):
        panel.named("next").tap()
        at_step(panel, number)
    for letter in "AI":
        panel.button(f"Swap {letter}").tap()
    expect(panel.root.locator(".lp-finding:visible")).to_contain_text("Worse than")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.close()
