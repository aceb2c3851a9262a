"""From a user's file or table to the rows of an allocation."""

from .alignment import Origin
from .columns import find_column
from .doubt import Doubt, Unsettled
from .files.limits import MAX_BYTES
from .files.table import ChoiceNeeded, ReadQuestion, Table
from .guessing.proposal import Proposal, propose
from .reading import as_frame, as_table, load_table, read_table
from .selection import RowReport, Selection, select_rows

__all__ = [
    "MAX_BYTES",
    "ChoiceNeeded",
    "Doubt",
    "Origin",
    "Proposal",
    "ReadQuestion",
    "RowReport",
    "Selection",
    "Table",
    "Unsettled",
    "as_frame",
    "as_table",
    "find_column",
    "load_table",
    "propose",
    "read_table",
    "select_rows",
]
