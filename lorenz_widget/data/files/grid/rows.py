"""What the cells of one raw row look like, before it is known to be a title, a header or data."""

import re
from collections import Counter
from collections.abc import Sequence

from ...columns import means_missing, quote, split_mark
from .entries import clean_text
from .numerals import ABBREVIATED, parse_numeral

Entries = Sequence[object]

_REMARK = re.compile(
    r"#\s|[*†©]|```|\(?[0-9a-z]\)\s|(?!total|sum)[^:]{2,40}:(\s|$)|(sources?|notes?|table \d+)\b",
    re.IGNORECASE,
)


def _is_number(text: str) -> bool:
    # "inf" more often names a column, of inflation, than it is an amount.
    is_numeral = not text.lstrip("+-").isalpha() and parse_numeral(text)
    return bool(is_numeral or split_mark(text) or ABBREVIATED.fullmatch(text))


class Row:
    """A row's filled cells by position, sorted into numbers, words and marks for missing."""

    def __init__(self, entries: Entries) -> None:
        self.entries = entries
        self.filled = {at: x for at, e in enumerate(entries) if e != "" and (x := clean_text(e))}
        self.numbers = {at for at, text in self.filled.items() if _is_number(text)}
        rest = self.filled.keys() - self.numbers
        self.words = {at for at in rest if not means_missing(self.filled[at])}
        self.first = next(iter(self.filled.values()), "")

    @property
    def values(self) -> set[int]:
        """Where the row has a number, or says that one is missing."""
        return self.filled.keys() - self.words

    @property
    def opens_like_remark(self) -> bool:
        return _REMARK.match(self.first) is not None

    @property
    def is_spaced(self) -> bool:
        """A sentence that was split at its comma keeps the space that followed it."""
        second = str(self.entries[1]) if 0 in self.filled and len(self.entries) > 1 else ""
        return second.startswith(" ") and not second.endswith(" ")

    def __str__(self) -> str:
        return quote(", ".join(self.filled.values()))


def numeric_columns(rows: list[Row]) -> set[int]:
    """Columns with more numbers than words, in the rows that hold any number."""
    data = [row for row in rows if row.numbers]
    widest = max((len(row.filled) for row in data), default=0)
    data = [row for row in data if 2 * len(row.filled) >= widest]
    numbers = Counter(at for row in data for at in row.numbers)
    words = Counter(at for row in data for at in row.words)
    # One stray number makes no column.
    return {at for at, count in numbers.items() if count >= max(words[at], 1 + (len(data) > 4))}
