"""Figures of Lorenz maps: their cells and their marginal curves."""

from __future__ import annotations

import bqplot
import numpy as np
import shapely
from numpy.typing import NDArray

from ..arrays import Floats
from ..drawing.plot import Axis, Plot, Stroke
from ..errors import InputError
from ..measures import LorenzMap
from ..measures.lorenz_map import solution_of
from ..panel import LorenzPanel
from .inputs import MapsOrPanel, figure, named_maps
from .style import GROUPS, RESOURCES, guide, key_label, series

# Holdings as multiples of the mean, from the top down, in steps of the viridis scale.
_CLASS_ENDS = (4, 2, 1, 0.5, 0.25)
_CLASSES = {
    "4 × mean or more": "#fde725",
    "2 to 4": "#a0da39",
    "1 to 2": "#2db27d",
    "½ to 1": "#277f8e",
    "¼ to ½": "#365c8d",
    "under ¼": "#46327e",
}


def cells(source: LorenzMap | LorenzPanel) -> bqplot.Figure:
    """The quantile cells, coloured by the average of each one's holdings relative to the means.

    `source` is a map of two resources, or a panel to follow. If the data have implicates, the cells
    are those of the first.
    """
    if not isinstance(source, LorenzMap | LorenzPanel):
        raise InputError(f"source must be one LorenzMap or a LorenzPanel, not {source!r:.60}.")

    def draw() -> Plot:
        m = source.lorenz_map if isinstance(source, LorenzPanel) else source
        polygons = np.array(m.cells)
        holdings = solution_of(m).quantiles[0].points.mean(axis=1).round(9)
        classes = np.digitize(holdings, _CLASS_ENDS)
        width = min(8 / np.sqrt(len(polygons)), 1.5)
        strokes = [
            Stroke(_rings(polygons[classes == k]), "#ffffff", name, width=width, fill=color)
            for k, (name, color) in enumerate(_CLASSES.items())
        ]
        x, y = (Axis(f"rank in {name}") for name in m.names)
        return Plot("Quantile cells", x, y, strokes)

    return figure(source, draw)


def marginal_lorenz(source: MapsOrPanel) -> bqplot.Figure:
    """The classical Lorenz curve of each resource alone, for one to three resources.

    `source` is a map, a dict of maps by name, or a panel. A panel gives its current allocation and
    its pins, and the figure follows it.
    """
    # Dense towards the top, where the curves are steep.
    fractions = 1 - np.linspace(1, 0, 401) ** 2

    def draw() -> Plot:
        maps = named_maps(source)
        curves = [
            (name if name and one.dimension == 1 else key_label((name, resource)), curve)
            for name, one in maps
            for resource, curve in zip(one.names, one.marginal_lorenz(fractions).T, strict=True)
        ]
        colors = RESOURCES if len(maps) == 1 else GROUPS
        strokes = [series(k, np.c_[fractions, y], n, colors) for k, (n, y) in enumerate(curves)]
        return Plot(
            "Lorenz curves" if len(curves) > 1 else "Lorenz curve",
            Axis("poorest fraction of people"),
            Axis("share held", (min(curve.min() for _, curve in curves), 1)),
            [*strokes, guide([(0, 0), (1, 1)], "equality")],
        )

    return figure(source, draw)


def _rings(polygons: NDArray[np.object_]) -> Floats:
    """All the outlines as one broken line, since a browser draws one path faster than many."""
    ends = np.cumsum(shapely.get_num_coordinates(polygons))
    return np.insert(shapely.get_coordinates(polygons), ends[:-1], np.nan, axis=0)
