"""Records docs/panel.webp, the README's moving picture, from a real exported page."""

import io
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import expect, sync_playwright

import lorenz_widget as lw
from tests.browser.drivers import Panel
from tests.browser.servers import launch_chromium

TARGET = Path(__file__).parents[1] / "docs" / "panel.webp"
FRAME_MS, PAUSE_MS = 90, 1400


class Recording:
    def __init__(self, panel: Panel) -> None:
        self.panel, self.page = panel, panel.page
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def shoot(self, duration: int = FRAME_MS) -> None:
        self.panel.painted()
        self.frames.append(Image.open(io.BytesIO(self.page.screenshot())))
        self.durations.append(duration)

    def pause(self) -> None:
        self.panel.final()
        self.shoot(PAUSE_MS)

    def step(self, number: int) -> None:
        self.page.evaluate(f"location.hash = 'step={number}'")
        self.page.wait_for_selector(f'[data-step="{number}"]')
        self.pause()

    def drag(self, *points: tuple[float, float], frames: int) -> None:
        """Through the points, in pixels, with so many frames between each two."""
        self.page.mouse.move(*points[0])
        self.page.mouse.down()
        for start, end in pairwise(points):
            for part in (1 - np.cos(np.linspace(0, np.pi, frames + 1)[1:])) / 2:
                self.page.mouse.move(*np.add(start, part * np.subtract(end, start)))
                self.shoot()
        self.page.mouse.up()
        self.pause()

    def drag_handle(self, selector: str, *offsets: tuple[float, float], frames: int) -> None:
        box = self.panel.root.locator(selector).first.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.drag((x, y), *((x + right, y - up) for right, up in offsets), frames=frames)


def record(film: Recording) -> None:
    panel = film.panel
    film.pause()
    film.drag(*(panel.thumb("rho", rho) for rho in (0.6, -0.9, 0.6)), frames=9)
    panel.choose("The United States")
    panel.named("group").select_option("1989")
    panel.button("Pin").click()
    film.page.mouse.move(0, 0)
    for year in range(1992, 2023, 3):
        panel.named("group").select_option(str(year))
        film.shoot(3 * FRAME_MS)
    expect(panel.named("part").last).not_to_be_empty()
    film.shoot(2 * PAUSE_MS)
    film.step(1)
    film.drag_handle(".lp-person", (0, 200), frames=8)
    film.step(4)
    film.drag_handle(".lp-person", (60, 220), frames=8)
    film.step(9)
    film.drag_handle(".lp-share", (0, 230), (0, -10), (250, -20), frames=9)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        lw.LorenzPanel().to_html(path := Path(folder) / "panel.html")
        browser = launch_chromium(playwright)
        page = browser.new_page(viewport={"width": 1366, "height": 657}, reduced_motion="reduce")
        page.goto(path.as_uri())
        record(film := Recording(Panel(page)))
    first, *rest = film.frames
    first.save(TARGET, save_all=True, append_images=rest, duration=film.durations, quality=60)
    print(f"Wrote {TARGET}: {len(film.frames)} frames, {TARGET.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
