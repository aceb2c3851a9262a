"""The exported page, which also stands in for every host wherever no kernel is needed."""

import csv
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import lorenz_widget as lw
from lorenz_widget.panel.scenes.presets import PRESETS
from tests.browser.drivers import Panel
from tests.conftest import ROOT


def test_sliders_pins_and_presets_work_offline(exported, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    panel = exported()
    panel.button("Pin").click()
    panel.drag("rho", 0)
    assert panel.gini() == pytest.approx(0.52, abs=0.004)
    expect(panel.root.locator(".lp-verdict")).to_contain_text("The current one is more equal")
    panel.button("Unpin").click()
    for name, preset in PRESETS.items():
        panel.choose(preset["label"])
        expected = lw.LorenzPanel(preset=name)
        assert panel.gini() == pytest.approx(expected.gini, abs=0.003), name
        expect(panel.root.locator(".lp-caption")).to_contain_text(preset["caption"])
        expect(panel.button("Unpin")).to_have_count(len(preset["settings"].get("pins", [])))
    page.reload()
    Panel(page).drag("rho", -1)
    assert panel.gini() < 0.4
    assert all(url.startswith(("file:", "blob:", "data:")) for url in requests)


def test_pins_are_limited_and_a_preset_that_replaces_them_can_be_undone(exported):
    panel = exported()
    for _ in range(7):
        panel.button("Pin").click()
    expect(panel.notice).to_contain_text("At most 6")
    panel.choose("Paper: trade-off")
    expect(panel.button("Unpin")).to_have_count(1)
    panel.button("Undo").click()
    expect(panel.button("Unpin")).to_have_count(6)


def test_hovering_a_cell_lights_its_point_and_the_reverse(exported):
    panel = exported()
    for pointed, lit in [("cells", "points"), ("points", "cells")]:
        panel.button("Reset").hover()
        before = panel.pixels(lit, layer=1)
        box = panel.plot(pointed).bounding_box()
        panel.page.mouse.move(box["x"] + 0.62 * box["width"], box["y"] + 0.42 * box["height"])
        assert panel.pixels(lit, layer=1) != before


def test_further_views_are_one_click_away_and_follow_the_sliders(exported):
    panel = exported()
    panel.page.emulate_media(reduced_motion="reduce")
    panel.button("Pin").click()
    panel.more()
    views = {
        "lorenz": "Queue",
        "shares": "Bars",
        "ilf": "ILF",
        "marginals": "Each alone",
        "aversion": "S-Gini by δ",
    }
    for name, label in (views | {"weights": "Weights", "difference": "Difference"}).items():
        expect(panel.plot(name)).to_have_count(0)
        panel.button(label).click()
        before = panel.pixels(name)
        panel.set("sigma1", float(panel.named("sigma1").input_value()) + 0.2)
        assert panel.pixels(name) != before, name
    before = panel.pixels("weights")
    panel.set("delta1", 6)
    assert panel.pixels("weights") != before


def test_an_author_chooses_what_shows(exported):
    panel = exported(plots=["curves"], controls=["rho", "readout"])
    expect(panel.root.locator("figure")).to_have_count(1)
    expect(panel.root.get_by_role("slider")).to_have_count(1)
    names = panel.root.get_by_role("button").evaluate_all(
        "(all) => all.map((b) => b.ariaLabel ?? b.textContent)"
    )
    assert names == ["Reset", "Full screen", "Enlarge α-Lorenz curves", "Play ρ"]


def test_an_exact_value_can_be_typed_and_a_resource_renamed(exported):
    panel = exported()
    for typed in ("−0,125", "2"):
        panel.root.get_by_label("Exact ρ").fill(typed)
        panel.page.keyboard.press("Enter")
        expect(panel.root.get_by_label("Exact ρ")).to_have_value("−0.125")
    expect(panel.notice).to_contain_text("ρ takes a number from −1 to 1, not “2”.")
    assert panel.final() == pytest.approx(lw.LorenzPanel(rho=-0.125).gini, abs=1e-3)
    panel.root.get_by_label("Name of resource 2").fill("<i>land</i>")
    panel.page.keyboard.press("Enter")
    expect(panel.root.locator(".lp-sentence")).to_contain_text("of <i>land</i>.")
    expect(panel.plot("cells")).to_contain_text("rank in <i>land</i>")


def test_play_sweeps_until_stopped(exported):
    panel = exported(rho=0.9)
    panel.button("Play ρ").click()
    panel.page.wait_for_function("document.querySelector('[name=rho]').value < 0.5")
    panel.button("Play ρ").click()
    stopped = panel.gini()
    panel.page.wait_for_timeout(300)
    assert panel.gini() == stopped < 0.6


def test_full_screen_enlarges_the_type(exported, page):
    page.set_viewport_size({"width": 1920, "height": 1080})
    panel = exported()
    height = panel.index.bounding_box()["height"]
    panel.button("Full screen").click()
    page.wait_for_function("document.fullscreenElement")
    assert panel.index.bounding_box()["height"] > 1.1 * height
    assert panel.root.evaluate("(root) => root.scrollHeight <= root.clientHeight")


@pytest.mark.parametrize("width", [400, 900, 1600])
@pytest.mark.parametrize("preset", ["independence", "survey"])
@pytest.mark.usefixtures("previews_only")
def test_nothing_moves_during_a_drag_or_overflows(exported, page, width, preset):
    page.set_viewport_size({"width": width, "height": 1500})
    panel = exported(preset=preset)
    panel.button("Pin").click()
    parts = panel.root.locator("canvas:visible, input, button:visible, .lp-footer")
    boxes = "(all) => all.map((part) => JSON.stringify(part.getBoundingClientRect()))"
    panel.painted()
    before = parts.evaluate_all(boxes), panel.root.bounding_box()
    for name, value in [("rho", -1), ("sigma1", 2.5), ("sigma2", 0), ("delta1", 1)]:
        panel.drag(name, value, release=False)
        panel.painted()
        assert (parts.evaluate_all(boxes), panel.root.bounding_box()) == before, name
        page.mouse.up()
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_plots_and_numbers_are_exported_with_text_as_text(exported):
    names = ["=1+1", "<b>&</b>"]
    allocation = lw.Allocation([[1, 1], [1, 3], [3, 1], [3, 3]], names=names)
    panel = exported(allocation)
    texts = [node.text for node in ET.parse(panel.export("Plots as SVG")).iter()]
    assert {*names, "α-Lorenz curves", "Your data: Gini 0.250"} <= set(texts)
    with Image.open(panel.export("Plots as PNG")) as picture:
        assert picture.width > 3000
        assert len(picture.getcolors(10**6)) > 100

    def rows(label):
        with panel.export(label).open(encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))

    (row,) = rows("Indices as CSV")
    assert (row["resource1"], row["result"], row["format"]) == ("'=1+1", "final", "3")
    assert [float(row[key]) for key in ("s_gini", "share1")] == pytest.approx([0.25, 0.125])
    first = next(row for row in rows("Curves as CSV") if row["alpha"] == "0.8")
    expected = lw.LorenzMap(allocation).alpha_curves([0.8])[0.8][0]
    assert [float(first["share1"]), float(first["share2"])] == pytest.approx(expected, abs=3e-3)


