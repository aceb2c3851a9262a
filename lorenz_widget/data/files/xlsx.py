"""What the workbook reader does not tell about an .xlsx file, from a look at its XML."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from . import limits
from .grid.layout import EDGE_ROWS
from .table import FileReading

_DECLARED = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,9})"')
_FILLED = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)><(?!/)')
_NO_RESULT = re.compile(rb'<c r="\w+"(?: s="\d+")?><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>|</c>)')
_CHUNK = 1 << 20


def check_size(path: Path, reading: FileReading) -> None:
    """The reader lays out a sheet's whole rectangle, so one far-off cell can fill the memory."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        limits.check_bytes(sum(part.file_size for part in archive.infolist()), reading)
        for name in _sheets(archive):
            declared = _DECLARED.search(next(_chunks(archive, name), b""))
            # The declared extent takes in cells that are only formatted, so it proves no excess.
            if declared and int(declared[2]) * _column(declared[1]) <= limits.MAX_CELLS:
                continue
            rows = columns = 0
            for chunk in _chunks(archive, name):
                if entries := _FILLED.findall(chunk):
                    rows = max(rows, int(entries[-1][1]))
                    columns = max(columns, *map(_column, {letters for letters, _ in entries}))
                    limits.check_shape(rows - EDGE_ROWS, columns, reading)


def lacks_results(path: Path) -> bool:
    """Whether a sheet starts with formulas that were never calculated, as scripts write them."""
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        starts = (next(_chunks(archive, name), b"") for name in _sheets(archive))
        return any(map(_NO_RESULT.search, starts))


def _sheets(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Pieces that overlap, so that no tag is lost at a cut."""
    with archive.open(name) as part:
        overlap = b""
        while chunk := part.read(_CHUNK):
            yield overlap + chunk
            overlap = chunk[-200:]


def _column(letters: bytes) -> int:
    return int(sum((code - 64) * 26**at for at, code in enumerate(reversed(letters))))
