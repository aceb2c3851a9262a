"""Find the heights that give every cell of the cube its weight."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

from ...arrays import Floats
from ...errors import SolveError
from ..merging import merge_points
from ..start import starting_heights
from .diagram import diagram
from .solids import Solids


def solve_solids(points: Floats, weights: Floats, *, tolerance: float = 1e-9) -> Solids:
    """Split the unit cube into one cell for each point, with its weight as volume."""
    x, w, cell_of_row = merge_points(points, weights / np.sum(weights))
    k = len(x)
    heights = starting_heights(x, (w + 1 / k) / 2)
    now = diagram(x, heights)
    length = 1.0
    for steps in range(300):
        error = np.abs(now.volumes - w).sum()
        if error <= tolerance:
            return Solids(x, w, heights, cell_of_row, now, float(error), steps)
        i, j, area = (e[now.outer >= 0] for e in (now.inner, now.outer, now.face_areas))
        c = area / np.linalg.norm(x[i] - x[j], axis=1)
        laplacian = coo_array(
            (np.r_[c, c, -c, -c], (np.r_[i, j, i, j], np.r_[i, j, j, i])), shape=(k, k)
        ).tocsc()
        step = np.r_[0, splu(laplacian[1:, 1:], "MMD_AT_PLUS_A", 0).solve((now.volumes - w)[1:])]
        length = min(1, 4 * length)
        while length > 1e-9:
            new = diagram(x, heights + length * step)
            if (new.volumes > np.minimum(now.volumes, w) / 10).all() and abs(
                new.volumes - w
            ).sum() < error:
                break
            length /= 2
        else:
            break
        heights, now = heights + length * step, new
    raise SolveError(f"The cell volumes still miss their weights by {error:.1e} in all.")
