"""Guess which columns of a table are the resources, the weights, the implicates and the groups."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .columns import fold, numbers_in
from .files.grid.numerals import is_code
from .files.typed_files import LABEL_SUFFIX
from .scf_extract import recognise_scf

_MOST_GROUPS = 60
_SAMPLE = 2000

# Words in a column's name, best first.
_INCOME = ("income", "incomes", "einkommen", "revenus?", "ingresos?", "inc", "earnings", "wages?")
_WEALTH = ("assets?", "wealth", "net ?worth", "vermögen", "patrimoine", "patrimonio", "riqueza")
_WEIGHT = ("(hh|sample|survey|p)?(weights?|wgt|wght|wt)", "gewicht", "poids", "pondération", "peso")
_IMPLICATE = ("implicates?", "imputation", "imp", "im0100", "mi m")
_GROUP = ("year", "wave", "jahr", "année", "año", "group", "country", "region")
_ID = "(hh|p|h|case|person|household|row)?id|index|key|serial|code|zip|unnamed|^(no|nr|yy?1|xx?1)$"
_NOT_A_SURVEY_WEIGHT = "kg|lbs?|body|birth|grams?"


@dataclass(frozen=True)
class Proposal:
    """Columns to start from. Their names are text, which `find_column` takes."""

    frame: pd.DataFrame
    columns: tuple[str, ...]
    weights: str | None
    implicate: str | None
    group: str | None
    numeric: list[str]
    groupable: list[str]
    note: str | None


def propose(frame: pd.DataFrame) -> Proposal:
    """Guess from the columns' names and contents. Ids are never proposed."""
    extract = recognise_scf(frame)
    if extract is not None and "implicate" not in extract.labels:
        frame = pd.concat([frame, extract.implicate.rename("implicate")], axis=1)
    entries = {str(label): column for label, column in frame.items()}
    # Random rows, since every k-th one could fall in step with the implicates.
    rows = np.sort(np.random.default_rng(0).choice(len(frame), min(len(frame), _SAMPLE), False))
    samples = {name: column.iloc[rows] for name, column in entries.items()}
    numeric = [name for name, sample in samples.items() if _is_numeric(sample)]
    groupable = [
        name for name in entries if _has_groups(samples[name]) and _has_groups(entries[name])
    ]
    implicate = _named(groupable, _IMPLICATE)

    if extract is not None:
        income, assets, wgt = (str(extract.labels[key]) for key in ("income", "asset", "wgt"))
        note = (
            "This is a summary extract of the Survey of Consumer Finances. "
            "Its implicates are solved one by one and averaged."
        )
        year = _named(groupable, ("^year$",))
        return Proposal(frame, (income, assets), wgt, implicate, year, numeric, groupable, note)

    group = _named([name for name in groupable if name != implicate], _GROUP)
    free = [name for name in numeric if name not in (implicate, group) and not _says(name, _ID)]
    codes = [name for name in free if _holds_codes(samples[name])]
    free = [name for name in free if name not in codes or _named([name], _INCOME + _WEALTH)]
    weights = _named([name for name in free if not _says(name, _NOT_A_SURVEY_WEIGHT)], _WEIGHT)
    free = [name for name in free if name != weights]
    if f"{group}{LABEL_SUFFIX}" in groupable:
        group = f"{group}{LABEL_SUFFIX}"
    columns = _resources({name: entries[name] for name in free}, groupable)
    return Proposal(frame, columns, weights, implicate, group, numeric, groupable, None)


def _resources(entries: dict[str, pd.Series], groupable: list[str]) -> tuple[str, ...]:
    names = list(entries)
    income = _named(names, _INCOME)
    wealth = _named([name for name in names if name != income], _WEALTH)
    named = [name for name in (income, wealth) if name is not None]
    others = [name for name in names if name not in named]
    if len(names) > 2 and len(named) < 2:
        others = [name for name in others if not _counts_rows(entries[name])]
    others.sort(key=lambda name: (_says(name, "age|" + "|".join(_GROUP)), name in groupable))
    return tuple((named + others)[:2])


def _words(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", fold(spaced)))


def _says(name: str, pattern: str) -> bool:
    return re.search(rf"\b(?:{pattern})\d*\b", _words(name)) is not None


def _named(names: list[str], patterns: tuple[str, ...]) -> str | None:
    """The shortest name that holds the first of the patterns that any name holds."""
    for pattern in patterns:
        if matches := [name for name in names if _says(name, pattern)]:
            return min(matches, key=len)
    return None


def _is_numeric(sample: pd.Series) -> bool:
    """Mostly numbers will do: choosing the column then points at the cell to mend."""
    numbers, is_text = numbers_in(sample)
    if pd.api.types.is_numeric_dtype(sample):
        return not is_text.any()
    return bool(np.isfinite(numbers).sum() > is_text.sum())


def _holds_codes(sample: pd.Series) -> bool:
    return any(isinstance(entry, str) and is_code(entry) for entry in sample.tolist())


def _has_groups(column: pd.Series) -> bool:
    try:
        distinct = column.nunique()
    except TypeError:  # cells that are lists or dicts
        return False
    return bool(2 <= distinct <= _MOST_GROUPS and distinct < column.count())


def _counts_rows(column: pd.Series) -> bool:
    numbers = numbers_in(column)[0]
    return len(numbers) > 2 and bool((np.diff(numbers) == 1).all())
