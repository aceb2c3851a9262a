"""Shares, L(r) = Σ xᵢ · area(Wᵢ ∩ [0, r]), and the S-Gini of two resources, exactly.

By Green's theorem L(r) = −Σₑ Jₑ ∫ₑ (r₁ − u₁) du₂ over the parts of the edges inside [0, r],
where Jₑ is the jump of the quantile map across edge e. Only edges below r enter, so the very
rich cannot swamp the shares of the poor in rounding error.
"""

import numpy as np

from ..arrays import Floats, Indices
from ..transport import Cells
from ..transport.polygons import cut_intervals

_PIECES_AT_ONCE = 1_000_000
# Past this δ, all the weight lies within a rounding error of the lowest rank.
RAWLSIAN = 1e15


def share_grid(cells: Cells, r1: Floats, r2: Floats) -> Floats:
    """L on the product of two increasing axes: len(r1) × len(r2) × 2."""
    shape = len(r1), len(r2)
    rate, local = np.zeros((2, 2, shape[0] * shape[1]))
    jumps = cells.jumps()
    crossings = np.abs(cells.edge_end - cells.edge_start).sum() * max(shape)
    for edges in np.array_split(np.arange(len(jumps)), int(crossings // _PIECES_AT_ONCE) + 1):
        edge, box, gap, rise = _pieces(cells.edge_start[edges], cells.edge_end[edges], r1, r2)
        for j in range(2):
            flux = -jumps[edges, j][edge] * rise
            rate[j] += np.bincount(box, flux, rate.shape[1])
            local[j] += np.bincount(box, flux * gap, rate.shape[1])
    rate, local = rate.reshape(2, *shape), local.reshape(2, *shape)
    local[:, 1:] += np.cumsum(rate, axis=1)[:, :-1] * np.diff(r1)[:, None]
    return np.moveaxis(local.cumsum(axis=1).cumsum(axis=2), 0, -1)


def _pieces(
    start: Floats, end: Floats, r1: Floats, r2: Floats
) -> tuple[Indices, Indices, Floats, Floats]:
    """Edges cut at the grid lines: each piece's edge, box, gap and signed rise.

    The gap is its mean distance from its column's right side.
    """
    upward = end[:, 1] > start[:, 1]
    low, high = np.where(upward[:, None], start, end), np.where(upward[:, None], end, start)
    edge, row, bottom, top = cut_intervals(low[:, 1], high[:, 1], r2)
    rising = top > bottom
    edge, row, bottom, top = edge[rising], row[rising], bottom[rising], top[rising]
    run, climb = (high - low)[edge].T
    across = [low[edge, 0] + run * ((height - low[edge, 1]) / climb) for height in (bottom, top)]
    left, right = np.minimum(*across), np.maximum(*across)
    strip, column, piece_left, piece_right = cut_intervals(left, right, r1)
    width = (right - left)[strip]
    fraction = np.divide(piece_right - piece_left, width, out=np.ones(len(strip)), where=width > 0)
    rise = np.where(upward[edge], top - bottom, bottom - top)[strip] * fraction
    # Subtracting first keeps the width of a very rich, very thin cell exact.
    gap = ((r1[column] - piece_left) + (r1[column] - piece_right)) / 2
    return edge[strip], column * len(r2) + row[strip], gap, rise


def welfare(cells: Cells, resource: int, deltas: Floats) -> Floats:
    """Wⱼ(δ) = 2δ ∫ (1 − uⱼ)^(δ−1) (1 − uₖ) Qⱼ(u) du for each δ; it is 1 under equality.

    Green's theorem turns each cell's integral into ∮ (1 − uⱼ)^δ (1 − uₖ) duₖ, in closed form.
    """
    own, other = resource, 1 - resource
    start, end = 1 - cells.edge_start, 1 - cells.edge_end
    flux = cells.jumps()[:, own] * (end[:, other] - start[:, other]) * (2 if own == 0 else -2)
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
