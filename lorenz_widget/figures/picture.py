"""What a figure shows, as plain data with no widget in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ..errors import InputError

# After Okabe and Ito, less black and yellow, which vanish on one theme or the other. As in
# the panel, the first resource is orange, the second blue, and both together purple.
_COLORS = ("#d55e00", "#1a82c8", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a6fd6")
_PATTERNS = ("solid", "dash_dotted", "dotted")
GUIDE = "#8c8c8c"


@dataclass(frozen=True)
class Stroke:
    """A line through k × 2 points, broken at NaN. With a `name` it appears in the key."""

    points: ArrayLike
    color: str
    name: str | None = None
    pattern: str = "solid"
    width: float = 2.5
    dots: bool = False
    fill: str | None = None


@dataclass(frozen=True)
class Note:
    """Text centred just above a point."""

    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Axis:
    """`ticks` gives places and their labels, where round numbers will not do."""

    label: str
    span: tuple[float, float] = (0, 1)
    ticks: dict[int, str] | None = None
    percent: bool = False


@dataclass(frozen=True)
class Picture:
    title: str
    x: Axis
    y: Axis
    strokes: Sequence[Stroke]
    notes: Sequence[Note] = ()
    aspect: float = 1


def series(position: int, points: ArrayLike, name: str | None, *, joint: bool = False) -> Stroke:
    """A line in the colour of this position, with another pattern once the colours run out.

    With `joint`, position 0 is for the resources together, and each resource follows.
    """
    turn, color = divmod(position, len(_COLORS))
    if turn >= len(_PATTERNS):
        raise InputError(
            f"At most {len(_COLORS) * len(_PATTERNS)} lines can be told apart, and this figure "
            "would have more. Select some first."
        )
    return Stroke(points, _COLORS[color - joint], name, _PATTERNS[turn])


def guide(points: ArrayLike, name: str | None, color: str = GUIDE) -> Stroke:
    return Stroke(points, color, name, "dashed", width=1.25)
