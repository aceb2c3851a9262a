"""What is measured in each group, and how it is laid out."""

from math import prod
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations.allocation import Allocation
from ..arrays import Floats
from ..errors import InputError, SolveError
from ..measures.checks import checked_ranks
from ..measures.ilf import largest_debts, share_axis
from ..measures.lorenz_map import ILF_STEPS, LorenzMap
from .replicates import Scheme
from .spread import spread_of
from .targets import Targets

_MOST_NUMBERS = 100_000_000
# Each one's title, then the dimensions that it may have beyond the groupings.
_RESULTS = {
    "gini": ("Gini of all resources together",),
    "s_gini": ("S-Gini", "delta"),
    "marginal_gini": ("Gini of each resource alone", "resource"),
    "tau": ("Kendall's tau-b",),
    "shares": ("share held below the rank", "rank", "resource"),
    "ilf": ("Inverse Lorenz Function", "z1", "z2", "z3"),
    "means": ("weighted mean", "resource"),
    "summarized": ("solved on a summary of the rows",),
}
_ESTIMATED = ("gini", "s_gini", "shares", "marginal_gini")
_UNCERTAINTIES = {
    "se": "standard error",
    "low": "lower end of the confidence interval",
    "high": "upper end of the confidence interval",
}
ERRORS = {
    f"{name}_{part}": (f"{_RESULTS[name][0]}: {title}", *_RESULTS[name][1:])
    for name in _ESTIMATED
    for part, title in _UNCERTAINTIES.items()
}
RESERVED_NAMES = {
    *_RESULTS,
    *("rows", "resource", "delta", "rank"),
    *(f"{stem}{j}" for stem in ("z", "r", "delta") for j in (1, 2, 3)),
}


class Statistics:
    """`deltas` and `ranks` have one column for each resource. `axes` is empty for no ILF."""

    def __init__(
        self, names: tuple[str, ...], deltas: Any, ranks: Any, axes: list[Floats], exact: bool
    ) -> None:
        self.names, self.axes, self.exact = names, axes, exact
        count = len(names)
        aversions = [
            arguments.per_resource("each of deltas", delta, count, low=1, infinite=True)
            for delta in (deltas if np.iterable(deltas) else [deltas])
        ]
        if ranks is None:
            ranks = np.outer([0.5, 0.9, 0.95], np.ones(count))
        corners = checked_ranks("ranks", ranks, count).reshape(-1, count)
        if not aversions or not len(corners):
            raise InputError("deltas and ranks need at least one entry each.")
        self.deltas, self.ranks = _distinct(np.array(aversions)), _distinct(corners)
        # What gets a standard error, in the order of `_ESTIMATED`.
        self.targets = Targets(np.vstack([[2] * count, self.deltas]), self.ranks, marginal=True)

    def check_size(self, groups: int) -> None:
        each = prod(map(len, self.axes)) + self.deltas.size + self.ranks.size + 10
        if groups * each > _MOST_NUMBERS:
            remedy = ", or pass ilf=False" if self.axes else ""
            raise InputError(
                f"by makes {groups:,} groups, whose results would not fit in memory. Group by "
                f"columns with fewer values, such as age bands from pandas.cut{remedy}."
            )

    def of(
        self, allocation: Allocation, title: str, scheme: Scheme | None, level: float
    ) -> dict[str, Any]:
        """The group's results by name, and under "doubt" what its standard errors call for."""
        try:
            lorenz = LorenzMap(allocation, exact=self.exact)
            errors = {} if scheme is None else self._errors(lorenz, title, scheme, level)
        except SolveError as error:
            raise SolveError(f"For {title}: {error}") from error
        results: dict[str, Any] = {
            "gini": lorenz.gini(),
            "s_gini": [lorenz.gini(delta) for delta in self.deltas],
            "marginal_gini": lorenz.marginal_gini(),
            "shares": lorenz(self.ranks),
            "means": allocation.means,
            "summarized": lorenz.summarized,
        }
        if allocation.dimension == 2:
            results["tau"] = lorenz.kendall_tau()
        if self.axes:
            results["ilf"] = lorenz.ilf(*self.axes).values
        return results | errors

    def _errors(
        self, lorenz: LorenzMap, title: str, scheme: Scheme, level: float
    ) -> dict[str, Any]:
        shapes = (), (len(self.deltas),), self.ranks.shape, (len(self.names),)
        ends = np.cumsum([prod(shape) for shape in shapes])
        try:
            if not scheme:
                raise InputError("The implicate that has replicate weights has no row in it.")
            spread = spread_of(lorenz, scheme, self.targets)
            table = np.array([(e.standard_error, *e.interval) for e in spread.estimates(level)])
            reasons = spread.doubt(), spread.too_small
            doubt = f"For {title}: {' '.join(filter(None, reasons))}" if any(reasons) else None
        except InputError as error:
            table = np.full((ends[-1], 3), np.nan)
            doubt = f"No standard errors for {title}. {error}"
        return {"doubt": doubt} | {
            f"{name}_{part}": column.reshape(shape)
            for name, shape, block in zip(_ESTIMATED, shapes, np.split(table, ends), strict=False)
            for part, column in zip(_UNCERTAINTIES, block.T, strict=True)
        }

    def dataset(
        self, dims: list[str], shape: tuple[int, ...], groups: dict[tuple[int, ...], dict[str, Any]]
    ) -> xr.Dataset:
        """The results of `of`, each at its position along the groupings `dims`."""
        first, variables = next(iter(groups.values())), {}
        for name, (title, *further) in (_RESULTS | ERRORS).items():
            if name in first:
                absent = False if name == "summarized" else np.nan
                values = np.full(shape + np.shape(first[name]), absent)
                for group, results in groups.items():
                    values[group] = results[name]
                variables[name] = [*dims, *further][: values.ndim], values, {"long_name": title}
        return xr.Dataset(variables, self._coordinates())

    def _coordinates(self) -> dict[str, Any]:
        alike = (self.deltas == self.deltas[:, :1]).all()
        coordinates: dict[str, Any] = {
            "resource": np.array(self.names, dtype=object),
            "delta": self.deltas[:, 0] if alike else _as_labels(self.deltas),
            "rank": _as_labels(self.ranks),
        }
        for j, name in enumerate(self.names):
            coordinates[f"r{j + 1}"] = "rank", self.ranks[:, j]
            if not alike:
                coordinates[f"delta{j + 1}"] = "delta", self.deltas[:, j]
            if self.axes:
                title = {"long_name": f"share of {name}"}
                coordinates[f"z{j + 1}"] = f"z{j + 1}", self.axes[j], title
        return coordinates


def share_axes(ilf: bool | ArrayLike, allocations: list[Allocation]) -> list[Floats]:
    """The axes of an ILF grid that serves all the allocations."""
    count = allocations[0].dimension
    if not isinstance(ilf, bool | np.bool_):
        axis = np.unique(arguments.numbers("ilf", ilf))
        return [axis] * count if axis.size else []
    if not ilf:
        return []
    return [share_axis(ILF_STEPS[count], -owed, 1 + owed) for owed in largest_debts(allocations)]


def _distinct(rows: Floats) -> Floats:
    return rows[np.sort(np.unique(rows, axis=0, return_index=True)[1])]


def _as_labels(rows: Floats) -> Any:
    return np.array([",".join(f"{value:.12g}" for value in row) for row in rows], dtype=object)
