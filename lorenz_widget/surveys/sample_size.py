"""How much a sample counts for, and the largest δ at which its intervals can be trusted."""

import numpy as np

from ..allocations.allocation import Allocation, counted_rows
from ..arrays import Floats

# By number of resources: n rows serve δ up to factor × n^power. See docs/sampling-error.md.
_LARGEST_DELTA = {1: (1 / 8, 1), 2: (1.5, 1 / 3), 3: (0.9, 1 / 5)}


def effective_rows(allocation: Allocation) -> float:
    """Kish's: how many rows of equal weight would do as well."""
    weights = counted_rows(allocation.implicates[0])[1]
    return 1 / float(weights @ weights)


def largest_delta(rows: float, resources: int) -> int:
    factor, power = _LARGEST_DELTA[resources]
    return max(round(factor * rows**power), 2)


def delta_doubt(allocation: Allocation, deltas: Floats) -> str | None:
    """Says so if the sample has too few of the poorest for some row of `deltas`."""
    if np.isinf(deltas).all(axis=1).any():
        return (
            "At δ = ∞ the index depends on the very poorest alone, whom a sample misses, so its "
            "standard error and interval mean nothing."
        )
    # Each resource counts in proportion to 1/δ, so the index as a whole has their harmonic mean.
    delta = (np.isfinite(deltas).sum(axis=1) / (1 / deltas).sum(axis=1)).max(initial=0)
    rows = effective_rows(allocation)
    if delta <= (largest := largest_delta(rows, allocation.dimension)) + 1e-9:
        return None
    return (
        f"The sample is too small for δ = {delta:.3g}. It counts as {rows:,.0f} rows of equal "
        f"weight, which hold too few of the poorest for δ above {largest:,}. The index tends to "
        "be too low, and its interval misses too often."
    )
