"""Split a table's rows into groups, with labels that netCDF can hold."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..arrays import Indices
from ..data.cells import clean_text
from ..data.columns import fold, quote
from ..data.selection import column_or_array
from ..errors import InputError

# What every netCDF backend takes in a name.
_NOT_IN_NAMES = re.compile(r"[^A-Za-z0-9À-ÿ_ .+@()-]+")


@dataclass(frozen=True)
class Grouping:
    """One way to split the rows. A row's code is its label's position, or −1 if it has none."""

    name: str
    dimension: str
    labels: NDArray[Any]
    codes: Indices


def groupings(
    frame: pd.DataFrame, by: Any, rows: Indices, taken: Collection[str]
) -> list[Grouping]:
    """The groupings that `by` names, of the frame's `rows`. No dimension is named as in `taken`."""
    found: list[Grouping] = []
    for name, cells in _columns(frame, by):
        if any(name == other.name for other in found):
            raise InputError(f"by names {quote(name)} twice. Name each grouping once.")
        dimension = _dimension(name, {*taken, *(other.dimension for other in found)})
        found.append(Grouping(name, dimension, *_labels_and_codes(name, cells.iloc[rows])))
    return found


def _columns(frame: pd.DataFrame, by: Any) -> list[tuple[str, pd.Series]]:
    if isinstance(by, Mapping):
        return [(str(name), column_or_array(frame, given, "by")[1]) for name, given in by.items()]
    parts = by if isinstance(by, list | tuple) else [] if by is None else [by]
    if len(parts) == len(frame) and all(map(pd.api.types.is_scalar, parts)):
        names = set(map(fold, frame.columns))
        parts = parts if names.issuperset(map(fold, parts)) else [list(parts)]
    columns = [column_or_array(frame, given, "by")[1] for given in parts]
    return [("group" if cells.name is None else str(cells.name), cells) for cells in columns]


def _dimension(name: str, taken: Collection[str]) -> str:
    dimension = _NOT_IN_NAMES.sub("_", name).strip("_ ").lstrip(".+@()- ")[:100] or "group"
    while dimension in taken:
        dimension += "_"
    return dimension


def _labels_and_codes(name: str, cells: pd.Series) -> tuple[NDArray[Any], Indices]:
    """Labels are sorted, categories in their own order."""
    try:
        codes, distinct = pd.factorize(cells, sort=True)
    except TypeError:
        try:
            codes, distinct = pd.factorize(cells)
        except TypeError:
            raise InputError(
                f"The groups in {quote(name)} are lists or dicts. Label each row with a number "
                "or a text."
            ) from None
    labels = pd.Index(distinct.tolist(), tupleize_cols=False)
    kind = labels.dtype.kind if isinstance(labels.dtype, np.dtype) else "O"
    if kind in "iuf" and not labels.empty:
        numbers = labels.to_numpy()
        # A year stays whole though a gap made its column float. netCDF 3 has no 64-bit integer.
        if ((np.abs(numbers) < 2**31) & (numbers == np.rint(numbers))).all():
            return numbers.astype(np.int64), codes
    if kind in "bfM":
        return labels.to_numpy(), codes
    texts = [label if isinstance(label, str) else clean_text(label) for label in distinct.tolist()]
    # 1 and "1" become one group. The code −1 picks the entry added at the end.
    merged, unique = pd.factorize(np.array(texts, dtype=object))
    return np.asarray(unique, dtype=object), np.append(merged, -1)[codes]
