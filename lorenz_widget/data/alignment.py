"""Match a Series, a frame or an array with a table's rows."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Indices
from ..errors import InputError
from .columns import quote


@dataclass(frozen=True)
class Origin:
    """A table's index, and the positions of the rows that were taken from it, or None for all."""

    index: pd.Index
    rows: Indices | None = None

    def take(self, rows: Indices) -> "Origin":
        return Origin(self.index, rows if self.rows is None else self.rows[rows])

    def match(self, given: Any, argument: str) -> Any:
        """`given` for the rows taken: a pandas object by its index, anything else by position."""
        taken = self.index if self.rows is None else self.index[self.rows]
        if isinstance(given, pd.Series | pd.DataFrame):
            if given.index.equals(self.index):
                return given if self.rows is None else given.iloc[self.rows]
            if given.index.equals(taken):
                return given
            return given.iloc[self._look_up(given.index, taken, argument)]
        if self.rows is not None and np.shape(given)[:1] == (len(self.index),) != (len(taken),):
            return np.asanyarray(given)[self.rows]
        return given

    def _look_up(self, labels: pd.Index, taken: pd.Index, argument: str) -> Indices:
        if not (labels.is_unique and self.index.is_unique):
            problem = "the indexes differ, and some of their labels repeat"
        elif labels.nlevels != taken.nlevels:
            problem = "the indexes have different levels"
        elif (found := labels.get_indexer(taken)).min(initial=0) < 0:
            problem = f"its index lacks the label {quote(taken[int(found.argmin())])}"
        elif len(labels) > len(self.index) and self.index.equals(pd.RangeIndex(len(self.index))):
            # Rows that were picked and numbered afresh would find the labels of other rows.
            problem = (
                f"it has {len(labels):,} rows, and the table's {len(self.index):,} may have been "
                "numbered afresh"
            )
        else:
            return found
        raise InputError(
            f"{argument} cannot be matched with the table's rows: {problem}. Take it from the same "
            "table, or pass its .to_numpy() if its rows are in the table's order."
        )