def test_a_released_export_is_the_start_of_todays(exported):
    released = lw.read_table(ROOT / "tests/panel/stored/indices-1.csv")
    panel = exported(people=[(1, 2), (3, 8), (9, 4)], delta2=4)
    panel.button("Pin").click()
    panel.set("sigma1", 0.5)
    panel.final()
    today = lw.read_table(panel.export("Indices as CSV"))
    assert list(today) == [*released, "tax1", "tax2", "threshold1", "threshold2"]
    numbers = released.loc[:, "rho":"share2"]
    np.testing.assert_allclose(today[numbers.columns], numbers, atol=1e-6)


HOLES = """async (root) => {
  const input = root.querySelector("[name=rho]");
  const canvas = root.querySelector("[data-plot=cells] canvas");
  const [left, top, side] = [0.25, 0.1, 0.6].map((part) => Math.round(part * canvas.width));
  const copy = new OffscreenCanvas(side, side).getContext("2d", { willReadFrequently: true });
  const found = [];
  for (let step = -99; step <= 99; step++) {
    input.value = step / 100;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise(requestAnimationFrame);
    copy.reset();
    copy.drawImage(canvas, -left, -top);
    const pixels = new Uint32Array(copy.getImageData(0, 0, side, side).data.buffer);
    const blank = (k) => [0, 1, side, side + 1].every((near) => pixels[k + near] === 0);
    if (pixels.some((pixel, k) => !pixel && blank(k))) found.push(input.value);
  }
  return found;
}"""


def test_the_cells_leave_no_holes(exported, page):
    page.set_viewport_size({"width": 1600, "height": 900})
    assert exported(preset="survey").root.evaluate(HOLES) == []


@pytest.mark.parametrize(("richest", "sigma", "stretched"), [(3, 2.5, False), (1e4, 0.1, True)])
def test_the_scale_of_shares_follows_the_data_and_not_the_sliders(
    exported, richest, sigma, stretched
):
    """Otherwise a curve that has just been dragged down would jump back up."""
    wealth = np.geomspace(1, richest, 60)
    panel = exported(lw.Allocation(np.column_stack([np.linspace(1, 2, 60), wealth])))
    for _ in range(2):
        panel.final()
        assert ("√ scale" in panel.plot("curves").text_content()) == stretched
        panel.set("sigma2", sigma)
