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
from playwright.sync_api import expect, sync_playwright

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


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        yield servers.launch_chromium(playwright).new_page(viewport={"width": 1300, "height": 1200})


def exported(tool, folder):
    name = write_notebook(folder, "import lorenz_widget as lw", "lw.LorenzPanel()")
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
    return path.as_uri()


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
    assert "Page as HTML" not in panel.root.text_content()
    servers.SCREENSHOTS.mkdir(exist_ok=True)
    page.screenshot(path=servers.SCREENSHOTS / f"export-{tool}.png")
