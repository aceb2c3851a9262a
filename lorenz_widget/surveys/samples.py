"""Samples with their designs, checked before anything is solved."""

from concurrent.futures import Executor
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations.allocation import Allocation, derived, implicate_rows, renamed, row_labels
from ..allocations.lognormal import is_lognormal
from ..allocations.what_if import observed
from ..errors import InputError, warn
from ..jobs import check_executor
from ..measures import LorenzMap
from ..measures.checks import require_allocation
from .doubts import share_rows
from .resampling import Bootstrap, ReplicateWeights, Resampling, scheme_of
from .spread import Spread, spread_of
from .targets import Targets
from .what_ifs import is_reshaped

_AS_OBSERVED = (
    "This what-if of σ or ρ is treated as if it had been observed, so its standard errors may be "
    "from half to three times the truth."
)


class Sample:
    """`allocation` holds the rows that were drawn, so for a what-if it is the observed data."""

    def __init__(
        self,
        given: Allocation | LorenzMap,
        resampling: Resampling | None,
        executor: Executor | None = None,
        progress: bool = False,
        stream: int = 0,
    ) -> None:
        check_executor(executor)
        self.given, self.executor, self.progress = given, executor, progress
        self.resampling = resampling
        design = Bootstrap() if resampling is None else resampling
        allocation = given.allocation if isinstance(given, LorenzMap) else given
        require_allocation(allocation)
        if is_lognormal(allocation):
            raise InputError(
                "A lognormal allocation is a distribution, not a sample, and has no sampling "
                "error. Build an Allocation from data or from random draws."
            )
        self.allocation = renamed(observed(allocation), allocation.names)
        try:
            self.scheme = scheme_of(design, self.allocation, stream)
        except InputError:
            if len(self.allocation) == len(allocation):
                raise
            # The design may be one for the pieces into which a new ρ split the rows.
            pieces = allocation.values, allocation.weights, allocation.names, allocation.implicate
            self.given = self.allocation = derived(*pieces)
            self.scheme = scheme_of(design, self.allocation, stream)
            warn(f"{_AS_OBSERVED} Give the design of the observed rows.")
        if self.linear and is_reshaped(allocation):
            warn(f"{_AS_OBSERVED} Use Bootstrap, or ReplicateWeights without linearize.")

    @cached_property
    def lorenz(self) -> LorenzMap:
        return self.given if isinstance(self.given, LorenzMap) else LorenzMap(self.given)

    @property
    def linear(self) -> bool:
        return any(replicates.linear for replicates in self.scheme.values())

    def spread(self, targets: Targets) -> Spread:
        if self.linear:
            targets.check_linear()
        return spread_of(self.lorenz, self.scheme, targets, self.executor, self.progress)

    def gini_spread(self, delta: ArrayLike) -> Spread:
        count = self.allocation.dimension
        deltas = arguments.per_resource("delta", delta, count, low=1, infinite=True)
        return self.spread(Targets(deltas[None], np.empty((0, count))))


def two_samples(
    first: Allocation | LorenzMap,
    second: Allocation | LorenzMap,
    resampling: Resampling | tuple[Resampling, Resampling] | None,
    paired: bool,
    executor: Executor | None,
    progress: bool,
) -> tuple[Sample, Sample]:
    both = resampling if isinstance(resampling, tuple | list) else (resampling, resampling)
    if len(both) != 2:
        raise InputError("resampling must be one for both samples, or a pair: one for each.")
    one = Sample(first, both[0], executor, progress)
    other = Sample(second, both[1], executor, progress, stream=0 if paired else 1)
    if paired:
        _check_pair(one, other)
    elif isinstance(both[0], ReplicateWeights) and both[0] is both[1]:
        raise InputError(
            "Samples that share their replicate weights are not independent. Pass paired=True, "
            "or a pair of ReplicateWeights: one for each sample."
        )
    elif share_rows(one.allocation, other.allocation):
        warn(
            "The two samples seem to share rows, but are taken to be independent, so the standard "
            "error may be many times too large. Pass paired=True, with every row in both samples "
            "and a weight of 0 where it does not belong."
        )
    return one, other


def checked_level(level: float) -> float:
    level = arguments.number("level", level)
    if not 0 < level < 1:
        raise InputError(f"level must be strictly between 0 and 1, such as 0.95, not {level:g}.")
    return level


def _check_pair(first: Sample, second: Sample) -> None:
    if _implicates(first.allocation) != _implicates(second.allocation):
        raise InputError("Paired samples need the same implicates, in the same order.")
    one, other = first.resampling, second.resampling
    if isinstance(one, ReplicateWeights) and isinstance(other, ReplicateWeights):
        ours, theirs = (next(iter(sample.scheme.values())).scale for sample in (first, second))
        alike = one.method == other.method and first.scheme.keys() == second.scheme.keys()
        if not alike or not np.array_equal(ours, theirs):
            raise InputError(
                "Paired samples need the same replicates. Take both sets of weights from the same "
                "columns and implicates, with one method."
            )
    elif one is not other or not _same_rows(first.allocation, second.allocation):
        raise InputError(
            "Pairing takes one Bootstrap or Linearization, and samples with the same rows in the "
            "same order. To compare two groups, keep every row in both, with a weight of 0 outside "
            "the group."
        )


def _implicates(allocation: Allocation) -> list[object]:
    labels = allocation.implicate
    return [] if labels is None else [labels[rows[0]] for rows in implicate_rows(allocation)]


def _same_rows(one: Allocation, other: Allocation) -> bool:
    """Rows with labels of their own, such as a panel's next wave, are taken by position."""
    ours, theirs = row_labels(one), row_labels(other)
    if not (ours is None or theirs is None or ours.equals(theirs)) and ours.isin(theirs).any():
        return False
    return len(one) == len(other) and all(
        map(np.array_equal, implicate_rows(one), implicate_rows(other))
    )
