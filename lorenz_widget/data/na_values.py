"""Make the values that the user names missing."""

from collections.abc import Hashable, Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Mask
from ..errors import InputError
from .columns import find_column, numbers_in


def na_lists(frame: pd.DataFrame, na_values: Any) -> dict[Hashable, list[str | float]]:
    """The values to blank in each column, from a value, a list, or a dict of those by column."""
    if na_values is None:
        return {}
    if isinstance(na_values, Mapping):
        return {find_column(frame, name): na_list(given) for name, given in na_values.items()}
    return dict.fromkeys(frame.columns, na_list(na_values))


def na_list(given: Any) -> list[str | float]:
    values = list(given) if pd.api.types.is_list_like(given) else [given]
    if not all(isinstance(value, str | Real) for value in values):
        raise InputError(
            "na_values must be a list of numbers or texts, or a dict with such a list for each "
            f"column, not {given!r:.60}."
        )
    return [value.strip() if isinstance(value, str) else float(value) for value in values]


def blanked(frame: pd.DataFrame, na_values: Any) -> pd.DataFrame:
    """The frame with `na_values` missing. The caller's own frame stays as it is."""
    lists, result = na_lists(frame, na_values), frame
    for at, name in enumerate(frame.columns if lists else []):
        if name in lists and (found := _holds(frame.iloc[:, at], lists[name])).any():
            result = frame.copy(deep=False) if result is frame else result
            result.isetitem(at, frame.iloc[:, at].mask(found).infer_objects().array)
    return result


def _holds(column: pd.Series, values: list[str | float]) -> Mask:
    """As in pandas, -9 and "-9" each stand for both."""
    numbers = numbers_in(pd.Series(values, dtype=object))[0]
    if pd.api.types.is_bool_dtype(column):
        return np.zeros(len(column), dtype=bool)
    if column.dtype == np.float32:
        numbers = numbers.astype(np.float32)
    found = np.isin(numbers_in(column)[0], numbers)
    texts = [value for value in values if isinstance(value, str)]
    if texts and not pd.api.types.is_numeric_dtype(column):
        found |= column.astype(str).str.strip().isin(texts).to_numpy()
    return found
