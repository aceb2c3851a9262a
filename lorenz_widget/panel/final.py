"""A solved map as the arrays that the browser draws, for any δ, α and rank."""

import warnings

import numpy as np

from ..arrays import Floats
from ..errors import DataWarning
from ..measures import LorenzMap, compare
from ..measures.lorenz_map import solution_of
from .fields import Json
from .traits import LARGEST_DELTA

MOST_DRAWN_CELLS = 6000
_RANKS = np.linspace(0, 1, 101)
# Denser at the top, where a Lorenz curve turns sharply.
_FRACTIONS = np.sin(np.linspace(0, np.pi / 2, 257))
# Chebyshev points in log δ, from which the browser interpolates the indices to about 1e-7.
_LOG_DELTAS = np.log(LARGEST_DELTA) * (1 - np.cos(np.linspace(0, np.pi, 24))) / 2


def final_arrays(
    solved: LorenzMap, rank: tuple[float, ...], *, with_cells: bool
) -> dict[str, Floats]:
    """The grid of ranks passes through `rank`, so the shares shown there are exact."""
    r1, r2 = (_RANKS if np.abs(_RANKS - r).min() < 1e-9 else np.union1d(_RANKS, r) for r in rank)
    solution, deltas = solution_of(solved), np.exp(_LOG_DELTAS)
    arrays = {"r1": r1, "r2": r2, "logDeltas": _LOG_DELTAS, "fractions": _FRACTIONS}
    for j, lorenz in enumerate(solved.marginal_lorenz(np.minimum(_FRACTIONS, 1)).T):
        arrays |= {f"lorenz{j + 1}": lorenz, f"gini{j + 1}": solution.marginal_gini(j, deltas)}
    if solved.dimension == 1:
        return arrays
    shares, ilf = solution.share_grid([r1, r2]), solved.ilf()
    arrays |= {"z1": ilf["z1"].values, "z2": ilf["z2"].values, "ilf": ilf.values}
    for j in range(2):
        arrays |= {f"shares{j + 1}": shares[..., j], f"welfare{j + 1}": solution.welfare(j, deltas)}
    cells = solution.plane_cells("Cells")[0]
    if with_cells and len(cells.points) <= MOST_DRAWN_CELLS:
        vertices, offsets = cells.outlines()
        arrays |= {"x1": cells.points[:, 0], "x2": cells.points[:, 1], "weight": cells.weights}
        arrays |= {"u1": vertices[:, 0], "u2": vertices[:, 1], "offsets": offsets.astype(float)}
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
