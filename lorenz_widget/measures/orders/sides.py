"""A map as one side of a comparison, and the ranks at which two sides are examined."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ..marginals import Marginal
from ..quantiles import share_grid
from ..solution import Solution
from .accuracy import Accuracy

# By number of resources, for each axis: even steps, lines on the cells' ends, and stretches in
# which the resource's own Lorenz curves are searched for their widest gaps.
_EVEN = {1: 4096, 2: 128, 3: 36}
_BENDS = {1: 2**62, 2: 80, 3: 12}
_STRETCHES = {1: 0, 2: 12, 3: 3}
# Distances from either end of an axis, where the poorest and the richest are.
_TAILS = {1: np.empty(0), 2: np.geomspace(1e-6, 4e-3, 12), 3: np.geomspace(1e-4, 1e-2, 3)}
_APART = 1e-11
# Single precision, in which data often arrive, rounds by a tenth of this.
_NEGLIGIBLE = 1e-6


class Side:
    """A solution, with resource `order[j]` of its own in place j."""

    def __init__(self, solution: Solution, order: Sequence[int] | None = None) -> None:
        self._quantiles = solution.quantiles
        self.order = list(order or range(solution.allocation.dimension))
        self.parts = [Accuracy(part) for part in solution.implicates()]
        self.dimension = len(self.order)
        self.solver_error = max(part.solver for part in self.parts)

    def shares(self, axes: list[Floats]) -> Floats:
        """L on a grid: implicate × rank axes × resource."""
        return np.stack([self._turned(share_grid(q, self._own(axes))) for q in self._quantiles])

    def error(self, axes: list[Floats]) -> Floats:
        """How far the mean of `shares` may be from the truth: rank axes × resource."""
        errors = [part.approximation(self._own(axes)) for part in self.parts]
        return self._turned(np.mean(errors, axis=0)) + self.solver_error

    def _own(self, axes: list[Floats]) -> list[Floats]:
        return [axes[place] for place in np.argsort(self.order)]

    def _turned(self, grid: Floats) -> Floats:
        return grid.transpose(*self.order, -1)[..., self.order]


def examined_ranks(*sides: Side) -> list[Floats]:
    """Axes through the places where either map bends. With one resource that is all of them."""
    count, axes = sides[0].dimension, []
    for place in range(count):
        lines = [np.linspace(0, 1, _EVEN[count] + 1), _TAILS[count], 1 - _TAILS[count]]
        lines += [_bends(sides, place), _widest_gaps(sides, place)]
        axis = np.unique(np.concatenate(lines))
        axes.append(np.append(axis[:-1][np.diff(axis) > _APART], 1.0))
    return axes


def _bends(sides: tuple[Side, ...], place: int) -> Floats:
    """Where cells begin and end along an axis, or those of them that count most."""
    found = []
    for side in sides:
        for p in side.parts:
            counts = 1 / len(p.weights) + p.weights * np.abs(p.points).mean(axis=1)
            found += [(x[:, side.order[place]], counts / len(side.parts)) for x in (p.low, p.high)]
    ends, counts = np.hstack(found)
    ends, which = np.unique(np.clip(ends.round(13), 0, 1), return_inverse=True)
    most = _BENDS[sides[0].dimension]
    if len(ends) <= most:
        return ends
    running = np.cumsum(np.bincount(which, counts)[1:-1])
    return ends[1:][np.searchsorted(running, running[-1] * (np.arange(most) + 0.5) / most)]


def _widest_gaps(sides: tuple[Side, ...], place: int) -> Floats:
    """Where one resource's own curves part most, however few people stand between."""
    stretches = _STRETCHES[sides[0].dimension]
    if not stretches:
        return np.empty(0)
    own = [[Marginal(p.points[:, s.order[place]], p.weights) for p in s.parts] for s in sides]
    fractions = np.unique(np.concatenate([m.fractions for side in own for m in side]))
    one, other = (np.mean([m.lorenz(fractions) for m in side], axis=0) for side in own)
    parts = np.array_split(np.arange(len(fractions)), min(stretches, len(fractions)))
    gaps = one - other
    return fractions[[p[pick(gaps[p])] for p in parts for pick in (np.argmin, np.argmax)]]


def negligible(*grids: Floats) -> Floats:
    """A millionth of what is at stake at each rank: the lesser of the holdings below and above.

    With debts a share passes through 0, so the largest on the way there stands for it.
    """
    below = np.abs(grids).max(axis=0)
    above = np.flip(np.abs(1 - np.array(grids)).max(axis=0))
    for k in range(below.ndim - 1):
        below, above = (np.maximum.accumulate(held, axis=k) for held in (below, above))
    return _NEGLIGIBLE * np.minimum(below, np.flip(above))
