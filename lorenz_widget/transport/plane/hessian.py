"""How the areas respond to the heights: a graph Laplacian."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array

from ...arrays import Floats, Indices


@dataclass(frozen=True)
class Hessian:
    """Raising a height passes area to each neighbour: conductance = border length / distance."""

    count: int
    left: Indices
    right: Indices
    conductance: Floats

    @cached_property
    def diagonal(self) -> Floats:
        on_left = sum_by_cell(self.left, self.conductance, self.count)
        return on_left + sum_by_cell(self.right, self.conductance, self.count)

    def loss(self, change: Floats) -> Floats:
        """The area that each cell loses. Unlike the matrix, this suffers no cancellation."""
        flow = self.conductance * (change[self.left] - change[self.right])
        return sum_by_cell(self.left, flow, self.count) - sum_by_cell(self.right, flow, self.count)

    def matrix(self) -> csr_array:
        cells, links = np.arange(self.count), -self.conductance
        rows = np.concatenate([self.left, self.right, cells], dtype=np.int32)
        columns = np.concatenate([self.right, self.left, cells], dtype=np.int32)
        values = np.concatenate([links, links, self.diagonal])
        entries = coo_array((values, (rows, columns)), (self.count, self.count))
        # No entry comes twice, so the sorting that would find such entries can be skipped.
        entries.has_canonical_format = True
        return entries.tocsr()


def sum_by_cell(cell: Indices, values: Floats, count: int) -> Floats:
    """Walls, which are numbered from `count`, are left out."""
    return np.bincount(cell, values, count)[:count].astype(float, copy=False)
