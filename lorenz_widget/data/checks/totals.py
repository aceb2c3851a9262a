"""Spot rows that sum up the others and are not people."""

import re

import numpy as np
import pandas as pd
from pandas.api import types
from scipy.special import gammaln

from ...arrays import Floats, Indices, Mask
from ..files.table import Table
from ..guessing import roles, sizes
from . import places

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
_HINT = re.compile(r"\s*(?:totals?|all|sum|world|whole|national)\b", re.IGNORECASE)
_ROOTS = ("total", "totaal", "gesamt", "итого", "合计")
_MOST_PLACES = 1000
# A longer table is one of people, and is searched only for a single total.
_MOST_ROWS = 50_000
_MOST_LEVELS = 4
# Among fewer rows, one is too often the sum of the others by chance.
_FEWEST_ROWS = 5
_CHANCE = 1e-4
_POWERS = 10.0 ** np.arange(-6, 13)


def find_totals(table: Table, values: Floats) -> tuple[Mask, list[str]]:
    """Rows that are labelled as totals, are regions, or are sums of others, and their labels."""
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
    if len(frame) <= _MOST_ROWS:
        for name in roles.layers(table)[:1]:
            rest = rest[np.argsort(pd.factorize(frame[name])[0][rest], kind="stable")]
        # Averages do not add up, but the people behind them do.
        columns += [numbers[:, None] for _, numbers in sizes.counts(table)][:1]
        # A column may add up though the other has averages, or parts that are withheld.
        columns += [x[:, None] for x in values.T if len(set(x)) > max(10, 0.9 * len(x))]

    # Only a very short table needs a hint, such as "Total households" or a label left blank.
    hinted = np.zeros(len(frame), dtype=bool)
    for entries in texts if len(frame) < 100 else []:
        hinted |= [bool(_HINT.match(str(entry))) for entry in entries]
        hinted |= entries.isna().to_numpy() & (entries.isna().sum() == 1)
    summed = max((rest[_sums(x.take(rest, axis=0), hinted[rest])] for x in columns), key=len)
    found[summed] = True
    names += texts[-1].iloc[summed].dropna().map(str).unique().tolist() if texts else []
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
    layers = [table.frame[name].to_numpy() for name in roles.layers(table)]
    sizes = pd.Series(codes).groupby([codes, *layers]).size()
    sizes = sizes[sizes.index.get_level_values(0) >= 0]
    usual = sizes.mode().min()
    return bool((sizes == usual).mean() > 0.8 and usual <= 20)


def _sums(values: Floats, is_hinted: Mask) -> Mask:
    """Rows that are sums of others more nearly than by chance. Sums may hold other sums."""
    values = np.where(np.abs(values) < 1e150, values, 0.0)
    found = np.zeros(len(values), dtype=bool)
    for _ in range(_MOST_LEVELS):
        rest = np.flatnonzero(~found)
        part = values[rest] if found.any() else values
        if (filled := part[:_MOST_ROWS].any(axis=1).sum()) < 3:
            break
        rows = [row for row in _total(part) if filled >= _FEWEST_ROWS or is_hinted[rest[row]]]
        for step in (1, -1) if len(part) <= _MOST_ROWS else ():
            rows = rows or list(np.arange(len(part))[::step][_subtotals(part[::step])])
        if not rows:
            break
        found[rest[rows]] = True
    return found


def _total(values: Floats) -> list[int]:
    """The row that is the sum of all others, wherever it stands."""
    row = int(np.abs(values[:, 0]).argmax())
    total, parts = values[row], np.ones(len(values)) @ values - values[row]
    # Published totals are rounded, or are sums of amounts that were rounded afterwards.
    # The more rows and columns there are, the less likely is a near fit by chance.
    most = np.clip(len(values), 20, 50) / 1000 * (1 if len(total) > 1 else (len(values) > 10) / 10)
    rounding = np.minimum(_last_digit(total) * len(values) ** 0.5, np.abs(total) * most)
    slack = np.abs(total) * (1e-2 if _ratios(values).max() > 0.1 else 1e-3)
    fits = np.abs(total - parts) <= slack + rounding
    return [row] if total.all() and fits.all() else []


