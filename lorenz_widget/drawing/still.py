"""Plots side by side as one small PNG, the one format that every viewer of notebooks shows."""

import base64
import html
import io
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from ..arrays import Floats
from .canvas import ZOOM, Canvas, fitted, text_width
from .plot import Axis, Plot, Stroke

INK, MUTED, _GRID = "#1b1e27", "#596071", "#e6e8ee"
# A notebook holds it twice and in base 64, and both together stay under 100 kB.
MOST_BYTES = 36_000
# Pixels for each of the page's, and colours: the first that fits is kept.
_QUALITIES = ((1.5, 64), (1, 96), (1, 32), (1, 16), (0.75, 16), (0.5, 16), (0.25, 8))
_SIDE, _LEFT, _TOP, _BOTTOM, _ROW, _TYPE = 250, 62, 40, 50, 20, 12
_LONGEST_NAME, _LEAST_CAPTION = 220, 620


@dataclass(frozen=True)
class Still:
    """A PNG in base 64, its width on a page, and the words that stand for it."""

    data: str
    width: int
    text: str

    @property
    def html(self) -> str:
        return (
            f'<img src="data:image/png;base64,{self.data}" width="{self.width}" '
            f'style="max-width: 100%" alt="{html.escape(self.text)}">'
        )


def png(plots: Sequence[Plot], caption: Sequence[tuple[str, str]] = ()) -> Still:
    """`caption` gives lines to go underneath, each as its text and its colour."""
    side = max(_SIDE, *(_ROW * len(_named(plot)) for plot in plots))
    widths = [_LEFT + round(side * plot.aspect) + _key_width(plot) for plot in plots]
    width = max(sum(widths), _LEAST_CAPTION if caption else 0)
    height = _TOP + side + _BOTTOM + _ROW * len(caption) + 6
    canvas = Canvas(width, height)
    for k, plot in enumerate(plots):
        _plot(canvas, plot, sum(widths[:k]) + _LEFT, side)
    for row, (text, color) in enumerate(caption):
        y = _TOP + side + _BOTTOM + _ROW * (row + 0.5)
        canvas.text(12, y, fitted(text, _TYPE + 1, width - 24), color, _TYPE + 1)
    words = [*(plot.title for plot in plots), *(text for text, _ in caption)]
    return Still(_encoded(canvas.image), width, ". ".join(words))


def _named(plot: Plot) -> list[Stroke]:
    return [stroke for stroke in plot.strokes if stroke.name is not None]


def _key_width(plot: Plot) -> int:
    widths = [text_width(str(stroke.name), _TYPE) for stroke in _named(plot)]
    return 54 + round(min(max(widths), _LONGEST_NAME)) if widths else 18


def _plot(canvas: Canvas, plot: Plot, left: float, side: int) -> None:
    right, bottom = left + side * plot.aspect, _TOP + side
    low, high = np.transpose([plot.x.span, plot.y.span])

    def placed(points: ArrayLike) -> Floats:
        along = (np.asarray(points, float).reshape(-1, 2) - low) / (high - low)
        return [left, bottom] + along * [right - left, -side]

    x_ticks = _ticks(plot.x)
    for place, label in x_ticks.items():
        x = placed([place, 0])[0, 0]
        canvas.line(np.array([[x, _TOP], [x, bottom]]), _GRID, 1)
        label = fitted(label, _TYPE - 1, max((right - left) / len(x_ticks), 44))
        canvas.text(x, bottom + 13, label, MUTED, _TYPE - 1, "m")
    for place, label in _ticks(plot.y).items():
        y = placed([0, place])[0, 1]
        canvas.line(np.array([[left, y], [right, y]]), _GRID, 1)
        canvas.text(left - 6, y, label, MUTED, _TYPE - 1, "r")
    canvas.line(np.array([[left, _TOP], [left, bottom], [right, bottom]]), MUTED, 1)
    title = fitted(plot.title, _TYPE + 3, right - left + _key_width(plot))
    canvas.text(left, 14, title, INK, _TYPE + 3)
    label = fitted(plot.x.label, _TYPE, right - left)
    canvas.text((left + right) / 2, bottom + 32, label, INK, _TYPE, "m")
    canvas.text(left - 50, _TOP + side / 2, fitted(plot.y.label, _TYPE, side), INK, _TYPE, "up")

    for stroke in plot.strokes:
        _stroke(canvas, stroke, placed(stroke.points))
    for note in plot.notes:
        x, y = placed([note.x, note.y])[0]
        canvas.text(x, y - 8, note.text, INK, _TYPE - 1, "m")
    for row, stroke in enumerate(_named(plot)):
        y = _TOP + 8 + _ROW * row
        box = [[14, -5], [36, -5], [36, 5], [14, 5]]
        sample = box if stroke.fill else [[25, 0]] if not stroke.width else [[14, 0], [36, 0]]
        _stroke(canvas, stroke, np.add(sample, [right, y]))
        canvas.text(right + 44, y, fitted(str(stroke.name), _TYPE, _LONGEST_NAME), INK, _TYPE)


def _ticks(axis: Axis) -> dict[float, str]:
    places, style = axis.round_ticks()
    return dict(axis.ticks or {at: format(at, style).replace("-", "−") for at in places})


def _stroke(canvas: Canvas, stroke: Stroke, points: Floats) -> None:
    drawn = np.isfinite(points).all(axis=1)
    for start, end in np.flatnonzero(np.diff(np.r_[False, drawn, False])).reshape(-1, 2):
        if stroke.fill and end - start > 2:
            canvas.shape(
                points[start:end], stroke.fill, stroke.color if stroke.width > 0.1 else None
            )
        elif stroke.width and end - start > 1:
            canvas.line(points[start:end], stroke.color, stroke.width, stroke.pattern)
    for point in points[drawn] if stroke.dots else ():
        canvas.dot(point, stroke.radius or (3 if stroke.width else 5), stroke.color)


def _encoded(image: Image.Image) -> str:
    for density, colors in _QUALITIES:
        small = image.reduce(round(ZOOM / density)).quantize(colors, Image.Quantize.FASTOCTREE)
        # Averaging leaves the background a shade off white.
        palette = np.reshape(small.getpalette() or [], (-1, 3))
        palette[palette.min(axis=1) > 250] = 255
        small.putpalette(palette.ravel().tolist())
        small.save(file := io.BytesIO(), "PNG")
        if file.tell() <= MOST_BYTES:
            break
    return base64.b64encode(file.getvalue()).decode()
