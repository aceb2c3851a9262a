"""Make the values that the user names missing."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Mask
from ...errors import InputError
from ..columns import find_column, fold, numbers_in, split_mark
from .table import Table


def na_lists(given: Any) -> Any:
    """`na_values` as plain data: a list, or a dict of lists by column."""
    if isinstance(given, Mapping):
        return {str(name): _listed(values) for name, values in given.items()}
    return None if given is None else _listed(given)


def _listed(given: Any) -> list[str | float]:
    values = list(given) if pd.api.types.is_list_like(given) else [given]
    if not all(isinstance(value, str | Real) for value in values):
        raise InputError(
            "na_values must be a list of numbers or texts, or a dict with such a list for each "
            f"column, not {given!r:.60}."
        )
    return [value.strip() if isinstance(value, str) else float(value) for value in values]


def na_texts(na_values: Any, column: Hashable) -> list[str]:
    """The texts to blank in a column, while the rest of its table is still being read."""
    if isinstance(lists := na_lists(na_values), dict):
        lists = {fold(name): given for name, given in lists.items()}.get(fold(column))
    return [value for value in lists or [] if isinstance(value, str)]


def is_named(column: pd.Series, texts: list[str]) -> Mask:
    """Which cells are one of the texts, or carry one as their mark, as "8570 b" does "b"."""
    cells = column.astype(str)
    named = [
        cell
        for cell in cells.dropna().unique()
        if cell.strip() in texts or ((parts := split_mark(cell)) and parts[1] in texts)
    ]
    return cells.isin(named).to_numpy()


def without(table: Table, na_values: Any) -> Table:
    """The table with `na_values` missing. They may also name a cell's mark or its label."""
    if not (lists := na_lists(na_values)):
        return table
    frame = table.frame.copy(deep=False)
    if isinstance(lists, dict):
        lists = {find_column(frame, name): given for name, given in lists.items()}
    for at, (name, column) in enumerate(table.frame.items()):
        values = lists.get(name) if isinstance(lists, dict) else lists
        if not values or pd.api.types.is_bool_dtype(column):
            continue
        # As in pandas, -9 and "-9" each stand for both.
        plain = pd.Series([x for x in values if not split_mark(str(x))], dtype=object)
        numbers = numbers_in(plain)[0].astype(np.float32 if column.dtype == np.float32 else float)
        found = np.isin(numbers_in(column)[0], numbers)
        if texts := [value for value in values if isinstance(value, str)]:
            written = table.labelled(name) if frame.columns.is_unique else column
            found |= not pd.api.types.is_numeric_dtype(written) and is_named(written, texts)
            if name in table.marked:
                found |= is_named(table.marked[name].reindex(column.index), texts)
        if found.any():
            frame.isetitem(at, column.mask(found).infer_objects().array)
    return replace(table, frame=frame)
