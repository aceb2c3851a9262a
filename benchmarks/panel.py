"""The panel in JupyterLab: from input to painted frame, and from rest to the final result."""

import tempfile
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, sync_playwright

from tests.browser.drivers import Notebook, Panel
from tests.browser.servers import Server, jupyter, launch_chromium

from .large_data import survey

SCF = Path(__file__).resolve().parents[2] / "shared" / "data" / "scfp2022excel.zip"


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
            page = browser.new_page(viewport={"width": 1366, "height": 900})
            Notebook.run(page, server, f"lw.LorenzPanel({data})")
            print(name)
            measure(page, final_target)
            page.close()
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


def measure(page: Page, final_target: float) -> None:
    panel = Panel(page)
    panel.final()
    page.evaluate(Path(__file__).with_name("frames.js").read_text())

    def report(work: str, target: str) -> None:
        panel.painted()
        times = page.evaluate("takeTimes('frames')")
        median, slow = np.percentile(times, [50, 95])
        print(
            f"  {work:<28} median {median:5.1f} ms, 95% {slow:5.1f} ms of {len(times)}  ({target})"
        )

    def sweep_rho() -> None:
        panel.drag("rho", -1, steps=5, release=False)
        page.evaluate("takeTimes('frames')")
        for end in (1, -1):
            page.mouse.move(*panel.thumb("rho", end), steps=100)
        page.mouse.up()

    panel.drag("delta1", 10, steps=45)
    report("dragging δ", "target: one frame, 16.7")
    for _ in range(10):
        panel.button("0.9").click()
    report("switching an α", "target: one frame, 16.7")
    handle = panel.root.locator(".lp-rank").bounding_box()
    panel.root.locator(".lp-rank").hover()
    page.mouse.down()
    page.mouse.move(handle["x"] + 100, handle["y"] - 80, steps=45)
    page.mouse.up()
    report("dragging the rank", "target: one frame, 16.7")

    sweep_rho()
    report("dragging ρ", "target: 16 and 40")
    panel.final()
    devtools = page.context.new_cdp_session(page)
    devtools.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    sweep_rho()
    report("dragging ρ, CPU 4× slower", "target: median 50")
    devtools.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    panel.final()

    page.evaluate("takeTimes('finals')")
    for rho in (-0.8, -0.4, 0, 0.3, 0.5, 0.7, 0.9):
        panel.drag("rho", rho)
        panel.final()
    seconds = np.array(page.evaluate("takeTimes('finals')")) / 1000
    print(
        f"  {'rest to final result':<28} median {np.median(seconds):5.2f} s,  "
        f"worst {seconds.max():4.2f} s of {len(seconds)}  (target: {final_target:g})"
    )


if __name__ == "__main__":
    main()
