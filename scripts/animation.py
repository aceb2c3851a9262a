"""Records docs/panel.webp, the README's moving picture, from the real panel in JupyterLab."""

import io
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.drivers import Notebook, Panel
from tests.browser.servers import jupyter, launch_chromium

TARGET = Path(__file__).parents[1] / "docs" / "panel.webp"
# Slider, from, to, frames.
DRAGS = (
    *(("rho", 0.6, -0.9, 18), ("rho", -0.9, 0.9, 22), ("rho", 0.9, 0.6, 5)),
    *(("sigma2", 1, 2.2, 12), ("sigma2", 2.2, 1, 12), ("delta1", 2, 6, 8), ("delta1", 6, 2, 8)),
)
FRAME_MS, PAUSE_MS = 80, 800


def main() -> None:
    frames: list[Image.Image] = []
    durations: list[int] = []
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyter("jupyterlab", folder) as server,
        sync_playwright() as playwright,
    ):
        page = launch_chromium(playwright).new_page(viewport={"width": 1170, "height": 1000})
        Notebook.run(page, server, "lw.LorenzPanel()")
        panel = Panel(page)

        def record(duration: int) -> None:
            panel.painted()
            frames.append(Image.open(io.BytesIO(panel.root.screenshot())))
            durations.append(duration)

        for name, start, end, count in DRAGS:
            panel.final()
            record(PAUSE_MS)
            panel.drag(name, start, steps=1, release=False)
            for progress in (1 - np.cos(np.linspace(0, np.pi, count + 1)[1:])) / 2:
                page.mouse.move(*panel.thumb(name, start + progress * (end - start)))
                record(FRAME_MS)
            page.mouse.up()
    frames[0].save(TARGET, save_all=True, append_images=frames[1:], duration=durations, quality=72)
    print(f"Wrote {TARGET}: {len(frames)} frames, {TARGET.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
