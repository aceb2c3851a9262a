"""Indices and shares by year and group."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import bqplot
import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from .. import arguments
from ..arrays import Floats
from ..drawing.plot import Plot
from ..errors import InputError, warn
from ..measures import LorenzMap
from ..measures.checks import checked_rank
from ..panel import LorenzPanel
from ..panel.tables.chosen_table import ChosenTable
from ..panel.widget import table_on_show
from .inputs import MapsOrPanel, figure, named_maps
from .style import TOGETHER, guide, key_label
from .tables import table_plot, unstacked

_TAU = "Kendall’s τ"
_MOST_GROUPS = 500
Row = dict[str, float]


def indices(source: MapsOrPanel | xr.Dataset, delta: ArrayLike | None = None) -> bqplot.Figure:
    """The Gini of the resources together, that of each alone, and Kendall's τ, group by group.

    `source` is the result of `surveys.by_group`, a dict of maps by year or name, or a panel. Any
    confidence intervals in it are drawn as bars. With two groupings the first runs along the axis,
    and each of the others has a line for its Gini together. A panel gives its data's groups as
    observed, or else its pins. `delta` is by default the panel's, or 2.
    """
    groups = lru_cache(maxsize=1)(_group_maps)

    def draw() -> Plot:
        usual: ArrayLike = 2
        if isinstance(source, LorenzPanel):
            usual = (source.delta1, source.delta2)[: len(source.names)]
        wanted = usual if delta is None else delta
        deltas = arguments.numbers("delta", wanted, low=1, infinite=True)
        plain = bool((deltas == 2).all())
        title = "Gini" if plain else f"S-Gini at δ = {_numbers(deltas)}"
        if isinstance(source, xr.Dataset):
            table = partial(_stored_indices, source, deltas, plain)
            return _of_results(source, table, title, "index")

        def row(m: LorenzMap) -> Row:
            alone = zip(m.names, m.marginal_gini(deltas), strict=True)
            tau = {_TAU: m.kendall_tau()} if m.dimension == 2 else {}
            return {TOGETHER: m.gini(deltas)} | {f"{name} alone": g for name, g in alone} | tau

        return _of_maps(source, groups, row, title, "index", followed=1)

    return figure(source, draw)


def shares(source: MapsOrPanel | xr.Dataset, rank: ArrayLike | None = None) -> bqplot.Figure:
    """The share of each resource held below a rank, group by group.

    `source` is as for `indices`. `rank` is by default the panel's, the first in a result of
    `surveys.by_group`, or 0.5 in every resource.
    """
    groups = lru_cache(maxsize=1)(_group_maps)

    def draw() -> Plot:
        if isinstance(source, xr.Dataset):
            _groupings(source)
            stored = np.column_stack([source[f"r{j + 1}"] for j in range(source["resource"].size)])
            corner = checked_rank(stored[0] if rank is None else rank, stored.shape[1])
            held = source.isel(rank=_position("rank", corner, stored))
            return _of_results(
                source, lambda end: unstacked(held[f"shares{end}"]), _title(corner), "share held"
            )
        count = named_maps(source)[0][1].dimension
        usual = source.rank[:count] if isinstance(source, LorenzPanel) else [0.5] * count
        corner = checked_rank(usual if rank is None else rank, count)

        def row(m: LorenzMap) -> Row:
            return dict(zip(m.names, m(corner), strict=True))

        plot = _of_maps(source, groups, row, _title(corner), "share held", followed=count)
        return replace(plot, y=replace(plot.y, percent=True))

    return figure(source, draw)


def _of_results(
    results: xr.Dataset, table: Callable[[str], pd.DataFrame], title: str, label: str
) -> Plot:
    """`table` lays out the variables whose names have the given ending."""
    values = table("")
    ends = [table(end) for end in ("_low", "_high") if "gini_low" in results]
    if ends:
        label += f", with {100 * results.attrs.get('level', 0.95):g}% intervals"
    return table_plot(values, title, label, percent="share" in label, intervals=ends)


def _of_maps(
    source: MapsOrPanel,
    groups: Callable[[ChosenTable], dict[str, LorenzMap]],
    row: Callable[[LorenzMap], Row],
    title: str,
    label: str,
    followed: int,
) -> Plot:
    """For a panel with groups, the first `followed` columns also show their present level."""
    if isinstance(source, LorenzPanel):
        dataset = table_on_show(source)
        if dataset is not None and dataset.groups:
            table = _table([(name, row(m)) for name, m in groups(dataset).items()])
            shown = row(source.lorenz_map)
            # The panel may have renamed its resources.
            if len(shown) == table.shape[1]:
                table.columns = pd.Index(shown, name=table.columns.name)
            now = list(shown.values())[:followed]
            plot = table_plot(table.rename_axis(dataset.choice.group), title, label, now)
            levels = [
                guide([(x, y) for x in plot.x.span], None, line.color)
                for y, line in zip(now, plot.strokes, strict=False)
            ]
            return replace(plot, strokes=[*plot.strokes, *levels, guide([], "panel now")])
    table = _table([(name or "now", row(m)) for name, m in named_maps(source)])
    return table_plot(table, title, label)


def _table(rows: list[tuple[str, Row]]) -> pd.DataFrame:
    """Labels that are all whole numbers, as years are, keep their spacing."""
    names = [name for name, _ in rows]
    whole = all(name.isdecimal() and len(name) < 10 and name == str(int(name)) for name in names)
    table = pd.DataFrame([row for _, row in rows], [*map(int, names)] if whole else names)
    return table.rename_axis(columns="resource")


def _group_maps(dataset: ChosenTable) -> dict[str, LorenzMap]:
    if len(dataset.groups) > _MOST_GROUPS:
        raise InputError(
            f"The panel's data have {len(dataset.groups):,} groups, and a figure solves at most "
            f"{_MOST_GROUPS}. Group by a column with fewer values."
        )
    maps = {}
    for group in dataset.groups:
        try:
            maps[group] = LorenzMap(dataset.allocation(group)[0])
        except InputError as error:
            warn(f"The group {group!r} is not drawn. {error}")
    return maps


def _groupings(results: xr.Dataset) -> int:
    if not {"gini", "s_gini", "shares"} <= {*results} or "rank" not in results.dims:
        raise InputError(
            "source must be a result of surveys.by_group, with all its variables and ranks. "
            "For a sweep or one variable, use lines(source.gini)."
        )
    if not results["gini"].ndim:
        raise InputError("source has no groups to run along the axis. Pass by= to by_group.")
    return results["gini"].ndim


def _stored_indices(results: xr.Dataset, deltas: Floats, plain: bool, end: str) -> pd.DataFrame:
    count, several = results.sizes.get("resource", 1), _groupings(results) > 1
    together = results[f"gini{end}"]
    if not plain:
        each = [results.get(f"delta{j + 1}", results["delta"]) for j in range(count)]
        wanted = arguments.per_resource("delta", deltas, count, infinite=True)
        place = _position("delta", wanted, np.column_stack(each))
        together = results[f"s_gini{end}"].isel(delta=place)
    table = unstacked(together)
    if several:
        return table
    table.columns = pd.Index([TOGETHER])
    if plain:
        table = table.join(unstacked(results[f"marginal_gini{end}"]).add_suffix(" alone"))
    if "tau" in results:
        table[_TAU] = np.nan if end else results["tau"].values
    return table


def _position(name: str, wanted: Floats, stored: Floats) -> int:
    matches = np.flatnonzero(np.isclose(stored, wanted).all(axis=1))
    if not matches.size:
        raise InputError(
            f"{name} must be one that source holds: {', '.join(map(_numbers, stored))}. "
            f"Pass others to by_group as {name}s."
        )
    return int(matches[0])


def _numbers(values: Floats) -> str:
    """One number where all agree."""
    alike = len(np.unique(values)) == 1
    return key_label(values.flat[0]) if alike else f"({key_label(tuple(values))})"


def _title(corner: Floats) -> str:
    return f"The {100 * corner.prod():.4g}% ranked below ({key_label(tuple(corner.round(3)))})"
