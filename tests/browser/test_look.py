"""The size of the plots, words that fit, and pictures that agree with what the panel says."""

import os
import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from lorenz_widget.panel.scenes.presets import PRESETS

HERE = Path(__file__).parent
LAPTOP = {"width": 1366, "height": 657}
PROJECTOR = {"width": 1920, "height": 1080}
PHONE = {"width": 375, "height": 667}
LONG_NAMES = ("household net income", "household net wealth")
PEOPLE = [(12, 8), (20, 42), (34, 70), (42, 6), (78, 88)]
IS_UNCOVERED = """(node) => {
  const { x, y, width, height } = node.getBoundingClientRect();
  return document.elementFromPoint(x + width / 2, y + height / 2) === node;
}"""


def settle(panel):
    """The plots take their size a frame after the rest, and are drawn in the next."""
    panel.painted(6)


def smallest_side(panel):
    settle(panel)
    boxes = [area.bounding_box() for area in panel.root.locator("[data-area]:visible").all()]
    assert all(box["width"] == box["height"] for box in boxes)
    return min(box["width"] for box in boxes)


def assert_on_screen(panel):
    expect(panel.root).to_be_in_viewport(ratio=1, timeout=3000)
    assert panel.root.evaluate("(root) => root.scrollHeight <= root.clientHeight")


def fill_screen(panel):
    panel.button("Full screen").click()
    panel.page.wait_for_function("document.fullscreenElement")


def rename(panel):
    for j, name in enumerate(LONG_NAMES, 1):
        panel.root.get_by_label(f"Name of resource {j}").fill(name)
        panel.page.keyboard.press("Enter")


@pytest.mark.parametrize(("window", "least"), [(LAPTOP, 300), (PROJECTOR, 460)], ids=str)
@pytest.mark.usefixtures("previews_only")
def test_the_plots_are_large_in_every_preset_with_and_without_a_pin(exported, page, window, least):
    page.set_viewport_size(window)
    panel = exported()
    if window == PROJECTOR:
        fill_screen(panel)
    assert smallest_side(panel) >= max(least, 330)
    for name, preset in PRESETS.items():
        panel.choose(preset["label"])
        assert smallest_side(panel) >= least, name
        if "pins" not in preset["settings"]:
            panel.button("Pin").click()
            panel.set("sigma1", 0.5)
            assert smallest_side(panel) >= least, f"{name}, pinned"
        assert_on_screen(panel)
        if window == PROJECTOR:
            panel.root.locator("button[name=enlarge][value=curves]").click()
            assert smallest_side(panel) >= 700, f"{name}, enlarged"
            assert_on_screen(panel)
            page.keyboard.press("Escape")
        panel.button("Unpin").last.click()


@pytest.mark.usefixtures("previews_only")
def test_an_enlarged_plot_follows_the_sliders_until_escape(exported, page):
    page.set_viewport_size(PROJECTOR)
    panel = exported()
    fill_screen(panel)
    usual = smallest_side(panel)
    for name in ("points", "cells", "curves"):
        panel.root.locator(f"button[name=enlarge][value={name}]").click()
        assert smallest_side(panel) >= 700
        expect(panel.root.locator("figure:visible")).to_have_count(1)
        assert_on_screen(panel)
        before = panel.pixels(name)
        panel.drag("rho", float(panel.named("rho").input_value()) - 0.3, steps=2)
        assert panel.pixels(name) != before
        page.keyboard.press("Escape")
        assert smallest_side(panel) == usual


def test_the_hook_covers_exactly_the_square_of_cells(exported):
    panel = exported(controls=["readout"])
    settle(panel)
    painted = panel.plot("cells").evaluate(
        """(figure) => {
          const canvas = figure.querySelector("canvas");
          const { width, height } = canvas;
          const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
          const opaque = (x, y) => data[4 * (y * width + x) + 3] === 255;
          const row = [...Array(width).keys()].filter((x) => opaque(x, height >> 1));
          const column = [...Array(height).keys()].filter((y) => opaque(width >> 1, y));
          const { left, top } = canvas.getBoundingClientRect();
          return { x: left + row[0], y: top + column[0], width: row.length, height: column.length };
        }"""
    )
    assert panel.root.locator("[data-area=cells]").bounding_box() == pytest.approx(painted, abs=1)


