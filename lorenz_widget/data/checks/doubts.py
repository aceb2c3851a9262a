"""The doubts about a choice of columns and rows."""

from collections.abc import Collection, Hashable, Iterator, Sequence

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices
from ..columns import listing, numbers_in, quote
from ..doubt import Doubt, counted
from ..files.table import Table
from ..guessing import roles
from ..labels import group_label, labels_and_codes
from ..marks import is_bound, marked_entries, split_mark
from ..scf_extract import recognise_scf
from .codes import find_codes, labelled_codes

_DROP = 'and missing="drop" to leave those rows out.'


def code_doubts(table: Table, columns: dict[Hashable, Floats]) -> Iterator[Doubt]:
    codes, found = {}, []
    for name, numbers in columns.items():
        meanings = table.meanings.get(name, {})
        if values := find_codes(numbers, meanings):
            codes[str(name)] = [int(x) if x.is_integer() else x for x in values]
            shown = [f"{x} ({meanings[x]})" if x in meanings else str(x) for x in codes[str(name)]]
            count = int(np.isin(numbers, values).sum())
            found.append(f"{', '.join(shown)} in {counted(count)} of {quote(name)}")
    if codes:
        yield Doubt(
            f"Some amounts look like codes for no answer: {'; '.join(found)}.",
            f"Pass na_values={codes} {_DROP}",
            "Treat as missing",
            {"na_values": codes},
        )


def labelled_code_doubts(table: Table) -> Iterator[Doubt]:
    """For a whole file, before it is known which columns will be used."""
    examples = {}
    for name, meanings in table.meanings.items():
        if codes := labelled_codes(numbers_in(table.frame[name])[0], meanings):
            examples[name] = f"{codes[0]:.12g} for {quote(meanings[codes[0]])}"
    if examples:
        yield Doubt(
            f"Labelled codes are read as numbers in {listing(list(examples))}, such as "
            f"{next(iter(examples.values()))}.",
            "Name those that mean no answer in na_values.",
        )


def mark_doubts(table: Table, columns: Collection[Hashable], rows: Indices) -> Iterator[Doubt]:
    """Bounds and flagged values in some `rows` of the `columns`."""
    cells = {}
    for name in columns:
        # A column of a table in memory still has its texts.
        texts = table.marked.get(name)
        if texts is None:
            texts = marked_entries(table.frame[name].reset_index(drop=True))
        if len(texts):
            cells[str(name)] = texts[texts.index.isin(rows)]
    for bounds, what in (
        (True, "Open-ended amounts count as their bounds, which can understate inequality"),
        (False, "Values that their publisher flagged count like all others"),
    ):
        marks, found = {}, []
        for name, texts in cells.items():
            mark_of = {text: (split_mark(text) or ("", ""))[1] for text in texts.unique()}
            mark_of = {text: mark for text, mark in mark_of.items() if is_bound(mark) == bounds}
            if mark_of:
                marks[name] = sorted(set(mark_of.values()))
                count = counted(int(texts.isin(list(mark_of)).sum()))
                found.append(f"{listing(list(mark_of), 2)} in {count} of {quote(name)}")
        if marks:
            more = f"; and in {counted(len(found) - 3, 'more column')}" if found[3:] else ""
            given = sorted(set().union(*marks.values())) if more else marks
            yield Doubt(
                f"{what}: {'; '.join(found[:3])}{more}.",
                f"If that will not do, pass na_values={given} {_DROP}",
                # Leaving out the richest would be worse than counting them at their bound.
                "Use the bounds" if bounds else "Use the numbers",
                {"accepted": ["bounds" if bounds else "flags"]},
            )


def negative_doubts(names: Sequence[str], values: Floats, codes: list[Doubt]) -> Iterator[Doubt]:
    """Of negative values other than the `codes`, which have a doubt of their own."""
    is_negative = values < 0
    for j, name in enumerate(names):
        for doubt in codes:
            is_negative[:, j] &= ~np.isin(values[:, j], doubt.remedy["na_values"].get(name, []))
    found = [
        f"{quote(name)} is negative in {count:,} of {len(values):,} rows"
        for name, count in zip(names, is_negative.sum(axis=0), strict=True)
        if count
    ]
    if found:
        yield Doubt(
            f"Negative values in {counted(is_negative.any(axis=1).sum())} are kept, so shares can "
            f"fall below zero: {'; '.join(found)}.",
            'Pass negative="zero" or negative="drop" to change that.',
            "Set them to zero",
            {"negative": "zero"},
        )


def weight_doubts(table: Table, used: Collection[Hashable]) -> Iterator[Doubt]:
    """For rows that were given no weights."""
    name = roles.weight(table, used)
    if name is not None and np.ptp(pd.Series(numbers_in(table.frame[name])[0]).dropna()) > 0:
        yield Doubt(
            f"All {len(table.frame):,} rows count alike, though {quote(name)} looks like a weight.",
            f"Pass weights={str(name)!r} to use it.",
            "Use it as the weight",
            {"weights": str(name)},
        )


def imputation_doubts(table: Table, rows: Indices, groups: Sequence[Indices]) -> Iterator[Doubt]:
    """For rows that were given no implicates."""
    if (name := roles.implicate(table)) is not None:
        entries, given = table.frame[name], repr(str(name))
    elif extract := recognise_scf(table.frame):
        name, entries = "implicate", extract.implicate
        given = f"table[{extract.labels.get('y1', extract.labels.get('x1'))!r}] % 10"
    else:
        return
    if labels := _pooled(entries.iloc[rows], groups):
        imputations = counted(len(set(labels) - {"0"}), "imputation")
        yield Doubt(
            f"The {len(rows):,} rows pool {imputations} of the same people as one population.",
            f"Pass implicate={given} to solve each alone and average the results.",
            "Average them",
            {"implicate": str(name)},
        )


def period_doubts(table: Table, rows: Indices, groups: Sequence[Indices]) -> Iterator[Doubt]:
    for name in roles.layers(table):
        if labels := _pooled(table.frame[name].iloc[rows], groups):
            span = f"{labels[0]} to {labels[-1]}" if labels[0][:1].isdigit() else listing(labels, 2)
            yield Doubt(
                f"The {len(rows):,} rows pool {len(labels):,} values of {quote(name)} ({span}) as "
                "one population.",
                f"Keep the rows of one, or compare them with by_group(..., by={str(name)!r}).",
                f"Show {labels[-1][:24]} alone",
                {"group": str(name), "show": labels[-1]},
            )
            return


def _pooled(entries: pd.Series, groups: Sequence[Indices]) -> list[str]:
    """A column's labels, if some group has several of them."""
    labels, codes = labels_and_codes(str(entries.name), entries)
    if len(labels) < 2:
        return []
    if groups:
        known = codes >= 0
        within = pd.Series(codes[known]).groupby([group[known] for group in groups])
        if within.min().equals(within.max()):
            return []
    return [group_label(label) for label in labels]
