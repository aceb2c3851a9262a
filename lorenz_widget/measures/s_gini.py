"""The S-Gini of two resources, from integrals along the cells' edges."""

import numpy as np

from ..arrays import Floats
from ..transport import Cells
from .shares import edge_jumps

# Past this δ, all the weight lies within a rounding error of the lowest rank.
RAWLSIAN = 1e15


def welfare(cells: Cells, resource: int, deltas: Floats) -> Floats:
    """Wⱼ(δ) = 2δ ∫ (1 − uⱼ)^(δ−1) (1 − uₖ) Qⱼ(u) du for each δ; it is 1 under equality.

    Green's theorem turns each cell's integral into ∮ (1 − uⱼ)^δ (1 − uₖ) duₖ, in closed form.
    """
    own, other = resource, 1 - resource
    start, end = 1 - cells.edge_start, 1 - cells.edge_end
    flux = edge_jumps(cells)[:, own] * (end[:, other] - start[:, other]) * (2 if own == 0 else -2)
    falling = (start[:, own] >= end[:, own])[:, None]
    far, near = np.where(falling, start, end), np.where(falling, end, start)
    used = (flux != 0) & (far[:, own] > 0)
    flux, far, near = flux[used], far[used], near[used]

    # Along an edge, 1 − uⱼ = far·(1 − drop·t) for t from 0 to 1.
    drop = np.clip(1 - near[:, own] / far[:, own], 1e-100, 1)
    with np.errstate(divide="ignore"):
        log_far, log_ratio = np.log(far[:, own]), np.log1p(-drop)
    level, slope = far[:, other], near[:, other] - far[:, other]

    def at(delta: float) -> float:
        if delta > RAWLSIAN:
            # Only the wall uⱼ = 0 is left.
            return float((flux * (level + slope / 2))[near[:, own] == 1].sum())
        lost = -np.expm1((delta + 1) * log_ratio)
        mean = lost / ((delta + 1) * drop)
        # The closed form cancels on edges nearly parallel to the other axis; its series does not.
        moment = np.where(
            delta * drop < 1e-5,
            0.5 - delta * drop / 3,
            (mean - (1 - lost)) / ((delta + 2) * drop),
        )
        return float((flux * np.exp(delta * log_far) * (level * mean + slope * moment)).sum())

    return np.array([at(delta) for delta in deltas])


def s_gini(welfares: Floats, deltas: Floats) -> float:
    """G = 1 − Σ (Wⱼ/δⱼ) / Σ (1/δⱼ), in any dimension. If every δ is inf, they grow together."""
    return float(1 - np.average(welfares, weights=None if np.isinf(deltas).all() else 1 / deltas))
