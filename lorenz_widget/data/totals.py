"""Spot rows that sum up the others and are not people."""

import re

import numpy as np
import pandas as pd
from pandas.api import types

from ..arrays import Floats, Mask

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
_HINT = re.compile(r"(?:totals?|all|sum|world)\b.*", re.IGNORECASE)
_ROOTS = ("total", "totaal", "gesamt", "итого", "合计")
# Among fewer rows, one is too often the sum of the others by chance.
_FEWEST_FOR_SUM = 5


def find_totals(frame: pd.DataFrame, values: Floats) -> Mask:
    """Rows labelled as a total or a mean, and a first or last row that sums the others."""
    found = np.zeros(len(frame), dtype=bool)
    texts = [
        entries
        for _, entries in frame.items()
        if types.is_string_dtype(entries.dtype) or isinstance(entries.dtype, pd.CategoricalDtype)
    ]
    for entries in texts:
        found |= _labelled(entries)
    finite = np.where(np.isfinite(values), values, 0.0)
    count = finite.any(axis=1).sum()
    if found.any() or count < 3:
        return found
    with np.errstate(over="ignore"):
        half = finite.sum(axis=0) / 2
    for row in (0, -1):
        # Published totals are sums of amounts that were rounded afterwards.
        if half.all() and np.allclose(finite[row], half, rtol=1e-3, atol=0):
            exact = np.allclose(finite[row], half, rtol=1e-6, atol=0)
            hinted = any(_hints(entries, row) for entries in texts)
            found[row] = hinted or (exact and count >= _FEWEST_FOR_SUM)
    return found


def _labelled(entries: pd.Series) -> Mask:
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
    return found


def _hints(entries: pd.Series, row: int) -> bool:
    """Whether a row's label is like "Total households", or is the only one that is blank."""
    if entries.isna().iloc[row]:
        return bool(entries.isna().sum() == 1)
    return _HINT.fullmatch(str(entries.iloc[row]).strip()) is not None
