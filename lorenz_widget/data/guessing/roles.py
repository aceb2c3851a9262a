"""Find the columns that describe a survey's design: weights, imputations and periods."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pandas.api import types

from .. import names
from ..columns import fold, numbers_in
from ..files.table import Table
from ..names import says

_SAMPLE = 2000
_MOST_IMPLICATES = 200
_FEWEST_REPLICATES = 4
_FULL_YEAR = r"(?<!\d)(?:1[5-9]|2[01])\d\d(?!\d)"
_YEAR = re.compile(
    rf"(\d\. |[HS][12])?\D{{0,12}}{_FULL_YEAR}(\.\d+|\D{{0,3}}\d{{0,4}}\D{{0,12}})"
    r"|(19|20)\d\d(0?\d|1[012])|FY ?\d\d"
)
# A spreadsheet shortens a date's year, as in Mar-20 and 31/12/19.
_HOLDS_YEAR = re.compile(rf"{_FULL_YEAR}|([A-Za-z]{{3}}-|\d/\d\d?/|FY ?)\d\d\b")
# These are periods under any name: 1995:Q1, Q1 95, 2020M03.
_PART_OF_YEAR = re.compile(r"(?i)\d\d(\d\d)?\W?(q[1-4]|m[01]?\d)|(q[1-4]|[1-4]q)\W{0,2}\d\d(\d\d)?")
_DATE = re.compile(r"(?i).*(\d[-/.]\d|[a-z]{3}\W+\d\d).*|(19|20)\d{6}")
# A lower "year" may be one of school or study.
_LOWEST_YEAR = 14


def sample(column: pd.Series) -> pd.Series:
    """Random rows in their order, since every k-th one could fall in step with the implicates."""
    if len(column) <= _SAMPLE:
        return column
    return column.iloc[np.sort(np.random.default_rng(0).choice(len(column), _SAMPLE, False))]


def is_named(table: Table, name: Hashable, patterns: list[str]) -> bool:
    return names.strength(name, table.labels.get(name, ""), patterns) is not None


def weight_names(table: Table) -> dict[Hashable, int]:
    """Every column that is named as a weight, with the strength of the sign."""
    physical = any(says(text, names.PHYSICAL) for text in (*table.frame, *table.labels.values()))
    found = {}
    for name in distinct_columns(table):
        label = table.labels.get(name, "")
        strength = names.strength(name, label, names.WEIGHT + names.POPULATION)
        on_scales = physical and says(label or name, names.PLAIN_WEIGHT)
        if strength is not None and not on_scales and not says(f"{name} {label}", names.BODILY):
            found[name] = strength
    return found


def weights(table: Table, taken: Collection[Hashable] = ()) -> Iterator[Hashable]:
    """The likely weights, best first. One of a numbered family, such as PWGTP7, is a replicate."""
    found = weight_names(table)
    stems = {name: re.sub(r"\d+", "0", str(name)) for name in found}
    families = Counter(stems.values())
    for name in sorted(found, key=lambda name: (found[name], len(str(name)))):
        is_replicate = says(name, names.REPLICATE) or says(table.labels.get(name, ""), "replicate")
        if name in taken or is_replicate or families[stems[name]] >= _FEWEST_REPLICATES:
            continue
        numbers = numbers_in(sample(table.frame[name]))[0]
        is_flag = (numbers == 0).any() and np.isin(numbers, (0, 1)).all()
        if (numbers > 0).sum() > max(5 * (numbers < 0).sum(), len(numbers) / 10) and not is_flag:
            yield name


def implicate(table: Table) -> Hashable | None:
    """A column that is named so, and numbers several sets of rows of much the same size."""
    for name in distinct_columns(table):
        if is_named(table, name, [names.IMPLICATE]):
            numbers = pd.Series(numbers_in(table.frame[name])[0])
            sizes = numbers[numbers != 0].value_counts()
            is_count = sizes.index.isin(range(_MOST_IMPLICATES + 1)).all()
            if len(sizes) > 1 and is_count and sizes.min() >= max(2, 0.8 * sizes.max()):
                return name
    return None


def layers(table: Table) -> list[Hashable]:
    """The columns that stack several tables in one: periods, waves, then indicators."""
    frame, columns = table.frame, distinct_columns(table)
    worded = frame.iloc[:2].select_dtypes(exclude="number").items()
    dated = [x for x, top in worded if any(map(_PART_OF_YEAR.fullmatch, map(str, top)))]
    dated = [x for x in dated if x in columns and not says(x, "birth|born|start|hire")]
    dated += [x for x in columns if says(x, names.PERIOD)]
    others = [x for kind in (names.WAVE, names.INDICATOR) for x in columns if says(x, kind)]
    # Away from Eurostat's tables, a "unit" is a flat or a ward.
    others = [x for x in others if not says(x, "^unit$") or any(says(y, "^geo$") for y in columns)]
    # Under any other name, it takes an early column of years or dates, and the same units in each.
    unnamed = [x for x in columns[:8] if _HOLDS_YEAR.search(str(frame[x].iloc[:2].tolist()))]
    found = []
    for name in dict.fromkeys(dated + others + unnamed):
        texts = sample(frame[name]).dropna().astype(object).map(str)
        if 0 < len(labels := list(texts.unique())) <= len(texts) / 2:
            signs = (name in dated) + _are_periods(name, labels)
            if name in others or signs == 2 or (signs and _repeats_units(table, name)):
                found.append(name)
    return found


def _are_periods(name: Hashable, labels: list[str]) -> bool:
    # A "Total" or an "unknown" may stand among them.
    labels = [label for label in labels if re.search(r"\d", label)] or labels
    if all(_YEAR.fullmatch(label) or _PART_OF_YEAR.fullmatch(label) for label in labels):
        return True
    numbers = pd.to_numeric(pd.Series(labels).str.strip("'’ FYADCE"), errors="coerce")
    if says(name, names.YEAR) and (numbers % 1 == 0).all():
        return bool(numbers.max() >= _LOWEST_YEAR) or any(re.match(r"0\d", x) for x in labels)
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
    # In Mar-19 the number is the year, which pandas would take for the day.
    texts = texts.str.replace(r"^([A-Za-z]{3}-\d\d)$", r"1-\1", regex=True)
    day_first = any(re.match(r"(1[3-9]|[23]\d)[-/.]|\d\d?\.", label) for label in labels)
    return pd.to_datetime(texts, errors="coerce", format="mixed", dayfirst=day_first, utc=True)


def in_time_order(labels: list[str]) -> list[str]:
    """Periods from the earliest to the latest, which "Q1 1995" and "99" do not sort into."""
    found = [re.search(rf"{_FULL_YEAR}|\d{{4}}$|^\d+$|\b\d\d(?=\W?[QqMm]|$)", x) for x in labels]
    years = np.array([int(year[0]) if year else -1 for year in found])
    if labels and years.max() < 100 and np.ptp(years) > 50:
        years[(years >= 0) & (years < 50)] += 100
    return [labels[at] for at in np.lexsort((_dates(labels).rank().fillna(0).to_numpy(), years))]


def distinct_columns(table: Table) -> list[Hashable]:
    columns = table.frame.columns
    return list(columns[~columns.duplicated(keep=False)])


@dataclass(frozen=True)
class Extract:
    """An SCF extract's columns, by lower-case name, and each row's household and implicate."""

    labels: dict[str, Hashable]
    household: pd.Series
    implicate: pd.Series


def recognise_scf(frame: pd.DataFrame) -> Extract | None:
    labels: dict[str, Hashable] = {fold(label): label for label in frame.columns}
    # A row's id is ten times its household's, plus its implicate. 1989 has X1 where others have Y1.
    for name in ("y1", "x1"):
        if {name, "wgt", "income", "asset"} <= labels.keys() and frame.columns.is_unique:
            ids = pd.Series(numbers_in(frame[labels[name]])[0], index=frame.index)
            if len(ids) and (ids % 10).isin(range(1, 6)).all():
                return Extract(labels, (ids // 10).astype("int64"), (ids % 10).astype("int64"))
    return None
