"""Make the values that the user names missing."""

from collections.abc import Callable, Hashable, Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Mask
from ..errors import InputError
from .columns import find_column, fold, numbers_in, split_mark


def na_list(given: Any) -> list[str | float]:
    values = list(given) if pd.api.types.is_list_like(given) else [given]
    if not all(isinstance(value, str | Real) for value in values):
        raise InputError(
            "na_values must be a list of numbers or texts, or a dict with such a list for each "
            f"column, not {given!r:.60}."
        )
    return [value.strip() if isinstance(value, str) else float(value) for value in values]


def na_texts(na_values: Any, column: Hashable) -> list[str]:
    """The texts to blank in a column, while the rest of its table is still being read."""
    if isinstance(na_values, Mapping):
        na_values = {fold(name): given for name, given in na_values.items()}.get(fold(column))
    return [] if na_values is None else [x for x in na_list(na_values) if isinstance(x, str)]


def is_named(column: pd.Series, texts: list[str]) -> Mask:
    """Which cells are one of the texts, or carry one as their mark, as "8570 b" does "b"."""
    cells = column.astype(str)
    named = [
        cell
        for cell in cells.dropna().unique()
        if cell.strip() in texts or ((parts := split_mark(cell)) and parts[1] in texts)
    ]
    return cells.isin(named).to_numpy()


def blanked(
    frame: pd.DataFrame, na_values: Any, written: Callable[[Hashable], Any]
) -> pd.DataFrame:
    """A frame with `na_values` missing. `written` gives the marks or labels of a column's cells."""
    if na_values is None:
        return frame
    if isinstance(na_values, Mapping):
        lists = {find_column(frame, name): na_list(given) for name, given in na_values.items()}
    else:
        lists = dict.fromkeys(frame.columns, na_list(na_values))
    result = frame.copy(deep=False)
    for at, (name, column) in enumerate(frame.items()):
        if name in lists and (found := _holds(column, lists[name], written(name))).any():
            result.isetitem(at, column.mask(found).infer_objects().array)
    return result


def _holds(column: pd.Series, values: list[str | float], marked: pd.Series | None) -> Mask:
    """As in pandas, -9 and "-9" each stand for both."""
    if pd.api.types.is_bool_dtype(column):
        return np.zeros(len(column), dtype=bool)
    texts = [value for value in values if isinstance(value, str)]
    plain = [value for value in values if not split_mark(str(value))]
    numbers = numbers_in(pd.Series(plain, dtype=object))[0]
    if column.dtype == np.float32:
        numbers = numbers.astype(np.float32)
    found = np.isin(numbers_in(column)[0], numbers)
    if texts and not pd.api.types.is_numeric_dtype(column):
        found |= is_named(column, texts)
    if texts and marked is not None:
        found[marked.index[is_named(marked, texts)]] = True
    return found
