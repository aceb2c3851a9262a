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
from .columns import find_column, find_columns, listing, numbers_in, quote
from .doubt import Doubt, Unsettled, counted
from .files.table import Table
from .ranges import group_sizes, midpoints

# The first of each is its default.
_RULES = {
    "negative": ("keep", "zero", "drop"),
    "brackets": ("keep", "midpoints"),
    "missing": ("raise", "drop"),
    "totals": ("keep", "drop"),
    "negative_weights": ("raise", "drop"),
}
_FACTORS = {"weights": "weight", "size": "size", "equivalence": "divisor"}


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
    report: "RowReport"
    table: Table
    is_unit: Mask
    origin: Origin
    # The resources that count as they were written, and the weights, size and divisor in use.
    _columns: list[Hashable]
    _design: dict[str, Hashable]

    def doubts(self, groups: Sequence[Indices] = ()) -> list[Doubt]:
        """What may make the result wrong, gravest first. `groups` are codes for the rows."""
        table, columns, counts = self.table.with_index(), self._columns, self.weights > 0
        part = slice(None) if counts.all() else counts
        rows, groups = self.rows[part], [group[part] for group in groups]
        # As written, since negative="zero" would hide a code such as −9.
        amounts = {name: numbers_in(table.frame[name])[0][rows] for name in columns}
        coded = list(checks.code_doubts(table, amounts))
        codes = coded[0].remedy["na_values"] if coded else {}
        found = [*checks.bracket_doubts(table, amounts), *coded, *self.report.doubts]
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
    **rules: str,
) -> Selection:
    """Check and take the resource `columns`, with the options of `Allocation.from_frame`.

    Rows of weight or size 0 stay in the selection, but the report counts them as left out.
    """
    rules = {name: allowed[0] for name, allowed in _RULES.items()} | rules
    check_rules(**rules)
    exponent = checked_exponent(equivalence, size)
    divisors, exponent = (equivalence, 1) if exponent is None else (None, exponent)
    table = table if isinstance(table, Table) else Table(table)
    frame = table.frame
    if not (labels := find_columns(frame, columns)):
        raise InputError("columns is empty. Name the columns that hold the resources.")
    if len(frame) == 0:
        raise InputError("The table has no rows. Give one with a row for each person or household.")

    written = [_Numbers(*column_or_array(frame, label, "columns")) for label in labels]
    resources = [_amounts(table, column, rules["brackets"]) for column in written]
    bracketed = [column.entries.name for column in written if column not in resources]
    values = np.column_stack([resource.numbers for resource in resources])
    report = RowReport(table, values, rules)
    if bracketed:
        report.notes.append(f"Midpoints stand for the brackets of {listing(bracketed)}.")
    is_unit = report.kept.copy()

    implicates, shared = None, np.zeros(0, dtype=np.intp)
    if implicate is not None:
        title, implicates = column_or_array(frame, implicate, "implicate")
        is_original = original_rows(implicates, np.isnan(values).sum(axis=1) > 0)
        shared = shared_rows(frame, implicates, is_original)
        is_original[shared] = False
        if count := report.leave_out(is_original, "the original before imputation"):
            seen = f"Number 0 in {title} marks the incomplete original, which is left out"
            report.doubts.append(Doubt(f"{seen} ({counted(count)})."))
        report.check_present(implicates.isna().to_numpy(), _Numbers(title, implicates))

    given = {"weights": weights, "size": size, "equivalence": divisors}
    design = {k: report.factor(k, column) for k, column in given.items() if column is not None}
    weight = design["weights"].numbers if "weights" in design else np.ones(len(frame))
    sizes = design["size"].numbers if "size" in design else None
    if design.keys() >= {"weights", "size"} and design["weights"].title == design["size"].title:
        twice = f"As both weight and size, {design['size'].title} would count twice."
        raise InputError(f"{twice} Give it as the size alone.")
    weight = weight if sizes is None else weight * sizes
    if divisor := design.get("equivalence"):
        is_zero = (divisor.numbers == 0) & (weight > 0)
        report.refuse(is_zero, divisor, "a zero", "A divisor must be above 0.")
    if divisor := divisor or design.get("size"):
        values /= np.where(divisor.numbers > 0, divisor.numbers, 1)[:, None] ** exponent
    for resource in resources:
        report.check_numbers(resource)

    is_negative = (values < 0).any(axis=1) & report.kept & (weight > 0)
    report.negatives = int(is_negative.sum())
    if rules["negative"] == "drop":
        report.leave_out(is_negative, "a negative value")
    elif rules["negative"] == "zero" and report.negatives:
        values = np.maximum(values, 0.0)
        report.notes.append(f"Negative values in {counted(report.negatives)} are set to zero.")
    rows = np.flatnonzero(report.kept)
    copies = None if implicates is None else implicates.iloc[rows].to_numpy()
    if copies is not None and shared.size:
        rows, copies = completed(rows, copies, shared)
        report.notes.append(f"Every implicate includes the rows that had no gap ({len(shared):,}).")
    if sizes is not None:
        report.leave_out(sizes == 0, "a size of 0")
    report.leave_out(weight == 0, "a weight of 0")
    report.close()

    is_all = np.array_equal(rows, np.arange(len(frame)))
    origin = Origin(frame.index, None if is_all else rows, frame.copy(deep=False), sizes)
    as_written = [label for label in labels if label not in bracketed]
    in_use = {option: column.entries.name for option, column in design.items()}
    taken = values.take(rows, axis=0), weight[rows], copies, tuple(map(str, labels)), rows
    return Selection(*taken, report, table, is_unit, origin, as_written, in_use)


