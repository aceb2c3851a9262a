"""From the table or path that a Python caller passes to a dataset."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...data import as_frame, find_column, load_table
from ...data.selection import column_or_array
from ..fields import Json
from .datasets import Columns, Dataset
from .upload import Draft

# How the columns made of arrays are named.
GIVEN = "the given"


def read_draft(data: Any, options: Json, arrays: Json | None = None) -> Draft:
    """`arrays` become columns, so that they follow their rows into groups."""
    file, doubts = None, []
    if isinstance(data, str | os.PathLike):
        table = load_table(data, **options)
        frame, file, doubts = table.frame, os.fspath(data), table.doubts
    else:
        # A copy, so that later edits of the caller's table cannot change what is on show.
        frame = as_frame(data).copy()
    for name, array in (arrays or {}).items():
        frame[name] = column_or_array(frame, array, name)[1].to_numpy()
    return Draft(frame, file, options if file else {}, doubts)


def table_dataset(
    data: Any, columns: Sequence[str] | None, roles: Json, negative: str, totals: str
) -> Dataset:
    """`roles` has weights, implicate and group. Without `columns`, what is left out is guessed."""
    roles = {role: _column_name(data, value) for role, value in roles.items()}
    arrays = {f"{GIVEN} {role}": v for role, v in roles.items() if np.ndim(v) > 0}
    draft = read_draft(data, {}, arrays)
    proposal = draft.proposal
    named: Json = {}
    for role, value in roles.items():
        if value is None:
            named[role] = getattr(proposal, role) if columns is None else None
        else:
            named[role] = _label(proposal.frame, f"{GIVEN} {role}" if np.ndim(value) else value)
    if columns is None:
        taken = set(named.values())
        spare = [name for name in proposal.numeric if name not in proposal.columns]
        columns = (
            proposal.columns
            if taken.isdisjoint(proposal.columns)
            else [name for name in (*proposal.columns, *spare) if name not in taken][:2]
        )
    names = [columns] if isinstance(columns, str) else columns
    labels = [_label(proposal.frame, name) for name in names]
    return draft.dataset(Columns(labels, **named, negative=negative, totals=totals))


def _column_name(data: Any, given: Any) -> Any:
    """`table.weight` is the column "weight", which stored settings can then name."""
    if isinstance(data, pd.DataFrame) and isinstance(given, pd.Series):
        own = data.get(given.name)
        return given.name if own is not None and given.equals(own) else given
    return given


def _label(frame: pd.DataFrame, name: Any) -> str:
    return str(find_column(frame, name))
