"""Split a text file into rows of fields, each row with the place where it begins."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from ...columns import quote
from .. import limits
from ..grid.layout import EDGE_ROWS
from ..grid.numerals import parse_numeral
from ..table import FileReading

# In order of preference: commas and spaces also occur within numbers and names.
_SEPARATORS = "\t;|, "
_SAMPLE_FIELDS = 20
# A single column is read with a separator that it does not contain.
ONE_COLUMN = "\x1f"
SPLIT_NOTE = "Each row was saved as a single cell, and was split."
_DECLARED = re.compile(rb'"?sep=([\t -~])"?[\t;,]*\n', re.IGNORECASE)
_SPACED = re.compile(rb'[^",;\t|\n]*, ')
_WRAPPED = re.compile(rb'^"((?:[^"\n]|"")*+)"[;,\t]*$', re.MULTILINE)
_NAMES = re.compile(r"[^,;\t|]*[^\W\d][^,;\t|]*(?:,(?! )|[;\t|]).+")


def holds_rows(entries: Sequence[object]) -> bool:
    """Whether a single column's cells are whole lines of CSV, the first with several names."""
    texts = [entry for entry in entries if isinstance(entry, str)]
    if len(texts) < max(len(entries), 2) or not _NAMES.fullmatch(texts[0]):
        return False
    return any(all(mark in text for text in texts) for mark in ",;\t|")


def _unwrapped(data: bytes, reading: FileReading) -> bytes:
    """A spreadsheet that opened a CSV as one column saves each line in quotation marks."""
    head = [line for line in islice(io.BytesIO(data), EDGE_ROWS) if line.strip(b";,\t\n")]
    wrapped = [match[1].decode() for line in head if (match := _WRAPPED.match(line))]
    if len(wrapped) < len(head) or not holds_rows(wrapped):
        return data
    reading.notes.append(SPLIT_NOTE)
    return _WRAPPED.sub(lambda match: match[1].replace(b'""', b'"'), data)


class Text:
    """A file's text as UTF-8, and its separator."""

    def __init__(self, data: bytes, reading: FileReading) -> None:
        self.reading = reading
        self.lines = data.count(b"\n")
        limits.check_shape(self.lines - limits.SPARE_LINES, 1, reading)
        if declared := _DECLARED.match(data):
            self.separator, data = declared[1].decode(), data[declared.end() - 1 :]
        else:
            data = _unwrapped(data, reading)
            lines = islice(io.BytesIO(data), EDGE_ROWS)
            self.separator = find_separator([line.decode() for line in lines])
        # Rows of bare separators become blank lines, so that every line keeps its number.
        bare = re.escape(f" \t{self.separator}".encode())
        self.data = re.sub(rb'\n(?:[%s]|"")++(?=\n|\Z)' % bare, b"\n", data)
        self.end = len(self.data)
        while self.end and self.data[self.end - 1] == ord("\n"):
            self.end -= 1

    def rows(self, start: int, end: int) -> Iterator[tuple[int, list[str]]]:
        """Each row from the byte `start` to `end`, with the byte at which it begins."""
        stream = io.BytesIO(self.data)
        stream.seek(start)

        def lines() -> Iterator[str]:
            for line in map(bytes.decode, stream):
                yield line.strip(" \n") + "\n" if self.separator == " " else line
            # The loop below ends with the last row, so only an open quote can ask for more.
            raise csv.Error

        if start >= end:
            return
        try:
            for entries in csv.reader(lines(), delimiter=self.separator, skipinitialspace=True):
                # The space after a comma is what tells a sentence from a row of fields.
                if len(entries) > 1 and _SPACED.match(self.data, start):
                    entries[1] = " " + entries[1]
                yield start, entries
                if (start := stream.tell()) >= end:
                    return
        except csv.Error:
            raise self.open_quote(start) from None

    def tail_start(self, earliest: int) -> int:
        """The start of a line near the end that is not within quotes."""
        start, quotes = self.end, 0
        for count in range(2 * EDGE_ROWS):
            previous, start = start, self.data.rfind(b"\n", 0, max(start - 1, 0)) + 1
            quotes += self.data.count(b'"', start, previous)
            if start <= earliest or (count >= EDGE_ROWS / 4 and quotes % 2 == 0):
                break
        return max(start, earliest)

    def line(self, position: int) -> str:
        number = self.data.count(b"\n", 0, position) + 1
        content = self.data[position : position + 300].partition(b"\n")[0].decode(errors="ignore")
        return f"line {number:,} ({quote(content)})"

    def open_quote(self, position: int) -> Exception:
        return self.reading.error(
            f"a quotation mark opened in {self.line(position)} is not closed, or a cell there is "
            "far too long. Close or remove it."
        )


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