def _amounts(table: Table, column: "_Numbers", brackets: str) -> "_Numbers":
    """A resource as it is, or with midpoints in place of its brackets."""
    may_be = brackets == "midpoints" or column.is_text.any()
    if not may_be or (middles := midpoints(table.labelled(column.entries.name))) is None:
        return column
    if brackets == "keep":
        raise Unsettled(checks.midpoint_doubt(f"There are brackets in {column.title}."))
    return _Numbers(column.title, middles)


def checked_exponent(equivalence: Any, size: Any) -> float | None:
    """The exponent of the size, or None if `equivalence` gives the divisors themselves."""
    if isinstance(equivalence, str) or np.ndim(equivalence):
        return None
    given = 1 if equivalence is None else equivalence
    exponent = arguments.number("equivalence", given, low=0, high=1)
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
    def __init__(self, title: str, entries: pd.Series, meant: pd.Series | None = None) -> None:
        self.title, self.entries = title, entries
        self.numbers, self.is_text = numbers_in(entries if meant is None else meant)


class RowReport:
    """What becomes of a table's rows. `used` and the counts in `left_out` add up to `total`.

    A key of `left_out` completes "3 rows left out: …". `notes` tell of values that were changed.
    """

    def __init__(self, table: Table, values: Floats, rules: dict[str, str]) -> None:
        self._table, self._drops = table, {name for name in rules if rules[name] == "drop"}
        self._is_total, self._total_names = find_totals(table.with_index(), values)
        self.total_rows = np.flatnonzero(self._is_total).tolist()
        self.total, self.used, self.negatives = len(values), 0, 0
        self.kept = np.ones(self.total, dtype=bool)
        self.left_out: dict[str, int] = {}
        self.notes: list[str] = []
        self.doubts: list[Doubt] = []
        self.leave_out(self._is_total & ("totals" in self._drops), "a total of other rows")

    def leave_out(self, rows: Mask, reason: str) -> int:
        if count := int((rows & self.kept).sum()):
            self.left_out[reason] = count
            self.kept &= ~rows
        return count

    def check_numbers(self, column: _Numbers) -> None:
        remedy = "Put a number there or leave the cell empty, or choose another column."
        self.refuse(column.is_text, column, "something other than a number", remedy)
        self.refuse(np.isinf(column.numbers), column, "an infinite value", remedy)
        self.check_present(np.isnan(column.numbers), column)

    def check_present(self, is_missing: Mask, column: _Numbers) -> None:
        if "missing" in self._drops:
            self.leave_out(is_missing, f"a missing value in {column.title}")
        remedy = 'Fill it in, or pass missing="drop" to leave such rows out.'
        self.refuse(is_missing, column, "a missing value", remedy)

    def refuse(
        self, is_bad: Mask, column: _Numbers, what: str, remedy: str, rule: str = ""
    ) -> None:
        """Refuse bad rows that are still in. A `rule` would leave them out."""
        if not (rows := np.flatnonzero(is_bad & self.kept)).size:
            return
        cell = "," if pd.isna(x := column.entries.iloc[rows[0]]) is True else f": {quote(x)}"
        message = f"There is {what} in {column.title}{cell} in {self._name(rows)}. {remedy}"
        if self._is_total[rows[0]] and not rule:
            raise Unsettled(_dropping(f"{message} That row looks like a total.", "totals"))
        raise Unsettled(_dropping(message, rule)) if rule else InputError(message)

    def factor(self, option: str, given: Any) -> _Numbers:
        """The weights, sizes or divisors, none of which may be negative."""
        title, entries = column_or_array(self._table.frame, given, option)
        percentages = group_sizes(entries) if option == "size" else None
        column = _Numbers(title, entries, percentages)
        self.check_numbers(column)
        what = f"a negative {_FACTORS[option]}"
        if "negative_weights" in self._drops:
            self.leave_out(column.numbers < 0, what)
        self.refuse(column.numbers < 0, column, what, "It must be 0 or more.", "negative_weights")
        return column

    def close(self) -> None:
        self.used = int(self.kept.sum())
        if not self.used:
            reasons = "; ".join(f"{count:,} with {why}" for why, count in self.left_out.items())
            raise InputError(f"No row is left to use ({reasons}). Choose other columns or weights.")
        if (rows := np.flatnonzero(self._is_total & self.kept)).size:
            which = f"{listing(self._total_names, 60)}, in " if self._total_names else ""
            seen = f"The data seem to hold a total of other rows in {counted(len(rows))}"
            self.doubts.insert(0, _dropping(f"{seen}: {which}{self._name(rows)}.", "totals"))

    def _name(self, rows: Indices) -> str:
        others = f" and {counted(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
        return self._table.place(int(rows[0])) + others


def _dropping(seen: str, rule: str) -> Doubt:
    advice = f'Pass {rule}="drop" to leave such rows out.'
    return Doubt(seen, advice, {"Leave them out": {rule: "drop"}})


def check_rules(**rules: object) -> None:
    for name, value in rules.items():
        if not isinstance(value, str) or value not in _RULES[name]:
            allowed = " or ".join(map(repr, _RULES[name]))
            raise InputError(f"{name} must be {allowed}, not {value!r}.")
