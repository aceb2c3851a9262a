"""Standard errors and confidence intervals for the S-Gini and for shares."""

from __future__ import annotations

from concurrent.futures import Executor

import numpy as np
from numpy.typing import ArrayLike

from ..allocations.allocation import Allocation
from ..errors import warn
from ..measures import LorenzMap
from ..measures.checks import checked_rank, matched_resources
from .estimate import Estimate, independent_difference
from .resampling import Resampling
from .samples import Sample, checked_level, two_samples
from .spread import Spread
from .targets import Targets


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

    `sample` is an allocation or its map, and ``LorenzMap(allocation, exact=True)`` rules out a
    summary. `delta` is as for `LorenzMap.gini`, and `level` is the interval's confidence level.

    `resampling` is a `Bootstrap`, by default of 200 replicates with seed 0; a `Linearization`,
    which needs no new solve; or a survey's `ReplicateWeights`. Replicates are solved on `executor`,
    and a long job shows a bar unless `progress` is false.

    >>> from lorenz_widget.surveys import Bootstrap
    >>> e = estimate_gini(Allocation([1, 2, 3, 4, 10]), resampling=Bootstrap(50, seed=1))
    >>> round(e.value, 3), e.interval[0] < e.value < e.interval[1]
    (0.4, True)
    """
    level = checked_level(level)
    return _estimates(Sample(sample, resampling, executor, progress).gini_spread(delta), level)[0]


def estimate_shares(
    sample: Allocation | LorenzMap,
    rank: ArrayLike,
    *,
    resampling: Resampling | None = None,
    level: float = 0.95,
    executor: Executor | None = None,
    progress: bool = True,
) -> tuple[Estimate, ...]:
    """The share of each resource held below `rank`, with its standard error and interval.

    The estimates are in the order of the allocation's names. `sample`, `resampling`, `level`,
    `executor` and `progress` are as for `estimate_gini`.
    """
    level = checked_level(level)
    checked = Sample(sample, resampling, executor, progress)
    count = checked.allocation.dimension
    targets = Targets(np.empty((0, count)), checked_rank(rank, count)[None])
    return tuple(_estimates(checked.spread(targets), level))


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

    `first` and `second` are allocations or their maps. They count as independent, like two waves of
    a survey, unless `paired` is true. That matches their replicates and implicates one to one,
    which suits the same rows before and after tax, and two groups from one survey.

    `resampling` is one for both samples, or a pair with one for each. It, `delta`, `level`,
    `executor` and `progress` are as for `estimate_gini`.
    """
    level = checked_level(level)
    samples = two_samples(first, second, resampling, paired, executor, progress)
    names = [sample.allocation.names for sample in samples]
    one, deltas = samples[0].gini_spread(delta), np.asarray(delta)
    if len(np.unique(deltas)) > 1:
        # Each δ stays with its resource, in whatever order the second sample has them.
        deltas = deltas[np.argsort(matched_resources(*names))]
    other = samples[1].gini_spread(deltas)
    if paired:
        return _estimates(one.minus(other), level)[0]
    return independent_difference(*_estimates(one, level), *_estimates(other, level))


def _estimates(spread: Spread, level: float) -> list[Estimate]:
    for doubt in filter(None, (spread.too_small, spread.doubt())):
        warn(doubt)
    return spread.estimates(level)
