import pytest
from playwright.sync_api import sync_playwright

import lorenz_widget as lw
from tests.browser import servers
from tests.browser.drivers import Notebook, Panel


# Playwright keeps an event loop running, which other packages' tests must not inherit.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield servers.launch_chromium(playwright)


@pytest.fixture
def page(browser):
    """Fails the test if the panel's own code, which runs from a blob, throws."""
    opened = browser.new_page(viewport={"width": 1300, "height": 1500})
    errors = []
    opened.on("pageerror", lambda error: errors.append(error.stack or ""))
    yield opened
    opened.close()
    assert not [stack for stack in errors if "blob:" in stack]


@pytest.fixture(scope="module")
def lab_server(tmp_path_factory):
    with servers.jupyter("jupyterlab", tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture
def lab(page, lab_server):
    """Runs cells in a new JupyterLab notebook, and returns it with its first panel."""
    notebooks = []

    def run(*cells):
        notebooks.append(
            Notebook.run(page, lab_server, *(cells or ["panel = lw.LorenzPanel(); panel"]))
        )
        return notebooks[-1], Panel(page)

    yield run
    for notebook in notebooks:
        notebook.shut_down()


@pytest.fixture
def exported(page, tmp_path):
    """Opens the exported page of a panel made with these arguments, offline."""

    def open_page(*data, **settings):
        lw.LorenzPanel(*data, **settings).to_html(tmp_path / "panel.html")
        page.context.set_offline(True)
        page.goto((tmp_path / "panel.html").as_uri())
        return Panel(page)

    return open_page
