"""The state at each step of a tour, and the answers. `js/src/tour` has the same rules."""

import pandas as pd

from ..fields import Json
from ..scenes.changes import applied
from .steps import WORDS

_ANSWERS_FORMAT = 1
# The traits that a tour neither changes nor needs to give back.
_LASTING = (
    *("tour", "step", "_touring", "_tours", "_answers"),
    *("_datasets", "_presets", "_start", "_format"),
)


def at_step(state: Json, number: int, *, revealed: bool = False) -> Json:
    """Each step builds on those before it, and never on what the reader did in them.

    Step 0 is the panel as it was before the tour. An answer that was revealed stays so until then.
    """
    before = state["_touring"].get("before") or {
        name: value for name, value in state.items() if name not in _LASTING
    }
    chosen = state["_touring"].get("chosen", {})
    state = state | before
    for passed, step in enumerate(state["tour"][:number], 1):
        shows_answer = revealed or passed < number or str(number) in chosen
        own = {name: value for name, value in step.items() if name not in WORDS}
        for settings in (own, step.get("reveal", {}) if shows_answer else {}):
            state = applied(state, _resolved(settings, before))
    touring = {"step": number, "before": before, "chosen": chosen} if number else {}
    return state | {"step": number, "_touring": touring}


def unanswered(state: Json) -> Json:
    """The state without the reader's answers, and with the question on show open again."""
    fresh: Json = state | {"_answers": []}
    if chosen := state["_touring"].get("chosen"):
        fresh["_touring"] = state["_touring"] | {"chosen": {}}
    return at_step(fresh, state["step"]) if chosen and str(state["step"]) in chosen else fresh


def answers_table(state: Json) -> pd.DataFrame:
    """The state also holds those to the other built-in tour, which stay out."""
    asked = list(enumerate((step.get("question", step["text"]) for step in state["tour"]), 1))
    rows = [row for row in state["_answers"] if (row["step"], row["question"]) in asked]
    table = pd.DataFrame(rows, columns=["step", "question", "answer", "correct"])
    return table.sort_values("step", ignore_index=True).assign(format=_ANSWERS_FORMAT)


def _resolved(given: Json, before: Json) -> Json:
    """The source "data" is whatever the panel showed before the tour."""
    settings = dict(given)
    if settings.get("source") == "data":
        settings = {"group": before["_group"]} | settings | {"source": before["_dataset"]}
    if "pins" in settings:
        settings["pins"] = [_resolved(pin, before) for pin in settings["pins"]]
    return settings
