"""A reader's first answers as a table. `js/src/tour/answers.ts` saves the same one as CSV."""

import pandas as pd

from ..fields import Json

_FORMAT = 1


def answers_table(state: Json) -> pd.DataFrame:
    """The state also holds those to the other built-in tour, which stay out."""
    asked = list(enumerate((step.get("question", step["text"]) for step in state["tour"]), 1))
    rows = [row for row in state["_answers"] if (row["step"], row["question"]) in asked]
    table = pd.DataFrame(rows, columns=["step", "question", "answer", "correct"])
    return table.sort_values("step", ignore_index=True).assign(format=_FORMAT)
