"""Guess which columns of a table are the resources, the weights, the implicates and the groups."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
import pandas as pd

from .. import names
from ..columns import listing, numbers_in
from ..files.grid.numerals import is_code
from ..files.table import LABEL_SUFFIX, Table
from ..labels import MOST_GROUPS
from ..names import says
from ..ranges import midpoints
from . import roles, sizes

_YEAR = re.compile(r"(?<![\dA-Za-z])(?:1[89]|20|21)\d\d(?!\d)")
_SCF = (
    "This is a summary extract of the Survey of Consumer Finances. "
    "Its implicates are solved one by one and averaged."
)


@dataclass(frozen=True)
class Proposal:
    """Columns to start from. Their names are text, which `find_column` takes.

    The first `sure` of the `columns` are good guesses. Any others are merely the best of the rest,
    and `caution` tells of those that are named like money, but hold categories.
    """

    table: Table
    columns: tuple[str, ...]
    sure: int
    caution: str | None
    weights: str | None
    implicate: str | None
    group: str | None
    numeric: list[str]
    groupable: list[str]
    note: str | None


class _Kind(IntEnum):
    AMOUNT = 0
    DOUBTFUL = 1
    NO_AMOUNT = 2


@dataclass(frozen=True)
class _Column:
    name: str
    label: str
    kind: _Kind
    filled: float

    @property
    def year(self) -> int:
        return int(found[0]) if (found := _YEAR.search(self.name)) else 0


def propose(data: Table | pd.DataFrame, taken: tuple[str, ...] = ()) -> Proposal:
    """Guess from the columns' names, labels and values. Those `taken` are no resources."""
    table = data if isinstance(data, Table) else Table(data)
    extract = roles.recognise_scf(table.frame)
    if extract is not None and "implicate" not in extract.labels:
        frame = pd.concat([table.frame, extract.implicate.rename("implicate")], axis=1)
        table = replace(table, frame=frame)
    samples = {name: roles.sample(column) for name, column in table.frame.items()}
    numeric = [name for name, sample in samples.items() if _is_numeric(sample)]
    groupable = [str(name) for name, sample in samples.items() if _has_groups(sample)]
    weights, implicate = next(roles.weights(table), None), roles.implicate(table)
    group = _group(table, [name for name in groupable if name != implicate])

    columns: tuple[str, ...]
    caution = None
    if extract is not None and not taken:
        columns, sure = (str(extract.labels["income"]), str(extract.labels["asset"])), 2
        weights, implicate = extract.labels["wgt"], extract.labels.get("implicate", "implicate")
    else:
        design = {*taken, *map(str, (weights, implicate))}
        other_weights = roles.weight_names(table)
        free = [
            _judged(name, table, samples[name], name in other_weights)
            for name in numeric
            if str(name) not in design and not _is_logarithm(name, samples)
        ]
        columns, sure = _resources(free)
        if coded := [c.name for c in free if c.name in columns[:sure] and c.kind != _Kind.AMOUNT]:
            caution = f"Taking {listing(coded)} is a mere guess: the values look like categories."
        amounts = {x: numbers_in(table.frame[x])[0] for x in numeric if str(x) in columns}
        # Totals are not to be weighted by the population, but shared out among it.
        size, totals = sizes.find(table, amounts, slice(None))
        weights = None if totals and weights == size else weights
    weight, copy = (None if name is None else str(name) for name in (weights, implicate))
    listed, note = list(map(str, numeric)), _SCF if extract else None
    return Proposal(table, columns, sure, caution, weight, copy, group, listed, groupable, note)


def _group(table: Table, groupable: list[str]) -> str | None:
    named = [name for pattern in names.GROUP for name in groupable if says(name, pattern)]
    for name in [*map(str, roles.layers(table)), *named]:
        if name in groupable:
            return name + LABEL_SUFFIX if name + LABEL_SUFFIX in groupable else name
    return None


def _resources(free: list[_Column]) -> tuple[tuple[str, ...], int]:
    """Two columns, and how many of them are good guesses."""
    usable = [column for column in free if column.kind < _Kind.NO_AMOUNT]
    chosen: list[_Column] = []
    for patterns in (names.INCOME, names.WEALTH, names.SPENDING, names.INCOME, names.WEALTH):
        if len(chosen) < 2 and (best := _best([c for c in usable if c not in chosen], patterns)):
            chosen.append(best)
    amounts = [c for c in usable if c.kind == _Kind.AMOUNT and c not in chosen]
    if not chosen and len(amounts) > 2 and all(column.year for column in amounts):
        # One indicator over the years: the latest two that most rows have.
        most = max(column.filled for column in amounts)
        full = sorted(amounts, key=lambda column: (column.filled >= 0.8 * most, column.year))
        amounts = [column for column in amounts if column in full[-2:]]
    if len(free) == 2 and not any(says(c.name, names.CATEGORY) for c in free):
        amounts = [column for column in usable if column not in chosen]
    if len(chosen) + len(amounts) <= 2:
        chosen += amounts
    rest = sorted((c for c in usable if c not in chosen), key=lambda column: column.kind)
    return tuple(column.name for column in (chosen + rest)[:2]), len(chosen)


