"""The same drag in every host that the docs list, before and after a reload."""

import json
import re
import shutil
import sys

import nbformat
import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

import lorenz_widget as lw
from lorenz_widget.panel.page import BUNDLE
from tests.browser import servers
from tests.browser.drivers import Notebook, Panel, write_notebook
from tests.conftest import ROOT

VIEW = "application/vnd.jupyter.widget-view+json"
PATHS = "(paths) => paths.map((path) => path.getAttribute('d')).join()"
DASHBOARD = """
import ipywidgets
from lorenz_widget import figures
panel = lw.LorenzPanel()
ipywidgets.VBox([panel, figures.alpha_curves(panel)])
"""
SAVED = (
    "lw.LorenzPanel(preset='class')",
    "import ipywidgets; m = lw.LorenzMap(lw.lognormal())\n"
    "display(lw.figures.marginal_lorenz(m)); print('between'); ipywidgets.IntSlider()",
    "ipywidgets.HBox([lw.figures.alpha_curves(m) for _ in range(4)])",
)
CONTAINERS = """
import ipywidgets as w
from IPython.display import clear_output
panel = lw.LorenzPanel(preset="class", plots=["cells"])
both = lambda: w.VBox([panel, lw.figures.alpha_curves(panel)])
display(panel)
clear_output()

@w.interact
def interactive(r=0.1):
    display(lw.figures.marginal_lorenz(panel))
    return lw.LorenzPanel(rho=r, plots=["cells"])

out = w.Output()
display(w.HBox([out]))
with out:
    display(panel, lw.figures.alpha_curves(panel))
display(w.Tab([both()]), w.Accordion([both()], selected_index=0), w.GridBox([both()]))
"""
# Colab's sandbox, its mark for the theme, and a frame that is as tall as its content.
NOTEBOOK_WITH_FRAME = """<!doctype html>
<iframe name="output" src="output.html" width="1200" height="20" allow="fullscreen 'none'"
  sandbox="allow-downloads allow-forms allow-same-origin allow-scripts"
  onload="follow.observe(this.contentDocument.body)"></iframe>
<script>
window.follow = new ResizeObserver(([{ target }]) => {
  document.querySelector("iframe").height = target.offsetHeight + 20;
});
</script>"""
# VS Code hears keys on the window, and saves the links whose clicks reach the body.
OUTPUT_FRAME = """<!doctype html><html theme="dark"><meta charset="utf-8"><body>
<script type="module">
import widget from "./panel.js";
window.heard = { keys: [], links: [] };
addEventListener("keydown", ({ key }) => heard.keys.push(key));
document.body.onclick = ({ target }) => { if (target.download) heard.links.push(target.download); };
const state = STATE, ignore = () => {};
const model = { get: (name) => state[name], set: (name, value) => { state[name] = value; } };
const listeners = [];
for (const name of ["off", "save_changes"]) model[name] = ignore;
model.on = (event, listener) => event === "msg:custom" && listeners.push(listener);
let first;
model.send = ({ id }) => { first ??= id; };
window.answer = () => listeners.forEach((listener) => listener({ id: first }));
widget.render({ model, el: document.body });
</script>"""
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


def drag_around_a_reload(notebook):
    page = notebook.page
    rho = drag_to(page, -0.6)
    notebook.wait_for(f"panel.rho == {rho}")
    notebook.command("docmanager:save")
    page.reload()
    assert float(Panel(page).named("rho").input_value()) == rho
    drag_to(page, 0.9)


def test_jupyterlab(lab):
    drag_around_a_reload(lab(DASHBOARD)[0])


def test_notebook_7(page, tmp_path):
    with servers.jupyter("notebook", tmp_path) as server:
        drag_around_a_reload(Notebook.run(page, server, DASHBOARD, route="notebooks"))


def test_a_saved_notebook_keeps_its_pictures(lab, lab_server, page):
    notebook, _ = lab(*SAVED, window={"width": 1300, "height": 2000})
    export, page = page, notebook.page
    stand_ins, images = page.locator(".lorenz-still:visible"), page.locator(".jp-Cell img:visible")
    Panel(page).final()
    plots = page.locator(".bqplot .plotarea_background")
    expect(plots).to_have_count(5)
    # Figures that do not fit side by side are not squashed.
    page.wait_for_function(
        "(plots) => plots.every((plot) => Math.abs(plot.getBBox().width - 300) < 6)",
        arg=plots.element_handles(),
    )
    page.wait_for_timeout(1600)
    assert stand_ins.count() == images.count() == 0
    notebook.command("docmanager:save")
    path = lab_server.folder / notebook.name

    # Trusted, as its author's is, and without the kernel that held the widgets.
    notebook.close()
    Notebook.open(page, path.name)
    expect(stand_ins).to_have_count(3)
    expect(stand_ins.first.get_by_role("img")).to_have_accessible_name(re.compile("S-Gini 0.386"))
    # The one error that is left is that of the widget that is not ours.
    expect(page.get_by_text("model not found")).to_have_count(1)
    order = page.locator(".jp-Cell").nth(2).locator(".jp-OutputArea-output.lm-Panel")
    expect(order).to_have_text([re.compile("bring this picture"), re.compile("model not found")])
    notebook.close()

    # Untrusted, as one that was handed out is.
    saved = nbformat.read(path, 4)
    saved.cells[0].source += " "
    nbformat.write(saved, path.with_name("handed-out.ipynb"))
    Notebook.open(page, "handed-out.ipynb")
    expect(images).to_have_count(6)
    assert stand_ins.count() == 0

    export.set_content(HTMLExporter().from_notebook_node(saved)[0])
    images = export.locator(".jp-Cell img:visible")
    assert images.evaluate_all("(all) => all.map((one) => one.naturalWidth > 300)") == [True] * 6

    # With the widgets' state saved too, nbconvert leaves them to a script from the network.
    views = [out.get("data", {}).get(VIEW) for cell in saved.cells for out in cell.outputs]
    state = {view["model_id"]: {} for view in views if view}
    saved.metadata.widgets = {VIEW.replace("view", "state"): {"state": state}}
    export.set_content(HTMLExporter().from_notebook_node(saved)[0])
    assert images.count() == 6


