"""Find a diagram's true cells: by flips where few are needed, and otherwise from nothing.

Rows on lines and curves have long, thin cells that slide past thousands of others in one step,
and each passing costs a flip. Putting the points back a few at a time, into cells that are kept
true, takes only a few flips for each point, wherever the points lie.
"""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Indices
from .diagram import EPSILON, Diagram
from .flips import ROUND, Flipper, TooManyFlips
from .mesh import OUTER_HALVES

_LONGEST_WALK = 1000
# Ordinary data need about ten flips a point from the first mesh, and one or two after a step.
_FIRST_FLIPS, _LATER_FLIPS = 20, 4
_FREE_ROUNDS = 120


def settle(diagram: Diagram, margins: Floats | None = None) -> bool:
    """Make the cells true, and say whether none is empty. `Flipper` explains the `margins`."""
    # Cells that slid far in the last step will most likely do so again.
    flips = _FIRST_FLIPS if margins is None else 0 if diagram.rebuilt else _LATER_FLIPS
    diagram.rebuilt = False
    with suppress(TooManyFlips):
        return Flipper(diagram, margins, _FREE_ROUNDS * ROUND + flips * diagram.count).mend_all()
    diagram.rebuilt = True
    with suppress(TooManyFlips):
        return _rebuild(Flipper(diagram, margins, (1000 + 10 * diagram.count) * ROUND))
    return False


def _rebuild(flipper: Flipper) -> bool:
    """In each round, every triangle takes in the point that gains the most at its corner.

    That is a point near the middle of a run, or an outlier whose cell borders on many.
    """
    diagram, count = flipper.diagram, flipper.diagram.count
    diagram.restart(count // 2)
    waiting = np.delete(np.arange(count), count // 2)
    half = np.full(count - 1, OUTER_HALVES)
    while len(waiting):
        half, nearest = _locate(diagram, waiting, half)
        face = diagram.mesh.face[half]
        between = diagram.points[waiting] - diagram.points[nearest]
        gain = (diagram.corners[face] * between.conj()).real
        gain -= diagram.heights.rise(nearest, waiting)
        chosen = _best_of_each(face, gain)
        if not flipper.make_room(waiting[chosen], gain[chosen]):
            return False
        sides = diagram.mesh.sides(half[chosen])
        spokes = diagram.split(sides, waiting[chosen], count - len(waiting))
        if not flipper.mend(np.append(sides, spokes)):
            return False
        waiting, half = np.delete(waiting, chosen), np.delete(half, chosen)
    return True


def _best_of_each(group: Indices, values: Floats) -> Indices:
    """One position of the largest value in each group that occurs."""
    largest = np.full(group.max() + 1, -np.inf)
    np.maximum.at(largest, group, values)
    tied = np.flatnonzero(values == largest[group])
    best = np.full(len(largest), -1)
    best[group[tied]] = tied
    return best[best >= 0]


def _locate(diagram: Diagram, point: Indices, half: Indices) -> tuple[Indices, Indices]:
    """Walk from each half-edge to the triangle that holds its point.

    Returns a side of that triangle, and its vertex nearest to the point.
    """
    mesh = diagram.mesh
    x, y = diagram.points.real.copy(), diagram.points.imag.copy()
    half, nearest, walking = half.copy(), np.empty_like(point), np.arange(len(point))
    for _ in range(_LONGEST_WALK):
        sides, own = mesh.sides(half.take(walking)), point.take(walking)
        vertex = mesh.origin.take(sides)
        dx, dy = x.take(vertex) - x.take(own), y.take(vertex) - y.take(own)
        plus, minus = dx * dy[[1, 2, 0]], dy * dx[[1, 2, 0]]
        # Points on an edge, to within rounding, all belong to its even side.
        doubt = 8 * EPSILON * np.abs(plus) + np.finfo(float).tiny
        beyond = plus - minus < doubt * (2 * (sides & 1) - 1)
        a, b, c = np.abs(dx) + np.abs(dy)
        nearest[walking] = _pick(vertex, b < np.minimum(a, c), c <= np.minimum(a, b))
        leaving = np.flatnonzero(beyond[0] | beyond[1] | beyond[2])
        if not len(leaving):
            return half, nearest
        walking = walking.take(leaving)
        half[walking] = _pick(sides, beyond[1], beyond[2]).take(leaving) ^ 1
    raise TooManyFlips


def _pick(rows: Indices, second: NDArray[np.bool_], third: NDArray[np.bool_]) -> Indices:
    """From the third row where asked, or else the second, or else the first.

    Arithmetic is quicker here than `where`.
    """
    picked = rows[0] + (rows[1] - rows[0]) * second
    return picked + (rows[2] - picked) * third
