"""The figure of α-Lorenz curves."""

from __future__ import annotations

import bqplot
import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .. import arguments
from ..arrays import Floats
from ..drawing.plot import Axis, Note, Plot, Stroke
from ..errors import InputError
from ..measures.checks import require_two
from ..measures.ilf import equality_corner, level_curve
from ..panel import LorenzPanel
from .inputs import MapsOrPanel, figure, named_maps
from .style import combination_labels, guide, long_name, series

Curves = dict[float, Floats]
_LABEL_WIDTH = 0.1


def alpha_curves(
    source: MapsOrPanel | xr.Dataset | xr.DataArray, alphas: ArrayLike | None = None
) -> bqplot.Figure:
    """α-Lorenz curves, with those of equality dashed. More unequal lies south-west.

    `source` is a map, a dict of maps by name, the result of `sweep` or `surveys.by_group`, or a
    panel. A panel gives its current allocation and its pins, and the figure follows it.

    `alphas` are the levels, each between 0 and 1. By default they are the panel's, (0.6, 0.8, 0.95)
    for one allocation, and 0.9 for several.
    """

    def draw() -> Plot:
        names, grids = zip(*_named_grids(source), strict=True)
        usual = (0.6, 0.8, 0.95) if len(grids) == 1 else (0.9,)
        default = source.alphas if isinstance(source, LorenzPanel) else usual
        levels = sorted({*arguments.alpha_levels("alphas", default if alphas is None else alphas)})
        curves = [{alpha: _curve(grid, alpha) for alpha in levels} for grid in grids]
        strokes, notes = _by_name(names, curves) if any(names) else (_by_level(curves[0]), [])
        drawn = np.vstack([[0, 0], [1, 1], *(curve for one in curves for curve in one.values())])
        x, y = (
            Axis(_axis_label(grids, dim), (column.min(), column.max()))
            for dim, column in zip(("z1", "z2"), drawn.T, strict=True)
        )
        title = "α-Lorenz curves" + (f", α = {levels[0]:g}" if len(levels) == 1 else "")
        return Plot(title, x, y, strokes, notes)

    return figure(source, draw)


def _named_grids(source: object) -> list[tuple[str, xr.DataArray]]:
    if not isinstance(source, xr.Dataset | xr.DataArray):
        maps = named_maps(source)
        for _, one in maps:
            require_two("α-Lorenz curves", one.dimension)
        return [(name, one.ilf()) for name, one in maps]
    grids = source.get("ilf") if isinstance(source, xr.Dataset) else source
    if grids is None or {"z1", "z2", "z3"} & {*grids.dims} != {"z1", "z2"}:
        raise InputError(
            "source must hold an ILF over z1 and z2, as sweep and surveys.by_group give for two "
            "resources."
        )
    grids = grids.transpose(..., "z1", "z2").sortby(["z1", "z2"])
    labels = combination_labels(grids, grids.dims[:-2])
    each = zip(labels, (grids[place] for place in np.ndindex(grids.shape[:-2])), strict=True)
    # A group without rows has no curve.
    if not (found := [(name, grid) for name, grid in each if grid.notnull().any()]):
        raise InputError("source holds no group that has rows. Select another.")
    return found


def _curve(grid: xr.DataArray, alpha: float) -> Floats:
    if grid.max() <= alpha:
        raise InputError(
            f"The ILF in source never reaches α = {alpha:g}. Compute it on shares up to 1."
        )
    return level_curve(grid["z1"].values, grid["z2"].values, grid.values, alpha)


def _by_level(curves: Curves) -> list[Stroke]:
    """One allocation: each α has a colour, which its curve of equality shares."""
    strokes = []
    for k, (alpha, curve) in enumerate(curves.items()):
        line = series(k, curve, f"α = {alpha:g}")
        strokes += [line, guide(_equality(alpha), None, line.color)]
    return [*strokes, guide([], "equality")]


def _by_name(names: tuple[str, ...], curves: list[Curves]) -> tuple[list[Stroke], list[Note]]:
    """Several allocations: each has a colour, and each α a label where its curves start."""
    levels = list(curves[0])
    strokes = []
    for position, (name, one) in enumerate(zip(names, curves, strict=True)):
        strokes += [series(position, one[a], name if a == levels[0] else None) for a in levels]
    # Grey curves for every level could not be matched to theirs, so only the highest has one.
    key = "equality, α = {:g}" if len(levels) > 1 else "equality"
    strokes += [guide(_equality(alpha), key.format(alpha)) for alpha in levels[-1:]]
    notes: list[Note] = []
    for alpha in levels:
        x, y = np.mean([one[alpha][0] for one in curves], axis=0)
        notes.append(Note(max(x, notes[-1].x + _LABEL_WIDTH) if notes else x, y, f"{alpha:g}"))
    return strokes, notes if len(levels) > 1 else []


def _equality(alpha: float) -> list[tuple[float, float]]:
    z = equality_corner(alpha)
    return [(z, 1), (z, z), (1, z)]


def _axis_label(grids: tuple[xr.DataArray, ...], dim: str) -> str:
    """What an axis measures, by every name that the allocations give it."""
    names = (long_name(grid[dim]).removeprefix("share of ") for grid in grids)
    return "share of " + " or ".join(dict.fromkeys(names))
