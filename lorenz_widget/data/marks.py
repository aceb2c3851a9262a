"""Amounts that carry a mark: a bound such as 250,000+, or a publisher's flag such as 8570 b."""

import re

import numpy as np
import pandas as pd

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


def marked_entries(column: pd.Series) -> pd.Series:
    """Those texts of a column that are amounts with a mark."""
    if pd.api.types.is_numeric_dtype(column):
        return column.iloc[:0]
    texts = column.astype(str)
    return texts[texts.isin([text for text in texts.dropna().unique() if split_mark(text)])]
