"""Flip edges, many at a time, until a diagram's cells are the true ones for its heights.

A border of negative length marks an edge to flip. If its quadrilateral is not convex, it cannot
be flipped, and that proves that the cell of the point in the dent is empty.
"""

import numpy as np

from ...arrays import Floats, Indices
from ...errors import SolveError
from .diagram import BLOCK, EPSILON, FLAT, Diagram
from .mesh import OUTER_HALVES

_RESCUE_ROUNDS = 10
_MOST_RESCUED = 0.01


def settle(diagram: Diagram, margins: Floats | None = None) -> bool:
    """Make the cells true, and say whether none is empty.

    With `margins`, a few points that lost their cells are lowered to that far below the height
    at which they get one back. Otherwise the unluckiest of all cells would limit every step.
    """
    mesh = diagram.mesh
    most = 0 if margins is None else 10 + _MOST_RESCUED * diagram.count
    dents = np.empty(0, np.intp)
    for first in range(OUTER_HALVES, len(mesh.origin), 2 * BLOCK):
        end = min(first + 2 * BLOCK, len(mesh.origin))
        dents = _flip_all(diagram, np.append(dents & ~1, np.arange(first, end, 2)), end, most)
        if len(dents) > most:
            return False
    for _ in range(_RESCUE_ROUNDS):
        if margins is None or not 0 < len(dents) <= most:
            break
        excess, point = _excess(diagram, dents), mesh.origin[dents]
        if not (np.isfinite(excess) & (excess > 0)).all():
            break
        drops = np.zeros(len(diagram.points))
        np.maximum.at(drops, point, excess + margins[point])
        star = diagram.lower(drops)
        suspects = np.unique(np.concatenate([star, mesh.following[star]]) & ~1)
        dents = _flip_all(diagram, suspects[suspects >= OUTER_HALVES], len(mesh.origin), most)
    return not len(dents)


def _flip_all(diagram: Diagram, half: Indices, end: int, most: float) -> Indices:
    """Start from these even half-edges, and go on to any below `end`.

    Returns the half-edges that cannot be flipped, each leaving the point in its dent. Gives up as
    soon as there are more than `most`.
    """
    mesh = diagram.mesh
    claim = np.empty(len(diagram.corners), np.intp)
    seen = np.empty(len(mesh.origin), np.intp)
    for _ in range(100 + 10 * diagram.count):
        length, blur = diagram.lengths(half)
        half = half.compress(length < -blur)
        both = np.array([half, half + 1])
        second = mesh.following[both]
        third = mesh.following[second]
        arriving = diagram.normal[third].conj()
        turn = diagram.normal[second[::-1]] * arriving
        # The sine alone cannot tell an angle near 0 from one of 180° or more.
        wide = (turn.real > 0) | ((diagram.normal[both] * arriving).real > 0)
        dent = wide & (turn.imag <= FLAT + 16 * EPSILON * np.abs(arriving.real * arriving.imag))
        free = (~(dent[0] | dent[1])).nonzero()[0]
        if not len(free) or len(half) - len(free) > most:
            return both[dent]
        faces = mesh.face[both.take(free, axis=1)]
        # Edges that share a triangle take turns. Scrambling lets a third of a fan go at once.
        priority = half[free] * 2654435761 & 0xFFFFFFFF
        claim[faces] = 0
        for side in faces:
            np.maximum.at(claim, side, priority)
        won = free.compress((claim[faces[0]] == priority) & (claim[faces[1]] == priority))
        diagram.flip(half[won])
        half[won] = 0
        half = (
            np.concatenate([half, second.take(won, axis=1), third.take(won, axis=1)], axis=None)
            & ~1
        )
        seen[half] = position = np.arange(len(half))
        half = half.compress((seen[half] == position) & (half >= OUTER_HALVES) & (half < end))
    raise SolveError("The borders between the quantile cells did not settle.")


def _excess(diagram: Diagram, dents: Indices) -> Floats:
    """How far each point in a dent lies above the plane of the quadrilateral's other three."""
    normal, following = diagram.normal, diagram.mesh.following
    left = normal[following[dents]] * normal[dents].conj()
    right = normal[dents ^ 1] * normal[following[following[dents ^ 1]]].conj()
    with np.errstate(divide="ignore", invalid="ignore"):
        cotangents = left.real / left.imag + right.real / right.imag
        return diagram.lengths(dents)[0] * diagram.distance[dents] / cotangents
