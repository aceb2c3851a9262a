"""Many convex polygons, measured and cut without a loop over them."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices


@dataclass(frozen=True, eq=False)
class Polygons:
    """Polygon i is the ring `vertices[offsets[i]:offsets[i + 1]]`, and is never empty."""

    vertices: Floats
    offsets: Indices

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def take(self, chosen: Indices) -> "Polygons":
        """The polygons at these positions, which may repeat."""
        counts = np.diff(self.offsets)[chosen]
        offsets = np.append(0, np.cumsum(counts))
        shift = np.repeat(self.offsets[chosen] - offsets[:-1], counts)
        return Polygons(self.vertices[np.arange(offsets[-1]) + shift], offsets)

    def triangles(self) -> tuple[Floats, Indices]:
        """A fan over each polygon, turning the same way: corners t × 3 × 3, and their polygons."""
        owner = self._owners()
        position = np.arange(len(owner))
        first = self.offsets[owner]
        middle = np.flatnonzero((position > first) & (position < self.offsets[owner + 1] - 1))
        return self.vertices[np.column_stack([first[middle], middle, middle + 1])], owner[middle]

    def sliced(self, axis: int, lines: Floats) -> tuple["Polygons", Indices, Indices]:
        """Cut where a coordinate meets increasing `lines`, dropping what lies past the last.

        Returns the pieces, the polygon of each, and the first line that is not below it.
        """
        along, starts = self.vertices[:, axis], self.offsets[:-1]
        ends = np.minimum.reduceat(along, starts), np.maximum.reduceat(along, starts)
        parent, slot, low, high = cut_intervals(*ends, lines)
        return self.take(parent)._between(axis, low, high), parent, slot

    def _between(self, axis: int, low: Floats, high: Floats) -> "Polygons":
        """Each polygon's part in its own slab, which it must reach."""
        owner = self._owners()
        following = np.arange(1, len(owner) + 1)
        following[self.offsets[1:] - 1] = self.offsets[:-1]
        start, end = self.vertices[:, axis], self.vertices[following, axis]
        low, high = low[owner], high[owner]
        entry, leaving = np.clip(start, low, high), np.clip(end, low, high)
        reaches = (np.maximum(start, end) >= low) & (np.minimum(start, end) <= high)
        # A side gives the point where it enters the slab and, if cut short, where it leaves.
        kept = np.flatnonzero(np.column_stack([reaches, reaches & (leaving != end)]))
        side, level = kept // 2, np.column_stack([entry, leaving]).ravel()[kept]
        run = (end - start)[side]
        fraction = (level - start[side]) / np.where(run == 0, 1, run)
        origin = self.vertices[side]
        vertices = origin + fraction[:, None] * (self.vertices[following[side]] - origin)
        return Polygons(vertices, np.searchsorted(side, self.offsets))

    def _owners(self) -> Indices:
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))


def cut_intervals(
    low: Floats, high: Floats, lines: Floats
) -> tuple[Indices, Indices, Floats, Floats]:
    """Each part's interval, the first line not below it, and its ends. The last line ends all."""
    first = np.searchsorted(lines, low, side="right")
    counts = np.minimum(np.maximum(np.searchsorted(lines, high), first) + 1, len(lines)) - first
    whole = np.repeat(np.arange(len(low)), counts)
    slot = np.arange(len(whole)) + (first - np.cumsum(counts) + counts)[whole]
    floors = np.append(-np.inf, lines)
    return whole, slot, np.maximum(low[whole], floors[slot]), np.minimum(high[whole], lines[slot])


def area_vectors(corners: Floats) -> Floats:
    """Each triangle's normal, as long as its area."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
