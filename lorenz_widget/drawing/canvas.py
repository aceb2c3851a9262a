"""Smooth lines, shapes and text on a bitmap, in the units of a page's pixels."""

import unicodedata
from contextlib import suppress
from functools import cache

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

from ..arrays import Floats

# Pillow does not smooth edges, so everything is drawn this much larger and then reduced.
ZOOM = 3
# On Linux, Colab, Windows and macOS. Each has Greek and Cyrillic letters.
_FONTS = ("DejaVuSans.ttf", "LiberationSans-Regular.ttf", "segoeui.ttf", "Arial.ttf")
_DASHES = {"dashed": (6, 4), "dotted": (2.5, 3), "dash_dotted": (10, 4, 2.5, 4)}


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.image = Image.new("RGB", (ZOOM * width, ZOOM * height), "white")
        self._draw = ImageDraw.Draw(self.image, "RGBA")

    def line(self, points: Floats, color: str, width: float, pattern: str = "solid") -> None:
        if len(points) > 2:
            simple = shapely.LineString(points).simplify(0.1, preserve_topology=False)
            points = shapely.get_coordinates(simple)
        for part in [points] if pattern == "solid" else _dashes(points, _DASHES[pattern]):
            self._draw.line(_flat(part), color, round(ZOOM * width), "curve")

    def shape(self, points: Floats, fill: str, edge: str | None = None) -> None:
        self._draw.polygon(_flat(points), fill, edge)

    def dot(self, center: Floats, radius: float, fill: str) -> None:
        self._draw.ellipse(_flat(np.array([center - radius, center + radius])), fill)

    def text(self, x: float, y: float, text: str, color: str, size: int, align: str = "l") -> None:
        """`y` is the text's middle. `align` is l, m or r, or "up" for centred and upright."""
        font, text = _font(size), _legible(text, size)
        if align != "up":
            self._draw.text((ZOOM * x, ZOOM * y), text, color, font, f"{align}m")
            return
        mask = Image.new("L", (round(font.getlength(text)) + 2, 2 * ZOOM * size))
        ImageDraw.Draw(mask).text((0, ZOOM * size), text, 255, font, "lm")
        corner = round(ZOOM * (x - size)), round(ZOOM * y - mask.width / 2)
        self.image.paste(color, corner, mask.rotate(90, expand=True))


def text_width(text: str, size: int) -> float:
    return _font(size).getlength(_legible(text, size)) / ZOOM


def fitted(text: str, size: int, room: float) -> str:
    """Cut in the middle, since long names often differ only at their ends."""
    cut, kept = text, min(len(text) // 2, 100)
    while kept > 1 and text_width(cut, size) > room:
        kept -= 1
        cut = f"{text[:kept]}…{text[-kept:]}"
    return cut


def _flat(points: Floats) -> list[float]:
    return (ZOOM * points).ravel().tolist()


def _dashes(points: Floats, pattern: tuple[float, ...]) -> list[Floats]:
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
    ends = np.r_[0, np.cumsum(np.tile(pattern, int(along[-1] / sum(pattern)) + 1))]
    places = np.linspace(ends[:-1:2], ends[1::2], 3, axis=1)
    return list(np.stack([np.interp(places, along, column) for column in points.T], axis=-1))


@cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    for name in _FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, ZOOM * size, layout_engine=ImageFont.Layout.BASIC)
    return ImageFont.load_default(ZOOM * size)  # type: ignore[return-value]


def _legible(text: str, size: int) -> str:
    """One line. Pillow's own font, the last resort, has little but ASCII: there ρ reads rho."""
    text = " ".join(text.split())
    if isinstance(_font(size).path, str | bytes):
        return text
    signs = {"−": "-", "≈": "~", "×": "x", "⁄": "/"}
    return "".join(
        unicodedata.name(sign).split()[-1].lower() if "α" <= sign <= "ω" else signs.get(sign, sign)
        for sign in unicodedata.normalize("NFKD", text)
        if not unicodedata.combining(sign)
    )
