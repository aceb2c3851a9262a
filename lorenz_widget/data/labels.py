"""Sort a table's rows into groups by their labels, and name the groups."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..arrays import Indices
from ..errors import InputError
from .columns import quote
from .files.grid.entries import clean_text
from .files.table import LABEL_SUFFIX

MOST_GROUPS = 5000


def labels_and_codes(name: str, entries: pd.Series) -> tuple[NDArray[Any], Indices]:
    """The labels, sorted or in their categories' order, and each row's place among them or −1."""
    try:
        codes, distinct = pd.factorize(entries, sort=True)
    except TypeError:
        if not all(map(pd.api.types.is_hashable, entries)):
            seen = f"The groups in {quote(name)} are lists or dicts."
            raise InputError(f"{seen} Label each row with a number or a text.") from None
        codes, distinct = pd.factorize(entries)
    labels = pd.Index(distinct.tolist(), tupleize_cols=False)
    kind = labels.dtype.kind if isinstance(labels.dtype, np.dtype) else "O"
    if kind in "iuf" and not labels.empty:
        numbers = labels.to_numpy()
        # A year stays whole though a gap made its column float. netCDF 3 has no 64-bit integer.
        if ((np.abs(numbers) < 2**31) & (numbers == np.rint(numbers))).all():
            return numbers.astype(np.int64), codes
    if kind in "bfM":
        return labels.to_numpy(), codes
    # Spaces at the ends are invisible, so they part no groups. The text "1" is not the number 1.
    given = distinct.tolist()
    numbers = {clean_text(label) for label in given if not isinstance(label, str)}
    texts = [
        f'"{text}"' if isinstance(label, str) and text in numbers else text
        for label, text in zip(given, map(clean_text, given), strict=True)
    ]
    merged, unique = pd.factorize(np.array(texts, dtype=object))
    # The code −1 picks the entry added at the end.
    return np.asarray(unique, dtype=object), np.append(merged, -1)[codes]


def as_spelled(frame: pd.DataFrame, entries: pd.Series) -> pd.Series:
    """A column of a file as it was spelled, where reading it as numbers merged 1.1 and 1.10."""
    twin = frame.get(f"{entries.name}{LABEL_SUFFIX}")
    if not isinstance(twin, pd.Series) or twin.nunique() <= entries.nunique():
        return entries
    own = frame.get(entries.name)
    return twin.rename(str(entries.name)) if own is not None and entries.equals(own) else entries


def group_label(value: object) -> str:
    """A group's name as text; a year stored as 2022.0 reads 2022, and a day has no time."""
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    if isinstance(value, pd.Timestamp) and value == value.normalize():
        return str(value.date())
    whole = isinstance(value, float | np.floating) and float(value).is_integer()
    return f"{value:.0f}" if whole else str(value)
