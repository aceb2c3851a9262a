"""A user's table, with the choice of columns that turns it into allocations."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from ...allocations.allocation import Allocation, derived
from ...data import Selection, find_column, select_rows
from ...data.labels import group_label, labels_and_codes
from ...errors import InputError
from .. import fields
from ..fields import Json

MOST_GROUPS = 500
READ_OPTIONS = ("sheet", "member", "decimal", "encoding", "header")


@dataclass(frozen=True)
class Columns:
    """Which columns play which part, and what becomes of awkward rows."""

    columns: list[str]
    weights: str | None = None
    implicate: str | None = None
    group: str | None = None
    negative: Any = "keep"
    totals: Any = "keep"

    def __post_init__(self) -> None:
        if len(self.columns) != 2:
            raise InputError(
                f"The panel draws exactly two resources, and columns has {len(self.columns)}. "
                "Choose two numeric columns; LorenzMap takes one or three as well."
            )

    @staticmethod
    def from_json(record: object) -> "Columns":
        return Columns(
            [str(name) for name in fields.field(record, "columns", list)],
            fields.optional(record, "weights", str),
            fields.optional(record, "implicate", str),
            fields.optional(record, "group", str),
            fields.optional(record, "negative", str) or "keep",
            fields.optional(record, "totals", str) or "keep",
        )


def read_options(record: object) -> Json:
    """The keyword arguments for `load_table` that a record holds."""
    given = {name: fields.optional(record, name, str) for name in READ_OPTIONS}
    return {name: value for name, value in given.items() if value is not None}


@dataclass(eq=False)
class Dataset:
    """`file` is the path or upload that was read, with `options`; `notes` tell how."""

    frame: pd.DataFrame
    choice: Columns
    file: str | None = None
    options: Json = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def groups(self) -> list[str]:
        return [] if self.choice.group is None else self._grouping[1]

    def select(self, group: str | None = None) -> Selection:
        choice, frame = self.choice, self.frame
        if group is not None:
            if group not in self.groups:
                known = ", ".join(self.groups[:12]) or "none; pass group= to name a column"
                raise InputError(f"There is no group {group!r:.60}. The groups are: {known}.")
            frame = frame[self._grouping[0] == self.groups.index(group)]
        return select_rows(
            frame,
            choice.columns,
            choice.weights,
            choice.implicate,
            missing="drop",
            negative=choice.negative,
            totals=choice.totals,
        )

    def allocation(self, group: str | None = None) -> tuple[Allocation, list[str]]:
        """The rows of one group, or all, and sentences that account for them."""
        return self.account(self.select(group), group)

    def account(self, chosen: Selection, group: str | None = None) -> tuple[Allocation, list[str]]:
        allocation = derived(chosen.values, chosen.weights, chosen.names, chosen.implicate)
        report, weights = chosen.report, self.choice.weights
        used = f"{report.used:,} of {report.total:,} rows used"
        sentences = [f"{used}, weighted by “{weights}”." if weights else f"{used}, unweighted."]
        sentences += [f"{count:,} left out: {why}." for why, count in report.left_out.items()]
        if group is not None and (nowhere := int((self._grouping[0] < 0).sum())):
            sentences.append(f"{nowhere:,} in no group: a missing value in {self.choice.group}.")
        if group is not None:
            sentences[0] = f"{self.choice.group} {group}: {sentences[0]}"
        return allocation, sentences + report.notes

    def to_json(self) -> Json:
        return {"file": self.file, "read": self.options, **asdict(self.choice)}

    @cached_property
    def _grouping(self) -> tuple[Any, list[str]]:
        column = self.frame[find_column(self.frame, self.choice.group)]
        labels, codes = labels_and_codes(str(self.choice.group), column)
        if len(labels) > MOST_GROUPS:
            raise InputError(
                f"The group column {self.choice.group!r} has {len(labels):,} different values. "
                f"Choose one with at most {MOST_GROUPS}, such as a year or a region."
            )
        return codes, [group_label(label) for label in labels]
