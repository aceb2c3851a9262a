"""Every number and answer in the lecture, worked out again, and what becomes of a reader's own."""

import json
import re

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.panel.tour.route import at_step
from tests.panel import test_tour
from tests.panel.test_tour import right_answer


def step_named(title, *, revealed=False):
    return test_tour.step_named(title, revealed=revealed, tour="lecture")


def test_no_right_choice_stands_out_as_the_longest():
    for step in lw.LorenzPanel(tour="lecture").tour:
        if choices := step.get("choices"):
            longest = max(len(choice["text"]) for choice in choices)
            assert any(len(c["text"]) == longest and not c["correct"] for c in choices)


def test_a_and_b():
    panel, words = step_named("Question A")
    shares = panel.lorenz_map.marginal_lorenz(np.linspace(0, 1, 6))[:, 0]
    assert [row[0] for row in panel.people] == [10, 20, 30, 40, 100]
    assert "add up to {:.0%}, {:.0%}, {:.0%}, {:.0%} and {:.0%}.".format(*shares[1:]) in words
    assert f"curve is {np.trapezoid(shares, dx=0.2):.2f}," in words
    assert panel.tour[panel.step - 1]["answer"] == pytest.approx(
        panel.lorenz_map.marginal_gini()[0]
    )

    panel, words = step_named("Question B")
    assert panel.tour[panel.step - 1]["answer"] == np.prod(panel.rank)
    panel, words = step_named("Question B, continued")
    income, wealth = panel.lorenz_map(panel.rank)
    assert f"hold {income:.0%} of the income and {wealth:.0%} of the wealth" in words
    assert (round(1 / income), right_answer(panel)) == (8, "An eighth")


@pytest.mark.parametrize(
    ("title", "in_intro"), [("Two towns", "Two Ginis are not enough"), ("The Gini of both",) * 2]
)
def test_steps_taken_from_the_introduction_show_its_scene_and_no_other_numbers(title, in_intro):
    (panel, words), (other, checked) = step_named(title), test_tour.step_named(in_intro)
    assert (panel._scene, panel._pins) == (other._scene, other._pins)
    assert set(re.findall(r"\d+\.\d+", words)) <= set(re.findall(r"\d+\.\d+", checked))


@pytest.mark.slow
def test_c_and_d():
    panel, words = step_named("Question C")
    low, high = (panel.lorenz_map for panel.rho in (-1, 1))
    assert f"from {low.gini():.2f} to {high.gini():.2f}." in words
    assert all(f"stays at {g:.2f}," in words for g in [*low.marginal_gini(), *high.marginal_gini()])
    assert right_answer(panel) == "One"

    panel, words = step_named("σ: how far apart")
    peak, end = (panel.gini for panel.rho in (panel.rho, 1))
    assert f"{peak:.3f} at ρ = 0.8, but {end:.3f} at ρ = 1" in words

    (before, words), (after, _) = (step_named("Question D", revealed=r) for r in (False, True))
    assert f"from {before.gini:.2f} to {after.gini:.2f}," in words
    assert (after._scene, right_answer(after)) == (before._scene, "Nobody")


@pytest.mark.slow
def test_e():
    panel, words = step_named("Question E", revealed=True)
    old, new = panel.pinned["1952"], panel.lorenz_map
    assert f"rose from {old.marginal_gini()[0]:.3f} to {new.marginal_gini()[0]:.3f}," in words
    assert f"fell from {old.gini():.3f} to {panel.gini:.3f}." in words
    assert right_answer(panel) == "Up and down"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("title", "cuts"),
    [
        ("Question F", "by {1:.3f}, and taxing income by {0:.3f}."),
        ("Question F, continued", "are {1:.3f} for wealth and {0:.3f} for income."),
    ],
)
def test_f(title, cuts):
    panel, words = step_named(title)
    income, wealth = (lw.LorenzMap(panel.allocation.taxed(t)).gini() for t in ((0.3, 0), (0, 0.3)))
    assert cuts.format(panel.gini - income, panel.gini - wealth) in words
    assert (wealth < income, right_answer(panel)) == (True, "On wealth")
    assert step_named(title, revealed=True)[0].gini == pytest.approx(wealth, abs=1e-6)


def test_g_and_the_gini_below_zero():
    panel, words = step_named("Question G", revealed=True)
    assert panel.gini == pytest.approx(0, abs=1e-9)
    middle = float(re.search(r"([\d.]+) of each", words)[1])
    panel.people = [(1, 3), (middle, middle), (3, 1)]
    assert panel.gini == pytest.approx(0, abs=1e-6)

    panel, words = step_named("Below zero")
    assert f"is −{-panel.gini:.3f}." in words


def test_answers_are_a_table_that_stays_out_of_pages_and_goes_with_its_tour(tmp_path):
    panel = lw.LorenzPanel(tour="lecture", step=2)
    assert list(panel.answers) == ["step", "question", "answer", "correct", "format"]
    assert panel.answers.empty
    question = "What is their Gini, to two decimals?"
    first = {"step": 2, "question": question, "answer": 0.123456, "correct": False}
    panel._touring = panel._touring | {"chosen": {"2": 0.123456}}
    panel._become(at_step(panel._state(), 2) | {"_answers": [first, first | {"question": "Other"}]})
    assert panel.answers.to_dict("records") == [first | {"format": 1}]
    panel.reset()
    assert panel.plots == ("queue", "lorenz")

    panel.to_html(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    state = json.loads(re.search(r'id="state">(.*?)</script>', page)[1])
    assert (state["plots"], state["_answers"], state["_touring"]["chosen"]) == (["queue"], [], {})
    panel.tour = panel.tour[:3]
    panel.step = 2
    assert (len(panel.answers), panel.plots) == (0, ("queue",))
