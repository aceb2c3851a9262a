"""Every notebook runs, and says only what it computes. Downloads come from loopback alone."""

import re
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from bqplot import Figure
from IPython.display import Markdown

import lorenz_widget as lw
from lorenz_widget import scf, surveys
from lorenz_widget.allocations import synthetic_survey
from tests.notebooks import claims, lessons, research_claims

pytestmark = pytest.mark.slow

CLAIMS = {
    "0-start": claims.start,
    "1-ranks": claims.ranks,
    "2-dependence": claims.dependence,
    "3-aversion": claims.aversion,
    "4-united-states": claims.united_states,
    "5-the-world": claims.the_world,
    "6-your-numbers": claims.your_numbers,
    "7-research-data": research_claims.data,
    "8-research-orders": research_claims.orders,
    "9-research-alternatives": research_claims.alternatives,
}
STATES = "4-united-states"
TEACHING = (lessons.ROOT / "docs" / "teaching.md").read_text("utf-8")


class Board(SimpleHTTPRequestHandler):
    """Hangs up, as a dead network does, while it has nothing to publish."""

    def do_GET(self):
        if any(Path(self.directory).iterdir()):
            super().do_GET()

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def published(tmp_path, monkeypatch):
    """The folder that stands in for the Board's site. It starts empty, as does the cache."""
    folder = tmp_path / "published"
    folder.mkdir()
    monkeypatch.chdir(tmp_path)
    handler = partial(Board, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("LORENZ_WIDGET_SCF_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("LORENZ_WIDGET_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield folder
        server.shutdown()


def checked_run(name):
    notebook, lesson = lessons.read(name), lessons.run(name)
    phrases = list(CLAIMS[name](lesson))
    assert lessons.faults(lessons.markdown(notebook), phrases, lessons.code(notebook)) == []
    return lesson


def said(lesson):
    return "\n".join(value.data for value in lesson.shown if isinstance(value, Markdown))


def titles(lesson):
    parts = [part for value in lesson.shown for part in getattr(value, "children", [value])]
    return [part.title for part in parts if isinstance(part, Figure)]


def change_in_words(lesson, before, after, design):
    pair = (lesson.table[lesson.table["year"] == year] for year in (after, before))
    samples = (lw.Allocation.from_frame(rows, **lesson.columns) for rows in pair)
    change = surveys.estimate_difference(*samples, resampling=design)
    words = "changed by {:+.3f}. The 95% interval runs from {:+.3f} to {:+.3f}."
    return words.format(change.value, *change.interval)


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


def write_replicates(folder, year, rows):
    """Synthetic replicate weights in the Board's layout."""
    first = rows[rows.Y1 % 10 == 1]
    counts = np.random.default_rng(year).poisson(1, (len(first), 30))
    columns = {f"mm{k}": column for k, column in enumerate(counts.T, 1)}
    columns |= {f"wt1b{k}": first.WGT for k in range(1, 31)}
    table = pd.DataFrame({"y1": first.Y1, **columns})
    zipped = {"method": "zip", "archive_name": "rw1.dta"}
    table.to_stata(folder / f"scf{year}rw1s.zip", write_index=False, compression=zipped)


@pytest.mark.parametrize("name", [name for name in CLAIMS if name != STATES])
def test_a_lesson_runs_and_its_numbers_hold(name):
    checked_run(name)


def test_offline_the_survey_lesson_says_what_needs_the_download(capsys):
    lesson = checked_run(STATES)
    assert capsys.readouterr().out.count("you may be offline") == 1
    assert said(lesson).count("This needs the download") == 4
    assert (len(lesson.panels), len(titles(lesson))) == (3, 2)


def test_the_survey_lesson_uses_what_it_can_get_and_names_its_method(published, tmp_path):
    for year, folder in [(2022, published), (2010, tmp_path / "cache")]:
        write_extract(folder, year, synthetic_extract(year))
        write_replicates(published, year, synthetic_extract(year))
    lesson = checked_run(STATES)
    assert "The waves in use are: 2010, 2022." in said(lesson)
    assert len(titles(lesson)) == 4
    assert "In the United States, inequality rose between 2010 and 2022" in said(lesson)
    assert "measured by the SCF's replicate weights" in said(lesson)
    designs = tuple(scf.replicate_weights(lesson.table.query(f"year == {y}")) for y in (2022, 2010))
    assert change_in_words(lesson, 2010, 2022, designs) in said(lesson)

    for folder in (published, tmp_path / "cache"):
        for year in (2010, 2022):
            (folder / f"scf{year}rw1s.zip").unlink()
    finding = lesson.compare_waves(2010, 2022).data
    assert "linearization, because the replicate weights could not be fetched" in finding
    assert change_in_words(lesson, 2010, 2022, surveys.Linearization()) in finding
    assert "some boxes hold clearly less in 2022, and none holds clearly more" in finding

    # The finding follows the data: the waves change places, and then one repeats the other.
    table = lesson.table
    table["year"] = 2010 + 2022 - table["year"]
    reversed_in_time = lesson.compare_waves(2010, 2022).data
    assert "inequality fell" in reversed_in_time
    assert "some boxes hold clearly more in 2022, and none holds clearly less" in reversed_in_time
    for column in ["income", "assets", "weight"]:
        table.loc[table["year"] == 2022, column] = table.loc[table["year"] == 2010, column].values
    with pytest.warns(lw.DataWarning, match="share rows"):
        repeated = lesson.compare_waves(2010, 2022).data
    assert re.search("(?s)no clear change.*could be luck.*no box", repeated)


def test_the_survey_lesson_holds_on_a_tenth_of_the_real_2022_wave(published, scf_frame):
    sample = scf_frame[scf_frame.Y1 // 10 % 10 == 0].drop(columns="implicate")
    write_extract(published, 2022, sample.assign(YY1=sample.Y1 // 10))
    assert "This needs two different waves. You have: 2022." in said(checked_run(STATES))


def test_the_teachers_answers_hold():
    answers = TEACHING[TEACHING.index("## Questions") : TEACHING.index("## The lessons")]
    assert lessons.faults(answers, list(claims.worked_answers())) == []


def test_the_teachers_plan_fills_the_class_and_links_to_the_right_steps_and_lessons():
    assert sum(map(int, re.findall(r"^\| (\d+) \|", TEACHING, re.MULTILINE))) == 50
    topics = ["'queue'", "'cells'", "Question C", "Question E", "Question F", "Question G"]
    steps = list(enumerate(map(str, lw.LorenzPanel(tour="lecture").tour), 1))
    firsts = [next(number for number, step in steps if topic in step) for topic in topics]
    assert list(map(int, re.findall(r"`#step=(\d+)`", TEACHING))) == firsts
    assert re.findall(r"notebooks/([\w-]+)\.ipynb", TEACHING) == list(CLAIMS)


def test_a_wrong_or_unchecked_number_is_caught():
    faults = lessons.faults("Of 5 people, the Gini is 0.40.", ["the Gini is 0.41"], ["range(5)"])
    assert faults == ["not in the text: the Gini is 0.41", "not checked: 0.40"]


@pytest.mark.parametrize("path", sorted(lessons.NOTEBOOKS.glob("*.ipynb")), ids=lambda p: p.stem)
def test_a_notebook_is_tested_stores_no_output_and_links_to_real_ones(path):
    notebook = lessons.read(path.stem)
    nbformat.validate(notebook)
    assert path.stem in CLAIMS
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert "widgets" not in notebook.metadata
    edition = "lorenz_lessons_edition"
    assert notebook.metadata[edition] == lessons.read("0-start").metadata[edition]
    text = lessons.markdown(notebook)
    assert set(re.findall(r"\]\(([\w-]+)\.ipynb\)", text)) <= set(CLAIMS)
    questions = re.findall(r"^\*\*(?:\d|Predict)\.\*\*", text, re.MULTILINE)
    answers = text.count("<summary>Show the answer")
    assert len(questions) == answers


@pytest.mark.parametrize("name", [name for name in CLAIMS if "research" not in name])
def test_a_student_sees_only_a_few_lines_of_code_at_a_time(name):
    for cell in lessons.read(name).cells:
        if "## For researchers" in cell.source:
            break
        if cell.cell_type == "code" and not cell.metadata.get("jupyter", {}).get("source_hidden"):
            assert len(cell.source.splitlines()) <= 5
