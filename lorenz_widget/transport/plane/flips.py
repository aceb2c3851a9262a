"""Flip edges, many at a time, until a diagram's cells are the true ones for its heights.

A border of negative length marks an edge to flip. If its quadrilateral is not convex, it cannot
be flipped, and that proves that the cell of the point in the dent is empty.
"""

import numpy as np

from ...arrays import Floats, Indices
from .diagram import BLOCK, EPSILON, FLAT, Diagram
from .mesh import OUTER_HALVES

# A round of flips, however few, takes as long as this many more flips.
ROUND = 300
_RESCUE_ROUNDS = 10
_MOST_RESCUED = 0.03


class TooManyFlips(Exception):
    """The flips have taken as long as they were allowed."""


class Flipper:
    """Works on one diagram, for at most as long as `budget` flips take.

    With `margins`, a few points that lost their cells are lowered to that far below the height
    at which they get one back. Otherwise the unluckiest of all cells would limit every step.
    """

    def __init__(self, diagram: Diagram, margins: Floats | None, budget: float) -> None:
        self.diagram, self.margins, self.budget = diagram, margins, budget
        self.most_dents = 0 if margins is None else 10 + _MOST_RESCUED * diagram.count

    def mend_all(self) -> bool:
        """Make the cells true, and say whether none is empty."""
        dents, halves = np.empty(0, np.intp), len(self.diagram.mesh.origin)
        for first in range(OUTER_HALVES, halves, 2 * BLOCK):
            end = min(first + 2 * BLOCK, halves)
            dents = self._flip(np.append(dents & ~1, np.arange(first, end, 2)), end)
            if len(dents) > self.most_dents:
                return False
        return self._rescue(dents)

    def mend(self, suspects: Indices) -> bool:
        """The same, where only the borders of these half-edges can be wrong."""
        return self._rescue(self._flip_from(suspects))

    def make_room(self, point: Indices, gain: Floats) -> bool:
        """Lower the joining points that would get no cell, and say whether they were few enough."""
        lost = gain < 0
        if self.margins is None or not lost.any():
            # Rounding may be to blame, and the flips will tell.
            return True
        drops = np.zeros(len(self.diagram.points))
        drops[point[lost]] = self.margins[point[lost]] - gain[lost]
        self.diagram.lower(drops)
        return bool(lost.sum() <= self.most_dents)

    def _rescue(self, dents: Indices) -> bool:
        diagram, mesh = self.diagram, self.diagram.mesh
        for _ in range(_RESCUE_ROUNDS):
            if self.margins is None or not 0 < len(dents) <= self.most_dents:
                break
            excess, point = _excess(diagram, dents), mesh.origin[dents]
            if not (np.isfinite(excess) & (excess > 0)).all():
                break
            drops = np.zeros(len(diagram.points))
            np.maximum.at(drops, point, excess + self.margins[point])
            star = diagram.lower(drops)
            dents = self._flip_from(np.concatenate([star, mesh.following[star]]))
        return not len(dents)

    def _flip_from(self, suspects: Indices) -> Indices:
        marked = np.zeros(len(self.diagram.mesh.origin), bool)
        marked[suspects & ~1] = True
        marked[:OUTER_HALVES] = False
        return self._flip(np.flatnonzero(marked), len(marked))

    def _flip(self, half: Indices, end: int) -> Indices:
        """Start from these even half-edges, and go on to any below `end`.

        Returns the half-edges that cannot be flipped, each leaving the point in its dent. Gives up
        as soon as there are too many to rescue.
        """
        diagram, mesh = self.diagram, self.diagram.mesh
        claim = np.empty(len(diagram.corners), np.int64)
        seen = np.empty(len(mesh.origin), np.intp)
        while self.budget > 0:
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
            if not len(free) or len(half) - len(free) > self.most_dents:
                return both[dent]
            faces = mesh.face[both.take(free, axis=1)]
            # Edges that share a triangle take turns. Scrambling lets a third of a fan go at once.
            priority = half[free].astype(np.int64) * 2654435761 & 0xFFFFFFFF
            claim[faces] = 0
            for side in faces:
                np.maximum.at(claim, side, priority)
            won = free.compress((claim[faces[0]] == priority) & (claim[faces[1]] == priority))
            diagram.flip(half[won])
            self.budget -= ROUND + len(won)
            half[won] = 0
            half = (
                np.concatenate([half, second.take(won, axis=1), third.take(won, axis=1)], axis=None)
                & ~1
            )
            seen[half] = position = np.arange(len(half))
            half = half.compress((seen[half] == position) & (half >= OUTER_HALVES) & (half < end))
        raise TooManyFlips


def _excess(diagram: Diagram, dents: Indices) -> Floats:
    """How far each point in a dent lies above the plane of the quadrilateral's other three."""
    normal, following = diagram.normal, diagram.mesh.following
    left = normal[following[dents]] * normal[dents].conj()
    right = normal[dents ^ 1] * normal[following[following[dents ^ 1]]].conj()
    with np.errstate(divide="ignore", invalid="ignore"):
        cotangents = left.real / left.imag + right.real / right.imag
        return diagram.lengths(dents)[0] * diagram.distance[dents] / cotangents
