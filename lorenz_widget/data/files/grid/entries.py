"""Decide which columns of raw cells hold numbers, and by which decimal mark to read them."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from ...columns import is_bound, is_floor, listing, means_missing, quote, split_mark
from ..na_values import is_named, na_texts
from ..table import LABEL_SUFFIX, FileReading, ReadQuestion
from .bulk import parse_in_bulk
from .numerals import ABBREVIATED, Numeral, conventional_mark, is_code, look_grouped, parse_numeral

_SAMPLE = 500
_POWERS = {"k": 3, "M": 6, "B": 9, "TR": 12}
OUTLINE = re.compile(r"\d{1,3}\.\d\d?")
# Below this, "5+" and "85+" more likely name a group than bound an amount.
_LOWEST_BOUND = 200


def convert_entries(
    frame: pd.DataFrame,
    reading: FileReading,
    marks_seen: Iterable[str] = (),
    *,
    points_are_usual: bool = False,
) -> pd.DataFrame:
    """Turn columns of raw cells into numbers or clean labels. Numeric columns pass unchanged.

    A column's own cells settle its decimal mark where they can. Failing that, the other columns
    do (`marks_seen` speaks for those that are numeric already), and then a currency's custom.
    Last, "1.234" is a fraction if `points_are_usual` in this kind of file, unless its column
    speaks against that. Anything else is for the user to say.
    """
    columns = dict(_split_keys(_without_repeated_header(frame, reading)).items())
    numeric: dict[Any, _Numerals] = {}
    for name, entries in columns.items():
        if pd.api.types.is_numeric_dtype(entries):
            continue
        if texts := na_texts(reading.na_values, name):
            entries = entries.mask(is_named(entries, texts))
        if _has_numbers(entries) and (numerals := _Numerals(entries, str(name))).are_amounts:
            numeric[name] = numerals
        else:
            columns[name] = _labels(entries)

    marks = {*marks_seen, *(column.mark for column in numeric.values() if column.mark)}
    shared = next(iter(marks)) if len(marks) == 1 else None
    offered = False
    for name, column in numeric.items():
        mark = column.mark or shared
        if column.ambiguous is not None:
            mark = mark or conventional_mark(column.ambiguous)
            if not (mark or marks or column.has_commas or column.currencies) and points_are_usual:
                mark = "."
            if mark == "." and not column.mark and look_grouped(column.entries):
                mark = None
            mark = reading.decimal or mark
            if mark is None or not offered:
                _offer_marks(name, column.ambiguous, mark, reading)
                offered = True
        columns[name] = column.read(mark or ".")
        _report(name, column, columns[name], reading)
        if column.marked:
            reading.marked[name] = column.marked_cells()
        if column.merges_labels():
            columns[f"{name}{LABEL_SUFFIX}"] = column.spellings()
            reading.notes.append(
                f"Column {quote(name)} has numbers that differ only by a final 0, as 1.1 and 1.10 "
                f"do. {quote(f'{name}{LABEL_SUFFIX}')} keeps them apart."
            )
    return pd.DataFrame(columns, copy=False)


def _without_repeated_header(frame: pd.DataFrame, reading: FileReading) -> pd.DataFrame:
    """Files that were joined end to end, and printed pages, repeat their header."""
    rows = np.arange(len(frame))
    for _, entries in frame.items():
        if pd.api.types.is_numeric_dtype(entries) and entries.notna().any():
            return frame
    named = [name for name in frame if not re.fullmatch(r"column \d+", str(name))]
    for name in named:
        rows = rows[frame[name].to_numpy()[rows] == name]
    if len(named) < 2 or not rows.size:
        return frame
    reading.notes.append("Skipped the row of names where it is repeated.")
    if reading.lines is not None:
        reading.lines = np.delete(reading.lines, rows)
    return frame.drop(index=frame.index[rows]).reset_index(drop=True)


def _split_keys(frame: pd.DataFrame) -> pd.DataFrame:
    """Eurostat packs its labels into one first column, named like "unit,geo\\time"."""
    first = re.fullmatch(r"(\w+(?:,\w+)+)\\\w+", str(frame.columns[0])) if frame.size else None
    if first is None:
        return frame
    names, keys = first[1].split(","), frame.iloc[:, 0].astype(str).str.split(",", expand=True)
    if keys.shape[1] != len({*names} - {*frame.columns}):
        return frame
    return pd.concat([keys.set_axis(names, axis=1).astype(object), frame.iloc[:, 1:]], axis=1)


def only_mark(numeral: Numeral) -> str | None:
    """The decimal mark that a numeral proves, if it is valid under just one."""
    return "," if numeral.point is None else "." if numeral.comma is None else None


def _parse(entry: object) -> Numeral | None:
    if isinstance(entry, str):
        return parse_numeral(entry)
    if isinstance(entry, int | float) and not isinstance(entry, bool):
        return Numeral(entry, entry)
    return None


def _has_numbers(entries: pd.Series) -> bool:
    """A quick look, which spares a long column of names the full parse."""
    present = entries.dropna()
    sample = present.iloc[:: max(len(present) // _SAMPLE, 1)].tolist()
    if any(map(_parse, sample)):
        return True
    texts = list(map(str, sample))
    return all(means_missing(x) or split_mark(x) or ABBREVIATED.fullmatch(x) for x in texts)


class _Numerals:
    """A column's distinct cells, each read under both decimal marks."""

    def __init__(self, entries: pd.Series, name: str) -> None:
        self.codes, distinct = pd.factorize(entries)
        self.entries: list[Any] = distinct.tolist()
        # Empty cells have the code −1, which picks the spare entry at the end.
        self.values, self.currencies = parse_in_bulk([*self.entries, ""])
        self.is_missing = np.isnan(self.values[:, 0]) & np.isnan(self.values[:, 1])
        for position in np.flatnonzero(self.is_missing[:-1]).tolist():
            numeral = _parse(entry := self.entries[position])
            if numeral is None and name.isdigit() and (short := ABBREVIATED.fullmatch(str(entry))):
                numeral = parse_numeral(f"{short[1]}e{_POWERS[short[2]]}")
            self.is_missing[position] = numeral is None and means_missing(str(entry))
            if numeral is not None:
                self.values[position] = numeral[:2]
                self.currencies.add(numeral.currency)
        plain = ~np.isnan(self.values).all(axis=1)
        self.marked: dict[int, str] = {}
        self._read_marked(np.flatnonzero(~plain & ~self.is_missing).tolist())
        self.currencies.discard("")

        point, comma = ~np.isnan(self.values.T)
        counts = np.bincount(self.codes % len(self.values), minlength=len(self.values))
        # Among other text, "<10,000" is one of a set of bands.
        read = plain if counts[~(point | comma | self.is_missing)].any() else point | comma
        numbers, text = counts[read].sum(), counts[~(read | self.is_missing)].sum()
        self.are_amounts = numbers >= text and not self._are_codes(point | comma)
        lead = counts[point & ~comma].sum() - counts[comma & ~point].sum()
        self.mark = "." if lead > 0 else "," if lead < 0 else None
        differ = np.flatnonzero(point & comma & (self.values[:, 0] != self.values[:, 1]))
        self.ambiguous: str | None = self.entries[differ[0]] if differ.size else None
        self.has_commas = any("," in self.entries[position] for position in differ)

    def _read_marked(self, stray: list[int]) -> None:
        """Take the amounts out of cells such as "8570 b", "250,000+" and "2,500-"."""
        split = {at: parts for at in stray if (parts := split_mark(str(self.entries[at])))}
        lowest = np.fmin(*self.values.T)
        dashed = {
            at: parts
            for at in np.flatnonzero(lowest < 0).tolist()
            if str(entry := self.entries[at]).rstrip().endswith("-")
            and (parts := split_mark(entry))
        }
        if dashed and is_floor([x for x, _ in dashed.values()], np.fmax(*self.values.T)):
            split |= dashed
        # Nothing but "<50000" and ">=50000" is a pair of labels.
        if np.isnan(lowest).all() and sum(is_bound(mark) for _, mark in split.values()) > 1:
            return
        for at, (amount, mark) in split.items():
            numeral = parse_numeral(amount)
            if numeral is None:
                continue
            is_low = abs(numeral.point or numeral.comma or 0) < _LOWEST_BOUND
            if is_low and is_bound(mark) and at not in dashed and len(self.entries) < _LOWEST_BOUND:
                continue
            self.values[at] = numeral[:2]
            self.currencies.add(numeral.currency)
            self.marked[at], self.entries[at] = self.entries[at].strip(), amount

    def marked_cells(self) -> pd.Series:
        rows = np.flatnonzero(np.isin(self.codes, list(self.marked)))
        return pd.Series(self.codes[rows], rows).map(self.marked)

    def merges_labels(self) -> bool:
        """Whether the column may number sections or classes, and holds both 1.1 and 1.10."""
        texts = (str(entry).strip() for entry in compress(self.entries, ~self.is_missing))
        if len(self.entries) == len(self.codes) or not all(map(OUTLINE.fullmatch, texts)):
            return False
        spellings = {str(entry).strip() for entry in self.entries}
        return any(text + "0" in spellings and text[-1] != "0" for text in spellings)

    def spellings(self) -> pd.Series:
        texts = pd.Series([*map(clean_text, self.entries), ""]).mask(self.is_missing)
        order = sorted(set(texts.dropna()), key=lambda text: [*map(int, text.split(".")), text])
        return pd.Series(pd.Categorical(texts.to_numpy()[self.codes], order))

    def _are_codes(self, is_number: Iterable[bool]) -> bool:
        found = False
        for entry in compress(self.entries, is_number):
            if isinstance(entry, str):
                if not entry.strip().isdigit():
                    return False
                found = found or is_code(entry.strip())
        return found

    def read(self, mark: str) -> pd.Series:
        """Numbers. A cell that is none stays as it is, to be named if the column is used."""
        values = self.values[:, ".,".index(mark)]
        if (stray := np.flatnonzero(np.isnan(values) & ~self.is_missing)).size:
            mixed = values.astype(object)
            mixed[stray] = [_label(self.entries[position]) for position in stray]
            return pd.Series(mixed[self.codes], dtype=object)
        numbers = values[self.codes]
        whole = (np.abs(numbers) < 2**53).all() and (numbers == np.rint(numbers)).all()
        return pd.Series(numbers.astype(np.int64) if whole else numbers)


