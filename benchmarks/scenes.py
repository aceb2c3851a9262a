"""A drag in every preset, side by side with the plain lognormal of the second release."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser, ViewportSize, sync_playwright

import lorenz_widget as lw
from lorenz_widget.panel.scenes.presets import PRESETS
from tests.browser.drivers import Panel
from tests.browser.servers import launch_chromium

from .panel import SLOWDOWN, slowed, watch

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "090f394"
WINDOW: ViewportSize = {"width": 1366, "height": 657}
ENDS = {"rho": (-0.8, 0.8), "sigma1": (0.2, 1.8), "tax1": (0.05, 0.85)}
FRAMES, ROUNDS = 30, 5


class Drag(NamedTuple):
    name: str
    panel: lw.LorenzPanel
    slider: str = "rho"
    by_keys: bool = False


def main() -> None:
    """Words on the command line choose the scenes whose names hold one."""
    chosen = [drag for drag in drags() if any(word in drag.name for word in sys.argv[1:] or [""])]
    print(f"Median frame in ms at full speed (target: 16), and with the CPU {SLOWDOWN}× slower,")
    print(f"over the plain lognormal of {RELEASE} (target: 1.2) with the range of {ROUNDS} rounds")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        release = Dragged(browser, released_page(Path(folder)))
        for name, panel, slider, by_keys in chosen:
            panel.to_html(path := Path(folder) / "new.html", min_rows=1)
            own = Dragged(browser, path, slider, by_keys)
            # By turns, since a shared machine's speed drifts within seconds.
            rounds = np.array([[own.slowed(), release.slowed()] for _ in range(ROUNDS)])
            slow, ratios = np.median(rounds[:, 0]), rounds[:, 0] / rounds[:, 1]
            spread = f"{np.median(ratios):.2f}× ({ratios.min():.2f} to {ratios.max():.2f})"
            print(f"  {name:<26} {own.at_full_speed:5.1f} {slow:6.1f}  {spread}", flush=True)
            own.page.close()
        print(f"  {f'lognormal at {RELEASE}':<26} {release.at_full_speed:5.1f}")


def drags() -> Iterator[Drag]:
    yield Drag("lognormal", lw.LorenzPanel())
    yield Drag("lognormal, by keys", lw.LorenzPanel(), by_keys=True)
    pinned = lw.LorenzPanel()
    pinned.pin()
    yield Drag("lognormal with a pin", pinned)
    for name in PRESETS:
        # Where all are equal, ρ moves nothing.
        yield Drag(name, lw.LorenzPanel(preset=name), "sigma1" if name == "equality" else "rho")
    years = lw.LorenzPanel(preset="us")
    years.pin()
    yield Drag("us with a pin", years)
    top = lw.LorenzPanel(preset="tax")
    top.tax2, top.threshold1, top.threshold2 = 0.2, 2, 5
    yield Drag("tax on the top", top)
    yield Drag("tax on the top, its rate", top, "tax1")


def released_page(folder: Path) -> Path:
    """Built from git's history, with this tree's Node packages."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
    (folder / "node_modules").symlink_to(ROOT / "node_modules")
    static = Path("lorenz_widget/panel/static")
    shutil.copytree(ROOT / static, folder / static)
    node = ["node", "--preserve-symlinks", "js/src/build.mjs"]
    subprocess.run(node, cwd=folder, check=True)
    code = "import lorenz_widget as lw; lw.LorenzPanel().to_html('release.html')"
    own = os.environ | {"PYTHONPATH": str(folder)}
    subprocess.run([sys.executable, "-c", code], cwd=folder, env=own, check=True)
    return folder / "release.html"


class Dragged:
    """A page whose slider is swept back and forth, first at full speed."""

    def __init__(self, browser: Browser, path: Path, slider: str = "rho", by_keys: bool = False):
        self.page = browser.new_page(viewport=WINDOW)
        self.page.goto(path.as_uri())
        self._panel, self._slider, self._by_keys = Panel(self.page), slider, by_keys
        watch(self._panel)
        # Between sweeps one page's worker would take a core from the other page.
        self.page.evaluate("() => { Worker.prototype.postMessage = () => {}; }")
        self._ends = ENDS[slider]
        self._panel.drag(slider, self._ends[0], release=by_keys)
        self.at_full_speed = float(np.median([self._sweep() for _ in range(3)]))
        self.slowed()  # The detail drops within the first slow sweep.

    def slowed(self) -> float:
        with slowed(self.page):
            return self._sweep()

    def _sweep(self) -> float:
        self._ends = to, start = self._ends[::-1]
        self.page.evaluate("take('frames')")
        if self._by_keys:
            for _ in range(FRAMES):
                self.page.keyboard.press("ArrowRight" if to > start else "ArrowLeft")
                self._panel.painted()
        else:
            self.page.mouse.move(*self._panel.thumb(self._slider, to), steps=FRAMES)
        return float(np.median(self.page.evaluate("take('frames')")))


if __name__ == "__main__":
    main()
