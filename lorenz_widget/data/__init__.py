"""From a user's file or table to the rows of an allocation."""

from .columns import find_column
from .limits import MAX_BYTES
from .proposal import Proposal, propose
from .reading import as_frame, load_table, read_table
from .selection import RowReport, Selection, select_rows
from .table import Choice, ChoiceNeeded, Table

__all__ = [
    "MAX_BYTES",
    "Choice",
    "ChoiceNeeded",
    "Proposal",
    "RowReport",
    "Selection",
    "Table",
    "as_frame",
    "find_column",
    "load_table",
    "propose",
    "read_table",
    "select_rows",
]
