"""Lines through the numbers in a table, such as a slice of a sweep."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import bqplot
import numpy as np
import pandas as pd
import xarray as xr

from ..arrays import Floats
from ..drawing.plot import Axis, Plot, Stroke
from ..errors import InputError
from .chart import Chart
from .style import column_colors, combination_labels, key_label, long_name, series, shortened

_MOST_DOTS = 15
_MOST_TICKS = 12
_LONGEST_TICK = 24
# A plot is 1.5 to 3 times as wide as high, and this many letters fit across its height.
_NARROWEST, _WIDEST, _LETTERS_ACROSS = 1.5, 3, 48


def lines(values: xr.DataArray | pd.DataFrame | pd.Series[float], title: str = "") -> bqplot.Figure:
    """Numbers against a parameter, such as `sweep(...).gini`, under a `title`.

    The first dimension of `values` runs along the axis, and the others give a line each. So do a
    DataFrame's index and columns.
    """
    if isinstance(values, xr.DataArray) and values.ndim:
        return Chart(table_plot(unstacked(values), title, long_name(values)))
    if isinstance(values, pd.Series):
        return Chart(table_plot(values.to_frame(name=""), title, key_label(values.name or "")))
    if isinstance(values, pd.DataFrame):
        return Chart(table_plot(values, title, key_label(values.columns.name or "")))
    raise InputError(
        "values must be a DataFrame, a Series or a DataArray with a dimension, such as "
        f"sweep(allocation, rho=[0, 0.5]).gini, not {values!r:.60}."
    )


def table_plot(
    table: pd.DataFrame,
    title: str,
    label: str,
    levels: Sequence[float] = (),
    *,
    percent: bool = False,
    intervals: Sequence[pd.DataFrame] = (),
) -> Plot:
    """A line for each column, or dots over an index of names, with room for `levels` too.

    `intervals` are two tables of the same shape, for the lower and upper ends of bars.
    """
    try:
        numbers = table.to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError):
        raise InputError("values must all be numbers. Select the numeric columns.") from None
    if not np.isfinite(numbers).any():
        raise InputError("values holds no finite number to draw.")
    index = table.index
    continuous = index.dtype.kind in "iuf" and bool(np.isfinite(index.to_numpy(float)).all())
    places = index.to_numpy(float) if continuous else np.arange(len(index), dtype=float)
    order = np.argsort(places, kind="stable")
    strokes, bars, count = [], [], table.shape[1]
    ends = np.array([end.to_numpy(float) for end in intervals]).reshape(-1, *numbers.shape)
    colors = column_colors(table.columns)
    for k, column in enumerate(table.columns):
        # Dots stand side by side, lest equal ones hide each other.
        aside = 0 if continuous else (k - (count - 1) / 2) * min(0.08, 0.6 / count)
        points = np.c_[places + aside, numbers[:, k]][order]
        line = series(k, points[np.isfinite(points[:, 1])], key_label(column) or None, colors)
        dots = not continuous or len(index) <= _MOST_DOTS
        strokes.append(replace(line, dots=dots, width=line.width * continuous))
        if intervals:
            cap = 0.008 * (np.ptp(places) if continuous else len(places))
            outline = _bars(places + aside, ends[0, :, k], ends[1, :, k], cap)
            bars.append(Stroke(outline, line.color, width=1.5))

    name = key_label(tuple(name for name in index.names if name is not None))
    if continuous:
        few = index.dtype.kind != "f" and len(index) <= _MOST_TICKS
        x = Axis(name, _padded(places, 0.03), _ticks(places, index) if few else None)
    else:
        x = Axis(name, (-0.5, len(index) - 0.5), _ticks(places, index))
    heights = np.concatenate([numbers.ravel(), ends.ravel(), levels])
    y = Axis(label, _padded(heights[np.isfinite(heights)], 0.08), percent=percent)
    letters = sum(len(text) + 3 for text in (x.ticks or {}).values())
    aspect = float(np.clip(letters / _LETTERS_ACROSS, _NARROWEST, _WIDEST))
    return Plot(title, x, y, strokes + bars, aspect=aspect)


def unstacked(array: xr.DataArray) -> pd.DataFrame:
    """The first dimension as the index, and a column for each combination of the others."""
    along, *others = array.dims
    columns = pd.Index(combination_labels(array, others), name=", ".join(map(str, others)))
    index = array[along].to_index().rename(long_name(array[along]))
    return pd.DataFrame(array.values.reshape(len(index), len(columns)), index, columns)


def _bars(places: Floats, low: Floats, high: Floats, cap: float) -> Floats:
    """An I from `low` to `high` at each place, as one broken line."""
    x = places[:, None] + cap * np.array([-1, 1, 0, 0, -1, 1, np.nan])
    y = np.column_stack([low, low, low, high, high, high, np.nan * low])
    return np.stack([x, y], axis=2)[np.isfinite(low)].reshape(-1, 2)


def _ticks(places: Floats, index: pd.Index) -> dict[int, str]:
    """Labels for the places, thinned out if there is no room for all."""
    labels = [shortened(key_label(key), _LONGEST_TICK) for key in index]
    step = -(-sum(len(label) + 3 for label in labels) // (_LETTERS_ACROSS * _WIDEST))
    # bqplot looks a label up by its place's text, in which 1.0 is not 1.
    return dict(zip(map(int, places[::step]), labels[::step], strict=True))


def _padded(values: Floats, fraction: float) -> tuple[float, float]:
    low, high = float(values.min()), float(values.max())
    # Rounding error must not be blown up into a trend.
    room = fraction * (high - low) if high - low > 1e-7 * max(abs(high), 1e-9) else 0.1 * abs(high)
    return low - (room or 0.1), high + (room or 0.1)
