"""Tell what separates the fields of a text file."""

import csv
import re
from collections import Counter

from ..grid.numerals import parse_numeral

# In order of preference: commas and spaces also occur within numbers and names.
_SEPARATORS = "\t;|, "
_SAMPLE_FIELDS = 20
# A single column is read with a separator that it does not contain.
ONE_COLUMN = "\x1f"


def find_separator(lines: list[str]) -> str:
    """The separator that splits most lines into clean fields, with numbers among them."""
    lines = [line for line in lines if line.strip()]
    scores = {separator: _score(lines, separator) for separator in _SEPARATORS}
    if lines and len(lines[0].split()) == 1 and scores[","] and "," in lines[0]:
        scores[" "] = 0
    best = max(scores, key=scores.__getitem__)
    one_name_over_numbers = (
        len(lines) > 1
        and best not in lines[0].strip()
        and len(lines[0].split()) < 6
        and not any(mark in lines[0] for mark in "\t;|,")
        and all(parse_numeral(line.strip('" ')) for line in lines[1:])
    )
    return ONE_COLUMN if one_name_over_numbers or not scores[best] else best


def _score(lines: list[str], separator: str) -> float:
    try:
        stripped = [line.strip() for line in lines] if separator == " " else lines
        rows = list(csv.reader(stripped, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return 0.0
    split = [row for row in rows if len(row) > 1]
    if separator == " " and not _is_aligned(rows):
        return 0.0
    score = 0.0
    for row in split:
        fields = [field.strip() for field in row[:_SAMPLE_FIELDS]]
        cut_badly = any(
            field.endswith(",") or field.count('"') == 1 or any(mark in field for mark in "\t;|")
            for field in fields
        )
        score += 1 + any(map(parse_numeral, fields)) - cut_badly / 2
    # Numbers on lines that stay whole, under a title that happens to split, are one column.
    whole_numbers = sum(len(row) == 1 and parse_numeral(row[0]) is not None for row in rows)
    return 0.0 if whole_numbers > len(split) else score * (0.9 if separator == " " else 1)


def _is_aligned(rows: list[list[str]]) -> bool:
    """Spaces separate only if nothing else does, and most rows have as many fields."""
    body = rows[1:] or rows
    widths = Counter(len(row) for row in body if not re.search("[\t;|]", "".join(row)))
    return max(widths.values(), default=0) >= 0.75 * len(body)
