"""A class run from a page: the clicker, answers that come back, a reload, and a slide deck."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import lorenz_widget as lw
from tests.browser.drivers import Panel
from tests.browser.test_access import serious_findings
from tests.browser.test_tour import CUT_OFF, LAPTOP, at_step

LECTURE = lw.LorenzPanel(tour="lecture").tour
CHOICES = [{"text": "=Up", "correct": True}, {"text": "Down"}]
QUIZ = [
    {"text": "One", "question": 'Is it "up", or not?', "choices": CHOICES, "explanation": "Why."},
    {"text": "Two", "answer": 0.52, "within": 0.01, "reveal": {"rho": -0.5}},
    {"text": "Three", "choices": [{"text": "A"}, {"text": "B"}], "explanation": "A vote."},
    {"text": "Four", "answer": 1234567},
]
RECORD_DRAWN_TEXT = """window.drawn = [];
const { fillText } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
  window.drawn.push(text);
  fillText.call(this, text, ...rest);
};"""
ALL_WORDS = """(root) => {
  const shown = [...root.querySelectorAll("*")].filter((node) => node.checkVisibility());
  const names = ["aria-label", "aria-description", "aria-valuetext", "title"];
  const said = shown.flatMap((node) => names.map((name) => node.getAttribute(name)));
  return [root.innerText, ...said, ...window.drawn].join(" ");
}"""


def record_drawn_text(page):
    # A plot that builds up writes its labels last.
    page.emulate_media(reduced_motion="reduce")
    page.add_init_script(RECORD_DRAWN_TEXT)


def results(text):
    """Numbers with the digits of a result. Axes and the rank have round ones."""
    found = re.findall(r"0\.\d\d+|\d+(?:\.\d)?%", text)
    return {n for n in found if not re.fullmatch(r"\d*0%|0\.01|0\.50", n)}


def test_page_down_alone_gives_the_whole_lecture_and_no_answer_comes_early(exported, page):
    page.set_viewport_size(LAPTOP)
    record_drawn_text(page)
    panel = exported(tour="lecture")
    reply = panel.root.locator(".lp-tour-answer")
    for number, step in enumerate(LECTURE, 1):
        at_step(panel, number)
        panel.final()
        if "question" in step:
            asked = f"{step['text']} {step['question']}"
            assert results(panel.root.evaluate(ALL_WORDS)) <= results(asked), step["title"]
            expect(reply).to_be_hidden()
            expect(panel.root.locator("input[type=range]:visible, [data-correct]")).to_have_count(0)
            assert number != 2 or serious_findings(page) == []
            page.keyboard.press("PageDown")
            expect(reply).to_contain_text(step.get("choices", [step])[0]["explanation"])
            at_step(panel, number)
            panel.final()
        if step["title"] == "Question A":
            assert "0.400" in results(panel.root.evaluate(ALL_WORDS))
        if step["title"] == "Question C":
            expect(panel.named("rho")).to_be_visible()
        assert panel.root.evaluate(CUT_OFF, LAPTOP["height"]) <= 1, step["title"]
        expect(panel.notice).to_have_count(0)
        page.evaluate("window.drawn = []")
        page.keyboard.press("PageDown")
    at_step(panel, 0)
    expect(panel.named("answers")).to_be_hidden()


def test_a_teachers_question_keeps_the_index_out_of_the_plots_and_the_legend(exported, page):
    record_drawn_text(page)
    scene = {"source": "class", "pins": [{"name": "Other", "sigma1": 2}], "controls": ["pins"]}
    scene["alphas"] = [0.8]
    panel = exported(tour=[{"text": "Guess", "answer": 1, "plots": ["lorenz", "curves"], **scene}])
    panel.final()
    assert not results(panel.root.evaluate(ALL_WORDS))
    expect(panel.root.locator(".lp-verdict")).to_be_hidden()
    page.keyboard.press("PageDown")
    panel.painted()
    assert {"0.292", "0.386"} <= results(panel.root.evaluate(ALL_WORDS))


def test_an_index_below_zero_and_a_curve_beyond_equalitys_are_explained(exported, page):
    panel = exported(people=[(10, 30), (21, 21), (30, 10)])
    notes = panel.root.locator(".lp-notes")
    expect(notes).to_contain_text("An index below 0, or a curve beyond equality's, does not mean")
    page.evaluate("location.hash = 'delta1=4&delta2=4'")
    expect(notes).to_contain_text("A curve beyond equality's does not mean")
    for address in ("preset=equality", "source=lognormal&rho=-1"):
        page.evaluate("(address) => { location.hash = address; }", address)
        expect(notes).not_to_contain_text("does not mean", use_inner_text=True)
        panel.final()
        assert "does not mean" not in notes.inner_text()


def saved_answers(panel):
    with panel.page.expect_download() as download:
        panel.named("answers").click()
    return pd.read_csv(download.value.path(), dtype=str, keep_default_na=False)


def test_first_answers_survive_back_a_reload_and_the_end_and_are_saved(exported, page):
    panel = exported(tour=QUIZ)
    reply, box = panel.root.locator(".lp-tour-answer"), panel.named("answer")
    expect(panel.named("answers")).to_be_hidden()
    panel.button("=Up").click()
    panel.button("Down").click()
    page.keyboard.press("PageDown")
    at_step(panel, 2)
    box.fill("about half")
    box.press("Enter")
    expect(reply).to_be_hidden()
    for typed, words in [("0,6", "Not quite. The answer is 0.52."), ("53 %", "Yes.")]:
        box.fill(typed)
        box.press("Enter")
        expect(reply).to_contain_text(words)

    page.reload()
    at_step(panel, 2)
    expect(box).to_have_value("0.53")
    expect(panel.named("rho")).to_have_value("-0.5")
    panel.named("back").click()
    expect(panel.button("Down")).to_have_attribute("aria-pressed", "true")
    for _ in range(3):
        panel.named("next").click()
    box.fill("1.234.567")
    box.press("PageDown")
    panel.named("back").click()
    panel.button("B").click()
    panel.button("Leave the tour").click()
    assert saved_answers(panel).to_dict("list") == {
        "step": ["1", "2", "3", "4"],
        "question": ['Is it "up", or not?', "Two", "Three", "Four"],
        "answer": ["'=Up", "0.6", "B", "1234567"],
        "correct": ["true", "false", "", "true"],
        "format": ["1"] * 4,
    }
    expect(panel.notice).to_contain_text("not for exams")
    expect(panel.named("lecture")).to_be_hidden()
    panel.named("tour").click()
    expect(reply).to_be_hidden()


def test_a_notebook_switches_to_the_lecture_and_has_the_answers(lab):
    notebook, panel = lab()
    panel.named("lecture").click()
    panel.named("next").click()
    panel.named("answer").fill("40%")
    panel.button("Check").click()
    notebook.wait_for("len(panel.answers) == 1 and panel.plots == ('queue', 'lorenz')")
    assert notebook.value("panel.answers.values.tolist()") == [
        [2, "What is their Gini, to two decimals?", 0.4, True, 1]
    ]
    assert notebook.value("list(panel.answers)") == list(saved_answers(panel))
    notebook.execute("panel.step = 3; panel.step = 2")
    expect(panel.root.locator(".lp-tour-answer")).to_contain_text("Yes.")
    assert notebook.value("panel.settings()['tour']") == "lecture"


@pytest.mark.parametrize("inline", [False, True])
def test_in_a_deck_the_clicker_turns_the_slides_and_moves_no_slider(page, tmp_path, inline):
    lw.LorenzPanel().to_html(tmp_path / "panel.html")
    (tmp_path / "deck.html").write_text('<iframe src="panel.html" width=1200 height=700></iframe>')
    page.goto((tmp_path / ("panel.html" if inline else "deck.html")).as_uri())
    page.evaluate("""() => {
      document.body.className = "reveal";
      window.turns = 0;
      document.addEventListener("keydown", ({ keyCode }) => { window.turns += keyCode === 34; });
      window.onmessage = ({ data }) => { window.turns += JSON.parse(data).method === "next"; };
    }""")
    panel = Panel(page if inline else page.frames[1])
    rho = panel.named("rho")
    rho.click()
    touched = rho.input_value()
    for key in ("PageDown", "PageDown", "PageUp"):
        page.keyboard.press(key)
        assert rho.input_value() == touched
    page.wait_for_function("window.turns === 2")
