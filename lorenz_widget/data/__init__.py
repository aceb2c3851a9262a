"""From a user's file or table to the rows of an allocation."""

from lorenz_widget.data.columns import find_column
from lorenz_widget.data.limits import MAX_BYTES
from lorenz_widget.data.proposal import Proposal, propose
from lorenz_widget.data.reading import as_frame, load_table, read_table
from lorenz_widget.data.selection import RowReport, Selection, select_rows
from lorenz_widget.data.table import Choice, ChoiceNeeded, Table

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
