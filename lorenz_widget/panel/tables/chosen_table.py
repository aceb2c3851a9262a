"""A user's table, with the choice of columns that turns it into allocations."""

from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...allocations.allocation import Allocation, derived
from ...arguments import number
from ...data import Doubt, Selection, Table, find_column, select_rows
from ...data.columns import listing, quote
from ...data.files.na_values import na_lists, without
from ...data.labels import MOST_GROUPS, as_spelled, group_label, labels_and_codes
from ...errors import InputError
from .. import fields
from ..fields import Json

# The options that name a column or give an array, and the usual rules for awkward rows.
ROLES = ("weights", "implicate", "group", "size")
RULES = {"negative": "keep", "totals": "keep", "negative_weights": "raise", "brackets": "keep"}
READ_OPTIONS = ("sheet", "member", "decimal", "encoding", "header", "na_values")
_IN_FORMAT_1 = ("columns", "weights", "implicate", "group", "negative", "totals")
_SCALES = {
    1: " who share its amounts",
    0.5: ", on the square-root scale",
    0: " with its amounts each",
}
_NO_GROUPS = "No column was chosen for the groups of this table."


@dataclass(frozen=True)
class ColumnChoice:
    """Which columns play which part, and what becomes of awkward rows.

    `accepted` names the kinds of doubt that the user has settled by keeping the values.
    """

    columns: list[str]
    weights: str | None = None
    implicate: str | None = None
    group: str | None = None
    negative: str = "keep"
    totals: str = "keep"
    negative_weights: str = "raise"
    na_values: dict[str, list[str | float]] = field(default_factory=dict)
    accepted: list[str] = field(default_factory=list)
    size: str | None = None
    equivalence: float | str = 1
    brackets: str = "keep"

    @staticmethod
    def from_json(record: object) -> "ColumnChoice":
        texts = {name: fields.optional(record, name, str) for name in (*ROLES, *RULES)}
        equivalence: Any = fields.optional(record, "equivalence", object)
        if not isinstance(equivalence, str):
            equivalence = number("equivalence", 1 if equivalence is None else equivalence)
        return ColumnChoice(
            [str(name) for name in fields.field(record, "columns", list)],
            na_values=na_lists(fields.optional(record, "na_values", dict) or {}),
            accepted=[str(kind) for kind in fields.optional(record, "accepted", list) or []],
            equivalence=equivalence,
            **{name: text for name, text in texts.items() if text},
        )

    def to_json(self) -> Json:
        """The options that format 1 lacked are left out unless they are in use."""
        usual = asdict(ColumnChoice(self.columns))
        return {k: v for k, v in asdict(self).items() if k in _IN_FORMAT_1 or v != usual[k]}

    @property
    def row_meaning(self) -> str:
        """What one row counts as, so that a wrong assumption is seen."""
        people = f"“{self.size}” people" if self.size else "one person"
        if isinstance(self.equivalence, str):
            return f"Each row counts as {people}, with amounts over “{self.equivalence}”."
        if self.size is None:
            return f"Each row counts as one person{', times its weight' if self.weights else ''}."
        scale = _SCALES.get(self.equivalence, f", with amounts over size^{self.equivalence:g}")
        return f"Each row counts as {people}{scale}."

    def doubt_json(self, doubt: Doubt) -> Json:
        """For the browser: the `remedy` replaces entries of this choice, so it holds them whole."""
        remedies = [[action, self._whole(x) or None] for action, x in doubt.remedies.items()]
        (action, remedy), *others = remedies or [["", None]]
        return {"text": doubt.seen, "action": action, "remedy": remedy, "others": others}

    def _whole(self, change: Json) -> Json:
        remedy = dict(change)
        if added := remedy.get("na_values"):
            known = self.na_values
            remedy["na_values"] = known | {k: [*known.get(k, []), *v] for k, v in added.items()}
        if kinds := remedy.get("accepted"):
            remedy["accepted"] = self.accepted + kinds
        return remedy


def read_options(record: object) -> Json:
    """The keyword arguments for `load_table` that a record holds, as plain data."""
    given = {name: fields.optional(record, name, object) for name in READ_OPTIONS}
    for name in ("member", "decimal", "encoding"):
        fields.optional(record, name, str)
    given["na_values"] = na_lists(given["na_values"])
    return {name: value for name, value in given.items() if value is not None}