def _subtotals(values: Floats) -> Indices:
    """The rows that each sum up those just below them, or that together sum up all below."""
    if values.shape[1] == 1 and len(np.unique(values)) < 0.7 * len(values):
        return np.zeros(0, dtype=np.intp)  # numbers that repeat also fit by chance
    values = values[:, np.argsort((values <= 0).sum(axis=0), kind="stable")]
    sums, count = np.cumsum(values, axis=0), len(values)
    rising = np.maximum.accumulate(sums[:, 0])

    def nearest(targets: Floats) -> Indices:
        return np.searchsorted((rising[1:] + rising[:-1]) / 2, targets)

    (last,) = block = nearest(sums[-1:, 0] / 2)
    chance = _chance(values, sums[block], sums[-1:] - sums[block], count - 1 - block)
    if 0 < last < count / 3 and chance[0] < _CHANCE / 10:
        return np.arange(last + 1)

    ends = nearest(sums[:, 0] + values[:, 0])
    starts = np.flatnonzero((ends > np.arange(count)) & (values[:, 0] > 0))
    ends = ends[starts]
    chances = _chance(values, values[starts], sums[ends] - sums[starts], ends - starts)
    runs: list[int] = []
    for at in np.flatnonzero(chances <= 1).tolist():
        if not runs or starts[at] > ends[runs[-1]]:
            runs.append(at)
    best = np.array(runs, dtype=np.intp)[np.argsort(chances[runs])]
    # The Poisson probability of so many runs that fit so well.
    number = np.arange(1, len(best) + 1)
    surprise = number * np.log(count * chances[best]) - gammaln(number + 1)
    if surprise.min(initial=0) > np.log(_CHANCE):
        return starts[:0]
    lengths = ends[best] - starts[best]
    covered = np.cumsum((lengths + 1) * (lengths > 1)) / count
    # Where runs fill the table, those that prove nothing by themselves belong to the pattern.
    taken = len(best) if covered[-1] > 0.8 else surprise.argmin() + 1
    return starts[best[: taken if covered[taken - 1] > 0.2 else 0]]


def _chance(values: Floats, totals: Floats, sums: Floats, parts: Indices) -> Floats:
    """How likely sums of some `parts` come so near the totals by chance, or ∞ if they differ."""
    errors, sizes, parts = np.abs(totals - sums), np.abs(totals), parts[:, None]
    rounding = _last_digit(values[:500]).min(axis=0) * np.sqrt(parts + 1)
    fits = (errors <= rounding + sizes / 200).all(axis=1)
    errors, sizes, parts = errors[fits], sizes[fits], parts[fits]
    # A column in proportion to the first fits wherever that does, and so proves nothing.
    steps = sizes / np.maximum(parts, 1) * np.append(1, np.minimum(_ratios(values)[1:], 1))
    near = 2 * errors + _last_digit(totals[fits]) + sizes * 1e-7
    chances = np.full(len(fits), np.inf)
    chances[fits] = np.where(parts > 1, near / np.maximum(steps, near), 1).prod(axis=1)
    return chances


def _ratios(values: Floats) -> Floats:
    """How much each column's ratio to the first varies."""
    logs = np.log(np.abs(values[:500]) + 1e-9)
    return np.asarray((logs - logs[:, :1]).std(axis=0))


def _last_digit(values: Floats) -> Floats:
    """The place value of each number's last digit that is not 0."""
    multiples = values[..., None] / _POWERS
    divides = np.abs(multiples - np.rint(multiples)) <= 1e-9 * np.abs(multiples)
    return np.asarray(np.where(divides, _POWERS, _POWERS[0]).max(axis=-1))
