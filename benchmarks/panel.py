"""The panel in JupyterLab and as a page: from input to painted frame, and from rest to final."""

import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, ViewportSize, sync_playwright

import lorenz_widget as lw
from tests.browser.drivers import Notebook, Panel
from tests.browser.servers import Server, jupyter, launch_chromium

from .large_data import survey

SCF = Path(__file__).resolve().parents[2] / "shared" / "data" / "scfp2022excel.zip"
SLOWDOWN = 4
WINDOW: ViewportSize = {"width": 1366, "height": 900}


def main() -> None:
    subjects = {"lognormal": ("", 0.4)}
    if SCF.exists():
        subjects["SCF 2022"] = (repr(str(SCF)), 3.0)
    else:
        print(f"Skipping the survey, which needs {SCF.name} in ../shared/data.")
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyter("jupyterlab", folder) as server,
        sync_playwright() as playwright,
    ):
        browser = launch_chromium(playwright)
        for name, (data, final_target) in subjects.items():
            page = browser.new_page(viewport=WINDOW)
            Notebook.run(page, server, f"lw.LorenzPanel({data})")
            print(name)
            drags(Panel(page))
            finals(Panel(page), f"target: {final_target:g}")
            page.close()
        without_python(browser.new_page(viewport=WINDOW), Path(folder) / "panel.html")
        upload_a_million_rows(browser.new_page(), server)


def upload_a_million_rows(page: Page, server: Server) -> None:
    survey(1_000_000).to_csv(path := server.folder / "million.csv", index=False)
    Notebook.run(page, server, "lw.LorenzPanel()")
    panel = Panel(page)
    panel.final()
    began = time.perf_counter()
    panel.upload(path)
    panel.load()
    # Unlike an assertion, this looks at every frame.
    page.wait_for_function("document.querySelector('.lp-status').textContent.includes('summary')")
    seconds, size = time.perf_counter() - began, path.stat().st_size / 1e6
    print(f"A million rows ({size:.0f} MB), upload to final result: {seconds:.1f} s (target: 10)")


def without_python(page: Page, path: Path) -> None:
    print("lognormal, as a page with no Python")
    lw.LorenzPanel().to_html(path)
    page.goto(path.as_uri())
    panel = Panel(page)
    watch(panel)
    finals(panel, "at full speed")
    with slowed(page):
        finals(panel, f"page and worker {SLOWDOWN}× slower", shift=0.03)
    page.close()


def watch(panel: Panel) -> None:
    panel.final()
    panel.page.evaluate(Path(__file__).with_name("frames.js").read_text())


@contextmanager
def slowed(page: Page) -> Iterator[None]:
    """Chromium slows the page's own thread, and `frames.js` any worker."""
    devtools = page.context.new_cdp_session(page)

    def slow_by(rate: int) -> None:
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": rate})
        page.evaluate("slowWorkers", rate)

    slow_by(SLOWDOWN)
    yield
    slow_by(1)


def thread_clock(page: Page) -> Callable[[], float]:
    """The processor time that the page's own thread has used."""
    devtools = page.context.new_cdp_session(page)
    devtools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy_ms() -> float:
        metrics = devtools.send("Performance.getMetrics")["metrics"]
        return 1000 * next(m["value"] for m in metrics if m["name"] == "TaskDuration")

    return busy_ms


def drags(panel: Panel) -> None:
    page = panel.page
    watch(panel)
    busy_ms = thread_clock(page)

    @contextmanager
    def timed(work: str, target: str) -> Iterator[None]:
        """The thread's own time is the steadier figure on a shared machine, unless it is slowed."""
        panel.painted()
        page.evaluate("take('frames')")
        before = busy_ms()
        yield
        panel.painted()
        times = page.evaluate("take('frames')")
        median, slow = np.percentile(times, [50, 95])
        print(
            f"  {work:<28} median {median:5.1f} ms, 95% {slow:5.1f} ms of {len(times)}, "
            f"thread {(busy_ms() - before) / len(times):5.1f} ms  (target: {target})"
        )

    def sweep_rho(work: str, target: str) -> dict[float, float]:
        """Returns the index that was shown at each ρ."""
        panel.drag("rho", -1, steps=5, release=False)
        page.evaluate("take('shown')")
        with timed(work, target):
            for end in (1, -1):
                page.mouse.move(*panel.thumb("rho", end), steps=100)
        page.mouse.up()
        panel.final()
        return dict(sorted(page.evaluate("take('shown')")))

    with timed("dragging δ", "one frame, 16.7"):
        panel.drag("delta1", 10, steps=45)
    panel.set("delta1", 2)
    panel.more()
    with timed("switching an α", "one frame, 16.7"):
        for _ in range(10):
            panel.button("0.9").click()
    handle = panel.root.locator(".lp-rank").bounding_box()
    panel.root.locator(".lp-rank").hover()
    with timed("dragging the rank", "one frame, 16.7"):
        page.mouse.down()
        page.mouse.move(handle["x"] + 100, handle["y"] - 80, steps=45)
        page.mouse.up()

    sweep_rho("dragging ρ", "16 and 40")
    with slowed(page):
        shown = sweep_rho(f"dragging ρ, CPU {SLOWDOWN}× slower", "median 50")
    report_index(panel, shown)


def report_index(panel: Panel, shown: dict[float, float]) -> None:
    """Jitter is the furthest that the index strays from the line between its neighbours."""
    rhos, indices = np.array(list(shown.items())).T
    along = (rhos[1:-1] - rhos[:-2]) / (rhos[2:] - rhos[:-2])
    strays = np.abs(indices[1:-1] - indices[:-2] - along * (indices[2:] - indices[:-2]))
    # Towards ρ = ±1 the true index itself bends sharply.
    jitter = strays[np.abs(rhos[1:-1]) <= 0.9].max()
    errors = []
    for rho in rhos[:: len(rhos) // 5]:
        panel.set("rho", rho)
        errors.append(abs(panel.final() - shown[rho]))
    print(
        f"  {'the index in that drag':<28} off by {max(errors):.3f} at most, of {len(errors)}; "
        f"jitter {jitter:.4f}  (target: 0.005; rounding alone gives 0.001)"
    )


def finals(panel: Panel, note: str, shift: float = 0) -> None:
    """A second call needs a `shift`, or it would meet results that are remembered."""
    panel.page.evaluate("take('finals')")
    for rho in np.array([-0.8, -0.4, 0, 0.3, 0.5, 0.7, 0.9]) + shift:
        panel.drag("rho", rho)
        panel.final()
    seconds = np.array(panel.page.evaluate("take('finals')")) / 1000
    print(
        f"  {'rest to final result':<28} median {np.median(seconds):5.2f} s,  "
        f"worst {seconds.max():4.2f} s of {len(seconds)}  ({note})"
    )


if __name__ == "__main__":
    main()
