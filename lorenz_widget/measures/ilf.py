"""The Inverse Lorenz Function, l(z) = P(L(U) ≤ z), and its level curves."""

from collections.abc import Iterable, Sequence
from functools import reduce

import contourpy
import numpy as np
from scipy.special import lambertw

from ..allocations.allocation import Allocation, normalized_rows
from ..arrays import Floats

# Shares that are exactly 1 come out of the edge sums this fraction of themselves away.
_ROUNDING = 1e-9
# Shares below this are not told apart from 0.
_LEAST = 1e-15
# By number of resources: even steps along each axis of ranks, and how many at each end are graded.
_LATTICE = {1: (2**18, 4), 2: (512, 4), 3: (96, 2)}


def midpoints(count: int) -> Floats:
    return (np.arange(count) + 0.5) / count


def lattice(dimension: int) -> tuple[Floats, Floats]:
    """Ranks along each axis, and the fraction of people that each stands for.

    Steps shrink toward both ends, where a few people can hold most of a resource, or none of it.
    """
    steps, graded = _LATTICE[dimension]
    ratio = 1 - 1 / graded
    count = int(np.log(graded * min(steps, 1000)) / -np.log(ratio))
    tail = graded / steps * ratio ** np.arange(count, 0, -1)
    even = np.arange(graded, steps - graded + 1) / steps
    ends = np.concatenate([[0], tail, even, 1 - tail[::-1], [1]])
    return (ends[1:] + ends[:-1]) / 2, np.diff(ends)


def curve_axis(steps: int, shares: Floats) -> Floats:
    """A `share_axis` with even steps in the logarithm wherever those are finer."""
    least, largest = max(float(shares[shares > 0].min()), _LEAST), (16 / steps) ** 2
    small = largest / 1.12 ** np.arange(max(np.log(largest / least) / np.log(1.12) + 1, 0))
    return np.union1d(share_axis(steps, shares.min(), shares.max()), small)


def share_axis(steps: int, lowest: float = 0, highest: float = 1) -> Floats:
    """Shares from 0 to 1, dense near 0 where survey curves run, and extended to cover a range."""
    unit = np.linspace(0, 1, steps + 1) ** 2
    below = above = np.empty(0)
    if lowest < -_ROUNDING:
        count = int(np.clip(steps * np.sqrt(-lowest), 1, steps))
        below = lowest * np.linspace(1, 0, count, endpoint=False) ** 2
    if highest > 1 + _ROUNDING:
        count = int(np.clip(steps * (highest - 1) / 2, 1, steps))
        above = np.linspace(1, highest, count + 1)[1:]
    return np.concatenate([below, unit, above])


def largest_debts(allocations: Iterable[Allocation]) -> Floats:
    """The most that is owed of each resource, as a share: no map strays further from [0, 1]."""
    parts = (part for allocation in allocations for part in normalized_rows(allocation))
    return np.max([weights @ np.maximum(-points, 0) for points, weights in parts], axis=0)


def cumulative(shares: Floats, axes: Sequence[Floats], widths: Floats | None = None) -> Floats:
    """The fraction of `shares` (… × d) at or below each point of the grid of increasing `axes`.

    `widths` are those of the `lattice` that the shares were taken on, if it is not an even one.
    """
    shape = tuple(len(axis) + 1 for axis in axes)
    limits = [axis + _ROUNDING * np.abs(axis) + _LEAST for axis in axes]
    bins = [np.searchsorted(limit, shares[..., j]) for j, limit in enumerate(limits)]
    box = np.ravel_multi_index(bins, shape)
    people = np.ones(1) if widths is None else reduce(np.multiply.outer, [widths] * len(axes))
    counts = np.bincount(box.ravel(), np.broadcast_to(people, box.shape).ravel(), np.prod(shape))
    counts = reduce(np.cumsum, range(len(axes)), counts.reshape(shape))
    return counts[(slice(-1),) * len(axes)] / counts.flat[-1]


def level_curve(z1: Floats, z2: Floats, ilf: Floats, alpha: float) -> Floats:
    """The edge of {l ≥ α}, as k × 2 points from the top of the grid to its right side."""
    # Where a mass of people holds nothing, l leaps past α at the axis: pad with zeros to see it.
    x, y = (np.insert(axis, 0, axis[0] - _LEAST * max(1, -axis[0])) for axis in (z1, z2))
    generator = contourpy.contour_generator(x, y, np.pad(ilf, (1, 0)).T, line_type="Separate")
    lines = [np.asarray(line) for line in generator.lines(alpha)]
    curve = np.maximum(max(lines, key=len), (z1[0], z2[0]))
    return curve if curve[0, 0] - curve[0, 1] < curve[-1, 0] - curve[-1, 1] else curve[::-1]


def equality_corner(alpha: float) -> float:
    """Under equality l = z (1 − ln z) at the smaller share, so the curve is an L around (z, z)."""
    return float(-alpha / lambertw(-alpha * np.exp(-1), -1).real)
