"""What a figure is drawn from: results, or a panel that it follows."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import bqplot

from ..drawing.plot import Plot
from ..errors import InputError, SolveError
from ..measures import LorenzMap
from ..panel import LorenzPanel
from .chart import Chart
from .labels import key_label
from .reruns import close_on_rerun

MapsOrPanel = LorenzMap | Mapping[Any, LorenzMap] | LorenzPanel


def figure(source: object, draw: Callable[[], Plot]) -> bqplot.Figure:
    """Draw once, and again whenever `source`, if it is a panel, comes to rest."""
    chart = Chart(draw())

    def redraw() -> None:
        try:
            plot = draw()
        except (InputError, SolveError):
            # The panel gives the reason. Old curves must not pass for those of the new settings.
            plot = replace(chart.plot, title="No result here", strokes=(), notes=())
        chart.show(plot)

    if isinstance(source, LorenzPanel):
        chart.on_close = source.follow(redraw)
        close_on_rerun(chart.close)
    return chart


def named_maps(source: object) -> list[tuple[str, LorenzMap]]:
    """The maps to draw. A panel gives its current one, then its pins; a lone map has no name."""
    if isinstance(source, LorenzPanel):
        pinned = source.pinned
        return [("now" if pinned else "", source.lorenz_map), *pinned.items()]
    if isinstance(source, LorenzMap):
        return [("", source)]
    maps = list(source.items()) if isinstance(source, Mapping) else []
    if not maps or not all(isinstance(one, LorenzMap) for _, one in maps):
        raise InputError(
            "source must be a LorenzMap, a dict of them by name, or a LorenzPanel, "
            f"not {source!r:.60}."
        )
    return [(key_label(name), one) for name, one in maps]
