"""Labels that give a range: brackets of money, and groups of percentiles such as "Top 1%"."""

import re
from math import inf, nan
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from .columns import means_no_answer

_MOST_LABELS = 200
# The number of a label, and a remark after it, as in "2. $500 to $999 a week ($26,000 a year)".
_ASIDE = re.compile(r"^\(?\w{1,2}[.):]\s+|^\d\d? +(?=[$€£<>]\d|under|less)|(?<=\S) \(.*\)$")
# As R and pandas write them: (0,1e+04].
_INTERVAL = re.compile(r"[(\[]([-+\w.]+), ?([-+\w.]+)[)\]]")
_FACTORS = {"": 1.0, "万": 1e4, "lakh": 1e5, "crore": 1e7, "bn": 1e9, "billion": 1e9}
_FACTORS |= dict.fromkeys(("k", "thousand"), 1e3) | dict.fromkeys(("m", "million", "mio"), 1e6)
_AMOUNT = re.compile(
    r"((?:^|to )[-−][$€£]?)?(\d{1,3}(?:(?:,\d\d)*[.,'\s]\d{3})+(?!\d)|\d+)(?:[.,](\d+))?"
    rf"(?: ?({'|'.join(filter(None, _FACTORS))})s?(?![a-z]))?"
)
_BELOW = re.compile(r"[<≤]|\b(under|less|lt|no more|below|lower|up to|unter|bis|menos|moins)\b")
_ABOVE = re.compile(r"[>≥+]|\b(over|more|above|higher|up|at least|über|mehr|m[aá]s|mais|plus)\b")
_NOTHING = re.compile(r"none|nothing|nil|zero|no (income|earnings|savings|assets|wealth)")
_SHARE = re.compile(r"bottom|lowest|poorest|middle|next|top|highest|richest|[^\W\d].*%|%.*\w|perc")
_PARTS = {"half": 50, "quartile": 25, "quintile": 20, "decile": 10, "fifth": 20, "tenth": 10}


def bounds(label: str, lowest: float = nan, highest: float = nan) -> tuple[float, float] | None:
    """The ends of "$30,000 to $34,999", "10–20k", "under 500" or "90,000 or more".

    In any language, a lone amount is an open end if the closed ranges stop there.
    """
    text = _ASIDE.sub("", label.strip().lower())
    if interval := _INTERVAL.fullmatch(text):
        low, high = pd.to_numeric(interval.groups(), errors="coerce").tolist()
        return (0 if low == -inf else low, high) if low < high else None
    found = _AMOUNT.findall(text)
    ends = [float("-" * bool(s) + re.sub(r"\D", "", x) + f".{part}") for s, x, part, _ in found]
    factors = [_FACTORS[word] for *_, word in found]
    if len(ends) == 2:
        shared = factors[0] == 1 and ends[0] < ends[1]
        low, high = ends[0] * factors[shared], ends[1] * factors[1]
        return (low, high) if low < high else None
    if len(ends) != 1 or not re.search(r"[^\W\d]|[-+<>≤≥]", text):
        return None
    end = ends[0] * factors[0]
    if _BELOW.search(text) or abs(end - lowest) <= 1:
        return 0, end
    return (end, inf) if _ABOVE.search(text) or abs(end - highest) <= 1 else None


def midpoints(labels: pd.Series) -> pd.Series | None:
    """The labels with each range's middle in its place, or None unless most are ranges."""
    codes, distinct = _few(labels)
    closed = [end for ends in map(bounds, distinct) if ends and ends[1] < inf for end in ends]
    ranges = [bounds(x, min(closed, default=nan), max(closed, default=nan)) for x in distinct]
    if sum(map(bool, ranges)) < max(2, len(ranges) / 2):
        return None
    return pd.Series([*map(_middle, distinct, ranges), nan]).take(codes)


def _middle(label: str, ends: tuple[float, float] | None) -> float | str:
    """An open top counts at its bound. Other labels stay, but for nothing and no answer."""
    if ends:
        return ends[0] if ends[1] == inf else sum(ends) / 2
    text = _ASIDE.sub("", label.strip()).strip("$€£ ")
    return 0.0 if _NOTHING.fullmatch(text.lower()) else nan if means_no_answer(label) else text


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
    return pd.Series([*sizes, nan]).take(codes) if is_whole else None


def _few(labels: pd.Series) -> tuple[Any, Any]:
    """As `pandas.factorize`, but with nothing for a column of numbers or of many texts."""
    if is_numeric_dtype(labels) or len(set(map(str, labels.head(2000)))) > _MOST_LABELS:
        return [], []
    return pd.factorize(labels.astype(object).map(str, na_action="ignore"))


def percentage(label: str) -> float:
    """How many of a hundred people "Next 9%", "p50p90" or "80th to 99th" are, or else NaN."""
    text = re.sub(r"(?<=\d)(th|st|nd|rd|to|p)", "-", label.lower().replace("pt", "0."))
    amounts = re.findall(r"\d+(?:[.,]\d+)?", text)
    if not amounts:
        return next((size for word, size in _PARTS.items() if word in text), nan)
    if len(amounts) == 1 and not re.match(r"[<>≤≥]|below|above|under|over|less|more", text):
        return float(amounts[0].replace(",", ".")) if _SHARE.search(text) else nan
    low, high = bounds(text) or (nan, nan)
    # Ages too can end in "over 65".
    is_rank = high <= 100 or (low < 100 and (low >= 99 or re.search("%|percentile", text)))
    # "81st to 90th" includes both ends.
    return min(high, 100) - low + (low % 5 == 1 < low) if is_rank else nan
