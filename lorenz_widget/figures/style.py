"""The colours, patterns and names of a figure's lines, and the names of its ticks."""

from collections.abc import Hashable, Sequence
from itertools import product

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from ..drawing.plot import Stroke
from ..errors import InputError

# For whatever is not a resource. They stay apart under deuteranopia and protanopia.
GROUPS = ("#306c54", "#9c2490", "#d8b424", "#00ccf0", "#b42418", "#54cc6c", "#d89ca8")
# As in the panel, the first resource is blue, the second orange, and both together purple.
RESOURCES = ("#1f6fd0", "#d9730d", *GROUPS[:5])
TOGETHER = "together"
GUIDE = "#8c8c8c"
_PATTERNS = ("solid", "dash_dotted", "dotted")
# A bare 0.5 or True in a key says nothing; a year or a region speaks for itself.
_NEEDS_NAME = (float, np.floating, bool, np.bool_)


def series(
    position: int, points: ArrayLike, name: str | None, colors: tuple[str, ...] = GROUPS
) -> Stroke:
    """A line in the colour of this position, with another pattern once the colours run out."""
    turn, color = divmod(position, len(colors))
    if turn >= len(_PATTERNS):
        raise InputError(
            f"At most {len(colors) * len(_PATTERNS)} lines can be told apart, and this figure "
            "would have more. Select some first."
        )
    return Stroke(points, colors[color], name, _PATTERNS[turn])


def column_colors(columns: pd.Index) -> tuple[str, ...]:
    if columns[0] == TOGETHER:
        return "#8a6fd6", *RESOURCES[:6]
    return RESOURCES if columns.name == "resource" else GROUPS


def guide(points: ArrayLike, name: str | None, color: str = GUIDE) -> Stroke:
    return Stroke(points, color, name, "dashed", width=1.25)


def key_label(key: object) -> str:
    """A key as text; (2022, "City") reads 2022, City."""
    if isinstance(key, tuple):
        return ", ".join(filter(None, map(key_label, key)))
    if isinstance(key, float | np.floating):
        return f"{round(float(key), 12) + 0:.6g}".replace("-", "−").replace("inf", "∞")
    return str(key)


def shortened(text: str, most: int) -> str:
    """Cut in the middle, since long names often differ only at their ends."""
    return text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-(most // 2) :]}"


def long_name(array: xr.DataArray) -> str:
    return str(array.attrs.get("long_name", array.name or ""))


def combination_labels(array: xr.DataArray, dims: Sequence[Hashable]) -> list[str]:
    """A label for each combination along `dims`, the last running fastest."""

    def labels(coordinate: xr.DataArray) -> list[str]:
        name = long_name(coordinate)
        return [
            f"{name} = {key_label(key)}" if isinstance(key, _NEEDS_NAME) else key_label(key)
            for key in coordinate.to_index()
        ]

    return [", ".join(parts) for parts in product(*(labels(array[dim]) for dim in dims))]