@dataclass(eq=False)
class ChosenTable:
    """`file` names the path or upload that was read with `options`. A `path` can be read again."""

    data: Table | pd.DataFrame
    choice: ColumnChoice
    file: str | None = None
    options: Json = field(default_factory=dict)
    path: Path | None = None

    def __post_init__(self) -> None:
        if (count := len(self.choice.columns)) not in (1, 2):
            raise InputError(
                f"The panel draws one or two resources, and columns has {count}. "
                "Choose one or two numeric columns; LorenzMap takes three as well."
            )

    @property
    def table(self) -> Table:
        return self.data if isinstance(self.data, Table) else Table(self.data)

    @cached_property
    def groups(self) -> list[str]:
        return [] if self.choice.group is None else self._grouping[1]

    def select(self, group: str | None = None) -> Selection:
        if group is None:
            return self._whole
        if group not in self.groups:
            hint = f"Choose from {listing(self.groups, 12)}." if self.groups else _NO_GROUPS
            raise InputError(f"There is no group {quote(group)}. {hint}")
        rows = self._answers.frame.iloc[self._grouping[0] == self.groups.index(group)]
        return self._select(replace(self._answers, frame=rows))

    def unsettled(self, group: str | None = None) -> list[Doubt]:
        """What may be wrong with the rows of one group, or all."""
        found = self._whole_doubts if group is None else self.select(group).doubts()
        accepted = [[kind] for kind in self.choice.accepted]
        return [doubt for doubt in found if doubt.remedy.get("accepted") not in accepted]

    def doubts(self, group: str | None = None) -> list[Json]:
        """The same, as the browser shows it."""
        found = self.unsettled(group)
        # Another way of reading can be offered only while the file is at hand.
        offered = [d if self.path or not d.option else replace(d, remedies={}) for d in found]
        return [self.choice.doubt_json(doubt) for doubt in offered]

    @cached_property
    def _whole_doubts(self) -> list[Doubt]:
        return self._whole.doubts()

    def allocation(self, group: str | None = None) -> tuple[Allocation, list[str]]:
        """The rows of one group, or all, and sentences that account for them."""
        chosen = self.select(group)
        origin = chosen.origin
        allocation = derived(chosen.values, chosen.weights, chosen.names, chosen.implicate, origin)
        report, weights = chosen.report, self.choice.weights
        used = f"{report.used:,} of {report.total:,} rows used"
        plain = "" if self.choice.size else ", unweighted"
        sentences = [f"{used}, weighted by “{weights}”." if weights else f"{used}{plain}."]
        sentences += [f"{count:,} left out: {why}." for why, count in report.left_out.items()]
        if group is not None and (nowhere := int((self._grouping[0] == -1).sum())):
            sentences.append(f"{nowhere:,} in no group: “{self.choice.group}” is missing.")
        if group is not None:
            sentences[0] = f"{self.choice.group} {group}: {sentences[0]}"
        return allocation, [self.choice.row_meaning, *sentences, *report.notes]

    def to_json(self) -> Json:
        return {"file": self.file, "read": self.options, **self.choice.to_json()}

    @cached_property
    def _answers(self) -> Table:
        return without(self.table, self.choice.na_values)

    @cached_property
    def _whole(self) -> Selection:
        return self._select(self._answers)

    def _select(self, table: Table) -> Selection:
        options = ("columns", "weights", "implicate", "size", "equivalence", *RULES)
        return select_rows(table, missing="drop", **{k: getattr(self.choice, k) for k in options})

    @cached_property
    def _grouping(self) -> tuple[Any, list[str]]:
        frame, is_unit = self._answers.frame, self._whole.is_unit
        column = as_spelled(frame, frame[find_column(frame, self.choice.group)])
        # Rows that were dropped as totals make no group, but are counted in the one they are of.
        labels, codes = labels_and_codes(str(self.choice.group), column)
        is_real = np.isin(np.arange(len(labels)), codes[is_unit])
        if not is_real.all():
            places = np.where(is_real, np.cumsum(is_real) - 1, -2)
            labels, codes = labels[is_real], np.append(places, -1)[codes]
        if len(labels) > MOST_GROUPS:
            raise InputError(
                f"The group column {self.choice.group!r} has {len(labels):,} different values. "
                f"Choose one with at most {MOST_GROUPS:,}, such as a year or a region."
            )
        return codes, [group_label(label) for label in labels]