def test_panels_and_figures_show_in_any_container(lab):
    notebook, _ = lab(CONTAINERS, window={"width": 1300, "height": 6000})
    panels, figures = (
        notebook.page.locator(f"{kind}:visible") for kind in (".lorenz-panel", ".bqplot")
    )
    expect(panels).to_have_count(5)
    expect(figures).to_have_count(5)
    expect(notebook.page.locator(".widget-interact .widget-slider")).to_be_visible()
    notebook.execute("interactive.widget.children[0].value = 0.0")
    expect(notebook.page.locator(".widget-interact [name=s-gini]")).to_have_text("0.520")
    notebook.execute("out.clear_output()")
    expect(panels).to_have_count(4)
    notebook.execute("with out: display(panel)")
    expect(panels).to_have_count(5)
    expect(figures).to_have_count(4)
    assert notebook.page.locator(".jp-Cell img:visible").count() == 0
    assert not notebook.value("w.Box in get_ipython().display_formatter.mimebundle_formatter")


def test_a_page_whose_scripts_are_blocked_shows_its_picture(page, tmp_path):
    lw.LorenzPanel(preset="class").to_html(tmp_path / "panel.html")
    # As JupyterLab's viewer does it.
    frame = '<iframe src="panel.html" width="1200" height="900" sandbox="allow-same-origin">'
    (tmp_path / "viewer.html").write_text(frame)
    page.goto((tmp_path / "viewer.html").as_uri())
    inner = page.frame_locator("iframe")
    expect(inner.get_by_alt_text("S-Gini 0.386")).to_be_visible()
    expect(inner.get_by_text("open it in a web browser")).to_be_visible()
    page.goto((tmp_path / "panel.html").as_uri())
    Panel(page)
    expect(page.get_by_text("open it in a web browser")).to_have_count(0)


def test_a_frame_like_colabs_or_vs_codes(page, tmp_path):
    state = json.dumps(lw.LorenzPanel(preset="class")._state())
    (tmp_path / "index.html").write_text(NOTEBOOK_WITH_FRAME)
    (tmp_path / "output.html").write_text(OUTPUT_FRAME.replace("STATE", state), "utf-8")
    shutil.copy(BUNDLE, tmp_path)
    page.route(
        "**/*", lambda route: route.fulfill(path=tmp_path / route.request.url.split("/")[-1])
    )
    page.goto("http://127.0.0.1/index.html")
    frame = page.frame("output")
    panel = Panel(frame)
    expect(panel.root).to_have_attribute("data-theme", "dark")
    frame.evaluate("document.documentElement.setAttribute('theme', 'light')")
    expect(panel.root).to_have_attribute("data-theme", "light")

    # The frame's height follows the panel's, so the panel's must not follow the frame's.
    height = panel.root.bounding_box()["height"]
    page.evaluate("follow.disconnect(); document.querySelector('iframe').height = 1400")
    panel.painted()
    assert panel.root.bounding_box()["height"] == height > 450

    rho = float(panel.named("rho").input_value())
    panel.named("rho").press("ArrowRight")
    panel.named("rho").press("Control+s")
    assert float(panel.named("rho").input_value()) > rho
    assert frame.evaluate("heard.keys") == ["Control", "s"]

    panel.button("Export").click()
    with page.expect_download() as download:
        panel.root.get_by_role("menuitem", name="Curves as CSV").click()
    assert frame.evaluate("heard.links") == [download.value.suggested_filename]

    # No Python has answered, so the panel works as a page does, but leaves the address alone.
    frame.evaluate("location.hash = 'section-2'")
    needs_python = panel.root.get_by_role("menuitem", name="Page as HTML", include_hidden=True)
    expect(needs_python).to_have_count(0)
    panel.final()
    expect(panel.status).to_have_text("final")
    assert "ignored" not in panel.root.text_content()
    frame.evaluate("answer()")
    expect(needs_python).to_have_count(1)
    assert float(panel.named("rho").input_value()) > rho


def test_the_bundle_and_pages_carry_their_licences(tmp_path):
    lw.LorenzPanel(preset="class").to_html(tmp_path / "panel.html")
    source = "".join(path.read_text("utf-8") for path in (ROOT / "js/src").rglob("*.ts"))
    imported = set(re.findall(r'from "(\w[\w-]*)"', source))
    for path in (BUNDLE, tmp_path / "panel.html"):
        text = " ".join(path.read_text("utf-8").split())
        assert "Mike Bostock Permission to use, copy, modify" in text
        for name in imported:
            assert " ".join((ROOT / "node_modules" / name / "LICENSE").read_text().split()) in text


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
