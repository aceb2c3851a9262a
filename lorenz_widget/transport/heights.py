"""The cells' heights, and those from which Newton's method can start in any dimension."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..arrays import Floats, Indices


@dataclass(frozen=True)
class Heights:
    """`rounded` + `remainder`: 32 digits, so that very close points keep their difference."""

    rounded: Floats
    remainder: Floats

    @staticmethod
    def of(values: Floats) -> "Heights":
        return Heights(values, np.zeros_like(values))

    @staticmethod
    def running_sum(rises: Floats) -> "Heights":
        """0, then the sum of the first rise, of the first two, and so on."""
        sums = np.append(0, np.cumsum(rises))
        return Heights(sums, np.append(0, np.cumsum(_lost(sums[:-1], rises))))

    def __getitem__(self, index: Indices) -> "Heights":
        return Heights(self.rounded[index], self.remainder[index])

    def __add__(self, other: "Heights") -> "Heights":
        rounded = self.rounded + other.rounded
        remainder = self.remainder + other.remainder + _lost(self.rounded, other.rounded)
        return Heights(rounded + remainder, _lost(rounded, remainder))

    def rise(self, start: Indices, end: Indices) -> Floats:
        rounded, remainder = self.rounded, self.remainder
        return (rounded[end] - rounded[start]) + (remainder[end] - remainder[start])


def _lost(a: Floats, b: Floats) -> Floats:
    """Exactly what rounding drops from a + b (Knuth's two-sum)."""
    total = a + b
    b_kept = total - a
    return (a - (total - b_kept)) + (b - b_kept)


def independent_heights(points: Floats, weights: Floats) -> Heights:
    """hᵢ = Σⱼ ∫^{xᵢⱼ} Fⱼ, with Fⱼ the marginal CDF interpolated between mid-ranks.

    This is strictly convex with slopes inside the unit cube, so no cell is empty.
    """
    count = len(points)
    heights = Heights.of(np.zeros(count))
    for column in points.T:
        values, position = np.unique(column, return_inverse=True)
        order = np.argsort(position, kind="stable")
        # Light cells start larger, since small ones are easily emptied. Mixing in the weights
        # nearby does that, and still lets a tail that is light throughout start small.
        nearby = uniform_filter1d(weights[order], 2 * int(count**0.5) + 1)
        mass = np.bincount(position[order], weights[order] + nearby + 0.01 / count)
        rank = (np.cumsum(mass) - mass / 2) / mass.sum()
        heights += Heights.running_sum(np.diff(values) * (rank[1:] + rank[:-1]) / 2)[position]
    return heights
