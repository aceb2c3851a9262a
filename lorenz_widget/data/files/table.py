"""What reading a file gives, and the questions that it can raise."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ...errors import InputError


@dataclass(frozen=True)
class Choice:
    """Another way to read a file: pass a key of `values` as the keyword argument `option`."""

    option: str
    question: str
    values: dict[str, str]
    chosen: str | None = None


class ChoiceNeeded(InputError):
    """A file can be read in several ways, and nothing in it says which is meant."""

    def __init__(self, message: str, choice: Choice) -> None:
        super().__init__(message)
        self.choice = choice

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.choice)


@dataclass(frozen=True)
class Table:
    """A file's rows, what was skipped or assumed to read them, and what could be chosen.

    `doubts` are those of the `notes` that tell of a guess which may well be wrong.
    """

    frame: pd.DataFrame
    notes: list[str] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def place(self, row: int) -> str:
        return f"row {row + 1:,}"


@dataclass
class Reading:
    """One reading of a file: the user's options, and what each step has to report."""

    name: str
    sheet: str | int | None = None
    member: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: str | int | None = None
    notes: list[str] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def doubt(self, note: str) -> None:
        self.notes.append(note)
        self.doubts.append(note)

    def error(self, problem: str) -> InputError:
        return InputError(f"Cannot read {self.name}: {problem}")

    def ask(self, problem: str, choice: Choice) -> ChoiceNeeded:
        return ChoiceNeeded(str(self.error(problem)), choice)
