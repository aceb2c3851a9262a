"""The live panel in JupyterLab, on a real kernel."""

import csv

import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.drivers import Panel

PLOTS = ("points", "cells", "curves")


def test_every_slider_moves_the_picture_and_then_a_survey_is_uploaded(lab, request):
    notebook, panel = lab()
    for name, value in [("rho", -0.4), ("sigma1", 1.8), ("sigma2", 0.4)]:
        gini, before = panel.final(), [panel.pixels(plot) for plot in PLOTS]
        panel.drag(name, value, release=False)
        assert abs(panel.gini() - gini) > 0.01
        assert all(panel.pixels(plot) != old for plot, old in zip(PLOTS, before, strict=True))
        panel.page.mouse.up()
        notebook.wait_for(f"abs(panel.{name} - {value}) < 0.03")
        assert panel.final() == pytest.approx(notebook.value("panel.gini"), abs=5.1e-4)

    panel.more()
    panel.named("linked").uncheck()
    for name, value in [("delta1", 5), ("delta2", 8)]:
        gini = panel.final()
        panel.drag(name, value, release=False)
        assert panel.root.get_attribute("data-state") == "final"
        panel.page.mouse.up()
        notebook.wait_for(f"abs(panel.{name} - {value}) < 0.15")
        assert panel.gini() != gini
        assert panel.gini() == pytest.approx(notebook.value("panel.gini"), abs=5.1e-4)

    panel.button("Reset").click()
    panel.upload(request.getfixturevalue("scf_csv"))
    for role, column in [("resource1", "INCOME"), ("resource2", "ASSET"), ("weights", "WGT")]:
        panel.pick(role, "NETWORTH")
        panel.pick(role, column)
    panel.load()
    assert panel.final() == 0.758

    what_if = panel.root.get_by_text("What-if")
    expect(what_if).to_be_hidden()
    observed = notebook.value("panel.rho")
    panel.drag("rho", 0)
    expect(what_if).to_be_visible()
    assert panel.final() < 0.72
    panel.button("Reset").click()
    assert panel.final() == 0.758
    expect(what_if).to_be_hidden()
    notebook.wait_for(f"panel.rho == {observed!r}")


def test_python_and_linked_widgets_steer_the_panel(lab):
    notebook, panel = lab(
        "import ipywidgets; panel = lw.LorenzPanel(); panel",
        "box = ipywidgets.FloatText(); ipywidgets.link((panel, 'rho'), (box, 'value')); box",
    )
    box = panel.page.locator(".widget-text input")
    expect(box).to_have_value("0.6")
    panel.set("rho", -0.3)
    expect(box).to_have_value("-0.3")
    box.fill("0.9")
    box.press("Enter")
    expect(panel.named("rho")).to_have_value("0.9")

    notebook.execute("panel.delta2 = 25; panel.rank = (0.333, 0.9); panel.alphas = [0.75]")
    expect(panel.named("delta2")).to_have_value("25")
    panel.more()
    expect(panel.button("0.75")).to_have_attribute("aria-pressed", "true")
    share = notebook.value("panel.lorenz_map(panel.rank)[1]")
    expect(panel.root.locator(".lp-sentence")).to_contain_text(f"{share:.1%} of wealth")
    assert panel.final() == pytest.approx(notebook.value("panel.gini"), abs=5.1e-4)

    panel.drag_by(panel.root.locator(".lp-rank"), 60, -90)
    panel.button("0.5").click()
    notebook.wait_for(
        "panel.rank[0] > 0.45 and panel.rank[1] < 0.7 and panel.alphas == (0.5, 0.75)"
    )


def test_two_views_agree_and_another_panel_is_left_alone(lab):
    show = "lw.LorenzPanel(plots=['cells'])"
    notebook, first = lab(f"panel = {show}; panel", "panel", f"other = {show}; other")
    second, other = Panel(first.page, 1), Panel(first.page, 2)
    untouched = other.final()
    first.drag("rho", -0.5)
    gini = first.final()
    expect(second.index).to_have_text(f"{gini:.3f}")
    assert (second.final(), other.final()) == (gini, untouched)
    assert gini < untouched
    notebook.execute("other.close()")
    expect(first.page.locator(".lorenz-panel")).to_have_count(2)
    second.set("rho", 0.6)
    expect(first.index).to_have_text(f"{untouched:.3f}")


def test_python_sees_a_person_dragged_and_a_pin_compared(lab):
    notebook, panel = lab()
    panel.choose("A class of ten")
    gini, cells = panel.final(), panel.pixels("cells")
    third = panel.root.locator("[data-area=points]").bounding_box()["width"] / 3
    panel.drag_by(panel.root.locator(".lp-person").first, third, third)
    notebook.wait_for("panel.people[0][0] > 40")
    assert panel.final() == pytest.approx(notebook.value("panel.gini"), abs=5.1e-4)
    assert panel.gini() < gini
    assert panel.pixels("cells") != cells
    assert notebook.value("panel.allocation.values.tolist() == [list(p) for p in panel.people]")

    panel.choose("Independence")
    panel.button("Pin").click()
    panel.root.get_by_label("Name of the pin").fill("independent")
    panel.set("rho", 0.6)
    verdict = panel.root.locator(".lp-verdict")
    expect(verdict).to_contain_text("This is the final result.")
    expect(verdict).to_contain_text("“independent” is more equal, going by the α-curves.")
    expect(verdict.get_by_text("The Lorenz maps cross")).to_be_hidden()
    verdict.get_by_text("Why?").click()
    expect(verdict.get_by_text("The Lorenz maps cross")).to_be_visible()
    notebook.wait_for("list(panel.pinned) == ['independent']")


def test_exports_that_need_python(lab, tmp_path):
    _, panel = lab()
    panel.set("rho", -0.2)
    panel.button("Pin").click()
    panel.set("sigma2", 1.5)
    gini = panel.final()
    expect(panel.root.locator(".lp-verdict")).to_contain_text("This is the final result.")
    with panel.export("Indices as CSV").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["result"] for row in rows] == ["final", "final"]
    expected = lw.LorenzMap(lw.lognormal((1, 1.5), -0.2)).gini()
    assert float(rows[0]["s_gini"]) == pytest.approx(expected, abs=2e-6)

    panel.button("Export").click()
    panel.root.get_by_role("menuitem", name="Settings as Python").click()
    scope = {}
    exec(panel.root.get_by_label("Python code").input_value(), scope)
    assert (round(scope["panel"].gini, 3), len(scope["panel"].pinned)) == (gini, 1)

    (tmp_path / "page.html").write_bytes(panel.export("Page as HTML").read_bytes())
    home = panel.page.context.browser.new_page(offline=True)
    home.goto((tmp_path / "page.html").as_uri())
    assert Panel(home).gini() == pytest.approx(gini, abs=0.003)
    home.close()
