"""Tell a file's format from its content, and find the library that reads it."""

import importlib
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...errors import InputError
from .table import FileReading

_SIGNATURES = {
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9]1AY&SY",
    "xz": rb"\xfd7zXZ\x00",
    "workbook": rb"\xd0\xcf\x11\xe0",
    "Parquet": rb"PAR1[\x00-\x08\x15-\x1f]",
    "Stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "SPSS": rb"\$FL[23]",
    "SAS": rb"\x00{12}\xc2\xea\x81\x60",
    "SAS transport": rb"HEADER RECORD\*{7}LIB",
    "R": rb"RD[XAB][23]\r?\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n",
}
_NOT_TABLES = {
    "a PDF document": rb"%PDF-",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a",
    "an unknown kind of archive": rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar[\x00 ]",
    "a web page or XML": rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|table|\?xml)[\s>]",
    "JSON": rb'(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[\[{])',
}
SAVE_AS = "Save the table as CSV, Excel, ODS, Stata, SPSS, SAS, R or Parquet."
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}


def signature(head: bytes) -> str:
    return next((kind for kind, start in _SIGNATURES.items() if re.match(start, head)), "text")


def detect_format(path: Path, reading: FileReading) -> str:
    with path.open("rb") as file:
        head = file.read(512)
    if not head:
        raise reading.error("the file is empty. Save or export it again.")
    kind = signature(head)
    if kind == "zip":
        with reporting_damage("zip", reading), zipfile.ZipFile(path) as archive:
            parts = set(archive.namelist())
        if parts & _WORKBOOK_PARTS:
            return "workbook"
        if "[Content_Types].xml" in parts:
            raise reading.error(f"it is a document, not a table. {SAVE_AS}")
    if kind == "text":
        for what, start in _NOT_TABLES.items():
            if re.match(start, head, re.DOTALL):
                raise reading.error(f"it is {what}, not a table. {SAVE_AS}")
    return kind


def import_reader(module: str, kind: str, reading: FileReading) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0].replace("_", "-")
        raise reading.error(
            f'{kind} files need {package}. Run pip install ".[files]" in the lorenz-widget '
            f"folder, or pip install {package}; or save the table as CSV."
        ) from error


@contextmanager
def reporting_damage(kind: str, reading: FileReading) -> Iterator[None]:
    """Turn whatever a reader raises on a broken file into an `InputError`."""
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust workbook reader is not an Exception
        raise reading.error(
            f"this {kind} file is damaged, cut short or locked by a password "
            f"({str(error)[:120] or type(error).__name__}). Save or download it again."
        ) from error
