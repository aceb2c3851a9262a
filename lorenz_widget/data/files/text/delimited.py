"""Read CSV and its kin. The edges of the file are inspected here, and pandas reads the body."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .. import limits
from ..grid.entries import OUTLINE, convert_entries, only_mark
from ..grid.layout import EDGE_ROWS, GridLayout, find_layout
from ..grid.numerals import is_code, parse_numeral
from ..table import FileReading
from .decoding import to_utf8
from .lines import ONE_COLUMN, Text

_COMMON_MISSING = ["", ".", "..", "-", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null"]
_BARE = {mark: re.compile(rf"-?\d+([{mark}]\d+)?([eE][-+]?\d+)?", re.ASCII) for mark in ".,"}


def read_delimited(path: Path, reading: FileReading) -> pd.DataFrame:
    return parse_delimited(to_utf8(path.read_bytes(), reading), reading)


def parse_delimited(utf8: bytes, reading: FileReading) -> pd.DataFrame:
    text = Text(utf8, reading)
    del utf8  # Text may hold a cleaned copy, and one of a large file is enough.
    head = list(islice(text.rows(0, text.end), EDGE_ROWS))
    limits.check_shape(1, max((len(entries) for _, entries in head), default=0), reading)
    layout = find_layout([entries for _, entries in head], reading)
    if layout.start >= len(head):
        return pd.DataFrame()
    start = head[layout.start][0]
    tail = list(text.rows(text.tail_start(start), text.end))
    notes = layout.count_notes([entries for _, entries in tail], reading)
    end = tail[-notes][0] if notes else text.end

    sample = [
        [entry.strip() for entry in entries]
        for at, entries in head
        if start <= at < end and entries
    ]
    if not sample:
        return pd.DataFrame()
    layout = _align_header(layout, sample)
    width = len(layout.header) if layout.header else max(map(len, sample))
    limits.check_shape(text.lines - EDGE_ROWS, width, reading)
    body = _Body(text, start, end, width, sample)
    frame = body.read().set_axis(layout.names(width, reading), axis=1)
    usual, marks_seen = text.separator in f", {ONE_COLUMN}", body.marks_seen
    del text, body  # Converting the cells takes the most memory, and needs the bytes no more.
    return convert_entries(frame, reading, marks_seen, points_are_usual=usual)


def _align_header(layout: GridLayout, sample: list[list[str]]) -> GridLayout:
    """NumPy puts "# " before its header, and R numbers the rows in a column with no name."""
    if layout.header and re.match("# (?!of )|#$", first := str(layout.header[0])):
        if first != "#":
            return replace(layout, header=[first[2:], *layout.header[1:]])
        if all(len(entries) == len(layout.header) - 1 for entries in sample):
            return replace(layout, header=layout.header[1:])
    if layout.header and all(
        len(entries) == len(layout.header) + 1 and entries[-1] and entries[0] == str(number)
        for number, entries in enumerate(sample, 1)
    ):
        return replace(layout, header=["row", *layout.header])
    return layout


class _Joined(io.RawIOBase):
    """Several parts as one stream, which spares a copy of a large file."""

    def __init__(self, *parts: bytes | memoryview) -> None:
        self.parts = [memoryview(part) for part in parts]

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while len(self.parts) > 1 and not self.parts[0]:
            del self.parts[0]
        count = min(len(buffer), len(self.parts[0]))
        buffer[:count], self.parts[0] = self.parts[0][:count], self.parts[0][count:]
        return count


class _Body:
    """The rows of data. Columns of bare numbers are parsed by pandas, the rest kept as text."""

    def __init__(self, text: Text, start: int, end: int, width: int, sample: list[list[str]]):
        self.text, self.start, self.end, self.width = text, start, end, width
        columns = [
            {entries[at] for entries in sample if at < len(entries)}.difference(_COMMON_MISSING)
            for at in range(width)
        ]
        proofs = [
            {mark for entry in entries if (n := parse_numeral(entry)) and (mark := only_mark(n))}
            for entries in columns
        ]
        commas = any("," in proof for proof in proofs) or text.reading.decimal == ","
        self.mark = "," if commas and text.separator != "," else "."
        self.bare = [
            at
            for at, entries in enumerate(columns)
            if all(_BARE[self.mark].fullmatch(entry) and not is_code(entry) for entry in entries)
        ]
        # Labels such as 1.9 and 1.10 must be seen as they are spelled.
        outlines = {
            at
            for at in self.bare
            if all(map(OUTLINE.fullmatch, columns[at]))
            and any(entry[-2] == "." for entry in columns[at])
            and len(columns[at]) <= 0.75 * len(sample)
        }
        # Where "1.234" might be a thousand, only a column that proves its mark keeps its floats.
        self.settled = {at for at in self.bare if proofs[at] == {self.mark}}
        self.marks_seen = {self.mark} if self.settled else set()
        self.points_are_usual = text.separator == "," and not commas
        if text.reading.decimal not in (None, self.mark):
            self.settled, self.points_are_usual = set(), False
        self.bare = [at for at in self.bare if at not in outlines]
        # A spare column catches rows with too many fields, which pandas can cut without a word.
        self.fields = max(width, *map(len, sample)) + 1

    def read(self) -> pd.DataFrame:
        frame = self._parse(self.bare)
        if frame.iloc[:, self.width :].notna().any(axis=None):
            self._check_rows()
        again = [at for at in self.bare if not self._is_sure(at, frame[at])]
        if again:
            texts = self._parse([], usecols=again)
            frame = pd.DataFrame(dict(frame.items()) | dict(texts.items()), copy=False)
        reading = self.text.reading
        reading.lines, reading.line_word = self._lines(len(frame)), "line"
        return frame.iloc[:, : self.width]

    def _is_sure(self, at: int, column: pd.Series) -> bool:
        """Whether the numbers that pandas found can stand without a look at their spelling."""
        if column.dtype.kind != "f":
            return column.dtype.kind == "i"
        if at in self.settled:
            return True
        sizes = column.dropna().abs()
        # Nothing of 1000 or more and no proper fraction: 12.500 might stand beside 900.
        might_be_grouped = sizes.max() < 1000 and not sizes.between(0, 1, "neither").any()
        return self.points_are_usual and not (might_be_grouped and (sizes % 1).any())

    def _parse(self, bare: list[int], usecols: list[int] | None = None) -> pd.DataFrame:
        separator, numeric = self.text.separator, set(bare)
        names = separator.join(map(str, range(self.fields))).encode()
        rows = memoryview(self.text.data)[self.start : self.end]
        options: dict[str, Any] = {
            "sep": r"\s+" if separator == " " else separator,
            "names": range(self.fields),
            "dtype": {at: object for at in range(self.fields) if at not in numeric},
            "na_values": {
                at: _COMMON_MISSING if at in numeric else [""] for at in range(self.fields)
            },
        }
        try:
            with warnings.catch_warnings():
                # A column of mixed types is read again, as text.
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)
                return pd.read_csv(
                    io.BufferedReader(_Joined(names + b"\n", rows)),
                    header=0,
                    usecols=usecols,
                    decimal=self.mark,
                    keep_default_na=False,
                    skipinitialspace=True,
                    **options,
                )
        except OverflowError:
            return self._parse([], usecols)
        except pd.errors.ParserError as error:
            last, longest = self._check_rows()
            if longest > self.fields:  # the surplus fields are all empty
                self.fields = longest
                return self._parse(bare, usecols)
            if "inside string" in str(error):
                raise self.text.open_quote(last) from None
            raise self.text.reading.error(f"{error}. Save it again as CSV.") from error

    def _check_rows(self) -> tuple[int, int]:
        """Refuse a row with too many values. Give the last row's start, and the most fields."""
        last, longest = self.start, 0
        for position, entries in self.text.rows(self.start, self.end):
            if any(entry.strip() for entry in entries[self.width :]):
                raise self.text.reading.error(
                    f"{self.text.line(position)} has {len(entries)} fields, but the table has "
                    f"{self.width} columns. Put quotation marks around a value that holds the "
                    "separator, or name every column."
                )
            last, longest = position, max(longest, len(entries))
        limits.check_shape(self.text.lines, longest, self.text.reading)
        return last, longest

    def _lines(self, rows: int) -> np.ndarray | None:
        """The line on which each row begins."""
        data, end = self.text.data, self.end
        while data[end - 1] == ord("\n"):
            end -= 1
        first = data.count(b"\n", 0, self.start) + 1
        count = data.count(b"\n", self.start, end) + 1
        if rows == count:
            return np.arange(first, first + rows, dtype=np.int32)
        codes = np.frombuffer(data, np.uint8, end - self.start, self.start)
        starts = np.append(0, np.flatnonzero(codes == ord("\n")) + 1)
        filled = np.flatnonzero(codes[starts] != ord("\n"))
        if rows != len(filled):
            filled = np.searchsorted(starts, np.fromiter(self._row_starts(), int) - self.start)
        return (first + filled).astype(np.int32) if rows == len(filled) else None

    def _row_starts(self) -> Iterator[int]:
        """For a file with cells of several lines. Two stray quotation marks also make one."""
        text, doubted = self.text, False
        for position, entries in text.rows(self.start, self.end):
            if entries:
                yield position
            later_lines = (line for entry in entries for line in entry.split("\n")[1:-1])
            if not doubted and any(
                line.count(text.separator) == self.width - 1 > 0 for line in later_lines
            ):
                doubted = True
                text.reading.doubt(
                    f"A quotation mark in {text.line(position)} joins several lines into one "
                    "cell. If they are rows, remove it."
                )
