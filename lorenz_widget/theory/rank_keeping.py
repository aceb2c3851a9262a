"""Whether two allocations of the same rows rank them alike, however light the rows are.

They do if and only if both are vector quantiles on the cells of their average: across every
border there, both must jump the same way. No share enters, so no weight does.
"""

import numpy as np

from ..allocations.allocation import derived
from ..allocations.summary import part_means
from ..arrays import Floats, Mask
from ..measures.solution import solve

# A border may turn by this angle, and one this much smaller than its cells is only a corner.
_TURN = 1e-3
# The solver merges rows that are closer than this, so their order means nothing.
_RESOLUTION = 2e-9


class Neighbours:
    """Pairs of rows that border on each other, and how far apart they are `before` and `after`.

    `old` and `new` are one implicate's rows in multiples of the mean.
    """

    def __init__(self, old: Floats, new: Floats, weights: Floats, scale: Floats, exact: bool):
        count, average = old.shape[1], (old + new) / 2
        solved = solve(derived(average, weights, ("",) * count), exact, scale * (weights @ average))
        [quantiles], [cell] = solved.quantiles, solved.cell_of_row
        both = np.hstack([old * scale, new * scale])
        means, mass = part_means(cell, both, weights)
        left, right, size = quantiles.borders()
        real = size > _TURN * np.minimum(mass[left], mass[right]) ** (1 - 1 / count) + 1e-8
        left, right = left[real], right[real]
        # Rows that share a cell are set against its mean.
        first, second = np.vstack([means[left], both]), np.vstack([means[right], means[cell]])
        row_of = np.unique(cell, return_index=True)[1]
        self.rows = np.append(row_of[left], np.arange(len(cell)))
        self.noise = _RESOLUTION * (scale.min() + np.abs(first).max(axis=1, keepdims=True))
        self.before, self.after = np.hsplit(first - second, 2)
        self.summarized = solved.summarized

    def turned(self) -> Mask:
        """Which pairs no longer lie the same way from each other."""
        old, new = _length(self.before), _length(self.after)
        apart = _length(self.before * new - self.after * old)
        return (apart > _TURN * old * new + self.noise * (old + new)).ravel()

    def progressive(self) -> Mask:
        """Which pairs have one who is higher in some rank, yet receives less of some resource."""
        normal, gain = self.before + self.after, self.after - self.before
        least = (normal[:, :, None] * gain[:, None, :]).min(axis=(1, 2))
        slack = (_TURN * _length(gain) + self.noise) * (_length(normal) + self.noise)
        return least < -slack.ravel()


def _length(vectors: Floats) -> Floats:
    return np.linalg.norm(vectors, axis=1, keepdims=True)
