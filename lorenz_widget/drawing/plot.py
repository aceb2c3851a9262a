"""What a plot shows, as plain data with no widget in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats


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

    def round_ticks(self) -> tuple[Floats, str]:
        """Up to eight round places, and the format of their labels, for Python and d3 alike."""
        low, high = self.span
        steps = 10.0 ** np.floor(np.log10((high - low) / 7)) * np.array([1, 2, 5, 10])
        step = steps[steps >= (high - low) / 7][0]
        places = step * np.arange(np.ceil(low / step - 1e-9), np.floor(high / step + 1e-9) + 1)
        decimals = max(0, int(-np.floor(np.log10(step) + 1e-9)) - 2 * self.percent)
        return places + 0, f".{decimals}{'%' if self.percent else 'f'}"


@dataclass(frozen=True)
class Plot:
    title: str
    x: Axis
    y: Axis
    strokes: Sequence[Stroke]
    notes: Sequence[Note] = ()
    aspect: float = 1
