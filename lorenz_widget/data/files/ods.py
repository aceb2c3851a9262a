"""The size of an OpenDocument spreadsheet, which the workbook reader does not tell."""

import zipfile
from pathlib import Path
from xml.parsers import expat

from . import limits
from .grid.layout import EDGE_ROWS
from .table import FileReading

# The reader cuts a sheet off at this row and column, without a word.
LAST_CELL = (1_048_575, 16_383)


def is_ods(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        return "content.xml" in archive.namelist()


def check_size(path: Path, reading: FileReading) -> None:
    """Measure every sheet. One tag can stand for millions of equal rows or cells."""
    row = column = widest = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, widest
        if tag == "table:table":
            row = widest = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                widest = max(widest, column)
                limits.check_shape(row - EDGE_ROWS, widest, reading)
                if row > LAST_CELL[0] + 1 or column > LAST_CELL[1] + 1:
                    raise reading.error(
                        f"it is too large: an ODS sheet is read up to {LAST_CELL[0] + 1:,} rows "
                        f"and {LAST_CELL[1] + 1:,} columns. Save the table as CSV."
                    )

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as content:
        parser.ParseFile(content)
