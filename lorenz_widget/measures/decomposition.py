"""A change in the S-Gini, split among each resource's own distribution and their pairing.

`js/src/engine/measures/decomposition.ts` takes the same steps.
"""

from __future__ import annotations

from collections import Counter
from itertools import product
from math import lcm

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from ..allocations.allocation import Allocation, counted_rows, derived, marginal_rows
from ..allocations.lognormal import is_lognormal
from ..allocations.normal_grid import normal_copula
from ..arrays import Floats
from ..errors import InputError
from .checks import matched_resources, require_two
from .lorenz_map import LorenzMap, checked_deltas, require_map, solution_of
from .marginals import Marginal
from .quantiles import s_gini
from .solution import solve

# The most boxes that an allocation is solved on, which its implicates share.
_BOXES = 6000
_GRID_SIZES = np.geomspace(32, 1024, 11)
_LEAST_WEIGHT = 1e-13
# In the six orders of three changes, how often one of them follows none, either or both others.
_SHAPLEY = np.array([[2, 1], [1, 2]]) / 6


def decompose(first: LorenzMap, second: LorenzMap, delta: ArrayLike = 2) -> pd.Series:
    """Why the S-Gini of `second` differs from that of `first`, as three parts that add up to it.

    Two allocations of two resources differ in each resource's own distribution, and in how the two
    are paired. A part is the change that one of these makes, averaged over the six orders in which
    they can be changed (its Shapley value). The result is indexed by the resources' names and
    "dependence". Resources are matched as in `compare`, and `delta` is as for `LorenzMap.gini`.

    The parts carry no standard errors, and they account for a change without giving its cause.

    >>> from lorenz_widget import lognormal
    >>> first, second = LorenzMap(lognormal((1, 1), 0)), LorenzMap(lognormal((1, 2), 0.5))
    >>> decompose(first, second).round(2).to_dict()
    {'income': 0.0, 'wealth': 0.15, 'dependence': 0.05}
    """
    require_map("first", first)
    require_map("second", second)
    order = matched_resources(first.names, second.names)
    require_two("Decompositions", first.dimension)
    deltas = checked_deltas(first, delta)
    importance, theirs = (solution_of(each).importance for each in (first, second))
    if not np.isclose(importance[0] / importance[1], theirs[order[0]] / theirs[order[1]]):
        raise InputError("first and second give the resources different importance. Use the same.")
    ones = [_Side(part.allocation, [0, 1]) for part in sorted(first.implicates, key=LorenzMap.gini)]
    twos = [_Side(part.allocation, order) for part in sorted(second.implicates, key=LorenzMap.gini)]
    # Implicates are paired by their Ginis, so that each counts alike and their labels do not.
    count = lcm(len(ones), len(twos))
    pairs = Counter(
        (ones[k * len(ones) // count], twos[k * len(twos) // count]) for k in range(count)
    )
    each = [_parts(sides, deltas, importance, _BOXES / len(pairs)) for sides in pairs]
    parts = np.average(each, axis=0, weights=list(pairs.values()))
    # What the grid misses lies mostly in the pairing. What did not change keeps a part of 0.
    missed = second.gini(deltas[order]) - first.gini(deltas) - parts.sum()
    sizes = np.abs(parts) * (1, 1, 10) + 1e-15
    parts += missed * sizes / sizes.sum()
    return pd.Series(parts, [*first.names, "dependence"], name="change in S-Gini")


class _Steps:
    """A resource's quantile function: its distinct amounts, and the rank at which each ends."""

    def __init__(self, column: Floats, weights: Floats) -> None:
        # Rounded, or amounts that a tax has made equal would come out unequal.
        amounts = (column / (weights @ column)).round(12)
        self.amounts, self.step_of_row = np.unique(amounts, return_inverse=True)
        ends = np.cumsum(np.bincount(self.step_of_row, weights))
        self.ends = ends / ends[-1]
        self.marginal = Marginal(column, weights)

    def lengths(self, delta: float) -> Floats:
        """√(d amount · d rank) at each end, where the ranks that δ heeds count more."""
        ranks = np.append(0, self.ends)
        counted = ranks - (1 - ranks) ** (min(delta, 100) - 0.999)
        return np.sqrt(np.append(np.diff(self.amounts) * (counted[2:] - counted[:-2]), 0))

    def overlaps(self, cuts: Floats) -> sparse.csr_matrix:
        """The ranks that each step has in common with each interval that ends at one of `cuts`."""
        ends = np.union1d(self.ends, cuts)
        places = np.searchsorted(self.ends, ends), np.searchsorted(cuts, ends)
        return sparse.csr_matrix((np.diff(ends, prepend=0), places), (len(self.ends), len(cuts)))


class _Side:
    def __init__(self, allocation: Allocation, order: list[int]) -> None:
        self.allocation = allocation
        self.steps = [_Steps(*marginal_rows(allocation, j)) for j in order]

    def pairing(self, cuts: list[Floats]) -> sparse.coo_matrix:
        """The people in each box of ranks. Ties and heavy rows are spread evenly over theirs."""
        if is_lognormal(self.allocation):
            people = normal_copula(cuts[0], cuts[1], self.allocation.rho)
        else:
            rows = tuple(each.step_of_row for each in self.steps)
            first, second = (
                sparse.diags(1 / np.diff(each.ends, prepend=0).clip(1e-300)) @ each.overlaps(own)
                for each, own in zip(self.steps, cuts, strict=True)
            )
            people = first.T @ sparse.csr_matrix((counted_rows(self.allocation)[1], rows)) @ second
        people = sparse.coo_matrix(people)
        people.data[people.data < _LEAST_WEIGHT] = 0
        people.eliminate_zeros()
        return people


def _cuts(first: _Steps, second: _Steps, delta: float, size: float) -> Floats:
    """The ends of both sides' steps, or about `size` of them, between which means hide least."""
    ends, place = np.unique(np.append(first.ends, second.ends).round(13), return_inverse=True)
    if len(ends) > size:
        each = np.append(first.lengths(delta), second.lengths(delta))
        lengths = np.bincount(place, each).cumsum()
        ends = ends[np.diff(np.floor(size * lengths / lengths[-1]), prepend=0) > 0]
    return np.union1d(ends[ends > 0], 1)


def _parts(sides: tuple[_Side, _Side], deltas: Floats, importance: Floats, boxes: float) -> Floats:
    """From eight allocations on one grid of ranks, which is the finest that `boxes` allows."""
    cuts: list[Floats] = []
    pairings: list[sparse.coo_matrix] = []
    for size in _GRID_SIZES:
        finer = [_cuts(sides[0].steps[j], sides[1].steps[j], deltas[j], size) for j in range(2)]
        people = [side.pairing(finer) for side in sides]
        if pairings and max(each.nnz for each in people) > boxes:
            break
        cuts, pairings = finer, people
    amounts, hidden = {}, np.empty((2, 2))
    for k, j in product(range(2), repeat=2):
        steps, widths = sides[k].steps[j], np.diff(cuts[j], prepend=0)
        amounts[k, j] = steps.overlaps(cuts[j]).T @ steps.amounts / widths
        # Means hide about as much inequality in both resources as they do in each alone.
        pooled, own = Marginal(amounts[k, j], widths), deltas[j : j + 1]
        hidden[k, j] = (steps.marginal.s_gini(own) - pooled.s_gini(own))[0]
    ginis = np.empty((2, 2, 2))
    for a, b, c in product(range(2), repeat=3):
        values = np.column_stack([amounts[a, 0][pairings[c].row], amounts[b, 1][pairings[c].col]])
        solved = solve(derived(values, pairings[c].data, ("", "")), True, importance)
        ginis[a, b, c] = s_gini(solved.welfares(deltas) - hidden[[a, b], [0, 1]], deltas)
    return np.array([(np.diff(ginis, axis=k).squeeze() * _SHAPLEY).sum() for k in range(3)])
