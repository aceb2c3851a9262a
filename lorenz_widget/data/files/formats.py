"""Tell a file's format from its content, unpack it within the limits, and find its reader."""

import bz2
import gzip
import importlib
import lzma
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from ...errors import InputError
from ..columns import fold, listing, quote
from . import limits
from .table import FileReading, ReadQuestion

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
_STREAMS: dict[str, Callable[[Path], Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_MOST_LAYERS = 3
_TABLE = re.compile(
    r"\.(csv|tsv|tab|xls[xmb]?|ods|dta|z?sav|parquet|pq|sas7bdat|xpt|rds|rda|rdata)(\.gz|\.zip)?$",
    re.I,
)
# A folder, or what an operating system or a spreadsheet leaves behind.
_NO_FILE = re.compile(r"/$|^__MACOSX/|(^|/)(\.|~\$)[^/]*$")
_PAPERWORK = re.compile(r"read.?me|licen[cs]e|codebook|\.(pdf|docx?|md|html?|png|jpe?g)$", re.I)


def _signature(head: bytes) -> str:
    known = (_SIGNATURES | _NOT_TABLES).items()
    return next((kind for kind, start in known if re.match(start, head, re.DOTALL)), "text")


def _detect_format(path: Path, reading: FileReading) -> str:
    with path.open("rb") as file:
        head = file.read(512)
    if not head:
        raise reading.error("the file is empty. Save or export it again.")
    kind = _signature(head)
    if kind == "zip":
        with reporting_damage("zip", reading), zipfile.ZipFile(path) as archive:
            parts = set(archive.namelist())
        if parts & _WORKBOOK_PARTS:
            return "workbook"
        if "[Content_Types].xml" in parts:
            raise reading.error(f"it is a document, not a table. {SAVE_AS}")
    if kind in _NOT_TABLES:
        raise reading.error(f"it is {kind}, not a table. {SAVE_AS}")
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


def unpack(path: Path, folder: Path, reading: FileReading) -> tuple[Path, str]:
    """The innermost file, which is written in `folder` if it was packed, and its format."""
    for layer in range(_MOST_LAYERS + 1):
        limits.check_bytes(path.stat().st_size, reading)
        kind = _detect_format(path, reading)
        if kind != "zip" and kind not in _STREAMS:
            return path, kind
        inner = folder / f"layer{layer}"
        with (
            reporting_damage(kind, reading),
            _member(path, reading) if kind == "zip" else _STREAMS[kind](path) as stream,
        ):
            copy_within_limits(stream, inner, reading)
        path = inner
    raise reading.error("it is an archive of archives. Unpack it, and give the table's own file.")


def copy_within_limits(stream: Any, target: Path, reading: FileReading) -> None:
    size = lines = 0
    is_text = False
    with target.open("wb") as file:
        while chunk := stream.read(1 << 20):
            if isinstance(chunk, str):
                chunk, reading.encoding = chunk.encode("utf-8", "replace"), "utf-8"
            is_text = is_text if size else _signature(chunk) == "text"
            size += len(chunk)
            lines += chunk.count(b"\n") if is_text else 0
            limits.check_bytes(size, reading)
            limits.check_shape(lines - limits.SPARE_LINES, 1, reading)
            file.write(chunk)


def _member(path: Path, reading: FileReading) -> Any:
    with zipfile.ZipFile(path) as archive:
        files = [name for name in archive.namelist() if not _NO_FILE.search(name)]
        member = choose_member(files, "zip", reading)
        limits.check_bytes(archive.getinfo(member).file_size, reading)
        return archive.open(member)


def choose_member(names: list[str], kind: str, reading: FileReading) -> str:
    readable = [name for name in names if _TABLE.search(name) or not _PAPERWORK.search(name)]
    if not readable:
        raise reading.error(f"the {kind} holds no table. {SAVE_AS}")
    question = ReadQuestion("member", f"Which table in the {kind}?", {x: x for x in readable})
    # The option is used up here, so that it is not looked for in a zip within this one.
    wanted, reading.member = reading.member, None
    if kind == "zip" and len(names) == 1 and re.search(r"\.(rda|rdata)$", names[0], re.I):
        wanted, reading.member = None, None if wanted == names[0] else wanted
    if wanted is None:
        likely = [name for name in readable if _TABLE.search(name)] or readable
        likely = [name for name in likely if "metadata" not in fold(name)] or likely
        problem = f"the {kind} holds several tables: {listing(likely)}."
    else:
        likely = [name for name in names if name == wanted] or [
            name for name in names if fold(wanted) in (fold(name), fold(PurePosixPath(name).name))
        ]
        problem = f"the {kind} has no single file {quote(wanted)}."
    member = reading.choose(question, likely, problem)
    if readable[1:]:
        reading.notes.append(f"Read {quote(member)} from the {kind}.")
    return member
