"""Find the columns that describe a survey's design: weights and imputations."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterator

import numpy as np
import pandas as pd

from .. import names
from ..columns import numbers_in
from ..files.table import Table
from ..names import says

_SAMPLE = 2000
_MOST_IMPLICATES = 200
_FEWEST_REPLICATES = 4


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
        if (numbers > 0).sum() > max(2 * (numbers < 0).sum(), len(numbers) / 10) and not is_flag:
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


def distinct_columns(table: Table) -> list[Hashable]:
    columns = table.frame.columns
    return list(columns[~columns.duplicated(keep=False)])
