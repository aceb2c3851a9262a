"""Tours as TOML files, as a teacher's editor saves them."""

import re
from pathlib import Path

import pytest

import lorenz_widget as lw
from lorenz_widget import launcher

TOUR = '''# Week 3
[[step]]
text = """Café society,
in two lines: 5 € each."""
share = [0.2, 0.3]

[[step]]
text = "Guess."
answer = 0.52
within = 0.01
share = "none"
reveal = { rho = -0.5 }
'''
STEPS = (
    {"text": "Café society,\nin two lines: 5 € each.", "share": [0.2, 0.3]},
    {"text": "Guess.", "answer": 0.52, "within": 0.01, "share": None, "reveal": {"rho": -0.5}},
)


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("week3.toml").write_text(TOUR, "utf-8")
    return Path("week3.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16-le", "utf-16-be"])
def test_each_of_notepads_encodings_is_read(panel, file, encoding):
    mark = "\ufeff" if "16" in encoding else ""
    file.write_text(mark + TOUR, encoding, newline="\r\n")
    panel.tour = file
    assert (panel.tour, panel.step, panel.share) == (STEPS, 1, (0.2, 0.3))


def test_notepads_ansi_is_read_and_its_ending_is_pointed_out(panel):
    Path("old.toml.txt").write_text(TOUR, "cp1252", newline="\r\n")
    with pytest.raises(lw.InputError, match=r"Did you mean 'old\.toml\.txt'"):
        panel.tour = "old.toml"
    with pytest.warns(lw.DataWarning, match="read as cp1252"):
        panel.tour = "old.toml.txt"
    assert panel.tour == STEPS


def test_a_year_needs_no_quotes(panel, file):
    choices = 'choices = [{ text = 1992 }, { text = 2016 }]\nexplanation = "Why."'
    file.write_text(f'[[step]]\ntext = "When?"\n{choices}\npins = [{{ name = 1992 }}]', "utf-8")
    panel.tour = file
    assert [choice["text"] for choice in panel.tour[0]["choices"]] == ["1992", "2016"]
    assert list(panel.pinned) == ["1992"]


@pytest.mark.parametrize(
    ("typed", "instead", "message"),
    [
        ('"Guess."', "“Guess.”", "line 8 of week3.toml, 'text = “Guess.”'"),
        ("0.52", "0,52", "line 9 .*decimal point"),
        ('each."""', "each.", "line 3 "),
        ("0.2, 0.3]", "0.2, 0.3", "line 5 "),
        ("within", "answer", "line 10 "),
        ("[[step]]", "[[steps]]", r"line 2 .*\[\[step\]\]"),
        ("# Week 3", '\ntitle = "Week 3"', r"line 2 .*\[\[step\]\]"),
        (TOUR, "", r"line 1 .*\[\[step\]\]"),
        (TOUR, "PK\3\4\1\2\5\6", "not plain text"),
        ("within", "withn", "step 2 .*'withn'"),
        ("0.52", '"half"', "step 2 .*answer must be"),
        ("0.52", "nan", "step 2 .*answer must be"),
        ("0.01", "-1", "step 2 .*within must be"),
        ("answer = 0.52", "", "step 2 .*within needs answer"),
        ('"Guess."', "2024-01-01", "step 2 .*text must be"),
    ],
)
def test_a_mistake_is_named_with_its_line_or_step(panel, file, typed, instead, message):
    file.write_text(TOUR.replace(typed, instead, 1), "utf-8")
    with pytest.raises(lw.InputError, match=message):
        panel.tour = "week3.toml"
    assert panel.step == 0


def test_settings_carry_the_steps_and_neither_they_nor_a_browser_open_a_file(file, panel):
    settings = lw.LorenzPanel(tour=file, step=2).settings()
    with pytest.raises(lw.InputError, match="tour of settings"):
        lw.LorenzPanel.from_settings(settings | {"tour": "week3.toml"})
    with pytest.raises(lw.InputError, match="may not name a file"):
        panel.set_state({"tour": "week3.toml"})
    file.unlink()
    again = lw.LorenzPanel.from_settings(settings)
    assert (settings["format"], again.tour, again.step) == (3, STEPS, 2)


@pytest.mark.parametrize(("name", "version"), [("intro", 2), ("lecture", 3)])
def test_a_copy_of_a_built_in_tour_is_that_tour_and_is_never_overwritten(name, version, capsys):
    launcher.main(["--copy-tour", name])
    settings = lw.LorenzPanel(tour=f"{name}.toml").settings()
    assert (settings["tour"], settings["format"]) == (name, version)
    Path(f"{name}.toml").write_text("mine")
    with pytest.raises(SystemExit):
        launcher.main(["--copy-tour", name])
    assert "exists" in capsys.readouterr().err
    assert Path(f"{name}.toml").read_text() == "mine"


def test_the_command_makes_a_page_of_a_file_or_says_why_not(capsys):
    launcher.main(["--page", "week3.html", "--tour", "week3.toml"])
    page = Path("week3.html").read_text("utf-8")
    assert '"Guess."' in page
    for arguments, message in [(["--page", "week3.html"], "'week4.toml'"), ([], "needs --page")]:
        with pytest.raises(SystemExit):
            launcher.main([*arguments, "--tour", "week4.toml"])
        assert message in capsys.readouterr().err
    assert Path("week3.html").read_text("utf-8") == page


def test_the_manuals_tour_is_right(file):
    manual = (Path(__file__).parents[2] / "docs" / "tour.md").read_text("utf-8")
    file.write_text(re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1], "utf-8")
    panel = lw.LorenzPanel(tour=file)
    assert panel.gini == pytest.approx(panel.tour[0]["answer"], abs=0.005)
