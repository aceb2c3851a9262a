"""The largest files that are read."""

from .table import FileReading

MAX_BYTES = 500_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 100_000_000
# Lines are counted before the title, the header and the notes are known.
SPARE_LINES = 1000
# An R file tells its length only as it is parsed, and each text takes 450 bytes to parse.
MAX_R_TEXTS = 2_000_000

REMEDY = "Save only the rows and columns that you need."


def check_bytes(size: int, reading: FileReading) -> None:
    check(size / 1e6, MAX_BYTES / 1e6, "MB unpacked", reading)


def check_shape(rows: int, columns: int, reading: FileReading) -> None:
    check(rows, MAX_ROWS, "rows", reading)
    check(columns, MAX_COLUMNS, "columns", reading)
    check(rows * columns, MAX_CELLS, "cells", reading)


def check(count: float, limit: float, unit: str, reading: FileReading) -> None:
    if count > limit:
        raise reading.error(f"it is too large, above the limit of {limit:,.12g} {unit}. {REMEDY}")
