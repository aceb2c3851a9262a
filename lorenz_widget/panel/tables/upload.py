"""A file that arrives in chunks, and the table that waits for the user's choice of columns."""

import tempfile
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd

from ...data import Table, load_table, propose
from ...data.columns import listing
from ...data.files.limits import MAX_BYTES
from ...data.files.table import ChoiceNeeded, ReadQuestion
from ...data.guessing.proposal import Proposal
from ...data.guessing.roles import layers
from ...data.labels import group_label
from ...data.names import QUARTER, YEAR, says
from ...errors import InputError
from ..fields import Json
from .chosen_table import ChosenTable, ColumnChoice

_SHOWN_ROWS = 5
_SHOWN_CHARACTERS = 40


class Upload:
    """Keeps the file on disk until closed, so that it can be read again with other options."""

    def __init__(self, name: str, size: int) -> None:
        if not 0 <= size <= MAX_BYTES:
            raise InputError(
                f"{name} is {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB. "
                "Save only the columns that you need."
            )
        self.name, self._size, self._received = name, size, 0
        self._folder = tempfile.TemporaryDirectory(prefix="lorenz-widget-")
        self._path = Path(self._folder.name) / "upload"
        self._path.touch()

    def append(self, offset: int, chunk: bytes | memoryview) -> None:
        if offset != self._received or offset + len(chunk) > self._size:
            raise InputError(f"Part of {self.name} was lost on the way. Upload it again.")
        with self._path.open("ab") as file:
            self._received += file.write(chunk)

    def read(self, options: Json) -> tuple["PendingTable | None", Json]:
        if self._received != self._size:
            raise InputError(f"Only part of {self.name} arrived. Upload it again.")
        return read_file(self._path, self.name, options)

    def close(self) -> None:
        self._folder.cleanup()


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
        coded = [coded_note(proposal)] if proposal.coded and not choice else []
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


def coded_note(proposal: Proposal) -> str:
    return f"Taking {listing(proposal.coded)} is a mere guess: the values look like categories."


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
