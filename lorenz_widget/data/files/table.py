"""What reading a file gives, and the questions that it can raise."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from ...errors import InputError
from ..columns import listing, quote, split_mark
from ..doubt import Doubt, Unsettled

LABEL_SUFFIX = " (label)"


@dataclass(frozen=True)
class ReadQuestion:
    """Another way to read a file: pass a key of `values` as the keyword argument `option`."""

    option: str
    question: str
    values: dict[str, str]
    chosen: str | None = None


class ChoiceNeeded(Unsettled):
    """A file can be read in several ways, and nothing in it says which is meant."""

    question: ReadQuestion


@dataclass(kw_only=True)
class Findings:
    """What reading a file shows besides its cells."""

    # What was skipped or assumed, the guesses that may well be wrong, and other ways to read it.
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    choices: list[ReadQuestion] = field(default_factory=list)
    # By column: its description, the labels of codes among its amounts, and the cells that had a
    # mark as they were written. Those and the `lines` go by the frame's index.
    labels: dict[Hashable, str] = field(default_factory=dict)
    meanings: dict[Hashable, dict[Any, str]] = field(default_factory=dict)
    marked: dict[Hashable, pd.Series] = field(default_factory=dict)
    # Where each row stands in the file, as its user counts: by "line" or by a sheet's "row".
    lines: np.ndarray | None = None
    line_word: str = "row"


@dataclass
class Table(Findings):
    """A table's rows, and what was found in reading them."""

    frame: pd.DataFrame

    def place(self, row: int) -> str:
        """The row at a position, as its user would look for it."""
        index = self.frame.index
        if self.lines is not None:
            return f"{self.line_word} {self.lines[index[row]]:,}"
        plain = index.equals(pd.RangeIndex(len(index)))
        return f"row {row + 1:,}" + ("" if plain else f" (index {quote(index[row])})")

    def labelled(self, name: Hashable) -> pd.Series:
        """A column with the labels of its codes in their place, if it has any."""
        column, twin = self.frame[name], self.frame.get(f"{name}{LABEL_SUFFIX}")
        if meanings := self.meanings.get(name):
            codes = column.dropna().unique()
            return column.map({x: meanings.get(x, f"code {x!s}".removesuffix(".0")) for x in codes})
        return twin.where(column.notna()) if isinstance(twin, pd.Series) else column

    def marks(self, name: Hashable) -> pd.Series:
        """The cells of a column that are amounts with a mark, as written, by position."""
        column = self.frame[name]
        if name in self.marked:
            column = self.marked[name].reindex(column.index).where(column.notna())
        texts = pd.Series([] if is_numeric_dtype(column) else column.to_numpy()).astype(str)
        return texts[texts.isin([text for text in texts.dropna().unique() if split_mark(text)])]

    def with_index(self) -> "Table":
        """The named levels of the index as columns too, since they may hold years or places."""
        index, columns = self.frame.index, self.frame.columns
        levels = [name for name in index.names if isinstance(name, str) and name not in columns]
        if not levels or columns.nlevels > 1:
            return self
        added = {name: index.get_level_values(name) for name in levels}
        return replace(self, frame=self.frame.assign(**added))


@dataclass
class FileReading(Findings):
    """One reading of a file: the user's options, and what each step has to report."""

    name: str
    sheet: str | int | None = None
    member: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: str | int | None = None
    na_values: Any = None

    def doubt(self, seen: str, advice: str = "", option: str | None = None, **more: Any) -> None:
        doubt = Doubt(seen, advice, {f"Choose the {option}…": {}} if option else {}, option, **more)
        if all(option is None or option != other.option for other in self.doubts):
            self.doubts.append(doubt)

    def error(self, problem: str) -> InputError:
        return InputError(f"Cannot read {self.name}: {problem}")

    def ask(self, problem: str, advice: str, question: ReadQuestion) -> ChoiceNeeded:
        needed = ChoiceNeeded(Doubt(str(self.error(problem)), advice))
        needed.question = question
        return needed

    def choose(self, question: ReadQuestion, likely: list[str], problem: str) -> str:
        """The one `likely` answer. The question stays open to the user if it has others."""
        if len(likely) != 1:
            advice = f"Choose the {question.option} from {listing(list(question.values))}."
            raise self.ask(problem, advice, question)
        if len(question.values) > 1:
            self.choices.append(replace(question, chosen=likely[0]))
        return likely[0]
