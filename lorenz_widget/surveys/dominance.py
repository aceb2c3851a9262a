"""A test of the Lorenz order between two samples."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import replace
from functools import reduce
from math import ceil
from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtr, stdtrit

from .. import arguments
from ..allocations.allocation import Allocation
from ..arrays import Floats, Mask, summing
from ..errors import InputError, warn
from ..measures import LorenzMap
from ..measures.checks import matched_resources
from ..measures.lorenz_map import solution_of
from ..measures.orders.sides import Side
from .dominance_result import UNSURE, DominanceTest
from .doubts import effective_rows
from .estimate import Estimate, independent_difference, satterthwaite
from .resampling import Bootstrap, Linearization, Resampling
from .samples import Sample, checked_level, two_samples
from .spread import Spread
from .targets import Targets

_AXIS = np.array([0.01, 0.05, *np.arange(1, 10) / 10, 0.95, 0.99, 0.999, 1])
_COARSE_AXIS = np.array([0.25, 0.5, 0.75, 0.9, 1])
# A share is near normal only with this many rows, and clusters, on each side of its rank.
_FEWEST_ROWS, _FEWEST_CLUSTERS = 10, 5
# A sample of n rows holds more below a rank than its population, by up to this over √n standard
# errors. Between samples of one size that cancels.
_FLATTERY = 6
# The Cornish–Fisher shift of a one-sided test at 5%, in standard errors for a skewness of 1.
_SHIFT = 1.07
# Maps that touch at one rank would use up the whole level, so a lead loses this many errors more.
_MARGIN = 0.25
# A gap below this is the solver's rounding.
_ROUNDING = 1e-8
# By number of resources: ranks along each axis of the range in which dominance is concluded.
_RANKS_WITHIN = {1: 141, 2: 15, 3: 6}
# Limits on memory: replicates that are drawn from, and pairs of a row and a rank held at a time.
_MOST_REPLICATES, _BLOCK = 2000, 4_000_000


def dominance_test(
    first: Allocation | LorenzMap,
    second: Allocation | LorenzMap,
    *,
    resampling: Resampling | tuple[Resampling, Resampling] | None = None,
    paired: bool = False,
    ranks: ArrayLike | None = None,
    level: float = 0.95,
    draws: int = 1999,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = True,
    within: tuple[float, float] = (0.2, 0.9),
) -> DominanceTest:
    """Test that the first population is at least as equal as the second in the Lorenz order.

    A small `p_value` says that, at some rank, the first holds less of some resource than chance
    explains. A small `restricted_p_value` says that it holds more of every resource at every rank
    whose coordinates all lie `within` that range. Large ones prove nothing.

    `first`, `second`, `resampling`, `paired`, `executor` and `progress` are as for
    `estimate_difference`, but the default is `Linearization()`, or `Bootstrap()` with three
    resources. `ranks` are the coordinates to test on every axis: by default the tenths, and as far
    into the tails as the smaller sample allows. A gap is significant at 1 − `level`. Chance is
    imitated `draws` times, with random numbers from `seed`.

    >>> logs = np.random.default_rng(0).normal(size=(2, 200, 2))
    >>> wide, narrow = Allocation(np.exp(logs[0])), Allocation(np.exp(logs[1] / 2))
    >>> dominance_test(wide, narrow).p_value < 0.05 < dominance_test(narrow, wide).p_value
    True
    """
    level = checked_level(level)
    draws = arguments.whole_number("draws", draws, low=ceil(1 / (1 - level) - 1e-9) - 1)
    rng = np.random.default_rng(arguments.whole_number("seed", seed, low=0))
    within = _checked_range(within)
    if resampling is None:
        resampling = Bootstrap(seed=seed) if getattr(first, "dimension", 0) > 2 else Linearization()
    samples = two_samples(first, second, resampling, paired, executor, progress)
    names = samples[0].allocation.names
    order = matched_resources(names, samples[1].allocation.names)
    sizes = [effective_rows(sample.allocation) for sample in samples]
    units = 1 + min(part.freedom for sample in samples for part in sample.scheme.values())
    axis, tested = _grid(len(names), sizes, units, ranks)
    inner = np.linspace(*within, _RANKS_WITHIN[len(names)])
    grids = (axis, tested), (inner, np.ones([len(inner)] * len(names), bool))
    corners = np.vstack([lines[np.argwhere(used)] for lines, used in grids])

    noises = _noises(samples, order, corners, paired, rng)
    pairs = zip(*(noise.estimates for noise in noises), strict=True)
    gaps = [reduce(independent_difference, pair) for pair in pairs]

    gap, error = np.array([(e.value, e.standard_error) for e in gaps]).T
    flattery = _FLATTERY * (sizes[0] ** -0.5 - sizes[1] ** -0.5) * error
    beyond = np.abs(gap) - _ROUNDING - np.maximum(np.sign(gap) * flattery, 0)
    for sample, own in zip(samples, (None, order), strict=True):
        if sample.lorenz.summarized:
            side = Side(solution_of(sample.lorenz), own)
            beyond -= np.vstack([side.error([x] * len(names))[used] for x, used in grids]).ravel()
    score = np.sign(gap) * np.maximum(beyond, 0) / np.maximum(error, _ROUNDING)
    count = int(tested.sum()) * len(names)
    ahead, behind = (_restricted_p_value(score[count:], gaps[count:], side) for side in (1, -1))
    gap, error, score = gap[:count], error[:count], score[:count]
    noises = [_Noise(e[:count], p[:, :count], b[:, :count]) for e, p, b in noises]
    lower, higher = _p_values(score, gaps[:count], noises, draws, rng)
    rejects = 1 - level + 1e-12
    significant = (higher <= rejects) * (score > 0) * 1.0 - (lower <= rejects) * (score < 0)
    linearized = (sample for sample in samples if isinstance(sample.resampling, Linearization))
    if unsure := any(sample.gini_spread(2).doubt() for sample in linearized):
        warn(UNSURE)
    worst = np.lexsort((score, lower))[0]
    return DominanceTest(
        round(float(lower.min()), 12),
        tuple(corners[worst // len(names)].tolist()),
        names[worst % len(names)],
        float(gap[worst]),
        round(float(higher.min()), 12),
        level,
        _on_grid(axis, tested, names, gap=gap, standard_error=error, significant=significant),
        unsure,
        ahead,
        behind,
        within,
    )


class _Noise(NamedTuple):
    """One sample's shares, with the independent parts of their errors, each part × share.

    The squares of `parts` add up to the sampling variance, and those of `between` to the rest.
    """

    estimates: NDArray[np.object_]
    parts: Floats
    between: Floats

    @staticmethod
    def of(spread: Spread, seed: int) -> _Noise:
        estimates = spread.estimates(level=0.95)
        parts = -np.sqrt(spread.scheme[0].scale)[:, None] * spread.deviations[0]
        if len(parts) > _MOST_REPLICATES:
            pool = np.random.default_rng(seed).permutation(len(parts)) % _MOST_REPLICATES
            parts = summing(pool, _MOST_REPLICATES) @ parts
        variances = np.array([(e.sampling_variance, e.imputation_variance) for e in estimates])
        return _Noise(np.array(estimates), *map(_centred, (parts, spread.values), variances.T))


def _noises(
    samples: tuple[Sample, Sample], order: list[int], ranks: Floats, paired: bool, rng: Generator
) -> list[_Noise]:
    """One for each sample, or one for the difference of a pair."""
    # New solves take all ranks at once, since they are what takes the time.
    rows = max(len(s.allocation) for s in samples) if all(s.linear for s in samples) else 1
    seeds, found = rng.integers(2**32, size=2), []
    for block in np.array_split(ranks, min(ceil(len(ranks) * rows / _BLOCK), len(ranks))):
        one, other = _shares(samples[0], block, sorted(order)), _shares(samples[1], block, order)
        found.append([*map(_Noise.of, [one.minus(other)] if paired else [one, other], seeds)])
    sides = zip(*found, strict=True)
    return [_Noise(*map(np.hstack, zip(*blocks, strict=True))) for blocks in sides]


def _p_values(
    score: Floats, gaps: list[Estimate], noises: list[_Noise], draws: int, rng: Generator
) -> tuple[Floats, Floats]:
    """For each gap, how often chance makes one as low anywhere, and how often one as high."""
    chance = _chance(noises, draws, rng)
    # The draws know how many replicates there are, but not how few clusters or implicates.
    drawn_freedom = [
        satterthwaite(*((n.estimates[k].standard_error ** 2, len(n.parts) - 1) for n in noises))
        for k in range(len(gaps))
    ]
    tails = stdtr([e.degrees_of_freedom for e in gaps], -np.abs(score))
    score = np.sign(score) * np.abs(stdtrit(drawn_freedom, np.maximum(tails, 1e-100)))
    worst = np.sort([-chance.min(axis=1), chance.max(axis=1)])

    def p_values(side: int) -> Floats:
        reached = (np.searchsorted(draw, side * score - 1e-9) for draw in worst[::-side])
        own, opposite = (1 - count / (draws + 1) for count in reached)
        # A sample that missed its rich both leads and makes the draws lopsided in its favour.
        return np.maximum(own, (own + opposite) / 2)

    return p_values(-1), p_values(1)


def _restricted_p_value(score: Floats, gaps: list[Estimate], side: int) -> float:
    """That of the weakest lead (Davidson and Duclos), allowing for its lopsided error."""
    skewness, kurtosis, freedom = np.array(
        [(e.skewness, e.kurtosis, e.degrees_of_freedom) for e in gaps]
    ).T
    lead = side * score - _MARGIN - _SHIFT * np.maximum(-side * skewness, 0)
    return float(stdtr(np.minimum(freedom, 2 / np.maximum(kurtosis, 1e-9)), -lead).max())


def _checked_range(within: ArrayLike) -> tuple[float, float]:
    ends = arguments.numbers("within", within)
    if ends.shape != (2,) or not 0 < ends[0] < ends[1] < 1:
        raise InputError(
            "within must be a lower and a higher rank, strictly between 0 and 1, such as "
            f"(0.2, 0.9), not {within!r:.60}. At 0 and 1 all Lorenz maps meet."
        )
    return float(ends[0]), float(ends[1])


def _centred(columns: Floats, squares: Floats) -> Floats:
    columns = columns - columns.mean(axis=0)
    return columns * np.sqrt(squares / np.maximum((columns**2).sum(axis=0), 1e-100))


def _chance(noises: list[_Noise], draws: int, rng: Generator) -> Floats:
    """Gaps that chance alone makes, draw × share, each in its own draw's standard errors."""
    gap, variance = np.zeros((2, draws, len(noises[0].estimates)))
    for side, noise in zip((1, -1), noises, strict=False):
        count = len(noise.parts)
        picks = rng.integers(count, size=(draws, count)) + count * np.arange(draws)[:, None]
        times = np.bincount(picks.ravel(), minlength=picks.size).reshape(picks.shape).astype(float)
        error = times @ noise.parts
        variance += (times @ noise.parts**2 - error**2 / count) * count / (count - 1)
        variance += (noise.between**2).sum(axis=0)
        gap += side * error + rng.normal(size=(draws, len(noise.between))) @ noise.between
    return gap / np.sqrt(np.maximum(variance, _ROUNDING**2))


