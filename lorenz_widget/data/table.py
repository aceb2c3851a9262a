"""What reading a file gives, and the questions that it can raise."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from lorenz_widget.errors import InputError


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
    """A file's rows, what was skipped or assumed to read them, and what could be chosen."""

    frame: pd.DataFrame
    notes: list[str] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
