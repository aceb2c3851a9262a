"""Python and the browser change a panel's state by the same rules."""

import json
from functools import reduce
from pathlib import Path

import pytest

import lorenz_widget as lw
from lorenz_widget.panel.scenes import changes

CASES = json.loads((Path(__file__).parent / "changes.json").read_text("utf-8"))


def after(state, action):
    if action == "pin":
        return changes.pinned(state, "mine")
    return changes.reset(state) if action == "reset" else changes.applied(state, action)


@pytest.fixture(scope="module")
def outcomes(node_program):
    state, cases = lw.LorenzPanel()._state(), [case["actions"] for case in CASES]
    return {
        "python": json.loads(json.dumps([reduce(after, actions, state) for actions in cases])),
        "browser": node_program("changes")({"state": state, "cases": cases}),
    }


def holds(found, expected):
    if isinstance(expected, dict):
        return all(holds(found[key], value) for key, value in expected.items())
    if isinstance(expected, list):
        return len(found) == len(expected) and all(map(holds, found, expected))
    return found == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("engine", ["python", "browser"])
@pytest.mark.parametrize("position", range(len(CASES)), ids=[case["name"] for case in CASES])
def test_both_sides_reach_the_expected_state(outcomes, engine, position):
    state, expected = outcomes[engine][position], CASES[position]["expected"]
    assert holds(state, expected), {name: state[name] for name in expected}