def test_on_a_phone_every_slider_is_on_screen_with_the_plots(exported, page):
    page.set_viewport_size(PHONE)
    panel = exported(names=LONG_NAMES, tax1=0.2, delta2=3)
    panel.button("Pin").click()
    for slider in panel.root.get_by_role("slider").all():
        slider.evaluate("(input) => input.scrollIntoView({ block: 'end' })")
        assert slider.bounding_box()["width"] >= 120
        slider.click(trial=True)
        for area in panel.root.locator("[data-area]").all():
            expect(area).to_be_in_viewport(ratio=1, timeout=3000)
        # δ moves only the index, which must not have slid under the plots.
        assert panel.index.evaluate(IS_UNCOVERED)


@pytest.mark.parametrize("window", [PHONE, LAPTOP, PROJECTOR], ids=str)
@pytest.mark.usefixtures("previews_only")
def test_no_words_are_cut_or_overprinted_in_any_preset_or_step(exported, page, window):
    page.set_viewport_size(window)
    page.emulate_media(reduced_motion="reduce")
    page.add_init_script(path=HERE / "text_faults.js")
    panel, faults = exported(), {}

    def look(scene):
        page.evaluate("scrollTo(0, 0)")
        settle(panel)
        faults[scene] = page.evaluate("textFaults()")

    if window == PROJECTOR:
        fill_screen(panel)
    for name, preset in PRESETS.items():
        panel.choose(preset["label"])
        rename(panel)
        look(name)
    panel.choose("Tax it")
    panel.button("Pin").click()
    panel.more()
    for view in panel.root.get_by_role("group", name="More views").get_by_role("button").all():
        view.click()
        look(view.text_content())
        view.click()
    panel.more()
    for tour in ("tour", "lecture"):
        panel.named(tour).click()
        panel.painted()
        while (step := panel.root.get_attribute("data-step")) != "0":
            look(f"{tour} {step}, {len(faults)}")
            page.keyboard.press("PageDown")
            panel.painted()
    assert {scene: found for scene, found in faults.items() if found} == {}


def test_a_final_verdict_and_its_bars_keep_the_plots_size_and_cut_no_words(exported, page):
    page.set_viewport_size(LAPTOP)
    page.add_init_script(path=HERE / "text_faults.js")
    panel = exported(names=LONG_NAMES)
    panel.button("Pin").click()
    panel.drag("sigma1", 0.5, steps=2, release=False)
    side = smallest_side(panel)
    page.mouse.up()
    expect(panel.root.locator(".lp-verdict")).to_contain_text("This is the final result")
    expect(panel.root.locator(".lp-parts output").first).to_contain_text(re.compile(r"\d"))
    assert smallest_side(panel) == side
    for window in (LAPTOP, PHONE, PROJECTOR):
        page.set_viewport_size(window)
        page.evaluate("scrollTo(0, 0)")
        settle(panel)
        assert page.evaluate("textFaults()") == [], window


def test_the_search_for_cut_words_finds_each_kind(exported, page):
    page.add_init_script(path=HERE / "text_faults.js")
    panel = exported(people=PEOPLE)
    panel.final()
    panel.root.locator(".lp-help").evaluate("(line) => line.style.translate = '0 200px'")
    panel.plot("curves").locator("canvas").first.evaluate(
        "(canvas) => ['one', 'two…'].map((text) => canvas.getContext('2d').fillText(text, 99, 99))"
    )
    kinds = {fault.partition(":")[0] for fault in page.evaluate("textFaults()")}
    assert kinds == {"clipped", "shortened", "overprinted"}


