"""Split a table's rows into groups, with labels that netCDF can hold."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from ..arrays import Indices
from ..data import Selection
from ..data.columns import fold, listing, quote
from ..data.labels import as_spelled, labels_and_codes
from ..data.selection import column_or_array
from ..errors import InputError

# The netCDF backends disagree on how to encode a name, so only ASCII survives all of them.
_NOT_IN_NAMES = re.compile(r"[^A-Za-z0-9_ .+@()-]+")
# The first release kept accented letters too.
_NOT_IN_ALIASES = re.compile(r"[^A-Za-z0-9À-ÿ_ .+@()-]+")


@dataclass(frozen=True)
class Grouping:
    """One way to split the rows. A row's code is its label's position, or −1 if it has none."""

    name: str
    dimension: str
    labels: NDArray[Any]
    codes: Indices

    def label(self, results: xr.Dataset) -> xr.Dataset:
        """With the dimension's labels, and the same again under a name that keeps its accents."""
        coordinate = self.dimension, self.labels, {"long_name": self.name}
        results = results.assign_coords({self.dimension: coordinate})
        if (alias := _trimmed(_NOT_IN_ALIASES.sub("_", self.name))).isascii():
            return results
        results = results.assign_coords({alias: coordinate})
        # Later versions select with no index, and would not find one again in a saved file.
        return results.set_xindex(alias) if xr.__version__ < "2026" else results


def groupings(chosen: Selection, by: Any, taken: Collection[str]) -> list[Grouping]:
    """The groupings that `by` names, of the chosen rows. No dimension is named as in `taken`.

    A group keeps its label when all of its rows were left out, unless they were totals.
    """
    found: list[Grouping] = []
    for name, entries in _columns(chosen.table.frame, by):
        if any(name == other.name for other in found):
            raise InputError(f"by names {quote(name)} twice. Name each grouping once.")
        dimension = _dimension(name, {*taken, *(other.dimension for other in found)})
        entries = as_spelled(chosen.table.frame, entries)[chosen.is_unit]
        labels, codes = labels_and_codes(name, entries)
        places = np.cumsum(chosen.is_unit)[chosen.rows] - 1
        found.append(Grouping(name, dimension, labels, codes[places]))
    return found


def emptied_groups(splits: list[Grouping], filled: Collection[tuple[int, ...]]) -> list[str]:
    """A sentence for each grouping that has labels of which no row is left."""
    sentences = []
    for axis, split in enumerate(splits):
        empty = np.delete(split.labels, [group[axis] for group in filled])
        if empty.size:
            sentences.append(
                f"No results for {split.name} = {listing(list(empty))}: every row was left out."
            )
    return sentences


def _columns(frame: pd.DataFrame, by: Any) -> list[tuple[str, pd.Series]]:
    if isinstance(by, Mapping):
        return [(str(name), column_or_array(frame, given, "by")[1]) for name, given in by.items()]
    parts = by if isinstance(by, list | tuple) else [] if by is None else [by]
    if len(parts) == len(frame) and all(map(pd.api.types.is_scalar, parts)):
        names = set(map(fold, frame.columns))
        parts = parts if names.issuperset(map(fold, parts)) else [list(parts)]
    columns = [column_or_array(frame, given, "by")[1] for given in parts]
    return [
        ("group" if entries.name is None else str(entries.name), entries) for entries in columns
    ]


def _dimension(name: str, taken: Collection[str]) -> str:
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name)).replace("ß", "ss")
    dimension = _trimmed(_NOT_IN_NAMES.sub("_", plain))
    while dimension in taken:
        dimension += "_"
    return dimension


def _trimmed(name: str) -> str:
    return name.strip("_ ").lstrip(".+@()- ")[:100] or "group"
