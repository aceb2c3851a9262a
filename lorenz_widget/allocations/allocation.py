"""The Allocation: who has how much of each resource."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .. import arguments
from ..arrays import Floats, Indices
from ..data import Origin
from ..data.alignment import Clue
from ..errors import InputError, warn
from . import reshape, validation
from .dependence import Dependence
from .reshape import Reshaping, Step, Tax

_LABELLED = pd.DataFrame | pd.Series


class Allocation:
    """Rows of people or households, with their holdings of one to three resources.

    `values` are n × d holdings in any units, with the d `names`. Each resource needs a positive
    mean, and negative values warn. `weights` are sampling weights on any scale, and a row of weight
    0 counts for nothing. `implicate` labels the multiple imputation that each row belongs to: each
    is solved alone, and the results are averaged.

    >>> Allocation([[10, 0], [20, 50], [60, 400]], weights=[3, 2, 1], names=["income", "wealth"])
    <Allocation of income, wealth: 3 rows>
    """

    values: Floats
    weights: Floats
    names: tuple[str, ...]
    implicate: NDArray[Any] | None
    _origin: Origin | None = None
    # For a what-if, what it was made from: by a step, or as the implicate at a position.
    _made_from: tuple[Allocation, Step | int] | None = None

    def __init__(
        self,
        values: ArrayLike,
        weights: ArrayLike | None = None,
        names: Sequence[str] | None = None,
        *,
        implicate: ArrayLike | None = None,
    ) -> None:
        array, labels = validation.checked_values(values, names)
        # The first pandas object says which rows are meant, and the others are matched with it.
        labelled = [x for x in (values, weights, implicate) if isinstance(x, _LABELLED)]
        origin = None
        if labelled and len(labelled[0]) == len(array):
            origin = Origin(labelled[0].index)
            match = partial(origin.match, of_design=labelled[0] is not values)
            weights, implicate = match(weights, "weights"), match(implicate, "implicate")
        weights = validation.checked_weights(weights, len(array))
        implicate = validation.checked_implicate(implicate, len(array))
        self._hold(values=array, weights=weights, names=labels, implicate=implicate, _origin=origin)
        negatives = (self.values[self.weights > 0] < 0).sum(axis=0)
        for name, count in zip(self.names, negatives, strict=True):
            if count:
                warn(
                    f"{name!r} is negative in {count:,} of {len(self):,} rows. They are kept, so "
                    "shares can be negative and curves can leave the unit square."
                )

    @staticmethod
    def from_frame(
        table: Any,
        columns: Sequence[str],
        weights: str | ArrayLike | None = None,
        implicate: str | ArrayLike | None = None,
        *,
        size: str | ArrayLike | None = None,
        equivalence: str | ArrayLike = 1,
        brackets: Literal["keep", "midpoints"] = "keep",
        missing: Literal["raise", "drop"] = "raise",
        negative: Literal["keep", "zero", "drop"] = "keep",
        totals: Literal["keep", "drop"] = "keep",
        na_values: Any = None,
        negative_weights: Literal["raise", "drop"] = "raise",
    ) -> Allocation:
        """The allocation in some columns of a table, with the rows that count in the table's order.

        Whatever in the table may make the result wrong, such as a code for no answer or a row for
        "World", gives a `DataWarning` that names the option to settle it.

        `table` is anything that `read_table` takes, and `columns` names one to three resources, in
        any letter case. `weights` and `implicate` are each a column's name, a Series, which is
        matched with the table's rows by its index, or an array, which goes by position.

        `size`, given in the same way, is how many people a row stands for. It multiplies the
        weight, and the amounts are divided by it to the power `equivalence`: 1 gives amounts per
        head, 0.5 the square-root scale, and 0 leaves them alone. `equivalence` may instead give the
        survey's own divisors. ``brackets="midpoints"`` counts a range of money at its middle.

        `missing` and `negative_weights` say whether a row that lacks a value, or has a negative
        weight or size, is an error or is left out. `negative` says whether negative values stay,
        become zero, or have their rows left out. `totals` says whether to count sums of other rows:
        a spreadsheet's "Total" line, or regions and income groups among countries. `na_values` mean
        "no answer" and become missing: a list such as ``[-9, 99999]``, or a dict of them by column.

        >>> table = {"income": [10, 20, -9, 60], "wealth": [0, 50, 30, 400]}
        >>> Allocation.from_frame(table, ["income", "wealth"], na_values=[-9], missing="drop")
        <Allocation of income, wealth: 3 rows>
        """
        chosen = validation.chosen_rows(locals())
        values, names = validation.checked_values(chosen.values, chosen.names)
        # Warned first, because a code such as −9999999 may be why a mean is refused.
        for doubt in chosen.doubts():
            warn(str(doubt))
        return derived(values, chosen.weights, names, chosen.implicate, chosen.origin)

    @property
    def dimension(self) -> int:
        """The number of resources."""
        return len(self.names)

    @property
    def means(self) -> Floats:
        """Each resource's weighted mean, averaged over implicates."""
        return self._mass @ self.values

    @property
    def implicates(self) -> tuple[Allocation, ...]:
        """One allocation for each implicate, in order of first appearance; or this one alone."""
        if self.implicate is None:
            return (self,)
        parts = tuple(map(self._implicate_at, self._row_groups))
        return tuple(map(self._made, parts, range(len(parts)))) if self._made_from else parts

    @cached_property
    def sigma(self) -> tuple[float, ...]:
        """For each resource, the weighted standard deviation of the log of its positive values."""
        return tuple(reshape.log_deviation(column, self._mass) for column in self.values.T)

    @cached_property
    def rho(self) -> float:
        """The weighted correlation of two resources' normal scores; 0 if either is constant."""
        return self._dependence.rho

    def reshaped(self, sigma: ArrayLike | None = None, rho: float | None = None) -> Allocation:
        """A what-if with other dispersions or another dependence. None keeps what is observed.

        `sigma` is the standard deviation of the logarithm of the positive values: one number, or
        one for each resource. Those values are raised to the power σ / σ_observed. That keeps
        ranks, zeros, debts and the mean, and a larger σ always raises the resource's own Gini.

        `rho` is the correlation of two resources' normal scores, from −1 to 1. The second
        resource's values are dealt out again, which keeps each resource's own distribution. A row
        gets the mean of the values that its weight spans. Where that would move the second
        resource's Gini by over 0.002, heavy rows are split into neighbouring rows instead, one for
        each value.
        """
        pairs = zip(self._target_sigma(sigma), self.sigma, strict=True)
        target = tuple(None if new == old else new for new, old in pairs)
        values = self.values.copy()
        for j, (name, new) in enumerate(zip(self.names, target, strict=True)):
            if new is None:
                continue
            if self.sigma[j] == 0:
                raise InputError(
                    f"The dispersion σ of {name!r} cannot change from 0: its positive values are "
                    "all equal, so there is no spread to widen. Put it back to 0."
                )
            power = new / self.sigma[j]
            values[:, j] = reshape.powered(self.values[:, j], self._mass, power, self._row_groups)
        if rho is not None and (rho := arguments.number("rho", rho, low=-1, high=1)) != self.rho:
            return self._made(self._dealt(values, rho), Reshaping(target, rho))
        if set(target) == {None}:
            return self
        return self._made(self._holding(values), Reshaping(target, None))

    def taxed(self, rates: ArrayLike, thresholds: ArrayLike = 0) -> Allocation:
        """A what-if in which a tax on each resource is paid back in equal parts.

        `rates` are from 0 to 1, and `thresholds` are multiples of the mean, which is that of the
        row's implicate. Each is one number, or one for each resource. At the rate t and the
        threshold k, a holding x owes t·max(x − k·mean, 0). A threshold of 0 makes the tax flat:
        x becomes (1 − t)·x + t·mean, even if it is a debt.

        >>> Allocation([[10, 0], [30, 100]]).taxed(0.5, thresholds=(0, 1)).values.tolist()
        [[15.0, 12.5], [25.0, 87.5]]
        """
        arguments.numbers("rates", rates, low=0, high=1)
        rate = arguments.per_resource("rates", rates, self.dimension)
        threshold = arguments.per_resource("thresholds", thresholds, self.dimension, low=0)
        return self._taxed(Tax(rate, threshold)) if rate.any() else self

    def to_frame(self) -> pd.DataFrame:
        """The rows as a table: each resource, then "weight", and "implicate" if there are any.

        A name that is already taken gains an underscore.
        """
        columns = [*zip(self.names, self.values.T, strict=True), ("weight", self.weights)]
        if self.implicate is not None:
            columns.append(("implicate", self.implicate))
        table: dict[str, NDArray[Any]] = {}
        for name, column in columns:
            while name in table:
                name += "_"
            table[name] = column.copy()
        return pd.DataFrame(table)

    def __setattr__(self, name: str, value: object) -> None:
        self._refuse_change(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        self._refuse_change(name)
        super().__delattr__(name)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Copies and pickles come back with writable arrays."""
        self._hold(**state)

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        groups = len(self._row_groups)
        implicates = f" in {groups} implicates" if groups > 1 else ""
        return f"<Allocation of {', '.join(self.names)}: {len(self):,} rows{implicates}>"

    def _hold(self, **attributes: Any) -> None:
        vars(self).update(attributes)
        values, names, implicate = self.values, self.names, self.implicate
        validation.require_finite(values, names)
        for array in (values, self.weights, implicate):
            if array is not None:
                array.flags.writeable = False
        for rows in self._row_slices:
            where = "" if implicate is None else f" in implicate {implicate[rows][0]}"
            validation.require_positive_means(values[rows], self._mass[rows], names, where)

    def _refuse_change(self, name: str) -> None:
        if name in Allocation.__annotations__ or name in vars(Allocation):
            raise AttributeError(
                f"An Allocation's {name} cannot be changed, because results are kept for it. "
                "Build a new Allocation, or use reshaped()."
            )

    def _holding(self, values: Floats) -> Allocation:
        return derived(values, self.weights, self.names, self.implicate, self._origin)

    def _implicate_at(self, rows: Indices) -> Allocation:
        origin = self._origin and self._origin.take(rows)
        return derived(self.values[rows], self.weights[rows], self.names, None, origin)

    def _dealt(self, values: Floats, rho: float) -> Allocation:
        """`values` are this allocation's, or those after a change of σ, and are overwritten."""
        pieces = []
        for rows in self._dealing_order:
            scores_at = partial(self._dependence.scores_at, rows)
            row, *rest = reshape.dealt(values[:, 1][rows], self._mass[rows], scores_at, rho)
            pieces.append((rows[row], *rest))
        row, held, fraction = map(np.concatenate, zip(*pieces, strict=True))
        if len(row) == sum(map(len, self._dealing_order)):
            values[row, 1] = held
            return self._holding(values)
        parent = np.repeat(np.arange(len(self)), np.bincount(row, minlength=len(self)).clip(1))
        values, weights = values[parent], self.weights[parent]
        counted, in_order = self._mass[parent] > 0, np.argsort(row, kind="stable")
        values[counted, 1] = held[in_order]
        weights[counted] *= fraction[in_order]
        implicate = None if self.implicate is None else self.implicate[parent]
        return derived(values, weights, self.names, implicate)

    def _taxed(self, tax: Tax) -> Allocation:
        values = self.values.copy()
        for rows in self._row_slices:
            values[rows] = tax.levied(values[rows], self._mass[rows] / self._mass[rows].sum())
        return self._made(self._holding(values), tax)

    def _made(self, after: Allocation, step: Step | int) -> Allocation:
        vars(after).update(_made_from=(self, step))
        return after

    def _marginal(self, resource: int) -> tuple[Floats, Floats]:
        counted = self._mass > 0
        return self.values[:, resource][counted], self._mass[counted]

    def _target_sigma(self, sigma: ArrayLike | None) -> list[float]:
        if sigma is None:
            return list(self.sigma)
        wanted: Any = sigma
        if isinstance(sigma, list | tuple) and len(sigma) == self.dimension:
            wanted = [
                old if new is None else new for new, old in zip(sigma, self.sigma, strict=True)
            ]
        return arguments.per_resource("sigma", wanted, self.dimension, low=0).tolist()

    @cached_property
    def _row_groups(self) -> list[Indices]:
        """The rows of each implicate that has any weight."""
        if self.implicate is None:
            return [np.arange(len(self))]
        codes, _ = pd.factorize(self.implicate)
        groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
        return [rows for rows in groups if self.weights[rows].any()]

    @property
    def _row_slices(self) -> Sequence[Indices | slice]:
        """The same, in a form that spares a large table without implicates a copy."""
        return [slice(None)] if self.implicate is None else self._row_groups

    @cached_property
    def _mass(self) -> Floats:
        """Weights that sum to 1, with every implicate counting alike."""
        mass = np.zeros(len(self))
        for rows in self._row_slices:
            scaled = self.weights[rows] / self.weights[rows].max()
            mass[rows] = scaled / (scaled.sum() * len(self._row_groups))
        return mass

    @cached_property
    def _dealing_order(self) -> list[Indices]:
        """Each implicate's counted rows by the second resource. Ties break on the data alone."""
        groups = [rows[self._mass[rows] > 0] for rows in self._row_groups]
        keys = self.values[:, 1], self.values[:, 0], self.weights
        return [reshape.in_order(rows, *keys) for rows in groups]

    @cached_property
    def _dependence(self) -> Dependence:
        if self.dimension != 2:
            raise InputError(
                f"rho is a correlation between two resources, and this allocation has "
                f"{self.dimension}. Build it from two columns."
            )
        return Dependence(self.values, self._mass)


def derived(
    values: Floats,
    weights: Floats,
    names: tuple[str, ...],
    implicate: NDArray[Any] | None = None,
    origin: Origin | None = None,
) -> Allocation:
    """An allocation made from another, whose negative values were already warned of."""
    made = Allocation.__new__(Allocation)
    made._hold(values=values, weights=weights, names=names, implicate=implicate, _origin=origin)
    return made


def renamed(allocation: Allocation, names: tuple[str, ...]) -> Allocation:
    """The same allocation, of the same kind, with other names for its resources."""
    twin = copy.copy(allocation)
    vars(twin).update(names=names)
    return twin


def for_rows(allocation: Allocation, given: Any, argument: str, clue: Clue | None = None) -> Any:
    """Part of a design, with one entry for each of the allocation's rows, in their order.

    It may be meant for those rows, or for all the rows of the table that they came from. A Series
    or a frame keeps its type, and anything else becomes an array.
    """
    if allocation._origin is not None:
        given = allocation._origin.match(given, argument, of_design=True, clue=clue)
    elif isinstance(given, _LABELLED) and not given.index.is_monotonic_increasing:
        warn(
            f"{argument} is taken by position, since the allocation has no index to match. To ask "
            "for a match by index, build the allocation from the table. To ask for row order, pass "
            "its .to_numpy()."
        )
    if np.shape(given)[:1] != (len(allocation),):
        raise InputError(
            f"{argument} must have one entry for each of the {len(allocation):,} rows; its shape "
            f"is {np.shape(given)}."
        )
    return given if isinstance(given, _LABELLED) else np.asanyarray(given)


def origin_of(allocation: Allocation) -> Origin | None:
    return allocation._origin


def row_labels(allocation: Allocation) -> pd.Index | None:
    """The index that the rows had in their table, if they came from one."""
    return None if allocation._origin is None else allocation._origin.labels


def row_sizes(allocation: Allocation) -> Floats:
    """The size by which each row's sampling weight was multiplied."""
    if (origin := allocation._origin) is None or origin.sizes is None:
        return np.ones(len(allocation))
    return origin.sizes if origin.rows is None else origin.sizes[origin.rows]


def counted_rows(allocation: Allocation) -> tuple[Floats, Floats]:
    """The values of the rows that count, and their weights scaled to sum to 1."""
    counted = allocation._mass > 0
    return allocation.values.compress(counted, axis=0), allocation._mass[counted]


def normalized_rows(allocation: Allocation) -> list[tuple[Floats, Floats]]:
    """The same for each implicate, with the values scaled to mean 1."""
    parts = map(counted_rows, allocation.implicates)
    return [(values / (weights @ values), weights) for values, weights in parts]


def marginal_rows(allocation: Allocation, resource: int) -> tuple[Floats, Floats]:
    """One resource's own distribution, as values and positive weights that sum to 1."""
    return allocation._marginal(resource)


def row_masses(allocation: Allocation) -> Floats:
    """Each row's fraction of the population, with every implicate counting alike."""
    return allocation._mass


def implicate_rows(allocation: Allocation) -> list[Indices]:
    """The positions of the rows of each of `allocation.implicates`."""
    return allocation._row_groups


def dependence_of(allocation: Allocation) -> Dependence:
    return allocation._dependence