def test_a_crossing_that_is_not_on_show_is_named_and_can_be_drawn(exported):
    panel = exported(preset="world")
    panel.button("Pin").click()
    panel.named("group").select_option("2007")
    verdict = panel.root.locator(".lp-verdict")
    expect(verdict).to_contain_text("This is the final result")
    alpha = float(re.search(r"cross at α = ([\d.]+)\.", verdict.text_content())[1])
    world = lw.LorenzPanel(preset="world")
    first = world.lorenz_map.alpha_curves([alpha])[alpha]
    world.select_group(2007)
    assert world.lorenz_map.alpha_curves([alpha])[alpha][0, 0] < first[0, 0] - 0.001

    panel.button(f"Draw α = {alpha}").click()
    expect(panel.plot("curves")).to_contain_text(f"bold α = {alpha}")
    expect(panel.plot("curves")).not_to_contain_text("100%")
    panel.button("Zoom out").click()
    expect(panel.plot("curves")).to_contain_text("100%")

    panel.root.get_by_text("Why?").click()
    settle(panel)
    why, curves = (
        panel.root.locator(part).bounding_box() for part in ("details", "[data-area=curves]")
    )
    assert why["y"] > curves["y"] + curves["height"] or why["x"] > curves["x"] + curves["width"]


@pytest.mark.parametrize(("debt", "debtors", "below_zero"), [(-200, 3, False), (-50, 4000, True)])
def test_only_debts_that_reach_the_curves_stretch_their_axis(exported, debt, debtors, below_zero):
    rows = np.random.default_rng(0).lognormal(2, (1, 2), (15_715, 2))
    rows[:debtors, 1] = debt
    with pytest.warns(lw.DataWarning, match="negative"):
        panel = exported(lw.Allocation(rows), plots=["curves"])
    settle(panel)
    square = panel.root.locator("[data-area]").bounding_box()
    zeros = panel.plot("curves").get_by_text("0%", exact=True).all()
    zero = min(box["y"] + box["height"] / 2 for box in (each.bounding_box() for each in zeros))
    assert (square["y"] + square["height"] - zero > 0.03 * square["height"]) == below_zero


def test_words_are_true_of_what_is_on_show(exported):
    panel = exported(people=PEOPLE, plots=["cells", "shares"])
    expect(panel.plot("shares").get_by_role("img")).to_have_accessible_name(
        re.compile(r"25% of people, [\d.]+% of income, [\d.]+% of wealth")
    )
    expect(panel.root.get_by_label("Exact ρ")).not_to_have_attribute("inputmode", "decimal")
    expect(panel.plot("cells")).to_have_attribute("aria-description", re.compile("corner r"))
    panel = exported(preset="tax", tax1=0)
    expect(panel.plot("cells")).not_to_have_attribute("aria-description", re.compile("corner r"))
    expect(panel.root).not_to_contain_text("After tax")


# The same widths on every machine, whatever its fonts.
FIXED_WIDTHS = """CanvasRenderingContext2D.prototype.measureText = function (text) {
  return { width: 0.55 * text.length * Number(/([\\d.]+)px/.exec(this.font)[1]) };
};"""
NUMBER = re.compile(r'(?<=[",MLAhv (])-?\d+\.?\d*(?:e-?\d+)?(?![^<]*</text>)')


@pytest.mark.parametrize(
    ("name", "plots", "pinned"),
    [
        ("usual", ["points", "cells", "curves"], False),
        ("one-resource", ["queue", "lorenz", "shares", "marginals"], False),
        ("compared", ["gains", "pinned", "curves", "aversion", "difference"], True),
        ("shaded", ["ilf", "weights"], False),
    ],
)
def test_the_plots_look_as_in_their_snapshots(exported, page, name, plots, pinned):
    """After a change that is meant, run with UPDATE_SNAPSHOTS=1, and look at the new files."""
    page.add_init_script(FIXED_WIDTHS)
    panel = exported(people=PEOPLE, plots=plots, tax1=0.2 * pinned, alphas=[0.6, 0.9])
    if pinned:
        panel.button("Pin").click()
        panel.set("tax1", 0.6)
        expect(panel.root.locator(".lp-verdict")).to_contain_text("This is the final result")
    panel.final()
    drawn = panel.export("Plots as SVG").read_text("utf-8").replace("><", ">\n<")
    # Browsers compress the same pixels differently.
    drawn = re.sub(r"data:image/png[^\"]*", "", drawn)
    snapshot = HERE / "snapshots" / f"{name}.svg"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        snapshot.write_text(drawn, "utf-8")
    kept = snapshot.read_text("utf-8")
    assert NUMBER.sub("", drawn) == NUMBER.sub("", kept)
    found, expected = (np.array(NUMBER.findall(svg), float) for svg in (drawn, kept))
    assert found == pytest.approx(expected, abs=0.03)
