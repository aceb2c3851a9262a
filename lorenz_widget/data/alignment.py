"""Match a Series, a frame or an array with a table's rows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats, Indices
from ..errors import InputError, warn
from .columns import quote

# Whether a Series or a frame, in one order, looks as if it belongs to the rows.
Clue = Callable[[Any], bool]
_HOW_TO_ASK = (
    "To ask for a match by index, pass it with .loc[table.index]. To ask for row order, pass its "
    ".to_numpy()."
)


@dataclass(frozen=True)
class Origin:
    """A table's index, and the positions of the rows that were taken from it, or None for all.

    The table's `frame` may show whether a Series is meant by its index or by position. Its
    `sizes` are those by which the weights were multiplied.
    """

    index: pd.Index
    rows: Indices | None = None
    frame: pd.DataFrame | None = None
    sizes: Floats | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle or a copy must not carry off the table's other columns."""
        return Origin, (self.index, self.rows, None, self.sizes)

    @property
    def labels(self) -> pd.Index:
        return self._taken(self.index)

    def take(self, rows: Indices) -> "Origin":
        return replace(self, rows=rows if self.rows is None else self.rows[rows])

    def match(
        self, given: Any, argument: str, *, of_design: bool = False, clue: Clue | None = None
    ) -> Any:
        """`given` for the rows taken: a pandas object by its index, anything else by position.

        A plain index 0, 1, 2… may be no labels at all, so position is tried too. For an argument
        `of_design`, which the first release took by position, that holds for the table's index as
        well. A `clue` or the table's columns settle it, or else a warning names both readings.
        """
        if not isinstance(given, pd.Series | pd.DataFrame):
            some = self.rows is not None and len(self.rows) != len(self.index)
            whole = some and np.shape(given)[:1] == (len(self.index),)
            return self._taken(np.asanyarray(given)) if whole else given
        if given.index.equals(self.index):
            return self._taken(given)
        if given.index.equals(self.labels):
            return given
        found = self._look_up(given.index)
        if len(given) in (len(self.labels), len(self.index)):
            in_order = given if len(given) == len(self.labels) else self._taken(given)
        elif isinstance(found, str):
            raise InputError(
                f"{argument} cannot be matched with the table's rows: {found}. Take it from the "
                "same table, or give one entry for each row, in the table's order."
            )
        else:
            return given.iloc[found]

        if isinstance(found, str):
            clues = self._clues(clue, given)
            if not _is_plain(given.index) and not any(fits(in_order) for fits in clues):
                warn(f"{argument} is taken by position, since {found}. {_HOW_TO_ASK}")
            return in_order
        by_index = given.iloc[found]
        doubtful = _is_plain(given.index) or (of_design and _is_plain(self.index))
        if not doubtful or _renumbered(by_index).equals(_renumbered(in_order)):
            return by_index
        for fits in self._clues(clue, given):
            if (index_fits := fits(by_index)) != fits(in_order):
                return by_index if index_fits else in_order
        warn(
            f"{argument} may be meant by its index or by position, and the two readings differ. "
            f"It is taken by its index. {_HOW_TO_ASK}"
        )
        return by_index

    def _taken(self, whole: Any) -> Any:
        return whole if self.rows is None else whole.take(self.rows, axis=0)

    def _look_up(self, labels: pd.Index) -> Indices | str:
        """Where each row taken is among `labels`, or why that cannot be told."""
        if not (labels.is_unique and self.index.is_unique):
            return "the indexes differ, and some of their labels repeat"
        if labels.nlevels != self.index.nlevels:
            return "the indexes have different levels"
        if (found := labels.get_indexer(self.labels)).min(initial=0) < 0:
            return f"its index lacks the label {quote(self.labels[int(found.argmin())])}"
        if len(labels) > len(self.index) and _is_plain(self.index):
            # Rows that were picked and numbered afresh would find the labels of other rows.
            return (
                f"it has {len(labels):,} rows, and the table's {len(self.index):,} may have been "
                "numbered afresh"
            )
        return found

    def _clues(self, clue: Clue | None, given: pd.Series | pd.DataFrame) -> Iterator[Clue]:
        """Surest first: the column of the same name, one made from it, and then any column."""
        if clue:
            yield clue
        if self.frame is not None:
            columns = [self._taken(column) for _, column in self.frame.items()]
            for namesake in (c for c in columns if c.name == _first(given).name):
                yield partial(_is_among, [namesake])
                yield partial(_rises_or_falls_with, namesake)
            yield partial(_is_among, columns)


def _is_plain(index: pd.Index) -> bool:
    return index.equals(pd.RangeIndex(len(index)))


def _renumbered(given: Any) -> Any:
    return given.reset_index(drop=True)


def _first(given: pd.Series | pd.DataFrame) -> pd.Series:
    return _renumbered(given.iloc[:, 0] if isinstance(given, pd.DataFrame) else given)


def _is_among(columns: list[pd.Series], given: pd.Series | pd.DataFrame) -> bool:
    return any(map(_first(given).equals, map(_renumbered, columns)))


def _rises_or_falls_with(column: pd.Series, given: pd.Series | pd.DataFrame) -> bool:
    ordered = _first(given).iloc[np.argsort(pd.factorize(column, sort=True)[0], kind="stable")]
    return ordered.is_monotonic_increasing or ordered.is_monotonic_decreasing
