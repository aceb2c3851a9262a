"""What a figure is drawn from: results, or a panel that it follows until its cell is run again."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import bqplot
from IPython.core.getipython import get_ipython

from ..drawing.plot import Plot
from ..errors import InputError, SolveError
from ..measures import LorenzMap
from ..panel import LorenzPanel
from .chart import Chart
from .style import key_label

MapsOrPanel = LorenzMap | Mapping[Any, LorenzMap] | LorenzPanel
Close = Callable[[], None]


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
        if shell := get_ipython():
            _runs(shell).current.append(chart.close)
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


class _Runs:
    """Closes the figures that a notebook's cell made, when that cell is run again."""

    def __init__(self, shell: Any) -> None:
        self.current: list[Close] = []
        self._by_cell_id: dict[str, list[Close]] = {}
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)

    def _before(self, info: Any) -> None:
        # What a button's callback made since the last run belongs to no cell.
        self.current = []
        for close in self._by_cell_id.pop(getattr(info, "cell_id", None) or "", []):
            close()

    def _after(self, result: Any) -> None:
        if cell_id := getattr(getattr(result, "info", None), "cell_id", None):
            self._by_cell_id[cell_id] = self.current
        self.current = []


_runs = cache(_Runs)
