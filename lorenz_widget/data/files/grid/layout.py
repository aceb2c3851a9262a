"""Find the table among the rows of a sheet or a text file: its header, its start and its end."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ...doubt import counted
from ..table import FileReading, ReadQuestion
from .entries import clean_text
from .headers import describes_columns, find_header, header_rows, is_year, joined, may_be_amounts
from .rows import Entries, Row, numeric_columns

# How many rows at the top and at the bottom are searched for titles and notes.
EDGE_ROWS = 200


@dataclass(frozen=True)
class GridLayout:
    """The header's cells if there is one, and the position of the first row of data."""

    header: Entries | None
    start: int
    numeric: set[int]
    width: int
    labels_are_prose: bool
    descriptions: Row | None = None

    def is_remark(self, row: Row) -> bool:
        """Whether a row reads like a title or a note, whatever numbers it mentions."""
        if not row.filled or min(row.filled) not in row.words or self.labels_are_prose:
            return False
        prose = row.opens_like_remark
        long = len(row.first.split()) > 3
        if len(row.entries) < self.width or min(row.filled) in self.numeric:
            return prose or long or (not row.numbers and (len(row.filled) == 1 or row.is_spaced))
        return prose or (long and not row.numbers)

    def is_title(self, row: Row) -> bool:
        """For a table with no header, whether a row stands above the data."""
        if self.numeric <= row.numbers:
            return False
        return self.is_remark(row) or (len(row.filled) == 1 and not row.values)

    def count_notes(self, tail: Sequence[Entries], reading: FileReading) -> int:
        """How many of the last rows are notes below the table."""
        rows = [Row(entries) for entries in tail]
        end = len(rows)
        for at in reversed(range(len(rows))):
            row, after_gap = rows[at], at > 0 and not rows[at - 1].filled
            has_values = bool(row.values & self.numeric)
            lone_cell = self.width == 1 and len(row.first.split()) < 2 and not after_gap
            if self.is_remark(row) and not lone_cell and not self._is_complete(row, after_gap):
                end = at
            elif has_values or not self.numeric:
                break
            elif after_gap and row.filled:
                end = at
        if skipped := [row for row in rows[end:] if row.filled]:
            reading.notes.append(f"Skipped {counted(len(skipped))} below the table: {skipped[0]}.")
        return len(rows) - end

    def _is_complete(self, row: Row, after_gap: bool) -> bool:
        """A full row of amounts is data, however odd its label, unless it stands apart."""
        if after_gap or row.is_spaced or len(row.entries) < self.width:
            return False
        amounts = [at for at in row.numbers & self.numeric if not is_year(row.filled[at])]
        return self.numeric <= row.values or (bool(amounts) and min(row.filled) not in self.numeric)

    def names(self, width: int, reading: FileReading) -> list[str]:
        """Distinct names for `width` columns. A questionnaire's wording becomes their labels."""
        names = distinct_names([*(self.header or []), *[""] * width][:width])
        wording = self.descriptions.filled if self.descriptions else {}
        reading.labels.update({name: wording[at] for at, name in enumerate(names) if at in wording})
        return names


def distinct_names(entries: Entries) -> list[str]:
    names: dict[str, None] = {}
    repeats: Counter[str] = Counter()
    for at, entry in enumerate(entries, 1):
        text = "" if entry is None else clean_text(entry)
        name = given = " ".join(text.split()) or f"column {at}"
        while name in names:
            repeats[given] += 1
            name = f"{given} ({repeats[given] + 1})"
        names[name] = None
    return list(names)


def find_layout(head: Sequence[Entries], reading: FileReading) -> GridLayout:
    """Find the header in a file's first rows, or take the one that the user chose."""
    rows = [Row(entries) for entries in head]
    filled = [at for at, row in enumerate(rows) if row.filled]
    if not filled:
        raise reading.error("it holds no table. Save or export it again.")
    numeric = numeric_columns(rows)
    found = find_header(rows, numeric) if numeric else filled[0]
    header = found if reading.header is None else _chosen_header(rows, found, reading)

    block = range(0) if header is None else range(header, header + 1)
    if header is not None and header == found:
        block = header_rows(rows, header, numeric) if reading.header is None else block
    names: Entries | None = None if header is None else head[header]
    if len(block) > 1:
        names = joined(rows[block.start : block.stop])
        reading.notes.append(f"The names are joined from rows {block.start + 1} to {block.stop}.")

    data = [row for row in rows[block.stop :] if row.numbers]
    width = Counter(len(row.entries) for row in data or rows).most_common(1)[0][0]
    prose = sum(row.opens_like_remark for row in data) > max(len(data) / 2, 1)
    descriptions = None
    if header is None:
        bare = GridLayout(None, 0, numeric, width, prose)
        start = next((at for at in filled if not bare.is_title(rows[at])), filled[0])
        reading.notes.append("There is no row of names, so the columns are numbered.")
    else:
        start = block.stop
        for at in filled[filled.index(start - 1) + 1 :]:
            if not describes_columns(rows, at, numeric):
                break
            reading.notes.append(f"Skipped a row of units or descriptions: {rows[at]}.")
            descriptions, start = descriptions or rows[at], at + 1
    if above := [rows[at] for at in filled if at < (start if header is None else block.start)]:
        reading.notes.append(f"Skipped {counted(len(above))} above the table: {above[0]}.")

    options = sorted({*filled[:5], *(at for at in (found, header) if at is not None)})
    values = {str(at): f"Row {at + 1}: {rows[at]}" for at in options} | {"none": "None of them"}
    chosen = "none" if header is None else str(header)
    reading.choices.append(ReadQuestion("header", "Which row names the columns?", values, chosen))
    if reading.header is None and header is not None and may_be_amounts(rows, header):
        reading.doubt(
            f"The row {rows[header]} was taken for names that are years.",
            'If it is a row of data, pass header="none".',
            "header",
        )
    return GridLayout(names, start, numeric, width, prose, descriptions)


def _chosen_header(rows: list[Row], found: int | None, reading: FileReading) -> int | None:
    chosen = str(reading.header).lower()
    if chosen in ("none", "false"):
        return None
    if chosen == "true":
        return next(at for at, row in enumerate(rows) if row.filled) if found is None else found
    if chosen.isdecimal() and int(chosen) < len(rows) and rows[int(chosen)].filled:
        return int(chosen)
    raise reading.error(
        f"header={reading.header!r} is not a filled row among the first {len(rows)}. "
        'Give the position of the row of names, counted from 0, or "none".'
    )
