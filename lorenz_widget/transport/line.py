"""The quantile cells of one resource, which need only a sort."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices
from .points import merge_points


@dataclass(frozen=True, eq=False)
class Intervals:
    """Cell `order[i]` is the interval from `ends[i]` to `ends[i + 1]`."""

    points: Floats
    cell_of_row: Indices
    order: Indices
    ends: Floats
    # Differences of `ends` would lose a very light, very rich row.
    widths: Floats

    @property
    def heights(self) -> Floats:
        rises = np.diff(self.points[self.order, 0], prepend=0) * self.ends[:-1]
        return np.cumsum(rises)[np.argsort(self.order)]

    def centroids(self) -> Floats:
        return self.simplices()[0].mean(axis=1)[np.argsort(self.order)]

    def borders(self) -> tuple[Indices, Indices, Floats]:
        return self.order[:-1], self.order[1:], np.ones(len(self.order) - 1)

    def extents(self) -> tuple[Floats, Floats, Floats]:
        place = np.argsort(self.order)
        return self.ends[place, None], self.ends[place + 1, None], np.diff(self.ends)[place]

    def simplices(self) -> tuple[Floats, Indices]:
        return np.column_stack([self.ends[:-1], self.ends[1:]])[..., None], self.order


def solve_intervals(points: Floats, weights: Floats) -> Intervals:
    points, weights, cell_of_row = merge_points(points, weights)
    order = np.argsort(points[:, 0])
    ends = np.append(0, np.cumsum(weights[order]))
    return Intervals(points, cell_of_row, order, ends / ends[-1], weights[order] / ends[-1])
