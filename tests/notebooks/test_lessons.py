"""Every notebook runs, and says only what it computes. Downloads come from loopback alone."""

import re
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
import pandas as pd
import pytest

from lorenz_widget.allocations import synthetic_survey
from tests.notebooks import lessons

CLAIMS = {
    "0-start": "start",
    "1-ranks": "ranks",
    "2-dependence": "dependence",
    "3-aversion": "aversion",
    "4-united-states": "united_states",
    "5-your-data": "your_data",
    "6-alternatives": "alternatives",
}
STATES = "4-united-states"


@pytest.fixture(autouse=True)
def published(tmp_path, monkeypatch):
    """The folder that stands in for the Board's site. It starts empty, as does the cache."""
    folder = tmp_path / "published"
    folder.mkdir()
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("LORENZ_WIDGET_SCF_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("LORENZ_WIDGET_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield folder
        server.shutdown()


def checked_run(name, folder):
    printed, phrases = lessons.run(name, CLAIMS[name], folder)
    assert lessons.faults(name, phrases) == []
    return printed


def synthetic_extract(year):
    """A synthetic wave in the form of the Board's extract, with five implicates."""
    wave = synthetic_survey(200).query("year == @year")
    implicates = [
        pd.DataFrame(
            {
                "YY1": wave.household,
                "Y1": 10 * wave.household + k,
                "WGT": wave.weight,
                "AGE": wave.age,
                "RACE": 1 + wave.household % 3,
                "INCOME": wave.income + 100 * k,
                "ASSET": wave.wealth,
                "NETWORTH": wave.wealth - 5000,
            }
        )
        for k in range(1, 6)
    ]
    return pd.concat(implicates)


def write_extract(folder, year, rows):
    folder.mkdir(exist_ok=True)
    with zipfile.ZipFile(folder / f"scfp{year}excel.zip", "w") as archive:
        archive.writestr(f"SCFP{year}.csv", rows.to_csv(index=False))


@pytest.mark.parametrize("name", [name for name in CLAIMS if name != STATES])
def test_a_lesson_runs_and_its_numbers_hold(name, tmp_path):
    checked_run(name, tmp_path)


def test_with_no_wave_the_survey_lesson_says_so_and_uses_synthetic_data(tmp_path):
    printed = checked_run(STATES, tmp_path)
    assert "Cannot fetch the 2022 SCF" in printed
    assert "SYNTHETIC" in printed


def test_the_survey_lesson_uses_what_it_can_fetch_and_what_is_cached(published, tmp_path):
    write_extract(published, 2022, synthetic_extract(2022))
    write_extract(tmp_path / "cache", 2010, synthetic_extract(2010))
    printed = checked_run(STATES, tmp_path)
    assert "Survey of Consumer Finances: 2010 2022" in printed
    assert "SYNTHETIC" not in printed


def test_the_survey_lesson_holds_on_a_tenth_of_the_real_2022_wave(published, scf_frame, tmp_path):
    sample = scf_frame[scf_frame.Y1 // 10 % 10 == 0].drop(columns="implicate")
    write_extract(published, 2022, sample.assign(YY1=sample.Y1 // 10))
    assert "Survey of Consumer Finances: 2022" in checked_run(STATES, tmp_path)


def test_a_wrong_or_unchecked_number_is_caught():
    faults = lessons.faults("1-ranks", ["The Gini is 0.41"])
    assert {"not in the text: The Gini is 0.41", "not checked: 0.40"} <= set(faults)


@pytest.mark.parametrize("path", sorted(lessons.NOTEBOOKS.glob("*.ipynb")), ids=lambda p: p.stem)
def test_a_notebook_is_tested_stores_no_output_and_links_to_real_ones(path):
    notebook = lessons.read(path.stem)
    nbformat.validate(notebook)
    assert path.stem in CLAIMS
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert "widgets" not in notebook.metadata
    text = lessons.markdown(notebook)
    assert set(re.findall(r"\]\(([\w-]+)\.ipynb\)", text)) <= set(CLAIMS)
    assert len(re.findall(r"^\*\*\d\.\*\*", text, re.MULTILINE)) == text.count("<details>")
