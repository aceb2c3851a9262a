"""What a plot shows, as plain data with no widget in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Stroke:
    """A line through k × 2 points, broken at NaN. With a `name` it appears in the key.

    Colours are #rrggbb, or #rrggbbaa. `radius` is that of the dots in a still image, in pixels.
    """

    points: ArrayLike
    color: str
    name: str | None = None
    pattern: str = "solid"
    width: float = 2.5
    dots: bool = False
    fill: str | None = None
    radius: float | None = None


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
    ticks: Mapping[Any, str] | None = None
    percent: bool = False


@dataclass(frozen=True)
class Picture:
    title: str
    x: Axis
    y: Axis
    strokes: Sequence[Stroke]
    notes: Sequence[Note] = ()
    aspect: float = 1
