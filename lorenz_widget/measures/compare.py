"""The Lorenz order and the weak Lorenz order between two allocations."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .. import arguments
from ..arrays import Floats
from ..errors import warn
from .checks import matched_resources
from .lorenz_map import LorenzMap, require_map, solution_of
from .orders.sides import Side, examined_ranks, negligible
from .orders.weak import leading_share

Verdict = Literal["first_more_equal", "second_more_equal", "same", "crossing"]
Point = tuple[float, ...]

# Above this rank a lognormal's few, very rich nodes have errors that say nothing of the rest.
_ORDINARY = 0.99
_COARSE = 0.04


@dataclass(frozen=True)
class Comparison:
    """Verdicts in both orders, with the places where each side leads by most.

    `lorenz` and `weak` are each "first_more_equal", "second_more_equal", "same" or "crossing".
    `tolerance` is the gap in shares that counts as no gap. If none was passed it varies with the
    rank, and this is its largest value at ranks up to 0.99.

    `first_ahead_rank` and `second_ahead_rank` are ranks r where that side's L(r) is larger in some
    resource, or None. `first_ahead_share` and `second_ahead_share` are shares z where that side's
    ILF is lower, or None. All list the resources in the order of the first map.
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


def compare(first: LorenzMap, second: LorenzMap, *, tolerance: float | None = None) -> Comparison:
    """Which allocation is more equal, in the Lorenz order and in the weak order.

    The first is more equal in the Lorenz order if L¹(r) ≥ L²(r) at every rank and for every
    resource, and in the weak order if l¹(z) ≤ l²(z) for all shares z. Nested α-curves show the weak
    order only (arXiv:2203.09000, section 2 and appendix D). This describes the two maps as they
    are; `surveys.dominance_test` allows for sampling error.

    The resources of `first` and `second` are matched by name. Those whose names differ are matched
    in order, with a warning if other names agree.

    By default a gap counts if it is more than a millionth of what is at stake at its rank, and more
    than the known error there of a summary, a lognormal's nodes and the solver. A `tolerance` t
    forgives that much everywhere instead: L¹(r) ≥ L²(r) − t, and l¹(z − t) ≤ l²(z) + t.

    >>> from lorenz_widget import lognormal
    >>> result = compare(LorenzMap(lognormal(rho=0)), LorenzMap(lognormal(rho=0.6)))
    >>> result.lorenz, result.weak
    ('crossing', 'first_more_equal')
    """
    require_map("first", first)
    require_map("second", second)
    if tolerance is not None:
        tolerance = arguments.number("tolerance", tolerance, low=0, high=1)
    order = matched_resources(first.names, second.names)
    sides = Side(solution_of(first)), Side(solution_of(second), order)
    axes = examined_ranks(*sides)
    grids = [side.shares(axes) for side in sides]
    means = [grid.mean(axis=0) for grid in grids]
    if tolerance is None:
        margin = negligible(*means) + sides[0].error(axes) + sides[1].error(axes)
        ordinary = margin[np.ix_(*[axis <= _ORDINARY for axis in axes])]
        stated = float(f"{min(ordinary.max(), 1):.1g}")
    else:
        # Even an exact comparison must forgive the solver's own error.
        least = max(tolerance, sides[0].solver_error + sides[1].solver_error)
        margin, stated = np.full(means[0].shape, least), tolerance

    leads = [_lead(means[k], means[1 - k], margin, axes) for k in range(2)]
    ranks, shares = map(list, zip(*leads, strict=True))
    # One rising curve is the inverse of its ILF, so that the two orders are one.
    classical = first.dimension == 1 and all(len(g) == 1 and g.min() >= 0 for g in grids)
    for k in range(2) if tolerance or not classical else ():
        found = leading_share(grids[k], grids[1 - k] + margin, axes, tolerance or 0)
        # Lorenz dominance implies a lead in the weak order, however small.
        if found is not None or ranks[1 - k] or tolerance:
            shares[k] = None if found is None else _point(found)
    if tolerance is None and stated > _COARSE and None in ranks:
        warn(
            f"These maps are known only within {stated:g}, so a smaller lead would be missed. "
            "Give a lognormal more nodes, or solve a summary with exact=True."
        )
    return Comparison(_verdict(*ranks), _verdict(*shares), stated, *ranks, *shares)


def _lead(
    ahead: Floats, behind: Floats, margin: Floats, axes: list[Floats]
) -> tuple[Point | None, Point | None]:
    """A rank where one side leads, if any, and shares that lie between the two sides' there."""
    excess = ahead - behind - margin
    if excess.max() <= 0:
        return None, None
    *position, resource = at = np.unravel_index(excess.argmax(), excess.shape)
    shares = np.full(len(axes), max(ahead.max(), behind.max()))
    shares[resource] = (ahead[at] + behind[at]) / 2
    rank = np.array([axis[i] for axis, i in zip(axes, position, strict=True)])
    return _point(rank), _point(shares)


def _point(coordinates: Floats) -> Point:
    return tuple(coordinates.round(12).tolist())


def _verdict(first_ahead: Point | None, second_ahead: Point | None) -> Verdict:
    if first_ahead is None:
        return "same" if second_ahead is None else "second_more_equal"
    return "first_more_equal" if second_ahead is None else "crossing"


def _describe(verdict: Verdict, symbol: str, first: Point | None, second: Point | None) -> str:
    if first is None or second is None:
        return verdict
    places = [
        ", ".join(f"{value:.{7 if 0.999 < value < 1 else 3}g}" for value in point)
        for point in (first, second)
    ]
    return f"crossing (first leads at {symbol} = ({places[0]}), second at ({places[1]}))"
