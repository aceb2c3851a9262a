"""A bqplot figure that shows a plot, and can show the next in place."""

from collections.abc import Callable
from math import ceil
from typing import Any

import bqplot
import ipywidgets
import numpy as np

from ..drawing.display import HasStill
from ..drawing.plot import Axis, Plot, Stroke
from ..drawing.still import Still, png
from .style import GUIDE, shortened

# bqplot's own text colour is orange in a dark theme. Before 0.13 it takes only plain colours.
_INK = "#777777" if bqplot.__version__.startswith("0.12") else "var(--jp-content-font-color1, #777)"
_KEY_GLYPHS = {"solid": "━━", "dashed": "╍╍", "dotted": "┅┅", "dash_dotted": "━╺"}
_LONGEST_NAME = 32
_PLOT_HEIGHT, _KEY_ROW, _LETTER = 300, 20, 7
_MARGINS = {"top": 50, "bottom": 56, "left": 64, "right": 24}

Traits = dict[str, Any]


class Chart(HasStill, bqplot.Figure):  # type: ignore[misc]
    """Closing it closes its marks, and stops it following a panel."""

    def __init__(self, plot: Plot) -> None:
        self.on_close: Callable[[], None] = lambda: None
        self._lines: list[bqplot.Lines] = []
        self._notes: list[bqplot.Label] = []
        self._keys: list[bqplot.Label] = []
        self._scales = {name: bqplot.LinearScale(allow_padding=False) for name in "xy"}
        super().__init__(
            axes=[
                _axis(self._scales["x"], "0 5px", label_offset="40px"),
                _axis(self._scales["y"], "-6px 0", label_offset="48px", side="left"),
            ],
            padding_y=0,
            title_style={
                "font-size": "15px",
                "font-weight": "600",
                "fill": _INK,
                "translate": "0 -16px",
            },
            layout=ipywidgets.Layout(max_width="100%", flex="0 1 auto"),
        )
        self.show(plot)

    def show(self, plot: Plot) -> None:
        self.plot = plot
        for axis, wanted in zip(self.axes, (plot.x, plot.y), strict=True):
            _assign(axis.scale, min=float(wanted.span[0]), max=float(wanted.span[1]))
            _assign(axis, **_axis_traits(wanted))
        named = [stroke for stroke in plot.strokes if stroke.name is not None]
        longest = max((len(_key_name(stroke)) for stroke in named), default=0)
        column = 48 + _LETTER * longest
        columns = max((_PLOT_HEIGHT + _MARGINS["right"]) // column, 1)
        margins = _MARGINS | {"bottom": _MARGINS["bottom"] + _KEY_ROW * ceil(len(named) / columns)}
        sides = margins["left"] + margins["right"]
        # Beside others, a wide plot may narrow to a square and no further. Hence the key below.
        _assign(
            self.layout,
            width=f"{round(_PLOT_HEIGHT * plot.aspect) + sides}px",
            min_width=f"min({_PLOT_HEIGHT + sides}px, 100%)",
            height=f"{_PLOT_HEIGHT + margins['top'] + margins['bottom']}px",
        )

        notes = [
            _text_traits(note.x, note.y, note.text, _INK, 0, -9) | {"align": "middle"}
            for note in plot.notes
        ]
        keys = [
            traits
            for k, stroke in enumerate(named)
            for traits in _key_traits(stroke, column * (k % columns), _KEY_ROW * (k // columns))
        ]
        spare = [
            *_reuse(self._lines, bqplot.Lines, self._scales, [*map(_line_traits, plot.strokes)]),
            *_reuse(self._notes, bqplot.Label, self._scales, notes),
            # A mark with no scales is placed as a fraction of the plot. bqplot's own legend
            # covers the curves.
            *_reuse(self._keys, bqplot.Label, {}, keys),
        ]
        marks = [*self._lines, *self._notes, *self._keys]
        _assign(self, title=plot.title, fig_margin=margins, marks=marks)
        for mark in spare:
            mark.close()

    def close(self) -> None:
        if self.comm is not None:
            self.on_close()
            scales = [*self._scales.values(), self.scale_x, self.scale_y]
            for part in (*self.marks, *self.axes, *scales, self.layout):
                part.close()
        super().close()

    def _still(self) -> Still:
        return png([self.plot])

    def __repr__(self) -> str:
        return f"<Figure: {self.title}>"


def _assign(widget: ipywidgets.Widget, **traits: Any) -> None:
    with widget.hold_sync():
        for name, value in traits.items():
            setattr(widget, name, value)


def _reuse(
    marks: list[bqplot.Mark], kind: type, scales: Traits, wanted: list[Traits]
) -> list[bqplot.Mark]:
    """Bring `marks` into line with `wanted` without the flicker of new ones; return those left."""
    for mark, traits in zip(marks, wanted, strict=False):
        _assign(mark, **traits)
    marks += [kind(scales=scales, **traits) for traits in wanted[len(marks) :]]
    spare = marks[len(wanted) :]
    del marks[len(wanted) :]
    return spare


def _axis(scale: bqplot.Scale, tick_shift: str, **traits: Any) -> bqplot.Axis:
    ticks = {"font-size": "12px", "fill": _INK, "translate": tick_shift}
    colors = {"color": GUIDE, "grid_color": f"{GUIDE}33", "label_color": _INK}
    return bqplot.Axis(scale=scale, tick_style=ticks, **colors, **traits)


def _axis_traits(axis: Axis) -> Traits:
    places, tick_format = axis.round_ticks()
    return {
        "label": axis.label,
        "tick_format": tick_format,
        "tick_values": np.array(list(axis.ticks), float) if axis.ticks else places,
        "tick_labels": axis.ticks,
    }


def _line_traits(stroke: Stroke) -> Traits:
    x, y = np.asarray(stroke.points, float).reshape(-1, 2).T
    return {
        "x": x,
        "y": y,
        "colors": [stroke.color],
        "labels": [stroke.name or ""],
        "line_style": stroke.pattern,
        "stroke_width": stroke.width,
        "marker": "circle" if stroke.dots else None,
        "marker_size": 36 if stroke.width else 90,
        "fill": "inside" if stroke.fill else "none",
        "fill_colors": [stroke.fill] if stroke.fill else [],
    }


def _text_traits(x: float, y: float, text: str, color: str, right: int, down: int) -> Traits:
    place = {"x": [x], "y": [y], "x_offset": right, "y_offset": down, "apply_clip": False}
    return place | {"text": [text], "colors": [color], "default_size": 13, "font_weight": "normal"}


def _key_traits(stroke: Stroke, right: int, down: int) -> list[Traits]:
    down += _MARGINS["bottom"] + 6
    glyph = "■" if stroke.fill else _KEY_GLYPHS[stroke.pattern] if stroke.width else "●"
    return [
        _text_traits(0, 0, glyph, stroke.fill or stroke.color, right, down),
        _text_traits(0, 0, _key_name(stroke), _INK, right + 8 + 8 * len(glyph), down),
    ]


def _key_name(stroke: Stroke) -> str:
    return shortened(stroke.name or "", _LONGEST_NAME)
