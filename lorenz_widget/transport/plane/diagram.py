"""The cells at given heights, as the dual of a triangulation of the points.

Plane vectors are complex numbers here, so `(b * a.conj()).imag` is the cross product of a and b.
Everything is computed from differences between neighbours, so the accuracy of a cell does not
depend on how large or how close other points are.
"""

from copy import deepcopy

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Indices
from ..heights import Heights
from .mesh import OUTER_HALVES, Mesh

Vectors = NDArray[np.complex128]

EPSILON = np.finfo(float).eps
# A sine this small is zero.
FLAT = 1e-50
# Points must be small beside the walls' distance.
LARGEST = 1e30
# Work on this many edges at a time, so that it stays in the processor's cache.
BLOCK = 2**14
# A wall is a point so far away that its cell is exactly the half-plane outside the square.
_FAR = 2.0**200
_WALLS = _FAR * np.array([-1, -1j, 1, 1j])
_WALL_HEIGHTS = _FAR * np.array([0.0, 0, 1, 1])


class Diagram:
    """The half-edge from i to j stands for the border u·normal = offset between their cells.

    Each triangle stands for the corner where three cells meet. The cells are true ones once no
    border has a negative length: see `settling.settle`.
    """

    def __init__(self, points: Floats, heights: Heights) -> None:
        self.count, self.rebuilt = len(points), False
        self.mesh = Mesh.of_columns(points)
        self.points = np.append(points[:, 0] + 1j * points[:, 1], _WALLS)
        self.heights = Heights(
            np.append(heights.rounded, _WALL_HEIGHTS), np.pad(heights.remainder, (0, 4))
        )
        halves = len(self.mesh.origin)
        self.normal: Vectors = np.empty(halves, complex)
        self.distance, self._offset = np.empty(halves), np.empty(halves)
        self.corners: Vectors = np.zeros(halves // 3, complex)
        self._blur = np.zeros(len(self.corners))
        self._aim_borders(np.arange(0, halves, 2))
        self._place_all()

    def moved(self, changes: Floats) -> "Diagram":
        """A copy with each row of `changes` added to the heights. It is not yet settled."""
        other = deepcopy(self)
        for change in changes:
            other.heights += Heights.of(np.append(change, np.zeros(4)))
        other._place_all()
        return other

    def flip(self, half: Indices) -> None:
        self.mesh.flip(half)
        self._aim_borders(half)
        self._place_borders(half)
        self._place_corners(np.concatenate([half, half ^ 1]))

    def restart(self, point: int) -> None:
        """Leave out every point but one, until `split` puts them back."""
        self.mesh = Mesh.of_one(point, self.count)
        walls = np.arange(0, OUTER_HALVES, 2)
        self._aim_borders(walls)
        self._place_borders(walls)
        self._renew(np.flatnonzero(self.mesh.origin == point))

    def split(self, sides: Indices, point: Indices, joined: int) -> Indices:
        spokes = self.mesh.split(sides, point, joined).ravel()
        self._renew(spokes)
        return spokes

    def lower(self, drops: Floats) -> Indices:
        """Lower a few heights, and return the half-edges that leave those points."""
        self.heights += Heights.of(-drops)
        star = np.flatnonzero((drops > 0)[self.mesh.origin])
        self._place_borders(star)
        self._place_corners(star)
        return star

    def lengths(self, half: Indices) -> tuple[Floats, Floats]:
        """The signed length of each border, and how much of it may be rounding error."""
        left, right = self.mesh.face[half], self.mesh.face[half ^ 1]
        along = (self.corners[left] - self.corners[right]) * self.normal[half].conj()
        return along.imag, self._blur[left] + self._blur[right]

    def borders(self, corners: Vectors) -> tuple[Vectors, Vectors, Indices, Indices]:
        """The start and end of each border, and the points on its left and right."""
        face, origin = self.mesh.face[OUTER_HALVES:], self.mesh.origin[OUTER_HALVES:]
        return corners[face[1::2]], corners[face[::2]], origin[::2], origin[1::2]

    def _renew(self, half: Indices) -> None:
        self._aim_borders(half)
        self._place_borders(half)
        self._place_corners(half)

    def _aim_borders(self, half: Indices) -> None:
        twin = half ^ 1
        between = self.points[self.mesh.origin[twin]] - self.points[self.mesh.origin[half]]
        self.distance[half] = self.distance[twin] = distance = np.abs(between)
        normal = between * (1 / distance)
        self.normal[half], self.normal[twin] = normal, -normal

    def _place_borders(self, half: Indices) -> None:
        twin, origin = half ^ 1, self.mesh.origin
        offset = self.heights.rise(origin[half], origin[twin]) / self.distance[half]
        self._offset[half], self._offset[twin] = offset, -offset

    def _place_corners(self, a: Indices) -> None:
        """Cross the two borders at each triangle's widest angle, which rounding affects least."""
        following = self.mesh.following
        b = following[a]
        c = following[b]
        side_a, side_b, side_c = self.distance[a], self.distance[b], self.distance[c]
        # The side after the longest. Arithmetic is quicker here than `where`.
        first = a + (c - a) * (side_b >= side_c)
        first += (b - first) * (side_a >= np.maximum(side_b, side_c))
        second = following[first]
        normal, offset = self.normal[first], self._offset[first]
        turn = self.normal[second] * normal.conj()
        sine = np.maximum(turn.imag, FLAT)
        along = (self._offset[second] - offset * turn.real) / sine
        face = self.mesh.face[a]
        self.corners[face] = normal * (offset + 1j * along)
        self._blur[face] = np.minimum(4 * EPSILON / sine, 1e-7) * (2 + np.abs(along))

    def _place_all(self) -> None:
        face = self.mesh.face
        for half in _blocks(np.arange(0, len(face), 2)):
            self._place_borders(half)
        side = np.empty(len(self.corners), np.intp)
        side[face] = np.arange(len(face))
        for half in _blocks(side[:-1]):
            self._place_corners(half)


def _blocks(half: Indices) -> list[Indices]:
    return [half[first : first + BLOCK] for first in range(0, len(half), BLOCK)]