def _best(columns: list[_Column], patterns: list[str]) -> _Column | None:
    """Of those named so: amounts first, then the better sign, a later year, a shorter name."""
    ranked = [
        ((c.kind, strength, c.filled < 0.2, -c.year, len(c.name), at), c)
        for at, c in enumerate(columns)
        if (strength := names.strength(c.name, c.label, patterns)) is not None
    ]
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _judged(name: Hashable, table: Table, sample: pd.Series, is_weight: bool) -> _Column:
    label, is_labelled = table.labels.get(name, ""), f"{name}{LABEL_SUFFIX}" in table.frame
    middles = midpoints(table.labelled(name) if is_labelled else sample)
    numbers = numbers_in(sample if middles is None else middles)[0]
    known = numbers[np.isfinite(numbers)]
    is_money = roles.is_named(table, name, names.MONEY)
    never = (names.NO_AMOUNT, names.REPLICATE_FAMILY, names.PERIOD, names.WAVE)
    if (
        (is_weight and not is_money)
        or any(says(name, pattern) for pattern in never)
        or says(label, r"margin of error|\bflag\b")
        or np.isin(known, (0, 1)).all()
        or (not is_money and (middles is not None or _numbers_rows_or_years(known)))
    ):
        kind = _Kind.NO_AMOUNT
    else:
        distinct, is_whole = len(np.unique(known)), not (known % 1).any()
        # A scale or a set of categories: whole numbers that repeat, or one value throughout.
        few = len(known) >= 12 and distinct <= len(known) / 3 and (is_whole or distinct == 1)
        is_scale = few and (distinct == 1 or (distinct <= 25 and np.median(known) < 100))
        padded = any(isinstance(entry, str) and is_code(entry) for entry in sample.tolist())
        counts = known.tolist() == list(range(1, len(known) + 1))
        coded = not is_money and (few or padded or counts or says(name, names.CATEGORY))
        coded = coded or is_scale or is_labelled or says(name, names.RANK)
        kind = _Kind.DOUBTFUL if coded and middles is None else _Kind.AMOUNT
    return _Column(str(name), label, kind, len(known) / max(len(numbers), 1))


def _is_logarithm(name: Hashable, samples: dict[Hashable, pd.Series]) -> bool:
    """Course data hold "lwage" beside "wage", or in its place."""
    found = names.LOGARITHM.fullmatch(str(name))
    is_named = found and (found[1] in samples or says(found[1], "|".join(names.MONEY)))
    return bool(is_named) and not (numbers_in(samples[name])[0] > 30).any()


def _numbers_rows_or_years(known: np.ndarray) -> bool:
    if len(known) < 3 or (known % 1).any():
        return False
    steps, spread = np.diff(known), np.ptp(known)
    if (steps == 1).all() and known[0] <= 1:
        return len(known) > 5 or known[0] == 0
    in_order = (steps >= 0).all() and (np.ptp(steps) <= 1 or spread < known[-1] / 5)
    # Every number of a range once, in any order.
    each_once = len(np.unique(known)) == len(known) > spread / 1.1
    years = known.min() >= 1900 and known.max() <= 2050
    return bool((len(known) >= 8 and spread > 0 and (in_order or each_once)) or years)


def _is_numeric(sample: pd.Series) -> bool:
    """Mostly numbers will do: choosing the column then points at the cell to mend."""
    numbers, is_text = numbers_in(sample)
    if pd.api.types.is_numeric_dtype(sample):
        return not is_text.any()
    is_numeric = np.isfinite(numbers).sum() > is_text.sum() or midpoints(sample) is not None
    return bool(is_numeric) and not str(sample.name).endswith(LABEL_SUFFIX)


def _has_groups(sample: pd.Series) -> bool:
    try:
        distinct = sample.nunique()
    except TypeError:  # cells that are lists or dicts
        return False
    if pd.api.types.is_numeric_dtype(sample) and distinct > max(60, sample.count() / 5):
        return False
    return bool(2 <= distinct <= MOST_GROUPS and distinct < sample.count())
