"""One implicate's replicates: the other weights that its rows might have had."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..arrays import Floats, Indices, summing
from ..errors import InputError

# The rank of more replicates than this takes long to find, and changes no interval.
_MOST_RANKED = 2000


@dataclass(frozen=True, eq=False)
class Units:
    """What was drawn: rows or clusters, numbered stratum by stratum, of which `sizes` count."""

    weights: Floats
    unit_of_row: Indices
    sizes: Indices

    def take(self, rows: Indices) -> "Units":
        """Some rows of the same design. The other units still count, as holding nothing."""
        return Units(self.weights[rows], self.unit_of_row[rows], self.sizes)

    def stratum_of(self, units: Indices) -> Indices:
        return np.searchsorted(np.cumsum(self.sizes), units, side="right")

    @cached_property
    def freedom(self) -> int:
        """Units less strata, counting those with any weight, as survey packages do."""
        units = np.flatnonzero(np.bincount(self.unit_of_row, self.weights))
        if len(units) < 2:
            raise InputError("One row or cluster shows no sampling error. Give at least two.")
        return max(len(units) - len(np.unique(self.stratum_of(units))), 1)


@dataclass(frozen=True, eq=False)
class Draws:
    """The bootstrap's. Each is drawn where it is solved, so that only one is held at a time."""

    units: Units
    seed: tuple[int, ...]
    count: int
    implicates: int
    about_mean = True
    linear = False

    @property
    def scale(self) -> Floats:
        return np.full(self.count, 1 / (self.count - 1))

    @property
    def freedom(self) -> int:
        return min(self.implicates * (self.count - 1), self.units.freedom)

    def take(self, rows: Indices) -> "Draws":
        return replace(self, units=self.units.take(rows))

    def each(self) -> list[Callable[[], Floats]]:
        return [partial(self._weights, number) for number in range(self.count)]

    def _weights(self, number: int) -> Floats:
        sizes = self.units.sizes
        ends, draws = np.cumsum(sizes), sizes - 1
        drawn = np.random.default_rng((*self.seed, number)).integers(
            np.repeat(ends - sizes, draws), np.repeat(ends, draws)
        )
        factors = np.repeat(sizes / np.maximum(draws, 1), sizes)
        factors *= np.bincount(drawn, minlength=ends[-1])
        return self.units.weights * factors[self.units.unit_of_row]


@dataclass(frozen=True, eq=False)
class GivenWeights:
    """A survey's own, rows × R."""

    weights: Floats
    scale: Floats
    about_mean: bool
    linear: bool

    @cached_property
    def freedom(self) -> int:
        """The weights' rank less 1: however many replicates, few clusters span few directions."""
        block = self.weights[:, :_MOST_RANKED]
        block = block / np.maximum(block.max(axis=1, keepdims=True), np.finfo(float).tiny)
        gram = block.T @ block if len(block) > block.shape[1] else block @ block.T
        rank = int(np.linalg.matrix_rank(gram, hermitian=True, rtol=1e-10))
        return max(rank - 1, 1)

    def take(self, rows: Indices) -> "GivenWeights":
        return replace(self, weights=self.weights[rows])

    def each(self) -> list[Callable[[], Floats]]:
        return [partial(np.asarray, column) for column in self.weights.T]

    def totals(self, values: Floats) -> Floats:
        """Each replicate's weighted totals of the columns of `values`."""
        return self.weights.T @ values


class Jackknife:
    """Each leaves out one unit, and spreads its weight over the rest of its stratum.

    A stratum's units that have no row here all give the same replicate, which comes after the
    others and stands for them `counts` times.
    """

    about_mean = False
    linear = True

    def __init__(self, units: Units) -> None:
        self.units = units
        present, self._unit = np.unique(units.unit_of_row, return_inverse=True)
        strata = units.stratum_of(present)
        seen = np.bincount(strata, minlength=len(units.sizes))
        lacking = np.flatnonzero((seen > 0) & (seen < units.sizes))
        self._stratum = np.append(strata, lacking)
        self.counts = np.append(np.ones(len(present), np.intp), (units.sizes - seen)[lacking])
        self.scale = self.counts * (1 - 1 / units.sizes[self._stratum])

    @property
    def freedom(self) -> int:
        return self.units.freedom

    def take(self, rows: Indices) -> "Jackknife":
        return Jackknife(self.units.take(rows))

    def unit_totals(self, values: Floats) -> Floats:
        """The weighted totals of the unit that each replicate leaves out."""
        weights = self.units.weights / self.units.weights.max()
        return summing(self._unit, len(self.counts), weights) @ values

    def totals(self, values: Floats) -> Floats:
        own, sizes = self.unit_totals(values), self.units.sizes[self._stratum, None]
        strata = summing(self._stratum, len(self.units.sizes)) @ own
        return strata.sum(axis=0) + (strata[self._stratum] - sizes * own) / np.maximum(sizes - 1, 1)


Replicates = Draws | GivenWeights | Jackknife
# By the position of each implicate that has any. All have, or just one.
Scheme = dict[int, Replicates]
