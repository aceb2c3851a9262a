"""A triangulation of the points and the square's four walls, kept as half-edges."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, pair_keys

# The walls u₁ = 0, u₂ = 0, u₁ = 1 and u₂ = 1 follow the points, in this order.
WEST, SOUTH, EAST, NORTH = range(4)
OUTER_HALVES = 8


@dataclass
class Mesh:
    """Edge e has the half-edges 2e and 2e + 1, so `half ^ 1` runs the other way.

    The first four edges join the walls to each other, and the last face is what lies outside them.

    Attributes:
        origin: the point that each half-edge leaves.
        following: the next half-edge, counter-clockwise round its triangle.
        face: the triangle on its left.
    """

    origin: Indices
    following: Indices
    face: Indices

    @staticmethod
    def of_triangles(triangles: Indices) -> "Mesh":
        """From counter-clockwise triangles that fill the diamond between the walls."""
        count = triangles.max() + 1
        walls = np.arange(count - 4, count)
        start = np.append(triangles, np.roll(walls, -1))
        end = np.append(np.roll(triangles, -1, axis=1), walls)
        side = np.argsort(-pair_keys(np.minimum(start, end), np.maximum(start, end), count))
        half = np.empty_like(side)
        half[side] = np.arange(len(side))
        inner = side < triangles.size
        following = half[np.where(inner, side - side % 3 + (side + 1) % 3, side)]
        return Mesh(start[side], following, np.where(inner, side // 3, len(triangles)))

    @staticmethod
    def of_columns(points: Floats) -> "Mesh":
        """Some triangulation of distinct points, by comparisons alone, so rounding cannot spoil it.

        Points of equal x₁ form a column, and each column is stitched to the next.
        """
        k = len(points)
        column, row = (np.unique(values, return_inverse=True)[1] for values in points.T)
        keys = np.append(pair_keys(column + 1, row, k), [0, (int(column.max()) + 2) * k])
        order = np.argsort(keys)
        keys, point = keys[order], np.append(np.arange(k), [k + WEST, k + EAST])[order]
        column = keys // k
        first = np.flatnonzero(np.diff(column, prepend=-1))
        bottom, top = point[first], point[np.append(first[1:] - 1, -1)]
        upper = np.flatnonzero(np.diff(column) == 0) + 1
        left = np.maximum(np.searchsorted(keys, keys[upper] - k + 1) - 1, first[column[upper] - 1])
        right = np.maximum(np.searchsorted(keys, keys[upper] + k) - 1, first[column[upper] + 1])
        triangles = [
            (point[upper - 1], point[upper], point[left]),
            (point[upper], point[upper - 1], point[right]),
            (top[:-1], top[1:], np.full(len(top) - 1, k + NORTH)),
            (bottom[1:], bottom[:-1], np.full(len(top) - 1, k + SOUTH)),
        ]
        return Mesh.of_triangles(np.hstack(triangles).T)

    @staticmethod
    def of_one(point: int, count: int) -> "Mesh":
        """One point between the walls, with room to `split` triangles at the rest of `count`."""
        one = Mesh.of_columns(np.zeros((1, 2)))
        origin = np.where(one.origin == 0, point, one.origin + count - 1)
        face = np.where(one.face == one.face.max(), 2 * count + 2, one.face)
        room = (0, 6 * (count - 1))
        return Mesh(
            np.pad(origin, room, constant_values=count),
            np.pad(one.following, room),
            np.pad(face, room, constant_values=2 * count + 2),
        )

    def sides(self, half: Indices) -> Indices:
        """The three half-edges of each one's triangle, in order: 3 × len(half)."""
        second = self.following.take(half)
        return np.array([half, second, self.following.take(second)])

    def split(self, sides: Indices, point: Indices, joined: int) -> Indices:
        """Join each point to the corners of its triangle, after `joined` earlier points.

        Returns the new half-edges that leave the points, in the shape of `sides`.
        """
        number = joined + np.arange(len(point))
        outward = 6 * number + np.array([[10], [12], [14]])
        inward = np.roll(outward, -1, axis=0) + 1
        self.origin[outward], self.origin[outward + 1] = point, self.origin[sides]
        self.following[outward], self.following[sides] = sides, inward
        self.following[inward] = outward
        faces = [self.face[sides[0]], 2 * number + 2, 2 * number + 3]
        self.face[sides] = self.face[outward] = self.face[inward] = faces
        return outward

    def flip(self, half: Indices) -> None:
        """Turn each half-edge into its two triangles' other diagonal. None may share a triangle."""
        origin, following, face = self.origin, self.following, self.face
        both = np.array([half, half ^ 1])
        second = following[both]
        third = following[second]
        origin[both] = origin[third[::-1]]
        following[both], following[third], following[second[::-1]] = third, second[::-1], both
        face[second[::-1]] = face[both]
