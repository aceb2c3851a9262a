"""From a table or a file to a chosen table: by a caller's arguments, or in the upload sheet."""

import os
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...data import ChoiceNeeded, Table, as_table, find_column, load_table, propose
from ...data.columns import find_columns, listing
from ...data.files.table import ReadQuestion
from ...data.guessing.roles import layers
from ...data.labels import group_label
from ...data.names import QUARTER, YEAR, says
from ...data.selection import check_rules, checked_exponent, column_or_array
from ...errors import InputError, warn
from ..fields import Json
from .chosen_table import READ_OPTIONS, ROLES, RULES, ChosenTable, ColumnChoice, read_options

# How the columns made of arrays are named.
GIVEN = "the given"
_DEFAULTS: Json = dict.fromkeys(("columns", *ROLES, *READ_OPTIONS)) | {"equivalence": 1} | RULES
_SHOWN_ROWS, _SHOWN_CHARACTERS = 5, 40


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
        remarks = filter(None, [not choice and proposal.caution, proposal.note])
        return {
            "notes": [*table.notes, *of_file, *remarks],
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


def given_options(arguments: Json) -> Json:
    """Those arguments of `LorenzPanel.load`, besides the data, that differ from their defaults."""
    check_rules(**{name: arguments[name] for name in RULES})
    return {
        name: value
        for name, default in _DEFAULTS.items()
        if (value := arguments[name]) is not None
        and (default is None or np.ndim(value) or value != default)
    }


def read_pending(data: Any, options: Json, arrays: Json | None = None) -> PendingTable:
    """`arrays` become columns, so that they follow their rows into groups."""
    table = as_table(data, **options)
    file = os.fspath(data) if isinstance(data, str | os.PathLike) else None
    if file is None:
        # A copy, so that later edits of the caller's table cannot change what is on show.
        table = replace(table, frame=table.frame.copy()).with_index()
    for name, array in (arrays or {}).items():
        table.frame[name] = column_or_array(table.frame, array, name)[1].to_numpy()
    path = Path(file).expanduser().absolute() if file and not arrays else None
    return PendingTable(table, file, options, path)


def choose_table(data: Any, given: Json) -> ChosenTable:
    """Unless `given_options` holds the columns, what is left out is guessed."""
    options = _DEFAULTS | given
    columns, roles = options["columns"], {role: options[role] for role in ROLES}
    named: Json = {"equivalence": checked_exponent(options["equivalence"], options["size"])}
    if named["equivalence"] is None:
        roles["equivalence"] = options["equivalence"]
    roles = {role: _column_name(data, value) for role, value in roles.items()}
    arrays = {f"{GIVEN} {role}": v for role, v in roles.items() if np.ndim(v) > 0}
    pending = read_pending(data, read_options(options), arrays)
    proposal, frame = pending.proposal, pending.proposal.table.frame
    for role, value in roles.items():
        if value is None:
            named[role] = getattr(proposal, role, None) if columns is None else None
        else:
            named[role] = str(find_column(frame, f"{GIVEN} {role}" if np.ndim(value) else value))
    if "weights" not in given and named["weights"] == named["size"]:
        named["weights"] = None
    if columns is None:
        columns = _guessed(pending, tuple(x for x in named.values() if isinstance(x, str)))
    labels = list(map(str, find_columns(frame, columns)))
    named |= {rule: options[rule] for rule in RULES}
    # Weights that are given by their values are not to be doubted.
    named["accepted"] = ["weights"] if np.ndim(roles["weights"]) else []
    chosen = pending.choose(ColumnChoice(labels, **named))
    for doubt in chosen.unsettled():
        # A caller who names the years as groups knows of them.
        if roles.get("group") is None or doubt.remedy.get("group") != named["group"]:
            warn(str(doubt))
    return chosen


def _guessed(pending: PendingTable, taken: tuple[str, ...]) -> Sequence[str]:
    proposal = pending.proposal
    if set(taken) & set(proposal.columns):
        proposal = propose(proposal.table, taken)
    spare = [name for name in proposal.numeric if name not in (*taken, *proposal.columns)]
    columns = [*proposal.columns, *spare][:2]
    if not columns:
        raise InputError(
            "The panel draws one or two resources, and no column looks like one. Name them "
            f"in columns=[...], from {listing(list(proposal.table.frame.columns), 12)}."
        )
    if proposal.caution:
        warn(f"{proposal.caution} Name the resources in columns=[...].")
    advice = f"Name one or two in columns=[...], from {listing(proposal.numeric, 12)}."
    if proposal.sure == len(proposal.columns) == 1 and spare:
        columns = columns[:1]
        warn(f"Only {listing(columns)} looks like a resource, so it is shown alone. {advice}")
    elif proposal.sure < len(columns) == 2:
        guess = f"{listing(columns)} are a mere guess"
        warn(f"No two columns are clearly the resources, so {guess}. {advice}")
    return columns


def _column_name(data: Any, given: Any) -> Any:
    """`table.weight` is the column "weight", which stored settings can then name."""
    if isinstance(data, pd.DataFrame) and isinstance(given, pd.Series):
        own = data.get(given.name)
        return given.name if own is not None and given.equals(own) else given
    return given
