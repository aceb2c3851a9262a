"""Colab's packages, under the classic notebook whose widgets it shares."""

import re

import nbformat
from playwright.sync_api import expect

from tests.browser import servers
from tests.browser.drivers import PATIENCE_MS, Panel, write_notebook
from tests.browser.test_hosts import drag_to

# From pip-freeze.txt in the repository googlecolab/backend-info.
COLAB = {
    *("traitlets==5.7.1", "ipywidgets==7.7.1", "ipython==7.34.0", "bqplot==0.12.47"),
    *("anywidget==0.9.21", "ipykernel==6.17.1", "notebook==6.5.7", "jupyter-client==7.4.9"),
    *("widgetsnbextension==3.6.10", "numpy==2.1.3", "pandas==2.2.3", "scipy==1.16.3"),
    *("xarray==2025.12.0", "pillow==11.3.0", "tqdm==4.67.3"),
}
CELLS = (
    "import lorenz_widget as lw",
    "panel = lw.LorenzPanel(); panel",
    "lw.figures.alpha_curves(panel)",
)


def test_the_panel_and_a_figure_work_with_no_upgrade(environment, page, tmp_path):
    environment.pip("install", *COLAB)
    environment.pip("install", "--requirements", "pyproject.toml")
    assert COLAB - environment.versions() == set()

    name = write_notebook(tmp_path, *CELLS)
    (tmp_path / "grid.csv").write_text("income,wealth\n1,1\n1,3\n3,1\n3,3\n")
    command = [environment.python, "-m", "notebook", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--port-retries=0", f"--NotebookApp.token={servers.TOKEN}"]
    with servers.serve(command, tmp_path, environment.variables) as server:
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"{server.url}/notebooks/{name}?token={servers.TOKEN}")
        page.wait_for_function(
            """() => window.Jupyter?.notebook?.kernel?.info_reply?.status
              && Jupyter.notebook.kernel.widget_manager"""
        )
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        rho = drag_to(page, -0.6)
        expect(page.locator(".bqplot .axislabel").first).to_have_css("fill", "rgb(119, 119, 119)")
        expect(page.locator(".bqplot .label").first).to_have_css("fill", re.compile(r"rgb\([^0]"))
        page.screenshot(path=servers.SCREENSHOTS / "colab.png")

        panel = Panel(page)
        panel.named("rho").press("ArrowRight")
        assert float(panel.named("rho").input_value()) > rho
        panel.upload(tmp_path / "grid.csv")
        panel.load()
        expect(panel.index).to_have_text("0.250")
        assert "0.25" in panel.export("Indices as CSV").read_text("utf-8")
        assert "data:image/png" in panel.export("Page as HTML").read_text("utf-8")
        page.evaluate("async () => { await Jupyter.notebook.save_notebook(); }")

    cells = nbformat.read(tmp_path / name, 4).cells
    assert ["image/png" in cell.outputs[0].data for cell in cells[1:]] == [True, True]
