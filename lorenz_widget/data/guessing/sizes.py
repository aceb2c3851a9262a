"""Tell whether rows are groups of unequal size, and whether their amounts are totals."""

from collections.abc import Hashable, Iterator

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices
from .. import names
from ..columns import numbers_in
from ..files.table import Table
from ..names import says
from ..ranges import bounds, group_sizes, percentage
from .roles import distinct_columns, is_named, layers, sample

# Log odds that amounts are totals: what a name adds, and what it takes to say so.
_NAMED, _LIKELY, _CERTAIN = 3, 2, 8
_LARGEST_HOME, _MOST_BRACKETS = 20, 50
_NO_COUNT = "|".join([*names.MONEY, names.AVERAGE, names.NO_AMOUNT])


def find(
    table: Table, amounts: dict[Hashable, Floats], rows: Indices | slice
) -> tuple[Hashable, list[Hashable]]:
    """The column of the rows' sizes if it matters, and the `amounts` that look like totals."""
    columns = [pair for pair in counts(table, names.COUNT) if pair[0] not in amounts]
    columns.sort(key=lambda pair: not is_named(table, pair[0], names.POPULATION))
    ranked = _ranked(table, has_counts=bool(columns))
    if not (amounts and (columns or ranked)):
        return None, []
    priors = {name: _prior(table, name, x, rows) for name, x in amounts.items()}
    if ranked:
        # An average rises from each of these groups to the next, and a total need not.
        steps = [np.diff(x[: ranked[1]]) for x in amounts.values()]
        signs = [*priors.values(), *(float(x.min(initial=0) < 0 < x.max(initial=0)) for x in steps)]
        totals = list(amounts) if min(signs) >= 0 < max(signs) else []
        return [*columns, ranked][0][0], totals
    for name, sizes in columns:
        is_people = is_named(table, name, names.POPULATION)
        is_home = says(name, "persons|people") and np.nanmax(sizes) < _LARGEST_HOME < len(sizes)
        if is_people and is_home and min(priors.values()) >= 0:
            return name, list(amounts)
        odds = {k: priors[k] + _evidence(x, sizes[rows]) for k, x in amounts.items()}
        needed = _LIKELY if is_people else _CERTAIN
        if sum(odds.values()) > needed and min(odds.values()) > -_NAMED:
            return name, list(amounts)
        money = [k for k in odds if odds[k] > _CERTAIN and is_named(table, k, names.MONEY)]
        if is_people and money:
            return name, money
    return None, []


def counts(table: Table, *patterns: str) -> Iterator[tuple[Hashable, Floats]]:
    """The columns that are named as a number of people, and whose numbers differ."""
    for name in distinct_columns(table):
        is_loose = is_named(table, name, list(patterns)) and not says(name, _NO_COUNT)
        if is_loose or is_named(table, name, names.POPULATION):
            known = (numbers := numbers_in(table.frame[name])[0])[numbers > 0]
            if len(known) > len(numbers) / 2 and known.max() > 1.05 * known.min():
                yield name, numbers


def _ranked(table: Table, *, has_counts: bool) -> tuple[Hashable, int] | None:
    """A column of groups such as "Top 1%" or "$10,000 or more" with a row each, and how many."""
    for name, top in table.frame.iloc[:3].select_dtypes(exclude="number").items():
        if name not in distinct_columns(table):
            continue
        labels = table.frame[name]
        is_money = [(bounds(str(x)) or (0, 0))[1] > 2100 for x in top]
        if has_counts and sum(is_money) > 1 and len(labels) < _MOST_BRACKETS and labels.is_unique:
            return name, len(labels)
        sizes = group_sizes(labels) if any(percentage(str(x)) > 0 for x in top) else None
        if sizes is not None and sizes.max() > 1.05 * sizes.min():
            rows = labels[sizes.notna().to_numpy()].astype(str).value_counts()
            if rows.min() == rows.max():
                return name, len(rows)
    return None


def _prior(table: Table, name: Hashable, amounts: Floats, rows: Indices | slice) -> float:
    """From a column's name, or from its adding up to a whole, as shares do."""
    text = f"{name} {table.labels.get(name, '')}"
    if says(text, names.AVERAGE):
        return -1e6
    stacked = [table.frame[layer].iloc[rows].nunique() for layer in layers(table)[:1]]
    whole = np.nansum(amounts) / max([*stacked, 1])
    gap = min(abs(whole - 1), abs(whole / 100 - 1))
    is_share = gap < (0.015 if says(text, "share|perc|pct") else 0.0025)
    return 1e3 if is_share else _NAMED * says(text, names.TOTAL)


def _evidence(amounts: Floats, sizes: Floats) -> float:
    """The log likelihood ratio of amounts in proportion to the sizes, against unrelated ones."""
    amounts, sizes = (sample(pd.Series(x, copy=False)).to_numpy() for x in (amounts, sizes))
    if (known := (amounts > 0) & (sizes > 0)).sum() < 4:
        return 0
    whole, each = np.log(amounts[known]), np.log(amounts[known] / sizes[known])
    ratio = (known.sum() - 1) / 2 * np.log((whole.var() + 1e-3) / (each.var() + 1e-3))
    # In a series over the years, much rises along with a population that changes little.
    if np.abs(np.diff(whole - each)).max() < 0.1:
        return -np.inf
    return float(ratio if (whole - each).std() > 0.3 else min(ratio, 0))
