"""Spot rows that sum up the others and are not people."""

import re

import numpy as np
import pandas as pd
from pandas.api import types

from ...arrays import Floats, Mask
from ..files.table import Table
from ..guessing import periods, sizes
from . import places, sums

_DETAIL = r"(?:\s*:|\s*\(.*\)|,? (?:all|of|for|général|general)(?: .*)?)?"
_TOTAL = re.compile(
    r"(?:.{1,60} total|sub-?total .*|(?:(?:grand|sub)[ -]?)?(?:totals?|totale|totaal|totalt)"
    rf"|gesamt|gesamtsumme|insgesamt|итого|合计){_DETAIL}",
    re.IGNORECASE,
)
# These also name categories and places, so they count only once, and among the last rows.
_SUMMARY = re.compile(
    rf"(?:sum|summe|suma|somme|mean|average|median|overall|all|Σ|∑){_DETAIL}", re.IGNORECASE
)
_LAST_ROWS = 5
# These count only where the numbers add up too: "Total Energies" is a firm.
_HINT = re.compile(r"(?:totals?|all|sum|world|whole|national)\b.*", re.IGNORECASE)
_ROOTS = ("total", "totaal", "gesamt", "итого", "合计")
_MOST_PLACES = 1000


def find_totals(table: Table, values: Floats) -> tuple[Mask, list[str]]:
    """The rows that sum up others, and their labels.

    They are labelled as a total or a mean, are regions among countries, or are the sum of others.
    """
    frame = table.frame
    found, names = np.zeros(len(frame), dtype=bool), []
    levels = [(None, frame.index.to_series())] if frame.index.names == [None] else []
    texts = [
        entries
        for _, entries in (*levels, *frame.items())
        if types.is_string_dtype(entries.dtype) or isinstance(entries.dtype, pd.CategoricalDtype)
    ]
    for entries in texts:
        rows = _labelled(entries, table)
        names += entries[rows & ~found].astype(str).unique().tolist()
        found |= rows
    rest = np.flatnonzero(~found) if found.any() else np.arange(len(frame))
    columns = [values]
    if len(frame) <= sums.MOST_ROWS:
        for name in periods.layers(table)[:1]:
            rest = rest[np.argsort(pd.factorize(frame[name])[0][rest], kind="stable")]
        # Averages do not add up, but the people behind them do.
        columns += [numbers[:, None] for _, numbers in sizes.counts(table)][:1]

    def is_hinted(row: int) -> bool:
        return any(_hints(entries, rest[row]) for entries in texts)

    for numbers in columns:
        if (summed := rest[sums.find(numbers.take(rest, axis=0), is_hinted)]).size:
            found[summed] = True
            return found, names + [
                x for t in texts[-1:] for x in t.iloc[summed].dropna().astype(str).unique()
            ]
    return found, names


def _labelled(entries: pd.Series, table: Table) -> Mask:
    try:
        codes, distinct = pd.factorize(entries)
    except TypeError:  # cells that are lists or dicts
        return np.zeros(len(entries), dtype=bool)
    labels = [label.strip() if isinstance(label, str) else "" for label in distinct.tolist()]
    # One search spares a long column of names the test of each.
    suspect = any(map("\n".join(labels).lower().__contains__, _ROOTS))
    totals = [at for at, label in enumerate(labels) if suspect and _TOTAL.fullmatch(label)]
    found = np.isin(codes, totals)
    # A label on most rows is a category, such as "Total" under sex.
    if found.sum() > len(entries) / 2:
        found[:] = False
    for code in codes[-_LAST_ROWS:]:
        if code >= 0 and _SUMMARY.fullmatch(labels[code]) and (codes == code).sum() == 1:
            found |= codes == code
    groups = np.flatnonzero(places.aggregates(labels) if 2 < len(labels) <= _MOST_PLACES else [])
    if groups.size and (any(map(places.is_world, labels)) or _rows_are_places(codes, table)):
        found |= np.isin(codes, groups)
    return found


def _rows_are_places(codes: np.ndarray, table: Table) -> bool:
    """Among people, "Africa" beside "India" is where some were born, and sums up nobody."""
    layers = [table.frame[name].to_numpy() for name in periods.layers(table)]
    sizes = pd.Series(codes).groupby([codes, *layers]).size()
    sizes = sizes[sizes.index.get_level_values(0) >= 0]
    usual = sizes.mode().min()
    return bool((sizes == usual).mean() > 0.8 and usual <= 20)


def _hints(entries: pd.Series, row: int) -> bool:
    """Whether a row's label is like "Total households", or is the only one that is blank."""
    if entries.isna().iloc[row]:
        return bool(entries.isna().sum() == 1)
    return _HINT.fullmatch(str(entries.iloc[row]).strip()) is not None