def _offer_marks(name: object, example: str, mark: str | None, reading: FileReading) -> None:
    numeral = parse_numeral(example)
    assert numeral is not None
    meanings = {".": f"{numeral.point:.12g}", ",": f"{numeral.comma:.12g}"}
    where = f"{quote(example.strip())} in column {quote(name)}"
    values = {".": f"{meanings['.']} (decimal point)", ",": f"{meanings[',']} (decimal comma)"}
    question = ReadQuestion("decimal", f"What does {where} mean?", values, mark)
    if mark is None:
        raise reading.ask(
            f"{where} is ambiguous.",
            f'In read_table, decimal="." makes it {meanings["."]}, and decimal="," makes it '
            f"{meanings[',']}.",
            question,
        )
    reading.choices.append(question)
    if "," in example or mark == ",":
        reading.notes.append(f"Read {where} as {meanings[mark]}.")


def _report(name: object, column: _Numerals, numbers: pd.Series, reading: FileReading) -> None:
    if len(column.currencies) > 1:
        signs = listing(sorted(column.currencies))
        seen = f"Column {quote(name)} mixes currencies ({signs}), which were not converted."
        reading.doubt(f"{seen} Convert them to one in the file.", columns=(name,))
    if numbers.dtype == object:
        texts = [entry for entry in numbers.unique() if isinstance(entry, str)]
        reading.notes.append(f"Column {quote(name)} has text among numbers: {listing(texts, 3)}.")


def clean_text(entry: object) -> str:
    text = f"{entry:.15g}" if isinstance(entry, float) else str(entry)
    return unicodedata.normalize("NFC", text.replace("\xa0", " ")).strip()


def _label(entry: object) -> str | float:
    return clean_text(entry) or np.nan


def _labels(entries: pd.Series) -> pd.Series:
    codes, distinct = pd.factorize(entries)
    labels = [*map(_label, distinct.tolist()), np.nan]
    if len(labels) <= 3 and (codes >= 0).all():
        truths = [str(label).lower() for label in labels[:-1]]
        if set(truths) <= {"true", "false"}:
            return pd.Series((np.array(truths) == "true")[codes])
    return pd.Series(labels).take(codes).reset_index(drop=True)
