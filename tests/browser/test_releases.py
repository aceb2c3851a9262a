"""A release's addresses lead to the same numbers today, and its CSV is the start of today's.

With a built copy of a release first on PYTHONPATH, `python -P tests/browser/test_releases.py N`
writes the samples of release N.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

import lorenz_widget as lw
from tests.browser.drivers import Panel

STORED = Path(__file__).parents[1] / "panel" / "stored"
PEOPLE = [[1, 2], [3, 8], [9, 4], [5, 5], [0, 12]]
ROWS = {"pay": [1, 2, 9, 4, 4, 7], "savings": [0, 5, 30, 2, 9, 8], "year": [1, 1, 1, 2, 2, 2]}
TOUR = [{"title": "Taxed", "text": "A tax.", "rho": 0.4, "tax2": 0.5}]
PAGES = {
    "default": lambda: lw.LorenzPanel(),
    "table": lambda: lw.LorenzPanel(ROWS, ["pay", "savings"], group="year", tour=TOUR, step=0),
}
ADDRESSES = {
    "default": [
        "rho=-0.6&sigma1=0.5&sigma2=1.5&tax1=0.25&tax2=0.1&delta1=3&delta2=1.5&rank=0.3,0.7",
        "alphas=0.5,0.9&share=0.3,0.7&tool=trail&exact=true&plots=cells,ilf&sample=false",
        "controls=rho,readout,export&rho=0",
        "preset=world&group=1977&tax1=0.5",
        "preset=tax&rho=0",
        "preset=paper-trade-off",
        "source=class&rho=0",
        "source=survey&group=2016",
        "step=2&delta1=3",
    ],
    "table": ["group=2", "group=1&sigma2=0.5", "source=data-1/2", "source=lognormal", "step=1"],
}


def shown_at(page, path, address):
    page.goto("about:blank")
    page.goto(f"{path.as_uri()}#{address}")
    panel = Panel(page)
    # A page holds the survey as pooled points, whose result is never called final.
    gini = panel.gini() if "survey" in address else panel.final()
    assert "ignored" not in panel.root.text_content()
    return {"gini": gini, "step": int(panel.root.get_attribute("data-step"))}


def exports(page, path):
    panel = lw.LorenzPanel(people=PEOPLE, delta2=4, rank=(0.4, 0.8), alphas=[0.8])
    panel.pin("before")
    panel.tax1, panel.tax2 = 0.25, 0.5
    panel.to_html(path)
    page.goto(path.as_uri())
    (shown := Panel(page)).final()
    return {name.lower(): shown.export(f"{name} as CSV") for name in ("Indices", "Curves")}


@pytest.mark.parametrize("name", PAGES)
def test_addresses_lead_to_the_same_numbers(page, tmp_path, name):
    PAGES[name]().to_html(path := tmp_path / "page.html")
    samples = [json.loads(file.read_text("utf-8")) for file in STORED.glob("*/addresses.json")]
    assert samples
    for address, stored in (pair for sample in samples for pair in sample[name].items()):
        # The index is shown to three decimals, and the last may be rounded the other way.
        assert shown_at(page, path, address) == pytest.approx(stored, abs=1.1e-3), address


def test_a_released_csv_is_the_start_of_todays(page, tmp_path):
    for name, path in exports(page, tmp_path / "page.html").items():
        released, today = lw.read_table(STORED / f"release-2/{name}.csv"), lw.read_table(path)
        assert list(today)[: released.shape[1]] == list(released)
        numbers = released.select_dtypes("number").drop(columns="format")
        np.testing.assert_allclose(today[numbers.columns], numbers, atol=1e-5)
        assert list(today["resource1"]) == list(released["resource1"])


if __name__ == "__main__":
    from playwright.sync_api import sync_playwright

    from tests.browser.servers import launch_chromium

    folder, found = STORED / f"release-{sys.argv[1]}", {}
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        tab = launch_chromium(playwright).new_page()
        for name, make in PAGES.items():
            make().to_html(path := Path(scratch, f"{name}.html"))
            found[name] = {address: shown_at(tab, path, address) for address in ADDRESSES[name]}
        for name, path in exports(tab, Path(scratch, "page.html")).items():
            shutil.copyfile(path, folder / f"{name}.csv")
    (folder / "addresses.json").write_text(json.dumps(found, indent=2) + "\n")
