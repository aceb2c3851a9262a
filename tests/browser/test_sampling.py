"""A table marked as a sample, in JupyterLab."""

import re

import pytest
from playwright.sync_api import expect


def test_a_sample_has_a_margin_and_its_verdict_a_test(lab):
    notebook, panel = lab("panel = lw.LorenzPanel(); panel")
    box, margin = panel.named("sample"), panel.named("margin")
    chance = panel.root.locator(".lp-chance")

    def shows_the_librarys_margin(delta):
        design = "resampling=lw.surveys.Linearization()"
        call = f"lw.surveys.estimate_gini(panel.lorenz_map, {delta}, {design})"
        low, high = notebook.value(f"{call}.interval")
        expect(margin).to_have_text(f"± {(high - low) / 2:.3f}")
        return high - low

    panel.final()
    expect(box).to_be_hidden()
    notebook.execute(
        "panel.show_preset('survey'); panel.pin('all')\n"
        "panel.select_group(2010); panel.pin('early'); panel.select_group(2022)"
    )
    expect(box).to_be_visible()
    expect(margin).to_be_hidden()
    box.check()
    usual = shows_the_librarys_margin(2)
    expect(panel.root.get_by_text("independent rows")).to_be_visible()
    expect(chance).to_contain_text("Only “early” leads")
    panel.button("Compare with all").click()
    expect(chance).to_contain_text("share rows")

    # In the same turn of the event loop, so that no answer can have come.
    at_once = panel.named("delta1").evaluate(
        """(input) => {
          input.value = input.max;
          input.dispatchEvent(new Event("input", { bubbles: true }));
          return input.closest(".lorenz-panel").querySelector("[name=margin]").textContent;
        }"""
    )
    assert at_once == "± …"
    notebook.wait_for("panel.delta1 > 2")
    assert shows_the_librarys_margin("(panel.delta1, panel.delta2)") != pytest.approx(
        usual, abs=2e-3
    )

    notebook.execute("panel.delta1 = panel.delta2 = 50")
    expect(panel.root.get_by_text("too small for this δ")).to_be_visible()
    expect(margin).to_have_attribute("aria-description", re.compile("too small for δ = 50"))

    notebook.execute(
        "import numpy as np; logs = np.random.default_rng(0).normal(size=(2, 300, 2))\n"
        "rows = np.exp(np.vstack([logs[0] / 3, logs[1]]))\n"
        "table = dict(a=rows[:, 0], b=rows[:, 1], town=np.repeat(['even', 'wide'], 300))\n"
        "panel.unpin(); panel.load(table, ['a', 'b'], group='town'); panel.sample = True\n"
        "panel.select_group('even'); panel.pin('even'); panel.select_group('wide')"
    )
    expect(chance).to_contain_text("“even” leads: it is more equal at every rank from 0.2 to 0.9")

    for change in ("panel.tax1 = 0.2", "panel.show_preset('world'); panel.sample = True"):
        notebook.execute(change)
        panel.final()
        for claim in (box, margin, chance):
            expect(claim).to_be_hidden()
