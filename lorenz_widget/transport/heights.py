"""Heights to 32 digits, so that points very close together keep the difference between theirs."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices


@dataclass(frozen=True)
class Heights:
    """Each height is `rounded` + `remainder`."""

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
