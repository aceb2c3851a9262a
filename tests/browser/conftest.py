from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

import lorenz_widget as lw
from tests.browser import servers
from tests.browser.drivers import Notebook, Panel

WINDOW = {"width": 1300, "height": 1500}


# Playwright keeps an event loop running, which other packages' tests must not inherit.
@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield servers.launch_chromium(playwright)


@contextmanager
def without_errors(page):
    """Fails the test if the panel's own code, which runs from a blob, throws."""
    errors = []

    def record(error):
        errors.append(error.stack or "")

    page.on("pageerror", record)
    yield
    page.remove_listener("pageerror", record)
    assert not [stack for stack in errors if "blob:" in stack]


@pytest.fixture
def page(browser):
    opened = browser.new_page(viewport=WINDOW)
    with without_errors(opened):
        yield opened
        opened.close()


@pytest.fixture
def previews_only(page):
    """For a test that moves on long before a final result could come, which spares the solves."""
    page.add_init_script("window.Worker = class { postMessage() {} terminate() {} }")


@pytest.fixture(scope="package")
def lab_server(tmp_path_factory):
    with servers.jupyter("jupyterlab", tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture(scope="package")
def lab_page(browser):
    return browser.new_page()


@pytest.fixture
def lab(lab_page, lab_server):
    """Runs cells in a new JupyterLab notebook, on a new kernel, and returns it with its panel."""
    notebooks = []

    def run(*cells, window=WINDOW):
        lab_page.set_viewport_size(window)
        cells = cells or ["panel = lw.LorenzPanel(); panel"]
        notebooks.append(Notebook.run(lab_page, lab_server, *cells))
        return notebooks[-1], Panel(lab_page)

    with without_errors(lab_page):
        yield run
        for notebook in notebooks:
            notebook.close()


@pytest.fixture
def exported(page, tmp_path):
    """Opens the exported page of a panel made with these arguments, offline."""

    def open_page(*data, **settings):
        lw.LorenzPanel(*data, **settings).to_html(tmp_path / "panel.html")
        page.context.set_offline(True)
        page.goto((tmp_path / "panel.html").as_uri())
        return Panel(page)

    return open_page
