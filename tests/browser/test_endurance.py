"""A kernel that is busy, interrupted or gone, and a hand that never rests."""

import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.drivers import Panel

# Holds up whichever thread answers the panel, until the file appears.
GATED = """
import os, time
from lorenz_widget.panel import messages
answer = messages.final_arrays
def gated(*args, **kwargs):
    while not os.path.exists("{gate}"):
        time.sleep(0.05)
    return answer(*args, **kwargs)
messages.final_arrays = gated
"""
MOVES = """async ([input, count]) => {
  for (let k = 1; k <= count; k++) {
    input.value = k === count ? 0.37 : Math.sin(k / 17).toFixed(2);
    input.dispatchEvent(new Event("input", { bubbles: true }));
    // Now and then long enough for a final result to be asked for.
    const pause = k % 80 ? (k % 16 ? null : requestAnimationFrame) : (go) => setTimeout(go, 400);
    if (pause) await new Promise(pause);
  }
}"""


def gini_at(rho):
    return round(lw.LorenzMap(lw.lognormal(rho=rho)).gini(), 3)


def heap(page):
    devtools = page.context.new_cdp_session(page)
    devtools.send("HeapProfiler.collectGarbage")
    usage = devtools.send("Runtime.getHeapUsage")
    return usage["usedSize"] + usage.get("backingStorageSize", 0)


def test_a_drag_goes_on_while_a_cell_runs_and_survives_its_interruption(lab):
    notebook, panel = lab()
    panel.final()
    notebook.start("import time; time.sleep(600)")
    panel.drag("rho", -0.5)
    assert panel.gini() == pytest.approx(gini_at(-0.5), abs=0.01)
    notebook.kernel("interrupt")
    panel.set("rho", 0.1)
    assert panel.final() == gini_at(0.1)


def test_a_slow_answer_is_explained_and_never_shown_for_another_position(lab, tmp_path):
    notebook, panel = lab()
    panel.final()
    notebook.execute(GATED.format(gate=tmp_path / "open"))
    panel.set("rho", -0.9)
    expect(panel.status).to_have_text("waiting for Python")
    panel.set("rho", 0.9)
    assert panel.gini() == pytest.approx(gini_at(0.9), abs=0.003)
    (tmp_path / "open").touch()
    assert panel.final() == gini_at(0.9)
    expect(panel.status).to_have_text("final")


def test_after_a_restart_in_mid_request_the_panel_drags_and_says_what_it_lacks(lab, tmp_path):
    notebook, panel = lab()
    panel.final()
    notebook.execute(GATED.format(gate=tmp_path / "never"))
    panel.set("rho", -0.9)
    expect(panel.status).to_have_text("waiting for Python")
    notebook.kernel("restart")
    notebook.wait_until_idle()
    panel.drag("rho", 0.8)
    assert panel.gini() == pytest.approx(gini_at(0.8), abs=0.006)
    # The browser refines a lognormal by itself.
    rho = float(panel.named("rho").input_value())
    assert panel.final() == pytest.approx(gini_at(rho), abs=0.0011)
    expect(panel.root.locator(".lp-help")).to_contain_text("run this cell again")


def test_two_thousand_moves_end_on_the_last_with_memory_flat(lab):
    notebook, panel = lab()
    slider = panel.named("rho").element_handle()

    def memory_after(moves):
        panel.page.evaluate(MOVES, [slider, moves])
        assert panel.final() == gini_at(0.37)
        notebook.execute("import gc, psutil; gc.collect()")
        return heap(panel.page), notebook.value("psutil.Process().memory_info().rss")

    before, after = memory_after(1000), memory_after(2000)
    notebook.wait_for("panel.rho == 0.37")
    # A final result kept for each of the 25 rests would add 11 MB and 100 MB.
    assert after[0] - before[0] < 5e6
    assert after[1] - before[1] < 50e6


def test_a_closed_view_frees_what_it_held(lab):
    notebook, panel = lab("panel = lw.LorenzPanel(preset='paper-dependence')", "panel")
    page = panel.page
    page.evaluate("window.closedViews = []")
    for _ in range(3):
        page.evaluate("closedViews.push(new WeakRef(document.querySelector('.lorenz-panel')))")
        notebook.command("notebook:clear-all-cell-outputs")
        expect(page.locator(".lorenz-panel")).to_have_count(0)
        page.locator(".jp-CodeCell .cm-content").nth(2).click()
        notebook.command("notebook:run-cell")
        page.wait_for_selector(".lorenz-panel[data-state=final]", state="attached").dispose()
    Panel(page).final()
    heap(page)
    assert page.evaluate("closedViews.filter((view) => view.deref()).length") == 0
