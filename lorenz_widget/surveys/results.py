"""Every group's measures in one Dataset."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from math import prod
from typing import Any, Literal

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ..allocations.allocation import Allocation, derived, implicate_rows
from ..allocations.validation import checked_values, chosen_rows
from ..arrays import Indices
from ..data import Selection
from ..data.columns import quote
from ..errors import InputError, warn
from ..jobs import check_executor, run_all
from .groups import Grouping, emptied_groups, groupings
from .replicates import Scheme
from .resampling import Resampling, scheme_of
from .samples import checked_level
from .statistics import ERRORS, RESERVED_NAMES, Statistics, share_axes

# Version 2 adds standard errors. A result without them is still of version 1.
FORMAT_VERSION = 2
_MOST_WARNINGS = 5


def by_group(
    table: Any,
    columns: Sequence[str],
    by: Any = None,
    weights: str | ArrayLike | None = None,
    implicate: str | ArrayLike | None = None,
    *,
    size: str | ArrayLike | None = None,
    equivalence: str | ArrayLike = 1,
    brackets: Literal["keep", "midpoints"] = "keep",
    deltas: Any = (1.5, 2, 3, 5),
    ranks: ArrayLike | None = None,
    ilf: bool | ArrayLike = True,
    exact: bool = False,
    resampling: Resampling | None = None,
    level: float = 0.95,
    missing: Literal["raise", "drop"] = "raise",
    negative: Literal["keep", "zero", "drop"] = "keep",
    totals: Literal["keep", "drop"] = "keep",
    na_values: Any = None,
    negative_weights: Literal["raise", "drop"] = "raise",
    executor: Executor | None = None,
    progress: bool = True,
) -> xr.Dataset:
    """Inequality within each group of a table's rows, with one dimension for each grouping.

    The Dataset holds ``gini``, ``s_gini``, ``marginal_gini``, ``tau`` (for two resources),
    ``shares``, ``ilf``, ``means``, ``rows`` and ``summarized``. A group without rows has NaN. So
    has one whose mean is not positive, with a warning.

    `by` is a column's name, one label for each row, a list of those, or a dict that names them:
    ``["year", "race"]`` or ``{"year": "year", "retired": table["age"] >= 65}``. `table`, `columns`,
    `weights`, `implicate`, `size`, `equivalence`, `brackets`, `missing`, `negative`, `totals`,
    `na_values` and `negative_weights` are as for `Allocation.from_frame`, and `exact` is as for
    `LorenzMap`.

    `deltas` are the aversions for ``s_gini``, each a number or one for each resource. `ranks` are
    k × d ranks for ``shares``, by default 0.5, 0.9 and 0.95 in every resource. `ilf` is True for a
    grid like that of `LorenzMap.ilf`, False for none, or the shares on each axis.

    `resampling`, `level`, `executor` and `progress` are as for `estimate_gini`. The design is that
    of the whole table, and its `cluster` and `strata` may be column names. With it, the Ginis and
    shares gain variables such as ``gini_se``, ``gini_low`` and ``gini_high``.

    >>> table = {"year": [1, 1, 2, 2], "income": [1, 1, 1, 3], "wealth": [2, 2, 2, 2]}
    >>> by_group(table, ["income", "wealth"], "year")["gini"].values.round(3).tolist()
    [0.0, 0.125]
    """
    check_executor(executor)
    level = checked_level(level)
    chosen = chosen_rows(locals())
    checked_values(chosen.values, chosen.names)
    splits = groupings(chosen, by, RESERVED_NAMES.union(() if resampling is None else ERRORS))
    shape = tuple(len(split.labels) for split in splits)
    members, dropped = _members(chosen, splits, missing)

    allocations: dict[tuple[int, ...], Allocation] = {}
    doubts = [str(doubt) for doubt in chosen.doubts([split.codes for split in splits])]
    for doubt in doubts:
        warn(doubt)
    failures = []
    for group, rows in members.items():
        labels = None if chosen.implicate is None else chosen.implicate[rows]
        try:
            allocations[group] = derived(
                chosen.values[rows], chosen.weights[rows], chosen.names, labels
            )
        except InputError as error:
            failures.append(f"No results for {_title(splits, group)}. {error}")
    if not allocations:
        raise InputError(failures[0])

    axes = share_axes(ilf, list(allocations.values()))
    statistics = Statistics(chosen.names, deltas, ranks, axes, exact)
    statistics.check_size(prod(shape))
    failures += emptied_groups(splits, members)
    for failure in failures[:_MOST_WARNINGS]:
        warn(failure)
    doubts += chosen.report.notes + failures

    schemes = {} if resampling is None else _schemes(resampling, chosen, members, allocations)
    if any(replicates.linear for scheme in schemes.values() for replicates in scheme.values()):
        statistics.targets.check_linear()
    tasks = [(a, _title(splits, key), schemes.get(key), level) for key, a in allocations.items()]
    solved = run_all(statistics.of, tasks, "group", executor, progress)
    unsure = [results["doubt"] for results in solved if results.get("doubt")]
    for doubt in unsure[:_MOST_WARNINGS]:
        warn(doubt)
    dims = [split.dimension for split in splits]
    result = statistics.dataset(dims, shape, dict(zip(allocations, solved, strict=True)))
    counts = np.zeros(shape, dtype=np.int64)
    for group, rows in members.items():
        counts[group] = len(rows)
    result["rows"] = dims, counts, {"long_name": "rows used, over all implicates"}
    for split in splits:
        result = split.label(result)

    left_out = chosen.report.left_out | dropped
    notes = [f"{counts.sum():,} of {chosen.report.total:,} rows used."]
    notes += [f"{count:,} left out: {reason}." for reason, count in left_out.items()]
    result.attrs = {"format_version": 1, "notes": "\n".join(notes + doubts + unsure)}
    if resampling is not None:
        design = repr(resampling).strip("<>")
        result.attrs |= {"format_version": FORMAT_VERSION, "level": level, "resampling": design}
    return result


def _schemes(
    resampling: Resampling,
    chosen: Selection,
    members: dict[tuple[int, ...], Indices],
    allocations: dict[tuple[int, ...], Allocation],
) -> dict[tuple[int, ...], Scheme]:
    """Each group's rows of the whole table's replicates, since the groups were not drawn apart."""
    # Only the rows' weights and places matter here.
    ones = np.ones((len(chosen.weights), 1))
    whole = derived(ones, chosen.weights, ("",), chosen.implicate, chosen.origin)
    scheme = scheme_of(resampling, whole, table=chosen.table.frame)
    implicate, place = np.zeros((2, len(whole)), np.intp)
    for position, rows in enumerate(implicate_rows(whole)):
        implicate[rows], place[rows] = position, np.arange(len(rows))

    def within(parts: list[Indices]) -> Scheme:
        found = ((k, scheme.get(implicate[rows[0]]), rows) for k, rows in enumerate(parts))
        return {k: replicates.take(place[rows]) for k, replicates, rows in found if replicates}

    return {
        group: within([members[group][rows] for rows in implicate_rows(allocation)])
        for group, allocation in allocations.items()
    }


def _members(
    chosen: Selection, splits: list[Grouping], missing: str
) -> tuple[dict[tuple[int, ...], Indices], dict[str, int]]:
    """The selection's rows in each group that has any, and how many rows had no group."""
    kept, dropped = chosen.weights > 0, {}
    for split in splits:
        lacking = np.flatnonzero(kept & (split.codes < 0))
        if lacking.size and (missing == "raise" or lacking.size == kept.sum()):
            raise InputError(
                f"The group in {quote(split.name)} is missing in {lacking.size:,} of "
                f"{kept.sum():,} rows, first in {chosen.table.place(chosen.rows[lacking[0]])}. "
                'Fill it in, or pass missing="drop" to leave such rows out.'
            )
        if lacking.size:
            dropped[f"a missing group in {quote(split.name)}"] = lacking.size
            kept[lacking] = False
    rows = np.flatnonzero(kept)
    if not splits:
        return {(): rows}, dropped
    codes = np.array([split.codes[rows] for split in splits])
    order = np.lexsort(codes[::-1])
    starts = np.flatnonzero(np.diff(codes[:, order]).any(axis=0)) + 1
    return {tuple(codes[:, run[0]]): rows[run] for run in np.split(order, starts)}, dropped


def _title(splits: list[Grouping], group: tuple[int, ...]) -> str:
    pairs = zip(splits, group, strict=True)
    return ", ".join(f"{s.name} = {quote(s.labels[code])}" for s, code in pairs) or "the table"
