"""Read a sheet of an Excel or OpenDocument workbook."""

import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..columns import fold, listing, quote
from . import limits
from .formats import import_reader, reporting_damage
from .grid.entries import convert_entries
from .grid.layout import EDGE_ROWS, find_layout
from .grid.rows import Row, numeric_columns
from .sheet_xml import check_sheets
from .table import FileReading, ReadQuestion
from .text.delimited import parse_delimited
from .text.lines import SPLIT_NOTE, holds_rows


def read_workbook(path: Path, reading: FileReading) -> pd.DataFrame:
    calamine = import_reader("python_calamine", "Excel and ODS", reading)
    with reporting_damage("workbook", reading), path.open("rb") as file:
        if zipfile.is_zipfile(path):
            check_sheets(path, reading)
        book = calamine.CalamineWorkbook.from_filelike(file)
        sheets = [
            sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        sheets.sort(key=lambda sheet: sheet.visible != calamine.SheetVisibleEnum.Visible)
        sheet = _choose_sheet(book, [sheet.name for sheet in sheets], reading)
        last_row, last_column = sheet.end or (0, 0)
        limits.check_shape(last_row - EDGE_ROWS, last_column + 1, reading)
        rows = sheet.to_python(skip_empty_area=False)
        _fill_merged(rows, sheet)
    while rows and _is_empty(rows[-1]):
        rows.pop()
    if rows and len(rows[0]) == 1 and holds_rows([row[0] for row in rows[:EDGE_ROWS] if row[0]]):
        reading.notes.append(SPLIT_NOTE)
        return parse_delimited("\n".join(str(row[0]) for row in rows).encode(), reading)

    layout = find_layout(rows[:EDGE_ROWS], reading)
    body = rows[layout.start :]
    notes = layout.count_notes(body[-EDGE_ROWS:], reading)
    filled = [at for at in range(len(body) - notes) if not _is_empty(body[at])]
    body, reading.lines = [body[at] for at in filled], np.array(filled) + layout.start + 1
    frame = pd.DataFrame(body, columns=layout.names(len(rows[0]), reading), dtype=object)
    return convert_entries(frame, reading)


def _is_empty(row: list[Any]) -> bool:
    if row and not isinstance(row[-1], str):  # as in most rows, and far quicker to see
        return False
    return all(isinstance(entry, str) and not entry.strip() for entry in row)


def _fill_merged(rows: list[list[Any]], sheet: Any) -> None:
    """A label in a merged cell holds for each row that it spans. An amount must count once."""
    for (top, left), (bottom, _) in getattr(sheet, "merged_cell_ranges", None) or []:
        if top < len(rows) and left < len(rows[top]) and Row([rows[top][left]]).words:
            # A title or a note stands alone in its row, however many rows it spans.
            for row in rows[top + 1 : bottom + 1]:
                if not _is_empty(row):
                    row[left] = rows[top][left]


def _choose_sheet(book: Any, names: list[str], reading: FileReading) -> Any:
    if not names:
        raise reading.error("the workbook has no sheet of cells. Save the table in one.")
    question = ReadQuestion("sheet", "Which sheet?", {name: name for name in names})
    if reading.sheet is not None:
        name = _named_sheet(book.sheet_names, question, reading)
    else:
        name = _first_table(book, names, reading) if names[1:] else names[0]
    if names[1:]:
        reading.choices.append(replace(question, chosen=name))
    return book.get_sheet_by_name(name)


def _named_sheet(names: list[str], question: ReadQuestion, reading: FileReading) -> str:
    wanted = reading.sheet
    if isinstance(wanted, int) and 0 <= wanted < len(names):
        return names[wanted]
    for name in sorted(names, key=lambda name: name != wanted):
        if fold(name) == fold(wanted):
            return name
    advice = f"Choose from {listing(names)}."
    raise reading.ask(f"it has no sheet {quote(wanted)}.", advice, question)


def _first_table(book: Any, names: list[str], reading: FileReading) -> str:
    """The first sheet with two columns of numbers, or failing that, with one."""
    columns = {}
    for name in names:
        rows = [Row(entries) for entries in book.get_sheet_by_name(name).to_python(nrows=EDGE_ROWS)]
        columns[name] = min(len(numeric_columns(rows)), 2)
    chosen, *others = (name for name in names if columns[name] == max(columns.values()))
    if others:
        reading.doubt(
            f"Read the sheet {quote(chosen)}. There is also a table in {listing(others)}.",
            f"Pass sheet={others[0]!r}, or sheet={chosen!r} to confirm.",
            "sheet",
        )
    else:
        reading.notes.append(f"Read the sheet {quote(chosen)}.")
    return chosen
