"""Read a long column of written numbers at once.

"$1,234.50" and "$9,000.25" differ only in their digits. So each such pattern is parsed once, which
gives its sign and its number of decimals, and the digits are read by array arithmetic.
"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ....arrays import Floats
from .numerals import parse_numeral

_WIDEST = 32
# So few digits over a power of ten round exactly as float() does.
_MOST_DIGITS = 15
_ZERO = ord("0")
# An exponent, or a digit of another script.
_OTHER_DIGITS = re.compile(r"[eE][-+−]?\d|[^\D01]")


def parse_in_bulk(entries: Sequence[object]) -> tuple[Floats, set[str]]:
    """Values under a decimal point and a decimal comma (n × 2), and the currencies seen.

    A cell that is NaN under both marks is left for `parse_numeral`.
    """
    texts = [
        entry.encode(errors="replace") if isinstance(entry, str) and len(entry) <= _WIDEST else b""
        for entry in entries
    ]
    patterns = np.array(texts, dtype=bytes)
    del texts
    digits, started = np.zeros(len(entries)), np.zeros(len(entries), dtype=bool)
    for column in patterns.view(np.uint8).reshape(len(entries), patterns.itemsize).T:
        digit = column - np.uint8(_ZERO)
        is_digit = digit < 10
        digits = np.where(is_digit, 10 * digits + digit, digits)
        # A leading zero stays in the pattern: 0,123 is no thousand.
        column[is_digit & (started | (digit > 0))] = _ZERO + 1
        started |= is_digit

    codes, distinct = pd.factorize(patterns.astype(object))
    divisors, currencies = np.full((len(distinct), 2), np.nan), set()
    for position, pattern in enumerate(distinct):
        ones, text = pattern.count(b"1"), pattern.decode()
        if not 0 < ones <= _MOST_DIGITS or _OTHER_DIGITS.search(text):
            continue
        if numeral := parse_numeral(text):
            divisors[position] = [_divisor(int("1" * ones), value) for value in numeral[:2]]
            currencies.add(numeral.currency)
    return digits[:, None] / divisors[codes], currencies


def _divisor(digits: int, value: float | None) -> float:
    """The signed power of ten that turns `digits` into `value`."""
    powers = (sign * 10.0**decimals for decimals in range(_MOST_DIGITS + 3) for sign in (1, -1))
    return next((power for power in powers if digits / power == value), np.nan)
