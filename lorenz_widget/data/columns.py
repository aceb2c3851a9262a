"""Find a table's columns by name, and take their cells as numbers.

An amount may carry a *mark*: a bound such as 250,000+, or a publisher's flag such as 8570 b.
"""

import difflib
import re
import unicodedata
from collections.abc import Hashable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

from ..arrays import Floats, Mask
from ..errors import InputError

_MISSING = re.compile(
    r"|\.{1,3}|…|\.[a-z]|[-–—−]{1,3}|\?+|:(?: +@?[a-z]{1,3})?"
    r"|n\.? ?[ad]\.?|#?n/[adv]|#n[av]|-?nan|<na>|nat|null|\\n"
    r"|none|missing|not available|not applicable|k\.? ?a\.?"
    r"|unknown|undefined|refused|no (data|answer|response)|don['’]?t know"
    r"|prefer not to (say|answer)|\((x|d|s|na|blank|null)\)|\[[cxz]\]|\*{1,3}"
    r"|#(div/0|value|ref|num|null|spill|calc|zahl|wert|bezug|valeur|¡valor)!|#name\?",
    re.IGNORECASE,
)
_NO_ANSWER = re.compile(
    r"refus|t know|unknown|missing|answer|applic|universe|\b(n\.?i\.?u|n/?a|dk|ns/n[cr]|nsp)\b"
    r"|no[nt]?.?re?i?spon|skip(ped)?\b|not (stated|sure|asked|ascertained|reported|to say|say)"
    r"|prefer not|declin|t choose|angabe|trifft nicht|wei(ß|ss) nicht|verweiger|sait pas|réponse"
    r"|n(ã?o|on) (sabe|sa|so|contesta)\b|rechaz|recus|rifiut|weet niet|vet (ej|ikke)|無回答|отказ",
    re.IGNORECASE,
)
_INVISIBLE = str.maketrans("", "", "\xad\u200b\u200e\u200f\u2060\ufeff")
# How exports keep a spreadsheet from reformatting a number: ="100" and '100.
_GUARDED = re.compile(r"""="(.*)"|'([^']*)'?""")
_SIGN = r"[$€£¥]? ?"
_AMOUNT = rf"(?P<amount>[-−]?{_SIGN}\d(?:[\d.,'\s]*\d)?(?: ?[€%])?)"
_BOUND_BEFORE = r"[<>]=?|[≤≥]|(?:less|more) than|under|over|below|above|at least|up to"
_BOUND_AFTER = r"\+|-|(?:or|and) (?:more|over|above|higher|less|under|below)"
# Eurostat's letters, a letter in brackets as at the ONS, and footnote signs.
_FLAG = r"(?<=\s)[bcdefnprsuz]{1,3}|\[[a-z]{1,3}\]|\([a-zA-Z]{1,2}\)|\*{1,3}|[†‡]"
_BOUND = re.compile(f"{_BOUND_BEFORE}|{_BOUND_AFTER}", re.IGNORECASE)
_MARKED = [
    re.compile(rf"{_AMOUNT}\s*(?P<mark>(?i:{_BOUND_AFTER})|{_FLAG})"),
    re.compile(rf"(?P<mark>(?i:{_BOUND_BEFORE}))\s*{_AMOUNT}"),
]
_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2}([.,'\s])(?:\d{3}\1)*\d\d0\D*")


def means_missing(text: str) -> bool:
    """Whether `text` is one of the usual ways to write that a number is missing."""
    return _MISSING.fullmatch(text.strip()) is not None


def means_no_answer(label: str) -> bool:
    return means_missing(label) or _NO_ANSWER.search(label) is not None


def fold(name: object) -> str:
    """A name without its letter case, stray spaces and invisible marks."""
    text = unicodedata.normalize("NFKC", str(name)).translate(_INVISIBLE)
    return " ".join(text.casefold().split())


def quote(value: object) -> str:
    """A name or a cell for a message, cut short if it is long."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:59] + "…")


def listing(values: list[object] | list[str], most: int = 8) -> str:
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(map(quote, values[:most])) + more


def find_column(frame: pd.DataFrame, name: Hashable) -> Hashable:
    """The frame's own label for `name`: an exact match, else one ignoring case and spaces."""
    if not isinstance(name, Hashable):
        raise InputError(
            f"A column is given by its name, not as a {type(name).__name__}. Add the values to the "
            'table first, as in table.assign(total=...), and then give "total".'
        )
    labels = list(frame.columns)
    matches = [label for label in labels if label == name] or [
        label for label in labels if fold(label) == fold(name)
    ]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(
            f"The name {quote(name)} fits {len(matches)} columns: {listing(matches)}. "
            "Give the exact name, or rename the columns so that they differ."
        )
    if fold(name) in (fold(level) for level in frame.index.names if level is not None):
        raise InputError(f"{quote(name)} is the table's index. Pass table.reset_index().")
    folded = {fold(label): label for label in labels}
    near = difflib.get_close_matches(fold(name), folded, n=3, cutoff=0.7)
    near += [key for key in folded if fold(name) in key and key not in near][:3]
    hint = (
        f"Did you mean {' or '.join(quote(folded[key]) for key in near[:3])}?"
        if near
        else f"Choose from {listing(labels, 12) or 'a table that has columns'}."
    )
    raise InputError(f"There is no column {quote(name)}. {hint}")


def find_columns(frame: pd.DataFrame, names: Any) -> list[Hashable]:
    """The labels for one name or several. A Series of amounts is not a list of names."""
    holds_amounts = isinstance(names, pd.Series) and len(names) == len(frame) > 3
    wanted = [names] if isinstance(names, str | int) or holds_amounts else names
    return [find_column(frame, name) for name in wanted]


def numbers_in(column: pd.Series) -> tuple[Floats, Mask]:
    """The cells as floats, NaN where there is no number, and which cells hold something else."""
    if types.is_numeric_dtype(column) and not types.is_complex_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan), np.zeros(len(column), dtype=bool)
    try:
        codes, entries = pd.factorize(column)
    except TypeError:  # cells that are lists or dicts
        codes, entries = pd.factorize(column.map(str, na_action="ignore"))
    # Missing cells have the code −1, which picks the entry added at the end.
    numbers = [*map(_number, listed := entries.tolist()), np.nan]
    dashed = {
        at: parts[0]
        for at, entry in enumerate(listed)
        if numbers[at] is None and (parts := split_mark(str(entry))) and parts[1] == "-"
    }
    if dashed and is_floor(list(dashed.values()), np.array(numbers, dtype=float)):
        for at, amount in dashed.items():
            numbers[at] = _number(amount)
    other = np.array([number is None for number in numbers])
    return np.array(numbers, dtype=float)[codes], other[codes]


def _number(entry: object) -> float | None:
    if isinstance(entry, str):
        if guarded := _GUARDED.fullmatch(entry):
            entry = guarded[1] or guarded[2] or ""
        if means_missing(entry):
            return np.nan
        if "_" in entry:  # Python reads 1_000, but in a table that is a code
            return None
    elif not isinstance(entry, Real | Decimal | np.bool_):
        return None
    try:
        return float(entry)
    except ValueError:
        parts = split_mark(str(entry))
        return _number(parts[0]) if parts and parts[1] != "-" else None
    except OverflowError:
        return np.inf


def split_mark(text: str) -> tuple[str, str] | None:
    """The amount and its mark. A final "-" counts, though it may be a minus: see `is_floor`."""
    for pattern in _MARKED:
        if found := pattern.fullmatch(text.strip()):
            amount, mark = found["amount"], found["mark"]
            # A bound is a round number, so 250,000+ is no fraction under either decimal mark.
            if is_bound(mark) and _THOUSANDS.fullmatch(amount):
                amount = re.sub(r"[.,'\s]", "", amount)
            return amount, mark
    return None


def is_bound(mark: str) -> bool:
    return _BOUND.fullmatch(mark) is not None


def is_floor(amounts: list[str], others: np.ndarray) -> bool:
    """Whether a final "-" means "or less": on one round amount, with none between it and 0."""
    if len(amounts) != 1 or not re.fullmatch(rf"{_SIGN}[1-9]\d*00", amounts[0]):
        return False
    floor = float(re.sub(r"\D", "", amounts[0]))
    return not ((others >= 0) & (others < floor)).any()
