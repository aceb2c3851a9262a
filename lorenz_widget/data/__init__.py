"""From a user's file or table to the rows of an allocation."""

from .alignment import Origin as Origin
from .columns import find_column as find_column
from .doubt import Doubt as Doubt
from .doubt import Unsettled as Unsettled
from .files.limits import MAX_BYTES as MAX_BYTES
from .files.table import ChoiceNeeded as ChoiceNeeded
from .files.table import Table as Table
from .guessing.proposal import propose as propose
from .reading import as_table as as_table
from .reading import load_table as load_table
from .reading import read_table as read_table
from .selection import Selection as Selection
from .selection import select_rows as select_rows
