"""A test of the Lorenz order between two samples."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import reduce
from math import ceil

import numpy as np
import xarray as xr
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.special import stdtr, stdtrit

from .. import arguments
from ..allocations.allocation import Allocation, counted_rows
from ..arrays import Floats, Mask
from ..errors import InputError, warn
from ..jobs import check_executor
from ..measures import LorenzMap
from ..measures.checks import matched_resources
from ..measures.lorenz_map import solution_of
from ..measures.orders.sides import Side
from .estimate import Estimate, independent_difference, satterthwaite
from .inference import gini_target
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
# A gap below this is the solver's rounding.
_ROUNDING = 1e-8
_UNSURE = "A few rows or clusters carry the variance, so the p-values may be too small."
# Limits on memory: replicates that are drawn from, and pairs of a row and a rank held at a time.
_MOST_REPLICATES, _BLOCK = 2000, 4_000_000


@dataclass(frozen=True, eq=False, repr=False)
class DominanceTest:
    """The evidence against "the first is at least as equal as the second in the Lorenz order".

    `p_value` is how often chance would give so bad a violation, were the two populations alike, and
    `reverse_p_value` is the same with the samples swapped. One of at most 1 − `level` rejects.
    `unsure` says that a few rows or clusters carry a sample's variance, so that p may be too small.

    The worst violation, measured in standard errors, is at `rank` and in `resource`, where the
    first's share less the second's is `gap`. A gap above 0 means that there is no violation at all.

    `gaps` has, by rank and resource, ``gap``, ``standard_error`` and ``significant``. That is −1
    where the first holds significantly less, 1 where it holds more, and else 0. All three are NaN
    at ranks that were not tested.
    """

    p_value: float
    rank: tuple[float, ...]
    resource: str
    gap: float
    reverse_p_value: float
    level: float
    gaps: xr.Dataset
    unsure: bool

    @property
    def sentence(self) -> str:
        """What may be concluded, in words."""
        return f"{self._conclusion()} {_UNSURE}" if self.unsure else self._conclusion()

    def _conclusion(self) -> str:
        less, more = (bool((self.gaps["significant"] == side).any()) for side in (-1, 1))
        if not less:
            other = (
                f"The reverse is rejected (p = {self.reverse_p_value:.2g}), so the samples agree "
                "with the first being more equal, though no test can prove that."
                if more
                else f"Nor is the reverse (p = {self.reverse_p_value:.2g}): chance could explain "
                "the gaps, which does not show that there are none."
            )
            return (
                "That the first is at least as equal as the second is not rejected "
                f"(p = {self.p_value:.2g}). {other}"
            )
        other = (
            f"Elsewhere it holds significantly more (p = {self.reverse_p_value:.2g}), so the "
            "Lorenz maps cross."
            if more
            else "Nowhere does it hold significantly more, so the samples agree with the second "
            "being more equal, though no test can prove that."
        )
        return (
            "That the first is at least as equal as the second is rejected "
            f"(p = {self.p_value:.2g}): below the rank ({', '.join(f'{r:g}' for r in self.rank)}) "
            f"its share of {self.resource} is lower by {-self.gap:.2g}. {other}"
        )

    def __repr__(self) -> str:
        return f"<DominanceTest: {self.sentence}>"

    def __str__(self) -> str:
        return self.sentence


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
) -> DominanceTest:
    """Test that the first population is at least as equal as the second in the Lorenz order.

    A small p-value says that, at some rank, the first holds less of some resource than chance
    explains. A large one proves nothing.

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
    check_executor(executor)
    if resampling is None:
        resampling = Bootstrap(seed=seed) if getattr(first, "dimension", 0) > 2 else Linearization()
    samples = two_samples(first, second, resampling, paired)
    names = samples[0].allocation.names
    order = matched_resources(names, samples[1].allocation.names)
    sizes = [_effective_rows(sample.allocation) for sample in samples]
    units = 1 + min(part.freedom for sample in samples for part in sample.scheme.values())
    axis, tested = _grid(len(names), sizes, units, ranks)
    corners = axis[np.argwhere(tested)]

    noises = _noises(samples, order, corners, paired, rng, executor, progress)
    pairs = zip(*(noise.estimates for noise in noises), strict=True)
    gaps = [reduce(independent_difference, pair) for pair in pairs]

    gap, error = np.array([(e.value, e.standard_error) for e in gaps]).T
    flattery = _FLATTERY * (sizes[0] ** -0.5 - sizes[1] ** -0.5) * error
    beyond = np.abs(gap) - _ROUNDING - np.maximum(np.sign(gap) * flattery, 0)
    for sample, own in zip(samples, (None, order), strict=True):
        if sample.lorenz.summarized:
            side = Side(solution_of(sample.lorenz), own)
            beyond -= side.error([axis] * len(names))[tested].ravel()
    score = np.sign(gap) * np.maximum(beyond, 0) / np.maximum(error, _ROUNDING)
    lower, higher = _p_values(score, gaps, noises, draws, rng)
    rejects = 1 - level + 1e-12
    significant = (higher <= rejects) * (score > 0) * 1.0 - (lower <= rejects) * (score < 0)
    linearized = (sample for sample in samples if isinstance(sample.resampling, Linearization))
    if unsure := any(s.spread(gini_target(s, 2), None, False).doubt() for s in linearized):
        warn(_UNSURE)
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
    )


