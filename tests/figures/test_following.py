import ipywidgets
import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell

import lorenz_widget as lw
from lorenz_widget import figures
from tests.figures.drawn import lines_of


@pytest.fixture
def panel():
    panel = lw.LorenzPanel(preset="class", alphas=[0.8])
    yield panel
    panel.close()


def test_a_figure_follows_in_place(panel):
    figure = figures.alpha_curves(panel)
    marks = list(figure.marks)
    panel.rho = -0.8
    assert lines_of(figure)["α = 0.8"] == pytest.approx(panel.lorenz_map.alpha_curves(0.8)[0.8])
    assert figure.marks == marks


def test_pins_come_and_go(panel):
    figure = figures.marginal_lorenz(panel)
    panel.pin("then")
    assert "then, wealth" in lines_of(figure)
    panel.unpin()
    assert list(lines_of(figure)) == ["income", "wealth", "equality"]


def test_a_panel_with_no_level_leaves_empty_axes(panel):
    panel.pin()
    panel.alphas = []
    assert lines_of(figures.alpha_curves(panel)) == {}


def test_settings_with_no_result_clear_the_figure_until_there_is_one(monkeypatch):
    def fail(*_, **__):
        raise lw.SolveError("No cells were found.")

    panel = lw.LorenzPanel(lw.Allocation([[1, 10], [2, 4], [3, 5], [4, 6]]))
    figure, observed = figures.cells(panel), panel.sigma2
    with monkeypatch.context() as patch:
        patch.setattr(lw.LorenzMap, "__init__", fail)
        panel.sigma2 = 2 * observed
        assert "image/png" not in panel._repr_mimebundle_()[0]
    assert (figure.title, lines_of(figure)) == ("No result here", {})
    panel.sigma2 = observed
    assert np.isfinite(np.vstack(list(lines_of(figure).values()))).any()


def open_widgets():
    module = ipywidgets.widgets.widget
    return set(module._instances if hasattr(module, "_instances") else module.Widget.widgets)


def test_closing_stops_following_and_leaves_no_widget(panel):
    before = open_widgets()
    figure = figures.alpha_curves(panel)
    panel.pin()
    panel.unpin()
    figure.close()
    panel.alphas = [0.5]
    assert figure.title == "α-Lorenz curves, α = 0.8"
    assert open_widgets() <= before


def test_running_a_cell_again_closes_the_figure_that_it_made(panel):
    shell = InteractiveShell.instance(user_ns={"figures": figures, "panel": panel, "made": []})
    try:
        for cell_id in ("a", "b", "a"):
            shell.run_cell("made.append(figures.alpha_curves(panel))", cell_id=cell_id)
        made = shell.user_ns["made"]
    finally:
        InteractiveShell.clear_instance()
    panel.alphas = [0.5]
    assert [figure.title[-3:] for figure in made] == ["0.8", "0.5", "0.5"]
