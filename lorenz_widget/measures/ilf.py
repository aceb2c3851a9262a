"""The Inverse Lorenz Function, l(z) = P(L(U) ≤ z), and its level curves."""

from collections.abc import Sequence

import contourpy
import numpy as np

from ..arrays import Floats

# Shares that are exactly 0 or 1 come out of the edge sums a rounding error away.
_ROUNDING = 1e-9


def midpoints(count: int) -> Floats:
    return (np.arange(count) + 0.5) / count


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


def cumulative(shares: Floats, axes: Sequence[Floats]) -> Floats:
    """The fraction of `shares` (… × d) at or below each point of the grid of increasing `axes`."""
    shape = tuple(len(axis) + 1 for axis in axes)
    bins = [np.searchsorted(axis + _ROUNDING, shares[..., j]) for j, axis in enumerate(axes)]
    box = np.ravel_multi_index(bins, shape).ravel()
    counts = np.bincount(box, minlength=np.prod(shape)).reshape(shape)
    for j in range(len(axes)):
        counts = counts.cumsum(axis=j)
    return counts[(slice(-1),) * len(axes)] / len(box)


def level_curve(z1: Floats, z2: Floats, ilf: Floats, alpha: float) -> Floats:
    """The edge of {l ≥ α}, as k × 2 points from the top of the grid to its right side."""
    # Where a mass of people holds nothing, l leaps past α at the axis: pad with zeros to see it.
    x, y = (np.insert(axis, 0, axis[0] - 1e-12) for axis in (z1, z2))
    generator = contourpy.contour_generator(x, y, np.pad(ilf, (1, 0)).T, line_type="Separate")
    lines = [np.asarray(line) for line in generator.lines(alpha)]
    curve = np.maximum(max(lines, key=len), (z1[0], z2[0]))
    return curve if curve[0, 0] - curve[0, 1] < curve[-1, 0] - curve[-1, 1] else curve[::-1]
