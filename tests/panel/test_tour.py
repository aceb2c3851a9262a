import json

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.panel.tour.route import at_step

CHOICES = [{"text": "Up", "explanation": "Yes."}, {"text": "Down", "explanation": "No."}]


def step_named(title, *, revealed=False, tour="intro"):
    """A built-in tour at a step, and all the words of that step."""
    panel = lw.LorenzPanel(tour=tour)
    number = 1 + [step["title"] for step in panel.tour].index(title)
    panel._become(at_step(panel._state(), number, revealed=revealed))
    return panel, json.dumps(panel.tour[number - 1], ensure_ascii=False)


def right_answer(panel):
    (right,) = [c["text"] for c in panel.tour[panel.step - 1]["choices"] if c["correct"]]
    return right


def test_a_tour_is_offered_and_starts_only_when_it_is_passed():
    assert (lw.LorenzPanel().step, len(lw.LorenzPanel().tour)) == (0, 16)
    assert (lw.LorenzPanel(tour="intro").step, lw.LorenzPanel(tour=None).tour) == (1, ())
    assert lw.LorenzPanel(tour="intro", step=4).plots == ("points", "cells")
    assert lw.LorenzPanel(tour="intro", step=0).rho == 0.6


@pytest.mark.parametrize("name", ["intro", "lecture"])
def test_a_built_in_tour_is_one_that_a_teacher_could_pass(name):
    steps = json.loads(json.dumps(lw.LorenzPanel(tour=name).tour))
    assert list(lw.LorenzPanel(tour=steps).tour) == steps
    for step in steps:
        words = " ".join(step.get(part, "") for part in ("text", "question", "task")).split()
        assert len(words) <= 60, step["title"]


def test_steps_build_on_one_another_and_leaving_gives_the_panel_back(table):
    steps = [
        {"text": "One", "preset": "independence", "plots": ["cells"]},
        {"text": "Two", "sigma1": 2, "choices": CHOICES, "reveal": {"delta1": 4}},
        {"text": "Three"},
        {"text": "Four", "source": "data"},
    ]
    panel = lw.LorenzPanel(table, ["income", "weight"], rho=0.1, share=(0.2, 0.2))
    panel.pin("mine")
    before, gini = panel.settings(), panel.gini
    panel.tour = steps
    assert (panel.step, panel.rho, panel.plots) == (1, 0, ("cells",))
    panel.rho = 0.9
    panel.step = 3
    assert (panel.rho, panel.sigma1, panel.delta1) == (0, 2, 4)
    panel.step = 2
    assert panel.delta1 == 2
    panel.step = 4
    assert panel.allocation.names == ("income", "weight")
    panel.step = 0
    assert (panel.gini, list(panel.pinned)) == (gini, ["mine"])
    panel.tour = "intro"
    panel.step = 0
    assert panel.settings() == before


def test_a_step_that_arrives_without_its_settings_is_shown_and_reset_returns_to_it():
    panel = lw.LorenzPanel(tour=[{"text": "One"}, {"text": "Two", "rho": -0.4}])
    panel.set_state({"step": 2})
    assert panel.rho == -0.4
    panel.rho = 0.1
    panel.reset()
    assert (panel.step, panel.rho) == (2, -0.4)
    with pytest.raises(lw.InputError, match="from 0 to 2"):
        panel.step = 3


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("words", "must be a dict"),
        ({"rho": 0}, "needs 'text'"),
        ({"text": 5}, "text must be"),
        ({"text": "a", "rho": 2}, "rho must be between"),
        ({"text": "a", "rh0": 0}, "'rh0'"),
        ({"text": "a", "sigma2": 9}, "sigma2 must be at most 4"),
        ({"text": "a", "plots": ["pie"]}, "'pie'"),
        ({"text": "a", "preset": "nope"}, "'nope'"),
        ({"text": "a", "preset": "world", "group": 1953}, "no group '1953'"),
        ({"text": "a", "question": "Why?"}, "needs choices"),
        ({"text": "a", "choices": [{"text": "b"}, {"text": "c"}]}, "needs 'explanation'"),
        ({"text": "a", "choices": CHOICES, "reveal": {"sigma1": 7}}, "sigma1 must be at most"),
        ({"text": "a", "choices": CHOICES, "answer": 1}, "not both"),
        ({"text": "a", "answer": True}, "answer must be a number"),
        ({"text": "a", "pins": [{"rho": 0}]}, "needs 'name'"),
        ({"text": "a", "pins": [{"name": "b"}, {"name": "b"}]}, "same name"),
    ],
)
def test_a_bad_step_is_refused_with_its_number_and_the_cause(panel, step, cause):
    with pytest.raises(lw.InputError, match=f"step 2 .*{cause}"):
        panel.tour = [{"text": "Fine", "rho": 0}, step]
    assert (panel.step, panel.rho, len(panel.tour)) == (0, 0.6, 16)


