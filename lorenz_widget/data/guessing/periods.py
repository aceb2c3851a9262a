"""Find the columns that stack several tables in one: periods, waves and indicators."""

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd
from pandas.api import types

from .. import names
from ..files.table import Table
from ..names import says
from .roles import distinct_columns, sample

_FULL_YEAR = r"(?<!\d)(?:1[5-9]|2[01])\d\d(?!\d)"
_YEAR = re.compile(rf"(?:FY ?|YR)?{_FULL_YEAR}(?:\.\d+|\D{{0,3}}\d{{0,4}}\D{{0,12}})")
# These are periods under any name: 1995:Q1, Q1 95, 2020M03.
_PART_OF_YEAR = re.compile(r"(?i)\d\d(\d\d)?\W?(q[1-4]|m[01]?\d)|(q[1-4]|[1-4]q)\W{0,2}\d\d(\d\d)?")
_DATE = re.compile(r"(?i).*(\d[-/.]\d|[a-z]{3}\W+\d\d).*")
# A lower "year" may be one of school or study.
_LOWEST_YEAR = 14


def layers(table: Table) -> list[Hashable]:
    frame = table.frame
    found: list[tuple[int, bool, int, Hashable]] = []
    worded = {name for name, kind in frame.dtypes.items() if not types.is_numeric_dtype(kind)}
    for name in distinct_columns(table):
        signs = [says(name, pattern) for pattern in (names.PERIOD, names.WAVE, names.INDICATOR)]
        is_part = name in worded and _PART_OF_YEAR.fullmatch(str(frame[name].iloc[0]))
        signs[0] |= bool(is_part) and not says(name, "birth|born|start|hire")
        if not any(signs):
            continue
        texts = sample(frame[name]).dropna().astype(str)
        if not 0 < len(distinct := list(texts.unique())) <= len(texts) / 2:
            continue
        # A "unit" may also be a flat or a ward.
        is_other = says(name, "^unit$") and not any(says(other, "^geo$") for other in frame)
        if (
            _are_periods(name, distinct) or _repeats_units(table, name)
            if signs[0]
            else not is_other
        ):
            found.append((signs.index(True), not is_part, len(found), name))
    return [name for *_, name in sorted(found)]


def _are_periods(name: Hashable, labels: list[str]) -> bool:
    if all(_YEAR.fullmatch(label) or _PART_OF_YEAR.fullmatch(label) for label in labels):
        return True
    numbers = pd.to_numeric(pd.Series(labels).str.strip("'’"), errors="coerce")
    if says(name, names.YEAR) and (numbers % 1 == 0).all():
        return bool(numbers.max() >= _LOWEST_YEAR)
    if says(name, names.QUARTER):
        return all(re.fullmatch(r"[QT]?[1-4](\.0)?", label) for label in labels)
    # The days on which a survey's interviews took place follow each other closely.
    dates = _dates(labels).sort_values()
    return bool(dates.notna().all() and (dates.diff().dropna() >= pd.Timedelta(days=28)).all())


def _repeats_units(table: Table, name: Hashable) -> bool:
    """Whether one of the first columns names the same people or places once in each period."""
    period = table.frame[name]
    counts = sample(period).value_counts()
    if len(counts) < 2 or counts.min() < counts.max() / 3:
        return False
    for other in distinct_columns(table)[:4]:
        units = table.frame[other]
        is_name = not types.is_numeric_dtype(units) or says(other, names.UNIT)
        if other != name and is_name and isinstance(units.iloc[0], Hashable):
            most = len(units) / max(1.5, 0.75 * len(counts))
            if 2 < units.nunique() <= most and not table.frame.duplicated([other, name]).any():
                return True
    return False


def _dates(labels: list[str]) -> pd.Series:
    texts = pd.Series([label if _DATE.fullmatch(label) else None for label in labels], dtype=object)
    day_first = any(re.match(r"(1[3-9]|[23]\d)[-/.]|\d\d?\.", label) for label in labels)
    return pd.to_datetime(texts, errors="coerce", format="mixed", dayfirst=day_first, utc=True)


def in_order(labels: list[str]) -> list[str]:
    """Periods from the earliest to the latest, which "Q1 1995" and "99" do not sort into."""
    found = [re.search(rf"{_FULL_YEAR}|^\d+$|(?<!\d)\d\d(?!\d)(?=\W?[QqMm]|$)", x) for x in labels]
    years = np.array([int(year[0]) if year else 0 for year in found])
    if labels and years.max() < 100 and np.ptp(years) > 50:
        years[years < 50] += 100
    return [labels[at] for at in np.lexsort((_dates(labels).rank().fillna(0).to_numpy(), years))]
