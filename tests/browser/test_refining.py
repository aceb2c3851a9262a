"""A page with no Python: final digits at rest."""

import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.drivers import Panel


def test_a_page_comes_to_rest_on_pythons_digits(exported):
    panel = exported()
    assert panel.final() == 0.591
    # The second move overtakes the work on the first.
    panel.set("rho", 0.9)
    panel.set("rho", -0.3)
    assert panel.final() == 0.477
    expect(panel.status).to_have_text("final")


def test_a_what_if_becomes_final_only_on_a_table_that_is_carried_whole(exported):
    sample = lw.lognormal((1, 1.5), 0.4, nodes=900)
    values, weights = sample.values, sample.weights
    whole = lw.Allocation(values[::3], weights[::3])
    panel = exported(whole)
    panel.set("rho", -0.5)
    assert panel.final() == round(lw.LorenzMap(whole.reshaped(rho=-0.5)).gini(), 3)

    panel = exported(lw.Allocation(values, weights))
    assert panel.final() == round(lw.LorenzMap(lw.Allocation(values, weights)).gini(), 3)
    panel.set("rho", -0.5)
    panel.page.wait_for_timeout(1000)
    expect(panel.status).to_have_text("preview")


def test_a_host_that_refuses_workers_keeps_to_previews(page, tmp_path):
    lw.LorenzPanel().to_html(path := tmp_path / "panel.html")
    policy = """<head><meta http-equiv="Content-Security-Policy" content="worker-src 'none'">"""
    path.write_text(path.read_text("utf-8").replace("<head>", policy, 1), "utf-8")
    page.goto(path.as_uri())
    panel = Panel(page)
    panel.set("rho", 0)
    page.wait_for_timeout(1000)
    assert panel.gini() == pytest.approx(0.5205, abs=0.002)
    expect(panel.status).to_have_text("preview")
    expect(panel.notice).to_be_hidden()


@pytest.mark.parametrize("by", ["pointer", "keys"])
def test_a_slow_machine_drags_coarsely_and_sharpens_at_rest(exported, page, by):
    # On a dense screen, where every frame seems to take a second.
    page.add_init_script("devicePixelRatio = 2; let now = 0; performance.now = () => now += 1000")
    panel = exported(preset="paper-trade-off")
    verdict = panel.root.locator(".lp-verdict p").first
    verdict.evaluate(
        """(verdict) => {
          window.verdicts = [];
          new MutationObserver(() => verdicts.push(verdict.textContent))
            .observe(verdict, { characterData: true, subtree: true });
        }"""
    )
    canvas = panel.plot("cells").locator("canvas").first
    canvas.evaluate(
        """(canvas) => {
          window.densities = [];
          new MutationObserver(() => densities.push(Math.round(canvas.width / canvas.clientWidth)))
            .observe(canvas, { attributeFilter: ["width"] });
        }"""
    )
    if by == "pointer":
        panel.drag("rho", -0.5, steps=20)
    else:
        panel.named("rho").focus()
        for _ in range(20):
            page.keyboard.press("ArrowLeft", delay=20)
    panel.final()
    assert page.evaluate("densities")[-2:] == [1, 2]
    # No verdict is worked out meanwhile, and the last one does not stay up.
    assert "The verdict follows when you pause." in page.evaluate("verdicts")
    expect(verdict).to_contain_text("more equal")
