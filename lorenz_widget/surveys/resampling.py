"""How a sample was drawn, and which way its sampling error is measured."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations.allocation import Allocation, for_rows, implicate_rows, row_labels, row_sizes
from ..allocations.validation import as_floats
from ..arrays import Floats, Indices, pair_keys
from ..data import find_column
from ..data.columns import quote
from ..errors import InputError, warn
from .replicates import Draws, GivenWeights, Jackknife, Scheme, Units

_METHODS = ("bootstrap", "brr", "jackknife", "sdr")


class _Design:
    """Rows or clusters that were drawn independently within strata."""

    def __init__(self, cluster: ArrayLike | None = None, strata: ArrayLike | None = None) -> None:
        self._cluster, self._strata = cluster, strata

    def _units(self, allocation: Allocation, table: pd.DataFrame | None) -> list[Units]:
        size, found = len(allocation), []
        cluster, _ = _codes("cluster", self._cluster, np.arange(size), allocation, table)
        strata, names = _codes("strata", self._strata, np.zeros(size, np.intp), allocation, table)
        for rows in implicate_rows(allocation):
            keys = pair_keys(strata[rows], cluster[rows], size)
            units, unit_of_row = np.unique(keys, return_inverse=True)
            sizes, weights = np.bincount((units // size).astype(np.intp)), allocation.weights[rows]
            lonely = (sizes == 1) & (np.bincount(strata[rows], weights) > 0)
            if self._strata is not None and lonely.any():
                unit = "row" if self._cluster is None else "cluster"
                raise InputError(
                    f"The stratum {quote(names[lonely.argmax()])} has a single {unit}, which "
                    "shows no sampling error. Merge it with a similar stratum."
                )
            found.append(Units(weights, unit_of_row, sizes[sizes > 0]))
        return found


class Bootstrap(_Design):
    """Draw the sample's rows or clusters again, with replacement, within strata, and solve each.

    This is the rescaling bootstrap of Rao and Wu: of a stratum's n units, n − 1 are drawn, and
    their weights multiplied by n / (n − 1).

    `replicates` samples are solved in all, shared out evenly among any implicates. The same `seed`
    gives the same result on any executor. `cluster` and `strata` have a label for each row, and a
    cluster's label need only be distinct within its stratum.
    """

    def __init__(
        self,
        replicates: int = 200,
        seed: int = 0,
        *,
        cluster: ArrayLike | None = None,
        strata: ArrayLike | None = None,
    ) -> None:
        super().__init__(cluster, strata)
        self.replicates = arguments.whole_number("replicates", replicates, low=2)
        self.seed = arguments.whole_number("seed", seed, low=0)

    def __repr__(self) -> str:
        return f"<Bootstrap of {self.replicates:,} replicates, seed {self.seed}>"

    def _scheme(self, allocation: Allocation, stream: int, table: pd.DataFrame | None) -> Scheme:
        designs = self._units(allocation, table)
        count = max(-(-self.replicates // len(designs)), 2)
        return {
            position: Draws(units, (self.seed, stream, position), count, len(designs))
            for position, units in enumerate(designs)
        }


class Linearization(_Design):
    """Standard errors from each row's influence on the result, with no new solve.

    It serves one or two resources, and draws no random numbers. `cluster` and `strata` are as for
    `Bootstrap`. With neither, the rows were drawn independently of each other.
    """

    def __repr__(self) -> str:
        units = "rows" if self._cluster is None else "clusters"
        return f"<Linearization: independent {units}{'' if self._strata is None else ' in strata'}>"

    def _scheme(self, allocation: Allocation, stream: int, table: pd.DataFrame | None) -> Scheme:
        return dict(enumerate(map(Jackknife, self._units(allocation, table))))


class ReplicateWeights:
    """The replicate weights that come with a survey, and carry its design.

    `weights` are rows × R full weights, not multipliers. With implicates, give them for all rows,
    or for one implicate's alone (an array: the first), which then supplies the sampling error. A
    row whose own weight is 0 stays out of every replicate.

    `method` is how the survey made them. The variance is the sum of squared deviations times
    1 / (R − 1) for "bootstrap", 1 / (R (1 − `fay`)²) for "brr", (R − 1) / R for "jackknife", and
    4 / R for "sdr" (successive differences). `scale`, one number or R, replaces that factor, as a
    stratified jackknife needs. Deviations are from the full sample's value, but for the bootstrap
    from the replicates' mean.

    With `linearize`, a replicate of one or two resources is not solved, but worked out from the
    rows' influences, as in `Linearization`.
    """

    def __init__(
        self,
        weights: ArrayLike,
        method: Literal["bootstrap", "brr", "jackknife", "sdr"],
        *,
        fay: float = 0,
        scale: ArrayLike | None = None,
        linearize: bool = False,
    ) -> None:
        if method not in _METHODS:
            raise InputError(
                f"method must be one of {', '.join(map(repr, _METHODS))}, not {method!r:.60}. "
                "The survey's documentation says how its replicate weights were made."
            )
        fay = arguments.number("fay", fay, low=0, high=1)
        if fay == 1 or (fay and method != "brr"):
            raise InputError('fay must be below 1, and goes only with the method "brr".')
        self.method, self.linearize = method, bool(linearize)
        self._weights = _checked_matrix(weights)
        # One column is enough to match a table's rows by.
        self._column = weights.iloc[:, 0].copy() if isinstance(weights, pd.DataFrame) else None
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
        how = ", linearized" if self.linearize else ""
        return f"<ReplicateWeights: {self.replicates:,} by {self.method}{how}>"

    def _scheme(self, allocation: Allocation, stream: int, table: pd.DataFrame | None) -> Scheme:
        scheme: Scheme = {}
        about_mean = self.method == "bootstrap"
        for position, own in self._rows(allocation).items():
            rows = implicate_rows(allocation)[position]
            weights, block = allocation.weights[rows], self._weights[own]
            sizes = row_sizes(allocation)[rows]
            block[weights == 0] = 0
            if (blank := np.isnan(block[:, 0])).any():
                raise InputError(
                    f"The replicate weights are missing in {blank.sum():,} rows that count, first "
                    f"at row {own[blank.argmax()]}. Use 0 for a row that a replicate leaves out."
                )
            _check_full(block.mean(axis=1), weights / np.maximum(sizes, 1e-300))
            block *= sizes[:, None]
            scheme[position] = GivenWeights(block, self._scale, about_mean, self.linearize)
        return scheme

    def _rows(self, allocation: Allocation) -> dict[int, Indices]:
        """For each implicate that these weights cover, which of their rows go with its own."""
        groups, count = implicate_rows(allocation), len(self._weights)
        try:
            matched = self._match(allocation)
            return {position: matched[rows] for position, rows in enumerate(groups)}
        except InputError as error:
            failure = error
        if allocation.implicate is not None:
            parts = allocation.implicates
            # They are the first implicate's, unless they have the labels of another.
            position = int(np.argmax([self._has_labels_of(part) for part in parts]))
            with suppress(InputError):
                return {position: self._match(parts[position])}
        first = f" ({len(groups[0]):,} in the first implicate)" if len(groups) > 1 else ""
        raise InputError(
            f"The replicate weights have {count:,} rows, and the allocation "
            f"{len(allocation):,}{first}. Take both from the same table, and name its implicates "
            f"if it has any.{'' if self._column is None else f' {failure}'}"
        )

    def _has_labels_of(self, allocation: Allocation) -> bool:
        labels, column = row_labels(allocation), self._column
        return labels is not None and column is not None and all(labels.isin(column.index))

    def _match(self, allocation: Allocation) -> Indices:
        name, numbers = "The table of replicate weights", np.arange(len(self._weights))
        if self._column is None:
            return np.asarray(for_rows(allocation, numbers, name))

        def rise_with_weights(rows: pd.DataFrame) -> bool:
            own = allocation.weights / np.maximum(row_sizes(allocation), 1e-300)
            return _slope(self._weights.mean(axis=1)[rows["_row"]], own)[0] > 0.5

        given = self._column.to_frame().assign(_row=numbers)
        return np.asarray(for_rows(allocation, given, name, rise_with_weights)["_row"])


Resampling = Bootstrap | Linearization | ReplicateWeights


def scheme_of(
    resampling: object, allocation: Allocation, stream: int = 0, table: pd.DataFrame | None = None
) -> Scheme:
    """The allocation's replicates. `cluster` and `strata` may name columns of `table`.

    Samples that are resampled apart take different `stream`s of random numbers.
    """
    if not isinstance(resampling, Resampling):
        raise InputError(
            "resampling must be a Bootstrap, a Linearization or ReplicateWeights, not a "
            f"{type(resampling).__name__}. Pass Bootstrap(replicates, seed), Linearization() or "
            "ReplicateWeights(weights, method)."
        )
    return resampling._scheme(allocation, stream, table)


def _codes(
    name: str, labels: Any, default: Indices, allocation: Allocation, table: pd.DataFrame | None
) -> tuple[Indices, Any]:
    if labels is None:
        return default, [None]
    if isinstance(labels, str) and table is not None:
        labels = table[find_column(table, labels)]
    if np.ndim(labels) != 1:
        raise InputError(
            f"{name} must have one label for each of the allocation's {len(default):,} rows, "
            f"such as table[{name!r}]; its shape is {np.shape(labels)}."
        )
    # As objects, since NumPy would turn a NaN among text into the label "nan".
    labels = np.array(labels, object) if isinstance(labels, list | tuple) else labels
    codes, distinct = pd.factorize(pd.Series(for_rows(allocation, labels, name)))
    if (codes < 0).any():
        raise InputError(f"{name} is missing at position {codes.argmin()}. Label every row.")
    return codes, distinct


def _slope(means: Floats, weights: Floats) -> tuple[float, float]:
    """How the replicates' means rise with the rows' weights, in logarithms, with its error."""
    used = (means > 0) & (weights > 0)
    if used.sum() < 3 or np.log(weights[used]).std() < 0.01:
        return np.nan, np.nan
    x, y = (logs - logs.mean() for logs in (np.log(weights[used]), np.log(means[used])))
    slope = float(x @ y / (x @ x))
    return slope, np.sqrt(np.sum((y - slope * x) ** 2) / (len(x) - 2) / (x @ x))


def _check_full(means: Floats, weights: Floats) -> None:
    """Over the replicates, a row's full weight averages about its own; a multiplier does not."""
    slope, noise = _slope(means, weights)
    if slope < min(0.5, 1 - 4 * noise):
        raise InputError(
            "The replicate weights do not rise with the rows' own weights. If they are "
            "multipliers, multiply each row by its weight: multipliers.mul(table['weight'], "
            "axis=0). Otherwise check that their rows are in the table's order."
        )
    if abs(slope - 1) > max(0.2, 4 * noise):
        warn(
            "The replicate weights are not in proportion to the rows' own weights, so the "
            "standard error may be wrong. Whatever was done to one must be done to the other. "
            "Multiply neither by the household's size: size= does that for both."
        )


def _checked_matrix(weights: ArrayLike) -> Floats:
    remedy = 'Pass the columns themselves, such as table.filter(like="repwt").'
    matrix = as_floats("Replicate weights", weights, remedy)
    if matrix.ndim != 2 or matrix.shape[1] < 2:
        raise InputError(
            "Replicate weights need a row for each row of data and at least two columns; "
            f"their shape is {matrix.shape}."
        )
    # A row with none at all may be one that the allocation leaves out.
    blank = np.isnan(matrix).all(axis=1, keepdims=True)
    if (wrong := np.argwhere(~(np.isfinite(matrix) & (matrix >= 0) | blank))).size:
        row, column = wrong[0]
        raise InputError(
            f"{len(wrong):,} replicate weights are missing, infinite or negative, first "
            f"{matrix[row, column]:g} at row {row}, column {column}. Use 0 for a row that a "
            "replicate leaves out."
        )
    return matrix
