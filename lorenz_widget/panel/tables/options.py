"""What a Python caller says about a table, as one value."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ...data.selection import check_rules
from ..fields import Json

# The options that name a column or give an array, and those that say what becomes of odd rows.
ROLES = ("weights", "implicate", "group", "size")
RULES = ("negative", "totals", "negative_weights", "brackets")


@dataclass(frozen=True, eq=False, kw_only=True)
class TableOptions:
    """The arguments of `LorenzPanel.load` besides the data. A rule that is unknown is refused."""

    columns: Any = None
    weights: Any = None
    implicate: Any = None
    group: Any = None
    size: Any = None
    equivalence: Any = 1
    brackets: str = "keep"
    negative: str = "keep"
    totals: str = "keep"
    negative_weights: str = "raise"
    na_values: Any = None
    sheet: str | int | None = None
    member: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: str | int | None = None

    def __post_init__(self) -> None:
        check_rules(**self.pick(RULES))

    def pick(self, names: tuple[str, ...]) -> Json:
        return {name: getattr(self, name) for name in names}

    def given(self) -> Json:
        """The options that differ from their defaults, by name."""
        return {
            option.name: value
            for option in fields(self)
            if (value := getattr(self, option.name)) is not None
            and (option.default is None or np.ndim(value) or value != option.default)
        }
