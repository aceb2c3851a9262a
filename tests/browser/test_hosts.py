"""The same drag in every host that the docs list, before and after a reload."""

import re
import sys

import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser import servers
from tests.browser.drivers import Notebook, Panel, write_notebook

PATHS = "(paths) => paths.map((path) => path.getAttribute('d')).join()"
DASHBOARD = """
import ipywidgets
from lorenz_widget import figures
panel = lw.LorenzPanel()
ipywidgets.VBox([panel, figures.alpha_curves(panel)])
"""
MARIMO_APP = """
import marimo

app = marimo.App(width="full")

@app.cell
def _():
    import marimo as mo
    import lorenz_widget as lw
    panel = mo.ui.anywidget(lw.LorenzPanel())
    panel
    return mo, panel

@app.cell
def _(mo, panel):
    mo.md(f"Python has {panel.rho:.2f}")
    return
"""


def drag_to(page, rho, *, figure=True):
    panel = Panel(page)
    panel.final()
    if figure:
        page.locator(".bqplot").scroll_into_view_if_needed()
        line = page.locator(".bqplot path.line").last
        expect(line).to_have_attribute("d", re.compile("M"))
        drawn = page.locator(".bqplot path.line").evaluate_all(PATHS)
    cells = panel.pixels("cells")
    panel.drag("rho", rho)
    reached = float(panel.named("rho").input_value())
    assert reached == pytest.approx(rho, abs=0.03)
    assert panel.final() == round(lw.LorenzMap(lw.lognormal(rho=reached)).gini(), 3)
    assert panel.pixels("cells") != cells
    if figure:
        page.wait_for_function(
            f"(old) => ({PATHS})([...document.querySelectorAll('.bqplot path.line')]) !== old",
            arg=drawn,
        )
    return reached


@pytest.mark.parametrize(("app", "route"), [("jupyterlab", "doc/tree"), ("notebook", "notebooks")])
def test_jupyter(page, tmp_path, app, route):
    with servers.jupyter(app, tmp_path) as server:
        notebook = Notebook.run(page, server, DASHBOARD, route=route)
        rho = drag_to(page, -0.6)
        notebook.wait_for(f"panel.rho == {rho}")
        notebook.command("docmanager:save")
        page.reload()
        assert float(Panel(page).named("rho").input_value()) == rho
        drag_to(page, 0.9)


def test_voila(page, tmp_path):
    name = write_notebook(tmp_path, "import lorenz_widget as lw", DASHBOARD)
    command = [sys.executable, "-m", "voila", name, "--no-browser", "--Voila.ip=127.0.0.1"]
    with servers.serve(command, tmp_path) as server:
        page.goto(server.url)
        drag_to(page, -0.6)
        page.reload()
        drag_to(page, 0.9)


def test_marimo(page, tmp_path):
    (tmp_path / "app.py").write_text(MARIMO_APP)
    (tmp_path / "grid.csv").write_text("income,wealth\n1,1\n1,3\n3,1\n3,3\n")
    command = [sys.executable, "-m", "marimo", "run", "app.py", "--headless", "--host=127.0.0.1"]
    with servers.serve(command, tmp_path) as server:
        page.goto(server.url)
        rho = drag_to(page, -0.6, figure=False)
        expect(page.get_by_text(f"Python has {rho:.2f}")).to_be_visible()
        page.reload()
        drag_to(page, 0.9, figure=False)
        panel = Panel(page)
        panel.upload(tmp_path / "grid.csv")
        panel.load()
        expect(panel.index).to_have_text("0.250")
        assert panel.final() == 0.25