def _shares(sample: Sample, ranks: Floats, order: list[int]) -> Spread:
    """With the first sample's resource j at this one's position `order[j]`."""
    own = ranks[:, np.argsort(order)]
    spread = sample.spread(Targets(own[:0], own))
    columns = np.arange(own.size).reshape(own.shape)[:, order].ravel()
    deviations = [block[:, columns] for block in spread.deviations]
    return replace(spread, values=spread.values[:, columns], deviations=deviations)


def _grid(
    count: int, sizes: list[float], units: int, ranks: ArrayLike | None
) -> tuple[Floats, Mask]:
    """An axis, and which ranks of its grid are tested."""
    usual = _AXIS if count < 3 else _COARSE_AXIS
    axis = np.unique(arguments.numbers("ranks", usual if ranks is None else ranks, low=0, high=1))
    grid = np.array(np.meshgrid(*[axis] * count, indexing="ij"))
    below = grid.prod(axis=0)
    tested = (below > 0) & (below < 1)
    if ranks is None:
        fewer, more = sorted(sizes)
        tail = max(_FEWEST_ROWS / fewer, _FEWEST_CLUSTERS / units)
        above = np.where(grid < 1, 1 - grid, 1).min(axis=0)
        tested &= np.minimum(below, above) >= min(tail, 0.25) - 1e-9
        if count > 1:
            # A strip only a few cells wide holds too much, and by more in the smaller sample.
            wide, narrow = fewer ** (-1 / count), more ** (-1 / count)
            tested &= grid.min(axis=0) >= min(max(wide, 3 * (wide - narrow)), 0.5) - 1e-9
    if not tested.any():
        raise InputError("ranks needs a coordinate strictly between 0 and 1.")
    return axis, tested


def _on_grid(axis: Floats, tested: Mask, names: tuple[str, ...], **columns: Floats) -> xr.Dataset:
    dims, variables = [f"r{j + 1}" for j in range(len(names))], {}
    for title, column in columns.items():
        values = np.full((*tested.shape, len(names)), np.nan)
        values[tested] = column.reshape(-1, len(names))
        variables[title] = [*dims, "resource"], values
    coordinates = {
        dim: (dim, axis, {"long_name": f"rank in {name}"})
        for dim, name in zip(dims, names, strict=True)
    }
    return xr.Dataset(variables, {**coordinates, "resource": np.array(names, dtype=object)})
