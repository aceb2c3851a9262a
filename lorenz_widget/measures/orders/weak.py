"""Where one Inverse Lorenz Function lies below another.

Counting ranks below z is too coarse for a small gap, so each is counted by a ramp between two
values of z. That gives the ILF's mean over the box between them: if that is lower, so is the
ILF somewhere in the box. Four interleaved lattices show how far the sums can be trusted.
"""

from functools import reduce
from itertools import product

import numpy as np

from ...arrays import Floats

# By number of resources: boxes along each axis of shares, and each lattice's first lines.
_BOXES = {1: 512, 2: 64, 3: 28}
_LATTICES: dict[int, list[tuple[int, ...]]] = {
    1: [(0,), (1,), (2,), (3,)],
    2: [(0, 0), (0, 1), (1, 0), (1, 1)],
    3: [(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)],
}
_ROUNDING = 1e-12


def leading_share(
    ahead: Floats, behind: Floats, ranks: list[Floats], least: float
) -> Floats | None:
    """Shares z where the ILF of `ahead` is lower by most, if by more than `least`.

    Both are L on the grid of `ranks`: implicate × rank axes × resource.
    """
    count = len(ranks)
    axes = [_share_axis(ahead[..., j], behind[..., j]) for j in range(count)]
    stride, estimates = 4 if count == 1 else 2, []
    for starts in _LATTICES[count]:
        lines = [slice(start, None, stride) for start in starts]
        widths = [_widths(axis[line]) for axis, line in zip(ranks, lines, strict=True)]
        people = np.prod(np.meshgrid(*widths, indexing="ij"), axis=0)
        higher, lower = (_mean_ilf(s[(slice(None), *lines)], people, axes) for s in (behind, ahead))
        estimates.append(higher - lower)
    lead = np.mean(estimates, axis=0)
    doubt = np.maximum(lead - np.min(estimates, axis=0), max(least, _ROUNDING))
    if not (lead > doubt).any():
        return None
    box = np.unravel_index(np.where(lead > doubt, lead, 0).argmax(), lead.shape)
    return np.array([axis[i : i + 2].mean() for axis, i in zip(axes, box, strict=True)])


def _share_axis(one: Floats, other: Floats) -> Floats:
    """Values of z with equally many examined ranks between them, so dense where those are."""
    shares = np.concatenate([one[0].ravel(), other[0].ravel()])
    boxes = _BOXES[one.ndim - 1]
    inner = np.sort(shares)[np.linspace(0, len(shares) - 1, boxes + 1).astype(np.intp)]
    ends = min(one.min(), other.min()), max(one.max(), other.max())
    return np.unique(np.concatenate([inner, ends, np.linspace(0, 1, boxes // 4 + 1)]))


def _widths(axis: Floats) -> Floats:
    """The stretch of [0, 1] that is nearest to each line."""
    return np.diff(np.concatenate([[0], (axis[1:] + axis[:-1]) / 2, [1]]))


def _mean_ilf(shares: Floats, people: Floats, axes: list[Floats]) -> Floats:
    shape = tuple(len(axis) for axis in axes)
    below, beyond = [], []
    for j, axis in enumerate(axes):
        position = np.interp(shares[..., j], axis, np.arange(len(axis)))
        below.append(np.minimum(position.astype(np.intp), len(axis) - 2))
        beyond.append(position - below[-1])
    box, total = np.ravel_multi_index(below, shape).ravel(), np.zeros(int(np.prod(shape)))
    for corner in product((0, 1), repeat=len(axes)):
        part = people / len(shares)
        for far, fraction in zip(corner, beyond, strict=True):
            part = part * (fraction if far else 1 - fraction)
        total += np.bincount(box + np.ravel_multi_index(corner, shape), part.ravel(), len(total))
    return reduce(np.cumsum, range(len(axes)), total.reshape(shape))
