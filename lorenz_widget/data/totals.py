"""Spot rows that sum up the others and are not people."""

import numpy as np
import pandas as pd
from pandas.api import types

from ..arrays import Floats, Mask

_LABEL = (
    r"\s*(?:(?:grand|sub)[ -]?)?"
    r"(?:totals?|totale|totaal|totalt|sum|summe|suma|somme|gesamt|gesamtsumme|insgesamt|итого|合计"
    r"|mean|average|median)"
    r"(?:\s*:|\s*\(.*\)|,? (?:all|of|for|général|general)(?: .*)?)?\s*"
)
# Among fewer rows, one is too often the sum of the others by chance.
_FEWEST_FOR_SUM = 5


def find_totals(frame: pd.DataFrame, values: Floats) -> Mask:
    """Rows labelled as a total or a mean, and a first or last row that sums the others."""
    found = np.zeros(len(frame), dtype=bool)
    for position, dtype in enumerate(frame.dtypes):
        if types.is_string_dtype(dtype) or isinstance(dtype, pd.CategoricalDtype):
            labels = frame.iloc[:, position].astype("string")
            labelled = labels.str.fullmatch(_LABEL, case=False, na=False).to_numpy(dtype=bool)
            # A label on most rows is a category, such as "Total" under sex.
            if labelled.sum() <= len(frame) / 2:
                found |= labelled
    finite = np.where(np.isfinite(values), values, 0.0)
    if not found.any() and finite.any(axis=1).sum() >= _FEWEST_FOR_SUM:
        with np.errstate(over="ignore"):
            half = finite.sum(axis=0) / 2
        for row in (0, -1):
            found[row] = half.all() and np.allclose(finite[row], half, rtol=1e-6, atol=0)
    return found
