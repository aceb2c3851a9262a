"""A solved map as the arrays that the browser draws, for any δ, α and rank."""

import warnings

import numpy as np

from ..arrays import Floats
from ..errors import DataWarning
from ..measures import LorenzMap, compare, decompose
from ..measures.lorenz_map import solution_of
from .fields import Json
from .traits import LARGEST_DELTA

MOST_DRAWN_CELLS = 6000
# Denser at the top, where a Lorenz curve turns sharply.
_FRACTIONS = np.sin(np.linspace(0, np.pi / 2, 257))
# Chebyshev points in log δ, from which the browser interpolates the indices to about 1e-7.
_LOG_DELTAS = np.log(LARGEST_DELTA) * (1 - np.cos(np.linspace(0, np.pi, 24))) / 2


def index_arrays(solved: LorenzMap, rank: tuple[float, ...], side: int = 11) -> dict[str, Floats]:
    """The indices, and shares on a grid that passes through `rank`, where they are then exact."""
    grid = np.linspace(0, 1, side)
    r1, r2 = (grid if np.abs(grid - r).min() < 1e-9 else np.union1d(grid, r) for r in rank)
    solution, deltas = solution_of(solved), np.exp(_LOG_DELTAS)
    arrays = {"r1": r1, "r2": r2, "logDeltas": _LOG_DELTAS}
    arrays |= {f"gini{j + 1}": solution.marginal_gini(j, deltas) for j in range(solved.dimension)}
    if solved.dimension == 2:
        for j, shares in enumerate(np.moveaxis(solution.share_grid([r1, r2]), -1, 0)):
            arrays |= {f"shares{j + 1}": shares, f"welfare{j + 1}": solution.welfare(j, deltas)}
    return arrays


def lorenz_arrays(solved: LorenzMap) -> dict[str, Floats]:
    curves = solved.marginal_lorenz(np.minimum(_FRACTIONS, 1)).T
    return {"fractions": _FRACTIONS} | {f"lorenz{j}": curve for j, curve in enumerate(curves, 1)}


def final_arrays(
    solved: LorenzMap, rank: tuple[float, ...], *, with_cells: bool
) -> dict[str, Floats]:
    arrays = index_arrays(solved, rank, 101) | lorenz_arrays(solved)
    if solved.dimension == 1:
        return arrays
    ilf, cells = solved.ilf(), solution_of(solved).plane_cells("Cells")[0]
    arrays |= {"z1": ilf["z1"].values, "z2": ilf["z2"].values, "ilf": ilf.values}
    if with_cells and len(cells.points) <= MOST_DRAWN_CELLS:
        vertices, offsets = cells.outlines()
        arrays |= {"x1": cells.points[:, 0], "x2": cells.points[:, 1], "weight": cells.weights}
        arrays |= {"u1": vertices[:, 0], "u2": vertices[:, 1], "offsets": offsets.astype(float)}
        arrays["heights"] = cells.heights
    return arrays


def final_comparison(first: LorenzMap, second: LorenzMap) -> Json:
    """The verdict as the browser's `Comparison`."""
    # The page says these things itself, and a warning would land in no cell.
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        found = compare(first, second)
    return {
        "tolerance": found.tolerance,
        "ranks": [found.first_ahead_rank, found.second_ahead_rank],
        "shares": [found.first_ahead_share, found.second_ahead_share],
        "partlyMatched": len(set(first.names) & set(second.names)) == 1
        and first.names != second.names,
    }


def final_parts(first: LorenzMap, second: LorenzMap, deltas: tuple[float, ...]) -> Json:
    """What `first` has more than `second`, with the resources in its own order."""
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        return {"parts": (-decompose(first, second, deltas)).tolist()}
