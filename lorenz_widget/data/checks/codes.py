"""Spot numbers that stand for "no answer" among amounts."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ..columns import means_no_answer

_NINES = {10**digits - less for digits in range(2, 13) for less in range(1, 10)}
_NINES |= {10**digits - 10 for digits in range(7, 13)}
_NINES_AND_CENTS = {round(10**digits - 0.01, 2) for digits in range(5, 13)}
_REPEATED = {
    int(digit * length) for digit in "12345678" for length in range(2 if digit > "6" else 5, 13)
}
_HIGH = _NINES | _NINES_AND_CENTS | {code for code in _REPEATED if code > 6e4} | {2**31 - 1}
_LOW = {-code for code in (*range(1, 10), *_NINES, *_NINES_AND_CENTS, *_REPEATED, 2**31)}
_CANDIDATES = np.array(sorted(_HIGH | _LOW), dtype=float)


def find_codes(numbers: Floats, meanings: Mapping[Any, str]) -> list[float]:
    """The values that look like codes, and stand apart from the amounts around them."""
    suspect = pd.Series(numbers).isin(_CANDIDATES).to_numpy()
    # A Stata or SPSS file may label a value as no answer, or label an odd one at all.
    codes = {
        float(code)
        for code, text in meanings.items()
        if not isinstance(code, str) and (code in _LOW or code in _HIGH or means_no_answer(text))
        if (numbers == code).any()
    }
    if suspect.any() and not suspect.all():
        amounts = _Amounts(numbers[~suspect], len(numbers))
        values, counts = np.unique(numbers[suspect], return_counts=True)
        codes.update(filter(None, map(amounts.code, values.tolist(), counts.tolist())))
        # Beside a certain 9999999, a lone 9999998 is no amount either.
        codes.update(x for x in values.tolist() if any(abs(x - c) < 9 < abs(c) / 99 for c in codes))
    return sorted(codes)


class _Amounts:
    """The values of a column that look like no code."""

    def __init__(self, amounts: Floats, rows: int) -> None:
        self.rows, self.lowest, self.highest = rows, amounts.min(), amounts.max()
        sample = np.abs(amounts[:: len(amounts) // 2000 + 1])
        self.sizes = sample[sample > 0] if sample.any() else np.ones(1)
        nines = (self.sizes % 10 == 9) & (self.sizes % 100 > 48) | (self.sizes % 1 > 0.985)
        self.are_prices = nines.mean() > 0.2

    def code(self, value: float, count: int) -> float | None:
        size = abs(value)
        # Far more rows than the amounts nearby would put on one number.
        nearby = (np.abs(self.sizes - size) < size / 10).mean() * self.rows / (size / 5)
        piled = count >= max(3, self.rows / 500, 20 * nearby) and not self.are_prices
        if size > 9e6 or (size > 999 and piled):
            return value
        if value < 0:
            if self.lowest < 0:
                return value if size > 900 and count > 1 and value < self.lowest else None
            is_odd = count > self.rows / 1000 and np.median(self.sizes) > 30 * min(size, 9)
            return value if size > 900 or is_odd or piled else None
        gap = 10 if self.are_prices else 1 if size > 9e4 else 1.5 if size > 9e3 else 3
        # A single row must stand much further out than several that agree.
        gap *= 1 if count > 1 else 1.5 if size > 9e4 else 4
        return value if value > gap * self.highest else None
