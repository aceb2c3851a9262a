"""The colours and patterns of a figure's lines."""

from numpy.typing import ArrayLike

from ..drawing.plot import Stroke
from ..errors import InputError

# For whatever is not a resource. They stay apart under deuteranopia and protanopia.
GROUPS = ("#306c54", "#9c2490", "#d8b424", "#00ccf0", "#b42418", "#54cc6c", "#d89ca8")
# As in the panel, the first resource is blue, the second orange, and both together purple.
RESOURCES = ("#1f6fd0", "#d9730d", *GROUPS[:5])
TOGETHER_AND_RESOURCES = ("#8a6fd6", *RESOURCES[:6])
GUIDE = "#8c8c8c"
_PATTERNS = ("solid", "dash_dotted", "dotted")


def series(
    position: int, points: ArrayLike, name: str | None, colors: tuple[str, ...] = GROUPS
) -> Stroke:
    """A line in the colour of this position, with another pattern once the colours run out."""
    turn, color = divmod(position, len(colors))
    if turn >= len(_PATTERNS):
        raise InputError(
            f"At most {len(colors) * len(_PATTERNS)} lines can be told apart, and this figure "
            "would have more. Select some first."
        )
    return Stroke(points, colors[color], name, _PATTERNS[turn])


def guide(points: ArrayLike, name: str | None, color: str = GUIDE) -> Stroke:
    return Stroke(points, color, name, "dashed", width=1.25)
