"""What the workbook reader does not tell about an .xlsx or .ods file, from a look at its XML."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.parsers import expat

from . import limits
from .grid.layout import EDGE_ROWS
from .table import FileReading

# The reader cuts an ODS sheet off at this row and column, without a word.
_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384
_MOST_EMPTY_CELLS = 4_000_000
_FILLED = rb'([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)><(?!/)'
_NO_RESULT = re.compile(rb'<c r="\w+"(?: s="\d+")?><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>|</c>)')
_CHUNK = 1 << 20


def check_sheets(path: Path, reading: FileReading) -> None:
    """The reader lays out a sheet's whole rectangle, so one far-off cell can fill the memory."""
    with zipfile.ZipFile(path) as archive:
        limits.check_bytes(sum(part.file_size for part in archive.infolist()), reading)
        sheets = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+", name)]
        is_ods = "content.xml" in archive.namelist()
        extents = _ods_extents(archive) if is_ods else [_xlsx_extent(archive, x) for x in sheets]
        for rows, columns, filled in extents:
            if rows * columns - 20 * filled > _MOST_EMPTY_CELLS:
                raise reading.error(
                    f"a stray cell makes a sheet too large: it reaches {_letters(columns)}{rows}, "
                    f"though only {filled:,} cells are filled. Copy the table to a new workbook."
                )
            limits.check_shape(rows - EDGE_ROWS, columns, reading)
            if is_ods:
                limits.check(rows, _MOST_ROWS, "rows in an ODS sheet", reading)
                limits.check(columns, _MOST_COLUMNS, "columns in an ODS sheet", reading)
        if any(_NO_RESULT.search(next(_chunks(archive, name), b"")) for name in sheets):
            reading.doubt(
                "The workbook has formulas that were never calculated, which read as missing. "
                "Open it in a spreadsheet program and save it again.",
            )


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
    with archive.open("content.xml") as content:
        parser.ParseFile(content)
    return extents


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Pieces that overlap, so that no tag is lost at a cut."""
    with archive.open(name) as part:
        overlap = b""
        while chunk := part.read(_CHUNK):
            yield overlap + chunk
            overlap = chunk[-200:]


def _column(letters: bytes) -> int:
    return int(sum((code - 64) * 26**at for at, code in enumerate(reversed(letters))))


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""
