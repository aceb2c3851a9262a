"""Read a sheet of an Excel or OpenDocument workbook. Its XML shows what the reader does not."""

import io
import re
import zipfile
from functools import cache
from pathlib import Path
from typing import Any
from xml.parsers import expat

import numpy as np
import pandas as pd

from ..columns import fold, listing, quote
from . import limits
from .formats import import_reader, reporting_damage
from .grid.entries import convert_entries
from .grid.layout import EDGE_ROWS, find_layout
from .grid.rows import Row, numeric_columns
from .table import FileReading, ReadQuestion
from .text.delimited import parse_delimited
from .text.lines import SPLIT_NOTE, holds_rows

# The reader cuts an ODS sheet off at this row and column, without a word.
_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384
_MOST_EMPTY_CELLS = 4_000_000
_LONGEST_GAP = 50
_FILLED = rb'([A-Z]{1,3})(\d{1,9})(?="[^<>]*(?<!/)><(?!/))'
_EMPTY_ODS_ROWS = re.compile(
    rb'(?<=rows-repeated=")\d{3,}(?="[^>]*(/>|>(<(?![^>]*office:)[^>]*/>|\s)*</table:table-row>))'
)
_NO_RESULT = re.compile(rb'<c r="\w+"(?: s="\d+")?><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>|</c>)')
_START = 1 << 20
_SHEETS = re.compile(r"xl/worksheets/[^/]+|content\.xml")


def read_workbook(path: Path, reading: FileReading) -> pd.DataFrame:
    calamine = import_reader("python_calamine", "Excel and ODS", reading)
    with reporting_damage("workbook", reading):
        file = io.BytesIO(path.read_bytes())
        if zipfile.is_zipfile(file):
            file = _checked(file, reading)
        file.seek(0)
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
    wanted, every = reading.sheet, book.sheet_names
    if wanted is None:
        wanted = _first_table(book, names, reading) if names[1:] else names[0]
    elif isinstance(wanted, int) and 0 <= wanted < len(every):
        wanted = every[wanted]
    likely = [x for x in every if x == wanted] or [x for x in every if fold(x) == fold(wanted)]
    question = ReadQuestion("sheet", "Which sheet?", {name: name for name in names})
    name = reading.choose(question, likely, f"it has no sheet {quote(wanted)}.")
    return book.get_sheet_by_name(name)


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


def _checked(file: io.BytesIO, reading: FileReading) -> io.BytesIO:
    """The reader lays out a sheet's whole rectangle, so one far-off cell can fill the memory."""
    archive, mended = zipfile.ZipFile(file), {}
    limits.check_bytes(sum(part.file_size for part in archive.infolist()), reading)
    for name in filter(_SHEETS.fullmatch, archive.namelist()):
        xml, is_ods = archive.read(name), name == "content.xml"
        if _NO_RESULT.search(xml, 0, _START) and not reading.doubts:
            reading.doubt(
                "The workbook has formulas that were never calculated, which read as missing. "
                "Open it in a spreadsheet program and save it again.",
            )
        if seen := _stray_cell(xml, is_ods, reading):
            reading.notes.append(f"Skipped a gap in the workbook, since {seen}.")
            mended[name] = _without_gaps(xml, is_ods)
            if _stray_cell(mended[name], is_ods, reading):
                raise reading.error(f"{seen}, which is too far. Copy the table to a new workbook.")
    if mended:
        with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, mended.get(name) or archive.read(name))
    return file


def _stray_cell(xml: bytes, is_ods: bool, reading: FileReading) -> str | None:
    for rows, columns, filled in _ods_extents(xml) if is_ods else [_xlsx_extent(xml)]:
        if rows * columns - 20 * filled > _MOST_EMPTY_CELLS:
            return f"a stray cell makes a sheet reach {_letters(columns)}{rows}"
        limits.check_shape(rows - EDGE_ROWS, columns, reading)
        if is_ods:
            limits.check(rows, _MOST_ROWS, "rows in an ODS sheet", reading)
            limits.check(columns, _MOST_COLUMNS, "columns in an ODS sheet", reading)
    return None


def _without_gaps(xml: bytes, is_ods: bool) -> bytes:
    """Each long run of empty rows or columns becomes a single one, so that no cell is lost."""
    if is_ods:
        return _EMPTY_ODS_ROWS.sub(b"1", xml)

    def closer(old: set[int]) -> dict[int, int]:
        steps = np.diff([0, *sorted(old)])
        return dict(
            zip(sorted(old), np.where(steps > _LONGEST_GAP, 2, steps).cumsum(), strict=True)
        )

    def moved(cell: re.Match[bytes]) -> bytes:
        return f'c r="{_letters(columns[_column(cell[1])])}{rows[int(cell[2])]}'.encode()

    cells = re.compile(rb'c r="' + _FILLED)
    rows = closer({int(cell[2]) for cell in cells.finditer(xml)})
    columns = closer({_column(cell[1]) for cell in cells.finditer(xml)})
    return cells.sub(moved, xml)


def _xlsx_extent(xml: bytes) -> list[int]:
    """The last row and column with a value, and the number of values. <dimension> may be stale."""
    columns = 0
    for end in (_START, len(xml)):
        # Most cells are in the columns of the first rows, and passing over them saves the time.
        wider = re.compile(rb'c r="(?![@-%c]\d)' % (ord("@") + min(columns, 26)) + _FILLED)
        columns = max([columns, *map(_column, {cell[1] for cell in wider.finditer(xml, 0, end)})])
    last = re.match(rb'(?s).*c r="' + _FILLED, xml)
    return [int(last[2]) if last else 0, columns, xml.count(b"c>")]


def _ods_extents(xml: bytes) -> list[list[int]]:
    """As for .xlsx, of each sheet. One tag can stand for millions of equal rows or cells."""
    extents: list[list[int]] = []
    row = height = column = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, height, column
        if tag == "table:table":
            extents.append([row := 0, 0, 0])
        elif tag == "table:table-row":
            height = int(attributes.get("table:number-rows-repeated", 1))
            row, column = row + height, 0
        elif tag.endswith("table-cell"):
            column += (width := int(attributes.get("table:number-columns-repeated", 1)))
            if "office:value-type" in attributes:
                extents[-1] = [row, max(extents[-1][1], column), extents[-1][2] + height * width]

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return extents


@cache
def _column(letters: bytes) -> int:
    return int(sum((code - 64) * 26**at for at, code in enumerate(reversed(letters))))


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""
