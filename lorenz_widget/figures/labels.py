"""Names for lines and ticks, from the keys of dicts, tables and arrays."""

from collections.abc import Hashable, Sequence
from itertools import product

import numpy as np
import xarray as xr

# A bare 0.5 or True in a key says nothing; a year or a region speaks for itself.
_NEEDS_NAME = (float, np.floating, bool, np.bool_)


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
