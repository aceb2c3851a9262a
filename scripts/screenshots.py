"""Pictures of the panel in JupyterLab at three widths, and of each step of the tour."""

import tempfile
from pathlib import Path

from playwright.sync_api import ViewportSize, expect, sync_playwright

from tests.browser.drivers import Notebook, Panel
from tests.browser.servers import jupyter, launch_chromium

FOLDER = Path(__file__).parents[1] / "screenshots"
SCENES = ("A class of ten", "The world", "Tax it", "Paper: dispersion", "Lognormal")
LARGE: ViewportSize = {"width": 1900, "height": 1600}
LAPTOP: ViewportSize = {"width": 1366, "height": 657}


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyter("jupyterlab", folder) as server,
        sync_playwright() as playwright,
    ):
        page = launch_chromium(playwright).new_page(viewport=LARGE, reduced_motion="reduce")
        notebook = Notebook.run(page, server, "lw.LorenzPanel()")
        panel = Panel(page)
        for theme in ("light", "dark"):
            notebook.command("apputils:change-theme", theme=f"JupyterLab {theme.title()}")
            expect(panel.root).to_have_attribute("data-theme", theme)
            expect(page.locator("#jupyterlab-splash")).to_have_count(0)
            for number, scene in enumerate(SCENES):
                panel.choose(scene)
                panel.final()
                expect(panel.root.locator(".lp-verdict:visible", has_text="preview")).to_have_count(
                    0
                )
                for width in (400, 900, 1600):
                    panel.root.evaluate(f"(root) => root.style.width = '{width}px'")
                    panel.painted()
                    panel.root.screenshot(path=FOLDER / f"{number}-{width}-{theme}.png")
            panel.root.evaluate("(root) => root.style.width = ''")
            page.set_viewport_size(LAPTOP)
            panel.named("tour").click()
            panel.painted()
            while (step := panel.root.get_attribute("data-step")) != "0":
                panel.final()
                page.screenshot(path=FOLDER / f"tour-{step:0>2}-{theme}.png")
                panel.named("next").click()
                panel.painted()
            page.set_viewport_size(LARGE)
    print(f"Wrote {FOLDER}")


if __name__ == "__main__":
    main()
