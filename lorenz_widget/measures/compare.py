"""The Lorenz order and the weak Lorenz order between two allocations."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .. import arguments
from ..arrays import Floats
from ..errors import InputError
from . import ilf
from .lorenz_map import ILF_STEPS, LorenzMap, require_map, solution_of

Verdict = Literal["first_more_equal", "second_more_equal", "same", "crossing"]
Point = tuple[float, ...]

TOLERANCE = 1e-3
# By number of resources: steps along each side of the grid of ranks that is examined.
_RANK_STEPS = {1: 2**16, 2: 200, 3: 50}


@dataclass(frozen=True)
class Comparison:
    """Verdicts in both orders, with the places where each side leads by most.

    Attributes
    ----------
    lorenz, weak : "first_more_equal", "second_more_equal", "same" or "crossing"
    tolerance : the gap in shares, and in the ILF, that counts as no gap
    first_ahead_rank, second_ahead_rank : a rank r where that side's L(r) is larger in some
        resource, or None. Both are set when the maps cross.
    first_ahead_share, second_ahead_share : shares z where that side's ILF is lower, or None.
        Both are set when the α-curves cross.
    """

    lorenz: Verdict
    weak: Verdict
    tolerance: float
    first_ahead_rank: Point | None
    second_ahead_rank: Point | None
    first_ahead_share: Point | None
    second_ahead_share: Point | None

    def __repr__(self) -> str:
        lorenz = _describe(self.lorenz, "r", self.first_ahead_rank, self.second_ahead_rank)
        weak = _describe(self.weak, "z", self.first_ahead_share, self.second_ahead_share)
        return f"<Comparison within {self.tolerance:g}: lorenz {lorenz}, weak {weak}>"


def compare(first: LorenzMap, second: LorenzMap, *, tolerance: float = TOLERANCE) -> Comparison:
    """Which allocation is more equal, in the Lorenz order and in the weak order.

    The first is more equal in the Lorenz order if L¹(r) ≥ L²(r) − tolerance at every rank and
    for every resource, and in the weak order if l¹(z − tolerance) ≤ l²(z) + tolerance for all
    shares z. Nested α-curves show the weak order only (arXiv:2203.09000, section 2 and
    appendix D).

    Parameters
    ----------
    first, second : LorenzMap
    tolerance : float

    Returns
    -------
    Comparison

    Examples
    --------
    >>> from lorenz_widget import lognormal
    >>> result = compare(LorenzMap(lognormal(rho=0)), LorenzMap(lognormal(rho=0.6)))
    >>> result.lorenz, result.weak
    ('crossing', 'first_more_equal')
    """
    require_map("first", first)
    require_map("second", second)
    if first.dimension != second.dimension:
        raise InputError(
            f"first has {first.dimension} resources and second has {second.dimension}. "
            "Compare allocations of the same resources."
        )
    tolerance = arguments.number("tolerance", tolerance, low=0, high=1)
    # Even an exact comparison must forgive the solver's own error.
    margin = max(tolerance, 1e-8)

    rank_axes = [np.linspace(0, 1, _RANK_STEPS[first.dimension] + 1)] * first.dimension
    lead = solution_of(first).share_grid(rank_axes) - solution_of(second).share_grid(rank_axes)
    ranks = [_largest(side.max(axis=-1), rank_axes, margin) for side in (lead, -lead)]

    one, other = solution_of(first).lattice_shares, solution_of(second).lattice_shares
    span = min(one.min(), other.min()), max(one.max(), other.max())
    share_axes = [ilf.share_axis(ILF_STEPS[first.dimension], *span)] * first.dimension
    shares = [
        _largest(
            ilf.cumulative(behind + margin, share_axes) - ilf.cumulative(ahead, share_axes),
            share_axes,
            margin,
        )
        for ahead, behind in ((one, other), (other, one))
    ]
    return Comparison(_verdict(*ranks), _verdict(*shares), tolerance, *ranks, *shares)


def _largest(lead: Floats, axes: list[Floats], margin: float) -> Point | None:
    if lead.max() <= margin:
        return None
    position = np.unravel_index(lead.argmax(), lead.shape)
    return tuple(round(float(axis[i]), 12) for axis, i in zip(axes, position, strict=True))


def _verdict(first_ahead: Point | None, second_ahead: Point | None) -> Verdict:
    if first_ahead is None:
        return "same" if second_ahead is None else "second_more_equal"
    return "first_more_equal" if second_ahead is None else "crossing"


def _describe(verdict: Verdict, symbol: str, first: Point | None, second: Point | None) -> str:
    if first is None or second is None:
        return verdict
    places = [", ".join(f"{value:.3g}" for value in point) for point in (first, second)]
    return f"crossing (first leads at {symbol} = ({places[0]}), second at ({places[1]}))"
