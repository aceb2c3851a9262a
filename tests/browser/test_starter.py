"""What a newcomer sees on a small laptop, after typing `lorenz-widget`."""

import sys

from playwright.sync_api import expect

from tests.browser import servers
from tests.browser.drivers import Notebook, Panel

LAPTOP = {"width": 1366, "height": 657}


def test_one_key_press_shows_the_whole_panel_and_no_pop_up(page, tmp_path):
    launcher = [sys.executable, "-c", "from lorenz_widget.launcher import main; main()"]
    page.set_viewport_size(LAPTOP)
    with servers.serve([*launcher, *servers.QUIET_JUPYTER], tmp_path) as server:
        # The other tests' servers have already declined the news. A newcomer has not.
        [declined] = tmp_path.rglob("notification.jupyterlab-settings")
        declined.unlink()
        Notebook(page, f"{server.url}/?token={servers.TOKEN}")
        expect(page.locator("p", has_text="Click the cell above")).to_be_in_viewport()
        page.keyboard.press("Shift+Enter")
        panel = Panel(page)
        panel.final()
        page.screenshot(path=servers.SCREENSHOTS / "starter.png")
        expect(panel.root).to_be_in_viewport(ratio=1)
        expect(page.locator(".jp-CodeCell .jp-InputArea")).to_be_in_viewport(ratio=1)
        assert page.locator(".Toastify__toast, .jp-Dialog").count() == 0
        assert not declined.exists()

        panel.named("tour").click()
        expect(panel.root).to_have_attribute("data-step", "1")
        expect(panel.root).to_be_in_viewport(ratio=1)
