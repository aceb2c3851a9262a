"""The bivariate lognormal, laid out on fixed nodes instead of random draws."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..arrays import Floats
from .allocation import Allocation
from .normal_grid import lognormal_points, marginal_points
from .reshape import Tax

NODES = 3000
LARGEST_SIGMA = 4.0


def lognormal(
    sigma: ArrayLike = (1, 1),
    rho: float = 0.0,
    *,
    names: Sequence[str] = ("income", "wealth"),
    nodes: int = NODES,
) -> Allocation:
    """Two resources of mean 1 whose logarithms are jointly normal.

    The logarithms have the standard deviations `sigma`, from 0 to 4 (one number, or one for each of
    the two `names`), and the correlation `rho`. Each resource alone has the Gini erf(σ/2).

    At most `nodes` weighted points stand for the distribution: more are slower and more accurate.
    They are laid out, not drawn, so results carry no sampling noise.

    Its `reshaped` gives another lognormal. After `taxed`, its `sigma` and `reshaped` still refer to
    the holdings before tax, as the panel's sliders do.

    >>> lognormal(sigma=(1, 1.5), rho=0.6)
    <Allocation of income, wealth: lognormal, σ = (1, 1.5), ρ = 0.6>
    """
    arguments.numbers("sigma", sigma, low=0, high=LARGEST_SIGMA)
    return _Lognormal(
        arguments.per_resource("sigma", sigma, 2).tolist(),
        arguments.number("rho", rho, low=-1, high=1),
        names,
        arguments.whole_number("nodes", nodes, low=10),
    )


def is_lognormal(allocation: Allocation) -> bool:
    """Whether the rows stand for a lognormal distribution, taxed or not, and are no sample."""
    return isinstance(allocation, _Lognormal)


def nodes_of(allocation: Allocation) -> int:
    """The `nodes` that a lognormal was asked for."""
    return allocation.nodes if isinstance(allocation, _Lognormal) else len(allocation)


class _Lognormal(Allocation):
    """Knows its parameters, so that a what-if is laid out afresh and loses no accuracy."""

    nodes: int
    taxes: tuple[Tax, ...]

    def __init__(
        self,
        sigma: Sequence[float],
        rho: float,
        names: Sequence[str],
        nodes: int,
        taxes: tuple[Tax, ...] = (),
    ) -> None:
        values, weights = lognormal_points(sigma, rho, nodes)
        super().__init__(_after(taxes, values, weights), weights, names)
        vars(self).update(sigma=tuple(sigma), rho=rho, nodes=nodes, taxes=taxes)

    def reshaped(self, sigma: ArrayLike | None = None, rho: float | None = None) -> Allocation:
        rho = self.rho if rho is None else rho
        plain = lognormal(self._target_sigma(sigma), rho, names=self.names, nodes=self.nodes)
        return reduce(lambda before, tax: before._taxed(tax), self.taxes, plain)

    def _taxed(self, tax: Tax) -> Allocation:
        taxes = (*self.taxes[:-1], *_joined(self.taxes[-1], tax)) if self.taxes else (tax,)
        return _Lognormal(self.sigma, self.rho, self.names, self.nodes, taxes)

    def _marginal(self, resource: int) -> tuple[Floats, Floats]:
        values, weights = marginal_points(self.sigma[resource])
        return _after(self.taxes, np.c_[values, values], weights)[:, resource], weights

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Earlier releases pickled no `taxes`, but at most the `rates` of a flat one."""
        flat = (Tax(np.array(state["rates"]), np.zeros(2)),) if any(state.get("rates", ())) else ()
        lacking = {"rho": state.get("_rho"), "nodes": len(state["values"]), "taxes": flat}
        super().__setstate__(lacking | state)

    def __repr__(self) -> str:
        taxes = "".join(
            ", taxed at ({:g}, {:g})".format(*tax.rates)
            + " above ({:g}, {:g}) means".format(*tax.thresholds) * bool(tax.thresholds.any())
            for tax in self.taxes
        )
        return (
            f"<Allocation of {', '.join(self.names)}: lognormal, "
            f"σ = ({self.sigma[0]:g}, {self.sigma[1]:g}), ρ = {self.rho:g}{taxes}>"
        )


def _after(taxes: Sequence[Tax], values: Floats, weights: Floats) -> Floats:
    return reduce(lambda held, tax: tax.levied(held, weights), taxes, values)


def _joined(first: Tax, second: Tax) -> tuple[Tax, ...]:
    """Two taxes in turn are one, unless both fall on a resource and either has a threshold."""
    thresholds = sum(tax.thresholds * (tax.rates > 0) for tax in (first, second))
    if (first.rates * second.rates * thresholds).any():
        return first, second
    return (Tax(second.rates + (1 - second.rates) * first.rates, np.asarray(thresholds)),)
