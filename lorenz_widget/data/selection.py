"""Take the rows of an allocation from a table, and account for every row left out."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ..arrays import Floats, Indices, Mask
from ..errors import InputError
from .alignment import Origin
from .columns import find_column, numbers_in, quote
from .files.table import Table
from .totals import find_totals

_CODES = {
    *(1 - 10**digits for digits in range(1, 10)),
    *(10**digits - 1 for digits in range(5, 11)),
}


@dataclass(frozen=True)
class RowReport:
    """What became of a table's rows. `used` and the counts in `left_out` add up to `total`.

    A key of `left_out` completes "3 rows left out: …". `notes` are sentences on what deserves a
    look besides: negative values, and rows that look like totals but were kept.
    """

    total: int
    used: int
    left_out: dict[str, int]
    negatives: int
    total_rows: list[int]
    notes: list[str]


@dataclass(frozen=True)
class Selection:
    """Values (n × d), weights and implicates of the rows at positions `rows` in the table."""

    values: Floats
    weights: Floats
    implicate: NDArray[Any] | None
    names: tuple[str, ...]
    rows: Indices
    report: RowReport
    table: Table
    is_unit: Mask

    @property
    def origin(self) -> Origin:
        index = self.table.frame.index
        return Origin(index, None if len(self.rows) == len(index) else self.rows)

    def doubts(self, groups: Sequence[Indices] = ()) -> list[str]:
        return self.table.doubts + self.report.notes


def select_rows(
    table: Table | pd.DataFrame,
    columns: Iterable[Hashable] | str,
    weights: Hashable | ArrayLike | None = None,
    implicate: Hashable | ArrayLike | None = None,
    *,
    missing: Literal["raise", "drop"] = "raise",
    negative: Literal["keep", "zero", "drop"] = "keep",
    totals: Literal["keep", "drop"] = "keep",
    negative_weights: Literal["raise", "drop"] = "raise",
) -> Selection:
    """Check and take the resource `columns`, with weights and implicates by name or as arrays.

    Rows of weight 0 stay in the selection, but the report counts them as left out.
    """
    _check_option("missing", missing, "raise", "drop")
    _check_option("negative", negative, "keep", "zero", "drop")
    _check_option("totals", totals, "keep", "drop")
    _check_option("negative_weights", negative_weights, "raise", "drop")
    table = table if isinstance(table, Table) else Table(table)
    frame = table.frame
    wanted = [columns] if isinstance(columns, str | int) else list(columns)
    if not wanted:
        raise InputError("columns is empty. Name the columns that hold the resources.")
    labels = [find_column(frame, name) for name in wanted]
    if len(frame) == 0:
        raise InputError("The table has no rows. Give one with a row for each person or household.")

    resources = [_Numbers(*column_or_array(frame, label, "columns")) for label in labels]
    values = np.column_stack([resource.numbers for resource in resources])
    is_total = find_totals(frame, values)
    rows = _Rows(frame, is_total, drop_missing=missing == "drop")
    if totals == "drop":
        rows.leave_out(is_total, "a total of other rows")
    is_unit = rows.kept.copy()

    weight = np.ones(len(frame))
    if weights is not None:
        given = _Numbers(*column_or_array(frame, weights, "weights"))
        weight = given.numbers
        rows.check_numbers(given)
        if negative_weights == "drop":
            rows.leave_out(weight < 0, "a negative weight")
        rows.refuse(weight < 0, given, "a negative weight", 'Pass negative_weights="drop".')
    for resource in resources:
        rows.check_numbers(resource)
    implicates = None
    if implicate is not None:
        title, entries = column_or_array(frame, implicate, "implicate")
        rows.check_present(entries.isna().to_numpy(), title)
        implicates = entries

    is_negative = (values < 0).any(axis=1) & rows.kept & (weight > 0)
    if negative == "drop":
        rows.leave_out(is_negative, "a negative value")
    elif negative == "zero":
        values = np.maximum(values, 0.0)
    positions = np.flatnonzero(rows.kept)
    rows.leave_out(weight == 0, "a weight of 0")
    rows.check_any_left()

    negatives = int(is_negative.sum())
    notes = _negative_notes(negatives, negative) + rows.total_notes()
    notes += [note for resource in resources for note in resource.code_notes(rows.kept)]
    used, total_rows = int(rows.kept.sum()), np.flatnonzero(is_total).tolist()
    return Selection(
        values[positions],
        weight[positions],
        None if implicates is None else implicates.iloc[positions].to_numpy(),
        tuple(map(str, labels)),
        positions,
        RowReport(len(frame), used, rows.left_out, negatives, total_rows, notes),
        table,
        is_unit,
    )


def column_or_array(frame: pd.DataFrame, given: Any, argument: str) -> tuple[str, pd.Series]:
    """A title for messages and the cells, from a column's name or one value for each row."""
    if np.isscalar(given) or (isinstance(given, Hashable) and given in frame.columns):
        label = find_column(frame, given)
        return f"column {quote(label)}", frame[label]
    given = Origin(frame.index).match(given, argument)
    if np.shape(given) != (len(frame),):
        raise InputError(
            f"{argument} has shape {np.shape(given)}, but the table has {len(frame):,} rows. "
            "Give a column name, or one value for each row."
        )
    if not isinstance(given, pd.Series):
        return argument, pd.Series(given if isinstance(given, list) else np.asanyarray(given))
    return argument, given


