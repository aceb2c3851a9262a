"""The colours and patterns of a figure's lines."""

from numpy.typing import ArrayLike

from ..drawing.picture import Axis, Note, Picture, Stroke
from ..errors import InputError

__all__ = ["GUIDE", "Axis", "Note", "Picture", "Stroke", "guide", "series"]

# As in the panel, the first resource is blue, the second orange, and both together purple. The
# rest follow Okabe and Ito, less black and yellow, which vanish on one theme or the other.
_COLORS = ("#1f6fd0", "#d9730d", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a6fd6")
_PATTERNS = ("solid", "dash_dotted", "dotted")
GUIDE = "#8c8c8c"


def series(position: int, points: ArrayLike, name: str | None, *, joint: bool = False) -> Stroke:
    """A line in the colour of this position, with another pattern once the colours run out.

    With `joint`, position 0 is for the resources together, and each resource follows.
    """
    turn, color = divmod(position, len(_COLORS))
    if turn >= len(_PATTERNS):
        raise InputError(
            f"At most {len(_COLORS) * len(_PATTERNS)} lines can be told apart, and this figure "
            "would have more. Select some first."
        )
    return Stroke(points, _COLORS[color - joint], name, _PATTERNS[turn])


def guide(points: ArrayLike, name: str | None, color: str = GUIDE) -> Stroke:
    return Stroke(points, color, name, "dashed", width=1.25)
