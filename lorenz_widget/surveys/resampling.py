"""Ways to weight a sample again, so that the spread of the results measures sampling error."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations import Allocation
from ..allocations.allocation import implicate_rows
from ..arrays import Floats, Indices, Mask
from ..data.columns import quote
from ..errors import InputError

_METHODS = ("bootstrap", "brr", "jackknife", "sdr")


class Replicate(Protocol):
    def weights(self) -> Floats:
        """One implicate's weights in this replicate."""


@dataclass(frozen=True, eq=False)
class Scheme:
    """Replicates for each implicate, or for the first alone, and how to read their spread.

    A variance is Σ scale · (replicate − centre)², where the centre is the replicates' mean if
    `about_mean`, and else the full sample's value.
    """

    replicates: list[list[Replicate]]
    scale: Floats
    about_mean: bool
    freedom: float

    def variance(self, values: Floats, replicated: Floats) -> float:
        """The mean over implicates, from their values and their replicates' (implicate × R)."""
        centres = replicated.mean(axis=1) if self.about_mean else values[: len(replicated)]
        return float(np.mean((replicated - centres[:, None]) ** 2 @ self.scale))


class Bootstrap:
    """Draw the sample's rows or clusters again, with replacement, within strata.

    This is the rescaling bootstrap of Rao and Wu: of a stratum's n units, n − 1 are drawn, and
    their weights multiplied by n / (n − 1).

    Parameters
    ----------
    replicates : int
        How many samples are solved in all. Implicates share them out evenly.
    seed : int
        The same seed gives the same result, on any executor.
    cluster, strata : one label for each row, optional
        A cluster's label need only be distinct within its stratum.
    """

    def __init__(
        self,
        replicates: int = 200,
        seed: int = 0,
        *,
        cluster: ArrayLike | None = None,
        strata: ArrayLike | None = None,
    ) -> None:
        self.replicates = arguments.whole_number("replicates", replicates, low=2)
        self.seed = arguments.whole_number("seed", seed, low=0)
        self._cluster, self._strata = cluster, strata

    def __repr__(self) -> str:
        return f"<Bootstrap of {self.replicates:,} replicates, seed {self.seed}>"

    def _scheme(self, allocation: Allocation, stream: int) -> Scheme:
        """Samples that are resampled apart take different `stream`s of random numbers."""
        size, groups = len(allocation), implicate_rows(allocation)
        cluster, _ = _codes("cluster", self._cluster, np.arange(size))
        strata, names = _codes("strata", self._strata, np.zeros(size, dtype=np.intp))
        count = max(-(-self.replicates // len(groups)), 2)
        replicates: list[list[Replicate]] = []
        freedom = len(groups) * (count - 1)
        for position, rows in enumerate(groups):
            units, unit_of_row = np.unique(strata[rows] * size + cluster[rows], return_inverse=True)
            present, sizes = np.unique(units // size, return_counts=True)
            if sizes.min() < 2:
                raise self._too_few(names[present[sizes.argmin()]])
            freedom = min(freedom, len(units) - len(sizes))
            weights = allocation.weights[rows]
            seeds = ((self.seed, stream, position, number) for number in range(count))
            replicates.append([_Draw(weights, unit_of_row, sizes, seed) for seed in seeds])
        return Scheme(replicates, np.full(count, 1 / (count - 1)), True, freedom)

    def _too_few(self, stratum: object) -> InputError:
        unit = "row" if self._cluster is None else "cluster"
        if self._strata is None:
            return InputError(f"One {unit} shows no sampling error. Give at least two.")
        return InputError(
            f"The stratum {quote(stratum)} has a single {unit}, which shows no sampling error. "
            "Merge it with a similar stratum."
        )


class ReplicateWeights:
    """The replicate weights that come with a survey, and carry its design.

    Parameters
    ----------
    weights : array or table, rows × R
        Full weights, not multipliers, in the allocation's row order. With implicates, give them
        for all rows, or for the first implicate's alone, which then supplies the sampling error.
        A row whose own weight is 0 stays out of every replicate.
    method
        How the survey made them. The variance is the sum of squared deviations times 1 / (R − 1)
        for "bootstrap", 1 / (R (1 − fay)²) for "brr", (R − 1) / R for "jackknife", and 4 / R for
        "sdr" (successive differences). Deviations are from the full sample's value, but for the
        bootstrap from the replicates' mean.
    fay : float
        Fay's coefficient, for "brr".
    scale : one number or R, optional
        Replaces the method's factor, as a stratified jackknife needs.
    """

    def __init__(
        self,
        weights: ArrayLike,
        method: Literal["bootstrap", "brr", "jackknife", "sdr"],
        *,
        fay: float = 0,
        scale: ArrayLike | None = None,
    ) -> None:
        if method not in _METHODS:
            raise InputError(
                f"method must be one of {', '.join(map(repr, _METHODS))}, not {method!r:.60}. "
                "The survey's documentation says how its replicate weights were made."
            )
        fay = arguments.number("fay", fay, low=0, high=1)
        if fay == 1 or (fay and method != "brr"):
            raise InputError('fay must be below 1, and goes only with the method "brr".')
        self.method, self._weights = method, _checked_matrix(weights)
        self.replicates = count = self._weights.shape[1]
        usual = {
            "bootstrap": 1 / (count - 1),
            "brr": 1 / (count * (1 - fay) ** 2),
            "jackknife": (count - 1) / count,
            "sdr": 4 / count,
        }
        factors = arguments.numbers("scale", usual[method] if scale is None else scale, low=0)
        if factors.shape not in ((), (count,)):
            raise InputError(f"scale must be one number, or one for each of {count} replicates.")
        self._scale = np.full(count, factors)

    def __repr__(self) -> str:
        return f"<ReplicateWeights: {self.replicates:,} by {self.method}>"

    def _scheme(self, allocation: Allocation, stream: int) -> Scheme:
        groups = implicate_rows(allocation)
        if len(self._weights) == len(allocation):
            blocks = [self._weights[rows] for rows in groups]
        elif allocation.implicate is not None and len(self._weights) == len(groups[0]):
            blocks = [self._weights]
        else:
            first = f" ({len(groups[0]):,} in the first implicate)" if len(groups) > 1 else ""
            raise InputError(
                f"The replicate weights have {len(self._weights):,} rows, and the allocation "
                f"{len(allocation):,}{first}. Take both from the same rows of the table."
            )
        counted = [allocation.weights[rows] > 0 for rows in groups]
        replicates: list[list[Replicate]] = [
            [_Column(column, mask) for column in block.T]
            for block, mask in zip(blocks, counted, strict=False)
        ]
        return Scheme(replicates, self._scale, self.method == "bootstrap", self.replicates - 1)


@dataclass(frozen=True, eq=False)
class _Draw:
    """Drawn where it is solved, so that only one replicate's weights are held at a time."""

    base: Floats
    unit_of_row: Indices
    sizes: Indices
    seed: tuple[int, ...]

    def weights(self) -> Floats:
        # Units are numbered stratum by stratum.
        ends, draws = np.cumsum(self.sizes), self.sizes - 1
        drawn = np.random.default_rng(self.seed).integers(
            np.repeat(ends - self.sizes, draws), np.repeat(ends, draws)
        )
        factors = np.bincount(drawn, minlength=ends[-1]) * np.repeat(self.sizes / draws, self.sizes)
        return self.base * factors[self.unit_of_row]


@dataclass(frozen=True, eq=False)
class _Column:
    column: Floats
    counted: Mask

    def weights(self) -> Floats:
        return self.column * self.counted


def _codes(name: str, labels: Any, default: Indices) -> tuple[Indices, Any]:
    if labels is not None and np.shape(labels) != default.shape:
        raise InputError(
            f"{name} must have one label for each of the allocation's {len(default):,} rows, "
            f"such as table[{name!r}]; its shape is {np.shape(labels)}."
        )
    codes, distinct = pd.factorize(pd.Series(default if labels is None else labels))
    if (codes < 0).any():
        raise InputError(f"{name} is missing at position {codes.argmin()}. Label every row.")
    return codes, distinct


def _checked_matrix(weights: ArrayLike) -> Floats:
    try:
        raw = np.asarray(weights)
        matrix = (np.where(pd.isna(raw), np.nan, raw) if raw.dtype == object else raw).astype(float)
    except (TypeError, ValueError):
        raise InputError(
            "Replicate weights must be numbers. Pass the columns themselves, such as "
            'table.filter(like="repwt").'
        ) from None
    if matrix.ndim != 2 or matrix.shape[1] < 2:
        raise InputError(
            "Replicate weights need a row for each row of data and at least two columns; "
            f"their shape is {matrix.shape}."
        )
    if (wrong := np.argwhere(~(np.isfinite(matrix) & (matrix >= 0)))).size:
        row, column = wrong[0]
        raise InputError(
            f"{len(wrong):,} replicate weights are missing, infinite or negative, first "
            f"{matrix[row, column]:g} at row {row}, column {column}. Use 0 for a row that a "
            "replicate leaves out."
        )
    return matrix
