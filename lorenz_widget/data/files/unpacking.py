"""Take a table's file out of a zip or a compressed stream, within the limits."""

import bz2
import gzip
import lzma
import re
import zipfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from ..columns import fold, listing, quote
from . import limits
from .formats import SAVE_AS, detect_format, reporting_damage, signature
from .table import FileReading, ReadQuestion

_STREAMS: dict[str, Callable[[Path], Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_MOST_LAYERS = 3
_TABLE = re.compile(
    r"\.(csv|tsv|tab|xls[xmb]?|ods|dta|z?sav|parquet|pq|sas7bdat|xpt|rds|rda|rdata)(\.gz|\.zip)?$",
    re.I,
)
# A folder, or what an operating system or a spreadsheet leaves behind.
_NO_FILE = re.compile(r"/$|^__MACOSX/|(^|/)(\.|~\$)[^/]*$")
_PAPERWORK = re.compile(r"read.?me|licen[cs]e|codebook|\.(pdf|docx?|md|html?|png|jpe?g)$", re.I)


def unpack(path: Path, folder: Path, reading: FileReading) -> tuple[Path, str]:
    """The innermost file, which is written in `folder` if it was packed, and its format."""
    for layer in range(_MOST_LAYERS + 1):
        limits.check_bytes(path.stat().st_size, reading)
        kind = detect_format(path, reading)
        if kind != "zip" and kind not in _STREAMS:
            return path, kind
        inner = folder / f"layer{layer}"
        with reporting_damage(kind, reading):
            if kind == "zip":
                _extract(path, inner, reading)
            else:
                with _STREAMS[kind](path) as stream:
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
            is_text = is_text if size else signature(chunk) == "text"
            size += len(chunk)
            lines += chunk.count(b"\n") if is_text else 0
            limits.check_bytes(size, reading)
            limits.check_lines(lines, reading)
            file.write(chunk)


def _extract(path: Path, target: Path, reading: FileReading) -> None:
    with zipfile.ZipFile(path) as archive:
        files = [name for name in archive.namelist() if not _NO_FILE.search(name)]
        member = choose_member(files, "zip", reading)
        limits.check_bytes(archive.getinfo(member).file_size, reading)
        with archive.open(member) as stream:
            copy_within_limits(stream, target, reading)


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
        problem = f"the {kind} has no single file {quote(wanted)}. It holds {listing(readable)}."
    if len(likely) != 1:
        raise reading.ask(problem, "Choose one as member.", question)
    if len(readable) > 1:
        reading.notes.append(f"Read {quote(likely[0])} from the {kind}.")
        reading.choices.append(replace(question, chosen=likely[0]))
    return likely[0]
