"""Tours as TOML files of [[step]] tables: the built-in ones, and a teacher's own."""

import os
import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...data.files.table import FileReading
from ...data.files.text.decoding import to_utf8
from ...errors import InputError, warn

BUILT_IN = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}
_SYNTAX = (
    'Words go in straight "quotes", or in three of them if they take several lines. Numbers take '
    "a decimal point, true and false take small letters, and each { … } stays on one line."
)


def read_steps(tour: str | os.PathLike[str]) -> list[Any]:
    """The unchecked steps of the built-in tour of this name, or else of the file at this path."""
    path = BUILT_IN[tour] if isinstance(tour, str) and tour in BUILT_IN else Path(tour).expanduser()
    return _parsed(_text_of(path), path.name)


def _text_of(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        # Notepad adds an ending, and Windows hides it.
        added = isinstance(error, FileNotFoundError) and Path(f"{path}.txt").exists()
        hint = (
            f"Did you mean '{path}.txt'?" if added else f"Name a file, or {' or '.join(BUILT_IN)}."
        )
        raise InputError(f"Cannot read the tour '{path}': {error.strerror}. {hint}") from None
    reading = FileReading(name=path.name)
    try:
        text = to_utf8(data, reading).decode()
    except InputError:
        raise InputError(f"{path.name} is not plain text. Save the tour as UTF-8 text.") from None
    for doubt in reading.doubts:
        warn(f"{path.name}: {doubt.seen} If that looks wrong, save the file as UTF-8.")
    return text


def _parsed(text: str, name: str) -> list[Any]:
    try:
        found = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).partition(" (at ")
        lines = text.split("\n")
        number = _line_at_fault(lines, place)
        raise InputError(
            f"In line {number} of {name}, {lines[number - 1].strip()!r:.70}: {cause}. {_SYNTAX}"
        ) from None
    steps = found.pop("step", None)
    if found or not isinstance(steps, list):
        stray = re.escape(next(iter(found), "step"))
        match = re.search(rf"""^[ \t["']*{stray}(?!\w)""", text, re.MULTILINE)
        number = text.count("\n", 0, match.start() if match else 0) + 1
        raise InputError(f"In line {number} of {name}: each step must begin with a line [[step]].")
    return steps


def _line_at_fault(lines: list[str], place: str) -> int:
    """Where the entry that could not be read begins: an open quote is noticed only lines later."""
    noticed = re.match(r"line (\d+)", place)
    for number in range(int(noticed[1]) if noticed else len(lines), 1, -1):
        with suppress(tomllib.TOMLDecodeError):
            tomllib.loads("\n".join(lines[: number - 1]))
            return number
    return 1
