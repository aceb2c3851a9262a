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

from .panel import SLOWDOWN, slowed, thread_clock, watch

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "090f394"
WINDOW: ViewportSize = {"width": 1366, "height": 657}
ENDS = {"rho": (-0.8, 0.8), "sigma1": (0.2, 1.8), "tax1": (0.05, 0.85)}
FRAMES = 40
# The release is timed again after so many scenes, as a machine's speed drifts.
BETWEEN = 4


class Drag(NamedTuple):
    name: str
    panel: lw.LorenzPanel
    slider: str = "rho"
    by_keys: bool = False


def main() -> None:
    """Words on the command line choose the scenes whose names hold one."""
    chosen = [drag for drag in drags() if any(word in drag.name for word in sys.argv[1:] or [""])]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        old, new = released_page(Path(folder)), Path(folder) / "new.html"
        released, found = [], {}
        for k, (name, panel, slider, by_keys) in enumerate(chosen):
            if k % BETWEEN == 0:
                released.append(medians(browser, old))
            panel.to_html(new)
            found[name] = medians(browser, new, slider, by_keys)
        released.append(medians(browser, old))
    base = np.median(released, axis=0)
    print(f"Median frame in ms at full speed, and with the CPU {SLOWDOWN}× slower; processor time")
    for name, (quick, slow, busy) in {f"lognormal at {RELEASE}": base, **found}.items():
        ratios = f"{slow:6.1f} ({slow / base[1]:.2f}×) {busy:6.1f} ({busy / base[2]:.2f}×)"
        print(f"  {name:<26} {quick:6.1f} {ratios}")
    print("  (target: 16 at full speed, and 1.2× when slower)")
    print("The release's slowed runs:", ", ".join(f"{run[1]:.1f}" for run in released))


def drags() -> Iterator[Drag]:
    yield Drag("lognormal", lw.LorenzPanel())
    yield Drag("lognormal, by keys", lw.LorenzPanel(), by_keys=True)
    pinned = lw.LorenzPanel()
    pinned.pin()
    yield Drag("lognormal with a pin", pinned)
    for name in PRESETS:
        # Where all are equal, ρ moves nothing.
        yield Drag(name, lw.LorenzPanel(preset=name), "sigma1" if name == "equality" else "rho")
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


def medians(
    browser: Browser, path: Path, slider: str = "rho", by_keys: bool = False
) -> tuple[float, float, float]:
    """One drag in a new page: at full speed, then slowed, and then at full speed again.

    The third sweep keeps the slowed one's detail. Its processor time a frame is the figure that
    other work on the machine disturbs least.
    """
    page = browser.new_page(viewport=WINDOW)
    page.goto(path.as_uri())
    panel = Panel(page)
    watch(panel)
    busy_ms = thread_clock(page)
    start, end = ENDS[slider]
    places = {value: panel.thumb(slider, value) for value in (start, end)}

    def sweep(to: float) -> float:
        page.evaluate("take('frames')")
        if by_keys:
            for _ in range(FRAMES):
                page.keyboard.press("ArrowRight" if to == end else "ArrowLeft")
                page.evaluate("new Promise(requestAnimationFrame)")
        else:
            page.mouse.move(*places[to], steps=FRAMES)
        return float(np.median(page.evaluate("take('frames')")))

    panel.drag(slider, start, release=by_keys)
    quick = sweep(end)
    with slowed(page):
        slow = sweep(start)
    before = busy_ms()
    sweep(end)
    busy = (busy_ms() - before) / FRAMES
    page.close()
    return quick, slow, busy


if __name__ == "__main__":
    main()
