"""Find the columns that describe a survey's design: weights, imputations and years."""

import re
from collections import Counter
from collections.abc import Collection, Hashable

import numpy as np
import pandas as pd

from ..columns import numbers_in
from ..files.table import Table
from . import names
from .names import says

_SAMPLE = 2000
_MOST_IMPLICATES = 200
_FEWEST_REPLICATES = 4
_DATED = re.compile(r"(?:FY ?|YR)?(1[5-9]|2[01])\d\d(?!\d).{0,16}")


def sample(column: pd.Series) -> pd.Series:
    """Random rows in their order, since every k-th one could fall in step with the implicates."""
    if len(column) <= _SAMPLE:
        return column
    return column.iloc[np.sort(np.random.default_rng(0).choice(len(column), _SAMPLE, False))]


def weight_names(table: Table) -> dict[Hashable, int]:
    """Every column that is named as a survey weight, with the strength of the sign."""
    physical = any(says(name, names.PHYSICAL) for name in table.frame.columns)
    found = {}
    for name in _distinct(table):
        label = table.labels.get(name, "")
        strength = names.strength(name, label, names.WEIGHT)
        on_scales = physical and says(name, r"^(weight|wt|gewicht|poids|peso|w)$")
        if strength is not None and not on_scales and not says(f"{name} {label}", names.BODILY):
            found[name] = strength
    return found


def weight(table: Table, taken: Collection[Hashable] = ()) -> Hashable | None:
    """The likeliest main weight. One of a numbered family, such as PWGTP7, is a replicate."""
    found = weight_names(table)
    stems = {name: re.sub(r"\d+", "0", str(name)) for name in found}
    families = Counter(stems.values())
    for name in sorted(found, key=lambda name: (found[name], len(str(name)))):
        is_replicate = says(name, names.REPLICATE) or says(table.labels.get(name, ""), "replicate")
        if name in taken or is_replicate or families[stems[name]] >= _FEWEST_REPLICATES:
            continue
        numbers = numbers_in(sample(table.frame[name]))[0]
        is_flag = (numbers == 0).any() and np.isin(numbers, (0, 1)).all()
        if (numbers > 0).sum() > max(2 * (numbers < 0).sum(), len(numbers) / 10) and not is_flag:
            return name
    return None


def implicate(table: Table) -> Hashable | None:
    """A column that is named so, and numbers several sets of rows of much the same size."""
    for name in _distinct(table):
        if says(name, names.IMPLICATE) or says(table.labels.get(name, ""), names.IMPLICATE):
            numbers = pd.Series(numbers_in(table.frame[name])[0])
            sizes = numbers[numbers != 0].value_counts()
            is_count = sizes.index.isin(range(_MOST_IMPLICATES + 1)).all()
            if len(sizes) > 1 and is_count and sizes.min() >= max(2, 0.8 * sizes.max()):
                return name
    return None


def layers(table: Table) -> list[Hashable]:
    """The columns whose values stack several tables in one: years, waves, then indicators."""
    found: list[Hashable] = []
    for pattern in (names.PERIOD, names.WAVE, names.INDICATOR):
        for name in _distinct(table):
            if says(name, pattern):
                texts = sample(table.frame[name]).dropna().astype(str)
                distinct = texts.unique()
                # "Year" may also be a year of study, and "unit" a flat or a ward.
                fits = (
                    all(map(_DATED.fullmatch, distinct))
                    if pattern == names.PERIOD
                    else not says(name, "^unit$") or any(says(n, "^geo$") for n in table.frame)
                )
                if fits and len(distinct) <= len(texts) / 2:
                    found.append(name)
    return found


def _distinct(table: Table) -> list[Hashable]:
    columns = table.frame.columns
    return list(columns[~columns.duplicated(keep=False)])
