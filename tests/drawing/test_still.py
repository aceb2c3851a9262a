"""The still image that a notebook or a page keeps of a panel or a figure."""

import base64
import io
import json

import numpy as np
import pytest
from PIL import Image

import lorenz_widget as lw
from lorenz_widget.drawing import canvas, display
from lorenz_widget.drawing.plot import Axis, Plot, Stroke
from lorenz_widget.drawing.still import png
from lorenz_widget.panel import still
from tests.conftest import ROOT


def pixels(data, width):
    image = Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")
    return np.asarray(image.resize((width, round(image.height * width / image.width)))).astype(int)


def large_table(rows=6000):
    values = np.exp(np.random.default_rng(0).normal(size=(rows, 2)) @ [[1, 1], [0, 1]])
    return lw.Allocation(values)


def test_shapes_fall_where_their_values_are():
    corner = Stroke([(10, 0), (15, 0), (15, 1), (10, 1)], "#ff0000", width=0, fill="#ff0000")
    whole = Stroke([(10, 0), (20, 0), (20, 4), (10, 4)], "#0000ff", width=0, fill="#0000ff")
    image = png([Plot("", Axis("", (10, 20)), Axis("", (0, 4)), [whole, corner])])
    red, _, blue = np.moveaxis(pixels(image.data, image.width), -1, 0)
    inner, outer = np.argwhere(red - blue > 200), np.argwhere(abs(red - blue) > 200)
    low, high = outer.min(axis=0), outer.max(axis=0)
    extent = (np.array([inner.min(axis=0), inner.max(axis=0)]) - low) / (high - low)
    assert extent == pytest.approx(np.array([[0.75, 0], [1, 0.5]]), abs=0.01)


def test_panels_and_figures_hold_their_image_and_display_nothing_else(monkeypatch):
    monkeypatch.setattr(display, "display", pytest.fail)
    panel = lw.LorenzPanel()
    for widget in (panel, lw.figures.cells(panel)):
        data, _ = widget._repr_mimebundle_()
        assert len(json.dumps(data)) < 50_000
        assert data[display.VIEW]["model_id"] == widget.model_id
        assert np.ptp(pixels(data["image/png"], 200), axis=2).max() > 100


def test_the_caption_has_the_pins_as_text_and_keeps_a_hidden_index_hidden():
    panel = lw.LorenzPanel(people=[[1, 1], [1, 3], [3, 1], [3, 3]])
    panel.pin('"><script>')
    assert "&quot;&gt;&lt;script&gt;: S-Gini 0.250" in panel._still().html
    panel.controls = ["rho"]
    assert "S-Gini" not in panel._still().text


def test_the_curves_are_within_a_pixel_of_the_final_ones():
    solved = lw.LorenzMap(lw.Allocation([[1, 5], [2, 1], [9, 3], [4, 30]]))
    final = solved.alpha_curves([0.6, 0.95])
    for alpha, curve in still._coarse_curves(solved, list(final)).items():
        assert curve[[0, -1]] == pytest.approx(final[alpha][[0, -1]], abs=1 / 250)


def test_large_data_are_not_solved_for_it_and_a_page_gains_no_points(monkeypatch):
    panel = lw.LorenzPanel(large_table())
    sizes, solve = [], lw.LorenzMap.__init__

    def counted(self, rows, **options):
        sizes.append(len(rows))
        solve(self, rows, **options)

    monkeypatch.setattr(lw.LorenzMap, "__init__", counted)
    observed = still.page_image(panel._state(), panel._catalog)
    panel.rho = 0
    dealt = still.page_image(panel._state(), panel._catalog)
    assert 0 < max(sizes) <= 400
    assert "Who has what" in observed
    assert "Who has what" not in dealt
    assert float(dealt.split("≈ ")[1][:4]) == pytest.approx(panel.gini, abs=0.01)


def test_the_colours_are_the_live_panels():
    theme = (ROOT / "js/src/views/theme.ts").read_text("utf-8")
    for colors in (still._CORNERS, still._PINS):
        assert json.dumps(colors)[:-1] in theme


def test_without_a_font_greek_letters_are_spelled_out(monkeypatch):
    assert canvas.text_width("ρ", 12) < canvas.text_width("rho", 12)
    monkeypatch.setattr(canvas, "_FONTS", ())
    monkeypatch.setattr(canvas, "_font", canvas._font.__wrapped__)
    assert canvas.text_width("ρ = −½", 12) == canvas.text_width("rho = -1/2", 12) > 30
