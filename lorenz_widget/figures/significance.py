"""Where the Lorenz maps of two samples differ by more than chance explains."""

from __future__ import annotations

from math import ceil

import bqplot
import numpy as np
import xarray as xr

from ..arrays import Floats
from ..drawing.plot import Axis, Note, Plot, Stroke
from ..errors import InputError
from ..surveys import DominanceTest
from .chart import Chart
from .style import long_name, shortened

# Not the resources' own colours, and apart for the colour-blind too.
_CLASSES = {
    1: ("first holds more", "#009e73"),
    -1: ("first holds less", "#b0379b"),
    0: ("could be chance", "#b8b8b8"),
}
_MOST_TICKS = 7


def significance(test: DominanceTest) -> bqplot.Figure:
    """Where the first sample's shares are significantly above or below the second's.

    `test` is the result of `surveys.dominance_test`. Its level holds for all ranks at once: each of
    the two colours appears by chance that seldom. With two resources, the figure has a square of
    ranks for each, with a tile for every rank that was tested. With one, it shows the gap between
    the two Lorenz curves.
    """
    if not isinstance(test, DominanceTest):
        raise InputError(f"test must be the result of surveys.dominance_test, not {test!r:.60}.")
    if "r3" in test.gaps.dims:
        raise InputError("The figure is for one or two resources. Read test.gaps for three.")
    title = f"Where the shares differ, at the {100 * (1 - test.level):.3g}% level"
    gaps = test.gaps
    for dim in set(gaps.dims) - {"resource"}:
        gaps = gaps.dropna(dim, how="all")
    return Chart((_squares if "r2" in gaps.dims else _curve)(gaps, title))


def _curve(gaps: xr.Dataset, title: str) -> Plot:
    points = np.column_stack([gaps["r1"], gaps["gap"].values[:, 0]])
    classes = gaps["significant"].values[:, 0]
    line = Stroke(np.vstack([(0, 0), points, (1, 0)]), _CLASSES[0][1], width=1.5)
    dots = [
        Stroke(points[classes == code], color, name, width=0, dots=True)
        for code, (name, color) in _CLASSES.items()
    ]
    reach = max(1.15 * float(np.abs(points[:, 1]).max()), 0.001)
    y = Axis("first’s share less second’s", (-reach, reach), percent=True)
    return Plot(title, Axis(long_name(gaps["r1"])), y, [line, *dots], aspect=1.5)


def _squares(gaps: xr.Dataset, title: str) -> Plot:
    """Side by side, with a tile of one size for each rank, so that the tails can be seen."""
    classes = gaps["significant"].transpose("resource", "r1", "r2").values
    _, across, up = classes.shape
    starts = (0, across + 1)
    strokes = []
    for code, (name, color) in _CLASSES.items():
        resource, column, row = np.nonzero(classes == code)
        centres = np.column_stack([column + np.take(starts, resource), row])
        strokes.append(Stroke(_tiles(centres), color, name, width=0.5, fill=color))
    notes = [
        Note(start + (across - 1) / 2, up - 0.5, f"share of {shortened(name, 24)}")
        for start, name in zip(starts, gaps["resource"].values, strict=True)
    ]
    ticks = {start + k: text for start in starts for k, text in _ticks(gaps["r1"]).items()}
    x = Axis(long_name(gaps["r1"]), (-0.6, 2 * across + 0.6), ticks)
    y = Axis(long_name(gaps["r2"]), (-0.6, 1.08 * up - 0.5), _ticks(gaps["r2"]))
    return Plot(title, x, y, strokes, notes, aspect=1.9)


def _tiles(centres: Floats) -> Floats:
    ring = 0.44 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1), (np.nan, np.nan)])
    return (centres[:, None] + ring).reshape(-1, 2)


def _ticks(ranks: xr.DataArray) -> dict[int, str]:
    places = range(len(ranks) - 1, -1, -ceil(len(ranks) / _MOST_TICKS))
    return {place: f"{ranks.values[place]:g}" for place in reversed(places)}
