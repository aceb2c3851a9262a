"""The table that waits for the user's choice of columns."""

from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd

from ...data import Table, load_table, propose
from ...data.files.table import ChoiceNeeded, ReadQuestion
from ...data.guessing.roles import layers
from ...data.labels import group_label
from ...data.names import QUARTER, YEAR, says
from ..fields import Json
from .chosen_table import ChosenTable, ColumnChoice

_SHOWN_ROWS = 5
_SHOWN_CHARACTERS = 40


def read_file(
    stored: Path, file: str, options: Json, path: Path | None = None
) -> tuple["PendingTable | None", Json]:
    """The table and its description, or no table and the question that must come first."""
    try:
        table = load_table(stored, name=Path(file).name, **options)
    except ChoiceNeeded as needed:
        return None, {"notes": [needed.doubt.seen], "choices": [_question_json(needed.question)]}
    pending = PendingTable(table, file, options, path)
    return pending, pending.describe()


def _question_json(question: ReadQuestion) -> Json:
    # As pairs, because JavaScript reorders keys that look like numbers.
    return asdict(question) | {"values": list(question.values.items())}


class PendingTable:
    """A table that was read, but is not on show yet."""

    def __init__(self, table: Table, file: str | None, options: Json, path: Path | None = None):
        self.proposal = propose(_with_quarters(table))
        self.file, self.options, self.path = file, options, path

    def choose(self, choice: ColumnChoice) -> ChosenTable:
        return ChosenTable(self.proposal.table, choice, self.file, self.options, self.path)

    def describe(self, choice: ColumnChoice | None = None) -> Json:
        proposal, table = self.proposal, self.proposal.table
        head = table.frame.head(_SHOWN_ROWS)
        # The sheet asks for a resource of which there is no good guess.
        sure = list(proposal.columns[: proposal.sure])
        guess = choice or ColumnChoice(sure, proposal.weights, proposal.implicate, proposal.group)
        of_file = [doubt.seen for doubt in table.doubts if not doubt.columns]
        coded = [proposal.caution] if proposal.coded and not choice else []
        return {
            "notes": [*table.notes, *of_file, *coded, *filter(None, [proposal.note])],
            "choices": [_question_json(question) for question in table.choices],
            "table": {
                "columns": [str(name) for name in head.columns],
                "head": [list(map(_shown, row)) for row in head.itertuples(False, None)],
                "numeric": proposal.numeric,
                "groupable": proposal.groupable,
                "guess": guess.to_json(),
            },
        }


def _with_quarters(table: Table) -> Table:
    """Years and quarters that stand apart are joined, since only one column can give the groups."""
    found = layers(table)
    year, quarter = (next((x for x in found if says(x, kind)), None) for kind in (YEAR, QUARTER))
    if year is None or quarter is None or len(str(table.frame[quarter].iloc[0])) > 3:
        return table
    years, quarters = (table.frame[x].map(group_label, na_action="ignore") for x in (year, quarter))
    both = years.astype("string") + "Q" + quarters.astype("string").str[-1]
    return replace(table, frame=table.frame.assign(**{f"{year} and {quarter}": both}))


def _shown(entry: object) -> str:
    if pd.isna(entry) is True:
        return ""
    return (f"{entry:.10g}" if isinstance(entry, float) else str(entry))[:_SHOWN_CHARACTERS]
