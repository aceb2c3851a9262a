"""Find a diagram's true cells: by flips where few are needed, and otherwise from nothing.

Rows on lines and curves have long, thin cells that slide past thousands of others in one step,
and each passing costs a flip. Putting the points back a few at a time, into cells that are kept
true, takes only a few flips for each point, wherever the points lie.
"""

from contextlib import suppress

import numpy as np

from ...arrays import Floats, Indices
from .diagram import EPSILON, Diagram
from .flips import ROUND, Flipper, OutOfPatience
from .mesh import OUTER_HALVES

_LONGEST_WALK = 1000


def settle(diagram: Diagram, margins: Floats | None = None) -> bool:
    """Make the cells true, and say whether none is empty. `Flipper` explains the `margins`."""
    count = diagram.count
    # Ordinary data need about ten flips a point from the first mesh, and one or two after a step.
    patience = 120 * ROUND + (20 if margins is None else 4) * count
    with suppress(OutOfPatience):
        return Flipper(diagram, margins, patience).mend_all()
    with suppress(OutOfPatience):
        return rebuild(Flipper(diagram, margins, ROUND * (1000 + 10 * count)))
    return False


def rebuild(flipper: Flipper) -> bool:
    """In each round, every triangle takes in the point that gains the most at its corner."""
    diagram, count = flipper.diagram, flipper.diagram.count
    diagram.restart(count // 2)
    waiting = np.delete(np.arange(count), count // 2)
    half = np.full(count - 1, OUTER_HALVES)
    while len(waiting):
        half, nearest = _locate(diagram, waiting, half)
        face = diagram.mesh.face[half]
        between = diagram.points[waiting] - diagram.points[nearest]
        gain = (diagram.corners[face] * between.conj()).real - diagram.heights.rise(nearest, waiting)
        best, taker = np.full(len(diagram.corners), -np.inf), np.full(len(diagram.corners), -1)
        np.maximum.at(best, face, gain)
        chosen = np.flatnonzero(gain == best[face])
        taker[face[chosen]] = chosen
        chosen = taker[taker >= 0]
        lost = chosen[gain[chosen] < 0]
        if len(lost) and flipper.margins is not None:
            if len(lost) > flipper.most_dents:
                return False
            drops = np.zeros(len(diagram.points))
            drops[waiting[lost]] = flipper.margins[waiting[lost]] - gain[lost]
            diagram.lower(drops)
        sides = diagram.mesh.sides(half[chosen])
        spokes = diagram.split(sides, waiting[chosen], count - len(waiting))
        if not flipper.mend(np.append(sides, spokes)):
            return False
        waiting, half = np.delete(waiting, chosen), np.delete(half, chosen)
    return True


def _locate(diagram: Diagram, point: Indices, half: Indices) -> tuple[Indices, Indices]:
    """Walk from each half-edge to the triangle that holds its point.

    Returns a side of that triangle, and its vertex nearest to the point.
    """
    mesh = diagram.mesh
    x, y = diagram.points.real.copy(), diagram.points.imag.copy()
    half, walking = half.copy(), np.arange(len(point))
    for _ in range(_LONGEST_WALK):
        sides = mesh.sides(half[walking])
        vertex, own = mesh.origin[sides], point[walking]
        dx, dy = x[vertex] - x[own], y[vertex] - y[own]
        plus, minus = dx * dy[[1, 2, 0]], dy * dx[[1, 2, 0]]
        # Points on an edge, to within rounding, all belong to its even side.
        doubt = 8 * EPSILON * np.abs(plus) + np.finfo(float).tiny
        beyond = plus - minus < doubt * (2 * (sides & 1) - 1)
        leaving = np.flatnonzero(beyond[0] | beyond[1] | beyond[2])
        if not len(leaving):
            vertex = mesh.origin[mesh.sides(half)]
            distance = np.abs(x[vertex] - x[point]) + np.abs(y[vertex] - y[point])
            return half, np.take_along_axis(vertex, distance.argmin(axis=0)[None], 0)[0]
        walking = walking[leaving]
        half[walking] = np.where(beyond[1], sides[1], np.where(beyond[2], sides[2], sides[0]))[leaving] ^ 1
    raise OutOfPatience
