"""Something in the data that may make a result wrong, and the way to settle it."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError


@dataclass(frozen=True)
class Doubt:
    """`seen` says what was found and in how many rows. `advice` is for Python callers alone.

    The panel has a button for each of the `remedies`, which applies its options or, with none,
    opens the choice of columns. A doubt about the way that a file was read names the `option` to
    choose anew. One with `columns` matters only where one of them is used.
    """

    seen: str
    advice: str = ""
    remedies: dict[str, dict[str, Any]] = field(default_factory=dict)
    option: str | None = None
    columns: tuple[Hashable, ...] = ()

    @property
    def remedy(self) -> dict[str, Any]:
        return next(iter(self.remedies.values()), {})

    def __str__(self) -> str:
        return f"{self.seen} {self.advice}".strip()


class Unsettled(InputError):
    """A doubt so grave that there is no result until it is settled."""

    def __init__(self, doubt: Doubt) -> None:
        super().__init__(doubt)
        self.doubt = doubt


def counted(count: int, noun: str = "row") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