@pytest.mark.parametrize("name", ["intro", "lecture"])
def test_the_browser_takes_the_same_route(node_program, name):
    panel = lw.LorenzPanel(preset="survey", delta1=3, tax1=0.2, tour=name, step=0)
    panel.pin("mine")
    state = panel._state()
    for k, theirs in enumerate(node_program("route")(state), 1):
        touring = state["_touring"] | {"chosen": {str(k): None}}
        state = at_step(state | {"_touring": touring}, k % (len(panel.tour) + 1))
        own = state | {"_datasets": None, "_presets": None}
        rounded = [
            json.loads(json.dumps(side), parse_float=lambda text: round(float(text), 6))
            for side in (own, theirs)
        ]
        assert rounded[0] == rounded[1], k


def test_the_two_towns():
    panel, words = step_named("Two Ginis are not enough")
    towns = panel.lorenz_map, panel.pinned["East Town"]
    assert [town.marginal_gini() for town in towns] == pytest.approx(np.full((2, 2), 0.3))
    assert towns[1].gini() == pytest.approx(0, abs=1e-9)
    assert f"are {towns[0].gini():.3f} and 0." in words
    assert right_answer(panel) == "West"


def test_who_is_poorer():
    people = dict(zip("ABCDEFGHIJ", np.array(step_named("Who goes first?")[0].people), strict=True))
    assert (people["A"] < people["G"]).all()
    assert (people["H"] > people["D"]).tolist() == [True, False]


def test_the_gini_of_both_is_the_mean_shortfall_of_the_bars():
    panel, words = step_named("The Gini of both")
    middles = (np.arange(300) + 0.5) / 300
    corners = np.stack(np.meshgrid(middles, middles), axis=-1)
    people, shares = corners.prod(axis=-1).mean(), panel.lorenz_map(corners).mean()
    assert f"holds {people:.0%} of the people, but only {shares:.1%} of a resource." in words
    assert f"short by {1 - shares / people:.1%} of" in words
    assert panel.gini == pytest.approx(1 - shares / people, abs=1e-5)
    assert f"resources: {panel.gini:.3f}." in words


@pytest.mark.slow
def test_more_unequal_wealth_moves_the_flat_arm_most():
    panel, words = step_named("Read the curve", revealed=True)
    now, before = (m.alpha_curves([0.8])[0.8] for m in (panel.lorenz_map, panel.pinned["Before"]))
    sunk, moved_left = before[-1, 1] - now[-1, 1], before[0, 0] - now[0, 0]
    equal = lw.LorenzMap(lw.Allocation([[1, 1]])).alpha_curves([0.8])[0.8]
    assert f"lies at {equal[0, 0]:.0%}," in words
    assert sunk > 3 * abs(moved_left)
    assert right_answer(panel) == "The flat one"


@pytest.mark.slow
def test_the_gini_of_both_rises_with_rho_here():
    panel, words = step_named("ρ: who has both")
    ginis = []
    for panel.rho in (0, 0.3, 0.6, 0.9, 0.95, 1):
        ginis.append(panel.gini)
    assert ginis[:5] == sorted(ginis[:5])
    assert f"from {ginis[0]:.2f} to {ginis[3]:.2f}," in words
    assert 0 < ginis[4] - ginis[5] < 0.01
    assert f"stays at {panel.lorenz_map.marginal_gini()[1]:.2f}." in words
    assert right_answer(panel) == "Rises"


@pytest.mark.slow
def test_the_world_from_1952_to_1977():
    panel, words = step_named("The world")
    old = panel.lorenz_map
    panel.select_group(1977)
    new = panel.lorenz_map
    assert f"rose from {old.marginal_gini()[0]:.3f} to {new.marginal_gini()[0]:.3f}." in words
    assert f"fell from {old.gini():.3f} to {new.gini():.3f}," in words
    assert new.marginal_gini()[1] < old.marginal_gini()[1]


@pytest.mark.slow
def test_which_tax_cuts_more():
    panel, words = step_named("Your turn")
    none, income, wealth = (
        lw.LorenzMap(panel.allocation.taxed(rates)).gini() for rates in (0, (0.3, 0), (0, 0.3))
    )
    assert f"From {none:.2f}, taxing it gives {wealth:.2f}," in words
    assert f"taxing income {income:.2f}." in words
    assert np.diff(panel.lorenz_map.marginal_gini()) > 0
    assert right_answer(panel) == "On wealth"


@pytest.mark.slow
def test_the_step_on_the_united_states_is_true():
    panel, words = step_named("The United States")
    before = panel.pinned["1992"]
    assert f"from {before.gini():.2f} in 1992 to {panel.gini:.2f} in 2016" in words
    income, assets, dependence = lw.decompose(before, panel.lorenz_map)
    assert income > assets > 5 * abs(dependence)
