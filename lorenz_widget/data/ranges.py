"""Labels that give a range: brackets of money, and groups of percentiles such as "Top 1%"."""

import re
from math import inf
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from .columns import means_no_answer

_MOST_LABELS = 200
_NUMBERING = re.compile(r"^\(?\w{1,2}[.):]\s+")
_AMOUNT = re.compile(
    r"(\d{1,3}(?:(?:,\d\d)*[.,'\s]\d{3})+(?!\d)|\d+)(?:[.,](\d+))?"
    r"(?: ?(k|thousand|m|million|mio)\b)?"
)
_FACTORS = {"": 1, "k": 1e3, "thousand": 1e3, "m": 1e6, "million": 1e6, "mio": 1e6}
_BELOW = re.compile(
    r"[<≤]|\b(under|less|lt|no more|below|lower|up to|unter|bis|weniger|menos|hasta|moins)\b"
)
_ABOVE = re.compile(r"[>≥+]|\b(over|more|above|higher|up|at least|über|ab|mehr|m[aá]s|mais|plus)\b")
_NOTHING = re.compile(r"none|nothing|nil|zero|no (income|earnings|savings|assets|wealth)")
_SHARE = re.compile(r"bottom|lowest|poorest|middle|next|top|highest|richest")


def bounds(label: str) -> tuple[float, float] | None:
    """The ends of "$30,000 to $34,999", "10–20k", "under 500" or "90,000 or more"."""
    text = _NUMBERING.sub("", label.strip().lower())
    found = _AMOUNT.findall(text)
    ends = [float(f"{re.sub(r'[^0-9]', '', whole)}.{part}") for whole, part, _ in found]
    factors = [_FACTORS[word] for *_, word in found]
    if len(ends) == 2:
        shared = factors[0] == 1 and ends[0] < ends[1]
        low, high = ends[0] * factors[shared], ends[1] * factors[1]
        return (low, high) if low < high else None
    if len(ends) == 1 and _BELOW.search(text):
        return 0, ends[0] * factors[0]
    return (ends[0] * factors[0], inf) if len(ends) == 1 and _ABOVE.search(text) else None


def midpoints(labels: pd.Series) -> pd.Series | None:
    """The labels with each range's middle in its place, or None unless most are ranges."""
    codes, distinct = _few(labels)
    ranges = [bounds(label) for label in distinct]
    if sum(map(bool, ranges)) < max(2, len(ranges) / 2):
        return None
    middles = [_middle(label, ends) for label, ends in zip(distinct, ranges, strict=True)]
    return pd.Series([*middles, np.nan]).take(codes)


def _middle(label: str, ends: tuple[float, float] | None) -> float | str:
    """An open top counts at its bound. Other labels stay, but for nothing and no answer."""
    if ends:
        return ends[0] if ends[1] == inf else sum(ends) / 2
    text = _NUMBERING.sub("", label.strip().lower()).strip("$€£ ")
    return 0.0 if _NOTHING.fullmatch(text) else np.nan if means_no_answer(text) else text


def group_sizes(labels: pd.Series) -> pd.Series | None:
    """Each row's percentage of all people, if the labels part them into groups of percentiles."""
    codes, distinct = _few(labels)
    sizes = np.array(list(map(percentage, distinct)))
    # As in the Federal Reserve's "TopPt1" and "RemainingTop1".
    rest = [at for at in range(len(sizes)) if re.match("(?i)remaining|rest of", distinct[at])]
    sizes[rest[:1]] -= np.nansum(sizes) - 100
    # Small groups that lie within others, as "Top 1%" does in "Top 10%", must not count again.
    order = np.argsort(sizes)
    sizes[order[np.cumsum(sizes[order]) < np.nansum(sizes) - 99.99]] = 0
    is_whole = abs(np.nansum(sizes) - 100) < 1 and (sizes > 0).sum() > 1
    return pd.Series([*sizes, np.nan]).take(codes) if is_whole else None


def _few(labels: pd.Series) -> tuple[Any, Any]:
    """As `pandas.factorize`, but with nothing for a column of numbers or of many texts."""
    if is_numeric_dtype(labels) or len(set(map(str, labels.head(2000)))) > _MOST_LABELS:
        return [], []
    return pd.factorize(labels.astype(object).map(str, na_action="ignore"))


def percentage(label: str) -> float:
    """How many of a hundred people "Next 9%", "p50p90" or "80th to 99th" are, or else NaN."""
    text = re.sub(r"(?<=\d)(th|st|nd|rd|to|p)", "-", label.lower().replace("pt", "0."))
    if (ends := bounds(text)) and ends[0] < 100:
        return min(ends[1], 100) - ends[0] if ends[1] <= 100 or "percentile" in text else np.nan
    amounts = re.findall(r"\d+(?:[.,]\d+)?", text)
    is_share = len(amounts) == 1 and _SHARE.search(text)
    return float(amounts[0].replace(",", ".")) if is_share else np.nan