@dataclass(frozen=True, eq=False)
class _Noise:
    """One sample's shares, with the independent parts of their errors, each part × share.

    The squares of `parts` add up to the sampling variance, and those of `between` to the rest.
    """

    estimates: list[Estimate]
    parts: Floats
    between: Floats

    @staticmethod
    def of(spread: Spread, seed: int) -> _Noise:
        estimates = spread.estimates(level=0.95)
        parts = -np.sqrt(spread.scheme[0].scale)[:, None] * spread.deviations[0]
        if len(parts) > _MOST_REPLICATES:
            each = np.arange(len(parts))
            pool = np.random.default_rng(seed).permutation(each) % _MOST_REPLICATES
            parts = csr_array((np.ones(len(each)), (pool, each))) @ parts
        variances = np.array([(e.sampling_variance, e.imputation_variance) for e in estimates])
        return _Noise(estimates, *map(_centred, (parts, spread.values), variances.T))

    @staticmethod
    def joined(blocks: tuple[_Noise, ...]) -> _Noise:
        return _Noise(
            [estimate for block in blocks for estimate in block.estimates],
            np.hstack([block.parts for block in blocks]),
            np.hstack([block.between for block in blocks]),
        )


def _noises(
    samples: tuple[Sample, Sample],
    order: list[int],
    ranks: Floats,
    paired: bool,
    rng: Generator,
    executor: Executor | None,
    progress: bool,
) -> list[_Noise]:
    """One for each sample, or one for the difference of a pair."""
    # New solves take all ranks at once, since they are what takes the time.
    rows = max(len(s.allocation) for s in samples) if all(s.linear for s in samples) else 1
    seeds, found = rng.integers(2**32, size=2), []
    for block in np.array_split(ranks, min(ceil(len(ranks) * rows / _BLOCK), len(ranks))):
        one = _shares(samples[0], block, sorted(order), executor, progress)
        other = _shares(samples[1], block, order, executor, progress)
        found.append([*map(_Noise.of, [one.minus(other)] if paired else [one, other], seeds)])
    return [_Noise.joined(blocks) for blocks in zip(*found, strict=True)]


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
    lower, higher = (
        1 - np.searchsorted(np.sort((side * chance).max(axis=1)), side * score - 1e-9) / (draws + 1)
        for side in (-1, 1)
    )
    return lower, higher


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


def _shares(
    sample: Sample, ranks: Floats, order: list[int], executor: Executor | None, progress: bool
) -> Spread:
    """With the first sample's resource j at this one's position `order[j]`."""
    own = ranks[:, np.argsort(order)]
    spread = sample.spread(Targets(own[:0], own), executor, progress)
    columns = np.arange(own.size).reshape(own.shape)[:, order].ravel()
    deviations = [block[:, columns] for block in spread.deviations]
    return replace(spread, values=spread.values[:, columns], deviations=deviations)


def _effective_rows(allocation: Allocation) -> float:
    """Kish's: how many rows of equal weight would do as well."""
    weights = counted_rows(allocation.implicates[0])[1]
    return 1 / float(weights @ weights)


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
