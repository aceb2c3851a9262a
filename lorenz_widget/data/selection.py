"""Take the rows of an allocation from a table, and account for every row left out."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .. import arguments
from ..arrays import Floats, Indices, Mask
from ..errors import InputError
from .alignment import Origin
from .checks import doubts as checks
from .checks.implicates import completed, original_rows, shared_rows
from .checks.totals import find_totals
from .columns import find_column, listing, numbers_in, quote
from .doubt import Doubt, Unsettled, counted
from .files.table import Table
from .ranges import group_sizes, midpoints

_RULES = {
    "missing": ("raise", "drop"),
    "negative": ("keep", "zero", "drop"),
    "totals": ("keep", "drop"),
    "negative_weights": ("raise", "drop"),
    "brackets": ("keep", "midpoints"),
}
_LEAVE_OUT = "Leave them out"
_ORIGINAL = "the original before imputation"


@dataclass(frozen=True)
class RowReport:
    """What became of a table's rows. `used` and the counts in `left_out` add up to `total`.

    A key of `left_out` completes "3 rows left out: …". `notes` tell of values that were changed.
    """

    total: int
    used: int
    left_out: dict[str, int]
    negatives: int
    total_rows: list[int]
    notes: list[str]


@dataclass(frozen=True)
class Selection:
    """Values (n × d), weights and implicates of the rows at positions `rows` in the table.

    The values are divided by the sizes, and the weights multiplied. `is_unit` marks all of the
    table's rows but those that were dropped as totals.
    """

    values: Floats
    weights: Floats
    implicate: NDArray[Any] | None
    names: tuple[str, ...]
    rows: Indices
    report: RowReport
    table: Table
    is_unit: Mask
    _sizes: Floats | None
    # The resources that count as they were written, and the weights, size and divisor in use.
    _columns: list[Hashable]
    _design: dict[str, Hashable]
    _found: list[Doubt]

    @property
    def origin(self) -> Origin:
        frame = self.table.frame.copy(deep=False)
        every = np.array_equal(self.rows, np.arange(len(frame)))
        return Origin(frame.index, None if every else self.rows, frame, self._sizes)

    def doubts(self, groups: Sequence[Indices] = ()) -> list[Doubt]:
        """What may make the result wrong, gravest first. `groups` are codes for the rows."""
        table, columns, counts = self.table.with_index(), self._columns, self.weights > 0
        part = slice(None) if counts.all() else counts
        rows, groups = self.rows[part], [group[part] for group in groups]
        # As written, since negative="zero" would hide a code such as −9.
        amounts = {name: numbers_in(table.frame[name])[0][rows] for name in columns}
        codes = list(checks.code_doubts(table, amounts))
        found = [*checks.bracket_doubts(table, amounts), *codes, *self._found]
        if self.implicate is None:
            found += checks.imputation_doubts(table, rows, groups)
        found += checks.period_doubts(table, rows, groups)
        found += checks.weight_doubts(table, amounts, rows, self._design)
        found += checks.mark_doubts(table, columns, rows)
        found += [d for d in table.doubts if not d.columns or set(d.columns) & set(columns)]
        copies = 1 if self.implicate is None else len(pd.unique(self.implicate[:20_000]))
        found += checks.top_code_doubts(table, amounts, codes, copies)
        values, weights = self.values[part], self.weights[part]
        return found + list(checks.negative_doubts(self.names, values, weights, codes))


def select_rows(
    table: Table | pd.DataFrame,
    columns: Iterable[Hashable] | str,
    weights: Hashable | ArrayLike | None = None,
    implicate: Hashable | ArrayLike | None = None,
    *,
    size: Hashable | ArrayLike | None = None,
    equivalence: Hashable | ArrayLike = 1,
    brackets: str = "keep",
    missing: str = "raise",
    negative: str = "keep",
    totals: str = "keep",
    negative_weights: str = "raise",
) -> Selection:
    """Check and take the resource `columns`, with the options of `Allocation.from_frame`.

    Rows of weight or size 0 stay in the selection, but the report counts them as left out.
    """
    check_rules(missing=missing, negative=negative, totals=totals, brackets=brackets)
    check_rules(negative_weights=negative_weights)
    exponent = checked_exponent(equivalence, size)
    table = table if isinstance(table, Table) else Table(table)
    frame = table.frame
    wanted = [columns] if isinstance(columns, str | int) else list(columns)
    if not wanted:
        raise InputError("columns is empty. Name the columns that hold the resources.")
    labels = [find_column(frame, name) for name in wanted]
    if len(frame) == 0:
        raise InputError("The table has no rows. Give one with a row for each person or household.")

    resources = [_Numbers(*column_or_array(frame, label, "columns")) for label in labels]
    as_written, notes = list(labels), []
    for at, (label, column) in enumerate(zip(labels, resources, strict=True)):
        may_be = brackets == "midpoints" or column.is_text.any()
        if may_be and (middles := midpoints(table.labelled(label))) is not None:
            if brackets == "keep":
                raise Unsettled(
                    checks.midpoint_doubt(f"{quote(label)} holds brackets, not amounts.")
                )
            resources[at] = _Numbers(column.title, middles)
            as_written.remove(label)
            notes.append(f"Brackets of {quote(label)} count at their midpoints.")
    values = np.column_stack([resource.numbers for resource in resources])
    is_total, total_names = find_totals(table.with_index(), values)
    rows = _Rows(table, is_total, missing == "drop", negative_weights == "drop")
    if totals == "drop":
        rows.leave_out(is_total, "a total of other rows")
    is_unit, found = rows.kept.copy(), []

    implicates, shared = None, np.zeros(0, dtype=np.intp)
    if implicate is not None:
        title, implicates = column_or_array(frame, implicate, "implicate")
        is_original = original_rows(implicates, np.isnan(values).sum(axis=1) > 0)
        shared = shared_rows(frame, implicates, is_original)
        is_original[shared] = False
        rows.leave_out(is_original, _ORIGINAL)
        if count := rows.left_out.get(_ORIGINAL):
            seen = f"Number 0 in {title} marks the incomplete original, which is left out"
            found.append(Doubt(f"{seen} ({counted(count)})."))
        rows.check_present(implicates.isna().to_numpy(), title)
    weight, sizes, design = np.ones(len(frame)), None, {}
    if weights is not None:
        given = _Numbers(*column_or_array(frame, weights, "weights"))
        weight, design["weights"] = rows.factor(given, "weight"), given.entries.name
    if size is not None:
        title, entries = column_or_array(frame, size, "size")
        percentages, design["size"] = group_sizes(entries), entries.name
        sizes = rows.factor(
            _Numbers(title, entries if percentages is None else percentages), "size"
        )
        weight = weight * sizes
        if title.startswith("column") and entries.name == design.get("weights"):
            raise InputError(f"As both weight and size, {title} would count twice. Choose one.")
    divisors = None if sizes is None or exponent is None else np.abs(sizes) ** exponent
    if exponent is None:
        given = _Numbers(*column_or_array(frame, equivalence, "equivalence"))
        divisors, design["equivalence"] = rows.factor(given, "divisor"), given.entries.name
        rows.refuse((divisors == 0) & (weight > 0), given, "a divisor", "It must be above 0.")
    if divisors is not None:
        values = values / np.where(divisors > 0, divisors, 1)[:, None]
    for resource in resources:
        rows.check_numbers(resource)

    is_negative = (values < 0).any(axis=1) & rows.kept & (weight > 0)
    negatives = int(is_negative.sum())
    if negative == "drop":
        rows.leave_out(is_negative, "a negative value")
    elif negative == "zero" and negatives:
        values = np.maximum(values, 0.0)
        notes.append(f"Negative values in {counted(negatives)} are set to zero.")
    positions = np.flatnonzero(rows.kept)
    row_labels = None if implicates is None else implicates.iloc[positions].to_numpy()
    if row_labels is not None and shared.size:
        positions, row_labels = completed(positions, row_labels, shared)
        notes.append(f"Every implicate includes the rows that had no gap ({len(shared):,}).")
    if sizes is not None:
        rows.leave_out(sizes == 0, "a size of 0")
    rows.leave_out(weight == 0, "a weight of 0")
    rows.check_any_left()

    used, total_rows = int(rows.kept.sum()), np.flatnonzero(is_total).tolist()
    return Selection(
        values[positions],
        weight[positions],
        row_labels,
        tuple(map(str, labels)),
        positions,
        RowReport(len(frame), used, rows.left_out, negatives, total_rows, notes),
        table,
        is_unit,
        sizes,
        as_written,
        design,
        rows.total_doubts(total_names) + found,
    )


def checked_exponent(equivalence: Any, size: Any) -> float | None:
    """The exponent of the size, or None if `equivalence` gives the divisors themselves."""
    if isinstance(equivalence, str) or np.ndim(equivalence):
        return None
    exponent = arguments.number("equivalence", equivalence, low=0, high=1)
    if size is None and exponent != 1:
        raise InputError(f"equivalence={exponent:g} is an exponent of the size. Pass size= too.")
    return exponent


def column_or_array(frame: pd.DataFrame, given: Any, argument: str) -> tuple[str, pd.Series]:
    """A title for messages and the cells, from a column's name or one value for each row."""
    if np.isscalar(given) or (isinstance(given, Hashable) and given in frame.columns):
        label = find_column(frame, given)
        return f"column {quote(label)}", frame[label]
    given = Origin(frame.index, frame=frame).match(given, argument)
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