class _Numbers:
    def __init__(self, title: str, entries: pd.Series) -> None:
        self.title, self.entries = title, entries
        self.numbers, self.is_text = numbers_in(entries)

    def code_notes(self, kept: Mask) -> list[str]:
        """Surveys write −999 or 9999999 for no answer. Only the user can say that one is."""
        numbers = self.numbers[kept]
        low, high = numbers.min(), numbers.max()
        return [
            f"{code:.0f} is in {_count(count, 'row')} of {self.title}, and counts as an amount. "
            "If it is a code for no answer, empty those cells."
            for code in sorted({low, high})
            if code in _CODES and (count := int((numbers == code).sum())) > 1
        ]


class _Rows:
    """The rows still in, and why the others are out."""

    def __init__(self, frame: pd.DataFrame, is_total: Mask, *, drop_missing: bool) -> None:
        self.index, self.is_total, self.drop_missing = frame.index, is_total, drop_missing
        self.kept = np.ones(len(frame), dtype=bool)
        self.left_out: dict[str, int] = {}

    def leave_out(self, rows: Mask, reason: str) -> None:
        if count := int((rows & self.kept).sum()):
            self.left_out[reason] = count
            self.kept &= ~rows

    def check_numbers(self, column: _Numbers) -> None:
        remedy = "Put a number there or leave the cell empty, or choose another column."
        self.refuse(column.is_text, column, "something other than a number", remedy)
        self.refuse(np.isinf(column.numbers), column, "an infinite value", remedy)
        self.check_present(np.isnan(column.numbers), column.title)

    def check_present(self, is_missing: Mask, title: str) -> None:
        if self.drop_missing:
            self.leave_out(is_missing, f"a missing value in {title}")
        elif (rows := np.flatnonzero(is_missing & self.kept)).size:
            raise InputError(
                f"There is a missing value in {title}, in {self._name(rows)}. "
                f'Fill it in, or pass missing="drop" to leave such rows out.{self._hint(rows)}'
            )

    def refuse(self, is_bad: Mask, column: _Numbers, what: str, remedy: str) -> None:
        if (rows := np.flatnonzero(is_bad & self.kept)).size:
            raise InputError(
                f"There is {what} in {column.title}: {quote(column.entries.iloc[rows[0]])} in "
                f"{self._name(rows)}. {remedy}{self._hint(rows)}"
            )

    def check_any_left(self) -> None:
        if not self.kept.any():
            reasons = "; ".join(f"{count:,} with {why}" for why, count in self.left_out.items())
            raise InputError(
                f"No row is left to use ({reasons}). Choose other columns or other weights."
            )

    def total_notes(self) -> list[str]:
        rows = np.flatnonzero(self.is_total & self.kept)
        if not rows.size:
            return []
        return [f"What looks like a total of other rows is counted as data, in {self._name(rows)}."]

    def _name(self, rows: Indices) -> str:
        first = int(rows[0])
        plain = self.index.equals(pd.RangeIndex(len(self.index)))
        label = "" if plain else f" (index {quote(self.index[first])})"
        others = f" and {_count(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
        return f"row {first + 1:,}{label}{others}"

    def _hint(self, rows: Indices) -> str:
        hint = ' That row looks like a total: totals="drop" leaves it out.'
        return hint if self.is_total[rows[0]] else ""


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _negative_notes(count: int, negative: str) -> list[str]:
    if not count or negative == "drop":
        return []
    fate = "set to zero" if negative == "zero" else "kept, so shares can fall below zero"
    return [f"Negative values in {_count(count, 'row')} are {fate}."]


def _check_option(name: str, value: str, *allowed: str) -> None:
    if value not in allowed:
        raise InputError(f"{name} must be {' or '.join(map(repr, allowed))}, not {value!r}.")
