"""The doubts about a choice of columns and rows."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices
from .. import names
from ..columns import is_bound, listing, means_no_answer, numbers_in, quote, split_mark
from ..doubt import Doubt, counted
from ..files.table import LABEL_SUFFIX, Table
from ..guessing import roles, sizes
from ..labels import group_label, labels_and_codes
from ..ranges import midpoints
from .codes import find_codes

_MOST_BRACKETS = 30
_KEEP = "Use the numbers"
_OTHER_COLUMNS: dict[str, Any] = {"Choose other columns…": {}}


def code_doubts(table: Table, columns: dict[Hashable, Floats]) -> Iterator[Doubt]:
    codes: dict[str, Any] = {}
    found = []
    for name, numbers in columns.items():
        meanings = table.meanings.get(name) or _refusals(table, name)
        if values := find_codes(numbers, meanings):
            codes[str(name)] = [int(x) if x.is_integer() else x for x in values]
            shown = [f"{x} ({meanings[x]})" if x in meanings else str(x) for x in codes[str(name)]]
            count = int(np.isin(numbers, values).sum())
            found.append(f"{', '.join(shown)} in {counted(count)} of {quote(name)}")
    if codes:
        seen, advice = _by_column("Some amounts look like codes for no answer", found, codes)
        yield Doubt(seen, f"Pass {advice}", {"Treat as missing": {"na_values": codes}})


def _by_column(what: str, found: list[str], na_values: dict[str, Any]) -> tuple[str, str]:
    """What was found in the first few columns, and the options that leave it out."""
    more = f"; and in {counted(len(found) - 3, 'more column')}" if found[3:] else ""
    given = dict(list(na_values.items())[:3])
    advice = f'na_values={given} and missing="drop" to leave those rows out.'
    return f"{what}: {'; '.join(found[:3])}{more}.", advice


def _refusals(table: Table, name: Hashable) -> dict[float, str]:
    """In a fully labelled column, the codes whose label means no answer."""
    if f"{name}{LABEL_SUFFIX}" not in table.frame:
        return {}
    labels = dict(zip(table.frame[name], table.labelled(name).astype(str), strict=True))
    return {code: text for code, text in labels.items() if code == code and means_no_answer(text)}


def midpoint_doubt(seen: str) -> Doubt:
    advice = 'Pass brackets="midpoints" to count each at its middle, and an open top at its bound.'
    return Doubt(seen, advice, {"Use the midpoints": {"brackets": "midpoints"}})


def bracket_doubts(table: Table, columns: dict[Hashable, Floats]) -> Iterator[Doubt]:
    labelled, bare = [], []
    for name, numbers in columns.items():
        if not 0 < len(steps := np.unique(numbers[:2000])) <= _MOST_BRACKETS * 3:
            continue
        if not pd.api.types.is_numeric_dtype(labels := table.labelled(name)):
            # A file may give each bracket its middle for a code already.
            middles = midpoints(labels)
            if middles is not None and np.median(steps) < np.nanmax(numbers_in(middles)[0]) / 20:
                labelled.append(name)
        elif roles.is_named(table, name, names.MONEY) and 2 < len(steps) <= len(numbers) / 6:
            # Any higher numbers are codes for no answer.
            is_run = set(np.diff(steps[steps < 77], prepend=0)) == {1}
            bare += [name] if is_run and len(steps) <= _MOST_BRACKETS else []
    if labelled:
        yield midpoint_doubt(f"The codes of brackets count as amounts in {listing(labelled)}.")
    if bare:
        seen = f"The numbers 1, 2, 3, … in {listing(bare)} look like codes of brackets."
        yield Doubt(seen, "Put midpoints in their place.", {_KEEP: {"accepted": ["brackets"]}})


def top_code_doubts(
    table: Table, columns: dict[Hashable, Floats], codes: dict[str, Any], implicates: int
) -> Iterator[Doubt]:
    found = []
    for name, numbers in columns.items():
        numbers = numbers[~np.isin(numbers, codes.get(str(name), []))] if codes else numbers
        count = int((numbers == (top := numbers.max(initial=0))).sum())
        is_money = roles.is_named(table, name, names.MONEY)
        if count < max(5 * implicates, len(numbers) / 1000) or top <= 1:
            continue
        # Grades, ranks and weeks of work have a top of their own, which is near the usual value.
        is_amount = is_money or (top != 100 and top > min(999, 4 * np.median(numbers[numbers > 0])))
        below = np.unique(numbers, return_counts=True)[1][:-1]
        # A column with fewer different values is a scale, whose top step many may reach.
        fewest, near = (8, min(len(below) // 4, 10)) if is_money and top > 999 else (20, 10)
        is_piled = len(below) >= fewest and count > 3 * below[-near:].max()
        if is_amount and is_piled and table.marks(name).empty:
            found.append(f"{top:,.12g} in {count:,} of {len(numbers):,} rows of {quote(name)}")
    if found:
        seen = "Many rows sit on the largest value, as if top-coded, which understates inequality"
        yield Doubt(f"{seen}: {'; '.join(found)}.", "", {_KEEP: {"accepted": ["top codes"]}})


def negative_doubts(
    columns: Sequence[str], values: Floats, weights: Floats, codes: dict[str, Any]
) -> Iterator[Doubt]:
    """Of negative values other than the `codes`, which have a doubt of their own."""
    is_negative = values < 0
    for j in np.flatnonzero(is_negative.any(axis=0)).tolist():
        column, is_amount = values[:, j], ~np.isin(values[:, j], codes.get(columns[j], []))
        is_negative[:, j] &= is_amount
        mass = weights / weights.max() * is_amount
        if is_negative[:, j].mean() > 0.2 and abs(mass @ column) < mass @ np.abs(column) / 3:
            is_negative[:, j] = False
            seen = f"{quote(columns[j])} has a mean near zero, like a score, so shares of it"
            yield Doubt(f"{seen} mean nothing, and nor does its Gini.", "", _OTHER_COLUMNS)
    found = [
        f"{quote(name)} is negative in {count:,} of {len(values):,} rows"
        for name, count in zip(columns, is_negative.sum(axis=0), strict=True)
        if count
    ]
    if found:
        yield Doubt(
            f"Negative values in {counted(is_negative.any(axis=1).sum())} are kept, so shares can "
            f"fall below zero: {'; '.join(found)}.",
            'Pass negative="zero" or negative="drop" to change that.',
            {"Set them to zero": {"negative": "zero"}},
        )


def mark_doubts(table: Table, columns: Collection[Hashable], rows: Indices) -> Iterator[Doubt]:
    """Bounds and flagged values in some `rows` of the `columns`."""
    marked = {str(name): table.marks(name) for name in columns}
    cells = {name: texts[texts.index.isin(rows)] for name, texts in marked.items() if len(texts)}
    for bounds, what in (
        (True, "Open-ended amounts count as their bounds, which can understate inequality"),
        (False, "Values that their publisher flagged count like all others"),
    ):
        marks, found = {}, []
        for name, texts in cells.items():
            every = {text: (split_mark(text) or ("", ""))[1] for text in texts.unique()}
            mark_of = {k: mark for k, mark in every.items() if is_bound(mark) == bounds}
            if mark_of:
                marks[name] = sorted(set(mark_of.values()))
                count = counted(int(texts.isin(list(mark_of)).sum()))
                found.append(f"{listing(list(mark_of), 2)} in {count} of {quote(name)}")
        if marks:
            seen, advice = _by_column(what, found, marks)
            # Leaving out the richest would be worse than counting them at their bound.
            action, kind = ("Use the bounds", "bounds") if bounds else (_KEEP, "flags")
            yield Doubt(seen, f"If that will not do, pass {advice}", {action: {"accepted": [kind]}})


def weight_doubts(
    table: Table, amounts: dict[Hashable, Floats], rows: Indices, design: dict[str, Hashable]
) -> Iterator[Doubt]:
    """`design` has the column of each option in use: "weights", "size" and "equivalence"."""
    weight, sizing = design.get("weights"), [design[x] for x in design if x != "weights"]
    size, totals = (None, []) if sizing else sizes.find(table, amounts, rows)
    if size is not None:
        name, is_weight = str(size), weight == size
        shared: dict[str, Any] = {"size": name, **({"weights": None} if is_weight else {})}
        ways = [("Share them out", shared), ("They are averages", shared | {"equivalence": 0})]
        if 0 < len(totals) < len(amounts):
            seen = f"Only {listing(totals)} looks like a total of groups of unequal size"
            yield Doubt(f"{seen}. Divide it by {quote(name)} in the table.", "", _OTHER_COLUMNS)
        elif totals or not is_weight:
            yield Doubt(
                f"The amounts {'look like' if totals else 'may be'} totals or shares of groups of "
                f"unequal size ({quote(name)}), yet they count as one person's.",
                f"Pass size={name!r}{' in place of weights=' * is_weight} to share them out. If "
                "they are averages, add equivalence=0.",
                dict(ways if totals else ways[::-1]),
            )
    likely = list(roles.weights(table, [*amounts, *sizing]))
    # A number of people serves as the weight only for want of a survey's.
    surveys = [name for name in likely if not roles.is_named(table, name, names.POPULATION)]
    likely = surveys or ([] if size is not None or sizing else likely[:1])
    others = [x for x in likely if x != weight and roles.sample(table.frame[x]).nunique() > 1]
    if others and "weights" not in design:
        looks = "look like weights" if others[1:] else "looks like a weight"
        rest = "are unweighted" if "size" in design else "count alike"
        seen = f"All {len(table.frame):,} rows {rest}, though {listing(others)} {looks}."
    elif others and weight in surveys:
        seen = f"The weight is {quote(weight)}, but the codebook may prescribe {listing(others)}."
        others.append(weight)
    else:
        return
    # A weight that allows for those who gave no amounts is 0 in their rows, so it comes first.
    blank = np.all([numbers_in(table.frame[name])[0] == 0 for name in amounts], axis=0)
    others.sort(key=lambda name: (blank & (numbers_in(table.frame[name])[0] > 0)).sum())
    settled = {"accepted": ["weights"]} if others[1:] else {}
    buttons = {f"Weight by {x!s:.24}": {"weights": str(x), **settled} for x in others[:4]}
    confirm = " To confirm a weight, pass its values as an array." if settled else ""
    other = next(str(name) for name in others if name != weight)
    yield Doubt(seen, f"Pass weights={other!r} to use it.{confirm}", buttons)


def imputation_doubts(table: Table, rows: Indices, groups: Sequence[Indices]) -> Iterator[Doubt]:
    """For rows that were given no implicates."""
    if (name := roles.implicate(table)) is not None:
        entries, given = table.frame[name], repr(str(name))
    elif extract := roles.recognise_scf(table.frame):
        name, entries = "implicate", extract.implicate
        given = f"table[{extract.labels.get('y1', extract.labels.get('x1'))!r}] % 10"
    else:
        return
    if labels := _pooled(entries.iloc[rows], groups):
        imputations = counted(len(set(labels) - {"0"}), "imputation")
        yield Doubt(
            f"The {len(rows):,} rows pool {imputations} of the same people as one population.",
            f"Pass implicate={given} to solve each alone and average the results.",
            {"Average them": {"implicate": str(name)}},
        )


def period_doubts(table: Table, rows: Indices, groups: Sequence[Indices]) -> Iterator[Doubt]:
    for name in roles.layers(table):
        if labels := roles.in_time_order(_pooled(table.frame[name].iloc[rows], groups)):
            is_dated = any(map(str.isdigit, labels[0]))
            span = f"{labels[0]} to {labels[-1]}" if is_dated else listing(labels, 2)
            yield Doubt(
                f"The {len(rows):,} rows pool {len(labels):,} values of {quote(name)} ({span}) as "
                "one population.",
                f"Keep the rows of one, or compare them with by_group(..., by={str(name)!r}).",
                {f"Show {labels[-1][:24]} alone": {"group": str(name), "show": labels[-1]}},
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
