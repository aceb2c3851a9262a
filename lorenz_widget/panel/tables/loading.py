"""From the table or path that a Python caller passes to a chosen table."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...data import as_table, find_column, propose
from ...data.columns import find_columns, listing
from ...data.selection import check_rules, checked_exponent, column_or_array
from ...errors import InputError, warn
from ..fields import Json
from .chosen_table import READ_OPTIONS, ROLES, RULES, ChosenTable, ColumnChoice, read_options
from .upload import PendingTable

# How the columns made of arrays are named.
GIVEN = "the given"
_DEFAULTS: Json = dict.fromkeys(("columns", *ROLES, *READ_OPTIONS)) | {"equivalence": 1} | RULES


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
    if proposal.coded:
        warn(f"{proposal.caution} Name the resources in columns=[...].")
    if proposal.sure == len(proposal.columns) == 1 and spare:
        columns = columns[:1]
        warn(
            f"Only {listing(columns)} looks like a resource, so it is shown alone. To choose for "
            f"yourself, name one or two in columns=[...], from {listing(proposal.numeric, 12)}."
        )
    elif proposal.sure < len(columns) == 2:
        warn(
            f"No two columns are clearly the resources, so {listing(columns)} are a mere guess. "
            f"Name them in columns=[...], from {listing(proposal.numeric, 12)}."
        )
    return columns


def _column_name(data: Any, given: Any) -> Any:
    """`table.weight` is the column "weight", which stored settings can then name."""
    if isinstance(data, pd.DataFrame) and isinstance(given, pd.Series):
        own = data.get(given.name)
        return given.name if own is not None and given.equals(own) else given
    return given