class _Rows:
    """The rows still in, and why the others are out."""

    def __init__(self, table: Table, is_total: Mask, drop_missing: bool, drop_negative: bool):
        self.table, self.is_total = table, is_total
        self.drop_missing, self.drop_negative = drop_missing, drop_negative
        self.kept = np.ones(len(is_total), dtype=bool)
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
            raise self._error(
                rows,
                f"There is a missing value in {title}, in {self._name(rows)}. "
                'Fill it in, or pass missing="drop" to leave such rows out.',
            )

    def refuse(self, is_bad: Mask, column: _Numbers, what: str, remedy: str) -> None:
        if (rows := np.flatnonzero(is_bad & self.kept)).size:
            raise self._error(
                rows,
                f"There is {what} in {column.title}: {quote(column.entries.iloc[rows[0]])} in "
                f"{self._name(rows)}. {remedy}",
            )

    def factor(self, column: _Numbers, noun: str) -> Floats:
        """The numbers of a weight, a size or a divisor, none of which may be negative."""
        self.check_numbers(column)
        if self.drop_negative:
            self.leave_out(column.numbers < 0, f"a negative {noun}")
        if (rows := np.flatnonzero((column.numbers < 0) & self.kept)).size:
            seen = (
                f"There is a negative {noun} in {column.title}: "
                f"{quote(column.entries.iloc[rows[0]])} in {self._name(rows)}. "
                f"{noun.capitalize()}s must be 0 or more."
            )
            advice = 'Pass negative_weights="drop" to leave such rows out.'
            raise Unsettled(Doubt(seen, advice, _LEAVE_OUT, {"negative_weights": "drop"}))
        return column.numbers

    def check_any_left(self) -> None:
        if not self.kept.any():
            reasons = "; ".join(f"{count:,} with {why}" for why, count in self.left_out.items())
            raise InputError(
                f"No row is left to use ({reasons}). Choose other columns or other weights."
            )

    def total_doubts(self, names: list[str]) -> list[Doubt]:
        rows = np.flatnonzero(self.is_total & self.kept)
        if not rows.size:
            return []
        which = f"{listing(names, 60)}, in " if names else ""
        seen = f"The data seem to hold a total of other rows in {counted(len(rows))}"
        return [_total_doubt(f"{seen}: {which}{self._name(rows)}.")]

    def _name(self, rows: Indices) -> str:
        others = f" and {counted(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
        return self.table.place(int(rows[0])) + others

    def _error(self, rows: Indices, message: str) -> InputError:
        if self.is_total[rows[0]]:
            return Unsettled(_total_doubt(f"{message} That row looks like a total."))
        return InputError(message)


def _total_doubt(seen: str) -> Doubt:
    return Doubt(seen, 'Pass totals="drop" to leave such rows out.', _LEAVE_OUT, {"totals": "drop"})


def check_rules(**rules: object) -> None:
    for name, value in rules.items():
        if not isinstance(value, str) or value not in _RULES[name]:
            allowed = " or ".join(map(repr, _RULES[name]))
            raise InputError(f"{name} must be {allowed}, not {value!r}.")
