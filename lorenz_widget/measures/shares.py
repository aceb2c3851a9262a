"""The Lorenz map of two resources, L(r) = Σ xᵢ · area(Wᵢ ∩ [0, r]), exactly.

By Green's theorem L(r) = −Σₑ Jₑ ∫ₑ (r₁ − u₁) du₂ over the parts of the edges inside [0, r],
where Jₑ is the jump of the quantile map across edge e. Only edges below r enter, so the very
rich cannot swamp the shares of the poor in rounding error.
"""

import numpy as np

from ..arrays import Floats, Indices
from ..transport import Cells

_PIECES_AT_ONCE = 1_000_000


def edge_jumps(cells: Cells) -> Floats:
    """The value on the left of each edge less that on its right, e × 2; outside counts as 0."""
    right = np.where(cells.edge_right[:, None] >= 0, cells.points[cells.edge_right], 0)
    return cells.points[cells.edge_left] - right


def share_grid(cells: Cells, r1: Floats, r2: Floats) -> Floats:
    """L on the product of two increasing axes: len(r1) × len(r2) × 2."""
    shape = (len(r1) + 1, len(r2) + 1)
    rate, local = np.zeros((2, 2, shape[0] * shape[1]))
    jumps = edge_jumps(cells)
    crossings = np.abs(cells.edge_end - cells.edge_start).sum() * max(shape)
    for edges in np.array_split(np.arange(len(jumps)), int(crossings // _PIECES_AT_ONCE) + 1):
        edge, column, row, gap, rise = _pieces(
            cells.edge_start[edges], cells.edge_end[edges], r1, r2
        )
        box = column * shape[1] + row
        for j in range(2):
            flux = -jumps[edges, j][edge] * rise
            rate[j] += np.bincount(box, flux, rate.shape[1])
            local[j] += np.bincount(box, flux * gap, rate.shape[1])
    rate, local = (array.reshape(2, *shape)[:, :-1, :-1] for array in (rate, local))
    local[:, 1:] += np.cumsum(rate, axis=1)[:, :-1] * np.diff(r1)[:, None]
    return np.moveaxis(local.cumsum(axis=1).cumsum(axis=2), 0, -1)


def _pieces(
    start: Floats, end: Floats, r1: Floats, r2: Floats
) -> tuple[Indices, Indices, Indices, Floats, Floats]:
    """Edges cut at the grid lines: each piece's edge, column, row, gap and signed rise.

    The gap is its mean distance from its column's right side.
    """
    upward = end[:, 1] > start[:, 1]
    low, high = np.where(upward[:, None], start, end), np.where(upward[:, None], end, start)
    edge, row, bottom, top = _split(low[:, 1], high[:, 1], r2)
    rising = top > bottom
    edge, row, bottom, top = edge[rising], row[rising], bottom[rising], top[rising]
    run, climb = (high - low)[edge].T
    across = [low[edge, 0] + run * ((height - low[edge, 1]) / climb) for height in (bottom, top)]
    left, right = np.minimum(*across), np.maximum(*across)
    strip, column, piece_left, piece_right = _split(left, right, r1)
    width = (right - left)[strip]
    fraction = np.divide(piece_right - piece_left, width, out=np.ones(len(strip)), where=width > 0)
    rise = np.where(upward[edge], top - bottom, bottom - top)[strip] * fraction
    # Subtracting first keeps the width of a very rich, very thin cell exact.
    side = np.append(r1, 1.0)[column]
    return edge[strip], column, row[strip], ((side - piece_left) + (side - piece_right)) / 2, rise


def _split(low: Floats, high: Floats, lines: Floats) -> tuple[Indices, Indices, Floats, Floats]:
    """Intervals cut at `lines`: each part's interval, the first line not below it, and its ends."""
    first = np.searchsorted(lines, low, side="right")
    counts = np.maximum(np.searchsorted(lines, high) - first, 0) + 1
    interval = np.repeat(np.arange(len(low)), counts)
    slot = np.arange(len(interval)) + (first - np.cumsum(counts) + counts)[interval]
    bounds = np.concatenate([[-np.inf], lines, [np.inf]])
    return (
        interval,
        slot,
        np.maximum(low[interval], bounds[slot]),
        np.minimum(high[interval], bounds[slot + 1]),
    )
