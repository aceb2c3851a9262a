"""Read a sheet of an Excel or OpenDocument workbook. Its XML shows what the reader does not."""

import io
import re
import zipfile
from collections.abc import Iterator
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
_CHUNK = 1 << 20
_ODS = "content.xml"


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


def _checked(file: io.BytesIO, reading: FileReading, *, may_mend: bool = True) -> io.BytesIO:
    """The reader lays out a sheet's whole rectangle, so one far-off cell can fill the memory."""
    archive = zipfile.ZipFile(file)
    limits.check_bytes(sum(part.file_size for part in archive.infolist()), reading)
    sheets = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+", name)]
    extents = [(name, _xlsx_extent(archive, name)) for name in sheets]
    if is_ods := _ODS in archive.namelist():
        extents = [(_ODS, extent) for extent in _ods_extents(archive)]
    sparse = {
        name: f"a stray cell makes a sheet reach {_letters(columns)}{rows}"
        for name, (rows, columns, filled) in extents
        if rows * columns - 20 * filled > _MOST_EMPTY_CELLS
    }
    for seen in sparse.values():
        if not may_mend:
            raise reading.error(f"{seen}, which is too large. Copy the table to a new workbook.")
        reading.notes.append(f"Skipped a gap in the workbook, since {seen}.")
    if sparse:
        with zipfile.ZipFile(copy := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, True, 1) as mended:
            for name in archive.namelist():
                part = archive.read(name)
                mended.writestr(name, _without_gaps(part, is_ods) if name in sparse else part)
        return _checked(copy, reading, may_mend=False)
    for _, (rows, columns, _) in extents:
        limits.check_shape(rows - EDGE_ROWS, columns, reading)
        if is_ods:
            limits.check(rows, _MOST_ROWS, "rows in an ODS sheet", reading)
            limits.check(columns, _MOST_COLUMNS, "columns in an ODS sheet", reading)
    if any(_NO_RESULT.search(next(_chunks(archive, name), b"")) for name in sheets):
        reading.doubt(
            "The workbook has formulas that were never calculated, which read as missing. "
            "Open it in a spreadsheet program and save it again.",
        )
    return file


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


def _xlsx_extent(archive: zipfile.ZipFile, name: str) -> list[int]:
    """The last row and column with a value, and the number of values. <dimension> may be stale."""
    rows = columns = filled = 0
    for chunk in _chunks(archive, name):
        # Most cells are in the columns that were seen, and passing over them saves the time.
        wider = rb'c r="(?![@-%c]\d)' % (ord("@") + min(columns, 26))
        seen = {letters for letters, _ in re.findall(wider + _FILLED, chunk)}
        columns = max([columns, *map(_column, seen)])
        if last := re.match(rb'(?s).*c r="' + _FILLED, chunk):
            rows = max(rows, int(last[2]))
        filled += chunk.count(b"c>")
    return [rows, columns, filled]


def _ods_extents(archive: zipfile.ZipFile) -> list[list[int]]:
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
    with archive.open(_ODS) as content:
        parser.ParseFile(content)
    return extents


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Pieces that overlap, so that no tag is lost at a cut."""
    with archive.open(name) as part:
        overlap = b""
        while chunk := part.read(_CHUNK):
            yield overlap + chunk
            overlap = chunk[-200:]


@cache
def _column(letters: bytes) -> int:
    return int(sum((code - 64) * 26**at for at, code in enumerate(reversed(letters))))


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""
