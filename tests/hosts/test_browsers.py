"""The exported page and its tour in Firefox and WebKit. Screenshots go to screenshots/."""

import time

import pytest

import lorenz_widget as lw
from tests.browser.servers import SCREENSHOTS
from tests.hosts import browsers

ROOT = "document.querySelector('.lorenz-panel')"
WATCH_ERRORS = """(window.errors = [], ["error", "unhandledrejection"].map((kind) =>
  addEventListener(kind, (event) => errors.push(String(event.message ?? event.reason)))), 0)"""
# The fraction of each plot's canvases that has been painted.
PAINTED = f"""[...{ROOT}.querySelectorAll("[data-plot]")].filter((plot) => plot.offsetWidth).map(
  (plot) => [...plot.querySelectorAll("canvas")].filter((canvas) => canvas.width).reduce(
    (sum, canvas) => {{
      const {{ data }} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return sum + data.filter((value, k) => k % 4 === 3 && value).length / (data.length / 4);
    }}, 0))"""


def named(name):
    return f"{ROOT}.querySelector('[name={name}]')"


def place(browser, name, along=0.5):
    box = browser.value(f"{named(name)}.getBoundingClientRect().toJSON()")
    return round(box["left"] + along * box["width"]), round(box["top"] + box["height"] / 2)


def click(browser, name):
    browser.drag(place(browser, name), place(browser, name))


def look(browser, name):
    """Keeps a screenshot, and checks that the plots are drawn and that all fits the window."""
    time.sleep(1)
    SCREENSHOTS.mkdir(exist_ok=True)
    (SCREENSHOTS / f"{type(browser).__name__.lower()}-{name}.png").write_bytes(browser.screenshot())
    assert min(browser.value(PAINTED)) > 0.001, name
    assert browser.value(f"{ROOT}.getBoundingClientRect().bottom <= innerHeight"), name
    assert browser.value("document.documentElement.scrollWidth <= innerWidth"), name


@pytest.mark.parametrize("start", [browsers.firefox, browsers.webkit])
def test_a_drag_and_the_whole_tour(start, tmp_path, monkeypatch):
    monkeypatch.setenv("SE_OFFLINE", "true")
    monkeypatch.setenv("SE_AVOID_STATS", "true")
    panel = lw.LorenzPanel()
    panel.to_html(tmp_path / "panel.html")
    with start(tmp_path) as browser:
        browser.open((tmp_path / "panel.html").as_uri())
        browser.until(f"{ROOT}?.querySelector('[name=s-gini]').textContent")
        browser.value(WATCH_ERRORS)
        browser.until(f"{ROOT}.dataset.state === 'final'")
        assert browser.value(f"{named('s-gini')}.textContent") == f"{panel.gini:.3f}"
        look(browser, "start")

        browser.drag(place(browser, "rho", 0.79), place(browser, "rho", 0.3))
        panel.rho = browser.value(f"{named('rho')}.valueAsNumber")
        assert panel.rho == pytest.approx(-0.4, abs=0.08)
        browser.until(f"{ROOT}.dataset.state === 'final'")
        browser.until(f"Math.abs({named('s-gini')}.textContent - {panel.gini}) < 0.001")
        look(browser, "panel")

        click(browser, "tour")
        for step in range(1, len(panel.tour) + 1):
            browser.until(f"{ROOT}.dataset.step === '{step}'")
            look(browser, f"step-{step:02}")
            if step % 2:
                click(browser, "next")
                continue
            if "question" in panel.tour[step - 1]:
                browser.press_right()
                look(browser, f"answer-{step:02}")
            browser.press_right()
        browser.until(f"{ROOT}.dataset.step === '0'")
        assert browser.value(f"{named('rho')}.valueAsNumber") == panel.rho
        assert browser.value("errors") == []
