"""Notebooks exported with their state by nbconvert, Quarto and marimo, with and without scripts."""

import os
import re
import shutil
import subprocess
import sys
import tarfile
from importlib.metadata import version
from pathlib import Path

import marimo
import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser import servers
from tests.browser.drivers import Panel, write_notebook
from tests.browser.test_hosts import MARIMO_APP, drag_to

PACKAGES = [
    "@jupyter-widgets/html-manager",
    "requirejs",
    "jquery@3",
    f"anywidget@{version('anywidget')}",
]


def run(folder, *command):
    variables = os.environ | {"QUARTO_PYTHON": sys.executable, "MARIMO_SKIP_UPDATE_CHECK": "1"}
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """Patterns of the addresses that exports fetch, and local files in their place."""
    folder = tmp_path_factory.mktemp("scripts")
    for k, name in enumerate(run(folder, "npm", "pack", "--silent", *PACKAGES).split()):
        with tarfile.open(folder / name) as archive:
            archive.extractall(folder / str(k), filter="data")
    return {
        r".*/html-manager@[^/]*/(.*)": rf"{folder}/0/package/\1",
        r".*/require(\.min)?\.js": f"{folder}/1/package/require.js",
        r".*/jquery(\.min)?\.js": f"{folder}/2/package/dist/jquery.js",
        r".*/anywidget@[^/]*/(.*)": rf"{folder}/3/package/\1",
        r".*/@marimo-team/frontend@[^/]*/dist/(.*)": rf"{Path(marimo.__file__).parent}/_static/\1",
    }


def exported(tool, folder):
    boxed = "ipywidgets.VBox([lw.LorenzPanel(preset='class')])"
    unseen = "unseen = lw.LorenzPanel({'ali' + 'mony': [1, 2, 9]})"
    cells = "import ipywidgets, lorenz_widget as lw", "lw.LorenzPanel()", boxed, unseen
    name = write_notebook(folder, *cells)
    if tool == "nbconvert":
        run(folder, sys.executable, "-m", tool, "--execute", "--to=html", "--output=out", name)
    elif tool == "marimo":
        (folder / "app.py").write_text(MARIMO_APP)
        run(folder, sys.executable, "-m", tool, "export", "html", "app.py", "-o", "out.html")
    elif shutil.which(tool):
        run(folder, tool, "render", name, "--execute", "--no-execute-daemon", "-o", "out.html")
    else:
        pytest.skip("Quarto is not installed")
    # The local scripts need not be the very builds that the export names.
    path = folder / "out.html"
    path.write_text(re.sub(r' integrity="[^"]*"', "", path.read_text("utf-8")), "utf-8")
    assert "alimony" not in path.read_text("utf-8")
    return path.as_uri()


def offers(panel):
    """Every button and choice, with its help."""
    said = "(all) => all.map((one) => `${one.textContent}: ${one.ariaDescription}`)"
    return set(panel.root.locator("button, option").evaluate_all(said))


@pytest.mark.parametrize("tool", ["nbconvert", "quarto", "marimo"])
def test_an_export_works_as_a_page_or_shows_its_picture(tool, page, scripts, tmp_path):
    address, picture = exported(tool, tmp_path), page.get_by_alt_text("S-Gini ≈ 0.59")
    if tool != "marimo":
        page.goto(address)
        expect(picture).to_be_visible()

    def serve(route):
        found = (re.fullmatch(pattern, route.request.url) for pattern in scripts)
        path = next((match.expand(scripts[match.re.pattern]) for match in found if match), "")
        headers = {"Access-Control-Allow-Origin": "*"}
        route.fulfill(path=path, headers=headers) if Path(path).is_file() else route.abort()

    page.route(re.compile("^https:"), serve)
    page.goto(address)
    drag_to(page, -0.6, figure=False)
    expect(picture).to_have_count(0)
    page.wait_for_timeout(5000)
    panel = Panel(page)
    expect(panel.status).to_have_text("final")
    if tool != "marimo":
        assert Panel(page, 1).final() == 0.386
    servers.SCREENSHOTS.mkdir(exist_ok=True)
    page.screenshot(path=servers.SCREENSHOTS / f"export-{tool}.png")

    (tmp_path / "grid.csv").write_text("income,wealth\n1,1\n1,3\n3,1\n3,3\n")
    lw.LorenzPanel().to_html(tmp_path / "page.html")
    seen = []
    for address in (None, (tmp_path / "page.html").as_uri()):
        if address:
            page.goto(address)
        (panel := Panel(page)).upload(tmp_path / "grid.csv")
        panel.button("Show").click()
        expect(panel.index).to_have_text("0.250")
        assert panel.final() == 0.25
        seen.append(offers(panel))
    # Only a page has an address of its own.
    assert [offer.split(":")[0] for offer in seen[0] ^ seen[1]] == ["Copy link"]
