"""Standard errors and confidence intervals for the S-Gini."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations.allocation import Allocation, derived, implicate_rows
from ..allocations.lognormal import is_lognormal
from ..allocations.summary import part_means
from ..arrays import Floats, Indices
from ..errors import InputError
from ..jobs import check_executor, run_all
from ..measures import LorenzMap
from ..measures.checks import require_allocation
from ..measures.lorenz_map import map_of, solution_of
from ..measures.solution import solve
from .estimate import Estimate, by_rubins_rules, independent_difference
from .resampling import Bootstrap, Replicate, ReplicateWeights, Scheme

Resampling = Bootstrap | ReplicateWeights


def estimate_gini(
    sample: Allocation | LorenzMap,
    delta: ArrayLike = 2,
    *,
    resampling: Resampling | None = None,
    level: float = 0.95,
    executor: Executor | None = None,
    progress: bool = True,
) -> Estimate:
    """A sample's S-Gini, with its standard error and confidence interval.

    Parameters
    ----------
    sample
        An allocation, or its map. Pass ``LorenzMap(allocation, exact=True)`` to rule out a summary.
    delta
        The inequality aversion, as for `LorenzMap.gini`.
    resampling
        A `Bootstrap`, by default of 200 replicates with seed 0, or `ReplicateWeights`.
    level
        The interval's confidence level.
    executor, progress
        Where the replicates are solved, and whether a long job shows a bar.

    Examples
    --------
    >>> e = estimate_gini(Allocation([1, 2, 3, 4, 10]), resampling=Bootstrap(50, seed=1))
    >>> round(e.value, 3), e.interval[0] < e.value < e.interval[1]
    (0.4, True)
    """
    level = _checked_level(level)
    check_executor(executor)
    design = _Design.checked(sample, delta, resampling, stream=0)
    return design.solve(executor, progress).estimate(level)


def estimate_difference(
    first: Allocation | LorenzMap,
    second: Allocation | LorenzMap,
    delta: ArrayLike = 2,
    *,
    resampling: Resampling | tuple[Resampling, Resampling] | None = None,
    paired: bool = False,
    level: float = 0.95,
    executor: Executor | None = None,
    progress: bool = True,
) -> Estimate:
    """The first sample's S-Gini minus the second's, with its standard error and interval.

    The arguments are those of `estimate_gini`, and `resampling` may be one for each sample.
    The samples are taken to be independent, like two waves of a survey, unless `paired`: then
    their replicates and implicates are matched one to one. That suits the same rows before and
    after tax, and two groups from one survey with its replicate weights.
    """
    level = _checked_level(level)
    check_executor(executor)
    resampling = Bootstrap() if resampling is None else resampling
    both = resampling if isinstance(resampling, tuple | list) else (resampling, resampling)
    if len(both) != 2:
        raise InputError("resampling must be one for both samples, or a pair: one for each.")
    designs = (
        _Design.checked(first, delta, both[0], stream=0),
        _Design.checked(second, delta, both[1], stream=0 if paired else 1),
    )
    if paired:
        _check_pair(*designs)
    elif isinstance(both[0], ReplicateWeights) and both[0] is both[1]:
        raise InputError(
            "Samples that share their replicate weights are not independent. Pass paired=True, "
            "or a pair of ReplicateWeights: one for each sample."
        )
    one, other = (design.solve(executor, progress) for design in designs)
    if paired:
        return one.minus(other).estimate(level)
    return independent_difference(one.estimate(level), other.estimate(level))


@dataclass(frozen=True, eq=False)
class _Ginis:
    """The S-Gini of each implicate, and of each of its replicates."""

    values: Floats
    replicated: Floats
    scheme: Scheme
    summarized: bool

    def minus(self, other: _Ginis) -> _Ginis:
        return _Ginis(
            self.values - other.values,
            self.replicated - other.replicated,
            self.scheme,
            self.summarized or other.summarized,
        )

    def estimate(self, level: float) -> Estimate:
        within = self.scheme.variance(self.values, self.replicated)
        return by_rubins_rules(self.values, within, self.scheme.freedom, level, self.summarized)


@dataclass(frozen=True, eq=False)
class _Design:
    """A sample and how to resample it, checked before anything is solved."""

    sample: Allocation | LorenzMap
    allocation: Allocation
    deltas: Floats
    resampling: Resampling
    scheme: Scheme

    @staticmethod
    def checked(
        sample: Allocation | LorenzMap, delta: ArrayLike, resampling: Resampling | None, stream: int
    ) -> _Design:
        allocation = sample.allocation if isinstance(sample, LorenzMap) else sample
        require_allocation(allocation)
        if is_lognormal(allocation):
            raise InputError(
                "A lognormal allocation is a distribution, not a sample, and has no sampling "
                "error. Build an Allocation from data or from random draws."
            )
        resampling = Bootstrap() if resampling is None else resampling
        if not isinstance(resampling, Resampling):
            raise InputError(
                f"resampling must be a Bootstrap or ReplicateWeights, not a "
                f"{type(resampling).__name__}. Pass Bootstrap(replicates, seed), or "
                "ReplicateWeights(weights, method)."
            )
        deltas = arguments.per_resource("delta", delta, allocation.dimension, low=1, infinite=True)
        scheme = resampling._scheme(allocation, stream)
        return _Design(sample, allocation, deltas, resampling, scheme)

    @property
    def implicates(self) -> list[object]:
        labels = self.allocation.implicate
        return (
            [] if labels is None else [labels[rows[0]] for rows in implicate_rows(self.allocation)]
        )

    def solve(self, executor: Executor | None, progress: bool) -> _Ginis:
        lorenz = self.sample if isinstance(self.sample, LorenzMap) else LorenzMap(self.sample)
        tasks, importance = [], solution_of(lorenz).importance
        for part, replicates in zip(lorenz.implicates, self.scheme.replicates, strict=False):
            shared = part.allocation.values, part.names, part.cell_of_row, importance, self.deltas
            tasks += [(*shared, one, number) for number, one in enumerate(replicates, 1)]
        ginis = np.array(run_all(_replicate_gini, tasks, "replicate", executor, progress))
        values = np.array([part.gini(self.deltas) for part in lorenz.implicates])
        replicated = ginis.reshape(len(self.scheme.replicates), -1)
        return _Ginis(values, replicated, self.scheme, lorenz.summarized)


def _replicate_gini(
    values: Floats,
    names: tuple[str, ...],
    cell_of_row: Indices,
    importance: Floats | None,
    deltas: Floats,
    replicate: Replicate,
    number: int,
) -> float:
    """Rows stay with those that share their cell, so a summary's own error cancels out."""
    weights = replicate.weights()
    rows = (weights > 0) & (cell_of_row >= 0)
    try:
        if not rows.any():
            raise InputError("No row has any weight in it.")
        parts = pd.factorize(cell_of_row[rows])[0]
        points, mass = part_means(parts, values[rows], weights[rows] / weights.max())
        return map_of(solve(derived(points, mass, names), True, importance)).gini(deltas)
    except InputError as error:
        raise InputError(
            f"Replicate {number} has no S-Gini, so this sample is too small or too uneven for a "
            f"standard error. {error}"
        ) from None


def _check_pair(first: _Design, second: _Design) -> None:
    if first.implicates != second.implicates:
        raise InputError("Paired samples need the same implicates, in the same order.")
    if isinstance(first.resampling, Bootstrap) or isinstance(second.resampling, Bootstrap):
        one, other = first.allocation, second.allocation
        same_rows = len(one) == len(other) and all(
            map(np.array_equal, implicate_rows(one), implicate_rows(other))
        )
        if first.resampling is not second.resampling or not same_rows:
            raise InputError(
                "A paired bootstrap takes one Bootstrap, and samples with the same rows. To "
                "compare two groups, keep every row in both, with a weight of 0 outside the group."
            )
    elif (
        first.resampling.method != second.resampling.method
        or len(first.scheme.replicates) != len(second.scheme.replicates)
        or not np.array_equal(first.scheme.scale, second.scheme.scale)
    ):
        raise InputError(
            "Paired samples need the same replicates. Take both sets of weights from the same "
            "columns and implicates, with one method."
        )


def _checked_level(level: float) -> float:
    level = arguments.number("level", level)
    if not 0 < level < 1:
        raise InputError(f"level must be strictly between 0 and 1, such as 0.95, not {level:g}.")
    return level
